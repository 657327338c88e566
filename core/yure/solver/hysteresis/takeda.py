"""Takeda, Sozen and Nielsen (1970), trilinear, with inner loops."""

from yure.base.values import Floats
from yure.compiled import inlined
from yure.solver.hysteresis import trilinear
from yure.solver.hysteresis.trilinear import CRACK_D, CRACK_F, SIDE, STIFFNESS, YIELD_D, YIELD_F, corner

STATE_SIZE = trilinear.STATE_SIZE
REMEMBERS = True
parameters = trilinear.parameters


@inlined
def respond(
    p: Floats, state: Floats, memory: Floats, d0: float, f0: float, d: float, from_initial: bool
) -> tuple[float, float]:
    if not trilinear.has_passed(p, state, CRACK_D):
        return trilinear.follow_envelope(p, state, d)
    side = state[SIDE]
    rise, run = (
        corner(p, CRACK_F, -side) + corner(p, YIELD_F, side),
        corner(p, CRACK_D, -side) + corner(p, YIELD_D, side),
    )
    yield_unloading = p[STIFFNESS] if from_initial else rise / run
    return trilinear.cycle(p, state, memory, d0, f0, d, yield_unloading, bool(REMEMBERS))
