"""The eccentric-building estimate as tables and figures."""

from dataclasses import replace
from typing import Any

import numpy as np

from yure.analysis.dynamic.storey_display import quantities
from yure.analysis.equivalent.display import against_demand, point_rows
from yure.analysis.estimate import mode_display, trust
from yure.analysis.estimate.result import EstimateResult, LevelEstimate
from yure.analysis.members.display import state_of
from yure.analysis.springs.display import LIKE_DEFORMATION, springs_tables
from yure.base.values import Floats
from yure.model import EccentricBuilding
from yure.model.display.kinds import display_of
from yure.model.display.plans import first_springs
from yure.show import units
from yure.show.drawing import Pose
from yure.show.figure import Axis, Figure, Series, Style
from yure.show.language import tr
from yure.show.table import Cell, Column, Table, listing
from yure.show.units import Unit


def mode_names() -> list[str]:
    return [tr("First mode, along U"), tr("Second mode, along V")]


def _at_level(title: str, level: LevelEstimate) -> str:
    return tr("{title}, × {level:g}", title=title, level=level.level)


def governing_text(level: LevelEstimate) -> str:
    """A note of how many springs take their estimate from all modes combined, and not from the pushes shown.

    It is empty if there are none.
    """
    if level.all_modes is None or level.peak_deformations is None:
        return ""
    count = int(np.sum((level.all_modes >= level.peak_deformations) & (level.all_modes > 0)))
    if not count:
        return ""
    return tr(
        "These are the pushes (part A). The sum of all modes (part B) is larger, and so gives the estimate, for "
        "{count} of {springs} springs.",
        count=count,
        springs=len(level.all_modes),
    )


def modal_figures(result: EstimateResult, level: LevelEstimate) -> list[Figure]:
    """Each mode's capacity curve against its demand, with the modal peaks of any time histories."""
    target = result.settings.target if result.settings.modal_peaks == "spectrum" else None
    mode_figures = []
    for index, (name, mode) in enumerate(zip(mode_names(), level.modes, strict=False)):
        figure = against_demand(name, mode, target, level.level)
        if counted := [check for check in level.checks if check.counts]:
            peaks = np.array([check.modal_peaks[index] for check in counted]).T
            responses = Series(tr("time histories, decomposed"), peaks[0], peaks[1], "ink", "points")
            x, y = (
                replace(axis, span=(0, max(axis.span[1], 1.08 * values.max())))
                for axis, values in zip((figure.x, figure.y), peaks, strict=True)
                if axis.span
            )
            figure = replace(figure, x=x, y=y, series=[*figure.series, responses])
        mode_figures.append(figure)
    return mode_figures


def peak_pose(result: EstimateResult, level: LevelEstimate, storey: int, ductilities: bool = False) -> Pose:
    """A storey's plan with each spring's damage state, labelled with its peak deformation or its ductility."""
    peaks, reached = level.peak_deformations, result.ductilities_of(level)
    if peaks is None or reached is None:
        return Pose(storey=storey)
    if result.model.HAS_NODES:
        return Pose(members=state_of(result.springs, None, reached, None))
    shown = reached if ductilities else peaks * units.length().per_core_unit
    labels = {index: f"{value:.2f}" if ductilities else units.number(value, 3) for index, value in enumerate(shown)}
    note = tr("Ductility") if ductilities else units.titled(tr("Peak deformation"), units.length())
    return Pose(
        states=result.springs.states(result.springs.sizes(peaks, reached)), storey=storey, labels=labels, note=note
    )


def frame_peak_figures(result: EstimateResult, level: LevelEstimate, storey: int) -> list[Figure]:
    """The peak deformations of one storey's frames against their positions in plan, with any time histories'.

    A model that is not an eccentric building has its springs' ductilities over the height instead.
    """
    model, peaks, mean = result.model, level.peak_deformations, level.mean_peaks
    if peaks is None:
        return []
    if not isinstance(model, EccentricBuilding):
        storeys = display_of(model).levels()
        levels = storeys.places[result.springs.storeys]
        series = [Series(tr("estimate"), result.ductilities_of(level), levels, 0, "points")]
        counted = [check for check in level.checks if check.outcome == "completed" and check.counts]
        if checks := [result.ductilities_of(check) for check in counted]:
            series.append(Series(tr("mean of time histories"), np.array(checks).mean(axis=0), levels, "ink", "points"))
        return [Figure(tr("Spring ductility"), Axis(tr("Ductility"), from_zero=True), storeys.axis, series)]
    plan_figures = []
    for direction, across in ("yx", "xy"):
        placed = sorted(
            (frame.position, index)
            for index, frame in enumerate(model.storeys[storey].frames, first_springs(model)[storey])
            if frame.direction == direction
        )
        positions, springs = np.array([each[0] for each in placed]), [each[1] for each in placed]
        series = [
            Series(tr("time histories"), positions, check.peak_deformations[springs], "muted", "thin")
            if check.counts
            else Series(tr("not in the mean"), positions, check.peak_deformations[springs], 1, "dotted")
            for check in level.checks
        ]
        series += [] if mean is None else [Series(tr("mean"), positions, mean[springs], "ink", "marked")]
        series.append(Series(tr("estimate"), positions, peaks[springs], 0, "marked"))
        title = tr("Frames along {axis}", axis=direction.upper()) + (
            ", " + tr("storey {number}", number=storey + 1)
        ) * (len(model.storeys) > 1)
        plan_figures.append(
            Figure(
                title,
                Axis(tr("Position {axis}", axis=across), units.METRE),
                Axis(tr("Deformation"), units.length(), from_zero=True),
                series,
            )
        )
    return plan_figures


