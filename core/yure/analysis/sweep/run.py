"""Running the direction sweep."""

import math
from collections.abc import Iterator
from concurrent.futures import Executor

import numpy as np

from yure.analysis.dynamic.batch import COLLAPSED, run_study, share_done
from yure.analysis.dynamic.damped_model import DampedModel, step_notices
from yure.analysis.dynamic.study import study_notices
from yure.analysis.dynamic.tasks import Case, RunOptions
from yure.analysis.notices import motion_notices
from yure.analysis.sweep.result import SweepResult
from yure.analysis.sweep.settings import SweepSettings
from yure.base.messages import message
from yure.base.progress import Progress
from yure.model import Model
from yure.motion.motion import Motion


def run_sweep(
    model: Model,
    motion: Motion,
    settings: SweepSettings,
    earlier: SweepResult | None = None,
    executor: Executor | None = None,
) -> Iterator[Progress[SweepResult]]:
    damped = DampedModel(model, settings.p_delta)
    springs, step = damped.springs, settings.step or damped.default_step(motion)
    given = *damped.notices, *motion_notices([motion]), *step_notices(damped, motion, step)
    count = settings.count * (1 if springs.are_symmetric else 2)
    cases = [Case(0, 0, settings.scale, math.pi * index / settings.count) for index in range(count)]
    options = RunOptions(settings.step, settings.p_delta, keep_springs=True)
    for runs, remaining in run_study(
        [model], [motion], lambda _: cases, options, earlier.runs if earlier else None, executor
    ):
        notices = [*given, *study_notices(runs, remaining, [model])]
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
