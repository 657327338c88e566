"""The three rules that remember only each side's peak: origin-oriented, peak-oriented and slip.

Inside the peaks (δm, Qm) each follows one line in both senses, so its loops enclose nothing:

    origin-oriented   Q = Qm·δ/δm
    peak-oriented     the line between the two sides' peaks
    slip              Q = max(Qm − K·(δm − δ), 0), with the initial stiffness K
"""

import math

from yure.base.values import Floats
from yure.compiled import called, inlined
from yure.solver.materials.hysteresis import branch, trilinear
from yure.solver.materials.hysteresis.rule import Rule
from yure.solver.materials.hysteresis.trilinear import CRACK_D, PEAK, STIFFNESS


@inlined
def to_origin(p: Floats, state: Floats, d: float) -> tuple[float, float]:
    peak = state[trilinear.peak_index(d)]
    if abs(d) >= peak:
        return trilinear.follow_envelope(p, state, d)
    secant = trilinear.envelope(p, peak, d)[0] / peak
    branch.both_ways(state, secant, 0.0, math.copysign(peak, d))
    return secant * d, secant


@called
def _origin_oriented(
    p: Floats, state: Floats, _reversals: Floats, d0: float, _f0: float, d: float
) -> tuple[float, float]:
    trilinear.update_peak(state, d0)
    return to_origin(p, state, d)


@called
def _peak_oriented(
    p: Floats, state: Floats, _reversals: Floats, d0: float, _f0: float, d: float
) -> tuple[float, float]:
    """A side that has not cracked is aimed at by its cracking point."""
    trilinear.update_peak(state, d0)
    high, low = max(state[PEAK], p[CRACK_D]), max(state[PEAK + 1], p[CRACK_D])
    if d >= high or d <= -low:
        return trilinear.follow_envelope(p, state, d)
    top, bottom = trilinear.envelope(p, high, 1.0)[0], trilinear.envelope(p, low, -1.0)[0]
    slope = (top + bottom) / (high + low)
    branch.both_ways(state, slope, -low, high)
    return top + slope * (d - high), slope


@called
def _slip(p: Floats, state: Floats, _reversals: Floats, d0: float, _f0: float, d: float) -> tuple[float, float]:
    trilinear.update_peak(state, d0)
    peak = state[trilinear.peak_index(d)]
    if abs(d) >= peak:
        return trilinear.follow_envelope(p, state, d)
    force = trilinear.envelope(p, peak, d)[0] - p[STIFFNESS] * (peak - abs(d))
    end_of_slack = d - math.copysign(1.0, d) * force / p[STIFFNESS]
    branch.both_ways(
        state, 0.0 if force < 0 else p[STIFFNESS], end_of_slack, 0.0 if force < 0 else math.copysign(peak, d)
    )
    return (0.0, 0.0) if force < 0 else (force if d > 0 else -force, p[STIFFNESS])


ORIGIN_ORIENTED = Rule(trilinear.parameters, _origin_oriented, trilinear.STATE_SIZE)
PEAK_ORIENTED = Rule(trilinear.parameters, _peak_oriented, trilinear.STATE_SIZE)
SLIP = Rule(trilinear.parameters, _slip, trilinear.STATE_SIZE)
