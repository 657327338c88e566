"""Reading a table of time and measured values."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

import numpy as np

from yure.analysis.measured.measurement import MOST_POINTS, Measurement, time_runs_back
from yure.analysis.measured.units import SIZES, TIMES, agreed_unit, given_unit, unit_named, unit_text
from yure.base.files import FilePath
from yure.base.messages import InputError, Message, message
from yure.base.number_parsing import parse_number
from yure.base.values import Floats, not_a_choice
from yure.importers.spreadsheet import units
from yure.importers.spreadsheet.block import source_of
from yure.motion.formats.mixed import MixedTable
from yure.motion.source import Source

_TIME = re.compile(r"(?i)^(?:t|time|(?:経過)?時[間刻])(?![a-z])")
_MEASURED = re.compile(r"(?i)disp|drift|vel|acc|shear|force|変位|変形|速度|せん断|^[dvauq][\W_]")
# A cell that holds one of these has no value.
_EMPTY = "", "-", "–", "nan", "n/a", "#n/a"


def _is_known(heading: str) -> bool:
    return bool(_TIME.search(heading) or _MEASURED.search(heading) or units.split(heading)[1])


def measured_source(path: FilePath) -> Source:
    return source_of(path, _is_known)


@dataclass(frozen=True)
class MeasuredTable:
    """The cells of a table as they are written. Its columns are counted from 1."""

    source: Source
    headings: list[str]
    rows: list[list[str]]
    lines: list[int]
    notices: list[Message]

    @classmethod
    def read(cls, source: Source) -> Self:
        with source.reading():
            table = MixedTable(source.text, _is_known, most_rows=MOST_POINTS)
            if table.width < 2:
                raise InputError("measured.columns", "needs a column of time and a column of measured values")
        return cls(
            source, table.headings, table.rows, (table.indices + 1).tolist(), [*source.notices, *table.leftovers]
        )

    @property
    def time_column(self) -> int:
        """The first column that is headed as time, or else the first of all."""
        return next((number for number, each in enumerate(self.headings, 1) if _TIME.search(each)), 1)

    @property
    def value_columns(self) -> list[int]:
        return [number for number in range(1, len(self.headings) + 1) if number != self.time_column]

    def stated(self, column: int, sizes: units.Sizes) -> units.Stated | None:
        """The unit among `sizes` that a column's heading names, if any."""
        return unit_named(unit_text(self.headings[column - 1]), sizes)

    def _number_of(self, column: int | str | None) -> int:
        """The number of a column of values that is given by number or heading. None will do if there is only one."""
        choices = self.value_columns
        found = [
            number
            for number in choices
            if column in (None, number, heading := self.headings[number - 1], units.split(heading)[0])
        ]
        if len(found) != 1:
            raise not_a_choice("column", column, (self.headings[number - 1] or str(number) for number in choices))
        return found[0]

    def _size(self, column: int, sizes: units.Sizes, text: str | None, field: str) -> float:
        """The size of a column's unit, from its heading or from the `text` of the argument `field`."""
        heading, stated = self.headings[column - 1], self.stated(column, sizes)
        written = unit_text(heading)
        is_unit = units.is_unit(written) or any(unit_named(written, each) for each in (TIMES, *SIZES.values()))
        # Other words in brackets, such as (roof), are a remark if the unit is given. A multiplier never is.
        if stated is None and written and (is_unit or text is None or written.startswith(("×", "?"))):
            raise InputError(
                "loop.unit", "the unit of “{heading}” must be one of {units}", heading=heading, units=", ".join(sizes)
            ).at(field=field)
        return agreed_unit(stated, given_unit(text, sizes, field), field).size

    def _numbers(self, column: int, rows: list[int]) -> Floats:
        values = np.empty(len(rows))
        for place, row in enumerate(rows):
            try:
                values[place] = parse_number(self.rows[row][column - 1])
            except InputError as error:
                raise error.at(line=self.lines[row]) from None
        return values

    def measurement(
        self, column: int | str | None, unit: str | None, time_unit: str | None, **fields: Any
    ) -> Measurement:
        """One column in core units. `fields` are the other fields of `Measurement`."""
        if (quantity := fields.get("quantity")) not in SIZES:
            raise not_a_choice("quantity", quantity, SIZES)
        number = self._number_of(column)
        size = self._size(number, SIZES[quantity], unit, "unit")
        seconds = self._size(self.time_column, TIMES, time_unit, "time_unit")
        rows = [row for row, cells in enumerate(self.rows) if cells[number - 1].lower() not in _EMPTY]
        gaps = message(
            "measured.gaps", "Rows without a value were left out: {count:,}.", count=len(self.rows) - len(rows)
        )
        with self.source.reading():
            time, values = (self._numbers(each, rows) for each in (self.time_column, number))
            if len(rows) < 2:
                raise InputError("measured.count", "needs 2 to {limit:,} points", limit=MOST_POINTS)
            if len(back := np.flatnonzero(np.diff(time) <= 0)):
                raise time_runs_back().at(line=self.lines[rows[back[0] + 1]])
        name = fields.pop("name", "") or units.split(self.headings[number - 1])[0] or Path(self.source.path).stem
        notices = self.notices + ([gaps] if len(rows) < len(self.rows) else [])
        return Measurement(name=name, time=seconds * time, values=size * values, notices=notices, **fields)


def read_measurement(
    path: FilePath,
    column: int | str | None = None,
    *,
    unit: str | None = None,
    time_unit: str | None = None,
    **fields: Any,
) -> Measurement:
    """Read one measured response from a text file or a workbook, and return its `Measurement`.

    The time is in the column that is headed as time, or else in the first. No unit is guessed.

    Args:
        path: The file to read.
        column: The column of values, by its heading or by its number from 1. It may be left out if there is only one.
        unit: The unit of the values, if the heading names none: such as mm, %, gal, g or kN.
        time_unit: "s" or "ms", if the heading names none.
        fields: The other fields of `Measurement`. `quantity` and `storey` are needed.

    Example:
        np.savetxt("roof.csv", [[2, 20], [3, -50], [4, 40]], delimiter=",", header="time (s),roof (mm)", comments="")
        roof = yure.read_measurement("roof.csv", "roof", quantity="displacement", storey="top")
    """
    return MeasuredTable.read(measured_source(path)).measurement(column, unit, time_unit, **fields)
