"""The usual paths of a loading test. Each has an amplitude of 1, and begins and ends at the origin."""

from typing import Literal

import numpy as np

from yure.base.values import Floats
from yure.show.language import tr

type Shape = Literal["line", "cross", "square", "diamond", "circle", "clover"]

# The number of points in each straight leg, in a quarter of the circle, and in half a leaf of the clover.
_POINTS = 25
_ORIGIN, _EAST, _NORTH, _WEST, _SOUTH = (0, 0), (1, 0), (0, 1), (-1, 0), (0, -1)
_CORNERS: dict[str, list[tuple[int, int]]] = {
    "line": [_ORIGIN, _EAST, _ORIGIN, _WEST, _ORIGIN],
    "cross": [_ORIGIN, _EAST, _ORIGIN, _WEST, _ORIGIN, _NORTH, _ORIGIN, _SOUTH, _ORIGIN],
    "square": [_EAST, (1, 1), _NORTH, (-1, 1), _WEST, (-1, -1), _SOUTH, (1, -1), _EAST],
    "diamond": [_EAST, _NORTH, _WEST, _SOUTH, _EAST],
}


def shape_options() -> list[tuple[object, str]]:
    return [
        ("line", tr("Along a line")),
        ("cross", tr("Cross")),
        ("square", tr("Square", context="a path in plan")),
        ("diamond", tr("Diamond")),
        ("circle", tr("Circle", context="a path in plan")),
        ("clover", tr("Clover leaf")),
    ]


def _legs(corners: list[tuple[int, int]]) -> Floats:
    """The points on straight legs through the corners, without the first corner."""
    phase = np.arange(1, _POINTS * (len(corners) - 1) + 1) / _POINTS
    return np.column_stack([np.interp(phase, range(len(corners)), each) for each in zip(*corners, strict=True)])


def _cycle(shape: Shape) -> Floats:
    if shape in _CORNERS:
        return _legs(_CORNERS[shape])
    count = _POINTS * (4 if shape == "circle" else 8)
    angles, radii = 2 * np.pi * np.arange(1, count + 1) / count, np.ones(count)
    if shape == "clover":
        # The four-leaved rose r = cos 2θ passes through the origin at θ = −45°.
        angles -= np.pi / 4
        radii = np.cos(2 * angles)
    return np.asarray((radii * np.array([np.cos(angles), np.sin(angles)])).T.round(15) + 0.0)


def unit_path(shape: Shape, cycles: int) -> Floats:
    """(point, X or Y), without the origin that it starts from. A ring is entered and left along X."""
    points = np.tile(_cycle(shape), (cycles, 1))
    return np.vstack([_legs([_ORIGIN, _EAST]), points, _legs([_EAST, _ORIGIN])]) if points[-1].any() else points
