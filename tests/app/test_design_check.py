"""The everyday job, through the window's controls."""

import numpy as np
import openpyxl
import pypdf
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialogButtonBox

import yure
from support.files import layouts
from support.files.office import STOREY_TABLE, STOREYS
from support.made import example, noise, pulse, stacked
from yure_app.gui.appearance import translation

OK = QDialogButtonBox.StandardButton.Ok


def records(folder):
    waves = noise(1, 1, 1200).acceleration[0], noise(2, 1, 1200).acceleration[0], pulse().acceleration[0]
    for number, values in enumerate(waves):
        yield layouts.write(folder / f"r{number}.NS", layouts.nied(100 * values, "N-S", f"XXX00{number}"))


def click_row(table, row):
    QTest.mouseClick(
        table.viewport(), Qt.MouseButton.LeftButton, pos=table.visualRect(table.model().index(row, 1)).center()
    )


@pytest.mark.slow
def test_from_a_pasted_table_to_the_report_in_twenty_actions(user, pick, tmp_path):
    if translation.japanese_font() is None:
        pytest.skip("needs a Japanese font")
    window = user.window
    QApplication.clipboard().setText(STOREY_TABLE)
    pick(*records(tmp_path))
    # A menu's entry counts with its menu as two actions, and a file dialog as one more.
    actions = [
        (2, lambda: user.main_menu("File", "New")),
        (1, lambda: user.show(window.models)),
        (2, lambda: user.menu(window.models.new, "Shear building")),
        (1, lambda: user.select_cell(window.models.editor.storeys, 0, "height")),
        (1, lambda: user.menu(window.models.editor.storeys.view, "Paste")),
        (1, lambda: user.click(user.dialog.buttons.button(OK))),
        (3, lambda: (user.main_menu("File", "Import records…"), user.wait())),
        (1, lambda: user.show(window.analysis)),
        (2, lambda: user.menu(window.analysis.new, "Design check")),
        (1, user.run),
        (2, lambda: (pick(tmp_path / "a.pdf"), user.main_menu("File", "Calculation report…"))),
        (1, lambda: user.dialog.form.inputs["block.author"].setText("山田 長一")),
        (2, lambda: user.accept(language="日本語")),
    ]
    for _, act in actions:
        act()
    assert sum(count for count, _ in actions) <= 20

    result = user.result
    assert [(each.name, each.height, each.mass * 9.80665) for each in result.model.storeys] == [
        (name, pytest.approx(height), pytest.approx(weight)) for name, height, weight, *_ in STOREYS
    ]
    assert [case.pgv for case in result.cases if case.motion < 3] == pytest.approx([0.25] * 3 + [0.5] * 3)
    assert [case.scale for case in result.cases if case.motion >= 3] == [1.0] * 6
    texts = [page.extract_text() for page in pypdf.PdfReader(tmp_path / "a.pdf", strict=True).pages]
    assert "山田 長一" in texts[0] and "kokuji" not in "".join(texts) and "Design check" not in "".join(texts)
    assert not any("\u2e80" <= character < "\u2fe0" for character in "".join(texts))
    assert f"1/{1 / result.envelope('drift_angle').max():.0f}" in texts[2]
    entries = [line.rsplit(maxsplit=1) for line in texts[1].splitlines() if line[:1].isdigit() and " / " not in line]
    assert len(entries) == 16
    for heading, page in entries:
        assert "".join(heading.split()) in "".join(texts[int(page) - 1].split())


@pytest.fixture
def checking(user):
    user.window.document.load(yure.Project.of(example("eccentric-c-w1"), pulse(6.0), noise()), None)
    user.add_analysis("Design check", waves="0")
    return user.window.analysis


