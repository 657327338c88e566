"""The structure at one instant."""

from itertools import accumulate

from yure.base.values import Floats
from yure.compiled import Bundle
from yure.compiled.vectors import WIDTH, aligned

INPUT, KINETIC, DAMPING, STRAIN = range(4)
"""The parts of `Snapshot.energy`."""


class Snapshot(Bundle):
    """A run keeps two of these: the committed state and the trial. A static step leaves velocities at zero."""

    displacement: Floats
    """u, relative to the ground. This and the next five have a value for each equation."""
    load: Floats
    """−M·ι·üg, the load that the ground's acceleration stands for."""
    resisting: Floats
    """Bᵀ·q"""
    velocity: Floats
    acceleration: Floats
    damping_force: Floats
    """C·u̇, without the part that is proportional to the mass."""
    deformation: Floats
    """v. This and the next two have a value for each basic deformation."""
    force: Floats
    """q"""
    deformation_rate: Floats
    tangent: Floats
    """The entries of k: first each deformation's own stiffness, and then those that couple two deformations."""
    variables: Floats
    """(deformation, variable): the history that a hysteresis rule or a bearing's law keeps."""
    ground: Floats
    """The ground's acceleration along X, Y and Z."""
    energy: Floats
    responses: Floats
    """`deformation` and then `force` as one array, each filled up to its `padded` length."""
    everything: Floats
    """The block that all the others are parts of."""


def padded(size: int) -> int:
    """The length of an array once zeros have filled it up to whole vectors of the processor."""
    return size + -size % WIDTH


def empty_snapshot(equations: int, deformations: int, variable_count: int, tangent: Floats) -> Snapshot:
    """Unloaded, with the initial `tangent`."""
    sizes = [equations] * 6 + [deformations] * 3 + [len(tangent), deformations * variable_count, 3, 4]
    starts = [0, *accumulate(map(padded, sizes))]
    block = aligned(starts[-1])
    *vectors, tangents, variables, ground, energy = (
        block[start : start + size] for size, start in zip(sizes, starts, strict=False)
    )
    tangents[:] = tangent
    variables, responses = variables.reshape(deformations, variable_count), block[starts[6] : starts[8]]
    return Snapshot(*vectors, tangents, variables, ground, energy, responses, block)  # type: ignore[call-arg]
