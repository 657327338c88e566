"""An xlsx workbook as tab-separated text, so that a row number is a line number."""

import functools
import html
import io
import re
import warnings
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import IO, Any, NamedTuple

from yure.base import limits
from yure.base.messages import InputError, Message, message
from yure.base.number_parsing import is_number, normalise
from yure.motion.formats.containers.cell_formats import Style, shown
from yure.motion.formats.unread import quoted

# openpyxl's read-only mode reports neither merged cells nor formulas without a saved value, so these are looked for in
# the sheet's XML.
_MERGED = re.compile(rb'mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"')
# Merged text of more characters than this is a remark.
_LONGEST_ENTRY = 24
_OF_A_MEMBER = re.compile(
    r"[\d.,]+ ?[×xX*] ?[\d.,]+(?: ?[cm]?m)?$|φ ?\d+$|\d+(?:[+/]\d+)? ?-? ?[DSTφ]\d\d"
    r"|[□口ロ]?-?[DS]\d\d.{0,6}@|(?:SD|Fc)\d{2,3}[AB]?$"
)
_UNIT_OR_FACTOR = re.compile(r"[(\[（]?(?:[×xX] ?10\S{0,4}|[%％])[)\]）]?|[(\[（][a-zA-Z/%％·・²2]{1,12}[)\]）]")
_UNSAVED_FORMULA = re.compile(
    rb"(?:</(?:\w+:)?f>|<(?:\w+:)?f\b[^<>]*/>)\s*(?:<(?:\w+:)?v\s*(?:/>|></(?:\w+:)?v>)\s*)?</(?:\w+:)?c>"
)
_CELL = re.compile(rb'<(?:\w+:)?c\b(?=[^>]*\br="(\w+)")([^>]*)>')
_COMMENT = re.compile(r'<(?:\w+:)?comment\b[^<>]*?\bref="(\w+)"')
_SHAPE = re.compile(r"<(?:\w+:)?txBody\b")
_TEXT = re.compile(r"<(?:\w+:)?t(?: [^<>]*)?>([^<]*)<|</(?:\w+:)?p>")
# Excel's copy of a threaded comment begins with an explanation for older versions, which ends in a link and a label.
_PREAMBLE = re.compile(r"(?s)^\[.{0,600}?linkid=870924\s*\w+ ?:")
_MOST_NAMED = 10
# Excel has no row beyond this one.
_MOST_ROWS = 2**20


class Sheet(NamedTuple):
    text: str
    is_hidden: bool
    unsaved_formula: str
    """The first cell, such as B2, whose formula has no saved value. A program that does not calculate leaves those."""
    notices: tuple[Message, ...]
    """What is hidden, struck through, raised or commented on, and how it was read."""
    merged: Sequence[tuple[int, int, int, int]] = ()
    """The left column, top row, right column and bottom row of each merged cell, counted from 1."""
    is_named_by_yure: bool = False
    """Whether the sheet still has the numbered name that an export gave it."""


@dataclass
class _Formatted:
    """The places in a sheet where formatting bears on the values."""

    hidden_rows: list[int] = field(default_factory=list)
    hidden_columns: list[str] = field(default_factory=list)
    struck: dict[int, list[str]] = field(default_factory=dict)
    """The cells that are wholly struck through, by their row's number."""
    deleted_rows: list[int] = field(default_factory=list)
    """The rows in which every cell is struck through."""
    revised: list[str] = field(default_factory=list)
    marks: list[str] = field(default_factory=list)

    def notices(self) -> Iterator[Message]:
        if rows := _listed(self.hidden_rows):
            yield message(
                "record.hidden-rows", "These rows are hidden, but were read like the others: {rows}", rows=rows
            )
        if names := _listed(self.hidden_columns):
            yield message(
                "record.hidden-columns", "These columns are hidden, but were read like the others: {names}", names=names
            )
        if rows := _listed(self.deleted_rows):
            yield message("record.struck-rows", "These rows are struck through, and were left out: {rows}", rows=rows)
        if words := _listed(self.revised):
            yield message(
                "record.revised", "Text that is struck through beside other text was left out: {words}", words=words
            )
        if words := _listed([cell for row in self.struck.keys() - self.deleted_rows for cell in self.struck[row]]):
            yield message(
                "record.struck",
                "Text that is struck through was read like the rest: {words}. Delete it if it no longer holds.",
                words=words,
            )
        if words := _listed(self.marks):
            yield message(
                "record.footnotes",
                "Raised marks were taken as footnotes, and left out: {words}. Check what the notes say.",
                words=words,
            )


