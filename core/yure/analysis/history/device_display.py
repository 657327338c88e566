"""A time history's bearings and dampers as tables and figures."""

from typing import Any

import numpy as np

from yure.analysis.history.result import HistoryResult
from yure.analysis.springs.display import quantity_axes
from yure.base.values import Floats
from yure.model.display.devices import bearing_names, damper_names
from yure.show import units
from yure.show.figure import Axis, Colour, Figure, Series, time_axis
from yure.show.language import tr
from yure.show.table import Cell, Column, Table
from yure.show.units import Unit
from yure.solver.elements.contract import ROTATION, TRANSLATION
from yure.solver.system.element_index import BEARING, DAMPER, GROUND

# In an animation, the newest part of an orbit is highlighted and fades over this time, in s.
_TRAIL = 2.0
Row = tuple[str, Cell, Unit]


def _device_kinds(result: HistoryResult) -> list[tuple[int, int, str, Colour]]:
    """The kinds of device that the model has, each as (column of `DeviceResponse.energies`, role, name, colour)."""
    both = [(0, DAMPER, tr("Dampers"), 3), (1, BEARING, tr("Bearings"), 1)]
    return [each for each in both if result.devices and each[1] in result.springs.roles]


def _work(result: HistoryResult, role: int) -> Floats:
    """The work done on each spring that has this role, in kJ."""
    assert result.devices is not None
    return np.asarray(result.devices.work[result.springs.roles == role])


def peak_rows(result: HistoryResult) -> list[Row]:
    """The summary's rows for the bearings."""
    if result.storeys is None or not result.model.all_bearings:
        return []
    peaks = result.storeys
    rows = (
        (tr("Peak bearing displacement"), peaks.bearing_displacement, units.length()),
        (tr("Peak shear strain of the rubber"), peaks.shear_strain, units.PER_CENT),
        (tr("Shear coefficient of the isolation storey"), peaks.isolation_coefficient, units.NONE),
    )
    return [(label, float(np.nanmax(values)), unit) for label, values, unit in rows if np.isfinite(values).any()]


def base_rows(result: HistoryResult) -> list[Row]:
    """The summary's rows for the foundation's sway and rocking springs."""
    labels = {
        TRANSLATION: (tr("Peak sway of the base"), tr("Peak force in the sway spring")),
        ROTATION: (tr("Peak rocking of the base"), tr("Peak moment in the rocking spring")),
    }
    rows = list[Row]()
    for index in np.flatnonzero(result.springs.roles == GROUND):
        quantity, peaks = result.springs.quantities[index], (result.peak_deformations[index], result.peak_forces[index])
        units_of = [axis.unit for axis in quantity_axes(result.springs, quantity)]
        rows += zip(labels[quantity], map(float, peaks), units_of, strict=True)
    return rows


