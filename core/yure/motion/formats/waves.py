"""What a table's numbers say of themselves: which are clocks, which way the samples run, which are integrals."""

from collections.abc import Sequence
from typing import Literal

import numpy as np

from yure.base.values import Floats

type Arrangement = Literal["columns", "rows"]
_CLEARLY = 0.6


def rises(values: Floats) -> bool:
    """A clock or a counter, even one with a few faults or too few digits; no acceleration keeps rising."""
    steps = np.diff(values)
    if len(steps) <= 40:
        usual = float(np.median(steps)) if len(steps) else 0.0
        return usual > 0 and bool(np.mean(np.isclose(steps, usual, rtol=0.1)) > 0.6)
    return bool(np.mean(steps >= 0) > 0.95 and np.mean(steps > 0) > 0.45)


def smoother_way(columns: Sequence[Floats]) -> Arrangement | None:
    """Consecutive samples are more alike than any others. None if neither way is clearly smoother."""
    grid = np.column_stack([column[: min(map(len, columns))] for column in columns])
    if len(grid) < 5:
        return None
    along = max(np.mean(np.diff(grid, axis=1) ** 2), np.mean((grid[1:, 0] - grid[:-1, -1]) ** 2))
    down = np.mean(np.diff(grid, axis=0) ** 2)
    return "rows" if along < _CLEARLY * down else "columns" if down < _CLEARLY * along else None


def integrates(source: Floats, values: Floats) -> bool:
    if len(source) != len(values) or len(source) < 50:
        return False
    means, slopes = source[1:] + source[:-1], np.diff(values)
    return bool(means @ slopes > 0.995 * np.linalg.norm(means) * np.linalg.norm(slopes))
