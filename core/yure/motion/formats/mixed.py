"""A table of names and numbers, such as a model's storeys, whose rows may be few and its cells empty."""

import re
from collections.abc import Callable
from itertools import zip_longest

from yure import limits
from yure.messages import InputError, message
from yure.motion.formats.body import COMMENT
from yure.motion.formats.dialect import Dialect
from yure.motion.formats.fields import is_value
from yure.motion.formats.lines import Lines

_TOTAL = re.compile(r"(?:total|sum|Σ|[合総小]?計)\W*", re.IGNORECASE)


class MixedTable:
    """Every line is header, a row, or among the `leftovers`. `is_known` tells a column's heading from other text."""

    def __init__(self, lines: Lines, is_known: Callable[[str], bool]) -> None:
        filled = {index + 1: lines[index] for index in range(len(lines)) if lines[index].strip(" \t,;")}
        if len(filled) > limits.SPRINGS:
            raise InputError("field.long", "takes at most {limit} entries", limit=limits.SPRINGS)
        separator = max("\t;,", key=lambda mark: sum(mark in line for line in filled.values()))
        is_separated = 2 * sum(separator in line for line in filled.values()) >= len(filled)
        dialect = Dialect(separator if is_separated else None, decimal_comma=separator == ";" and is_separated)
        cells = {number: self._cells(dialect, line) for number, line in filled.items()}
        numbered = [
            number for number, row in cells.items() if any(map(is_value, row)) and not COMMENT.match(filled[number])
        ]
        self.heading_line = next(
            (
                number
                for number, row in cells.items()
                if sum(map(is_known, row)) >= min(2, len(row) or 1) and not any(map(is_value, row))
            ),
            0,
        )
        numbered = [number for number in numbered if number > self.heading_line]
        if not numbered:
            raise InputError("sheet.empty", "holds no rows of numbers")
        above = [number for number in cells if number < numbered[0]]
        if not self.heading_line and above and sum(map(bool, cells[above[-1]])) > 1 and is_separated:
            self.heading_line = above[-1]
        parts = [cells[number] for number in above if 0 < self.heading_line <= number]
        self.headings = [_joined(column) for column in zip_longest(*parts, fillvalue="")]
        kept = [number for number in numbered if not any(map(_TOTAL.fullmatch, cells[number][:2]))]
        self.rows = [cells[number] for number in kept]
        used = set(kept)
        left_out = [number for number in cells if number >= numbered[0] and number not in used]
        self.leftovers = [
            message(
                "sheet.left-out",
                "These lines are remarks or totals, and were left out: {lines}",
                lines=", ".join(map(str, left_out[:20])),
            )
        ] * bool(left_out)

    @staticmethod
    def _cells(dialect: Dialect, line: str) -> list[str]:
        if dialect.separator is None:
            return re.sub(r"(?<=\w) (?=[(\[])", "", line).split()
        # A leading apostrophe is how text is kept from a spreadsheet's formulas.
        return [cell.removeprefix("'") for cell in dialect.cells(line)]


def _joined(parts: tuple[str, ...]) -> str:
    """A heading's later rows hold its unit."""
    name, *units = parts
    unit = "".join(units).strip("()[] ")
    return f"{name} ({unit})" if unit and name else name
