"""The Kent–Scott–Park envelope with Karsan and Jirsa's (1969) plastic strain. Compression is positive.

    σ = Fc·x·(2 − x),   with x = ε/ε₀

Past the peak strain ε₀ it falls in a straight line to the residual strength.
"""

from yure.base.values import Floats
from yure.compiled import inlined
from yure.model.components.materials import KentPark
from yure.solver.materials.concrete.degrading import degrading

STRENGTH, PEAK, RESIDUAL, RESIDUAL_STRAIN = range(4)


def parameters(concrete: KentPark) -> tuple[float, ...]:
    return concrete.strength, concrete.peak_strain, concrete.residual_strength, concrete.residual_strain


@inlined
def envelope(p: Floats, strain: float) -> tuple[float, float]:
    if strain <= p[PEAK]:
        x = strain / p[PEAK]
        return p[STRENGTH] * x * (2 - x), 2 * p[STRENGTH] / p[PEAK] * (1 - x)
    if strain >= p[RESIDUAL_STRAIN]:
        return p[RESIDUAL], 0.0
    slope = (p[RESIDUAL] - p[STRENGTH]) / (p[RESIDUAL_STRAIN] - p[PEAK])
    return p[STRENGTH] + slope * (strain - p[PEAK]), slope


@inlined
def unloading(p: Floats, strain: float) -> tuple[float, float]:
    x = min(strain, p[RESIDUAL_STRAIN]) / p[PEAK]
    plastic = p[PEAK] * (0.145 * x * x + 0.13 * x if x < 2 else 0.707 * (x - 2) + 0.834)
    stress, initial = envelope(p, strain)[0], 2 * p[STRENGTH] / p[PEAK]
    if (strain - plastic) * initial <= stress:
        return strain - stress / initial, initial
    return plastic, stress / (strain - plastic)


LAW = degrading(envelope, unloading)
