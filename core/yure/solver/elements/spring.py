"""A spring: one deformation, whose force follows a hysteresis rule or is linear.

    q = rule(v)

The linear form behind v makes it a storey spring, a truss bar or a rotational spring. With the negative stiffness −P/h
on a drift it is P-Δ.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from yure.base.values import Floats
from yure.compiled import Bundle, inlined
from yure.solver.elements.contract import TRANSLATION, ElementSpec, Placement, Response
from yure.solver.materials.hysteresis import Law, table
from yure.solver.snapshot import Snapshot


@dataclass(frozen=True)
class Spec(ElementSpec):
    RESPONSES = (Response("deformation", TRANSLATION),)

    law: Law
    deformation_is: int = TRANSLATION

    def stiffness(self) -> Sequence[Sequence[float]]:
        return ((self.law if isinstance(self.law, float) else self.law.stiffness,),)

    def laws(self) -> Sequence[Law]:
        return (self.law,)

    def quantity(self, response: int) -> int:
        return self.deformation_is

    def limits(self) -> tuple[float, float] | None:
        zero_strength = getattr(self.law, "exhaustion_deformation", math.inf)
        return (-zero_strength, zero_strength) if zero_strength < math.inf else None


class SpringGroup(Bundle):
    at: Placement
    springs: table.SpringTable


class Reversals(Bundle):
    points: Floats


Group = SpringGroup


def pack(specs: Sequence[Spec], at: Placement) -> SpringGroup:
    return SpringGroup(at, table.spring_table([each.law for each in specs]))


def variable_count(group: SpringGroup) -> int:
    return group.springs.state_size


def new_state(group: SpringGroup) -> Reversals:
    return Reversals(group.springs.new_reversals())


@inlined
def update_trial(group: SpringGroup, state: Reversals, committed: Snapshot, trial: Snapshot, _: float) -> bool:
    changed = False
    for spring in range(np.uint64(group.at.count)):
        own = np.uint64(group.at.first_deformation) + np.uint64(spring)
        force, tangent = table.update_trial(
            group.springs,
            spring,
            committed.variables[own],
            trial.variables[own],
            state.points,
            committed.deformation[own],
            committed.force[own],
            trial.deformation[own],
        )
        changed |= tangent != committed.tangent[own]
        trial.force[own], trial.tangent[own] = force, tangent
    return changed
