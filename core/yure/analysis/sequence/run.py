"""Running a sequence of motions as one time history."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from yure.analysis.dynamic.damped_model import DampedModel, damped_model
from yure.analysis.dynamic.incidence import one_axis_notices
from yure.analysis.history import overlay
from yure.analysis.history.result import HistoryResult
from yure.analysis.history.run import run_damped
from yure.analysis.measured.comparison import with_comparison_notices
from yure.analysis.measured.places import check_places
from yure.analysis.notices import motion_notices, named
from yure.analysis.sequence.joining import Shock, as_motion, check_length, common_step, joining_notices, shocks_of
from yure.analysis.sequence.result import SequenceResult, ShockResponse, ShockResult
from yure.analysis.sequence.settings import SequenceSettings
from yure.analysis.sequence.stepping import Plan, SequenceRun
from yure.base.messages import Message, message
from yure.base.progress import Progress
from yure.model import Model
from yure.motion.motion import Motion

# A swing that is over this share of the next motion's response gets a notice.
_NOTICEABLE_SWING = 0.02
# A time history gives these notices of the joined record. A sequence gives them of each motion instead.
_OF_EACH_MOTION = "history.one-axis", "history.out-of-plane", "history.stronger-ignored"


def _plan(damped: DampedModel, shocks: Sequence[Shock], rest: float | None) -> Plan:
    dt = common_step(shocks)
    check_length(round(sum(each.motion.duration for each in shocks) / dt))
    motions, strengths = [each.samples(dt) for each in shocks], [each.strength for each in shocks]
    plan = Plan.of(dt, motions, strengths, float(damped.periods[0]), rest)
    check_length(plan.length(plan.most_rest))
    return plan


def _input_notices(damped: DampedModel, shocks: Sequence[Shock], dt: float, *, vertical: bool) -> Iterator[Message]:
    yield from motion_notices(each.motion for each in shocks)
    yield from joining_notices(shocks, dt, vertical=vertical)
    for each in shocks:
        for notice in one_axis_notices(damped.structure, each.motion, each.turn):
            yield named(each.motion.name, notice) if notice.code == "history.stronger-ignored" else notice


def _shock_results(shocks: Sequence[Shock], run: SequenceRun, outcome: str) -> tuple[ShockResult, ...]:
    responses: list[ShockResponse | None] = [*run.responses]
    outcomes = ["completed"] * len(responses)
    if outcome == "running":
        outcomes += ["running"] * (len(shocks) - len(responses))
    elif outcome != "completed":
        # The last motion may also fail in the free vibration that follows its rest.
        unknown = {"residual_drifts": None, "residual_displacements": None}
        outcomes[-1], responses[-1] = outcome, run.responses[-1].replace(**unknown)
    elif run.residual_drift is not None:
        responses[-1] = run.responses[-1].replace(
            residual_drifts=run.residual_drift, residual_displacements=run.residual_displacement
        )
    missing = len(shocks) - len(responses)
    return tuple(
        ShockResult(name=each.motion.name, scale=each.scale, angle=each.angle, outcome=own, response=response)
        for each, own, response in zip(
            shocks, outcomes + ["unreached"] * missing, responses + [None] * missing, strict=False
        )
    )


def _closing_notices(results: Sequence[ShockResult], plan: Plan) -> Iterator[Message]:
    for number, (each, weight) in enumerate(zip(results[:-1], plan.weights, strict=False), 1):
        if each.outcome == "completed" and each.response and each.response.swing * weight > _NOTICEABLE_SWING:
            yield message(
                "sequence.swinging",
                "{rest:.1f} s after motion {number} the model still swings by {share:.1%} of that motion's drift. The "
                "next motion starts from that swing, which can raise or lower its peaks. Give a longer rest, unless "
                "the model has too little damping ever to stop.",
                rest=each.response.rest,
                number=number,
                share=each.response.swing,
            )
    if unreached := sum(each.outcome == "unreached" for each in results):
        yield message(
            "sequence.unreached",
            "The run ended in motion {number} of {count}. The later motions were not reached.",
            number=len(results) - unreached,
            count=len(results),
        )


def run_sequence(
    model: Model, motions: Sequence[Motion], settings: SequenceSettings
) -> Iterator[Progress[SequenceResult]]:
    shocks, vertical = shocks_of(motions, settings), settings.vertical
    check_places(model, settings.measurements, len(shocks))
    varied = model if settings.properties == "standard" else model.varied(settings.properties)
    damped = damped_model(varied, settings.p_delta)
    plan, runs = _plan(damped, shocks, settings.rest), list[SequenceRun]()
    opening = tuple(dict.fromkeys(_input_notices(damped, shocks, plan.dt, vertical=vertical)))

    def new_run(*arguments: Any) -> SequenceRun:
        runs.append(SequenceRun(plan, *arguments))
        return runs[0]

    def result_of(history: HistoryResult, **changes: Any) -> SequenceResult:
        results = _shock_results(shocks, runs[0], history.outcome)
        of_history = tuple(each for each in history.notices if each.code not in _OF_EACH_MOTION)
        return SequenceResult.model_construct(
            settings=settings,
            history=history.model_copy(update={**changes, "notices": of_history}),
            shocks=results,
            notices=(*opening, *of_history, *_closing_notices(results, plan)),
        )

    longest, fraction = as_motion(plan.longest_record(), plan.dt, shocks, vertical=vertical), 0.0
    shown: tuple[HistoryResult, SequenceResult] | None = None
    for progress in run_damped(damped, model, longest, settings.of_joined_record, new_run=new_run):
        history, (run,) = progress.result, runs
        if history.outcome == "running":
            duration = run.expected_samples * plan.dt
            fraction = max(fraction, min(run.step * history.step / duration, 0.99))
            # A result that is repeated must stay the same object, so that the window does not draw it again.
            shown = shown if shown and shown[0] is history else (history, result_of(history, duration=duration))
            yield Progress(fraction, shown[1])
    joined = as_motion(np.array(run.record), plan.dt, shocks, vertical=vertical)
    *_, last = run_overlay(result_of(history, motion=joined, duration=run.steps * history.step), settings)
    yield last


def run_overlay(result: SequenceResult, settings: SequenceSettings) -> Iterator[Progress[SequenceResult]]:
    """The last result has the `settings`, which differ from those of `result` only in their measurements."""
    origins = [None if each.response is None else each.response.start for each in result.shocks]
    for progress in overlay.comparing(result.history, result.comparisons, settings.measurements, origins):
        if progress.fraction < 1:
            yield Progress(progress.fraction, result)
    notices = with_comparison_notices(result.notices, progress.result)
    yield Progress(
        1.0, result.model_copy(update={"settings": settings, "comparisons": progress.result, "notices": notices})
    )


def is_overlay_quick(result: SequenceResult, settings: SequenceSettings) -> bool:
    return overlay.is_at_hand(result.history, result.comparisons, settings.measurements)
