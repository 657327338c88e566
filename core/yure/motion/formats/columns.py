"""Plain text and CSV: what the file does not state is proposed from its look, or asked for. Never the unit."""

import re
from itertools import islice
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from yure.messages import InputError, Message, message
from yure.motion.formats.fields import to_number, unit_named
from yure.motion.formats.lines import Lines
from yure.motion.formats.table import Table
from yure.motion.trace import Trace
from yure.typed import is_number
from yure.units import ACCELERATION_UNITS, AccelerationUnit
from yure.values import Floats, Positive, Value

NAME = "columns"
Count = Annotated[int, Field(strict=True, ge=0)]

_NOT_ACCELERATION = re.compile(r"vel|disp|(?<!加)速度|変位|[(\[]\s*(kine|[cm]?m(/s(ec)?)?)\s*[)\]]", re.IGNORECASE)
_BRACKETED = re.compile(r"\s*[(\[]([^)\]]*)[)\]]")
# The strongest shaking ever recorded is about 4 g; below 2 gal a record is hardly felt.
_PLAUSIBLE_PEAKS = (0.02, 50.0)
_LONGEST_HEADING = 200


class Layout(Value):
    """How to read a table. None leaves the choice to the file's look. Columns count from 1."""

    unit: AccelerationUnit | None = None
    dt: Positive | None = None
    skip_lines: Count | None = None
    arrangement: Literal["columns", "rows"] | None = None
    """`columns`: one component each. `rows`: consecutive samples along each line."""
    time_column: Count | None = None
    """0 for none."""
    columns: tuple[Annotated[int, Field(strict=True, ge=1)], ...] | None = None
    field_width: Annotated[int, Field(strict=True, ge=2, le=40)] | None = None


