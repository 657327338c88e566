"""Symmetric banded matrices, stored by rows from the diagonal: `band[i, j]` is entry (i, i + j)."""

import numpy as np

from yure.base.values import Floats
from yure.compiled import called, inlined

# With unsigned indices, compiled code need not test for negative ones.
_ONE = np.uint64(1)


@called
def factorise(band: Floats, factors: Floats) -> bool:
    """LDLᵀ without pivoting, so negative stiffness is allowed. The diagonal of `factors` holds 1/D."""
    size, width = band.shape
    for row in range(size):
        for offset in range(width):
            factors[row, offset] = band[row, offset]
    for row in range(size):
        line = factors[row]
        if not abs(line[0]) > 1e-14 * abs(band[row, 0]):
            return False
        inverse = 1 / line[0]
        reach = min(width, size - row)
        while reach > 1 and line[reach - 1] == 0:
            reach -= 1
        for offset in range(1, reach):
            multiplier = line[offset] * inverse
            if multiplier != 0:
                below, shift = factors[row + offset], np.uint64(offset)
                for column in range(np.uint64(reach - offset)):
                    below[column] -= multiplier * line[shift + column]
                line[offset] = multiplier
        line[0] = inverse
    return True


@inlined
def add_solution(factors: Floats, x: Floats, total: Floats) -> None:
    """Overwrite the right-hand side `x` with the solution, and add that to `total`."""
    size, width = np.uint64(factors.shape[0]), np.uint64(factors.shape[1])
    for row in range(size):
        value = x[row]
        for offset in range(_ONE, min(width, size - row)):
            x[row + offset] -= factors[row, offset] * value
    for count in range(size):
        back = size - _ONE - np.uint64(count)
        value = x[back] * factors[back, 0]
        for offset in range(_ONE, min(width, size - back)):
            value -= factors[back, offset] * x[back + offset]
        x[back] = value
        total[back] += value
