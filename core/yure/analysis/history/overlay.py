"""Laying measurements over a time history. Only a new place needs the histories, and nothing needs a new result."""

from collections.abc import Iterator, Sequence

from yure.analysis.history import outline
from yure.analysis.history.result import FLOOR_QUANTITIES, HistoryResult
from yure.analysis.history.run import run_history
from yure.analysis.history.settings import HistorySettings
from yure.analysis.measured.comparison import Comparison, with_comparison_notices
from yure.analysis.measured.measurement import Measurement
from yure.analysis.measured.places import check_places, computed_at
from yure.base.progress import Progress
from yure.model import Model
from yure.motion.motion import Motion


def _lacks_places(known: Sequence[Comparison], measurements: Sequence[Measurement]) -> bool:
    return bool({each.place for each in measurements} - {each.measurement.place for each in known})


def is_at_hand(history: HistoryResult, known: Sequence[Comparison], measurements: Sequence[Measurement]) -> bool:
    """Whether each measurement's computed history is among the `known` comparisons, or is in memory."""
    return not _lacks_places(known, measurements) or outline.cached_full_result(history) is not None


def comparing(
    history: HistoryResult,
    known: Sequence[Comparison],
    measurements: Sequence[Measurement],
    origins: Sequence[float | None] = (0.0,),
) -> Iterator[Progress[tuple[Comparison, ...]]]:
    """Yield the progress of comparing. `origins` has the time at which each motion starts, or None if it never does."""
    check_places(history.model, measurements, len(origins))
    traces = {each.measurement.place: (each.time, each.computed) for each in known}
    if _lacks_places(known, measurements):
        # A member model's floors are saved with it, but may have been thinned further.
        played = history.outline and history.outline.played
        recover = outline.for_the_player if played and played.floor_stride == 1 else outline.recompute_histories
        for progress in recover(history):
            yield Progress(0.99 * progress.fraction, ())
        whole = progress.result
        responses = {name: (getattr(whole, name) or whole.storey_shear).history for name in FLOOR_QUANTITIES}
        traces |= {each.place: (whole.time, computed_at(whole.model, each, responses)) for each in measurements}
    comparisons = []
    for each in measurements:
        time, computed = traces[each.place]
        origin = origins[(each.motion or 1) - 1]
        comparisons.append(Comparison(measurement=each, origin=origin, time=time, computed=computed))
    yield Progress(1.0, tuple(comparisons))


def run_overlay(result: HistoryResult, settings: HistorySettings) -> Iterator[Progress[HistoryResult]]:
    """The last result has the `settings`, which differ from those of `result` only in their measurements."""
    for progress in comparing(result, result.comparisons, settings.measurements):
        if progress.fraction < 1:
            yield Progress(progress.fraction, result)
    notices = with_comparison_notices(result.notices, progress.result)
    yield Progress(
        1.0, result.model_copy(update={"settings": settings, "comparisons": progress.result, "notices": notices})
    )


def is_quick(result: HistoryResult, settings: HistorySettings) -> bool:
    return is_at_hand(result, result.comparisons, settings.measurements)


def run_compared(model: Model, motion: Motion, settings: HistorySettings) -> Iterator[Progress[HistoryResult]]:
    """Run a time history, and lay the settings' measurements over its last result."""
    check_places(model, settings.measurements)
    for progress in run_history(model, motion, settings):
        if progress.result.outcome != "running" and settings.measurements:
            *_, progress = run_overlay(progress.result, settings)
        yield progress
