"""What a project stores of a sequence. Its long histories are recomputed from the joined record, as a history's are."""

from collections.abc import Iterator

from yure.analysis.history import outline
from yure.analysis.sequence.result import SequenceResult
from yure.base.progress import Progress


def kept(result: SequenceResult, reproducible: bool) -> SequenceResult:
    history = outline.kept(result.history, reproducible)
    if history is result.history:
        return result
    dropped = set(result.history.notices) - set(history.notices)
    notices = dict.fromkeys((*(each for each in result.notices if each not in dropped), *history.notices))
    return result.model_copy(update={"history": history, "notices": tuple(notices)})


def recompute_histories(result: SequenceResult) -> Iterator[Progress[SequenceResult]]:
    for progress in outline.recompute_histories(result.history):
        yield Progress(progress.fraction, result.model_copy(update={"history": progress.result}))
