"""Bisection along a Newton step that has overshot.

A stiff slider or a nearly rigid damper sticks within a range far narrower than a step, and Newton's method then jumps
from sliding one way to sliding the other for ever. A frame's joint without mass or damping can do the same.
"""

import numpy as np

from yure.base.values import Floats
from yure.compiled import Bundle, inlined

SLOPE, LOW, HIGH, PLACE = range(4)
PATIENCE = 8
"""How many times as many iterations a step may then take."""
_FIRST_WATCHED = 2
_FLAT = 0.25


class Search(Bundle):
    residual: Floats
    step: Floats
    line: Floats


def searching(dofs: int) -> Search:
    return Search(np.zeros(dofs), np.zeros(dofs), np.zeros(4))


@inlined
def before_step(search: Search | None, iteration: int, residual: Floats) -> None:
    if search is not None and iteration >= _FIRST_WATCHED:
        for dof in range(len(residual)):
            search.residual[dof] = residual[dof]


@inlined
def after_step(search: Search | None, iteration: int, step: Floats) -> None:
    if search is not None and iteration >= _FIRST_WATCHED:
        slope = 0.0
        for dof in range(len(step)):
            search.step[dof] = step[dof]
            slope += step[dof] * search.residual[dof]
        search.line[SLOPE], search.line[LOW], search.line[HIGH], search.line[PLACE] = slope, 0.0, 1.0, 1.0


@inlined
def moves(search: Search | None, iteration: int, residual: Floats, displacement: Floats) -> bool:
    """True if it has moved `displacement`, in place of a further Newton step."""
    if search is None:
        return False
    line, slope = search.line, 0.0
    if iteration <= _FIRST_WATCHED or not line[SLOPE] > 0:
        return False
    for dof in range(len(residual)):
        slope += search.step[dof] * residual[dof]
    line[LOW if slope > 0 else HIGH] = line[PLACE]
    if abs(slope) <= _FLAT * line[SLOPE] or line[HIGH] - line[LOW] < 1e-9:
        return False
    move = (line[LOW] + line[HIGH]) / 2 - line[PLACE]
    line[PLACE] += move
    for dof in range(len(residual)):
        displacement[dof] += move * search.step[dof]
    return True
