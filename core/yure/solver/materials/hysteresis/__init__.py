"""Hysteresis rules, one file each. `rule.py` says what each provides, and `RULES` is the one table of them."""

from yure.base.values import Floats
from yure.compiled import called
from yure.compiled.dispatch import switch
from yure.model.components.braces import Buckling, TensionOnly
from yure.model.components.footing import Uplift
from yure.model.components.springs import Spring
from yure.model.components.two_sided import TwoSided
from yure.model.components.wall_edge import WallEdge
from yure.solver.materials.hysteresis import (
    bilinear,
    branch,
    buckling,
    muto,
    normal,
    oriented,
    ramberg_osgood,
    takeda,
    takeda_slip,
    tension_only,
    uplift,
    wall_edge,
)
from yure.solver.materials.hysteresis.rule import Rule

type Law = Spring | TwoSided | WallEdge | TensionOnly | Buckling | Uplift | float
"""A force–deformation law. A bare number is a linear stiffness, which may be negative."""

RULES: dict[str, Rule] = {
    "elastic": bilinear.RULE,
    "bilinear": bilinear.RULE,
    "takeda": takeda.RULE,
    "muto": muto.RULE,
    "ramberg-osgood": ramberg_osgood.RULE,
    "takeda-initial": takeda.UNLOADING_FROM_INITIAL,
    "normal-trilinear": normal.RULE,
    "steel-trilinear": normal.RULE,
    "origin-oriented": oriented.ORIGIN_ORIENTED,
    "peak-oriented": oriented.PEAK_ORIENTED,
    "slip": oriented.SLIP,
    "wall-edge": wall_edge.RULE,
    "tension-only": tension_only.RULE,
    "buckling": buckling.RULE,
    "takeda-slip": takeda_slip.RULE,
    "uplift": uplift.RULE,
}
"""By the `kind` of the model's spring."""
NUMBERS = {rule: number for number, rule in enumerate(dict.fromkeys(RULES.values()))}
"""How compiled code knows each rule."""
BILINEAR, RAMBERG_OSGOOD = NUMBERS[bilinear.RULE], NUMBERS[ramberg_osgood.RULE]
_update_trial = switch([rule.update_trial for rule in NUMBERS])


def rule_of(law: Law) -> Rule:
    kind = "elastic" if isinstance(law, float) else law.kind
    if kind not in RULES:
        raise NotImplementedError(f"RULES has no hysteresis rule for {kind!r}")
    return RULES[kind]


@called
def apply_rule(
    number: int, parameters: Floats, state: Floats, reversals: Floats, d0: float, f0: float, d: float
) -> tuple[float, float]:
    """`Rule.update_trial` of the rule with this number. A rule that notes no branch is left with none."""
    state[branch.LOW] = state[branch.HIGH] = 0.0
    return _update_trial(number, parameters, state, reversals, d0, f0, d)
