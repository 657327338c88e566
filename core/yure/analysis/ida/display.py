"""Incremental dynamic analysis as tables and figures."""

from typing import Any

import numpy as np

from yure.analysis.dynamic.batch import COLLAPSED, COMPLETED, DIVERGED
from yure.analysis.dynamic.study import demand_axes, measure_axes, run_numbers
from yure.analysis.dynamic.tasks import OUTCOMES
from yure.analysis.ida.result import FRACTILES, IdaResult
from yure.show import units
from yure.show.figure import Axis, Figure, Series, Style
from yure.show.language import tr
from yure.show.result import outcome_name
from yure.show.table import Cell, Column, Table, listing
from yure.show.units import Unit

# With more motions than this, their curves are drawn in one muted colour and without names.
_MOST_NAMED = 6


def curves_figure(result: IdaResult) -> tuple[Figure, dict[int, list[tuple[int, float]]]]:
    """The figure of the IDA curves, and the run behind each plotted point.

    The second value maps the index of each series of points to the (motion index, scale) of its points.
    """
    curves, series, runs_of_series = result.curves(), list[Series](), {}
    few = len(curves) <= _MOST_NAMED
    # A collapsed run's demand means nothing, so it is drawn no further out than the other runs or the collapse limit.
    completed_demands = np.concatenate([[0.0], *(curve.demands[curve.outcomes == COMPLETED] for curve in curves)])
    edge = max(completed_demands.max(), result.settings.collapse_limit or 0.0) or np.inf
    for motion, curve in enumerate(curves):
        colour, count = motion if few else "muted", curve.standing
        series.append(
            Series(
                result.motions[motion].name * few,
                np.append(0, curve.demands[:count]),
                np.append(0, curve.intensities[:count]),
                colour,
                "thin",
            )
        )
    marks: list[tuple[int, str, Style, str]] = [
        (COLLAPSED, tr("collapsed"), "crosses", "yielded"),
        (DIVERGED, tr("solver failed"), "triangles", "ink"),
    ]
    groups = (
        [(COMPLETED, "", "points", motion, [motion]) for motion in range(len(curves))]
        if few
        else [(COMPLETED, "", "points", "muted", range(len(curves)))]
    )
    for outcome, name, style, colour, motions in [*groups, *((*mark, range(len(curves))) for mark in marks)]:
        chosen = [(motion, curves[motion], curves[motion].outcomes == outcome) for motion in motions]
        if any(mask.any() for _, _, mask in chosen):
            runs_of_series[len(series)] = [
                (motion, float(scale)) for motion, curve, mask in chosen for scale in curve.scales[mask]
            ]
            x, y = np.hstack(
                [(np.minimum(curve.demands[mask], edge), curve.intensities[mask]) for _, curve, mask in chosen]
            )
            series.append(Series(name, x, y, colour, style))
    if len(curves) > 1:
        intensities, fractiles = result.fractiles()
        series += [
            Series(f"{share} %", values, intensities, "ink", "bold" if share == 50 else "dashed")
            for share, values in zip(FRACTILES, fractiles, strict=True)
        ]
    return Figure(
        tr("IDA curves"), demand_axes()[result.settings.demand], measure_axes()[result.settings.measure], series
    ), runs_of_series


def _limit_text(result: IdaResult) -> str:
    settings, axis = result.settings, demand_axes()[result.settings.demand]
    limit = settings.fragility_limit or settings.collapse_limit or 0.0
    return (
        f"{axis.label} ≥ {units.reciprocal(limit) if settings.demand == 'drift' else units.with_unit(limit, axis.unit)}"
    )


def fragility_figure(result: IdaResult) -> Figure | None:
    fragility = result.fragility()
    if fragility is None:
        return None
    intensities = np.linspace(0, 1.5 * max(fragility.capacities[-1], fragility.median), 200)
    counted = np.arange(1, len(fragility.capacities) + 1) / fragility.motions
    series = [
        Series(tr("lognormal fit"), intensities, fragility.probability(intensities), 0),
        Series(tr("motions"), fragility.capacities, counted, "ink", "points"),
    ]
    return Figure(
        tr("Fragility: {limit}", limit=_limit_text(result)),
        measure_axes()[result.settings.measure],
        Axis(tr("Probability"), span=(0, 1.03)),
        series,
    )


