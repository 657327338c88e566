"""Running cyclic loading: forces at the top take a model slowly through given displacements."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from yure.analysis.cyclic.actuators import Actuator, LineActuator, PlanActuator
from yure.analysis.cyclic.overlay import check_loops, with_loops
from yure.analysis.cyclic.result import CyclicResult
from yure.analysis.cyclic.settings import CyclicSettings
from yure.analysis.cyclic.steps import StepRecorder
from yure.analysis.member_limits import limits_of
from yure.analysis.member_limits.rubber import static_table_notices
from yure.analysis.notices import model_notices
from yure.analysis.static.patterns import across_a_wall
from yure.assembly import stable_structure, with_top_springs
from yure.base.messages import InputError, Message, message
from yure.base.progress import Progress
from yure.base.values import Floats
from yure.model import Model
from yure.solver.system.structure import Structure

# A step is at most the largest displacement over this number.
_STEPS_TO_THE_PEAK = 100
# The amount of computation between two reports of progress.
_MULTIPLICATIONS_PER_REPORT = 2_000_000
# In a model with bearings or without height, a displacement beyond this (m) is taken for a mistake of units.
_LARGEST_DISPLACEMENT = 10.0


def _actuator(model: Model, structure: Structure, settings: CyclicSettings, points: Floats) -> Actuator:
    """The actuator for the path through `points` (point, direction). Refuses a path that the model cannot follow."""
    if structure.axes == 1 and settings.is_two_way:
        error = InputError("cyclic.one-axis", "the model moves along X only, so it cannot follow a path in plan")
        raise error.at(field="loop" if settings.loop else "shape")
    if structure.axes == 1 and settings.direction:
        raise InputError("cyclic.direction", "the model moves along X only").at(field="direction")
    if structure.plane is not None and getattr(model, "is_held_across", False):
        in_plan = (
            points if settings.is_two_way else points * (math.cos(settings.direction), math.sin(settings.direction))
        )
        if np.abs(in_plan[:, 1 - structure.plane]).max() > 1e-6 * np.abs(in_plan).max():
            raise across_a_wall(structure.plane).at(
                field=("loop" if settings.loop else "shape") if settings.is_two_way else "direction"
            )
    heights, reach = model.storey_heights, float(np.linalg.norm(points, axis=1).max())
    if reach > (_LARGEST_DISPLACEMENT if heights is None or model.all_bearings else heights.sum() / 2):
        raise InputError(
            "cyclic.far", "the displacements reach {reach:g} m, which is too far; check their unit", reach=reach
        )
    longest_step = max(reach, 1e-9) / _STEPS_TO_THE_PEAK
    if not settings.is_two_way:
        return LineActuator(structure, longest_step, settings.direction)
    held = with_top_springs(model, p_delta=settings.p_delta, braced=structure.is_braced)
    return PlanActuator(held, longest_step, holds_twist=settings.twist == "held" and structure.axes == 3)


def _opening_notices(model: Model, structure: Structure, settings: CyclicSettings, path: Floats) -> Iterator[Message]:
    yield from model_notices(model, structure)
    if any(damper.spring is None for _, damper in model.all_dampers):
        yield message("pushover.viscous", "Oil and viscous dampers carry nothing in a slow push.")
    if not settings.is_two_way:
        return
    if settings.twist == "held" and structure.axes < 3:
        yield message("cyclic.no-twist", "This model does not twist, so no torque is needed to hold it.")
    if structure.plane is not None and np.abs(path[:, 1 - structure.plane]).max() > 1e-9:
        yield message(
            "cyclic.across",
            "This plane frame lies along {axis}. The path also moves it across its plane, where its columns stand as "
            "free cantilevers.",
            axis="XY"[structure.plane],
        )


def run_cyclic(model: Model, settings: CyclicSettings) -> Iterator[Progress[CyclicResult]]:
    structure, path = stable_structure(model, settings.p_delta), settings.path_on(model)
    points = path.reshape(len(path), -1)
    actuator = _actuator(model, structure, settings, points)
    check_loops(model, settings)
    notices, outcome = list(_opening_notices(model, structure, settings, path)), "completed"
    readings, count = np.zeros((len(path), len(actuator.reading))), 0
    recorder = StepRecorder(model, actuator)

    def result(outcome: Any) -> CyclicResult:
        about_z = readings[:count, 2] if readings.shape[1] == 3 else None
        return CyclicResult.model_construct(
            model=model,
            settings=settings,
            outcome=outcome,
            displacements=path[:count],
            forces=readings[:count, :2] if settings.is_two_way else readings[:count, 0],
            twists=about_z if settings.twist == "free" else None,
            torques=about_z if settings.twist == "held" else None,
            steps=recorder.steps(),
            notices=tuple(notices),
        )

    for target in points:
        if not actuator.move(target, recorder.record) or actuator.is_crushed:
            outcome = "collapsed" if actuator.is_crushed else "diverged"
            notices.append(_stop_notice(outcome, count + 1, actuator.position))
            break
        readings[count], count = actuator.reading, count + 1
        if actuator.solutions > (_MULTIPLICATIONS_PER_REPORT / structure.work_per_step):
            actuator.solutions = 0
            yield Progress(count / len(path), result("running"))
    member_limits, along = limits_of(model), (math.cos(settings.direction), math.sin(settings.direction))
    peaks, forces = member_limits.peaks(actuator.structure, actuator.state), recorder.steps().forces
    notices += member_limits.at_peaks(peaks, peaks.ductilities)
    notices += static_table_notices(model, actuator.structure, actuator.state)
    notices += member_limits.under_base_shears(forces if settings.is_two_way else np.outer(forces, along))
    yield Progress(1.0, with_loops(result(outcome).replace(), settings))


def _stop_notice(outcome: str, point: int, position: Floats) -> Message:
    if outcome == "collapsed":
        return message("cyclic.crushed", "The pier is crushed by its weight at point {point:,}.", point=point)
    if len(position) == 2:
        return message(
            "cyclic.diverged",
            "No equilibrium was found beyond X = {x:.4g} m and Y = {y:.4g} m, on the way to point {point:,}.",
            point=point,
            x=position[0],
            y=position[1],
        )
    return message(
        "cyclic.diverged",
        "No equilibrium was found beyond {moved:.4g} m, on the way to point {point:,}.",
        point=point,
        moved=position[0],
    )
