"""A table of results, held in core units."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from html import escape
from typing import Any

import numpy as np

from yure.show import units
from yure.show.language import tr
from yure.show.optional import optional
from yure.show.units import Unit

Cell = str | int | float | None
# The most rows that a notebook shows.
_HTML_ROWS = 60


@dataclass(frozen=True)
class Column:
    label: str
    values: Any
    """A sequence or array, in core units. None or NaN leaves a cell empty."""
    unit: Unit = units.NONE
    decimals: int | None = None
    """The number of decimal places shown, or None for four significant digits."""

    @property
    def heading(self) -> str:
        return units.titled(self.label, self.unit)

    def cell(self, row: int) -> Cell:
        """The value in this row, in the display unit."""
        value = self.values[row] if row < len(self.values) else None
        if value is None or isinstance(value, str):
            return value
        if isinstance(value, int | np.integer) and self.unit.per_core_unit == 1:
            return int(value)
        return float(value) * self.unit.per_core_unit if math.isfinite(value) else None

    def datum(self, row: int) -> Cell:
        """The value in this row for a spreadsheet. Text such as the drift angle 1/200 becomes its number."""
        cell = self.cell(row)
        return cell.number if isinstance(cell, units.NumberText) else None if cell == "–" else cell

    def text(self, row: int) -> str:
        cell = self.cell(row)
        if not isinstance(cell, float):
            return "–" if cell is None else str(cell)
        return units.number(cell) if self.decimals is None else f"{cell:z.{self.decimals}f}"

    @property
    def is_text(self) -> bool:
        """Whether the column holds words rather than numbers, judged by its first 20 rows."""
        values = [value for value in self.values[:20] if value is not None]
        return bool(values) and all(
            isinstance(value, str) and not re.fullmatch(r"[-+\d./e]+", value) for value in values
        )


@dataclass(frozen=True, repr=False)
class Table:
    title: str
    columns: Sequence[Column]
    importance: Any = None
    """An array with a score for each row. Where not all rows fit, those with the highest scores are shown."""
    note: str = ""
    alarming: Sequence[int] = ()
    """The indices of the rows to show in the colour of an error."""
    doubtful: Sequence[int] = ()
    """The indices of the rows to show in the colour of a caution."""

    def __len__(self) -> int:
        return max((len(column.values) for column in self.columns), default=0)

    @property
    def headings(self) -> list[str]:
        return [column.heading for column in self.columns]

    def head(self, count: int) -> Table:
        """The first `count` rows.

        If rows have an `importance`, the most important ones instead, in the table's order.
        """
        ranked = range(len(self)) if self.importance is None else np.argsort(-self.importance, kind="stable").tolist()
        return self._of_rows(sorted(ranked[:count]))

    def from_the_top(self) -> Table:
        """The table with the highest storey or floor first. A table of anything else is returned unchanged."""
        if not self.columns or self.columns[0].label not in (tr("Storey"), tr("Floor")):
            return self
        values = list(self.columns[0].values)
        if self.columns[0].is_text:
            return self._of_rows(list(reversed(range(len(self))))) if values[-1] == "RF" else self
        return self._of_rows(np.argsort(-np.asarray(values), kind="stable").tolist())

    def _of_rows(self, rows: list[int]) -> Table:
        def taken(values: Any) -> list[Any]:
            return [values[row] if row < len(values) else None for row in rows]

        columns = [replace(column, values=taken(column.values)) for column in self.columns]
        alarming, doubtful = (
            [at for at, row in enumerate(rows) if row in each] for each in (self.alarming, self.doubtful)
        )
        return Table(self.title, columns, note=self.note, alarming=alarming, doubtful=doubtful)

    def __repr__(self) -> str:
        return f"<Table “{self.title}”: {len(self)} rows, {len(self.columns)} columns>"

    def __str__(self) -> str:
        cells = [[column.heading, *map(column.text, range(len(self)))] for column in self.columns]
        padded = [[cell.rjust(max(map(len, column))) for cell in column] for column in cells]
        return "\n".join([self.title, *map("  ".join, zip(*padded, strict=True)), *filter(None, [self.note])])

    def _repr_html_(self) -> str:
        shown = min(len(self), _HTML_ROWS)
        lines = [("th", self.headings), *(("td", [each.text(row) for each in self.columns]) for row in range(shown))]
        body = "".join(
            f"<tr>{''.join(f'<{tag}>{escape(cell)}</{tag}>' for cell in cells)}</tr>" for tag, cells in lines
        )
        more = f" ({shown} / {len(self):,})" if shown < len(self) else ""
        return f"<table><caption>{escape(self.title)}{more}</caption>{body}</table>" + (
            f"<p>{escape(self.note)}</p>" if self.note else ""
        )

    def to_pandas(self) -> Any:
        """A DataFrame in the units of the headings. A drift angle is a number, and an empty cell NaN."""
        rows = [[math.nan if cell is None else cell for cell in row] for row in self.rows()]
        return optional("pandas").DataFrame(rows, columns=self.headings)

    def rows(self) -> Iterable[list[Cell]]:
        """The rows for a spreadsheet, in the display units. A drift angle such as 1/200 is given as a number."""
        return ([column.datum(row) for column in self.columns] for row in range(len(self)))


def listing(title: str, rows: Iterable[tuple[str, Cell, Unit]]) -> Table:
    """A table with one quantity in each row: its name, its value and its unit."""
    kept = list(rows)
    values = [value * unit.per_core_unit if isinstance(value, float) else value for _, value, unit in kept]
    headings = tr("Quantity"), tr("Value"), tr("Unit")
    parts = [row[0] for row in kept], values, [row[2].label for row in kept]
    return Table(title, [Column(heading, part) for heading, part in zip(headings, parts, strict=True)])
