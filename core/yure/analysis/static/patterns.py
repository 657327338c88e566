"""Load patterns, and keeping the steps of a push."""

from collections.abc import Callable
from typing import Any

import numpy as np

from yure.analysis.modal.modes import principal_angle
from yure.analysis.pushover.result import Loading, Path, Pattern
from yure.analysis.springs.reported import SpringSet
from yure.analysis.static.control import Pusher, SecantMode
from yure.messages import InputError
from yure.model.codes import ai_shears, design_period
from yure.solver.modal import main_eigenpairs
from yure.solver.structure import Structure
from yure.values import Floats


def direction_of(structure: Structure, loading: Loading) -> float:
    if loading.direction is None:
        return 0.0 - principal_angle(structure, main_eigenpairs(structure))
    if structure.axes == 1 and abs(np.sin(loading.direction)) > 1e-9:
        raise InputError("push.direction", "this model moves along X only").at(field="direction")
    return loading.direction


def fixed_forces(structure: Structure, pattern: Pattern, loading: Loading) -> Floats:
    """One lateral force a floor."""
    masses, heights = (
        structure.system.mass[structure.floors.dofs[:, 0]],
        np.array([each or 1.0 for each in structure.heights]),
    )
    match pattern:
        case "ai":
            return -np.diff(ai_shears(masses, loading.design_period or design_period(heights.sum())), append=0.0)
        case "triangular":
            return np.asarray(masses * np.cumsum(heights))
        case "own":
            if len(loading.own_loads or ()) != len(masses) or sum(loading.own_loads or ()) <= 0:
                raise InputError(
                    "push.loads",
                    "needs {count} forces with a positive sum, from the lowest floor up",
                    count=len(masses),
                ).at(field="own_loads")
            return np.array(loading.own_loads)
        case _:
            return np.asarray(masses)


def start_pattern(pusher: Pusher, pattern: Pattern, loading: Loading) -> Callable[[], object]:
    """Set the first step's loads. Returns what to call before each later step."""
    if pattern not in ("mode", "map1", "map2"):
        loads = np.zeros(len(pusher.influence))
        loads[pusher.structure.floors.dofs[:, : len(pusher.along)]] = np.outer(
            fixed_forces(pusher.structure, pattern, loading), pusher.along
        )
        pusher.set_pattern(loads)
        return lambda: None
    mode = SecantMode(pusher, free=loading.direction is None)
    pusher.set_pattern(mode.loads(mode.update()))
    if pattern == "map1":
        # Hirata and Sugawara, eq. 1.
        return lambda: pusher.set_pattern(mode.loads(_without_noise(pusher)))
    return (lambda: pusher.set_pattern(mode.loads(mode.update()))) if pattern == "map2" else lambda: None


def _without_noise(pusher: Pusher) -> Floats:
    """In a symmetric building, rounding error would be fed back and grow into a sway or twist of its own."""
    energy = pusher.system.mass * pusher.displacement**2
    return np.where(energy < 1e-18 * energy.sum(), 0.0, pusher.displacement)


class Trail:
    """The steps of one push."""

    def __init__(
        self, pusher: Pusher, springs: SpringSet, label: str, direction: float, shape: Floats | None = None
    ) -> None:
        """D* and A* are taken on `shape` (floor, axis), or without one on each step's own displacements."""
        self.pusher, self.springs, self.label, self.direction, self.shape = pusher, springs, label, direction, shape
        structure = pusher.structure
        now, dofs, rows = pusher.state.committed, structure.floors.dofs, structure.reported_rows
        self._sources = (now.displacement, dofs), (now.resisting, dofs), (now.deformation, rows), (now.force, rows)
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
        structure = self.pusher.structure
        displacements, loads, deformations, forces = (kept[: self.count] for kept in self._kept)
        drifts, shears = np.diff(displacements, axis=1, prepend=0.0), np.cumsum(loads[:, ::-1], axis=1)[:, ::-1]
        if structure.axes == 3:
            offsets = structure.floors.offsets[1:]
            drifts[:, 1:, :2] += displacements[:, :-1, 2:] * offsets[:, ::-1] * (1, -1)
            arms = shears[:, 1:, 1] * offsets[:, 0] - shears[:, 1:, 0] * offsets[:, 1]
            shears[:, :-1, 2] += np.cumsum(arms[:, ::-1], axis=1)[:, ::-1]
        shapes = displacements if self.shape is None else self.shape
        equivalent = equivalent_response(structure, shapes, self.pusher.influence, displacements, loads)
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
