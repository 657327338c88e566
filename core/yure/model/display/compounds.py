"""The tables of the compounds that a model's high-damping rubber bearings have."""

from yure.model import Model
from yure.model.components.compound import Compound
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
