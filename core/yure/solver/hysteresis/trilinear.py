"""The envelope and the peak-oriented loops that the Takeda and Muto rules share.

Peaks are kept as magnitudes, one for each side. A spring is either loading towards a target on its side, or on an
unloading line that runs from a reversal point to zero force.
"""

import math

from yure.base.values import Floats
from yure.compiled import called, inlined
from yure.model.components.springs import ThreeLines
from yure.solver.hysteresis import branch

STIFFNESS, CRACK_D, CRACK_F, YIELD_D, YIELD_F, HARDENING, EXPONENT = range(7)
# The negative side's two corners follow, this much further on.
NEGATIVE = 6
# PEAK and PEAK + 1 are the positive and negative sides. UNLOADING is the line's stiffness, or 0 when loading.
PEAK, _, SIDE, UNLOADING, REVERSAL_D, REVERSAL_F, DEPTH, CARRIED, ON_ENVELOPE = range(branch.SIZE, branch.SIZE + 9)
STATE_SIZE = branch.SIZE + 9


def parameters(spring: ThreeLines, negative: ThreeLines | None = None) -> tuple[float, ...]:
    hardening = spring.post_yield_ratio * spring.stiffness
    return (
        spring.stiffness,
        *spring.crack_point,
        *spring.yield_point,
        hardening,
        getattr(spring, "unloading_exponent", 0.0),
        *(negative or spring).crack_point,
        *(negative or spring).yield_point,
    )


@inlined
def corner(p: Floats, value: int, side: float) -> float:
    return p[value if side > 0 else value + NEGATIVE]


@inlined
def envelope(p: Floats, size: float, side: float) -> tuple[float, float]:
    crack_d, crack_f = corner(p, CRACK_D, side), corner(p, CRACK_F, side)
    if size <= crack_d:
        return p[STIFFNESS] * size, p[STIFFNESS]
    yield_d, yield_f = corner(p, YIELD_D, side), corner(p, YIELD_F, side)
    if size <= yield_d:
        slope = (yield_f - crack_f) / (yield_d - crack_d)
        return crack_f + slope * (size - crack_d), slope
    force = yield_f + p[HARDENING] * (size - yield_d)
    return (force, p[HARDENING]) if force > 0 else (0.0, 0.0)


@inlined
def slot(side: float) -> int:
    return PEAK if side > 0 else PEAK + 1


@inlined
def has_passed(p: Floats, state: Floats, deformation: int) -> bool:
    """On either side. `deformation` is `CRACK_D` or `YIELD_D`."""
    return state[PEAK] > p[deformation] or state[PEAK + 1] > p[deformation + NEGATIVE]


@inlined
def follow_envelope(p: Floats, state: Floats, d: float) -> tuple[float, float]:
    side = 1.0 if d > 0 else -1.0
    force, tangent = envelope(p, abs(d), side)
    state[slot(side)] = max(state[slot(side)], abs(d))
    state[SIDE], state[UNLOADING], state[DEPTH], state[ON_ENVELOPE] = side, 0.0, 0.0, 1.0
    cracking, yielding = corner(p, CRACK_D, side), corner(p, YIELD_D, side)
    if not has_passed(p, state, CRACK_D):
        branch.both_ways(state, tangent, p[CRACK_D], -p[CRACK_D + NEGATIVE])
    elif abs(d) <= yielding:
        branch.one_way(state, tangent, side, side * (cracking if abs(d) <= cracking else yielding))
    else:
        branch.one_way(state, tangent, side, d - side * force / tangent if tangent < 0 else side * math.inf)
    return side * force, tangent


@inlined
def catch_up(state: Floats, d0: float) -> None:
    if state[ON_ENVELOPE]:
        state[slot(d0)], state[ON_ENVELOPE] = max(state[slot(d0)], abs(d0)), 0.0


@inlined
def _aim(p: Floats, state: Floats, memory: Floats, side: float, depth: int) -> tuple[float, float]:
    """The last reversal on `side` if one is remembered; else its peak, cracking point or yield point."""
    if depth >= 2:
        return memory[depth - 2, 0], memory[depth - 2, 1]
    size = max(state[slot(side)], corner(p, YIELD_D if has_passed(p, state, YIELD_D) else CRACK_D, side))
    return side * size, side * envelope(p, size, side)[0]


