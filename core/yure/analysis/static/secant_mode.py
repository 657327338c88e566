"""The first mode of a structure as it softens."""

from collections.abc import Callable

import numpy as np

from yure.analysis.modal.modes import leading_mode
from yure.analysis.static.control import DisplacementControl
from yure.base.values import Floats
from yure.solver import static
from yure.solver.modal import main_eigenpairs
from yure.solver.resistance import empty_matrix
from yure.solver.snapshot import Snapshot


class SecantMode:
    """The first mode of the secant stiffness, with each spring's secant taken at its largest deformation."""

    def __init__(self, control: DisplacementControl, *, free: bool) -> None:
        """If `free`, the true first mode; else the lowest with inertia along the push alone."""
        structure = control.structure
        self._control, self._matrix, self._push = control, empty_matrix(structure), static.empty_push(structure)
        self._direction = np.zeros(len(control.along)) if free else control.along
        self._matrix.wanted[:] = structure.elastic_tangent
        self._springs = structure.reported_rows[structure.reported_rows >= structure.first_spring]
        self._blocks = _Blocks(control) if structure.members or structure.sections else None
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
        if self._blocks:
            self._blocks.update(now, self._matrix.wanted)
        shape = self.shape.copy()
        if static.lowest_mode(
            control.system, self._matrix, self._push, control.structure.floors.dofs, self._direction, shape
        ):
            self.shape = shape
        return self.shape


class _Blocks:
    """A member's or section's secant: its initial matrix K less the symmetric rank-one term that makes K·d = f."""

    def __init__(self, control: DisplacementControl) -> None:
        structure = control.structure
        first, size = (0, 3) if structure.members is None else (structure.members.first_row, 2)
        self._rows = slice(first, structure.first_spring)
        self._start = np.array(control.start)[:, self._rows]
        self._block = np.arange(structure.first_spring - first) // size
        self._place = np.arange(structure.first_spring - first) % size
        if structure.members is not None:
            rows = structure.members.columns.rows - first
            self._block[rows], self._place[rows] = self._block[rows[:, :1]], np.arange(rows.shape[1])
        self._pairs = np.r_[self._rows, len(structure.rows) : len(structure.system.pairs)]
        left, right = structure.system.pairs[self._pairs].T.astype(np.int64) - first
        self._cells = self._block[left], self._place[left], self._place[right]
        self._initial = np.zeros((self._block.max() + 1, *[self._place.max() + 1] * 2))
        self._initial[self._cells] = structure.system.initial_tangent[self._pairs]
        self._flexibility = np.linalg.pinv(self._initial)
        self._largest = np.zeros(len(self._initial))

    def update(self, now: Snapshot, stiffnesses: Floats) -> None:
        """Like a spring, a block that unloads keeps its secant. So does one whose secant would be unstable."""
        deformation, force = both = np.zeros((2, *self._initial.shape[:2]))
        both[:, self._block, self._place] = np.array([now.deformation, now.force])[:, self._rows] - self._start
        elastic = np.einsum("bij,bj->bi", self._initial, deformation)
        lost = elastic - force
        work, stored = (lost * deformation).sum(axis=1), (elastic * deformation).sum(axis=1)
        is_stable = work >= np.einsum("bi,bij,bj->b", lost, self._flexibility, lost)
        chosen = ((stored >= self._largest) & (work > 1e-9 * stored) & is_stable)[self._cells[0]]
        self._largest = np.maximum(self._largest, stored)
        block, left, right = (each[chosen] for each in self._cells)
        stiffnesses[self._pairs[chosen]] = (
            self._initial[block, left, right] - lost[block, left] * lost[block, right] / work[block]
        )
