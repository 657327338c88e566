"""A schedule of members or devices put into a model, for scripts and the command line."""

import warnings
from collections.abc import Mapping, Sequence

from yure.base.files import FilePath
from yure.base.messages import InputError, Message, message
from yure.base.values import not_a_choice
from yure.importers.spreadsheet.block import Block, source_for
from yure.importers.spreadsheet.cells.places import UNPLACED_WALLS
from yure.importers.spreadsheet.filling import filled, with_proposed_rule
from yure.importers.spreadsheet.levels import Storeys
from yure.importers.spreadsheet.storeys import BLANK, advised, checked, told
from yure.model import Model
from yure.model.base import expect_model
from yure.model.display import devices
from yure.model.display.columns import frame_columns, schedule_columns
from yure.model.display.drafts import Draft, changed, draft_of
from yure.model.display.sheet_column import SheetColumn

_TEMPLATES: dict[str, Draft] = {"dampers": {"kind": "oil"}, "bearings": {"kind": "lead-rubber"}, "frames": BLANK}


def _tables_of(model: Model) -> dict[str, Sequence[SheetColumn]]:
    if model.kind == "frame":
        return dict(schedule_columns())
    if model.kind not in ("shear", "eccentric"):
        raise InputError("schedule.model", "takes no schedule: it must be a building").at(field="model")
    has_plan = model.kind == "eccentric"
    tables = {"dampers": devices.damper_columns(has_plan), "bearings": devices.bearing_columns(has_plan)}
    return {**tables, **({"frames": frame_columns()} if has_plan else {})}


def with_rows(draft: Draft, part: str, rows: Sequence[Draft]) -> Draft:
    """Replace the `part` of each storey that `rows` name under `storey` by that storey's rows.

    A row that holds nothing but its storey leaves that storey without any.
    """
    for storey in {row["storey"] for row in rows}:
        own = [{key: value for key, value in row.items() if key != "storey"} for row in rows if row["storey"] == storey]
        draft = changed(draft, ("storeys", storey, part), [row for row in own if row])
    return draft


def _without_stand_ins(before: Draft, draft: Draft) -> tuple[Draft, list[Message]]:
    """Remove the spring or frames of a storey that gets its first bearings. They stood for those bearings."""
    notices = []
    for index, (old, new) in enumerate(zip(before["storeys"], draft["storeys"], strict=True)):
        if new.get("bearings") and not old.get("bearings") and (old.get("spring") or old.get("frames")):
            key, nothing = ("spring", None) if old.get("spring") else ("frames", list[Draft]())
            draft = changed(draft, ("storeys", index, key), nothing)
            notices.append(
                message(
                    "sheet.spring-replaced",
                    "The bearings take the place of storey {storey}'s springs. If those included dampers, enter the "
                    "dampers.",
                    storey=index + 1,
                )
            )
    return draft, notices


def schedule_into(
    model: Model, part: str, path: FilePath, storey: int | None, columns: Mapping[str, str]
) -> tuple[Model, list[Message]]:
    """Import a schedule as `read_schedule` does, and return the notices with the model instead of warning."""
    expect_model(model, "model")
    tables, draft = _tables_of(model), draft_of(model)
    if part not in tables:
        raise not_a_choice("part", part, tables)
    if storey not in (None, *range(1, len(draft["storeys"]) + 1)):
        raise not_a_choice("storey", storey, [f"1 … {len(draft['storeys'])}"])
    source = source_for(path, tables[part])
    with source.reading(), advised():
        block = told(Block.read(source, tables[part], part, Storeys.of(draft["storeys"])), columns)
        if storey is not None and "storey" in block.places:
            raise InputError("schedule.storey", "must be left out: the table names its storeys").at(field="storey")
        if storey is None and "storey" not in block.places:
            raise InputError("schedule.storey", "is needed: the table has no column of storeys").at(field="storey")
        present = draft["storeys"][storey - 1].get(part, []) if storey else []
        rows, notices = filled(with_proposed_rule(block, present), present, _TEMPLATES.get(part, {}))
        # In the window the places can be entered afterwards. A script would go on to analyse the wrong building.
        for notice in notices:
            if notice.code == UNPLACED_WALLS:
                raise InputError.of(notice)
        revised = with_rows(draft, part, [{"storey": (storey or 0) - 1, **row} for row in rows])
        revised, replaced = _without_stand_ins(draft, revised)
        return checked(revised, block), [*notices, *replaced]


def read_schedule(
    model: Model, part: str, path: FilePath, *, storey: int | None = None, columns: Mapping[str, str] | None = None
) -> Model:
    """Read a CSV or xlsx schedule of members or devices into a building.

    - `model`: the building, which is not altered.
    - `part`: what the schedule lists. It is `columns`, `beams` or `walls` for a space frame, `dampers` or `bearings`
      for a shear or eccentric building, or `frames` for an eccentric building.
    - `path`: the schedule's file. Its headings give the units.
    - `storey`: the storey, counted from 1 at the bottom. Give it only if the table has no column of storeys.
    - `columns`: the meanings of headings that are not clear, as for `read_storeys`.

    Returns a new model. In each storey that the schedule covers, its rows replace those of that part. A storey's first
    bearings replace its springs too. Every value that is assumed gives a warning.

    Example:
        model = yure.read_schedule(yure.load_model("office.toml"), "bearings", "bearings.csv", storey=1)
    """
    revised, notices = schedule_into(model, part, path, storey, columns or {})
    for notice in notices:
        warnings.warn(f"{path}: {notice}", stacklevel=2)
    return revised
