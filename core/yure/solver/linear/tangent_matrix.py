"""The matrix of Newton's method, A = c·M + Bᵀ·k·B, kept up to date and factorised between iterations."""

import numpy as np

from yure.base.values import Floats, Integers
from yure.compiled import Bundle, called, inlined
from yure.compiled.vectors import WIDTH, aligned
from yure.solver.linear import band, skyline
from yure.solver.linear.ordering import band_width
from yure.solver.sparse import Indices, Sparse


class TangentMatrix(Bundle):
    terms: Floats
    """A, in the layout of `band` or of `skyline`."""
    factors: Floats
    applied: Floats
    """The entries of k as they now stand in `terms`."""
    wanted: Floats
    """The entries of k that the next `refactorise` will bring in."""
    is_factorised: np.ndarray
    factorisations: Integers
    """One number, which counts them. A solution stays valid for as long as it does not change."""
    profile: skyline.Skyline | None
    """None for a narrow band. Only the code for the layout in use is compiled."""


def empty_matrix(tops: Integers, entries: int, uses_skyline: bool) -> TangentMatrix:
    """`tops` has, for each equation, the first one that it is coupled to."""
    profile = skyline.skyline(tops) if uses_skyline else None
    if profile is None:
        terms, factors = np.zeros((2, len(tops), band_width(tops)))
    else:
        terms, factors = (aligned(len(profile.slots) + 1, WIDTH) for _ in range(2))
    applied, wanted = np.zeros((2, entries))
    return TangentMatrix(terms, factors, applied, wanted, np.zeros(1, np.bool_), np.zeros(1, np.int64), profile)


@inlined
def _add(terms: Floats, profile: skyline.Skyline | None, row: int, column: int, value: float) -> None:
    """What lies below the diagonal is dropped."""
    if profile is not None:
        skyline.add(terms, profile, row, column, value)
    elif column >= row:
        terms[row, column - row] += value


@inlined
def _clear(terms: Floats, profile: skyline.Skyline | None) -> None:
    if profile is None:
        for index in range(terms.size):
            terms.flat[index] = 0.0
    else:
        skyline.clear(terms, profile)


@inlined
def _factorise(terms: Floats, factors: Floats, profile: skyline.Skyline | None, first_changed: int) -> bool:
    if profile is None:
        return band.factorise(terms, factors)
    return skyline.factorise(terms, factors, profile, first_changed)


@inlined
def _add_solution(factors: Floats, profile: skyline.Skyline | None, loads: Floats, total: Floats) -> None:
    if profile is None:
        band.add_solution(factors, loads, total)
    else:
        skyline.add_solution(factors, profile, loads, total)


@inlined
def add_solution(matrix: TangentMatrix, loads: Floats, total: Floats) -> None:
    """Overwrite `loads` with A⁻¹·loads, and add that to `total`."""
    _add_solution(matrix.factors, matrix.profile, loads, total)


@called
def reset(matrix: TangentMatrix, mass: Floats, factor: float) -> None:
    """Start again from A = `factor`·M, with no entry of k applied."""
    _clear(matrix.terms, matrix.profile)
    for row in range(len(mass)):
        _add(matrix.terms, matrix.profile, row, row, factor * mass[row])
    for entry in range(len(matrix.applied)):
        matrix.applied[entry] = 0.0
    matrix.is_factorised[0] = False


@called
def refactorise(matrix: TangentMatrix, b: Sparse, pairs: Indices, first_entry: int, size: int) -> bool:
    """Bring in the wanted k and factorise A, which has `size` equations. False if A is singular.

    Entry e of k couples the two deformations `pairs[e]`. Only entries that have changed are touched, and a skyline is
    factorised again only from the first equation that they reach.
    """
    first_changed = size if matrix.is_factorised[0] else 0
    for entry in range(np.uint64(first_entry), np.uint64(len(pairs))):
        change = matrix.wanted[entry] - matrix.applied[entry]
        if change == 0:
            continue
        matrix.applied[entry] = matrix.wanted[entry]
        left, right = pairs[entry, 0], pairs[entry, 1]
        for i in range(b.starts[left], b.starts[left + 1]):
            row, weight = b.indices[i], change * b.weights[i]
            first_changed = min(first_changed, int(row))
            for j in range(b.starts[right], b.starts[right + 1]):
                _add(matrix.terms, matrix.profile, row, b.indices[j], weight * b.weights[j])
    is_regular = first_changed == size or _factorise(matrix.terms, matrix.factors, matrix.profile, first_changed)
    matrix.is_factorised[0] = is_regular
    matrix.factorisations[0] += first_changed < size
    return is_regular
