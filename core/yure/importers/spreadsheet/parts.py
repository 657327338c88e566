"""The rows of a schedule of members or devices: what each starts from, and which storey it goes to."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from yure.base.messages import InputError, Message, message
from yure.importers.spreadsheet.block import Block
from yure.importers.spreadsheet.levels import single_names
from yure.model.display import devices
from yure.model.display.drafts import Draft
from yure.model.grid_frame.frame import Beam, Column, Wall

_MEMBERS: dict[str, Any] = {"columns": Column, "beams": Beam, "walls": Wall}
_PLACE = "direction", "x", "y"
_DEVICES = "dampers", "bearings"
# No schedule lists these, so a new spring takes the usual ones.
_USUAL_OF_A_SPRING = "kind", "post_yield_ratio", "unloading_exponent"


def start_of(
    block: Block, index: int, values: dict[str, Any], present: Sequence[Draft], template: Draft, storey: int | None
) -> Draft:
    """The row that this one amends, or else an empty one. A new row is never given a size or a strength.

    A row that names its `storey` amends the row of its mark there. Otherwise it amends one of `present`.
    """
    name, kind = values.get("name"), values.get("kind") if block.part != "frames" else None
    if storey is not None:
        # One mark may stand at several places, which `placed` gives back.
        unplaced = _PLACE if block.part in _MEMBERS else ()
        same = [
            {key: value for key, value in row.items() if key not in unplaced}
            for row in _held_by(block, storey)
            if name and row.get("name") == name and values.get("direction") in (None, row.get("direction"))
        ]
    else:
        same = [row for row in present if name and row.get("name") == name]
        if len(same) != 1:
            # Another device's values say nothing of this one, whereas a frame keeps its place when it is renamed.
            is_by_position = not name or bool(same) or block.part not in _DEVICES
            same = list(present[index : index + 1]) if is_by_position else []
    if same and kind in (None, same[0].get("kind")):
        return same[0]
    if block.part == "frames":
        return {"spring": {key: template["spring"][key] for key in _USUAL_OF_A_SPRING if key in template["spring"]}}
    return {"kind": kind or template["kind"]} if "kind" in template else {}


def with_defaults(part: str, row: Draft) -> Draft:
    """With what the model would take for the cells that are empty, so that those can be named."""
    described = devices.CLASSES.get(row["kind"]) if part in _DEVICES else _MEMBERS.get(part)
    fields = described.model_fields.items() if described else ()
    return row | {key: each.default for key, each in fields if not each.is_required() and row.get(key) is None}


def with_derived(part: str, values: dict[str, Any], row: Draft, idle: list[str], doubted: list[str]) -> dict[str, Any]:
    """A device's values, with the ratios and forces that a maker's K2, Qd, C2 and relief velocity stand for."""
    if part not in _DEVICES:
        return values
    known = {key: value for key, value in (row | values).items() if value is not None}
    known.setdefault("kind", row["kind"])
    found, fields = dict(values), devices.CLASSES[known["kind"]].model_fields
    for given, key, derive in (
        ("second_stiffness", "post_yield_ratio", lambda value: value / known["stiffness"]),
        ("characteristic_strength", "yield_force", lambda value: value / (1 - known["post_yield_ratio"])),
        ("second_coefficient", "post_relief_ratio", lambda value: value / known["coefficient"]),
        ("relief_velocity", "relief_force", lambda value: value * known["coefficient"]),
    ):
        if values.get(given) is None:
            continue
        derived = None
        with suppress(KeyError, TypeError, ZeroDivisionError):
            derived = derive(values[given]) if key in fields else None
        if derived is None:
            idle.append(given)
        elif values.get(key) is None:
            found[key] = known[key] = derived
        elif not math.isclose(values[key], derived, rel_tol=0.03):
            doubted.append(key)
    return found


def _held_by(block: Block, storey: int) -> Sequence[Draft]:
    """The rows that a storey has before the table is taken."""
    return (block.storeys.drafts[storey].get(block.part) or ()) if block.storeys.drafts else ()


def storeys_named(block: Block, labels: Sequence[str | None], notices: list[Message]) -> list[list[int]]:
    """For each row, the storeys that its label names. An empty label is that of the row above."""
    if not labels[0]:
        raise InputError("sheet.no-storey", "the first row names no storey")
    carried = [labels[0]]
    for label in labels[1:]:
        carried.append(label or carried[-1])
    storeys = block.storeys
    find = storeys.storey
    if block.part == "beams" and storeys.lists_floors(block.headings[block.places["storey"]], carried):
        find = storeys.under_floor
    elif storeys.are_named_after_floors and any(
        storeys.storey(each) is None and storeys.on_floor(each) == 0 for each in single_names(carried)
    ):
        # The table begins with 1F, though the storeys begin with 2F.
        find = storeys.on_floor
    places = {label: storeys.placed(label, find) for label in carried}
    found = [[at for at in places[label] if at >= 0] for label in carried]
    if not any(found):
        raise InputError("sheet.empty", "holds no rows of numbers")
    label, storey = next((label, at) for label, own in places.items() for at in own if at >= 0)
    if block.part == "beams":
        notices.append(
            message(
                "sheet.beams",
                "The beams of “{label}” are those above storey {storey}.",
                label=label,
                storey=storeys.title(storey),
            )
        )
    elif storeys.are_named_after_floors:
        notices.append(
            message(
                "sheet.named-after-floors",
                "The storeys are named after the floors above them. “{label}” was taken as storey {storey} from the "
                "ground. To count from the ground, write “Storey 2” or “2層”.",
                label=label,
                storey=storey + 1,
            )
        )
    elif not any(storeys.names):
        notices.append(
            message(
                "sheet.numbered",
                "The storeys have no names, so “{label}” was taken as storey {storey} from the ground.",
                label=label,
                storey=storey + 1,
            )
        )
    if grounded := [label for label, own in places.items() if -1 in own]:
        notices.append(
            message(
                "sheet.ground-beams",
                "The beams on the ground (“{label}”) were left out, since the columns are fixed there.",
                label=grounded[0],
            )
        )
    if others := sorted(set(range(len(storeys.names))) - {at for own in found for at in own}):
        names = ", ".join(map(storeys.title, others))
        notices.append(
            message("sheet.others", "These storeys are not in the table, and stay as they were: {names}", names=names)
        )
    return found


def placed(block: Block, rows: list[Draft], notices: list[Message]) -> list[Draft]:
    """The rows at their places in plan. `notices` gains what they hide or replace."""
    if "storey" in block.places:
        rows = _at_their_places(block, rows, notices)
        notices += _removed(block, rows)
    notices += _replaced(block, rows)
    return rows


def _removed(block: Block, rows: Sequence[Draft]) -> list[Message]:
    """A storey's rows take the place of all that it had."""
    listed = {(row["storey"], row.get("name"), row.get("kind")) for row in rows}
    names = dict.fromkeys(
        each.get("name") or f"{block.storeys.title(storey)} #{number}"
        for storey in sorted({row["storey"] for row in rows})
        for number, each in enumerate(_held_by(block, storey), 1)
        if not each.get("name") or (storey, each["name"], each.get("kind")) not in listed
    )
    notice = message(
        "sheet.marks-removed", "Not in the table, and so removed from its storeys: {names}", names=", ".join(names)
    )
    return [notice] * bool(names)