def drift_angles(result: EstimateResult, level: LevelEstimate) -> list[tuple[str, Floats, Floats | None]]:
    """For each axis of a building: its name, the storeys' estimated drift angles, and the time histories' mean."""
    heights, drifts, means = result.model.storey_heights, level.storey_drifts, level.mean_drifts
    if not result.model.IS_BUILDING or heights is None or drifts is None:
        return []
    plane = result.model.plane
    return [
        ("XY"[axis], drifts[:, axis] / heights, None if means is None else means[:, axis] / heights)
        for axis in range(drifts.shape[1])
        if plane in (None, axis)
    ]


def drift_figures(result: EstimateResult, level: LevelEstimate) -> list[Figure]:
    storeys, series = display_of(result.model).levels(), []
    for colour, (axis, angles, means) in enumerate(drift_angles(result, level)):
        series.append(Series(f"{tr('estimate')}, {axis}", angles, storeys.places, colour, "marked"))
        if means is not None:
            style: Style = "dashed" if len(means) > 1 else "rings"
            series.append(Series(f"{tr('mean of time histories')}, {axis}", means, storeys.places, colour, style))
    axis_of_drift = Axis(tr("Drift angle"), units.RADIAN, from_zero=True)
    return [Figure(tr("Drift angle at the centre of mass"), axis_of_drift, storeys.axis, series)] if series else []


def drift_tables(result: EstimateResult, level: LevelEstimate) -> list[Table]:
    quantity, columns = quantities()["drift_angle"], []
    for axis, angles, means in drift_angles(result, level):
        columns.append(quantity.column(angles, f"{quantity.label} {axis}"))
        columns += [] if means is None else [quantity.column(means, f"{tr('Mean of time histories')} {axis}")]
    title = _at_level(tr("Drift angle at the centre of mass"), level)
    return [Table(title, [*display_of(result.model).level_columns(), *columns])] if columns else []


def check_figures(result: EstimateResult) -> list[Figure]:
    """The figures of the check by time history: each spring's ratio, the sweep of γ, and the modal peaks."""
    ratios, sweeps = [], []
    for index, level in enumerate(result.levels):
        name = f"× {level.level:g}"
        if level.ratios is not None:
            ratios.append(Series(name, np.arange(1, len(level.ratios) + 1), level.ratios, index, "points"))
        if level.gamma_sweep is not None:
            sweeps.append(Series(name, level.gamma_sweep[0], level.gamma_sweep[1], index, "marked"))
    one = Series("", [-2, 1e5], [1, 1], "ink", "thin", guide=True)
    return [
        Figure(
            tr("Estimate over mean time-history peak"),
            Axis(tr("Spring, in the model's order"), whole=True),
            Axis(tr("Ratio"), from_zero=True),
            [one, *ratios],
        ),
        Figure(tr("A1U* by pushover over that of the largest response"), Axis("γ"), Axis(tr("Ratio")), [one, *sweeps]),
    ][: bool(ratios) + bool(sweeps)] + mode_display.against_decomposed(result)


def governing_storey(result: EstimateResult, level: LevelEstimate) -> int:
    """The index of the storey that has the spring of the largest ductility."""
    ductilities = result.ductilities_of(level)
    return 0 if ductilities is None else int(result.springs.storeys[ductilities.argmax()])


def figures(result: EstimateResult) -> list[Figure]:
    level_figures = []
    for level in result.levels:
        storey = governing_storey(result, level)
        level_figures += [
            replace(figure, title=_at_level(figure.title, level))
            for figure in (
                *modal_figures(result, level),
                *frame_peak_figures(result, level, storey),
                *mode_display.mode_figures(result, level),
            )
        ]
    drifts = [
        replace(figure, title=_at_level(figure.title, level))
        for level in result.levels
        for figure in drift_figures(result, level)
    ]
    return [*level_figures, *check_figures(result), *drifts]


