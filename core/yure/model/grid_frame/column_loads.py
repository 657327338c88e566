"""Which columns carry a load that lies at a grid point."""

import numpy as np
from numpy.typing import NDArray

from yure.base.values import Floats

type Point = tuple[int, int]


def carried(loads: Floats, grids: tuple[Floats, Floats], has_column: NDArray[np.bool_]) -> Floats:
    """The loads at the grid points (x, y), moved to those that have a column.

    They go by the lever rule, so that a grid line that carries nothing changes nothing.
    """
    found = np.where(has_column, loads, 0.0)
    for i, j in np.argwhere(~has_column & (loads != 0)).tolist():
        for point, share in _shares((i, j), grids, has_column):
            found[point] += share * loads[i, j]
    return found


def _shares(point: Point, grids: tuple[Floats, Floats], has_column: NDArray[np.bool_]) -> list[tuple[Point, float]]:
    """To the columns either side, along the shorter span. Failing those, to the lines of columns either side.

    The tip of a cantilever has neither, and goes to the nearest column.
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
    """The span along `axis` that the point lies within, and its two ends with their shares."""
    places, own = np.flatnonzero(supports), point[axis]
    if supports[own] or not places.min(initial=own) < own < places.max(initial=own):
        return None
    before, after = int(places[places < own].max()), int(places[places > own].min())
    length = float(grid[after] - grid[before])
    share = float(grid[after] - grid[own]) / length
    first, second = (((place, point[1]), (point[0], place))[axis] for place in (before, after))
    return length, [(first, share), (second, 1 - share)]
