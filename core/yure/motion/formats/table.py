"""The numbers of a table's body, with each cell that is not used reported."""

import functools
import math
import re
from collections.abc import Callable, Iterator

import numpy as np

from yure.base import limits
from yure.base.messages import InputError, Message, message
from yure.base.values import Floats
from yure.motion.formats.body import MOST_CELLS, Body
from yure.motion.formats.fields import is_value, to_number, value_of
from yure.motion.formats.headings import Heading, is_same_unit, is_unit
from yure.motion.formats.lines import plain_numbers
from yure.motion.formats.notation import units_unclear
from yure.motion.formats.unread import beside_notices, quoted
from yure.motion.trace import check_length

_BLOCK_CELLS = 20_000
_DAY = 86_400
_MOST_NOTES = 1000
_DATE = re.compile(r"[\d/:. T-]+")
_NUMBER_AND_WORD = re.compile(r"[-+]?\d*\.\d++(?![.:/-])")


class Table(Body):
    """A table of numbers. Its values are parsed when they are first asked for."""

    has_time_column = False
    """Whether a time column would show a missing row. Text and empty lines among the rows are then harmless."""
    _side_note: int | None = None

    @property
    def leftovers(self) -> list[Message]:
        """Notices of the text that was left out among, beside and below the rows. Use it after the numbers are read."""
        notices, breaks = list(self.lines.notices), self.breaks
        if worded := [index for row in breaks for index in self.text_before(row)[:20]]:
            notices.append(
                message(
                    "record.remark",
                    "Text among the values was left out, first on line {line}: “{words}”",
                    line=worded[0] + 1,
                    words=quoted(self.lines[index] for index in worded[:100]),
                )
            )
        # Lines may be double-spaced throughout.
        elif breaks and not self.has_time_column and breaks[:20] != list(range(1, min(len(self), 21))):
            notices.append(
                message(
                    "record.empty-lines",
                    "Empty lines among the values were passed over, first on line {line}. Check that no value is "
                    "missing there.",
                    line=self.line_of(breaks[0] - 1) + 1,
                )
            )
        if self._side_note:
            notices.append(
                message(
                    "record.side-note",
                    "Cells beside the table were left out, first on line {line}.",
                    line=self._side_note,
                )
            )
        if worded_columns := self._worded_columns:
            notices.append(
                message(
                    "record.text-column",
                    "These columns hold text, and were left out: {numbers}.",
                    numbers=worded_columns,
                )
            )
        notices += beside_notices(self.text_beside)
        below = [(line, text) for line, text in enumerate(self.footer, self.line_of(-1) + 1) if re.search(r"\w", text)]
        if first := below[0][0] if below else self.footer_line:
            words = quoted(text for _, text in below)
            notices.append(
                message(
                    "record.footer", "The text from line {line} on was left out: “{words}”", line=first, words=words
                )
            )
        return notices

    @property
    def text_beside(self) -> list[str]:
        """What stands outside the columns of numbers, a row at a time. Use it after the numbers are read."""
        return [*self._notes, *self._labels]

    @functools.cached_property
    def _notes(self) -> dict[str, None]:
        """The side cells of each row that has been parsed, joined, so that a label stays with its number."""
        return {}

    @functools.cached_property
    def _labels(self) -> dict[str, None]:
        """The cells of `_label_columns`, other than dates. They are kept apart so as not to crowd out the notes."""
        return {}

    @functools.cached_property
    def _label_columns(self) -> set[int]:
        """The columns that hold text in each of the first rows."""
        rows = [self.row(row) for row in range(min(len(self), 20))]
        filled = ({place for place, cell in enumerate(row) if cell and not is_value(cell)} for row in rows)
        return set.intersection(*filled) - set(self.numeric)

    def _keep_side_cells(self, rows: list[list[str]], start: int) -> None:
        """Keep the cells outside the columns of numbers. `start` is the index of the first of `rows`."""
        worded = sorted(set(range(self.width)) - set(self.numeric))
        for index, row in enumerate(rows, start):
            if not worded and len(row) <= self.width:
                continue
            side = {each: row[each] for each in (*worded, *range(self.width, len(row))) if each < len(row)}
            if self._side_note is None and any(map(is_value, side.values())):
                self._side_note = self.line_of(index)
            labels = [side.pop(each) for each in sorted(self._label_columns & side.keys())]
            if len(self._labels) < _MOST_NOTES:
                self._labels.update((each, None) for each in labels if each and not _DATE.fullmatch(each))
            if len(self._notes) < _MOST_NOTES and (note := " ".join(filter(None, side.values()))):
                self._notes[note] = None

    @property
    def written_width(self) -> int:
        """The number of columns, including empty ones at the right, which have separators and may have headings."""
        mark = self.dialect.separator
        counts = {
            self.text(row).count(mark) + 1 for row in range(min(len(self), 20)) if mark and '"' not in self.text(row)
        }
        return max(counts.pop(), self.width) if len(counts) == 1 else self.width

    @property
    def _worded_columns(self) -> str:
        """The numbers of the columns that hold text, counted from 1 and joined by commas."""
        rows = [self.row(row) for row in range(min(len(self), 20))]
        others = sorted(set(range(self.width)) - set(self.numeric))
        return ", ".join(str(place + 1) for place in others if any("".join(row[place:][:1]) for row in rows))

    def with_cell_units(self, found: list[Heading]) -> list[Heading]:
        """The columns' headings, each with the unit that its cells carry."""
        found, units = list(found), self.lines.cell_units
        if units and len(units) != len(self.numeric):
            raise units_unclear().at(line=self.line_of(0))
        for index, unit in zip(self.numeric, units, strict=False):
            if not unit:
                continue
            own = found[index]
            if unit == "%" and own.unit in ("g", "%g"):
                in_per_cent = re.sub(r"(?i)[(\[]g[)\]]|/g$", "(%g)", own.text)
                found[index] = own._replace(text=in_per_cent)
                if found[index].unit == "%g":
                    continue
            if any(is_unit(word) and not is_same_unit(word, unit) for word in own.unit_words):
                error = InputError(
                    "record.two-units",
                    "the heading says “{heading}”, but its cells say {unit}. Take out the unit that is wrong",
                    heading=own.text,
                    unit=unit,
                )
                raise error.at(line=self.line_of(0))
            found[index] = Heading(f"{own.text} ({unit})".strip())
        return found

    def check_text_columns(self) -> None:
        """Refuse a column of decimal numbers that each touch a word, since leaving it out would lose values."""
        rows = [self.row(row) for row in range(min(len(self), 20))]
        for place in sorted(set(range(self.width)) - set(self.numeric)):
            cells = ["".join(row[place:][:1]) for row in rows]
            if all(_NUMBER_AND_WORD.match(cell) for cell in cells):
                error = InputError(
                    "record.touching-word",
                    "“{cell}” is a number that touches other text. Take the text off, or delete the column",
                    cell=cells[0][:40],
                )
                raise error.at(line=self.line_of(0))

    def rows_above(self, is_header: Callable[[list[str]], bool]) -> list[Message]:
        """A notice if the line above the first row looks like data, except for a word in its first cell."""
        above = self.lines.beginnings(b" \t")[self.span.header : self.header_lines]
        for index in (self.span.header + np.flatnonzero(above != ord("\n")))[-1:].tolist():
            cells = self.dialect.cells(self.lines[index])
            is_row = len(cells) == self.width > 1 and not is_value(cells[0]) and all(map(is_value, cells[1:]))
            if is_row and not is_header(cells):
                return [
                    message(
                        "record.row-above",
                        "Line {line} holds values, but begins with “{word}”, so it was left out. If it is a row of the "
                        "table, put a number in that word's place.",
                        line=index + 1,
                        word=cells[0][:40],
                    )
                ]
        return []

    @functools.cached_property
    def _ends(self) -> list[int] | None:
        """Where each column ends in its line, if that is the same in all the first rows."""
        ends = {self.dialect.word_ends(self.text(row)) for row in range(min(len(self), 10))}
        fixed = len(ends) == 1 and not self.dialect.separator and "  " in self.text(0)
        return list(first) if fixed and len(first := ends.pop()) == self.width else None

    def _cells(self, line: str) -> list[str]:
        """The cells of a line. In a short line of a blank-separated table, each number's position gives its column."""
        cells = self.dialect.cells(line)
        if len(cells) < self.width and self._ends:
            placed = dict(zip(self.dialect.word_ends(line), cells, strict=False))
            if len(placed) == len(cells) and placed.keys() <= set(self._ends):
                return [placed.get(end, "") for end in self._ends]
        return cells

    def _parsed(self, start: int, end: int) -> tuple[Floats, int | None]:
        """The values of rows `start` to `end` as (row, column), and the first row that is too wide, if any.

        An empty cell is infinity and a bad one NaN, as `_value` gives them.
        """
        lines, width = [self.lines[index] for index in self.indices[start:end].tolist()], self.width
        plain = (
            None if self.dialect.field_width else plain_numbers(self.dialect.simplified(lines), self.dialect.separator)
        )
        if plain is not None and plain.shape[1] == width == len(self.numeric):
            return plain, None
        rows = list(map(self._cells, lines))
        wide = next((start + i for i, row in enumerate(rows) if len(row) > width and is_value(row[width])), None)
        self._keep_side_cells(rows, start)
        cells = (cell for row in rows for cell in (*row[:width], *[""] * (width - len(row))))
        return np.fromiter(map(_value, cells), float).reshape(-1, width), wide

    def _blocks(self, count: int) -> Iterator[tuple[int, int]]:
        size = max(_BLOCK_CELLS // self.width, 1)
        return ((start, min(start + size, count)) for start in range(0, count, size))

    @functools.cached_property
    def _grid(self) -> Floats:
        for index in () if self.has_time_column else self.remarks:
            to_number(self.lines[index].strip(), index + 1)
        grid = np.empty((len(self), self.width))
        for start, end in self._blocks(len(self)):
            grid[start:end], wide = self._parsed(start, end)
            if wide is not None:
                raise self.ragged(len(self.row(wide)), self.line_of(wide))
        return grid

    def ragged(self, found: int, line: int) -> InputError:
        error = InputError(
            "record.ragged", "has {found} values where other lines have {width}", found=found, width=self.width
        )
        return error.at(line=line)

    def _check_head(self, columns: list[int]) -> None:
        """Check the first rows, so that a fault near the top is refused before a long file is read."""
        if len(self) > len(self._head) and np.isnan(head := self._head[:, columns].ravel()).any():
            self._checked(head, columns)

    def _checked(self, values: Floats, columns: list[int]) -> Floats:
        """Return `values`, or raise an error at the first bad cell.

        They are the cells of `columns` in reading order.
        """
        if not (sound := np.isfinite(values)).all():
            row, place = divmod(int(sound.argmin()), len(columns))
            to_number("".join(self._cells(self.text(row))[columns[place] :][:1]), self.line_of(row))
        return values

    def column(self, index: int, may_end_early: bool = False) -> Floats:
        if len(self) > limits.SAMPLES:
            check_length(len(self))
        self._check_head([index])
        values = self._grid[:, index]
        # One short line at the end is a cut-off file; a run of them is a shorter component.
        if may_end_early and len(values) > 3 and np.isinf(values[-2:]).all():
            values = values[: np.flatnonzero(~np.isinf(values)).max(initial=-1) + 1]
            if len(values) > 2 and not self.dialect.separator and not self._ends:
                self._check_not_shifted(index, len(values))
        return self._checked(values, [index])

    def _check_not_shifted(self, ended: int, row: int) -> None:
        """Refuse a table in which it is unclear which column ended at `row`.

        With single blanks between columns, the values to the right of an ended column move left. This shows as a jump
        from one column's last value to a value near its neighbour's.
        """
        before, after = self._grid[max(row - 20, 0) : row], self._grid[row]
        for column in np.flatnonzero(np.isfinite(after[:ended]) & np.isfinite(before[:, :ended]).all(axis=0)):
            jump, jump_from_neighbour = np.abs(after[column] - before[-1, [column, column + 1]])
            if jump_from_neighbour < jump and jump > 2 * np.abs(np.diff(before[:, column])).mean():
                raise InputError(
                    "record.which-ends",
                    "a column ends here, and it is not clear which; divide the columns by commas or tabs",
                ).at(line=self.line_of(row))

    def count_along(self, columns: list[int]) -> int:
        """The number of values in `columns`, assuming that only the last row is short."""
        last, following = self.row(-1), max(columns) + 1
        # Some files end every line with a card number. In a short last line, that number falls in a column of values.
        if (
            following < self.width > len(last)
            and len(self) > 1
            and value_of(last[-1]) == value_of(self.row(-2)[-1]) + 1
        ):
            last.pop()
        return (len(self) - 1) * len(columns) + sum(index < len(last) for index in columns)

    def in_reading_order(self, columns: list[int]) -> Floats:
        """The values of `columns` as one series that runs along each row in turn. Only the last row may be short."""
        if (count := self.count_along(columns)) > limits.SAMPLES:
            check_length(count)
        self._check_head(columns)
        whole = columns == list(range(self.width))
        return self._checked((self._grid if whole else self._grid[:, columns]).ravel()[:count], columns)

    @functools.cached_property
    def _head(self) -> Floats:
        count = min(len(self), 20_000, max(MOST_CELLS // self.width, 100))
        return np.vstack([self._parsed(start, end)[0] for start, end in self._blocks(count)])

    def first_values(self, index: int, rows: int | None = None) -> Floats:
        """The first values of a column, leaving out whatever is not a number."""
        values = self._head[:rows, index]
        return self._past_midnight(values[np.abs(values) < 1e100], index)

    def _past_midnight(self, values: Floats, index: int) -> Floats:
        return np.unwrap(values, period=_DAY) if index == self.stamp_column else values

    @functools.cached_property
    def stamp_column(self) -> int | None:
        return self.dialect.stamp_column(self.text(0))

    @staticmethod
    def uneven(time: Floats, at: int, step: float) -> InputError:
        if np.count_nonzero(np.diff(time) == 0) > len(time) / 5:
            return InputError(
                "record.uneven-time",
                "the time {time:g} is repeated. If the times are only rounded, save them with more digits. Or choose "
                "the wave's column and give its step (--time-column 0 --columns 2 --dt)",
                time=time[np.argmax(np.diff(time) == 0)],
            )
        return InputError(
            "record.uneven-time",
            "time goes from {before:g} to {after:g}, but the step elsewhere is {step:g}",
            before=time[at],
            after=time[at + 1],
            step=step,
        )

    def step(self, index: int, *, but_last: bool = False) -> float:
        """The even step of a time column, allowing for the rounding of its printed digits."""
        time = self._checked(self._grid[:-1, index], [index]) if but_last else self.column(index, may_end_early=True)
        if index == self.stamp_column:
            time = (self._past_midnight(time, index) - time[0]).round(9)
        if len(time) < 2:
            return 0.0
        steps = np.diff(time)
        usual = float(np.median(steps))
        places = next((n for n in range(9) if np.allclose(time, time.round(n), rtol=0, atol=1e-9)), 9)
        printed = 1.001 * 10.0**-places
        # The tolerance also allows for times that were summed in single precision.
        tolerance = max(
            0.02 * usual, printed if printed < 0.45 * usual else 0, min(2.4e-7 * np.abs(time).max(), usual / 4)
        )
        step = float(time[-1] - time[0]) / (len(time) - 1)
        wrong = np.flatnonzero(np.abs(steps - usual) > tolerance)
        if not wrong.size:
            drift = np.abs(time[1:] - time[0] - step * np.arange(1, len(time)))
            wrong = np.argsort(-drift)[: int(drift.max() > max(tolerance, step / 2))]
        if wrong.size:
            raise self.uneven(time, int(wrong[0]), usual).at(line=self.line_of(wrong[0] + 1))
        uncertainty = max(np.abs(steps - usual).max() / len(steps), 1e-9 * step)
        rounder = [float(f"{step:.2g}"), 1 / max(round(1 / step), 1) if step > 0 else 0.0]
        return next((candidate for candidate in rounder if abs(candidate - step) <= uncertainty), step)


def _value(cell: str) -> float:
    """Infinity for an empty cell, and NaN for any other that is not a finite number."""
    try:
        value = float(cell)
    except ValueError:
        if not cell:
            return math.inf
        value = value_of(cell)
    return value if math.isfinite(value) else math.nan
