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
# A bar whose length in plan is at most this share of its height is a post, and any other a diagonal.
_POST = 0.2


class Column(NamedTuple):
    """One or more steep members in a row. It ends at a floor, at a support, or where no steep member goes on.

    A post or a diagonal of braces, dampers or sloping members is followed in the same way, and is never whole.
    """

    storey: int
    head: int
    foot: int
    height: float
    is_whole: bool
    """Whether it runs from a floor to a floor or a support, and does not end on a bearing or on a beam."""
    pedestal: float = 0.0
    """The height from its foot to the lowest joint with a beam, if it has one under its head."""
    plan_angle: float | None = None
    """For a diagonal, the direction of its own line in plan, in rad. It is followed along that line alone."""


class FrameDrift(NamedTuple):
    """The drift of one column along a frame that it stands in."""

    column: Column
    direction: tuple[float, float]
    """A unit vector in plan."""


def columns(geometry: Geometry) -> list[Column]:
    """All that stands between two levels up to the top floor, and so has a drift angle."""
    found = _of_steep_members(geometry)
    return found + _posts_and_diagonals(geometry, found) if len(geometry.levels) else found


def _plan_angles(spans: Floats) -> Floats:
    """The directions in plan of lines with these vectors, from 0 up to π, rounded so that parallel lines are equal."""
    return np.asarray(((np.arctan2(spans[..., 1], spans[..., 0]) + 1e-7) % math.pi).round(6))


def _posts_and_diagonals(geometry: Geometry, standing: list[Column]) -> list[Column]:
    """Braces, dampers and sloping members, alone or in a row, from one level or member down to another.

    Each counts as at least as high as its storey. A storey that moves on its bearings has none.
    """
    members, positions, z = geometry.members, geometry.positions, geometry.positions[:, 2]
    is_sloping = ~members.is_steep & (np.ptp(z[members.ends], axis=1) > TOLERANCE)
    is_level = (geometry.floor_of != UNTIED) | geometry.is_supported
    is_framed = np.isin(range(len(z)), np.append(members.ends[~is_sloping], geometry.walls.corners))
    onward, uppers, lowers = dict[int, list[int]](), set[int](), set[int]()
    for ends in np.vstack([geometry.braces.ends, geometry.dampers.ends, members.ends[is_sloping]]).tolist():
        foot, head = sorted(ends, key=z.__getitem__)
        onward.setdefault(head, []).append(foot)
        if z[head] - z[foot] > TOLERANCE:
            uppers.add(head)
            lowers.add(foot)
        else:
            onward.setdefault(foot, []).append(head)
    isolated = set(geometry.bearings.storeys.tolist()) - {each.storey for each in standing if each.is_whole}
    storey_heights, found = heights(geometry, standing), []
    for head in sorted(each for each in onward if is_level[each] or (is_framed[each] and each not in lowers)):
        storey, reached, seen = int(geometry.storeys_at(z[head])), list(onward[head]), {head}
        if z[head] > geometry.levels[-1] + TOLERANCE or storey in isolated or not storey_heights[storey]:
            continue
        while reached:
            if (node := reached.pop()) in seen:
                continue
            seen.add(node)
            span = positions[head] - positions[node]
            if span[2] > TOLERANCE and (is_level[node] or (is_framed[node] and node not in uppers)):
                angle = float(_plan_angles(span)) if math.hypot(*span[:2]) > _POST * span[2] else None
                height = float(max(span[2], storey_heights[storey]))
                found.append(Column(storey, head, node, height, is_whole=False, plan_angle=angle))
            if not is_level[node]:
                reached += onward.get(node, ())
    return found


def _of_steep_members(geometry: Geometry) -> list[Column]:
    """All the columns and walls' edges up to the top floor.

    Of one that beams meet on its way, each piece counts as well.
    """
    members, heights, below = geometry.members, geometry.positions[:, 2], dict[int, list[int]]()
    for ends in np.vstack([members.ends[members.is_steep], geometry.walls.edges]).tolist():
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


def step_down(standing: list[Column], lowest_height: float) -> float:
    """How far the lowest storey's longest column reaches below its shortest, on a sloping site."""
    lengths = [
        each.height - each.pedestal * (each.pedestal <= _MOST_PEDESTAL * each.height)
        for each in standing
        if each.storey == 0 and each.is_whole
    ]
    return max(max(lengths, default=0.0) - lowest_height, 0.0)


def frame_drifts(geometry: Geometry, standing: list[Column]) -> list[FrameDrift]:
    """The drifts among which each storey's largest must lie.

    A column is followed along each beam or wall that meets its head, since those are the frames that it stands in.
    Floors are rigid, so of the columns that join the same two levels only the outermost two matter in each direction.
    """
    members, angles = geometry.members, dict[int, set[float]]()
    is_beam = ~members.is_steep
    heads = geometry.walls.corners[:, 2:]
    spans = np.vstack([members.axes[is_beam, 0], np.diff(geometry.positions[heads], axis=1)[:, 0]])
    for ends, angle in zip(
        [*members.ends[is_beam].tolist(), *heads.tolist()], _plan_angles(spans).tolist(), strict=True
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
        for angle in along if column.plan_angle is None else (column.plan_angle,):
            groups.setdefault((angle, column.storey, *base, round(column.height, 6)), []).append(column)
    for (angle, *_), alike in groups.items():
        direction = round(math.cos(angle), 6), round(math.sin(angle), 6)  # type: ignore[arg-type]
        offsets = geometry.positions[[each.head for each in alike], :2] @ (-direction[1], direction[0])
        drifts += [FrameDrift(alike[index], direction) for index in {int(offsets.argmin()), int(offsets.argmax())}]
    return drifts
