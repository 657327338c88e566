"""The top of a model taken slowly through given displacements, by one force there."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from yure.analysis.cyclic.result import CyclicResult
from yure.analysis.cyclic.settings import CyclicSettings
from yure.analysis.member_limits import pier as pier_limits
from yure.analysis.member_limits.axial import axial_notices, independent_notices, with_weight
from yure.analysis.member_limits.shear import shear_notices
from yure.analysis.notices import model_notices
from yure.assembly import stable_structure
from yure.base.messages import InputError, Message, message
from yure.base.progress import Progress
from yure.base.values import Floats
from yure.model import Model
from yure.solver import collapse, static
from yure.solver.resistance import empty_matrix
from yure.solver.structure import Structure

_STEPS_TO_THE_PEAK, _MOST_HALVINGS, _SOLUTIONS_PER_LOOK = 100, 7, 400
_FURTHEST = 10.0


class _Jack:
    def __init__(self, structure: Structure, direction: float, longest_step: float) -> None:
        self.structure, self.state, self._longest = structure, static.under_gravity(structure), longest_step
        self._matrix, self._push = empty_matrix(structure), static.empty_push(structure)
        top = structure.floor_dofs[-1][:2]
        self._push.pattern[top] = self._push.control[top] = [math.cos(direction), math.sin(direction)][: len(top)]
        self._start, self._watch = (
            float(self._push.control @ self.state.committed.displacement),
            collapse.watching(structure),
        )
        self.place = self.force = 0.0
        self.solutions = 0

    def move(self, target: float) -> bool:
        count = math.ceil(abs(target - self.place) / self._longest)
        return all(self._reach(place, 0) for place in np.linspace(self.place, target, count + 1)[1:].tolist())

    def _reach(self, target: float, depth: int) -> bool:
        system, self.solutions = self.structure.system, self.solutions + 1
        converged, force = static.solve(
            system, self.state, self._matrix, self._push, 0.0, self._start + target, depth > _MOST_HALVINGS
        )
        if converged:
            static.accept(system, self.state)
            self.place, self.force = target, force
            return True
        return (
            depth <= _MOST_HALVINGS
            and self._reach((self.place + target) / 2, depth + 1)
            and self._reach(target, depth + 1)
        )

    @property
    def is_crushed(self) -> bool:
        return (
            bool(self.structure.crushing)
            and collapse.fallen_storey(self.structure, self._watch, self.state.committed) is not None
        )


def run_cyclic(model: Model, settings: CyclicSettings) -> Iterator[Progress[CyclicResult]]:
    structure, path = stable_structure(model, settings.p_delta), settings.path
    if structure.axes == 1 and settings.direction:
        raise InputError("cyclic.direction", "the model moves along X only").at(field="direction")
    heights = model.storey_heights
    if np.abs(path).max() > (_FURTHEST if heights is None or model.all_bearings else heights.sum() / 2):
        raise InputError(
            "cyclic.far",
            "the displacements reach {reach:g} m, which is too far; check their unit",
            reach=np.abs(path).max(),
        )
    jack = _Jack(structure, settings.direction, max(np.abs(path).max(), 1e-9) / _STEPS_TO_THE_PEAK)
    forces, bends, notices, outcome = list[float](), list[Floats](), list(model_notices(model, structure)), "completed"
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
        if not jack.move(target) or jack.is_crushed:
            outcome = "collapsed" if jack.is_crushed else "diverged"
            notices.append(_stopped(outcome, len(forces) + 1, jack.place))
            break
        forces.append(jack.force)
        if structure.sections is not None:
            bends.append(jack.state.committed.deformation[: 3 * structure.sections.count] / structure.sections.length)
        if jack.solutions > (_SOLUTIONS_PER_LOOK if structure.members is None else 10):
            jack.solutions = 0
            yield Progress(len(forces) / len(path), result("running"))
    notices += pier_limits.section_notices(model, np.array(bends))
    along = math.cos(settings.direction), math.sin(settings.direction)
    notices += pier_limits.shear_notices(model, np.outer(forces, along))
    if (frame := jack.state.frame) is not None:
        notices += shear_notices(model, frame.end_moments, frame.ductilities)
        notices += independent_notices(model, frame.independent_range)
        notices += axial_notices(model, with_weight(model, frame.axial_range) if len(frame.axial_range) else None)
    yield Progress(1.0, result(outcome).replace())


def _stopped(outcome: str, point: int, moved: float) -> Message:
    if outcome == "collapsed":
        return message("cyclic.crushed", "The pier is crushed by its weight at point {point:,}.", point=point)
    return message(
        "cyclic.diverged",
        "No equilibrium was found beyond {moved:.4g} m, on the way to point {point:,}.",
        point=point,
        moved=moved,
    )