class Columns:
    """A table with the choices made for it."""

    def __init__(self, lines: Lines, asked: Layout) -> None:
        self.asked = asked
        self.table = table = Table(lines, asked.skip_lines, field_width=asked.field_width)
        self.notices: list[Message] = []
        self.headings = self._headings(lines)
        for number in (*(asked.columns or ()), asked.time_column or 1):
            if number > table.width:
                raise InputError(
                    "record.no-column",
                    "has {width} columns, so there is no column {number}",
                    width=table.width,
                    number=number,
                )

        rising = [index for index in table.numeric if min(table.width, len(table)) > 1 and _rises(table.glance(index))]
        clocks = [index for index in rising if np.median(np.diff(table.glance(index))) * self._time_unit(index) < 1]
        self.time = (
            (asked.time_column - 1 if asked.time_column else None)
            if asked.time_column is not None
            else next(iter(clocks), None)
        )
        self.counters = [index for index in rising if index != self.time and not asked.columns]
        others = sorted(set(table.numeric) - {self.time, *rising})
        self.arrangement = asked.arrangement or self._arrangement(others)
        self.values = [number - 1 for number in asked.columns] if asked.columns else others
        if self.arrangement == "columns" and not asked.columns:
            self.values = self._accelerations(others)
        if asked.skip_lines is None and self.time is not None:
            self._check_line_above(lines)

    @property
    def layout(self) -> Layout:
        """Every choice spelt out, with the unit and step as far as they are known."""
        stated = {self._stated_unit(index) for index in self.values}
        return Layout(
            unit=stated.pop() if len(stated) == 1 and None not in stated else self.asked.unit,
            dt=self._stated_step() or self.asked.dt,
            skip_lines=self.table.header_lines,
            arrangement=self.arrangement,
            time_column=0 if self.time is None else self.time + 1,
            columns=tuple(index + 1 for index in self.values) or None,
            field_width=self.asked.field_width,
        )

    def series(self) -> list[Floats]:
        """In the file's own unit."""
        if not self.values:
            raise InputError("record.no-values", "has no column of acceleration")
        if self.arrangement == "rows":
            return [self.table.in_reading_order(self.values)]
        if len(self.values) > 3:
            error = InputError(
                "record.many-columns", "has {count} columns of values; choose up to three", count=len(self.values)
            )
            raise error.at(field="columns")
        return [self.table.column(index, may_end_early=len(self.values) > 1) for index in self.values]

    def traces(self) -> list[Trace]:
        series = self.series()
        for index in self.counters:
            self._check_counter(index)
        stated = self._stated_step()
        dt = stated or self.asked.dt
        units = [self._stated_unit(index) or self.asked.unit for index in self.values]
        if None in units and dt is None:
            raise InputError("record.needs-both", "states neither the unit nor the time step; give both (--unit, --dt)")
        if None in units:
            raise InputError("record.needs-unit", "does not state the unit; give g, gal, m/s2 or mm/s2 (--unit)")
        if dt is None:
            raise InputError("record.needs-dt", "has no time column; give the time step in seconds (--dt)")
        if stated and self.asked.dt and abs(self.asked.dt / stated - 1) > 1e-4:
            self.notices.append(message("record.own-step", "The file's own time step, {dt:g} s, was used.", dt=stated))
        if self.asked.unit and set(units) != {self.asked.unit}:
            self.notices.append(message("record.own-unit", "The file's own unit, {unit}, was used.", unit=units[0]))
        if self.table.footer_line:
            self.notices.append(
                message("record.footer", "The text from line {line} on was left out.", line=self.table.footer_line)
            )
        traces = [
            Trace(self._name(index) or str(number), dt, ACCELERATION_UNITS[str(unit)] * values)
            for number, (index, unit, values) in enumerate(zip(self.values, units, series, strict=False), 1)
        ]
        peak = max(trace.pga for trace in traces)
        if not _PLAUSIBLE_PEAKS[0] <= peak <= _PLAUSIBLE_PEAKS[1]:
            self.notices.append(
                message(
                    "record.implausible",
                    "In {unit} the peak is {peak:.5g} m/s², which is unlikely for strong motion. Check the unit.",
                    unit=units[0],
                    peak=peak,
                )
            )
        return traces

    def _headings(self, lines: Lines) -> list[str]:
        """From the one or two rows above the body that have a cell for each column. Comments do not count."""
        headings = [""] * self.table.width
        above = (line for line in lines.above(self.table.header_lines) if line.strip(" \t,;"))
        for line in islice(above, 2):
            blanks = self.table.dialect.separator is None
            cells = self.table.dialect.cells(
                re.sub(r"(?<!\s)\s+(?=[(\[])", "", line) if blanks and line.strip()[0] != "(" else line
            )
            if line.lstrip()[0] in "#%!" or len(cells) != self.table.width or all(map(is_number, cells)):
                break
            only_units = any(unit_named(cell.strip("()[]")) for cell in cells)
            cells = [f"({cell.strip('()[]')})" if only_units else cell for cell in cells]
            headings = [
                f"{cell[:_LONGEST_HEADING]} {heading}".strip() for cell, heading in zip(cells, headings, strict=True)
            ]
            if not only_units:
                break
        return headings

    def _name(self, index: int) -> str:
        return "" if self.arrangement == "rows" else _BRACKETED.sub("", self.headings[index]).strip()

    def _stated_unit(self, index: int) -> str | None:
        return next(filter(None, map(unit_named, _BRACKETED.findall(self.headings[index]))), None)

    def _time_unit(self, index: int) -> float:
        return 1e-3 if re.search(r"(?<![a-z])m(s|sec)\b|ミリ秒", self.headings[index], re.IGNORECASE) else 1.0

    def _stated_step(self) -> float | None:
        if self.time is None:
            return None
        per_row = len(self.values) if self.arrangement == "rows" else 1
        return self.table.step(self.time) * self._time_unit(self.time) / max(per_row, 1) or None

    def _check_counter(self, index: int) -> None:
        """A row counter shows missing rows. A second clock must be the first again, or the rows hold pairs."""
        step = self.table.step(index)
        if self.time is not None and step < 1 and self.table.glance(index)[0] != self.table.glance(self.time)[0]:
            error = InputError(
                "record.two-clocks", "has more than one time column, and they differ; choose the columns"
            )
            raise error.at(line=self.table.line_of(0))

    def _check_line_above(self, lines: Lines) -> None:
        """A damaged first row would otherwise pass for a heading."""
        assert self.time is not None
        cells = self.table.dialect.cells(lines[self.table.header_lines - 1]) if self.table.header_lines else []
        time = self.table.glance(self.time)
        if len(cells) > self.time and is_number(cells[self.time]) and len(time) > 1:
            line = self.table.header_lines
            if np.isclose(to_number(cells[self.time], line), 2 * time[0] - time[1]):
                for index in self.values:
                    to_number(cells[index] if index < len(cells) else "", line)

    def _arrangement(self, candidates: list[int]) -> Literal["columns", "rows"]:
        """Consecutive samples are more alike along a row than down a column; separate components are not."""
        named = any(self.headings)
        if len(candidates) < 2 or named:
            return "columns"
        if len(candidates) > 3 and self.time is None:
            return "rows"
        columns = [self.table.glance(index) for index in candidates]
        grid = np.column_stack([column[: min(map(len, columns))] for column in columns])
        if len(grid) < 10:
            return "columns"
        along_and_wrapped = max(np.mean(np.diff(grid, axis=1) ** 2), np.mean((grid[1:, 0] - grid[:-1, -1]) ** 2))
        return "rows" if along_and_wrapped < 0.6 * np.mean(np.diff(grid, axis=0) ** 2) else "columns"

    def _accelerations(self, candidates: list[int]) -> list[int]:
        """Leave out velocities and displacements, known by their heading or as the integral of another column."""
        kept = []
        for position, index in enumerate(candidates):
            values = self.table.glance(index)
            integral = len(candidates) <= 9 and any(
                _integrates(self.table.glance(other), values) for other in candidates[:position]
            )
            if integral or (_NOT_ACCELERATION.search(self.headings[index]) and not self._stated_unit(index)):
                self.notices.append(
                    message(
                        "record.not-acceleration",
                        "Column {number} is velocity or displacement and was left out.",
                        number=index + 1,
                    )
                )
            else:
                kept.append(index)
        return kept


def _rises(values: Floats) -> bool:
    """A clock or a counter, even one with a few faults or too few digits; no acceleration keeps rising."""
    steps = np.diff(values)
    if len(steps) <= 40:
        usual = float(np.median(steps)) if len(steps) else 0.0
        return usual > 0 and bool(np.mean(np.isclose(steps, usual, rtol=0.1)) > 0.6)
    return bool(np.mean(steps >= 0) > 0.95 and np.mean(steps > 0) > 0.45)


def _integrates(source: Floats, values: Floats) -> bool:
    if len(source) != len(values) or len(source) < 50:
        return False
    means, slopes = source[1:] + source[:-1], np.diff(values)
    return bool(means @ slopes > 0.995 * np.linalg.norm(means) * np.linalg.norm(slopes))
