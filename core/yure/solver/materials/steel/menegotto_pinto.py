"""A reinforcing bar by Menegotto and Pinto: a curve from its last reversal towards the hardening line.

From a reversal at (ε₀, σ₀), with x = (ε − ε₀)/span and the span reaching to where the elastic line meets the hardening
line:

    σ = σ₀ + (ε − ε₀)·[Eh + (E − Eh)/(1 + x^R)^(1/R)]

R falls, and the curve grows rounder, the further the bar has yielded. After a small reversal this formula alone starts
a sharp new curve, which overshoots the one that the bar has just left. So a bar remembers the curves that it left, and
goes back to one of them on meeting it.
"""

import math

from yure.base.values import Floats
from yure.compiled import called, inlined
from yure.solver.materials.fibre_law import FibreLaw

STRAIN, STRESS, SENSE, HIGHEST, LOWEST = range(5)
# A curve is four numbers. A span of 0 marks a place that holds no curve.
_START, _BASE, _SPAN, _ROUNDNESS = range(4)
# Each sense keeps three curves: the one that the bar follows, the one it last left, and an older one.
_FOLLOWED, _LEFT, _OLDER = 0, 4, 8
_RISING, _FALLING = 5, 17
STATE_SIZE = 29
_SHARPEST, _LOSS, _HALF_LOST = 20.0, 18.5, 0.15
# Beyond this x^R a curve lies on the hardening line to rounding.
_STRAIGHT = 1e9

Curve = tuple[float, float, float, float]


@inlined
def _stored(state: Floats, place: int) -> Curve:
    return state[place + _START], state[place + _BASE], state[place + _SPAN], state[place + _ROUNDNESS]


@inlined
def _store(state: Floats, place: int, curve: Curve) -> None:
    state[place + _START], state[place + _BASE], state[place + _SPAN], state[place + _ROUNDNESS] = curve


@called
def _on_curve(modulus: float, hardening: float, curve: Curve, strain: float) -> tuple[float, float]:
    """Stress and tangent."""
    start, base, span, roundness = curve
    share = (strain - start) / span
    below = 1 + min(share, _STRAIGHT) ** roundness
    kept = below ** (-1 / roundness) if share < _STRAIGHT else 1 / share
    softening = modulus - hardening
    return base + (strain - start) * (hardening + softening * kept), hardening + softening * kept / below


@called
def _as_bound(modulus: float, hardening: float, curve: Curve, new: Curve) -> Curve:
    """An earlier curve as a bound on a new one of the same sense. It bounds only one that starts further along."""
    start, base, span, roundness = curve
    if (new[_START] - start) * span <= 0:
        return 0.0, 0.0, 0.0, 0.0
    # A bound that passed inside the new curve's start would make the stress jump.
    beyond = new[_BASE] - _on_curve(modulus, hardening, curve, new[_START])[0]
    return start, base + (beyond if beyond * span > 0 else 0.0), span, roundness


@called
def _after_reversal(
    modulus: float, hardening: float, intercept: float, state: Floats, sense: float
) -> tuple[Curve, Curve, Curve]:
    """The curve that starts at the committed point, and the two earlier ones that bound it."""
    start, base, yielding = state[STRAIN], state[STRESS], intercept / (modulus - hardening)
    span = sense * max((intercept + sense * (hardening * start - base)) / (modulus - hardening), 1e-12)
    furthest = max(state[HIGHEST], yielding) if sense > 0 else min(state[LOWEST], -yielding)
    excursion = abs(furthest - start - span) / yielding
    new = start, base, span, _SHARPEST - _LOSS * excursion / (_HALF_LOST + excursion)
    place = _RISING if sense > 0 else _FALLING
    left = _as_bound(modulus, hardening, _stored(state, place + _FOLLOWED), new)
    older = _as_bound(modulus, hardening, _stored(state, place + _LEFT), new)
    oldest = _as_bound(modulus, hardening, _stored(state, place + _OLDER), new)
    if older[_SPAN] == 0:
        return new, left, oldest
    if oldest[_SPAN] == 0:
        return new, left, older
    # Only one of the two can be kept: the one that is lower at the new curve's knee, where it would overshoot most.
    gap = _on_curve(modulus, hardening, older, start + span)[0] - _on_curve(modulus, hardening, oldest, start + span)[0]
    return new, left, older if sense * gap < 0 else oldest


@called
def _response(
    modulus: float, hardening: float, intercept: float, limit: float, state: Floats, strain: float, commits: bool
) -> tuple[float, float]:
    """Stress and tangent. The state moves on only if it `commits`."""
    if strain == state[STRAIN] and state[SENSE] == 0:
        return 0.0, modulus
    sense = state[SENSE] if strain == state[STRAIN] else 1.0 if strain > state[STRAIN] else -1.0
    place, none = _RISING if sense > 0 else _FALLING, (0.0, 0.0, 0.0, 0.0)
    if sense == state[SENSE]:
        curve, left, older = _stored(state, place), _stored(state, place + _LEFT), _stored(state, place + _OLDER)
    else:
        curve, left, older = _after_reversal(modulus, hardening, intercept, state, sense)
    stress, tangent = _on_curve(modulus, hardening, curve, strain)
    if left[_SPAN] != 0:
        bound, slope = _on_curve(modulus, hardening, left, strain)
        if sense * bound < sense * stress:
            stress, tangent, curve, left = bound, slope, left, none
    if older[_SPAN] != 0:
        bound, slope = _on_curve(modulus, hardening, older, strain)
        if sense * bound < sense * stress:
            stress, tangent, curve, older = bound, slope, older, none
    if abs(stress) > limit:
        stress, tangent = math.copysign(limit, stress), 0.0
    if commits:
        state[STRAIN], state[STRESS], state[SENSE] = strain, stress, sense
        state[HIGHEST], state[LOWEST] = max(state[HIGHEST], strain), min(state[LOWEST], strain)
        _store(state, place + _FOLLOWED, curve)
        _store(state, place + _LEFT, left)
        _store(state, place + _OLDER, older)
    return stress, tangent


def parameters(modulus: float, hardening: float, yield_stress: float, ultimate: float = math.inf) -> tuple[float, ...]:
    """The stress never passes `ultimate`."""
    return modulus, hardening, yield_stress * (1 - hardening / modulus), ultimate


@inlined
def _has_no_straight_branch(_p: Floats, _state: Floats, _fibre: int, _strain: float) -> tuple[float, float, bool]:
    return 0.0, 0.0, True


@inlined
def _stress(p: Floats, state: Floats, fibre: int, strain: float) -> tuple[float, float]:
    return _response(p[0], p[1], p[2], p[3], state[:, fibre], strain, False)


@inlined
def _commit(p: Floats, state: Floats, fibre: int, strain: float) -> None:
    _response(p[0], p[1], p[2], p[3], state[:, fibre], strain, True)


LAW = FibreLaw(STATE_SIZE, _has_no_straight_branch, _commit, _stress)
