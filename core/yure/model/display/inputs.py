"""A model's rows as a table, with the headings that the editor has."""

from collections.abc import Sequence

from yure.model.display import columns
from yure.model.display.drafts import Draft, read
from yure.show.language import tr
from yure.show.table import Column, Table


def rows_table(
    title: str, described: Sequence[columns.SheetColumn], rows: Sequence[Draft], storeys: Sequence[int] = ()
) -> Table:
    filled = [each for each in described if any(read(row, each.place) not in (None, "") for row in rows)]
    cells = [Column(each.label, [each.shown(row, 6) for row in rows], each.unit) for each in filled]
    return Table(title, [Column(tr("Storey"), list(storeys)), *cells] if storeys else cells)


def schedule_table(title: str, described: Sequence[columns.SheetColumn], draft: Draft, key: str) -> Table:
    numbered = [(number, row) for number, storey in enumerate(draft["storeys"], 1) for row in storey[key]]
    return rows_table(title, described, [row for _, row in numbered], [number for number, _ in numbered])


def storey_rows(described: Sequence[columns.SheetColumn], draft: Draft) -> Table:
    return rows_table(tr("Storeys"), described, draft["storeys"], range(1, len(draft["storeys"]) + 1))
