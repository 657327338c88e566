"""An xlsx workbook as tab-separated text, so that a row number is a line number."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from yure.base import limits
from yure.base.messages import InputError
from yure.base.number_parsing import is_number

# openpyxl's read-only mode reports neither merged cells nor formulas without a saved value, so these are looked for in
# the sheet's XML.
_MERGED = re.compile(rb'mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"')
_UNSAVED_FORMULA = re.compile(
    rb"(?:</(?:\w+:)?f>|<(?:\w+:)?f\b[^<>]*/>)\s*(?:<(?:\w+:)?v\s*(?:/>|></(?:\w+:)?v>)\s*)?</(?:\w+:)?c>"
)
_CELL = re.compile(rb'<(?:\w+:)?c\b(?=[^>]*\br="(\w+)")([^>]*)>')
_HIDDEN_ROW = re.compile(rb'<(?:\w+:)?row\b(?=[^>]*\bhidden="(?:1|true)")[^>]*?\br="(\d+)"')
_SCALING_STYLE = re.compile(rb'%|numFmtId="(?:9|10)"|[0#],+[^0#,]|(?:\xc3\x97|&#215;|x) ?10')
_STRIKE = rb'<(?:\w+:)?strike(?: val="(?:1|true)")? ?/>'
_STRUCK_PART = re.compile(_STRIKE + rb".{0,500}?<(?:\w+:)?t\b[^>]*>([^<]*)", re.DOTALL)
_NAMED_STRUCK = 6
_THOUSANDS = re.compile(r"[#0,.]*[#0](,+)")
_SPACING = re.compile(r'\[[^\]]*\]|[_*].|\\? |" *"')
_LITERAL = re.compile(r'"[^"]*"|[\\_*].')


class Sheet(NamedTuple):
    text: str
    is_hidden: bool
    unsaved_formula: str
    """The first cell, such as B2, whose formula has no saved value. A program that does not calculate leaves those."""
    hidden_rows: tuple[int, ...]
    struck_text: tuple[str, ...]
    """The first few texts that are struck through, as revisions are."""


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
        # Formats are slow to read, and matter only if some style shows per cent or thousands.
        styles, strings = (
            b"".join(zipped.read(name) for name in zipped.namelist() if name.endswith(ending))
            for ending in ("styles.xml", "sharedStrings.xml")
        )
        is_scaled, struck_parts = bool(_SCALING_STYLE.search(styles)), _struck_parts(strings)
        with warnings.catch_warnings():
            # openpyxl warns of the styles and extensions that it drops. Only the values matter here.
            warnings.simplefilter("ignore")
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            found = {sheet.title: _read(sheet, is_scaled, struck_parts) for sheet in book.worksheets}
            for sheet in book.worksheets if re.search(_STRIKE, styles) else ():
                cells = (cell for row in sheet.iter_rows() for cell in row if cell.value is not None)
                struck = [_cell_text(cell.value) for cell in cells if cell.font.strike]
                struck += found[sheet.title].struck_text
                found[sheet.title] = found[sheet.title]._replace(struck_text=tuple(struck[:_NAMED_STRUCK]))
    except InputError:
        raise
    except Exception as error:
        # openpyxl passes on whatever its zip and XML readers raise.
        raise InputError("file.workbook", "is not a readable xlsx workbook: {reason}", reason=str(error)) from None
    return {name: sheet for name, sheet in found.items() if sheet.text.strip() or sheet.unsaved_formula}


def _struck_parts(xml: bytes) -> list[str]:
    """The struck-through parts of cells that mix several fonts."""
    return [each.decode(errors="replace") for each in _STRUCK_PART.findall(xml)] if b"strike" in xml else []


def _read(sheet: Any, is_scaled: bool, struck_parts: Sequence[str]) -> Sheet:
    """`struck_parts` are those of the whole workbook, whose sheets share their texts."""
    from openpyxl.utils import range_boundaries

    with sheet._get_source() as stream:
        xml = stream.read()
    merged, unsaved = [range_boundaries(each.decode()) for each in _MERGED.findall(xml)], _unsaved_formula(xml)
    hidden = [*map(int, _HIDDEN_ROW.findall(xml))] if b"hidden=" in xml else []
    struck_parts = [*struck_parts, *_struck_parts(xml)]
    del xml
    sheet.reset_dimensions()
    lines = list(map(_row_text, _rows(sheet, is_scaled)))
    _fill_merged(lines, merged)
    filled = tuple(row for row in hidden if row <= len(lines) and lines[row - 1])
    text = "\n".join(lines).rstrip("\n")
    struck = tuple(each for each in struck_parts if each in text)[:_NAMED_STRUCK]
    return Sheet(text, sheet.sheet_state != "visible", unsaved, filled, struck)


def _unsaved_formula(xml: bytes) -> str:
    for formula in _UNSAVED_FORMULA.finditer(xml):
        cells = _CELL.findall(xml, max(formula.start() - 10_000, 0), formula.start())
        # A formula that gave empty text was calculated.
        if not cells or b't="str"' not in cells[-1][1]:
            return str(cells[-1][0].decode()) if cells else "?"
    return ""


def _fill_merged(lines: list[str], merged: Sequence[tuple[int, int, int, int]]) -> None:
    """Copy each merged value into all the rows that it spans, and a merged number into all its columns too.

    Merged titles and headings stay as they are. So does an otherwise empty row, which only adds height.
    """
    written = list(lines)
    for left, top, right, bottom in merged:
        first = written[top - 1].split("\t") if top <= len(lines) else []
        if len(first) < left or not first[left - 1] or not any(map(_is_number, first)):
            continue
        across = range(left - 1, right if _is_number(first[left - 1]) else left)
        for index in (index for index in range(top - 1, min(bottom, len(lines))) if written[index]):
            cells = lines[index].split("\t")
            cells += [""] * (across.stop - len(cells))
            cells[across.start : across.stop] = [first[left - 1]] * len(across)
            lines[index] = "\t".join(cells)


def _is_number(cell: str) -> bool:
    return is_number(cell.removesuffix("%"))


def _rows(sheet: Any, is_scaled: bool) -> Iterator[Sequence[object]]:
    if is_scaled:
        return ([*map(_as_shown, row)] for row in sheet.iter_rows())
    return iter(sheet.iter_rows(values_only=True))


def _as_shown(cell: Any) -> object:
    """A cell's value as its number format shows it, since that is what the heading's unit refers to.

    A cell that shows 1 % holds 0.01, and the format `0,` shows thousands.
    """
    if type(cell.value) not in (int, float):
        return cell.value
    if "%" in _LITERAL.sub("", cell.number_format):
        return f"{_cell_text(float(f'{100 * cell.value:.12g}'))}%"
    # A per cent sign in quotes is only printed beside the number.
    if "%" in (positive := _SPACING.sub("", cell.number_format).partition(";")[0]):
        return f"{_cell_text(cell.value)}%"
    # A multiplier in the format is part of what the reader sees, so the cell is no longer a plain number.
    if multiplier := re.search(r'[×x] ?10[^";]*', cell.number_format):
        return _cell_text(cell.value) + multiplier[0]
    thousands = _THOUSANDS.fullmatch(positive)
    return cell.value / 1000 ** len(thousands[1]) if thousands else cell.value


def _row_text(row: Sequence[object]) -> str:
    """A row as tab-separated text, up to its last value.

    One formatted cell far to the right or far down brings thousands of empty ones, which are skipped.
    """
    filled = len(row) - row.count(None)
    cells = []
    for value in row:
        if not filled:
            break
        filled -= value is not None
        cells.append(_cell_text(value))
    return "\t".join(cells)


def _cell_text(value: object) -> str:
    if isinstance(value, float):
        # Write 6.125 as 6.1250. Beside text with decimal commas, it could otherwise be read as 6125.
        return (text := repr(value).removesuffix(".0")) + ("0" if text[-4:-3] == "." and "e" not in text else "")
    # Two numbers on two lines must not become one number with a blank between its thousands.
    return "" if value is None else re.sub(r"[\t\r\n]+", " ", re.sub(r"(?<=\d)[\r\n]+(?=\d)", " & ", str(value)))
