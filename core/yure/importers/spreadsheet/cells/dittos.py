"""Ditto marks, which repeat the cell above or the cell to the left."""

import re
from collections.abc import Iterator, Sequence

from yure.base.messages import Message, message
from yure.importers.spreadsheet import units

AS_LEFT, EITHER_WAY = "同左", ("〃", "′′", "''")
_AS_ABOVE = "同上", *EITHER_WAY
_AFTER_A_CELL = re.compile(rf"(?P<cell>[^\t,;\n]+)(?P<separator>[\t,;])(?:{AS_LEFT}|〃)(?=[\t,;]|$)", re.MULTILINE)
# The words that tell one group of columns from the next: a direction, or a place along a member.
_OF_A_GROUP = re.compile(
    r"(?i)[xy]方向|[xy][- ]?dir\w*|(?<![a-z])[xy](?![a-z])|[左右始終ijab]端|中央|端部|left|right|\W"
)
_HEADER_CHARACTERS, _MOST_NAMED = 5000, 12


def with_units_repeated(text: str) -> str:
    """The text with each ditto mark in a row of units replaced by the unit to its left."""
    head, start = text[:_HEADER_CHARACTERS], 0
    while found := _AFTER_A_CELL.search(head, start):
        start = found.end("separator")
        if found["cell"].strip("-–") and units.is_unit(found["cell"]):
            head = head[:start] + found["cell"] + head[found.end() :]
    return head + text[_HEADER_CHARACTERS:]


def transposed(cell: str) -> str:
    """The cell once rows have become columns. 〃 could point either way, so it is left for the user to mend."""
    return {AS_LEFT: "同上", "同上": AS_LEFT}.get(cell, f"{cell}?" if cell in EITHER_WAY else cell)


def _like_column(headings: Sequence[str], place: int) -> int:
    """The nearest column to the left that holds the same quantity in another group, or else the very next."""
    bare = [_OF_A_GROUP.sub("", each) for each in headings]
    return next((at for at in reversed(range(place)) if bare[at] == bare[place]), place - 1)


def _repeat(
    rows: Sequence[list[str]], headings: Sequence[str], marks: int | None, ends: int | None
) -> list[tuple[int, int]]:
    """Replace each ditto mark by the cell that it refers to. Returns the row and column of each doubtful one.

    `marks` is the column of members' marks, and `ends` the column that says 端部 or 中央. A member's first row repeats
    the like row of the member above, so that an end does not take the bars of a midspan. That is doubtful, and so is a
    ditto where the last row of the same mark has another value than the row above. 同左 is always doubtful.
    """
    doubtful, last_of_mark = list[tuple[int, int]](), dict[tuple[str, str], list[str]]()
    member, mark = dict[str, list[str]](), ""
    for index, row in enumerate(rows):
        above = rows[index - 1] if index else []
        own_mark = mark if marks is None or row[marks] in ("", *_AS_ABOVE) else row[marks]
        end = "" if ends is None else row[ends]
        source, same_mark = above, None
        if end in member or own_mark != mark:
            source, same_mark = member.get(end, above), last_of_mark.get((own_mark, end))
            member, mark = {}, own_mark
        for place, cell in enumerate(row):
            if cell == AS_LEFT and place:
                row[place] = row[_like_column(headings, place)]
                doubtful.append((index, place))
            elif cell in _AS_ABOVE and place < len(above):
                row[place] = source[place] or above[place]
                others = above[place], same_mark[place] if same_mark and place > (marks or 0) else ""
                doubtful += [(index, place)] * any(each not in ("", row[place]) for each in others)
        member[end] = last_of_mark[mark, end] = row
    return doubtful


def notices(
    rows: Sequence[list[str]], headings: Sequence[str], lines: Sequence[int], marks: int | None, ends: int | None
) -> Iterator[Message]:
    """Replace the ditto marks in `rows`, which stand on `lines`, and name those that could refer to another cell."""
    # A line that is no row, such as one of dashes, may be what the mark points at.
    after_gap = [
        (index, place)
        for index in range(1, len(rows))
        for place, cell in enumerate(rows[index])
        if cell in _AS_ABOVE and lines[index] > lines[index - 1] + 1
    ]
    doubtful = sorted({*after_gap, *_repeat(rows, headings, marks, ends)})
    cells = [f"{headings[place]} [{lines[index]}] = {rows[index][place]}" for index, place in doubtful]
    if cells:
        yield message(
            "sheet.ditto",
            "These ditto marks could refer to another cell. They were taken as follows, with their lines in brackets: "
            "{cells}",
            cells="; ".join(cells[:_MOST_NAMED] + ["…"] * (len(cells) > _MOST_NAMED)),
        )
