"""Many springs as arrays, for compiled code."""

from collections.abc import Sequence

import numpy as np

from yure.base.values import Floats, Integers
from yure.compiled import Bundle, inlined
from yure.model.components.two_sided import TwoSided
from yure.solver.materials.hysteresis import (
    BILINEAR,
    NUMBERS,
    RAMBERG_OSGOOD,
    Law,
    apply_rule,
    bilinear,
    branch,
    rule_of,
)

STIFFNESS = 0
"""Every rule's first parameter is its initial stiffness."""
_MOST_REVERSALS = 500


class SpringTable(Bundle):
    rules: Integers
    parameters: Floats
    """(spring, parameter)"""
    state_size: int
    reversal_count: int
    """How many reversal points each spring can keep; 0 if no rule here keeps any."""

    def new_reversals(self) -> Floats:
        """(spring, reversal, deformation or force)"""
        return np.empty((len(self.rules), self.reversal_count, 2))


def spring_table(laws: Sequence[Law]) -> SpringTable:
    rules = [rule_of(law) for law in laws]
    values = [
        rule.parameters(law.positive, law.negative) if isinstance(law, TwoSided) else rule.parameters(law)
        for rule, law in zip(rules, laws, strict=True)
    ]
    width, used = max(map(len, values), default=0), set(rules)
    return SpringTable(
        np.array([NUMBERS[rule] for rule in rules], dtype=np.int64),
        np.array([each + (0.0,) * (width - len(each)) for each in values], dtype=float).reshape(len(laws), width),
        max((rule.state_size for rule in used), default=0),
        _MOST_REVERSALS * any(rule.keeps_reversals for rule in used),
    )


@inlined
def update_trial(
    table: SpringTable,
    spring: int,
    committed: Floats,
    trial: Floats,
    reversals: Floats,
    d0: float,
    f0: float,
    d: float,
) -> tuple[float, float]:
    """The force and tangent of one spring at the deformation d. `committed` and `trial` are that spring's states.

    A spring that stays on its straight branch has the force f0 + slope·(d − d0), and its rule is not called.
    """
    if table.rules[spring] == BILINEAR:
        return bilinear.force_and_tangent(table.parameters[spring], d0, f0, d)
    for variable in range(len(committed)):
        trial[variable] = committed[variable]
    if table.rules[spring] != RAMBERG_OSGOOD and branch.stays(committed, d0, d):
        return f0 + committed[branch.SLOPE] * (d - d0), committed[branch.SLOPE]
    return apply_rule(table.rules[spring], table.parameters[spring], trial, reversals[spring], d0, f0, d)
