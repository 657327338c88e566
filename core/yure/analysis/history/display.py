"""A time history as tables and JSON."""

from typing import Any

import numpy as np

from yure.analysis.details import display as detail_display
from yure.analysis.dynamic import storey_display
from yure.analysis.history import device_display
from yure.analysis.history.result import FLOOR_PERIODS, FloorResponse, HistoryResult
from yure.analysis.measured.display import comparison_numbers, comparison_tables
from yure.analysis.member_limits import axial_display as column_display
from yure.analysis.members import display as member_display
from yure.analysis.members import picking
from yure.analysis.springs.display import springs_tables
from yure.model import MemberModel
from yure.model.display.kinds import display_of
from yure.motion.energy import equivalent_velocity
from yure.show import units
from yure.show.drawing import Part
from yure.show.language import tr
from yure.show.result import outcome_name
from yure.show.table import Cell, Column, Table, listing
from yure.show.units import Unit

# The shear with damping is shown only if it differs from some storey's shear by more than this fraction.
_NOTICEABLE = 0.01


def _differing_total(result: HistoryResult) -> FloorResponse | None:
    """The shear with damping forces, or None if it hardly differs from the storey shear."""
    total, shears = result.total_shear, result.storey_shear.peaks[:, :2]
    if total is None:
        return None
    noticeable = _NOTICEABLE * result.storey_shear.resultant_peaks[:, None]
    return total if np.any(np.abs(total.peaks[:, :2] - shears) > noticeable) else None


def quantities(result: HistoryResult) -> dict[str, tuple[str, FloorResponse, Unit]]:
    """The floor and storey responses to show, each as (label, response, unit)."""
    total, is_pier = _differing_total(result), result.springs.are_sections
    return {
        "displacement": (tr("Displacement"), result.displacement, units.length()),
        "velocity": (tr("Velocity"), result.velocity, units.velocity()),
        "acceleration": (tr("Absolute acceleration"), result.acceleration, units.acceleration()),
        **({} if is_pier else {"storey_drift": (tr("Storey drift"), result.storey_drift, units.length())}),
        "storey_shear": (tr("Shear") if is_pier else tr("Storey shear"), result.storey_shear, units.FORCE),
        **({} if total is None else {"storey_total": (tr("Shear with damping"), total, units.FORCE)}),
    }


def sway_axes(result: HistoryResult) -> str:
    """The names of the model's horizontal axes: "X" or "XY"."""
    return "XY"[: result.displacement.peaks.shape[1]]


def summary(result: HistoryResult) -> Table:
    energy, heights = result.energy, result.model.drift_heights
    rows: list[tuple[str, Cell, Unit]] = [
        (tr("Outcome"), outcome_name(result.outcome), units.NONE),
        (tr("Peak top displacement"), result.peak_displacement, units.length()),
    ]
    if not result.model.HAS_FLOORS and (heights := result.model.storey_heights) is not None:
        angle = result.peak_displacement / heights.sum()
        rows.append((tr("Peak top displacement over height"), units.reciprocal(angle), units.RADIAN))
        rest = (
            None
            if result.residual_drift is None
            else round(float(np.linalg.norm(result.residual_drift.sum(axis=0))), 7)
        )
        rows.append((tr("Residual top displacement"), rest, units.length()))
    elif heights is not None:
        angle = np.fmax.reduce(result.storey_drift.resultant_peaks / heights)
        rows.append((tr("Peak drift angle at the centre of mass"), units.reciprocal(angle), units.RADIAN))
    if result.peak_strains is not None:
        concrete, steel = result.peak_strains.max(axis=0).tolist()
        rows += [
            (tr("Peak concrete strain"), concrete, units.PER_CENT),
            (tr("Peak steel strain"), steel, units.PER_CENT),
        ]
    rows += device_display.peak_rows(result) + device_display.base_rows(result)
    rows.append((tr("Peak base shear"), float(result.storey_shear.resultant_peaks[0]), units.FORCE))
    if (total := _differing_total(result)) is not None:
        rows.append((tr("Peak base shear with damping"), float(total.resultant_peaks[0]), units.FORCE))
    rows += [
        (tr("Largest ductility"), float(result.ductilities.max(initial=0)) or None, units.NONE),
        (tr("Input energy"), energy.at_end["input"], units.ENERGY),
        (tr("Kinetic energy"), energy.at_end["kinetic"], units.ENERGY),
        (tr("Damping energy"), energy.at_end["damping"], units.ENERGY),
        (tr("Strain energy"), energy.at_end["strain"], units.ENERGY),
        *device_display.energy_rows(result),
        (tr("Largest momentary input energy"), energy.largest_momentary, units.ENERGY),
        ("V_I", float(equivalent_velocity(energy.at_end["input"] / result.mass)), units.velocity()),
        ("V_ΔE", float(equivalent_velocity(energy.largest_momentary / result.mass)), units.velocity()),
        (tr("Error in the energy balance"), round(energy.imbalance, 6), units.PER_CENT),
        (tr("Time step"), result.step, units.SECOND),
    ]
    return listing(tr("Summary"), rows)


