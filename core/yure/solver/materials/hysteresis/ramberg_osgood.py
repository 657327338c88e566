"""Ramberg–Osgood up to the yield force and straight beyond it, with Masing's loops.

    δ·K/Qy = q + α·|q|^r,   with q = Q/Qy

After a reversal the spring follows that curve enlarged twice about the reversal point. Where it meets an earlier
curve, it takes up that one again.
"""

import math

from yure.base.values import Floats
from yure.compiled import inlined
from yure.model.components.springs import RambergOsgood
from yure.solver.materials.hysteresis import branch
from yure.solver.materials.hysteresis.normal import masing_damping
from yure.solver.materials.hysteresis.rule import Rule

STIFFNESS, YIELD_F, ALPHA, EXPONENT, HARDENING = range(5)
# A branch is the backbone, enlarged about an origin. CURVED is that factor, or 0 where the branch is straight.
DIRECTION, DEPTH, ORIGIN_D, ORIGIN_F, CURVED, STATE_SIZE = range(branch.SIZE, branch.SIZE + 6)


def parameters(spring: RambergOsgood) -> tuple[float, ...]:
    hardening = spring.post_yield_ratio * spring.stiffness
    return spring.stiffness, spring.yield_force, spring.alpha, spring.exponent, hardening


@inlined
def newton_step(p: Floats, q: float, x: float) -> tuple[float, float]:
    """Newton's step towards q + α·|q|^r = x, and dq/dx. It takes numbers or vectors."""
    power = p[ALPHA] * (q * q if p[EXPONENT] == 3 else abs(q) ** (p[EXPONENT] - 1))
    slope = 1.0 / (1.0 + p[EXPONENT] * power)
    return q - (q * (1.0 + power) - x) * slope, slope


@inlined
def _backbone(p: Floats, d: float, guess: float) -> tuple[float, float]:
    alpha, reference = p[ALPHA], p[YIELD_F] / p[STIFFNESS]
    x = abs(d) / reference
    if x >= 1 + alpha:
        return math.copysign(p[YIELD_F] + p[HARDENING] * (x - 1 - alpha) * reference, d), p[HARDENING]
    # The curve is convex, so after one step Newton's method descends to the root.
    q, slope = min(abs(guess) / p[YIELD_F], x), 1.0
    for _ in range(200):
        before = q
        q, slope = newton_step(p, q, x)
        q = min(q, 1.0)
        if abs(q - before) <= 1e-10 * q:
            break
    return math.copysign(q * p[YIELD_F], d), p[STIFFNESS] * slope


@inlined
def _update_trial(p: Floats, state: Floats, reversals: Floats, d0: float, f0: float, d: float) -> tuple[float, float]:
    direction, depth = state[DIRECTION], int(state[DEPTH])
    if direction == 0:
        direction = math.copysign(1.0, d - d0)
    elif direction * (d - d0) < 0:
        if depth < len(reversals):
            reversals[depth, 0], reversals[depth, 1] = d0, f0
            depth, direction = depth + 1, -direction
        elif direction * (d - reversals[depth - 1, 0]) < 0:
            # With the stack full, the innermost curve is retraced to its start, and the one before it resumes.
            depth, direction = depth - 1, -direction
    closure = 0.0
    while depth > 0:
        closure = reversals[depth - 2, 0] if depth > 1 else -reversals[0, 0]
        if direction * (d - closure) < 0:
            break
        depth = max(depth - 2, 0)
    state[DIRECTION], state[DEPTH] = direction, depth
    origin_d, origin_f, size = (reversals[depth - 1, 0], reversals[depth - 1, 1], 2.0) if depth else (0.0, 0.0, 1.0)
    force, tangent = _backbone(p, (d - origin_d) / size, (f0 - origin_f) / size)
    corner = origin_d + direction * size * (1 + p[ALPHA]) * p[YIELD_F] / p[STIFFNESS]
    end, is_curved = direction * closure if depth else math.inf, direction * (d - corner) < 0
    branch.one_way(state, tangent, direction, direction * (min(end, direction * corner) if is_curved else end))
    state[ORIGIN_D], state[ORIGIN_F], state[CURVED] = origin_d, origin_f, size if is_curved else 0.0
    return origin_f + size * force, tangent


RULE = Rule(parameters, _update_trial, STATE_SIZE, masing_damping, keeps_reversals=True)
