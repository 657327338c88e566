"""Lead rubber: a bilinear bearing whose stiffness and strength follow the largest shear strain so far.

    K₂ = Ck(γ)·Kd,   Qd = Cq(γ)·Qd₁

Kd and Qd₁ are the values at a shear strain γ of 1. The force is then that of `sliding`.
"""

import math

from yure.base.values import Floats
from yure.compiled import inlined
from yure.model.components.bearings import LEAST_LEAD_STRAIN, LeadRubber
from yure.solver.materials.bearings.sliding import Response, radial_return

KINDS = ("lead-rubber",)
STIFFNESS, STRENGTH, STIFFNESS_RATIO, THICKNESS, LEAST_STRAIN = range(5)
# The state begins with q along X and Y.
STIFFNESS_FACTOR, STRENGTH_FACTOR, FURTHEST = range(2, 5)


def parameters(bearing: LeadRubber) -> tuple[float, ...]:
    stiffness, strength = bearing.at_unit_strain
    stiffness, strength = bearing.count * stiffness, bearing.count * strength
    return stiffness, strength, bearing.stiffness_ratio, bearing.rubber_thickness, LEAST_LEAD_STRAIN


@inlined
def _stiffness_factor(strain: float) -> tuple[float, float]:
    """Ck and its exponent. The published curves miss each other by 0.02 % at 0.25, so they change where they cross."""
    if strain >= 1:
        return strain**-0.12, -0.12
    steep, gentle = 0.779 * strain**-0.43, strain**-0.25
    return (steep, -0.43) if steep > gentle else (gentle, -0.25)


@inlined
def _strength_factor(strain: float) -> tuple[float, float]:
    """Cq and its exponent."""
    steep, gentle = 2.036 * strain**0.41, 1.106 * strain**0.145
    return (1.0, 0.0) if gentle >= 1 else (steep, 0.41) if steep < gentle else (gentle, 0.145)


@inlined
def update_trial(
    p: Floats, state: Floats, x: float, y: float, dx: float, dy: float, _speed: float, _two_over_dt: float
) -> Response:
    """Ck and Cq change only beyond the furthest displacement so far."""
    size, softening, growth = math.sqrt(x * x + y * y), 0.0, 0.0
    is_beyond = size > max(state[FURTHEST], p[LEAST_STRAIN] * p[THICKNESS])
    state[FURTHEST] = max(state[FURTHEST], size)
    if is_beyond or state[STIFFNESS_FACTOR] == 0:
        strain = max(size / p[THICKNESS], p[LEAST_STRAIN])
        state[STIFFNESS_FACTOR], stiffness_exponent = _stiffness_factor(strain)
        state[STRENGTH_FACTOR], strength_exponent = _strength_factor(strain)
        if is_beyond:
            softening = p[STIFFNESS] * state[STIFFNESS_FACTOR] * stiffness_exponent / size**2
            growth = p[STRENGTH] * state[STRENGTH_FACTOR] * strength_exponent / size
    second = p[STIFFNESS] * state[STIFFNESS_FACTOR]
    qx, qy, xx, yy, xy = radial_return(
        state, (p[STIFFNESS_RATIO] - 1) * second, p[STRENGTH] * state[STRENGTH_FACTOR], dx, dy, growth
    )
    xx, yy, xy = xx + softening * x * x, yy + softening * y * y, xy + softening * x * y
    return second * x + qx, second * y + qy, second + xx, second + yy, xy
