import re
import string
import subprocess
import sys
import time

import numpy as np
import pytest
import shiboken6
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QAbstractButton, QComboBox, QLabel, QLineEdit, QWidget

import yure
from support import strings
from support.made import example, pulse
from support.records import ROOT
from support.sample_project import HOSTILE_NAME, sample_project
from yure.analysis.static.display import storey_curves
from yure.base.messages import message
from yure.project import open_project
from yure.show import units
from yure.show.figure import Axis, Figure, Series, with_bars
from yure_app.gui.appearance import translation
from yure_app.gui.plots.plot import Plot
from yure_app.gui.session import preferences
from yure_app.gui.session.jobs import JobQueue, NewestOnly, in_one_go
from yure_app.gui.shell import faults
from yure_app.gui.shell.manual import PAGES, Manual


def placeholders(template):
    return {name for _, name, _, _ in string.Formatter().parse(template) if name}


def test_every_string_has_japanese_with_the_same_values():
    catalogue, templates = translation.catalogue(), list(strings.templates())
    assert {template for template, _ in templates} == catalogue.keys()
    for template, given in templates:
        assert placeholders(catalogue[template]) == placeholders(template), template
        assert given is None or placeholders(template) <= given, template


def test_no_english_sentence_is_left_in_the_japanese_window(user):
    user.main_menu("View", "Language / 言語", "日本語")
    window = user.window
    window.files.replace(sample_project(run=False))
    for tab in (window.models, window.analysis):
        user.show(tab)
        for row in range(tab.list.count()):
            tab.list.setCurrentRow(row)
    for index in range(window.motions.tools.choice.count()):
        window.motions.tools.choice.setCurrentIndex(index)
    user.wait()
    texts = [widget.text() for kind in (QLabel, QAbstractButton) for widget in window.findChildren(kind)]
    texts += [box.itemText(index) for box in window.findChildren(QComboBox) for index in range(box.count())]
    texts += [widget.toolTip() for widget in window.findChildren(QWidget)]
    english = [text for text in texts if text.isascii() and re.search(r"[A-Za-z]{3,} [a-z]{2,}", text)]
    assert len(texts) > 1000 and not english


def test_errors_appear_in_japanese(user, tmp_path):
    user.main_menu("View", "Language / 言語", "日本語")
    user.window.take([tmp_path / "none.toml"])
    assert "見つかりません" in user.complaint()


def test_display_units_switch(user):
    result = user.run()
    user.main_menu("View", "Length unit", "cm")
    user.main_menu("View", "Acceleration unit", "gal")
    view = user.window.analysis.view
    assert (view.orbit.figure.x.unit.label, view.ground.figure.x.unit.label) == ("cm", "gal")
    assert view.result is result


def test_fields_have_tooltips_and_users_text_is_never_markup(user):
    user.window.files.replace(sample_project(run=False))
    for tab in (user.window.models, user.window.motions, user.window.analysis):
        user.show(tab)
        assert all(each.toolTip() for kind in (QLineEdit, QComboBox) for each in tab.findChildren(kind))
        assert {label.textFormat().name for label in tab.findChildren(QLabel) if label.text()} == {"PlainText"}
    assert HOSTILE_NAME in user.window.analysis.list.item(0).text()


def test_presentation_is_full_screen_larger_and_looping(user):
    user.run()
    size = user.window.analysis.font().pointSizeF()
    user.main_menu("View", "Presentation")
    user.wait()
    tab = user.window.analysis
    assert user.window.isFullScreen() and tab.font().pointSizeF() > 1.1 * size
    assert tab.view.clock.loops and tab.view.clock.is_playing and not tab.list.isVisible()
    user.main_menu("View", "Presentation")
    user.wait()
    assert user.window.analysis.list.isVisible()


def test_unsaved_changes_are_asked_about(user, pick, tmp_path):
    user.fill(user.window.analysis.form, scale="2")
    user.will_answer("Cancel")
    assert not user.window.close()
    pick(tmp_path / "a")
    user.will_answer("Save")
    assert user.window.close()
    assert open_project(tmp_path / "a.yure") == user.project
    assert preferences.recent_files() == [str(tmp_path / "a.yure")]
    assert preferences.store().value("geometry")


