"""The first mode of a structure's secant stiffness, which changes as the structure softens during a push."""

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
        """If `free`, follow the true first mode, twist included.

        Otherwise follow the lowest mode that results when inertia forces act only along the push.
        """
        structure = control.structure
        self._control, self._matrix, self._push = control, empty_matrix(structure), static.empty_push(structure)
        self._direction = np.zeros(len(control.along)) if free else control.along
        self._matrix.wanted[:] = structure.elastic_tangent
        index = structure.elements
        self._springs = np.array(
            [
                each
                for place, each in enumerate(structure.outputs.deformations.tolist())
                if isinstance(index.elements[index.owners[each]].spec, spring.Spec)
                and not isinstance(structure.outputs.laws[place], float)
            ],
            dtype=np.int64,
        )
        self._largest = np.zeros(len(self._springs))
        self._bearings = index.with_role(BEARING)[::2]
        coupled = (each for each in structure.groups if each.at.count and type_of(each) is not bearing)
        self._secant_matrices = [
            _SecantMatrices(control, each) for each in coupled if len(type_of(each).Spec.RESPONSES) > 1
        ]
        self.loads: Callable[[Floats], Floats] = control.inertia if free else control.inertia_along
        self.shape = control.influence.copy()
        if free:
            pairs = main_eigenpairs(structure)
            self.shape = pairs.shapes[leading_mode(structure, pairs)].copy()

    def update(self) -> Floats:
        """Update the secant stiffnesses from the committed step, and return the mode shape by equation.

        If a storey has lost all its stiffness there is no mode to find, and the previous shape is returned.
        """
        control, committed, rows = self._control, self._control.state.committed, self._springs
        deformations, forces = committed.deformation - control.start[0], committed.force - control.start[1]
        sizes = np.abs(deformations[rows])
        self._largest = np.maximum(self._largest, sizes)
        rows = rows[(sizes >= self._largest) & (sizes > 1e-14)]
        self._matrix.wanted[rows] = np.maximum(
            forces[rows] / deformations[rows], 1e-9 * control.system.initial_tangent[rows]
        )
        for row in self._bearings:
            deformation, force = deformations[row : row + 2], forces[row : row + 2]
            if deformation @ deformation > 1e-28:
                self._matrix.wanted[row : row + 2] = max(float(force @ deformation / (deformation @ deformation)), 0.0)
        for matrices in self._secant_matrices:
            matrices.update(committed, self._matrix.wanted)
        shape = self.shape.copy()
        if static.lowest_mode(
            control.system, self._matrix, self._push, control.structure.levels.equations, self._direction, shape
        ):
            self.shape = shape
        return self.shape


class _SecantMatrices:
    """The secant stiffness matrices of a group of elements that have several deformations, such as beams or sections.

        ks = k − r·rᵀ/(r·v),   r = k·v − q

    k is an element's initial stiffness matrix. v and q are its deformations and forces, measured from the state under
    gravity. r is the force that yielding has removed. The secant ks is symmetric, and ks·v = q exactly.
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
        """Write the elements' secants into `stiffnesses`.

        An element that unloads keeps its previous secant, as a spring does. So does an element whose new secant would
        have a negative eigenvalue.
        """
        deformation = committed.deformation[self._deformations] - self._start[0]
        elastic_force = np.einsum("bij,bj->bi", self._initial, deformation)
        lost_force = elastic_force - (committed.force[self._deformations] - self._start[1])
        lost_work, elastic_work = (lost_force * deformation).sum(axis=1), (elastic_force * deformation).sum(axis=1)
        is_stable = lost_work >= np.einsum("bi,bij,bj->b", lost_force, self._flexibility, lost_force)
        chosen = np.flatnonzero((elastic_work >= self._largest) & (lost_work > 1e-9 * elastic_work) & is_stable)
        self._largest = np.maximum(self._largest, elastic_work)
        softening = lost_force[chosen, :, None] * lost_force[chosen, None] / lost_work[chosen, None, None]
        stiffnesses[self._entries[chosen]] = self._initial[chosen] - softening
