"""Recording the steps of a push as it runs."""

from typing import Any

import numpy as np

from yure.analysis.springs.reported import SpringSet
from yure.analysis.static.control import DisplacementControl
from yure.analysis.static.path import Path
from yure.base.values import Floats
from yure.solver.system.structure import Structure

# Room for a push with the default settings, so that a large frame's histories are never copied.
_USUAL_STEPS = 512


class PushoverRecorder:
    """Collects the committed steps of one push, and returns them as a `Path`."""

    def __init__(
        self,
        control: DisplacementControl,
        springs: SpringSet,
        label: str,
        direction: float,
        shape: Floats | None = None,
    ) -> None:
        """`shape` (floor, axis) is the mode shape φ of D* and A*. Without it, φ is each step's own displacements."""
        self.control, self.springs, self.label, self.direction, self.shape = control, springs, label, direction, shape
        levels, outputs = control.structure.levels, control.structure.outputs
        shapes: tuple[tuple[int, ...], ...] = (*[levels.equations.shape] * 3, outputs.signs.shape, outputs.signs.shape)
        shapes += ((control.structure.equation_count * control.structure.is_general,),)
        self._histories = [np.empty((_USUAL_STEPS, *shape)) for shape in shapes]
        self.count = 0
        self.record()

    def record(self) -> None:
        """Keep the step that has just been committed."""
        if self.count == len(self._histories[0]):
            self._histories = [np.concatenate([history, np.empty_like(history)]) for history in self._histories]
        committed, structure = self.control.state.committed, self.control.structure
        levels, outputs = structure.levels, structure.outputs
        displacements, drifts, loads, deformations, forces, of_equations = self._histories
        moved = self.control.displacement
        displacements[self.count], drifts[self.count] = moved[levels.equations], levels.drifts(moved)
        loads[self.count], of_equations[self.count] = (
            self.control.lateral_forces[levels.equations],
            moved[: of_equations.shape[1]],
        )
        np.multiply(outputs.signs, committed.deformation[outputs.deformations], out=deformations[self.count])
        np.multiply(outputs.signs, committed.force[outputs.deformations], out=forces[self.count])
        self.count += 1

    def path(self, outcome: Any = "running") -> Path:
        """The steps recorded so far."""
        structure = self.control.structure
        displacements, drifts, loads, deformations, forces, of_equations = (
            history[: self.count] for history in self._histories
        )
        shapes = displacements if self.shape is None else self.shape
        equivalent = equivalent_response(structure, shapes, self.control.influence, displacements, loads)
        return Path(
            label=self.label,
            outcome=outcome,
            direction=self.direction,
            displacements=displacements,
            loads=loads,
            drifts=drifts,
            shears=structure.levels.shears(loads),
            deformations=deformations,
            forces=forces,
            equivalent_displacements=equivalent[0],
            equivalent_accelerations=equivalent[1],
            springs=self.springs,
            equation_displacements=of_equations if structure.is_general else None,
        )


def equivalent_response(
    structure: Structure, shapes: Floats, influence: Floats, displacements: Floats, loads: Floats
) -> Floats:
    """The equivalent oscillator's displacement and acceleration, as (D* or A*, step).

        D* = φᵀ·M·u / φᵀ·M·α,   A* = φᵀ·R / φᵀ·M·α   (Fujii et al. 2005, eq. 14 and 15)

    u are the `displacements` and R the restoring forces `loads`, both (step, floor, axis). φ is `shapes`: one shape, or
    one for each step. α is `influence`, each equation's displacement under a unit ground displacement.
    """
    masses, along = structure.levels.masses, influence[structure.levels.equations]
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
