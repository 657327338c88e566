"""A table of a model's rows that behaves like a spreadsheet."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt, QTimer, Signal
from PySide6.QtGui import QKeySequence, QShowEvent
from PySide6.QtWidgets import (
    QApplication,
    QComboBox,
    QHeaderView,
    QSizePolicy,
    QStyledItemDelegate,
    QTableView,
    QWidget,
)

from yure.base import limits
from yure.base.messages import Message
from yure.base.values import field_path
from yure.importers.spreadsheet.block import Block, pasted_source, source_for
from yure.importers.spreadsheet.levels import Storeys
from yure.model.display.drafts import Draft, Place
from yure.model.display.sheet_column import SheetColumn
from yure.motion.source import Source
from yure.show.export import delimited
from yure.show.form import in_unit
from yure.show.language import say, tr
from yure_app.gui.appearance import theme
from yure_app.gui.models import blocks
from yure_app.gui.models.mapping_dialog import MappingDialog
from yure_app.gui.session import preferences
from yure_app.gui.widgets import dialogs
from yure_app.gui.widgets.basics import Part, button, column, label, plain_tip, row
from yure_app.gui.widgets.tables import ROOT, Index, add_action, compact

Role = Qt.ItemDataRole


class _Rows(QAbstractTableModel):
    """Qt's table model for a `Sheet`. `rows` is in screen order, which is the top storey first if `from_top`."""

    entered = Signal(object)
    """Carries all rows, in screen order, after a cell has been edited."""

    def __init__(self, parent: QWidget, columns: Sequence[SheetColumn], from_top: bool) -> None:
        super().__init__(parent)
        self.columns, self.from_top = columns, from_top
        self.rows: list[Draft] = []
        # The path of the invalid value, such as `[2].mass`, or empty. `cause` says what is wrong with it.
        self.wrong = ""
        self.cause: Message | None = None

    def rowCount(self, parent: Index = ROOT) -> int:
        return len(self.rows)

    def columnCount(self, parent: Index = ROOT) -> int:
        return len(self.columns)

    def turned(self, line: int) -> int:
        """Convert a row's index on screen to its index in the structural model. The same call converts it back."""
        return len(self.rows) - 1 - line if self.from_top else line

    def flags(self, index: Index) -> Qt.ItemFlag:
        editable = index.isValid() and self.columns[index.column()].is_open(self.rows[index.row()])
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable if editable else super().flags(index)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        sheet_column, values = self.columns[index.column()], self.rows[index.row()]
        if role in (Role.DisplayRole, Role.EditRole):
            return sheet_column.shown(values, 7 if role == Role.DisplayRole else 12)
        if role == Role.TextAlignmentRole:
            return (
                Qt.AlignmentFlag.AlignLeft if sheet_column.text or sheet_column.options else Qt.AlignmentFlag.AlignRight
            ) | Qt.AlignmentFlag.AlignVCenter
        wrong = bool(self.wrong) and self.wrong in (
            field_path([self.turned(index.row()), *sheet_column.place]),
            field_path([self.turned(index.row())]),
        )
        # Where two columns show one value in different units, mark only the one that applies to this row.
        wrong &= not sheet_column.twin or sheet_column.applies(values)
        is_number = not (sheet_column.text or sheet_column.options)
        wrong |= is_number and isinstance(sheet_column.value(values), str)
        if role == Role.BackgroundRole and (wrong or not sheet_column.applies(values)):
            return theme.current().colour("error", 0.3) if wrong else theme.current().colour("window")
        if role != Role.ToolTipRole:
            return None
        return plain_tip(say(in_unit(self.cause, sheet_column.unit)) if wrong and self.cause else sheet_column.tip)

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if value != self.data(index, Role.EditRole):
            self.entered.emit(blocks.pasted(self.rows, [self.columns[index.column()]], [[value]], index.row(), {}))
        return True

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return self.turned(section) + 1 if role == Role.DisplayRole else None
        sheet_column = self.columns[section]
        return {
            Role.DisplayRole: f"{sheet_column.label}\n{sheet_column.unit.label}",
            Role.ToolTipRole: plain_tip(sheet_column.tip),
        }.get(Role(role))


class ChoiceDelegate(QStyledItemDelegate):
    """Edits a cell with a drop-down list, and commits as soon as an entry is picked."""

    def __init__(self, parent: QWidget, options: Sequence[tuple[str, str]]) -> None:
        super().__init__(parent)
        self._labels = [text for _, text in options]

    def createEditor(self, parent: QWidget, _option: Any, _index: Index) -> QWidget:
        box = QComboBox(parent)
        box.addItems(self._labels)
        box.view().setMinimumWidth(box.view().sizeHintForColumn(0) + 20)
        box.activated.connect(lambda: self.commitData.emit(box))
        box.activated.connect(lambda: self.closeEditor.emit(box))
        return box


