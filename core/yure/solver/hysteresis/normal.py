"""The normal trilinear, whose loops are Masing's: two elastoplastic springs and an elastic one side by side."""

from yure.compiled import inlined
from yure.model.springs import NormalTrilinear
from yure.values import Floats

STATE_SIZE = 2
REMEMBERS = False


def parameters(spring: NormalTrilinear) -> tuple[float, ...]:
    (cracking, crack_force), (yielding, yield_force) = spring.crack_point, spring.yield_point
    last = spring.post_yield_ratio * spring.stiffness
    second = min((yield_force - crack_force) / (yielding - cracking), spring.stiffness)
    return spring.stiffness, spring.stiffness - second, cracking, second - last, yielding, last


@inlined
def respond(p: Floats, state: Floats, d0: float, d: float) -> tuple[float, float]:
    force, tangent = p[5] * d, p[5]
    for part in range(2):
        stiffness, reach = p[1 + 2 * part], p[2 + 2 * part]
        stretch = state[part] + d - d0
        state[part] = min(max(stretch, -reach), reach)
        force += stiffness * state[part]
        tangent += stiffness if abs(stretch) <= reach else 0.0
    return force, tangent
