"""Incremental dynamic analysis."""

import math
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from typing import Annotated, Literal, Self, TypeAlias

import numpy as np
from pydantic import Field, model_validator

from yure.analysis.dynamic.batch import (
    COLLAPSED,
    COMPLETED,
    DIVERGED,
    Case,
    RunOptions,
    Runs,
    bracketing,
    run_study,
    share_done,
)
from yure.analysis.dynamic.incidence import Component, along, felt, one_axis_notices, turn
from yure.analysis.dynamic.run import Shaker, Step
from yure.analysis.history.run import LARGEST_CREDIBLE_DRIFT, step_notices
from yure.analysis.ida.fragility import Fragility, fit_fragility
from yure.analysis.notices import motion_notices, named
from yure.messages import InputError, Message, message
from yure.model import Model, Pier, storey_heights
from yure.motion.motion import Motion
from yure.motion.spectra import response_spectrum
from yure.progress import Progress, drain
from yure.solver.modal import own_mode
from yure.values import Array, FieldError, Floats, Number, Positive, Value

Demand: TypeAlias = Literal["displacement", "drift", "ductility", "concrete_strain", "input_energy", "momentary_energy"]
Measure: TypeAlias = Literal["scale", "pga", "pgv", "sa"]
Intensity = Annotated[Number, Field(gt=0, le=1e4)]
FRACTILES = (16, 50, 84)
_GROWTH, _GROUP, _HALVINGS = 1.3, 4, 4
# The ratio of two levels beyond which a capacity between them is a guess.
_WIDEST_GAP = 2.01


class IdaSettings(Value):
    kind: Literal["ida"] = "ida"
    measure: Measure = "scale"
    adaptive: bool = False
    first: Intensity = 0.1
    last: Intensity = 2.0
    count: Annotated[int, Field(strict=True, ge=1, le=100_000)] = 20
    levels: Annotated[tuple[Intensity, ...], Field(min_length=1)] | None = None
    """Instead of `count` equal steps from `first` to `last`."""
    demand: Demand = "displacement"
    collapse_limit: Positive | None = None
    """A demand that counts as collapse. Adaptive steps stop at it."""
    fragility_limit: Positive | None = None
    step: Step | None = None
    component: Component = "x"
    incidence: Number = 0.0
    p_delta: bool = False

    @model_validator(mode="after")
    def _has_an_end(self) -> Self:
        if not self.adaptive and self.levels is None and self.last < self.first:
            raise FieldError("last", InputError("ida.order", "must not be below the first level"))
        return self

    @property
    def ladder(self) -> Floats:
        return np.array(self.levels) if self.levels else np.linspace(self.first, self.last, self.count)


class Curve(Value):
    """One motion's runs, by rising intensity. A run beyond the collapse limit counts as collapsed."""

    scales: Array
    intensities: Array
    demands: Array
    outcomes: Array
    finished: Array | None = None
    """Whether each run reached the end of the record, so that its demand is a peak."""

    @property
    def standing(self) -> int:
        """How many runs come before the first that collapsed or failed."""
        return int(np.argmax(np.append(self.outcomes != COMPLETED, True)))

    def demands_at(self, intensities: Floats) -> Floats:
        """Infinite from the first collapse on; NaN where nothing is known."""
        count = self.standing
        known = np.interp(
            intensities, np.append(0, self.intensities[:count]), np.append(0, self.demands[:count]), right=np.nan
        )
        collapsed = count < len(self.outcomes) and self.outcomes[count] == COLLAPSED
        return np.where(np.isnan(known), np.inf, known) if collapsed else known

    def bounds(self, limit: float) -> tuple[float, float]:
        """Between which intensities `limit` is first reached. The second is infinite if it is not.

        They are equal where two peaks can be interpolated. A run that ends in collapse has no peak.
        """
        count = self.standing
        intensities, demands = np.append(0, self.intensities), np.append(0, self.demands)
        collapsed = count < len(self.outcomes) and self.outcomes[count] == COLLAPSED
        peaks = count + 1 + bool(collapsed and self.finished is not None and self.finished[count])
        if (beyond := np.flatnonzero(demands[:peaks] >= limit)).size:
            around = slice(beyond[0] - 1, beyond[0] + 1)
            return (crossing := float(np.interp(limit, demands[around], intensities[around]))), crossing
        return float(intensities[count]), float(intensities[count + 1]) if collapsed else np.inf

    def capacity(self, limit: float) -> tuple[float, bool]:
        """The intensity that first reaches `limit`, and True; or the highest known not to, and False."""
        low, high = self.bounds(limit)
        return ((low + high) / 2, True) if high < np.inf else (low, False)


