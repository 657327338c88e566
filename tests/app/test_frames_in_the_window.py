import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

import yure
from support.made import example, pulse


@pytest.fixture
def frame(user):
    user.window.files.replace(yure.Project.of(pulse(6.0)))
    user.show(user.window.models)
    user.menu(user.window.models.new, "RC space frame")
    user.wait()
    return user.window.models.model


def points(sketch):
    return np.vstack([shape.points for shape in sketch.drawing.shapes if len(shape.points)])


def test_a_new_frame_has_interacting_columns_and_turns_in_3d(user, frame):
    sketch = user.window.models.editor.structure.sketch
    texts = " ".join(shape.text for shape in sketch.drawing.shapes)
    assert frame.column_hinges == "interacting" and frame.storeys[0].columns[0].name in texts
    before = points(sketch)
    user.drag(sketch, before[0], before[0] + (3, 0))
    dragged = points(sketch)
    QTest.keyClick(sketch, Qt.Key.Key_Up)
    assert not np.allclose(before, dragged) and not np.allclose(dragged, points(sketch))


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["Time history", "Pushover"])
def test_a_columns_paths_are_chosen_from_the_table(user, frame, kind):
    user.add_analysis(kind)
    user.run()
    view = user.window.analysis.view
    user.look_through(view)
    user.show(view.columns)
    table = view.columns.peaks
    QTest.mouseClick(
        table.viewport(), Qt.MouseButton.LeftButton, pos=table.visualRect(table.model().index(1, 1)).center()
    )
    user.wait()
    name = table.table.columns[1].cell(1)
    assert [name in plot.figure.title for plot in view.columns.paths.plots] == [True] * 3


def test_a_piers_results_speak_of_heights():
    for result in (
        yure.time_history(example("pier-confined"), pulse(4.0)),
        yure.pushover(example("pier-confined"), until_drift=0.02),
    ):
        words = [column.label for table in result.tables() for column in table.columns]
        words += [part for figure in result.figures() for part in (figure.title, figure.x.label, figure.y.label)]
        assert "Height" in words and not [word for word in words if "storey" in word.lower()]