def test_a_failed_save_or_open_keeps_the_work(user, pick, tmp_path):
    user.fill(user.window.analysis.form, scale="2")
    work = user.project
    pick(tmp_path / "missing" / "a.yure")
    user.main_menu("File", "Save")
    assert "cannot be written" in user.complaint()
    pick(tmp_path / "bad.yure").write_text("not a zip")
    user.will_answer("Discard")
    user.main_menu("File", "Open…")
    assert "damaged" in user.complaint()
    assert user.project is work and user.window.isWindowModified()


KILLED = """
from support.gui.user import User
from yure_app.gui.shell.launch import application, collect_garbage_here, open_window
collect_garbage_here(application())
user = User(open_window())
user.fill(user.window.analysis.form, name="Not lost", step="0.000002")
user.click(user.window.analysis.run_button)
user.wait(user.window.recovery.copy.exists)
print("running" if user.window.workspace.jobs.pending else "ended", flush=True)
user.wait(lambda: False)
"""


@pytest.mark.slow
def test_work_is_recovered_after_being_killed_in_mid_run(user):
    with subprocess.Popen([sys.executable, "-c", KILLED], stdout=subprocess.PIPE, cwd=ROOT / "tests") as child:
        said = child.stdout.readline().strip()
        child.kill()
    assert said == b"running"
    user.will_answer("Recover")
    user.window.recovery.offer(user.window.files)
    assert user.window.analysis.analysis.name == "Not lost" and user.window.isWindowModified()


@pytest.mark.qt_no_exception_capture
def test_an_unexpected_exception_is_shown_and_logged(user, monkeypatch):
    monkeypatch.setattr(sys, "excepthook", faults.report_fault)
    work = user.project
    user.window.workspace.jobs.submit("faulty", lambda: 1 / 0)
    assert "Your work is still open" in user.complaint()
    assert "ZeroDivisionError" in faults.log_path().read_text(encoding="utf-8")
    assert user.project is work


def test_the_window_keeps_turning_while_a_job_runs(user):
    turns, timer = [], QTimer(interval=1)
    timer.timeout.connect(lambda: turns.append(time.monotonic()))
    user.fill(user.window.analysis.form, step="0.000002")
    user.click(user.window.analysis.run_button)
    timer.start()
    user.wait(lambda: len(turns) > 50 and user.window.analysis.view is not None)
    assert user.window.analysis.view.result.outcome == "running"


def test_f1_opens_every_page_of_the_manual(user):
    user.main_menu("Help", "Manual")
    manual = user.window.findChild(Manual)
    assert {path.stem.removesuffix(".ja") for path in (ROOT / "docs").glob("*.md")} == set(PAGES)
    for row in range(len(PAGES)):
        manual.contents.setCurrentRow(row)
        assert manual.page.toPlainText().startswith(manual.contents.item(row).text())


def test_duplicates_are_numbered_on(user):
    user.add_analysis("Pushover")
    for _ in range(3):
        user.click(user.window.analysis.duplicate)
    assert [each.name for each in user.project.analyses.values()][-3:] == ["Pushover 2", "Pushover 3", "Pushover 4"]


def test_an_untouched_demonstration_is_left_unasked_and_a_presentation_has_a_title(user):
    user.run()
    user.window.present(True)
    user.wait()
    title = user.window.analysis.title
    assert title.isVisible() and user.result.model.name in title.text()
    assert user.window.files.start(yure.Project())


def test_a_low_window_gives_the_tables_the_room(user):
    user.window.resize(1280, 640)
    user.show(user.window.models)
    editor = user.window.models.editor
    assert user.window.height() == 640 and not editor.spring.isVisible()
    assert editor.frames.view.viewport().height() >= 5 * editor.frames.view.rowHeight(0)
    user.click(editor.pages.details)
    assert editor.spring.isVisible()


