"""Bilinear with kinematic hardening. A softening spring loses its strength but never pushes the wrong way."""

import math

from yure.compiled import inlined
from yure.model.springs import Bilinear, Elastic
from yure.values import Floats

STATE_SIZE = 0
REMEMBERS = False


def parameters(spring: Bilinear | Elastic) -> tuple[float, ...]:
    if isinstance(spring, Elastic):
        return linear(spring.stiffness)
    ratio = spring.post_yield_ratio
    return spring.stiffness, ratio * spring.stiffness, (1 - ratio) * spring.yield_force


def linear(stiffness: float) -> tuple[float, ...]:
    return stiffness, 0.0, math.inf


@inlined
def respond(parameters: Floats, d0: float, f0: float, d: float) -> tuple[float, float]:
    stiffness, hardening, intercept = parameters[0], parameters[1], parameters[2]
    force = f0 + stiffness * (d - d0)
    excess = force - hardening * d
    if abs(excess) <= intercept:
        return force, stiffness
    side = 1.0 if excess > 0 else -1.0
    bound = hardening * d + side * intercept
    if hardening < 0 and side * bound < 0:
        return (0.0, 0.0) if side * force >= 0 else (force, stiffness)
    return bound, hardening
