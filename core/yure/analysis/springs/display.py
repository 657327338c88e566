"""Springs in tables and plots."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from yure.analysis.springs.moment_curvature import MomentCurvature, to_the_ultimate
from yure.analysis.springs.reported import YIELDED, SpringSet
from yure.base.values import Floats
from yure.model import Pier
from yure.show import units
from yure.show.drawing import state_names
from yure.show.figure import Axis, Figure, Series
from yure.show.language import tr
from yure.show.result import Presenter, present
from yure.show.table import Column, Table
from yure.show.units import Unit
from yure.solver.elements.contract import (
    AXIAL,
    BRACE,
    CURVATURE,
    JOINT_STRAIN,
    ROTATION,
    STRAIN,
    TORSION,
    TRANSLATION,
    WALL_EDGE_ELONGATION,
)
from yure.solver.system.element_index import SPRING

LIKE_DEFORMATION = Unit("?")
"""A placeholder for the unit of an extra column in `springs_tables`. It becomes that table's unit of deformation."""


def spring_labels(springs: SpringSet) -> list[str]:
    """Each spring's name, with its storey if the model is a building of several storeys."""
    if springs.storeys.max(initial=0) == 0 or springs.are_sections or springs.member_index is not None:
        return list(springs.names)
    return [
        tr("Storey {storey}: {name}", storey=storey + 1, name=name)
        for name, storey in zip(springs.names, springs.storeys, strict=True)
    ]


def quantity_axes(springs: SpringSet, quantity: int) -> tuple[Axis, Axis]:
    """The plot axes for the deformation and for the force of one kind of spring, such as `ROTATION`."""
    force, moment, per_length = (
        Axis(tr("Force"), units.FORCE),
        Axis(tr("Moment"), units.MOMENT),
        1 / springs.section_length,
    )
    tension = force if springs.member_index else Axis(tr("Tension added to the weight"), units.FORCE)
    return {
        TRANSLATION: (Axis(tr("Deformation"), units.length()), force),
        WALL_EDGE_ELONGATION: (Axis(tr("Deformation"), units.length()), force),
        AXIAL: (Axis(tr("Lengthening"), units.length()), tension),
        BRACE: (Axis(tr("Lengthening"), units.length()), force),
        TORSION: (Axis(tr("Twist"), units.MILLIRADIAN), moment),
        ROTATION: (Axis(tr("Rotation"), units.MILLIRADIAN), moment),
        JOINT_STRAIN: (Axis(tr("Shear strain"), units.MILLIRADIAN), moment),
        CURVATURE: (Axis(tr("Curvature"), Unit("1/m", per_length)), moment),
        STRAIN: (Axis(tr("Axial strain"), Unit("%", 100 * per_length)), force),
    }[quantity]


def _without_noise(values: Floats) -> Floats:
    """The values, with those that are only rounding errors set to zero."""
    return np.where(np.abs(values) < 1e-10 * np.abs(values).max(initial=0), 0.0, values)


