"""Equivalent linearisation as tables and figures."""

from dataclasses import replace
from typing import Any

import numpy as np

from yure.analysis.capacity.result import CapacityResult
from yure.analysis.equivalent.display import against_demand, point_numbers, point_rows
from yure.analysis.equivalent.linearisation import Capacity
from yure.analysis.springs.display import LIKE_DEFORMATION, springs_tables
from yure.analysis.static.display import equivalent_axes
from yure.model.display.kinds import display_of
from yure.show import units
from yure.show.figure import Axis, Figure, Series
from yure.show.language import tr
from yure.show.table import Column, Table, listing


def _drift_angles(result: CapacityResult) -> np.ndarray | None:
    heights, drifts = result.model.storey_heights, result.storey_drifts
    return None if heights is None or drifts is None else drifts / heights


def _floor_displacements(result: CapacityResult) -> np.ndarray:
    """The resultant displacement of each floor or pier node at the performance point, in m."""
    return np.asarray(np.linalg.norm(result.capacity.at_point(result.capacity.path.displacements), axis=1))


def figures(result: CapacityResult) -> list[Figure]:
    capacity, angles = result.capacity, _drift_angles(result)
    all_figures = [against_demand(tr("Capacity and demand"), capacity, result.settings.target, result.settings.level)]
    if angles is not None and result.springs.are_sections:
        levels, axis = (
            display_of(result.model).levels(floors=True),
            Axis(tr("Displacement"), units.length(), from_zero=True),
        )
        all_figures.append(
            Figure(
                tr("Displacement"),
                axis,
                levels.axis,
                [Series("", _floor_displacements(result), levels.places, 0, "marked")],
            )
        )
    elif angles is not None:
        levels = display_of(result.model).levels()
        limits = [
            Series(units.reciprocal(limit), [limit] * 2, levels.edges, index + 3, "dashed")
            for index, limit in enumerate(result.settings.drift_limits)
        ]
        series = [*limits, Series("", angles, levels.places, 0, "marked")]
        all_figures.append(
            Figure(
                tr("Drift at the performance point"),
                Axis(tr("Drift angle"), units.RADIAN, from_zero=True),
                levels.axis,
                series,
            )
        )
    return all_figures


def tables(result: CapacityResult) -> list[Table]:
    capacity, path, angles = result.capacity, result.capacity.path, _drift_angles(result)
    point_tables = [listing(tr("Performance point"), point_rows(capacity))]
    deformations, ductilities = result.peak_deformations, result.ductilities
    if result.storey_drifts is None or deformations is None or ductilities is None:
        return point_tables
    drifts = result.storey_drifts[::-1]
    columns = [
        Column(tr("Storey"), np.arange(len(drifts), 0, -1)),
        Column(tr("Storey shear"), capacity.at_point(path.storey_shears)[::-1], units.FORCE),
        Column(tr("Storey drift"), drifts, units.length()),
    ]
    if angles is not None:
        columns.append(Column(tr("Drift angle"), [units.reciprocal(angle) for angle in angles[::-1]]))
        for limit in result.settings.drift_limits:
            verdicts = [tr("within") if abs(angle) <= limit else tr("EXCEEDED") for angle in angles[::-1]]
            columns.append(Column(tr("Limit {limit}", limit=units.reciprocal(limit)), verdicts))
    note = tr("These are estimates. Check a drift above 2/3 of its limit by time history.")
    levels = Table(tr("Storeys, at their centres of mass"), columns, note=note)
    if result.springs.are_sections:
        shears, displacements = (
            replace(columns[1], label=tr("Shear")),
            Column(tr("Displacement"), _floor_displacements(result)[::-1], units.length()),
        )
        levels = Table(
            tr("Peaks by height"), [*display_of(result.model).level_columns(floors=True), shears, displacements]
        )
    forces, others = np.abs(capacity.at_point(path.forces)), []
    if result.all_modes:
        others.append(Column(tr("Pushover"), np.abs(capacity.at_point(path.deformations)), LIKE_DEFORMATION))
        others.append(Column(tr("All modes"), result.all_modes.deformations, LIKE_DEFORMATION))
    return [
        *point_tables,
        levels,
        *springs_tables(result.springs, deformations, ductilities, None if others else forces, others=others),
    ]


def curve_table(capacity: Capacity) -> Table:
    """The capacity curve step by step, with each step's period, damping and demand."""
    x, y = equivalent_axes()
    columns = [
        Column(x.label, capacity.path.equivalent_displacements, x.unit),
        Column(y.label, capacity.path.equivalent_accelerations, y.unit),
        Column(tr("Equivalent period"), capacity.periods, units.SECOND),
        Column(tr("Equivalent damping"), capacity.dampings, units.PER_CENT),
        Column(tr("Demand"), capacity.demands, y.unit),
    ]
    return Table(tr("Capacity and demand"), columns)


def numbers(result: CapacityResult) -> dict[str, Any]:
    capacity, angles, storeys = result.capacity, _drift_angles(result), []
    if result.storey_drifts is not None:
        columns = zip(capacity.at_point(capacity.path.storey_shears), result.storey_drifts, strict=True)
        storeys = [
            {"shear": shear, "drift": drift, "drift_angle": None if angles is None else angles[storey]}
            for storey, (shear, drift) in enumerate(columns)
        ]
    return {**point_numbers(capacity), "storeys": storeys}
