"""The orbit study, the direction sweep and inelastic spectra as tables and figures."""

import numpy as np

from yure.analysis.dynamic.batch import COLLAPSED, COMPLETED, DIVERGED, OUTCOMES
from yure.analysis.history.display import outcome_name
from yure.analysis.ida.display import demand_axes, measure_axes
from yure.analysis.inelastic.run import InelasticResult
from yure.analysis.orbits.run import OrbitResult
from yure.analysis.springs.display import quantity_axes, spring_labels, springs_tables
from yure.analysis.sweep.run import SweepResult
from yure.motion.display.spectra import case_names
from yure.show import units
from yure.show.drawing import round_down
from yure.show.figure import Axis, Figure, Label, Series, period_axis, segments
from yure.show.language import tr
from yure.show.table import Column, Table

_MOST_IN_POLAR = 16


def response_orbits(result: OrbitResult, model: int) -> list[Figure]:
    reach = 1.05 * max((each.peak_displacement for each in result.responses if each.model == model), default=1.0) or 1.0
    axes, found = [Axis(name, units.length(), span=(-reach, reach)) for name in "XY"], []
    for case, name in enumerate(case_names()[: len(result.motions)]):
        elastic, plastic = result.response(model, case, True), result.response(model, case, False)
        series = (
            [] if elastic is None else [Series(tr("elastic"), elastic.orbit[:, 0], elastic.orbit[:, 1], "line", "thin")]
        )
        series += (
            []
            if plastic is None
            else [Series("", plastic.orbit[:, 0], plastic.orbit[:, 1], case, clock=plastic.time, trail=2.0)]
        )
        found.append(Figure(name, axes[0], axes[1], series, equal=True))
    return found


def orbit_curves(result: OrbitResult, model: int) -> Figure:
    """The first series are the cases' completed runs, in order, each starting at the origin."""
    series, stopped = [], []
    for case, name in enumerate(case_names()[: len(result.motions)]):
        runs = result.runs.of(model, case)
        demands, completed = runs.demand(result.settings.demand), runs.outcomes == COMPLETED
        series.append(
            Series(name, np.append(0, demands[completed]), np.append(0, runs.scales[completed]), case, "marked")
        )
        for outcome, label, style in (
            (COLLAPSED, tr("collapsed"), "crosses"),
            (DIVERGED, tr("solver failed"), "triangles"),
        ):
            chosen = runs.outcomes == outcome
            stopped += [Series(label, demands[chosen], runs.scales[chosen], case, style)] * bool(chosen.any())  # type: ignore[arg-type]
    return Figure(
        f"{tr('IDA curves')}, {result.models[model].name}",
        demand_axes()[result.settings.demand],
        measure_axes()["scale"],
        series + stopped,
    )


def orbit_figures(result: OrbitResult) -> list[Figure]:
    return [
        figure
        for model in range(len(result.models))
        for figure in (orbit_curves(result, model), *response_orbits(result, model))
    ]


def orbit_tables(result: OrbitResult) -> list[Table]:
    rows = [(case, elastic) for case in range(len(result.motions)) for elastic in (True, False)]
    columns = [
        Column(tr("Case"), [case_names()[case] for case, _ in rows]),
        Column(tr("Model"), [tr("elastic") if elastic else tr("elastoplastic") for _, elastic in rows]),
    ]
    for index, model in enumerate(result.models):
        responses = [result.response(index, *row) for row in rows]
        peaks = [
            each and (each.peak_displacement if each.outcome == "completed" else outcome_name(each.outcome))
            for each in responses
        ]
        columns.append(Column(model.name, peaks, units.length()))
    return [Table(tr("Peak displacement at scale {scale:g}", scale=result.settings.scale), columns)]


def orbit_data(result: OrbitResult) -> list[Table]:
    return [orbit_curves(result, model).table() for model in range(len(result.models))]


def _polar(title: str, result: SweepResult, curves: list[tuple[str, np.ndarray]], axis: Axis) -> Figure:
    angles = np.concatenate([result.angles, result.angles + np.pi])
    angles = np.append(angles, angles[:1]) if not result.remaining else angles
    curves = [(name, _known(result, values)) for name, values in curves]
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


def _known(result: SweepResult, values: np.ndarray) -> np.ndarray:
    """A run in which the solver failed has no peaks."""
    return np.asarray(np.where(result.runs.outcomes == DIVERGED, np.nan, values.T).T)


def _worst(result: SweepResult, values: np.ndarray) -> np.ndarray:
    return np.asarray(np.nanmax(_known(result, values), axis=0, initial=0))


def sweep_figures(result: SweepResult, storey: int | None = None) -> list[Figure]:
    springs, (peaks, ductilities) = (
        result.springs,
        (_worst(result, each) for each in (result.deformations, result.ductilities)),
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
    ]


def sweep_tables(result: SweepResult) -> list[Table]:
    if not len(result.angles):
        return []
    deformations, worst = np.nan_to_num(_known(result, result.deformations)), _worst(result, result.deformations)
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
        Column(axis.label, _known(result, result.runs.demand(key)), axis.unit)
        for key, axis in demand_axes().items()
        if np.isfinite(result.runs.demand(key)).any()
    ]
    springs = springs_tables(result.springs, worst, _worst(result, result.ductilities), others=others)
    return [
        *(springs if np.any(result.runs.outcomes != DIVERGED) else ()),
        Table(tr("Runs"), columns),
    ]


def inelastic_figures(result: InelasticResult) -> list[Figure]:
    settings, (strengths, ductilities, displacements) = result.settings, result.spectra()
    by_ductility = settings.constant == "ductility"
    names = (
        [f"μ = {each:g}" for each in settings.ductilities]
        if by_ductility
        else [f"Cy = {each:g}" for each in settings.strengths]
    )
    first = (
        (tr("Yield force over weight"), strengths, Axis("Cy", log=True))
        if by_ductility
        else (tr("Ductility"), ductilities, Axis("μ", log=True))
    )
    second = tr("Peak displacement"), displacements, Axis("Sd", units.length(), from_zero=True)
    return [
        Figure(
            title,
            period_axis(),
            axis,
            [
                Series(name, settings.periods, curve, index)
                for index, (name, curve) in enumerate(zip(names, values, strict=True))
            ],
        )
        for title, values, axis in (first, second)
    ]


def inelastic_tables(result: InelasticResult) -> list[Table]:
    return [figure.table() for figure in inelastic_figures(result)]
