"""Running the orbit study."""

from collections.abc import Iterator, Sequence
from concurrent.futures import Executor

import numpy as np

from yure.analysis.dynamic.batch import run_study, share_done
from yure.analysis.dynamic.damped_model import DampedModel
from yure.analysis.dynamic.study import check_demand, study_notices
from yure.analysis.dynamic.tasks import Case, RunOptions
from yure.analysis.history.run import run_history
from yure.analysis.history.settings import HistorySettings
from yure.analysis.notices import motion_notices, named
from yure.analysis.orbits.result import OrbitResult, Response
from yure.analysis.orbits.settings import OrbitSettings
from yure.base.messages import InputError, message
from yure.base.progress import Progress
from yure.model import Model
from yure.motion.matching import MatchSettings
from yure.motion.motion import Motion
from yure.motion.orbits import run_orbit_cases

# A stored orbit is thinned to at most this many points.
_ORBIT_POINTS = 4000
_ELASTIC_DEVICES_NOTICE = message(
    "orbits.devices", "Its elastic peaks are those of devices that have not begun to yield or slide."
)


def run_orbit_study(
    models: Sequence[Model],
    motions: Sequence[Motion],
    settings: OrbitSettings,
    earlier: OrbitResult | None = None,
    executor: Executor | None = None,
) -> Iterator[Progress[OrbitResult]]:
    """Make the orbit cases, run each model under each case, and then run the incremental dynamic analysis.

    `motions` is a pair of components, a single wave, or one of each. `earlier` is an unfinished result to resume.
    """
    if sorted(motion.components for motion in motions) not in ([1], [2], [1, 2]):
        raise InputError("orbits.motions", "choose one pair, or one single wave, or one of each").at(field="motions")
    for chosen in models:
        check_demand(chosen, settings.demand)
        if chosen.AXES == 1:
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
    source_notices = {notice for motion in motions for notice in motion.notices}
    matching_notices = dict.fromkeys(
        notice for motion in result.motions for notice in motion.notices if notice not in source_notices
    )
    input_notices = (
        *(named(each.name, notice) for each in models for notice in DampedModel(each).notices),
        *motion_notices(motions),
        *(named(each.name, _ELASTIC_DEVICES_NOTICE) for each in models if each.has_devices),
    )

    pairs = [(model, case) for model in range(len(models)) for case in range(len(result.motions))]
    for (model, case), elastic in ((pair, elastic) for pair in pairs for elastic in (False, True)):
        if result.response(model, case, elastic) is None:
            # An elastic response is proportional to the input. So run a motion too weak to cause damage, and scale up.
            reduction = (1e-3 if models[model].kind in ("pier", "members") else 1e-6) if elastic else 1.0
            for shaken in run_history(
                models[model],
                result.motions[case],
                HistorySettings(scale=reduction * settings.scale, step=settings.step),
            ):
                history = shaken.result
                yield Progress(0.1 + 0.1 * len(result.responses) / len(pairs), result)
            stride = len(history.time) // _ORBIT_POINTS + 1
            orbit, time = history.displacement.history[::stride, -1, :2] / reduction, np.array(history.time[::stride])
            response = Response(
                model=model,
                case=case,
                elastic=elastic,
                outcome=history.outcome,
                peak_displacement=history.peak_displacement / reduction,
                time=time,
                orbit=orbit,
                displacements=history.displacement.resultant_peaks / reduction,
                strains=None if elastic else history.peak_strains,
            )
            result = result.model_copy(update={"responses": (*result.responses, response)})

    cases = [Case(model, case, scale) for model, case in pairs for scale in settings.ladder]
    for runs, remaining in run_study(
        models, result.motions, lambda _: cases, RunOptions(settings.step), result.runs, executor
    ):
        changes = {
            "runs": runs,
            "remaining": remaining,
            "notices": (*input_notices, *matching_notices, *study_notices(runs, remaining, models)),
        }
        yield Progress(0.3 + 0.7 * share_done(runs, remaining), result.model_copy(update=changes))
