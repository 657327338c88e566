"""A frame's members never fail in shear here, so a result says where they would."""

from collections.abc import Iterator

import numpy as np

from yure.messages import Message, message
from yure.model import Model, SpaceFrame
from yure.model.frame_members import members
from yure.values import Floats


def shear_notices(model: Model, *forces: Floats) -> Iterator[Message]:
    """`forces` are (step, spring), or each spring's peak."""
    if not isinstance(model, SpaceFrame):
        return
    bending = members(model).bending
    moments = np.vstack(forces)[:, : 2 * len(bending)]
    ratios = np.abs(moments[:, ::2] + moments[:, 1::2]).max(axis=0) / [
        each.length * each.shear_strength for each in bending
    ]
    if ratios.max() > 1:
        worst = bending[int(ratios.argmax())]
        yield message(
            "frame.shear",
            "{count} members carry more than their shear strength, up to {ratio:.2f} times in storey {storey}, "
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
