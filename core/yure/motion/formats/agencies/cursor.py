"""Walking through a self-describing file, so that every error can name its line."""

import re
from array import array

import numpy as np

from yure.base import limits
from yure.base.messages import InputError, Message
from yure.base.values import Floats
from yure.motion.formats.fields import UNIT_SIZES, is_value, split_fields, split_touching, to_number, unit_named
from yure.motion.formats.lines import Lines, plain_numbers
from yure.motion.trace import check_length, not_acceleration, too_long

_LONGEST_HEADER_LINE = 400


class Cursor:
    """A position in the lines of a record file, which moves forward as the header and the values are read."""

    def __init__(self, lines: Lines) -> None:
        self.lines = lines
        filled = np.flatnonzero(lines.beginnings(b" \t\f\v") != ord("\n"))
        self._first, self.end = int(filled[0]), int(filled[-1]) + 1
        self.notices: list[Message] = []
        self.line = self._first
        """The number of the line last read, which is also the index of the next."""

    def find(self, pattern: str, start: int | None = None, within: int = 400) -> re.Match[str] | None:
        """Move to the next line that matches, looking from `start` if given."""
        expression = re.compile(pattern, re.IGNORECASE)
        first = self.line if start is None else max(start, self._first)
        for index in range(first, min(first + within, self.end)):
            # A spreadsheet fills a header's lines up with empty cells.
            if found := expression.search(self.lines[index][:_LONGEST_HEADER_LINE].rstrip(",;\t")):
                self.line = index + 1
                return found
        return None

    def entry(self, pattern: str, start: int | None = None, within: int = 40) -> str:
        """The first group that `pattern` matches in an optional header line, or an empty string.

        The cursor stays put.
        """
        line, found = self.line, self.find(pattern, start, within)
        self.line = line
        return (found[1] or "").strip() if found else ""

    def expect(self, pattern: str, what: str, start: int | None = None, within: int = 400) -> re.Match[str]:
        """Move to the next line that matches, or raise an error that names the missing entry `what`."""
        found = self.find(pattern, start, within)
        if found is None:
            error = InputError("record.header", "the header's “{what}” entry is missing or cannot be read", what=what)
            raise error.at(line=min(self.line + 1, self.end))
        return found

    def positive(self, cell: str) -> float:
        value = to_number(cell, self.line)
        if value <= 0:
            raise InputError("record.not-positive", "{cell} must be greater than zero", cell=cell).at(line=self.line)
        return value

    def unit(self, text: str) -> float:
        """The size in m/s² of the unit that `text` names."""
        unit = unit_named(text)
        if unit is None:
            raise InputError("record.unit", "“{unit}” is not a known unit of acceleration", unit=text).at(
                line=self.line
            )
        return UNIT_SIZES[unit]

    def not_acceleration(self, quantity: str) -> InputError:
        return not_acceleration(quantity.strip().lower()).at(line=self.line)

    def numbers(self, count: int | None, width: int | None = None, *, last: bool = False) -> Floats:
        """Read the next `count` values, or all that remain if it is None.

        `width` is the number of characters in a fixed field. If `last`, it is an error for more values to follow.
        """
        if count is not None:
            check_length(count)
        values = array("d")
        full_row = short_line = by_cells_until = 0
        while self.line < self.end and (count is None or len(values) < count):
            if len(values) > limits.SAMPLES:
                raise too_long().at(line=self.line)
            if full_row and not short_line and self.line >= by_cells_until:
                run = self.lines.run_from(self.line)[: None if count is None else (count - len(values)) // full_row]
                block, by_cells_until = _plain(run, width), self.line + len(run)
                if block is not None and block.shape[1] == full_row:
                    values.frombytes(block.tobytes())
                    self.line += len(run)
                    continue
            text = self.lines[self.line].rstrip(", \t")
            self.line += 1
            cells = split_fields(text, width) if width else split_touching(text.replace(",", " "))
            values.extend(to_number(cell, self.line) for cell in cells)
            if cells and short_line and count is None:
                raise InputError("record.gap", "a value is missing").at(line=short_line)
            full_row = full_row or len(cells)
            short_line = short_line or (self.line if 0 < len(cells) < full_row else 0)
        if count is None:
            return np.frombuffer(values)
        if len(values) < count:
            if short_line and short_line < self.line:
                raise InputError("record.gap", "a value is missing").at(line=short_line)
            raise self.truncated(len(values), count)
        # Some programs fill the last line with zeros.
        if any(values[count:]) or (last and self._numbers_follow()):
            error = InputError("record.surplus", "there are more values than the {count:,} in the header", count=count)
            raise error.at(line=self.line)
        return np.frombuffer(values)[:count]

    def truncated(self, found: int, count: int) -> InputError:
        error = InputError(
            "record.truncated", "the file ends after {found:,} of {count:,} values", found=found, count=count
        )
        return error.at(line=self.line)

    def _numbers_follow(self) -> bool:
        following = self.find(r"[^\s,]+")
        return following is not None and is_value(following[0])


def _plain(lines: list[str], width: int | None) -> Floats | None:
    """Parse lines quickly as (line, value). None if they need care, as when fixed fields touch and look like one."""
    if not lines or (width and max(map(len, " ".join(lines).split()), default=0) > width):
        return None
    return plain_numbers(lines)
