"""A table of a member model's parts that behaves like a spreadsheet, and stays quick with tens of thousands of rows."""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from functools import partial
from itertools import groupby
from typing import Any

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QItemSelectionRange, Qt, Signal
from PySide6.QtGui import QKeySequence, QPainter, QPaintEvent, QPen, QShowEvent
from PySide6.QtWidgets import QApplication, QLineEdit, QSizePolicy, QTableView, QWidget

from yure.base import limits
from yure.importers.spreadsheet.headed import Headed, headed, merged
from yure.model.display.drafts import Draft
from yure.model.display.members.columns import PartSheet
from yure.model.display.sheet_column import SheetColumn
from yure.show.export import delimited
from yure.show.form import Choice, Field, Values, equals
from yure.show.language import tr
from yure.show.table import Column, Table
from yure_app.gui.appearance import theme
from yure_app.gui.models import blocks
from yure_app.gui.models.members import pasting
from yure_app.gui.models.members.rows import Rows, matching
from yure_app.gui.models.sheet import ChoiceDelegate
from yure_app.gui.widgets import dialogs
from yure_app.gui.widgets.basics import button, column, label, plain_tip, row
from yure_app.gui.widgets.form_dialog import FormDialog
from yure_app.gui.widgets.tables import add_action, compact, save_tables

type Change = Callable[[Sequence[Draft]], list[Draft]]
"""Makes a table's new rows from its present ones. It touches no widget, so it may run in any thread."""

_MEASURED_ROWS, _WIDEST_COLUMN = 40, 230
Select = QItemSelectionModel.SelectionFlag


class _View(QTableView):
    def paintEvent(self, event: QPaintEvent) -> None:
        """A row with an error is also framed in red, since a selection hides its colour."""
        super().paintEvent(event)
        model = self.model()
        assert isinstance(model, Rows)
        width = min(self.horizontalHeader().length(), self.viewport().width())
        for line in (model.lines.index(index) for index in model.faulty_rows if index in model.lines):
            with QPainter(self.viewport()) as painter:
                painter.setPen(QPen(theme.current().colour("error"), 2))
                painter.drawRect(1, self.rowViewportPosition(line) + 1, width - 2, self.rowHeight(line) - 3)

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        """The sides of a red frame stay at the view's edges, so they must not be scrolled along."""
        super().scrollContentsBy(dx, dy)
        if dx:
            self.viewport().update()


