"""The branch that a spring is on: the range of deformation over which it stays on one straight line.

Every rule's state begins with these four numbers. While a spring stays on its branch the rule is not called. So when a
rule is called again, it must first bring its state up to the committed point.
"""

import math

from yure.base.values import Floats
from yure.compiled import inlined

# The branch runs from LOW to HIGH. SENSE is +1 if it holds only while the deformation grows, −1 if only while it
# falls, and 0 if it holds both ways.
SLOPE, LOW, HIGH, SENSE = range(4)
SIZE = 4


@inlined
def both_ways(state: Floats, slope: float, first: float, second: float) -> None:
    """Note a branch between two deformations, along which the spring may load and unload."""
    state[SLOPE], state[LOW], state[HIGH], state[SENSE] = slope, min(first, second), max(first, second), 0.0


@inlined
def one_way(state: Floats, slope: float, sense: float, end: float) -> None:
    """Note a branch that runs in the direction `sense` up to `end`. Any reversal leaves it, so it needs no start."""
    both_ways(state, slope, -sense * math.inf, end)
    state[SENSE] = sense


@inlined
def holds(low: float, high: float, sense: float, d0: float, d: float) -> bool:
    """Whether a move from d0 to d keeps to the branch. It takes numbers or vectors."""
    return (low < d) & (d < high) & (sense * (d - d0) >= 0.0)


@inlined
def stays(state: Floats, d0: float, d: float) -> bool:
    return holds(state[LOW], state[HIGH], state[SENSE], d0, d)
