"""Block LDLᵀ of a frame's matrix in tiles of eight rows and columns, so that each number loaded is used eight times.

A strip is eight columns, from the first tile that they reach down to the diagonal. In `factors` its rows lie one after
another: the tiles of Lᵀ, and then −D⁻¹. `band` has only the rows of strips that hold something.
"""

import numpy as np

from yure.base.values import Floats, Integers
from yure.compiled import Bundle, called, inlined
from yure.compiled.vectors import HAS_WIDE_REGISTERS, WIDTH, Vector, aligned, filled, load, store, total, where


class Skyline(Bundle):
    size: int
    firsts: Integers
    """For each strip, the first row that holds something."""
    origins: Integers
    """For each strip, where in `factors` its row 0 would be."""
    slots: Integers
    """For each row of `factors`, its row of `band`. Row 0 there is zeros."""
    used: Integers
    strip: Floats
    """The strip at hand, before it is divided by D."""
    values: Floats
    partial: Floats
    places: Floats


def skyline(tops: Integers) -> Skyline:
    """`tops` are each column's first row."""
    starts = np.arange(0, len(tops), WIDTH)
    firsts = np.minimum.reduceat(tops, starts)
    heights = starts + WIDTH - firsts // WIDTH * WIDTH
    ring = 1 << int(heights.max()).bit_length()
    return Skyline(
        size=len(tops),
        firsts=firsts,
        origins=np.cumsum(heights) - starts - WIDTH,
        slots=np.zeros(heights.sum(), dtype=np.int64),
        used=np.zeros(1, dtype=np.int64),
        strip=aligned(ring, WIDTH),
        values=aligned(len(starts) * WIDTH),
        partial=aligned(ring, WIDTH),
        places=np.arange(float(WIDTH)),
    )


