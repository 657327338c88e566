"""The structure at one instant."""

from itertools import accumulate

import numpy as np

from yure.compiled import Bundle
from yure.values import Floats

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
    block = np.zeros(sum(sizes))
    *vectors, tangents, springs, ground, energy = (
        block[end - size : end] for size, end in zip(sizes, accumulate(sizes), strict=True)
    )
    tangents[:] = tangent
    return Snapshot(*vectors, tangents, springs.reshape(rows, state_size), ground, energy, block)  # type: ignore[call-arg]
