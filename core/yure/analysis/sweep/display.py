"""The direction sweep as tables and figures."""

from typing import Any

import numpy as np

from yure.analysis.dynamic.batch import DIVERGED
from yure.analysis.dynamic.study import demand_axes, run_numbers
from yure.analysis.dynamic.tasks import OUTCOMES
from yure.analysis.springs.display import quantity_axes, spring_labels, springs_tables
from yure.analysis.sweep.result import SweepResult
from yure.show import units
from yure.show.drawing import round_down
from yure.show.figure import Axis, Figure, Label, Series, segments
from yure.show.language import tr
from yure.show.result import outcome_name
from yure.show.table import Column, Table

# The most springs that one polar plot shows.
_MOST_IN_POLAR = 16


def _polar(title: str, result: SweepResult, curves: list[tuple[str, np.ndarray]], axis: Axis) -> Figure:
    """A polar plot of the named `curves`, which have one value for each angle. A triangle marks each one's largest."""
    angles = np.append(result.angles, result.angles + np.pi) if result.springs.are_symmetric else result.angles
    angles = np.append(angles, angles[:1]) if not result.remaining else angles
    curves = [(name, _without_failures(result, values)) for name, values in curves]
    largest = max((np.nanmax(values, initial=0) for _, values in curves), default=0) or 1.0
    step = round_down(largest * axis.unit.per_core_unit / 2) / axis.unit.per_core_unit
    turn, spokes, outer = np.linspace(0, 2 * np.pi, 91), np.radians(np.arange(0, 360, 30)), 1.08 * largest
    series = [
        Series("", ring * np.cos(turn), ring * np.sin(turn), "muted", "thin", guide=True)
        for ring in np.arange(step, outer, step)
    ]
    series.append(
        Series("", *segments(0, 0, outer * np.cos(spokes), outer * np.sin(spokes)), "muted", "thin", guide=True)
    )
    for index, (name, values) in enumerate(curves):
        radii, worst = np.resize(values, len(angles)), int(np.nan_to_num(values).argmax()) if len(values) else 0
        x, y = radii * np.cos(angles), radii * np.sin(angles)
        series += [
            Series(name, x, y, index),
            Series("", x[worst : worst + 1], y[worst : worst + 1], index, "triangles"),
        ]
    labels = [
        Label(f"{np.degrees(each):.0f}°", 1.08 * outer * np.cos(each), 1.08 * outer * np.sin(each)) for each in spokes
    ]
    labels += [
        Label(f"{ring * axis.unit.per_core_unit:g}", 0.97 * ring, -0.26 * ring) for ring in np.arange(step, outer, step)
    ]
    title = units.titled(title, axis.unit)
    both = Axis(axis.label, axis.unit, span=(-1.2 * outer, 1.2 * outer))
    return Figure(title, both, Axis("", axis.unit, span=both.span), series, equal=True, labels=labels, polar=True)


def _without_failures(result: SweepResult, values: np.ndarray) -> np.ndarray:
    """`values` (angle, …) with NaN for each run in which the solver failed, since such a run has no peaks."""
    return np.asarray(np.where(result.runs.outcomes == DIVERGED, np.nan, values.T).T)


def _largest_over_angles(result: SweepResult, values: np.ndarray) -> np.ndarray:
    return np.asarray(np.nanmax(_without_failures(result, values), axis=0, initial=0))


def figures(result: SweepResult, storey: int | None = None) -> list[Figure]:
    """Polar plots of the most ductile springs of one storey, and of the top's and any bearings' displacement.

    Without `storey`, the storey of the most ductile spring is shown.
    """
    springs, (peaks, ductilities) = (
        result.springs,
        (_largest_over_angles(result, each) for each in (result.deformations, result.ductilities)),
    )
    order = np.lexsort((-peaks, -ductilities))
    order = order[springs.storeys[order] == (springs.storeys[order[0]] if storey is None else storey)]
    chosen = np.sort(order[springs.quantities[order] == springs.quantities[order[0]]][:_MOST_IN_POLAR])
    labels, axis = spring_labels(springs), quantity_axes(springs, springs.quantities[chosen[0]])[0]
    return [
        _polar(
            tr("Peak by direction, ▲ at the worst"),
            result,
            [(labels[index], result.deformations[:, index]) for index in chosen],
            axis,
        ),
        _polar(
            tr("Top displacement"), result, [("", result.runs.demand("displacement"))], demand_axes()["displacement"]
        ),
        *(
            _polar(each.label, result, [("", result.runs.demand(key))], each)
            for key, each in demand_axes().items()
            if key == "bearing_displacement" and result.model.all_bearings
        ),
    ]


def tables(result: SweepResult) -> list[Table]:
    if not len(result.angles):
        return []
    deformations, worst = (
        np.nan_to_num(_without_failures(result, result.deformations)),
        _largest_over_angles(result, result.deformations),
    )
    at_zero = deformations[0] * (result.angles[0] == 0)
    others = [
        Column(tr("Worst direction"), result.angles[deformations.argmax(axis=0)], units.DEGREE, decimals=1),
        Column(tr("Worst over 0°"), worst / np.where(at_zero > 1e-9 * worst, at_zero, np.nan), decimals=2),
    ]
    columns = [
        Column(tr("Direction"), result.angles, units.DEGREE, decimals=1),
        Column(tr("Outcome"), [outcome_name(OUTCOMES[outcome]) for outcome in result.runs.outcomes]),
    ]
    columns += [
        Column(axis.label, _without_failures(result, result.runs.demand(key)), axis.unit)
        for key, axis in demand_axes().items()
        if np.isfinite(result.runs.demand(key)).any()
    ]
    springs = springs_tables(result.springs, worst, _largest_over_angles(result, result.ductilities), others=others)
    return [
        *(springs if np.any(result.runs.outcomes != DIVERGED) else ()),
        Table(tr("Runs"), columns),
    ]


def numbers(result: SweepResult) -> dict[str, Any]:
    degrees = np.degrees(result.angles)
    return {
        "angles_deg": degrees,
        "peak_displacements": _without_failures(result, result.runs.demand("displacement")),
        "spring_names": result.springs.names,
        "peak_deformations": _without_failures(result, result.deformations) / result.springs.section_length,
        "ductilities": _without_failures(result, result.ductilities),
        "runs": [{"angle_deg": angle, **run} for angle, run in zip(degrees, run_numbers(result.runs), strict=True)],
    }
