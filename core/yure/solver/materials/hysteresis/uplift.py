"""A support that lifts. It is elastic, and takes no more tension than Q₀.

Q = K·δ up to Q₀,   and Q₀ + r·K·(δ − Q₀/K) beyond
"""

import math

from yure.base.values import Floats
from yure.compiled import called
from yure.model.components.footing import Uplift
from yure.solver.materials.hysteresis import branch
from yure.solver.materials.hysteresis.rule import Rule

STIFFNESS, LIFTS_AT, LIFTED_STIFFNESS = range(3)


def _parameters(support: Uplift) -> tuple[float, ...]:
    return support.stiffness, support.lifts_at, support.LIFTED_RATIO * support.stiffness


@called
def _update_trial(
    p: Floats, state: Floats, _reversals: Floats, _d0: float, _f0: float, d: float
) -> tuple[float, float]:
    if d <= p[LIFTS_AT]:
        branch.both_ways(state, p[STIFFNESS], -math.inf, p[LIFTS_AT])
        return p[STIFFNESS] * d, p[STIFFNESS]
    branch.both_ways(state, p[LIFTED_STIFFNESS], p[LIFTS_AT], math.inf)
    return p[STIFFNESS] * p[LIFTS_AT] + p[LIFTED_STIFFNESS] * (d - p[LIFTS_AT]), p[LIFTED_STIFFNESS]


RULE = Rule(_parameters, _update_trial, branch.SIZE)
