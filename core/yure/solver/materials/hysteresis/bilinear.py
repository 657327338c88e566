"""The bilinear rule with kinematic hardening. An elastic spring is one that never yields.

    Q = Q₀ + K·(δ − δ₀),  within Kh·δ ± Qy·(1 − Kh/K)

(δ₀, Q₀) is the committed point, and Kh the stiffness after yield. If Kh is negative, the strength on either side stays
between zero and the yield force.
"""

import math

from yure.base.values import Floats
from yure.compiled import inlined
from yure.model.components.backbones import Backbones
from yure.model.components.springs import Bilinear, Elastic
from yure.solver.materials.hysteresis import branch
from yure.solver.materials.hysteresis.rule import Rule

# The two intercepts are the forces at which the hardening lines cross zero deformation.
STIFFNESS, HARDENING, INTERCEPT, YIELD_FORCE, NEGATIVE_INTERCEPT = range(5)


def _parameters(spring: Bilinear | Elastic | float, negative: Bilinear | None = None) -> tuple[float, ...]:
    if not isinstance(spring, Bilinear):
        return spring if isinstance(spring, float) else spring.stiffness, 0.0, math.inf, math.inf, -math.inf
    ratio, forces = spring.post_yield_ratio, (spring.yield_force, (negative or spring).yield_force)
    return spring.stiffness, ratio * spring.stiffness, (1 - ratio) * forces[0], forces[0], (ratio - 1) * forces[1]


@inlined
def force_and_tangent(p: Floats, d0: float, f0: float, d: float) -> tuple[float, float]:
    stiffness, hardening, intercept = p[STIFFNESS], p[HARDENING], p[INTERCEPT]
    force = f0 + stiffness * (d - d0)
    if hardening < 0:
        side = 1.0 if force > 0 else -1.0
        falling = intercept + side * hardening * d
        strength = min(max(falling, 0.0), p[YIELD_FORCE])
        if side * force <= strength:
            return force, stiffness
        return side * strength, hardening if strength == falling else 0.0
    excess = force - hardening * d
    if p[NEGATIVE_INTERCEPT] <= excess <= intercept:
        return force, stiffness
    return hardening * d + (intercept if excess > 0 else p[NEGATIVE_INTERCEPT]), hardening


@inlined
def note_branch(p: Floats, state: Floats, d: float, force: float, tangent: float) -> None:
    """The rule needs no state, so its branch is noted only for callers that use it. A softening spring has none."""
    stiffness, hardening = p[STIFFNESS], p[HARDENING]
    excess = force - hardening * d
    if hardening < 0:
        branch.both_ways(state, tangent, 0.0, 0.0)
    elif tangent == stiffness:
        compliance = 1 / (stiffness - hardening)
        branch.both_ways(
            state, tangent, d + (p[NEGATIVE_INTERCEPT] - excess) * compliance, d + (p[INTERCEPT] - excess) * compliance
        )
    else:
        branch.one_way(state, tangent, math.copysign(1.0, excess), math.copysign(math.inf, excess))


@inlined
def _update_trial(p: Floats, state: Floats, _reversals: Floats, d0: float, f0: float, d: float) -> tuple[float, float]:
    force, tangent = force_and_tangent(p, d0, f0, d)
    note_branch(p, state, d, force, tangent)
    return force, tangent


def _loop_damping(springs: Backbones, amplitudes: Floats) -> Floats:
    """x = 1 − 1/√μ"""
    return 1 - springs.ductilities(amplitudes) ** -0.5


RULE = Rule(_parameters, _update_trial, 0, _loop_damping)
