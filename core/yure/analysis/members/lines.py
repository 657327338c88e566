"""A member model's storey shears, divided among the frame lines that carry them."""

from typing import NamedTuple

import numpy as np
import scipy

from yure.assembly.members.kinematics import OF_A_MEMBER, Matrix
from yure.assembly.members.layout import ABSENT, gathered
from yure.assembly.members.structure import MemberStructure
from yure.base.values import Floats, Integers
from yure.solver.system.structure import Structure


class Line(NamedTuple):
    """All that carries shear along one axis, in one storey and at one position across that axis."""

    storey: int
    position: float


class FrameLines:
    """The lines along X (`axis` 0) or along Y (1). A sloping or skew part counts as lying at its middle."""

    def __init__(self, structure: MemberStructure, axis: int) -> None:
        self.structure, layout = structure, structure.layout
        geometry, shears = layout.kinematics.model.geometry, structure.readings.shears  # type: ignore[union-attr]
        parts = (geometry.members, OF_A_MEMBER), (geometry.braces, 3), (geometry.dampers, 3), (geometry.bearings, 3)
        ends = np.vstack([np.repeat(lines.ends, rows, axis=0) for lines, rows in parts])
        ends = np.vstack([ends, np.reshape([row.ends for row in layout.kinematics.walls.rows], (-1, 2)).astype(int)])
        at_nodes = [each.node for each in layout.kinematics.model.joint_layout.joints]
        at_nodes += [node for node, _, _ in layout.kinematics.springs]
        ends = np.vstack([ends, np.repeat(np.array(at_nodes, dtype=int), 2).reshape(-1, 2)])
        rows = np.flatnonzero(layout.places != ABSENT)
        self._across = np.full((structure.deformation_count, 2), np.nan)
        """(deformation, start or end): where its part's ends lie across the axis."""
        self._across[layout.places[rows]] = geometry.positions[ends[rows], 1 - axis].round(3)
        is_along = shears.entry_rows % 3 == axis
        keys = np.column_stack([shears.entry_rows // 3, self._across[shears.indices].mean(axis=1)])[is_along]
        distinct, numbers = np.unique(keys, axis=0, return_inverse=True)
        self.lines = [Line(int(storey), position) for storey, position in distinct.tolist()]
        entries = shears.weights[is_along], (numbers, shears.indices[is_along])
        self._shears: Matrix = scipy.sparse.csr_array(entries, shape=(len(distinct), structure.deformation_count))

    def of_springs(self, forces: Floats) -> Floats:
        """(line, step): the shears under the reported springs' `forces` (step, spring), counted from the first step."""
        return np.asarray(self._shears[:, self.structure.outputs.deformations] @ (forces - forces[0]).T)

    def elastic(self, displacements: Floats) -> Floats:
        """Each line's shear when the elastic structure has these displacements."""
        layout = self.structure.layout
        movements = np.zeros(layout.kinematics.size)
        movements[layout.equation_keys] = displacements
        by_row = layout.elastic.stiffnesses @ (layout.kinematics.compatibility @ movements)
        rows: Integers = np.full(self.structure.deformation_count, ABSENT)
        rows[layout.places[layout.places != ABSENT]] = np.flatnonzero(layout.places != ABSENT)
        return np.asarray(self._shears @ gathered(by_row, rows))

    def springs_of(self, line: Line) -> np.ndarray:
        """Marks the reported springs of the members and braces that lie in the line's plane and storey."""
        outputs = self.structure.outputs
        middles = self._across[outputs.deformations]
        is_in_plane = (np.abs(middles - line.position) < 1e-3).all(axis=1)
        return np.asarray(is_in_plane & (outputs.storeys == line.storey))


def storey_shears(structure: Structure, forces: Floats, axis: int) -> Floats:
    """(storey, step): the sum of all lines' `FrameLines.of_springs`."""
    assert structure.readings is not None
    weights = structure.readings.shears.dense(structure.deformation_count)[axis::3, structure.outputs.deformations]
    return np.asarray(weights @ (forces - forces[0]).T)
