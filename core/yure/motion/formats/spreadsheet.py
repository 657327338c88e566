"""An xlsx workbook as tab-separated text, so that a row number is a line number."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from typing import Any

from yure import limits
from yure.messages import InputError

_SMALL = 100_000


def is_workbook(data: bytes) -> bool:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("file.xls", "is an old-style or password-protected workbook; save it as xlsx or CSV")
    return data.startswith(b"PK\x03\x04")


def sheets(data: bytes) -> dict[str, str]:
    """The sheets that hold anything, by name."""
    import openpyxl

    try:
        if sum(entry.file_size for entry in zipfile.ZipFile(io.BytesIO(data)).infolist()) > 2 * limits.RECORD_BYTES:
            raise InputError("file.workbook-large", "is a workbook too large to read")
        with warnings.catch_warnings():
            # About styles and extensions that openpyxl drops; only values matter here.
            warnings.simplefilter("ignore")
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            texts = {}
            for sheet in book.worksheets:
                sheet.reset_dimensions()
                texts[sheet.title] = "\n".join(map(_row_text, _rows(sheet, len(data) < _SMALL))).rstrip("\n")
    except InputError:
        raise
    except Exception as error:
        # openpyxl passes on whatever its zip and XML readers raise.
        raise InputError("file.workbook", "is not a readable xlsx workbook: {reason}", reason=str(error)) from None
    return {name: text for name, text in texts.items() if text.strip()}


def _rows(sheet: Any, is_small: bool) -> Iterator[Sequence[object]]:
    """A cell that shows 1 % holds 0.01, which under a heading in % would be divided again. Formats are slow to read."""
    if not is_small:
        yield from sheet.iter_rows(values_only=True)
    for row in sheet.iter_rows() if is_small else ():
        yield [
            f"{100 * cell.value:.12g}%"
            if isinstance(cell.value, int | float) and cell.number_format.endswith("%")
            else cell.value
            for cell in row
        ]


def _row_text(row: Sequence[object]) -> str:
    """One formatted cell far to the right or far down brings thousands of empty ones."""
    filled = len(row) - row.count(None)
    cells = []
    for value in row:
        if not filled:
            break
        filled -= value is not None
        cells.append(_cell_text(value))
    return "\t".join(cells)


def _cell_text(value: object) -> str:
    return "" if value is None else re.sub(r"[\t\r\n]+", " ", str(value))
