"""Paths in plan, sequences of motions and measurements, through the window's controls."""

import numpy as np
import pypdf
import pytest
from PySide6.QtWidgets import QApplication

import yure
from support.made import example, noise, pulse


def open_with(user, *entries):
    user.window.files.replace(yure.Project.of(*entries))
    user.show(user.window.analysis)
    return user.window.analysis


def paste(user, control, text):
    QApplication.clipboard().setText(text)
    user.click(control.paste)


def test_a_path_in_plan_is_chosen_or_pasted_and_a_measured_loop_needs_no_new_run(user):
    model = example("eccentric-c-w1")
    tab = open_with(user, model)
    user.add_analysis("Cyclic loading", shape="Clover", amplitudes="30", cycles="1", twist="Held")
    expected = yure.cyclic(model, shape="clover", amplitudes=[0.03], cycles=1, twist="held")
    assert user.run().torques == pytest.approx(expected.torques)
    paste(user, tab.form.controls["loop"], "0\t0\n1\t0\n1\t-0.5")
    user.accept(second="Displacements along Y")
    assert user.dialog.form.complaint == "is missing"
    user.accept(length="%")
    height, forces = model.storey_heights.sum(), user.run().forces
    assert user.result.displacements[-1] == pytest.approx([0.01 * height, -0.005 * height])
    paste(user, tab.form.controls["measured_loop"], "X (mm),Y (cm),force X,force Y\n0,0,0,0\n30,-2,5,-4")
    user.accept(force="MN")
    assert user.project.to_run() == [] and user.result.forces is forces
    assert tab.view.figures.plots[1].figure.series[0].x.tolist() == [0, -0.02]
    assert tab.view.figures.plots[1].figure.series[0].y.tolist() == [0, -4000]
    user.look_through(tab.view)


@pytest.mark.slow
def test_a_sequence_is_put_together_in_any_order_played_and_reported(user, tmp_path):
    model, first, second = example("eccentric-c-w1"), noise(1, samples=200), noise(2, samples=150, dt=0.02)
    tab = open_with(user, model, first, second)
    user.add_analysis("Sequence of motions", rest="3")
    shocks = tab.form.controls["motions"]
    for _ in range(3):
        user.click(shocks.add)
    user.click(shocks.rows[3].remove)
    user.choose(shocks.rows[1].motion.widget, "noise 1")
    user.type(shocks.rows[0].scale.widget, "four")
    assert "is not a number" in tab.form.complaint
    user.type(shocks.rows[0].scale.widget, "4")
    user.type(shocks.rows[2].angle.widget, "90")
    expected = yure.sequence(model, [second, first, second], scales=[4, 1, 1], angles=[0, 0, np.pi / 2], rest=3)
    assert user.run().shocks == expected.shocks
    assert tab.view.played.time[-1] == pytest.approx(expected.shocks[-1].response.end)
    user.look_through(tab.view)
    assert [each.name for each in tab.view.shocks.plots[0].figure.series] == ["Motion 1", "Motion 2", "Motion 3"]
    paste(user, tab.form.controls["measurements"], "time (s),roof (mm)\n0.5,1\n1.0,-2\n1.5,3")
    user.accept(quantity="Displacement", storey="top", motion="2", turning_points=True)
    assert user.project.to_run() == [] and user.result.comparisons[0].measured_time == pytest.approx([6.49, 6.99, 7.49])
    yure.write_report(user.project, tmp_path / "report.pdf")
    text = " ".join(page.extract_text() for page in pypdf.PdfReader(tmp_path / "report.pdf").pages)
    assert all(each in " ".join(text.split()) for each in ("Motion 3: Storey peaks", "Measured and computed"))


def test_a_measurement_is_laid_over_a_reopened_history_lined_up_and_undone(user, pick, tmp_path):
    result = yure.time_history(example("eccentric-4-bilinear"), pulse())
    yure.save_project(yure.Project.of(result), tmp_path / "a.yure")
    user.window.files.replace(yure.open_project(tmp_path / "a.yure"))
    user.show(tab := user.window.analysis)
    storeys, control = user.result.storeys, tab.form.controls["measurements"]
    assert not tab.view.isTabVisible(tab.view.indexOf(tab.view.measured))
    rows = np.column_stack([result.time + 3, 0 * result.time, -120 * result.acceleration.history[:, 1, 1]])
    np.savetxt(pick(tmp_path / "test.csv"), rows, delimiter=",", header="time,ground,third", comments="")
    user.click(control.load)
    user.accept(column="third", quantity="Absolute", storey="9", direction="Y", time_unit="s")
    assert user.dialog.form.complaint.startswith("must be given")
    user.accept(unit="gal")
    assert user.dialog.form.complaint.startswith("must be one of 1 … 4")
    user.accept(storey="2")
    user.click(control.edit)
    user.accept(shift="-3", reverse=True)
    assert user.project.to_run() == [] and user.result.storeys is storeys
    user.show(tab.view.measured)
    title = tab.view.measured.grid.plots[0].figure.title
    assert title == "third (Absolute acceleration, Floor 2, Y): ratio 1.20, correlation 1.00"
    user.window.document.undo_stack.undo()
    assert user.result.comparisons[0].measurement.shift == 0 and user.project.to_run() == []
    user.click(control.remove)
    assert user.result.comparisons == () and not tab.view.isTabVisible(tab.view.indexOf(tab.view.measured))


def test_a_measurement_that_needs_histories_which_were_not_saved_is_laid_over_in_the_background(user, tmp_path):
    result = yure.time_history(example("eccentric-4-bilinear"), pulse())
    yure.save_project(yure.Project.of(result), tmp_path / "a.yure")
    project = yure.open_project(tmp_path / "a.yure")
    ((key, analysis),) = project.analyses.items()
    own = yure.Measurement(time=result.time, values=2 * result.storey(2).drift[:, 0], quantity="drift", storey=2)
    project = project.put("analyses", key, analysis.replace(settings=analysis.settings.replace(measurements=[own] * 4)))
    assert project.awaits_overlay(key)
    user.window.files.replace(project)
    user.show(user.window.analysis)
    user.wait()
    assert user.project.to_run() == [] and user.result.comparisons[0].ratio == pytest.approx(2)
    user.show(page := user.window.analysis.view.measured)
    user.choose(page.choice, "4")
    assert page.grid.plots[0].figure.title.startswith("4 (Storey drift, Storey 2, X): ratio 2.00")
