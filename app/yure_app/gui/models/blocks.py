"""Blocks of cells from the clipboard or a file, put into a table's rows."""

import csv
import io
import math
import re
from collections.abc import Sequence
from itertools import pairwise

from yure import limits
from yure.files import FilePath, read_bytes, reading
from yure.messages import InputError, Message
from yure.model.display.columns import SheetColumn
from yure.model.display.drafts import Draft
from yure.motion.formats.mixed import MixedTable
from yure.motion.source import Source
from yure.typed import normalise

Block = list[list[str]]
_LARGEST_FILE = 20_000_000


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
            result.append(result[-1] if result else template)
        # The rule comes first, as it decides which other cells the row has.
        for column, cell in sorted(
            ((c, cell) for c, cell in zip(columns, line, strict=False) if c),
            key=lambda pair: pair[0].place[-1] != "kind",
        ):
            result[index] = column.entered(result[index], cell)
    return result


def check_width(block: Block, room: int) -> None:
    if any(cell.strip() for row in block for cell in row[room:]):
        raise InputError("sheet.wide", "the block is wider than the {count} columns there is room for", count=room)


def imported(
    path: FilePath, rows: Sequence[Draft], columns: Sequence[SheetColumn], template: Draft
) -> tuple[list[Draft], list[Message]]:
    """The file's rows in place of `rows`, and what was left out. Columns go by their headings if there are any."""
    with reading(path):
        source = Source.of(str(path), read_bytes(path, _LARGEST_FILE))
        table = MixedTable(source.text, lambda cell: _is_heading(cell, columns))
        block, under = table.rows, list[SheetColumn | None](columns)
        if any(table.headings):
            under = [_named(heading, columns, table.heading_line) for heading in table.headings]
            levels = [_level(row[0]) for row in block]
            # Storey tables are often written from the roof down.
            if under[0] is None and all(upper > lower for upper, lower in pairwise(levels)):
                block.reverse()
        check_width(block, len(under))
        return pasted(rows[: len(block)], under, block, 0, template), [*source.notices, *table.leftovers]


def _level(label: str) -> float:
    """Of 3, 3F, 3階, B1F, RF or PH; NaN for any other."""
    found = re.fullmatch(r"(B|地下|R|屋上|PH|塔屋)?(\d{0,3})(?:FL?|階|層)?", label.upper())
    if found is None or not any(found.groups()):
        return math.nan
    number = int(found[2] or 0)
    return {None: number, "B": -number, "地下": -number, "R": 1000, "屋上": 1000}.get(found[1], 1001 + number)


def _is_heading(cell: str, columns: Sequence[SheetColumn]) -> bool:
    try:
        _named(cell, columns, 0)
    except InputError as error:
        return error.code == "sheet.unit"
    return bool(cell)


def _named(heading: str, columns: Sequence[SheetColumn], line: int) -> SheetColumn | None:
    def plain(text: str) -> str:
        return re.sub(r"[\s_.·*^]", "", normalise(text)).casefold()

    name, unit = (
        *re.split(r"[(\[]", re.sub(r"[)\]]", "", re.sub(r" (t|m)$", r"(\1", normalise(heading))), maxsplit=1),
        "",
    )[:2]
    for column in columns:
        key = column.place[-1] if isinstance(column.place[-1], str) else f"{column.place[0]}{'xy'[column.place[-1]]}"
        if plain(name) in (plain(column.label), plain(key)):
            if unit and plain(unit) not in (plain(column.unit.label), "-"):
                raise InputError(
                    "sheet.unit", "“{heading}” must be in {unit}", heading=heading, unit=column.unit.label or "–"
                ).at(line=line)
            return column
    if plain(name) in ("", "no", "#", "storey", "story", "floor", "階", "層"):
        return None
    raise InputError(
        "sheet.heading",
        "“{heading}” is not a column here; they are {names}",
        heading=heading,
        names=", ".join(c.heading for c in columns),
    ).at(line=line)
