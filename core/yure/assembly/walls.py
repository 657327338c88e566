"""How the springs of a wall deform when its joints move. `yure.model.walls` describes the springs."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from yure.solver.sparse import LinearForm, combined


class EdgeMovement(NamedTuple):
    """The upward displacements along a wall's edge: at its foot, between its three springs, and at its head."""

    foot: LinearForm
    lower: LinearForm
    upper: LinearForm
    head: LinearForm

    @property
    def elongations(self) -> list[LinearForm]:
        """Of its three springs, from the foot up."""
        return [combined((1.0, top), (-1.0, bottom)) for bottom, top in pairwise(self)]

    @property
    def mean(self) -> LinearForm:
        """Over the height. The springs at the foot and the head lengthen at the very ends, and the third midway."""
        return combined((0.5, self.lower), (0.5, self.upper))

    @property
    def of_a_column(self) -> list[LinearForm]:
        """The two axial deformations of a `boundary_column`."""
        return [combined((1.0, self.head), (-1.0, self.foot)), combined((1.0, self.head), (-1.0, self.mean))]


def between(edges: Sequence[EdgeMovement], place: float) -> EdgeMovement:
    """The movement of a strip that lies `place` of the way from the first edge to the second."""
    return EdgeMovement(*(combined((1 - place, one), (place, other)) for one, other in zip(*edges, strict=True)))


def bending_drift(edges: Sequence[EdgeMovement], length: float, height: float) -> LinearForm:
    """The drift towards the second edge that the turning of a panel's sections causes. The rest of it is shear."""
    return combined((height / length, edges[0].mean), (-height / length, edges[1].mean))