@inlined
def add(band: Floats, lines: Skyline, row: int, column: int, value: float) -> None:
    strip = np.uint64(column // WIDTH)
    if row // WIDTH <= column // WIDTH:
        at = np.uint64(lines.origins[strip] + row)
        if not lines.slots[at]:
            lines.slots[at] = lines.used[0] = lines.used[0] + 1
        band[np.uint64(lines.slots[at]), np.uint64(column % WIDTH)] += value


@inlined
def clear(band: Floats, lines: Skyline) -> None:
    for slot in range(lines.used[0] + 1):
        store(band, slot, filled(0.0))


@inlined
def _gathered(band: Floats, lines: Skyline, at: int) -> Vector:
    s = lines.slots[np.uint64(at) :]
    a, b, c, d = load(band, s[0]), load(band, s[1]), load(band, s[2]), load(band, s[3])
    return a, b, c, d, load(band, s[4]), load(band, s[5]), load(band, s[6]), load(band, s[7])


@inlined
def _half_less(half: Vector, left: Floats, at: int, right: Floats, other: int, count: int, first: int) -> Vector:
    a, b, c, d = half
    for row in range(count):
        own, values = left[np.uint64(at + row)], load(right, other + row)
        a, b = a - own[first] * values, b - own[first + 1] * values
        c, d = c - own[first + 2] * values, d - own[first + 3] * values
    return a, b, c, d


@inlined
def _less(tile: Vector, left: Floats, at: int, right: Floats, other: int, count: int) -> Vector:
    """`tile` − leftᵀ·right, over `count` rows of each."""
    if not HAS_WIDE_REGISTERS:
        upper = _half_less(tile[:4], left, at, right, other, count, 0)
        return upper + _half_less(tile[4:], left, at, right, other, count, 4)
    a, b, c, d, e, f, g, h = tile
    for row in range(count):
        own, values = left[np.uint64(at + row)], load(right, other + row)
        a, b, c, d = a - own[0] * values, b - own[1] * values, c - own[2] * values, d - own[3] * values
        e, f, g, h = e - own[4] * values, f - own[5] * values, g - own[6] * values, h - own[7] * values
    return a, b, c, d, e, f, g, h


@inlined
def _put(array: Floats, at: int, tile: Vector) -> None:
    store(array, at, tile[0])
    store(array, at + 1, tile[1])
    store(array, at + 2, tile[2])
    store(array, at + 3, tile[3])
    store(array, at + 4, tile[4])
    store(array, at + 5, tile[5])
    store(array, at + 6, tile[6])
    store(array, at + 7, tile[7])


@inlined
def _invert(band: Floats, factors: Floats, lines: Skyline, at: int, count: int) -> bool:
    """Replace a symmetric tile with minus its inverse, by sweeps (Goodnight 1979). False if it is singular."""
    for k in range(count):
        own, lane = np.uint64(at + k), np.uint64(k)
        pivot, is_other = factors[own, lane], abs(load(lines.places, 0) - k) > 0.5
        if not abs(pivot) > 1e-14 * abs(band[np.uint64(lines.slots[own]), lane]):
            return False
        swept = where(is_other, load(factors, own), -1.0) * (1 / pivot)
        for row in range(at, at + WIDTH):
            store(factors, row, where(is_other, load(factors, row), 0.0) - factors[np.uint64(row), lane] * swept)
        store(factors, own, swept)
    return True


@called
def factorise(band: Floats, factors: Floats, lines: Skyline, changed: int) -> bool:
    """The rows before `changed` are as they were last time."""
    zero = filled(0.0)
    for strip in range(changed // WIDTH, len(lines.firsts)):
        first, origin = lines.firsts[strip], lines.origins[strip]
        start = first // WIDTH * WIDTH
        for block in range(first // WIDTH, strip + 1):
            top, other = block * WIDTH, lines.origins[block]
            shared = max(first, lines.firsts[block] // WIDTH * WIDTH)
            tile = _gathered(band, lines, origin + top)
            tile = _less(tile, factors, other + shared, lines.strip, shared - start, top - shared)
            if block < strip:
                _put(lines.strip, top - start, tile)
                empty = zero, zero, zero, zero, zero, zero, zero, zero
                tile = _less(empty, factors, other + top, lines.strip, top - start, WIDTH)
            _put(factors, origin + top, tile)
        if not _invert(band, factors, lines, origin + strip * WIDTH, min(WIDTH, lines.size - strip * WIDTH)):
            return False
    return True


@inlined
def _weighted(factors: Floats, origin: int, weights: Floats, first: int, last: int) -> Vector:
    a = b = c = d = filled(0.0)
    for row in range(first, last, 4):
        own, at = weights[np.uint64(row) :], origin + row
        a, b = a + own[0] * load(factors, at), b + own[1] * load(factors, at + 1)
        c, d = c + own[2] * load(factors, at + 2), d + own[3] * load(factors, at + 3)
    return (a + b) + (c + d)


@called
def add_solution(factors: Floats, lines: Skyline, x: Floats, sums: Floats) -> None:
    """Overwrite the right-hand side `x` with the solution, and add that to `sums`."""
    values, partial, wrap = lines.values, lines.partial, len(lines.partial) - 1
    store(values, len(lines.firsts) - 1, filled(0.0))
    for row in range(len(x)):
        values[row] = x[row]
    for strip in range(len(lines.firsts)):
        above = _weighted(factors, lines.origins[strip], values, lines.firsts[strip] // WIDTH * WIDTH, strip * WIDTH)
        store(values, strip, load(values, strip) - above)
    # A row's products are summed across the lanes only once, when its turn comes.
    for strip in range(len(lines.firsts) - 1, -1, -1):
        origin, top = lines.origins[strip], strip * WIDTH
        solved = 0.0 - _weighted(factors, origin, values, top, top + WIDTH)
        for lane in range(WIDTH):
            at = (top + lane) & wrap
            solved -= where(abs(load(lines.places, 0) - lane) > 0.5, 0.0, filled(total(load(partial, at))))
            store(partial, at, filled(0.0))
        store(values, strip, solved)
        for row in range(lines.firsts[strip] // WIDTH * WIDTH, top):
            store(partial, row & wrap, load(partial, row & wrap) + load(factors, origin + row) * solved)
    for row in range(len(x)):
        x[row] = values[row]
        sums[row] += values[row]
