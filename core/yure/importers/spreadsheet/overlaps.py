"""Rows of a schedule that reach the same place of the same storey.

There a later member replaces an earlier one, while frames and devices are added together. Neither may pass unsaid.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations
from typing import Any

from yure.base.messages import InputError, Message, message
from yure.importers.spreadsheet.block import Block
from yure.importers.spreadsheet.revision import MEMBER_PARTS, spots
from yure.model.display.drafts import Draft


def _pair(one: Draft, other: Draft) -> tuple[bool, bool, bool]:
    """Whether two members share a place, whether `one` lies within `other`, and whether `other` lies within it."""
    sets = [(spots(one.get(key)), spots(other.get(key))) for key in "xy"]
    meet = one.get("direction") == other.get("direction") and all(own & others for own, others in sets)
    return meet, meet and all(own <= others for own, others in sets), all(others <= own for own, others in sets)


def exceptions_last(rows: Sequence[Draft]) -> tuple[list[Draft], list[str]]:
    """One storey's members, with each put after any wider row that would hide it. Also the marks of those moved."""
    ordered, moved = list[Draft](), list[str]()
    for row in rows:
        inner = [each for each in ordered if _pair(each, row)[1:] == (True, False)]
        moved += (each.get("name") or "?" for each in inner)
        ordered = [*(each for each in ordered if not any(each is own for own in inner)), row, *inner]
    return ordered, moved


def hidden(block: Block, rows: Sequence[Draft]) -> list[str]:
    """The marks of one storey's members that cover each other, other than as an exception within a wider row."""
    marks = list[str]()
    for earlier, later in combinations(rows if block.part in MEMBER_PARTS else (), 2):
        meet, is_within, is_around = _pair(earlier, later)
        if meet and (is_within or not is_around):
            marks += (each.get("name") or "?" for each in (earlier, later))
    return marks


def member_notices(moved: Sequence[str], covered: Sequence[str]) -> Iterator[Message]:
    if moved:
        yield message(
            "sheet.exceptions",
            "These stand within the places of a later row, and were taken as exceptions to it: {names}",
            names=", ".join(dict.fromkeys(moved)),
        )
    if covered:
        yield message(
            "sheet.replaced",
            "These rows stand at the same places, so only the last counts: {names}. Enter where each stands.",
            names=", ".join(dict.fromkeys(covered)),
        )


def _range_and_row(name: str, storey: str) -> InputError:
    return InputError(
        "sheet.range-and-row",
        "“{name}” is in two rows that both reach storey {storey}, so the one could replace the other or add to it. "
        "Give that storey one row, and leave it out of the range",
        name=name,
        storey=storey,
    )


def check_none_reached(block: Block, given: Sequence[Mapping[str, Any]], storeys: Sequence[Sequence[Any]]) -> None:
    """Refuse a range that puts a mark in a storey whose own row counts none of it."""
    for label, name in block.absent:
        for values, own in zip(given, storeys, strict=False):
            if len(own) > 1 and name in ("", values.get("name")) and block.storeys.storey(label) in own:
                raise _range_and_row(values.get("name") or "?", label)


def added(block: Block, given: Sequence[Mapping[str, Any]], storeys: Sequence[Sequence[int | None]]) -> list[Message]:
    """Name the frames or devices that share a position. Refuse a mark that a range and a storey's own row both give.

    `storeys` are those of each row `given`.
    """
    at_place, shared = dict[tuple[Any, ...], list[int]](), list[str]()
    keys = "direction", "position", "position0", "position1"
    for index, values in enumerate(given if block.part not in MEMBER_PARTS else ()):
        for storey in storeys[index]:
            at_place.setdefault((storey, *map(values.get, keys)), []).append(index)
    for (storey, _, *position), rows in at_place.items():
        ranges = dict[str, set[tuple[int | None, ...]]]()
        for index in rows:
            ranges.setdefault(given[index].get("name") or "", set()).add(tuple(storeys[index]))
        for name in (name for name, own in ranges.items() if name and len(own) > 1):
            raise _range_and_row(name, block.storeys.title(storey))
        if len(rows) > 1 and any(each is not None for each in position):
            shared.append(" + ".join(given[index].get("name") or f"#{index + 1}" for index in rows))
    notice = message(
        "sheet.same-position",
        "These rows stand at the same position in one storey, and were added together: {names}",
        names="; ".join(dict.fromkeys(shared)),
    )
    return [notice] if shared else []
