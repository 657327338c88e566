"""Painting a drawing's shapes and solids."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QPainter, QPen, QPolygonF

from yure.base.values import Floats
from yure.show.drawing import Drawing, Shape
from yure.show.scene import Solids
from yure_app.gui.appearance.theme import Theme
from yure_app.gui.scene.camera import Mapping
from yure_app.gui.scene.labels import LabelPainter
from yure_app.gui.scene.rendering import Effort, render, ring_width

# Lines and dots stay vectors up to this many points. With more, the depth buffer is faster than Qt.
_MOST_VECTOR_POINTS = {Effort.MOVING: 3000, Effort.STILL: 20_000, Effort.EXPORT: 60_000}
_MOST_LABELS = {Effort.MOVING: 100, Effort.STILL: 400, Effort.EXPORT: 400}
# The length of the axes that show which way the model faces, in pixels.
_TRIAD = 22.0
_TEXTS = "text", "labels"


class DrawingPainter:
    """Paints a drawing on a widget of `size`. Labels stay within `room`, clear of the legend and the note."""

    def __init__(
        self, painter: QPainter, theme: Theme, mapping: Mapping, size: QSize, room: QRectF, effort: Effort
    ) -> None:
        self._painter, self._theme, self._mapping = painter, theme, mapping
        self._size, self._room, self._effort = size, room, effort
        self.labels = LabelPainter(painter, room, theme.colour("paper", 0.85), _MOST_LABELS[effort])

    def paint(self, drawing: Drawing) -> None:
        shapes = [each for each in drawing.shapes if len(each.points) and (each.kind != "dot" or each.width)]
        if drawing.scene is None:
            self._paint_vectors(shapes)
            return
        figures = [each for each in shapes if each.kind not in _TEXTS and not each.is_behind]
        self._paint_vectors([each for each in shapes if each.is_behind])
        self._paint_layer([each for each in figures if each.depths is not None], drawing.scene.solids)
        self._paint_layer([each for each in figures if each.depths is None])
        texts = [each for each in shapes if each.kind in _TEXTS]
        if drawing.turns:
            self._paint_triad(drawing.scene.rotation)
        # Text that must be written takes its room first.
        self._paint_vectors(sorted(texts, key=lambda each: each.kind == "labels" or each.is_optional))

    def _paint_layer(self, shapes: list[Shape], solids: Sequence[Solids] = ()) -> None:
        if solids or sum(len(each.points) for each in shapes) > _MOST_VECTOR_POINTS[self._effort]:
            is_rendered = [each.depths is not None or each.kind == "strokes" for each in shapes]
            rendered = [each for each, is_it in zip(shapes, is_rendered, strict=True) if is_it]
            shapes = [each for each, is_it in zip(shapes, is_rendered, strict=True) if not is_it]
            # A printer's resolution is far finer than the eye needs, and a vector file has none of its own.
            density = 2.0 if self._effort == Effort.EXPORT else self._painter.device().devicePixelRatioF()
            image = render(solids, rendered, self._mapping, self._size, self._theme, density, self._effort)
            # In a PDF, an image takes on the opacity of the brush that was last used.
            self._painter.setBrush(self._theme.colour("paper"))
            self._painter.setRenderHint(QPainter.RenderHint.LosslessImageRendering)
            self._painter.drawImage(QRectF(0, 0, self._size.width(), self._size.height()), image)
        self._paint_vectors(shapes)

    def _paint_vectors(self, shapes: Sequence[Shape]) -> None:
        for shape in shapes:
            pixels = np.clip(self._mapping.to_pixels(shape.points), -1e5, 1e5)
            if shape.kind in _TEXTS:
                self._painter.setPen(self._theme.colour(shape.colour))
                (self.labels.text if shape.kind == "text" else self.labels.labels)(shape, pixels)
            else:
                self._paint_figure(shape, [QPointF(x, y) for x, y in pixels.tolist()])

    def _paint_figure(self, shape: Shape, points: list[QPointF]) -> None:
        painter, colour = self._painter, self._theme.colour(shape.colour)
        pen = QPen(colour, shape.width, Qt.PenStyle.DashLine if shape.kind == "dashed" else Qt.PenStyle.SolidLine)
        pen.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
        painter.setPen(pen if shape.width else Qt.PenStyle.NoPen)
        painter.setBrush(self._theme.colour(shape.colour, shape.fill))
        if shape.kind == "polygon":
            painter.drawPolygon(QPolygonF(points))
        elif shape.kind in ("dot", "ring"):
            painter.setPen(QPen(colour, ring_width(shape.width)) if shape.kind == "ring" else Qt.PenStyle.NoPen)
            painter.setBrush(self._theme.colour("paper") if shape.kind == "ring" else colour)
            for point in points:
                painter.drawEllipse(point, shape.width / 2, shape.width / 2)
        elif shape.kind == "strokes":
            painter.drawLines(points)
        else:
            painter.drawPolyline(QPolygonF(points))

    def _paint_triad(self, rotation: Floats) -> None:
        """The model's X, Y and Z axes in the lower left corner, but for one that is seen end on."""
        origin = np.array([self._room.left() + 1.6 * _TRIAD, self._room.bottom() - 1.4 * _TRIAD])
        self._painter.setPen(QPen(self._theme.colour("muted"), 1.2))
        for name, direction in zip("XYZ", rotation[:2].T * (1, -1), strict=True):
            if np.hypot(*direction) > 0.25:
                tip = origin + _TRIAD * direction
                self._painter.drawLine(QPointF(*origin), QPointF(*tip))
                leaning = direction * (1, -1) / np.abs(direction).max()
                name_at_tip = Shape(tip[None], kind="labels", text_of=[name].__getitem__, leanings=leaning[None])
                self.labels.labels(name_at_tip, tip[None])