class IdaResult(Value):
    kind: Literal["ida"] = "ida"
    model: Model
    motions: tuple[Motion, ...]
    settings: IdaSettings
    unit_intensities: Array
    """Of each motion as it is; for a model with one axis, of what acts along it."""
    runs: Runs
    remaining: int
    notices: tuple[Message, ...] = ()

    def curves(self) -> list[Curve]:
        curves = []
        for motion, unit in enumerate(self.unit_intensities):
            runs = self.runs.of(0, motion)
            demands = runs.demand(self.settings.demand)
            beyond = (demands >= (self.settings.collapse_limit or np.inf)) & (runs.outcomes == COMPLETED)
            outcomes = np.where(beyond, COLLAPSED, runs.outcomes)
            curves.append(
                Curve(
                    scales=runs.scales,
                    intensities=unit * runs.scales,
                    demands=demands,
                    outcomes=outcomes,
                    finished=runs.outcomes == COMPLETED,
                )
            )
        return curves

    def fractiles(self) -> tuple[Floats, Floats]:
        """Intensities, and (fractile, intensity) demands.

        NaN where a motion's curve is unknown or too many have collapsed.
        """
        curves = self.curves()
        intensities = np.unique(np.concatenate([[0.0], *(curve.intensities for curve in curves)]).round(12)) * (
            1 - 1e-9
        )
        demands = np.array([curve.demands_at(intensities) for curve in curves])
        # A motion on which the solver failed says nothing from there on; one still to be run holds the fractiles back.
        failed = np.array([np.any(curve.outcomes == DIVERGED) for curve in curves])[:, None] & np.isnan(demands)
        complete = ~np.any(np.isnan(demands) & ~failed, axis=0) & ~failed.all(axis=0)
        values = np.full((len(FRACTILES), len(intensities)), np.nan)
        if complete.any():
            values[:, complete] = np.nanpercentile(np.minimum(demands[:, complete], 1e300), FRACTILES, axis=0)
        return intensities, np.where(values < 1e200, values, np.nan)

    def fragility(self) -> Fragility | None:
        limit = self.settings.fragility_limit or self.settings.collapse_limit
        if limit is None:
            return None
        bounds = [curve.bounds(limit) for curve in self.curves()]
        observations = [(low, low == high) for low, high in bounds if high in (low, np.inf)]
        return fit_fragility(observations, [(low, high) for low, high in bounds if low < high < np.inf])


def ida(
    model: Model,
    motions: Sequence[Motion],
    scales: Sequence[float],
    *,
    measure: Measure = "scale",
    component: Component = "x",
    step: float | None = None,
    executor: Executor | None = None,
) -> IdaResult:
    """Peaks for each motion at each of `scales`, or intensities of `measure`, on all cores or your own `executor`."""
    settings = IdaSettings(levels=tuple(map(float, scales)), measure=measure, component=component, step=step)
    return drain(run_ida(model, motions, settings, executor=executor))


def check_demand(model: Model, demand: Demand) -> None:
    if demand == "concrete_strain" and not isinstance(model, Pier):
        raise InputError("ida.strain", "only piers have concrete strains").at(field="demand")
    if demand == "drift" and storey_heights(model) is None:
        raise InputError("ida.height", "the model has no height, so no drift angle").at(field="demand")


def _unit_intensity(shaker: Shaker, motion: Motion, angle: float, measure: Measure) -> float:
    acting = felt(shaker.structure, motion, angle)
    if measure == "scale":
        return 1.0
    if motion.pga == 0:
        raise InputError("motion.still", "the motion is zero throughout").at(field="motions")
    if acting.pga <= 1e-6 * motion.pga:
        raise InputError("ida.unfelt", "nothing of “{name}” acts along the model's axis", name=motion.name).at(
            field="incidence"
        )
    if measure == "sa":
        return float(response_spectrum(acting, shaker.periods[shaker.first_mode]).psa.max())
    return float(getattr(acting, measure))


