"""Eto and Takeda's rule: Takeda's, with the pinching that comes of bars slipping in their anchorage.

Until yield it is Takeda's rule, and it always unloads as that does. Towards a side that has yielded, it reloads from
zero force at δ₀ with the stiffness

    Ks = Qm/(δm − δ₀)·(δm/δy)^−λ

where (δm, Qm) is that side's peak. It slips until it meets the line from the origin to the peak, and then follows that
line. Inner loops slip in the same way, so no reversal is remembered after yield.
"""

import numpy as np

from yure.base.values import Floats
from yure.compiled import called, inlined
from yure.model.components.backbones import Backbones
from yure.model.components.springs import TakedaSlip
from yure.solver.materials.hysteresis import branch, takeda, trilinear
from yure.solver.materials.hysteresis.rule import Rule
from yure.solver.materials.hysteresis.trilinear import REVERSAL_D, REVERSAL_F, SIDE, UNLOADING, YIELD_D, corner

# The parameter λ follows the two sides' corners. SLIPPING holds Ks, or 0 once the slip is over.
SLIP_EXPONENT = trilinear.YIELD_F + trilinear.NEGATIVE + 1
SLIPPING = trilinear.STATE_SIZE


def _parameters(spring: TakedaSlip, negative: TakedaSlip | None = None) -> tuple[float, ...]:
    return *trilinear.parameters(spring, negative), spring.SLIP_EXPONENT


@inlined
def _slip_stiffness(p: Floats, state: Floats, side: float, zero: float) -> float:
    """Ks from zero force at `zero`. It is 0 where that side has not yielded, or the spring is already on that side."""
    peak, yielding = state[trilinear.peak_index(side)], corner(p, YIELD_D, side)
    if peak <= yielding or side * zero >= 0:
        return 0.0
    return trilinear.envelope(p, peak, side)[0] / (peak - side * zero) * (peak / yielding) ** -p[SLIP_EXPONENT]


@called
def _after_yield(p: Floats, state: Floats, reversals: Floats, d0: float, f0: float, d: float) -> tuple[float, float]:
    side = state[SIDE]
    if state[UNLOADING] == 0 and side * (d - d0) < 0:
        state[REVERSAL_D], state[REVERSAL_F] = d0, f0
        state[UNLOADING] = trilinear.unloading_stiffness(p, state, reversals, takeda.yield_unloading(p, side), False)

    if state[UNLOADING] > 0:
        stiffness, d0, f0 = state[UNLOADING], state[REVERSAL_D], state[REVERSAL_F]
        zero = d0 - f0 / stiffness
        if side * (d - d0) <= 0:
            if side * (d - zero) >= 0:
                branch.both_ways(state, stiffness, d0, zero)
                return f0 + stiffness * (d - d0), stiffness
            side, d0, f0 = -side, zero, 0.0
            state[SIDE], state[SLIPPING] = side, _slip_stiffness(p, state, side, zero)
        state[UNLOADING] = 0.0

    target_d, target_f = trilinear.aim(p, state, reversals, side, 0)
    slip, secant = state[SLIPPING], target_f / target_d
    if 0 < slip < secant:
        end = (f0 - slip * d0) / (secant - slip)
        if side * (d - end) < 0:
            branch.one_way(state, slip, side, end)
            return f0 + slip * (d - d0), slip
        d0, f0 = end, secant * end
    state[SLIPPING] = 0.0
    if side * (d - target_d) >= 0:
        return trilinear.follow_envelope(p, state, d)
    tangent = (target_f - f0) / (target_d - d0)
    branch.one_way(state, tangent, side, target_d)
    return f0 + tangent * (d - d0), tangent


@called
def _update_trial(p: Floats, state: Floats, reversals: Floats, d0: float, f0: float, d: float) -> tuple[float, float]:
    trilinear.update_peak(state, d0)
    if trilinear.has_passed(p, state, YIELD_D):
        return _after_yield(p, state, reversals, d0, f0, d)
    return takeda.update_trial(p, state, reversals, d0, f0, d)


def _loop_damping(springs: Backbones, amplitudes: Floats) -> Floats:
    """Takeda's x, times the share of his loop that is left: (1 + Qs/Qm)/2, where the slip ends at the force Qs."""
    whole = np.maximum(takeda.loop_damping(springs, amplitudes), 0.0)
    slope = springs.ductilities(amplitudes) ** -TakedaSlip.SLIP_EXPONENT / (1 + whole)
    return np.asarray(whole * (1 + slope * whole / np.maximum(1 - slope, 1e-12)) / 2)


RULE = Rule(_parameters, _update_trial, SLIPPING + 1, _loop_damping, keeps_reversals=True)