def loop_count(result: HistoryResult, spring: int) -> int:
    """How many identical devices the hysteresis loop of `spring` stands for. It is 1 for an ordinary spring."""
    roles, model = result.springs.roles, result.model
    placed: list[Any] = (
        model.all_dampers if roles[spring] == DAMPER else model.all_bearings * int(roles[spring] == BEARING)
    )
    places = np.flatnonzero(roles == roles[spring]).tolist()
    return placed[places.index(spring) * len(placed) // len(places)][1].count if placed else 1


def energy_rows(result: HistoryResult) -> list[Row]:
    return [
        (tr("Of the strain energy: {part}", part=name), float(_work(result, role).sum()), units.ENERGY)
        for _, role, name, _ in _device_kinds(result)
    ]


def energy_layers(result: HistoryResult) -> list[tuple[str, Floats, Colour]]:
    """The name, work history and colour of each kind of device, for the stacked plot of energies."""
    return [
        (name, result.devices.energies[:, part], colour)
        for part, _, name, colour in _device_kinds(result)
        if result.devices
    ]


def history_columns(result: HistoryResult) -> list[Column]:
    columns = [
        Column(tr("Of the strain energy: {part}", part=name), values, units.ENERGY)
        for name, values, _ in energy_layers(result)
    ]
    springs = result.springs
    for index in np.flatnonzero(springs.roles) if len(result.forces) == len(result.time) else ():
        name = f"{springs.storeys[index] + 1} {springs.names[index]}"
        for axis, values in zip(
            quantity_axes(springs, springs.quantities[index]), (result.deformations, result.forces), strict=True
        ):
            columns.append(Column(f"{axis.label} {name}", values[:, index], axis.unit))
    return columns


def _identity_columns(placed: list[Any], names: list[str], kinds: dict[str, str]) -> list[Column]:
    """The columns that identify each device. `placed` holds (storey, device), and `kinds` the kinds' display names."""
    return [
        Column(tr("Storey"), [storey + 1 for storey, _ in placed]),
        Column(tr("Name"), names),
        Column(tr("Kind"), [kinds[device.kind] for _, device in placed]),
        Column(tr("Count"), [device.count for _, device in placed]),
    ]


def _bearings_table(result: HistoryResult) -> Table:
    assert result.devices is not None
    placed, (displacements, forces) = result.model.all_bearings, result.devices.bearing_peaks.T
    counts = [bearing.count for _, bearing in placed]
    rubber = [getattr(bearing, "rubber_thickness", None) or np.nan for _, bearing in placed]
    columns = [
        Column(tr("Displacement"), displacements, units.length()),
        Column(tr("Shear strain"), displacements / rubber, units.PER_CENT, decimals=0),
        Column(tr("Force of one"), forces / counts, units.FORCE),
        Column(tr("Energy of one"), _work(result, BEARING).reshape(len(placed), -1).sum(axis=1) / counts, units.ENERGY),
    ]
    return Table(tr("Bearings"), [*_identity_columns(placed, result.model.device_names[1], bearing_names()), *columns])


def _dampers_table(result: HistoryResult) -> Table:
    placed, is_damper = result.model.varied(result.settings.properties).all_dampers, result.springs.roles == DAMPER
    counts, work = [damper.count for _, damper in placed], _work(result, DAMPER)
    yield_points = np.array([damper.spring.yield_point if damper.spring else (np.nan, np.nan) for _, damper in placed])
    columns = [
        Column(tr("Stroke"), result.peak_deformations[is_damper], units.length()),
        Column(tr("Force of one"), result.peak_forces[is_damper] / counts, units.FORCE),
        Column(tr("Energy of one"), work / counts, units.ENERGY),
    ]
    if np.isfinite(yield_points).any():
        columns.append(Column(tr("Ductility"), result.peak_deformations[is_damper] / yield_points[:, 0], decimals=2))
        columns.append(Column(tr("Energy over Qy·δy"), work / yield_points.prod(axis=1), decimals=1))
    return Table(tr("Dampers"), [*_identity_columns(placed, result.model.device_names[0], damper_names()), *columns])


def tables(result: HistoryResult) -> list[Table]:
    return [(_dampers_table if role == DAMPER else _bearings_table)(result) for _, role, _, _ in _device_kinds(result)]


def bearing_orbit(result: HistoryResult, bearing: int | None = None) -> Figure:
    """A bearing's orbit in plan, inside the circle of its clearance. By default it is the one that moves furthest.

    For a model with one axis the figure shows the displacement against time.
    """
    assert result.devices is not None
    axes, orbit, time = result.devices.orbit.shape[1], result.devices.orbit, result.time
    if bearing is None:
        bearing = int(result.devices.bearing_peaks[:, 0].argmax())
    else:
        orbit = result.deformations[:, np.flatnonzero(result.springs.roles == BEARING).reshape(-1, axes)[bearing]]
        time = result.spring_time
    clearance = result.model.clearances[result.model.all_bearings[bearing][0]]
    title = tr("Bearing {name}", name=result.model.device_names[1][bearing])
    if axes == 1:
        series = [Series("", result.time, orbit[:, 0], 1, clock=result.time)]
        for side in (-1, 1) if clearance else ():
            series.append(
                Series(tr("Clearance"), [0, result.duration], [side * (clearance or 0)] * 2, "error", "dashed")
            )
        return Figure(title, time_axis(result.duration), Axis("", units.length()), series, cursor=True)
    series, angles = (
        [Series("", orbit[:, 0], orbit[:, 1], 1, clock=time, trail=_TRAIL)],
        np.linspace(0, 2 * np.pi, 121),
    )
    if clearance:
        series.append(
            Series(tr("Clearance"), clearance * np.cos(angles), clearance * np.sin(angles), "error", "dashed")
        )
    return Figure(title, Axis("X", units.length()), Axis("Y", units.length()), series, equal=True)


def numbers(result: HistoryResult) -> dict[str, Any]:
    if result.devices is None or not result.model.has_devices:
        return {}
    counts = np.array([each.count for _, each in result.model.all_bearings]) if result.members else 1
    is_damper = result.springs.roles == DAMPER
    dampers = {
        "damper_forces": result.peak_forces[is_damper] / [each.count for _, each in result.model.all_dampers],
        "damper_strokes": result.peak_deformations[is_damper],
    }
    return (dampers if result.members else {}) | {
        "device_energy": {"dampers": _work(result, DAMPER).sum(), "bearings": _work(result, BEARING).sum()},
        "bearing_displacements": result.devices.bearing_peaks[:, 0],
        "bearing_forces": result.devices.bearing_peaks[:, 1] / counts,
    }
