"""Where the parts of a member model lie, as arrays: their ends, lengths and axes, and the floors that tie them."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from yure.base.values import Floats, Integers

TOLERANCE = 1e-3
"""Points that are this close, in m, count as being at one place or on one level."""
UNTIED = -1
# A member whose length in plan is at most this share of its length counts as upright.
_UPRIGHT = 1e-3


class Lines(NamedTuple):
    """Straight lines between nodes: the members, the braces, the dampers or the bearings."""

    ends: Integers
    """(line, start or end): the nodes' indices."""
    lengths: Floats
    """From node to node."""
    axes: Floats
    """(line; x, y or z; X, Y or Z): the unit vectors of each line's own axes."""
    storeys: Integers
    """The storey that each line's middle lies in, counted from 0. A beam in a floor belongs to the storey below."""

    @property
    def is_steep(self) -> np.ndarray:
        """Marks the lines that are steeper than 45°. Such a member counts as a column."""
        return np.asarray(np.abs(self.axes[:, 0, 2]) > np.sqrt(0.5))


class WallPlaces(NamedTuple):
    corners: Integers
    """(wall, corner): the nodes' indices, in order round the wall. The first two are at its foot."""
    storeys: Integers

    @property
    def sides(self) -> Integers:
        """(4·wall + side, start or end): the foot, an edge, the head and the other edge."""
        return np.stack([self.corners, np.roll(self.corners, -1, axis=1)], axis=-1).reshape(-1, 2)

    @property
    def edges(self) -> Integers:
        """(edge, foot or head), with an edge that two walls share listed once."""
        return np.unique(self.corners[:, [[0, 3], [1, 2]]].reshape(-1, 2), axis=0)


def round_the_wall(corners: Integers, positions: Floats) -> Integers:
    """`WallPlaces.corners`, from each wall's four nodes in any order. The lower node that comes first stays first."""
    order = np.argsort(positions[corners, 2], axis=1, kind="stable")
    order[:, :2].sort(axis=1)
    corners = np.take_along_axis(corners, order, axis=1)
    gaps = np.linalg.norm(positions[corners[:, 2:], :2] - positions[corners[:, 1:2], :2], axis=-1)
    return np.where(gaps[:, :1] <= gaps[:, 1:], corners, corners[:, [0, 1, 3, 2]])


def local_axes(spans: Floats, rolls: Floats) -> Floats:
    """`Lines.axes`, from the vectors from start to end and the roll angles in rad.

    y lies along Z × x, so that a beam's z points up. An upright line takes y from X instead.
    """
    x = spans / np.maximum(np.linalg.norm(spans, axis=1, keepdims=True), 1e-300)
    is_upright = np.hypot(x[:, :1], x[:, 1:2]) <= _UPRIGHT
    y = np.where(is_upright, (1.0, 0.0, 0.0) - x[:, :1] * x, np.cross((0.0, 0.0, 1.0), x))
    y /= np.linalg.norm(y, axis=1, keepdims=True)
    z, cosines, sines = np.cross(x, y), np.cos(rolls).round(15)[:, None], np.sin(rolls).round(15)[:, None]
    return np.stack([x, cosines * y + sines * z, cosines * z - sines * y], axis=1)


class Geometry:
    """The geometry of a `MemberModel` whose parts name only nodes that it has."""

    def __init__(self, model: Any) -> None:
        self.numbers = {node.name: index for index, node in enumerate(model.nodes)}
        """Each node's index, by its name."""
        self.positions = np.array([node.position for node in model.nodes], dtype=float)
        self.levels = np.array([floor.level for floor in model.floors], dtype=float)
        self.is_supported = np.array([node.support is not None for node in model.nodes])
        self.floor_of = np.full(len(self.positions), UNTIED)
        """For each node, the index of the floor that ties it, or `UNTIED`."""
        for index, floor in enumerate(model.floors):
            tied = [self.numbers[name] for name in floor.nodes or ()]
            self.floor_of[tied or self.is_at(floor.level)] = index
        self.members, self.braces, self.dampers, self.bearings = map(
            self._lines, (model.members, model.braces, model.dampers, model.bearings)
        )
        named = np.array([self.numbers[name] for wall in model.walls for name in wall.nodes], dtype=np.int64)
        corners = round_the_wall(named.reshape(-1, 4), self.positions)
        self.walls = WallPlaces(corners, self.storeys_at(self.positions[corners, 2].mean(axis=1)))
        self.rigid_ends = np.array([each.rigid_ends or (0.0, 0.0) for each in model.members], dtype=float).reshape(
            -1, 2
        )

    def is_at(self, level: float) -> np.ndarray:
        """Marks the nodes on this level."""
        return np.asarray(np.abs(self.positions[:, 2] - level) <= TOLERANCE * (1 + 1e-9))

    def storeys_at(self, heights: Floats) -> Integers:
        """The storey that each height lies in or at the top of. What lies above the top floor counts as in the last."""
        return np.minimum(np.searchsorted(self.levels, heights - TOLERANCE), max(len(self.levels) - 1, 0))

    def _lines(self, parts: Sequence[Any]) -> Lines:
        ends = np.array([(self.numbers[each.start], self.numbers[each.end]) for each in parts], dtype=np.int64)
        starts, finishes = self.positions[ends.reshape(-1, 2).T]
        rolls = np.radians([getattr(each, "roll_deg", None) or 0.0 for each in parts])
        return Lines(
            ends.reshape(-1, 2),
            np.linalg.norm(finishes - starts, axis=1),
            local_axes(finishes - starts, rolls),
            self.storeys_at((starts[:, 2] + finishes[:, 2]) / 2),
        )

    @cached_property
    def flexible_lengths(self) -> Floats:
        """Each member's length L between its rigid ends."""
        return np.asarray(self.members.lengths - self.rigid_ends.sum(axis=1))

    @cached_property
    def floor_below(self) -> Integers:
        """For each node, the highest floor that is not above it, or −1 if it lies under them all."""
        return np.searchsorted(self.levels, self.positions[:, 2] + TOLERANCE * (1 + 1e-9), side="right") - 1
