"""How a schedule revises the members or devices that a storey already has.

A schedule lists marks, such as C1, and the drawings say where each stands. So a row that gives no position amends every
existing row of its mark, and each keeps its position and its order. A row that gives a position amends the row
of its mark that stands there. Whatever the storey had that the schedule does not list is removed, with a notice.
"""

import functools
import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from typing import Any, NamedTuple

from yure.base.messages import InputError, Message, message
from yure.base.number_parsing import normalise
from yure.importers.spreadsheet.block import Block
from yure.importers.spreadsheet.quantities import END_I
from yure.model.display import devices
from yure.model.display.drafts import Draft
from yure.model.grid_frame.frame import selected

MEMBER_PARTS, DEVICE_PARTS = ("columns", "beams", "walls"), ("dampers", "bearings")
_PLACE_COLUMNS = "x", "y", "position", "position0", "position1"
_WHERE = "x", "y", "position", "direction"
# The values of a device that mean the same whatever its kind.
_OF_ANY_KIND = "name", "count", "lower", "upper", "rubber_thickness", *_WHERE
_MOST_LINES = 60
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
    return any(key in block.places for key in _PLACE_COLUMNS)


def has_place(start: Start) -> bool:
    """Whether the amended row has a position or a direction that the table does not give."""
    return any(start.draft.get(key) and key not in start.values for key in _WHERE)


def starts(
    block: Block, given: Mapping[int, dict[str, Any]], held: Sequence[Draft], template: Draft
) -> list[tuple[int, Start]]:
    """The rows that one storey gets, each with the index of its row among those `given`. `held` are the rows it has."""
    found = [(index, each) for index, values in given.items() for each in _starts(block, index, values, held, template)]
    rows_of = Counter(index for index, _ in found)
    times_amended = Counter(each.amended for _, each in found)
    for index, each in found:
        if rows_of[index] > 1 and times_amended[each.amended] > 1 and not gives_places(block):
            raise InputError(
                "sheet.mark-twice",
                "“{name}” stands at several places and has several rows, so nothing shows which row is for which "
                "place. Give each row its place",
                name=each.values["name"],
            )
    return found


def _starts(block: Block, index: int, values: dict[str, Any], held: Sequence[Draft], template: Draft) -> list[Start]:
    """The rows that row `index` of the schedule amends or adds, in a storey whose existing rows are `held`."""
    name, kind = values.get("name"), values.get("kind") if block.part != "frames" else None
    of_mark = {
        place: row
        for place, row in enumerate(held)
        if name and _mark(row.get("name")) == _mark(name) and values.get("direction") in (None, row.get("direction"))
    }
    same = {place: row for place, row in of_mark.items() if kind in (None, row.get("kind"))}
    same = same or {place: _as_another_kind(row, kind) for place, row in of_mark.items()}
    if same:
        same = _at_the_place(block, values, same) if gives_places(block) else same
        return [Start(row, _for_one_place(values, [*same.values()]), place) for place, row in same.items()]
    # A row with a new mark may amend the existing row at its index, so a renamed frame or member keeps its position. A
    # named device does not, because another device's values say nothing about it.
    is_by_position = "storey" not in block.places and (not name or block.part not in DEVICE_PARTS)
    if is_by_position and index < len(held) and kind in (None, held[index].get("kind")):
        listed = [row[block.places["name"]] for row in block.rows] if "name" in block.places else []
        if not held[index].get("name") or held[index]["name"] not in listed:
            is_other_member = name and held[index].get("name") and block.part in MEMBER_PARTS
            start = _only(held[index], _WHERE) if is_other_member else held[index]
            return [Start(start, values, index)]
    if block.part == "frames":
        usual = {key: template["spring"][key] for key in _USUAL_OF_A_SPRING if key in template["spring"]}
        return [Start({"spring": usual}, values, None)]
    return [Start({"kind": kind or template["kind"]} if "kind" in template else {}, values, None)]


def _mark(name: str | None) -> str:
    """A mark in the form in which marks are compared. X1通り is X1."""
    return re.sub(r"(?<=\w)(?:通り?|構面|フレーム)$", "", normalise(name or "").strip())


