"""LDLᵀ of a frame's band, four rows and eight columns at a time, so that each number loaded is used several times.

`factors[i, j]` is L's entry (i + j, i), and 1/D for j = 0. Each row is followed by zeros, which vectors may run into.
"""

import numpy as np

from yure.compiled import Bundle, called, inlined
from yure.compiled.vectors import Vector, accessors, aligned, total, where
from yure.values import Floats, Integers

_ROWS, _COLUMNS = 4, 8
PADDING = 2 * _COLUMNS
"""Of columns, and of rows."""
_load, _store, _filled = accessors(_COLUMNS, 1)


class Skyline(Bundle):
    ends: Integers
    """For each row, one past the last column that it or an earlier row reaches."""
    pivots: Floats
    multipliers: Floats
    values: Floats
    places: Floats


def skyline(ends: Integers) -> Skyline:
    size, width = len(ends), int((ends - np.arange(len(ends))).max())
    ends = np.append(ends, np.full(_ROWS, size))
    scratch = aligned(width + _ROWS, _COLUMNS), aligned(size + width + 2 * PADDING)
    return Skyline(ends, np.zeros(size + _ROWS), *scratch, np.arange(float(_COLUMNS)))


@inlined
def _reduced(band: Floats, factors: Floats, lines: Skyline, first: int, start: int, top: int, column: int) -> Vector:
    """Eight columns of the four rows from `top`, less what the rows from `start` take off them."""
    pitch = factors.shape[1] - 1
    at = top * pitch + column
    a, b, c, d = _load(band, at), _load(band, at + pitch), _load(band, at + 2 * pitch), _load(band, at + 3 * pitch)
    for row in range(start, top):
        values, own = _load(factors, row * pitch + column), lines.multipliers[np.uint64(row - first)]
        a, b, c, d = a - own[0] * values, b - own[1] * values, c - own[2] * values, d - own[3] * values
    return a, b, c, d


@inlined
def _pivot(band: Floats, factors: Floats, lines: Skyline, top: int, index: int, values: Vector) -> float:
    """Finish a row's first eight columns. Returns 1/D, or NaN if the matrix is singular."""
    row, pitch = top + index, factors.shape[1] - 1
    _store(lines.values, 0, values)
    pivot = lines.pivots[row] = lines.values[index]
    inverse = 1 / pivot if abs(pivot) > 1e-14 * abs(band[row, 0]) else 0.0 if row >= len(lines.ends) - _ROWS else np.nan
    _store(factors, row * pitch + top, where(_load(lines.places, 0) > index, values * inverse, 0.0))
    factors[row, 0] = inverse
    return inverse


@called
def factorise(band: Floats, factors: Floats, lines: Skyline, changed: int) -> bool:
    """The rows before `changed` are as they were last time."""
    pitch, first = factors.shape[1] - 1, 0
    for top in range(changed // _ROWS * _ROWS, len(lines.ends) - _ROWS, _ROWS):
        while lines.ends[first] <= top:
            first += 1
        for row in range(first, top):
            _store(lines.multipliers, (row - first) * _COLUMNS, _load(factors, row * pitch + top) * lines.pivots[row])
        a, b, c, d = _reduced(band, factors, lines, first, first, top, top)
        per_a = _pivot(band, factors, lines, top, 0, a)
        ab, ac, ad = factors[top, 1], factors[top, 2], factors[top, 3]
        b = b - ab * a
        per_b = _pivot(band, factors, lines, top, 1, b)
        bc, bd = factors[top + 1, 1], factors[top + 1, 2]
        c = c - ac * a - bc * b
        per_c = _pivot(band, factors, lines, top, 2, c)
        cd = factors[top + 2, 1]
        per_d = _pivot(band, factors, lines, top, 3, d - ad * a - bd * b - cd * c)
        if np.isnan(per_a + per_b + per_c + per_d):
            return False
        start = first
        for column in range(top + _COLUMNS, lines.ends[top + _ROWS - 1], _COLUMNS):
            while lines.ends[start] <= column:
                start += 1
            a, b, c, d = _reduced(band, factors, lines, first, start, top, column)
            b = b - ab * a
            c = c - ac * a - bc * b
            at = top * pitch + column
            _store(factors, at, a * per_a)
            _store(factors, at + pitch, b * per_b)
            _store(factors, at + 2 * pitch, c * per_c)
            _store(factors, at + 3 * pitch, (d - ad * a - bd * b - cd * c) * per_d)
    return True


@called
def add_solution(factors: Floats, lines: Skyline, x: Floats, sums: Floats) -> None:
    """Overwrite the right-hand side `x` with the solution, and add that to `sums`."""
    size, width, values = len(x), factors.shape[1], lines.values
    for row in range(size):
        values[row] = x[row]
    # Vectors go at whole multiples of their width, where what was just stored can be loaded without a wait.
    for top in range(0, size, _COLUMNS):
        last = min(top + _COLUMNS, size)
        for row in range(top, last):
            for later in range(row + 1, last):
                values[np.uint64(later)] -= factors[np.uint64(row), np.uint64(later - row)] * values[np.uint64(row)]
        for column in range(top + _COLUMNS, lines.ends[last - 1], _COLUMNS):
            part = _load(values, column)
            for row in range(top, last):
                part -= values[np.uint64(row)] * _load(factors, row * (width - 1) + column)
            _store(values, column, part)
    for top in range((size - 1) // _COLUMNS * _COLUMNS, -1, -_COLUMNS):
        last = min(top + _COLUMNS, size)
        for row in range(top, last):
            part = _filled(0.0)
            for column in range(top + _COLUMNS, lines.ends[row], _COLUMNS):
                part += _load(values, column) * _load(factors, row * (width - 1) + column)
            values[row] = values[row] * factors[row, 0] - total(part)
        for row in range(last - 1, top - 1, -1):
            value = x[row] = values[row]
            sums[row] += value
            for earlier in range(top, row):
                values[np.uint64(earlier)] -= factors[np.uint64(earlier), np.uint64(row - earlier)] * value