def _peak_columns(label: str, response: FloorResponse, unit: Unit, axes: str) -> list[Column]:
    if len(axes) == 1:
        return [Column(label, response.peaks[::-1, 0], unit)]
    return [Column(f"{label} {axis}", response.peaks[::-1, index], unit) for index, axis in enumerate(axes)]


def tables(result: HistoryResult) -> list[Table]:
    axes, heights = sway_axes(result), result.model.storey_heights
    peaks = {key: _peak_columns(*quantity, axes) for key, quantity in quantities(result).items()}
    model_display = display_of(result.model)
    is_pier = result.springs.are_sections
    levels = (
        [] if heights is None or is_pier else [Column(tr("Height"), np.cumsum(heights)[::-1], units.METRE, decimals=2)]
    )
    floors = [*model_display.level_columns(floors=True), *levels, *peaks["displacement"]]
    if len(axes) == 2:
        floors.append(Column(tr("Resultant"), result.displacement.resultant_peaks[::-1], units.length()))
    if result.displacement.peaks.shape[1] == 3:
        floors.append(Column(tr("Twist"), result.displacement.peaks[::-1, 2], units.MILLIRADIAN))
    storeys = [*model_display.level_columns(), *peaks.get("storey_drift", [])]
    for index, axis in enumerate(axes if levels else ""):
        angles = (result.storey_drift.peaks[:, index] / result.model.drift_heights)[::-1]
        storeys.append(Column(tr("Drift angle {axis}", axis=axis), [units.reciprocal(angle) for angle in angles]))
    storeys += peaks["storey_shear"] + peaks.get("storey_total", [])
    if result.residual_drift is not None and is_pier:
        floors += [
            Column(tr("Residual displacement {axis}", axis=axis), values[::-1].round(7), units.length())
            for axis, values in zip(axes, result.residual_drift.cumsum(axis=0).T, strict=True)
        ]
    elif result.residual_drift is not None:
        residual = result.residual_drift[::-1].round(7)
        storeys += [
            Column(tr("Residual drift {axis}", axis=axis), residual[:, index], units.length())
            for index, axis in enumerate(axes)
        ]
    return [
        summary(result),
        *comparison_tables(result.model, result.comparisons),
        Table(
            tr("Peaks by height") if is_pier else tr("Floor peaks"),
            [*floors, *peaks["velocity"], *peaks["acceleration"]],
        ),
        Table(tr("Shear by height") if is_pier else tr("Storey peaks"), storeys),
        *_parts_tables(result),
        *column_display.peak_tables(result.model, result.axial_forces),
        *detail_display.tables(result.details),
        *device_display.tables(result),
        *_design_tables(result),
    ]


def _parts_tables(result: HistoryResult) -> list[Table]:
    """The peaks of the springs, or of a member model's members, braces and nodes."""
    model, members, index = result.model, result.members, result.springs.member_index
    if members is None or index is None or not isinstance(model, MemberModel):
        return springs_tables(
            result.springs, result.peak_deformations, result.ductilities, result.peak_forces, devices=False
        )
    nodes = np.flatnonzero(np.isfinite(members.node_accelerations[:, 0]))
    peaks = members.node_accelerations[nodes]
    columns = [Column(tr("Node"), [model.nodes[each].name for each in nodes])]
    columns += [Column(axis, peaks[:, place], units.acceleration()) for place, axis in enumerate("XYZ")]
    accelerations = [Table(tr("Peak accelerations of the nodes"), columns, peaks[:, 2])] if len(nodes) else []
    return [*member_display.peak_tables(model, index, members.envelopes), *accelerations]


def part_forces(result: HistoryResult, part: Part) -> tuple[Table, float]:
    """A table of the forces of one part of a member model, and its ductility or 0."""
    model, members, springs, (key, number) = result.model, result.members, result.springs, part
    assert members is not None and springs.member_index is not None and isinstance(model, MemberModel)
    found, own = members.envelopes, picking.springs_of(springs, part)
    if key == "members":
        ranges = found.force_ranges(springs.member_index)[number]
    elif key == "walls" and found.wall_shears is not None:
        ranges = found.wall_shears[number, :, None]
    else:
        ranges = (
            found.brace_forces[number, :, None]
            if key == "braces"
            else found.device_forces[np.array(own) - springs.member_index.braces.stop].T
        )
    if key == "bearings":
        ranges = np.column_stack([ranges, model.bearings[number].count * found.bearing_forces[number]])
    return picking.part_table(model, springs, part, ranges), float(result.ductilities[own].max())


