"""Springs in tables and plots."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from yure.analysis.springs.reported import SpringSet
from yure.show import units
from yure.show.figure import Axis
from yure.show.language import tr
from yure.show.table import Column, Table
from yure.show.units import Unit
from yure.solver.structure import CURVATURE, ROTATION, STRAIN, STRETCH
from yure.values import Floats

STATE_COLOURS = ("elastic", "cracked", "yielded")
LIKE_DEFORMATION = Unit("?")


def state_names() -> list[str]:
    return [tr("elastic"), tr("cracked"), tr("yielded")]


def rule_names() -> dict[str, str]:
    return {
        "elastic": tr("Elastic"),
        "bilinear": tr("Bilinear"),
        "takeda": tr("Takeda"),
        "muto": tr("Muto"),
        "ramberg-osgood": "Ramberg–Osgood",
    }


def spring_labels(springs: SpringSet) -> list[str]:
    if springs.storeys.max(initial=0) == 0 or springs.are_sections:
        return list(springs.names)
    return [
        tr("Storey {storey}: {name}", storey=storey + 1, name=name)
        for name, storey in zip(springs.names, springs.storeys, strict=True)
    ]


def quantity_axes(springs: SpringSet, quantity: int) -> tuple[Axis, Axis]:
    """Of the deformation and of the force."""
    force, moment, per_length = (
        Axis(tr("Force"), units.FORCE),
        Axis(tr("Moment"), units.MOMENT),
        1 / springs.section_length,
    )
    return {
        STRETCH: (Axis(tr("Deformation"), units.length()), force),
        ROTATION: (Axis(tr("Rotation"), units.MILLIRADIAN), moment),
        CURVATURE: (Axis(tr("Curvature"), Unit("1/km", 1000 * per_length)), moment),
        STRAIN: (Axis(tr("Axial strain"), Unit("%", 100 * per_length)), force),
    }[quantity]


def _without_noise(values: Floats) -> Floats:
    return np.where(np.abs(values) < 1e-10 * np.abs(values).max(initial=0), 0.0, values)


def springs_tables(
    springs: SpringSet,
    deformations: Floats,
    ductilities: Floats,
    forces: Floats | None = None,
    others: Sequence[Column] = (),
) -> list[Table]:
    """One for each kind of deformation."""
    names, states, tables = state_names(), springs.states(springs.sizes(deformations, ductilities)), []
    stretched = tr("Springs") if springs.system_yield is None else tr("Springs: ductility of the system, state of each")
    for quantity, title in ((STRETCH, stretched), (ROTATION, tr("Hinges")), (CURVATURE, tr("Sections"))):
        chosen = np.flatnonzero(springs.quantities == quantity)
        deformation, force = quantity_axes(springs, quantity)
        columns = [
            Column(tr("Element") if quantity == CURVATURE else tr("Storey"), springs.storeys[chosen] + 1),
            Column(tr("Name"), [springs.names[index] for index in chosen]),
            Column(deformation.label, _without_noise(deformations[chosen]), deformation.unit),
            *([] if forces is None else [Column(force.label, _without_noise(forces[chosen]), force.unit)]),
            Column(tr("Ductility"), [value or None for value in _without_noise(ductilities[chosen])], decimals=2),
            Column(tr("State"), [names[state] for state in states[chosen]]),
            *(
                replace(
                    other,
                    values=other.values[chosen],
                    unit=deformation.unit if other.unit is LIKE_DEFORMATION else other.unit,
                )
                for other in others
            ),
        ]
        tables += [Table(title, columns)] * bool(chosen.size)
    return tables
