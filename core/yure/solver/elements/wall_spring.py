"""The springs of a concrete wall: one for its shear, and those of its vertical strips. `model/walls` describes them.

Their forces are those of `spring`. They differ in their damping. A wall's tangent drops at once when it cracks, and
comes back at once when the cracks close. A dashpot that followed it would strike the floors, and put spikes of a
millisecond into their accelerations. So under tangent damping a wall's dashpots follow the secant to the furthest point
that each spring has reached. That falls smoothly, and never rises.
"""

from collections.abc import Sequence

import numpy as np

from yure.base.values import Floats
from yure.compiled import Bundle, called, inlined
from yure.model.components.wall_edge import WallEdge
from yure.solver.elements import spring
from yure.solver.elements.contract import Placement
from yure.solver.materials.hysteresis import branch, muto, table, trilinear, wall_edge
from yure.solver.snapshot import Snapshot

# The dashpots are set again whenever any tangent changes. Apart from that, they are set each time that a secant has
# fallen by another step of this share of its initial value.
_SECANT_STEP = 1 / 16


class Spec(spring.Spec):
    """Its law is a `WallEdge` for a strip, and Muto's rule for the shear."""


class WallGroup(Bundle):
    at: Placement
    springs: table.SpringTable
    are_strips: np.ndarray
    """Marks the springs that are vertical strips. The others carry a wall's shear."""


class WallState(Bundle):
    reversals: Floats
    differs: np.ndarray
    """Marks the springs whose variables in one snapshot may differ from those in the other."""


Group = WallGroup
variable_count = spring.variable_count


def pack(specs: Sequence[Spec], at: Placement) -> WallGroup:
    are_strips = np.array([isinstance(each.law, WallEdge) for each in specs], dtype=np.bool_)
    return WallGroup(at, table.spring_table([each.law for each in specs]), are_strips)


def new_state(group: WallGroup) -> WallState:
    return WallState(group.springs.new_reversals(), np.zeros(group.at.count, dtype=np.bool_))


@inlined
def _secant(group: WallGroup, snapshot: Snapshot, number: int) -> float:
    own, p = np.uint64(group.at.first_deformation + number), group.springs.parameters[number]
    if group.are_strips[number]:
        return p[wall_edge.STIFFNESS] - snapshot.variables[own, wall_edge.SECANT_LOST]
    peak = max(muto.furthest(p, snapshot.variables[own]), abs(snapshot.deformation[own]))
    return trilinear.envelope(p, peak, 1.0)[0] / peak


@called
def _follow_rule(group: WallGroup, state: WallState, committed: Snapshot, trial: Snapshot, number: int) -> bool:
    """Returns whether the tangent has changed, or the secant by a step."""
    own = group.at.first_deformation + number
    trial.force[own], trial.tangent[own] = table.update_trial(
        group.springs,
        number,
        committed.variables[own],
        trial.variables[own],
        state.reversals,
        committed.deformation[own],
        committed.force[own],
        trial.deformation[own],
    )
    step = _SECANT_STEP * group.springs.parameters[number, table.STIFFNESS]
    before, now = int(_secant(group, committed, number) / step - 1e-9), int(_secant(group, trial, number) / step - 1e-9)
    return trial.tangent[own] != committed.tangent[own] or now != before


@inlined
def update_trial(group: WallGroup, state: WallState, committed: Snapshot, trial: Snapshot, _: float) -> bool:
    """Most springs keep to a branch that holds both ways. Their variables then need not be copied."""
    changed = False
    for number in range(group.at.count):
        own = np.uint64(group.at.first_deformation + number)
        before, d0, d = committed.variables[own], committed.deformation[own], trial.deformation[own]
        is_linear = before[branch.SENSE] == 0 and branch.stays(before, d0, d)
        if is_linear and not state.differs[np.uint64(number)]:
            trial.force[own] = committed.force[own] + before[branch.SLOPE] * (d - d0)
        else:
            changed |= _follow_rule(group, state, committed, trial, number)
            state.differs[np.uint64(number)] = not is_linear
    return changed


@inlined
def damping_tangent(group: WallGroup, _: object, snapshot: Snapshot, factors: Floats, viscosity: Floats) -> None:
    for number in range(group.at.count):
        own = np.uint64(group.at.first_deformation + number)
        viscosity[own] = factors[own] * _secant(group, snapshot, number)
