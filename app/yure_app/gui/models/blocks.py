"""Pasting a block of spreadsheet cells into the rows of a model's table."""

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


def cells(text: str, most_rows: int = limits.SPRINGS) -> Block:
    """Split tab-separated clipboard text into rows of cells. A leading apostrophe, which marks text, is dropped."""
    try:
        rows = list(csv.reader(io.StringIO(text.rstrip("\r\n"), newline=None), delimiter="\t"))
    except csv.Error as error:
        raise InputError("sheet.text", "cannot be read as a table: {reason}", reason=str(error)) from None
    if len(rows) > most_rows:
        raise InputError("field.long", "takes at most {limit} entries", limit=most_rows)
    return [[cell.removeprefix("'") for cell in row or [""]] for row in rows]


def with_plain_numbers(block: Block, columns: Sequence[SheetColumn]) -> Block:
    """Rewrite the block's numbers with a decimal point and no thousands separators.

    A spreadsheet copies cells as it displays them. So 12039 may arrive as `12,039`, or as `12.039` beside `0,02`.
    `columns` are the table's columns into which the block is pasted. Cells for its text columns are left alone.
    """
    numeric = {place for place, column in enumerate(columns) if not column.text and not column.options}
    plain = [[normalise(cell).strip() for cell in row] for row in block]
    marks = marks_of(enumerate(plain, 1), numeric)
    if marks.is_mixed and marks.unclear:
        raise marks.unclear[0].refusal()
    # If no number shows which decimal mark is meant, use the mark of this computer's locale.
    default_mark = marks.table or ("," if QLocale.system().decimalPoint() == "," else ".")
    return [
        [
            plain_number(plain[line][place], marks.columns.get(place, default_mark)) if place in numeric else cell
            for place, cell in enumerate(row)
        ]
        for line, row in enumerate(block)
    ]


def pasted(
    rows: Sequence[Draft], columns: Sequence[SheetColumn | None], block: Block, top: int, template: Draft
) -> list[Draft]:
    """A copy of `rows` with the block entered from the row `top` downward.

    `columns` are the table's columns that receive the block's cells. Rows are added as needed, each a copy of the one
    above, or of `template` in an empty table.
    """
    result = list(rows)
    for index, line in enumerate(block, top):
        if index == len(result):
            result.append(unnamed(result[-1]) if result else template)
        # Enter the hysteresis rule or the kind of device first, because it decides which other cells the row has.
        for column, cell in sorted(
            ((c, cell) for c, cell in zip(columns, line, strict=False) if c),
            key=lambda pair: pair[0].place[-1] != "kind",
        ):
            result[index] = column.entered(result[index], cell)
    return result


def unnamed(row: Draft) -> Draft:
    """A row to be used as a copy. A storey loses its name, so that no two storeys share one. Other rows keep theirs."""
    return {**row, "name": None} if "height" in row else row


def check_size(block: Block, room: int, most_rows: int) -> None:
    """Raise `InputError` if the block has more than `most_rows` rows, or has text beyond its first `room` columns."""
    if len(block) > most_rows:
        raise InputError("field.long", "takes at most {limit} entries", limit=most_rows)
    if any(cell.strip() for row in block for cell in row[room:]):
        raise InputError("sheet.wide", "the block is wider than the {count} columns there is room for", count=room)


def has_headings(block: Block, columns: Sequence[SheetColumn]) -> bool:
    """Whether one of the block's first ten rows is a row of headings: it names a known quantity and has no numbers."""
    offered = quantities(columns, by_storey=True)
    return len(block) > 1 and any(
        any(named(cell, offered) for cell in row) and not any(is_value(normalise(cell).strip()) for cell in row)
        for row in block[:10]
    )
