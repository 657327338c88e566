"""Editors of the oscillator, the multiple shear spring (MSS) model and the shear building.

The base classes of all editors of buildings are here too.
"""

from collections.abc import Sequence
from functools import partial

from PySide6.QtWidgets import QApplication, QTabWidget, QWidget

from yure.importers.spreadsheet.block import pasted_source
from yure.importers.spreadsheet.curves import Curves, curves_source
from yure.model import EccentricBuilding, ShearBuilding
from yure.model.display.columns import further_spring_columns, shear_storey_columns
from yure.model.display.drafts import Draft
from yure.model.display.fields import base_fields, single_mass_fields
from yure.model.display.parts import parts
from yure.model.display.sheet_column import SheetColumn
from yure.motion.source import Source
from yure.show.drawing import Pose
from yure.show.language import tr
from yure_app.gui.models import templates
from yure_app.gui.models.curves_dialog import CurvesDialog
from yure_app.gui.models.editor import Editor
from yure_app.gui.models.part_pages import PartPages
from yure_app.gui.models.sheet import Sheet
from yure_app.gui.session.jobs import JobQueue
from yure_app.gui.widgets import dialogs
from yure_app.gui.widgets.basics import Part, button, column, menu_button, row, scrolling


class SingleMassEditor(Editor):
    """The editor of an oscillator or, with `is_mss`, of a multiple shear spring model."""

    def __init__(self, jobs: JobQueue, is_mss: bool = False) -> None:
        super().__init__(jobs)
        self.spring = self.spring_editor(lambda: ("spring",))
        self.pages = PartPages(self, tuple)
        self.pages.addTab(
            self.holder_for(self.spring, margin=3), tr("Spring of the whole system") if is_mss else tr("Spring")
        )
        if not is_mss:
            self.pages.add_dampers()
        self.setLayout(column(self.header(*single_mass_fields(is_mss)), (self.pages, 1)))

    def draw(self) -> None:
        super().draw()
        self.pages.show_titles(None)


class StoreyedEditor(Editor):
    """The base of editors that have a table of storeys, above pages for the parts of the current storey."""

    KEPT_IN_COPY: tuple[str, ...] = ("name",)
    """The keys of a storey that Copy upward leaves as they are."""

    storeys: Sheet
    pages: QTabWidget

    def storey_sheet(self, sheet_columns: Sequence[SheetColumn], template: Draft, *extras: Part) -> Sheet:
        """Build the table of storeys. `extras` are further buttons for its header."""
        self.copy_up = button(
            tr("Copy upward"), tr("Make all storeys above the current one like it"), self._copy_upward
        )
        sheet = Sheet(tr("Storeys"), sheet_columns, template, *extras, self.copy_up)
        self.storeys = self.bind_sheet(sheet, lambda: ("storeys",))
        return sheet

    def _copy_upward(self) -> None:
        """Copy the current storey to all above it, but for `KEPT_IN_COPY`. On the top storey, add one copy above."""
        rows, current = self.storeys.rows, self.storeys.current
        if rows:
            above = [
                {**rows[current], **{key: row.get(key) for key in self.KEPT_IN_COPY}}
                for row in rows[current + 1 :] or [{**rows[current], "name": None}]
            ]
            self.set(("storeys",), [*rows[: current + 1], *above])

    def drawn_storey(self) -> int:
        """The index of the current storey, limited to the last valid model, which may have fewer than the table."""
        return min(self.storeys.current, len(getattr(self.model, "storeys", ())) - 1)


class SpringStoreysEditor(StoreyedEditor):
    """The base of editors of buildings whose storeys hold springs, dampers and bearings."""

    pages: PartPages

    def __init__(self, jobs: JobQueue) -> None:
        super().__init__(jobs)
        self.pages = PartPages(self, lambda: ("storeys", self.storeys.current))
        self.isolate = button(
            tr("Isolate"),
            tr("Put an isolation storey under the building, with lead rubber bearings and 600 mm of clearance"),
            self._isolate,
        )
        self.structure.sketch.picked.connect(self._choose_part)
        # The storey last shown, and whether it had bearings.
        self._last_storey_state = -1, False

    def _isolate(self) -> None:
        assert isinstance(self.model, ShearBuilding | EccentricBuilding)
        self.set(("storeys",), [templates.isolation_storey(self.model), *self.storeys.rows])
        self.storeys.choose(0)
        self.pages.show_table("bearings")

    def _choose_part(self, key: int) -> None:
        """Select the storey and the row of the part that was clicked in the drawing."""
        part = next(each for each in parts(self.model) if each.key == key)
        self.storeys.choose(part.storey)
        if part.table == "springs":
            self.pages.setCurrentIndex(0)
        else:
            self.pages.show_table(part.table, part.row)

    def show_pages(self) -> None:
        """Bring the pages of parts up to date with the current storey."""
        rows, current = self.storeys.rows, self.storeys.current
        self.pages.show_titles(current)
        self.pages.setEnabled(bool(rows))
        self.isolate.setVisible(bool(rows) and not any(each.get("bearings") for each in rows))
        has_bearings = bool(rows and rows[current].get("bearings"))
        if (current, has_bearings) != self._last_storey_state:
            # Turn from the first page to Bearings for a storey that has bearings. Turn back on moving to a storey that
            # has none.
            previous_storey, self._last_storey_state = self._last_storey_state[0], (current, has_bearings)
            if has_bearings and self.pages.currentIndex() == 0:
                self.pages.show_table("bearings")
            elif not has_bearings and self.pages.key == "bearings" and current != previous_storey:
                self.pages.setCurrentIndex(0)


class ShearEditor(SpringStoreysEditor):
    def __init__(self, jobs: JobQueue) -> None:
        super().__init__(jobs)
        sources = [(tr("From the clipboard"), self._paste_curves), (tr("From a file…"), self._import_curves)]
        self.fit = menu_button(tr("Fit Q–δ"), tr("Fit the springs to storey curves from another program"), sources)
        self.storey_sheet(shear_storey_columns(), templates.SHEAR_STOREY, self.fit, self.isolate)
        self.spring = self.spring_editor(lambda: ("storeys", self.storeys.current, "spring"))
        self.base = self.form(base_fields())
        self.pages.addTab(self.holder_for(self.spring, margin=3), tr("Spring"))
        self.pages.add_sheet("springs", Sheet(tr("More springs"), further_spring_columns(), templates.FRAME_SPRING))
        self.pages.add_dampers()
        self.pages.add_bearings()
        self.pages.addTab(scrolling(row((column(self.base, None), 3), (QWidget(), 1), margin=3)), tr("Base"))
        self.setLayout(column(self.header(directions=True), (self.storeys, 4), (self.pages, 5)))

    def from_form(self, values: Draft) -> Draft:
        """Leave out the base if none of its values is given."""
        return {**values, "base": values.get("base") if any((values.get("base") or {}).values()) else None}

    def draw(self) -> None:
        super().draw()
        self.show_pages()

    def pose(self) -> Pose:
        return Pose(chosen=next(each.key for each in parts(self.model) if each.storey == self.drawn_storey()))

    def _paste_curves(self) -> None:
        with dialogs.reporting(self):
            self._fit(dialogs.reading(self, partial(pasted_source, QApplication.clipboard().text())))

    def _import_curves(self) -> None:
        if path := dialogs.ask_table(self):
            with dialogs.reporting(self):
                self._fit(dialogs.opened_table(self, partial(curves_source, path)))

    def _fit(self, source: Source) -> None:
        curves = dialogs.reading(self, partial(Curves.read, source))
        CurvesDialog(self, curves, self.storeys.rows, self.storeys.edited.emit).open()