def figures(result: IdaResult) -> list[Figure]:
    return [figure for figure in (curves_figure(result)[0], fragility_figure(result)) if figure is not None]


def summary_tables(result: IdaResult) -> list[Table]:
    measure, demand, settings = (
        measure_axes()[result.settings.measure],
        demand_axes()[result.settings.demand],
        result.settings,
    )
    intensities, fractiles = result.fractiles()
    kept = np.arange(len(intensities) - 1, 0, -(len(intensities) // 60 + 1))[::-1]
    columns = [
        Column(f"{demand.label} {share} %", values[kept], demand.unit)
        for share, values in zip(FRACTILES, fractiles, strict=True)
    ]
    columns = columns if len(result.motions) > 1 else [Column(demand.label, fractiles[1, kept], demand.unit)]
    all_tables = [
        Table(
            tr("Fractiles") if len(result.motions) > 1 else tr("IDA curves"),
            [Column(measure.label, intensities[kept], measure.unit), *columns],
        )
    ]
    if settings.fragility_limit or settings.collapse_limit:
        fragility = result.fragility()
        rows: list[tuple[str, Cell, Unit]] = [(tr("Limit"), _limit_text(result), units.NONE)]
        if fragility is None:
            rows.append((tr("Fit"), tr("needs two motions that reach the limit at different levels"), units.NONE))
        else:
            rows += [
                (tr("Median"), fragility.median, measure.unit),
                (tr("Logarithmic standard deviation"), fragility.dispersion, units.NONE),
            ]
            rows.append(
                (tr("Motions that reach the limit"), f"{len(fragility.capacities)} / {fragility.motions}", units.NONE)
            )
        all_tables.append(listing(tr("Fragility"), rows))
    return all_tables


def runs_table(result: IdaResult) -> Table:
    runs, measure = result.runs, measure_axes()[result.settings.measure]
    motions, names = (
        runs.cases[:, 1].astype(int),
        [outcome_name(name) for name in OUTCOMES],
    )
    columns = [
        Column(tr("Motion"), [result.motions[motion].name for motion in motions]),
        Column(tr("Scale"), runs.scales),
    ]
    if result.settings.measure != "scale":
        columns.append(Column(measure.label, runs.scales * result.unit_intensities[motions], measure.unit))
    columns.append(Column(tr("Outcome"), [names[outcome] for curve in result.curves() for outcome in curve.outcomes]))
    columns += [
        Column(axis.label, np.where(runs.outcomes == DIVERGED, np.nan, runs.demand(key)), axis.unit)
        for key, axis in demand_axes().items()
        if np.isfinite(runs.demand(key)).any()
    ]
    return Table(tr("Runs"), columns)


def numbers(result: IdaResult) -> dict[str, Any]:
    """The result for JSON. For one motion with listed levels, the arrays keep the order in which those were given."""
    runs, asked = result.runs, result.settings.levels
    order = (
        np.searchsorted(runs.scales, np.array(asked) / result.unit_intensities[0])
        if asked and not result.settings.adaptive and not result.remaining and len(result.motions) == 1
        else slice(None)
    )
    outcomes = np.array([OUTCOMES[outcome] for curve in result.curves() for outcome in curve.outcomes])
    fragility, motions = result.fragility(), runs.cases[:, 1].astype(int)
    return {
        "scales": runs.scales[order],
        "intensities": (runs.scales * result.unit_intensities[motions])[order],
        "peak_displacements": runs.demand("displacement")[order],
        "outcomes": outcomes[order],
        "runs": [
            {
                "motion": result.motions[motion].name,
                "motion_index": motion,
                "intensity": run["scale"] * result.unit_intensities[motion],
                **run,
                "outcome": outcome,
            }
            for motion, outcome, run in zip(motions, outcomes, run_numbers(runs), strict=True)
        ],
        "fragility": fragility and {"median": fragility.median, "dispersion": fragility.dispersion},
    }


def printed_tables(result: IdaResult) -> list[Table]:
    """The tables for the command line. The summary is left out for a single motion, which has no fractiles."""
    return [*(summary_tables(result) if len(result.motions) > 1 else ()), runs_table(result)]
