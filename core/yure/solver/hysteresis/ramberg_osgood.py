"""Ramberg–Osgood up to the yield force and straight beyond it, with Masing's loops and memory."""

import math

from yure.base.values import Floats
from yure.compiled import inlined
from yure.model.components.springs import RambergOsgood
from yure.solver.hysteresis import branch

STIFFNESS, YIELD_F, ALPHA, EXPONENT, HARDENING = range(5)
# A branch is the backbone, enlarged about an origin. CURVED is that factor, or 0 where the branch is straight.
DIRECTION, DEPTH, ORIGIN_D, ORIGIN_F, CURVED, STATE_SIZE = range(branch.SIZE, branch.SIZE + 6)
REMEMBERS = True


def parameters(spring: RambergOsgood) -> tuple[float, ...]:
    hardening = spring.post_yield_ratio * spring.stiffness
    return spring.stiffness, spring.yield_force, spring.alpha, spring.exponent, hardening


@inlined
def nearer(p: Floats, q: float, x: float) -> tuple[float, float]:
    """Newton's step towards q + α·|q|^r = x, and dq/dx. Also for vectors."""
    power = p[ALPHA] * (q * q if p[EXPONENT] == 3 else abs(q) ** (p[EXPONENT] - 1))
    rate = 1.0 / (1.0 + p[EXPONENT] * power)
    return q - (q * (1.0 + power) - x) * rate, rate


@inlined
def _backbone(p: Floats, d: float, guess: float) -> tuple[float, float]:
    alpha, reference = p[ALPHA], p[YIELD_F] / p[STIFFNESS]
    x = abs(d) / reference
    if x >= 1 + alpha:
        return math.copysign(p[YIELD_F] + p[HARDENING] * (x - 1 - alpha) * reference, d), p[HARDENING]
    # The curve is convex, so after one step Newton's method descends to the root.
    q, rate = min(abs(guess) / p[YIELD_F], x), 1.0
    for _ in range(200):
        before = q
        q, rate = nearer(p, q, x)
        q = min(q, 1.0)
        if abs(q - before) <= 1e-10 * q:
            break
    return math.copysign(q * p[YIELD_F], d), p[STIFFNESS] * rate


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
    closure = 0.0
    while depth > 0:
        closure = memory[depth - 2, 0] if depth > 1 else -memory[0, 0]
        if direction * (d - closure) < 0:
            break
        depth = max(depth - 2, 0)
    state[DIRECTION], state[DEPTH] = direction, depth
    origin_d, origin_f, size = (memory[depth - 1, 0], memory[depth - 1, 1], 2.0) if depth else (0.0, 0.0, 1.0)
    force, tangent = _backbone(p, (d - origin_d) / size, (f0 - origin_f) / size)
    corner = origin_d + direction * size * (1 + p[ALPHA]) * p[YIELD_F] / p[STIFFNESS]
    end, is_curved = direction * closure if depth else math.inf, direction * (d - corner) < 0
    branch.one_way(state, tangent, direction, direction * (min(end, direction * corner) if is_curved else end))
    state[ORIGIN_D], state[ORIGIN_F], state[CURVED] = origin_d, origin_f, size if is_curved else 0.0
    return origin_f + size * force, tangent
