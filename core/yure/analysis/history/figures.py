"""A time history as figures."""

import numpy as np

from yure.analysis.dynamic import storey_display
from yure.analysis.history import device_display
from yure.analysis.history.display import design_quantities, quantities, spectrum_name, sway_axes
from yure.analysis.history.outline import for_figures
from yure.analysis.history.result import HistoryResult
from yure.analysis.measured.display import comparison_figures
from yure.analysis.member_limits import axial_display as column_display
from yure.analysis.member_limits.axial import end_forces
from yure.analysis.members import display as member_display
from yure.analysis.springs.display import quantity_axes, spring_labels
from yure.model import MemberModel
from yure.model.display.kinds import display_of
from yure.show import units
from yure.show.figure import Axis, Colour, Figure, Series, half_cycle_steps, period_axis, time_axis
from yure.show.language import tr
from yure.show.units import Unit
from yure.solver.system.element_index import SPRING

TRAIL = 2.0
"""In an animation, the newest part of an orbit or loop is highlighted and fades over this time, in s."""


def magnification(result: HistoryResult) -> float:
    """The factor on the displacements in the player's drawing."""
    if not isinstance(result.model, MemberModel):
        return display_of(result.model).magnification(result.displacement.peaks)
    return member_display.magnification(result.model, float(result.displacement.resultant_peaks.max()))


def design_profiles(result: HistoryResult) -> list[Figure]:
    """A plot against height of each of the `design_quantities`."""
    return [
        Figure(
            each.label,
            each.axis,
            (levels := display_of(result.model).levels(floors=each.of_floor)).axis,
            [Series("", result.storeys.shown(key), levels.places, 0, "marked")],
            slim=True,
        )
        for key, each in design_quantities(result).items()
        if result.storeys
    ]


def storey_curves(result: HistoryResult) -> list[Figure]:
    """The storeys' skeleton curves with their peaks marked, one figure for each axis."""
    return [
        storey_display.curves_figure(
            tr("Peaks on the storeys' curves, {axis}", axis=name),
            springs,
            axis,
            [("", "yielded", "points", result.storeys)],
            display_of(result.model).storey_marks(),
        )
        for axis, name in enumerate(sway_axes(result))
        if result.storeys and storey_display.has_curves(result.model) and (springs := result.model.springs_along(axis))
    ]


def floor_spectra(result: HistoryResult, floor: int, damping: float = 0.05) -> Figure:
    spectrum, model_display = result.floor_spectrum(floor, damping=damping), display_of(result.model)
    series = [Series(name, spectrum.periods, spectrum.sa[axis], axis) for axis, name in enumerate(sway_axes(result))]
    place = model_display.levels(floors=True).names[floor]
    title = tr("{kind}, {floor}, h = {damping:g} %", kind=spectrum_name(result), floor=place, damping=100 * damping)
    return Figure(title, period_axis(), Axis("Sa", units.acceleration(), from_zero=True), series)


def profiles(result: HistoryResult) -> list[Figure]:
    """Plots of the peak responses against height. The last is of the springs' ductilities, or of a pier's strains."""
    figures, model_display = [], display_of(result.model)
    shown = quantities(result)
    total = shown.pop("storey_total", None)
    for key, (label, response, unit) in shown.items():
        levels = model_display.levels(floors=not key.startswith("storey"))
        series = [
            Series(axis, response.peaks[:, index], levels.places, index, "marked")
            for index, axis in enumerate(sway_axes(result))
        ]
        if key == "storey_shear" and total is not None:
            series += [
                Series(tr("{axis} with damping", axis=axis), total[1].peaks[:, index], levels.places, index, "dashed")
                for index, axis in enumerate(sway_axes(result))
            ]
        figures.append(Figure(label, Axis(tr("Peak"), unit, from_zero=True), levels.axis, series, slim=True))
    is_spring = (result.springs.roles == SPRING) & (result.members is None or result.ductilities > 0)
    ductilities = Series("", result.ductilities[is_spring], result.springs.storeys[is_spring] + 1, "yielded", "points")
    if result.peak_strains is not None:
        places = result.model.section_heights  # type: ignore[union-attr]
        height = model_display.levels().axis
        if len(places) == 1:
            height, places = Axis(tr("Hinge"), whole=True, span=(0.5, 1.5), named=((1, " "),)), np.ones(1)
        strains = [
            Series(name, values, places, index, "marked")
            for index, (name, values) in enumerate(
                zip((tr("concrete"), tr("steel")), result.peak_strains.T, strict=True)
            )
        ]
        return [
            *figures,
            Figure(
                tr("Largest strain"),
                Axis(tr("Peak"), units.PER_CENT, from_zero=True),
                height,
                strains,
                slim=True,
            ),
        ]
    return [
        *figures,
        Figure(
            tr("Spring ductility"),
            Axis(tr("Ductility"), from_zero=True),
            model_display.levels().axis,
            [ductilities],
            slim=True,
        ),
    ]


