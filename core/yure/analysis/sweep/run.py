"""The same motion from every direction."""

import math
from collections.abc import Iterator
from concurrent.futures import Executor
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from yure.analysis.dynamic.batch import COLLAPSED, DEMANDS, Case, RunOptions, Runs, run_study, share_done
from yure.analysis.dynamic.run import Shaker, Step
from yure.analysis.history.result import Scale
from yure.analysis.history.run import step_notices
from yure.analysis.ida.run import study_notices
from yure.analysis.notices import motion_notices
from yure.analysis.springs.reported import SpringSet
from yure.messages import Message, message
from yure.model import Model
from yure.motion.motion import Motion
from yure.progress import Progress
from yure.values import Floats, Value


class SweepSettings(Value):
    kind: Literal["sweep"] = "sweep"
    scale: Scale = 1.0
    count: Annotated[int, Field(strict=True, ge=2, le=720)] = 36
    """Directions in half a turn. The other half mirrors it, as every rule is the same both ways."""
    step: Step | None = None
    p_delta: bool = False


class SweepResult(Value):
    kind: Literal["sweep"] = "sweep"
    model: Model
    motion: Motion
    settings: SweepSettings
    springs: SpringSet
    runs: Runs
    remaining: int
    notices: tuple[Message, ...] = ()

    @property
    def angles(self) -> Floats:
        return self.runs.cases[:, 3]

    @property
    def deformations(self) -> Floats:
        """(angle, spring)"""
        count = len(self.springs.names)
        return self.runs.peaks[:, len(DEMANDS) :][:, :count].reshape(len(self.angles), count)

    @property
    def ductilities(self) -> Floats:
        """(angle, spring)"""
        stored = self.runs.peaks[:, len(DEMANDS) + len(self.springs.names) :]
        return stored if stored.size else self.springs.ductilities(self.deformations)


def run_sweep(
    model: Model,
    motion: Motion,
    settings: SweepSettings,
    earlier: SweepResult | None = None,
    executor: Executor | None = None,
) -> Iterator[Progress[SweepResult]]:
    shaker = Shaker(model, settings.p_delta)
    springs, step = SpringSet.of(model, shaker.structure), settings.step or shaker.default_step(motion)
    given = *shaker.notices, *motion_notices([motion]), *step_notices(shaker, motion, step)
    cases = [Case(0, 0, settings.scale, math.pi * index / settings.count) for index in range(settings.count)]
    options = RunOptions(settings.step, settings.p_delta, keep_springs=True)
    for runs, remaining in run_study(
        [model], [motion], lambda _: cases, options, earlier.runs if earlier else None, executor
    ):
        notices = [*given, *study_notices(runs, remaining)]
        if collapses := int(np.sum(runs.outcomes == COLLAPSED)):
            notices.append(
                message(
                    "sweep.collapsed",
                    "The model collapsed in {count} directions; their peaks are those at collapse.",
                    count=collapses,
                )
            )
        result = SweepResult(
            model=model,
            motion=motion,
            settings=settings,
            springs=springs,
            runs=runs,
            remaining=remaining,
            notices=notices,
        )
        yield Progress(share_done(runs, remaining), result)
