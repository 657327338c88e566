"""Rows of numbers under a header of any kind, each row with its line number."""

import functools
import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from yure import limits
from yure.messages import InputError
from yure.motion.formats.dialect import sniff
from yure.motion.formats.fields import to_number
from yure.motion.formats.lines import Lines, plain_numbers
from yure.motion.trace import check_length
from yure.typed import is_number
from yure.values import Floats

# What programs write where a number should be. Such a line is damaged data, never a title or a comment.
_FAILED_NUMBER = re.compile(r"[-+]?(nan|inf(inity)?|n/?a|null|none|\*{3,}|#(n/a|value!|div/0!|num!|ref!|name\?))", re.I)
_COMMENT = re.compile(r"\s*\"?(#(?!N/A|VALUE!|DIV/0!|NUM!|REF!|NAME\?)|%|//|!)", re.I)
_BLANK = re.compile(r"[\s,;|\"]*")
_WORD = re.compile(r"[^\W\deEdD]{2}")
_MAY_BEGIN_NO_ROW = np.array([code < 32 or code > 126 or chr(code) in "#%/!" for code in range(256)])
_SAMPLE = 60
# The usual width is taken from this many runs of rows, spread over the file.
_RUNS, _RUN = 20, 250
_MOST_CELLS, _BLOCK_CELLS = 400_000, 20_000


def _is_datum(cell: str) -> bool:
    return is_number(cell) or _FAILED_NUMBER.fullmatch(cell) is not None