class Sheet(QWidget):
    """An editable table of storeys or parts, with copy, paste, fill down and import.

    The sheet does not apply edits itself. It emits `edited`, and its editor calls `show_rows` with the outcome.
    `template` is the row that an empty table starts from. `extras` are further buttons for the header.
    """

    edited = Signal(object)
    """Carries all rows after an edit, in the structural model's order."""
    moved = Signal()
    """Another row has become the current one."""

    def __init__(self, title: str, columns: Sequence[SheetColumn], template: Draft, *extras: Part) -> None:
        super().__init__()
        self.columns, self.template, self._holds_storeys = columns, template, "height" in template
        from_top = self._holds_storeys and preferences.text("order", "top") == "top"
        self.place: Callable[[], Place] = lambda: ("storeys",)
        """Returns the path of this table's rows in the model's draft."""
        self.storeys = Storeys()
        """The building's storeys, if the rows are parts of one storey. An imported table may cover several storeys."""
        self._order = slice(None, None, -1 if from_top else 1)
        self.model, self.view, self.title = (
            _Rows(self, columns, from_top),
            QTableView(),
            label(title, "heading", wrap=False),
        )
        self.view.setModel(self.model)
        self.view.setAccessibleName(title)
        self.view.setMinimumHeight(6 * self.fontMetrics().height() + 10)
        self.view.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)
        compact(self.view)
        self.view.horizontalHeader().setMinimumSectionSize(40)
        for index, sheet_column in enumerate(columns):
            if sheet_column.options:
                self.view.setItemDelegateForColumn(index, ChoiceDelegate(self, sheet_column.options))
        self.add = button(tr("Add"), tr("Add a copy of the current row after it"), self.add_row)
        self.remove = button(tr("Remove"), tr("Remove the selected rows"), self.remove_rows)
        self.load = button(tr("Import…"), tr("Replace the rows by those of a CSV or xlsx file"), self.import_file)
        self.setLayout(
            column(row(self.title, None, *extras, self.add, self.remove, self.load, spacing=3), self.view, spacing=3)
        )
        keys = QKeySequence.StandardKey
        for text, action, shortcut in (
            (tr("Copy"), self.copy, keys.Copy),
            (tr("Copy all with headings"), self.copy_all, None),
            (tr("Paste"), self.paste, keys.Paste),
            (tr("Fill down"), self.fill_down, "Ctrl+D"),
            (tr("Clear"), self.clear, keys.Delete),
        ):
            add_action(self.view, text, action, shortcut)
        self.model.entered.connect(self._enter)
        self.view.selectionModel().currentRowChanged.connect(lambda: self.moved.emit())

    @property
    def rows(self) -> list[Draft]:
        """The rows in the structural model's order, which for storeys is from the ground up."""
        return self.model.rows[self._order]

    @property
    def current(self) -> int:
        """The index in `rows` of the current row, or 0 if there is none."""
        line = self.view.currentIndex().row()
        return self.model.turned(line) if 0 <= line < len(self.model.rows) else 0

    def _enter(self, shown: list[Draft]) -> None:
        self.edited.emit(shown[self._order])

    def choose(self, line: int) -> None:
        """Make the row with this index in `rows` the current one."""
        self.view.setCurrentIndex(self.model.index(self.model.turned(line), max(self.view.currentIndex().column(), 0)))

    def show_rows(self, rows: Sequence[Draft], wrong: str = "", cause: Message | None = None) -> None:
        """Show `rows`. `wrong` is the path of an invalid value, such as `[2].mass`, and `cause` is the reason."""
        model, current_index = self.model, self.view.currentIndex()
        line, current_column, rows = self.current, current_index.column(), rows[self._order]
        model.wrong, model.cause = wrong, cause
        if len(rows) == len(model.rows):
            model.rows = list(rows)
            self.view.viewport().update()
        else:
            self.blockSignals(True)
            model.beginResetModel()
            model.rows = list(rows)
            model.endResetModel()
            self.view.setCurrentIndex(model.index(model.turned(min(line, len(rows) - 1)), max(current_column, 0)))
            self.blockSignals(False)
            QTimer.singleShot(0, self, self._show_current)
        for index, sheet_column in enumerate(self.columns):
            self.view.setColumnHidden(index, sheet_column.hides and not any(map(sheet_column.is_open, rows)))
        self.view.horizontalHeader().resizeSections(QHeaderView.ResizeMode.ResizeToContents)
        self.remove.setEnabled(bool(rows))

    def _show_current(self) -> None:
        self.view.scrollTo(self.view.currentIndex())

    def showEvent(self, event: QShowEvent) -> None:
        QTimer.singleShot(0, self, self._show_current)

    def _visible_columns(self, first: int = 0) -> list[int]:
        return [place for place in range(first, len(self.columns)) if not self.view.isColumnHidden(place)]

    def _selection(self) -> tuple[list[int], list[int]]:
        """The indices of the selected rows, in screen order, and of the selected columns."""
        chosen = self.view.selectedIndexes()
        return sorted({index.row() for index in chosen}), sorted({index.column() for index in chosen})

    def _text(self, line: int, place: int) -> str:
        return self.columns[place].shown(self.model.rows[line], 15)

    def _cell(self, line: int, place: int) -> str | float:
        """A cell as it is copied: a number in the displayed unit and with all its digits, or else text."""
        value = self.columns[place].value(self.model.rows[line])
        return (
            value * self.columns[place].unit.per_core_unit
            if isinstance(value, int | float)
            else self._text(line, place)
        )

    def copy(self) -> None:
        lines, places = self._selection()
        QApplication.clipboard().setText(
            delimited([[self._cell(line, place) for place in places] for line in lines], "\t")
        )

    def copy_all(self) -> None:
        body = [[self._cell(line, place) for place in self._visible_columns()] for line in range(len(self.rows))]
        for line, cells in enumerate(body if self._holds_storeys else ()):
            # Give an unnamed storey its number, so that the copy shows which way the storeys run.
            cells[0] = cells[0] or self.model.turned(line) + 1
        QApplication.clipboard().setText(
            delimited([[self.columns[place].heading for place in self._visible_columns()], *body], "\t")
        )

    def paste(self) -> None:
        """Paste the clipboard, starting at the top left of the selection.

        A single value fills the whole selection. A block with headings replaces the table, after the user has confirmed
        what its columns hold.
        """
        lines, places = self._selection()
        top, left, text = (lines or [0])[0], (places or [0])[0], QApplication.clipboard().text()
        target_columns = [self.columns[place] for place in self._visible_columns(left)]
        with dialogs.reporting(self):
            block = dialogs.reading(self, partial(blocks.cells, text))
            if len(block) == 1 and len(block[0]) == 1 and lines:
                ((cell,),) = blocks.with_plain_numbers(block, target_columns)
                self._fill(lambda _place: cell, lines, places)
            elif dialogs.reading(self, partial(blocks.has_headings, block, self.columns)):
                self._ask_meanings(dialogs.reading(self, partial(pasted_source, text)))
            elif block:
                blocks.check_size(
                    block, len(target_columns), limits.STOREYS - top if self._holds_storeys else limits.SPRINGS
                )
                rows = self.model.rows

                def pasted() -> list[Draft]:
                    return blocks.pasted(
                        rows, target_columns, blocks.with_plain_numbers(block, target_columns), top, self.template
                    )

                self._enter(dialogs.reading(self, pasted))

    def _ask_meanings(self, source: Source) -> None:
        block = dialogs.reading(self, partial(Block.read, source, self.columns, str(self.place()[-1]), self.storeys))
        MappingDialog(self, block, self.rows, self.template, self.edited.emit).open()

    def _fill(self, text: Any, lines: Sequence[int], places: Sequence[int]) -> None:
        """Enter `text(column index)` in each cell of these rows (`lines`) and columns (`places`)."""
        rows = self.model.rows
        for line in lines:
            rows = blocks.pasted(
                rows,
                [self.columns[place] for place in places],
                [[text(place) for place in places]],
                line,
                self.template,
            )
        self._enter(rows)

    def fill_down(self) -> None:
        """Copy the top row of the selection into the rest. If only one row is selected, copy the row above into it."""
        lines, places = self._selection()
        if lines and (source := lines[0] - (len(lines) == 1)) >= 0:
            self._fill(lambda place: self._text(source, place), [line for line in lines if line != source], places)

    def clear(self) -> None:
        self._fill(lambda _place: "", *self._selection())

    def add_row(self) -> None:
        after = self.current + 1 if self.rows else 0
        self.edited.emit(
            [
                *self.rows[:after],
                blocks.unnamed(self.rows[after - 1]) if self.rows else self.template,
                *self.rows[after:],
            ]
        )
        self.choose(after)

    def remove_rows(self) -> None:
        lines = [*map(self.model.turned, self._selection()[0])] or [self.current]
        self.edited.emit([values for line, values in enumerate(self.rows) if line not in lines])

    def import_file(self) -> None:
        if path := dialogs.ask_table(self):
            with dialogs.reporting(self):
                self._ask_meanings(dialogs.opened_table(self, partial(source_for, path, self.columns)))
