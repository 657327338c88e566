"""The springs of a concrete wall: one for its shear, and one for the column at each of its ends.

Their forces are those of `spring`. They differ in their damping. A wall's cracks close at speed, and a dashpot that
stiffened with them would strike the floors and put a spike of a millisecond into their accelerations. So dashpots that
follow the tangent keep the value that they have while the cracks are open.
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
    """Its law is a `WallEdge` for a column, and Muto's rule for the shear."""


class WallGroup(Bundle):
    at: Placement
    springs: table.SpringTable
    edges: Integers
    """The springs that are columns at a wall's end, counted within the group."""
    panels: Integers
    """The springs that carry a wall's shear."""


Group = WallGroup
variable_count, new_state, update_trial = spring.variable_count, spring.new_state, spring.update_trial


def pack(specs: Sequence[Spec], at: Placement) -> WallGroup:
    are_edges = np.array([isinstance(each.law, WallEdge) for each in specs], dtype=bool)
    edges, panels = (np.flatnonzero(chosen).astype(np.int64) for chosen in (are_edges, ~are_edges))
    return WallGroup(at, table.spring_table([each.law for each in specs]), edges, panels)


@inlined
def damping_tangent(group: WallGroup, _: object, snapshot: Snapshot, factors: Floats, viscosity: Floats) -> None:
    for edge in group.edges:
        own = group.at.first_deformation + edge
        viscosity[own] = factors[own] * max(snapshot.tangent[own] - snapshot.variables[own, wall_edge.CONTACT], 0.0)
    for panel in group.panels:
        own = group.at.first_deformation + panel
        when_open = muto.softer_side(group.springs.parameters[panel], snapshot.variables[own])
        viscosity[own] = min(viscosity[own], factors[own] * when_open)


def has_cracked(group: WallGroup, snapshot: Snapshot, largest_deformations: Floats) -> bool:
    """Whether any wall has cracked, in bending or in shear."""
    if not len(group.panels):
        return False
    first, parameters = group.at.first_deformation, group.springs.parameters
    edges = snapshot.variables[first + group.edges, wall_edge.REACHED] > parameters[group.edges, wall_edge.CRACK_D]
    panels = largest_deformations[first + group.panels] > parameters[group.panels, trilinear.CRACK_D]
    return bool(edges.any() or panels.any())
