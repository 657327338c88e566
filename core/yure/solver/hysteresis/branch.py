"""The stretch over which a spring's response needs no new decision. It opens every rule's state.

While a spring stays on it the rule is not called, so a rule that is called again must first catch up with (d0, f0).
"""

import math

from yure.base.values import Floats
from yure.compiled import inlined

# WAY is the only sense in which the spring may move on it, or 0 if both.
SLOPE, LOW, HIGH, WAY = range(4)
SIZE = 4


@inlined
def both_ways(state: Floats, slope: float, first: float, second: float) -> None:
    state[SLOPE], state[LOW], state[HIGH], state[WAY] = slope, min(first, second), max(first, second), 0.0


@inlined
def one_way(state: Floats, slope: float, way: float, end: float) -> None:
    both_ways(state, slope, -way * math.inf, end)
    state[WAY] = way


@inlined
def holds(low: float, high: float, way: float, d0: float, d: float) -> bool:
    """Also for vectors."""
    return (low < d) & (d < high) & (way * (d - d0) >= 0.0)


@inlined
def stays(state: Floats, d0: float, d: float) -> bool:
    return holds(state[LOW], state[HIGH], state[WAY], d0, d)
