"""Subcommands on models."""

import math
from typing import Annotated, Any

import typer

import yure
from yure.analysis.history import run_history
from yure.analysis.history_result import HistorySettings
from yure_app.cli.options import (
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
    UnitName,
)
from yure_app.cli.output import show, with_progress
from yure_app.present import history as present_history
from yure_app.present import units
from yure_app.present.modes import modes_table
from yure_app.present.table import listing

SOLVER_FAILED = 3
"""Exit status when the results printed end early because no equilibrium was found."""


def modes(model: ModelPath, json: Json = False) -> None:
    """Elastic periods and effective mass ratios."""
    result = yure.modes(yure.load_model(model))
    fields: dict[str, Any] = {"periods": result.periods, "mass_ratios": result.mass_ratios}
    tables = [modes_table(result)]
    if result.shapes.shape[2] == 3:
        fields["principal_angle_deg"] = math.degrees(result.principal_angle)
        tables.append(listing("Principal direction", [("ψ, clockwise from X", result.principal_angle, units.DEGREE)]))
    show(json, fields, tables)


def history(
    model: ModelPath,
    files: Files,
    scale: Annotated[float, typer.Option(help="Factor on the ground acceleration.")] = 1.0,
    step: Step = None,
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
        scale=scale, step=step, incidence=math.radians(angle), free_vibration=free_vibration, p_delta=p_delta
    )
    result = with_progress("Time history", run_history(structure, motion, settings))
    fields = {
        "outcome": result.outcome,
        "step": result.step,
        "peak_displacement": result.peak_displacement,
        "peak_deformations": result.peak_deformations,
        "ductilities": result.ductilities,
        "peak_storey_drifts": result.storey_drift.peaks,
        "peak_storey_shears": result.storey_shear.peaks,
        "residual_drifts": result.residual_drift,
        "energy": {part: getattr(result.energy, part)[-1] for part in ("input", "kinetic", "damping", "strain")},
        "largest_momentary_energy": result.energy.largest_momentary,
    }
    show(json, fields, present_history.tables(result), (*motion.notices, *result.notices))
    if result.outcome == "diverged":
        raise typer.Exit(SOLVER_FAILED)