class PartTable(QWidget):
    """The table applies no edit itself. It emits what the user asks for, and its owner calls `show_rows`."""

    edited = Signal(object)
    """Carries a `Change` that edits cells, and may add rows at the end."""
    replaced = Signal(object)
    """Carries a `Change` that may also drop rows, or put them in another order."""
    adding = Signal()
    copying = Signal()
    removing = Signal()
    chosen = Signal()
    """The user has changed the selection."""

    def __init__(self, sheet: PartSheet, empty: Draft, also_pasted: Sequence[SheetColumn] | None = None) -> None:
        """`empty` is what a pasted row starts from. A block with headings may also have the columns `also_pasted`.

        Without `also_pasted`, rows have no identity, and such a block always replaces the table.
        """
        super().__init__()
        self.sheet, self.columns, self._also_pasted = sheet, sheet.columns, also_pasted
        self._empty = None if sheet.fixed else empty
        self._is_quiet = self._is_fitted = False
        self.model, self.view, self.filter = Rows(self, sheet), _View(), QLineEdit(clearButtonEnabled=True)
        self._set_up_view()
        self.filter.setPlaceholderText(tr("Filter", context="a table's rows"))
        self.filter.setAccessibleName(self.filter.placeholderText())
        self.filter.setToolTip(
            plain_tip(
                tr("Show only rows with these words. * stands for any text, and z=12 or z>12 looks in one column.")
            )
        )
        self.filter.textChanged.connect(self._refilter)
        self.count = label(role="muted", wrap=False)
        self.add = button(
            tr("Add"), tr("Add a row. It joins the two selected nodes, if there are two."), self.adding.emit
        )
        self.duplicate = button(tr("Duplicate"), tr("Add copies of the selected rows"), self.copying.emit)
        self.remove = button(tr("Remove"), tr("Remove the selected rows"), self.removing.emit)
        self.set_all = button(tr("Set…"), tr("Give all the selected rows one value"), self._ask_value)
        buttons = (self.set_all,) if sheet.fixed else (self.set_all, self.add, self.duplicate, self.remove)
        self.footer = row(spacing=3)
        """Room under the table for its owner's buttons."""
        header = row((self.filter, 1), self.count, *buttons, spacing=3)
        self.setLayout(column(header, self.view, self.footer, margin=2, spacing=3))
        # An edit may open a progress dialog, which must not happen while Qt is still closing the cell's editor.
        self.model.typed.connect(self._take_typed, Qt.ConnectionType.QueuedConnection)
        self.view.selectionModel().selectionChanged.connect(self._note_selection)

    def _set_up_view(self) -> None:
        view, keys = self.view, QKeySequence.StandardKey
        view.setModel(self.model)
        view.setAccessibleName(self.sheet.title)
        view.setMinimumHeight(6 * self.fontMetrics().height() + 10)
        view.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)
        compact(view)
        view.horizontalHeader().setMinimumSectionSize(40)
        # To paint itself, a header asks whether each whole column is selected, which reads every row.
        for header in (view.horizontalHeader(), view.verticalHeader()):
            header.setSelectionModel(QItemSelectionModel(self.model, self))
        view.verticalHeader().setResizeContentsPrecision(0)
        for place, each in enumerate(self.columns):
            if each.options:
                blank = getattr(each, "blank", None)
                extra = [("", blank)] if blank is not None and blank not in dict(each.options).values() else []
                view.setItemDelegateForColumn(place, ChoiceDelegate(self, [*extra, *each.options]))
        for text, action, shortcut in (
            (tr("Copy"), self.copy, keys.Copy),
            (tr("Copy all with headings"), self.copy_all, None),
            (tr("Paste"), self.paste, keys.Paste),
            (tr("Fill down"), self.fill_down, "Ctrl+D"),
            (tr("Clear"), self.clear, keys.Delete),
            (tr("Export…"), lambda: save_tables(self, self.sheet.title, [self._table()]), None),
        ):
            add_action(view, text, action, shortcut)

    @property
    def rows(self) -> Sequence[Draft]:
        return self.model.rows

    def show_rows(self, rows: Sequence[Draft]) -> None:
        """Show `rows`. The filter is applied again only if their number changes, so an edited row stays in view."""
        if rows is self.rows:
            return
        if len(rows) == len(self.rows):
            self.model.rows = rows
            self.view.viewport().update()
        else:
            self._reset(rows)
        for place, each in enumerate(self.columns):
            self.view.setColumnHidden(place, each.hides and not any(map(each.is_open, rows)))
        self._is_fitted = False
        self._fit_columns()

    def _reset(self, rows: Sequence[Draft]) -> None:
        model, current, top = self.model, self.view.currentIndex(), self.view.verticalScrollBar().value()
        line, place, self._is_quiet = current.row(), current.column(), True
        model.beginResetModel()
        model.rows, model.lines = rows, matching(rows, self.columns, self.filter.text())
        model.endResetModel()
        self.view.selectionModel().setCurrentIndex(model.index(min(line, len(model.lines) - 1), place), Select.NoUpdate)
        self.view.verticalScrollBar().setValue(top)
        self._is_quiet = False
        self._show_count()

    def _refilter(self) -> None:
        """Filtering drops the hidden rows from the selection, so that no edit reaches a row that cannot be seen."""
        selected = self.selected
        self._reset(self.rows)
        self.select(selected)
        if len(self.selected) != len(selected):
            self.chosen.emit()

    def showEvent(self, event: QShowEvent) -> None:
        self._fit_columns()

    def _fit_columns(self) -> None:
        """Widen the columns to a sample of their cells. Qt's own fitting asks Python about too many."""
        if self._is_fitted or not self.isVisible():
            return
        header, metrics, rows = self.view.horizontalHeader(), self.fontMetrics(), self.rows
        current = [rows[self.model.lines[line]] for line in [self.view.currentIndex().row()] if line >= 0]
        sample = [*rows[:: len(rows) // _MEASURED_ROWS + 1], *rows[-1:], *current]
        for place in self._visible_columns():
            widest = max(
                map(metrics.horizontalAdvance, {self.columns[place].shown(each) for each in sample}), default=0
            )
            header.resizeSection(place, max(min(widest + 16, _WIDEST_COLUMN), header.sectionSizeHint(place)))
        self.view.verticalHeader().setFixedWidth(metrics.horizontalAdvance(f"{max(len(rows), 10)}") + 14)
        self._is_fitted = True

    def mark(self, marks: dict[tuple[int, int | None], tuple[str, str]]) -> None:
        """Colour cells and rows, as `Rows.marks` describes."""
        self.model.marks = marks
        self.view.viewport().update()

    def _selection(self) -> tuple[list[int], list[int]]:
        """The indices in `rows` of the selected rows, and the selected columns that are on show."""
        lines, places = set[int](), set[int]()
        for block in self.view.selectionModel().selection():  # type: ignore[attr-defined]
            lines.update(range(block.top(), block.bottom() + 1))
            places.update(range(block.left(), block.right() + 1))
        return [self.model.lines[line] for line in sorted(lines)], [p for p in self._visible_columns() if p in places]

    @property
    def selected(self) -> list[int]:
        return self._selection()[0]

    @property
    def current(self) -> Draft:
        """The current row, or else the last. It is empty if the table is."""
        line = self.view.currentIndex().row()
        return self.rows[self.model.lines[line] if line >= 0 else -1] if self.rows else {}

    def _line(self, index: int) -> int | None:
        lines = self.model.lines
        line = bisect_left(lines, index)
        return line if line < len(lines) and lines[line] == index else None

    def select(self, indices: Sequence[int]) -> None:
        """Select these whole rows, as far as the filter shows them, without emitting `chosen`."""
        lines, selection = sorted(line for line in map(self._line, indices) if line is not None), QItemSelection()
        for _, pairs in groupby(enumerate(lines), lambda pair: pair[1] - pair[0]):
            run = [line for _, line in pairs]
            corners = self.model.createIndex(run[0], 0), self.model.createIndex(run[-1], len(self.columns) - 1)
            selection.append(QItemSelectionRange(*corners))
        chooser, self._is_quiet = self.view.selectionModel(), True
        # Unblocked, the view would work out the region of every range, only to repaint what one update does.
        chooser.blockSignals(True)
        chooser.clearSelection()
        chooser.select(selection, Select.ClearAndSelect)
        chooser.blockSignals(False)
        self.view.viewport().update()
        self._is_quiet = False
        self._show_count()

    def reveal(self, index: int, place: int | None = None, *, as_current: bool = False) -> None:
        """Scroll to a row, and to its column `place` if given. A filter that hides the row is cleared."""
        if self._line(index) is None:
            self.filter.clear()
        if (line := self._line(index)) is not None:
            first_open = max(self.view.currentIndex().column(), self.sheet.fixed)
            cell = self.model.index(line, first_open if place is None else place)
            if as_current:
                self.view.selectionModel().setCurrentIndex(cell, Select.NoUpdate)
            # A row at the edge would be hidden again by the banner that an error brings.
            margin = 3 * self.view.rowHeight(line)
            is_in_view = 0 <= self.view.rowViewportPosition(line) < self.view.viewport().height() - margin
            hints = QTableView.ScrollHint
            self.view.scrollTo(cell, hints.EnsureVisible if is_in_view else hints.PositionAtCenter)

    def _note_selection(self) -> None:
        if not self._is_quiet:
            self._show_count()
            self.chosen.emit()

    def _show_count(self) -> None:
        shown, chosen = len(self.model.lines), len(self.selected)
        text = f"{shown:,} / {len(self.rows):,}" if shown < len(self.rows) else f"{shown:,}"
        self.count.setText(tr("{rows}, {count:,} selected", rows=text, count=chosen) if chosen > 1 else text)
        for control in (self.duplicate, self.remove, self.set_all):
            control.setEnabled(chosen > 0)

    def _visible_columns(self, first: int = 0) -> list[int]:
        return [place for place in range(first, len(self.columns)) if not self.view.isColumnHidden(place)]

    def _fill(self, indices: Sequence[int], texts: dict[int, str]) -> None:
        cells = [(self.columns[place], text) for place, text in texts.items() if place >= self.sheet.fixed]
        self.edited.emit(lambda rows: pasting.filled(rows, indices, cells))

    def _is_identity(self, place: int) -> bool:
        """Whether the column holds names that no two rows may share."""
        return place == 0 and self.sheet.parts in ("nodes", "sections")

    def _take_typed(self, index: int, place: int, text: str) -> None:
        """What is typed into one cell of a selection goes into all the selected rows, unless it is unchanged."""
        if index < len(self.rows) and text != self.columns[place].shown(self.rows[index], 12):
            selected = self.selected
            self._fill(selected if index in selected and not self._is_identity(place) else [index], {place: text})

    def _ask_value(self) -> None:
        selected, current = self.selected, self.current
        places = [place for place in self._visible_columns(self.sheet.fixed) if not self._is_identity(place)]
        options = [(place, self.columns[place].heading) for place in places]
        fields: list[Field] = [
            Choice("place", tr("Column", context="of a table"), tr("The value to set"), options=options)
        ]
        for place in places:
            each, shown = self.columns[place], equals("place", place)
            described = f"value{place}", tr("Value"), each.tip
            texts = dict.fromkeys([*([each.blank] if hasattr(each, "blank") else []), *dict(each.options).values()])
            choice = Choice(*described, options=[(text, text) for text in texts], when=shown)
            fields.append(choice if texts else Field(*described, unit=each.unit, when=shown))
        values: Values = {f"value{place}": self.columns[place].shown(current, 12) for place in places}
        values["place"] = at if (at := self.view.currentIndex().column()) in places else places[0]

        def use(values: Values) -> None:
            self._fill(selected, {values["place"]: values[f"value{values['place']}"] or ""})

        FormDialog(
            self, self.sheet.title, tr("Rows to change: {count:,}", count=len(selected)), fields, values, use
        ).open()

    def _table(self, indices: Sequence[int] | None = None, places: Sequence[int] | None = None) -> Table:
        """These rows and columns, by default all on show, with numbers as numbers."""
        rows = [self.rows[index] for index in (self.model.lines if indices is None else indices)]
        columns = [self.columns[place] for place in (self._visible_columns() if places is None else places)]

        def cell(each: SheetColumn, row: Draft) -> Any:
            return value if isinstance(value := each.value(row), int | float) else each.shown(row)

        def table() -> Table:
            return Table(self.sheet.title, [Column(c.label, [cell(c, row) for row in rows], c.unit) for c in columns])

        return dialogs.reading(self, table)

    def _to_clipboard(self, *chosen: Sequence[int]) -> None:
        with dialogs.reporting(self):
            table = self._table(*chosen)
            headings = [] if chosen else [table.headings]
            QApplication.clipboard().setText(dialogs.reading(self, lambda: delimited([*headings, *table.rows()], "\t")))

    def copy(self) -> None:
        self._to_clipboard(*self._selection())

    def copy_all(self) -> None:
        self._to_clipboard()

    def paste(self) -> None:
        """Paste the clipboard from the top left of the selection, or after the last row if nothing is selected.

        A single value fills the whole selection. A block with headings finds its own columns and rows.
        """
        (indices, places), text = self._selection(), QApplication.clipboard().text()
        columns = [self.columns[place] for place in self._visible_columns(max([*places[:1], self.sheet.fixed]))]
        with dialogs.reporting(self):
            block = dialogs.reading(self, partial(blocks.cells, text, limits.MEMBERS + 2))
            offered = [*self.columns, *(self._also_pasted or ())]
            if len(block) == 1 and len(block[0]) == 1 and indices:
                ((cell,),) = blocks.with_plain_numbers(block, columns)
                self._fill(indices, dict.fromkeys(places, cell))
            elif found := dialogs.reading(self, partial(headed, block, offered, self.sheet.parts)):
                self._paste_headed(dialogs.reading(self, partial(pasting.with_plain_numbers, found)))
            elif block:
                lines = self.model.lines[self._line(indices[0]) :] if indices else []
                # Rows that were copied whole bring along the cells that cannot be edited.
                skipped = self.sheet.fixed - places[0] if places and places[0] < self.sheet.fixed else 0
                block, empty = [cells[skipped:] for cells in block], self._empty
                self.edited.emit(lambda rows: pasting.pasted(rows, lines, columns, block, empty))

    def _paste_headed(self, block: Headed) -> None:
        empty, merge, replace = self._empty, tr("Update and add"), tr("Replace the table")
        answer = replace if self._also_pasted is None else merge
        if answer == merge and self.rows and empty is not None:
            question = tr(
                "Rows in the block: {count:,}. They can update the rows with the same name or nodes and add the "
                "others, or replace the whole table.",
                count=len(block.body),
            )
            answer = dialogs.choose(self, question, merge, replace, tr("Cancel"))
        if answer == merge:
            self.edited.emit(lambda rows: merged(rows, block, empty))
        elif answer == replace:
            has_identity = self._also_pasted is not None
            self.replaced.emit(lambda rows: merged(rows if has_identity else [], block, empty, replaces=True))

    def fill_down(self) -> None:
        """Copy the top row of the selection into the rest. If only one row is selected, copy the row above into it."""
        indices, places = self._selection()
        if indices and (line := (self._line(indices[0]) or 0) - (len(indices) == 1)) >= 0:
            source = self.rows[self.model.lines[line]]
            texts = {place: self.columns[place].shown(source, 15) for place in places if not self._is_identity(place)}
            self._fill(indices[len(indices) > 1 :], texts)

    def clear(self) -> None:
        indices, places = self._selection()
        self._fill(indices, dict.fromkeys(places, ""))
