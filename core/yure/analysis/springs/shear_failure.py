"""A frame's members never fail in shear here, so a result says where they would."""

from collections.abc import Iterator

import numpy as np

from yure.analysis.springs.columns import axial_notices, axial_range, axial_ratios, with_weight
from yure.messages import Message, message
from yure.model import Model, SpaceFrame
from yure.model.frame_members import members
from yure.values import Floats


def shear_ratios(model: SpaceFrame, end_moments: Floats) -> Floats:
    return np.asarray(end_moments / [each.length * each.shear_strength for each in members(model).bending])


def member_ratios(model: Model, end_moments: Floats | None, tensions: Floats | None) -> Floats:
    """The largest of shear over Qsu, compression over b·D·Fc and tension over ag·σy; NaN where there is none."""
    ratios = np.full(3, np.nan)
    if isinstance(model, SpaceFrame) and end_moments is not None:
        ratios[0] = shear_ratios(model, end_moments).max()
    if tensions is not None and len(tensions):
        ratios[1:] = axial_ratios(model, with_weight(model, tensions)).max(axis=0)
    return ratios


def limit_notices(model: Model, *forces: Floats) -> Iterator[Message]:
    """On shear and axial force. `forces` are (step, spring)."""
    if isinstance(model, SpaceFrame):
        steps = np.vstack(forces)
        moments = steps[:, : 2 * len(members(model).bending)]
        yield from shear_notices(model, np.abs(moments[:, ::2] + moments[:, 1::2]).max(axis=0))
        yield from axial_notices(model, axial_range(model, steps))


def shear_notices(model: Model, end_moments: Floats | None) -> Iterator[Message]:
    """`end_moments` are the largest sum of each member's two."""
    if not isinstance(model, SpaceFrame) or end_moments is None:
        return
    bending, ratios = members(model).bending, shear_ratios(model, end_moments)
    if ratios.max() > 1:
        worst = bending[int(ratios.argmax())]
        yield message(
            "frame.shear",
            "Members that carry more than their shear strength: {count}, up to {ratio:.2f} times in storey {storey}, "
            "{name}. Shear failure is not modelled.",
            count=int(np.sum(ratios > 1)),
            ratio=float(ratios.max()),
            storey=worst.storey + 1,
            name=worst.name,
        )
        if not all(each.has_hoops for each, ratio in zip(bending, ratios, strict=True) if ratio > 1):
            yield message(
                "frame.hoops", "Members without hoops were given 0.2 % of SD295. Enter theirs in the schedules."
            )
