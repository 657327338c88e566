"""A cyclic analysis as tables and figures."""

from typing import Any

import numpy as np

from yure.analysis.cyclic.result import CyclicResult
from yure.base.values import Floats
from yure.show import units
from yure.show.figure import Axis, Colour, Figure, Series
from yure.show.language import tr
from yure.show.result import outcome_name
from yure.show.table import Column, Table, listing


def _loops(result: CyclicResult) -> list[tuple[str, Floats, Colour]]:
    """The name, forces and colour of the measured loop, if there is one, and of the computed loop."""
    measured: list[tuple[str, Floats, Colour]] = (
        [] if result.measured is None else [(tr("Measured"), result.measured, "muted")]
    )
    return [*measured, (tr("Computed"), result.forces, "yielded")]


def tables(result: CyclicResult) -> list[Table]:
    loops = _loops(result)
    names = [name for name, _, _ in loops]
    values = np.array(
        [(forces.max(initial=0), forces.min(initial=0), result.work(forces)[-1:].sum()) for _, forces, _ in loops]
    )
    headings = (
        (tr("Largest force"), units.FORCE),
        (tr("Largest force the other way"), units.FORCE),
        (tr("Energy"), units.ENERGY),
    )
    columns = [Column(label, each, unit) for (label, unit), each in zip(headings, values.T, strict=True)]
    outcome = listing(tr("Summary"), [(tr("Outcome"), outcome_name(result.outcome), units.NONE)])
    return [Table(tr("Loops"), [Column(tr("Name"), names), *columns]), outcome]


def figures(result: CyclicResult) -> list[Figure]:
    displacements, loops = result.displacements, _loops(result)
    travel = np.cumsum(np.abs(np.diff(displacements, prepend=0)))
    forces = [Series(name, displacements, values, colour, "thin") for name, values, colour in loops]
    energies = [Series(name, travel, result.work(values), colour) for name, values, colour in loops]
    return [
        Figure(tr("Loops"), Axis(tr("Top displacement"), units.length()), Axis(tr("Force"), units.FORCE), forces),
        Figure(
            tr("Energy"), Axis(tr("Distance travelled"), units.length()), Axis(tr("Energy"), units.ENERGY), energies
        ),
    ]


def points(result: CyclicResult) -> list[Table]:
    """The table of the displacement and the forces at every point."""
    forces = [Column(name, values, units.FORCE) for name, values, _ in _loops(result)]
    return [Table(tr("Points"), [Column(tr("Top displacement"), result.displacements, units.length()), *forces])]


def numbers(result: CyclicResult) -> dict[str, Any]:
    return {"displacements": result.displacements, "forces": result.forces}
