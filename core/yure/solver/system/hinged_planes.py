"""A structure whose hinges are replaced by linear springs, for an equivalent linear analysis.

    k = (diag(1/kτ) + G)⁻¹,   τ = M/kτ

in each plane of each member with hinges. `yure.solver.elements.hinged_beam` explains τ and G.
"""

import numpy as np

from yure.base.values import Floats
from yure.solver.system.structure import Structure


class HingedPlanes:
    def __init__(self, structure: Structure) -> None:
        self._structure, index = structure, structure.elements
        planes = [
            (hinge + 2 * number, first + 2 * number, *plane.flexibility(1))
            for element, hinge, first in zip(index.elements, index.first_hinges, index.first_deformations, strict=True)
            for number, plane in enumerate(element.spec.planes())
        ]
        hinges, starts, self._diagonal, self._across = np.reshape(planes, (-1, 4)).T
        self._hinges, self._ends = (np.int64(each)[:, None] + np.arange(2) for each in (hinges, starts))  # type: ignore[index]
        entries = {(i, j): entry for entry, (i, j) in enumerate(structure.system.pairs.tolist())}
        couplings = [(entries[i, j], entries[j, i]) for i, j in self._ends.tolist()]
        self._couplings = np.array(couplings, dtype=np.int64).reshape(-1, 2)

    def tangent(self, stiffnesses: Floats) -> Floats:
        """The structure's tangent, with these stiffnesses for the deformations that it reports."""
        tangent = self._structure.system.initial_tangent.copy()
        tangent[self._structure.outputs.deformations] = stiffnesses
        hinges = tangent[self._hinges].T
        at_start, at_end = 1 + self._diagonal * hinges
        determinant = at_start * at_end - self._across**2 * hinges.prod(axis=0)
        tangent[self._ends] = np.transpose(hinges * [at_end, at_start] / determinant)
        tangent[self._couplings] = (-self._across * hinges.prod(axis=0) / determinant)[:, None]
        return tangent

    def reported_deformations(self, tangent: Floats, displacements: Floats) -> Floats:
        """(case, reported deformation) from (case, equation)."""
        deformations = self._structure.deformations(displacements)
        rotations = deformations[:, self._ends]
        moments = rotations * tangent[self._ends] + rotations[..., ::-1] * tangent[self._couplings]
        deformations[:, self._hinges] = moments / np.where(tangent[self._hinges], tangent[self._hinges], np.inf)
        return np.asarray(deformations[:, self._structure.outputs.deformations])
