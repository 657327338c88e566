"""Drawings of an eccentric building: one storey's plan, and the whole building in oblique projection."""

import re
from dataclasses import replace
from functools import partial
from itertools import accumulate, chain
from statistics import median_low
from typing import Any

import numpy as np

from yure.base.values import Floats
from yure.model.display.columns import eccentric_floor_columns, frame_columns
from yure.model.display.drafts import Draft
from yure.model.display.inputs import device_tables, schedule_table, storey_rows
from yure.model.display.model_display import ModelDisplay, symbols
from yure.model.display.parts import BEARING_COLOUR, DAMPER_COLOUR, by_storey, parts
from yure.model.storeys.eccentric import EccentricBuilding, EccentricStorey, Frame
from yure.model.storeys.eccentricity import centre_of_rigidity
from yure.show.dimensions import dimensioned
from yure.show.drawing import Drawing, Pose, Shape, View, around
from yure.show.figure import Colour, Style
from yure.show.language import tr
from yure.show.table import Table

# A frame is drawn as a wall if it is this many times stiffer than the median of its storey and direction.
_WALL_STIFFNESS_RATIO = 2.5


def outline(storey: EccentricStorey) -> Floats:
    """The four corners of the floor as it is drawn, as (corner, x or y).

    The model has no slab edge. So the rectangle reaches the outermost frames and devices, and extends at least 0.7
    times the radius of gyration from the centre of mass.
    """
    reach = 0.7 * np.sqrt(storey.inertia / storey.mass)
    lines: list[Any] = [*storey.frames, *storey.dampers]
    xs, ys = (
        [
            *(each.position or 0.0 for each in lines if each.direction == "yx"[axis]),
            *(each.position[axis] for each in storey.bearings if each.position),
            centre - reach,
            centre + reach,
        ]
        for axis, centre in enumerate(storey.centre)
    )
    return np.array([(min(xs), min(ys)), (max(xs), min(ys)), (max(xs), max(ys)), (min(xs), max(ys))])


def size(model: EccentricBuilding) -> float:
    """The longest side of any floor's outline, in m."""
    return float(max(np.ptp(outline(storey), axis=0).max() for storey in model.storeys))


def first_springs(model: EccentricBuilding) -> list[int]:
    """The index of each storey's first frame among a result's springs, and last the total number of frames."""
    return [0, *accumulate(len(storey.frames) for storey in model.storeys)]


def _is_wall(frame: Frame, storey: EccentricStorey) -> bool:
    return bool(
        re.search("wall|壁", frame.name, re.IGNORECASE)
    ) or frame.spring.stiffness > _WALL_STIFFNESS_RATIO * median_low(
        other.spring.stiffness for other in storey.resisting(frame.direction)
    )


def _ends(frame: Frame, storey: EccentricStorey, edge: Floats) -> Floats:
    """The two ends in plan of a frame's line within the outline `edge`. A wall takes only the middle third."""
    along = 0 if frame.direction == "x" else 1
    low, high = edge[0, along], edge[2, along]
    inset = (high - low) / 3 * _is_wall(frame, storey)
    ends = np.full((2, 2), float(frame.position))
    ends[:, along] = low + inset, high - inset
    return ends


def _damper_ends(damper: Any, edge: Floats) -> Floats:
    along = int(damper.direction == "y")
    ends = np.full((2, 2), float(damper.position))
    ends[:, along] = edge[0, along] + (edge[2, along] - edge[0, along]) * np.array([0.1, 0.28])
    return ends


def _moved_with_floor(points: Floats, centre: tuple[float, ...], moved: Floats) -> Floats:
    """Where `points` lie after the floor has `moved` by (X, Y, small twist) at its `centre`."""
    arms = points - centre
    return np.asarray(points + moved[:2] + moved[2] * np.column_stack([-arms[:, 1], arms[:, 0]]))


