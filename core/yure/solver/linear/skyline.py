"""Block LDLᵀ of a large matrix, in skyline storage.

The matrix is cut into tiles of eight rows and columns, so that each number that is loaded is used eight times. A strip
is eight columns, from the first tile that they reach down to the diagonal. In `factors` a strip's rows lie one after
another: the tiles of Lᵀ, and then −D⁻¹. The matrix itself, `terms`, stores only the rows of strips that hold something.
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
    """For each row of `factors`, its row of `terms`. Row 0 there is zeros."""
    used: Integers
    """One number: how many rows of `terms` are in use."""
    strip: Floats
    """The strip at hand, before it is divided by D."""
    values: Floats
    """This and the next are scratch for a solution."""
    partial: Floats
    places: Floats
    """The numbers 0 to 7, by which one element of a vector is picked out."""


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
def add(terms: Floats, profile: Skyline, row: int, column: int, value: float) -> None:
    strip = np.uint64(column // WIDTH)
    if row // WIDTH <= column // WIDTH:
        at = np.uint64(profile.origins[strip] + row)
        if not profile.slots[at]:
            profile.slots[at] = profile.used[0] = profile.used[0] + 1
        terms[np.uint64(profile.slots[at]), np.uint64(column % WIDTH)] += value


@inlined
def clear(terms: Floats, profile: Skyline) -> None:
    for slot in range(profile.used[0] + 1):
        store(terms, slot, filled(0.0))


@inlined
def _gathered(terms: Floats, profile: Skyline, at: int) -> Vector:
    """The tile of the matrix that belongs at row `at` of the factors."""
    s = profile.slots[np.uint64(at) :]
    a, b, c, d = load(terms, s[0]), load(terms, s[1]), load(terms, s[2]), load(terms, s[3])
    return a, b, c, d, load(terms, s[4]), load(terms, s[5]), load(terms, s[6]), load(terms, s[7])


@inlined
def _half_minus_product(
    half: Vector, left: Floats, at: int, right: Floats, other: int, count: int, first: int
) -> Vector:
    """`_minus_product` for four rows of a tile. A processor with narrow registers cannot hold all eight."""
    a, b, c, d = half
    for row in range(count):
        own, values = left[np.uint64(at + row)], load(right, other + row)
        a, b = a - own[first] * values, b - own[first + 1] * values
        c, d = c - own[first + 2] * values, d - own[first + 3] * values
    return a, b, c, d


@inlined
def _minus_product(tile: Vector, left: Floats, at: int, right: Floats, other: int, count: int) -> Vector:
    """`tile` − leftᵀ·right, over `count` rows of each."""
    if not HAS_WIDE_REGISTERS:
        upper = _half_minus_product(tile[:4], left, at, right, other, count, 0)
        return upper + _half_minus_product(tile[4:], left, at, right, other, count, 4)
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
def _invert(terms: Floats, factors: Floats, profile: Skyline, at: int, count: int) -> bool:
    """Replace a symmetric tile with minus its inverse, by sweeps (Goodnight 1979). False if it is singular."""
    for k in range(count):
        own, column = np.uint64(at + k), np.uint64(k)
        pivot, is_other = factors[own, column], abs(load(profile.places, 0) - k) > 0.5
        if not abs(pivot) > 1e-14 * abs(terms[np.uint64(profile.slots[own]), column]):
            return False
        swept = where(is_other, load(factors, own), -1.0) * (1 / pivot)
        for row in range(at, at + WIDTH):
            store(factors, row, where(is_other, load(factors, row), 0.0) - factors[np.uint64(row), column] * swept)
        store(factors, own, swept)
    return True


@called
def factorise(terms: Floats, factors: Floats, profile: Skyline, changed: int) -> bool:
    """False if the matrix is singular. The equations before `changed` are as they were last time, and are skipped."""
    zero = filled(0.0)
    for strip in range(changed // WIDTH, len(profile.firsts)):
        first, origin = profile.firsts[strip], profile.origins[strip]
        start = first // WIDTH * WIDTH
        for block in range(first // WIDTH, strip + 1):
            top, other = block * WIDTH, profile.origins[block]
            shared = max(first, profile.firsts[block] // WIDTH * WIDTH)
            tile = _gathered(terms, profile, origin + top)
            tile = _minus_product(tile, factors, other + shared, profile.strip, shared - start, top - shared)
            if block < strip:
                _put(profile.strip, top - start, tile)
                empty = zero, zero, zero, zero, zero, zero, zero, zero
                tile = _minus_product(empty, factors, other + top, profile.strip, top - start, WIDTH)
            _put(factors, origin + top, tile)
        if not _invert(terms, factors, profile, origin + strip * WIDTH, min(WIDTH, profile.size - strip * WIDTH)):
            return False
    return True


@inlined
def _weighted(factors: Floats, origin: int, weights: Floats, first: int, last: int) -> Vector:
    """The sum of a strip's rows from `first` to `last`, each times its weight."""
    a = b = c = d = filled(0.0)
    for row in range(first, last, 4):
        own, at = weights[np.uint64(row) :], origin + row
        a, b = a + own[0] * load(factors, at), b + own[1] * load(factors, at + 1)
        c, d = c + own[2] * load(factors, at + 2), d + own[3] * load(factors, at + 3)
    return (a + b) + (c + d)


@called
def add_solution(factors: Floats, profile: Skyline, x: Floats, sums: Floats) -> None:
    """Overwrite the right-hand side `x` with the solution, and add that to `sums`."""
    values, partial, wrap = profile.values, profile.partial, len(profile.partial) - 1
    store(values, len(profile.firsts) - 1, filled(0.0))
    for row in range(len(x)):
        values[row] = x[row]
    for strip in range(len(profile.firsts)):
        above = _weighted(
            factors, profile.origins[strip], values, profile.firsts[strip] // WIDTH * WIDTH, strip * WIDTH
        )
        store(values, strip, load(values, strip) - above)
    # Back substitution keeps each row's eight products apart, and adds them only when that row's turn comes.
    for strip in range(len(profile.firsts) - 1, -1, -1):
        origin, top = profile.origins[strip], strip * WIDTH
        solved = 0.0 - _weighted(factors, origin, values, top, top + WIDTH)
        for column in range(WIDTH):
            at = (top + column) & wrap
            solved -= where(abs(load(profile.places, 0) - column) > 0.5, 0.0, filled(total(load(partial, at))))
            store(partial, at, filled(0.0))
        store(values, strip, solved)
        for row in range(profile.firsts[strip] // WIDTH * WIDTH, top):
            store(partial, row & wrap, load(partial, row & wrap) + load(factors, origin + row) * solved)
    for row in range(len(x)):
        x[row] = values[row]
        sums[row] += values[row]
