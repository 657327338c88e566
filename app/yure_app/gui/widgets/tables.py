"""Result tables that copy into a spreadsheet."""

import math
from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, QSize, Qt
from PySide6.QtGui import QAction, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QApplication, QTableView, QTabWidget, QWidget

from yure.show import export
from yure.show.language import tr
from yure.show.table import Table
from yure_app.gui.appearance import theme
from yure_app.gui.session.jobs import in_one_go
from yure_app.gui.widgets import dialogs
from yure_app.gui.widgets.basics import menu_text, plain_tip
from yure_app.gui.widgets.waiting import wait_through

Index = QModelIndex | QPersistentModelIndex
ROOT = QModelIndex()
# A cell of more characters than this gets a tooltip, since its column may be narrowed.
_LONG_TEXT = 14
_MEASURED_ROWS, _CELL_MARGINS = 200, 9


def save_tables(parent: QWidget, name: str, tables: Sequence[Table]) -> None:
    if path := dialogs.ask_save(parent, tr("Export"), name, {".xlsx": tr("Excel workbook"), ".csv": "CSV"}):
        with dialogs.reporting(parent):
            wait_through(
                parent, tr("Saving “{name}”…", name=path.stem), in_one_go(lambda: export.write_tables(tables, path))
            )


def add_action(widget: QWidget, text: str, action: Any, shortcut: Any = None) -> QAction:
    """Add an action to the widget's context menu. Its shortcut works while the widget has the focus."""
    item = QAction(text, widget)
    item.triggered.connect(lambda: action())
    if shortcut is not None:
        item.setShortcut(QKeySequence(shortcut))
        item.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
    widget.addAction(item)
    widget.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
    return item


def compact(view: QTableView) -> None:
    """Give a table view the tight rows and the scrolling that all of Yure's tables share."""
    view.verticalHeader().setMinimumSectionSize(10)
    view.verticalHeader().setDefaultSectionSize(view.fontMetrics().height() + 5)
    view.horizontalHeader().setResizeContentsPrecision(60)
    view.horizontalHeader().setHighlightSections(False)
    view.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
    view.setWordWrap(False)
    view.setTabKeyNavigation(False)


def folded(label: str, unit: str) -> str:
    """Break a column's heading into short lines, with the unit on the last."""
    if len(label) > 11 and " " in label[3:-3]:
        middle = min((i for i in range(3, len(label) - 3) if label[i] == " "), key=lambda i: abs(i - len(label) / 2))
        label = f"{label[:middle]}\n{label[middle + 1 :]}"
    elif not unit and len(label) > 6 and not label[0].isascii():
        label = "\n".join(label.rsplit(" ", 1))
    return f"{label}\n({unit})" if unit else label


class _Model(QAbstractTableModel):
    table = Table("", [])

    def rowCount(self, parent: Index = ROOT) -> int:
        return len(self.table)

    def columnCount(self, parent: Index = ROOT) -> int:
        return len(self.table.columns)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        column = self.table.columns[index.column()]
        if role == Qt.ItemDataRole.TextAlignmentRole:
            return (
                Qt.AlignmentFlag.AlignLeft if column.is_text else Qt.AlignmentFlag.AlignRight
            ) | Qt.AlignmentFlag.AlignVCenter
        if role == Qt.ItemDataRole.ForegroundRole and index.row() in self.table.alarming:
            return theme.current().colour("error")
        if role == Qt.ItemDataRole.BackgroundRole and index.row() in self.table.doubtful:
            return theme.current().colour("caution")
        if role == Qt.ItemDataRole.ToolTipRole and len(column.text(index.row())) > _LONG_TEXT:
            return plain_tip(column.text(index.row()))
        return column.text(index.row()) if role == Qt.ItemDataRole.DisplayRole else None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role == Qt.ItemDataRole.DisplayRole and orientation == Qt.Orientation.Horizontal:
            return folded(self.table.columns[section].label, self.table.columns[section].unit.label)
        return None


