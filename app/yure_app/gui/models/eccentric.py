"""The editor of eccentric buildings."""

import math
import re
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import pairwise

from yure.messages import InputError
from yure.model import EccentricBuilding
from yure.model.display import plans
from yure.model.display.columns import eccentric_floor_columns, frame_columns
from yure.model.display.drafts import Draft, Place, changed, read, validated
from yure.model.display.inertia import from_plan, plan_of
from yure.model.eccentric import EccentricStorey, Frame
from yure.model.eccentricity import eccentricity
from yure.model.springs import Elastic
from yure.show import units
from yure.show.drawing import Pose, Shape
from yure.show.form import Number, Values
from yure.show.language import tr
from yure.values import Floats, not_positive
from yure_app.gui.models import templates
from yure_app.gui.models.plan_sketch import PlanSketch
from yure_app.gui.models.sheet import Sheet
from yure_app.gui.models.spring_models import StoreyedEditor
from yure_app.gui.session.jobs import JobQueue
from yure_app.gui.widgets.basics import button, column, combo, holding, label, menu_button, row
from yure_app.gui.widgets.form_dialog import FormDialog


def _number(value: object, otherwise: float, positive: bool = True) -> float:
    return (
        float(value)
        if isinstance(value, int | float) and abs(value) < 1e15 and (value > 0 or not positive)
        else otherwise
    )


def _drawable(storey: Draft) -> EccentricStorey:
    """As much of an unfinished storey as can be drawn."""
    frames = [
        Frame(
            name=frame.get("name") or "",
            direction="y" if frame.get("direction") == "y" else "x",
            position=_number(frame.get("position"), 0.0, positive=False),
            spring=Elastic(stiffness=_number(read(frame, ("spring", "stiffness")), 1.0)),
        )
        for frame in storey.get("frames") or []
    ]
    mass, centre = (
        _number(storey.get("mass"), 1.0),
        tuple(_number(read(storey, ("centre", axis)), 0.0, positive=False) for axis in (0, 1)),
    )
    return EccentricStorey.model_construct(
        height=1.0, mass=mass, inertia=_number(storey.get("inertia"), 50 * mass), centre=centre, frames=tuple(frames)
    )


