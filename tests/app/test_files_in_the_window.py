"""Reading, opening and saving from the window: off its thread, with a way to cancel, and with nothing lost."""

import threading
import time

import openpyxl
import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialogButtonBox, QInputDialog

import yure
from support.made import example, pulse, trap
from support.records import DATA
from yure.base.progress import Progress
from yure.motion.formats.body import Body
from yure.project import file
from yure_app.gui.shell import files

pytestmark = pytest.mark.slow

OK = QDialogButtonBox.StandardButton.Ok


def once_it_is_up(user, act):
    """For a dialog that blocks until it is answered."""

    def look():
        if dialog := QApplication.activeModalWidget():
            act(dialog)
        else:
            QTimer.singleShot(10, user.window, look)

    QTimer.singleShot(0, user.window, look)


def slowed(work):
    def slow(*given, **options):
        for progress in work(*given, **options):
            yield progress
            for _ in range(200):
                time.sleep(0.01)
                yield Progress(progress.fraction, None)

    return slow


def editor_of(user, model):
    user.window.models.add(model)
    user.show(user.window.models)
    return user.window.models.editor


def test_opening_and_saving_can_be_cancelled(user, pick, tmp_path, monkeypatch):
    yure.save_project(yure.Project.of(example("pier-10")), path := pick(tmp_path / "a.yure"))
    before, written = user.project, path.read_bytes()
    for name in ("run_opening", "run_saving"):
        monkeypatch.setattr(files, name, slowed(getattr(file, name)))
    for entry in ("Open…", "Save as…"):
        once_it_is_up(user, lambda dialog: user.click(dialog.cancel))
        user.main_menu("File", entry)
        assert (user.project, user.window.document.path, QApplication.activeModalWidget()) == (before, None, None)
    assert (path.read_bytes(), list(tmp_path.iterdir())) == (written, [path])


def test_a_girder_schedule_is_pasted_by_floors_and_read_off_the_windows_thread(user, monkeypatch):
    threads, parse = set(), Body.__init__
    monkeypatch.setattr(Body, "__init__", lambda *given: threads.add(threading.current_thread()) or parse(*given))
    editor = editor_of(user, trap("school-frame"))
    QApplication.clipboard().setText((DATA / "ordinary" / "girder-schedule-without-roof.tsv").read_text("utf-8"))
    user.menu(editor.schedules["beams"].view, "Paste")
    assert "“4F” are those above storey 3" in user.dialog.notice.text()
    user.click(user.dialog.buttons.button(OK))
    assert [storey.beams[0].depth for storey in user.window.models.model.storeys[:3]] == pytest.approx([0.8, 0.75, 0.7])
    assert threads and threading.main_thread() not in threads


def test_the_sheet_of_a_workbook_is_chosen(user, pick, tmp_path):
    book = openpyxl.Workbook()
    for sheet, mass in ((book.active, 500), (book.create_sheet("Y"), 600)):
        sheet.append(["Storey", "Height (m)", "Mass (t)", "K (kN/m)"])
        sheet.append([1, 4, mass, 8e5])
    book.save(pick(tmp_path / "a.xlsx"))
    editor = editor_of(user, example("shear-5-bilinear"))
    once_it_is_up(user, lambda dialog: isinstance(dialog, QInputDialog) and (dialog.setTextValue("Y"), dialog.accept()))
    editor.storeys.import_file()
    user.click(user.dialog.buttons.button(OK))
    assert [storey.mass for storey in user.window.models.model.storeys] == [600]


def test_a_record_that_is_chosen_as_a_storey_table_is_refused_for_its_length(user, pick, tmp_path):
    yure.save_motion(pulse(60.0), pick(tmp_path / "record.csv"))
    editor_of(user, example("shear-5-bilinear")).storeys.import_file()
    assert "Is it the right file?" in user.complaint()


@pytest.mark.parametrize("choice", [("Length unit", "cm"), ("Theme", "Dark"), ("Language / 言語", "日本語")])
def test_a_job_goes_on_through_a_change_of_view_and_can_be_run_again(user, choice):
    window, expected = user.window, yure.time_history(example("pier-10"), pulse().scaled(0.3))
    window.files.replace(yure.Project.of(expected).replace(results={}))
    window.run()
    (job,) = window.workspace.jobs.pending
    user.main_menu("View", *choice)
    assert not job.worker.cancelled.is_set()
    window.run()
    user.wait()
    assert user.result.displacement.peaks == pytest.approx(expected.displacement.peaks)


def test_a_change_of_unit_shows_at_once_and_keeps_the_place(user):
    editor = editor_of(user, example("isolated-6"))
    editor.storeys.choose(3)
    key = user.window.models.list.key
    user.main_menu("View", "Mass or weight", "Weight in kN")
    models = user.window.models
    assert (models.isVisible(), models.list.key, models.editor.storeys.current) == (True, key, 3)
    assert any("(kN)" in each.heading and each.place == ("mass",) for each in models.editor.storeys.columns)
    user.main_menu("View", "Mass or weight", "Mass in t")


def test_a_motion_that_a_search_hides_cannot_be_exported(user):
    motions = user.window.motions
    user.show(motions)
    assert motions.export.isEnabled()
    QTest.keyClicks(motions.in_project.search, "Kobe")
    assert not motions.export.isEnabled()


def test_the_plan_of_a_building_without_storeys_takes_no_keys(user):
    editor = editor_of(user, example("eccentric-c-w1"))
    editor.storeys.remove_rows()
    before = user.project
    for key in (Qt.Key.Key_Delete, Qt.Key.Key_Left):
        QTest.keyClick(editor.plan, key)
    assert user.project == before
