"""The widget that shows a `Drawing`."""

import numpy as np
from PySide6.QtCore import QEvent, QPointF, QRectF, QSize, Qt, QTimer, Signal
from PySide6.QtGui import (
    QFont,
    QHelpEvent,
    QKeyEvent,
    QKeySequence,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QSizePolicy, QToolTip, QWidget

from yure.base.values import Floats
from yure.show.drawing import Drawing
from yure.show.language import tr
from yure.show.scene import Part
from yure_app.gui.appearance import theme
from yure_app.gui.plots import saving
from yure_app.gui.plots.header import coloured, paint_header
from yure_app.gui.plots.plot import small_font
from yure_app.gui.scene import picking
from yure_app.gui.scene.camera import Camera, Mapping
from yure_app.gui.scene.painting import DrawingPainter
from yure_app.gui.scene.rendering import Effort
from yure_app.gui.widgets.basics import plain_tip
from yure_app.gui.widgets.tables import add_action

# Dragging turns a three-dimensional drawing at this rate. An arrow key counts as a drag of this many pixels.
_RADIANS_PER_PIXEL, _PIXELS_PER_KEY = 0.01, 10
_ARROWS = {Qt.Key.Key_Left: (-1, 0), Qt.Key.Key_Right: (1, 0), Qt.Key.Key_Up: (0, -1), Qt.Key.Key_Down: (0, 1)}
_ZOOM_KEYS = {Qt.Key.Key_Plus: 1, Qt.Key.Key_Equal: 1, Qt.Key.Key_Minus: -1}
# One notch of the wheel, or one key, zooms by this factor.
_ZOOM_STEP = 1.25
# A press that moves no further than this, in pixels, is a click.
_CLICK_PIXELS = 3
# A picture that has not changed for this long is drawn again, with smooth edges.
_SETTLING_MILLISECONDS = 200
_ADDING = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.ShiftModifier


class Sketch(QWidget):
    picked = Signal(int)
    """Carries the key of the clicked shape."""
    part_picked = Signal(str, int, bool)
    """As `StructureView.part_picked`."""
    turned = Signal(float, float)
    """Carries the change of viewpoint, in rad: anticlockwise around the structure, then upward."""

    def __init__(self, colours: theme.Theme | None = None, font: QFont | None = None) -> None:
        super().__init__()
        self.theme, self._font = colours or theme.current(), font or small_font(self.font())
        self.drawing, self.camera = Drawing("", (0, 0, 1, 1), []), Camera()
        self.can_move = False
        """Whether the user can zoom and pan."""
        self.is_filmed = False
        """Whether every frame is drawn with smooth edges, however long that takes."""
        self.written: list[tuple[str, QRectF]] = []
        """The labels that found room when the picture was last drawn, each with its box."""
        self._last_pointer_position: QPointF | None = None
        self._is_dragging = self._is_moving = False
        self._settling = QTimer(self, singleShot=True, interval=_SETTLING_MILLISECONDS)
        self._settling.timeout.connect(self._settle)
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
        self._show_change()

    def fit(self) -> None:
        self.camera.fit()
        self._show_change()

    def _show_change(self) -> None:
        """Draw the picture quickly now, and well once it has stopped changing."""
        self._is_moving = self.drawing.scene is not None
        self.update()

    def _settle(self) -> None:
        self._is_moving = False
        self.update()

    def _paint_header(self, painter: QPainter | None) -> float:
        """Draw the title and the legend, and return their height in pixels. With None, only measure them."""
        entries = coloured(self.drawing.legend, self.theme)
        return paint_header(
            painter, self._font, self.width() - 8, self.drawing.title, entries, self.theme.colour("ink")
        )

    def _room(self) -> QRectF:
        """The part of the widget between the legend and the note."""
        above, below = self._paint_header(None) + 6, self.fontMetrics().height() + 4 if self.drawing.note else 4
        return QRectF(4, above, max(self.width() - 8, 1), max(self.height() - above - below, 1))

    def _mapping(self) -> Mapping:
        return self.camera.mapping(self.drawing, self._room())

    def to_pixels(self, points: object) -> Floats:
        return self._mapping().to_pixels(points)

    def to_metres(self, position: QPointF) -> Floats:
        return self._mapping().to_metres(_xy(position))

    def paintEvent(self, _event: QPaintEvent) -> None:
        is_moving = self._is_moving and not self.is_filmed
        with QPainter(self) as painter:
            self.paint_into(painter, QRectF(self.rect()), Effort.MOVING if is_moving else Effort.STILL)
        if is_moving:
            self._settling.start()

    def paint_into(self, painter: QPainter, target: QRectF, effort: Effort = Effort.EXPORT) -> None:
        """Draw the picture into `target`: on the screen, in an exported picture or in a report."""
        painter.save()
        painter.translate(target.topLeft())
        painter.scale(target.width() / self.width(), target.height() / self.height())
        painter.setClipRect(self.rect())
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.fillRect(self.rect(), self.theme.colour("paper"))
        painter.setFont(self._font)
        room = self._room()
        if self.can_move:
            painter.setClipRect(room.adjusted(-4, -3, 4, 2).toRect())
        shapes = DrawingPainter(painter, self.theme, self._mapping(), self.size(), room, effort)
        shapes.paint(self.drawing)
        self.written = shapes.labels.written
        painter.setClipRect(self.rect())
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

    def key_at(self, position: QPointF) -> int | None:
        return picking.key_at(self.drawing, self._mapping(), _xy(position))

    def part_at(self, position: QPointF) -> Part | None:
        if (scene := self.drawing.scene) is None or scene.describe is None:
            return None
        return picking.part_at(scene, self._mapping(), _xy(position))

    def _pick(self, event: QMouseEvent) -> None:
        if self.drawing.scene is not None and self.drawing.scene.describe is not None:
            part = self.part_at(event.position())
            self.part_picked.emit(*(part or ("", -1)), part is not None and bool(event.modifiers() & _ADDING))
        elif (key := self.key_at(event.position())) is not None:
            self.picked.emit(key)

    def _drag(self, pixels: Floats, *, pans: bool, is_first: bool = True) -> None:
        """Turn the model, or slide it if `pans` or if it cannot turn."""
        if pans or not self.drawing.turns:
            self.camera.pan(self.drawing, self._room(), pixels)
            self._show_change()
            return
        if is_first:
            self.camera.seat_pivot(self.drawing, self._room())
        self.turned.emit(-pixels[0] * _RADIANS_PER_PIXEL, pixels[1] * _RADIANS_PER_PIXEL)

    def _zoom(self, steps: float, at: QPointF) -> None:
        self.camera.zoom(self.drawing, self._room(), _ZOOM_STEP**steps, _xy(at))
        self._show_change()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._last_pointer_position, self._is_dragging = event.position(), False
        # Where a press may start a drag, only its release shows that it was a click.
        if event.button() == Qt.MouseButton.LeftButton and not self.can_move:
            self._pick(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        buttons = event.buttons() & (Qt.MouseButton.LeftButton | Qt.MouseButton.MiddleButton)
        if not self.can_move or not buttons or self._last_pointer_position is None:
            return
        moved = event.position() - self._last_pointer_position
        if self._is_dragging or moved.manhattanLength() > _CLICK_PIXELS:
            is_first, self._is_dragging, self._last_pointer_position = not self._is_dragging, True, event.position()
            pans = buttons != Qt.MouseButton.LeftButton or bool(event.modifiers() & _ADDING)
            self._drag(_xy(moved), pans=pans, is_first=is_first)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self.can_move and event.button() == Qt.MouseButton.LeftButton and not self._is_dragging:
            self._pick(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        if self.can_move:
            self._zoom(event.angleDelta().y() / 120, event.position())
        else:
            event.ignore()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key(event.key())
        if self.can_move and key in _ARROWS:
            self._drag(_PIXELS_PER_KEY * np.array(_ARROWS[key], dtype=float), pans=bool(event.modifiers() & _ADDING))
        elif self.can_move and key in _ZOOM_KEYS:
            self._zoom(_ZOOM_KEYS[key], self._room().center())
        elif self.can_move and key == Qt.Key.Key_Home:
            self.fit()
        else:
            super().keyPressEvent(event)

    def event(self, event: QEvent) -> bool:
        """Name the part under the pointer in a tooltip."""
        if event.type() == QEvent.Type.ToolTip and isinstance(event, QHelpEvent):
            scene, part = self.drawing.scene, self.part_at(QPointF(event.pos()))
            if scene is not None and scene.describe is not None and part is not None:
                QToolTip.showText(event.globalPos(), plain_tip(scene.describe(part)), self)
                return True
        return super().event(event)


def _xy(point: QPointF) -> Floats:
    return np.array([point.x(), point.y()])