def _listed(items: Sequence[object]) -> str:
    return ", ".join(map(str, items[:_MOST_NAMED])) + (", …" if len(items) > _MOST_NAMED else "")


def is_workbook(data: bytes) -> bool:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("file.xls", "is an old-style or password-protected workbook; save it as xlsx or CSV")
    return data.startswith(b"PK\x03\x04")


def sheets(data: bytes) -> dict[str, Sheet]:
    """The sheets that hold anything, by name."""
    import openpyxl

    try:
        zipped = zipfile.ZipFile(io.BytesIO(data))
        if sum(entry.file_size for entry in zipped.infolist()) > 2 * limits.RECORD_BYTES:
            raise InputError("file.workbook-large", "is a workbook too large to read")
        with warnings.catch_warnings():
            # openpyxl warns of the styles and extensions that it drops. Only the values matter here.
            warnings.simplefilter("ignore")
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, rich_text=True)
            found = {sheet.title: _read(sheet, zipped) for sheet in book.worksheets}
    except InputError:
        raise
    except Exception as error:
        # openpyxl passes on whatever its zip and XML readers raise.
        raise InputError("file.workbook", "is not a readable xlsx workbook: {reason}", reason=str(error)) from None
    return {name: sheet for name, sheet in found.items() if sheet.text.strip() or sheet.unsaved_formula}


def _read(sheet: Any, zipped: zipfile.ZipFile) -> Sheet:
    from openpyxl.utils import range_boundaries

    with sheet._get_source() as stream:
        xml = stream.read()
    merged, unsaved = [range_boundaries(each.decode()) for each in _MERGED.findall(xml)], _unsaved_formula(xml)
    del xml
    with sheet._get_source() as stream:
        lines, formatted = _lines(sheet, stream)
    _fill_merged(lines, merged)
    # A row that leaves cells empty may rely on those above it, such as the storey's name. The row above then stays.
    formatted.deleted_rows = [row for row in formatted.deleted_rows if not _is_relied_on(*lines[row - 1 : row + 1])]
    for row in formatted.deleted_rows:
        lines[row - 1] = ""
    text = "\n".join(lines).rstrip("\n")
    notices = *formatted.notices(), *_comment_notices(zipped, sheet._worksheet_path)
    is_exported = (sheet.parent.properties.creator or "").startswith("Yure ")
    is_named_by_yure = is_exported and re.match(r"\d+(?: |$)", sheet.title) is not None
    return Sheet(text, sheet.sheet_state != "visible", unsaved, notices, merged, is_named_by_yure)


def _is_relied_on(line: str, below: str = "") -> bool:
    return any(cell and not lower for cell, lower in zip(line.split("\t"), below.split("\t")[:-1], strict=False))


def _lines(sheet: Any, stream: IO[bytes]) -> tuple[list[str], _Formatted]:
    """Each row as tab-separated text, up to its last value.

    openpyxl's parser is used directly, because a read-only sheet drops the fonts within a cell and what is hidden.
    """
    from openpyxl.cell.read_only import ReadOnlyCell
    from openpyxl.utils import get_column_letter
    from openpyxl.worksheet._reader import WorkSheetParser

    @functools.cache
    def style(number: int) -> Style:
        sample = ReadOnlyCell(sheet, 1, 1, None, style_id=number)
        return Style(sample.number_format or "General", sample.font)

    book, lines, formatted, used = sheet.parent, list[str](), _Formatted(), set[int]()
    parser = WorkSheetParser(
        stream, sheet._shared_strings, True, book.epoch, book._date_formats, book._timedelta_formats, rich_text=True
    )
    for row, written in parser.parse():
        is_hidden = _is_hidden(parser.row_dimensions.pop(str(row), {}), "ht")
        cells = {
            each["column"]: shown(each["value"], style(each["style_id"] or 0))
            for each in written
            if each["value"] not in (None, "")
        }
        if not cells:
            continue
        if row > _MOST_ROWS:
            raise InputError("file.workbook-large", "is a workbook too large to read")
        texts = [""] * max(cells)
        for column, cell in cells.items():
            texts[column - 1] = cell.text
            if cell.is_struck:
                formatted.struck.setdefault(row, []).append(cell.text)
            if cell.revised or cell.marks:
                formatted.revised += (f"“{each}” ({get_column_letter(column)}{row})" for each in cell.revised)
                formatted.marks += (f"“{each}” ({get_column_letter(column)}{row})" for each in cell.marks)
        lines += [""] * (row - len(lines))
        lines[row - 1] = "\t".join(texts)
        used.update(cells)
        formatted.hidden_rows += [row] * is_hidden
        formatted.deleted_rows += [row] * (len(formatted.struck.get(row, ())) == len(cells))
    formatted.hidden_columns = [
        get_column_letter(column)
        for each in parser.column_dimensions.values()
        if _is_hidden(each, "width")
        for column in sorted(used)
        if int(each["min"]) <= column <= int(each.get("max", each["min"]))
    ]
    return lines, formatted


