"""Static pushover with fixed or mode-adaptive load patterns."""

import time
from collections.abc import Iterator, Sequence

import numpy as np

from yure.analysis.notices import model_notices
from yure.analysis.pushover.result import Path, Pattern, PushoverResult, PushoverSettings
from yure.analysis.springs.reported import SpringSet
from yure.analysis.static.control import Limit, Pusher
from yure.analysis.static.patterns import Trail, direction_of, start_pattern
from yure.messages import InputError, Message, message
from yure.model import Model, storey_heights
from yure.progress import Progress, drain
from yure.solver.assembly import stable_structure
from yure.solver.structure import COLLAPSE_DRIFT_ANGLE, Structure

_SECONDS_PER_CHUNK = 0.04
_PILOT_GROWTH = 0.15
# Without a height there is no drift angle to give up at, so a push gives up at this ductility.
_LARGEST_DUCTILITY = 100.0


def pushover(
    model: Model,
    pattern: Pattern = "ai",
    *,
    until_drift: float | None = None,
    until_base_shear: float | None = None,
    until_displacement: float | None = None,
    direction: float | None = 0.0,
    own_loads: Sequence[float] | None = None,
    p_delta: bool = False,
    steps: int = 400,
) -> Path:
    """Push `model` to one of the three limits. Look at the result's `outcome` before using its last step."""
    limits = {"drift": until_drift, "base_shear": until_base_shear, "displacement": until_displacement}
    others = {"direction": direction, "own_loads": own_loads, "p_delta": p_delta, "steps": steps}
    settings = PushoverSettings.until_one_of(limits, patterns=(pattern,), **others)
    result = drain(run_pushover(model, settings))
    return result.paths[0].replace(notices=result.notices)


def furthest_drift(model: Model, springs: SpringSet) -> float:
    """Where a push gives up: a drift angle, or a displacement for a model without height."""
    return (
        COLLAPSE_DRIFT_ANGLE
        if storey_heights(model) is not None
        else _LARGEST_DUCTILITY * float(springs.yield_deformations.min())
    )


def run_pushover(model: Model, settings: PushoverSettings) -> Iterator[Progress[PushoverResult]]:
    if settings.until == "drift" and storey_heights(model) is None:
        raise InputError(
            "push.no-height", "the model has no height, so no drift angle; stop at a displacement or base shear"
        ).at(field="until")
    structure = stable_structure(model, settings.p_delta)
    result = PushoverResult(model=model, settings=settings, springs=SpringSet.of(model, structure), paths=())
    furthest = furthest_drift(model, result.springs)
    for index, pattern in enumerate(settings.patterns):
        done = result.paths
        for share, path in _push(structure, result.springs, pattern, settings, furthest):
            result = result.model_copy(update={"paths": (*done, path)})
            yield Progress((index + share) / len(settings.patterns), result)
    notices = *model_notices(model, structure), *(notice for path in result.paths for notice in path_notices(path))
    yield Progress(1.0, result.model_copy(update={"notices": notices}))


def _limit(pusher: Pusher, settings: PushoverSettings) -> Limit:
    target = getattr(settings, settings.until)
    if settings.until == "drift":
        return Limit(pusher.drift_gauges(), 0.0, target)
    gauge = np.zeros((1, len(pusher.influence)))
    if settings.until == "displacement":
        gauge[0, pusher.structure.floors.dofs[-1, : len(pusher.along)]] = pusher.along
    return Limit(gauge, float(settings.until == "base_shear"), target)


def _expected_drift(pusher: Pusher, pattern: Pattern, settings: PushoverSettings, furthest: float) -> float:
    """The drift angle at which the limit will be met, from a coarse push, so that the real one can take equal steps."""
    renew, limit = start_pattern(pusher, pattern, settings), _limit(pusher, settings)
    elastic = limit.target * (pusher.elastic_flexibility if limit.load_weight else 1 / pusher.heights.sum())
    first = min(elastic, furthest) / 20
    while (
        pusher.largest_drift < furthest
        and pusher.step(max(first, _PILOT_GROWTH * pusher.largest_drift), limit) is False
        and pusher.factor > 0
    ):
        renew()
    return min(pusher.largest_drift or first, furthest)


def _push(
    structure: Structure, springs: SpringSet, pattern: Pattern, settings: PushoverSettings, furthest: float
) -> Iterator[tuple[float, Path]]:
    direction = direction_of(structure, settings)
    expected = (
        settings.drift
        if settings.until == "drift"
        else _expected_drift(Pusher(structure, direction), pattern, settings, furthest)
    )
    pusher = Pusher(structure, direction)
    renew, limit, trail = (
        start_pattern(pusher, pattern, settings),
        _limit(pusher, settings),
        Trail(pusher, springs, pattern, direction),
    )
    # The first step stays elastic, so that the curves begin with the true initial stiffness.
    size, shown = expected / settings.steps / 50, time.monotonic()
    while True:
        reached = pusher.step(size, limit)
        if reached is not None:
            trail.note()
        if outcome := ending(pusher, reached, furthest, trail.count > 20 * settings.steps):
            yield 1.0, trail.path(outcome)
            return
        renew()
        size = max(expected, pusher.largest_drift) / settings.steps
        if time.monotonic() - shown > _SECONDS_PER_CHUNK:
            yield min(pusher.largest_drift / expected, 0.99), trail.path()
            shown = time.monotonic()


def ending(pusher: Pusher, reached: bool | None, furthest: float, stalled: bool) -> str | None:
    if reached is None or (stalled and not reached):
        return "diverged"
    if pusher.is_crushed:
        return "collapsed"
    if reached:
        return "completed"
    if pusher.factor * pusher.elastic_flexibility <= 1e-9 * pusher.largest_drift:
        return "collapsed"
    return "unreached" if pusher.largest_drift >= furthest else None


def path_notices(path: Path) -> Iterator[Message]:
    values = {"label": path.label.upper(), "step": path.steps, "shear": float(path.storey_shears[:, 0].max())}
    if path.outcome == "unreached":
        yield message(
            "push.unreached",
            "{label}: the limit was not reached. The largest base shear was {shear:,.0f} kN.",
            **values,
        )
    if path.outcome == "collapsed":
        yield message(
            "push.collapsed", "{label}: all lateral strength is lost at step {step}, short of the limit.", **values
        )
    if path.outcome == "diverged":
        yield message(
            "push.diverged", "{label}: the solver found no equilibrium after step {step}. Results end there.", **values
        )
