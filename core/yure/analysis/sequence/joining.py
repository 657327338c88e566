"""The motions of a sequence, each scaled, turned and brought to one time step, so that they can be joined."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from yure.analysis.dynamic.damped_model import DEFAULT_STEP
from yure.analysis.dynamic.incidence import turn
from yure.analysis.sequence.settings import MOST_MOTIONS, SequenceSettings
from yure.base import limits
from yure.base.messages import InputError, Message, message
from yure.base.values import Floats
from yure.motion.motion import Motion, rotation

# The joined record's step may be this many times finer than the finest motion's, in order to hit every sample.
_MOST_REFINEMENT = 5


@dataclass(frozen=True, eq=False)
class Shock:
    """One motion of a sequence."""

    motion: Motion
    scale: float
    angle: float
    """The turn that the user gave, in rad."""
    turn: float
    """That, with any quarter turn that lays another component along X."""

    @property
    def strength(self) -> float:
        """The scaled PGV, in m/s."""
        return abs(self.scale) * self.motion.pgv

    def samples(self, dt: float) -> Floats:
        """(sample; the model's X, Y or Z) at the step `dt`. The motion is linear between its own samples."""
        own = self.motion
        upward = np.zeros(own.samples) if own.vertical is None else own.vertical
        components = self.scale * np.vstack([rotation(self.turn).round(15) @ own.xy, upward])
        places = np.arange(math.floor(own.duration / dt + 1e-6) + 1) * (dt / own.dt)
        return np.column_stack([np.interp(places, np.arange(own.samples), each) for each in components])


def shocks_of(motions: Sequence[Motion], settings: SequenceSettings) -> list[Shock]:
    """A single motion, scale or angle serves for the whole sequence."""
    count = len(motions) if len(motions) > 1 else max(len(settings.scales), len(settings.angles))
    if count > MOST_MOTIONS:
        raise InputError("field.long", "takes at most {limit} entries", limit=MOST_MOTIONS).at(field="motions")
    for key in ("scales", "angles"):
        if len(getattr(settings, key)) not in (1, count):
            error = InputError("sequence.count", "needs one value, or one for each of the {count} motions", count=count)
            raise error.at(field=key)
    if settings.vertical and all(each.vertical is None for each in motions):
        raise InputError("sequence.no-vertical", "none of the motions has a vertical component").at(field="vertical")
    lists = (list(each) * (count // len(each)) for each in (motions, settings.scales, settings.angles))
    return [
        Shock(motion, scale, angle, turn(motion, settings.component, angle))
        for motion, scale, angle in zip(*lists, strict=True)
    ]


def _divides(dt: float, other: float) -> bool:
    return math.isclose(other / dt, round(other / dt), rel_tol=1e-9)


def common_step(shocks: Sequence[Shock]) -> float:
    """The longest time step that divides every motion's. If that would be very short, one that divides the finest."""
    finest = min(each.motion.dt for each in shocks)
    for parts in range(1, _MOST_REFINEMENT + 1):
        if all(_divides(finest / parts, each.motion.dt) for each in shocks):
            return finest / parts
    return finest / max(math.ceil(finest / DEFAULT_STEP), 2)


def joining_notices(shocks: Sequence[Shock], dt: float, *, vertical: bool) -> Iterator[Message]:
    for motion in (each.motion for each in shocks):
        if not _divides(dt, motion.dt):
            yield message(
                "sequence.interpolated",
                "“{name}” has a step of {own:g} s, and is interpolated at {dt:g} s to join the others.",
                name=motion.name,
                own=motion.dt,
                dt=dt,
            )
        if vertical and motion.vertical is None:
            yield message(
                "sequence.no-vertical",
                "“{name}” has no vertical component, so it shakes the model horizontally only.",
                name=motion.name,
            )


def check_length(samples: int) -> None:
    if samples > limits.SAMPLES:
        raise InputError(
            "sequence.long",
            "with their rests the motions can take {count:,} samples; the limit is {limit:,}. Give a shorter rest",
            count=samples,
            limit=limits.SAMPLES,
        ).at(field="rest")


def as_motion(samples: Floats, dt: float, shocks: Sequence[Shock], *, vertical: bool) -> Motion:
    """The joined record, from its `samples` (sample; X, Y or Z)."""
    return Motion(
        name=" + ".join(dict.fromkeys(each.motion.name for each in shocks)),
        dt=dt,
        acceleration=samples.T[: 1 + bool(samples[:, 1].any())],
        vertical=samples[:, 2].copy() if vertical else None,
    )
