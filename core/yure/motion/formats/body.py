"""Which lines of a text are its table. Every other line is header, a remark among the rows, or footer."""

import re
from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import NamedTuple

import numpy as np

from yure.base.messages import InputError
from yure.motion.formats.dialect import Dialect, sniff
from yure.motion.formats.fields import is_value, value_of
from yure.motion.formats.lines import Lines
from yure.motion.formats.marks import Marks, marks_of

# What programs write in place of a number that failed. A line with one is damaged data, never a title or a comment.
_FAILED_NUMBER = re.compile(r"[-+]?(nan|inf(inity)?|n/?a|null|none|\*{3,}|#(n/a|value!|div/0!|num!|ref!|name\?))", re.I)
COMMENT = re.compile(r"\s*\"?(#(?!N/A|VALUE!|DIV/0!|NUM!|REF!|NAME\?)|%|//|!)", re.I)
_BLANK = re.compile(r"[\s,;|\"]*")
_PASSED_OVER = b' \t\f\v,;|"'
_BANNER = re.compile(r"\W*\*[^*]*[^\W\d]{2}[^*]*\*\W*")
_WORD = re.compile(r"[^\W\deEdD]{2}")
_MAY_BEGIN_NO_ROW = np.array([code < 32 or code > 126 or chr(code) in "#%/!" for code in range(256)])
_BEGINS_A_NUMBER = np.array([chr(code) in "0123456789+-." for code in range(256)])
_SAMPLE = 60
# The layout is judged from `_RUNS` runs of `_RUN` rows each, spread over the file.
_RUNS, _RUN = 20, 250
MOST_CELLS = 400_000
_FEWEST_IN_COLUMN = 10
_MOST_REMARKS = 5000
_MOST_HEADER_NUMBERS = 8


class Span(NamedTuple):
    """The part of a text that holds one table, as line indices from the start of its `header` to its `end`."""

    header: int
    rows: int
    """The first line at which the rows may begin."""
    end: int


def is_datum(cell: str) -> bool:
    """Whether a cell is a number, or a stand-in for a failed one such as NaN or #DIV/0!."""
    return is_value(cell) or _FAILED_NUMBER.fullmatch(cell) is not None


def is_usual_step(value: float) -> bool:
    """Whether a number is a customary time step: 0.001 to 0.05 s, at a sampling rate that is a multiple of 5 Hz."""
    return 0.0009 < value < 0.051 and abs(1 / value - 5 * round(0.2 / value)) < 1e-6


def style(cell: str) -> tuple[int, bool]:
    """How a number is printed: its count of decimals (−1 without a point), and whether it has an exponent."""
    found = re.fullmatch(r"[-+]?\d*(?:\.(\d*))?(.*)", cell)
    assert found is not None
    return -1 if found[1] is None else len(found[1]), bool(found[2])


