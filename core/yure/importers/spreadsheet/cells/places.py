"""The cells that say where a member stands. In a model an empty one means everywhere, but in a schedule it may not."""

import re
from collections.abc import Mapping, Sequence

from yure.base.messages import InputError, Message, message
from yure.importers.spreadsheet.cells.drawings import EMPTY, EVERYWHERE
from yure.model.display.drafts import Draft
from yure.show.language import tr

UNPLACED_WALLS = "sheet.unplaced-walls"
_LISTED_ROWS = 12


def check_empty(
    part: str,
    rows: Sequence[Sequence[str]],
    places: Mapping[str, int],
    titles: Mapping[str, str],
    labels: Mapping[str, str],
) -> list[Message]:
    """Refuse an empty place that could be part of a merged cell, and name the other empty ones.

    `places`, `titles` and `labels` give each quantity's column, its heading in the table, and its heading in Yure's own
    tables. Under Yure's own heading, an empty cell is known to mean everywhere.
    """
    keys, named = [key for key in "xy" if key in places], []
    for key in keys:
        empty = [index for index, row in enumerate(rows) if row[places[key]] in EMPTY]
        for index in empty if titles[key] != labels[key] else ():
            row, above = rows[index], rows[max(index - 1, 0)]
            place = tr("{table}, row {number}", table=titles[key], number=index + 1)
            if part == "walls" and row[places[key]]:
                raise InputError(
                    "sheet.dashed-place",
                    "a dash could mean no wall, or one in every bay. Take the row out, or write its place or “all”",
                ).at(field=place)
            # A new mark with no place at all is the usual member of its storey, which other rows replace.
            is_new = "name" in places and row[places["name"]] not in ("", above[places["name"]])
            is_usual = part != "walls" and is_new and len(keys) == 2 and all(row[places[k]] in EMPTY for k in keys)
            if (
                not row[places[key]]
                and above[places[key]] not in EMPTY
                and not is_usual
                and not EVERYWHERE.fullmatch(above[places[key]])
            ):
                raise InputError(
                    "sheet.empty-place",
                    "the empty cell could mean “{above}”, as in a merged cell, or every grid line and bay. Write "
                    "“{above}” or “all” in it",
                    above=above[places[key]],
                ).at(field=place)
        if empty:
            numbers = [str(index + 1) for index in empty[:_LISTED_ROWS]] + ["…"] * (len(empty) > _LISTED_ROWS)
            named.append(f"{titles[key]} [{', '.join(numbers)}]")
    notice = message(
        "sheet.everywhere", "These empty cells were taken as every grid line or bay: {cells}", cells="; ".join(named)
    )
    return [notice] if named else []


def crossings(columns: Sequence[Draft]) -> list[Message]:
    """A notice of the `columns` that list several lines of both X and Y, which could also be meant in pairs."""
    listing = (row for row in columns if all(re.search(r"\d[,、\s]+\d", row.get(key) or "") for key in "xy"))
    names = "; ".join(dict.fromkeys(f"{row.get('name') or '?'} (X {row['x']} × Y {row['y']})" for row in listing))
    notice = message(
        "sheet.crossings",
        "These columns stand at every crossing of the lines listed: {names}. If the lines are meant in pairs, give "
        "each pair a row.",
        names=names,
    )
    return [notice] if names else []


def unplaced_walls(walls: Sequence[Draft], places: Mapping[str, int]) -> list[Message]:
    """A notice of the new `walls` for which the table lacks a column of places."""
    names = [row.get("name") or "?" for row in walls if any(key not in places and not row.get(key) for key in "xy")]
    notice = message(
        UNPLACED_WALLS,
        "The table does not say where these walls stand, so each would fill every bay: {names}. Give their places, in "
        "columns “Grid X” and “Grid Y”. Write “all” for every grid line or bay.",
        names=", ".join(dict.fromkeys(names)),
    )
    return [notice] if names else []
