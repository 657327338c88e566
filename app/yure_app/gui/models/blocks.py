"""Blocks of cells from the clipboard, put into a table's rows."""

import csv
import io
from collections.abc import Sequence

from PySide6.QtCore import QLocale

from yure.base import limits
from yure.base.messages import InputError
from yure.base.number_parsing import normalise
from yure.importers.spreadsheet.quantities import named, quantities
from yure.model.display.drafts import Draft
from yure.model.display.sheet_column import SheetColumn
from yure.motion.formats.fields import is_value
from yure.motion.formats.marks import marks_of, plain_number

Block = list[list[str]]


def cells(text: str) -> Block:
    try:
        rows = list(csv.reader(io.StringIO(text.rstrip("\r\n"), newline=None), delimiter="\t"))
    except csv.Error as error:
        raise InputError("sheet.text", "cannot be read as a table: {reason}", reason=str(error)) from None
    if len(rows) > limits.SPRINGS:
        raise InputError("field.long", "takes at most {limit} entries", limit=limits.SPRINGS)
    return [[cell.removeprefix("'") for cell in row or [""]] for row in rows]


def with_plain_numbers(block: Block, columns: Sequence[SheetColumn]) -> Block:
    """A spreadsheet copies cells as it shows them: `12,039`, or `12.039` beside `0,02`. `columns` lie under them."""
    numeric = {place for place, column in enumerate(columns) if not column.text and not column.options}
    plain = [[normalise(cell).strip() for cell in row] for row in block]
    marks = marks_of(enumerate(plain, 1), numeric)
    if marks.is_mixed and marks.unclear:
        raise marks.unclear[0].refusal()
    # Where no number shows the decimal mark, it is the one that this computer's spreadsheets use.
    usual = marks.table or ("," if QLocale.system().decimalPoint() == "," else ".")
    return [
        [
            plain_number(plain[line][place], marks.columns.get(place, usual)) if place in numeric else cell
            for place, cell in enumerate(row)
        ]
        for line, row in enumerate(block)
    ]


def pasted(
    rows: Sequence[Draft], columns: Sequence[SheetColumn | None], block: Block, top: int, template: Draft
) -> list[Draft]:
    """`columns` are those under the block's cells. Rows are added as needed, as copies of the one above."""
    result = list(rows)
    for index, line in enumerate(block, top):
        if index == len(result):
            result.append(unnamed(result[-1]) if result else template)
        # The rule comes first, as it decides which other cells the row has.
        for column, cell in sorted(
            ((c, cell) for c, cell in zip(columns, line, strict=False) if c),
            key=lambda pair: pair[0].place[-1] != "kind",
        ):
            result[index] = column.entered(result[index], cell)
    return result


def unnamed(row: Draft) -> Draft:
    """A storey's copy is another storey."""
    return {**row, "name": None} if "height" in row else row


def check_size(block: Block, room: int, most_rows: int) -> None:
    if len(block) > most_rows:
        raise InputError("field.long", "takes at most {limit} entries", limit=most_rows)
    if any(cell.strip() for row in block for cell in row[room:]):
        raise InputError("sheet.wide", "the block is wider than the {count} columns there is room for", count=room)


def has_headings(block: Block, columns: Sequence[SheetColumn]) -> bool:
    """Whether some row is known words and no numbers."""
    offered = quantities(columns, by_storey=True)
    return len(block) > 1 and any(
        any(named(cell, offered) for cell in row) and not any(is_value(normalise(cell).strip()) for cell in row)
        for row in block[:10]
    )
