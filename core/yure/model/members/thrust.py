"""Rafters and arches whose thrust a rigid floor would take, although no beam ties their feet."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from yure.base.messages import Message, message
from yure.base.values import Floats
from yure.model.members.geometry import UNTIED, Geometry

# A member slopes if its length in plan is over this share of its length.
_SLOPING = 0.2
# Two directions in plan agree if the cosine of the angle between them is over this.
_ALONG = 0.5
# Two places closer than this, in m, count as one.
_NEAR = 0.05


def thrust_notices(model: Any) -> Iterator[Message]:
    if rafters := list(_untied(model.geometry)):
        yield message(
            "members.thrust",
            "Sloping members whose thrust a floor takes with no beam: {count}, such as “{name}”. The floor acts as a "
            "rigid tie, so the moments are too small. Add the tie if there is one. Otherwise let the floor name the "
            "nodes of one side only, or use no floor there.",
            count=len(rafters),
            name=model.labels("members")[rafters[0]],
        )


def _untied(geometry: Geometry) -> Iterator[int]:
    members, floors, plan = geometry.members, geometry.floor_of, geometry.positions[:, :2]
    ends = np.where(members.axes[:, :1, 2] > 0, members.ends, members.ends[:, ::-1])
    below, above = floors[ends].T
    is_level = (below == above) & (below != UNTIED)
    rises = (np.hypot(*members.axes[:, 0, :2].T) > _SLOPING) & ~is_level & (members.axes[:, 0, 2] != 0)
    # A column that leans from one floor to the next carries its thrust into slabs that are really there.
    rafters = np.flatnonzero(rises & (below != UNTIED) & ~((above != UNTIED) & members.is_steep))
    feet, spans = ends[rafters, 0], plan[ends[rafters, 1]] - plan[ends[rafters, 0]]
    lengths = np.linalg.norm(spans, axis=1)
    directions, beams = spans / lengths[:, None], np.vstack([ends[is_level], ends[is_level, ::-1]])
    for rafter, foot, along, length in zip(rafters.tolist(), feet, directions, lengths, strict=True):
        ahead, is_on_floor = (plan - plan[foot]) @ along, floors == floors[foot]
        if not np.any(ahead[is_on_floor] > _NEAR):
            continue
        # A tie must reach the nearest foot that pushes the other way. Without one, it must pass under the head.
        opposed = ahead[feet][(directions @ along < -_ALONG) & is_on_floor[feet] & (ahead[feet] > _NEAR)]
        needed = opposed.min() if len(opposed) else min(length, ahead[is_on_floor].max())
        if _reach(int(foot), beams, plan, ahead) < needed - _NEAR:
            yield rafter


def _reach(foot: int, beams: np.ndarray, plan: Floats, ahead: Floats) -> float:
    """How far `ahead` of the node `foot` the level `beams` lead, each from its first node to its second."""
    starts, ends = beams.T
    is_forward = ahead[ends] - ahead[starts] > _ALONG * np.linalg.norm(plan[ends] - plan[starts], axis=1)
    nodes, reach = np.array([foot]), 0.0
    while len(nodes := np.unique(ends[is_forward & np.isin(starts, nodes)])):
        reach = max(reach, float(ahead[nodes].max()))
    return reach
