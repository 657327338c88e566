"""The arrays from which a member model is drawn. They are read from its fields, so a faulty draft can be drawn too."""

import weakref
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np

from yure.base.values import Floats, Integers
from yure.model import MemberModel
from yure.model.display.scenes import profiles
from yure.model.members.geometry import TOLERANCE, local_axes, round_the_wall

LINKS = "members", "braces", "dampers", "bearings"
MISSING = -1
# A coordinate beyond this, in m, is not valid in a model either.
_FARTHEST = 1e7
# A member counts as a column if it is steeper than 45°.
_STEEP = 0.5**0.5

type Row = Mapping[str, Any]


class Links(NamedTuple):
    """Those of the members, braces, dampers or bearings whose two nodes can be drawn."""

    indices: Integers
    """Each one's index in the model's list."""
    ends: Integers
    """(link, start or end): the nodes' indices."""
    lengths: Floats
    axes: Floats
    """(link; x, y or z; X, Y or Z)"""
    profile_of: Integers
    """An index into `Skeleton.profiles`."""

    def only(self, kept: np.ndarray) -> Links:
        return Links(*(each[kept] for each in self))

    @property
    def is_steep(self) -> np.ndarray:
        return np.asarray(np.abs(self.axes[:, 0, 2]) > _STEEP)


class Walls(NamedTuple):
    """Those of the walls whose four nodes can be drawn."""

    indices: Integers
    corners: Integers
    """(wall, corner): the nodes' indices, in order round the wall from its foot."""

    def only(self, kept: np.ndarray) -> Walls:
        return Walls(self.indices[kept], self.corners[kept])


class RigidFloor(NamedTuple):
    number: int
    """Its index in the model's list."""
    centre: Floats
    """(X, Y, Z). X and Y are NaN if a draft lacks them."""
    outline: Integers
    """The nodes at the corners of the convex hull of those that the floor ties."""


def _numbers(values: Sequence[Any], count: int, blank: float) -> Floats:
    """`values` as (value, `count`), with `blank` in the row of each that is not so many numbers of a sensible size."""
    usual = (blank,) * count
    rows = [each if isinstance(each, list | tuple) and len(each) == count else usual for each in values]
    try:
        table = np.array(rows, dtype=float).reshape(len(rows), count)
    except TypeError, ValueError, OverflowError:
        table = np.full((len(rows), count), blank)
        for index, row in enumerate(rows):
            with suppress(TypeError, ValueError, OverflowError):
                table[index] = np.array(row, dtype=float)
    table[~(np.abs(table) <= _FARTHEST).all(axis=1)] = blank
    return table


def _text(value: Any) -> str:
    return value if isinstance(value, str) else ""


def _convex_hull(points: Floats) -> list[int]:
    """The indices of the hull's corners in order, by Andrew's monotone chain."""
    xy, order = points.tolist(), np.lexsort(points.T[::-1]).tolist()

    def chain(indices: list[int]) -> list[int]:
        kept: list[int] = []
        for index in indices:
            x, y = xy[index]
            while len(kept) > 1:
                (ax, ay), (bx, by) = xy[kept[-2]], xy[kept[-1]]
                if (bx - ax) * (y - ay) - (by - ay) * (x - ax) > 1e-9:
                    break
                kept.pop()
            kept.append(index)
        return kept[:-1]

    return chain(order) + chain(order[::-1]) or order


