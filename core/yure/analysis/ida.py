"""Incremental dynamic analysis."""

from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from typing import Annotated, Literal, Self, TypeAlias

import numpy as np
from pydantic import Field, model_validator

from yure.analysis.batch import (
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
from yure.analysis.fragility import Fragility, fit_fragility
from yure.analysis.shaking import Shaker, Step
from yure.messages import InputError, Message, message
from yure.model import Model, Pier, storey_heights
from yure.motion.motion import Motion
from yure.motion.spectra import response_spectrum
from yure.progress import Progress, drain
from yure.values import Array, FieldError, Floats, Number, Positive, Value

Demand: TypeAlias = Literal["displacement", "drift", "ductility", "concrete_strain", "input_energy", "momentary_energy"]
Intensity = Annotated[Number, Field(gt=0, le=1e4)]
FRACTILES = (16, 50, 84)
_GROWTH, _GROUP, _HALVINGS = 1.3, 4, 4


class IdaSettings(Value):
    kind: Literal["ida"] = "ida"
    measure: Literal["scale", "pga", "pgv", "sa"] = "scale"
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

    def capacity(self, limit: float) -> tuple[float, bool]:
        """The intensity that first reaches `limit`, and True; or the highest known not to, and False."""
        count = self.standing
        intensities, demands = np.append(0, self.intensities[: count + 1]), np.append(0, self.demands[: count + 1])
        collapsed = count < len(self.outcomes) and self.outcomes[count] == COLLAPSED
        beyond = np.flatnonzero(demands[: count + 1 + collapsed] >= limit)
        if beyond.size:
            return float(
                np.interp(limit, demands[beyond[0] - 1 : beyond[0] + 1], intensities[beyond[0] - 1 : beyond[0] + 1])
            ), True
        return float(intensities[count + collapsed]), bool(collapsed)


class IdaResult(Value):
    kind: Literal["ida"] = "ida"
    model: Model
    motions: tuple[Motion, ...]
    settings: IdaSettings
    unit_intensities: Array
    """Of each motion as it is."""
    runs: Runs
    remaining: int
    notices: tuple[Message, ...] = ()

    def curves(self) -> list[Curve]:
        curves = []
        for motion, unit in enumerate(self.unit_intensities):
            runs = self.runs.of(0, motion)
            demands = runs.demand(self.settings.demand)
            outcomes = np.where(demands >= (self.settings.collapse_limit or np.inf), COLLAPSED, runs.outcomes)
            curves.append(Curve(scales=runs.scales, intensities=unit * runs.scales, demands=demands, outcomes=outcomes))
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
        return None if limit is None else fit_fragility([curve.capacity(limit) for curve in self.curves()])


def ida(
    model: Model,
    motions: Sequence[Motion],
    scales: Sequence[float],
    *,
    step: float | None = None,
    executor: Executor | None = None,
) -> IdaResult:
    """Peaks at each of `scales` for each motion, on all cores or on your own `executor`."""
    return drain(run_ida(model, motions, IdaSettings(levels=tuple(map(float, scales)), step=step), executor=executor))


def check_demand(model: Model, demand: Demand) -> None:
    if demand == "concrete_strain" and not isinstance(model, Pier):
        raise InputError("ida.strain", "only piers have concrete strains").at(field="demand")
    if demand == "drift" and storey_heights(model) is None:
        raise InputError("ida.height", "the model has no height, so no drift angle").at(field="demand")


def _unit_intensity(model: Model, motion: Motion, measure: str) -> float:
    if measure == "sa":
        return float(response_spectrum(motion, Shaker(model).periods[0]).psa.max())
    return 1.0 if measure == "scale" else float(getattr(motion, measure))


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
    units = np.array([_unit_intensity(model, motion, settings.measure) for motion in motions])
    if not units.all():
        raise InputError("motion.still", "the motion is zero throughout").at(field="motions")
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
        return [Case(0, motion, scale, settings.incidence) for motion, scales in enumerate(wanted) for scale in scales]

    for runs, remaining in run_study(
        [model], motions, plan, RunOptions(settings.step, settings.p_delta), earlier.runs if earlier else None, executor
    ):
        notices = tuple(study_notices(runs, remaining))
        yield Progress(
            share_done(runs, remaining),
            result.model_copy(update={"runs": runs, "remaining": remaining, "notices": notices}),
        )


def study_notices(runs: Runs, remaining: int) -> Iterator[Message]:
    if failed := int(np.sum(runs.outcomes == DIVERGED)):
        yield message(
            "study.diverged",
            "The solver failed in {count} runs. They are marked, and say nothing about collapse.",
            count=failed,
        )
    if remaining:
        yield message("study.unfinished", "Not finished: {count:,} runs are done.", count=len(runs.cases))
