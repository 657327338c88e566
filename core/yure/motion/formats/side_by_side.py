"""Waves or spectra that stand side by side in one table, each with its own axis, unit or time step."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from yure.base.messages import InputError
from yure.motion.formats.fields import is_value, unit_named, value_of
from yure.motion.formats.header import UNIT_LABEL, stated, without_stated
from yure.motion.formats.headings import Heading, is_unit, quantity_of_unit
from yure.motion.formats.table import Table

_UNIT_ENTRY = re.compile(rf"(?i)(?:{UNIT_LABEL})[\s:=]*(.*)")
_LONGEST_HEADER, _WIDEST = 60, 100


def axes_of(column: int, axes: Sequence[int], values: Sequence[int]) -> list[int]:
    """The one of the `axes` (columns of times or periods) that belongs to `column`, or two if either could.

    `values` are all the columns of values. If the table begins with an axis and ends with values, each axis stands to
    the left of its values. If it is the other way round, each stands to their right.
    """
    neighbours = [each for each in axes if each < column][-1:] + [each for each in axes if each > column][:1]
    if len(neighbours) < 2:
        return neighbours
    begins_with_axis, ends_with_axis = min(axes) < min(values), max(axes) > max(values)
    return neighbours if begins_with_axis == ends_with_axis else [neighbours[ends_with_axis]]


class Entries[T](NamedTuple):
    """A line of the header that gives several values of one kind, as `DT,0.01,0.02` does."""

    line: str
    values: list[T]
    by_column: dict[int, T]
    """The value of each column. It is empty if the cells do not line up with the columns."""
    is_whole_line: bool
    """Whether the line says nothing else."""


def entries_of[T](table: Table, columns: Sequence[int], read: Callable[[str, str], T | None]) -> Entries[T] | None:
    """The last line of the header in which `read`, given a label and a cell, finds several values."""
    for line in reversed(table.header[-_LONGEST_HEADER:]):
        cells, found, label, used = table.dialect.cells(line[:2000])[:_WIDEST], dict[int, T](), "", set[str]()
        for place, cell in enumerate(cells):
            if cell and (value := read(label, cell)) is not None:
                found[place] = value
                used |= {label, cell}
            elif cell and not is_value(cell) and not is_unit(cell):
                label = cell
        if len(found) > 1:
            # The label has a column of its own if the table has no column for it to stand over.
            shift = max(found) == table.width
            placed = _lined_up({place - shift: value for place, value in found.items()}, columns)
            has_remarks = any(re.search(r"\d ?[(\[※*]", cell) for cell in cells)
            is_whole = not has_remarks and all(cell in used or is_unit(cell) for cell in cells if cell)
            return Entries(line, [*found.values()], placed, is_whole)
    return None


def _lined_up[T](found: dict[int, T], columns: Sequence[int]) -> dict[int, T]:
    """Give each column the value above it or to its left, if every value then has equally many columns."""
    if len(set(found.values())) == 1:
        return dict.fromkeys(columns, next(iter(found.values())))
    owners = [max((place for place in found if place <= column), default=-1) for column in columns]
    if not owners or -1 in owners or len({owners.count(place) for place in found}) > 1:
        return {}
    return {column: found[owner] for column, owner in zip(columns, owners, strict=True)}


def _step(label: str, cell: str) -> float | None:
    if re.match(r"[\d.]", cell):
        return stated([f"{label},{cell}"]).dt if not re.search(r"\d", label) else None
    rest = without_stated(cell).strip()
    return stated([cell]).dt if not rest or is_unit(rest) else None


def _count(label: str, cell: str) -> int | None:
    return stated([f"{label},{cell}"]).samples if cell.isdecimal() and not re.search(r"\d", label) else None


def _unit(label: str, cell: str) -> str | None:
    own, labelled = _UNIT_ENTRY.fullmatch(cell), _UNIT_ENTRY.fullmatch(label)
    word = (own[1] if own else cell if labelled and not labelled[1] else "").strip("()[] ")
    is_multiple = unit_named(re.sub(r"^[-\d.^]+", "", word))
    return unit_named(word) or (word if is_multiple or quantity_of_unit(word) else None)


def _peak(label: str, cell: str) -> str | None:
    return cell if is_value(cell) and re.fullmatch(r"(?i)(?:pga|peak|max|最大)[^\d]*2?\)?", label) else None


class ColumnEntries:
    """The `steps`, `counts` and `units` that the header gives column by column. Each is None if no line does.

    `header` is the rest of the table's header.
    """

    def __init__(self, table: Table, columns: Sequence[int]) -> None:
        """`columns` are the table's columns of values, without those of times, periods or row numbers."""
        self._table, self._peaks = table, entries_of(table, columns, _peak)
        self.steps, self.counts = entries_of(table, columns, _step), entries_of(table, columns, _count)
        units = entries_of(table, columns, _unit)
        # A list such as “Units: gal, cm/s, cm” above blocks of each quantity is not about columns.
        is_by_column = units and len(set(units.values)) > 1 and (units.by_column or all(map(unit_named, units.values)))
        self.units = units if is_by_column else None
        read = [each.line for each in (self.steps, self.counts, self.units) if each and each.is_whole_line]
        self.header = [line for line in table.header if line not in read]

    def with_units(self, found: list[Heading]) -> list[Heading]:
        """The columns' headings, each with its unit from the header unless it has its own."""
        units = self.units.by_column if self.units else {}
        return [
            Heading(f"{each.text} ({units[index]})".strip()) if index in units and not each.unit else each
            for index, each in enumerate(found)
        ]

    def with_peak_of(self, columns: Sequence[int]) -> list[str]:
        """The table's header, in which a line with each column's peak keeps only the largest among `columns`."""
        peaks = self._peaks
        own = [peaks.by_column[index] for index in columns if index in peaks.by_column] if peaks else []
        if not (peaks and own and peaks.is_whole_line):
            return list(self._table.header)
        kept = f"{self._table.dialect.cells(peaks.line)[0]},{max(own, key=lambda cell: abs(value_of(cell)))}"
        return [kept if line == peaks.line else line for line in self._table.header]

    def unclear_unit(self) -> InputError | None:
        """The refusal for a line of several units that do not line up with the columns."""
        if not self.units or self.units.by_column:
            return None
        return InputError(
            "table.which-unit",
            "“{words}” gives several units, and it is not clear which column has which. Name each column's unit in its "
            "heading, as in “NS (gal)”",
            words=self.units.line.strip()[:80],
        ).at(line=self.line_number(self.units.line))

    def line_number(self, line: str) -> int:
        return self._table.span.header + self._table.header.index(line) + 1
