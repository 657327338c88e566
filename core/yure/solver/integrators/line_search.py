"""Bisection along a Newton step that has overshot.

A stiff slider or a nearly rigid damper sticks within a range far narrower than a step, and Newton's method then jumps
from sliding one way to sliding the other for ever. A frame's joint without mass or damping can do the same.

Along a step Δu, the slope of the energy is s = Δu·R, with the residual force R. The share of the step that is taken is
halved until |s| is under a quarter of its value at the start.
"""

import numpy as np

from yure.base.values import Floats
from yure.compiled import Bundle, inlined

# The slope at the start of the step, the bounds on the share of it to take, and the share that is taken now.
SLOPE, LOW, HIGH, SHARE = range(4)
ITERATION_FACTOR = 8
"""With a line search, a time step may take this many times as many iterations."""
# Most steps converge before this iteration, and pay nothing for the search.
_FIRST_ITERATION = 2
_FLAT = 0.25


class Search(Bundle):
    residual: Floats
    step: Floats
    line: Floats


def new_search(equations: int) -> Search:
    return Search(np.zeros(equations), np.zeros(equations), np.zeros(4))


@inlined
def before_step(search: Search | None, iteration: int, residual: Floats) -> None:
    if search is not None and iteration >= _FIRST_ITERATION:
        for equation in range(len(residual)):
            search.residual[equation] = residual[equation]


@inlined
def after_step(search: Search | None, iteration: int, step: Floats) -> None:
    if search is not None and iteration >= _FIRST_ITERATION:
        slope = 0.0
        for equation in range(len(step)):
            search.step[equation] = step[equation]
            slope += step[equation] * search.residual[equation]
        search.line[SLOPE], search.line[LOW], search.line[HIGH], search.line[SHARE] = slope, 0.0, 1.0, 1.0


@inlined
def bisects(search: Search | None, iteration: int, residual: Floats, displacement: Floats) -> bool:
    """True if it has moved `displacement`, in place of a further Newton step."""
    if search is None:
        return False
    line, slope = search.line, 0.0
    if iteration <= _FIRST_ITERATION or not line[SLOPE] > 0:
        return False
    for equation in range(len(residual)):
        slope += search.step[equation] * residual[equation]
    line[LOW if slope > 0 else HIGH] = line[SHARE]
    if abs(slope) <= _FLAT * line[SLOPE] or line[HIGH] - line[LOW] < 1e-9:
        return False
    move = (line[LOW] + line[HIGH]) / 2 - line[SHARE]
    line[SHARE] += move
    for equation in range(len(residual)):
        displacement[equation] += move * search.step[equation]
    return True
