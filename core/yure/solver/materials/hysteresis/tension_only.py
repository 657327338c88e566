"""A rod that carries tension only.

    N = K·(δ − δp),  between 0 and Ny + r·K·(δ − δy)

δp is the plastic elongation so far. It never falls, so a rod that has yielded stays slack for longer.
"""

from yure.base.values import Floats
from yure.compiled import called
from yure.model.components.braces import TensionOnly
from yure.solver.materials.hysteresis import branch
from yure.solver.materials.hysteresis.rule import Rule

MEAN_STIFFNESS, STIFFNESS, HARDENING, INTERCEPT = range(4)
PLASTIC = branch.SIZE


def _parameters(rod: TensionOnly) -> tuple[float, ...]:
    ratio = rod.post_yield_ratio
    return rod.stiffness, rod.taut_stiffness, ratio * rod.taut_stiffness, (1 - ratio) * rod.yield_point[1]


@called
def _update_trial(
    p: Floats, state: Floats, _reversals: Floats, _d0: float, _f0: float, d: float
) -> tuple[float, float]:
    force, bound = p[STIFFNESS] * (d - state[PLASTIC]), p[INTERCEPT] + p[HARDENING] * d
    if force <= 0:
        return 0.0, p[MEAN_STIFFNESS] if force == 0 else 0.0
    if force <= bound:
        return force, p[STIFFNESS]
    state[PLASTIC] = d - bound / p[STIFFNESS]
    return bound, p[HARDENING]


RULE = Rule(_parameters, _update_trial, PLASTIC + 1)