@inlined
def _depth_after_reversal(p: Floats, state: Floats, memory: Floats, remembers: bool) -> int:
    """Reversals alternate in side, so a full memory drops one instead of adding one."""
    depth, side = int(state[DEPTH]), state[SIDE]
    if not remembers or side * state[REVERSAL_D] >= state[slot(side)] > corner(p, CRACK_D, side):
        return 0
    return depth + 1 if depth < len(memory) else depth - 1


@inlined
def _unloading_stiffness(p: Floats, state: Floats, memory: Floats, yield_unloading: float, remembers: bool) -> float:
    side = state[SIDE]
    yielded = has_passed(p, state, YIELD_D)
    peak = max(state[slot(side)], corner(p, YIELD_D if yielded else CRACK_D, side))
    force = envelope(p, peak, side)[0]
    if yielded:
        stiffness = yield_unloading * (peak / corner(p, YIELD_D, side)) ** -p[EXPONENT]
    else:
        stiffness = (force + corner(p, CRACK_F, -side)) / (peak + corner(p, CRACK_D, -side))
    # Flatter than the secant, a loop would run backwards and create energy.
    stiffness = max(stiffness, force / peak)
    # Zero force must come early enough for the next target to be reached at no more than the initial stiffness.
    target_d, target_f = _aim(p, state, memory, -side, _depth_after_reversal(p, state, memory, remembers))
    room = side * (state[REVERSAL_D] - target_d + target_f / p[STIFFNESS])
    needed = abs(state[REVERSAL_F]) / room if room > 0 else p[STIFFNESS]
    return max(stiffness, min(needed, p[STIFFNESS]))


@called
def cycle(
    p: Floats, state: Floats, memory: Floats, d0: float, f0: float, d: float, yield_unloading: float, remembers: bool
) -> tuple[float, float]:
    """Move `state` from the point (d0, f0) to deformation `d`."""
    side = state[SIDE]
    if state[UNLOADING] == 0 and side * (d - d0) < 0:
        state[REVERSAL_D], state[REVERSAL_F] = d0, f0
        state[UNLOADING] = _unloading_stiffness(p, state, memory, yield_unloading, remembers)

    if state[UNLOADING] > 0:
        stiffness = state[UNLOADING]
        d0, f0 = state[REVERSAL_D], state[REVERSAL_F]
        force = f0 + stiffness * (d - d0)
        if side * (d - d0) <= 0:
            if side * force >= 0:
                branch.both_ways(state, stiffness, d0, d0 - f0 / stiffness)
                return force, stiffness
            depth = _depth_after_reversal(p, state, memory, remembers)
            zero = d0 - f0 / stiffness
            # Takeda: into a side that has never cracked, the line runs on to the cracking force.
            runs_on = remembers and state[CARRIED] == 0 and has_passed(p, state, YIELD_D) and depth == 0
            runs_on = runs_on and state[slot(-side)] <= corner(p, CRACK_D, -side)
            cracking = corner(p, CRACK_F, -side)
            end = zero - side * cracking / stiffness
            needed = (corner(p, YIELD_F, -side) - cracking) / p[STIFFNESS]
            runs_on = runs_on and corner(p, YIELD_D, -side) + side * end >= needed
            if runs_on and abs(force) <= cracking:
                return force, stiffness
            if depth > state[DEPTH]:
                memory[depth - 1, 0], memory[depth - 1, 1] = d0, f0
            side = -side
            d0, f0 = (end, side * cracking) if runs_on else (zero, 0.0)
            state[SIDE], state[DEPTH] = side, depth
            if runs_on:
                state[CARRIED] = 1.0
        state[UNLOADING] = 0.0

    while True:
        depth = int(state[DEPTH])
        target_d, target_f = _aim(p, state, memory, side, depth)
        if side * (d - target_d) < 0:
            tangent = (target_f - f0) / (target_d - d0)
            branch.one_way(state, tangent, side, target_d)
            return f0 + tangent * (d - d0), tangent
        if depth < 2:
            return follow_envelope(p, state, d)
        # Passing a reversal closes its loop. Back on the line to the peak, all inner loops are forgotten.
        state[DEPTH] = depth - 2 if depth > 3 else 0
        if side * (target_d - d0) > 0:
            d0, f0 = target_d, target_f
