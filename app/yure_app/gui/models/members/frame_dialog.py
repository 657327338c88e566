"""The dialog that generates a steel frame from spans, heights and schedules."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QDialog, QTabWidget, QWidget

from yure.base.messages import InputError
from yure.base.units import GRAVITY
from yure.model import MemberModel
from yure.model.display.devices import with_kind
from yure.model.display.drafts import Draft, without_blanks
from yure.model.display.members.design_fields import design_fields, schedule_sheets
from yure.model.display.members.places import labelled, spot_of
from yure.model.members.generator.design import design_from
from yure.model.members.generator.layout import built
from yure.show.drawing import Pose
from yure.show.language import say, tr
from yure_app.gui.models.members.table import Change, PartTable
from yure_app.gui.plots.structure_view import StructureView
from yure_app.gui.session.jobs import JobQueue, NewestOnly, in_one_go
from yure_app.gui.widgets.basics import Banner, column, label, row
from yure_app.gui.widgets.form import Form
from yure_app.gui.widgets.form_dialog import ok_and_cancel
from yure_app.gui.widgets.waiting import Cancelled, wait_for

_IN_BAY = {"direction": "x", "x": "1", "y": "1"}
_FIRST_ROWS: dict[str, Draft] = {
    "columns": {"name": "C1", "size": "□-450x450x19 r47.5", "steel": "BCR295"},
    "beams": {"name": "G1", "size": "H-600x200x11x17 r13", "steel": "SN400B", "stiffness_factor": 1.5},
    "braces": {"name": "V1", **_IN_BAY, "layout": "x", "kind": "buckling", "size": "φ-165.2x6", "steel": "STKN400B"},
    "dampers": {**with_kind({}, "oil"), "name": "D1", **_IN_BAY},
    "bearings": {
        **with_kind({"diameter": 0.6}, "lead-rubber"),
        "name": "B1",
        "lead_diameter": 0.1,
        "vertical_stiffness": 2e6,
    },
}
_ISOLATION = "base_load", "bearing_height", "clearance", "bearings"


def first_values() -> Draft:
    """What the dialog starts with: a four-storey moment frame."""
    return {
        "name": tr("Steel frame"),
        "spans_x": (6.4, 6.4, 6.4),
        "spans_y": (7.2, 7.2),
        "storeys": 4,
        "heights": (4.5, 4.0),
        "weighed": "floor_loads",
        "floor_loads": (7.5,),
        "weights": (2000.0,),
        "standing": "fixed",
        "base_load": 12.0,
        "bearing_height": 1.0,
        "clearance": 0.6,
        **{key: [row] if key in ("columns", "beams") else [] for key, row in _FIRST_ROWS.items()},
    }


def frame_from(values: Draft) -> MemberModel:
    """The model for the dialog's values. Those that its two choices have put aside are left out."""
    fields = without_blanks(values)
    fields.pop("weights" if fields.pop("weighed") == "floor_loads" else "floor_loads")
    if (standing := fields.pop("standing")) != "isolated":
        fields = {key: value for key, value in fields.items() if key not in _ISOLATION} | {"base": standing}
    elif not fields["bearings"]:
        raise InputError("field.short", "needs at least {limit} entries", limit=1).at(field="bearings")
    return built(design_from(fields))


