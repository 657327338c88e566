"""Running a pushover."""

import time
from collections.abc import Iterator

import numpy as np

from yure.analysis.member_limits import limits_of
from yure.analysis.member_limits.rubber import static_table_notices
from yure.analysis.members.suitability import push_notices
from yure.analysis.notices import across_notices, model_notices
from yure.analysis.pushover.result import PushoverResult
from yure.analysis.pushover.settings import PushoverSettings
from yure.analysis.springs.reported import SpringSet
from yure.analysis.static.control import BEARING_REACH, ISOLATION_ANGLE, DisplacementControl, Limit
from yure.analysis.static.ending import ending, furthest_drift, path_notices
from yure.analysis.static.path import Path
from yure.analysis.static.patterns import Pattern, direction_of, start_pattern
from yure.analysis.static.recorder import PushoverRecorder
from yure.assembly import stable_structure
from yure.base.messages import InputError, Message, message
from yure.base.progress import Progress
from yure.base.values import Floats
from yure.model import Model

# The time between two reports of progress.
_SECONDS_PER_CHUNK = 0.04
# Each step of the coarse trial push adds this share of the drift reached so far.
_PILOT_GROWTH = 0.15


def run_pushover(model: Model, settings: PushoverSettings) -> Iterator[Progress[PushoverResult]]:
    if settings.until == "drift" and model.storey_heights is None:
        raise InputError(
            "push.no-height", "the model has no height, so no drift angle; stop at a displacement or base shear"
        ).at(field="until")
    structure = stable_structure(model, settings.p_delta)
    result = PushoverResult(model=model, settings=settings, springs=SpringSet.of(model, structure), paths=())
    furthest, limits, peaks = furthest_drift(model, result.springs), limits_of(model), []
    past_tables = list[Message]()
    for index, pattern in enumerate(settings.patterns):
        done, control = result.paths, DisplacementControl(structure, direction_of(structure, settings))
        for share, path in _push(control, result.springs, pattern, settings, furthest):
            result = result.model_copy(update={"paths": (*done, path)})
            yield Progress((index + share) / len(settings.patterns), result)
        peaks.append(limits.peaks(structure, control.state))
        result = result.model_copy(update={"paths": (*done, path.model_copy(update={"details": peaks[-1].details}))})
        past_tables += static_table_notices(model, structure, control.state)
    deformations = _joined([path.deformations for path in result.paths])
    forces = _joined([path.forces for path in result.paths])
    ductilities = result.springs.ductilities(np.array([deformations.min(axis=0), deformations.max(axis=0)])).max(axis=0)
    if model.HAS_NODES:
        ductilities = result.springs.largest_ductilities(deformations)
    notices = (
        *model_notices(model, structure),
        *_device_notices(result),
        *sorted(past_tables, key=lambda each: float(str(each.values["strain"])))[-1:],
        *push_notices(model),
        *limits.in_steps(deformations, forces, ductilities),
        *limits.after_push(peaks),
        *limits.under_base_shears(np.vstack([path.shears[:, 0, :2] for path in result.paths])),
        *across_notices(structure, direction_of(structure, settings)),
        *(notice for path in result.paths for notice in path_notices(path)),
    )
    yield Progress(1.0, result.model_copy(update={"notices": notices}))


def _joined(histories: list[Floats]) -> Floats:
    """The steps of all the paths, one after another. A lone path is not copied, since a frame's is large."""
    return histories[0] if len(histories) == 1 else np.vstack(histories)


def _device_notices(result: PushoverResult) -> Iterator[Message]:
    model = result.model
    if any(damper.spring is None for _, damper in model.all_dampers):
        yield message("push.viscous", "Oil and viscous dampers carry nothing in a slow push.")
    if any(getattr(bearing, "fast_friction", None) for _, bearing in model.all_bearings):
        yield message("push.friction", "In a slow push the sliders have their slow friction.")
    for storey, clearance in model.clearances.items() if result.settings.until == "drift" else ():
        reach = clearance or BEARING_REACH
        if any(path.storey_drifts[-1, storey] >= reach * (1 - 1e-6) for path in result.paths):
            yield message(
                "push.clearance",
                "The push ended before the drift limit, with the bearings at {reach:g} m.",
                reach=reach,
            )


def _limit(control: DisplacementControl, settings: PushoverSettings) -> Limit:
    """The settings' stop condition.

    Under a drift limit, an isolation storey also stops at its clearance. A storey on bearings alone has no drift angle,
    so only the clearance stops it.
    """
    target = getattr(settings, settings.until)
    if settings.until == "drift":
        angles, levels = control.drift_matrix(), control.structure.levels
        for storey, clearance in levels.clearances.items():
            drift = np.inf if storey in levels.on_bearings_alone else target * levels.heights_or_one[storey]
            angles[storey] *= target * control.heights[storey] / min(drift, clearance or BEARING_REACH)
        return Limit(angles, 0.0, target)
    top_displacement = np.zeros((1, len(control.influence)))
    if settings.until == "displacement":
        top_displacement[0, control.structure.levels.equations[-1, : len(control.along)]] = control.along
    return Limit(top_displacement, float(settings.until == "base_shear"), target)


def _expected_drift(
    control: DisplacementControl, pattern: Pattern, settings: PushoverSettings, furthest: float
) -> float:
    """The drift angle at which the limit will be met, from a coarse trial push. It sets the real push's step size."""
    update_pattern, limit = start_pattern(control, pattern, settings), _limit(control, settings)
    elastic = limit.target * (control.elastic_flexibility if limit.load_weight else 1 / control.heights.sum())
    first = min(min(limit.target, ISOLATION_ANGLE) if settings.until == "drift" else elastic, furthest) / 20
    while (
        control.largest_drift < furthest
        and control.step(max(first, _PILOT_GROWTH * control.largest_drift), limit) is False
        and control.factor > 0
    ):
        update_pattern()
    return min(control.largest_drift or first, furthest)


def _push(
    control: DisplacementControl, springs: SpringSet, pattern: Pattern, settings: PushoverSettings, furthest: float
) -> Iterator[tuple[float, Path]]:
    """Run one pattern's push. Yields the share done and the path so far, and last the finished path."""
    structure = control.structure
    direction = direction_of(structure, settings)
    expected = (
        settings.drift
        if settings.until == "drift" and not structure.levels.clearances
        else _expected_drift(DisplacementControl(structure, direction), pattern, settings, furthest)
    )
    update_pattern, limit, recorder = (
        start_pattern(control, pattern, settings),
        _limit(control, settings),
        PushoverRecorder(control, springs, pattern, direction),
    )
    # The first step stays elastic, so that the curves begin with the true initial stiffness.
    size, last_report = expected / settings.steps / 50, time.monotonic()
    while True:
        reached = control.step(size, limit)
        if reached is not None:
            recorder.record()
        if outcome := ending(control, reached, furthest, recorder.count > 20 * settings.steps):
            yield 1.0, recorder.path(outcome)
            return
        update_pattern()
        size = max(expected, control.largest_drift) / settings.steps
        if time.monotonic() - last_report > _SECONDS_PER_CHUNK:
            yield min(control.largest_drift / expected, 0.99), recorder.path()
            last_report = time.monotonic()