def test_a_click_opens_the_governing_case_with_the_same_peaks(user, checking, pick, tmp_path):
    result = user.run()
    view = checking.view
    user.look_through(view)
    assert len(result.cases) == 8 and [len(plot.figure.series) for plot in view.overview.plots] == [7, 7]
    pick(tmp_path / "a.xlsx")
    user.click(checking.export)
    user.wait()
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    assert book.worksheets[0]["D2"].value == pytest.approx(result.envelope("drift_angle", 0).max())
    assert ("Motion", "noise 1") in [row[:2] for row in book.worksheets[-2].iter_rows(values_only=True)]

    row = next(row for row, each in enumerate(result.verdicts) if each[:2] == (1, "frame_drift_angle"))
    click_row(view.verdicts, row)
    user.wait()
    assert user.result.storeys == result.cases[result.verdicts[row].case].storeys
    user.look_through(checking.view)
    assert checking.view.spectrum.figure.series[0].y[0] == pytest.approx(user.result.acceleration.peaks[0, 0], rel=0.02)


def test_criteria_are_edited_level_by_level(user, checking):
    levels = checking.form.controls["levels"]
    user.type(levels.cells[1]["drift_limit"].widget, "1/12O")
    assert checking.form.complaint == "Drift angle up to: “1/12O” is not a number"
    assert levels.cells[1]["drift_limit"].widget.property("wrong") and not levels.cells[0][
        "drift_limit"
    ].widget.property("wrong")
    user.type(levels.cells[1]["drift_limit"].widget, "1/120")
    user.type(levels.cells[0]["pgv"].widget, "-3")
    assert checking.form.complaint == "Records scaled to PGV: must be greater than 0, not -3"
    user.type(levels.cells[0]["pgv"].widget, "")
    user.click(levels.add)
    assert [(each.pgv, each.scale, each.drift_limit) for each in checking.analysis.settings.levels] == [
        (None, 1, 1 / 200),
        (0.5, 1, 1 / 120),
        (0.5, 1.5, 1 / 120),
    ]
    user.menu(levels.remove, "Column 1")
    assert [(each.shaking, each.scale) for each in checking.analysis.settings.levels] == [
        ("very-rare", 1),
        ("very-rare", 1.5),
    ]


def test_a_named_set_serves_another_analysis_and_another_project(user, checking, tmp_path):
    def choose(kind, *texts):
        checking.sets[kind].button.menu().aboutToShow.emit()
        user.menu(checking.sets[kind].button, *texts)

    user.fill(checking.form, motions="noise")
    choose("check", "Name this set…")
    user.accept(name="R&D/1", shared=True)
    user.add_analysis("Incremental dynamic analysis")
    choose("ida", "None")
    choose("ida", "R&D/1".replace("&", ""))
    assert user.project.inputs(checking.list.key).motions == (noise(),)
    yure.save_project(user.project, tmp_path / "a.yure")
    assert yure.open_project(tmp_path / "a.yure").motion_set("R&D/1") == [noise()]

    user.window.document.load(yure.Project.of(example("shear-5-standard")), None)
    user.add_analysis("Design check")
    choose("check", "My library", "RD/1")
    assert user.project.inputs(checking.list.key).motions == (noise(),)


def test_a_motion_marked_as_a_design_wave_runs_unscaled_at_its_level(user, checking):
    motions = user.window.motions
    user.show(motions)
    motions.in_project.choose(list(user.project.motions)[1:])
    user.choose(motions.use, "A design wave for level 2")
    motions.use.activated.emit(motions.use.currentIndex())
    user.show(checking)
    cases = user.run().cases
    assert [(case.level, case.scale) for case in cases if case.motion == 1] == [(1, 1.0)] * 2
    assert np.degrees([case.angle for case in cases[:2]]).tolist() == [0, 90]


def test_a_new_limit_is_judged_at_once_and_any_other_edit_voids_the_verdict(user):
    user.window.document.load(yure.Project.of(example("shear-5-standard"), noise().scaled(0.1)), None)
    user.add_analysis("Design check", waves="0")
    tab = user.window.analysis
    cells = tab.form.controls["levels"].cells
    for level in cells:
        user.type(level["pgv"].widget, "3")
    ran = user.run()
    assert tab.view.conclusion.text().startswith("Verdicts: Met") and tab.notice.text().startswith("Note:")
    assert "Angles: 0°, 90°" in tab.view.covered.text()
    user.type(cells[1]["drift_limit"].widget, f"1/{1.05 / ran.envelope('drift_angle').max():.0f}")
    assert user.result.cases is ran.cases and not tab.runner.jobs and not user.project.to_run()
    assert tab.view.conclusion.text().startswith("Verdicts: Not met")
    user.window.document.undo_stack.undo()
    assert tab.view.conclusion.text().startswith("Verdicts: Met")
    user.type(cells[1]["pgv"].widget, "50")
    assert tab.view.conclusion.text().startswith("Verdicts: Out of date")
    assert tab.notice.text().startswith("Voids a verdict: Out of date")