def test_one_storeys_profile_is_bars_and_fifteen_storeys_have_a_colour_and_a_label_each():
    push = yure.pushover(yure.load_model("example:eccentric-c-w1"), until_drift=0.01)
    (bar,) = with_bars(push.figures()[1]).series
    assert bar.x == pytest.approx([0, 0.01]) and bar.y[0] == bar.y[1]
    curves = storey_curves(yure.pushover(yure.AiDesign(storeys=15).building(), until_drift=0.01))
    assert len({each.colour for each in curves.series[1:]}) == 15
    assert [each.text for each in curves.labels] == [str(number) for number in range(1, 16)]


def test_a_new_analysis_takes_the_model_just_chosen(user):
    user.show(user.window.models)
    user.window.models.list.setCurrentRow(2)
    user.add_analysis("Pushover")
    assert user.window.analysis.analysis.models == (user.window.models.list.key,) != (1,)


def test_notices_stand_apart_by_weight_and_many_are_folded_until_clicked(user):
    shown = user.window.analysis.notice
    cautions = [message("doubt", "Doubt {number}", number=number) for number in range(7)]
    notes = [message("motion.drifts", "Drift {number}", number=number) for number in range(3)]
    shown.show_notices([*notes, *cautions, message("frame.shear", "Shear")])
    assert shown.text().splitlines() == [
        "Voids a verdict: Shear",
        *("Caution: Doubt 0", "Caution: Doubt 1", "▼ 5 more. Click to show them."),
        "▼ Note × 3. Click to show them.",
    ]
    colours = {banner.grab().toImage().pixelColor(banner.width() - 2, 2).name() for banner in shown.banners.values()}
    assert len(colours) == 3
    user.click(shown.banners["caution"])
    assert shown.text().splitlines()[1:8] == [f"Caution: {each}" for each in cautions]


def test_a_piers_one_hinge_is_a_bar_at_its_height():
    heights = Axis("Height", units.METRE, span=(0.0, 10.0))
    figure = Figure("", Axis(""), heights, [Series("", [3.5, np.nan], [0.4, 5.0], 0, "marked")])
    (bar,), (value,) = with_bars(figure).series, with_bars(figure).labels
    assert (bar.x, bar.y, value.text) == ([0.0, 3.5], [0.4, 0.4], "3.50")


def test_a_piers_japanese_results_speak_of_no_storey(user):
    result = yure.time_history(example("pier-confined"), yure.trimmed(pulse(), 0, 1))
    with translation.using_language("ja"):
        headings = [heading for table in result.tables() for heading in table.headings]
    assert "変形角 (rad)" in headings and not [heading for heading in headings if "層" in heading]


def test_a_growing_plot_keeps_its_lines_in_their_order(qtbot):
    def figure(count):
        lines = [Series(str(at), [0, at], [0, 1]) for at in range(count)]
        return Figure("", Axis("x"), Axis("y"), [*lines, Series("limit", [30, 30], [0, 1], guide=True)])

    qtbot.addWidget(plot := Plot())
    plot.show_figure(figure(25))
    first = plot.curves[0]
    plot.show_figure(figure(28))
    assert plot.curves[0] is first and [curve.series.name for curve in plot.curves[-2:]] == ["27", "limit"]
    drawn = [item for curve in plot.curves for item in curve.items]
    assert [item for item in plot.box.childGroup.childItems() if item in drawn] == drawn
    plot.show_figure(figure(2))
    assert sum(item.scene() is not None for item in drawn) == 3


def test_a_result_is_not_handed_to_a_view_that_has_been_deleted(qtbot):
    owner = QWidget()
    qtbot.addWidget(owner)
    jobs, kept, deleted, arrived = JobQueue(owner), QWidget(owner), QWidget(owner), []
    for name, view in (("kept", kept), ("deleted", deleted)):
        NewestOnly(jobs, view).run(in_one_go(name.upper), "", arrived.append, arrived.append)
    shiboken6.delete(deleted)
    qtbot.waitUntil(lambda: jobs.is_idle)
    assert arrived == ["KEPT"]
