"""The base class of all model editors.

An editor works on a draft: the model's values as nested dictionaries, which need not be valid. Each form and table is
bound to a place in the draft. A place is a path of keys, such as `("storeys", 2, "spring")`.
"""

from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLayout, QWidget

from yure.base.messages import InputError
from yure.base.values import field_path
from yure.importers.spreadsheet.levels import Storeys
from yure.importers.spreadsheet.schedules import with_rows
from yure.model import Model
from yure.model.display.drafts import Draft, Place, changed, draft_of, read, validated
from yure.model.display.fields import damping_fields
from yure.show.drawing import Pose
from yure.show.form import Field
from yure.show.language import tr
from yure_app.gui.models.device_editor import DeviceEditor
from yure_app.gui.models.sheet import Sheet
from yure_app.gui.models.spring_editor import SpringEditor
from yure_app.gui.plots.structure_view import StructureView
from yure_app.gui.session.jobs import JobQueue
from yure_app.gui.widgets.basics import column, holding, row
from yure_app.gui.widgets.form import Form


class Editor(QWidget):
    """Shows a draft, and emits a changed copy for each edit. The Models tab stores the copy and shows it again."""

    edited = Signal(object)
    """Carries the new draft."""
    previewed = Signal(object)
    """Carries a provisional model that is not stored as an edit, such as the model during a drag."""

    def __init__(self, jobs: JobQueue) -> None:
        super().__init__()
        self.jobs = jobs
        self.draft: Draft = {}
        self.model: Model | None = None
        self.forms: list[Form] = []
        self.structure = StructureView()
        self._picture: QWidget | None = None
        self._error: InputError | None = None
        self._sheets: list[tuple[Sheet, Callable[[], Place]]] = []
        self._part_editors: list[tuple[SpringEditor | DeviceEditor, Callable[[], Place]]] = []
        self._unplaced: list[tuple[QLayout, QWidget]] = []

    @property
    def picture(self) -> QWidget:
        """The drawing of the model that is shown beside the editor."""
        self._picture = self._picture or self.structure.with_choice()
        return self._picture

    def draft_of(self, model: Model) -> Draft:
        return draft_of(model)

    def validated(self, draft: Draft) -> Model:
        """The model that a draft describes. An editor of large models overrides this and `draft_of` to be quicker."""
        return validated(draft)

    def forget_model(self) -> None:
        """Called before another model is shown, to drop whatever the user had chosen in this one."""

    def header(
        self, *extra_fields: Field, directions: bool = False, period: bool = False, note: QWidget | None = None
    ) -> QLayout:
        """The forms at the top of an editor: the name and `extra_fields` on the left, and the damping on the right."""
        name = Field("name", tr("Name"), tr("Shown in the list and in reports"))
        return row(
            (column(self.form([name, *extra_fields]), None, *filter(None, [note])), 1),
            (column(self.form(damping_fields(directions, period=period)), None), 1),
            spacing=14,
        )

    def form(self, fields: Sequence[Field | str]) -> Form:
        """Build a form whose fields are bound to the draft."""
        form = Form(fields)
        form.edited.connect(lambda: self._apply(form))
        self.forms.append(form)
        return form

    def bind_sheet(self, sheet: Sheet, place: Callable[[], Place]) -> Sheet:
        """Bind a table to the rows at `place()`.

        The place is a function because it can depend on the current storey.
        """
        sheet.edited.connect(lambda rows: self._take_rows(place(), rows))
        sheet.moved.connect(self.refresh)
        sheet.place = place
        self._sheets.append((sheet, place))
        return sheet

    def spring_editor(self, place: Callable[[], Place]) -> SpringEditor:
        """Build an editor that is bound to the spring at `place()`."""
        editor = SpringEditor(self.jobs)
        editor.edited.connect(lambda spring: self.set(place(), spring))
        self._part_editors.append((editor, place))
        return editor

    def device_editor(self, are_bearings: bool, place: Callable[[], Place]) -> DeviceEditor:
        """Build an editor that is bound to the bearing or damper at `place()`."""
        editor = DeviceEditor(self.jobs, are_bearings)
        editor.edited.connect(lambda device: self.set(place(), device))
        self._part_editors.append((editor, place))
        return editor

    def holder_for(self, part: QWidget, margin: int = 0) -> QWidget:
        """An empty widget that receives `part` when the editor is first filled.

        Qt restyles all that a widget holds each time it gets a new parent. A large part is therefore put in last, once
        the pages around it are nested.
        """
        self._unplaced.append((layout := column(margin=margin), part))
        return holding(layout)

    def _take_rows(self, place: Place, rows: list[Draft]) -> None:
        """Put a table's rows at `place`. Imported rows that name their storeys go to those storeys instead."""
        if any("storey" in each for each in rows):
            self.edited.emit(with_rows(self.draft, str(place[-1]), rows))
        else:
            self.set(place, rows)

    def set(self, place: Place, value: Any) -> None:
        """Emit the draft with `value` at `place`. An edit to a part of a storey that no longer exists is ignored."""
        if len(place) > 2 and read(self.draft, place[:2]) is None:
            return
        self.edited.emit(changed(self.draft, place, value))

    def _apply(self, form: Form) -> None:
        with form.checking():
            values = form.values()
            # Each kind of damping uses only one of these three values, so the other two are dropped.
            key_in_use = {"rayleigh": "periods", "modal": "ratios"}.get(values["damping"]["kind"], "anchor")
            for key in {"anchor", "periods", "ratios"} - {key_in_use}:
                values["damping"].pop(key, None)
            self.edited.emit(self.from_form(values))
            if self._error is not None and form.names(self._error):
                raise self._error

    def to_form(self, draft: Draft) -> Draft:
        """The values for the forms. Override it where a form shows something that the model does not store."""
        return draft

    def from_form(self, values: Draft) -> Draft:
        """The draft for a form's values: the inverse of `to_form`."""
        return values

    def show_draft(self, draft: Draft, model: Model, error: InputError | None) -> None:
        """Show `draft`, with `error` marked on its field. `model` is the last valid model, which is the one drawn."""
        self.draft, self.model, self._error = draft, model, error
        for form in self.forms:
            form.set_values(self.to_form(draft))
            form.mark(error if error and form.names(error) else None)
        self.refresh()

    def refresh(self) -> None:
        """Fill the tables and the part editors from the draft, and redraw the model."""
        while self._unplaced:
            layout, part = self._unplaced.pop()
            layout.addWidget(part)
        field, cause = (self._error.field or "", self._error.cause) if self._error else ("", None)
        for sheet, place in self._sheets:
            prefix = field_path(place())
            # A place of three keys is ("storeys", index, table), so the rows are parts of one storey.
            if len(place()) == 3:
                sheet.storeys = Storeys.of(self.draft.get("storeys") or ())
            sheet.show_rows(
                read(self.draft, place()) or [], field.removeprefix(prefix) if field.startswith(prefix) else "", cause
            )
        for editor, place in self._part_editors:
            editor.show_draft(read(self.draft, place()))
        self.draw()

    def draw(self) -> None:
        assert self.model is not None
        self.structure.set_model(self.model)
        self.structure.show_pose(self.pose())

    def pose(self) -> Pose:
        return Pose()
