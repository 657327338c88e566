"""The first mode of a structure as it softens."""

from collections.abc import Callable

import numpy as np

from yure.analysis.modal.modes import leading_mode
from yure.analysis.static.control import DisplacementControl
from yure.solver import static
from yure.solver.modal import main_eigenpairs
from yure.solver.resistance import empty_matrix
from yure.values import Floats


class SecantMode:
    """The first mode of the secant stiffness, with each spring's secant taken at its largest deformation."""

    def __init__(self, control: DisplacementControl, *, free: bool) -> None:
        """If `free`, the true first mode; else the lowest with inertia along the push alone."""
        structure = control.structure
        self._control, self._matrix, self._push = control, empty_matrix(structure), static.empty_push(structure)
        self._direction = np.zeros(len(control.along)) if free else control.along
        self._matrix.wanted[:] = structure.elastic_tangent
        self._springs = structure.reported_rows[structure.reported_rows >= structure.first_spring]
        self.loads: Callable[[Floats], Floats] = control.inertia if free else control.inertia_along
        self.shape = control.influence.copy()
        if free:
            pairs = main_eigenpairs(structure)
            self.shape = pairs.shapes[leading_mode(structure, pairs)].copy()

    def update(self) -> Floats:
        """The last shape stays if a storey has lost all its stiffness."""
        control, now, rows = self._control, self._control.state.committed, self._springs
        sizes = np.abs(now.deformation[rows])
        rows = rows[(sizes >= now.largest_deformation[rows]) & (sizes > 1e-14)]
        self._matrix.wanted[rows] = np.maximum(
            now.force[rows] / now.deformation[rows], 1e-9 * control.system.initial_tangent[rows]
        )
        for row in control.structure.bearing_rows:
            moved, force = now.deformation[row : row + 2], now.force[row : row + 2]
            if moved @ moved > 1e-28:
                self._matrix.wanted[row : row + 2] = max(float(force @ moved / (moved @ moved)), 0.0)
        if control.structure.members or control.structure.sections:
            self._update_blocks()
        shape = self.shape.copy()
        if static.lowest_mode(
            control.system, self._matrix, self._push, control.structure.floors.dofs, self._direction, shape
        ):
            self.shape = shape
        return self.shape

    def _update_blocks(self) -> None:
        """A member's or section's secant: its initial matrix less the symmetric rank-one term that makes K·d = f."""
        structure, now = self._control.structure, self._control.state.committed
        first, size = (0, 3) if structure.members is None else (structure.members.first_row, 2)
        blocks = np.arange(structure.first_spring - first) // size
        if structure.members is not None:
            rows = structure.members.columns.rows - first
            blocks[rows] = blocks[rows[:, :1]]
        inside = np.r_[first : structure.first_spring, len(structure.rows) : len(structure.system.pairs)]
        left, right = structure.system.pairs[inside].T.astype(np.int64) - first
        deformation, force = (
            values[first : structure.first_spring]
            for values in np.array([now.deformation, now.force]) - self._control.start
        )
        initial = structure.system.initial_tangent[inside]
        elastic = np.bincount(left, initial * deformation[right])
        lost = elastic - force
        work, stored = (np.bincount(blocks, each * deformation)[blocks[left]] for each in (lost, elastic))
        softened = work > 1e-9 * stored
        self._matrix.wanted[inside] = initial - np.divide(
            lost[left] * lost[right], work, out=np.zeros(len(work)), where=softened
        )
