"""Running a design check."""

import math
import os
import queue
import threading
import time
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import ExitStack, suppress
from typing import Any

import numpy as np

from yure.analysis.check.cases import angles_for, notification_wave, plan, wave_orders
from yure.analysis.check.coverage import case_periods, elastic_periods, wave_covers
from yure.analysis.check.gravity import with_gravity
from yure.analysis.check.higher_modes import higher_mode_notices
from yure.analysis.check.interaction import with_interaction
from yure.analysis.check.result import CheckResult
from yure.analysis.check.settings import CheckSettings
from yure.analysis.check.values import CRITERIA, Case, WaveCoverage
from yure.analysis.check.yield_points import fitted_springs, with_storey_ductility, yield_displacement
from yure.analysis.dynamic.damped_model import DampedModel
from yure.analysis.dynamic.incidence import turn
from yure.analysis.dynamic.run import check_vertical
from yure.analysis.dynamic.storey_peaks import weights_above
from yure.analysis.history.result import HistoryResult
from yure.analysis.history.run import run_damped
from yure.analysis.history.settings import HistorySettings
from yure.analysis.kind import with_distinct_names
from yure.analysis.notices import motion_notices
from yure.base.messages import InputError, Message
from yure.base.progress import Progress, unless_stopped
from yure.model import Model, Pier, SpaceFrame
from yure.model.standards.building_law import ai_shears, design_period, vibration_factor
from yure.motion.motion import Motion

# C₀ in the building law's base shear coefficient, Z·Rt·C₀.
_STANDARD_SHEAR_COEFFICIENT = 0.2
# Progress reports may take at most this fraction of the running time.
_REPORTING_TIME_SHARE = 0.03
_SECONDS_PER_REPORT = 0.1
# These notices of a single time history are dropped. The check itself lays each component along each axis, and gives
# its own notice if it does not.
_SINGLE_RUN_NOTICES = "history.one-axis", "history.stronger-ignored"
# The free vibration added to a case lasts 8 times the secant period, or 16 times the longest elastic period if that is
# longer. It is kept between 10 and 3600 s.
_FREE_PERIODS, _FREE_SECONDS = 8, (10, 3600)
# Free vibration after the record counts as large if its amplitude is over this fraction of the storey's peak drift.
_LARGE_FREE_VIBRATION = 0.25
# A record counts as cut short if its last second exceeds this fraction of its PGA. A design wave ends at about 0.1.
_STRONG_END = 0.2


def _run_case(
    damped: DampedModel,
    model: Model,
    motion: Motion,
    settings: HistorySettings,
    case: Case,
    stop: threading.Event | None,
) -> Case:
    """Run one case, and return it with its peaks filled in. If `stop` is set, return it unchanged.

    If the response may peak after the record, the case is run again with free vibration added. The longer run is kept
    if it gives a larger value of anything that is judged.
    """
    history = unless_stopped(run_damped(damped, model, motion, settings, peaks_only=True), stop)
    if history is not None and _may_peak_later(history):
        longest = max(2 * float(damped.periods[0]), *(each[1] for each in case_periods(damped, history) if each))
        longer = settings.replace(free_vibration=float(np.clip(math.ceil(_FREE_PERIODS * longest), *_FREE_SECONDS)))
        later = unless_stopped(run_damped(damped, model, motion, longer, peaks_only=True), stop)
        if later is None or _peaks_later(history, later):
            history, settings = later, longer
    if history is None:
        return case
    shared_notices = {*damped.notices, *motion_notices([motion])}
    notices = [
        notice for notice in history.notices if notice not in shared_notices and notice.code not in _SINGLE_RUN_NOTICES
    ]
    is_incredible = any(notice.code == "history.incredible" for notice in notices)
    return case.replace(
        outcome="collapsed" if is_incredible else history.outcome,
        step=history.step,
        free_vibration=settings.free_vibration,
        storeys=history.storeys,
        top=None if model.HAS_FLOORS else tuple(history.displacement.peaks[-1]),
        periods=case_periods(damped, history),
        past_first_corner=_past_first_corner(damped, history),
        with_gravity=with_gravity(history),
        with_interaction=with_interaction(history),
        governing_member=_governing_member(history),
        supports=history.details.supports if history.details else None,
        notices=notices,
    )


def _governing_member(history: HistoryResult) -> str | None:
    if not isinstance(history.model, SpaceFrame) or not history.ductilities.any():
        return None
    return history.springs.names[int(history.ductilities.argmax())]


def _may_peak_later(history: HistoryResult) -> bool:
    """Whether a peak may come after the record, so that the case should be run again with free vibration.

    That is so if a storey then drifts further than before, or still vibrates strongly, along any axis. It is also so if
    the record is cut short and the model has dampers.
    """
    if history.residual_drift is None or history.later_drifts is None:
        return False
    peaks, later = history.storey_drift.peaks, history.later_drifts
    is_unsettled = (later > 1.0005 * peaks) | (later - np.abs(history.residual_drift) > _LARGE_FREE_VIBRATION * peaks)
    # Ignore drifts that are only rounding errors, such as the twist of a symmetric building.
    return bool(np.any(is_unsettled & (later > 1e-9))) or _ends_early(history) or _cuts_dampers_short(history)


