"""The trilinear rule of Takeda, Sozen and Nielsen (1970), with inner loops.

After yield it unloads with the stiffness

    Kr = K₀·(δm/δy)^−γ,   with K₀ = (Qc + Qy)/(δc + δy)

δm is the largest deformation so far on that side. From zero force it reloads towards the last reversal on the other
side, or else that side's peak. A variant takes the initial stiffness for K₀.
"""

import numpy as np

from yure.base.values import Floats
from yure.compiled import inlined
from yure.model.components.backbones import Backbones
from yure.solver.materials.hysteresis import trilinear
from yure.solver.materials.hysteresis.rule import Rule
from yure.solver.materials.hysteresis.trilinear import CRACK_D, CRACK_F, SIDE, STIFFNESS, YIELD_D, YIELD_F, corner

# It is passed through bool(), since numba would compile the loops once more for each literal value.
_KEEPS_REVERSALS = True


@inlined
def _cycle(
    p: Floats, state: Floats, reversals: Floats, d0: float, f0: float, d: float, unloading: float
) -> tuple[float, float]:
    trilinear.update_peak(state, d0)
    if not trilinear.has_passed(p, state, CRACK_D):
        return trilinear.follow_envelope(p, state, d)
    return trilinear.cycle(p, state, reversals, d0, f0, d, unloading, bool(_KEEPS_REVERSALS))


@inlined
def yield_unloading(p: Floats, side: float) -> float:
    """K₀: the slope from this side's yield point to the other side's cracking point."""
    rise = corner(p, CRACK_F, -side) + corner(p, YIELD_F, side)
    run = corner(p, CRACK_D, -side) + corner(p, YIELD_D, side)
    return rise / run


@inlined
def update_trial(p: Floats, state: Floats, reversals: Floats, d0: float, f0: float, d: float) -> tuple[float, float]:
    return _cycle(p, state, reversals, d0, f0, d, yield_unloading(p, state[SIDE]))


@inlined
def _update_trial_from_initial(
    p: Floats, state: Floats, reversals: Floats, d0: float, f0: float, d: float
) -> tuple[float, float]:
    return _cycle(p, state, reversals, d0, f0, d, p[STIFFNESS])


def _unloading_stiffness(springs: Backbones, amplitudes: Floats) -> Floats:
    """K₀. Before yield the line aims at the other side's cracking point."""
    reached = np.clip(amplitudes, springs.crack_deformation, springs.yield_deformation)
    return np.asarray((springs.crack_force + springs.forces(reached)) / (springs.crack_deformation + reached))


def loop_damping(springs: Backbones, amplitudes: Floats) -> Floats:
    return trilinear.loop_damping(springs, amplitudes, _unloading_stiffness(springs, amplitudes))


def _loop_damping_from_initial(springs: Backbones, amplitudes: Floats) -> Floats:
    """K₀ jumps to the initial stiffness at yield. Few cycles are the largest, so the jump is spread up to μ = 2."""
    unloading, share = _unloading_stiffness(springs, amplitudes), np.minimum(springs.ductilities(amplitudes) - 1, 1.0)
    return trilinear.loop_damping(springs, amplitudes, unloading + share * (springs.stiffness - unloading))


RULE = Rule(trilinear.parameters, update_trial, trilinear.STATE_SIZE, loop_damping, keeps_reversals=_KEEPS_REVERSALS)
UNLOADING_FROM_INITIAL = Rule(
    trilinear.parameters,
    _update_trial_from_initial,
    trilinear.STATE_SIZE,
    _loop_damping_from_initial,
    keeps_reversals=_KEEPS_REVERSALS,
)
