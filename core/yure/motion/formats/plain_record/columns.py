"""Deciding what each column of a record's table holds.

Any guess that the file does not confirm gets a notice. The unit is never guessed. A clock is a column of times, and a
counter is a column of row numbers.
"""

import re

import numpy as np

from yure.base.messages import InputError, Message, message
from yure.base.values import Floats
from yure.motion.formats import multiples, unread
from yure.motion.formats.body import is_usual_step, style
from yure.motion.formats.fields import is_value, to_number, value_of
from yure.motion.formats.header import Stated, stated, stated_scale, without_stated
from yure.motion.formats.headings import PERIOD, Heading, headings, names_a_record_column
from yure.motion.formats.layout import Layout
from yure.motion.formats.marks import implied_point_notices, multiplier_notices
from yure.motion.formats.plain_record import arrangement, clocks, doubts, waves
from yure.motion.formats.plain_record.arrangement import LONGEST_LINE
from yure.motion.formats.side_by_side import ColumnEntries
from yure.motion.formats.table import Table
from yure.motion.trace import not_acceleration

_MOST_COLUMNS = 6
_OF_ROTATION = re.compile(r"(?i)[(\[](?:m?rad(?:[/)\]])|(?:deg|°|度)/s)|角加?速度")
# A count of samples in the header may be wrong by this share, as some agencies' are. That gets only a notice.
_COUNT_SLACK = 0.01


def quantity_named(quantity: str) -> Message:
    return {
        "velocity": message("quantity", "velocity"),
        "displacement": message("quantity", "displacement"),
        "spectra": message("quantity", "spectra"),
        "counts": message("quantity", "uncorrected counts"),
    }[quantity]


