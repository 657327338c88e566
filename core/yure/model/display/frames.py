"""Drawings of a space frame: each frame line's elevation with its hinges, and a storey's plan."""

from collections import defaultdict
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from yure.base.messages import InputError
from yure.base.values import Floats
from yure.model import SpaceFrame
from yure.model.display.columns import footing_columns, frame_storey_columns, schedule_columns, schedule_names
from yure.model.display.drafts import Draft
from yure.model.display.fields import frame_fields
from yure.model.display.inputs import rows_table, schedule_table, storey_rows
from yure.model.display.joints import panels_table
from yure.model.display.model_display import ModelDisplay
from yure.model.display.scenes.grid_frame import SpaceView
from yure.model.display.scenes.symbols import opening
from yure.model.grid_frame.gravity_moments import gravity_moments
from yure.model.grid_frame.members import members
from yure.model.grid_frame.parts import Bending, Members, Node, joint_name, line_name
from yure.show import units
from yure.show.dimensions import dimensioned
from yure.show.drawing import Drawing, Pose, Shape, View, around
from yure.show.form import Field
from yure.show.language import tr
from yure.show.levels import numbered
from yure.show.table import Column, Table

# In a frame with more beams and column planes than this, the report merges identical rows of the hinge tables.
_MOST_HINGE_ROWS = 300


def _views(model: SpaceFrame) -> dict[str, View]:
    """The views by title: the frame lines along X, those along Y, the plan, and the 3D view.

    A frame whose members cannot be generated has only the plan.
    """
    views: dict[str, View] = {}
    with suppress(InputError):
        for direction, across, lines, along in (
            ("x", "y", model.grid_y, model.grid_x),
            ("y", "x", model.grid_x, model.grid_y),
        ):
            for line in range(len(lines) if len(along) > 1 else 0):
                title = tr("Frame line {name}", name=line_name(across, line))
                views[title] = partial(_elevation, model, members(model), direction, line, title)
    views[tr("Plan")] = partial(_plan, model)
    with suppress(InputError):
        views["3D"] = SpaceView(model, members(model))
    return views


def _elevation(model: SpaceFrame, parts: Members, direction: str, line: int, title: str, pose: Pose) -> Drawing:
    """The elevation of the frame line that runs along `direction` at the grid index `line`, with its hinges."""
    axis = "xy".index(direction)
    along, position = (model.grid_x, model.grid_y)[axis], (model.grid_y, model.grid_x)[axis][line]
    levels, moved = np.cumsum([0.0, *(storey.height for storey in model.storeys)]), pose.moved(len(model.storeys))
    arms = np.array([0.0, *(position - model.centre(storey)[1 - axis] for storey in range(len(model.storeys)))])
    sway = moved[:, axis] + (2 * axis - 1) * arms * moved[:, 2]

    def at(node: Node, lower: int = 0) -> Floats:
        return np.array([along[node[1 + axis]] + sway[node[0] - lower], levels[node[0] - lower]])

    shapes, hinges = [Shape([(along[0] - 1, 0), (along[-1] + 1, 0)], "muted", 3.0)], []
    for index, panel in enumerate(parts.panels, 2 * len(parts.bending)):
        if panel.direction == direction and panel.end[2 - axis] == line:
            corners = [at(panel.start, 1), at(panel.end, 1), at(panel.end), at(panel.start)]
            shapes.append(Shape(corners, pose.colour(index), 0, kind="polygon", fill=0.4, key=index))
            wall = model.placed(panel.storey, "walls")[direction, *panel.start[1:]]
            if wall.opening_width:
                shares = wall.opening_width / panel.length, wall.opening_height / model.storeys[panel.storey].height
                shapes.append(Shape(opening(np.array(corners), np.array(shares)), "ink", 1.2))
    for index, member in enumerate(parts.bending):
        if member.direction == direction and member.end[2 - axis] == line:
            ends = np.array([at(member.start), at(member.end)])
            shapes.append(
                Shape(ends, "ink" if pose.displacements is None and member.storey == pose.storey else "muted", 1.5)
            )
            for hinge, share in ((2 * index, 0.2), (2 * index + 1, 0.8)):
                state, point = 0 if pose.states is None else pose.states[hinge], [ends[0] + share * (ends[1] - ends[0])]
                if hinge == pose.chosen:
                    hinges.append(Shape(point, "ink", 11, kind="ring"))
                hinges.append(Shape(point, pose.colour(hinge), (0, 4, 7)[state], kind="dot", key=hinge))
    for head, index in parts.edge_places.items():
        if head[2 - axis] == line and pose.states is not None and (pose.states[index] or index == pose.chosen):
            shapes += pose.spring(index, [at(head, 1), at(head)])
    for index, (joint, plane) in enumerate(parts.joints, parts.spring_count - len(parts.joints)):
        if plane == direction and joint[2 - axis] == line:
            if index == pose.chosen:
                hinges.append(Shape([at(joint)], "ink", 11, kind="ring"))
            state = 0 if pose.states is None else pose.states[index]
            hinges.append(Shape([at(joint)], pose.colour(index), (0, 4, 7)[state], kind="dot", key=index))
    feet = [place for place, name in model.footing_names().items() if name in pose.lifted and place[1 - axis] == line]
    rings, lift_legend = pose.lift_marks([at((0, *place)) for place in feet])
    margin = 0.13 * levels[-1] + 1
    shapes += [
        Shape([(x, -0.05 * levels[-1] - 0.3)], "muted", kind="text", text=line_name(direction, index), is_optional=True)
        for index, x in enumerate(along)
    ]
    return Drawing(
        title,
        (along[0] - margin, -0.08 * levels[-1] - 0.5, along[-1] + margin, 1.03 * levels[-1]),
        shapes + hinges + rings,
        pose.legend[1:] + lift_legend,
        pose.note,
    )


