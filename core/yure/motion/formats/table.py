"""Rows of numbers under a header of any kind, each row with its line number."""

import re
from collections import Counter
from dataclasses import dataclass
from typing import Self

import numpy as np

from yure.messages import InputError
from yure.motion.formats.dialect import Dialect, sniff
from yure.motion.formats.fields import to_number
from yure.typed import is_number
from yure.values import Floats

# What programs write where a number should be. Such a line is damaged data, never a title or a comment.
_FAILED_NUMBER = re.compile(r"[-+]?(nan|inf(inity)?|n/?a|null|none|\*{3,}|#(n/a|value!|div/0!|num!|ref!|name\?))", re.I)
_COMMENT = re.compile(r"\s*\"?(#(?!N/A|VALUE!|DIV/0!|NUM!|REF!|NAME\?)|%|//|!)", re.I)
_BLANK = re.compile(r"[\s,;|\"]*")
_SAMPLE = 60


def _is_datum(cell: str) -> bool:
    return is_number(cell) or _FAILED_NUMBER.fullmatch(cell) is not None


@dataclass
class Table:
    dialect: Dialect
    rows: list[list[str]]
    line_numbers: list[int]
    width: int
    numeric: list[int]
    """The columns that hold numbers."""
    header_lines: int
    footer_line: int | None

    @classmethod
    def parse(
        cls, lines: list[str], skip: int | None = None, width: int | None = None, field_width: int | None = None
    ) -> Self:
        """Find the body, unless `skip` says where it starts."""
        kept = [
            (number, line)
            for number, line in enumerate(lines[skip or 0 :], (skip or 0) + 1)
            if not (_BLANK.fullmatch(line) or _COMMENT.match(line))
        ]
        digits = [line for _, line in kept[-20_000:] if not re.search(r"[^\W\deEdD]{2}", line)] or [
            line for _, line in kept
        ]
        sample = digits[max(0, len(digits) - _SAMPLE - 1) : -1] or digits
        dialect = sniff(sample, "\n".join(lines[:60]), field_width)
        sampled = [cells for line in sample if any(map(is_number, cells := dialect.cells(line)))]
        if not sampled:
            raise InputError("record.no-numbers", "holds no table of numbers, and is in no format that Yure knows")
        rows = [dialect.cells(line) for _, line in kept]
        full = width or Counter(len(row) for row in rows if any(map(is_number, row[-2:]))).most_common(1)[0][0]
        typical = [row for row in rows if len(row) == full]
        typical = typical[len(typical) // 2 :][:_SAMPLE]
        numeric = [i for i in range(full) if width or sum(_is_datum(row[i]) for row in typical) > len(typical) / 2]
        if not numeric:
            raise InputError("record.no-numbers", "holds no table of numbers, and is in no format that Yure knows")

        def is_body(row: list[str]) -> bool:
            cells = [row[i] for i in numeric if i < len(row)]
            return len(row) == full and any(cells) and all(not cell or _is_datum(cell) for cell in cells)

        first = 0 if skip is not None else next((i for i, row in enumerate(rows) if is_body(row)), 0)
        last = len(rows)
        while last > first + 1 and _is_footer(rows[last - 1], numeric):
            last -= 1
        numbers = [number for number, _ in kept]
        table = cls(dialect, rows[first:last], numbers[first:last], full, numeric, numbers[first] - 1, None)
        table.footer_line = numbers[last] if last < len(rows) else None
        if skip is None:
            table._drop_counted_header()
        return table

    def _drop_counted_header(self) -> None:
        """A leading row that holds the number of rows or values after it belongs to the header."""
        values = sum(map(len, self.rows))
        for index, row in enumerate(self.rows[:6]):
            values -= len(row)
            following = len(self.rows) - index - 1
            if following >= 50 and {str(following), str(values)} & set(row):
                del self.rows[: index + 1], self.line_numbers[: index + 1]
                self.header_lines = self.line_numbers[0] - 1
                return

    def _check_widths(self) -> None:
        for row, line in zip(self.rows, self.line_numbers, strict=True):
            if len(row) > self.width and is_number(row[self.width]):
                error = InputError(
                    "record.ragged",
                    "has {found} values where other lines have {width}",
                    found=len(row),
                    width=self.width,
                )
                raise error.at(line=line)

    def column(self, index: int, may_end_early: bool = False) -> Floats:
        self._check_widths()
        cells = [row[index] if index < len(row) else "" for row in self.rows]
        # One short line at the end is a cut-off file; a run of them is a shorter component.
        if may_end_early and len(cells) > 3 and not cells[-1] and not cells[-2]:
            while cells and not cells[-1]:
                cells.pop()
        return _numbers(cells, self.line_numbers)

    def in_reading_order(self, columns: list[int]) -> Floats:
        """Consecutive samples along each row. Only the last row may be short."""
        self._check_widths()
        cells = [row[i] if i < len(row) else "" for row in self.rows[:-1] for i in columns]
        cells += [self.rows[-1][i] for i in columns if i < len(self.rows[-1])]
        return _numbers(cells, np.repeat(self.line_numbers, len(columns)).tolist())

    def glance(self, index: int) -> Floats:
        """The first values of a column, leaving out whatever is not a number."""
        cells = (row[index] for row in self.rows[:20_000] if index < len(row))
        values = np.array([float(cell.lower().replace("d", "e")) for cell in cells if is_number(cell)])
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
            raise error.at(line=self.line_numbers[wrong[0] + 1])
        doubt = max(np.abs(steps - usual).max() / len(steps), 1e-9 * step)
        rounder = [float(f"{step:.2g}"), 1 / max(round(1 / step), 1) if step > 0 else 0.0]
        return next((candidate for candidate in rounder if abs(candidate - step) <= doubt), step)


def _is_footer(row: list[str], numeric: list[int]) -> bool:
    """A closing remark or a row of totals begins with a word where the data has a number or nothing."""
    first = next((cell for cell in row if cell), "")
    return not any(_is_datum(cell) for cell in row[: numeric[0] + 1]) and re.match(r"[-+]?[\d.]|-$", first) is None


def _numbers(cells: list[str], lines: list[int]) -> Floats:
    try:
        values = np.array(cells, dtype=float)
        if np.isfinite(values).all():
            return values
    except ValueError:
        pass
    return np.array([to_number(cell, line) for cell, line in zip(cells, lines, strict=False)])