def plan(model: EccentricBuilding, pose: Pose) -> Drawing:
    """The plan of the pose's storey, with its frames, devices, and centres of mass and rigidity."""
    storey, first = model.storeys[pose.storey], first_springs(model)[pose.storey]
    edge, moved = outline(storey), pose.moved(len(model.storeys))[pose.storey + 1]

    def displaced(points: object) -> Floats:
        return _moved_with_floor(np.array(points, dtype=float, ndmin=2), storey.centre, moved)

    shapes = [
        Shape([*edge, edge[0]], "muted", kind="dashed"),
        Shape(displaced(edge), "muted", kind="polygon", fill=0.12),
    ]
    texts = []
    for index, frame in sorted(enumerate(storey.frames, first), key=lambda pair: _is_wall(pair[1], storey)):
        ends, wall = displaced(_ends(frame, storey, edge)), _is_wall(frame, storey)
        shapes += pose.spring(index, ends, 7.0 if wall else 2.5)
        if index in pose.labels:
            outward = (ends[1] - ends[0]) / np.linalg.norm(ends[1] - ends[0]) * 0.07 * size(model)
            texts.append(
                Shape([ends.mean(axis=0) if wall else ends[1] + outward], kind="text", text=pose.labels[index])
            )
    devices = [part for part in parts(model) if part.storey == pose.storey and part.table != "frames"]
    for part in devices:
        if part.table == "dampers":
            ends = displaced(_damper_ends(part.value, edge))
            shapes += pose.spring(part.key, ends, 6.0, DAMPER_COLOUR)
        else:
            ends = displaced(part.value.position)
            if pose.chosen in (part.key, part.key + 1):
                shapes.append(Shape(ends, "ink", 17, kind="dot"))
            shapes.append(Shape(ends, BEARING_COLOUR, 12, kind="dot", key=part.key))
        if part.key in pose.labels:
            texts.append(Shape([ends.mean(axis=0) + 0.04 * size(model)], kind="text", text=pose.labels[part.key]))
    if not pose.plain and storey.stiffnesses("x") and storey.stiffnesses("y"):
        shapes.append(Shape(displaced(centre_of_rigidity(storey)), 3, 11, kind="ring"))
    shapes.append(Shape(displaced(storey.centre), "ink", 8, kind="dot"))
    marks: list[tuple[str, Colour, Style]] = [
        (tr("centre of mass"), "ink", "points"),
        (tr("centre of rigidity"), 3, "points"),
    ]
    tables = {part.table for part in devices}
    marks += [(tr("Bearings").lower(), BEARING_COLOUR, "points")] if "bearings" in tables else []
    marks += [(tr("Dampers").lower(), DAMPER_COLOUR, "bold")] if "dampers" in tables else []
    title = tr("Plan, storey {number}", number=pose.storey + 1) if len(model.storeys) > 1 else tr("Plan")
    return Drawing(
        title, around(edge, 0.13 * size(model)), shapes + texts, [] if pose.plain else pose.legend or marks, pose.note
    )