def _unlike_lines(model: SpaceFrame, axis: int) -> list[int]:
    """The first of each set of frame lines along an axis that have the same walls, for at most four sets."""
    walls = dict[int, list[tuple[int, int, Any]]]()
    for storey in range(len(model.storeys)):
        for (direction, *at), wall in model.placed(storey, "walls").items():
            if direction == "xy"[axis]:
                walls.setdefault(at[1 - axis], []).append((storey, at[axis], wall.replace(x="", y="")))
    return sorted({tuple(walls[line]): line for line in sorted(walls, reverse=True)}.values())[:4]


def _plan(model: SpaceFrame, pose: Pose) -> Drawing:
    xs, ys = model.grid_x, model.grid_y
    margin = 0.07 * max(xs[-1] - xs[0], ys[-1] - ys[0]) + 0.5
    shapes = [Shape([(x, ys[0] - margin / 2), (x, ys[-1] + margin / 2)], "line", kind="dashed") for x in xs]
    shapes += [Shape([(xs[0] - margin / 2, y), (xs[-1] + margin / 2, y)], "line", kind="dashed") for y in ys]
    shapes += [
        Shape([(x, ys[0] - margin)], "muted", kind="text", text=line_name("x", index)) for index, x in enumerate(xs)
    ]
    shapes += [
        Shape([(xs[0] - margin, y)], "muted", kind="text", text=line_name("y", index)) for index, y in enumerate(ys)
    ]
    for schedule, width in (("beams", 2.0), ("walls", 6.0)):
        for direction, i, j in model.placed(pose.storey, schedule):
            shapes.append(
                Shape([(xs[i], ys[j]), (xs[i + (direction == "x")], ys[j + (direction == "y")])], "elastic", width)
            )
    for (_, i, j), column in model.placed(pose.storey, "columns").items():
        corners = np.array([(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)]) * (column.width, column.depth) + (
            xs[i],
            ys[j],
        )
        shapes.append(Shape(corners, "ink", kind="polygon", fill=1.0))
    shapes.append(Shape([model.centre(pose.storey)], "ink", 8, kind="dot"))
    return Drawing(
        tr("Plan, storey {number}", number=pose.storey + 1),
        around([(xs[0], ys[0]), (xs[-1], ys[-1])], 1.6 * margin),
        shapes,
    )