class SteelFrameDialog(QDialog):
    """OK passes the model and the dialog's values to `use`. The frame is drawn as the values change."""

    def __init__(
        self, parent: QWidget, jobs: JobQueue, values: Draft, use: Callable[[MemberModel, Draft], None]
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Steel frame"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(1180, 620)
        self._values, self._use, self._job, self._sheets = values, use, NewestOnly(jobs, self), schedule_sheets()
        self.forms = [Form(fields, values) for fields in design_fields()]
        self.pages, self.structure, self.problem, self.summary = QTabWidget(), StructureView(), Banner("error"), label()
        self.tables = {key: self._table(key) for key in self._sheets}
        self.buttons = ok_and_cancel(self)
        about = tr("A later row replaces an earlier one at the same place. Empty storeys and places mean all.")
        forms = row(*((column(form, None), 1) for form in self.forms), spacing=14)
        left = column(forms, (self.pages, 1), label(about, "muted"), self.problem)
        right = column((self.structure.with_choice(), 1), self.summary)
        self.setLayout(column((row((left, 2), (right, 1), spacing=10), 1), self.buttons, margin=10))
        for form in self.forms:
            form.edited.connect(self._preview)
        self.finished.connect(self._job.cancel)
        self._preview()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter ends the typing of a cell or a field. It must not also close the dialog."""
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)

    def _table(self, key: str) -> PartTable:
        table = PartTable(self._sheets[key], {})
        table.add.setToolTip(tr("Add a row"))
        for signal in (table.edited, table.replaced):
            signal.connect(partial(self._change, key))
        table.adding.connect(lambda: self._append(key, [table.current or _FIRST_ROWS[key]]))
        table.copying.connect(lambda: self._append(key, [table.rows[index] for index in table.selected]))
        table.removing.connect(lambda: self._remove(key, table.selected))
        table.show_rows(self._values[key])
        self.pages.addTab(table, self._sheets[key].title)
        return table

    def _change(self, key: str, change: Change) -> None:
        try:
            self._values = {**self._values, key: change(self._values[key])}
        except InputError as error:
            self.problem.say(say(error))
            return
        self.tables[key].show_rows(self._values[key])
        self._preview()

    def _append(self, key: str, new: list[Draft]) -> None:
        count = len(self._values[key])
        self._change(key, lambda rows: [*rows, *new])
        self.tables[key].reveal(count, as_current=True)
        self.tables[key].select(range(count, count + len(new)))

    def _remove(self, key: str, removed: list[int]) -> None:
        self._change(key, lambda rows: [row for index, row in enumerate(rows) if index not in removed])

    def _read(self) -> Draft | None:
        """The values on screen, or None if a field cannot be read, which is then marked."""
        values = self._values
        self._mark(None)
        for form in self.forms:
            try:
                typed = form.values()
            except InputError as error:
                form.mark(error)
                return None
            values = values | {key: typed[key] for key in form.fields}
        is_isolated = values["standing"] == "isolated"
        self.pages.setTabVisible(self.pages.indexOf(self.tables["bearings"]), is_isolated)
        if is_isolated and not values["bearings"] and self._values["standing"] != "isolated":
            values = values | {"bearings": [_FIRST_ROWS["bearings"]]}
            self.tables["bearings"].show_rows(values["bearings"])
        self._values = values
        return values

    def _preview(self) -> None:
        self._job.cancel()
        if values := self._read():
            self._job.run(in_one_go(partial(frame_from, values)), "", self._draw, self._mark)

    def _draw(self, model: MemberModel) -> None:
        self.structure.set_model(model)
        self.structure.show_pose(Pose())
        self.summary.setText(
            tr(
                "{nodes:,} nodes, {members:,} members, {weight:,.0f} kN",
                nodes=len(model.nodes),
                members=len(model.members),
                weight=GRAVITY * model.total_mass,
            )
        )

    def _mark(self, error: InputError | None) -> None:
        spot = spot_of(error, self._values, self._sheets) if error else None
        shown = labelled(error, self._values, self._sheets) if error else None
        for form in self.forms:
            form.mark(error if error and form.names(error) else None)
        for key, table in self.tables.items():
            is_here = spot is not None and spot.sheet == key
            table.mark({(spot.row, spot.column): ("error", say(shown.cause))} if is_here and spot and shown else {})
        self.problem.say(say(shown) if shown and not any(form.complaint for form in self.forms) else "")

    def accept(self) -> None:
        self._job.cancel()
        if not (values := self._read()):
            return
        try:
            model = wait_for(self, tr("Checking the model…"), partial(frame_from, values))
        except Cancelled:
            return
        except InputError as error:
            self._mark(error)
            if table := self.tables.get((error.field or "").partition("[")[0]):
                self.pages.setCurrentWidget(table)
            return
        super().accept()
        self._use(model, values)