class Skeleton:
    """A member model's nodes and the lines between them. What cannot be drawn is left out, and indices are kept."""

    def __init__(self, fields: Mapping[str, Any], sections: Sequence[Any] = ()) -> None:
        """`sections` are those of a valid model. They give the stiffnesses with which members sag."""
        self.rows: dict[str, list[Row]] = {
            key: [each if isinstance(each, dict) else getattr(each, "__dict__", {}) for each in fields.get(key) or ()]
            for key in ("nodes", "sections", "floors", "walls", *LINKS)
        }
        self._sections, nodes = sections, self.rows["nodes"]
        self.positions = _numbers([each.get("position") for each in nodes], 3, np.nan)
        self.nodes = np.flatnonzero(~np.isnan(self.positions[:, 0]))
        """The indices of the nodes that have a position."""
        # Of two nodes with one name, the first counts.
        self._numbers = {_text(nodes[index].get("name")): index for index in self.nodes[::-1].tolist()}
        self._numbers.pop("", None)
        self.profiles = [*map(profiles.profile_of, self.rows["sections"]), profiles.NOMINAL]
        self.sizes = np.array([each.size for each in self.profiles])
        self.all_ends = {key: self._ends(key) for key in LINKS}
        """(link, start or end) for every row of each list, with `MISSING` for a node that cannot be drawn."""
        self.links = {key: self._links(key) for key in LINKS}
        lengths = np.concatenate([self.links[key].lengths for key in ("members", "braces")])
        self.usual_length = float(np.median(lengths[lengths > TOLERANCE])) if (lengths > TOLERANCE).any() else 4.0

    @classmethod
    def of(cls, model: MemberModel) -> Self:
        """The skeleton of a model. It is kept for as long as the model lives."""
        if id(model) not in _KEPT:
            _KEPT[id(model)] = cls(vars(model), model.sections)
            weakref.finalize(model, _KEPT.pop, id(model))
        return _KEPT[id(model)]  # type: ignore[return-value]

    def _ends(self, key: str) -> Integers:
        find, rows = self._numbers.get, self.rows[key]
        ends = [[find(_text(each.get(end)), MISSING) for each in rows] for end in ("start", "end")]
        return np.array(ends, dtype=np.int64).T

    def _links(self, key: str) -> Links:
        indices = np.flatnonzero((self.all_ends[key] != MISSING).all(axis=1))
        ends, rows = self.all_ends[key][indices], [self.rows[key][index] for index in indices.tolist()]
        spans = self.positions[ends[:, 1]] - self.positions[ends[:, 0]]
        rolls = np.radians(_numbers([(each.get("roll_deg") or 0.0,) for each in rows], 1, 0.0)[:, 0])
        named = {_text(each.get("name")): index for index, each in enumerate(self.rows["sections"])}
        named.pop("", None)
        profile_of = [named.get(_text(each.get("section")), len(self.profiles) - 1) for each in rows]
        lengths = np.linalg.norm(spans, axis=1)
        axes = local_axes(np.where(lengths[:, None] > 0, spans, (0.0, 0.0, 1.0)), rolls)
        return Links(indices, ends, lengths, axes, np.array(profile_of, dtype=np.int64))

    @cached_property
    def walls(self) -> Walls:
        listed = [row["nodes"] if isinstance(row.get("nodes"), list | tuple) else () for row in self.rows["walls"]]
        nodes = [
            [self._numbers.get(_text(name), MISSING) for name in each] if len(each) == 4 else [MISSING] * 4
            for each in listed
        ]
        corners = np.array(nodes, dtype=np.int64).reshape(-1, 4)
        indices = np.flatnonzero((corners != MISSING).all(axis=1))
        return Walls(indices, round_the_wall(corners[indices], self.positions))

    @cached_property
    def openings(self) -> Floats:
        """(wall, width or height), in m. It is 0 for a wall without an opening."""
        return _numbers(
            [(each.get("opening_width") or 0, each.get("opening_height") or 0) for each in self.rows["walls"]], 2, 0.0
        )

    def name(self, key: str, index: int) -> str:
        row = self.rows[key][index]
        if key == "walls":
            diagonal = self.walls.corners[self.walls.indices == index, ::2].ravel().tolist()
            return _text(row.get("name")) or "/".join(self.name("nodes", node) for node in diagonal)
        return _text(row.get("name")) or (f"{row.get('start')}/{row.get('end')}" if key in LINKS else "")

    def section_name(self, key: str, index: int) -> str:
        """A wall has no section of its own, so its mark stands in."""
        return _text(self.rows[key][index].get("name" if key == "walls" else "section"))

    @cached_property
    def rigid_ends(self) -> Floats:
        """(member, start or end), in m."""
        return _numbers([each.get("rigid_ends") for each in self.rows["members"]], 2, 0.0)

    @cached_property
    def releases(self) -> np.ndarray:
        """(member; start or end; My, Mz or T): whether that moment is released."""
        released = np.zeros((len(self.rows["members"]), 2, 3), dtype=bool)
        for end, key in enumerate(("release_start", "release_end")):
            for index, row in enumerate(self.rows["members"]):
                if (listed := row.get(key)) and isinstance(listed, list | tuple):
                    released[index, end] = [each in listed for each in ("my", "mz", "t")]
        return released

    @cached_property
    def loads_over_stiffness(self) -> Floats:
        """(member, along y or z): w/EI, in 1/m³. It is 0 in a draft."""
        ratios, members = np.zeros((len(self.rows["members"]), 2)), self.links["members"]
        if self._sections:
            loads = _numbers([each.get("load") for each in self.rows["members"]], 3, 0.0)
            stiffnesses = np.array([each.elasticity.bending[::-1] for each in self._sections])[members.profile_of]
            ratios[:] = np.einsum("mij,mj->mi", members.axes[:, 1:], loads) / stiffnesses
        return ratios

    @cached_property
    def supports(self) -> dict[str, Integers]:
        """The nodes that are "fixed", "pinned" and on "springs"."""
        found: dict[str, list[int]] = {"fixed": [], "pinned": [], "springs": []}
        for index in self.nodes.tolist():
            if (support := (row := self.rows["nodes"][index]).get("support")) in ("fixed", "pinned"):
                found["springs" if row.get("springs") else support].append(index)
        return {kind: np.array(nodes, dtype=np.int64) for kind, nodes in found.items()}

    @cached_property
    def is_dashpot(self) -> np.ndarray:
        """For each damper, whether its force comes from its velocity."""
        return np.array([each.get("kind") in ("oil", "viscous") for each in self.rows["dampers"]], dtype=bool)

    @cached_property
    def joint_sizes(self) -> Floats:
        """For each node, the size of the largest section that meets there."""
        sizes, members = np.zeros(len(self.positions)), self.links["members"]
        np.maximum.at(sizes, members.ends, self.sizes[members.profile_of, None])
        return sizes

    @cached_property
    def overhangs(self) -> Floats:
        """(member, start or end): how far a column that ends at a node is drawn past it, to its beams' outer faces."""
        members, depths = self.links["members"], np.zeros(len(self.positions))
        beams, columns = members.only(~members.is_steep), members.only(members.is_steep)
        np.maximum.at(depths, beams.ends, self.sizes[beams.profile_of, None])
        depths[np.bincount(columns.ends.ravel(), minlength=len(depths)) > 1] = 0.0
        depths[self.all_ends["bearings"][self.links["bearings"].indices]] = 0.0
        lengths = np.zeros((len(self.rows["members"]), 2))
        lengths[columns.indices] = 0.52 * depths[columns.ends]
        return lengths

    @cached_property
    def floors(self) -> list[RigidFloor]:
        rows, found = self.rows["floors"], []
        levels = _numbers([(each.get("level"),) for each in rows], 1, np.nan)[:, 0]
        centres = _numbers([each.get("centre") for each in rows], 2, np.nan)
        for index in np.flatnonzero(~np.isnan(levels)).tolist():
            tied = np.flatnonzero(np.abs(self.positions[:, 2] - levels[index]) <= TOLERANCE * (1 + 1e-9))
            if isinstance(named := rows[index].get("nodes"), list | tuple):
                tied = np.array([self._numbers[each] for each in named if _text(each) in self._numbers], dtype=np.int64)
            outline = tied[_convex_hull(self.positions[tied, :2])]
            found.append(RigidFloor(index, np.append(centres[index], levels[index]), outline))
        return found


_KEPT: dict[int, Skeleton] = {}
