"""Where a member model's parts lie in the solver's arrays, and their end forces and reactions from those arrays."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from yure.assembly.members.elastic import Elastic
from yure.assembly.members.kinematics import Kinematics, Matrix
from yure.base.values import Floats, Integers

ABSENT = -1
"""The place of a deformation that has no element, because it is always zero."""
N, T, MY, MZ = 0, 1, 2, 4
"""A member's six basic forces. `MY` and `MZ` are each the first of two: at the start, and at the end."""


def gathered(values: Floats, places: Integers) -> Floats:
    """`values[..., places]`, with 0 where a place is `ABSENT`."""
    if not values.shape[-1]:
        return np.zeros((*values.shape[:-1], *places.shape))
    return np.where(places == ABSENT, 0.0, values[..., places])


def end_forces(basic: Floats, lengths: Floats, loads: Floats) -> Floats:
    """(…, member, 12): N, Vy, Vz, T, My and Mz on the flexible length, at its start and then at its end.

    `basic` is (…, member, basic force), and `loads` is (member; along its x, y or z) in kN/m.
    """
    axial, torque, yi, yj, zi, zj = np.moveaxis(basic, -1, 0)
    along_y, along_z, (x, y, z) = (zi + zj) / lengths, -(yi + yj) / lengths, loads.T * lengths / 2
    start, end = (
        (-axial - x, along_y - y, along_z - z, -torque, yi, zi),
        (axial - x, -along_y - y, -along_z - z, torque, yj, zj),
    )
    return np.stack([*start, *end], axis=-1) + 0.0


@dataclass(frozen=True, eq=False)
class Layout:
    elastic: Elastic
    equation_keys: Integers
    places: Integers
    """For each row of T, where its force lies in a snapshot."""
    reported: Integers
    """(member, basic force): its index among the reported springs."""
    first_brace: int
    """The index of the first brace among the reported springs."""
    pairs: Integers
    """(member, plane): where the envelopes keep the sum and the difference of its two end moments."""
    resultants: Mapping[str, Integers]
    """For each key of `yure.assembly.members.structure`, the (member, end) of each peak that is kept.

    `PLASTIC_ROTATIONS`: the resultant of a hinge's plastic rotations in the two planes.
    `DUCTILITIES`: where a hinge can yield in both planes, the resultant of its two rotations over those at yield.
    `SHEARS`: a concrete column's resultant of its two shears, each over its strength under double curvature.
    """
    wall_places: Integers
    """(wall, 7): among the reported springs, its shear and then the three springs of each edge from the foot up."""
    joint_places: Integers
    """(joint panel, 2): its index among the reported springs, and the member that is its column."""

    @property
    def kinematics(self) -> Kinematics:
        return self.elastic.kinematics

    @cached_property
    def node_movements(self) -> Matrix:
        """The matrix from the equations to the six components of each of the model's own nodes."""
        kinematics, keys = self.kinematics, self.equation_keys
        # A notional floor's equations come after all the nodes', and move none of them.
        is_real = keys < kinematics.size
        return kinematics.constraints[: 6 * kinematics.node_count][:, keys * is_real].multiply(is_real).tocsr()

    def node_displacements(self, displacements: Floats) -> Floats:
        """(…, node, 6) from (…, equation)."""
        return np.asarray((self.node_movements @ displacements.T).T).reshape(*displacements.shape[:-1], -1, 6)

    def reactions(self, forces: Floats, share: float = 1.0) -> Floats:
        """(node, 6): what the supports and their springs exert on the structure, under this `share` of the loads."""
        kinematics, by_row = self.kinematics, gathered(forces, self.places)
        reactions = (kinematics.deformations.T @ by_row - share * kinematics.loads).reshape(-1, 6)[
            : kinematics.node_count
        ]
        for index, node in enumerate(kinematics.model.nodes):
            reactions[index, [each for each in range(6) if each not in node.held] if node.support else slice(None)] = (
                0.0
            )
        for row, (index, component, _) in enumerate(kinematics.springs, kinematics.first_spring):
            reactions[index, component] = -by_row[row]
        return np.asarray(reactions)

    @property
    def bearing_places(self) -> Integers:
        """Where each bearing's vertical force lies in a snapshot."""
        return self.places[self.kinematics.first_bearing + 2 : self.kinematics.first_wall : 3]