def test_a_wave_exported_and_imported_in_the_window_is_still_a_design_wave(user, pick, tmp_path):
    wave, motions = yure.example_motion("bridge"), user.window.motions
    user.window.document.load(yure.Project.of(wave), None)
    user.show(motions)
    motions.in_project.choose(list(user.project.motions))
    pick(tmp_path / "wave.AT2")
    user.click(motions.export)
    user.wait()
    pick(*sorted(tmp_path.glob("*.AT2")))
    user.main_menu("File", "Import records…")
    user.wait()
    assert [each.purpose for each in user.project.motions.values()] == [wave.purpose] * 2
    assert motions.use.currentText() == "A design wave for level 2" and "Fitted to: Road" in motions.provenance.text()


def test_a_presentations_title_shows_the_scale(user):
    user.fill(user.window.analysis.form, scale="0.6")
    assert user.window.analysis.title.text().endswith("very rare level × 0.6")


def test_curves_that_end_early_keep_their_doubt_and_take_the_steel_rule(user):
    models = user.window.models
    user.window.document.load(yure.Project.of(stacked(example("shear-5-standard"), 1)), None)
    user.show(models)
    QApplication.clipboard().setText("δ (mm)\tQ (kN)\n5\t500\n10\t1000\n15\t1300\n20\t1550\n25\t1750\n")
    user.menu(models.editor.fit, "From the clipboard")
    user.choose(user.dialog.rule, "Steel trilinear")
    user.click(user.dialog.buttons.button(OK))
    user.wait()
    (storey,) = models.model.storeys
    assert (storey.spring.kind, storey.curve_end) == ("steel-trilinear", pytest.approx(0.025))
    assert "end before they level off" in models.properties.notice.text()
    user.select_cell(models.editor.storeys, 0, "curve_end")
    user.menu(models.editor.storeys.view, "Clear")
    assert models.model.storeys[0].curve_end is None and not models.model.notices


def test_a_refusal_is_scrolled_into_view(user, checking):
    checking.form.controls["motions"].write(())
    area = checking.form.parentWidget().parentWidget().parentWidget()
    area.verticalScrollBar().setValue(area.verticalScrollBar().maximum())
    user.click(checking.run_button)
    user.wait()
    user.wait(lambda: any(not each.visibleRegion().isEmpty() for each in checking.form.complaints), seconds=5)


def test_a_limit_on_devices_stays_in_view_until_it_is_cleared(user, checking):
    levels = checking.form.controls["levels"]
    assert levels.cells[0]["bearing_limit"].widget.isHidden()
    levels.write([entry | {"bearing_limit": 0.4} for entry in levels.read()])
    assert not levels.cells[0]["bearing_limit"].widget.isHidden() and levels.cells[0]["stroke_limit"].widget.isHidden()


def test_the_wheel_changes_no_setting(user):
    user.add_analysis("Design check")
    before, box = user.window.analysis.analysis, user.window.analysis.form.inputs["ground"]
    for notches in (-120, 240):
        event = QWheelEvent(
            QPointF(), QPointF(), QPoint(), QPoint(0, notches), Qt.NoButton, Qt.NoModifier, Qt.NoScrollPhase, False
        )
        QApplication.sendEvent(box, event)
    assert user.window.analysis.analysis == before


def test_two_motions_never_get_one_name(user):
    user.window.motions.importer.arrived.emit([noise(1).replace(name="a"), noise(2).replace(name="a")])
    assert [each.name for each in user.project.motions.values()][-2:] == ["a", "a (2)"]
