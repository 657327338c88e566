"""An interacting column at the end of a wall: a `fibre_beam` whose axial force changes along it.

The wall's shear passes into the column all along its height, so N changes linearly from foot to head:

    N(z) = q₅ + q₆·z/h

q₅ is the force at the foot, and does work on the elongation. q₆ is the gain from foot to head. It does work on the
head's axial displacement less the mean of that along the column.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from yure.compiled import Bundle, inlined
from yure.solver.elements import fibre_beam
from yure.solver.elements.contract import AXIAL, Placement, Response
from yure.solver.snapshot import Snapshot


@dataclass(frozen=True)
class Spec(fibre_beam.Spec):
    RESPONSES = *fibre_beam.Spec.RESPONSES, Response("gain in N", AXIAL)

    def stiffness(self) -> Sequence[Sequence[float]]:
        """The axial flexibility is h/EA·[[1, 1/2], [1/2, 1/3]]."""
        *bending, (*_, axial) = super().stiffness()
        return (
            *((*row, 0) for row in bending),
            (0, 0, 0, 0, 4 * axial, -6 * axial),
            (0, 0, 0, 0, -6 * axial, 12 * axial),
        )


class BoundaryColumnGroup(Bundle):
    at: Placement
    columns: fibre_beam.FibreBeamGroup


Group = BoundaryColumnGroup


def pack(specs: Sequence[Spec], at: Placement) -> BoundaryColumnGroup:
    return BoundaryColumnGroup(at, fibre_beam.pack(specs, at, len(Spec.RESPONSES)))


def new_state(group: BoundaryColumnGroup) -> fibre_beam.FibreBeamState:
    return fibre_beam.new_state(group.columns)


def work(group: BoundaryColumnGroup) -> int:
    return fibre_beam.work(group.columns)


@inlined
def update_trial(
    group: BoundaryColumnGroup, state: fibre_beam.FibreBeamState, committed: Snapshot, trial: Snapshot, rate: float
) -> bool:
    return fibre_beam.update_trial(group.columns, state, committed, trial, rate)


@inlined
def commit(group: BoundaryColumnGroup, state: fibre_beam.FibreBeamState, accepted: Snapshot) -> None:
    fibre_beam.commit(group.columns, state, accepted)
