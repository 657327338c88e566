"""The capacity spectrum method for any building, in one direction."""

from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import Field

from yure.analysis.equivalent.linearisation import Capacity, CapacityPush, is_past_point
from yure.analysis.notices import model_notices
from yure.analysis.pushover.result import Loading, Pattern
from yure.analysis.pushover.run import furthest_drift
from yure.analysis.springs.reported import SpringSet
from yure.analysis.static.control import Pusher
from yure.analysis.static.patterns import Trail, direction_of, start_pattern
from yure.messages import Message, message
from yure.model import Model
from yure.motion.targets import Target
from yure.progress import Progress
from yure.solver.assembly import stable_structure
from yure.values import Number, Positive, Value

Level = Annotated[Number, Field(ge=1e-3, le=100)]


class CapacitySettings(Loading):
    kind: Literal["capacity"] = "capacity"
    target: Target
    level: Level = 1.0
    pattern: Pattern = "map2"
    drift_limits: tuple[Positive, ...] = (1 / 200, 1 / 75)


class CapacityResult(Value):
    kind: Literal["capacity"] = "capacity"
    model: Model
    settings: CapacitySettings
    springs: SpringSet
    capacity: Capacity
    notices: tuple[Message, ...] = ()


def run_capacity(model: Model, settings: CapacitySettings) -> Iterator[Progress[CapacityResult]]:
    structure = stable_structure(model, settings.p_delta)
    direction, springs = direction_of(structure, settings), SpringSet.of(model, structure)
    pusher = Pusher(structure, direction)
    renew, trail = (
        start_pattern(pusher, settings.pattern, settings),
        Trail(pusher, springs, settings.pattern, direction),
    )
    push = CapacityPush(
        trail, renew, model.damping.ratio, settings.target, settings.level, furthest_drift(model, springs)
    )
    for capacity in push.until(is_past_point):
        share = capacity.path.equivalent_accelerations[-1] / capacity.demands[-1]
        yield Progress(
            min(max(share, 0.0), 0.99),
            CapacityResult(model=model, settings=settings, springs=springs, capacity=capacity),
        )
    notices = (*model_notices(model, structure), *capacity_notices(push.capacity, settings.target))
    yield Progress(
        1.0, CapacityResult(model=model, settings=settings, springs=springs, capacity=push.capacity, notices=notices)
    )


def capacity_notices(capacity: Capacity, target: Target) -> Iterator[Message]:
    if capacity.point is not None:
        if not target.period_range[0] <= capacity.period <= target.period_range[1]:
            yield message(
                "capacity.outside",
                "The equivalent period, {period:.3g} s, lies outside the target's table.",
                period=capacity.period,
            )
    elif capacity.path.outcome == "diverged":
        yield message(
            "capacity.diverged", "The solver found no equilibrium before the curves met, so there is no result."
        )
    else:
        yield message(
            "capacity.no-point", "The capacity curve does not meet the demand: there is no performance point."
        )
