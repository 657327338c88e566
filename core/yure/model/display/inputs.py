"""Tables of a model's input for reports, with the same headings as the editor."""

from collections.abc import Sequence

from yure.model import Model
from yure.model.display import devices
from yure.model.display.compounds import compound_tables
from yure.model.display.drafts import Draft, draft_of
from yure.model.display.sheet_column import SheetColumn
from yure.show.language import tr
from yure.show.table import Column, Table


def rows_table(
    title: str, described: Sequence[SheetColumn], rows: Sequence[Draft], storeys: Sequence[int] = ()
) -> Table:
    """A table of `rows` in the columns `described`, without any column that is empty in every row.

    `storeys` gives each row's storey number, for a first column.
    """
    filled = [each for each in described if any(each.value(row) not in (None, "") for row in rows)]
    cells = [Column(each.label, [each.shown(row, 6) for row in rows], each.unit) for each in filled]
    return Table(title, [Column(tr("Storey"), list(storeys)), *cells] if storeys else cells)


def schedule_table(title: str, described: Sequence[SheetColumn], draft: Draft, key: str) -> Table:
    """One table of the rows that all the storeys have under `key`, such as "beams"."""
    numbered = [(number, row) for number, storey in enumerate(draft["storeys"], 1) for row in storey.get(key, ())]
    return rows_table(title, described, [row for _, row in numbered], [number for number, _ in numbered])


def storey_rows(described: Sequence[SheetColumn], draft: Draft) -> Table:
    return rows_table(tr("Storeys"), described, draft["storeys"], range(1, len(draft["storeys"]) + 1))


def device_tables(model: Model) -> list[Table]:
    """A table for each kind of damper and bearing, since each kind has different columns."""
    draft = draft_of(model)
    storeys, tables = draft.get("storeys", [draft]), []
    for key, title, described in (
        ("dampers", tr("Dampers"), devices.damper_columns(has_plan=True)),
        ("bearings", tr("Bearings"), devices.bearing_columns(has_plan=True)),
    ):
        placed = [(number, row) for number, storey in enumerate(storeys, 1) for row in storey.get(key, ())]
        placed = [
            (number, {**row, "name": name})
            for (number, row), name in zip(placed, model.device_names[key == "bearings"], strict=True)
        ]
        for kind, name in described[1].options:
            numbers = [number for number, row in placed if row["kind"] == kind]
            rows = [row for _, row in placed if row["kind"] == kind]
            tables.append(rows_table(f"{title}: {name}", [described[0], *described[2:]], rows, numbers))
    return [*tables, *compound_tables(model)]
