"""Tests on a table's values: which columns are times, which way the samples run, and which columns are integrals."""

from collections.abc import Sequence
from typing import Literal

import numpy as np

from yure.base.values import Floats

type Arrangement = Literal["columns", "rows"]
# One way is clearly smoother if its mean square difference is below this share of the other's.
_CLEARLY = 0.6


def rises(values: Floats) -> bool:
    """Whether the values keep rising, as times or row numbers do and accelerations do not.

    A few faults, or repeats from too few printed digits, are allowed.
    """
    steps = np.diff(values)
    if len(steps) <= 40:
        usual = float(np.median(steps)) if len(steps) else 0.0
        return usual > 0 and bool(np.mean(np.isclose(steps, usual, rtol=0.1)) > 0.6)
    return bool(np.mean(steps >= 0) > 0.95 and np.mean(steps > 0) > 0.45)


def smoother_way(columns: Sequence[Floats]) -> Arrangement | None:
    """Whether the values are smoother down the columns or along the rows. None if neither is clearly smoother.

    Consecutive samples are more alike than any others, so this shows which way they run.
    """
    grid = np.column_stack([column[: min(map(len, columns))] for column in columns])
    if len(grid) < 5:
        return None
    along = max(np.mean(np.diff(grid, axis=1) ** 2), np.mean((grid[1:, 0] - grid[:-1, -1]) ** 2))
    down = np.mean(np.diff(grid, axis=0) ** 2)
    return "rows" if along < _CLEARLY * down else "columns" if down < _CLEARLY * along else None


def integrates(source: Floats, values: Floats) -> bool:
    """Whether `values` is the integral of `source`, judged by the correlation of its increments with `source`."""
    if len(source) != len(values) or len(source) < 50:
        return False
    means, slopes = source[1:] + source[:-1], np.diff(values)
    return bool(means @ slopes > 0.995 * np.linalg.norm(means) * np.linalg.norm(slopes))
