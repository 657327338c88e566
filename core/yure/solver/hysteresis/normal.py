"""The normal trilinear, whose loops are Masing's: two elastoplastic springs and an elastic one side by side."""

import math

from yure.base.values import Floats
from yure.compiled import inlined
from yure.model.components.springs import MasingTrilinear
from yure.solver.hysteresis import branch

STATE_SIZE = branch.SIZE + 2
REMEMBERS = False


def parameters(spring: MasingTrilinear) -> tuple[float, ...]:
    (cracking, crack_force), (yielding, yield_force) = spring.crack_point, spring.yield_point
    last = spring.post_yield_ratio * spring.stiffness
    second = min((yield_force - crack_force) / (yielding - cracking), spring.stiffness)
    return spring.stiffness, spring.stiffness - second, cracking, second - last, yielding, last


@inlined
def respond(p: Floats, state: Floats, d0: float, d: float) -> tuple[float, float]:
    """The state is how far each of the two has slipped."""
    force, tangent, low, high, way = p[5] * d, p[5], -math.inf, math.inf, 0.0
    for part in range(2):
        stiffness, reach = p[1 + 2 * part], p[2 + 2 * part]
        before = min(max(state[branch.SIZE + part], d0 - reach), d0 + reach)
        slip = state[branch.SIZE + part] = min(max(before, d - reach), d + reach)
        force += stiffness * (d - slip)
        if slip == before:
            tangent, low, high = tangent + stiffness, max(low, slip - reach), min(high, slip + reach)
        else:
            way = math.copysign(1.0, d - slip)
    branch.both_ways(state, tangent, low, high)
    state[branch.WAY] = way
    return force, tangent
