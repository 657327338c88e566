import numpy as np
import openpyxl
import pytest
from PIL import Image
from PySide6.QtCore import QPointF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import yure
from support.made import elastic, example, pulse, shear
from support.records import DATA, EL_CENTRO, RECORDS, el_centro, needs_records
from support.sample_project import HOSTILE_NAME, sample_project
from yure.motion.examples import example_motion
from yure_app.gui.shell import demos


@pytest.fixture
def tab(user):
    return user.window.analysis


def test_one_click_on_run_plays_the_demo(user, tab):
    result = user.run()
    assert (
        result.peak_displacement
        == yure.time_history(example("eccentric-c-w1"), example_motion("design")).peak_displacement
    )
    view = tab.view
    assert view.clock.is_playing
    user.click(view.player.play)
    pictures = []
    for key in (Qt.Key.Key_Home, Qt.Key.Key_End):
        QTest.keyClick(view.player.slider, key)
        pictures.append([part.grab().toImage() for part in (view.structure, *view.plots) if part.isVisible()])
    assert all(first != last for first, last in zip(*pictures, strict=True))
    assert view.clock.position == pytest.approx(result.duration)


@needs_records
def test_el_centro_from_its_files_to_the_result(user, tab, pick):
    pick(*(RECORDS / name for name in EL_CENTRO))
    user.main_menu("File", "Import records…")
    user.wait()
    user.show(tab)
    user.fill(tab.form, motions="Imperial")
    assert user.run().peak_displacement == yure.time_history(example("eccentric-c-w1"), el_centro()).peak_displacement


def test_an_edit_marks_the_result_out_of_date_until_it_is_undone(user, tab):
    user.run()
    user.fill(tab.form, scale="0.5")
    assert "Out of date" in tab.notice.text()
    user.main_menu("Edit", "Undo Edit analysis")
    assert "Out of date" not in tab.notice.text()
    user.fill(tab.form, step="-1")
    assert "must be at least" in tab.form.complaint


def test_a_refusal_goes_once_the_model_is_mended(user, tab):
    document, (key,) = user.window.document, tab.analysis.models
    document.put("Edit", "models", key, shear([elastic(100.0)]))
    user.fill(tab.form, p_delta=True)
    user.click(tab.run_button)
    user.wait()
    assert "cannot carry its own weight" in tab.form.complaint
    document.put("Edit", "models", key, shear([elastic(1e5)]))
    assert not tab.form.complaint


@pytest.mark.slow
@pytest.mark.parametrize(("language", "theme"), [("en", "light"), ("ja", "dark")])
def test_every_kind_runs_through_the_queue_and_draws_every_page(user, language, theme):
    user.window.files.replace(sample_project(run=False))
    user.main_menu("Run", "Run all that need it")
    user.wait()
    for key, value in (("language", language), ("theme", theme)):
        user.window.prefer(key, value)
    user.wait()
    tab = user.window.analysis
    for key in user.project.analyses:
        tab.list.choose(key)
        assert tab.view.result is user.project.results[key].result
        user.look_through(tab.view)
        assert all(len(view.table) for view in tab.view.tables.views[:1])
    assert user.window.tabs.tabText(0).isascii() == (language == "en")
    assert user.window.minimumSizeHint().width() <= 1366 and user.window.minimumSizeHint().height() <= 740


@pytest.mark.slow
@pytest.mark.parametrize("model", ["RC pier", "Five storeys", "Eccentric, four"])
def test_other_kinds_of_model_in_the_player(user, tab, model):
    user.fill(tab.form, models=model, motions="Synthetic pair, near", scale="0.5")
    assert user.run().outcome == "completed"
    for box in (tab.view.structure.choice, tab.view.quantity):
        for index in range(box.count()):
            box.setCurrentIndex(index)
            assert not tab.view.stage.grab().isNull()
    user.look_through(tab.view)


def test_cancel_keeps_finished_runs_and_the_saved_study_resumes(user, tab, pick, tmp_path):
    user.add_analysis("Incremental dynamic analysis", motions=("Synthetic pair, near",), count="1000", step="0.001")
    user.click(tab.run_button)
    user.wait(lambda: tab.view is not None and len(tab.view.result.runs.cases) > 0)
    user.click(user.window.status.cancel)
    assert not user.window.workspace.jobs.pending
    assert 0 < user.result.remaining < 1000
    pick(tmp_path / "a.yure")
    user.main_menu("File", "Save")
    user.main_menu("File", "Open…")
    tab.list.setCurrentRow(1)
    assert tab.run_button.text() == "Resume"
    assert len(user.run().runs.cases) == 1000