def springs_tables(
    springs: SpringSet,
    deformations: Floats,
    ductilities: Floats,
    forces: Floats | None = None,
    others: Sequence[Column] = (),
    *,
    devices: bool = True,
    quantities: Sequence[int] | None = None,
) -> list[Table]:
    """Tables of the springs' peaks and states, one for each kind of deformation.

    `others` are extra columns, with a value for every spring. `devices` says whether to list bearings and dampers too.
    `quantities` limits the tables to those kinds of deformation.
    """
    states, tables = springs.states(springs.sizes(deformations, ductilities)), []
    translation_title = (
        tr("Springs") if springs.system_yield is None else tr("Springs: ductility of the system, state of each")
    )
    if springs.member_index is not None:
        translation_title = tr("Dampers and bearings")
    elif springs.negative_yields is not None:
        translation_title = tr("Springs", context="of walls in shear")
    # A member model's walls and devices have the same quantity, and a table each.
    of_walls = springs.walls & (springs.member_index is not None)
    for quantity, title in (
        (TRANSLATION, translation_title),
        (TRANSLATION, walls_title := tr("Walls in shear")),
        (ROTATION, tr("Hinges")),
        (BRACE, tr("Braces")),
        (WALL_EDGE_ELONGATION, tr("Wall edges")),
        (CURVATURE, tr("Sections")),
    ):
        is_listed = ((springs.roles == SPRING) | devices) & (of_walls == (title is walls_title))
        chosen = np.flatnonzero((springs.quantities == quantity) & is_listed)
        deformation, force = quantity_axes(springs, quantity)
        names = state_names(of_fibres=springs.are_sections)
        if springs.walls[chosen].any():
            names[YIELDED] = tr("shear failure")
        columns = [
            *([Column(tr("Storey"), springs.storeys[chosen] + 1)] if quantity != CURVATURE else []),
            Column(tr("Name"), [springs.names[index] for index in chosen]),
            Column(deformation.label, _without_noise(deformations[chosen]), deformation.unit),
            *([] if forces is None else [Column(force.label, _without_noise(forces[chosen]), force.unit)]),
            Column(tr("Ductility"), [value or None for value in _without_noise(ductilities[chosen])], decimals=2),
            Column(tr("State"), [None if springs.roles[index] else names[states[index]] for index in chosen]),
            *(
                replace(
                    other,
                    values=other.values[chosen],
                    unit=deformation.unit if other.unit is LIKE_DEFORMATION else other.unit,
                )
                for other in others
            ),
        ]
        if chosen.size and (quantities is None or quantity in quantities):
            tables.append(Table(title, columns, ductilities[chosen]))
    return tables


def _key_points(curve: MomentCurvature) -> list[tuple[str, str, float, float]]:
    """Decompression, first yield and ultimate, if the curve reaches them, as (name, colour, curvature, moment)."""
    marks = (
        (tr("decompression"), "cracked", curve.cracking),
        (tr("first yield"), "yielded", curve.first_yield),
        (tr("ultimate"), "ink", curve.ultimate),
    )
    reach = curve.curvatures.max(initial=-1.0)
    return [(name, colour, at, curve.moment_at(at)) for name, colour, at in marks if at <= reach]


def base_section(pier: Pier) -> tuple[list[Figure], list[Table]]:
    """The moment–curvature curves of a pier's base section under its weight, with a table of their key points.

    The section is bent along X, and also along Y unless it is round.
    """
    curves = {
        axis: to_the_ultimate(pier, index * np.pi / 2) for index, axis in enumerate("X" if pier.diameter else "XY")
    }
    title = tr("Moment–curvature at the base, N = {force:,.0f} kN", force=pier.base_axial_force)
    rows = [(axis, name, *point) for axis, curve in curves.items() for name, _, *point in _key_points(curve)]
    headings = (
        (tr("Direction"), units.NONE),
        (tr("Event"), units.NONE),
        (tr("Curvature"), Unit("1/m")),
        (tr("Moment"), units.MOMENT),
    )
    columns = [Column(label, [row[index] for row in rows], unit) for index, (label, unit) in enumerate(headings)]
    figures = [replace(moment_curvature_figure(curve), title=f"{title}, {axis}") for axis, curve in curves.items()]
    return figures, [Table(title, columns)]


def moment_curvature_figure(curve: MomentCurvature) -> Figure:
    series = [Series("", curve.curvatures, curve.moments, 0)]
    series += [Series(name, [x], [y], colour, "triangles") for name, colour, x, y in _key_points(curve)]
    title = tr("Moment–curvature") if len(curve.curvatures) else tr("The section cannot carry this axial force.")
    return Figure(
        title,
        Axis(tr("Curvature"), Unit("1/m"), from_zero=True),
        Axis(tr("Moment"), units.MOMENT, from_zero=True),
        series,
    )


def _moment_curvature_tables(curve: MomentCurvature) -> list[Table]:
    columns = [
        Column(tr("Curvature"), curve.curvatures, Unit("1/m")),
        Column(tr("Moment"), curve.moments, units.MOMENT),
        Column(tr("Concrete strain"), curve.concrete_strains, units.PER_CENT),
    ]
    return [Table(tr("Moment–curvature"), columns)]


present(
    MomentCurvature,
    Presenter(lambda: tr("Moment–curvature"), _moment_curvature_tables, lambda curve: [moment_curvature_figure(curve)]),
)
