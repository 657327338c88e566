"""Qt's table model for the rows of a member model. It reads only the cells on screen."""

import fnmatch
import math
import operator
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt, Signal
from PySide6.QtWidgets import QWidget

from yure.base.messages import InputError
from yure.base.number_parsing import normalise, parse_number
from yure.model.display.drafts import Draft
from yure.model.display.members.columns import PartSheet
from yure.model.display.sheet_column import SheetColumn
from yure_app.gui.appearance import theme
from yure_app.gui.widgets.basics import plain_tip
from yure_app.gui.widgets.tables import ROOT, Index

Role = Qt.ItemDataRole
_SELECTABLE = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_EDITABLE = _SELECTABLE | Qt.ItemFlag.ItemIsEditable
_LEFT, _RIGHT = (
    side | Qt.AlignmentFlag.AlignVCenter for side in (Qt.AlignmentFlag.AlignLeft, Qt.AlignmentFlag.AlignRight)
)
_TEXT_ROLES, _MARK_ROLES = (Role.DisplayRole, Role.EditRole), (Role.BackgroundRole, Role.ToolTipRole)
_COMPARISONS = {"=": operator.eq, "<": operator.lt, ">": operator.gt, "<=": operator.le, ">=": operator.ge}


def _test(column: SheetColumn, sign: str, wanted: str) -> Callable[[Draft], bool]:
    """Whether a row's cell passes. Numbers are compared as numbers, in the unit and to the digits on screen."""
    if sign and not (column.text or column.options):
        with suppress(InputError):
            limit = parse_number(wanted)

            def number(row: Draft) -> float:
                value = column.value(row)
                return float(f"{value * column.unit.per_core_unit:.7g}") if isinstance(value, int | float) else math.nan

            return lambda row: _COMPARISONS[sign](number(row), float(f"{limit:.7g}"))
    pattern = re.compile(fnmatch.translate(wanted if sign or "*" in wanted else f"*{wanted}*"))
    return lambda row: sign in ("", "=") and bool(pattern.match(normalise(column.shown(row)).casefold()))


def matching(rows: Sequence[Draft], columns: Sequence[SheetColumn], text: str) -> Sequence[int]:
    """The indices of the rows that match every word of a filter.

    A word matches a part of any text in the row, or with `*` a whole text. `z=12` matches the whole of one column,
    and `z>12` compares its numbers.
    """
    kept: Sequence[int] = range(len(rows))
    plain = re.sub("[≥≧]", ">=", re.sub("[≤≦]", "<=", normalise(text)))
    for word in re.sub(r"\s*([<>=])\s*", r"\1", plain).casefold().split():
        label, sign, wanted = parts if len(parts := re.split("([<>]=?|=)", word, maxsplit=1)) > 1 else ("", "", word)
        named = [each for each in columns if each.label.casefold().replace(" ", "") == label]
        found = set[int]()
        for column in named if sign else (each for each in columns if each.text or each.options):
            # Thousands of rows share a few values, so each value is judged once.
            verdicts, key, passes = dict[str, bool](), str(column.place[0]), _test(column, sign, wanted)
            for index in kept:
                value = repr(rows[index].get(key) if key != "size" else rows[index])
                if value not in verdicts:
                    verdicts[value] = passes(rows[index])
                if verdicts[value]:
                    found.add(index)
        kept = sorted(found)
    return kept


class Rows(QAbstractTableModel):
    typed = Signal(int, int, str)
    """Carries the index in `rows`, the column and the text of a cell that the user has edited."""

    def __init__(self, parent: QWidget, sheet: PartSheet) -> None:
        super().__init__(parent)
        self.columns, self.fixed = sheet.columns, sheet.fixed
        self.rows: Sequence[Draft] = []
        self.lines: Sequence[int] = []
        """The index in `rows` of each line on screen."""
        self.marks: dict[tuple[int, int | None], tuple[str, str]] = {}
        """ "error" or "caution", and the reason, by a row's index and a column, or None for the whole row."""

    @property
    def faulty_rows(self) -> list[int]:
        """The indices in `rows` of those that have an error."""
        return [index for (index, _), (weight, _) in self.marks.items() if weight == "error"]

    def rowCount(self, parent: Index = ROOT) -> int:
        return len(self.lines)

    def columnCount(self, parent: Index = ROOT) -> int:
        return len(self.columns)

    def flags(self, index: Index) -> Qt.ItemFlag:
        place = index.column()
        is_open = place >= self.fixed and self.columns[place].is_open(self.rows[self.lines[index.row()]])
        return _EDITABLE if is_open else _SELECTABLE

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role == Role.TextAlignmentRole:
            column = self.columns[index.column()]
            return _LEFT if column.text or column.options else _RIGHT
        if role not in _TEXT_ROLES and role not in _MARK_ROLES:
            return None
        at, place = self.lines[index.row()], index.column()
        column, row = self.columns[place], self.rows[at]
        if role in _TEXT_ROLES:
            return column.shown(row, 7 if role == Role.DisplayRole else 12)
        weight, reason = self.marks.get((at, place)) or self.marks.get((at, None)) or ("", column.tip)
        if role == Role.ToolTipRole:
            return plain_tip(reason)
        if weight == "error" or (not (column.text or column.options) and isinstance(column.value(row), str)):
            return theme.current().colour("error", 0.3)
        if at in self.faulty_rows:
            return theme.current().colour("error", 0.15)
        if weight:
            return theme.current().colour("caution")
        return theme.current().colour("window") if place < self.fixed or not column.applies(row) else None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        self.typed.emit(self.lines[index.row()], index.column(), value)
        return True

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return self.lines[section] + 1 if role == Role.DisplayRole and section < len(self.lines) else None
        column = self.columns[section]
        if role == Role.DisplayRole:
            return f"{column.label}\n{column.unit.label}"
        return plain_tip(column.tip) if role == Role.ToolTipRole else None