def hinges_table(model: SpaceFrame, storey: int) -> Table:
    """The computed lengths, strengths and gravity shears of one storey's beams and columns."""
    parts = members(model)
    bending = [member for member in parts.bending if member.storey == storey]
    hinges = [member.senses[0] for member in bending]
    weights = parts.axial_force | {each.end: each.weight for each in parts.columns}
    columns = [
        Column(tr("Name"), [member.name for member in bending]),
        Column(tr("Flexible length"), [member.length for member in bending], units.METRE),
        Column("N", [weights[member.end] if member.is_column else None for member in bending], units.FORCE),
        Column("Mc", [hinge.crack_point[1] if model.hinges != "bilinear" else None for hinge in hinges], units.MOMENT),
        Column("My", [hinge.yield_point[1] for hinge in hinges], units.MOMENT),
        Column(
            tr("My, bottom"), [None if each.is_column else each.senses[1].yield_force for each in bending], units.MOMENT
        ),
        *_other_end_columns(bending),
        Column("αy", [hinge.yield_point[1] / hinge.yield_point[0] / hinge.stiffness for hinge in hinges], decimals=3),
        Column(
            "QL", gravity_moments(model).shears[[each.storey == storey for each in parts.bending]].round(6), units.FORCE
        ),
        Column("Qmu", [member.flexural_shear for member in bending], units.FORCE),
        Column("Qsu", [member.shear_strength for member in bending], units.FORCE),
    ]
    return Table(tr("Hinges of storey {number}", number=storey + 1), columns)


def _other_end_columns(bending: list[Bending]) -> list[Column]:
    """The yield moments at the end j, if any beam has other bars there."""
    return [
        Column(label, [each.other_senses and each.other_senses[sense].yield_force for each in bending], units.MOMENT)
        for sense, label in enumerate((tr("My at j"), tr("My at j, bottom")))
        if any(each.other_senses for each in bending)
    ]


def _merge_identical_rows(table: Table) -> Table:
    """The table with one row for each group of rows that differ only in their name."""
    names, *numbers = table.columns
    groups = defaultdict[tuple[str, ...], list[int]](list)
    for row in range(len(table)):
        groups[tuple(column.text(row) for column in numbers)].append(row)
    joined = [
        tr("{name} and {count} like it", name=names.text(first), count=len(rest)) if rest else names.text(first)
        for first, *rest in groups.values()
    ]
    kept = [replace(column, values=[column.values[rows[0]] for rows in groups.values()]) for column in numbers]
    return replace(table, columns=[replace(names, values=joined), *kept])


def walls_description() -> str:
    return tr(
        "A wall is a shear panel on vertical strips of bars and concrete, and yields in bending at its foot or head. "
        "Its shear strength is Hirosawa's mean formula (unconfirmed), reduced for an opening, and passing it is shear "
        "failure. My is that of the whole straight wall under gravity, without its columns' own moments."
    )


def walls_table(model: SpaceFrame) -> Table:
    parts = members(model)
    columns = [
        Column(tr("Storey"), [panel.storey + 1 for panel in parts.panels]),
        Column(tr("Name"), [panel.name for panel in parts.panels]),
        Column("Qc", [panel.spring.crack_point[1] for panel in parts.panels], units.FORCE),
        Column("Qy", [panel.spring.yield_point[1] for panel in parts.panels], units.FORCE),
        Column("My", [panel.yield_moment for panel in parts.panels], units.MOMENT),
    ]
    return Table(tr("Walls as computed"), columns, note=walls_description())


def joints_table(model: SpaceFrame) -> Table:
    joints = members(model).joints
    return panels_table([joint[0] for joint, _ in joints], [joint_name(*key) for key in joints], list(joints.values()))


def floors_table(model: SpaceFrame) -> Table:
    storeys = range(len(model.storeys))
    centres = np.array([model.centre(storey) for storey in storeys])
    columns = [
        numbered(len(storeys), floors=True).column,
        Column(tr("Inertia"), [model.inertia(storey) for storey in storeys], units.INERTIA),
        *(
            Column(tr("Centre {axis}", axis=axis), centres[:, i], units.METRE, decimals=2)
            for i, axis in enumerate("xy")
        ),
    ]
    return Table(tr("Floors as computed"), columns)