def _is_hidden(attributes: Mapping[str, str], size: str) -> bool:
    """Whether a row or column is hidden, or has no height or width. `size` is the name of that attribute."""
    return attributes.get("hidden") in ("1", "true") or float(attributes.get(size, 1)) == 0


def _unsaved_formula(xml: bytes) -> str:
    for formula in _UNSAVED_FORMULA.finditer(xml):
        cells = _CELL.findall(xml, max(formula.start() - 10_000, 0), formula.start())
        # A formula that gave empty text was calculated.
        if not cells or b't="str"' not in cells[-1][1]:
            return str(cells[-1][0].decode()) if cells else "?"
    return ""


def _fill_merged(lines: list[str], merged: Sequence[tuple[int, int, int, int]]) -> None:
    """Copy each merged cell of a row of data into all the rows that it spans, and a value into all its columns too.

    So does a unit, a factor, or a short text to the right of a label. Merged titles stay as they are, and so does an
    otherwise empty row, which only adds height.
    """
    written = list(lines)
    for left, top, right, bottom in merged:
        first = written[top - 1].split("\t") if top <= len(lines) else []
        if len(first) < left or not (cell := first[left - 1]):
            continue
        rows = [index for index in range(top - 1, min(bottom, len(lines))) if written[index]]
        has_data = any(_is_value(each) for index in rows for each in written[index].split("\t"))
        is_beside = left > 1 and (_UNIT_OR_FACTOR.fullmatch(cell) or (first[0] and len(cell) <= _LONGEST_ENTRY))
        across = range(left - 1, right if _is_value(cell) or is_beside else left)
        for index in rows if has_data else rows[:1]:
            cells = lines[index].split("\t")
            cells += [""] * (across.stop - len(cells))
            cells[across.start : across.stop] = [cell] * len(across)
            lines[index] = "\t".join(cells)


def _is_value(cell: str) -> bool:
    """Whether a cell is a number with any unit that its format prints, or a member's section, bars or grade."""
    plain = normalise(cell)
    return is_number(re.sub(r" ?(?:%|[cm]?m|[kM]?N\S*|tf?|[基本台個φ])$", "", plain)) or bool(_OF_A_MEMBER.match(plain))


def _comment_notices(zipped: zipfile.ZipFile, sheet_path: str) -> Iterator[Message]:
    """Quote the comments and the text boxes of the sheet whose XML is at `sheet_path` in the workbook."""
    from openpyxl.packaging.relationship import get_dependents, get_rels_path

    names = set(zipped.namelist())
    if (relations := get_rels_path(sheet_path)) not in names:
        return
    texts = list[str]()
    for part in get_dependents(zipped, relations):
        if part.target not in names or not part.Type.endswith(("/comments", "/drawing")):
            continue
        xml = zipped.read(part.target).decode(errors="replace")
        comments = _COMMENT.split(xml)[1:]
        texts += (f"{cell}: {_text_of(body)}" for cell, body in zip(comments[::2], comments[1::2], strict=True))
        texts += map(_text_of, _SHAPE.split(xml)[1:])
    if words := quoted(texts):
        yield message("record.comments", "Comments and text boxes were not applied: “{words}”", words=words)


def _text_of(xml: str) -> str:
    return _PREAMBLE.sub("", html.unescape("".join(each or " " for each in _TEXT.findall(xml)))).strip()
