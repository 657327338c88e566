"""Bilinear with kinematic hardening. A softening spring's strength stays between zero and its yield force."""

import math

from yure.base.values import Floats
from yure.compiled import inlined
from yure.model.components.springs import Bilinear, Elastic
from yure.solver.hysteresis import branch

STATE_SIZE = 0
REMEMBERS = False


def parameters(spring: Bilinear | Elastic, negative: Bilinear | None = None) -> tuple[float, ...]:
    if isinstance(spring, Elastic):
        return linear(spring.stiffness)
    ratio, forces = spring.post_yield_ratio, (spring.yield_force, (negative or spring).yield_force)
    return spring.stiffness, ratio * spring.stiffness, (1 - ratio) * forces[0], forces[0], (ratio - 1) * forces[1]


def linear(stiffness: float) -> tuple[float, ...]:
    return stiffness, 0.0, math.inf, math.inf, -math.inf


@inlined
def respond(parameters: Floats, d0: float, f0: float, d: float) -> tuple[float, float]:
    stiffness, hardening, intercept = parameters[0], parameters[1], parameters[2]
    force = f0 + stiffness * (d - d0)
    if hardening < 0:
        side = 1.0 if force > 0 else -1.0
        falling = intercept + side * hardening * d
        strength = min(max(falling, 0.0), parameters[3])
        if side * force <= strength:
            return force, stiffness
        return side * strength, hardening if strength == falling else 0.0
    excess = force - hardening * d
    if parameters[4] <= excess <= intercept:
        return force, stiffness
    return hardening * d + (intercept if excess > 0 else parameters[4]), hardening


@inlined
def note_branch(parameters: Floats, state: Floats, d: float, force: float, tangent: float) -> None:
    """It needs no state of its own, so only callers that keep a branch ask for one. A softening spring has none."""
    stiffness, hardening = parameters[0], parameters[1]
    excess = force - hardening * d
    if hardening < 0:
        branch.both_ways(state, tangent, 0.0, 0.0)
    elif tangent == stiffness:
        compliance = 1 / (stiffness - hardening)
        branch.both_ways(
            state, tangent, d + (parameters[4] - excess) * compliance, d + (parameters[2] - excess) * compliance
        )
    else:
        branch.one_way(state, tangent, math.copysign(1.0, excess), math.copysign(math.inf, excess))
