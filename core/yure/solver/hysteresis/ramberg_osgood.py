"""Ramberg–Osgood up to the yield force and straight beyond it, with Masing's loops and memory."""

import math

from yure.compiled import inlined
from yure.model.springs import RambergOsgood
from yure.values import Floats

STIFFNESS, YIELD_F, ALPHA, EXPONENT, HARDENING = range(5)
DIRECTION, DEPTH = range(2)
STATE_SIZE = 2
REMEMBERS = True


def parameters(spring: RambergOsgood) -> tuple[float, ...]:
    hardening = spring.post_yield_ratio * spring.stiffness
    return spring.stiffness, spring.yield_force, spring.alpha, spring.exponent, hardening


@inlined
def _backbone(p: Floats, d: float) -> tuple[float, float]:
    alpha, exponent = p[ALPHA], p[EXPONENT]
    reference = p[YIELD_F] / p[STIFFNESS]
    x = abs(d) / reference
    if x >= 1 + alpha:
        return math.copysign(p[YIELD_F] + p[HARDENING] * (x - 1 - alpha) * reference, d), p[HARDENING]
    # q + α·q^r is convex, so Newton's method descends to the root from any start above it.
    q = min(x, 1.0)
    slope = 1.0
    for _ in range(200):
        power = alpha * (q * q if exponent == 3 else q ** (exponent - 1))
        slope = 1 + exponent * power
        correction = (q * (1 + power) - x) / slope
        q = max(q - correction, 0.0)
        if abs(correction) <= 1e-13 * x:
            break
    return math.copysign(q * p[YIELD_F], d), p[STIFFNESS] / slope


@inlined
def respond(p: Floats, state: Floats, memory: Floats, d0: float, f0: float, d: float) -> tuple[float, float]:
    direction, depth = state[DIRECTION], int(state[DEPTH])
    if direction == 0:
        direction = math.copysign(1.0, d - d0)
    elif direction * (d - d0) < 0:
        if depth < len(memory):
            memory[depth, 0], memory[depth, 1] = d0, f0
            depth, direction = depth + 1, -direction
        elif direction * (d - memory[depth - 1, 0]) < 0:
            # With the memory full, the innermost branch is retraced to its start, and the one before it resumes.
            depth, direction = depth - 1, -direction
    while depth > 0:
        closure = memory[depth - 2, 0] if depth > 1 else -memory[0, 0]
        if direction * (d - closure) < 0:
            break
        depth = max(depth - 2, 0)
    state[DIRECTION], state[DEPTH] = direction, depth
    origin_d, origin_f, size = (memory[depth - 1, 0], memory[depth - 1, 1], 2.0) if depth else (0.0, 0.0, 1.0)
    force, tangent = _backbone(p, (d - origin_d) / size)
    return origin_f + size * force, tangent