class EccentricEditor(StoreyedEditor):
    def __init__(self, jobs: JobQueue) -> None:
        super().__init__(jobs)
        self.inertia = button(
            tr("Inertia…"), tr("Work out the floors' inertia from the plan's size"), self._ask_inertia
        )
        self.storey_sheet(eccentric_floor_columns(), templates.ECCENTRIC_STOREY, self.inertia)
        self.frames = self.bind_sheet(
            Sheet(tr("Frames and walls"), frame_columns(), templates.FRAME), self._frames_place
        )
        self.spring = self.spring_editor(lambda: (*self._frames_place(), self.frames.current, "spring"))
        self.inertia_source = label(role="muted")
        self.setLayout(
            column(
                self.header(directions=True, note=self.inertia_source),
                (self.storeys, 7),
                (self.frames, 9),
                (self.spring, 10),
                spacing=4,
            )
        )

        self.plan = PlanSketch()
        self.plan.setToolTip(tr("Drag a frame to move it, or use the arrow keys. Delete removes it."))
        self.snap = combo(
            tr("Frames are moved in steps of this size"),
            [(step, tr("Grid {step:g} m", step=step)) for step in (0.5, 0.1, 0.25, 1.0, 3.0)],
        )
        entries = [(tr("Frame along {axis}", axis=axis.upper()), partial(self._add, axis, False)) for axis in "xy"]
        entries += [(tr("Wall along {axis}", axis=axis.upper()), partial(self._add, axis, True)) for axis in "xy"]
        self.add = menu_button(tr("Add"), tr("Add a frame or a wall to this storey"), entries)
        self._picture = holding(
            column(row(self.add, self.snap, None), (row((self.plan, 5), (self.structure, 2), spacing=3), 1), spacing=3)
        )
        self.plan.picked.connect(self.frames.choose)
        self.plan.dragged.connect(self._drag)
        self.plan.nudged.connect(self._nudge)
        self.plan.deleted.connect(self.frames.remove_rows)
        self.structure.sketch.picked.connect(self._choose_spring)

    def _frames_place(self) -> Place:
        return "storeys", self.storeys.current, "frames"

    def draw(self) -> None:
        assert isinstance(self.model, EccentricBuilding)
        self.frames.title.setText(tr("Frames and walls of storey {number}", number=self.storeys.current + 1))
        for part in (self.frames, self.add):
            part.setEnabled(bool(self.storeys.rows))
        plan = plan_of(read(self.draft, ("storeys", self.storeys.current)) or {})
        self.inertia_source.setText(
            tr("This floor's inertia is as entered, and does not follow its mass.")
            if plan is None
            else tr("Inertia follows the mass, over {x:g} × {y:g} m.", x=plan[0], y=plan[1])
        )
        self._draw_plan(self.draft)
        self.structure.setVisible(len(self.model.storeys) > 1)
        self.structure.set_model(self.model)
        self.structure.show_pose(Pose(storey=self.drawn_storey()))

    def _draw_plan(self, draft: Draft) -> None:
        assert isinstance(self.model, EccentricBuilding)
        storey = _drawable(read(draft, ("storeys", self.storeys.current)) or {})
        drawing = plans.plan(self.model.model_copy(update={"storeys": (storey,)}), Pose(chosen=self.frames.current))
        note = ""
        with suppress(ZeroDivisionError):
            above = (draft.get("storeys") or [])[self.storeys.current + 1 :]
            found = eccentricity(storey, [_drawable({**each, "frames": []}) for each in above])
            if math.dist(found.centre_of_weight, storey.centre) > 0.01:
                drawing = replace(
                    drawing,
                    shapes=[*drawing.shapes, Shape([found.centre_of_weight], 2, 8, kind="dot")],
                    legend=[*drawing.legend, (tr("centre of weight carried"), 2, "points")],
                )
            note = "ex = {:.2f} m, ey = {:.2f} m, Rex = {:.3f}, Rey = {:.3f}".format(
                *found.offsets, *found.eccentricity_ratios
            )
        self.plan.show_plan(
            replace(drawing, title=tr("Plan, storey {number}", number=self.storeys.current + 1), note=note or " ")
        )

    def _choose_spring(self, spring: int) -> None:
        assert isinstance(self.model, EccentricBuilding)
        storey = max(index for index, first in enumerate(plans.first_springs(self.model)) if first <= spring)
        self.storeys.choose(storey)

    def _moved(self, index: int, position: float) -> Draft:
        frame, step = self.frames.rows[index], self.snap.currentData()
        position = round(round(position / step) * step, 6) + 0.0
        # A name such as "wall x=-3" says where the frame stands.
        name = re.sub(r"(?<=[xy]=)-?[\d.]+$", f"{position:g}", frame.get("name") or "")
        moved: Draft = changed(
            self.draft, (*self._frames_place(), index), {**frame, "position": position, "name": name}
        )
        return moved

    def _drag(self, index: int, point: Floats, dropped: bool) -> None:
        draft = self._moved(index, float(point[0 if self.frames.rows[index].get("direction") == "y" else 1]))
        self._draw_plan(draft)
        if dropped:
            self.edited.emit(draft)
        else:
            with suppress(InputError):
                self.previewed.emit(validated(draft))

    def _nudge(self, right: int, up: int) -> None:
        if self.frames.rows:
            frame = self.frames.rows[self.frames.current]
            if steps := right if frame.get("direction") == "y" else up:
                self.edited.emit(
                    self._moved(
                        self.frames.current,
                        _number(frame.get("position"), 0.0, positive=False) + steps * self.snap.currentData(),
                    )
                )

    def _add(self, direction: str, wall: bool) -> None:
        """At the floor's edges first, then in the widest gap."""
        storey, step = _drawable(self.storeys.rows[self.storeys.current]), self.snap.currentData()
        taken = sorted({frame.position for frame in storey.resisting(direction)})
        low, high = plans.outline(storey)[::2, int(direction == "x")]
        gaps = [(b - a, (a + b) / 2) for a, b in pairwise(taken)]
        position = max(gaps)[1] if gaps else high if taken and taken[0] < (low + high) / 2 else low
        spring = templates.WALL_SPRING if wall else templates.FRAME_SPRING
        position = round(round(float(position) / step) * step, 6) + 0.0
        name = f"{tr('wall') if wall else tr('frame')} {'x' if direction == 'y' else 'y'}={position:g}"
        self.set(
            self._frames_place(),
            [*self.frames.rows, {"name": name, "direction": direction, "position": position, "spring": spring}],
        )
        self.frames.choose(len(self.frames.rows) - 1)
        self.plan.setFocus()

    def _ask_inertia(self) -> None:
        def apply(values: Values) -> None:
            for key, size in values.items():
                if size <= 0:
                    raise not_positive(key, f"{size:g}")
            self.set(("storeys",), [from_plan(each, [values["length"], values["width"]]) for each in self.storeys.rows])

        corners = plans.outline(_drawable(read(self.draft, ("storeys", self.storeys.current)) or {}))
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
