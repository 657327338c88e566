"""Equivalent linearisation as tables and figures."""

import numpy as np

from yure.analysis.capacity.run import CapacityResult
from yure.analysis.equivalent.linearisation import Capacity, demand_spectrum
from yure.analysis.pushover.display import equivalent_axes
from yure.analysis.springs.display import springs_tables
from yure.model import storey_heights
from yure.motion.targets import Target
from yure.motion.targets.notification import damping_reduction
from yure.show import units
from yure.show.figure import Axis, Colour, Figure, Series, storey_axis
from yure.show.language import tr
from yure.show.table import Cell, Column, Table, listing
from yure.show.units import Unit


def against_demand(title: str, capacity: Capacity, target: Target | None, level: float) -> Figure:
    """Without a target, the point came from time histories."""
    displacements, accelerations = capacity.path.equivalent_displacements, capacity.path.equivalent_accelerations
    series, top = [], float(accelerations.max())
    if target is not None:
        periods = np.geomspace(0.01, 30, 500)
        dampings: list[tuple[float, Colour]] = [(0.05, "muted")]
        dampings += [] if capacity.point is None else [(capacity.damping, 1)]
        for damping, colour in dampings:
            demand = level * demand_spectrum(target, periods, damping)
            series.append(
                Series(
                    tr("demand, h = {damping:.1%}", damping=damping),
                    demand * (periods / (2 * np.pi)) ** 2,
                    demand,
                    colour,
                    "dashed",
                )
            )
            top = max(top, demand.max())
        series.append(
            Series(
                tr("demand at each step's T and h"),
                capacity.demands * np.minimum(capacity.periods / (2 * np.pi), 1e3) ** 2,
                capacity.demands,
                2,
                "thin",
            )
        )
    series.append(Series(tr("capacity"), displacements, accelerations, 0, "bold"))
    if capacity.point is not None:
        series.append(
            Series(tr("peak response"), [capacity.displacement], [capacity.acceleration], "yielded", "triangles")
        )
    x, y = equivalent_axes()
    return Figure(
        title,
        Axis("Sd, D*", x.unit, span=(0, 1.3 * displacements.max() or 1.0)),
        Axis("Sa, A*", y.unit, span=(0, 1.08 * top or 1.0)),
        series,
    )


def point_rows(capacity: Capacity) -> list[tuple[str, Cell, Unit]]:
    found = capacity.point is not None
    return [
        (tr("Equivalent displacement D*"), capacity.displacement if found else None, units.length()),
        (tr("Equivalent acceleration A*"), capacity.acceleration if found else None, units.acceleration()),
        (tr("Equivalent period"), capacity.period if found else None, units.SECOND),
        (tr("Equivalent damping"), capacity.damping if found else None, units.PER_CENT),
        (tr("Reduction factor Fh"), float(damping_reduction(capacity.damping)) if found else None, units.NONE),
    ]


def _drifts(capacity: Capacity) -> np.ndarray:
    """Resultants: a building that is pushed askew also moves across the push."""
    return np.asarray(np.linalg.norm(capacity.at_point(capacity.path.drifts)[:, :2], axis=1))


def _angles(result: CapacityResult) -> np.ndarray | None:
    heights = storey_heights(result.model)
    return None if heights is None or result.capacity.point is None else _drifts(result.capacity) / heights


def figures(result: CapacityResult) -> list[Figure]:
    capacity, angles = result.capacity, _angles(result)
    found = [against_demand(tr("Capacity and demand"), capacity, result.settings.target, result.settings.level)]
    if angles is not None:
        count = len(angles)
        limits = [
            Series(units.reciprocal(limit), [limit] * 2, [0.5, count + 0.5], index + 3, "dashed")
            for index, limit in enumerate(result.settings.drift_limits)
        ]
        series = [*limits, Series("", angles, np.arange(1, count + 1), 0, "marked")]
        found.append(
            Figure(
                tr("Drift at the performance point"),
                Axis(tr("Drift angle"), units.RADIAN, from_zero=True),
                storey_axis(count),
                series,
            )
        )
    return found


def tables(result: CapacityResult) -> list[Table]:
    capacity, path, angles = result.capacity, result.capacity.path, _angles(result)
    found = [listing(tr("Performance point"), point_rows(capacity))]
    if capacity.point is None:
        return found
    drifts = _drifts(capacity)[::-1]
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
    deformations, forces = (capacity.at_point(values) for values in (path.deformations, path.forces))
    return [
        *found,
        Table(tr("Storeys, at their centres of mass"), columns),
        *springs_tables(
            result.springs, np.abs(deformations), result.springs.ductilities_at(deformations), np.abs(forces)
        ),
    ]


def curve_table(capacity: Capacity) -> Table:
    x, y = equivalent_axes()
    columns = [
        Column(x.label, capacity.path.equivalent_displacements, x.unit),
        Column(y.label, capacity.path.equivalent_accelerations, y.unit),
        Column(tr("Equivalent period"), capacity.periods, units.SECOND),
        Column(tr("Equivalent damping"), capacity.dampings, units.PER_CENT),
        Column(tr("Demand"), capacity.demands, y.unit),
    ]
    return Table(tr("Capacity and demand"), columns)
