"""The energy estimate as tables and figures."""

from typing import Any

import numpy as np

from yure.analysis.energy.result import SHIFTS, EnergyResult
from yure.show import units
from yure.show.figure import Axis, Figure, Series, time_axis
from yure.show.language import tr
from yure.show.table import Cell, Column, Table, listing
from yure.show.units import Unit


def _case_names() -> list[str]:
    return [tr("case 1"), tr("case 2")]


def figures(result: EnergyResult) -> list[Figure]:
    time, (lower, upper) = result.time, result.band_periods
    series = [Series(tr("time histories"), time, run.rate, "line", "thin") for run in result.runs]
    series.append(Series(f"T = {lower:.2f}–{upper:.2f} s", time, result.band[1], 5, "band", lower=result.band[0]))
    series += (
        [Series(tr("mean"), time, np.mean([run.rate for run in result.runs], axis=0), "ink")] if result.runs else []
    )
    series += [
        Series(name, time, case.rate, colour)
        for name, case, colour in zip(_case_names(), result.cases, (0, 4), strict=True)
    ]
    # The axis leaves out the quiet ends of a long record.
    active = time[result.band[1] >= 0.01 * result.band[1].max()]
    axis = Axis(time_axis().label, units.SECOND, span=(max(active[0] - 2, 0), active[-1] + 2))
    all_figures = [
        Figure(tr("Momentary input energy over its half cycle"), axis, Axis("ΔE/(m·Δt)", Unit("m²/s³")), series)
    ]
    for field, symbol in (("v_de", "V_ΔE"), ("v_i", "V_I")) if result.runs else ():
        values = [getattr(run, field) for run in result.runs]
        points = [
            Series(tr("time histories"), SHIFTS[: len(values)], values, "ink", "points"),
            Series(tr("mean"), SHIFTS[[0, -1]], [np.mean(values)] * 2, "ink", "dashed"),
        ]
        points += [
            Series(name, SHIFTS[[0, -1]], [getattr(case, field)] * 2, colour)
            for name, case, colour in zip(_case_names(), result.cases, (0, 4), strict=True)
        ]
        all_figures.append(
            Figure(
                symbol, Axis(tr("Phase shift"), units.DEGREE), Axis(symbol, units.velocity(), from_zero=True), points
            )
        )
    return [*all_figures, *_rerun_figures(result, axis)]


def _rerun_figures(result: EnergyResult, axis: Axis) -> list[Figure]:
    rerun_figures = []
    for rerun, which in zip(result.reruns, (tr("greatest ductility"), tr("least ductility")), strict=False):
        series = [
            Series(tr("time history"), result.time, result.runs[rerun.run].rate, "ink", "thin"),
            Series(f"Te = {result.effective_period:.2f} s", result.time, result.cases[0].rate, 0),
            Series(f"Te = 2Δt = {rerun.period:.2f} s", result.time, rerun.case.rate, 1),
        ]
        title = tr("Shift of {degrees:.0f}°, {which}", degrees=np.degrees(SHIFTS[rerun.run]), which=which)
        rerun_figures.append(Figure(title, axis, Axis("ΔE/(m·Δt)", Unit("m²/s³")), series))
    return rerun_figures


def _reruns_table(result: EnergyResult) -> Table:
    reruns, speed = result.reruns, units.velocity()
    columns = [
        Column(tr("Phase shift"), [SHIFTS[each.run] for each in reruns], units.DEGREE, decimals=0),
        Column("Te = 2Δt", [each.period for each in reruns], units.SECOND),
        Column("V_I", [each.case.v_i for each in reruns], speed),
        Column("V_ΔE", [each.case.v_de for each in reruns], speed),
    ]
    return Table("Te = 2Δt", columns, note=tr("These show how much the period matters, and are no better an estimate."))


def tables(result: EnergyResult) -> list[Table]:
    cases, runs, speed = result.cases, result.runs, units.velocity()
    columns = [
        Column(tr("Case"), _case_names()),
        Column(tr("Viscous damping"), [case.damping for case in cases], decimals=4),
        Column(tr("Complex damping"), [case.complex_damping for case in cases], decimals=4),
        Column("Δt", [case.half_cycle for case in cases], units.SECOND),
    ]
    for field, symbol in (("v_i", "V_I"), ("v_de", "V_ΔE")):
        values = np.array([getattr(case, field) for case in cases])
        columns.append(Column(symbol, values, speed))
        if runs:
            columns.append(
                Column(
                    tr("{symbol} over time history", symbol=symbol),
                    values / np.mean([getattr(run, field) for run in runs]),
                    decimals=2,
                )
            )
    rows: list[tuple[str, Cell, Unit]] = [
        (tr("Initial period T0"), result.initial_period, units.SECOND),
        (tr("Secant period at yield Ty"), result.yield_period, units.SECOND),
        (tr("Effective period Te"), result.effective_period, units.SECOND),
        (tr("Target ductility"), result.settings.ductility, units.NONE),
        (tr("Scale"), result.scale, units.NONE),
    ]
    shifted = [
        Column(tr("Phase shift"), SHIFTS[: len(runs)], units.DEGREE, decimals=0),
        Column(tr("Scale that reaches the ductility"), result.scales[: len(runs)]),
        Column(tr("Ductility at the mean scale"), [run.ductility for run in runs], decimals=2),
        Column("V_I", [run.v_i for run in runs], speed),
        Column("V_ΔE", [run.v_de for run in runs], speed),
    ]
    return [
        Table(tr("Estimate"), columns),
        listing(tr("Oscillator"), rows),
        *([Table(tr("Time histories"), shifted)] if runs else []),
        *([_reruns_table(result)] if result.reruns else []),
    ]


def numbers(result: EnergyResult) -> dict[str, Any]:
    periods = result.model_dump(include={"initial_period", "yield_period", "effective_period", "scale"})
    cases, runs = ([each.model_dump(exclude={"rate"}) for each in group] for group in (result.cases, result.runs))
    reruns = [
        {"run": each.run, "period": each.period, "v_i": each.case.v_i, "v_de": each.case.v_de} for each in result.reruns
    ]
    return {**periods, "cases": cases, "time_histories": runs, "reruns": reruns}
