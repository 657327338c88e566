"""A storey's plan, in which frames, dampers and bearings can be dragged over a grid."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent

from yure.show.drawing import Drawing, Shape, round_down
from yure_app.gui.plots.sketch import Sketch


class PlanSketch(Sketch):
    dragged = Signal(int, object, bool)
    """Carries the dragged part's key, the point under the pointer (x, y in m), and whether the part was dropped."""
    nudged = Signal(int, int)
    """An arrow key was pressed. Carries the steps to the right and upward, each −1, 0 or 1."""
    deleted = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._dragged_key: int | None = None
        self._has_moved = False

    def show_plan(self, drawing: Drawing) -> None:
        """Show the drawing over a grid labelled in m.

        The view's bounds are frozen during a drag. Otherwise the plan would rescale, and the part would move away from
        the pointer.
        """
        left, bottom, right, top = bounds = self.drawing.bounds if self._dragged_key is not None else drawing.bounds
        step = round_down(max(right - left, top - bottom) / 6)
        xs, ys = (
            step * np.arange(np.ceil(low / step), high / step) + 0.0 for low, high in ((left, right), (bottom, top))
        )
        grid = [Shape([(x, bottom), (x, top)], "line") for x in xs] + [
            Shape([(left, y), (right, y)], "line") for y in ys
        ]
        grid += [Shape([(x, bottom + 0.02 * (top - bottom))], "muted", kind="text", text=f"{x:g}") for x in xs]
        grid += [Shape([(left + 0.02 * (right - left), y)], "muted", kind="text", text=f"{y:g}") for y in ys]
        self.show_drawing(replace(drawing, bounds=bounds, shapes=[*grid, *drawing.shapes]))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        key = self.key_at(event.position()) if event.button() == Qt.MouseButton.LeftButton else None
        super().mousePressEvent(event)
        self._dragged_key, self._has_moved, self._pressed_at = key, False, event.position()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._dragged_key is not None and (
            self._has_moved or (event.position() - self._pressed_at).manhattanLength() > 4
        ):
            self._has_moved = True
            self.dragged.emit(self._dragged_key, self.to_metres(event.position()), False)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        held, self._dragged_key = self._dragged_key, None
        if held is not None and self._has_moved:
            self.dragged.emit(held, self.to_metres(event.position()), True)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        steps = {Qt.Key.Key_Left: (-1, 0), Qt.Key.Key_Right: (1, 0), Qt.Key.Key_Down: (0, -1), Qt.Key.Key_Up: (0, 1)}
        if event.key() in steps:
            self.nudged.emit(*steps[Qt.Key(event.key())])
        elif event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self.deleted.emit()
        else:
            super().keyPressEvent(event)