class Columns:
    """A table, with the index of its `time` column, the indices of its `values` columns, and their `arrangement`."""

    def __init__(self, table: Table, asked: Layout, general: Stated | None = None) -> None:
        """`general` is what the file's first header states, if this is a later block."""
        self.table, self.asked = table, asked
        self.notices = implied_point_notices(table.header, map(table.text, range(len(table))))
        rising = clocks.rising_columns(table)
        self._entries = ColumnEntries(table, [index for index in table.numeric if index not in rising])
        header = self._entries.header
        self.headings = headings(header, table.dialect, table.width)
        if not any(each.text for each in self.headings) and table.written_width > table.width:
            written = headings(header, table.dialect, table.written_width)
            self.headings = written[: table.width]
            if empty := ", ".join(each.text for each in written[table.width :] if each.text):
                self.notices.append(
                    message("record.empty-column", "These columns hold no values: {names}.", names=empty)
                )
        header = multiples.without_applied(header, self.headings)
        ticks = {at: found[0] for at in rising if (found := clocks.tick(table, at, self.headings[at]))}
        for words in ticks.values():
            header = [line.replace(words, "(s)") for line in header]
        self.notices[:0] = multiplier_notices(header)
        plain = [*map(multiples.applied, self._entries.with_units(table.with_cell_units(self.headings)))]
        self.headings, self._factors = [each[0] for each in plain], [each[1] for each in plain]
        if not asked.columns:
            table.check_text_columns()
        self.stated = stated(header).over(general or Stated())
        self._factor = 1.0
        self._scale_refusal: InputError | None = None
        self._take_scale()
        if asked.skip_lines is None and any(PERIOD.match(each.text) for each in self.headings[:2]):
            raise not_acceleration(quantity_named("spectra")).at(line=table.header_lines)
        for number in (*(asked.columns or ()), asked.time_column or 1):
            if number > table.width:
                raise InputError(
                    "record.no-column",
                    "has {width} columns, so there is no column {number}",
                    width=table.width,
                    number=number,
                )
        rising = [index for index in rising if not self.headings[index].unit]
        self._clocks = clocks.Clocks(table, self.headings, rising)
        self.time, chosen = self._clocks.choose(asked)
        self.asked = asked = asked.replace(columns=chosen)
        self.counters = [
            index for index in rising if index not in (self.time, table.stamp_column) and not asked.columns
        ]
        table.has_time_column = self.time is not None or bool(self.counters)
        others = sorted(set(table.numeric) - {self.time, table.stamp_column, *rising})
        self._read_lone_numbers(others)
        self._paired_times = rising if self._holds_pairs(rising, others) else []
        self.counters = [] if self._paired_times else self.counters
        self.arrangement = "rows" if self._paired_times else self._arrangement(others)
        self.values = [number - 1 for number in asked.columns] if asked.columns else others
        if self.arrangement == "columns":
            self.values = self._accelerations(self.values)
            self.notices += doubts.responses([self.headings[index] for index in self.values])
        self.notices += [notice for index in self.values for notice in plain[index][2]]
        self._take_entries()
        if asked.skip_lines is None:
            self._check_line_above()
            self.notices += table.rows_above(self._explains)
        used = [self.headings[index] for index in (self.time, *self.values) if index is not None]
        if self.time in ticks:
            used[0] = Heading(used[0].text.replace(ticks[self.time], "(s)"))
        self.notices += unread.notices(header, used, without_stated, self.headings)

    def _take_entries(self) -> None:
        """Take the step and the count of the columns that are read, where the header gives each column its own."""
        steps, counts = self._entries.steps, self._entries.counts
        if counts and counts.by_column:
            own = (counts.by_column[index] for index in self.values if index in counts.by_column)
            self.stated = self.stated._replace(samples=max(own, default=None))
        if steps is None:
            return
        own_steps = {steps.by_column.get(index) for index in self.values}
        self.stated = self.stated._replace(dt=own_steps.pop() if len(own_steps) == 1 else None)
        if self.stated.dt is None:
            self.notices += unread.line_notices([steps.line])

    @property
    def own_header(self) -> list[str]:
        """The header without the peaks that it states for columns that are not read."""
        return self._entries.with_peak_of(self.values)

    def step_refusal(self) -> InputError | None:
        """Why no time step is known, if the header gives several."""
        if (steps := self._entries.steps) is None:
            return None
        return InputError(
            "record.which-step",
            "“{words}” gives several time steps. Choose the columns of one wave (--columns), and if its step does not "
            "stand above it, give that too (--dt)",
            words=steps.line.strip()[:80],
        ).at(line=self._entries.line_number(steps.line))

    def unit_refusal(self) -> InputError | None:
        """Why no unit is known, if the file has something like one."""
        refusals = (multiples.refusal(self.headings[index]) for index in self.values)
        return self._entries.unclear_unit() or next(filter(None, refusals), None)

    def _take_scale(self) -> None:
        """Apply a scale factor that has a unit, if the values are whole counts and nothing gives them another unit."""
        table, scale = self.table, stated_scale(self.table.header)
        if scale is None or any(each.unit for each in self.headings) or self.asked.unit:
            return
        if self.stated.unit not in (None, scale.unit):
            return
        columns = [table.first_values(index) for index in table.numeric]
        if scale.factor != 1 and not all((each == each.round()).all() or waves.rises(each) for each in columns):
            self._scale_refusal = InputError(
                "record.scale",
                "the header says “{words}”, but the values are not whole counts, so they may or may not have been "
                "scaled. Give the unit as {unit} (--unit), and if they have not, scale the motion by {factor:g}",
                words=scale.line.strip(),
                unit=scale.unit,
                factor=scale.factor,
            ).at(line=table.line_of(0))
            return
        self._factor, self.stated = scale.factor, self.stated._replace(unit=scale.unit, quantity="acceleration")
        self.headings = [Heading(each.name) if each.quantity == "counts" else each for each in self.headings]
        self.headings = [Heading() if each.quantity == "counts" else each for each in self.headings]
        self.notices = [each for each in self.notices if each.code != "table.multiplier"]
        self.notices += multiplier_notices(line for line in table.header if line != scale.line)
        self.notices.append(
            message(
                "record.scaled",
                "The values were multiplied by the header's scale factor, {factor:g} {unit}.",
                factor=scale.factor,
                unit=scale.unit,
            )
        )

    @property
    def quantity(self) -> str:
        """The quantity that the header states.

        If the user gives `skip_lines`, it is taken as acceleration regardless.
        """
        # If the columns' headings name quantities, the header's words refer to those columns and not to the whole
        # table.
        is_by_column = any(heading.quantity for heading in self.headings)
        return (
            "acceleration"
            if (is_by_column and self.arrangement == "columns") or self.asked.skip_lines is not None
            else self.stated.quantity or "acceleration"
        )

    def series(self) -> list[Floats]:
        """The values of each component, in the file's own unit."""
        if self._scale_refusal:
            raise self._scale_refusal
        series = self._written_series()
        for values in series:
            for notice in doubts.fill_values(values):
                self._add_notice(notice)
        factors = [self._factor * self._factors[index] for index in self.values]
        return [values if each == 1 else each * values for each, values in zip(factors, series, strict=False)]

    def _written_series(self) -> list[Floats]:
        if not self.values:
            raise InputError("record.no-values", "has no column of acceleration")
        if self.arrangement == "rows":
            return [self._as_counted(self.table.in_reading_order(self.values))]
        if len(self.values) > _MOST_COLUMNS or (len(self.values) > 3 and not any(each.text for each in self.headings)):
            raise InputError(
                "record.many-columns",
                "has {count} columns of values. If samples run along each line, say so (--arrangement rows); if each "
                "column is a component, choose up to three (--columns)",
                count=len(self.values),
            )
        series = [self.table.column(index, may_end_early=True) for index in self.values]
        self._as_counted(max(series, key=len), len(series))
        for index, values in zip(self.values, series, strict=True):
            if 0 < len(values) < len(self.table):
                self._add_notice(
                    message(
                        "record.short-column",
                        "Column {number} ends at line {line}, before the others.",
                        number=index + 1,
                        line=self.table.line_of(len(values) - 1),
                    )
                )
        return series

    def _add_notice(self, notice: Message) -> None:
        if notice not in self.notices:
            self.notices.append(notice)

    def _as_counted(self, values: Floats, columns: int = 1) -> Floats:
        """Check the number of values against the count in the header. Returns them without any padding zeros."""
        count, found = self.stated.samples, len(values)
        if count is None or count in (found, found * columns):
            return values
        # Some programs fill the last line with zeros.
        if self.arrangement == "rows" and 0 < found - count < len(self.values) and not values[count:].any():
            return values[:count]
        if abs(found - count) > _COUNT_SLACK * count + 1 and self.asked.skip_lines is None:
            error = InputError(
                "record.count",
                "the header states {count:,} samples, but there are {found:,}. To read them all the same, give the "
                "header's length (--skip-lines {lines})",
                count=count,
                found=found,
                lines=self.table.header_lines,
            )
            raise error.at(line=self.table.line_of(-1))
        self._add_notice(
            message(
                "record.other-count",
                "The header states {count:,} samples; the {found:,} that are there were read.",
                count=count,
                found=found,
            )
        )
        return values

    def time_step(self) -> float | None:
        """The time step in s from the time column, or None. Other time columns and row counters are checked too."""
        step = None
        if self.time is not None:
            per_row = len(self.values) if self.arrangement == "rows" else 1
            step = self.table.step(self.time) * self._time_unit(self.time) / max(per_row, 1) or None
        if step and self._paired_times:
            self._check_pairs(step)
        for index in self.counters:
            self._clocks.check_counter(index, self.time, but_last=self.arrangement == "rows")
        return step

    def _holds_pairs(self, rising: list[int], others: list[int]) -> bool:
        """Whether each line has several times, each with its value, and the next line goes on from there."""
        if self.time != 0 or len(rising) < 2 or [index + 1 for index in rising] != others or self.asked.columns:
            return False
        first = [self.table.first_values(index)[0] for index in rising]
        return bool(np.all(np.diff([*first, self.table.first_values(0)[1]]) > 0))

    def _check_pairs(self, step: float) -> None:
        times = self.table.in_reading_order(self._paired_times) * self._time_unit(0)
        if (wrong := np.flatnonzero(np.abs(times - times[0] - step * np.arange(len(times))) > step / 4)).size:
            raise self.table.uneven(times, int(wrong[0]) - 1, step).at(
                line=self.table.line_of(wrong[0] // len(self._paired_times))
            )

    def _time_unit(self, index: int) -> float:
        return clocks.time_unit(self.table, index, self.headings[index])

    def _read_lone_numbers(self, columns: list[int]) -> None:
        """Interpret the header's numbers that have no label.

        One that agrees with the table's size is the count of samples. Another beside it may be the time step.
        """
        table, lone = self.table, self.table.lone_numbers
        words = [word for line in table.header if re.match(r"\s*[\d.]", line) for word in re.split(r"[\s,;]+", line)]
        sizes = {len(table), table.count_along(columns)} if columns else set()
        padded = range(max(sizes, default=0) - len(columns) + 1, max(sizes, default=0))
        whole = [int(word) for word in words if re.fullmatch(r"[1-9]\d{1,8}", word)]
        count = next((each for each in whole if each in sizes), None) or next(
            (each for each in whole if each in padded), None
        )
        count = count or next((int(cell) for cell in lone if re.fullmatch(r"[1-9]\d{1,8}", cell)), None)
        steps = {value_of(word) for word in (words if count else lone) if is_usual_step(value_of(word))}
        self.stated = self.stated._replace(
            samples=self.stated.samples or count, dt=self.stated.dt or (steps.pop() if len(steps) == 1 else None)
        )
        self._explained = count is not None or bool(lone)
        if lone and count not in sizes:
            self._add_notice(
                message(
                    "record.numbers-above",
                    "The numbers above line {line} were taken as header, not as samples.",
                    line=table.line_of(0),
                )
            )

    def _explains(self, cells: list[str]) -> bool:
        """Whether a line that looks like a row is a heading, or states the step or the like."""
        return names_a_record_column(cells[0]) or stated([" ".join(cells)]) != Stated()

    def _check_line_above(self) -> None:
        """Check that the line above the first row is not a damaged row of data, which would pass for header."""
        table, line = self.table, self.table.header_lines
        cells = table.dialect.cells(table.lines[line - 1]) if line > table.span.header else []
        if self.time is not None:
            time = table.first_values(self.time)
            if (
                len(cells) > self.time
                and len(time) > 1
                and np.isclose(
                    value_of(cells[self.time]), 2 * time[0] - time[1], rtol=0, atol=(time[1] - time[0]) / 100
                )
            ):
                for index in self.values:
                    to_number(cells[index] if index < len(cells) else "", line)
                raise table.ragged(len(cells), line)
        elif cells and not self._explained:
            alike = [is_value(cell) and style(cell) in set(map(style, table.row(0))) and "." in cell for cell in cells]
            if all(alike) or (len(cells) == table.width and sum(alike) >= max(len(cells) - 1, 1)):
                for cell in (*cells, ""):
                    to_number(cell, line)
            if all(map(is_value, cells)):
                self._add_notice(
                    message(
                        "record.numbers-above",
                        "The numbers above line {line} were taken as header, not as samples.",
                        line=line + 1,
                    )
                )

    def _arrangement(self, candidates: list[int]) -> waves.Arrangement:
        """Whether the samples run down the columns or along the rows."""
        if self.asked.arrangement == "rows" and self.table.width > LONGEST_LINE:
            return "rows"
        steps, has_times = self._entries.steps, self.time is not None
        shown = (
            "columns"
            if steps and steps.by_column and len(set(steps.values)) > 1
            else arrangement.shown_by(self.table, self.headings, candidates, self.stated.samples, has_times)
        )
        settled, notices = arrangement.settled(shown, self.asked, len(candidates), has_times)
        self.notices += notices
        return settled

    def _accelerations(self, candidates: list[int]) -> list[int]:
        """Leave out velocities and displacements, known by their heading or as the integral of another column."""
        kept, others = [], []
        for position, index in enumerate(candidates):
            quantity, values = self.headings[index].quantity, self.table.first_values(index)
            if _OF_ROTATION.search(heading := self.headings[index].text) and not self.headings[index].unit:
                self._add_notice(
                    message("record.rotation", "“{heading}” is a rotation, and was left out.", heading=heading)
                )
                continue
            rivals = (
                []
                if self.asked.columns or len(candidates) > 9 or quantity
                else candidates[:position] + candidates[position + 1 :]
            )
            if quantity not in (None, "acceleration") or any(
                waves.integrates(self.table.first_values(other), values) for other in rivals
            ):
                others.append(quantity or "velocity")
                self._add_notice(
                    message(
                        "record.not-acceleration",
                        "Column {number} is not acceleration and was left out.",
                        number=index + 1,
                    )
                )
            else:
                kept.append(index)
        if others and not kept:
            raise not_acceleration(quantity_named(others[0])).at(line=self.table.header_lines or None)
        return kept