class Table:
    """Its layout is judged from a few thousand rows, so that a file that is too long is refused before it is read."""

    def __init__(
        self, lines: Lines, skip: int | None = None, width: int | None = None, field_width: int | None = None
    ) -> None:
        """Find the body, unless `skip` says where it starts."""
        self._lines, self._indices = lines, _filled(lines, skip or 0)
        tail = [lines[index] for index in self._indices[-20_000:].tolist()]
        digits = list(islice((line for line in reversed(tail) if not _WORD.search(line)), _SAMPLE + 1))[::-1] or tail
        sample = digits[max(0, len(digits) - _SAMPLE - 1) : -1] or digits
        header = "\n".join(lines[index][:1000] for index in range(min(len(lines), 60)))
        self.dialect = sniff(sample, header, field_width)
        runs = np.unique(
            np.linspace(0, max(len(self) - _RUN, 0), _RUNS).astype(int)[:, None] + np.arange(min(_RUN, len(self)))
        )
        rows = self._rows_within(runs.tolist())
        widths = Counter(len(row) for row in rows if any(map(is_number, row[-2:])))
        if not widths or not any(is_number(cell) for line in sample for cell in self.dialect.cells(line)):
            raise _no_numbers()
        self.width = width or widths.most_common(1)[0][0]
        typical = [row for row in rows if len(row) == self.width]
        typical = typical[len(typical) // 2 :][:_SAMPLE]
        self.numeric = [
            i for i in range(self.width) if width or sum(_is_datum(row[i]) for row in typical) > len(typical) / 2
        ]
        """The columns that hold numbers."""
        if not self.numeric:
            raise _no_numbers()
        first = 0 if skip is not None else next((i for i in range(len(self)) if self._is_body(self._row(i))), 0)
        last = len(self)
        while last > first + 1 and _is_footer(self._row(last - 1), self.numeric):
            last -= 1
        self.footer_line = self.line_of(last) if last < len(self) else None
        self._indices = self._indices[first:last]
        if skip is None:
            self._drop_counted_header()
        self.header_lines = self.line_of(0) - 1

    def __len__(self) -> int:
        return len(self._indices)

    def line_of(self, row: int) -> int:
        return int(self._indices[row]) + 1

    def _row(self, row: int) -> list[str]:
        return self.dialect.cells(self._lines[int(self._indices[row])])

    def _rows_within(self, wanted: Iterable[int]) -> list[list[str]]:
        """As many as hold `_MOST_CELLS`."""
        rows, cells = [], 0
        for row in wanted:
            rows.append(self._row(row))
            if (cells := cells + len(rows[-1])) > _MOST_CELLS and len(rows) >= 3:
                break
        return rows

    def _is_body(self, row: list[str]) -> bool:
        if len(row) != self.width:
            return False
        cells = [row[i] for i in self.numeric]
        return any(cells) and all(not cell or _is_datum(cell) for cell in cells)

    def _drop_counted_header(self) -> None:
        """A leading row that holds the number of rows or values after it belongs to the header."""
        if len(self) <= 50:
            return
        leading = [self._row(index) for index in range(6)]
        values = sum(map(len, leading)) + (len(self) - 7) * self.width + len(self._row(-1))
        for index, row in enumerate(leading):
            values -= len(row)
            following = len(self) - index - 1
            if following >= 50 and {str(following), str(values)} & set(row):
                self._indices = self._indices[index + 1 :]
                return

    def _parsed(self, start: int, end: int) -> tuple[Floats, int | None]:
        """(row, column) as by `_value`, and the first row that is too wide."""
        lines = [self._lines[index] for index in self._indices[start:end].tolist()]
        plain = None if self.dialect.field_width else plain_numbers(lines, self.dialect.separator)
        if plain is not None and plain.shape[1] == self.width:
            return plain, None
        rows, width = list(map(self.dialect.cells, lines)), self.width
        wide = next((start + i for i, row in enumerate(rows) if len(row) > width and is_number(row[width])), None)
        cells = (cell for row in rows for cell in (*row[:width], *[""] * (width - len(row))))
        return np.fromiter(map(_value, cells), float).reshape(-1, width), wide

    def _blocks(self, count: int) -> Iterator[tuple[int, int]]:
        size = max(_BLOCK_CELLS // self.width, 1)
        return ((start, min(start + size, count)) for start in range(0, count, size))

    @functools.cached_property
    def _grid(self) -> Floats:
        grid = np.empty((len(self), self.width))
        for start, end in self._blocks(len(self)):
            grid[start:end], wide = self._parsed(start, end)
            if wide is not None:
                error = InputError(
                    "record.ragged",
                    "has {found} values where other lines have {width}",
                    found=len(self._row(wide)),
                    width=self.width,
                )
                raise error.at(line=self.line_of(wide))
        return grid

    def _checked(self, values: Floats, columns: list[int]) -> Floats:
        """`values` are those of `columns` in reading order."""
        if not (sound := np.isfinite(values)).all():
            row, place = divmod(int(sound.argmin()), len(columns))
            to_number("".join(self._row(row)[columns[place] :][:1]), self.line_of(row))
        return values

    def column(self, index: int, may_end_early: bool = False) -> Floats:
        if len(self) > limits.SAMPLES:
            check_length(len(self))
        values = self._grid[:, index]
        # One short line at the end is a cut-off file; a run of them is a shorter component.
        if may_end_early and len(values) > 3 and np.isinf(values[-2:]).all():
            values = values[: np.flatnonzero(~np.isinf(values)).max(initial=-1) + 1]
        return self._checked(values, [index])

    def in_reading_order(self, columns: list[int]) -> Floats:
        """Consecutive samples along each row. Only the last row may be short."""
        last = len(self._row(-1))
        count = (len(self) - 1) * len(columns) + sum(index < last for index in columns)
        if count > limits.SAMPLES:
            check_length(count)
        whole = columns == list(range(self.width))
        return self._checked((self._grid if whole else self._grid[:, columns]).ravel()[:count], columns)

    @functools.cached_property
    def _head(self) -> Floats:
        count = min(len(self), 20_000, max(_MOST_CELLS // self.width, 100))
        return np.vstack([self._parsed(start, end)[0] for start, end in self._blocks(count)])

    def glance(self, index: int) -> Floats:
        """The first values of a column, leaving out whatever is not a number."""
        values = self._head[:, index]
        return values[np.abs(values) < 1e100]

    def step(self, index: int) -> float:
        """The even step of a time column, allowing for the rounding of its printed digits."""
        time = self.column(index)
        if len(time) < 2:
            return 0.0
        steps = np.diff(time)
        usual = float(np.median(steps))
        places = next((n for n in range(9) if np.allclose(time, time.round(n), rtol=0, atol=1e-9)), 9)
        printed = 1.001 * 10.0**-places
        # Times summed in single precision are ordinary too.
        slack = max(0.02 * usual, printed if printed < 0.45 * usual else 0, min(2.4e-7 * np.abs(time).max(), usual / 4))
        step = float(time[-1] - time[0]) / (len(time) - 1)
        wrong = np.flatnonzero(np.abs(steps - usual) > slack)
        if not wrong.size:
            drift = np.abs(time[1:] - time[0] - step * np.arange(1, len(time)))
            wrong = np.argsort(-drift)[: int(drift.max() > max(slack, step / 2))]
        if wrong.size:
            error = InputError(
                "record.uneven-time",
                "time goes from {before:g} to {after:g}, but the step elsewhere is {step:g}",
                before=time[wrong[0]],
                after=time[wrong[0] + 1],
                step=usual,
            )
            raise error.at(line=self.line_of(wrong[0] + 1))
        doubt = max(np.abs(steps - usual).max() / len(steps), 1e-9 * step)
        rounder = [float(f"{step:.2g}"), 1 / max(round(1 / step), 1) if step > 0 else 0.0]
        return next((candidate for candidate in rounder if abs(candidate - step) <= doubt), step)


def _is_footer(row: list[str], numeric: list[int]) -> bool:
    """A closing remark or a row of totals begins with a word where the data has a number or nothing."""
    first = next((cell for cell in row if cell), "")
    return not any(_is_datum(cell) for cell in row[: numeric[0] + 1]) and re.match(r"[-+]?[\d.]|-$", first) is None


def _value(cell: str) -> float:
    """Infinity for an empty cell, and NaN for any other that is not a finite number."""
    try:
        value = float(cell)
    except ValueError:
        if not cell:
            return math.inf
        value = float(cell.lower().replace("d", "e")) if is_number(cell) else math.nan
    return value if math.isfinite(value) else math.nan


def _filled(lines: Lines, skip: int) -> NDArray[np.int32]:
    """The indices of the lines that are neither blank nor comments."""
    first = lines.beginnings(b' \t\f\v,;|"')
    filled = first != ord("\n")
    filled[:skip] = False
    for index in np.flatnonzero(filled & _MAY_BEGIN_NO_ROW[first]):
        filled[index] = not (_BLANK.fullmatch(line := lines[int(index)]) or _COMMENT.match(line))
    return np.arange(len(lines), dtype=np.int32)[filled]


def _no_numbers() -> InputError:
    return InputError("record.no-numbers", "holds no table of numbers, and is in no format that Yure knows")
