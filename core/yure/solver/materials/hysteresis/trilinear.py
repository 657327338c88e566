"""The envelope and the peak-oriented loops that the Takeda and Muto rules share.

Peaks are kept as magnitudes, one for each side. A spring is either loading towards a target on its side, or on an
unloading line that runs from a reversal point to zero force.
"""

import math

from yure.base.values import Floats
from yure.compiled import called, inlined
from yure.model.components.backbones import Backbones
from yure.model.components.springs import ThreeLines
from yure.solver.materials.hysteresis import branch

STIFFNESS, CRACK_D, CRACK_F, YIELD_D, YIELD_F, HARDENING, EXPONENT = range(7)
# The negative side's two corners follow, this much further on.
NEGATIVE = 6
# PEAK and PEAK + 1 are the positive and negative sides. UNLOADING is the line's stiffness, or 0 when loading.
# DEPTH counts the stacked reversals. CARRIED is 1 once an unloading line has run on past zero force.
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
    """`CRACK_D`, `CRACK_F`, `YIELD_D` or `YIELD_F` of that side, as a magnitude."""
    return p[value if side > 0 else value + NEGATIVE]


@inlined
def envelope(p: Floats, size: float, side: float) -> tuple[float, float]:
    """The force and tangent on the three lines of that side, at a deformation of this magnitude."""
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
def peak_index(side: float) -> int:
    """Where the state holds that side's peak."""
    return PEAK if side > 0 else PEAK + 1


@inlined
def has_passed(p: Floats, state: Floats, deformation: int) -> bool:
    """Whether either side's peak is beyond its corner. `deformation` is `CRACK_D` or `YIELD_D`."""
    return state[PEAK] > p[deformation] or state[PEAK + 1] > p[deformation + NEGATIVE]


@inlined
def follow_envelope(p: Floats, state: Floats, d: float) -> tuple[float, float]:
    side = 1.0 if d > 0 else -1.0
    force, tangent = envelope(p, abs(d), side)
    state[peak_index(side)] = max(state[peak_index(side)], abs(d))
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
def update_peak(state: Floats, d0: float) -> None:
    """A spring that has moved along its envelope without its rule being called has a new peak at d0."""
    if state[ON_ENVELOPE]:
        state[peak_index(d0)], state[ON_ENVELOPE] = max(state[peak_index(d0)], abs(d0)), 0.0


@inlined
def aim(p: Floats, state: Floats, reversals: Floats, side: float, depth: int) -> tuple[float, float]:
    """The last reversal on `side` if one is remembered; else its peak, cracking point or yield point."""
    if depth >= 2:
        return reversals[depth - 2, 0], reversals[depth - 2, 1]
    size = max(state[peak_index(side)], corner(p, YIELD_D if has_passed(p, state, YIELD_D) else CRACK_D, side))
    return side * size, side * envelope(p, size, side)[0]


@inlined
def _depth_after_reversal(p: Floats, state: Floats, reversals: Floats, keeps_reversals: bool) -> int:
    """Reversals alternate in side, so a full stack drops one instead of adding one."""
    depth, side = int(state[DEPTH]), state[SIDE]
    if not keeps_reversals or side * state[REVERSAL_D] >= state[peak_index(side)] > corner(p, CRACK_D, side):
        return 0
    return depth + 1 if depth < len(reversals) else depth - 1


@inlined
def unloading_stiffness(
    p: Floats, state: Floats, reversals: Floats, yield_unloading: float, keeps_reversals: bool
) -> float:
    side = state[SIDE]
    yielded = has_passed(p, state, YIELD_D)
    peak = max(state[peak_index(side)], corner(p, YIELD_D if yielded else CRACK_D, side))
    force = envelope(p, peak, side)[0]
    if yielded:
        stiffness = yield_unloading * (peak / corner(p, YIELD_D, side)) ** -p[EXPONENT]
    else:
        stiffness = (force + corner(p, CRACK_F, -side)) / (peak + corner(p, CRACK_D, -side))
    # Flatter than the secant, a loop would run backwards and create energy.
    stiffness = max(stiffness, force / peak)
    # Zero force must come early enough for the next target to be reached at no more than the initial stiffness.
    target_d, target_f = aim(p, state, reversals, -side, _depth_after_reversal(p, state, reversals, keeps_reversals))
    room = side * (state[REVERSAL_D] - target_d + target_f / p[STIFFNESS])
    needed = abs(state[REVERSAL_F]) / room if room > 0 else p[STIFFNESS]
    return max(stiffness, min(needed, p[STIFFNESS]))


@called
def cycle(
    p: Floats,
    state: Floats,
    reversals: Floats,
    d0: float,
    f0: float,
    d: float,
    yield_unloading: float,
    keeps_reversals: bool,
) -> tuple[float, float]:
    """Move `state` from the point (d0, f0) to the deformation d, through any unloading and reloading on the way.

    After yield the unloading stiffness is `yield_unloading`·(δm/δy)^−γ.
    """
    side = state[SIDE]
    if state[UNLOADING] == 0 and side * (d - d0) < 0:
        state[REVERSAL_D], state[REVERSAL_F] = d0, f0
        state[UNLOADING] = unloading_stiffness(p, state, reversals, yield_unloading, keeps_reversals)

    if state[UNLOADING] > 0:
        stiffness = state[UNLOADING]
        d0, f0 = state[REVERSAL_D], state[REVERSAL_F]
        force = f0 + stiffness * (d - d0)
        if side * (d - d0) <= 0:
            if side * force >= 0:
                branch.both_ways(state, stiffness, d0, d0 - f0 / stiffness)
                return force, stiffness
            depth = _depth_after_reversal(p, state, reversals, keeps_reversals)
            zero = d0 - f0 / stiffness
            # Takeda: into a side that has never cracked, the line runs on to the cracking force.
            runs_on = keeps_reversals and state[CARRIED] == 0 and has_passed(p, state, YIELD_D) and depth == 0
            runs_on = runs_on and state[peak_index(-side)] <= corner(p, CRACK_D, -side)
            cracking = corner(p, CRACK_F, -side)
            end = zero - side * cracking / stiffness
            needed = (corner(p, YIELD_F, -side) - cracking) / p[STIFFNESS]
            runs_on = runs_on and corner(p, YIELD_D, -side) + side * end >= needed
            if runs_on and abs(force) <= cracking:
                return force, stiffness
            if depth > state[DEPTH]:
                reversals[depth - 1, 0], reversals[depth - 1, 1] = d0, f0
            side = -side
            d0, f0 = (end, side * cracking) if runs_on else (zero, 0.0)
            state[SIDE], state[DEPTH] = side, depth
            if runs_on:
                state[CARRIED] = 1.0
        state[UNLOADING] = 0.0

    while True:
        depth = int(state[DEPTH])
        target_d, target_f = aim(p, state, reversals, side, depth)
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


def loop_damping(springs: Backbones, amplitudes: Floats, yield_unloading: Floats) -> Floats:
    """x = 1 − ks/Kr, with the secant stiffness ks and the unloading stiffness Kr."""
    unloading = yield_unloading * springs.ductilities(amplitudes) ** -springs.unloading_exponent
    return 1 - springs.secants(amplitudes) / unloading