def _member_numbers(result: HistoryResult) -> dict[str, Any]:
    model, members, index = result.model, result.members, result.springs.member_index
    if members is None or index is None or not isinstance(model, MemberModel):
        return {}
    return {
        **member_display.names(model),
        "peak_floor_displacements": result.displacement.peaks,
        "peak_node_accelerations": [None if np.isnan(each[0]) else each for each in members.node_accelerations],
        **member_display.peak_numbers(model, index, members.envelopes),
    }


def design_quantities(result: HistoryResult) -> dict[str, storey_display.Quantity]:
    """The storey peaks that no other table or profile of a time history shows."""
    present = storey_display.present_in([result.storeys] if result.storeys else [], result.model)
    return {
        key: each
        for key, each in present.items()
        if key not in ("displacement", "acceleration", "shear", *storey_display.BEARING_QUANTITIES)
    }


def _design_tables(result: HistoryResult) -> list[Table]:
    columns = [
        each.column(result.storeys.shown(key)) for key, each in design_quantities(result).items() if result.storeys
    ]
    return [Table(tr("Design quantities"), [*display_of(result.model).level_columns(), *columns])] if columns else []


def spectrum_name(result: HistoryResult) -> str:
    return tr("Floor spectra") if result.model.HAS_FLOORS else tr("Spectra of the response")


def floor_spectra_table(result: HistoryResult) -> Table:
    columns = [Column(tr("Period"), FLOOR_PERIODS, units.SECOND)]
    for floor in range(len(result.displacement.peaks)):
        spectra = zip(sway_axes(result), result.floor_spectrum(floor).sa, strict=True)
        columns += [Column(f"Sa {floor + 1} {axis}", values, units.acceleration()) for axis, values in spectra]
    return Table(tr("{kind}, h = 5 %", kind=spectrum_name(result)), columns)


def histories_table(result: HistoryResult) -> Table:
    columns = [Column(tr("Time"), result.time, units.SECOND)]
    axes = sway_axes(result)
    columns += [
        Column(f"{tr('Ground acceleration')} {axis}", result.ground_acceleration[:, i], units.acceleration())
        for i, axis in enumerate(axes)
    ]
    for label, response, unit in quantities(result).values():
        for floor in range(len(response.peaks)):
            columns += [
                Column(f"{label} {floor + 1} {axis}", response.history[:, floor, i], unit)
                for i, axis in enumerate(axes)
            ]
    if result.displacement.peaks.shape[1] == 3:
        twists = enumerate(result.displacement.history[..., 2].T, 1)
        columns += [Column(f"{tr('Twist')} {floor}", values, units.MILLIRADIAN) for floor, values in twists]
    energy = result.energy
    names = tr("Input energy"), tr("Kinetic energy"), tr("Damping energy"), tr("Strain energy")
    parts = energy.input, energy.kinetic, energy.damping, energy.strain
    return Table(
        tr("Time histories"),
        [
            *columns,
            *(Column(name, part, units.ENERGY) for name, part in zip(names, parts, strict=True)),
            *device_display.history_columns(result),
        ],
    )


def numbers(result: HistoryResult) -> dict[str, Any]:
    strains = result.peak_strains
    return {
        "step": result.step,
        "peak_displacement": result.peak_displacement,
        "peak_deformations": result.peak_deformations / result.springs.section_length,
        "ductilities": result.ductilities,
        "spring_names": result.springs.names,
        "peak_forces": result.peak_forces,
        "peak_accelerations": result.acceleration.peaks,
        "peak_storey_drifts": result.storey_drift.peaks,
        "peak_storey_shears": result.storey_shear.peaks,
        "peak_total_shears": result.total_shear and result.total_shear.peaks,
        "residual_drifts": result.residual_drift,
        "storeys": result.storeys
        and {key: getattr(result.storeys, key) for key in storey_display.listed_for(result.model)},
        **device_display.numbers(result),
        **column_display.numbers(result.model, result.axial_forces),
        **detail_display.numbers(result.details),
        **_member_numbers(result),
        **comparison_numbers(result.comparisons),
        "energy": result.energy.at_end,
        "largest_momentary_energy": result.energy.largest_momentary,
        **(
            {}
            if strains is None
            else {
                "peak_concrete_strain": strains[:, 0].max(),
                "peak_steel_strain": strains[:, 1].max(),
                "peak_curvatures": result.peak_curvatures,
            }
        ),
    }