def tables(result: EstimateResult) -> list[Table]:
    rows: list[tuple[str, Cell, Unit]] = [
        (tr("Principal direction ψ, clockwise"), round(result.principal_angle, 12) + 0.0, units.DEGREE)
    ]
    rows += [
        (tr("Mass ratio {axis}", axis=axis), ratio, units.NONE)
        for axis, ratio in zip("UV", result.mass_ratios, strict=False)
    ]
    rows += [
        (symbol, ratio, units.NONE)
        for symbol, ratio in zip(
            (tr("First mode along V, m1V*"), tr("Second mode along U, m2U*")),
            np.round(result.cross_ratios, 9),
            strict=False,
        )
    ]
    modes = [
        (level.level, axis, point_rows(mode))
        for level in result.levels
        for axis, mode in zip("UV", level.modes, strict=False)
    ]
    columns = [
        Column(tr("Level", context="a factor on the input"), [each[0] for each in modes], decimals=2),
        Column(tr("Mode"), [each[1] for each in modes]),
    ]
    shown = modes[0][2][: None if result.settings.modal_peaks == "spectrum" else 3] if modes else []
    columns += [
        Column(label, [each[2][index][1] for each in modes], unit) for index, (label, _, unit) in enumerate(shown)
    ]
    all_tables = [Table(tr("Modal peaks"), columns, note=governing_text(result.levels[-1]) if result.levels else "")]
    for level in result.levels:
        if level.peak_deformations is not None and (ductilities := result.ductilities_of(level)) is not None:
            others = [Column(path.label, np.abs(path.deformations[-1]), LIKE_DEFORMATION) for path in level.combined]
            if level.all_modes is not None:
                others.append(Column(tr("All modes"), level.all_modes, LIKE_DEFORMATION))
            if (ratios := level.ratios) is not None:
                others += [
                    Column(tr("Mean of time histories"), level.mean_peaks, LIKE_DEFORMATION),
                    Column(tr("Ratio"), ratios, decimals=2),
                ]
            if (ratios := trust.checked_ratios(result, level)) is not None:
                label = tr("Estimate over time history, × {level:g}: median (least–greatest)", level=level.level)
                rows.append(
                    (label, f"{np.nanmedian(ratios):.2f} ({np.nanmin(ratios):.2f}–{np.nanmax(ratios):.2f})", units.NONE)
                )
            all_tables += [
                replace(table, title=_at_level(table.title, level))
                for table in springs_tables(result.springs, level.peak_deformations, ductilities, others=others)
            ]
    all_tables += [table for level in result.levels for table in mode_display.centres_tables(result, level)]
    all_tables += [table for level in result.levels for table in drift_tables(result, level)]
    # With the paper's method the accuracy table comes next to last, as scripts may take the others by position.
    all_tables.insert(0 if result.method == "refined" else len(all_tables), trust.table(result))
    return [*all_tables, listing(tr("Summary"), rows)]


def printed_tables(result: EstimateResult) -> list[Table]:
    """The tables for the command line, with the table of accuracy first."""
    title = trust.table(result).title
    return sorted(tables(result), key=lambda table: table.title != title)


def _level_numbers(result: EstimateResult, level: LevelEstimate) -> dict[str, Any]:
    def per_length(values: Floats | None) -> Floats | None:
        return None if values is None else values / result.springs.section_length

    return {
        "level": level.level,
        "modal_displacements": level.modal_displacements,
        "peak_deformations": per_length(level.peak_deformations),
        "ductilities": result.ductilities_of(level),
        "drift_angles": {axis: angles for axis, angles, _ in drift_angles(result, level)},
        "trust": trust.numbers(result, level),
        "checks": [
            {"motion": check.motion, "outcome": check.outcome, "peak_deformations": per_length(check.peak_deformations)}
            for check in level.checks
        ],
    }


def numbers(result: EstimateResult) -> dict[str, Any]:
    """The result for JSON. The last level's peaks are repeated at the top level."""
    levels = [_level_numbers(result, level) for level in result.levels]
    return {
        **{key: levels[-1][key] for key in ("modal_displacements", "peak_deformations", "ductilities")},
        **({"peak_curvatures": result.peak_curvatures} if result.springs.are_sections else {}),
        "principal_angle_deg": np.degrees(result.principal_angle),
        "method": result.method,
        "spring_names": result.springs.names,
        "levels": levels,
    }
