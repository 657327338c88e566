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
    entered = Signal(object)

    def __init__(self, parent: QWidget, columns: Sequence[SheetColumn], from_top: bool) -> None:
        """Its `rows` are as on screen."""
        super().__init__(parent)
        self.columns, self.from_top = columns, from_top
        self.rows: list[Draft] = []
        self.wrong = ""
        self.cause: Message | None = None

    def rowCount(self, parent: Index = ROOT) -> int:
        return len(self.rows)

    def columnCount(self, parent: Index = ROOT) -> int:
        return len(self.columns)

    def turned(self, line: int) -> int:
        """From a row's place on screen to its place in the model, and back."""
        return len(self.rows) - 1 - line if self.from_top else line

    def flags(self, index: Index) -> Qt.ItemFlag:
        editable = index.isValid() and self.columns[index.column()].is_open(self.rows[index.row()])
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable if editable else super().flags(index)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        described, values = self.columns[index.column()], self.rows[index.row()]
        if role in (Role.DisplayRole, Role.EditRole):
            return described.shown(values, 7 if role == Role.DisplayRole else 12)
        if role == Role.TextAlignmentRole:
            return (
                Qt.AlignmentFlag.AlignLeft if described.text or described.options else Qt.AlignmentFlag.AlignRight
            ) | Qt.AlignmentFlag.AlignVCenter
        wrong = bool(self.wrong) and self.wrong in (
            field_path([self.turned(index.row()), *described.place]),
            field_path([self.turned(index.row())]),
        )
        wrong &= not described.twin or described.applies(values)
        is_number = not (described.text or described.options)
        wrong |= is_number and isinstance(described.value(values), str)
        if role == Role.BackgroundRole and (wrong or not described.applies(values)):
            return theme.current().colour("error", 0.3) if wrong else theme.current().colour("window")
        if role != Role.ToolTipRole:
            return None
        return plain_tip(say(in_unit(self.cause, described.unit)) if wrong and self.cause else described.tip)

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if value != self.data(index, Role.EditRole):
            self.entered.emit(blocks.pasted(self.rows, [self.columns[index.column()]], [[value]], index.row(), {}))
        return True

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return self.turned(section) + 1 if role == Role.DisplayRole else None
        described = self.columns[section]
        return {
            Role.DisplayRole: f"{described.label}\n{described.unit.label}",
            Role.ToolTipRole: plain_tip(described.tip),
        }.get(Role(role))


class _Choices(QStyledItemDelegate):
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
    edited = Signal(object)
    """With the new rows."""
    moved = Signal()

    def __init__(self, title: str, columns: Sequence[SheetColumn], template: Draft, *extras: Part) -> None:
        super().__init__()
        self.columns, self.template, self._holds_storeys = columns, template, "height" in template
        from_top = self._holds_storeys and preferences.text("order", "top") == "top"
        self.place: Callable[[], Place] = lambda: ("storeys",)
        """Of its rows in the model."""
        self.storeys = Storeys()
        """If its rows are parts of a storey: an imported table may then be for several."""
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
        for index, described in enumerate(columns):
            if described.options:
                self.view.setItemDelegateForColumn(index, _Choices(self, described.options))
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
        """In the model's order, as are `current` and what is `edited`."""
        return self.model.rows[self._order]

    @property
    def current(self) -> int:
        line = self.view.currentIndex().row()
        return self.model.turned(line) if 0 <= line < len(self.model.rows) else 0

    def _enter(self, shown: list[Draft]) -> None:
        self.edited.emit(shown[self._order])

    def choose(self, line: int) -> None:
        self.view.setCurrentIndex(self.model.index(self.model.turned(line), max(self.view.currentIndex().column(), 0)))

    def show_rows(self, rows: Sequence[Draft], wrong: str = "", cause: Message | None = None) -> None:
        """`wrong` is a place within the rows, such as `[2].mass`."""
        model, place = self.model, self.view.currentIndex()
        line, across, rows = self.current, place.column(), rows[self._order]
        model.wrong, model.cause = wrong, cause
        if len(rows) == len(model.rows):
            model.rows = list(rows)
            self.view.viewport().update()
        else:
            self.blockSignals(True)
            model.beginResetModel()
            model.rows = list(rows)
            model.endResetModel()
            self.view.setCurrentIndex(model.index(model.turned(min(line, len(rows) - 1)), max(across, 0)))
            self.blockSignals(False)
            QTimer.singleShot(0, self, self._show_current)
        for index, described in enumerate(self.columns):
            self.view.setColumnHidden(index, described.hides and not any(map(described.is_open, rows)))
        self.view.horizontalHeader().resizeSections(QHeaderView.ResizeMode.ResizeToContents)
        self.remove.setEnabled(bool(rows))

    def _show_current(self) -> None:
        self.view.scrollTo(self.view.currentIndex())

    def showEvent(self, event: QShowEvent) -> None:
        QTimer.singleShot(0, self, self._show_current)

    def _places_on_show(self, first: int = 0) -> list[int]:
        return [place for place in range(first, len(self.columns)) if not self.view.isColumnHidden(place)]

    def _selection(self) -> tuple[list[int], list[int]]:
        chosen = self.view.selectedIndexes()
        return sorted({index.row() for index in chosen}), sorted({index.column() for index in chosen})

    def _text(self, line: int, place: int) -> str:
        return self.columns[place].shown(self.model.rows[line], 15)

    def _cell(self, line: int, place: int) -> str | float:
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
        body = [[self._cell(line, place) for place in self._places_on_show()] for line in range(len(self.rows))]
        for line, cells in enumerate(body if self._holds_storeys else ()):
            # So that the copy shows its own order.
            cells[0] = cells[0] or self.model.turned(line) + 1
        QApplication.clipboard().setText(
            delimited([[self.columns[place].heading for place in self._places_on_show()], *body], "\t")
        )

    def paste(self) -> None:
        """One value fills the whole selection. A block with headings replaces the table, once they are confirmed."""
        lines, places = self._selection()
        top, left, text = (lines or [0])[0], (places or [0])[0], QApplication.clipboard().text()
        under = [self.columns[place] for place in self._places_on_show(left)]
        with dialogs.reporting(self):
            block = dialogs.reading(self, partial(blocks.cells, text))
            if len(block) == 1 and len(block[0]) == 1 and lines:
                ((cell,),) = blocks.with_plain_numbers(block, under)
                self._fill(lambda _place: cell, lines, places)
            elif dialogs.reading(self, partial(blocks.has_headings, block, self.columns)):
                self._ask_meanings(dialogs.reading(self, partial(pasted_source, text)))
            elif block:
                blocks.check_size(block, len(under), limits.STOREYS - top if self._holds_storeys else limits.SPRINGS)
                rows = self.model.rows

                def pasted() -> list[Draft]:
                    return blocks.pasted(rows, under, blocks.with_plain_numbers(block, under), top, self.template)

                self._enter(dialogs.reading(self, pasted))

    def _ask_meanings(self, source: Source) -> None:
        block = dialogs.reading(self, partial(Block.read, source, self.columns, str(self.place()[-1]), self.storeys))
        MappingDialog(self, block, self.rows, self.template, self.edited.emit).open()

    def _fill(self, text: Any, lines: Sequence[int], places: Sequence[int]) -> None:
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
        """From the top of the selection; with one row selected, from the row above."""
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
