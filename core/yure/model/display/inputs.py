"""Models, motions and settings as tables, with the labels that the window's forms have."""

from collections.abc import Sequence
from typing import Any

from yure.model import EccentricBuilding, Model, Pier, ShearBuilding, SpaceFrame
from yure.model.display import columns
from yure.model.display.fields import frame_fields, pier_fields, single_mass_fields
from yure.motion.display.spectra import target_name
from yure.show import units
from yure.show.language import tr
from yure.show.table import Column, Table, listing
from yure_app.gui.analysis.setting_fields import setting_fields
from yure_app.gui.models.drafts import Draft, draft_of, read
from yure_app.gui.models.editor import damping_fields
from yure_app.gui.models.frame import schedule_names
from yure_app.gui.models.templates import kind_names
from yure_app.gui.widgets.fields import Choice, Field, Tick, Ticks, Values
from yure_app.gui.widgets.form import dig


def _text(field: Field, value: Any) -> str:
    if isinstance(field, Tick):
        return tr("yes") if value else tr("no")
    if isinstance(field, Choice):
        chosen = value if isinstance(field, Ticks) else [value]
        return target_name(value) if field.key == "target" else ", ".join(dict(field.options)[each] for each in chosen)
    return field.text(value) or getattr(field, "blank", "") or "–"


def _listed(title: str, fields: Sequence[Field], values: Values, first: Sequence[tuple[str, str]] = ()) -> Table:
    flat = {field.key: dig(values, field.key) for field in fields}
    rows = [
        (field.label, _text(field, flat[field.key]), units.NONE if flat[field.key] is None else field.unit)
        for field in fields
        if field.when is None or field.when(flat)
    ]
    return listing(title, [*((label, text, units.NONE) for label, text in first), *rows])


def settings_table(settings: Any, models: Sequence[str], motions: Sequence[str]) -> Table:
    used = [*((tr("Model"), name) for name in models), *((tr("Motion"), name) for name in motions)]
    return _listed(tr("Settings"), setting_fields()[settings.kind], dict(settings), used)


def _rows(
    title: str, described: Sequence[columns.SheetColumn], rows: Sequence[Draft], storeys: Sequence[int] = ()
) -> Table:
    filled = [each for each in described if any(read(row, each.place) not in (None, "") for row in rows)]
    cells = [Column(each.label, [each.shown(row, 6) for row in rows], each.unit) for each in filled]
    return Table(title, [Column(tr("Storey"), list(storeys)), *cells] if storeys else cells)


def _of_storeys(title: str, described: Sequence[columns.SheetColumn], draft: Draft, key: str) -> Table:
    numbered = [(number, row) for number, storey in enumerate(draft["storeys"], 1) for row in storey[key]]
    return _rows(title, described, [row for _, row in numbered], [number for number, _ in numbered])


def model_tables(model: Model) -> list[Table]:
    draft, fields = draft_of(model), list[Field]()
    storeys = draft.get("storeys", [])
    numbers = range(1, len(storeys) + 1)
    match model:
        case ShearBuilding():
            tables = [_rows(tr("Storeys"), [*columns.storey_columns(), *columns.spring_columns()], storeys, numbers)]
        case EccentricBuilding():
            tables = [
                _rows(tr("Storeys"), columns.floor_columns(), storeys, numbers),
                _of_storeys(tr("Frames and walls"), columns.frame_columns(), draft, "frames"),
            ]
        case Pier():
            fields, draft["round"] = [field for group in pier_fields() for field in group], model.diameter is not None
            tables = [_rows(tr("Bars"), columns.bar_columns(), draft["bars"])]
        case SpaceFrame():
            fields = [field for group in frame_fields() for field in group]
            tables = [_rows(tr("Storeys"), [*columns.floor_columns(), columns.concrete_column()], storeys, numbers)]
            tables += [
                _of_storeys(schedule_names()[key], described, draft, key)
                for key, described in columns.schedule_columns().items()
            ]
        case _:
            fields = single_mass_fields(star=model.kind == "mss")
            tables = [_rows(tr("Spring"), columns.spring_columns(), [draft])]
    general = _listed(
        "",
        [*fields, *damping_fields(model.kind in ("eccentric", "pier", "frame"))],
        draft,
        [(tr("Kind"), kind_names()[model.kind])],
    )
    return [general, *(table for table in tables if table.columns)]
