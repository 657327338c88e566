"""The normal trilinear, whose loops are Masing's: two elastoplastic springs and an elastic one side by side.

    Q = K₃·δ + (K₁ − K₂)·(δ − s₁) + (K₂ − K₃)·(δ − s₂)

K₁, K₂ and K₃ are the three slopes. The slips s₁ and s₂ move only as needed to keep |δ − s₁| ≤ δc and |δ − s₂| ≤ δy.
"""

import math

from yure.base.values import Floats
from yure.compiled import called
from yure.model.components.backbones import Backbones
from yure.model.components.springs import MasingTrilinear
from yure.solver.materials.hysteresis import branch
from yure.solver.materials.hysteresis.rule import Rule

# From FIRST_PART on, each of the two elastoplastic springs has its stiffness and then its yield deformation.
FIRST_PART, LAST_SLOPE = 1, 5


def parameters(spring: MasingTrilinear) -> tuple[float, ...]:
    (cracking, crack_force), (yielding, yield_force) = spring.crack_point, spring.yield_point
    last = spring.post_yield_ratio * spring.stiffness
    second = min((yield_force - crack_force) / (yielding - cracking), spring.stiffness)
    return spring.stiffness, spring.stiffness - second, cracking, second - last, yielding, last


@called
def _update_trial(p: Floats, state: Floats, _reversals: Floats, d0: float, _f0: float, d: float) -> tuple[float, float]:
    """After the branch, the state holds s₁ and s₂."""
    force, tangent, low, high, sense = p[LAST_SLOPE] * d, p[LAST_SLOPE], -math.inf, math.inf, 0.0
    for part in range(2):
        stiffness, elastic_range = p[FIRST_PART + 2 * part], p[FIRST_PART + 2 * part + 1]
        before = min(max(state[branch.SIZE + part], d0 - elastic_range), d0 + elastic_range)
        slip = state[branch.SIZE + part] = min(max(before, d - elastic_range), d + elastic_range)
        force += stiffness * (d - slip)
        if slip == before:
            tangent, low, high = tangent + stiffness, max(low, slip - elastic_range), min(high, slip + elastic_range)
        else:
            sense = math.copysign(1.0, d - slip)
    branch.both_ways(state, tangent, low, high)
    state[branch.SENSE] = sense
    return force, tangent


def masing_damping(springs: Backbones, amplitudes: Floats) -> Floats:
    """x = 1 − ks/K, with the secant stiffness ks. Masing's loops unload with the initial stiffness K."""
    return 1 - springs.secants(amplitudes) / springs.stiffness


RULE = Rule(parameters, _update_trial, branch.SIZE + 2, masing_damping)
