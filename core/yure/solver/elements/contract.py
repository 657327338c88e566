"""What every type of element provides. Each type is one file in this folder, and is listed in `__init__.py`.

An element never sees a node. It is given basic deformations v, such as an elongation or an end rotation, and returns
the forces q that do work on them and the tangent k = dq/dv. The geometry is all in v = B·u. A row of B
is a `LinearForm`: a weight for each of the nodes' displacements u.

A type's file has these. One call serves all the elements of that type.

    class Spec(ElementSpec)      one element, as it is handed to the builder
    class …Group(Bundle)         all of them as arrays, with the field `at`; `Group` is a second name for it
    pack(specs, at) -> Group     `specs` may be empty
    update_trial(group, state, committed, trial, two_over_dt) -> bool

`update_trial` reads v from `trial.deformation`, and writes `trial.force` and `trial.tangent`. It returns whether any
tangent differs from the committed one. Every trial starts from `committed`, and a rejected one must leave no trace.
A few numbers of history go in `trial.variables`. `two_over_dt` is 2/Δt, or 0 in a static step.

These are optional:

    variable_count(group) -> int     how many of `Snapshot.variables` it needs for each deformation
    new_state(group) -> Bundle       history that is too large to copy in every trial; otherwise `state` is None
    commit(group, state, accepted)   moves that history on, once a step has been accepted
    damping_tangent(group, state, snapshot, factors, viscosity)
                                     changes the stiffness that tangent damping uses, as where concrete cracks
    add_relaxation(group, state, committed, two_over_dt, compatibility, residual)
                                     for forces that change even while nothing moves
    work(group) -> int               roughly how many multiplications a trial takes, for a type that is costly. A run
                                     uses that to report its progress at even intervals.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import ClassVar, NamedTuple

from yure.compiled import Bundle, inlined
from yure.solver.materials.hysteresis import Law

TRANSLATION, ROTATION, CURVATURE, STRAIN, WALL_EDGE_ELONGATION, AXIAL, BRACE, TORSION, JOINT_STRAIN, SUPPORT_LIFT = (
    range(10)
)
"""What a deformation is, which decides its units in results. These numbers are in saved files."""
ENDS_OF_TWO_PLANES = "X i", "X j", "Y i", "Y j"
"""The names of the hinges of an element that bends in two planes: the start i and the end j, in each plane."""


class Response(NamedTuple):
    """One deformation of an element, together with its force."""

    name: str
    quantity: int


class BendingPlane(NamedTuple):
    """The elastic part of a member as it bends in one plane."""

    length: float
    bending_stiffness: float
    """EI"""
    shear_stiffness: float
    """G·As, which may be infinite."""
    released: tuple[bool, bool] = False, False
    """Whether the start and the end are pinned. A pinned end's hinge has the law 0.0, which carries no moment."""

    def flexibility(self, bending_share: float) -> tuple[float, float]:
        """The diagonal and the off-diagonal of L/(6EI)·[[a, −1], [−1, a]] + 1/(G·As·L)·[[1, 1], [1, 1]].

        a is `bending_share`. It is 2 for the whole member, and 1 for what lies outside hinges of stiffness 6EI/L.
        """
        bending, shear = self.length / (6 * self.bending_stiffness), 1 / (self.shear_stiffness * self.length)
        return bending_share * bending + shear, shear - bending

    def stiffness(self) -> tuple[tuple[float, float], tuple[float, float]]:
        """The whole member's stiffness matrix against its two end rotations."""
        diagonal, across = self.flexibility(2)
        if any(self.released):
            return ((not self.released[0]) / diagonal, 0.0), (0.0, (not self.released[1]) / diagonal)
        own, other = diagonal / (diagonal**2 - across**2), -across / (diagonal**2 - across**2)
        return (own, other), (other, own)


class ElementSpec(ABC):
    RESPONSES: ClassVar[tuple[Response, ...]]
    """Its basic deformations. The builder takes a linear form for each."""
    HINGES: ClassVar[tuple[Response, ...]] = ()
    """Rotations inside it, which no node moves directly. The element works them out, and results report them."""
    FAILURE_IS_COLLAPSE: ClassVar[bool] = False
    """Whether passing its `limits` ends the structure. Otherwise the rest of its storey may carry on."""

    @abstractmethod
    def stiffness(self) -> Sequence[Sequence[float]]:
        """The initial k, as a matrix over `RESPONSES`."""

    def laws(self) -> Sequence[Law | None]:
        """For each of `HINGES` and then of `RESPONSES`, the law that says where it cracks and yields, if any does."""
        return [None] * (len(self.HINGES) + len(self.RESPONSES))

    def quantity(self, response: int) -> int:
        """Of one of `HINGES` and `RESPONSES`, counted together."""
        return (self.HINGES + self.RESPONSES)[response].quantity

    def planes(self) -> Sequence[BendingPlane]:
        """Of a member with hinges. Plane p has the hinges 2p and 2p + 1, and the end rotations of the same numbers."""
        return ()

    def limits(self) -> tuple[float, float] | None:
        """The least and the greatest value of its first deformation at which it still carries load."""
        return None


class Placement(Bundle):
    """Where a group's elements lie in a snapshot's arrays. They follow one another from these indices on."""

    count: int
    first_hinge: int
    first_deformation: int
    first_coupling: int
    """An element with n deformations has n·(n − 1) entries of `Snapshot.tangent` here, row by row."""


@inlined
def tangent_entry(at: Placement, element: int, size: int, i: int, j: int) -> int:
    """Where k[i, j] lies in `Snapshot.tangent`, for an element with `size` deformations."""
    if i == j:
        return at.first_deformation + element * size + i
    return at.first_coupling + (element * size + i) * (size - 1) + j - (j > i)
