"""Muto's degrading trilinear rule.

Before yield it is origin-oriented. After yield it unloads with the stiffness (Qy/δy)·(δm/δy)^−γ, and reloads towards
the other side's peak. δm is the largest deformation so far on that side.
"""

import numpy as np

from yure.base.values import Floats
from yure.compiled import inlined
from yure.model.components.backbones import Backbones
from yure.solver.materials.hysteresis import oriented, trilinear
from yure.solver.materials.hysteresis.rule import Rule
from yure.solver.materials.hysteresis.trilinear import YIELD_D, YIELD_F

_KEEPS_REVERSALS = False


@inlined
def _update_trial(p: Floats, state: Floats, reversals: Floats, d0: float, f0: float, d: float) -> tuple[float, float]:
    trilinear.update_peak(state, d0)
    if trilinear.has_passed(p, state, YIELD_D):
        return trilinear.cycle(p, state, reversals, d0, f0, d, p[YIELD_F] / p[YIELD_D], bool(_KEEPS_REVERSALS))
    return oriented.to_origin(p, state, d)


@inlined
def furthest(p: Floats, state: Floats) -> float:
    """The largest peak on either side that the rule has noted, or the cracking point."""
    return max(state[trilinear.PEAK], state[trilinear.PEAK + 1], p[trilinear.CRACK_D])


def _loop_damping(springs: Backbones, amplitudes: Floats) -> Floats:
    after_yield = trilinear.loop_damping(springs, amplitudes, springs.yield_force / springs.yield_deformation)
    return np.where(amplitudes > springs.yield_deformation, after_yield, 0.0)


RULE = Rule(trilinear.parameters, _update_trial, trilinear.STATE_SIZE, _loop_damping)
