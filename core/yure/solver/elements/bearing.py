"""An isolation bearing, whose shears along X and Y are coupled by one of `yure.solver.materials.bearings`.

(qx, qy) = law(vx, vy)
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from yure.base.values import Floats, Integers
from yure.compiled import Bundle, called, inlined
from yure.model.components.bearings import Bearing
from yure.solver.elements.contract import TRANSLATION, ElementSpec, Placement, Response
from yure.solver.materials import bearings
from yure.solver.snapshot import Snapshot


@dataclass(frozen=True)
class Spec(ElementSpec):
    RESPONSES = Response("x", TRANSLATION), Response("y", TRANSLATION)

    bearing: Bearing

    def stiffness(self) -> Sequence[Sequence[float]]:
        initial = float(self.bearing.count * self.bearing.secant(0))
        return (initial, 0.0), (0.0, initial)


class BearingGroup(Bundle):
    at: Placement
    laws: Integers
    parameters: Floats


Group = BearingGroup


def pack(specs: Sequence[Spec], at: Placement) -> BearingGroup:
    laws = [bearings.number_of(each.bearing) for each in specs]
    rows = [bearings.LAWS[law].parameters(spec.bearing) for law, spec in zip(laws, specs, strict=True)]
    parameters = np.zeros((len(specs), max(map(len, rows), default=0)))
    for index, values in enumerate(rows):
        parameters[index, : len(values)] = values
    return BearingGroup(at, np.array(laws, dtype=np.int64), parameters)


def variable_count(group: BearingGroup) -> int:
    return bearings.STATE_SIZE if group.at.count else 0


@called
def _update_one(group: BearingGroup, bearing: int, committed: Snapshot, trial: Snapshot, two_over_dt: float) -> bool:
    """A bearing's state is kept with its X deformation."""
    x, coupling = np.uint64(group.at.first_deformation + 2 * bearing), np.uint64(group.at.first_coupling + 2 * bearing)
    y, state = x + np.uint64(1), trial.variables[x]
    for variable in range(bearings.STATE_SIZE):
        state[variable] = committed.variables[x, variable]
    dx, dy = trial.deformation[x] - committed.deformation[x], trial.deformation[y] - committed.deformation[y]
    vx, vy = two_over_dt * dx - committed.deformation_rate[x], two_over_dt * dy - committed.deformation_rate[y]
    trial.force[x], trial.force[y], trial.tangent[x], trial.tangent[y], across = bearings.update_trial(
        group.laws[bearing],
        group.parameters[bearing],
        state,
        trial.deformation[x],
        trial.deformation[y],
        dx,
        dy,
        math.sqrt(vx * vx + vy * vy),
        two_over_dt,
    )
    trial.tangent[coupling] = trial.tangent[coupling + np.uint64(1)] = across
    return (trial.tangent[x] != committed.tangent[x]) | (trial.tangent[y] != committed.tangent[y])


@inlined
def update_trial(group: BearingGroup, _: None, committed: Snapshot, trial: Snapshot, two_over_dt: float) -> bool:
    changed = False
    for bearing in range(group.at.count):
        changed |= _update_one(group, bearing, committed, trial, two_over_dt)
    return changed
