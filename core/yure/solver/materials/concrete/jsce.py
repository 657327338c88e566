"""The concrete of the JSCE Standard Specifications. Compression is positive.

    σ = E₀·K·(ε − εp)
    K = exp(−0.73·x·(1 − exp(−1.25·x)))
    εp = εmax − 2.86·ε₀·(1 − exp(−0.35·x))

x is the largest strain so far, εmax, over the peak strain ε₀.
"""

import math

from yure.base.values import Floats
from yure.compiled import inlined
from yure.model.components.materials import Jsce
from yure.solver.materials.concrete.degrading import degrading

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


LAW = degrading(envelope, unloading)
