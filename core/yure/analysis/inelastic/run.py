"""Running a study of inelastic spectra."""

from collections.abc import Iterator
from concurrent.futures import Executor

from yure.analysis.dynamic.batch import COMPLETED, Runs, next_scales, run_study, share_done
from yure.analysis.dynamic.study import study_notices
from yure.analysis.dynamic.tasks import Case, RunOptions
from yure.analysis.inelastic.result import InelasticResult
from yure.analysis.inelastic.settings import InelasticSettings
from yure.analysis.notices import motion_notices
from yure.base.messages import InputError
from yure.base.progress import Progress
from yure.base.units import GRAVITY
from yure.motion.motion import Motion
from yure.motion.processing import one_component
from yure.motion.spectra import response_spectrum

# The search for a ductility raises the scale by the factor `_GROWTH`, `_GROUP` runs at a time. It then halves the
# interval that holds the ductility about `_HALVINGS` times.
_GROWTH, _GROUP, _HALVINGS = 1.06, 32, 3


def run_inelastic(
    motion: Motion,
    settings: InelasticSettings,
    earlier: InelasticResult | None = None,
    executor: Executor | None = None,
) -> Iterator[Progress[InelasticResult]]:
    wave = one_component(motion, int(settings.component == "y"))
    if wave.pga == 0:
        raise InputError("motion.still", "the motion is zero throughout").at(field="motions")
    # The search starts where the oscillator is still elastic.
    first_scales = (
        (0.9 if settings.rule == "bilinear" else 0.3)
        * GRAVITY
        / response_spectrum(wave, settings.periods, settings.damping).psa[0]
    )

    def scales(runs: Runs, first: float) -> list[float]:
        if settings.constant == "strength":
            return [1 / strength for strength in settings.strengths]
        beyond = [
            (runs.demand("ductility") >= ductility) | (runs.outcomes != COMPLETED) for ductility in settings.ductilities
        ]
        return [
            scale
            for exceeded in beyond
            for scale in next_scales(first, _GROWTH, _GROUP, runs.scales, exceeded, _HALVINGS)
        ]

    def plan(runs: Runs) -> list[Case]:
        return [
            Case(period, 0, scale)
            for period, first in enumerate(first_scales)
            for scale in scales(runs.of(period, 0), first)
        ]

    oscillators = [settings.oscillator(period) for period in settings.periods]
    for runs, remaining in run_study(
        oscillators, [wave], plan, RunOptions(), earlier.runs if earlier else None, executor
    ):
        notices = *motion_notices([motion]), *study_notices(runs, remaining)
        result = InelasticResult(settings=settings, runs=runs, remaining=remaining, notices=notices)
        yield Progress(share_done(runs, remaining), result)
