"""How a table's lines divide into cells: separator, decimal mark, fixed fields."""

import csv
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from itertools import pairwise

from yure.motion.formats.fields import split_fields, split_touching
from yure.motion.formats.marks import plain_number, shown_mark

_FORTRAN_FORMAT = re.compile(r"\b\d*(?:[FEDG](\d{1,3})\.\d+|(?<=\d)I(\d{1,3}))\b", re.IGNORECASE)
_COMMA_DECIMAL = re.compile(r"[-+]?(\d+|[1-9]\d{0,2}(\.\d{3})+)(,\d+)?([eE][-+]?\d+)?")
_BLANK_IN_THOUSANDS = re.compile(r"(?:^|(?<=\t))([-+]?[1-9]\d{0,2})(?: \d{3})+(?=[.,\t]|$)")
_LONGEST_SAMPLED = 1200
_STAMP = re.compile(
    r"""(?<![\d.:])
    (?:(?:\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]\d\d(?:\d\d)?)[T_,;"\s-]{1,4})?
    (?:(?P<hours>\d\d?):)?(?P<minutes>\d\d?):(?P<seconds>\d\d)
    (?:(?:\.|,(?=\d{1,9}(?:Z|[-+][\d:]{4,5})?"?;))(?P<fraction>\d{1,9}))?(?:Z|[-+]\d\d:?\d\d(?![\d.]))?""",
    re.VERBOSE,
)


@dataclass(frozen=True)
class Dialect:
    separator: str | None = None
    """The character between cells. None if blanks divide them."""
    decimal_comma: bool = False
    field_width: int | None = None
    point_spacing: int | None = None
    """A likely field width, used only on lines that blanks and signs do not divide."""
    has_stamps: bool = False
    """Whether the rows hold time stamps, such as 05:46:52.01."""
    column_marks: Mapping[int, str] = field(default_factory=dict)
    """The decimal mark of each column, for a table that uses both the point and the comma."""

    def unstamped(self, line: str) -> str:
        """The line with each time stamp replaced by its seconds since midnight."""
        return _STAMP.sub(_seconds, line) if self.has_stamps else line

    def simplified(self, lines: list[str]) -> list[str]:
        """The lines with time stamps and decimal commas converted, so that NumPy's reader can parse them."""
        lines = list(map(self.unstamped, lines)) if self.has_stamps else lines
        # If the text has points as well as decimal commas, the points group thousands and the lines are left alone.
        if self.decimal_comma and self.separator != "," and "." not in (text := "\n".join(lines)):
            return text.replace(",", ".").split("\n")
        return lines

    def word_ends(self, line: str) -> tuple[int, ...]:
        joined = _STAMP.sub(lambda stamp: "@" * len(stamp[0]), line) if self.has_stamps else line
        return tuple(word.end() for word in re.finditer(r"\S+", joined))

    def stamp_column(self, line: str) -> int | None:
        marked = self.cells(_STAMP.sub("@", line)) if self.has_stamps else []
        return marked.index("@") if "@" in marked else None

    def cells(self, line: str) -> list[str]:
        """The cells of a line, with each number given a decimal point and no marks between thousands."""
        cells, usual = self.written_cells(line), "," if self.decimal_comma else "."
        if not self.decimal_comma and not re.search(r"[, '’]", "".join(cells)):
            return cells
        return [plain_number(cell, self.column_marks.get(place, usual)) for place, cell in enumerate(cells)]

    def written_cells(self, line: str) -> list[str]:
        """The cells of a line with their numbers as written. Empty cells at the end are dropped."""
        line = self.unstamped(line)
        if self.separator is None:
            line = line.replace('"', " ").rstrip(",; \t")
            cells = split_fields(line, self.field_width) if self.field_width else split_touching(line)
            if self.point_spacing and any(cell.count(".") > 1 for cell in cells):
                cells = split_fields(line, self.point_spacing)
        else:
            quoted = '"' in line and len(line) < csv.field_size_limit()
            raw = (
                next(csv.reader([line], delimiter=self.separator, skipinitialspace=True))
                if quoted
                else line.split(self.separator)
            )
            cells = [cell.strip() for cell in raw]
            while cells and not cells[-1]:
                cells.pop()
        return cells


def _seconds(stamp: re.Match[str]) -> str:
    hours, minutes, seconds = (int(part or 0) for part in stamp.group("hours", "minutes", "seconds"))
    return f"{3600 * hours + 60 * minutes + seconds}.{stamp['fraction'] or 0}"


def sniff(sample: list[str], header: str = "", field_width: int | None = None) -> Dialect:
    """Judge the dialect from a sample of the table's rows.

    The decimal mark is only a first guess, which is later settled from the whole table.
    """
    if sum(_STAMP.search(line, 0, _LONGEST_SAMPLED) is not None for line in sample) > len(sample) / 2:
        # Each time stamp is replaced by 0, because its fraction says nothing about the other numbers' decimal mark.
        return replace(sniff([_STAMP.sub("0", line) for line in sample], "", field_width), has_stamps=True)
    if field_width:
        return Dialect(field_width=field_width)
    sample = [line[:_LONGEST_SAMPLED].rstrip(",; \t") for line in sample]

    def most(test: str) -> bool:
        return sum(re.search(test, line) is not None for line in sample) > len(sample) / 2

    text = "\n".join(sample)
    commas = len(re.findall(r"\d,\d", text)) > len(re.findall(r"\d\.\d", text))
    for separator in ";|":
        if most(re.escape(separator)):
            return Dialect(separator, commas)
    if commas and most('"') and most(r'","|",[-\d]|\d,"'):
        return Dialect(",", True)
    if most(r"\t") and any(_BLANK_IN_THOUSANDS.search(line) for line in sample):
        sample = [_BLANK_IN_THOUSANDS.sub(r"\1", line) for line in sample]
    words = "\n".join(sample).replace('"', " ").split()
    commas = commas or any(shown_mark(word) == "," for word in words)
    if commas and all(_COMMA_DECIMAL.fullmatch(word) for word in words) and not _counts_up(sample):
        return Dialect("\t" if most(r"\S\t") and not most(" ") else None, True)
    if most(r"^[^\t]*,[^\t]*$|,\t|\t,"):
        return Dialect(",")
    if most(r"\t") and not most(r"\t\t+\S|\d +[-.\d]"):
        return Dialect("\t")
    stated = _FORTRAN_FORMAT.search(header)
    width = int(stated[1] or stated[2]) if stated else 0
    if width > 1 and all(len(line) % width == 0 for line in sample):
        return Dialect(field_width=width)
    return Dialect(point_spacing=_point_spacing(sample))


def _counts_up(sample: list[str]) -> bool:
    """Whether lines such as `1,25` and `2,31` are a row counter and a value, rather than decimal numbers."""
    firsts = [int(found[1]) for line in sample if (found := re.match(r"\s*(\d+),\d+$", line))]
    steps = [b - a for a, b in pairwise(firsts)]
    return len(steps) > 1 and min(steps) > 0 and max(steps) - min(steps) <= 1


def _point_spacing(sample: list[str]) -> int | None:
    """The constant distance between decimal points, which is the width of fixed fields. None if it varies."""
    points = [[found.start() for found in re.finditer(r"\.", line)] for line in sample]
    gaps = {b - a for line in points for a, b in pairwise(line)}
    return gaps.pop() if len(gaps) == 1 else None
