"""Four orbits of one bidirectional spectrum, on several models (Inoue, Watanabe and Igarashi, sections 4 and 5)."""

from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from yure.analysis.dynamic.batch import Case, RunOptions, Runs, run_study, share_done
from yure.analysis.dynamic.run import Shaker, Step
from yure.analysis.history.result import HistorySettings
from yure.analysis.history.run import run_history
from yure.analysis.ida.run import Demand, Intensity, check_demand, study_notices
from yure.analysis.notices import motion_notices, named
from yure.messages import InputError, Message
from yure.model import Model, Pier
from yure.motion.matching import MatchSettings
from yure.motion.motion import Motion
from yure.motion.orbits import PAPER_ELLIPSE, run_orbit_cases
from yure.motion.targets import Target
from yure.progress import Progress
from yure.values import Array, Number, Value

_ORBIT_POINTS = 4000


class OrbitSettings(Value):
    kind: Literal["orbits"] = "orbits"
    target: Target
    refine: bool = False
    ratio: Annotated[Number, Field(ge=-1, le=1)] = PAPER_ELLIPSE
    scale: Intensity = 1.0
    """Of the table and the orbits."""
    last: Intensity = 2.0
    count: Annotated[int, Field(strict=True, ge=1, le=1000)] = 20
    demand: Demand = "displacement"
    step: Step | None = None

    @property
    def ladder(self) -> list[float]:
        return [self.last * index / self.count for index in range(1, self.count + 1)]


class Response(Value):
    model: int
    case: int
    elastic: bool
    outcome: str
    peak_displacement: float
    time: Array
    orbit: Array
    """(time, X or Y), thinned."""


class OrbitResult(Value):
    kind: Literal["orbits"] = "orbits"
    models: tuple[Model, ...]
    settings: OrbitSettings
    motions: tuple[Motion, ...] = ()
    """The cases: diagonal, circular, elliptical, and random if a pair was given."""
    responses: tuple[Response, ...] = ()
    runs: Runs = Runs()
    remaining: int = 1
    notices: tuple[Message, ...] = ()

    def response(self, model: int, case: int, elastic: bool) -> Response | None:
        return next(
            (each for each in self.responses if (each.model, each.case, each.elastic) == (model, case, elastic)), None
        )


def run_orbit_study(
    models: Sequence[Model],
    motions: Sequence[Motion],
    settings: OrbitSettings,
    earlier: OrbitResult | None = None,
    executor: Executor | None = None,
) -> Iterator[Progress[OrbitResult]]:
    """`motions` is a pair, a single wave, or one of each."""
    if not models:
        raise InputError("analysis.no-model", "choose a model").at(field="models")
    if sorted(motion.components for motion in motions) not in ([1], [2], [1, 2]):
        raise InputError("orbits.motions", "choose one pair, or one single wave, or one of each").at(field="motions")
    for chosen in models:
        check_demand(chosen, settings.demand)
        if chosen.kind in ("oscillator", "shear"):
            raise InputError("orbits.planar", "“{name}” moves along X only, so it has no orbit", name=chosen.name).at(
                field="models"
            )
    result = earlier or OrbitResult(models=tuple(models), settings=settings)
    if not result.motions:
        ordered = sorted(motions, key=lambda motion: motion.components)
        for progress in run_orbit_cases(
            ordered[-1], MatchSettings(target=settings.target, refine=settings.refine), ordered[0], settings.ratio
        ):
            yield Progress(0.1 * progress.fraction, result)
        result = result.replace(motions=progress.result.motions)
    own = {notice for motion in motions for notice in motion.notices}
    unfit = dict.fromkeys(notice for motion in result.motions for notice in motion.notices if notice not in own)
    given = *(named(each.name, notice) for each in models for notice in Shaker(each).notices), *motion_notices(motions)

    pairs = [(model, case) for model in range(len(models)) for case in range(len(result.motions))]
    for (model, case), elastic in ((pair, elastic) for pair in pairs for elastic in (False, True)):
        if result.response(model, case, elastic) is None:
            # An elastic response is proportional to the input, so it is that to a faint motion, scaled back up.
            faint = (1e-3 if isinstance(models[model], Pier) else 1e-6) if elastic else 1.0
            for shaken in run_history(
                models[model], result.motions[case], HistorySettings(scale=faint * settings.scale, step=settings.step)
            ):
                history = shaken.result
                yield Progress(0.1 + 0.1 * len(result.responses) / len(pairs), result)
            stride = len(history.time) // _ORBIT_POINTS + 1
            orbit, time = history.displacement.history[::stride, -1, :2] / faint, np.array(history.time[::stride])
            response = Response(
                model=model,
                case=case,
                elastic=elastic,
                outcome=history.outcome,
                peak_displacement=history.peak_displacement / faint,
                time=time,
                orbit=orbit,
            )
            result = result.model_copy(update={"responses": (*result.responses, response)})

    cases = [Case(model, case, scale) for model, case in pairs for scale in settings.ladder]
    for runs, remaining in run_study(
        models, result.motions, lambda _: cases, RunOptions(settings.step), result.runs, executor
    ):
        changes = {"runs": runs, "remaining": remaining, "notices": (*given, *unfit, *study_notices(runs, remaining))}
        yield Progress(0.3 + 0.7 * share_done(runs, remaining), result.model_copy(update=changes))