def _cuts_dampers_short(history: HistoryResult) -> bool:
    """Whether the model has dampers, and the record ends while the shaking is still strong.

    A damper's force follows velocity, so it can peak after such a record even if no drift does.
    """
    motion = history.motion
    last_second = motion.acceleration[:, -math.ceil(1 / motion.dt) :]
    return bool(history.model.all_dampers) and float(np.abs(last_second).max()) > _STRONG_END * motion.pga


def _ends_early(history: HistoryResult) -> bool:
    return any(notice.code == "history.ends-early" for notice in history.notices)


def _peaks_later(history: HistoryResult, later: HistoryResult) -> bool:
    """Whether `later`, the same run with free vibration added, has a larger value of anything that is judged."""
    if later.outcome != "completed" or _ends_early(history):
        return True
    # The first run locates its position of rest with long time steps, which are too coarse if the free vibration still
    # yields. So the residual drift is compared too, with a margin of 1 %.
    margins = {key: 1.01 if key == "residual_drift_angle" else 1.0 for key in CRITERIA}
    return any(np.any(getattr(later.storeys, key) > margins[key] * getattr(history.storeys, key)) for key in CRITERIA)


def _past_first_corner(damped: DampedModel, history: HistoryResult) -> list[int]:
    """The storeys in which a spring has passed its first corner, where that leaves a permanent set before yield."""
    structure, springs = damped.structure, history.springs
    sets_early = [getattr(law, "HAS_RESIDUAL_BEFORE_YIELD", False) for law in structure.outputs.laws]
    return sorted(set(springs.storeys[sets_early & (history.peak_deformations > springs.crack_deformations)].tolist()))


def _wave_coverage(result: CheckResult) -> tuple[WaveCoverage, ...]:
    """How well each design wave covers the periods that the model had in the finished cases."""
    turns, targets = [], []
    for case in result.cases:
        motion, settings = result.motions[case.motion], result.history_settings(case)
        turns.append(turn(motion, settings.component, settings.incidence))
        targets.append(motion.fitted.target_at(result.settings.levels[case.level].shaking) if motion.fitted else None)
    is_isolated = bool(result.model.isolation_storeys)
    return tuple(wave_covers(result.motions, result.cases, turns, targets, is_isolated=is_isolated))


def _design_shears(model: Model, damped: DampedModel, settings: CheckSettings) -> dict[str, Any]:
    """The fields of the result that hold the Ai design shear, Qi = Z·Rt·Ai·C₀·Wi. Wi is the weight above storey i.

    The settings' `design_coefficient` replaces Z·Rt·C₀ if it is given. An isolated building has design shears only if
    it is given, and then only in the storeys above the bearings.
    """
    first = max(model.isolation_storeys, default=-1) + 1
    floors = damped.structure.levels
    if not model.IS_BUILDING or first == len(floors.heights) or (first and not settings.design_coefficient):
        return {}
    period, weights = (
        settings.design_period or design_period(float(floors.heights[first:].sum()), model.steel_share),
        weights_above(floors.masses[:, 0]),
    )
    base = settings.design_coefficient or _STANDARD_SHEAR_COEFFICIENT * settings.zone * vibration_factor(
        period, settings.ground
    )
    shears = np.append([np.nan] * first, base * ai_shears(-np.diff(weights[first:], append=0.0), period))
    return {"design_period": period, "design_shears": shears, "design_coefficients": shears / weights}


def _wait_for_all[T](
    futures: Sequence[Future[T]], report: Callable[[dict[int, T]], Progress[CheckResult]]
) -> Generator[Progress[CheckResult], None, list[T]]:
    """Yield progress until all `futures` have ended, and return their results in order.

    `report` makes the progress from the results so far, keyed by their indices in `futures`. Progress is yielded at
    least every 0.1 s, so that the caller can stop the run.
    """
    ended, arrivals = dict[int, T](), queue.SimpleQueue[Future[T]]()
    places = {future: index for index, future in enumerate(futures)}
    for future in futures:
        future.add_done_callback(arrivals.put)
    progress, reported, next_report_at = report(ended), 0, 0.0
    try:
        while len(ended) < len(futures):
            yield progress
            with suppress(queue.Empty):
                future = arrivals.get(timeout=_SECONDS_PER_REPORT)
                ended[places[future]] = future.result()
            # A report costs time in proportion to all the cases, so a large check reports less often.
            if reported < len(ended) < len(futures) and (began := time.monotonic()) >= next_report_at:
                progress, reported = report(ended), len(ended)
                next_report_at = began + max(_SECONDS_PER_REPORT, (time.monotonic() - began) / _REPORTING_TIME_SHARE)
    finally:
        for future in futures:
            future.cancel()
    return [ended[index] for index in range(len(futures))]