def test_clicking_an_ida_point_opens_that_run(user, tab):
    user.add_analysis("Incremental dynamic analysis", motions=("Synthetic pair, near",), count="3")
    curve, plot = user.run().curves()[0], tab.view.curves
    point = plot.mapFromScene(plot.box.mapViewToScene(QPointF(1000 * curve.demands[1], curve.intensities[1])))
    QTest.mouseClick(plot.viewport(), Qt.MouseButton.LeftButton, pos=point)
    user.wait()
    assert (user.result.kind, user.result.peak_displacement) == ("history", pytest.approx(curve.demands[1]))


def test_closing_in_mid_run_is_clean(user, tab):
    user.fill(tab.form, step="0.00002")
    user.click(tab.run_button)
    (job,) = user.window.workspace.jobs.pending
    user.will_answer("Discard")
    assert user.window.close()
    assert job.worker.isFinished() and not user.project.results


def test_a_frames_pushover_is_condensed_into_a_new_model(user, tab):
    user.show(user.window.models)
    user.menu(user.window.models.new, "RC space frame")
    user.add_analysis("Pushover", models="RC space frame", steps="60")
    user.run()
    user.menu(tab.view.condense, "To an eccentric model")
    user.wait()
    assert [len(storey.frames) for storey in user.window.models.model.storeys] == [7, 7, 7]


def test_tables_copy_and_export_with_names_as_text(user, tab, pick, tmp_path):
    model = example("eccentric-c-w1")
    frames = [frame.replace(name=HOSTILE_NAME) for frame in model.storeys[0].frames]
    user.window.models.add(model.replace(name="named", storeys=[model.storeys[0].replace(frames=frames)]))
    user.fill(tab.form, models="named", motions="Synthetic pair, near", step="0.02")
    result = user.run()
    user.show(tab.view.tables)
    springs = [view for view in tab.view.tables.views if len(view.table) == len(frames)][-1]
    user.menu(springs, "Copy")
    assert f"'{HOSTILE_NAME}" in QApplication.clipboard().text()
    for name in ("r.xlsx", "r.csv"):
        pick(tmp_path / name)
        user.click(tab.export)
        user.wait()
    cells = [cell for sheet in openpyxl.load_workbook(tmp_path / "r.xlsx") for row in sheet for cell in row]
    assert {cell.data_type for cell in cells if HOSTILE_NAME in str(cell.value)} == {"s"}
    numbers = np.array([cell.value for cell in cells if isinstance(cell.value, float)])
    assert np.isclose(numbers, 1000 * result.peak_displacement).any()
    assert (tmp_path / "r.csv").read_bytes().startswith(b"\xef\xbb\xbf")


def test_the_player_exports_as_a_moving_gif(user, tab, pick, tmp_path):
    user.run()
    pick(tmp_path / "film.gif")
    user.main_menu("File", "Export the player as GIF…")
    user.accept(start="10", end="10.6")
    with Image.open(tmp_path / "film.gif") as film:
        assert (film.n_frames, film.info["loop"]) == (11, 0)


@pytest.mark.parametrize("title", demos.titles().values())
@pytest.mark.slow
def test_demonstrations_run_by_themselves_and_say_what_to_watch(user, tab, title):
    user.main_menu("Help", "Demonstrations", title)
    user.wait()
    assert not any(map(user.project.needs_running, user.project.analyses))
    assert len(tab.note.text()) > 100 and tab.view is not None


def test_the_component_along_x_is_chosen_by_its_name(user, tab):
    pair = pulse(8.0).replace(name="Pair", acceleration=pulse(8.0).acceleration[::-1], labels=("EW", "NS"))
    user.window.document.add("", "motions", pair)
    user.fill(tab.form, models="Five storeys", motions="Pair")
    user.run()
    assert "The stronger component does not act along X" in tab.notice.text()
    user.fill(tab.form, component="Component Y (NS)")
    assert user.run().peak_displacement == pytest.approx(
        yure.time_history(user.result.model, pulse(8.0)).peak_displacement
    )
    assert "stronger" not in tab.notice.text()


@pytest.mark.slow
def test_a_result_of_an_earlier_version_says_so(user, tab):
    user.window.take([DATA / "format-1" / "project.yure"])
    user.show(tab)
    for key in user.project.analyses:
        tab.list.choose(key)
        assert "from an earlier version" in tab.notice.text()
        user.look_through(tab.view)
    assert "out of date" in tab.list.item(0).text()
    user.main_menu("Run", "Run all that need it")
    user.wait()
    assert "earlier version" not in tab.notice.text() and not user.project.to_run()


def test_a_new_estimate_is_refined_and_checks_itself_with_waves_of_its_own(user):
    user.window.files.replace(yure.Project.of(example("eccentric-c-w1")))
    user.add_analysis("Eccentric-building estimate", check=True, waves="2")
    result, view = user.run(), user.window.analysis.view
    user.look_through(view)
    assert (result.method, len(result.levels[0].checks)) == ("refined", 2)
    assert view.trust.table.columns[2].values == ["Buildings of this sort", "This building, checked"]
