"""A spring and a dashpot in series: dF/dt = K·(v − the dashpot's speed).

A step takes two implicit stages (Alexander 1977). They are of second order and, unlike the trapezoid rule, do not ring
when the dashpot is nearly rigid.
"""

import math

from yure.base.values import Floats
from yure.compiled import inlined
from yure.model.components.dampers import OilDamper, ViscousDamper

STIFFNESS, COEFFICIENT, RELIEF, POST_RELIEF, EXPONENT = range(5)
_STAGE = 1 - math.sqrt(0.5)


def parameters(damper: OilDamper | ViscousDamper) -> tuple[float, ...]:
    stiffness, coefficient = damper.count * damper.stiffness, damper.count * damper.coefficient
    if isinstance(damper, ViscousDamper):
        return stiffness, coefficient, math.inf, 1.0, damper.exponent
    return (
        stiffness,
        coefficient,
        damper.count * (damper.relief_force or math.inf),
        damper.post_relief_ratio or 0.0,
        1.0,
    )


@inlined
def _relaxed(p: Floats, lag: float, locked: float) -> tuple[float, float]:
    """The F for which F + lag·speed(F) = `locked`, and its derivative by `locked`."""
    coefficient, size = p[COEFFICIENT], abs(locked)
    if p[EXPONENT] == 1:
        share = coefficient / (coefficient + lag)
        if share * size <= p[RELIEF]:
            return share * locked, share
        beyond = p[POST_RELIEF] * coefficient / (p[POST_RELIEF] * coefficient + lag)
        return math.copysign(p[RELIEF] + beyond * (size - p[RELIEF] / share), locked), beyond
    if size == 0:
        return 0.0, 1.0
    # In the logarithm of F the equation is convex, so Newton's method descends to the root from above.
    power, force, slope = 1 / p[EXPONENT], min(size, coefficient * (size / lag) ** p[EXPONENT]), 1.0
    for _ in range(60):
        flow = lag * (force / coefficient) ** power
        slope = force + power * flow
        excess = (force + flow - size) / slope
        force *= 1 / (1 + excess)
        if excess < 1e-8:
            break
    return math.copysign(force, locked), force / slope


@inlined
def update_trial(p: Floats, force: float, speed_before: float, speed: float, two_over_dt: float) -> tuple[float, float]:
    """The force and tangent after a step in which the speed varies linearly. A static step leaves no force."""
    if two_over_dt == 0:
        return 0.0, 0.0
    lag = 2 * _STAGE * p[STIFFNESS] / two_over_dt
    early, early_share = _relaxed(p, lag, force + lag * (speed_before + _STAGE * (speed - speed_before)))
    late, share = _relaxed(p, lag, force + (1 / _STAGE - 1) * (early - force) + lag * speed)
    return late, share * lag * two_over_dt * (1 + (1 - _STAGE) * early_share)