def _only(row: Draft, keys: Collection[str]) -> Draft:
    return {key: value for key, value in row.items() if key in keys}


def _as_another_kind(device: Draft, kind: Any) -> Draft:
    """What stays of a device whose mark is now of another kind. Its other values would mean something else."""
    fields = devices.CLASSES[kind].model_fields if kind in devices.CLASSES else ()
    return _only(device, [key for key in _OF_ANY_KIND if key in fields or key in _WHERE]) | {"kind": kind}


@functools.lru_cache(maxsize=1024)
def spots(value: object) -> frozenset[object]:
    """The grid lines or bays that a place selects, or its coordinate."""
    if isinstance(value, int | float):
        return frozenset([round(value, 3)])
    try:
        return frozenset(selected(str(value or ""), _MOST_LINES))
    except InputError:
        return frozenset([value])


def _at_the_place(block: Block, values: dict[str, Any], rows: Mapping[int, Draft]) -> dict[int, Draft]:
    """Those of a mark's `rows` that a row with a place amends: the rows at that place, or else those that it overlaps.

    Several rows become one only if they agree in all that the table does not give.
    """
    columns = {each.key: each.column for each in block.offered if each.column}
    given = [key for key in _PLACE_COLUMNS if key in values]
    open_places = [key for key in (*_PLACE_COLUMNS, "direction") if key in columns and key not in values]

    def pairs(row: Draft) -> list[tuple[frozenset[object], frozenset[object]]]:
        return [(spots(columns[key].value(row)), spots(values[key])) for key in given]

    there = [place for place, row in rows.items() if all(old == new for old, new in pairs(row))]
    there = there or [place for place, row in rows.items() if all(old & new for old, new in pairs(row))] or [*rows]
    groups = dict[tuple[object, ...], list[int]]()
    for place in there:
        groups.setdefault(tuple(columns[key].value(rows[place]) or None for key in open_places), []).append(place)
    for group in groups.values():
        differing = [
            column.label
            for key, column in columns.items()
            if key not in values and len({column.shown(rows[place]) for place in group}) > 1
        ]
        if differing:
            raise InputError(
                "sheet.unlike-places",
                "“{name}” differs from place to place in values that the table does not give, and this row's place "
                "does not show which to keep: {names}. Add columns for them",
                name=values["name"],
                names=", ".join(differing),
            )
    return {group[0]: rows[group[0]] for group in groups.values()}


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
    """The marks of the rows that one storey loses. One without a mark of its own goes by its number."""
    marks = {_mark(row.get("name")) for row in kept}
    gone = []
    for place, row in enumerate(held):
        name = row.get("name")
        if place not in amended:
            gone.append(name if name and _mark(name) not in marks else f"{name or ''} #{place + 1}".strip())
        elif name and _mark(name) not in marks:
            gone.append(name)
    return gone


def notices(in_place: Sequence[str], gone: Sequence[str]) -> list[Message]:
    """Notices that list the marks that keep their positions, and those that are removed."""
    kept, lost = (", ".join(dict.fromkeys(each)) for each in (in_place, gone))
    found = [
        message("sheet.in-place", "These keep the places that they had: {names}", names=kept),
        message("sheet.marks-removed", "Not in the table, and so removed from its storeys: {names}", names=lost),
    ]
    return [notice for notice in found if notice.values["names"]]


def at_both_ends(block: Block, found: list[tuple[int, Start]]) -> tuple[list[tuple[int, Start]], list[str]]:
    """Let a beam's bars serve both its ends if their heading names neither. Also the marks that had others at end j."""
    keys = [
        f"{key}_j"
        for key in ("top", "bottom")
        if key in block.places
        and f"{key}_j" not in block.places
        and not re.search(END_I, block.headings[block.places[key]], re.IGNORECASE)
    ]
    marks = [each.draft.get("name") or "?" for _, each in found if any(map(each.draft.get, keys))]
    return [(index, each._replace(draft=each.draft | dict.fromkeys(keys))) for index, each in found], marks