class FrameDisplay(ModelDisplay):
    HAS_SEVERAL_MAIN_MODES = True

    @staticmethod
    def title() -> str:
        return tr("RC space frame")

    def description(self) -> str:
        members = tr(
            "Rigid floors; members with a hinge at each end (one-component model). Mc = 0.56·√Fc·Z + N·D/6. Beams: My"
            " = 0.9·at·σy·d, from the top bars one way and the bottom bars the other. αy is Sugano's. Gravity loads "
            "go to the columns by tributary area and cause no moments. Members do not fail in shear."
        )
        if self.model.column_hinges == "independent":
            columns = tr(
                "Columns: My = 0.8·at·σy·D + 0.5·N·D·(1 − N/(b·D·Fc)) under the gravity load. The two bending "
                "directions and the varying axial force do not interact."
            )
        else:
            columns = tr(
                "Columns have fibre sections at both ends and the middle, with all their bars, so both moments and the "
                "varying axial force interact. Concrete has no tension and does not soften. A column's ductility is "
                "its resultant end curvature over 2.1·εy/D."
            )
        symbols = tr(
            "σy is 1.1 times the nominal strength, except for SD490, and φ multiplies a beam's stiffness. Qmu is the "
            "shear once both ends yield, and Qsu the shear strength by Arakawa's mean formula (unconfirmed), with a "
            "hoop ratio pw of 0.2 % where none is given. A hinge i is at a column's foot or a beam's first grid line, "
            "and j at the other end. Of two rows of a schedule for one place, the later counts."
        )
        options = [
            *([tr("The hinges slip, by Eto and Takeda's rule.")] if self.model.hinges == "takeda-slip" else []),
            *(
                [tr("Joints are shear panels, by Kim and LaFave's formulas (unconfirmed).")]
                if self.model.joint_panels
                else []
            ),
            *(
                [tr("A footing lifts once its gravity load and its pull-out resistance are used up.")]
                if self.model.footings
                else []
            ),
        ]
        return " ".join([members, columns, *options, symbols])

    def views(self) -> dict[str, View]:
        return _views(self.model)

    def drawings(self) -> list[Drawing]:
        model, views = self.model, list(self.views().values())[:-2]
        levels, drawings = np.cumsum([0.0, *self.heights]).tolist(), []
        for axis, grid in enumerate((model.grid_x, model.grid_y)):
            if len(grid) > 1 and views:
                for line in dict.fromkeys([0, *_unlike_lines(model, axis)]):
                    drawings.append(dimensioned(views[self.view_along(axis) + line](Pose(storey=-1)), grid, levels))
        layouts = [[list(model.placed(storey, part)) for part in schedule_names()] for storey in range(len(levels) - 1)]
        for storey, title in self._unlike_storeys(layouts).items():
            plan = replace(_plan(model, Pose(storey=storey)), wide=True)
            drawings.append(dimensioned(plan, model.grid_x, model.grid_y, title))
        return drawings

    def first_view(self) -> int:
        return len(self.views()) - 1

    def view_along(self, axis: int) -> int:
        return axis * len(self.model.grid_y) * (len(self.model.grid_x) > 1)

    def derived_tables(self) -> list[Table]:
        hinges = [hinges_table(self.model, storey) for storey in reversed(range(len(self.model.storeys)))]
        if len(members(self.model).bending) > _MOST_HINGE_ROWS:
            hinges = [*map(_merge_identical_rows, hinges)]
        return [
            floors_table(self.model),
            *hinges,
            *([walls_table(self.model)] if members(self.model).panels else []),
            *([joints_table(self.model)] if members(self.model).joints else []),
        ]

    def _fields(self, draft: Draft) -> list[Field]:
        return [field for group in frame_fields() for field in group]

    def _entered_rows(self, draft: Draft) -> list[Table]:
        schedules = [
            schedule_table(schedule_names()[key], each, draft, key) for key, each in schedule_columns().items()
        ]
        footings = rows_table(tr("Footings"), footing_columns(), draft.get("footings", ()))
        return [storey_rows(frame_storey_columns(), draft), *schedules, *([footings] if self.model.footings else [])]

    def _room_and_sway(self, peaks: Floats) -> tuple[float, float]:
        return 0.12 * self.heights.sum(), np.abs(peaks[:, :2]).max()
