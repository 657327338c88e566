"""A model's rows as a table, with the headings that the editor has."""

from collections.abc import Sequence

from yure.model import Model
from yure.model.display import devices
from yure.model.display.drafts import Draft, draft_of
from yure.model.display.sheet_column import SheetColumn
from yure.show.language import tr
from yure.show.table import Column, Table


def rows_table(
    title: str, described: Sequence[SheetColumn], rows: Sequence[Draft], storeys: Sequence[int] = ()
) -> Table:
    filled = [each for each in described if any(each.value(row) not in (None, "") for row in rows)]
    cells = [Column(each.label, [each.shown(row, 6) for row in rows], each.unit) for each in filled]
    return Table(title, [Column(tr("Storey"), list(storeys)), *cells] if storeys else cells)


def schedule_table(title: str, described: Sequence[SheetColumn], draft: Draft, key: str) -> Table:
    numbered = [(number, row) for number, storey in enumerate(draft["storeys"], 1) for row in storey.get(key, ())]
    return rows_table(title, described, [row for _, row in numbered], [number for number, _ in numbered])


def storey_rows(described: Sequence[SheetColumn], draft: Draft) -> Table:
    return rows_table(tr("Storeys"), described, draft["storeys"], range(1, len(draft["storeys"]) + 1))


def device_tables(model: Model) -> list[Table]:
    """One for each kind, as each has its own values."""
    draft = draft_of(model)
    storeys, found = draft.get("storeys", [draft]), []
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
            found.append(rows_table(f"{title}: {name}", [described[0], *described[2:]], rows, numbers))
    return found
