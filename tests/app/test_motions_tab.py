import numpy as np
import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QApplication

import yure
from support.files import layouts
from support.files.layouts import GAL, rows, write


@pytest.fixture
def motions(user):
    user.show(user.window.motions)
    return user.window.motions


def make(user, tool, **entries):
    tools = user.window.motions.tools
    user.choose(tools.choice, tool)
    user.fill(tools.form, **entries)
    user.click(tools.make)
    user.wait()
    assert not tools.form.complaint
    return user.window.motions.shelf.motions[0]


def test_dropping_a_folder_reads_the_good_files_and_names_the_bad_one(user, tmp_path):
    for direction, values in zip(("N-S", "E-W", "U-D"), GAL, strict=True):
        write(tmp_path / f"X.{direction[::2]}", layouts.nied(values, direction))
    write(tmp_path / "cut.AT2", layouts.at2(GAL[0])[:20])
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(tmp_path)])
    user.window.dropEvent(
        QDropEvent(QPointF(), Qt.DropAction.CopyAction, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier)
    )
    assert "cut.AT2, line 20" in user.complaint()
    user.wait()
    assert user.window.motions.isVisible()
    assert user.window.motions.shelf.motions[0].labels == ("EW", "NS")


def test_the_import_dialog_asks_for_unit_and_step(user, motions, pick, tmp_path):
    pick(write(tmp_path / "wave.dat", ["UNKNOWN AGENCY", *rows(GAL[0], "%10.3f", 8)]))
    user.menu(motions.import_button, "Files…")
    dialog = user.dialog
    user.wait()
    assert not dialog.ok.isEnabled() and "Choose the unit" in dialog.warning.text()
    user.fill(dialog.form, unit="g", dt="0.02")
    dialog.form.inputs["unit"].setCurrentText("g")
    user.wait()
    assert "Check the unit" in dialog.warning.text()
    user.accept(unit="gal")
    assert 100 * motions.shelf.motions[0].acceleration[0] == pytest.approx(GAL[0])


def test_pasting_from_a_spreadsheet(user, motions):
    QApplication.clipboard().setText("".join(f"{0.01 * i:.2f}\t{value:.1f}\r\n" for i, value in enumerate(GAL[0])))
    user.menu(motions.import_button, "Paste from a spreadsheet")
    user.accept(unit="gal")
    assert (motions.shelf.motions[0].dt, motions.shelf.motions[0].samples) == (pytest.approx(0.01), 400)


def test_every_processing_tool_makes_a_new_motion_and_records_how(user, motions):
    before = dict(user.project.motions)
    assert make(user, "Scale", pgv="25").pgv == pytest.approx(0.25)
    titles = [
        "Rotate",
        "Principal axes",
        "Trim",
        "Resample",
        "Filter",
        "Baseline",
        "Phase shift",
        "Components",
        "Orbit",
    ]
    for title in titles:
        made = make(user, title)
    assert len(made.provenance) == 2 + len(titles) and made.dt == 0.005
    assert before.items() <= user.project.motions.items()


def test_spectra_on_screen_are_the_cores_and_save_as_plain_numbers(user, motions, pick, tmp_path):
    user.show(motions.spectra)
    form, plot = motions.spectra.form, motions.spectra.plot
    user.fill(form, dampings="2, 10", rotd50=True, targets=("",), log_y=True)
    user.wait()
    first = plot.figure.series[0]
    assert first.y == pytest.approx(yure.response_spectrum(motions.shelf.motions[0], first.x, 0.02).sa[0])
    for suffix in ("png", "svg", "csv"):
        path = pick(tmp_path / f"plot.{suffix}")
        plot.save()
        assert path.stat().st_size > 5000
    saved = path.read_text(encoding="utf-8-sig").splitlines()[1].split(",")
    assert (float(saved[0]), float(saved[1])) == pytest.approx((first.x[0], first.y[0]))
    box = form.inputs["quantity"]
    for index in range(1, box.count()):
        box.setCurrentIndex(index)
        user.wait()
        assert plot.figure.series and not form.complaint and not plot.grab().isNull()
    user.choose(box, "Sa")
    user.fill(form, dampings="120")
    assert "below 1" in form.complaint


def test_energy_spectra_on_screen_are_the_cores(user, motions):
    user.show(motions.energy)
    series = motions.energy.spectra.plots[0].figure.series[0]
    assert series.y == pytest.approx(yure.energy_spectrum(motions.shelf.motions[0], series.x).v_i)


def test_a_match_ends_on_its_fit_sheet_where_limits_can_fail_it(user, motions):
    user.click(motions.targets)
    dialog = user.dialog
    user.fill(dialog.form, kind="Eurocode")
    user.click(dialog.add)
    dialog.accept()
    motions.in_project.choose([key for key, each in user.project.motions.items() if "pulse" in each.name])
    make(user, "Match", target="EC8", refine=True)
    (match,) = user.project.matches.values()
    assert motions.fit.isVisible() and match.passed and match.settings.target.kind == "ec8"
    user.look_through(motions.fit.sheets)
    passed = motions.fit.verdict.text()
    user.fill(motions.fit.form, scatter="0.0001")
    user.wait()
    assert motions.fit.verdict.text() != passed and motions.shelf.motions[0].notices


def test_a_set_of_waves_and_the_four_orbit_cases(user, motions):
    make(user, "Random", envelope="Other", hold="10", duration="25", count="2", components="2")
    assert len(user.project.matches) == 2
    make(user, "Four orbit")
    diagonal, _, _, _ = motions.shelf.motions
    assert motions.compare.isVisible() and len(motions.compare.spectra.plots[0].figure.series) == 4
    assert np.allclose(*diagonal.acceleration)


def test_search_and_the_library_shared_between_projects(user, motions):
    user.type(motions.in_project.search, "PULSE")
    tree = motions.in_project.tree
    (shown,) = [item for item in map(tree.topLevelItem, range(tree.topLevelItemCount())) if not item.isHidden()]
    tree.setCurrentItem(shown)
    user.click(motions.transfer)
    user.main_menu("File", "New")
    user.click(motions.transfer)
    assert list(user.project.motions.values()) == [shown.motion]


def test_what_a_header_states_is_shown_for_confirmation(user, motions, pick, tmp_path):
    pick(write(tmp_path / "wave.dat", ["UNIT: CM/SEC/SEC", "DT = 0.02", *rows(GAL[0], "%10.3f", 8)]))
    user.menu(motions.import_button, "Files…")
    dialog = user.dialog
    user.wait()
    assert "The unit, gal, is the one" in dialog.warning.text() and dialog.form.inputs["dt"].placeholderText() == "0.02"
    user.accept()
    (motion,) = motions.shelf.motions
    assert 100 * motion.acceleration[0] == pytest.approx(GAL[0]) and (motion.dt, motion.notices) == (0.02, ())


def test_a_target_without_a_unit_is_asked_about(user):
    user.main_menu("Edit", "Design spectra…")
    targets = user.dialog
    QApplication.clipboard().setText("0.1\t0.8\n1\t0.5\n5\t0.1\n")
    user.click(targets.paste)
    user.wait(lambda: user.dialog is not targets)
    user.accept(unit="gal")
    assert user.project.targets[-1].accelerations == pytest.approx([0.008, 0.005, 0.001])
    targets.accept()
