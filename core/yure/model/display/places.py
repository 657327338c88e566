"""Translating a field's path, such as `storeys[1].columns[2].width`, into the labels that the editor shows."""

import copy
import re
from collections.abc import Sequence

from yure.base.messages import InputError
from yure.base.values import field_path
from yure.model.display import columns, devices, fields
from yure.model.display.drafts import Draft, read
from yure.model.display.members import places as member_places
from yure.model.display.sheet_column import SheetColumn
from yure.show import units
from yure.show.form import in_unit
from yure.show.language import tr
from yure.show.units import Unit


def _sheets() -> dict[str, tuple[str, Sequence[SheetColumn]]]:
    """The title and columns of each of the editor's tables, by the table's key in a model."""
    return {
        "storeys": (tr("Storeys"), [*columns.frame_storey_columns(), *columns.shear_storey_columns()]),
        "springs": (tr("More springs"), columns.further_spring_columns()),
        "dampers": (tr("Dampers"), devices.damper_columns(has_plan=True)),
        "bearings": (tr("Bearings"), devices.bearing_columns(has_plan=True)),
        "frames": (tr("Frames and walls"), columns.frame_columns()),
        "footings": (tr("Footings"), columns.footing_columns()),
        "bars": (tr("Bars"), columns.bar_columns()),
        **{key: (columns.schedule_names()[key], each) for key, each in columns.schedule_columns().items()},
    }


def _single_values(is_pier: bool) -> dict[str, tuple[str, Unit]]:
    """The label and unit of each field that is not in a table, by the field's path."""
    groups = fields.pier_fields() if is_pier else (*fields.frame_fields(), fields.single_mass_fields(is_mss=True))
    labels = {
        each.key: (each.label, each.unit)
        for group in (*groups, fields.damping_fields(True), fields.base_fields())
        for each in group
    }
    return labels | _cells(columns.spring_columns())


def _cells(described: Sequence[SheetColumn]) -> dict[str, tuple[str, Unit]]:
    """The label and unit of each column, by the path of its field within a row."""
    return {field_path(each.place): (each.label, each.unit) for each in described}


def labelled(error: InputError, draft: Draft) -> InputError:
    """A copy of `error` that names its field by the editor's labels, and gives any limit in the unit on screen.

    An error about a file is returned unchanged, so that it names the file's keys.
    """
    if error.file or not error.field:
        return error
    if draft.get("kind") == "members":
        return member_places.labelled(error, draft)
    rest, sheets, words = error.field, _sheets(), []
    labels = _single_values(draft.get("kind") == "pier")
    while (row_match := re.match(r"(\w+)\[(\d+)\]\.?", rest)) and row_match[1] in sheets:
        (title, described), number, rest = sheets[row_match[1]], int(row_match[2]), rest[row_match.end() :]
        draft = read(draft, (row_match[1], number - 1)) or {}
        labels = _cells([each for each in described if not each.twin or each.applies(draft)])
        row = (
            tr("Storey {number}", number=number)
            if row_match[1] == "storeys"
            else tr("{table}, row {number}", table=title, number=number)
        )
        words.append(f"{row} ({draft['name']})" if draft.get("name") else row)
    table_labels = {key: (title, units.NONE) for key, (title, _) in sheets.items()} | {
        "spring": (tr("Spring"), units.NONE)
    }
    labels = (
        table_labels
        | {
            "position": labels.get("position[1]", ("", units.NONE)),
            "centre": labels.get("centre[1]", ("", units.NONE)),
            "plan": labels.get("inertia", ("", units.NONE)),
        }
        | labels
    )
    label, unit = labels.get(rest) or labels.get(re.sub(r"\[\d+\]$", "", rest)) or (rest, units.NONE)
    shown = copy.copy(error)
    shown.field, shown.cause = ", ".join(filter(None, [*words, label])), in_unit(error.cause, unit)
    return shown