def _at_their_places(block: Block, rows: list[Draft], notices: list[Message]) -> list[Draft]:
    """A schedule gives sections by their marks. A mark that the storey already has stays where it stands."""
    keys = [key for key in _PLACE if key not in block.places] if block.part in _MEMBERS else []
    found, moved = [], list[str]()
    for row in rows:
        present = _held_by(block, row["storey"])
        same = [
            each
            for each in present
            if row.get("name")
            and each.get("name") == row["name"]
            and row.get("direction") in (None, each.get("direction"))
        ]
        places = [{key: each[key] for key in keys if each.get(key)} for each in same]
        if any(places) and not {"x", "y"} & block.places.keys():
            found += [row | place for place in places]
            moved.append(row["name"])
        else:
            found.append(row)
    if moved:
        names = ", ".join(dict.fromkeys(moved))
        notices.append(message("sheet.in-place", "These keep the places that they had: {names}", names=names))
    return found


def faults(block: Block, rows: Sequence[Draft]) -> list[Message]:
    """The first value that the model would refuse, so that it can be mended before the rows are taken."""
    labels = {each.key: each.label for each in block.offered}
    for row in rows if block.part in _MEMBERS else ():
        try:
            _MEMBERS[block.part](**{key: value for key, value in row.items() if key != "storey" and value is not None})
        except InputError as error:
            place = ", ".join(filter(None, (row.get("name"), labels.get(error.field or ""))))
            return [message("sheet.fault", "To be mended: {place}: {cause}", place=place or "?", cause=error.cause)]
    return []


def _replaced(block: Block, rows: Sequence[Draft]) -> list[Message]:
    """A schedule lists marks, and the drawings say where each stands. A row with no place covers the storey."""
    places = [tuple(row.get(key) for key in ("storey", "direction", "x", "y")) for row in rows]
    counts = Counter(places) if block.part in _MEMBERS else Counter()
    names = dict.fromkeys(row.get("name") or "?" for row, place in zip(rows, places, strict=True) if counts[place] > 1)
    notice = message(
        "sheet.replaced",
        "These rows stand at the same places, so only the last counts: {names}. Enter where each stands.",
        names=", ".join(names),
    )
    return [notice] * bool(names)


def flat_sliders(block: Block, rows: Sequence[Draft]) -> list[Message]:
    """A slider is spherical only by its radius, so the word alone does not make it so."""
    kinds = [row[block.places["kind"]] for row in block.rows] if "kind" in block.places else []
    has_flat = any(row.get("kind") == "slider" and not row.get("radius") for row in rows)
    if not has_flat or not any(re.search("(?i)球面|pendulum", each) for each in kinds):
        return []
    return [message("sheet.flat", "A slider without a radius is taken as flat. Enter that of each spherical one.")]
