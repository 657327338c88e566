"""Editors of the oscillator, the MSS and the shear building."""

from collections.abc import Sequence

from PySide6.QtWidgets import QApplication

from yure.model.display.columns import SheetColumn, shear_storey_columns
from yure.model.display.drafts import Draft
from yure.model.display.fields import single_mass_fields
from yure.motion.source import Source
from yure.sheets.block import pasted_source, source_of
from yure.sheets.curves import Curves
from yure.show.drawing import Pose
from yure.show.language import tr
from yure_app.gui.models import templates
from yure_app.gui.models.curves_dialog import CurvesDialog
from yure_app.gui.models.editor import Editor
from yure_app.gui.models.sheet import Sheet
from yure_app.gui.session.jobs import JobQueue
from yure_app.gui.widgets import dialogs
from yure_app.gui.widgets.basics import Part, button, column, label, menu_button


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
        sheet = Sheet(tr("Storeys"), sheet_columns, template, *extras, self.copy_up)
        self.storeys = self.bind_sheet(sheet, lambda: ("storeys",))
        return sheet

    def _copy_upward(self) -> None:
        rows, current = self.storeys.rows, self.storeys.current
        if rows:
            above = [{**rows[current], "name": row.get("name")} for row in rows[current + 1 :] or [{}]]
            self.set(("storeys",), [*rows[: current + 1], *above])

    def drawn_storey(self) -> int:
        """The last valid model may have fewer storeys than the table."""
        return min(self.storeys.current, len(getattr(self.model, "storeys", ())) - 1)


class ShearEditor(StoreyedEditor):
    def __init__(self, jobs: JobQueue) -> None:
        super().__init__(jobs)
        sources = [(tr("From the clipboard"), self._paste_curves), (tr("From a file…"), self._import_curves)]
        self.fit = menu_button(tr("Fit Q–δ"), tr("Fit the springs to storey curves from another program"), sources)
        self.storey_sheet(shear_storey_columns(), templates.SHEAR_STOREY, self.fit)
        self.spring = self.spring_editor(lambda: ("storeys", self.storeys.current, "spring"))
        self.setLayout(column(self.header(), (self.storeys, 1), (self.spring, 1)))
        self.structure.sketch.picked.connect(self.storeys.choose)

    def pose(self) -> Pose:
        return Pose(chosen=self.drawn_storey())

    def _paste_curves(self) -> None:
        with dialogs.reporting(self):
            self._fit(pasted_source(QApplication.clipboard().text()))

    def _import_curves(self) -> None:
        if path := dialogs.ask_file(self, tr("Import"), f"{tr('Tables')} (*.csv *.txt *.tsv *.xlsx)"):
            with dialogs.reporting(self):
                self._fit(source_of(path))

    def _fit(self, source: Source) -> None:
        CurvesDialog(self, Curves.read(source), self.storeys.rows, self.storeys.edited.emit).open()
