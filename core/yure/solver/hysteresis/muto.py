"""Degrading trilinear: origin-oriented before yield, peak-oriented after."""

from yure.compiled import inlined
from yure.solver.hysteresis import trilinear
from yure.solver.hysteresis.trilinear import YIELD_D, YIELD_F
from yure.values import Floats

STATE_SIZE = trilinear.STATE_SIZE
REMEMBERS = False
parameters = trilinear.parameters


@inlined
def respond(p: Floats, state: Floats, memory: Floats, d0: float, f0: float, d: float) -> tuple[float, float]:
    if trilinear.largest(state) > p[YIELD_D]:
        return trilinear.cycle(p, state, memory, d0, f0, d, p[YIELD_F] / p[YIELD_D], bool(REMEMBERS))
    peak = state[trilinear.slot(d)]
    if abs(d) >= peak:
        return trilinear.follow_envelope(p, state, d)
    secant = trilinear.envelope(p, peak)[0] / peak
    return secant * d, secant
