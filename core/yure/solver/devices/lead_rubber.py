"""Lead rubber: a bilinear bearing whose stiffness and strength follow the largest shear strain so far."""

import math

from yure.base.values import Floats
from yure.compiled import inlined
from yure.model.components.bearings import LEAST_LEAD_STRAIN, LeadRubber
from yure.solver.devices.sliding import Response, returned


def parameters(bearing: LeadRubber) -> tuple[float, ...]:
    stiffness, strength = bearing.at_unit_strain
    return bearing.count * stiffness, bearing.count * strength, bearing.stiffness_ratio, bearing.rubber_thickness


@inlined
def _stiffness_factor(strain: float) -> tuple[float, float]:
    """With its exponent. The published lines miss each other by 0.02 % at 0.25; they change over where they cross."""
    if strain >= 1:
        return strain**-0.12, -0.12
    steep, gentle = 0.779 * strain**-0.43, strain**-0.25
    return (steep, -0.43) if steep > gentle else (gentle, -0.25)


@inlined
def _strength_factor(strain: float) -> tuple[float, float]:
    steep, gentle = 2.036 * strain**0.41, 1.106 * strain**0.145
    return (1.0, 0.0) if gentle >= 1 else (steep, 0.41) if steep < gentle else (gentle, 0.145)


@inlined
def respond(p: Floats, state: Floats, x: float, y: float, dx: float, dy: float, furthest: float) -> Response:
    """The third and fourth of `state` keep the two factors, which change only beyond `furthest`."""
    size, softening, growth = math.sqrt(x * x + y * y), 0.0, 0.0
    is_beyond = size > max(furthest, LEAST_LEAD_STRAIN * p[3])
    if is_beyond or state[2] == 0:
        strain = max(size / p[3], LEAST_LEAD_STRAIN)
        state[2], stiffness_exponent = _stiffness_factor(strain)
        state[3], strength_exponent = _strength_factor(strain)
        if is_beyond:
            softening = p[0] * state[2] * stiffness_exponent / size**2
            growth = p[1] * state[3] * strength_exponent / size
    second = p[0] * state[2]
    qx, qy, xx, yy, xy = returned(state, (p[2] - 1) * second, p[1] * state[3], dx, dy, growth)
    xx, yy, xy = xx + softening * x * x, yy + softening * y * y, xy + softening * x * y
    return second * x + qx, second * y + qy, second + xx, second + yy, xy
