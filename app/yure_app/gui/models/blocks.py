"""Blocks of cells from the clipboard, put into a table's rows."""

import csv
import io
import re
from collections.abc import Sequence

from yure import limits
from yure.messages import InputError
from yure.model.display.drafts import Draft
from yure.model.display.sheet_column import SheetColumn
from yure.motion.formats.fields import is_value
from yure.sheets.quantities import named, quantities
from yure.typed import normalise

Block = list[list[str]]


def cells(text: str, separator: str = "\t") -> Block:
    try:
        rows = list(csv.reader(io.StringIO(text.rstrip("\r\n"), newline=None), delimiter=separator))
    except csv.Error as error:
        raise InputError("sheet.text", "cannot be read as a table: {reason}", reason=str(error)) from None
    if len(rows) > limits.SPRINGS:
        raise InputError("field.long", "takes at most {limit} entries", limit=limits.SPRINGS)
    # A spreadsheet shows 12039 as 12,039; with semicolons between cells a comma is the decimal mark instead.
    number = r"[-+]?\d+,\d+([eE][-+]?\d+)?" if separator == ";" else r"[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?"
    return [
        [
            cell.replace(",", "." * (separator == ";"))
            if re.fullmatch(number, cell.strip())
            else cell.removeprefix("'")
            for cell in row or [""]
        ]
        for row in rows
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


def check_width(block: Block, room: int) -> None:
    if any(cell.strip() for row in block for cell in row[room:]):
        raise InputError("sheet.wide", "the block is wider than the {count} columns there is room for", count=room)


def has_headings(block: Block, columns: Sequence[SheetColumn]) -> bool:
    """Whether some row is known words and no numbers."""
    offered = quantities(columns, by_storey=True)
    return len(block) > 1 and any(
        any(named(cell, offered) for cell in row) and not any(is_value(normalise(cell).strip()) for cell in row)
        for row in block[:10]
    )
