"""Entering blocks of cells and single values into the rows of a member model's table."""

from collections.abc import Sequence

from yure.base.messages import InputError
from yure.importers.spreadsheet.headed import Headed, entered
from yure.model.display.drafts import Draft
from yure.model.display.sheet_column import SheetColumn
from yure_app.gui.models import blocks


def filled(rows: Sequence[Draft], indices: Sequence[int], cells: Sequence[tuple[SheetColumn, str]]) -> list[Draft]:
    """A copy of `rows` with each column's text entered in the rows `indices`, wherever the row has such a cell."""
    result = list(rows)
    for column, text in cells:
        value = column.parsed(text)
        for index in indices:
            if column.is_open(result[index]):
                result[index] = column.holding(result[index], value)
    return result


def pasted(
    rows: Sequence[Draft],
    lines: Sequence[int],
    columns: Sequence[SheetColumn],
    block: blocks.Block,
    empty: Draft | None,
) -> list[Draft]:
    """A copy of `rows` with the block entered in the rows `lines`.

    What is left of the block makes new rows, each starting from `empty`. If that is None, no rows can be added.
    """
    if empty is None and len(block) > len(lines):
        raise InputError(
            "paste.long",
            "the block has {count:,} rows, but there is room for {room:,}",
            count=len(block),
            room=len(lines),
        )
    blocks.check_size(block, len(columns), len(block))
    result = list(rows)
    for line, cells in enumerate(blocks.with_plain_numbers(block, columns)):
        if line < len(lines):
            result[lines[line]] = entered(result[lines[line]], columns, cells)
        elif any(cell.strip() for cell in cells):
            result.append(entered(empty or {}, columns, cells))
    return result


def with_plain_numbers(block: Headed) -> Headed:
    """The block with its numbers rewritten as `blocks.with_plain_numbers` does."""
    unused = SheetColumn((), "", "", text=True)
    body = blocks.with_plain_numbers([list(cells) for cells in block.body], [each or unused for each in block.columns])
    return Headed(block.columns, body)
