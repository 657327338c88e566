"""Writing tables as CSV files and workbooks. Text stays text: a name such as =1+1 never becomes a formula."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from yure.base.files import FilePath
from yure.base.messages import InputError
from yure.base.number_parsing import normalise
from yure.base.outputs import check_output, replacing, write_text, writing_to
from yure.show.table import Cell, Table

# The most rows written to one sheet, a little under Excel's limit of 1,048,576.
SHEET_ROWS = 1_048_000
_UNPRINTABLE = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]")
_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}"
# Text that a spreadsheet would turn into a date, a time or another number: 1/12, 1-2, 3月11日, 5:46, Mar-11, 007, 2E1.
_AUTO_CONVERTED = re.compile(
    rf"""(?ix)
    (?:[HRS]?\d+[-/][\d.]+(?:[-/]\d+)? | [HRS]?\d+\.\d+\.\d+ | (?:\D{{0,2}}\d+年)?\d+月(?:\d+日)?
       | (?:\d+[-/\ ]?)?{_MONTH}[-/\ ]?\d+(?:,?\ \d+)? | \d+[-/\ ]?{_MONTH})(?:[\ T]\d+:[\d:.]+)?
    | \d+:[\d:.]+(?:\ ?[ap]m)? | 0\d+ | \d+e\d+ | \d{{16,}} | \(\d+\)
    """
)


def _cell_text(cell: Cell) -> str:
    """A cell as text. Text that a spreadsheet would take for a formula, date or number gets a leading apostrophe."""
    if not isinstance(cell, str):
        return "" if cell is None else f"{cell:.10g}"
    return f"'{cell}" if _FORMULA.match(cell) or _AUTO_CONVERTED.fullmatch(normalise(cell).strip()) else cell


def delimited(rows: Iterable[Sequence[Cell]], separator: str) -> str:
    """The rows as text, with commas for a CSV file or tabs for the clipboard."""
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator="\r\n" if separator == "," else "\n").writerows(
        map(_cell_text, row) for row in rows
    )
    return text.getvalue()


def write_csv(tables: Sequence[Table], path: FilePath) -> None:
    """Write the tables one below another. Without its byte-order mark, Japanese Excel would read it as Shift_JIS."""
    parts = [
        delimited([*([[table.title]] if len(tables) > 1 else []), table.headings, *table.rows()], ",")
        for table in tables
    ]
    write_text(path, ".csv", "\r\n".join(parts), encoding="utf-8-sig")


def write_workbook(tables: Sequence[Table], path: FilePath, content: str = "result") -> None:
    """Write one sheet for each table. A table too long for one sheet continues on the next.

    `content` goes into the workbook's properties, where `check_written_by_yure` looks for it.
    """
    import openpyxl

    check_output(path, ".xlsx")
    book = openpyxl.Workbook(write_only=True)
    book.properties.creator = f"Yure {content}"
    # openpyxl keeps each sheet in a temporary file, so a full disk can already cause an error here.
    with writing_to(path):
        try:
            _add_sheets(book, tables)
            book.save(packed := io.BytesIO())
        except OSError:
            _discard_sheets(book)
            raise
    with replacing(path, ".xlsx") as stream:
        stream.write(packed.getbuffer())


def _discard_sheets(book: Any) -> None:
    """Close the sheets of a failed workbook. Otherwise each prints a traceback and leaves its temporary file behind."""
    for sheet in book.worksheets:
        for part, ending in ((sheet._rows, "close"), (sheet._writer, "close"), (sheet._writer, "cleanup")):
            with suppress(Exception):
                getattr(part, ending)()


def _add_sheets(book: Any, tables: Sequence[Table]) -> None:
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    def text_cell(sheet: object, text: str, bold: bool = False) -> object:
        cell = WriteOnlyCell(sheet, _UNPRINTABLE.sub("", text))
        cell.data_type, cell.font = "s", Font(bold=bold)
        return cell

    for table in tables:
        for index, row in enumerate(table.rows()):
            if index % SHEET_ROWS == 0:
                name = re.sub(r"[\[\]:*?/\\'\x00-\x1f]", " ", table.title)
                name = f"{len(book.worksheets) + 1} {name}".strip()
                # A sheet's name has at most 31 characters. Cut the middle, since similar titles differ at the end.
                sheet = book.create_sheet(name if len(name) <= 31 else f"{name[:17]}…{name[-13:]}")
                sheet.freeze_panes = "A2"
                for number, heading in enumerate(table.headings, 1):
                    sheet.column_dimensions[get_column_letter(number)].width = max(len(heading.encode()) + 2, 14)
                sheet.append([text_cell(sheet, heading, bold=True) for heading in table.headings])
            sheet.append([text_cell(sheet, cell) if isinstance(cell, str) else cell for cell in row])


def tables_kind(path: FilePath) -> str:
    """The extension of `path`, which must be ".csv" or ".xlsx"."""
    ending = Path(path).suffix.lower()
    if ending not in (".csv", ".xlsx"):
        raise InputError("tables.ending", "must end in .xlsx or .csv").at(file=path)
    return ending


def write_tables(tables: Sequence[Table], path: FilePath) -> None:
    (write_csv if tables_kind(path) == ".csv" else write_workbook)(tables, path)
