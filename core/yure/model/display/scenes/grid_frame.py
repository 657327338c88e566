"""The 3D view of a whole grid frame, from any side."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from yure.base.values import Floats, Integers
from yure.model import SpaceFrame
from yure.model.display.scenes import ductility, profiles, symbols
from yure.model.display.scenes import projection as draw
from yure.model.display.scenes.projection import deep, flat, nearer, project
from yure.model.grid_frame.parts import Members, Node, line_name, node_name
from yure.model.members.geometry import local_axes
from yure.show.drawing import STATE_COLOURS, Drawing, Pose, Shape
from yure.show.figure import Colour, Style
from yure.show.language import tr
from yure.show.scene import Profile, Scene, Solids, Targets, view_rotation

# Where a member's two hinges are drawn, as fractions of its length.
_HINGE_PLACES = np.array([0.17, 0.83])[:, None]
_COLOURS = draw.COLUMN, draw.BEAM, "#cf9a3c", "#e3bd72"
"""Of the columns and the beams, and then of those in the storey that is being edited."""
# The size in m that symbols take in a frame of walls alone.
_SIZE_WITHOUT_MEMBERS = 0.5
_YIELDED = STATE_COLOURS.index("yielded")


class _Bars(NamedTuple):
    """The columns and beams, each once."""

    ends: Integers
    """(bar, start or end, 3): the joints."""
    marks: list[str]
    profiles: list[Profile]
    profile_of: Integers

    @property
    def is_beam(self) -> np.ndarray:
        return np.asarray(self.ends[:, 0, 0] == self.ends[:, 1, 0])

    @property
    def storeys(self) -> Integers:
        return self.ends[:, 1, 0] - 1


def _below(node: Node) -> Node:
    return node[0] - 1, node[1], node[2]


class SpaceView:
    """A `View` of the whole frame: calling it with a pose returns the drawing."""

    def __init__(self, model: SpaceFrame, parts: Members) -> None:
        self.model, self.parts = model, parts
        self._levels = np.cumsum([0.0, *model.storey_heights])
        self._centres = np.array([(0.0, 0.0), *map(model.centre, range(len(model.storeys)))])
        self._grids = np.array(model.grid_x), np.array(model.grid_y)

    @cached_property
    def _bars(self) -> _Bars:
        ends, marks, sizes, profile_of = [], [], dict[tuple[float, float], int](), []
        for level in range(1, len(self._levels)):
            for schedule in ("columns", "beams"):
                for (direction, i, j), entry in self.model.placed(level - 1, schedule).items():
                    far = level, i + (direction == "x"), j + (direction == "y")
                    ends.append(((level - (not direction), i, j), far))
                    marks.append(entry.name)
                    profile_of.append(sizes.setdefault((entry.width, entry.depth), len(sizes)))
        figures = [profiles.rectangle(*size) for size in sizes]
        return _Bars(
            np.array(ends, dtype=np.int64).reshape(-1, 2, 3), marks, figures, np.array(profile_of, dtype=np.int64)
        )

    @cached_property
    def _axes(self) -> Floats:
        """(bar; x, y or z; X, Y or Z)"""
        starts, ends = self._joints(self._bars.ends, Pose()).transpose(1, 0, 2)
        return local_axes(ends - starts, np.zeros(len(starts)))

    @cached_property
    def _hinged_ends(self) -> Integers:
        return np.array([(each.start, each.end) for each in self.parts.bending], dtype=np.int64).reshape(-1, 2, 3)

    @cached_property
    def _wall_corners(self) -> Integers:
        corners = [each.corners for each in self.parts.panels]
        return np.array(corners, dtype=np.int64).reshape(-1, 4, 3)

    @cached_property
    def _largest_section(self) -> float:
        return max((each.size for each in self._bars.profiles), default=0.0)

    def _joints(self, nodes: Any, pose: Pose) -> Floats:
        """The displaced joints in the model's X, Y and Z. The last axis of `nodes` holds a `Node`'s three indices."""
        level, i, j = np.moveaxis(np.asarray(nodes), -1, 0)
        x, y, moved = self._grids[0][i], self._grids[1][j], pose.moved(len(self._levels) - 1)[level]
        arm_x, arm_y = x - self._centres[level, 0], y - self._centres[level, 1]
        x, y = x + moved[..., 0] - moved[..., 2] * arm_y, y + moved[..., 1] + moved[..., 2] * arm_x
        return np.stack([x, y, self._levels[level]], axis=-1)

    def _seen(self, nodes: Any, pose: Pose) -> Floats:
        """The displaced joints in view coordinates."""
        return project(self._joints(nodes, pose), view_rotation(*pose.viewpoint))

    def __call__(self, pose: Pose) -> Drawing:
        bars, rotation = self._bars, view_rotation(*pose.viewpoint)
        ends, is_edited = self._seen(bars.ends, pose), pose.displacements is None and pose.states is None
        is_marked = (bars.storeys == pose.storey) & is_edited
        shapes, solids = [*self._ground(rotation), self._supports(pose), *self._walls(pose)], []
        if pose.look.is_solid:
            solids.append(self._solids(ends, is_marked, rotation))
        else:
            shapes += [deep(ends[~is_marked], "muted", 1.0), deep(ends[is_marked], "ink", 2.0)]
        shapes += self._hinges(pose)
        legend: list[tuple[str, Colour, Style]] = pose.legend[1:]
        if legend and pose.ductilities is not None:
            legend = [legend[0], *ductility.legend()]
        if is_edited:
            shapes += self._centre_marks(pose, rotation)
            legend = [
                (tr("centre of the weight carried"), 0, "points"),
                (tr("centre of rigidity"), "yielded", "points"),
            ] * (pose.centres is not None)
        if feet := [(0, *place) for place, name in self.model.footing_names().items() if name in pose.lifted]:
            rings, entry = pose.lift_marks(self._seen(feet, pose)[:, :2])
            shapes, legend = shapes + rings, legend + entry
        if pose.look.names:
            shapes.append(self._names(pose, ends))
        elif is_edited:
            shapes += self._marks(pose)
        scene = Scene(rotation, solids, [Targets("", np.arange(len(ends)), ends)])
        bounds = self._bounds(rotation, is_moved=not is_edited)
        return Drawing(tr("3D: drag to turn"), bounds, shapes, legend, pose.note, turns=True, scene=scene)

    def _bounds(self, rotation: Floats, *, is_moved: bool) -> tuple[float, float, float, float]:
        """The box holds the frame at rest with room to move, so that it keeps its size while it is played."""
        corners = np.array(np.meshgrid(*(each[[0, -1]] for each in (*self._grids, self._levels)))).reshape(3, -1).T
        points, sway = project(corners, rotation), 0.12 * self._levels[-1] * is_moved
        left, bottom, right, top = draw.bounds(points, 1.0 + sway, 1.0 + 0.7 * sway * abs(rotation[2, 2]))
        lines = np.concatenate([project(line, rotation) for _, line in self._grid_lines(rotation)])
        return draw.bounds(np.vstack([lines[:, :2], (left, bottom), (right, top)]), 0.9, 0.6)

    def _grid_lines(self, rotation: Floats) -> Iterable[tuple[str, Floats]]:
        """Each grid line's name and its two ends on the ground. The second end faces the viewer, and is named."""
        size = max(self._levels[-1], *map(np.ptp, self._grids))
        for axis, name in enumerate("xy"):
            # The X and Y lines extend by different lengths, so that their names do not overlap at a corner.
            reach, across = 1.5 + (0.04, 0.08)[axis] * size, self._grids[1 - axis]
            is_far_first = rotation[2, 1 - axis] > 0
            span = (across[0] - 1, across[-1] + reach) if is_far_first else (across[-1] + 1, across[0] - reach)
            for index, position in enumerate(self._grids[axis]):
                line = np.zeros((2, 3))
                line[:, axis], line[:, 1 - axis] = position, span
                yield line_name(name, index), line

    def _ground(self, rotation: Floats) -> list[Shape]:
        shapes = []
        for name, line in self._grid_lines(rotation):
            points = project(line, rotation)
            shapes.append(flat(points, "line", 1.0, "dashed", is_behind=True))
            shapes.append(flat(points[1], "muted", 1.0, "text", text=name, is_optional=True))
        return shapes

    def _supports(self, pose: Pose) -> Shape:
        feet, footings = np.array([(0, *each) for each in self.model.supports(0)]), self.model.placed_footings()
        points, size = self._seen(feet, pose), 0.8 * (self._largest_section or _SIZE_WITHOUT_MEMBERS)
        points[:, 1] -= 0.6 * size * abs(np.sin(pose.viewpoint[1])) * pose.look.is_solid
        points, sizes = nearer(points, 1.5 * size), np.full(len(points), size)
        has_footing = np.array([(i, j) in footings for _, i, j in feet.tolist()], dtype=bool)
        kinds = {"fixed": ~has_footing, "springs": has_footing}
        strokes = [symbols.supports(kind, points[chosen], sizes[chosen]) for kind, chosen in kinds.items()]
        return deep(np.concatenate(strokes), "muted", 1.0)

    def _solids(self, ends: Floats, is_marked: np.ndarray, rotation: Floats) -> Solids:
        bars, axes, ends = self._bars, project(self._axes, rotation), ends.copy()
        # A column goes on to the top of the deepest beam at its head, or the corners of the roof would be notched.
        depths = np.array([each.exact[0, 2, 1] for each in bars.profiles])[bars.profile_of]
        deepest = np.zeros(bars.ends.max(axis=(0, 1), initial=0) + 1)
        np.maximum.at(deepest, tuple(bars.ends[bars.is_beam].T), depths[bars.is_beam])
        lifts = 0.52 * deepest[tuple(bars.ends.T)].T * ~bars.is_beam[:, None]
        stands_on_column = np.zeros(deepest.shape, dtype=bool)
        stands_on_column[tuple(bars.ends[~bars.is_beam, 1].T)] = True
        lifts[:, 0] *= stands_on_column[tuple(bars.ends[:, 0].T)]
        ends += lifts[..., None] * axes[:, :1]
        colours, indices = bars.is_beam + 2 * is_marked, np.arange(len(ends))
        return Solids("", indices, ends, axes[:, 1:], bars.profiles, bars.profile_of, _COLOURS, colours)

    def _walls(self, pose: Pose) -> list[Shape]:
        parts, shapes = self.parts, list[Shape]()
        for index, points in enumerate(self._seen(self._wall_corners, pose), 2 * len(parts.bending)):
            fill = 0.7 if index == pose.chosen else 0.4 if pose.look.is_solid else 0.2
            shapes.append(deep(points, pose.colour(index), 0, "polygon", fill=fill, key=index))
        for head, index in parts.edge_places.items():
            if pose.states is not None and (pose.states[index] or index == pose.chosen):
                shapes += pose.spring(index, self._seen([_below(head), head], pose)[:, :2])
        return shapes

    def _hinges(self, pose: Pose) -> list[Shape]:
        """A dot for each hinge, whose colour and size show whether it has cracked, and how far it has yielded."""
        if pose.states is None:
            return []
        ends = self._seen(self._hinged_ends, pose)
        points = (ends[:, :1] + _HINGE_PLACES * (ends[:, 1:] - ends[:, :1])).reshape(-1, 3)
        count, grades = len(points), pose.states[: len(points)].astype(np.int64)
        colours: tuple[Colour, ...] = STATE_COLOURS
        if pose.ductilities is not None:
            grades += (grades == _YIELDED) * np.maximum(ductility.bands(pose.ductilities[:count]), 0)
            colours = *STATE_COLOURS[:_YIELDED], *ductility.COLOURS
        shapes = []
        for grade, colour in enumerate(colours):
            # A column's hinges in its two planes share a place, and the worse must be in front.
            keys = np.flatnonzero(grades == grade)
            dots = nearer(points[keys], self._largest_section + 1e-3 * grade)
            size = ductility.dot_size(grade - _YIELDED if grade >= _YIELDED else -2, count) * bool(grade)
            shapes.append(deep(dots, colour, size, "dot", keys=keys.tolist()))
        if pose.chosen is not None and pose.chosen < count:
            chosen = points[pose.chosen]
            shapes += [flat(chosen, "ink", 11, "ring"), flat(chosen, colours[grades[pose.chosen]], 6, "dot")]
        return shapes

    def _marks(self, pose: Pose) -> list[Shape]:
        """Labels for the chosen storey's members, with the marks from its schedules."""
        named, level = list[tuple[list[Node], str, int]](), pose.storey + 1
        for schedule, drop in (("columns", 1), ("walls", 1), ("beams", 0)):
            for (direction, i, j), entry in self.model.placed(pose.storey, schedule).items():
                far = level - drop, i + (direction == "x"), j + (direction == "y")
                named += [([(level, i, j), far], entry.name, drop)] if entry.name else []
        if not named:
            return []
        points = self._seen([nodes for nodes, *_ in named], pose).mean(axis=1)
        # Columns and walls take their room before beams, and the nearer before the farther.
        order = np.lexsort((-points[:, 2], np.array([-drop for *_, drop in named]))).tolist()
        return [flat(points[index], "ink", 1.0, "text", text=named[index][1], is_optional=True) for index in order]

    def _names(self, pose: Pose, ends: Floats) -> Shape:
        bars = self._bars
        if pose.look.names == "nodes":
            joints = np.unique(bars.ends.reshape(-1, 3), axis=0)
            return draw.labels(self._seen(joints, pose), lambda index: node_name(tuple(joints[index])))

        def name(index: int) -> str:
            places = dict.fromkeys(node_name(tuple(each)) for each in bars.ends[index])
            return bars.marks[index] if pose.look.names == "sections" else f"{bars.marks[index]} {'–'.join(places)}"

        return draw.labels(ends.mean(axis=1), name)

    def _centre_marks(self, pose: Pose, rotation: Floats) -> list[Shape]:
        """Marks on each floor for the centres of rigidity and of weight of the storey below it.

        The weight is all that the storey carries, since the eccentricity ratio Re is measured from its centre.
        """
        if pose.centres is None or len(pose.centres) != len(self._levels) - 1:
            return []
        heights = np.broadcast_to(self._levels[1:, None, None], (*pose.centres.shape[:2], 1))
        points = project(np.concatenate([pose.centres, heights], axis=-1), rotation)
        return [flat(points, "yielded", 1.0), flat(points[:, 1], "yielded", 8, "dot"), flat(points[:, 0], 0, 5, "dot")]
