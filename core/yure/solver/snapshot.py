"""The structure at one instant."""

from itertools import accumulate

from yure.base.values import Floats
from yure.compiled import Bundle
from yure.compiled.vectors import WIDTH, aligned

INPUT, KINETIC, DAMPING, STRAIN = range(4)
"""The parts of `Snapshot.energy`."""


class Snapshot(Bundle):
    """A static step leaves the fields of motion at zero."""

    displacement: Floats
    load: Floats
    resisting: Floats
    velocity: Floats
    acceleration: Floats
    damping_force: Floats
    deformation: Floats
    """This and the next three are for each row."""
    largest_deformation: Floats
    force: Floats
    rate: Floats
    tangent: Floats
    """For each pair."""
    springs: Floats
    ground: Floats
    energy: Floats
    everything: Floats
    """The block that all the others are parts of."""


def empty_snapshot(dofs: int, rows: int, state_size: int, tangent: Floats) -> Snapshot:
    sizes = [dofs] * 6 + [rows] * 4 + [len(tangent), rows * state_size, 2, 4]
    # Zeros fill each array up to whole vectors, so that a short one can be taken as one.
    starts = [0, *accumulate(size + -size % WIDTH for size in sizes)]
    block = aligned(starts[-1])
    *vectors, tangents, springs, ground, energy = (
        block[start : start + size] for size, start in zip(sizes, starts, strict=False)
    )
    tangents[:] = tangent
    return Snapshot(*vectors, tangents, springs.reshape(rows, state_size), ground, energy, block)  # type: ignore[call-arg]
