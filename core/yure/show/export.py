"""Tables for spreadsheets. Text stays text: a name such as =1+1 never becomes a formula."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from yure.files import FilePath
from yure.messages import InputError
from yure.outputs import check_output, replacing, write_text
from yure.show.table import Cell, Table

SHEET_ROWS = 1_048_000
_UNPRINTABLE = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def _guarded(cell: Cell) -> str:
    if not isinstance(cell, str):
        return "" if cell is None else f"{cell:.10g}"
    # A spreadsheet would run the first kind as a formula, and turn a drift angle such as 1/12 into a date.
    return f"'{cell}" if re.match(r"\s*[=+\-@＝＋－＠]|\d+/[\d.]+$", cell) else cell


def delimited(rows: Iterable[Sequence[Cell]], separator: str) -> str:
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator="\r\n" if separator == "," else "\n").writerows(
        map(_guarded, row) for row in rows
    )
    return text.getvalue()


def write_csv(tables: Sequence[Table], path: FilePath) -> None:
    """With a byte-order mark, without which Japanese Excel reads UTF-8 as Shift_JIS."""
    parts = [
        delimited([*([[table.title]] if len(tables) > 1 else []), table.headings, *table.rows()], ",")
        for table in tables
    ]
    write_text(path, ".csv", "\r\n".join(parts), encoding="utf-8-sig")


def write_workbook(tables: Sequence[Table], path: FilePath, content: str = "result") -> None:
    """One sheet a table; a table too long for a sheet goes on in the next."""
    import openpyxl
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    check_output(path, ".xlsx")
    book = openpyxl.Workbook(write_only=True)
    book.properties.creator = f"Yure {content}"

    def text_cell(sheet: object, text: str, bold: bool = False) -> object:
        cell = WriteOnlyCell(sheet, _UNPRINTABLE.sub("", text))
        cell.data_type, cell.font = "s", Font(bold=bold)
        return cell

    for table in tables:
        for index, row in enumerate(table.rows()):
            if index % SHEET_ROWS == 0:
                name = re.sub(r"[\[\]:*?/\\'\x00-\x1f]", " ", table.title)
                name = f"{len(book.worksheets) + 1} {name}".strip()
                # Like titles differ at their ends.
                sheet = book.create_sheet(name if len(name) <= 31 else f"{name[:17]}…{name[-13:]}")
                sheet.freeze_panes = "A2"
                for number, heading in enumerate(table.headings, 1):
                    sheet.column_dimensions[get_column_letter(number)].width = max(len(heading.encode()) + 2, 14)
                sheet.append([text_cell(sheet, heading, bold=True) for heading in table.headings])
            sheet.append([text_cell(sheet, cell) if isinstance(cell, str) else cell for cell in row])
    # Whole before the file is touched: after a failed save openpyxl's sheets print tracebacks as they are freed.
    book.save(packed := io.BytesIO())
    with replacing(path, ".xlsx") as stream:
        stream.write(packed.getbuffer())


def tables_kind(path: FilePath) -> str:
    ending = Path(path).suffix.lower()
    if ending not in (".csv", ".xlsx"):
        raise InputError("tables.ending", "must end in .xlsx or .csv").at(file=path)
    return ending


def write_tables(tables: Sequence[Table], path: FilePath) -> None:
    (write_csv if tables_kind(path) == ".csv" else write_workbook)(tables, path)
