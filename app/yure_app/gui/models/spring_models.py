"""Editors of the oscillator, the MSS and the shear building."""

from collections.abc import Sequence

from yure.model.display.columns import SheetColumn, spring_columns, storey_columns
from yure.model.display.drafts import Draft
from yure.model.display.fields import single_mass_fields
from yure.show.drawing import Pose
from yure.show.language import tr
from yure_app.gui.models import templates
from yure_app.gui.models.editor import Editor
from yure_app.gui.models.sheet import Sheet
from yure_app.gui.session.jobs import JobQueue
from yure_app.gui.widgets.basics import Part, button, column, label


class SingleMassEditor(Editor):
    def __init__(self, jobs: JobQueue, star: bool = False) -> None:
        super().__init__(jobs)
        self.spring = self.spring_editor(lambda: ("spring",))
        title = tr("Spring of the whole system") if star else tr("Spring")
        self.setLayout(column(self.header(*single_mass_fields(star)), label(title, "heading"), (self.spring, 1)))


class StoreyedEditor(Editor):
    storeys: Sheet

    def storey_sheet(self, sheet_columns: Sequence[SheetColumn], template: Draft, *extras: Part) -> Sheet:
        self.copy_up = button(
            tr("Copy upward"), tr("Make all storeys above the current one like it"), self._copy_upward
        )
        sheet = Sheet(tr("Storeys, from the ground up"), sheet_columns, template, *extras, self.copy_up)
        self.storeys = self.bind_sheet(sheet, lambda: ("storeys",))
        return sheet

    def _copy_upward(self) -> None:
        rows, current = self.storeys.rows, self.storeys.current
        if rows:
            self.set(("storeys",), [*rows[:current], *[rows[current]] * max(len(rows) - current, 2)])

    def drawn_storey(self) -> int:
        """The last valid model may have fewer storeys than the table."""
        return min(self.storeys.current, len(getattr(self.model, "storeys", ())) - 1)


class ShearEditor(StoreyedEditor):
    def __init__(self, jobs: JobQueue) -> None:
        super().__init__(jobs)
        self.storey_sheet([*storey_columns(), *spring_columns()], templates.SHEAR_STOREY)
        self.spring = self.spring_editor(lambda: ("storeys", self.storeys.current, "spring"))
        self.setLayout(column(self.header(), (self.storeys, 1), (self.spring, 1)))
        self.structure.sketch.picked.connect(self.storeys.choose)

    def pose(self) -> Pose:
        return Pose(chosen=self.drawn_storey())
