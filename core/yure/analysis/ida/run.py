"""Running an incremental dynamic analysis."""

import math
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor

import numpy as np

from yure.analysis.dynamic.batch import (
    COMPLETED,
    Case,
    RunOptions,
    Runs,
    next_scales,
    run_study,
    share_done,
)
from yure.analysis.dynamic.damped_model import DampedModel, damped_model, step_notices
from yure.analysis.dynamic.incidence import acting_motion, along, one_axis_notices, turn
from yure.analysis.dynamic.study import check_demand, study_notices
from yure.analysis.ida.result import IdaResult
from yure.analysis.ida.settings import IdaSettings, Measure
from yure.analysis.notices import motion_notices, named
from yure.base.messages import InputError, Message, message
from yure.base.progress import Progress
from yure.model import Model
from yure.motion.motion import Motion
from yure.motion.spectra import response_spectrum

# Adaptive steps raise the intensity by the factor `_GROWTH`, `_GROUP` runs at a time. They then halve the interval that
# holds the collapse limit about `_HALVINGS` times.
_GROWTH, _GROUP, _HALVINGS = 1.3, 4, 4
# If two neighbouring levels differ by more than this factor, a capacity between them is only a guess.
_WIDEST_GAP = 2.01


def _unit_intensity(damped: DampedModel, motion: Motion, angle: float, measure: Measure) -> float:
    """The motion's intensity at a scale of 1, as the model feels it when the motion is turned by `angle`."""
    acting = acting_motion(damped.structure, motion, angle)
    if measure == "scale":
        return 1.0
    if motion.pga == 0:
        raise InputError("motion.still", "the motion is zero throughout").at(field="motions")
    if acting.pga <= 1e-6 * motion.pga:
        raise InputError("ida.unfelt", "nothing of “{name}” acts along the model's axis", name=motion.name).at(
            field="incidence"
        )
    if measure == "sa":
        return float(response_spectrum(acting, damped.periods[damped.first_mode]).psa.max())
    return float(getattr(acting, measure))


def run_ida(
    model: Model,
    motions: Sequence[Motion],
    settings: IdaSettings,
    earlier: IdaResult | None = None,
    executor: Executor | None = None,
) -> Iterator[Progress[IdaResult]]:
    check_demand(model, settings.demand)
    if settings.adaptive and settings.collapse_limit is None:
        raise InputError("ida.limit", "adaptive steps need a limit to stop at").at(field="collapse_limit")
    damped = damped_model(model, settings.p_delta)
    angles = [turn(motion, settings.component, settings.incidence) for motion in motions]
    unit_intensities = np.array(
        [_unit_intensity(damped, *each, settings.measure) for each in zip(motions, angles, strict=True)]
    )
    input_notices = tuple(dict.fromkeys(_input_notices(damped, motions, angles, settings)))
    result = IdaResult(
        model=model,
        motions=tuple(motions),
        settings=settings,
        unit_intensities=unit_intensities,
        runs=Runs(),
        remaining=1,
    )

    def plan(runs: Runs) -> list[Case]:
        wanted = [(settings.ladder / unit).tolist() for unit in unit_intensities]
        if settings.adaptive:
            curves = result.model_copy(update={"runs": runs}).curves()
            wanted = [
                next_scales(settings.first / unit, _GROWTH, _GROUP, c.scales, c.outcomes != COMPLETED, _HALVINGS)
                for unit, c in zip(unit_intensities, curves, strict=True)
            ]
        return [Case(0, motion, scale, angles[motion]) for motion, scales in enumerate(wanted) for scale in scales]

    for runs, remaining in run_study(
        [model], motions, plan, RunOptions(settings.step, settings.p_delta), earlier.runs if earlier else None, executor
    ):
        result = result.model_copy(update={"runs": runs, "remaining": remaining})
        notices = (
            *input_notices,
            *study_notices(runs, remaining, [model]),
            *(() if remaining else _fit_notices(result)),
        )
        yield Progress(share_done(runs, remaining), result.model_copy(update={"notices": notices}))


def _input_notices(
    damped: DampedModel, motions: Sequence[Motion], angles: Sequence[float], settings: IdaSettings
) -> Iterator[Message]:
    yield from damped.notices
    if settings.measure == "sa" and damped.structure.levels.clearances:
        yield message(
            "ida.isolated",
            "Sa is taken at the period before the bearings yield, which says little of an isolated building. Scale by"
            " PGV.",
        )
    for motion, angle in zip(motions, angles, strict=True):
        acting = acting_motion(damped.structure, motion, angle)
        yield from motion_notices([acting.with_drift_notice() if settings.measure == "pgv" else motion])
        for notice in one_axis_notices(damped.structure, motion, angle):
            # With a measure of intensity, the component that acts is the one that is scaled.
            if notice.code != "history.stronger-ignored":
                yield notice
            elif settings.measure == "scale":
                yield named(motion.name, notice)
        if settings.measure == "sa" and damped.structure.only_axis is None:
            yield from _sa_notices(damped, motion, angle)
        yield from step_notices(damped, motion, settings.step or damped.default_step(motion))


def _sa_notices(damped: DampedModel, motion: Motion, angle: float) -> Iterator[Message]:
    """Warn if Sa(T1) comes from the stronger component while the first mode feels much less of the motion.

    A model whose periods are alike in both directions needs no warning: it feels that component from any direction.
    """
    period, (x, y) = damped.periods[damped.first_mode], damped.pairs.participation[damped.first_mode]
    across = damped.periods[np.argmax(np.abs(damped.pairs.participation @ (-y, x)))]
    acting, whole = (
        response_spectrum(each, period).psa.max() for each in (along(motion, angle - math.atan2(y, x), 0), motion)
    )
    if across < 0.8 * period and acting < 0.9 * whole:
        notice = message(
            "ida.sa-across",
            "Sa(T1) at {period:.3g} s is that of the stronger component, but the first mode feels only {share:.0%} of"
            " it.",
            period=period,
            share=acting / whole,
        )
        yield named(motion.name, notice)


def _fit_notices(result: IdaResult) -> Iterator[Message]:
    """Warn if the levels are too coarse to locate the capacities that the fragility curve is fitted to."""
    if (fragility := result.fragility()) is None:
        return
    limit, gaps = result.settings.fragility_limit or result.settings.collapse_limit or 0.0, []
    for curve in result.curves():
        capacity, reached = curve.capacity(limit)
        if reached:
            below = curve.intensities[curve.intensities < capacity].max(initial=0.0)
            gaps.append(curve.intensities[curve.intensities >= capacity].min() > _WIDEST_GAP * below)
    if any(gaps) or not fragility.resolved:
        yield message(
            "ida.coarse",
            "The levels lie too far apart, or start too high, to find the motions' capacities. Use more, or adaptive "
            "steps.",
        )
