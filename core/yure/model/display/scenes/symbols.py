"""The textbook's symbols for supports, dampers and bearings. They always face the viewer.

Each function takes and gives view coordinates, and returns strokes as (stroke, start or end, 3).
"""

from itertools import pairwise

import numpy as np

from yure.base.values import Floats

type _Path = list[tuple[float, float]]


def _strokes(*paths: _Path) -> Floats:
    return np.array([pair for path in paths for pair in pairwise(path)], dtype=float)


def _ground(level: float) -> list[_Path]:
    return [[(-1, level), (1, level)], *([(x, level), (x - 0.4, level - 0.5)] for x in (-0.6, -0.07, 0.47, 1.0))]


_COIL = [(0, 0), (0, -0.2), (0.45, -0.35), (-0.45, -0.6), (0.45, -0.85), (-0.45, -1.1), (0, -1.25), (0, -1.4)]
_SUPPORTS = {
    "fixed": _strokes(*_ground(0)),
    "pinned": _strokes([(0, 0), (-0.65, -1.1), (0.65, -1.1), (0, 0)], *_ground(-1.1)),
    "springs": _strokes(_COIL, *_ground(-1.4)),
}
_DASHPOT = _strokes(
    [(0.7, 0.5), (-1, 0.5), (-1, -0.5), (0.7, -0.5)], [(-0.1, 0.33), (-0.1, -0.33)], [(-0.1, 0), (1, 0)]
)
# A damper that yields or slips is drawn as its loop.
_LOOP = _strokes([(-1, 0), (-0.35, 0.55), (1, 0.55), (1, 0), (0.35, -0.55), (-1, -0.55), (-1, 0)])
_BEARING_LAYERS = 4


def supports(kind: str, points: Floats, sizes: Floats) -> Floats:
    """The symbol of a support that is "fixed", "pinned" or on "springs", under each of `points`."""
    strokes = np.pad(_SUPPORTS[kind], ((0, 0), (0, 0), (0, 1)))
    return np.asarray(points[:, None, None] + sizes[:, None, None, None] * strokes).reshape(-1, 2, 3)


def dampers(ends: Floats, size: float, *, is_dashpot: bool) -> Floats:
    """A line between each pair of `ends`, with a dashpot or a loop at its middle."""
    middles, spans = ends.mean(axis=1), ends[:, 1] - ends[:, 0]
    seen = np.maximum(np.hypot(*spans[:, :2].T), 1e-9)[:, None]
    along = spans * np.minimum(size / seen, 0.4)
    across = along[:, [1, 0, 2]] * (-1, 1, 0)
    strokes = _DASHPOT if is_dashpot else _LOOP
    body = middles[:, None, None] + np.einsum("spi,dij->dspj", strokes, np.stack([along, across], axis=1))
    rods = np.stack([ends[:, 0], middles - along, middles + along, ends[:, 1]], axis=1)
    return np.concatenate([body.reshape(-1, 2, 3), rods.reshape(-1, 2, 3)])


def bearings(ends: Floats, size: float) -> Floats:
    """A stack of layers between each pair of `ends`, which leans as the bearing shears."""
    shares, half = np.linspace(0, 1, _BEARING_LAYERS + 1)[:, None], np.array([size, 0.0, 0.0])
    layers = ends[:, :1] + shares * (ends[:, 1:] - ends[:, :1])
    plates = np.stack([layers - half, layers + half], axis=2).reshape(-1, 2, 3)
    return np.concatenate([plates, ends - half, ends + half])


def opening(corners: Floats, shares: Floats) -> Floats:
    """The closed outline of an opening, drawn in the middle of a wall. `corners` go round the wall from its foot.

    `shares` are the opening's width and height over the wall's.
    """
    sides = np.array([corners[1] - corners[0], corners[3] - corners[0]])
    round_it = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1)])
    return np.asarray(corners.mean(axis=0) + (round_it * np.minimum(shares, 1.0) / 2) @ sides)