def run_check(
    model: Model,
    motions: Sequence[Motion],
    settings: CheckSettings,
    earlier: CheckResult | None = None,
    executor: Executor | None = None,
) -> Iterator[Progress[CheckResult]]:
    """Run a design check, yielding partial results as its cases end. The last result is the complete one.

    `earlier` is an unfinished result of the same inputs. Its finished cases are not run again.
    """
    if model.storey_heights is None and any(level.drift_limit or level.residual_limit for level in settings.levels):
        raise InputError("ida.height", "the model has no height, so no drift angle").at(field="models")
    damped = DampedModel(model, settings.p_delta)
    if settings.vertical:
        if settings.waves:
            error = InputError(
                "vertical.waves",
                "the notification waves have no vertical component. Make none, and give motions that have one",
            )
            raise error.at(field="vertical")
        for motion in motions:
            check_vertical(damped.structure, motion)
    result = CheckResult(
        model=model,
        settings=settings,
        motions=motions,
        remaining=1,
        angles=angles_for(settings, model, damped.structure, motions),
        axes=(0, 1) if damped.structure.only_axis is None else (damped.structure.only_axis,),
        storey_springs=[model.springs_along(axis) for axis in (0, 1)],
        **_design_shears(model, damped, settings),
    )
    # A threading.Event cannot be sent to another process, so runs on a caller's executor cannot be stopped midway.
    stop = None if executor else threading.Event()
    with ExitStack() as stack:
        executor = executor or stack.enter_context(ThreadPoolExecutor(os.cpu_count()))
        if stop is not None:
            stack.callback(stop.set)
        shortest = min(elastic_periods(damped, axis)[0] for axis in result.axes)
        result = yield from _with_waves_and_yield_points(result, shortest, executor, stop)
        notices = [
            *damped.notices,
            *higher_mode_notices(model, damped, result.axes),
            *motion_notices(result.motions),
            *result.notices,
        ]
        cases = plan(settings, model, damped.structure, result.motions, notices)
        finished = {
            (case.level, case.motion, case.angle, case.properties): case
            for case in (earlier.cases if earlier else ())
            if case.storeys
        }
        cases = [finished.get((case.level, case.motion, case.angle, case.properties), case) for case in cases]
        to_run = [index for index, case in enumerate(cases) if case.storeys is None]

        damped_by_properties = {
            each: DampedModel(model.varied(each), settings.p_delta) for each in model.varies[1:]
        } | {"standard": damped}
        notices += [
            notice
            for each in dict.fromkeys(case.properties for case in cases)
            for notice in damped_by_properties[each].notices
        ]

        def report(ended: dict[int, Case]) -> Progress[CheckResult]:
            for index, case in ended.items():
                cases[to_run[index]] = (
                    cases[to_run[index]] if cases[to_run[index]].storeys else with_storey_ductility(case, result)
                )
            remaining = len(to_run) - len(ended)
            so_far = result.model_copy(
                update={"cases": tuple(cases), "remaining": remaining, "notices": tuple(notices)}
            )
            if not remaining:
                so_far = so_far.model_copy(update={"covers": _wave_coverage(so_far)})
            return Progress(1 - 0.9 * remaining / len(cases), so_far.judged(settings))

        futures = [
            executor.submit(
                _run_case,
                damped_by_properties[case.properties],
                model,
                result.motions[case.motion],
                result.history_settings(case),
                case,
                stop,
            )
            for case in map(cases.__getitem__, to_run)
        ]
        yield report(dict(enumerate((yield from _wait_for_all(futures, report)))))


def _with_waves_and_yield_points(
    result: CheckResult, shortest_period: float, executor: Executor, stop: threading.Event | None
) -> Generator[Progress[CheckResult], None, CheckResult]:
    """Return `result` with what the cases need beforehand, yielding progress meanwhile.

    That is the notification waves, and the yield points of a frame's storeys or of a pier.
    """
    model, orders = result.model, wave_orders(result.settings, shortest_period)
    axes = [axis for axis in (0, 1) if model.HAS_HINGES and model.plane in (None, axis)]
    futures: list[Future[Any]] = [executor.submit(notification_wave, *order) for order in orders]
    futures += [executor.submit(fitted_springs, model, axis, result.design_period, stop) for axis in axes]  # type: ignore[arg-type]
    futures += [executor.submit(yield_displacement, model, axis) for axis in (0, 1) if isinstance(model, Pier)]
    outputs = yield from _wait_for_all(futures, lambda ended: Progress(0.1 * len(ended) / max(len(futures), 1), result))
    waves, fits = outputs[: len(orders)], dict(zip(axes, outputs[len(orders) :], strict=False))
    springs = [fits.get(axis, model_springs) for axis, model_springs in enumerate(result.storey_springs)]
    return result.model_copy(
        update={
            "waves": tuple(waves),
            "motions": with_distinct_names([*result.motions, *(wave.motion for wave in waves)]),
            "yield_displacements": tuple(outputs[len(orders) + len(axes) :]),
            "storey_springs": tuple(() if isinstance(each, Message) else each for each in springs),
            "notices": tuple(each for each in springs if isinstance(each, Message)),
        }
    )
