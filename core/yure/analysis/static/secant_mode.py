"""The first mode of a structure as it softens."""

from collections.abc import Callable
from typing import Any

import numpy as np

from yure.analysis.modal.modes import leading_mode
from yure.analysis.static.control import DisplacementControl
from yure.base.values import Floats
from yure.solver.elements import bearing, spring, type_of
from yure.solver.integrators import static
from yure.solver.integrators.state import empty_matrix
from yure.solver.snapshot import Snapshot
from yure.solver.system.element_index import BEARING
from yure.solver.system.modes import main_eigenpairs


class SecantMode:
    """The first mode of the secant stiffness, with each spring's secant taken at its largest deformation."""

    def __init__(self, control: DisplacementControl, *, free: bool) -> None:
        """If `free`, the true first mode; else the lowest with inertia along the push alone."""
        structure = control.structure
        self._control, self._matrix, self._push = control, empty_matrix(structure), static.empty_push(structure)
        self._direction = np.zeros(len(control.along)) if free else control.along
        self._matrix.wanted[:] = structure.elastic_tangent
        index = structure.elements
        self._springs = np.array(
            [
                each
                for each in structure.outputs.deformations.tolist()
                if isinstance(index.elements[index.owners[each]].spec, spring.Spec)
            ],
            dtype=np.int64,
        )
        self._bearings = index.with_role(BEARING)[::2]
        coupled = (each for each in structure.groups if each.at.count and type_of(each) is not bearing)
        self._blocks = [_Blocks(control, each) for each in coupled if len(type_of(each).Spec.RESPONSES) > 1]
        self.loads: Callable[[Floats], Floats] = control.inertia if free else control.inertia_along
        self.shape = control.influence.copy()
        if free:
            pairs = main_eigenpairs(structure)
            self.shape = pairs.shapes[leading_mode(structure, pairs)].copy()

    def update(self) -> Floats:
        """The last shape stays if a storey has lost all its stiffness."""
        control, committed, rows = self._control, self._control.state.committed, self._springs
        sizes = np.abs(committed.deformation[rows])
        rows = rows[(sizes >= control.state.envelopes.peaks()[0, rows]) & (sizes > 1e-14)]
        self._matrix.wanted[rows] = np.maximum(
            committed.force[rows] / committed.deformation[rows], 1e-9 * control.system.initial_tangent[rows]
        )
        for row in self._bearings:
            moved, force = committed.deformation[row : row + 2], committed.force[row : row + 2]
            if moved @ moved > 1e-28:
                self._matrix.wanted[row : row + 2] = max(float(force @ moved / (moved @ moved)), 0.0)
        for blocks in self._blocks:
            blocks.update(committed, self._matrix.wanted)
        shape = self.shape.copy()
        if static.lowest_mode(
            control.system, self._matrix, self._push, control.structure.levels.equations, self._direction, shape
        ):
            self.shape = shape
        return self.shape


class _Blocks:
    """The secants of a group of elements that have several deformations, such as beams or sections.

    Each is the initial matrix k less the symmetric term r·rᵀ/(r·v), with r = k·v − q. It turns v into q exactly.
    """

    def __init__(self, control: DisplacementControl, group: Any) -> None:
        at, size = group.at, len(type_of(group).Spec.RESPONSES)
        self._deformations = at.first_deformation + np.arange(at.count * size).reshape(-1, size)
        is_diagonal, self._entries = np.eye(size, dtype=bool), np.zeros((at.count, size, size), dtype=np.int64)
        self._entries[:, is_diagonal] = self._deformations
        self._entries[:, ~is_diagonal] = at.first_coupling + np.arange(at.count * size * (size - 1)).reshape(
            at.count, -1
        )
        self._start = np.array(control.start)[:, self._deformations]
        self._initial = control.system.initial_tangent[self._entries]
        self._flexibility = np.linalg.pinv(self._initial)
        self._largest = np.zeros(at.count)

    def update(self, committed: Snapshot, stiffnesses: Floats) -> None:
        """Like a spring, an element that unloads keeps its secant. So does one whose secant would be unstable."""
        deformation = committed.deformation[self._deformations] - self._start[0]
        elastic = np.einsum("bij,bj->bi", self._initial, deformation)
        lost = elastic - (committed.force[self._deformations] - self._start[1])
        work, stored = (lost * deformation).sum(axis=1), (elastic * deformation).sum(axis=1)
        is_stable = work >= np.einsum("bi,bij,bj->b", lost, self._flexibility, lost)
        chosen = np.flatnonzero((stored >= self._largest) & (work > 1e-9 * stored) & is_stable)
        self._largest = np.maximum(self._largest, stored)
        softening = lost[chosen, :, None] * lost[chosen, None] / work[chosen, None, None]
        stiffnesses[self._entries[chosen]] = self._initial[chosen] - softening
