"""The springs of a concrete wall: one for its shear, and those of its vertical strips. `model/walls` describes them.

Their forces are those of `spring`. They differ in their damping. A wall's tangent drops at once when it cracks, and
comes back at once when the cracks close. A dashpot that followed it would strike the floors, and put spikes of a
millisecond into their accelerations. So under tangent damping a wall's dashpots follow the secant to the furthest point
that each spring has reached. That falls smoothly, and never rises.
"""

from collections.abc import Sequence

import numpy as np

from yure.base.values import Floats, Integers
from yure.compiled import Bundle, inlined
from yure.model.components.wall_edge import WallEdge
from yure.solver.elements import spring
from yure.solver.elements.contract import Placement
from yure.solver.materials.hysteresis import muto, table, trilinear, wall_edge
from yure.solver.snapshot import Snapshot


class Spec(spring.Spec):
    """Its law is a `WallEdge` for a strip, and Muto's rule for the shear."""


class WallGroup(Bundle):
    at: Placement
    springs: table.SpringTable
    strips: Integers
    """The springs that are vertical strips, counted within the group."""
    panels: Integers
    """The springs that carry a wall's shear."""


Group = WallGroup
variable_count, new_state = spring.variable_count, spring.new_state


def pack(specs: Sequence[Spec], at: Placement) -> WallGroup:
    are_strips = np.array([isinstance(each.law, WallEdge) for each in specs], dtype=bool)
    strips, panels = (np.flatnonzero(chosen).astype(np.int64) for chosen in (are_strips, ~are_strips))
    return WallGroup(at, table.spring_table([each.law for each in specs]), strips, panels)


@inlined
def update_trial(group: WallGroup, state: spring.Reversals, committed: Snapshot, trial: Snapshot, rate: float) -> bool:
    """A secant that falls counts as a change of tangent, since the dashpots must follow it in every step."""
    if spring.update_trial(group, state, committed, trial, rate):  # type: ignore[arg-type]
        return True
    first, lost = group.at.first_deformation, wall_edge.SECANT_LOST
    for strip in group.strips:
        if trial.variables[first + strip, lost] != committed.variables[first + strip, lost]:
            return True
    for panel in group.panels:
        before = muto.furthest(group.springs.parameters[panel], committed.variables[first + panel])
        if abs(trial.deformation[first + panel]) > before:
            return True
    return False


@inlined
def damping_tangent(group: WallGroup, _: object, snapshot: Snapshot, factors: Floats, viscosity: Floats) -> None:
    for strip in group.strips:
        own, stiffness = group.at.first_deformation + strip, group.springs.parameters[strip, wall_edge.STIFFNESS]
        viscosity[own] = factors[own] * (stiffness - snapshot.variables[own, wall_edge.SECANT_LOST])
    for panel in group.panels:
        own, p = group.at.first_deformation + panel, group.springs.parameters[panel]
        peak = max(muto.furthest(p, snapshot.variables[own]), abs(snapshot.deformation[own]))
        viscosity[own] = factors[own] * trilinear.envelope(p, peak, 1.0)[0] / peak
