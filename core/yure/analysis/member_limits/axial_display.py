"""Interacting columns in tables and figures."""

from typing import Any

import numpy as np

from yure.analysis.member_limits.axial import axial_ratios, fibre_columns
from yure.base.values import Floats
from yure.model import Model
from yure.model.components.column_section import ColumnSection
from yure.show import units
from yure.show.figure import Axis, Colour, Figure, Series
from yure.show.language import tr
from yure.show.table import Column, Table


def end_names(model: Model) -> list[str]:
    """A label for each end of each interacting column, with the foot before the head."""
    return [
        tr("Storey {storey}: {name}", storey=column.storey + 1, name=f"{column.name}, {end}")
        for column in fibre_columns(model)
        for end in (tr("foot"), tr("head"))
    ]


def peak_tables(model: Model, peaks: Floats | None) -> list[Table]:
    """The table of the columns' axial forces. `peaks` is (column, least or greatest compression), in kN."""
    if peaks is None:
        return []
    columns, ratios = fibre_columns(model), axial_ratios(model, peaks)
    listed = [
        Column(tr("Storey"), [column.storey + 1 for column in columns]),
        Column(tr("Name"), [column.name for column in columns]),
        Column(tr("N under gravity"), [column.weight for column in columns], units.FORCE, decimals=0),
        Column(tr("Greatest N"), peaks[:, 1], units.FORCE, decimals=0),
        Column(tr("Least N"), peaks[:, 0], units.FORCE, decimals=0),
        Column("N/(b·D·Fc)", ratios[:, 0], decimals=3),
        Column(tr("Tension/(ag·σy)"), [ratio or None for ratio in ratios[:, 1]], decimals=3),
    ]
    note = (
        tr("At a wall's end the web carries a further share, listed with the wall edges.")
        if (any(storey.walls for storey in getattr(model, "storeys", ())))
        else ""
    )
    # A shortened table keeps the most compressed columns and those in most tension, in turn.
    ranks = np.argsort(np.argsort(-ratios, axis=0, kind="stable"), axis=0)
    importance = -np.where(ratios > 0, ranks, len(ranks)).min(axis=1)
    return [Table(tr("Columns' axial forces, compression positive"), listed, importance, note)]


def numbers(model: Model, peaks: Floats | None) -> dict[str, Any]:
    if peaks is None:
        return {}
    keys = "storey", "name", "gravity_force", "least_force", "greatest_force", "compression_ratio", "tension_ratio"
    rows = zip(fibre_columns(model), peaks, axial_ratios(model, peaks), strict=True)
    return {
        "columns": [
            dict(zip(keys, (column.storey + 1, column.name, column.weight, *forces, *ratios), strict=True))
            for column, forces, ratios in rows
        ]
    }


def _contour(section: ColumnSection, axial: float) -> Floats:
    """The section's Mx–My interaction curve under the compression `axial`, as (moment along X or along Y, point).

    The directions of bending are spaced evenly on the section scaled to a square. That spreads the points well for a
    slender section too.
    """
    angles = np.linspace(0, 2 * np.pi, 73)
    directions = np.arctan2(np.sin(angles) / section.size[1], np.cos(angles) / section.size[0])
    return np.array([section.plastic_moments(axial, direction) for direction in directions]).T


def path_figures(model: Model, end: int, forces: Floats, clock: Floats) -> list[Figure]:
    """The path of the forces at one column end, drawn on its N–Mx, N–My and Mx–My interaction curves.

    `forces` is (step, N or the moment along X or along Y). `clock` gives each step's time, for animation.
    """
    column, name, (axial, *moments) = fibre_columns(model)[end // 2], end_names(model)[end], forces.T
    section, figures = column.section, []
    axes = [Axis(tr("Moment along {axis}", axis=axis), units.MOMENT) for axis in "XY"]
    for axis, moment in enumerate(moments):
        loads, strengths = section.plastic_curve(axis * np.pi / 2)[[0, 1 + axis]]
        series = [
            Series(tr("strength"), np.append(strengths, -strengths[::-1]), np.append(loads, loads[::-1]), "muted"),
            Series("", moment, axial, "yielded", clock=clock),
        ]
        figures.append(Figure(f"N–M{'xy'[axis]}, {name}", axes[axis], Axis("N", units.FORCE), series))
    levels: tuple[tuple[str, float, Colour], ...] = (
        (tr("least N"), axial.min(), 0),
        (tr("gravity"), column.weight, "muted"),
        (tr("greatest N"), axial.max(), 2),
    )
    contours = [(label, _contour(section, load), colour) for label, load, colour in levels]
    series = [Series(label, x, y, colour, "dashed") for label, (x, y), colour in contours]
    series.append(Series("", moments[0], moments[1], "yielded", clock=clock))
    return [*figures, Figure(f"Mx–My, {name}", axes[0], axes[1], series, equal=True)]
