"""Entering walls, and reading their results, through the window's controls."""

import numpy as np
import pytest
from PySide6.QtWidgets import QApplication

import yure
from support.concrete import walled_frames
from support.made import pulse

pytestmark = pytest.mark.slow


def test_a_wall_is_added_between_four_picked_nodes_and_follows_them(user):
    model = yure.steel_frame(
        spans_x=[6.0],
        spans_y=[5.0],
        heights=[4.0],
        floor_loads=[8.0],
        columns=[{"size": "□-300x300x12"}],
        beams=[{"size": "H-400x200x8x13"}],
    )
    user.show(models := user.window.models)
    models.add(model)
    user.wait()
    editor, table = models.editor, models.editor.tables["walls"]
    for place, index in enumerate(index for index, node in enumerate(model.nodes) if node.position[1] == 0):
        editor.structure.part_picked.emit("nodes", index, bool(place))
    user.show(table)
    table.adding.emit()
    user.wait()
    assert len(editor.model.walls) == 1 and yure.modes(editor.model).periods[-1] < yure.modes(model).periods[-1]
    table.view.setCurrentIndex(table.model.index(0, [each.label for each in table.columns].index("Opening l₀")))
    QApplication.clipboard().setText("900\t1200")
    user.menu(table.view, "Paste")
    user.wait()
    assert (editor.model.walls[0].opening_width, editor.model.walls[0].opening_height) == (0.9, 1.2)


def test_a_click_on_a_wall_shows_its_shear(user):
    with pytest.warns(UserWarning):
        model = yure.to_members(walled_frames.frame("4 storeys, no columns"))
    user.window.files.replace(yure.Project.of(model, pulse(4.0)))
    user.add_analysis("Time history")
    result, view = user.run(), user.window.analysis.view
    user.look_through(view)
    view.structure.part_picked.emit("walls", 0, False)
    user.wait()
    shown = view.part.table.model()
    extremes = [float(shown.index(0, place).data().replace("−", "-").replace(",", "")) for place in (1, 2)]
    assert extremes == pytest.approx(result.members.envelopes.wall_shears[0], abs=0.5) and np.ptp(extremes) > 100


@pytest.mark.parametrize(("axes", "grid_y"), [("xy", [0, 5]), ("x", [0])])
def test_a_space_frame_of_walls_alone_is_drawn_and_pushed(user, axes, grid_y):
    walls = [yure.Wall(direction=axis, thickness=0.2, end_bars="8-D25") for axis in axes]
    storey = yure.FrameStorey(height=3.0, mass=100, concrete_strength=24e3, walls=walls)
    damping = yure.Damping(kind="tangent", ratio=0.03)
    model = yure.SpaceFrame(grid_x=[0, 6], grid_y=grid_y, storeys=[storey] * 2, damping=damping)
    user.window.files.replace(yure.Project.of(model))
    user.show(user.window.models)
    user.look_through(user.window.models.editor.pages)
    user.add_analysis("Pushover", steps="20")
    assert "frame.wall-shear" in [each.code for each in user.run().notices]
    user.look_through(user.window.analysis.view)
