"""Degrading trilinear: origin-oriented before yield, peak-oriented after."""

from yure.base.values import Floats
from yure.compiled import inlined
from yure.solver.hysteresis import oriented, trilinear
from yure.solver.hysteresis.trilinear import YIELD_D, YIELD_F

STATE_SIZE = trilinear.STATE_SIZE
REMEMBERS = False
parameters = trilinear.parameters


@inlined
def respond(p: Floats, state: Floats, memory: Floats, d0: float, f0: float, d: float) -> tuple[float, float]:
    if trilinear.has_passed(p, state, YIELD_D):
        return trilinear.cycle(p, state, memory, d0, f0, d, p[YIELD_F] / p[YIELD_D], bool(REMEMBERS))
    return oriented.to_origin(p, state, d)


@inlined
def softer_side(p: Floats, state: Floats) -> float:
    """Before yield, the lesser of the two sides' secants."""
    stiffness = p[trilinear.STIFFNESS]
    if not trilinear.has_passed(p, state, YIELD_D):
        for side in (1.0, -1.0):
            peak = max(state[trilinear.slot(side)], trilinear.corner(p, trilinear.CRACK_D, side))
            stiffness = min(stiffness, trilinear.envelope(p, peak, side)[0] / peak)
    return stiffness
