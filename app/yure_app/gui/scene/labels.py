"""Placing labels so that none covers another."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from yure.base.values import Floats
from yure.show.drawing import Shape

# Boxes are filed by squares of this side, in pixels, so that each is compared only with its neighbours.
_CELL = 48
# Of the labels whose points share a patch of this width and height, in pixels, only the first is tried.
_PATCH = 14, 9
# The gap between a label and its point, and the least gap between two of them, in pixels.
_CLEARANCE, _GAP = 3.0, 2.0
_LONGEST_PIXELS = 160
# The places that are tried for a label, in turn: along the direction in which it leans, and across that direction.
_TRIED = (1, 0), (0, 0), (0.7, 0.7), (0.7, -0.7), (-1, 0)


class LabelPainter:
    """Writes plain text on a backing of the paper's colour, and remembers the room that it has used."""

    def __init__(self, painter: QPainter, room: QRectF, backing: QColor, most: int) -> None:
        """At most `most` labels are written, and all lie within `room`."""
        self._painter, self._room, self._backing, self._left = painter, room, backing, most
        self._metrics = painter.fontMetrics()
        self._cells = defaultdict[tuple[int, int], list[QRectF]](list)
        self.written: list[tuple[str, QRectF]] = []

    def _cells_under(self, box: QRectF) -> Iterator[list[QRectF]]:
        for column in range(int(box.left() // _CELL), int(box.right() // _CELL) + 1):
            for row in range(int(box.top() // _CELL), int(box.bottom() // _CELL) + 1):
                yield self._cells[column, row]

    def _is_free(self, box: QRectF) -> bool:
        return not any(box.intersects(other) for cell in self._cells_under(box) for other in cell)

    def _write(self, text: str, box: QRectF) -> None:
        for cell in self._cells_under(box):
            cell.append(box)
        self.written.append((text, box))
        self._painter.fillRect(box, self._backing)
        self._painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)

    def text(self, shape: Shape, pixels: Floats) -> None:
        """Write a shape's one text, centred on its point."""
        box = QRectF(self._metrics.boundingRect(shape.text)).adjusted(-2, 0, 2, 0)
        box.translate(*(pixels[0] - box.center().toTuple()))
        if not shape.is_optional or self._is_free(box):
            self._write(shape.text, box)

    def labels(self, shape: Shape, pixels: Floats) -> None:
        """Write as many of a shape's labels as find room, each beside its point or else on it."""
        assert shape.text_of is not None
        left, top, right, bottom = self._room.left(), self._room.top(), self._room.right(), self._room.bottom()
        seen = np.flatnonzero(((pixels > (left, top)) & (pixels < (right, bottom))).all(axis=1))
        most = min(self._left, shape.most_labels or self._left)
        if len(seen) > 3 * most:
            seen = seen[np.sort(np.unique((pixels[seen] // _PATCH) @ (1, 1e5), return_index=True)[1])]
        height, spared = self._metrics.height() - 2, self._left - most
        for index in seen[: 3 * most].tolist():
            if self._left == spared:
                break
            if not (text := shape.text_of(index)):
                continue
            text = self._metrics.elidedText(" ".join(text.split()), Qt.TextElideMode.ElideMiddle, _LONGEST_PIXELS)
            width, (x, y) = self._metrics.horizontalAdvance(text) + 3, pixels[index].tolist()
            rightward, upward = (0.8, 1.0) if shape.leanings is None else shape.leanings[index].tolist()
            reach_x, reach_y = width / 2 + _CLEARANCE, height / 2 + _CLEARANCE
            for ahead, aside in _TRIED:
                dx, dy = ahead * rightward - aside * upward, ahead * upward + aside * rightward
                box = QRectF(x + dx * reach_x - width / 2, y - dy * reach_y - height / 2, width, height)
                if self._room.contains(box) and self._is_free(box.adjusted(-_GAP, -_GAP, _GAP, _GAP)):
                    self._write(text, box)
                    self._left -= 1
                    break
