"""Springs in tables and plots."""

from yure.analysis.springs import SpringSet
from yure.values import Floats
from yure_app.language import tr
from yure_app.present import units
from yure_app.present.table import Column, Table

STATE_COLOURS = ("elastic", "cracked", "yielded")


def state_names() -> list[str]:
    return [tr("elastic"), tr("cracked"), tr("yielded")]


def spring_labels(springs: SpringSet) -> list[str]:
    if springs.storeys.max(initial=0) == 0:
        return list(springs.names)
    return [tr("Storey {storey}: {name}", storey=storey + 1, name=name) for name, storey in zip(springs.names, springs.storeys, strict=True)]


def springs_table(title: str, springs: SpringSet, deformations: Floats, forces: Floats | None = None) -> Table:
    names = state_names()
    return Table(
        title,
        [
            Column(tr("Storey"), springs.storeys + 1),
            Column(tr("Spring"), springs.names),
            Column(tr("Deformation"), deformations, units.length()),
            *([] if forces is None else [Column(tr("Force"), forces, units.FORCE)]),
            Column(tr("Ductility"), [value or None for value in springs.ductilities(deformations)], decimals=2),
            Column(tr("State"), [names[state] for state in springs.states(deformations)]),
        ],
    )
