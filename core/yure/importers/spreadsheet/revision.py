"""How a schedule revises the members or devices that a storey already has.

A schedule lists marks, such as C1, and the drawings say where each stands. So a row that gives no position amends every
existing row of its mark, and each keeps its position and its order. Whatever the storey had that the schedule does not
list is removed, with a notice.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

from yure.base.messages import InputError, Message, message
from yure.importers.spreadsheet.block import Block
from yure.model.display.drafts import Draft

MEMBER_PARTS, DEVICE_PARTS = ("columns", "beams", "walls"), ("dampers", "bearings")
_PLACE_COLUMNS = {"x", "y", "position", "position0", "position1"}
# No schedule lists these values, so a new spring takes the usual ones.
_USUAL_OF_A_SPRING = "kind", "post_yield_ratio", "unloading_exponent"


class Start(NamedTuple):
    """What one row of the result is made from."""

    draft: Draft
    """The row that is amended, or an empty one. A new row is never given a size or a strength."""
    values: dict[str, Any]
    amended: int | None
    """The index of the amended row among the storey's existing rows. None for a new row."""


def gives_places(block: Block) -> bool:
    """Whether the table has a column for positions in plan."""
    return bool(_PLACE_COLUMNS & block.places.keys())


def has_place(start: Start) -> bool:
    """Whether the amended row has a position or a direction that the table does not give."""
    return any(start.draft.get(key) and key not in start.values for key in ("x", "y", "position", "direction"))


def starts(block: Block, index: int, values: dict[str, Any], held: Sequence[Draft], template: Draft) -> list[Start]:
    """The rows that row `index` of the schedule amends or adds, in a storey whose existing rows are `held`."""
    name, kind = values.get("name"), values.get("kind") if block.part != "frames" else None
    of_mark = [
        place
        for place, row in enumerate(held)
        if name and row.get("name") == name and values.get("direction") in (None, row.get("direction"))
    ]
    same = [place for place in of_mark if kind in (None, held[place].get("kind"))]
    if same and not gives_places(block):
        return [Start(held[place], _for_one_place(values, [held[each] for each in same]), place) for place in same]
    if same:
        unplaced = {key: value for key, value in held[same[0]].items() if key not in ("x", "y")}
        return [Start(unplaced, values, same[0])]
    # A row with a new mark may amend the existing row at its index, so a renamed frame or member keeps its position. A
    # named device does not, because another device's values say nothing about it.
    is_by_position = "storey" not in block.places and not of_mark and (not name or block.part not in DEVICE_PARTS)
    if is_by_position and index < len(held) and kind in (None, held[index].get("kind")):
        listed = [row[block.places["name"]] for row in block.rows] if "name" in block.places else []
        if not held[index].get("name") or held[index]["name"] not in listed:
            return [Start(held[index], values, index)]
    if block.part == "frames":
        usual = {key: template["spring"][key] for key in _USUAL_OF_A_SPRING if key in template["spring"]}
        return [Start({"spring": usual}, values, None)]
    return [Start({"kind": kind or template["kind"]} if "kind" in template else {}, values, None)]


def _for_one_place(values: dict[str, Any], rows: Sequence[Draft]) -> dict[str, Any]:
    """The values to apply to each of a mark's `rows`.

    The schedule's count is the total for the mark. It cannot be divided anew among several positions, so it must equal
    their present total.
    """
    if len(rows) == 1 or values.get("count") is None:
        return values
    if values["count"] != (total := sum(row.get("count") or 1 for row in rows)):
        raise InputError(
            "sheet.count",
            "the storey has {total} of “{name}” at {places} places, and the table {count}. Give each place a row",
            name=values["name"],
            total=total,
            places=len(rows),
            count=values["count"],
        )
    return {key: value for key, value in values.items() if key != "count"}


def row_order(block: Block, amended: Sequence[int | None]) -> list[int]:
    """The order of one storey's rows. A later member replaces an earlier one, so marks keep the order that they had."""
    if gives_places(block):
        return [*range(len(amended))]
    return sorted(range(len(amended)), key=lambda row: (amended[row] is None, amended[row] or 0))


def removed(held: Sequence[Draft], kept: Sequence[Draft], amended: Sequence[int | None]) -> list[str]:
    """The marks of the rows that one storey loses. A row without a mark goes by its number."""
    marks = {(row.get("name"), row.get("kind"), row.get("direction")) for row in kept if row.get("name")}
    return [
        row.get("name") or f"#{place + 1}"
        for place, row in enumerate(held)
        if (row.get("name"), row.get("kind"), row.get("direction")) not in marks
        and (row.get("name") or place not in amended)
    ]


def hidden(block: Block, rows: Sequence[Draft]) -> list[str]:
    """The marks of one storey's members that cover each other. A row with no place covers the whole storey."""

    def covers(later: Draft, earlier: Draft) -> bool:
        is_alike = later.get("direction") == earlier.get("direction")
        return is_alike and all(later.get(key) in (None, "", earlier.get(key)) for key in "xy")

    pairs = ((earlier, later) for place, earlier in enumerate(rows) for later in rows[place + 1 :])
    covering = (pair for pair in pairs if block.part in MEMBER_PARTS and covers(pair[1], pair[0]))
    return [row.get("name") or "?" for pair in covering for row in pair]


def notices(in_place: Sequence[str], gone: Sequence[str], covered: Sequence[str]) -> list[Message]:
    """Notices that list the marks that keep their positions, that are removed, and that cover each other."""
    kept, lost, hiding = (", ".join(dict.fromkeys(each)) for each in (in_place, gone, covered))
    found = [
        message("sheet.in-place", "These keep the places that they had: {names}", names=kept),
        message("sheet.marks-removed", "Not in the table, and so removed from its storeys: {names}", names=lost),
        message(
            "sheet.replaced",
            "These rows stand at the same places, so only the last counts: {names}. Enter where each stands.",
            names=hiding,
        ),
    ]
    return [notice for notice in found if notice.values["names"]]
