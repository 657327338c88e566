"""Keeping the steps of a push as it goes."""

from typing import Any

import numpy as np

from yure.analysis.springs.reported import SpringSet
from yure.analysis.static.control import DisplacementControl
from yure.analysis.static.path import Path
from yure.base.values import Floats
from yure.solver.structure import Structure


class PushoverRecorder:
    """The steps of one push."""

    def __init__(
        self,
        control: DisplacementControl,
        springs: SpringSet,
        label: str,
        direction: float,
        shape: Floats | None = None,
    ) -> None:
        """D* and A* are taken on `shape` (floor, axis), or without one on each step's own displacements."""
        self.control, self.springs, self.label, self.direction, self.shape = control, springs, label, direction, shape
        structure = control.structure
        now, dofs, rows = control.state.committed, structure.floors.dofs, structure.reported_rows
        base = np.array([] if structure.base is None else [structure.base], dtype=int)
        self._sources = (
            (now.displacement, dofs),
            (now.resisting, dofs),
            (now.deformation, rows),
            (now.force, rows),
            (now.displacement, base),
        )
        self._kept = [np.zeros((64, *where.shape)) for _, where in self._sources]
        self.count = 0
        self.note()

    def note(self) -> None:
        if self.count == len(self._kept[0]):
            self._kept = [np.concatenate([kept, np.zeros_like(kept)]) for kept in self._kept]
        for kept, (values, where) in zip(self._kept, self._sources, strict=True):
            kept[self.count] = values[where]
        self.count += 1

    def path(self, outcome: Any = "running") -> Path:
        structure = self.control.structure
        displacements, loads, deformations, forces, base = (kept[: self.count] for kept in self._kept)
        drifts, shears = np.diff(displacements, axis=1, prepend=0.0), np.cumsum(loads[:, ::-1], axis=1)[:, ::-1]
        drifts[:, 0, 0] -= base.sum(axis=1)
        if structure.axes == 3:
            offsets = structure.floors.offsets[1:]
            drifts[:, 1:, :2] += displacements[:, :-1, 2:] * offsets[:, ::-1] * (1, -1)
            arms = shears[:, 1:, 1] * offsets[:, 0] - shears[:, 1:, 0] * offsets[:, 1]
            shears[:, :-1, 2] += np.cumsum(arms[:, ::-1], axis=1)[:, ::-1]
        shapes = displacements if self.shape is None else self.shape
        equivalent = equivalent_response(structure, shapes, self.control.influence, displacements, loads)
        return Path(
            label=self.label,
            outcome=outcome,
            direction=self.direction,
            displacements=displacements,
            loads=loads,
            drifts=drifts,
            shears=shears,
            deformations=deformations,
            forces=forces,
            equivalent_displacements=equivalent[0],
            equivalent_accelerations=equivalent[1],
            springs=self.springs,
        )


def equivalent_response(
    structure: Structure, shapes: Floats, influence: Floats, displacements: Floats, loads: Floats
) -> Floats:
    """D* = φᵀ·M·u / φᵀ·M·α and A* = φᵀ·R / φᵀ·M·α (Fujii et al. 2005, eq. 14 and 15), for arrays over floors."""
    masses, along = structure.system.mass[structure.floors.dofs], influence[structure.floors.dofs]
    excited = (shapes * masses * along).sum(axis=(-2, -1))
    sums = np.array([(shapes * masses * displacements).sum(axis=(-2, -1)), (shapes * loads).sum(axis=(-2, -1))])
    return np.asarray(
        np.divide(
            sums,
            excited,
            out=np.zeros_like(sums),
            where=np.abs(excited) > 1e-12 * masses[:, 0].sum() * np.abs(shapes).max(),
        )
    )
