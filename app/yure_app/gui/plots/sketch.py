"""The widget that shows a `Drawing`."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QFont, QKeyEvent, QKeySequence, QMouseEvent, QPainter, QPaintEvent, QPen, QPolygonF
from PySide6.QtWidgets import QSizePolicy, QWidget

from yure.base.values import Floats
from yure.show.drawing import Drawing, Shape
from yure.show.language import tr
from yure_app.gui.appearance import theme
from yure_app.gui.plots import saving
from yure_app.gui.plots.header import coloured, paint_header
from yure_app.gui.plots.plot import small_font
from yure_app.gui.widgets.tables import add_action

# A click picks a shape only within this distance.
_PICKING_PIXELS = 9
# Dragging turns a three-dimensional drawing at this rate. An arrow key counts as a drag of this many pixels.
_RADIANS_PER_PIXEL, _PIXELS_PER_KEY = 0.01, 10
_ARROWS = {Qt.Key.Key_Left: (-1, 0), Qt.Key.Key_Right: (1, 0), Qt.Key.Key_Up: (0, -1), Qt.Key.Key_Down: (0, 1)}


class Sketch(QWidget):
    picked = Signal(int)
    """Carries the key of the clicked shape."""
    turned = Signal(float, float)
    """Carries the change of viewpoint, in rad: anticlockwise around the structure, then upward."""

    def __init__(self, colours: theme.Theme | None = None, font: QFont | None = None) -> None:
        super().__init__()
        self.theme, self._font = colours or theme.current(), font or small_font(self.font())
        self.drawing = Drawing("", (0, 0, 1, 1), [])
        self._last_pointer_position: QPointF | None = None
        self._text_boxes: list[QRectF] = []
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        add_action(
            self, tr("Copy picture"), lambda: saving.copy_picture(self, self.paint_into), QKeySequence.StandardKey.Copy
        )
        add_action(
            self, tr("Save as PNG or SVG…"), lambda: saving.save_picture(self, self.drawing.title, self.paint_into)
        )

    def sizeHint(self) -> QSize:
        return QSize(200, 150)

    def show_drawing(self, drawing: Drawing) -> None:
        self.drawing = drawing
        self.setAccessibleName(drawing.title)
        self.setCursor(Qt.CursorShape.OpenHandCursor) if drawing.turns else self.unsetCursor()
        self.update()

    def _paint_header(self, painter: QPainter | None) -> float:
        """Draw the title and the legend, and return their height in pixels. With None, only measure them."""
        entries = coloured(self.drawing.legend, self.theme)
        return paint_header(
            painter, self._font, self.width() - 8, self.drawing.title, entries, self.theme.colour("ink")
        )

    def _mapping(self) -> tuple[Floats, Floats]:
        """The scale and the offset, each for x and y, that fit the drawing into the widget.

            pixels = scale × metres + offset

        The scale of y is negative, because the screen's y runs downward.
        """
        left, bottom, right, top = self.drawing.bounds
        above, below = self._paint_header(None) + 6, self.fontMetrics().height() + 4 if self.drawing.note else 4
        room = np.maximum([self.width() - 8, self.height() - above - below], 1)
        scale = np.array([1, -1]) * min(room[0] / (right - left), room[1] / (top - bottom))
        return scale, np.array([4, above]) + room / 2 - scale * ((left + right) / 2, (bottom + top) / 2)

    def to_pixels(self, points: object) -> Floats:
        scale, offset = self._mapping()
        return np.asarray(np.asarray(points, dtype=float) * scale + offset)

    def to_metres(self, position: QPointF) -> Floats:
        scale, offset = self._mapping()
        return np.asarray((np.array([position.x(), position.y()]) - offset) / scale)

    def paintEvent(self, _event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            self.paint_into(painter, QRectF(self.rect()))

    def paint_into(self, painter: QPainter, target: QRectF) -> None:
        """Draw the picture into `target`: on the screen, in an exported picture or in a report."""
        painter.save()
        painter.translate(target.topLeft())
        painter.scale(target.width() / self.width(), target.height() / self.height())
        painter.setClipRect(self.rect())
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.fillRect(self.rect(), self.theme.colour("paper"))
        painter.setFont(self._font)
        scale, offset = self._mapping()
        self._text_boxes = []
        for shape in self.drawing.shapes:
            if not len(shape.points) or (shape.kind == "dot" and not shape.width):
                continue
            points = np.clip(np.asarray(shape.points, dtype=float) * scale + offset, -1e5, 1e5)
            self._paint_shape(painter, shape, [QPointF(x, y) for x, y in points.tolist()])
        painter.setPen(self.theme.colour("muted"))
        # Narrow the note's letters to fit the widget, down to 60 % of their width.
        font, needed = QFont(self._font), painter.fontMetrics().horizontalAdvance(self.drawing.note)
        font.setStretch(min(100, max(100 * (self.width() - 12) // max(needed, 1), 60)))
        painter.setFont(font)
        painter.drawText(
            self.rect().adjusted(6, 0, -6, -2),
            Qt.AlignmentFlag.AlignBottom | Qt.AlignmentFlag.AlignRight,
            self.drawing.note,
        )
        painter.translate(4, 3)
        self._paint_header(painter)
        painter.restore()

    def _paint_shape(self, painter: QPainter, shape: Shape, points: list[QPointF]) -> None:
        colour = self.theme.colour(shape.colour)
        pen = QPen(colour, shape.width, Qt.PenStyle.DashLine if shape.kind == "dashed" else Qt.PenStyle.SolidLine)
        pen.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
        painter.setPen(pen if shape.width else Qt.PenStyle.NoPen)
        painter.setBrush(self.theme.colour(shape.colour, shape.fill))
        if shape.kind == "polygon":
            painter.drawPolygon(QPolygonF(points))
        elif shape.kind in ("dot", "ring"):
            painter.setPen(QPen(colour, 2.5) if shape.kind == "ring" else Qt.PenStyle.NoPen)
            painter.setBrush(self.theme.colour("paper") if shape.kind == "ring" else colour)
            for point in points:
                painter.drawEllipse(point, shape.width / 2, shape.width / 2)
        elif shape.kind == "text":
            box = QRectF(painter.fontMetrics().boundingRect(shape.text)).adjusted(-2, 0, 2, 0)
            box.moveCenter(points[0])
            if shape.is_optional and any(box.intersects(other) for other in self._text_boxes):
                return
            self._text_boxes.append(box)
            painter.fillRect(box, self.theme.colour("paper", 0.85))
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, shape.text)
        elif shape.kind == "strokes":
            painter.drawLines(points)
        else:
            painter.drawPolyline(QPolygonF(points))

    def key_at(self, position: QPointF) -> int | None:
        """The key of the shape nearest to `position`, or None if none is close enough to pick.

        Of shapes that are equally near, the one drawn last is taken, because it is on top.
        """
        scale, offset = self._mapping()
        nearest, key = float(_PICKING_PIXELS), None
        for shape in self.drawing.shapes:
            if shape.keys:
                distances = np.hypot(*(shape.points * scale + offset - (position.x(), position.y())).T)
                if distances.min() <= nearest + 0.01:
                    nearest, key = float(distances.min()), shape.keys[int(distances.argmin())]
            elif shape.key is not None:
                # Find the distance from the pointer, taken as the origin, to the nearest of the shape's segments.
                points = np.asarray(shape.points, dtype=float) * scale + offset - (position.x(), position.y())
                ends = np.roll(points, -1, axis=0) if shape.kind == "polygon" else np.vstack([points[1:], points[-1:]])
                steps = ends - points
                along = np.clip(-(points * steps).sum(axis=1) / np.maximum((steps**2).sum(axis=1), 1e-9), 0, 1)
                distance = float(np.hypot(*(points + along[:, None] * steps).T).min())
                if distance <= nearest + 0.01:
                    nearest, key = distance, shape.key
        return key

    def _turn(self, right: float, down: float) -> None:
        self.turned.emit(-right * _RADIANS_PER_PIXEL, down * _RADIANS_PER_PIXEL)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if (
            self.drawing.turns
            and self._last_pointer_position is not None
            and event.buttons() & Qt.MouseButton.LeftButton
        ):
            moved, self._last_pointer_position = event.position() - self._last_pointer_position, event.position()
            self._turn(moved.x(), moved.y())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.drawing.turns and (arrow := _ARROWS.get(Qt.Key(event.key()))):
            self._turn(*(_PIXELS_PER_KEY * each for each in arrow))
        else:
            super().keyPressEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._last_pointer_position = event.position()
        if event.button() == Qt.MouseButton.LeftButton and (key := self.key_at(event.position())) is not None:
            self.picked.emit(key)
