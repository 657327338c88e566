"""How the springs of a wall deform when its joints move. `yure.model.walls` describes the springs."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from yure.model.components.wall_edge import flange_springs
from yure.model.walls.strips import RADAU, SIMPSON
from yure.solver.elements import wall_spring
from yure.solver.sparse import LinearForm, combined
from yure.solver.system.builder import SystemBuilder

FLANGE_BENDING = "flange bending"
"""The key of the peaks that `keep_flange_bending` asks for."""


class EdgeMovement(NamedTuple):
    lifts: Sequence[LinearForm]
    """The upward displacements along a wall's edge: at its foot, between its springs, and at its head."""

    @property
    def elongations(self) -> list[LinearForm]:
        """Of its springs, from the foot up."""
        return [combined((1.0, top), (-1.0, bottom)) for bottom, top in pairwise(self.lifts)]

    @property
    def mean(self) -> LinearForm:
        """The mean lift over the height. Each spring's elongation lifts all of the edge that lies above it."""
        rule = SIMPSON if len(self.elongations) == len(SIMPSON) else RADAU
        raised = ((1 - place, each) for (place, _), each in zip(rule, self.elongations, strict=True))
        return combined((1.0, self.lifts[0]), *raised)

    @property
    def of_a_column(self) -> list[LinearForm]:
        """The two axial deformations of a `boundary_column`."""
        return [combined((1.0, self.lifts[-1]), (-1.0, lower)) for lower in (self.lifts[0], self.mean)]


def between(edges: Sequence[EdgeMovement], place: float) -> EdgeMovement:
    """The movement of a strip that lies `place` of the way from the first edge to the second."""
    pairs = zip(edges[0].lifts, edges[1].lifts, strict=True)
    return EdgeMovement([combined((1 - place, one), (place, other)) for one, other in pairs])


def bending_drift(edges: Sequence[EdgeMovement], length: float, height: float) -> LinearForm:
    """The drift towards the second edge that the turning of a panel's sections causes. The rest of it is shear."""
    return combined((height / length, edges[0].mean), (-height / length, edges[1].mean))


def keep_flange_bending(builder: SystemBuilder) -> None:
    """For each of the reported `flange_springs`, keep the peak difference in elongation between its flange's ends."""
    specs = {each.element: builder.elements[each.element].spec for each in builder.outputs}
    laws = {element: spec.laws()[0] for element, spec in specs.items() if isinstance(spec, wall_spring.Spec)}
    elements = list(laws)
    for _, first, second, _ in flange_springs(list(laws.values())):
        terms = [(elements[first], "deformation", 1.0), (elements[second], "deformation", -1.0)]
        builder.keep_resultant(FLANGE_BENDING, terms, of_forces=False)
