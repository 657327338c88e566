"""The compounds of a model's high-damping rubber bearings: their tables, and giving one to bearings."""

from collections.abc import Collection, Sequence

from yure.base.messages import InputError
from yure.model import Model
from yure.model.components.compound import Compound
from yure.model.display.drafts import Draft, draft_of, validated
from yure.show import units
from yure.show.language import tr
from yure.show.table import Column, Table

_MOST_NAMED = 12


def compound_table(compound: Compound, note: str = "") -> Table:
    columns = [
        Column(tr("Shear strain"), compound.strains, units.PER_CENT),
        Column("Geq", compound.moduli, units.STRESS),
        Column("Heq", compound.damping_ratios, units.PER_CENT),
    ]
    if compound.intercept_ratios:
        columns.append(Column("U", compound.intercept_ratios, units.Unit("–")))
    title = tr("Compound: {name}", name=compound.name) if compound.name else tr("Compound")
    return Table(title, columns, note=note)


def compound_tables(model: Model) -> list[Table]:
    """A table for each different compound, with a note of the bearings that have it."""
    users: dict[Compound, list[str]] = {}
    for name, (_, bearing) in zip(model.device_names[1], model.all_bearings, strict=True):
        if compound := getattr(bearing, "compound", None):
            users.setdefault(compound, []).append(name)
    return [
        compound_table(
            compound,
            tr(
                "Bearings: {names}. Geq is the equivalent shear modulus, Heq the equivalent damping ratio, and U the "
                "stress at zero strain over the peak stress, in steady cycles. Stresses are linear between the rows.",
                names=", ".join(names[:_MOST_NAMED]) + ", …" * (len(names) > _MOST_NAMED),
            ),
        )
        for compound, names in users.items()
    ]


def high_damping_rows(rows: Sequence[Draft]) -> list[int]:
    """The indices of the high-damping rubber bearings among `rows`."""
    return [index for index, row in enumerate(rows) if row.get("kind") == "high-damping-rubber"]


def with_compound(rows: Sequence[Draft], chosen: Collection[int], compound: Compound | None) -> list[Draft]:
    """The bearings `rows`, of which the `chosen` ones have this compound. None is the built-in compound."""
    fields, changed = compound and compound.model_dump(mode="json", exclude_none=True), set(chosen)
    return [{**row, "compound": fields} if index in changed else row for index, row in enumerate(rows)]


def model_with_compound(model: Model, compound: Compound, names: Collection[str] = ()) -> Model:
    """The model whose high-damping rubber bearings have this compound. Any `names` choose among those bearings."""
    draft, labels, found = draft_of(model), iter(model.device_names[1]), set[str]()
    for holder in draft.get("storeys", [draft]):
        rows = holder.get("bearings", [])
        own = [next(labels) for _ in rows]
        if chosen := [index for index in high_damping_rows(rows) if not names or own[index] in names]:
            holder["bearings"] = with_compound(rows, chosen, compound)
            found |= {own[index] for index in chosen}
    for name in sorted(set(names) - found):
        raise InputError("compound.no-such", "no high-damping rubber bearing is called “{name}”", name=name)
    if not found:
        raise InputError("compound.no-bearings", "the model has no high-damping rubber bearings")
    return validated(draft)