class Body:
    """Finds the rows of a table among the lines of a text.

    The layout is judged from a few thousand rows, so that a file that is too long is refused before it is read.
    Records, targets and model tables all use this class. A subclass says what its rows look like.
    """

    def __init__(
        self,
        lines: Lines,
        skip: int | None = None,
        width: int | None = None,
        field_width: int | None = None,
        span: Span | None = None,
    ) -> None:
        """`skip` is the number of header lines, and `width` the number of columns, if these are known."""
        self.lines, self.span = lines, span or Span(0, skip or 0, len(lines))
        self.indices = self._filled()
        """The line index of each row."""
        sample = self._sample()
        header = "\n".join(lines[index][:1000] for index in range(min(len(lines), 150)))
        self.dialect = self._dialect(sample, header, field_width)
        if not any(self._makes_a_row(cell) for line in sample for cell in self.dialect.cells(line)):
            raise _no_numbers()
        self.width, self.numeric = (width, list(range(width))) if width else self._columns()
        """`numeric` lists the columns that hold numbers."""
        first = 0 if skip is not None else next((i for i in range(len(self)) if self.is_row(self.row(i))), 0)
        last = len(self)
        while last > first + 1 and (self._is_footer(self.row(last - 1)) or self._is_banner(last - 1)):
            last -= 1
        self.footer_line = self.line_of(last) if last < len(self) else None
        self.indices = self.indices[first:last]
        self.remarks = self._take_out_remarks()
        """The indices of lines of text among the rows, other than comments."""
        self.lone_numbers = self._take_off_numbered_header() if skip is None else []
        """Numbers that stand like rows above the first, but are a count, a step or the like."""
        self.header_lines = int(self.indices[0])
        self.remarks = [index for index in self.remarks if index > self.header_lines]
        self._settle_marks(self.numeric)

    def _makes_a_row(self, cell: str) -> bool:
        return is_value(cell)

    def __len__(self) -> int:
        return len(self.indices)

    def line_of(self, row: int) -> int:
        """The line number of a row, counted from 1."""
        return int(self.indices[row]) + 1

    def text(self, row: int) -> str:
        return self.lines[int(self.indices[row])]

    def row(self, row: int) -> list[str]:
        return self.dialect.cells(self.text(row))

    @property
    def header(self) -> list[str]:
        """The header's lines that are not blank. From a very long header, only the first 60 and the last 140."""
        filled = self.span.header + np.flatnonzero(
            self.lines.beginnings(_PASSED_OVER)[self.span.header : self.header_lines] != ord("\n")
        )
        return [self.lines[index][:1000] for index in sorted({*filled[:60].tolist(), *filled[-140:].tolist()})]

    @property
    def footer(self) -> list[str]:
        """The first 20 lines after the last row."""
        start = self.line_of(-1)
        return [self.lines[index][:1000] for index in range(start, min(start + 20, self.span.end))]

    @property
    def breaks(self) -> list[int]:
        """The rows that are separated from the previous row by other lines."""
        return (np.flatnonzero(np.diff(self.indices) > 1)[:_MOST_REMARKS] + 1).tolist()

    def text_before(self, row: int) -> list[int]:
        """The indices of the remarks and comments between this row and the one before."""
        start, end = int(self.indices[row - 1]) + 1, int(self.indices[row])
        return (start + np.flatnonzero(self.lines.beginnings(_PASSED_OVER)[start:end] != ord("\n"))).tolist()

    def is_row(self, row: list[str]) -> bool:
        has_side_note = len(row) > self.width > 1 and bool(self.dialect.separator) and not is_value(row[self.width])
        if len(row) != self.width and not has_side_note:
            return False
        cells = [row[i] for i in self.numeric]
        return any(cells) and all(not cell or is_datum(cell) for cell in cells)

    def _filled(self) -> np.ndarray:
        """The indices of the lines in the span that are neither blank nor comments."""
        first = self.lines.beginnings(_PASSED_OVER)
        filled = first != ord("\n")
        filled[: self.span.rows] = filled[self.span.end :] = False
        for index in np.flatnonzero(filled & _MAY_BEGIN_NO_ROW[first]):
            filled[index] = not (_BLANK.fullmatch(line := self.lines[int(index)]) or COMMENT.match(line))
        return np.arange(len(self.lines), dtype=np.int32)[filled]

    def _sample(self) -> list[str]:
        """The last lines that hold no words, from which the dialect is judged.

        The very last line is left out, because it may be short.
        """
        tail = [self.lines[index] for index in self.indices[-20_000:].tolist()]
        digits = list(islice((line for line in reversed(tail) if not _WORD.search(line)), _SAMPLE + 1))[::-1] or tail
        return digits[max(0, len(digits) - _SAMPLE - 1) : -1] or digits

    def _dialect(self, sample: list[str], header: str, field_width: int | None) -> Dialect:
        """Judge the dialect from the last lines, and check it against the first.

        If some columns end early, the last lines may hold no separator at all.
        """
        dialect = sniff(sample, header, field_width)
        first = (self.lines[index] for index in self.indices[:400].tolist())
        head = list(islice((line for line in first if not _WORD.search(line) and re.search(r"\d", line)), 15))
        early = sniff(head, header, field_width)
        if dialect.separator or dialect.decimal_comma or not (mark := early.separator):
            return dialect
        return early if all(0 < line.count(mark) <= head[-1].count(mark) for line in sample) else dialect

    def _spread_rows(self) -> list[list[str]]:
        starts = np.linspace(0, max(len(self) - _RUN, 0), _RUNS).astype(int)
        rows, cells = [], 0
        for row in np.unique(starts[:, None] + np.arange(min(_RUN, len(self)))).tolist():
            rows.append(self.row(row))
            if (cells := cells + len(rows[-1])) > MOST_CELLS and len(rows) >= 3:
                break
        return rows

    def _columns(self) -> tuple[int, list[int]]:
        """The number of columns, and the indices of those that hold numbers."""
        rows = [row for row in self._spread_rows() if any(map(is_value, row[-2:]))]
        widths = Counter(map(len, rows))
        if not widths:
            raise _no_numbers()
        width = usual = widths.most_common(1)[0][0]
        # A column that ends early makes the first rows wider than most, and they run on into the narrower ones.
        for wider in sorted(each for each, count in widths.items() if each > usual and count >= _FEWEST_IN_COLUMN):
            wide = [row for row in rows if len(row) == wider]
            others = next(row for row in reversed(rows) if len(row) == usual)
            alike = self.dialect.separator or _styles(wide[-5:]) & _styles([others])
            width = wider if alike and all(is_value(row[-1]) for row in wide[-5:]) else width
        typical = [row for row in rows if len(row) == width]
        typical = typical[:: max(len(typical) // _SAMPLE, 1)] + typical[:_SAMPLE]
        numeric = []
        for column in range(width):
            cells = [row[column] for row in typical if row[column]]
            if sum(map(is_datum, cells)) > max(len(cells) / 2, min(_FEWEST_IN_COLUMN, len(typical) / 2)):
                numeric.append(column)
        if not numeric:
            raise _no_numbers()
        return width, numeric

    def _is_banner(self, row: int) -> bool:
        """Whether a row is words between asterisks. Asterisks alone stand for a number too wide for its field."""
        return _BANNER.fullmatch(self.text(row)[:300]) is not None and not self.is_row(self.row(row))

    def _settle_marks(self, columns: Collection[int]) -> None:
        """Decide the decimal mark from all the rows, so that a table is read the same way whatever its length."""
        separator, holds = self.dialect.separator, partial(self.lines.holds, first=self.header_lines)
        # Skip the search where no number can hold a comma. Between commas only a quoted cell can: programs write no
        # marks between thousands, and a spreadsheet quotes a cell that holds its separator.
        if separator != ";" and not holds('"' if separator == "," else ","):
            self.dialect = replace(self.dialect, decimal_comma=False)
            return
        rows = ((self.line_of(row), self.dialect.written_cells(self.text(row))) for row in range(len(self)))
        marks = marks_of(rows, columns, is_uniform=not (holds(".") and holds(",")))
        mark = marks.table or self._likely_mark(marks)
        self.dialect = replace(self.dialect, decimal_comma=mark == ",", column_marks=marks.columns)

    def _likely_mark(self, marks: Marks) -> str:
        """The decimal mark to assume if the numbers do not show it: a comma between semicolons, otherwise a point."""
        usual = "," if self.dialect.separator == ";" else "."
        for unclear in marks.unclear:
            if marks.is_mixed or usual not in unclear.cell:
                raise unclear.refusal()
        return usual

    def _is_footer(self, row: list[str]) -> bool:
        """Whether a row is a closing remark or a total. These begin with a word where data have a number or nothing."""
        first = next((cell for cell in row if cell), "")
        return not any(map(is_datum, row[: self.numeric[0] + 1])) and re.match(r"[-+]?[\d.]|-$", first) is None

    def _take_out_remarks(self) -> list[int]:
        worded = np.flatnonzero(~_BEGINS_A_NUMBER[self.lines.beginnings(_PASSED_OVER)[self.indices]])
        if len(worded) > min(_MOST_REMARKS, len(self) / 2):
            return []
        return self._take_out([row for row in worded.tolist() if row and self._is_remark(self.row(row))])

    def _take_out(self, rows: list[int]) -> list[int]:
        remarks = self.indices[rows].tolist()
        self.indices = np.delete(self.indices, rows) if rows else self.indices
        return remarks

    def _is_remark(self, row: list[str]) -> bool:
        """Whether a line among the rows is text. A row of data with one damaged cell is not a remark."""
        spoilt = len(row) == self.width > 1 and all(map(is_datum, row[1:])) and not _WORD.search(row[0])
        return not (self.is_row(row) or spoilt or all(is_datum(cell) for cell in row if cell))

    def _take_off_numbered_header(self) -> list[str]:
        """Remove leading rows of numbers that belong to the header. Returns the counts or steps among them."""
        self.indices = self.indices[self._numbered_prologue() :]
        start = self._counted_header() or self._odd_header()
        numbers = [cell for row in range(start) for cell in self.row(row)]
        self.indices = self.indices[start:]
        return numbers

    def _styles_of(self, start: int, count: int) -> set[tuple[int, bool]]:
        return _styles(self.row(row) for row in range(start, min(start + count, len(self))))

    def _numbered_prologue(self) -> int:
        """The number of leading rows that are header because text follows them and they are printed unlike the data."""
        worded = [row for row in self.breaks[:40] if row <= min(40, len(self) / 4) and self.text_before(row)]
        return next(
            (
                row
                for row in reversed(worded)
                if not self._styles_of(0, row) <= self._styles_of(row + _MOST_HEADER_NUMBERS, 30)
            ),
            0,
        )

    def _counted_header(self) -> int:
        """The number of leading rows up to one that states how many rows or values follow. 0 if none does."""
        if len(self) < 30:
            return 0
        leading, candidates = [self.row(index) for index in range(_MOST_HEADER_NUMBERS)], set[str]()
        values = sum(map(len, leading)) + (len(self) - len(leading) - 1) * self.width + len(self.row(-1))
        usual = self._styles_of(len(leading), 20)
        for count, row in enumerate(leading, 1):
            values -= len(row)
            # Full lines of whole numbers like those below them are samples, whatever numbers they hold.
            if (
                self.width > 3
                and (-1, False) in usual
                and all(len(each) == self.width for each in leading[:count])
                and _styles(leading[:count]) <= usual
            ):
                continue
            # If the data are whole numbers, one may equal the count by chance. The count must then be in the last row
            # before the data.
            candidates = set(row) | (candidates if (-1, False) not in usual or not _styles([row]) <= usual else set())
            if {str(len(self) - count), str(values)} & candidates:
                return count
        return 0

    def _odd_header(self) -> int:
        """The number of leading rows, up to three, that hold counts or time steps printed unlike the data below."""
        usual = self._styles_of(3, 30)
        if len(self) < 30 or len(usual) > self.width or (-1, False) in usual:
            return 0

        def is_odd(cell: str) -> bool:
            return style(cell) not in usual and (
                is_usual_step(value_of(cell)) or (cell.isdigit() and value_of(cell) >= 20)
            )

        return next((count for count in range(3) if not all(map(is_odd, self.row(count)))), 3)


def _styles(rows: Iterable[list[str]]) -> set[tuple[int, bool]]:
    return {style(cell) for row in rows for cell in row[:20] if is_value(cell)}


def _no_numbers() -> InputError:
    return InputError("record.no-numbers", "holds no table of numbers, and is in no format that Yure knows")
