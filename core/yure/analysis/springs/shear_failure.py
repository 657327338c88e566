"""A frame's members and walls never fail in shear here, so a result says where they would."""

from collections.abc import Iterator

import numpy as np

from yure.analysis.springs.columns import axial_notices, axial_range, axial_ratios, with_weight
from yure.messages import Message, message
from yure.model import Model, SpaceFrame
from yure.model.frame_members import members
from yure.values import Floats


def shear_ratios(model: SpaceFrame, end_moments: Floats) -> Floats:
    """ΣM/h₀ over Qsu. The strength formulas hold at the joints' faces, so h₀ is the clear length."""
    return np.asarray(end_moments / [each.clear_length * each.shear_strength for each in members(model).bending])


def wall_ratios(model: SpaceFrame, ductilities: Floats) -> Floats:
    """Each wall's shear strain over that at which it reaches its shear strength. `ductilities` are of all springs."""
    parts = members(model)
    return ductilities[2 * len(parts.bending) :][: len(parts.panels)]


def member_ratios(model: SpaceFrame, end_moments: Floats, tensions: Floats, ductilities: Floats) -> Floats:
    """The largest of shear over its strength, compression over b·D·Fc and tension over ag·σy; NaN if there is none."""
    ratios = np.full(3, np.nan)
    ratios[0] = wall_ratios(model, ductilities).max(initial=shear_ratios(model, end_moments).max())
    if len(tensions):
        ratios[1:] = axial_ratios(model, with_weight(model, tensions)).max(axis=0)
    return ratios


def limit_notices(model: Model, ductilities: Floats | None, *forces: Floats) -> Iterator[Message]:
    """On shear and axial force. `ductilities` are each spring's largest, and `forces` are (step, spring)."""
    if isinstance(model, SpaceFrame):
        steps = np.vstack(forces)
        moments = steps[:, : 2 * len(members(model).bending)]
        yield from shear_notices(model, np.abs(moments[:, ::2] + moments[:, 1::2]).max(axis=0), ductilities)
        yield from axial_notices(model, axial_range(model, steps))


def shear_notices(model: Model, end_moments: Floats | None, ductilities: Floats | None) -> Iterator[Message]:
    """`end_moments` are the largest sum of each member's two."""
    if not isinstance(model, SpaceFrame) or end_moments is None:
        return
    bending, ratios = members(model).bending, shear_ratios(model, end_moments)
    if ratios.max() > 1:
        worst = bending[int(ratios.argmax())]
        yield message(
            "frame.shear",
            "Members that carry more than their shear strength: {count}, up to {ratio:.2f} times in storey {storey}, "
            "{name}. Shear failure is not modelled, so the drifts beyond it are too small. Add hoops, or widen them.",
            count=int(np.sum(ratios > 1)),
            ratio=float(ratios.max()),
            storey=worst.storey + 1,
            name=worst.name,
        )
        if not all(each.has_hoops for each, ratio in zip(bending, ratios, strict=True) if ratio > 1):
            yield message(
                "frame.hoops", "Members without hoops were given 0.2 % of SD295. Enter theirs in the schedules."
            )
    if ductilities is not None and (walls := wall_ratios(model, ductilities)).max(initial=0.0) > 1:
        wall = members(model).panels[int(walls.argmax())]
        yield message(
            "frame.wall-shear",
            "Walls that fail in shear: {count}. In storey {storey}, {name} goes to {ratio:.2f} times the strain of its "
            "shear strength. The loss of strength is not modelled, so the drifts are too small. Strengthen the walls.",
            count=int(np.sum(walls > 1)),
            ratio=float(walls.max()),
            storey=wall.storey + 1,
            name=wall.name,
        )
