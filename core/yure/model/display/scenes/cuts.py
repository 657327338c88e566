"""The plans and elevations of a member model. Its levels and frame lines are found from where its members lie."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from yure.base.values import Floats
from yure.model.display.scenes.skeleton import Links, Skeleton, Walls
from yure.model.members.geometry import WallPlaces
from yure.show.language import tr

# A node within this distance of a plane, in m, lies in it.
_THICKNESS = 0.02
# A model with more levels or lines than this offers those with the most members.
_MOST_LEVELS, _MOST_LINES = 250, 150
# A plane with fewer members than a portal frame, such as that of a lone stay, is not offered.
_FEWEST_IN_FRAME = 3


@dataclass(frozen=True)
class Cut:
    """A plane of the model, seen square on."""

    title: str
    kind: Literal["plan", "elevation"]
    offset: float
    """The plane's distance from the origin, toward the viewer."""
    azimuth: float = 0.0
    """The angle from X to the right of the picture, in rad."""

    @property
    def viewpoint(self) -> tuple[float, float]:
        return self.azimuth, math.pi / 2 * (self.kind == "plan")

    def holds(self, positions: Floats) -> np.ndarray:
        """Marks the points that lie in the plane."""
        normal = (0.0, 0.0, 1.0) if self.kind == "plan" else (math.sin(self.azimuth), -math.cos(self.azimuth), 0.0)
        return np.asarray(np.abs(positions @ normal - self.offset) <= _THICKNESS)

    def shows(self, positions: Floats, links: Links) -> np.ndarray:
        """Marks the links that are drawn: those in the plane, and in a plan also those that come up to it."""
        inside = self.holds(positions)[links.ends]
        if self.kind == "elevation":
            return np.asarray(inside.all(axis=1))
        heights = positions[links.ends, 2]
        is_cut = heights.min(axis=1) < self.offset - _THICKNESS
        return np.asarray(inside.all(axis=1) | is_cut & (heights.max(axis=1) >= self.offset - _THICKNESS))

    def shows_walls(self, positions: Floats, walls: Walls) -> np.ndarray:
        """Marks the walls that lie in an elevation, or that come up to a plan."""
        if self.kind == "elevation":
            return np.asarray(self.holds(positions)[walls.corners].all(axis=1))
        foot, head = positions[walls.corners[:, ::2], 2].T
        return np.asarray((foot < self.offset - _THICKNESS) & (head >= self.offset - _THICKNESS))


def metres(value: float) -> str:
    return f"{value:z.3f}".rstrip("0").rstrip(".")


def plans(skeleton: Skeleton) -> list[Cut]:
    """A plan at each level that has a rigid floor, a level beam or a support, from the top down."""
    heights, members = skeleton.positions[:, 2], skeleton.links["members"]
    ends = heights[members.ends]
    of_beams = ends[(np.ptp(ends, axis=1) <= _THICKNESS) & ~members.is_steep, 0]
    found, counts = np.unique(
        np.concatenate([of_beams, *(heights[each] for each in skeleton.supports.values())]).round(3), return_counts=True
    )
    levels: list[float] = []
    for level in [*(each.centre[2] for each in skeleton.floors), *found[np.argsort(-counts, kind="stable")]]:
        if len(levels) == _MOST_LEVELS:
            break
        if not levels or np.abs(np.subtract(levels, level)).min() > _THICKNESS:
            levels.append(float(level))
    return [Cut(tr("Plan, z = {level} m", level=metres(each)), "plan", each) for each in sorted(levels, reverse=True)]


def _title(skeleton: Skeleton, cut: Cut) -> str:
    """A line along an axis is named by its coordinate, and a skew one by the lowest nodes at its two ends."""
    if cut.azimuth in (0.0, math.pi / 2):
        axis, place = ("x", cut.offset) if cut.azimuth else ("y", -cut.offset)
        return tr("Elevation, {axis} = {place} m", axis=axis, place=metres(place))
    nodes = np.flatnonzero(cut.holds(skeleton.positions))
    x, y, z = skeleton.positions[nodes].T
    along = (x * math.cos(cut.azimuth) + y * math.sin(cut.azimuth)).round(2)
    first, last = (skeleton.name("nodes", nodes[np.lexsort((z, sense * along))[0]]) for sense in (1, -1))
    return tr("Elevation, {first} to {last}", first=first, last=last)


def elevations(skeleton: Skeleton) -> list[Cut]:
    """An elevation of each upright plane in which a beam, brace, wall or damper lies with something that is not level.

    Those along X come first, then those along Y, then the skew ones.
    """
    sides = WallPlaces(skeleton.walls.corners, skeleton.walls.indices).sides
    ends = np.concatenate([*(each.ends for each in skeleton.links.values()), sides])
    starts, spans = skeleton.positions[ends[:, 0]], np.diff(skeleton.positions[ends], axis=1)[:, 0]
    in_plan, rising = np.hypot(*spans[:, :2].T), ends[np.abs(spans[:, 2]) > _THICKNESS]
    # The longest line that is left gives the next plane, since rounded coordinates disturb its direction least.
    left, found = np.argsort(-in_plan, kind="stable")[: (in_plan > 5 * _THICKNESS).sum()], []
    for _ in range(2 * _MOST_LINES):
        if not len(left):
            break
        (x, y, _), (dx, dy, _) = starts[left[0]], spans[left[0]]
        azimuth = 0.0 if abs(dy) < 1e-3 else math.pi / 2 if abs(dx) < 1e-3 else math.atan(dy / dx)
        cut = Cut("", "elevation", float(x * math.sin(azimuth) - y * math.cos(azimuth)), azimuth)
        inside = cut.holds(skeleton.positions)
        lies = inside[ends[left, 0]] & inside[ends[left, 1]]
        count = int((inside[ends[:, 0]] & inside[ends[:, 1]]).sum())
        if (inside[rising[:, 0]] & inside[rising[:, 1]]).any() and count >= min(_FEWEST_IN_FRAME, len(ends)):
            found.append((count, cut))
        left = left[~lies]
    cuts = [cut for _, cut in sorted(found, key=lambda pair: -pair[0])[:_MOST_LINES]]
    order = {0.0: 0, math.pi / 2: 1}
    cuts.sort(key=lambda cut: (order.get(cut.azimuth, 2), round(cut.azimuth, 2), cut.offset * (cut.azimuth or -1)))
    return [Cut(_title(skeleton, cut), cut.kind, cut.offset, cut.azimuth) for cut in cuts]
