"""Running cyclic loading: one force at the top takes a model slowly through given displacements."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from yure.analysis.cyclic.result import CyclicResult
from yure.analysis.cyclic.settings import CyclicSettings
from yure.analysis.member_limits import limits_of
from yure.analysis.member_limits.rubber import static_table_notices
from yure.analysis.notices import model_notices
from yure.assembly import stable_structure
from yure.base.messages import InputError, Message, message
from yure.base.progress import Progress
from yure.model import Model
from yure.solver.integrators import limits, static
from yure.solver.integrators.gravity import under_gravity
from yure.solver.integrators.state import empty_matrix
from yure.solver.system.structure import Structure

# A step is at most the largest displacement over `_STEPS_TO_THE_PEAK`. A step that still fails after `_MOST_HALVINGS`
# halvings is halved once more and iterated on the initial stiffness.
_STEPS_TO_THE_PEAK, _MOST_HALVINGS = 100, 7
# The amount of computation between two reports of progress.
_MULTIPLICATIONS_PER_REPORT = 2_000_000
# In a model with bearings or without height, a displacement beyond this (m) is taken for a mistake of units.
_LARGEST_DISPLACEMENT = 10.0


class _Actuator:
    """Moves the top of a structure along one direction, under displacement control."""

    def __init__(self, structure: Structure, direction: float, longest_step: float) -> None:
        self.structure, self.state, self._longest = structure, under_gravity(structure), longest_step
        self._matrix, self._push = empty_matrix(structure), static.empty_push(structure)
        top = structure.levels.equations[-1, :2]
        self._push.pattern[top] = self._push.control[top] = [math.cos(direction), math.sin(direction)][: len(top)]
        self._start, self._limits = (
            float(self._push.control @ self.state.committed.displacement),
            limits.deformation_limits(structure),
        )
        self.position = self.force = 0.0
        self.solutions = 0

    def move(self, target: float) -> bool:
        """Move the top to the displacement `target` in equal steps. Returns False if no equilibrium is found."""
        count = math.ceil(abs(target - self.position) / self._longest)
        return all(self._reach(place, 0) for place in np.linspace(self.position, target, count + 1)[1:].tolist())

    def _reach(self, target: float, depth: int) -> bool:
        """Take one step to `target`, or two half steps if that does not converge. `depth` counts the halvings."""
        system, self.solutions = self.structure.system, self.solutions + 1
        converged, force = static.solve(
            system, self.state, self._matrix, self._push, 0.0, self._start + target, depth > _MOST_HALVINGS
        )
        if converged:
            static.accept(system, self.state)
            self.position, self.force = target, force
            return True
        return (
            depth <= _MOST_HALVINGS
            and self._reach((self.position + target) / 2, depth + 1)
            and self._reach(target, depth + 1)
        )

    @property
    def is_crushed(self) -> bool:
        return (
            limits.failure_is_collapse(self.structure)
            and limits.fallen_storey(self.structure, self._limits, self.state.committed) is not None
        )


def run_cyclic(model: Model, settings: CyclicSettings) -> Iterator[Progress[CyclicResult]]:
    structure, path = stable_structure(model, settings.p_delta), settings.path
    if structure.axes == 1 and settings.direction:
        raise InputError("cyclic.direction", "the model moves along X only").at(field="direction")
    heights = model.storey_heights
    if np.abs(path).max() > (_LARGEST_DISPLACEMENT if heights is None or model.all_bearings else heights.sum() / 2):
        raise InputError(
            "cyclic.far",
            "the displacements reach {reach:g} m, which is too far; check their unit",
            reach=np.abs(path).max(),
        )
    actuator = _Actuator(structure, settings.direction, max(np.abs(path).max(), 1e-9) / _STEPS_TO_THE_PEAK)
    forces, notices, outcome = list[float](), list(model_notices(model, structure)), "completed"
    if any(damper.spring is None for _, damper in model.all_dampers):
        notices.append(message("pushover.viscous", "Oil and viscous dampers carry nothing in a slow push."))

    def result(outcome: Any) -> CyclicResult:
        return CyclicResult.model_construct(
            model=model,
            settings=settings,
            outcome=outcome,
            displacements=path[: len(forces)],
            forces=np.array(forces),
            notices=tuple(notices),
        )

    for target in path.tolist():
        if not actuator.move(target) or actuator.is_crushed:
            outcome = "collapsed" if actuator.is_crushed else "diverged"
            notices.append(_stop_notice(outcome, len(forces) + 1, actuator.position))
            break
        forces.append(actuator.force)
        if actuator.solutions > (_MULTIPLICATIONS_PER_REPORT / structure.work_per_step):
            actuator.solutions = 0
            yield Progress(len(forces) / len(path), result("running"))
    member_limits, along = limits_of(model), (math.cos(settings.direction), math.sin(settings.direction))
    peaks = member_limits.peaks(structure, actuator.state)
    notices += member_limits.at_peaks(peaks, peaks.ductilities)
    notices += static_table_notices(model, structure, actuator.state)
    notices += member_limits.under_base_shears(np.outer(forces, along))
    yield Progress(1.0, result(outcome).replace())


def _stop_notice(outcome: str, point: int, moved: float) -> Message:
    if outcome == "collapsed":
        return message("cyclic.crushed", "The pier is crushed by its weight at point {point:,}.", point=point)
    return message(
        "cyclic.diverged",
        "No equilibrium was found beyond {moved:.4g} m, on the way to point {point:,}.",
        point=point,
        moved=moved,
    )
