"""A table of names and numbers, such as a model's storeys, whose rows may be few and its cells empty."""

import re
from collections.abc import Callable

from yure import limits
from yure.messages import InputError, Message, message
from yure.motion.formats.body import Body
from yure.motion.formats.dialect import Dialect
from yure.motion.formats.fields import is_value
from yure.motion.formats.headings import headings, is_direction
from yure.motion.formats.lines import Lines

_TOTAL = re.compile(r"(?:total|sum|Σ|[合総小]?\s*計)\W*", re.IGNORECASE)
_FOLDED_CELL = re.compile(r'(?:^|(?<=[\t,;]))"(?:[^"\t]|""){1,300}"(?=[\t,;]|$)', re.MULTILINE)
_LONGEST_HEADER = 60


class MixedTable(Body):
    """`is_known` tells a column's heading from other text."""

    def __init__(self, text: str, is_known: Callable[[str], bool]) -> None:
        self._is_known, self._heading_index = is_known, -1
        lines = Lines(_unfolded(text))
        if len(lines) > 10 * limits.SPRINGS:
            raise InputError("field.long", "takes at most {limit} entries", limit=limits.SPRINGS)
        try:
            super().__init__(lines)
        except InputError as error:
            raise _no_rows() if error.code == "record.no-numbers" else error from None
        if len(self) > limits.SPRINGS:
            raise InputError("field.long", "takes at most {limit} entries", limit=limits.SPRINGS)
        # A leading apostrophe is how text is kept from a spreadsheet's formulas.
        self.rows = [[cell.removeprefix("'") for cell in self.row(row)] for row in range(len(self))]
        self.rows = [row + [""] * (self.width - len(row)) for row in self.rows]
        self.headings = self._headings()

    @property
    def heading_line(self) -> int:
        return self._heading_index + 1

    @property
    def leftovers(self) -> list[Message]:
        later = self._filled()
        left_out = sorted({*later[later > self.header_lines].tolist()} - {*self.indices.tolist()})
        lines = ", ".join(str(index + 1) for index in left_out[:20])
        notice = message("sheet.left-out", "These lines are remarks or totals, and were left out: {lines}", lines=lines)
        return [notice] * bool(left_out)

    def is_row(self, row: list[str]) -> bool:
        """A heading may be repeated among the rows, and may hold a number."""
        return any(map(is_value, row)) and not any(map(_TOTAL.fullmatch, row[:2])) and not self._is_heading(row)

    def _is_heading(self, row: list[str]) -> bool:
        known = sum(map(self._is_known, row))
        return known >= min(2, len(row) or 1) and known > sum(map(is_value, row))

    def _sample(self) -> list[str]:
        return [self.lines[index] for index in self.indices.tolist()]

    def _dialect(self, sample: list[str], header: str, field_width: int | None) -> Dialect:
        """Cells may be empty and names may hold blanks, so any separator is preferred to blanks."""
        numbered = [line for line in sample if re.search(r"\d", line)] or sample
        separator = next((mark for mark in "\t;," if 2 * sum(mark in line for line in numbered) > len(numbered)), None)
        cells = [cell for line in numbered for cell in Dialect(separator).cells(line)]
        # What is left with a comma is no number grouped in thousands.
        has_commas = any(re.fullmatch(r"[-+]?\d+,\d+(?:[eE][-+]?\d+)?", cell) for cell in cells)
        has_points = any(re.fullmatch(r"[-+]?\d*\.(?!\d{3}$)\d+", cell) for cell in cells)
        return Dialect(separator, decimal_comma=not has_points and (has_commas or separator == ";"))

    def _columns(self) -> tuple[int, list[int]]:
        """Whatever stands above the headings is a title, though it hold numbers."""
        above = range(min(len(self.lines), _LONGEST_HEADER))
        self._heading_index = next((i for i in above if self._is_heading(self._heading_cells(i))), -1)
        self.indices = self.indices[self.indices > self._heading_index]
        rows = [row for row in map(self.row, range(len(self))) if self.is_row(row)]
        if not rows:
            raise _no_rows()
        width = max(map(len, [*rows, self._heading_cells(self._heading_index)]))
        return width, [place for place in range(width) if any(is_value("".join(row[place:][:1])) for row in rows)]

    def _heading_cells(self, index: int) -> list[str]:
        line = self.lines[index] if index >= 0 else ""
        return self.dialect.cells(line if self.dialect.separator else re.sub(r"(?<=\w) (?=[(\[])", "", line))

    def _is_footer(self, row: list[str]) -> bool:
        return not self.is_row(row)

    def _take_out_remarks(self) -> list[int]:
        return self._take_out([row for row in range(len(self)) if not self.is_row(self.row(row))])

    def _take_off_numbered_header(self) -> list[str]:
        return []

    def _headings(self) -> list[str]:
        first = self._heading_index
        if first < 0:
            first = self.header_lines - 1
            if first < 0 or sum(map(bool, self._heading_cells(first))) <= max(self.width / 2, 1):
                return [""] * self.width
            self._heading_index = first
        # Merged cells above may name groups of columns by their direction.
        groups = [cell for cell in self._heading_cells(first - 1) if cell]
        first -= bool(groups) and all(map(is_direction, groups))
        header = [self.lines[index] for index in range(first, self.header_lines)]
        return [each.text for each in headings(header, self.dialect, self.width, lambda _: True, sparse=True)]


def _unfolded(text: str) -> str:
    """A spreadsheet quotes a cell that has a line break in it, as headings with their units often do."""
    return _FOLDED_CELL.sub(lambda cell: cell[0].replace("\n", " "), text)


def _no_rows() -> InputError:
    return InputError("sheet.empty", "holds no rows of numbers")
