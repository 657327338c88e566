"""The BFGS update of a factorised matrix, as Matthies and Strang (1979) brought it to finite elements.

Each iteration of a step leaves a pair: its correction s to the displacements, and the fall y of the residual. The next
correction is found as if the matrix A had been changed so that A·s = y for these pairs. That costs a few products of
vectors, and A is not factorised again.
"""

import numpy as np

from yure.base.values import Floats, Integers
from yure.compiled import Bundle, called, vectorised
from yure.solver.linear.tangent_matrix import TangentMatrix, add_solution

_MOST_PAIRS = 12


class Updates(Bundle):
    corrections: Floats
    """(pair, equation): s. The row after the last pair holds the latest correction, whose y is not yet known."""
    falls: Floats
    """y. The row after the last pair holds the residual before the latest correction."""
    loads: Floats
    """A·s, with the matrix as it was factorised."""
    products: Floats
    """For each pair, s·y."""
    shares: Floats
    """Scratch."""
    spare: Floats
    count: Integers
    """One number: how many pairs are complete, or −1 if no correction has been made."""


def new_updates(equations: int) -> Updates:
    corrections, falls, loads = np.zeros((3, _MOST_PAIRS + 1, equations))
    products, shares = np.zeros((2, _MOST_PAIRS + 1))
    return Updates(corrections, falls, loads, products, shares, np.zeros(equations), np.zeros(1, np.int64))


@vectorised
def inner(a: Floats, b: Floats) -> float:
    total = 0.0
    for index in range(len(a)):
        total += a[index] * b[index]
    return total


@vectorised
def add_multiple(total: Floats, factor: float, values: Floats) -> None:
    for index in range(len(total)):
        total[index] += factor * values[index]


@vectorised
def copy(target: Floats, values: Floats) -> None:
    for index in range(len(target)):
        target[index] = values[index]


@called
def correct(updates: Updates, matrix: TangentMatrix, residual: Floats, displacement: Floats, applied: Floats) -> None:
    """Add the next correction s to `displacement`, and A·s to `applied`. Set `updates.count` to −1 to start afresh.

    A pair with s·y ≤ 0 comes from softening. It is dropped, so that the updated matrix stays positive definite.
    """
    count = updates.count[0]
    if count >= 0:
        add_multiple(updates.falls[count], -1.0, residual)
        updates.products[count] = inner(updates.corrections[count], updates.falls[count])
        count += updates.products[count] > 1e-8 * inner(updates.corrections[count], updates.loads[count])
    count = updates.count[0] = count if 0 < count <= _MOST_PAIRS else 0
    correction, load = updates.corrections[count], updates.loads[count]
    copy(updates.falls[count], residual)
    copy(load, residual)
    for pair in range(count - 1, -1, -1):
        updates.shares[pair] = inner(updates.corrections[pair], load) / updates.products[pair]
        add_multiple(load, -updates.shares[pair], updates.falls[pair])
    copy(correction, load)
    add_solution(matrix, correction, updates.spare)
    for pair in range(count):
        share = updates.shares[pair] - inner(updates.falls[pair], correction) / updates.products[pair]
        add_multiple(correction, share, updates.corrections[pair])
        add_multiple(load, share, updates.loads[pair])
    add_multiple(displacement, 1.0, correction)
    add_multiple(applied, 1.0, load)
