"""A bar follows a curve from its last reversal towards the hardening line, rounder the further it has yielded."""

import math

from yure.compiled import inlined
from yure.values import Floats

STRAIN, STRESS, SENSE, TURN_STRAIN, TURN_STRESS, SPAN, ROUNDNESS, HIGHEST, LOWEST = range(9)
STATE_SIZE = 9
_SHARPEST, _LOSS, _HALF_LOST = 20.0, 18.5, 0.15


@inlined
def respond(
    modulus: float, hardening: float, intercept: float, limit: float, state: Floats, strain: float, settles: bool
) -> tuple[float, float]:
    """Stress and tangent. The state moves on only if it `settles`."""
    if strain == state[STRAIN] and state[SENSE] == 0:
        return 0.0, modulus
    sense = state[SENSE] if strain == state[STRAIN] else 1.0 if strain > state[STRAIN] else -1.0
    start, base, span, roundness = state[TURN_STRAIN], state[TURN_STRESS], state[SPAN], state[ROUNDNESS]
    if sense != state[SENSE]:
        start, base, yielding = state[STRAIN], state[STRESS], intercept / (modulus - hardening)
        span = sense * max((intercept + sense * (hardening * start - base)) / (modulus - hardening), 1e-12)
        furthest = max(state[HIGHEST], yielding) if sense > 0 else min(state[LOWEST], -yielding)
        excursion = abs(furthest - start - span) / yielding
        roundness = _SHARPEST - _LOSS * excursion / (_HALF_LOST + excursion)
    share = (strain - start) / span
    below = 1 + min(share, 1e9) ** roundness
    kept = below ** (-1 / roundness) if share < 1e9 else 1 / share
    stress = base + (strain - start) * (hardening + (modulus - hardening) * kept)
    tangent = hardening + (modulus - hardening) * kept / below
    if abs(stress) > limit:
        stress, tangent = math.copysign(limit, stress), 0.0
    if settles:
        state[STRAIN], state[STRESS], state[SENSE], state[SPAN] = strain, stress, sense, span
        state[TURN_STRAIN], state[TURN_STRESS], state[ROUNDNESS] = start, base, roundness
        state[HIGHEST], state[LOWEST] = max(state[HIGHEST], strain), min(state[LOWEST], strain)
    return stress, tangent
