"""Finding the table, row and column that an error or a notice about a member model refers to."""

import copy
import re
from collections.abc import Mapping
from typing import NamedTuple

from yure.base.messages import InputError, Message
from yure.base.values import field_path
from yure.model import MemberModel
from yure.model.display.drafts import Draft, read
from yure.model.display.fields import damping_fields
from yure.model.display.members.columns import PartSheet, part_sheets
from yure.model.members.sizes import DIMENSIONS
from yure.show import units
from yure.show.form import in_unit
from yure.show.language import tr


class Spot(NamedTuple):
    """A row of the table with the key `sheet`, and one of its columns if the fault lies in a single cell."""

    sheet: str
    row: int
    column: int | None = None


def spot_of(error: InputError, draft: Draft, sheets: Mapping[str, PartSheet]) -> Spot | None:
    """Where the editor shows the field that `error` names. None if it is in no row."""
    found = re.fullmatch(r"(\w+)\[(\d+)\]\.?(.*)", error.field or "")
    if not found or found[1] not in sheets:
        return None
    parts, index, field = found[1], int(found[2]) - 1, found[3]
    row = read(draft, (parts, index)) or {}
    if parts == "sections" and row.get("kind") in DIMENSIONS and field in ("radius", *DIMENSIONS[row["kind"]]):
        field = "size"
    cells = [
        (field_path(column.place), Spot(key, index, place))
        for key, sheet in sheets.items()
        for place, column in enumerate(sheet.columns)
        if sheet.parts == parts and (not column.twin or column.applies(row))
    ]
    # A list of numbers has a column for each entry, and a list of words has one for them all.
    for wanted in (field, f"{field}[1]", field.partition("[")[0]):
        for path, spot in cells:
            if path == wanted:
                return spot
    return Spot(parts, index)


def notice_spot(notice: Message, model: MemberModel) -> Spot | None:
    """The row that one of the model's own notices is about."""
    values = notice.values
    if notice.code == "members.doubled":
        return Spot("members", model.labels("members").index(str(values["name"])))
    if notice.code == "members.upward":
        return Spot("member loads", model.labels("members").index(str(values["name"])))
    if notice.code == "members.upward-node":
        return Spot("node loads", model.geometry.numbers[str(values["name"])])
    if values.get("name") in model.geometry.numbers:
        return Spot("nodes", model.geometry.numbers[str(values["name"])])
    if "floor" in values:
        return Spot("floors", int(str(values["floor"])) - 1)
    heaviest = int(model.node_masses[:, 0].argmax())
    return Spot("node loads", heaviest) if notice.code == "members.weight" else None


def row_label(spot: Spot, draft: Draft, sheets: Mapping[str, PartSheet]) -> str:
    """Such as “Members, row 12 (G1)”."""
    text = tr("{table}, row {number}", table=sheets[spot.sheet].title, number=spot.row + 1)
    name = read(draft, (sheets[spot.sheet].parts, spot.row, "name"))
    return f"{text} ({name})" if name else text


def labelled(error: InputError, draft: Draft, sheets: Mapping[str, PartSheet] | None = None) -> InputError:
    """A copy of `error` that names its field by the editor's labels, and gives any limit in the unit on screen."""
    sheets, shown = sheets or part_sheets(), copy.copy(error)
    if spot := spot_of(error, draft, sheets):
        column = None if spot.column is None else sheets[spot.sheet].columns[spot.column]
        is_whole = column is None or error.code == "members.node-twice"
        shown.field = row_label(spot, draft, sheets) + ("" if is_whole or not column else f", {column.label}")
        unit = units.SECTION if column and column.place == ("size",) else column.unit if column else units.NONE
    else:
        labels = {each.key: (each.label, each.unit) for each in damping_fields(directions=False, period=True)}
        labels |= {key: (sheet.title, units.NONE) for key, sheet in sheets.items()}
        shown.field, unit = labels.get((error.field or "").partition("[")[0], (error.field, units.NONE))
    shown.cause = in_unit(error.cause, unit)
    return shown
