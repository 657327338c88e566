"""Sharing gravity loads at grid points among the columns."""

import numpy as np
import scipy
from numpy.typing import NDArray

from yure.base.values import Floats

type Point = tuple[int, int]

# A column without load counts as having this share, so that its logarithm is finite.
_LEAST_SHARE = 1e-9


def carried(loads: Floats, grids: tuple[Floats, Floats], has_column: NDArray[np.bool_]) -> Floats:
    """Move the loads at grid points without a column to the columns. The arrays are (grid line x, grid line y).

    The loads are shared by the lever rule, so that adding an empty grid line does not change the result.
    """
    column_loads = np.where(has_column, loads, 0.0)
    for i, j in np.argwhere(~has_column & (loads != 0)).tolist():
        for point, share in _shares((i, j), grids, has_column):
            column_loads[point] += share * loads[i, j]
    return column_loads


def balanced(loads: Floats, arms: Floats) -> Floats:
    """Loads of the same sum whose moment about the origin of `arms` is zero, or as small as downward loads allow.

    Each is multiplied by exp(slope·arm). The moment is the gradient of the logarithm of their sum, so it vanishes at
    the slope that makes that least.
    """
    logarithms = np.log(np.maximum(loads / loads.sum(), _LEAST_SHARE))
    # Newton's method. No step changes a load by more than a factor of e.
    for _ in range(200):
        shares = scipy.special.softmax(logarithms)
        about_centroid = arms - shares @ arms
        step = (
            about_centroid @ np.linalg.lstsq(about_centroid.T * shares @ about_centroid, shares @ arms, rcond=1e-9)[0]
        )
        logarithms -= step / max(np.abs(step).max(), 1.0)
    return np.asarray(loads.sum() * scipy.special.softmax(logarithms))


def _shares(point: Point, grids: tuple[Floats, Floats], has_column: NDArray[np.bool_]) -> list[tuple[Point, float]]:
    """The columns that carry a load at `point`, each with its fraction of that load.

    The load goes to the columns on either side of it, along the shorter span. If there are none, it goes to the lines
    of columns on either side. The tip of a cantilever has neither, so its load goes to the nearest column.
    """
    if has_column[point]:
        return [(point, 1.0)]
    own_lines = has_column[:, point[1]], has_column[point[0]]
    for supports in (own_lines, (has_column.any(axis=1), has_column.any(axis=0))):
        spans = [each for axis in (0, 1) if (each := _lever(point, axis, grids[axis], supports[axis]))]
        if spans:
            shortest = [ends for length, ends in spans if length <= min(spans)[0] + 1e-9]
            return [
                (column, share * part / len(shortest))
                for ends in shortest
                for end, share in ends
                for column, part in _shares(end, grids, has_column)
            ]
    columns = np.argwhere(has_column)
    distances = np.hypot(*(grids[axis][columns[:, axis]] - grids[axis][point[axis]] for axis in (0, 1)))
    nearest = columns[distances <= distances.min() + 1e-9].tolist()
    return [((i, j), 1 / len(nearest)) for i, j in nearest]


def _lever(
    point: Point, axis: int, grid: Floats, supports: NDArray[np.bool_]
) -> tuple[float, list[tuple[Point, float]]] | None:
    """The length of the span along `axis` that contains the point, and its two supports with their fractions of a load.

    None if the point is on a support, or does not lie between two.
    """
    places, index = np.flatnonzero(supports), point[axis]
    if supports[index] or not places.min(initial=index) < index < places.max(initial=index):
        return None
    before, after = int(places[places < index].max()), int(places[places > index].min())
    length = float(grid[after] - grid[before])
    share = float(grid[after] - grid[index]) / length
    first, second = (((place, point[1]), (point[0], place))[axis] for place in (before, after))
    return length, [(first, share), (second, 1 - share)]
