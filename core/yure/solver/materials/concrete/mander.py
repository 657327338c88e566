"""Mander's curve and plastic strain. Compression is positive.

    σ = fc·x·r/(r − 1 + x^r),   with x = ε/ε₀ and r = E/(E − fc/ε₀)

Unconfined concrete falls in a straight line from twice its peak strain ε₀, and spalls.
"""

import math

from yure.base.values import Floats
from yure.compiled import inlined
from yure.model.components.confinement import Core
from yure.model.components.materials import Mander
from yure.solver.materials.concrete.degrading import degrading

STRENGTH, PEAK, MODULUS, POWER, SPALLING = range(5)
_SPALLS_AT = 3.2


def parameters(concrete: Mander, core: Core | None = None) -> tuple[float, ...]:
    strength, peak = (core or concrete).strength, (core or concrete).peak_strain
    power = concrete.modulus / (concrete.modulus - strength / peak)
    return strength, peak, concrete.modulus, power, math.inf if core else _SPALLS_AT


@inlined
def _curve(p: Floats, x: float) -> tuple[float, float]:
    raised = x ** p[POWER]
    below = p[POWER] - 1 + raised
    share = p[STRENGTH] * p[POWER] / below
    return share * x, share * (p[POWER] - 1) * (1 - raised) / (below * p[PEAK])


@inlined
def envelope(p: Floats, strain: float) -> tuple[float, float]:
    x = strain / p[PEAK]
    if x <= 2 or p[SPALLING] == math.inf:
        return _curve(p, x)
    if x >= p[SPALLING]:
        return 0.0, 0.0
    slope = _curve(p, 2.0)[0] / (2 - p[SPALLING])
    return slope * (x - p[SPALLING]), slope / p[PEAK]


@inlined
def unloading(p: Floats, strain: float) -> tuple[float, float]:
    stress = envelope(p, strain)[0]
    focus = max(p[PEAK] / (p[PEAK] + strain), 0.09 * strain / p[PEAK]) * math.sqrt(strain * p[PEAK])
    slope = (stress + p[MODULUS] * focus) / (strain + focus)
    return strain - stress / slope, slope


LAW = degrading(envelope, unloading)