def oblique_view(model: EccentricBuilding, pose: Pose) -> Drawing:
    """The whole building in oblique projection."""
    moved = pose.moved(len(model.storeys))
    # Storeys are drawn further apart than they are, or the floors would hide each other.
    height_scale = max(1.0, 0.2 * size(model) / min(storey.height for storey in model.storeys))
    levels = np.cumsum([0.0, *(height_scale * storey.height for storey in model.storeys)])

    def project(points: Floats, floor: int, displaced: bool = True) -> Floats:
        if floor and displaced:
            points = _moved_with_floor(points, model.storeys[floor - 1].centre, moved[floor])
        return np.column_stack([points[:, 0] + 0.55 * points[:, 1], levels[floor] + 0.3 * points[:, 1]])

    shapes, corners = [Shape(project(outline(model.storeys[0]), 0), "muted", kind="polygon", fill=0.25)], []
    dampers, bearings = by_storey(model, "dampers"), by_storey(model, "bearings")
    for floor, (storey, first) in enumerate(zip(model.storeys, first_springs(model), strict=False), 1):
        edge = outline(storey)
        for index, frame in enumerate(storey.frames, first):
            ends = _ends(frame, storey, edge)
            panel = np.vstack([project(ends, floor - 1), project(ends, floor)[::-1]])
            colour = "ink" if index == pose.chosen else pose.colour(index)
            shapes.append(
                Shape(panel, colour, 1.3, kind="polygon", fill=0.6 if _is_wall(frame, storey) else 0.05, key=index)
            )
        for part in dampers[floor - 1]:
            ends = _damper_ends(part.value, edge)
            shapes += pose.spring(part.key, [project(ends, floor - 1)[0], project(ends, floor)[1]], 2.5, DAMPER_COLOUR)
        for part in bearings[floor - 1]:
            point = np.array([part.value.position], dtype=float)
            shapes += pose.spring(
                part.key, [project(point, floor - 1)[0], project(point, floor)[0]], 6.0, BEARING_COLOUR
            )
        edited = pose.states is None and pose.displacements is None and floor == pose.storey + 1
        shapes += [
            Shape(project(edge, floor), "paper", kind="polygon", fill=0.6),
            Shape(project(edge, floor), "ink", 1 + edited, kind="polygon", fill=0.05 + 0.2 * edited),
        ]
        corners += [project(edge, floor - 1, displaced=False), project(edge, floor, displaced=False)]
    return Drawing(tr("Whole building"), around(np.vstack(corners), 0.13 * size(model)), shapes, pose.legend, pose.note)


class EccentricDisplay(ModelDisplay):
    HAS_SEVERAL_MAIN_MODES = True

    @staticmethod
    def title() -> str:
        return tr("Eccentric building")

    def description(self) -> str:
        return (
            tr(
                "Rigid floors sway both ways and twist. Each frame resists only along its own direction, with no "
                "interaction between directions. E is eccentricity over radius of gyration, J elastic radius over "
                "radius of gyration, Re the eccentricity ratio, from the centre of all the weight that the storey "
                "carries, and Rs the stiffness ratio."
            )
            + " "
            + symbols(self.model)
        )

    def views(self) -> dict[str, View]:
        both: dict[str, View] = {
            tr("Plan"): partial(plan, self.model),
            tr("Whole building"): partial(oblique_view, self.model),
        }
        return both if self.plans == 1 else dict(reversed(both.items()))

    def drawings(self) -> list[Drawing]:
        storeys, drawings = self.model.storeys, ([oblique_view(self.model, Pose(storey=-1))] if self.plans > 1 else [])
        layouts = [
            (
                each.centre,
                [(f.label, f.direction, f.position) for f in each.frames],
                [d.position for d in (*each.dampers, *each.bearings)],
            )
            for each in storeys
        ]
        devices = [part for part in parts(self.model) if part.table != "frames"]
        device_names = dict(zip((part.key for part in devices), chain(*self.model.device_names), strict=True))
        for index, title in self._unlike_storeys(layouts).items():
            storey = storeys[index]
            names = {
                place: re.sub(r"^\w+ (?=[xy]=)", "", frame.label)
                for place, frame in enumerate(storey.frames, first_springs(self.model)[index])
            }
            names |= device_names
            lines = ([position for position, _ in storey.stiffnesses(direction)] for direction in "yx")
            drawing = dimensioned(plan(self.model, Pose(storey=index, labels=names)), next(lines), next(lines), title)
            drawings.append(replace(drawing, wide=True))
        return drawings

    @property
    def plans(self) -> int:
        return len(self.model.storeys)

    def _entered_rows(self, draft: Draft) -> list[Table]:
        frames = schedule_table(tr("Frames and walls"), frame_columns(), draft, "frames")
        return [storey_rows(eccentric_floor_columns(), draft), frames, *device_tables(self.model)]

    def _room_and_sway(self, peaks: Floats) -> tuple[float, float]:
        span = size(self.model)
        return 0.15 * span, np.abs(peaks[:, :2]).max() + np.abs(peaks[:, 2]).max() * span / 2
