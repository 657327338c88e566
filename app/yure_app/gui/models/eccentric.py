"""The editor of eccentric buildings."""

import math
import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import pairwise, product

import numpy as np

from yure.base.messages import InputError
from yure.base.values import Floats, not_positive
from yure.model import EccentricBuilding
from yure.model.display import plans
from yure.model.display.columns import eccentric_floor_columns, frame_columns
from yure.model.display.drafts import Draft, changed, read, validated
from yure.model.display.inertia import from_plan, plan_of
from yure.model.display.parts import Part, parts
from yure.model.display.unfinished import drawable
from yure.model.storeys.eccentricity import eccentricity
from yure.show import units
from yure.show.drawing import Pose, Shape
from yure.show.form import Number, Numbers, Values
from yure.show.language import tr
from yure_app.gui.models import templates
from yure_app.gui.models.plan_sketch import PlanSketch
from yure_app.gui.models.sheet import Sheet
from yure_app.gui.models.spring_models import SpringStoreysEditor
from yure_app.gui.session.jobs import JobQueue
from yure_app.gui.widgets.basics import button, column, combo, holding, label, menu_button, row
from yure_app.gui.widgets.form_dialog import FormDialog


class EccentricEditor(SpringStoreysEditor):
    """Tables of the storeys and of their frames, dampers and bearings, with a plan in which these can be dragged."""

    def __init__(self, jobs: JobQueue) -> None:
        super().__init__(jobs)
        self.inertia = button(
            tr("Inertia…"), tr("Work out the floors' inertia from the plan's size"), self._ask_inertia
        )
        self.storey_sheet(eccentric_floor_columns(), templates.ECCENTRIC_STOREY, self.inertia, self.isolate)
        self.frames = self.pages.add_sheet("frames", Sheet(tr("Frames and walls"), frame_columns(), templates.FRAME))
        self.spring = self.pages.editors["frames"]
        self.pages.add_dampers(has_plan=True)
        self.pages.add_bearings(has_plan=True)
        self.inertia_source = label(role="muted")
        parts = column(
            self.header(directions=True, note=self.inertia_source), (self.storeys, 7), (self.pages, 8), spacing=4
        )
        self.setLayout(parts)
        self.pages.details.toggled.connect(lambda shown: parts.setStretchFactor(self.pages, 21 if shown else 8))

        self.plan = PlanSketch()
        self.plan.setToolTip(
            tr("Drag a frame, damper or bearing to move it, or use the arrow keys. Delete removes it.")
        )
        self.snap = combo(
            tr("Frames are moved in steps of this size"),
            [(step, tr("Grid {step:g} m", step=step)) for step in (0.5, 0.1, 0.25, 1.0, 3.0)],
        )
        entries: list[tuple[str, Callable[[], None]]] = [
            (tr("Frame along {axis}", axis=axis.upper()), partial(self._add, axis, False)) for axis in "xy"
        ]
        entries += [(tr("Wall along {axis}", axis=axis.upper()), partial(self._add, axis, True)) for axis in "xy"]
        entries += [(tr("Damper along {axis}", axis=axis.upper()), partial(self._add_damper, axis)) for axis in "xy"]
        entries += [(tr("Bearing"), self._add_bearing), (tr("Bearings on a grid…"), self._ask_bearing_grid)]
        self.add = menu_button(tr("Add"), tr("Add a frame, wall, damper or bearing to this storey"), entries)
        self._picture = holding(column(row(self.add, self.snap, None), (self.plan, 1), spacing=3))
        self.plan.picked.connect(lambda key: self.pages.show_table(*self._part(key)))
        self.plan.dragged.connect(self._drag)
        self.plan.nudged.connect(self._nudge)
        self.plan.deleted.connect(lambda: self.pages.sheets[self._table].remove_rows())
        self.pages.currentChanged.connect(lambda: self._draw_plan(self.draft))
        self._drawn_parts: list[Part] = []

    @property
    def _table(self) -> str:
        """The key of the table on show: "frames", "dampers" or "bearings"."""
        return self.pages.key or "frames"

    def _part(self, key: int) -> tuple[str, int]:
        """The table and the row of the part that has this key in the plan."""
        return next((each.table, each.row) for each in self._drawn_parts if each.key == key)

    def draw(self) -> None:
        assert isinstance(self.model, EccentricBuilding)
        self.show_pages()
        self.add.setEnabled(bool(self.storeys.rows))
        plan = plan_of(read(self.draft, ("storeys", self.storeys.current)) or {})
        self.inertia_source.setText(
            tr("This floor's inertia is as entered, and does not follow its mass.")
            if plan is None
            else tr("Inertia follows the mass, over {x:g} × {y:g} m.", x=plan[0], y=plan[1])
        )
        self._draw_plan(self.draft)

    def _draw_plan(self, draft: Draft) -> None:
        """Draw the current storey of `draft` in plan, with its eccentricities e and eccentricity ratios Re.

        The draft need not be valid. The centre of the weight carried is marked if it is more than 0.01 m from the
        floor's own centre of mass.
        """
        assert isinstance(self.model, EccentricBuilding)
        storey = drawable(read(draft, ("storeys", self.storeys.current)) or {})
        one_storey_model, current = (
            self.model.model_copy(update={"storeys": (storey,)}),
            self.pages.sheets[self._table].current,
        )
        self._drawn_parts = parts(one_storey_model)
        chosen = next(
            (each.key for each in self._drawn_parts if (each.table, each.row) == (self._table, current)), None
        )
        drawing = plans.plan(one_storey_model, Pose(chosen=chosen))
        note = ""
        with suppress(ZeroDivisionError):
            above = (draft.get("storeys") or [])[self.storeys.current + 1 :]
            storey_eccentricity = eccentricity(storey, [drawable({**each, "frames": []}) for each in above])
            if math.dist(storey_eccentricity.centre_of_weight, storey.centre) > 0.01:
                drawing = replace(
                    drawing,
                    shapes=[*drawing.shapes, Shape([storey_eccentricity.centre_of_weight], 1, 8, kind="dot")],
                    legend=[*drawing.legend, (tr("centre of weight carried"), 1, "points")],
                )
            note = "ex = {:.2f} m, ey = {:.2f} m, Rex = {:.3f}, Rey = {:.3f}".format(
                *storey_eccentricity.offsets, *storey_eccentricity.eccentricity_ratios
            )
            note = tr("Before yield: {values}", values=note[note.index("Rex") :]) if storey.bearings else note
        self.plan.show_plan(
            replace(drawing, title=tr("Plan, storey {number}", number=self.storeys.current + 1), note=note or " ")
        )

    def _snapped(self, position: float) -> float:
        """`position` rounded to the selected grid step, in m."""
        step = self.snap.currentData()
        # Adding 0.0 turns −0.0 into 0.0.
        return float(round(round(float(position) / step) * step, 6)) + 0.0

    def _draft_with_part_moved(self, table: str, index: int, point: Floats) -> Draft:
        """The draft with row `index` of `table` moved to `point` (x, y in m), snapped to the grid.

        A bearing takes both coordinates. A frame or a damper moves only at right angles to its own direction.
        """
        part, (x, y) = self.pages.sheets[table].rows[index], map(self._snapped, point)
        if table == "bearings":
            part = {**part, "position": [x, y]}
        else:
            position = x if part.get("direction") == "y" else y
            # A name such as "wall x=-3" states the position, so it is updated too.
            part = {
                **part,
                "position": position,
                "name": re.sub(r"(?<=[xy]=)-?[\d.]+$", f"{position:g}", part.get("name") or ""),
            }
        moved: Draft = changed(self.draft, ("storeys", self.storeys.current, table, index), part)
        return moved

    def _drag(self, key: int, point: Floats, dropped: bool) -> None:
        """Follow a dragged part. The move is only previewed until the part is dropped, when it becomes an edit."""
        draft = self._draft_with_part_moved(*self._part(key), point)
        self._draw_plan(draft)
        if dropped:
            self.edited.emit(draft)
        else:
            with suppress(InputError):
                self.previewed.emit(validated(draft))

    def _nudge(self, right: int, up: int) -> None:
        """Move the selected part by `right` and `up` grid steps. A frame or damper cannot move along its own line."""
        index = self.pages.sheets[self._table].current
        for part in self._drawn_parts:
            if (part.table, part.row) == (self._table, index) and (
                part.table == "bearings" or (right if part.value.direction == "y" else up)
            ):
                self.edited.emit(
                    self._draft_with_part_moved(
                        part.table, index, part.value.position + self.snap.currentData() * np.array([right, up])
                    )
                )
                return

    def _append(self, table: str, *rows: Draft) -> None:
        self.set(("storeys", self.storeys.current, table), [*self.pages.sheets[table].rows, *rows])
        self.pages.show_table(table, len(self.pages.sheets[table].rows) - 1)
        self.plan.setFocus()

    def _free_position(self, direction: str, table: str) -> float:
        """A position, in m, for a new frame or damper along `direction`.

        The first two go to the edges of the floor. Each later one goes to the middle of the widest gap.
        """
        storey = drawable(self.storeys.rows[self.storeys.current])
        taken = sorted({each.position for each in getattr(storey, table) if each.direction == direction})
        low, high = plans.outline(storey)[::2, int(direction == "x")]
        gaps = [(b - a, (a + b) / 2) for a, b in pairwise(taken)]
        return self._snapped(max(gaps)[1] if gaps else high if taken and taken[0] < (low + high) / 2 else low)

    def _copy_of_current_row(self, table: str) -> Draft:
        """The table's current row without its name, or the table's template if it has no rows."""
        sheet = self.pages.sheets[table]
        return {**(sheet.rows[sheet.current] if sheet.rows else sheet.template), "name": ""}

    def _add(self, direction: str, wall: bool) -> None:
        spring, position = (
            templates.WALL_SPRING if wall else templates.FRAME_SPRING,
            self._free_position(direction, "frames"),
        )
        name = f"{tr('wall') if wall else tr('frame')} {'x' if direction == 'y' else 'y'}={position:g}"
        self._append("frames", {"name": name, "direction": direction, "position": position, "spring": spring})

    def _add_damper(self, direction: str) -> None:
        self._append(
            "dampers",
            {
                **self._copy_of_current_row("dampers"),
                "direction": direction,
                "position": self._free_position(direction, "dampers"),
            },
        )

    def _add_bearing(self) -> None:
        """Add a bearing at the floor's corner, mid-side or centre that is furthest from the existing bearings."""
        storey = drawable(self.storeys.rows[self.storeys.current])
        corners = plans.outline(storey)
        xs, ys = np.linspace(corners[0], corners[2], 3).T
        point = max(
            product(xs, ys),
            key=lambda at: min((math.dist(at, each.position or ()) for each in storey.bearings), default=0),
        )
        self._append("bearings", {**self._copy_of_current_row("bearings"), "position": [*map(self._snapped, point)]})

    def _ask_bearing_grid(self) -> None:
        def apply(values: Values) -> None:
            like = {**self._copy_of_current_row("bearings"), "count": 1}
            self.set(
                ("storeys", self.storeys.current, "bearings"),
                [{**like, "position": [x, y]} for y, x in product(values["y"], values["x"])],
            )
            self.pages.show_table("bearings")

        corners = plans.outline(drawable(self.storeys.rows[self.storeys.current]))[::2]
        fields = [
            Numbers(
                axis, tr("Grid {axis}", axis=axis.upper()), tr("Positions of the grid lines, rising"), unit=units.METRE
            )
            for axis in "xy"
        ]
        lines = dict(zip("xy", np.linspace(corners[0], corners[1], 3).round(2).T.tolist(), strict=True))
        about = tr("One bearing like the current one at every crossing, in place of this storey's bearings.")
        FormDialog(self, tr("Bearings"), about, fields, lines, apply).open()

    def _ask_inertia(self) -> None:
        def apply(values: Values) -> None:
            for key, size in values.items():
                if size <= 0:
                    raise not_positive(key, f"{size:g}")
            self.set(("storeys",), [from_plan(each, [values["length"], values["width"]]) for each in self.storeys.rows])

        corners = plans.outline(drawable(read(self.draft, ("storeys", self.storeys.current)) or {}))
        fields = [
            Number(key, tr("Size along {axis}", axis=axis), tr("Of the rectangular floor"), unit=units.METRE)
            for key, axis in (("length", "X"), ("width", "Y"))
        ]
        sizes = dict(zip(("length", "width"), (corners[2] - corners[0]).round(2).tolist(), strict=True))
        FormDialog(
            self,
            tr("Inertia"),
            tr("For every floor: I = m·(Lx² + Ly²)/12, with the mass spread evenly."),
            fields,
            sizes,
            apply,
        ).open()
