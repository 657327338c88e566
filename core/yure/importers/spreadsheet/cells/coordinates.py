"""A frame or a damper that is placed by a point in plan. Only the coordinate across its direction matters."""

import re
from collections.abc import Iterator

from yure.base.messages import Message, message
from yure.importers.spreadsheet import units
from yure.importers.spreadsheet.quantities import HEADINGS, plain

_AXIS = re.compile(r"([xy])(?:方向)?")


def take_across(headings: list[str], rows: list[list[str]]) -> Iterator[Message]:
    """Replace the columns X座標 and Y座標 by one of positions, if each row has a direction and the units agree."""
    names = [plain(units.split(each)[0]) for each in headings]
    found = [
        [at for at, name in enumerate(names) if re.fullmatch(HEADINGS[key], name)]
        for key in ("position0", "position1", "direction", "position")
    ]
    if [*map(len, found)] != [1, 1, 1, 0]:
        return
    (x,), (y,), (direction,), _ = found
    axes, unit = [_AXIS.fullmatch(plain(row[direction])) for row in rows], units.split(headings[x])[1]
    if not all(axes) or not unit or unit != units.split(headings[y])[1]:
        return
    yield message(
        "sheet.across",
        "A row along X was placed by “{y}”, and a row along Y by “{x}”. The other coordinate has no effect.",
        x=headings[x],
        y=headings[y],
    )
    for row, axis in zip(rows, axes, strict=True):
        row[x] = row[y if axis and axis[1] == "x" else x]
        del row[y]
    headings[x] = f"Position ({unit})"
    del headings[y]