class TableView(QTableView):
    def __init__(self, *, fitted: bool = False) -> None:
        """If `fitted`, the view is exactly as tall as its rows."""
        super().__init__()
        self._model, self._fitted = _Model(self), fitted
        self._widths: list[int] = []
        self._kept_in_view: int | None = None
        self.verticalScrollBar().actionTriggered.connect(lambda: self.keep_in_view(None))
        self.setModel(self._model)
        compact(self)
        self.verticalHeader().hide()
        self.setAlternatingRowColors(True)
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        add_action(self, tr("Copy"), self.copy, QKeySequence.StandardKey.Copy)
        add_action(self, tr("Export…"), lambda: save_tables(self, self.table.title, [self.table]))

    def sizeHint(self) -> QSize:
        return QSize(200, 70)

    @property
    def table(self) -> Table:
        return self._model.table

    def show_table(self, table: Table, *, is_behind: bool = False) -> None:
        """Show a table. `is_behind` is for a hidden tab: the slow `fit_columns` is then left for the caller."""
        self._model.beginResetModel()
        # The reset can resize the view, before the new widths are known.
        self._model.table, self._widths = table, []
        self._model.endResetModel()
        self.setAccessibleName(table.title)
        if not is_behind:
            self.fit_columns()
        if self._fitted:
            rows = len(table) * self.verticalHeader().defaultSectionSize()
            self.setFixedHeight(self.horizontalHeader().sizeHint().height() + rows + 4)

    def fit_columns(self) -> None:
        """Fit the columns' widths to their text, once for each table.

        Qt's own fitting asks Python for seven properties of every cell, which takes seconds in a wide table.
        """
        if self._widths:
            return
        table, header, metrics = self.table, self.horizontalHeader(), self.fontMetrics()
        for index, column in enumerate(table.columns):
            texts = sorted({column.text(row) for row in range(min(len(table), _MEASURED_ROWS))}, key=len)
            widest = max(map(metrics.horizontalAdvance, texts if column.is_text else texts[-3:]), default=0)
            self._widths.append(max(widest + _CELL_MARGINS, header.sectionSizeHint(index)) + 8 * column.is_text)
        for index, width in enumerate(self._widths):
            self.setColumnWidth(index, width)
        self._narrow_long_text()

    def _narrow_long_text(self) -> None:
        """Narrow the wide text columns, if that is enough to bring the last columns into view."""
        least, widths = _LONG_TEXT * self.fontMetrics().height() * 2 // 3, self._widths
        wide = [index for index, width in enumerate(widths) if width > least and self.table.columns[index].is_text]
        spare, excess = sum(widths[index] - least for index in wide), sum(widths) - self.viewport().width()
        for index in wide:
            cut = math.ceil((widths[index] - least) * excess / spare) if 0 < excess <= spare else 0
            self.setColumnWidth(index, widths[index] - cut)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._narrow_long_text()
        self.keep_in_view(self._kept_in_view)

    def keep_in_view(self, row: int | None) -> None:
        """Keep this row visible however the table is resized, until the user scrolls. None releases it."""
        self._kept_in_view = row
        if row is not None:
            self.scrollTo(self._model.index(row, 0), QTableView.ScrollHint.PositionAtCenter)

    def keep_room(self, rows: int) -> None:
        """Set a minimum size that shows all the columns and this many rows."""
        frame, bar = 2 * self.frameWidth(), self.verticalScrollBar().sizeHint().width()
        rows_height = min(rows, len(self.table)) * self.verticalHeader().defaultSectionSize()
        heading = self.horizontalHeader()
        self.setMinimumSize(heading.length() + bar + frame, heading.sizeHint().height() + rows_height + frame)

    def copy(self) -> None:
        """Copy the selected cells. With fewer than two selected, copy the whole table with its headings."""
        selected, table = self.selectedIndexes(), self.table
        if len(selected) < 2:
            rows: list[Any] = [table.headings, *table.rows()]
        else:
            lines, columns = sorted({index.row() for index in selected}), sorted({index.column() for index in selected})
            rows = [[table.columns[column].datum(line) for column in columns] for line in lines]
            rows = [[table.headings[column] for column in columns], *rows] if len(lines) == len(table) else rows
        QApplication.clipboard().setText(export.delimited(rows, "\t"))


class TableTabs(QTabWidget):
    def __init__(self) -> None:
        super().__init__()
        self.currentChanged.connect(self._fit_current)

    def _fit_current(self) -> None:
        if isinstance(view := self.currentWidget(), TableView):
            view.fit_columns()

    def show_tables(self, tables: Sequence[Table]) -> None:
        while self.count() > len(tables):
            self.views[-1].deleteLater()
            self.removeTab(self.count() - 1)
        for index, table in enumerate(tables):
            if index == self.count():
                self.addTab(TableView(), "")
            self.setTabText(index, menu_text(table.title))
            self.setTabToolTip(index, table.note and plain_tip(table.note))
            self.views[index].show_table(table, is_behind=True)
        self._fit_current()

    @property
    def views(self) -> list[TableView]:
        return [view for view in map(self.widget, range(self.count())) if isinstance(view, TableView)]
