"""The three rules that remember only each side's peak: origin-oriented, peak-oriented and slip."""

import math

from yure.base.values import Floats
from yure.compiled import inlined
from yure.solver.hysteresis import branch, trilinear
from yure.solver.hysteresis.trilinear import CRACK_D, PEAK, STIFFNESS

STATE_SIZE = trilinear.STATE_SIZE
REMEMBERS = False
parameters = trilinear.parameters


@inlined
def to_origin(p: Floats, state: Floats, d: float) -> tuple[float, float]:
    peak = state[trilinear.slot(d)]
    if abs(d) >= peak:
        return trilinear.follow_envelope(p, state, d)
    secant = trilinear.envelope(p, peak, d)[0] / peak
    branch.both_ways(state, secant, 0.0, math.copysign(peak, d))
    return secant * d, secant


@inlined
def to_peak(p: Floats, state: Floats, d: float) -> tuple[float, float]:
    """A side that has not cracked is aimed at by its cracking point."""
    high, low = max(state[PEAK], p[CRACK_D]), max(state[PEAK + 1], p[CRACK_D])
    if d >= high or d <= -low:
        return trilinear.follow_envelope(p, state, d)
    top, bottom = trilinear.envelope(p, high, 1.0)[0], trilinear.envelope(p, low, -1.0)[0]
    slope = (top + bottom) / (high + low)
    branch.both_ways(state, slope, -low, high)
    return top + slope * (d - high), slope


@inlined
def slipping(p: Floats, state: Floats, d: float) -> tuple[float, float]:
    peak = state[trilinear.slot(d)]
    if abs(d) >= peak:
        return trilinear.follow_envelope(p, state, d)
    force = trilinear.envelope(p, peak, d)[0] - p[STIFFNESS] * (peak - abs(d))
    taken_up = d - math.copysign(1.0, d) * force / p[STIFFNESS]
    branch.both_ways(state, 0.0 if force < 0 else p[STIFFNESS], taken_up, 0.0 if force < 0 else math.copysign(peak, d))
    return (0.0, 0.0) if force < 0 else (force if d > 0 else -force, p[STIFFNESS])
