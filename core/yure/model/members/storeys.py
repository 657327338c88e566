"""The storeys of a member model: their heights, and the frames whose drift is judged.

A storey lies under each rigid floor. Its drift is that of the floor less the floor below, at one point of the plan.
"""

import math
from typing import NamedTuple

import numpy as np

from yure.base.values import Floats
from yure.model.members.geometry import TOLERANCE, UNTIED, Geometry

# Beams count as ground beams up to this share of a column's height. Higher ones are those of a mezzanine.
_MOST_PEDESTAL = 0.45


class Column(NamedTuple):
    """One or more steep members in a row. It ends at a floor, at a support, or where no steep member goes on."""

    storey: int
    head: int
    foot: int
    height: float
    is_whole: bool
    """Whether it runs from a floor to a floor or a support, and does not end on a bearing or on a beam."""
    pedestal: float = 0.0
    """The height from its foot to the lowest joint with a beam, if it has one under its head."""


class FrameDrift(NamedTuple):
    """The drift of one column along a frame that it stands in."""

    column: Column
    direction: tuple[float, float]
    """A unit vector in plan."""


def columns(geometry: Geometry) -> list[Column]:
    """All the columns up to the top floor. Of one that beams meet on its way, each piece counts as well."""
    members, heights, below = geometry.members, geometry.positions[:, 2], dict[int, list[int]]()
    for ends in members.ends[members.is_steep].tolist():
        foot, head = sorted(ends, key=heights.__getitem__)
        below.setdefault(head, []).append(foot)
    is_level = (geometry.floor_of != UNTIED) | geometry.is_supported
    feet, top = {foot for each in below.values() for foot in each}, geometry.levels.max(initial=-np.inf) + TOLERANCE
    has_beam = np.isin(range(len(heights)), members.ends[~members.is_steep])
    found = []
    for head in (each for each in sorted(below) if heights[each] <= top and (is_level[each] or each not in feet)):
        # Each entry is a node, and the lowest joint with a beam above it.
        reached, seen, storey = (
            [(each, head) for each in below[head]],
            set[int](),
            int(geometry.storeys_at(heights[head])),
        )
        while reached:
            node, joint = reached.pop()
            if node in seen:
                continue
            seen.add(node)
            is_end = is_level[node] or node not in below
            if is_end:
                is_whole = bool(geometry.floor_of[head] != UNTIED and is_level[node])
                pedestal = float(heights[joint] - heights[node]) * (joint != head)
                found.append(Column(storey, head, node, float(heights[head] - heights[node]), is_whole, pedestal))
            if (joint != head) if is_end else has_beam[node]:
                found.append(Column(storey, joint, node, float(heights[joint] - heights[node]), False))
            if not is_end:
                reached += [(each, node if has_beam[node] else joint) for each in below[node]]
    return found


def heights(geometry: Geometry, standing: list[Column]) -> Floats:
    """Each storey's height, from the floor below. The lowest storey has that of its shortest column.

    That is measured from the ground beams, if at least half of the columns have them near their feet.

    Without columns it is measured from the lowest node, and is 0 for a floor that lies on its supports.
    """
    levels, whole = geometry.levels, [each for each in standing if each.storey == 0 and each.is_whole]
    above = [each.height - each.pedestal for each in whole if 0 < each.pedestal <= _MOST_PEDESTAL * each.height]
    lowest = min(
        [each.height for each in whole] + above * (2 * len(above) >= len(whole)),
        default=levels[0] - geometry.positions[:, 2].min(),
    )
    return np.append(lowest * (lowest > TOLERANCE), np.diff(levels))


def frame_drifts(geometry: Geometry, standing: list[Column]) -> list[FrameDrift]:
    """The drifts among which each storey's largest must lie.

    A column is followed along each beam that meets its head, since those are the frames that it stands in. Floors are
    rigid, so of the columns that join the same two levels only the outermost two matter in each direction.
    """
    members, angles = geometry.members, dict[int, set[float]]()
    is_beam = ~members.is_steep
    bearings = np.arctan2(members.axes[is_beam, 0, 1], members.axes[is_beam, 0, 0])
    for ends, angle in zip(
        members.ends[is_beam].tolist(), ((bearings + 1e-7) % math.pi).round(6).tolist(), strict=True
    ):
        for node in ends:
            angles.setdefault(node, set()).add(angle)
    groups, drifts = dict[tuple[object, ...], list[Column]](), []
    for column in standing:
        along = angles.get(column.head) or {0.0}
        # A column with beams one way only, or with none, can also lean at right angles to them.
        along = along if len(along) > 1 else {*along, round((min(along) + math.pi / 2) % math.pi, 6)}
        # An end that no floor ties may move by itself, and so shares its drift with no other.
        base = [(floor := int(geometry.floor_of[end]), end * (floor == UNTIED)) for end in (column.foot, column.head)]
        for angle in along:
            groups.setdefault((angle, column.storey, *base, round(column.height, 6)), []).append(column)
    for (angle, *_), alike in groups.items():
        direction = round(math.cos(angle), 6), round(math.sin(angle), 6)  # type: ignore[arg-type]
        offsets = geometry.positions[[each.head for each in alike], :2] @ (-direction[1], direction[0])
        drifts += [FrameDrift(alike[index], direction) for index in {int(offsets.argmin()), int(offsets.argmax())}]
    return drifts
