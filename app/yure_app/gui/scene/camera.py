"""Which part of a drawing is seen, and how large."""

from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QRectF

from yure.base.values import Floats
from yure.show.drawing import Drawing

# The least and the greatest scale, as multiples of that at which the whole drawing fits.
_LEAST_ZOOM, _GREATEST_ZOOM = 0.2, 400.0


class Mapping(NamedTuple):
    """pixels = scale × metres + offset, each for x and y. The scale of y is negative, as the screen's y runs down."""

    scale: Floats
    offset: Floats

    def to_pixels(self, points: object) -> Floats:
        return np.asarray(np.asarray(points, dtype=float) * self.scale + self.offset)

    def to_metres(self, pixels: object) -> Floats:
        return np.asarray((np.asarray(pixels, dtype=float) - self.offset) / self.scale)


def _rotation(drawing: Drawing) -> Floats:
    return np.eye(3) if drawing.scene is None else drawing.scene.rotation


def _fitting_scale(drawing: Drawing, room: QRectF) -> float:
    left, bottom, right, top = drawing.bounds
    return min(room.width() / (right - left), room.height() / (top - bottom))


def _size(room: QRectF) -> float:
    return float(np.sqrt(room.width() * room.height()))


class Camera:
    """It fits the whole drawing into the room, until it is moved. From then on it keeps its own pivot and scale."""

    def __init__(self) -> None:
        self._pivot: Floats | None = None
        """The point at the middle of the room, in the model's X, Y and Z. The model turns about it."""
        self._span = 1.0
        """The size of the room in m, so that the picture grows with the window."""

    def fit(self) -> None:
        self._pivot = None

    def mapping(self, drawing: Drawing, room: QRectF) -> Mapping:
        left, bottom, right, top = drawing.bounds
        factor, middle = _fitting_scale(drawing, room), np.array([left + right, bottom + top]) / 2
        if self._pivot is not None:
            factor, middle = _size(room) / self._span, (_rotation(drawing) @ self._pivot)[:2]
        scale = np.array([factor, -factor])
        return Mapping(scale, np.array([room.center().x(), room.center().y()]) - scale * middle)

    def _set(self, drawing: Drawing, room: QRectF, middle: Floats, factor: float, depth: float | None = None) -> None:
        if depth is None:
            depth = 0.0 if self._pivot is None else float(_rotation(drawing)[2] @ self._pivot)
        self._pivot, self._span = np.append(middle, depth) @ _rotation(drawing), _size(room) / factor

    def pan(self, drawing: Drawing, room: QRectF, pixels: Floats) -> None:
        mapping = self.mapping(drawing, room)
        self._set(drawing, room, mapping.to_metres(room.center().toTuple() - pixels), mapping.scale[0])

    def zoom(self, drawing: Drawing, room: QRectF, factor: float, at: Floats) -> None:
        """Magnify by `factor`. The point under the pixel `at` stays there."""
        mapping, fitting = self.mapping(drawing, room), _fitting_scale(drawing, room)
        scale = float(np.clip(mapping.scale[0] * factor, _LEAST_ZOOM * fitting, _GREATEST_ZOOM * fitting))
        middle = mapping.to_metres(at) + (room.center().toTuple() - at) / (scale, -scale)
        self._set(drawing, room, middle, scale)

    def seat_pivot(self, drawing: Drawing, room: QRectF) -> None:
        """Put the pivot at the mean depth of what is in sight, so that it stays in sight as the model turns."""
        if drawing.scene is None:
            return
        mapping = self.mapping(drawing, room)
        middles = np.concatenate([np.zeros((0, 3)), *(each.ends.mean(axis=1) for each in drawing.scene.targets)])
        centre, depth = np.array(room.center().toTuple()), None
        if len(middles):
            away = (np.abs(mapping.to_pixels(middles[:, :2]) - centre) / room.size().toTuple()).max(axis=1)
            depth = float(middles[away <= max(away.min(), 0.5), 2].mean())
        self._set(drawing, room, mapping.to_metres(centre), mapping.scale[0], depth)
