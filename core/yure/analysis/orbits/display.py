"""The orbit study as tables and figures."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from yure.analysis.dynamic.batch import COLLAPSED, COMPLETED, DIVERGED
from yure.analysis.dynamic.study import demand_axes, measure_axes, run_numbers
from yure.analysis.orbits.result import OrbitResult, Response
from yure.model import Pier
from yure.model.display.kinds import display_of
from yure.motion.display.spectra import case_names
from yure.show import units
from yure.show.figure import Axis, Figure, Series
from yure.show.language import tr
from yure.show.result import outcome_name
from yure.show.table import Column, Table

_ORBITS = "diagonal", "circular", "elliptical", "random"


def response_orbits(result: OrbitResult, model: int) -> list[Figure]:
    """The orbit of one model's top in plan, elastic and elastoplastic, with one figure for each case."""
    reach = 1.05 * max((each.peak_displacement for each in result.responses if each.model == model), default=1.0) or 1.0
    axes, orbit_figures = [Axis(name, units.length(), span=(-reach, reach)) for name in "XY"], []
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
        orbit_figures.append(Figure(name, axes[0], axes[1], series, equal=True))
    return orbit_figures


def orbit_curves(result: OrbitResult, model: int) -> Figure:
    """One model's incremental dynamic analysis (IDA) curves.

    The first series are the cases' completed runs, in order, each starting at the origin. Stopped runs follow.
    """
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
            if chosen.any():
                stopped.append(Series(label, demands[chosen], runs.scales[chosen], case, style))  # type: ignore[arg-type]
    return Figure(
        f"{tr('IDA curves')}, {result.models[model].name}",
        demand_axes()[result.settings.demand],
        measure_axes()["scale"],
        series + stopped,
    )


def profiles(result: OrbitResult, model: int) -> list[Figure]:
    """Each case's peaks over the height, as in Figures 31–34 of Inoue et al. Only completed runs are drawn."""
    chosen, levels = result.models[model], display_of(result.models[model]).levels(floors=True)

    def figure(title: str, unit: units.Unit, elastic: bool, places: Any, peaks: Callable[[Response], Any]) -> Figure:
        series = [
            Series(case_names()[each.case], peaks(each), places, each.case, "marked")
            for each in result.responses
            if (each.model, each.elastic, each.outcome) == (model, elastic, "completed")
            and each.displacements is not None
        ]
        return Figure(title, Axis(tr("Peak"), unit, from_zero=True), levels.axis, series, shares_legend=True, slim=True)

    profile_figures = [
        figure(title, units.length(), elastic, levels.places, lambda each: each.displacements)
        for title, elastic in ((tr("Displacement, elastic"), True), (tr("Displacement, elastoplastic"), False))
    ]
    if isinstance(chosen, Pier) and not chosen.plastic_hinge:
        for part, title in enumerate((tr("Peak concrete strain"), tr("Peak steel strain"))):
            profile_figures.append(
                figure(title, units.PER_CENT, False, chosen.section_heights, partial(_strains, part))
            )
    return profile_figures * (len(levels.places) > 1)


def _strains(part: int, response: Response) -> Any:
    assert response.strains is not None
    return response.strains[:, part]


def figures(result: OrbitResult) -> list[Figure]:
    return [
        figure
        for model in range(len(result.models))
        for figure in (orbit_curves(result, model), *response_orbits(result, model), *profiles(result, model))
    ]


def tables(result: OrbitResult) -> list[Table]:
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
    return [
        figure.table()
        for model in range(len(result.models))
        for figure in (orbit_curves(result, model), *profiles(result, model))
    ]


def numbers(result: OrbitResult) -> dict[str, Any]:
    def case_keys(model: float, case: float) -> dict[str, Any]:
        return {"model": result.models[int(model)].name, "model_index": int(model), "orbit": _ORBITS[int(case)]}

    kept = "elastic", "outcome", "peak_displacement", "displacements", "strains"
    return {
        "responses": [
            case_keys(each.model, each.case) | {key: getattr(each, key) for key in kept} for each in result.responses
        ],
        "runs": [
            case_keys(*case[:2]) | run for case, run in zip(result.runs.cases, run_numbers(result.runs), strict=True)
        ],
    }
