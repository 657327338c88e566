"""A table of names and numbers, such as a model's storeys, whose rows may be few and its cells empty."""

import functools
import re
from collections.abc import Callable, Collection
from dataclasses import replace

import numpy as np

from yure.base import limits
from yure.base.messages import InputError, Message, message
from yure.motion.formats import unread
from yure.motion.formats.body import Body
from yure.motion.formats.dialect import Dialect
from yure.motion.formats.fields import is_value
from yure.motion.formats.headings import BARE_FACTOR, headings, is_direction
from yure.motion.formats.lines import Lines
from yure.motion.formats.marks import Marks, marks_of, multiplier_notices
from yure.motion.formats.notation import with_plain_numbers

_TOTAL = re.compile(
    r"(?:(?:\w+ ){0,2}(?:(?:sub-?)?totals?|sum)(?: \w+)?|Σ\w?|(?:\w{0,6}(?:[合総小]|[\dF階層向]))?\s*計|[合総小]\s+計"
    r"|(?:合計|総|全)(?:重量|質量)|全体|平均値?|average|mean)(?: ?\([^)]*\))?\W*",
    re.IGNORECASE,
)
_FOLDED_CELL = re.compile(r'(?:^|(?<=[\t,;]))"(?:[^"\t]|""){1,300}"(?=[\t,;]|$)', re.MULTILINE)
# The first cell of a row of units.
_UNITS_LABEL = re.compile(r'(?i)^"?[(\[]?(?:単位|units?)[)\]]?"?(?=[\t,;]|$)')
_STOREY = re.compile(r"(?i)(?:[BR]|PH|[BP]?\d{1,3})(?:FL?|階|層)")
_DASHES = {*"-–—―ー"}
_NONE = re.compile("[-–—―ー]|なし|無し")
# Besides a number, these mark a row as data: a section (600×800), bars (4-D25), a ditto, or a number with its unit.
_DATUM = re.compile(
    r"[\d.,]+ ?[×xX*] ?[\d.,]+|\d+(?:[+/]\d+)?-D\d\d\S*|同[上左]|〃"
    r"|\d+[基台本個]|\d*\.?\d+ ?(?:[cm]?m|[kM]?N|tf?|kgf?)(?:/[cm]?m)?"
)
_LONGEST_HEADER = 60
# A longer text above the headings is a remark, even if it names a direction or an angle.
_LONGEST_GROUP = 24