def _orbit(title: str, x: np.ndarray, y: np.ndarray, unit: Unit, time: np.ndarray, colour: int) -> Figure:
    return Figure(
        title, Axis("X", unit), Axis("Y", unit), [Series("", x, y, colour, clock=time, trail=TRAIL)], equal=True
    )


def ground_orbit(result: HistoryResult) -> Figure:
    x, y = result.ground_acceleration.T
    return _orbit(tr("Ground acceleration orbit"), x, y, units.acceleration(), result.time, 2)


def response_orbit(result: HistoryResult) -> Figure:
    """The top's orbit in plan. For a model with one axis it is the top's velocity against its displacement."""
    top = result.displacement.history[:, -1]
    if top.shape[1] == 1:
        path = Series("", top[:, 0], result.velocity.history[:, -1, 0], 0, clock=result.time, trail=TRAIL)
        return Figure(
            tr("Top: velocity against displacement"),
            Axis("X", units.length()),
            Axis(tr("Velocity"), units.velocity()),
            [path],
        )
    return _orbit(tr("Top displacement orbit"), top[:, 0], top[:, 1], units.length(), result.time, 0)


def loop(result: HistoryResult, spring: int) -> Figure:
    """The hysteresis loop of one of the result's `springs`."""
    path = Series(
        "", result.deformations[:, spring], result.forces[:, spring], "yielded", clock=result.spring_time, trail=TRAIL
    )
    title = tr("Loop of {spring}", spring=spring_labels(result.springs)[spring])
    if (count := device_display.loop_count(result, spring)) > 1:
        title = tr("{title} × {count}", title=title, count=count)
    return Figure(title, *quantity_axes(result.springs, result.springs.quantities[spring]), [path])


def history(result: HistoryResult, quantity: str, floor: int) -> Figure:
    """One quantity against time. `quantity` is a key of `quantities`, or "twist", or "ground"."""
    if quantity == "ground":
        title, values, unit = tr("Ground acceleration"), result.ground_acceleration, units.acceleration()
    elif quantity == "twist":
        title, values, unit = (
            f"{tr('Twist')}, {display_of(result.model).levels(floors=True).names[floor]}",
            result.displacement.history[:, floor, 2:],
            units.MILLIRADIAN,
        )
    else:
        label, response, unit = quantities(result)[quantity]
        title = f"{label}, {display_of(result.model).levels(floors=not quantity.startswith('storey')).names[floor]}"
        values = response.history[:, floor]
    names = "θ" if quantity == "twist" else sway_axes(result)
    series = [Series(name, result.time, values[:, index], index, clock=result.time) for index, name in enumerate(names)]
    return Figure(title, time_axis(result.duration), Axis("", unit), series, cursor=True)


def energies(result: HistoryResult) -> Figure:
    energy, time, devices = result.energy, result.time, device_display.energy_layers(result)
    layers: list[tuple[str, np.ndarray, Colour]] = [
        (tr("Strain"), energy.strain - sum(values for _, values, _ in devices), "yielded"),
        *devices,
        (tr("Damping"), energy.damping, 0),
        (tr("Kinetic"), energy.kinetic, 2),
    ]
    tops = np.cumsum([np.zeros_like(time), *(values for _, values, _ in layers)], axis=0)
    series = [
        Series(name, time, tops[i + 1], colour, "band", clock=time, lower=tops[i], stacked=True)
        for i, (name, _, colour) in enumerate(layers)
    ]
    series.append(Series(tr("Input"), time, energy.input, "ink", "thin", clock=time))
    return Figure(tr("Energy"), time_axis(result.duration), Axis("", units.ENERGY, from_zero=True), series, cursor=True)


def momentary_energy(result: HistoryResult) -> Figure:
    time, values = half_cycle_steps(result.energy.half_cycle_ends, result.energy.momentary)
    series = [Series("", time, values, 3, "area", clock=time)]
    return Figure(tr("Momentary input energy"), time_axis(result.duration), Axis("", units.ENERGY), series, cursor=True)


def column_paths(result: HistoryResult, end: int) -> list[Figure]:
    """The paths of the forces at one end of an interacting column, drawn against the section's strength."""
    forces = end_forces(result.model, result.forces, end)
    return column_display.path_figures(result.model, end, forces, result.time)


def governing_column(result: HistoryResult) -> list[Figure]:
    part = result.columns
    return [] if part is None else column_display.path_figures(result.model, part.governing, part.path, result.time)


def figures(result: HistoryResult) -> list[Figure]:
    """The figures that a report shows. They need only the result's outline, so nothing is recomputed."""
    result, top = for_figures(result), len(result.displacement.peaks) - 1
    return [
        *comparison_figures(result.model, result.comparisons),
        history(result, "ground", 0),
        history(result, "displacement", top),
        response_orbit(result),
        *([loop(result, result.governing_spring)] if result.springs.names else []),
        energies(result),
        momentary_energy(result),
        *([device_display.bearing_orbit(result)] if result.model.all_bearings else []),
        *governing_column(result),
        *([floor_spectra(result, top)] if result.storeys else []),
        *storey_curves(result),
        *([*profiles(result), *design_profiles(result)] if top else []),
    ]
