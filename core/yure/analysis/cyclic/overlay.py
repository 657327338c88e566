"""Laying measured loops over the result of cyclic loading. That needs no new run."""

from collections.abc import Iterator

import numpy as np

from yure.analysis.cyclic.result import CyclicResult
from yure.analysis.cyclic.settings import CyclicSettings
from yure.base.messages import InputError, Message, message
from yure.base.progress import Progress
from yure.model import Model

# The peak forces and the energies of two loops can be compared if their reaches and lengths agree within this factor.
_ALIKE = 1.1


def check_loops(model: Model, settings: CyclicSettings) -> None:
    """Raise `InputError` if the measured loop cannot be laid over this model's path."""
    if (loop := settings.measured_loop) is None:
        return
    try:
        loop.path_on(model)
        if loop.is_two_way != settings.is_two_way:
            raise InputError("loop.directions", "must have as many directions as the path")
    except InputError as error:
        raise error.at(field="measured_loop") from None


def _notices(result: CyclicResult) -> Iterator[Message]:
    settings = result.settings
    for loop in filter(None, (settings.loop, settings.measured_loop)):
        yield from (message("measured.read", "{name}: {notice}", name=loop.name, notice=each) for each in loop.notices)
    if result.measured is not None:
        at_points, scale = result.work(result.forces)[-1:].sum(), np.abs(result.forces * result.displacements)
        if abs(result.energy - at_points) > (_ALIKE - 1) * max(abs(result.energy), scale.max(initial=0)):
            yield message(
                "measured.sparse",
                "The measured forces are too far apart to trace the loops. So their energy is not like for like with "
                "the computed one. Give more points.",
            )
    if settings.measured_loop is None or not len(result.forces):
        return
    paths = (
        each.reshape(len(each), -1) for each in (settings.measured_loop.path_on(result.model), result.displacements)
    )
    (reach, length), (own_reach, own_length) = sizes = np.array(
        [
            (np.linalg.norm(each, axis=1).max(), np.linalg.norm(np.diff(each, axis=0, prepend=0), axis=1).sum())
            for each in paths
        ]
    )
    if np.any(sizes.max(axis=0) > _ALIKE * sizes.min(axis=0)):
        yield message(
            "measured.other-path",
            "The measured loop reaches {reach:.3g} m and travels {length:.3g} m, and the computed one {own_reach:.3g} "
            "m and {own_length:.3g} m. Their forces and energies are not like for like. Use the measured "
            "displacements as the path.",
            reach=reach,
            length=length,
            own_reach=own_reach,
            own_length=own_length,
        )


def with_loops(result: CyclicResult, settings: CyclicSettings) -> CyclicResult:
    """The result under `settings`, which differ from its own only in what was measured."""
    check_loops(result.model, settings)
    result = result.model_copy(update={"settings": settings})
    others = (each for each in result.notices if not each.code.startswith("measured."))
    return result.model_copy(update={"notices": (*others, *_notices(result))})


def run_overlay(result: CyclicResult, settings: CyclicSettings) -> Iterator[Progress[CyclicResult]]:
    yield Progress(1.0, with_loops(result, settings))