class MixedTable(Body):
    """A table of text and numbers, with its `headings` and its `rows` of cells.

    `is_known` tells a column's heading from other text. `is_text` tells the headings whose cells are kept as written,
    and are not read as numbers. `is_workbook` says that the numbers come from a workbook, so a point is decimal.
    `is_count` tells the heading of counts, under which a dash makes a row that counts nothing.
    """

    def __init__(
        self,
        text: str,
        is_known: Callable[[str], bool],
        is_text: Callable[[str], bool] = lambda _: False,
        most_rows: int = limits.SPRINGS,
        *,
        is_workbook: bool = False,
        is_count: Callable[[str], bool] = lambda _: False,
    ) -> None:
        self._is_count, self._counts = is_count, list[int]()
        self._is_workbook = is_workbook
        self.without_applied: Callable[[str], str] = str
        """Takes out of a title what the caller has applied, so that `leftovers` does not quote it."""
        self._is_known, self._is_text, self._most_rows = functools.cache(is_known), is_text, most_rows
        self._heading_index, self._mark_notices, self._labels = -1, list[Message](), set[int]()
        try:
            super().__init__(Lines(with_plain_numbers(_unfolded(text))))
        except InputError as error:
            raise _no_rows() if error.code == "record.no-numbers" else error from None
        self._check_length(0)
        self._check_repeated_headings()
        self._check_no_gaps()
        self._check_no_split_number()
        self._check_no_merged_factor()
        self.rows = [self._cells(row) for row in range(len(self))]

    def _cells(self, row: int) -> list[str]:
        written = self.dialect.written_cells(self.text(row))
        cells = [written[place] if place in self._texts else cell for place, cell in enumerate(self.row(row))]
        # A leading apostrophe is how text is kept from a spreadsheet's formulas.
        return [cell.removeprefix("'") for cell in cells] + [""] * (self.width - len(cells))

    def _makes_a_row(self, cell: str) -> bool:
        return _is_number(cell)

    def _check_length(self, spare: int) -> None:
        if len(self) > self._most_rows + spare:
            raise InputError(
                "sheet.long",
                "has about {count:,} rows, and this table takes at most {limit:,}. Is it the right file?",
                count=len(self),
                limit=self._most_rows,
            )

    def take_up_labels(self, place: int, is_label: Callable[[str], bool]) -> None:
        """Where a line without data holds a label in column `place`, such as a storey, copy it to the row below."""
        of_rows = {*self.indices.tolist()}
        for row, cells in enumerate(self.rows):
            index = self.line_of(row) - 2
            above = self._heading_cells(index)
            if cells[place] or index in of_rows or len(above) <= place or not is_label(above[place]):
                continue
            is_alone = sum(map(bool, above)) == 1
            if is_alone or (index > self._heading_index and not any(map(_TOTAL.fullmatch, above))):
                cells[place] = above[place]
                self._labels |= {index} if is_alone else set()

    @property
    def totals(self) -> dict[int, dict[str, str]]:
        """The cells of each line that is named as a total, by the line's number and then by their headings."""
        others = set(range(self._heading_index + 1, len(self.lines))) - {*self.indices.tolist()}
        rows = {index + 1: self._heading_cells(index) for index in sorted(others)[: self._most_rows]}
        return {
            line: dict(zip(self.headings, cells, strict=False))
            for line, cells in rows.items()
            if any(_TOTAL.fullmatch(each) and not re.search("(?i)平均|average|mean", each) for each in cells[:3])
        }

    @property
    def heading_line(self) -> int:
        return self._heading_index + 1

    @property
    def leftovers(self) -> list[Message]:
        """Notices of what was left out or assumed.

        Every line that is neither a heading nor a row is quoted.
        """
        later = np.flatnonzero(self.lines.beginnings(b' \t\f\v,;|"') != ord("\n"))
        unused = {*later[later > self._heading_index].tolist()} - {*self.indices.tolist()} - self._heading_rows()
        unused -= self._labels
        unused = {index for index in unused if self.lines[index].strip()}
        lines = ", ".join(str(index + 1) for index in sorted(unused)[:20]) + (", …" if len(unused) > 20 else "")
        notice = message(
            "sheet.left-out",
            "These lines are remarks or totals, and were left out: {lines} (“{words}”)",
            lines=lines,
            words=unread.quoted(self.lines[index] for index in sorted(unused)),
        )
        # A multiplier in a heading is applied, and a title may repeat it.
        multipliers = [] if multiplier_notices(self.headings) else multiplier_notices(self._unjoined_titles())
        over_columns = self._words_over_columns()
        is_last_named = bool(over_columns) and not self._heading_cells(self._heading_index - 1)[0]
        titles = map(self.without_applied, self._unjoined_titles()[: self._heading_index - is_last_named])
        left_out = [notice] if unused else []
        return [*left_out, *self._mark_notices, *multipliers, *over_columns, *unread.title_notices(titles)]

    @property
    def titles(self) -> list[str]:
        """The lines above the headings."""
        return [self.lines[index][:1000] for index in range(self._heading_index)]

    def _unjoined_titles(self) -> list[str]:
        """The titles, without a last one whose cells have become parts of the headings."""
        pairs = zip(self._heading_cells(self._heading_index - 1), self.headings, strict=False)
        found = [cell in heading for cell, heading in pairs if cell]
        return self.titles[:-1] if found and all(found) else self.titles

    def _words_over_columns(self) -> list[Message]:
        """Name text that stands right above some headings, such as 累計. A title would begin at the first column."""
        cells = self._heading_cells(self._heading_index - 1)
        first = next((place for place, each in enumerate(self.headings) if each), 0)
        words = [
            cell
            for place, (cell, heading) in enumerate(zip(cells, self.headings, strict=False))
            if place > first and heading and cell not in heading
        ]
        if not words:
            return []
        return [
            message(
                "sheet.above-headings",
                "“{words}” stands above the headings, and was not applied. The values were read as they stand, each as "
                "that of one storey, member or device.",
                words=", ".join(dict.fromkeys(words)),
            )
        ]

    def _check_repeated_headings(self) -> None:
        """Refuse headings or units among the rows that differ from the first, since all rows are read under those."""
        above = [self._heading_cells(index) for index in range(self.header_lines)]
        for index in set(range(self.header_lines, int(self.indices[-1]))) - {*self.indices.tolist()}:
            cells = self._heading_cells(index)
            units = [cell for cell in cells if re.fullmatch(r"[(\[].+[)\]]", cell)]
            if not self._known_in(cells) and len(units) < 2:
                continue
            for place, cell in enumerate(cells):
                is_new = all(cell not in each[place : place + 1] for each in above)
                if is_new and place and (cell in units or self._is_known(cell)):
                    raise InputError(
                        "sheet.other-headings",
                        "“{cell}” differs from the heading above it. Give all rows the same headings and units, or "
                        "take each part by itself",
                        cell=cell,
                    ).at(line=index + 1)

    def _check_no_merged_factor(self) -> None:
        """Refuse a factor, and name a %, beside an empty cell over a like column. They may have been merged."""
        if self._is_workbook or self._heading_index < 0:
            return
        for index in range(max(self._heading_index - 1, 0), self.header_lines):
            cells = [*self._heading_cells(index), ""]
            for cell, beside, own, other in zip(cells, cells[1:], self.headings, self.headings[1:], strict=False):
                if beside or cell not in own or _is_number(cell):
                    continue
                unit, other_unit = (re.findall(r"[(\[]([^)\]\d]+)[)\]]", each) for each in (own, other))
                if cell.strip("()[]") == "%" and not other_unit and re.search(r"/|比|率|ratio", other):
                    self._mark_notices.append(
                        message(
                            "sheet.merged-per-cent",
                            "“{heading}” was read as a plain ratio. If the % to its left serves it too, write % over "
                            "it.",
                            heading=other,
                        )
                    )
                if BARE_FACTOR.fullmatch(cell) and unit and unit == other_unit:
                    raise InputError(
                        "sheet.merged-factor",
                        "“{cell}” may stand for “{heading}” too, as a merged cell would, or for its own column alone. "
                        "Write it over both, or write - over the second",
                        cell=cell,
                        heading=other,
                    ).at(line=index + 1)

    def _check_no_gaps(self) -> None:
        """Refuse a short row in a table divided by blanks, unless its cells stand under those of a full row."""
        rows = [] if self.dialect.separator else [*map(self.text, range(len(self)))]
        ends = [self.dialect.word_ends(line) for line in rows]
        full = max(ends, key=len, default=())
        for row, own in enumerate(ends):
            if len(own) < len(full) and (own[1:] != full[1 : len(own)] or "  " not in rows[row]):
                raise InputError(
                    "sheet.short-row",
                    "has fewer cells than other rows, and blanks do not show which is missing. Write - in its place",
                ).at(line=self.line_of(row))

    def _check_no_split_number(self) -> None:
        """Refuse a row with more numbers than headings, if the comma in a number such as 6,000 could be the cause."""
        named = max((place + 1 for place, each in enumerate(self.headings) if each), default=self.width)
        for row in range(len(self)) if self.dialect.separator == "," and not self._is_workbook else ():
            cells = self.row(row)
            if not any(map(is_value, cells[named:][:1])) or all(any(self.row(at)[named:]) for at in range(len(self))):
                continue
            if found := re.search(r'(?<![\d."])[1-9]\d{0,2},\d{3}(?![\d"])', self.text(row)):
                raise InputError(
                    "sheet.split-number",
                    "has more numbers than headings, so “{cell}” could be one number or two. Write numbers without "
                    "commas, or give the last column a heading",
                    cell=found[0],
                ).at(line=self.line_of(row))

    def _heading_rows(self) -> set[int]:
        """The line indices of further heading rows under the first, such as a row of units."""
        return {
            index
            for index in range(self._heading_index + 1, self.header_lines)
            if self._heading_index >= 0
            and all(
                cell.strip("()[]-") in each or _UNITS_LABEL.fullmatch(cell)
                for cell, each in zip(self._heading_cells(index), self.headings, strict=False)
            )
        }

    def is_row(self, row: list[str]) -> bool:
        """Whether cells are a row of data. A total is not, nor is a repeated heading row, even if it holds a number."""
        is_none = "なし" in row[:3] or any(_NONE.fullmatch("".join(row[at:][:1])) for at in self._counts)
        has_none = self._counts and is_none and re.search(r"\d", "".join(row[:2]))
        return (
            bool(has_none or any(map(_is_number, row)))
            and not any(map(_TOTAL.fullmatch, row[:3]))
            and not self._known_in(row)
        )

    def _known_in(self, row: list[str]) -> int:
        """The number of known headings in a row, if there are enough to make it a heading row. Otherwise 0."""
        words = [cell for cell in row if cell and not _is_number(cell)]
        numbers = sum(map(bool, row)) - len(words)
        known = sum(map(self._is_known, words)) if len(words) > numbers else 0
        return known * (known >= min(2, len(row) or 1) and known > numbers)

    def _sample(self) -> list[str]:
        # Check the length before any row is parsed, so that a record that was chosen by mistake is refused at once.
        self._check_length(self._most_rows + _LONGEST_HEADER)
        return [self.lines[index] for index in self.indices.tolist()]

    def _dialect(self, sample: list[str], header: str, field_width: int | None) -> Dialect:
        """Cells may be empty and names may hold blanks, so any separator is preferred to blanks."""
        numbered = [line for line in sample if re.search(r"\d", line)] or sample
        usual = [mark for mark in "\t;|," if 2 * sum(mark in line for line in numbered) >= len(numbered)]

        def divides_headings(mark: str | None) -> bool:
            rows = (Dialect(mark).cells(line[:1000]) for line in sample[:_LONGEST_HEADER] if not mark or mark in line)
            return any(sum(self._is_known(cell) for cell in row if not _is_number(cell)) > 1 for row in rows)

        # In a short table, the punctuation of the remarks can outnumber the separators of the rows.
        marks: list[str | None] = [usual[0] if usual else None, *usual, *"\t;|,"]
        return Dialect(next(filter(divides_headings, marks), marks[0]))

    def _settle_marks(self, columns: Collection[int]) -> None:
        """Decide the decimal mark from the numeric columns only. Grid lines such as `1,3` are text."""
        self.headings = self._headings()
        self._texts = {place for place, heading in enumerate(self.headings) if self._is_text(heading)}
        numeric = set(range(self.width)) - self._texts
        if self._is_workbook or self.dialect.separator == ",":
            super()._settle_marks(numeric)
            return
        # Cells pasted from a spreadsheet are as it shows them, so points may group thousands though no comma is seen.
        rows = [(self.line_of(row), self.dialect.written_cells(self.text(row))) for row in range(len(self))]
        marks = marks_of(rows, numeric)
        mark = marks.table or self._likely_mark(marks)
        self.dialect = replace(self.dialect, decimal_comma=mark == ",", column_marks=marks.columns)
        if not marks.table and mark == ".":
            self._doubt_points(rows, numeric)

    def _doubt_points(self, rows: list[tuple[int, list[str]]], numeric: Collection[int]) -> None:
        """Name a number such as `4.900` in a table where nothing shows the point to be decimal.

        It is refused beside whole numbers such as 980 in its column, which suggest 4,900.
        """
        unclear = {place: each for place in numeric for each in marks_of(rows, [place]).unclear if "." in each.cell}
        # No length in these tables is thousands of metres.
        if not unclear or any(re.search(r"[(\[]m[)\]]", "".join(self.headings[place:][:1])) for place in unclear):
            return
        for place, each in unclear.items():
            if any(re.fullmatch(r"[1-9]\d\d", "".join(cells[place:][:1])) for _, cells in rows):
                raise each.refusal()
        self._mark_notices.append(min(unclear.values()).notice("."))

    def _likely_mark(self, marks: Marks) -> str:
        """Read an ambiguous `7,250` in the customary way, with a notice. Spreadsheets often show whole numbers so."""
        commas = [each for each in marks.unclear if "," in each.cell]
        if marks.is_mixed or not commas:
            return super()._likely_mark(marks)
        usual = "," if self.dialect.separator == ";" else "."
        self._mark_notices.append(commas[0].notice(usual))
        return usual

    def _columns(self) -> tuple[int, list[int]]:
        """Find the headings, then the width and the numeric columns.

        Lines above the headings are titles, even with numbers.
        """
        self._heading_index = self._first_heading_row()
        self._counts = [at for at, cell in enumerate(self._heading_cells(self._heading_index)) if self._is_count(cell)]
        self.indices = self.indices[self.indices > self._heading_index]
        rows = [row for row in map(self.row, range(len(self))) if self.is_row(row)]
        if not rows:
            raise _no_rows()
        width = max(map(len, [*rows, self._heading_cells(self._heading_index)]))
        return width, [place for place in range(width) if any(_is_number("".join(row[place:][:1])) for row in rows)]

    def _first_heading_row(self) -> int:
        """The line index of the first heading row, or −1.

        A title can hold known words too, but it is narrower than the headings under it.
        """
        found, widest = -1, 0
        for index in range(min(len(self.lines), _LONGEST_HEADER)):
            cells = self._heading_cells(index)
            if found >= 0 and self.is_row(cells):
                break
            if self._known_in(cells) and (found < 0 or 2 * widest <= len(cells)):
                found, widest = index, len(cells)
        return found

    def _heading_cells(self, index: int) -> list[str]:
        line = self.lines[index] if index >= 0 else ""
        return self.dialect.cells(line if self.dialect.separator else re.sub(r"(?<=\w) (?=[(\[])", "", line))

    def _is_footer(self, row: list[str]) -> bool:
        return not self.is_row(row)

    def _take_out_remarks(self) -> list[int]:
        return self._take_out([row for row in range(len(self)) if not self.is_row(self.row(row))])

    def _take_off_numbered_header(self) -> list[str]:
        return []

    def _is_subheading(self, index: int) -> bool:
        """Whether a line under the headings is a title for the rows below, or a row without numbers."""
        first, *others = self._heading_cells(index) or [""]
        if index <= self._heading_index or self.width < 2 or _UNITS_LABEL.fullmatch(first):
            return False
        if _STOREY.fullmatch(first) and self._is_text(self._heading_cells(self._heading_index)[0]):
            return True
        if re.fullmatch(r"[(\[]\S{1,8}[)\]]|-", first) or (any(others) and not (first and _DASHES & {*others})):
            return False
        if any(others) and {*others} <= {"", *_DASHES}:
            return True
        above = self._heading_cells(self._heading_index)[0]
        return self._is_known(above) and not self._is_known(f"{above} {first}")

    def _headings(self) -> list[str]:
        first = self._heading_index
        if first < 0:
            first = self.header_lines - 1
            if first < 0 or sum(map(bool, self._heading_cells(first))) <= max(self.width / 2, 1):
                return [""] * self.width
            self._heading_index = first
        # Merged cells above may name groups of columns by their direction.
        groups = [cell for cell in self._heading_cells(first - 1) if cell]
        first -= bool(groups) and all(len(each) <= _LONGEST_GROUP and is_direction(each) for each in groups)
        header = [self.lines[index] for index in range(first, self.header_lines) if not self._is_subheading(index)]
        header = [_UNITS_LABEL.sub("", line, count=1) if self.dialect.separator else line for line in header]
        return [each.text for each in headings(header, self.dialect, self.width, lambda _: True, sparse=True)]


def _is_number(cell: str) -> bool:
    """Whether a cell marks its row as data."""
    return is_value(cell.removesuffix("%")) or _DATUM.fullmatch(cell) is not None


def _unfolded(text: str) -> str:
    """Replace line breaks inside quoted cells by spaces. A heading often has its unit on a second line."""
    return _FOLDED_CELL.sub(lambda cell: re.sub(r"(?<=\d)\n(?=\d)", " & ", cell[0]).replace("\n", " "), text)


def _no_rows() -> InputError:
    return InputError("sheet.empty", "holds no rows of numbers")
