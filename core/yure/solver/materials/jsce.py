"""σ = E0·K·(ε − εp), with the fracture parameter K and the plastic strain εp of the JSCE Standard Specifications."""

import math

from yure.base.values import Floats
from yure.compiled import inlined
from yure.model.components.materials import Jsce

MODULUS, PEAK = range(2)


def parameters(concrete: Jsce) -> tuple[float, ...]:
    return concrete.modulus, concrete.peak_strain


@inlined
def unloading(p: Floats, strain: float) -> tuple[float, float]:
    x = strain / p[PEAK]
    return strain + 2.86 * p[PEAK] * math.expm1(-0.35 * x), p[MODULUS] * math.exp(0.73 * x * math.expm1(-1.25 * x))


@inlined
def envelope(p: Floats, strain: float) -> tuple[float, float]:
    x = strain / p[PEAK]
    plastic, slope = unloading(p, strain)
    stress, fading = slope * (strain - plastic), math.exp(-1.25 * x)
    return stress, slope * 2.86 * 0.35 * math.exp(-0.35 * x) - stress * 0.73 * (1 - fading + 1.25 * x * fading) / p[
        PEAK
    ]
