"""Subcommands on models."""

import math
from typing import Annotated, Any

import typer

import yure
from yure.analysis.energy.run import EnergySettings, run_energy_estimate
from yure.analysis.estimate.result import EstimateSettings
from yure.analysis.estimate.run import run_estimate
from yure.analysis.history.result import HistorySettings
from yure.analysis.history.run import run_history
from yure.analysis.ida.run import IdaSettings, run_ida
from yure.analysis.modal.display import modes_table, storeys_table
from yure.analysis.modal.storey_ratios import stiffness_ratios
from yure.analysis.pushover.result import PushoverSettings
from yure.analysis.pushover.run import run_pushover
from yure.show import units
from yure.show.table import listing
from yure.values import not_positive
from yure_app.cli import options, results
from yure_app.cli.options import (
    AlongX,
    Angle,
    ColumnList,
    Files,
    Json,
    ModelPath,
    PDelta,
    RecordFiles,
    RecordStep,
    SkipLines,
    Step,
    TargetName,
    UnitName,
)
from yure_app.cli.output import show, with_progress

Scale = Annotated[float, typer.Option(help="Factor on the ground acceleration.")]


def modes(model: ModelPath, json: Json = False) -> None:
    """Elastic periods, effective masses, damping, and each storey's eccentricity and stiffness ratios."""
    structure = yure.load_model(model)
    result = yure.modes(structure)
    fields: dict[str, Any] = {
        "periods": result.periods,
        "mass_ratios": result.mass_ratios,
        "damping_ratios": result.damping_ratios,
    }
    tables = [modes_table(result)]
    if hasattr(structure, "storeys"):
        fields["stiffness_ratios"] = stiffness_ratios(structure)
        tables.append(storeys_table(structure, result, fields["stiffness_ratios"]))
    if result.shapes.shape[2] == 3:
        fields["eccentricity_ratios"] = result.eccentricity_ratios
        fields["principal_angle_deg"] = math.degrees(result.principal_angle)
        tables.append(listing("Principal direction", [("ψ, clockwise from X", result.principal_angle, units.DEGREE)]))
    show(json, fields, tables, result.notices)


def history(
    model: ModelPath,
    files: Files,
    scale: Scale = 1.0,
    step: Step = None,
    component: AlongX = "x",
    angle: Angle = 0.0,
    free_vibration: Annotated[float, typer.Option(help="Seconds of still ground after the record.")] = 0.0,
    p_delta: PDelta = False,
    unit: UnitName = None,
    dt: RecordStep = None,
    skip_lines: SkipLines = None,
    columns: ColumnList = None,
    json: Json = False,
) -> None:
    """Nonlinear time history."""
    structure = yure.load_model(model)
    motion = RecordFiles(files, unit, dt, skip_lines, columns).motion()
    settings = HistorySettings(
        scale=scale,
        step=step,
        component=component.lower(),
        incidence=math.radians(angle),
        free_vibration=free_vibration,
        p_delta=p_delta,
    )
    result = with_progress("Time history", run_history(structure, motion, settings))
    results.show_result(result, json)


def pushover(
    model: ModelPath,
    pattern: Annotated[str, typer.Option(help="ai, uniform, triangular, mode, own, map1 or map2.")] = "ai",
    until_base_shear: Annotated[float | None, typer.Option(help="Stop at this base shear, in kN.")] = None,
    until_drift: Annotated[str | None, typer.Option(help="Stop at this drift angle: 0.02 or 1/50.")] = None,
    until_displacement: Annotated[float | None, typer.Option(help="Stop at this top displacement, in m.")] = None,
    angle: Angle = 0.0,
    first_mode: Annotated[bool, typer.Option("--first-mode", help="Follow the first mode instead of --angle.")] = False,
    loads: Annotated[str | None, typer.Option(help="For --pattern own: forces from the lowest floor up.")] = None,
    steps: Annotated[int, typer.Option(help="About this many steps.")] = 400,
    p_delta: PDelta = False,
    json: Json = False,
) -> None:
    """Static pushover with a fixed or mode-adaptive load pattern."""
    drift = None if until_drift is None else options.number(until_drift, "--until-drift")
    settings = PushoverSettings.until_one_of(
        {"drift": drift, "base_shear": until_base_shear, "displacement": until_displacement},
        patterns=(pattern.lower(),),
        direction=None if first_mode else math.radians(angle),
        own_loads=loads and options.numbers(loads, "--loads"),
        steps=steps,
        p_delta=p_delta,
    )
    results.show_result(with_progress("Pushover", run_pushover(yure.load_model(model), settings)), json)


def estimate(
    model: ModelPath,
    target: TargetName,
    level: Annotated[float, typer.Option(help="Factor on the target.")] = 1.0,
    gamma: Annotated[float, typer.Option(help="The share of one mode that acts while the other peaks.")] = 0.5,
    json: Json = False,
) -> None:
    """Peak deformations from a design spectrum, by equivalent linearisation."""
    settings = EstimateSettings(target=yure.design_spectrum(target), levels=(level,), gamma=gamma)
    results.show_result(with_progress("Estimate", run_estimate(yure.load_model(model), (), settings)), json)


def energy_estimate(
    model: ModelPath,
    files: Files,
    ductility: Annotated[float, typer.Option(help="Sets the effective period and the damping.")] = 2.0,
    scale: Scale = 1.0,
    component: Annotated[str, typer.Option(help="major (the principal axis), x or y.")] = "major",
    check: Annotated[
        bool, typer.Option("--check", help="Scale to the ductility and run twelve time histories.")
    ] = False,
    unit: UnitName = None,
    dt: RecordStep = None,
    skip_lines: SkipLines = None,
    columns: ColumnList = None,
    json: Json = False,
) -> None:
    """Total and momentary input energy to a yielding model, from the time-varying function."""
    structure, motion = yure.load_model(model), RecordFiles(files, unit, dt, skip_lines, columns).motion()
    settings = EnergySettings().replace(ductility=ductility, scale=scale, component=component.lower(), check=check)
    results.show_result(with_progress("Energy", run_energy_estimate(structure, motion, settings)), json)


def ida(
    model: ModelPath,
    files: Files,
    scales: Annotated[str | None, typer.Option(help="Factors on the ground acceleration, comma-separated.")] = None,
    measure: Annotated[str | None, typer.Option(help="pga, pgv or sa: what --levels are.")] = None,
    levels: Annotated[str | None, typer.Option(help="Intensities in m/s2 or m/s, instead of --scales.")] = None,
    step: Step = None,
    component: AlongX = "x",
    angle: Angle = 0.0,
    p_delta: PDelta = False,
    unit: UnitName = None,
    dt: RecordStep = None,
    skip_lines: SkipLines = None,
    columns: ColumnList = None,
    json: Json = False,
) -> None:
    """Incremental dynamic analysis under one motion, on all cores."""
    structure, motion = yure.load_model(model), RecordFiles(files, unit, dt, skip_lines, columns).motion()
    if (scales is None) == (levels is None) or (levels is None) != (measure is None):
        raise yure.InputError("cli.levels", "give either --scales, or --measure and --levels")
    flag = "--levels" if scales is None else "--scales"
    ladder = tuple(options.numbers(scales or levels or "", flag))
    if min(ladder) <= 0:
        raise not_positive(flag, f"{min(ladder):g}")
    settings = IdaSettings(
        levels=ladder,
        measure=(measure or "scale").lower(),
        step=step,
        component=component.lower(),
        incidence=math.radians(angle),
        p_delta=p_delta,
    )
    results.show_result(with_progress("IDA", run_ida(structure, [motion], settings)), json)
