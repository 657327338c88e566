"""The tables and figures of a compound, and of its fit to measured loops."""

from collections.abc import Sequence

import numpy as np

from yure.analysis.rubber.cycles import Cycle
from yure.analysis.rubber.fitting import stresses_along
from yure.analysis.rubber.result import CompoundFit, FittedLoop
from yure.model.components.compound import Compound
from yure.model.display.compounds import compound_table
from yure.show import units
from yure.show.figure import Axis, Figure, Series
from yure.show.language import tr
from yure.show.table import Column, Table

_POINTS_PER_CYCLE = 120


def property_figures(compound: Compound, cycles: Sequence[Cycle] = ()) -> list[Figure]:
    """Geq and Heq against the strain: the table's rows, the compound between them, and any measured `cycles`."""
    rows, stresses = np.array(compound.strains), compound.stresses
    strains = np.unique([*rows, *np.linspace(rows[0], rows[-1], 100)])
    peaks = np.interp(strains, rows, stresses)
    between = peaks / strains, np.interp(strains, rows, stresses * compound.damping_ratios) / peaks
    measured = np.reshape(cycles, (-1, 4)).T
    axes = Axis("Geq", units.STRESS, from_zero=True), Axis("Heq", units.PER_CENT, from_zero=True)
    titles = tr("Equivalent shear modulus"), tr("Equivalent damping ratio")
    return [
        Figure(
            title,
            Axis(tr("Shear strain"), units.PER_CENT, from_zero=True),
            axis,
            [
                *([Series(tr("measured"), measured[0], found, "muted", "rings")] if cycles else []),
                Series(tr("fitted") if cycles else "", strains, line, 0),
                Series("", rows, own, 0, "points"),
            ],
        )
        for title, axis, found, line, own in zip(
            titles, axes, measured[1:3], between, (compound.moduli, compound.damping_ratios), strict=True
        )
    ]


def steady_loops_figure(compound: Compound) -> Figure:
    """The steady loop of each row of the table."""
    cycles = np.cos(2 * np.pi * np.arange(2 * _POINTS_PER_CYCLE + 1) / _POINTS_PER_CYCLE)
    last = slice(_POINTS_PER_CYCLE, None)
    series = [
        Series("", strain * cycles[last], stresses_along(compound, strain * cycles)[last], 0, "thin")
        for strain in compound.strains
    ]
    axes = Axis(tr("Shear strain"), units.PER_CENT), Axis(tr("Shear stress"), units.STRESS)
    return Figure(tr("Steady loops"), *axes, series)


def reach_text(compound: Compound) -> str:
    return tr(
        "The table ends at a shear strain of {last:.0%}. Beyond that the stress keeps its last slope, every result "
        "says so, and no design check is met.",
        last=compound.strains[-1],
    )


def _loop_figure(loop: FittedLoop) -> Figure:
    series = [
        Series(tr("fitted"), loop.displacements, loop.fitted, 0, "thin"),
        Series(tr("measured"), loop.displacements, loop.measured, "muted", "thin"),
    ]
    return Figure(loop.name, Axis(tr("Displacement"), units.length()), Axis(tr("Force"), units.FORCE), series)


def figures(fit: CompoundFit) -> list[Figure]:
    return [*property_figures(fit.compound, fit.cycles), *map(_loop_figure, fit.loops)]


def tables(fit: CompoundFit) -> list[Table]:
    loops = fit.loops
    quality = Table(
        tr("Measured over fitted"),
        [
            Column(tr("Name"), [each.name for each in loops]),
            Column(tr("Peak force"), [each.peak_ratio for each in loops], decimals=2),
            Column(tr("Energy"), [each.energy_ratio for each in loops], decimals=2),
            Column(tr("Error of the force"), [each.error for each in loops], units.PER_CENT, decimals=1),
        ],
    )
    return [compound_table(fit.compound, reach_text(fit.compound)), quality]


def points(fit: CompoundFit) -> list[Table]:
    """The points of every figure, for an export."""
    return [each.table() for each in figures(fit)]