def run_ida(
    model: Model,
    motions: Sequence[Motion],
    settings: IdaSettings,
    earlier: IdaResult | None = None,
    executor: Executor | None = None,
) -> Iterator[Progress[IdaResult]]:
    if not motions:
        raise InputError("analysis.no-motion", "choose a motion").at(field="motions")
    check_demand(model, settings.demand)
    if settings.adaptive and settings.collapse_limit is None:
        raise InputError("ida.limit", "adaptive steps need a limit to stop at").at(field="collapse_limit")
    shaker = Shaker(model, settings.p_delta)
    angles = [turn(motion, settings.component, settings.incidence) for motion in motions]
    units = np.array([_unit_intensity(shaker, *each, settings.measure) for each in zip(motions, angles, strict=True)])
    given = tuple(dict.fromkeys(_input_notices(shaker, motions, angles, settings)))
    result = IdaResult(
        model=model, motions=tuple(motions), settings=settings, unit_intensities=units, runs=Runs(), remaining=1
    )

    def plan(runs: Runs) -> list[Case]:
        wanted = [(settings.ladder / unit).tolist() for unit in units]
        if settings.adaptive:
            curves = result.model_copy(update={"runs": runs}).curves()
            wanted = [
                bracketing(settings.first / unit, _GROWTH, _GROUP, c.scales, c.outcomes != COMPLETED, _HALVINGS)
                for unit, c in zip(units, curves, strict=True)
            ]
        return [Case(0, motion, scale, angles[motion]) for motion, scales in enumerate(wanted) for scale in scales]

    for runs, remaining in run_study(
        [model], motions, plan, RunOptions(settings.step, settings.p_delta), earlier.runs if earlier else None, executor
    ):
        result = result.model_copy(update={"runs": runs, "remaining": remaining})
        notices = (*given, *study_notices(runs, remaining), *(() if remaining else _fit_notices(result)))
        yield Progress(share_done(runs, remaining), result.model_copy(update={"notices": notices}))


def _input_notices(
    shaker: Shaker, motions: Sequence[Motion], angles: Sequence[float], settings: IdaSettings
) -> Iterator[Message]:
    yield from shaker.notices
    for motion, angle in zip(motions, angles, strict=True):
        acting = felt(shaker.structure, motion, angle)
        yield from motion_notices([acting.with_drift_notice() if settings.measure == "pgv" else motion])
        for notice in one_axis_notices(shaker.structure, motion, angle):
            # With a measure of intensity, the component that acts is the one that is scaled.
            if notice.code != "history.stronger-ignored":
                yield notice
            elif settings.measure == "scale":
                yield named(motion.name, notice)
        if settings.measure == "sa" and shaker.structure.only_axis is None:
            yield from _sa_notices(shaker, motion, angle)
        yield from step_notices(shaker, motion, settings.step or shaker.default_step(motion))


def _sa_notices(shaker: Shaker, motion: Motion, angle: float) -> Iterator[Message]:
    """A model with two like periods feels the stronger component whichever way it comes."""
    period, (x, y) = shaker.periods[shaker.first_mode], shaker.pairs.participation[shaker.first_mode]
    across = shaker.periods[own_mode(shaker.pairs.participation, int(abs(x) > abs(y)))]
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


def study_notices(runs: Runs, remaining: int) -> Iterator[Message]:
    if failed := int(np.sum(runs.outcomes == DIVERGED)):
        yield message(
            "study.diverged",
            "The solver failed in {count} runs. They are marked, and say nothing about collapse.",
            count=failed,
        )
    if beyond := int(np.sum((runs.outcomes == COMPLETED) & (runs.demand("drift") > LARGEST_CREDIBLE_DRIFT))):
        yield message(
            "study.incredible",
            "{count} runs pass a drift angle of 1/10, which no real structure survives.",
            count=beyond,
        )
    if remaining:
        yield message("study.unfinished", "Not finished: {count:,} runs are done.", count=len(runs.cases))
