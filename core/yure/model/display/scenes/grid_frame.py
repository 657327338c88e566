"""The 3D view of a whole space frame, in parallel projection from any side."""

import numpy as np

from yure.base.values import Floats
from yure.model import SpaceFrame
from yure.model.grid_frame.parts import Members, Node, line_name
from yure.show.drawing import STATE_COLOURS, Drawing, Pose, Shape
from yure.show.figure import Colour, Style
from yure.show.language import tr

# Where a member's two hinges are drawn, as fractions of its length.
_HINGE_PLACES = np.array([0.17, 0.83])[:, None]


class SpaceView:
    """A `View` of the whole frame: calling it with a pose returns the drawing."""

    def __init__(self, model: SpaceFrame, parts: Members) -> None:
        self.model, self.parts = model, parts
        self._levels = np.cumsum([0.0, *model.storey_heights])
        self._centres = np.array([(0.0, 0.0), *map(model.centre, range(len(model.storeys)))])
        self._ends = np.array([(each.start, each.end) for each in parts.bending])
        self._storeys = np.array([each.storey for each in parts.bending])
        low, high = (model.grid_x[0], model.grid_y[0], 0.0), (model.grid_x[-1], model.grid_y[-1], self._levels[-1])
        self._middle, self._half = np.add(high, low) / 2, np.subtract(high, low) / 2

    def _project(self, points: Floats, pose: Pose) -> Floats:
        """Project `points` (…, x or y or z) onto the screen, as seen from the pose's viewpoint."""
        around, above = pose.viewpoint
        right = np.array([np.cos(around), np.sin(around), 0.0])
        up = np.array([-np.sin(around) * np.sin(above), np.cos(around) * np.sin(above), np.cos(above)])
        return np.asarray((points - self._middle) @ np.array([right, up]).T)

    def _project_joints(self, nodes: object, pose: Pose) -> Floats:
        """The screen positions of the displaced joints. The last axis of `nodes` holds a `Node`'s three indices."""
        level, i, j = np.moveaxis(np.asarray(nodes), -1, 0)
        x, y, moved = (
            np.array(self.model.grid_x)[i],
            np.array(self.model.grid_y)[j],
            pose.moved(len(self._levels) - 1)[level],
        )
        arm_x, arm_y = x - self._centres[level, 0], y - self._centres[level, 1]
        x, y = x + moved[..., 0] - moved[..., 2] * arm_y, y + moved[..., 1] + moved[..., 2] * arm_x
        return self._project(np.stack([x, y, self._levels[level]], axis=-1), pose)

    def __call__(self, pose: Pose) -> Drawing:
        ends, is_edited = self._project_joints(self._ends, pose), pose.displacements is None and pose.states is None
        in_edited_storey = (self._storeys == pose.storey) & is_edited
        shapes = [
            *self._ground(pose),
            *self._walls(pose),
            Shape(ends[~in_edited_storey].reshape(-1, 2), "muted", 1.0, "strokes"),
        ]
        shapes += [Shape(ends[in_edited_storey].reshape(-1, 2), "ink", 2.0, "strokes"), *self._hinges(ends, pose)]
        legend: list[tuple[str, Colour, Style]] = pose.legend[1:]
        if is_edited:
            shapes += [*self._names(pose), *self._centre_marks(pose)]
            legend = [
                (tr("centre of the weight carried"), 0, "points"),
                (tr("centre of rigidity"), "yielded", "points"),
            ]
        # The bounds hold the frame from every side, so that it keeps its size as it is turned.
        radius = float(np.hypot(*self._half[:2])) * 1.08 + 1.5 + 0.15 * float(self._half.max()) * is_edited
        wide = radius + (0 if is_edited else 0.24 * self._half[2])
        tall = self._half[2] * np.cos(pose.viewpoint[1]) + radius * abs(np.sin(pose.viewpoint[1])) + 0.8
        return Drawing(tr("3D: drag to turn"), (-wide, -tall, wide, tall), shapes, legend, pose.note, turns=True)

    def _ground(self, pose: Pose) -> list[Shape]:
        """The grid lines on the ground, with their names on the sides that face the viewer."""
        grids, shapes = (self.model.grid_x, self.model.grid_y), []
        nearer = np.cos(pose.viewpoint[0]) < 0, np.sin(pose.viewpoint[0]) > 0
        for axis, name in enumerate("xy"):
            # The X and Y lines extend by different lengths, so that their names do not overlap at a corner.
            reach = 1.0 + (0.08, 0.2)[axis] * float(self._half.max())
            for index, position in enumerate(grids[axis]):
                line = np.array([(position, grids[1 - axis][0] - reach), (position, grids[1 - axis][-1] + reach)])
                points = self._project(np.pad(line[:, ::-1] if axis else line, ((0, 0), (0, 1))), pose)
                shapes.append(Shape(points, "line", kind="dashed"))
                end = points[int(nearer[axis])]
                shapes.append(Shape([end], "muted", kind="text", text=line_name(name, index), is_optional=True))
        return shapes

    def _walls(self, pose: Pose) -> list[Shape]:
        def below(node: Node) -> Node:
            return node[0] - 1, node[1], node[2]

        parts, shapes = self.parts, list[Shape]()
        if parts.panels:
            corners = self._project_joints(
                [(below(each.start), below(each.end), each.end, each.start) for each in parts.panels], pose
            )
            for index, points in enumerate(corners, 2 * len(parts.bending)):
                shapes.append(
                    Shape(points, pose.colour(index), 0, "polygon", 0.6 if index == pose.chosen else 0.2, key=index)
                )
        for index, edge in enumerate(parts.edges, 2 * len(parts.bending) + len(parts.panels)):
            if pose.states is not None and (pose.states[index] or index == pose.chosen):
                shapes += pose.spring(index, self._project_joints([below(edge.end), edge.end], pose))
        return shapes

    def _hinges(self, ends: Floats, pose: Pose) -> list[Shape]:
        """A dot for each hinge, whose colour and size show whether it has cracked or yielded."""
        if pose.states is None:
            return []
        points = (ends[:, :1] + _HINGE_PLACES * (ends[:, 1:] - ends[:, :1])).reshape(-1, 2)
        sizes = (0.0, 4.0, 7.0) if len(points) < 600 else (0.0, 2.5, 5.0)
        shapes = []
        for state, (colour, size) in enumerate(zip(STATE_COLOURS, sizes, strict=True)):
            keys = np.flatnonzero(pose.states[: len(points)] == state)
            shapes.append(Shape(points[keys], colour, size, "dot", keys=keys.tolist()))
        if pose.chosen is not None and pose.chosen < len(points):
            shapes += [
                Shape([points[pose.chosen]], "ink", 11, "ring"),
                Shape([points[pose.chosen]], pose.colour(pose.chosen), 6, "dot"),
            ]
        return shapes

    def _names(self, pose: Pose) -> list[Shape]:
        """Labels for the chosen storey's members, with the marks from its schedules."""
        named, level = list[tuple[Floats, str]](), pose.storey + 1
        for schedule, drop in (("columns", 1), ("walls", 1), ("beams", 0)):
            for (direction, i, j), entry in self.model.placed(pose.storey, schedule).items():
                far = level - drop, i + (direction == "x"), j + (direction == "y")
                named.append((self._project_joints([(level, i, j), far], pose).mean(axis=0), entry.name))
        return [Shape([point], "ink", kind="text", text=name, is_optional=True) for point, name in named if name]

    def _centre_marks(self, pose: Pose) -> list[Shape]:
        """Marks on each floor for the centres of rigidity and of weight of the storey below it.

        The weight is all that the storey carries, since the eccentricity ratio Re is measured from its centre.
        """
        if pose.centres is None or len(pose.centres) != len(self._levels) - 1:
            return []
        heights = np.broadcast_to(self._levels[1:, None, None], (*pose.centres.shape[:2], 1))
        points = self._project(np.concatenate([pose.centres, heights], axis=-1), pose)
        return [
            Shape(points.reshape(-1, 2), "yielded", 1.0, "strokes"),
            Shape(points[:, 1], "yielded", 8, "dot"),
            Shape(points[:, 0], 0, 5, "dot"),
        ]
