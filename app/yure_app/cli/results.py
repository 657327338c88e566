"""Each kind of result as JSON fields, in core units."""

from typing import Any

import numpy as np
import typer

from yure.analysis.dynamic.batch import DIVERGED, OUTCOMES
from yure.analysis.energy.run import EnergyResult
from yure.analysis.estimate.result import EstimateResult
from yure.analysis.history.result import HistoryResult
from yure.analysis.ida.display import runs_table
from yure.analysis.ida.run import IdaResult
from yure.analysis.kinds import Result
from yure.analysis.pushover.result import PushoverResult
from yure.show.result import presenters
from yure.show.table import Table
from yure_app.cli.output import show

SOLVER_FAILED = 3
"""Exit status when what is printed ends early because no equilibrium was found."""


def _history(result: HistoryResult) -> dict[str, Any]:
    strains = result.peak_strains
    return {
        "outcome": result.outcome,
        "step": result.step,
        "peak_displacement": result.peak_displacement,
        "peak_deformations": result.peak_deformations / result.springs.section_length,
        "ductilities": result.ductilities,
        "peak_storey_drifts": result.storey_drift.peaks,
        "peak_storey_shears": result.storey_shear.peaks,
        "peak_total_shears": result.total_shear and result.total_shear.peaks,
        "residual_drifts": result.residual_drift,
        "energy": {part: getattr(result.energy, part)[-1] for part in ("input", "kinetic", "damping", "strain")},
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


def _pushover(result: PushoverResult) -> dict[str, Any]:
    path = result.paths[0]
    angles = result.drift_angles(path)
    columns = (
        path.storey_shears[-1],
        path.storey_drifts[-1],
        [None] * path.drifts.shape[1] if angles is None else angles[-1],
        [spring and spring.yield_force for spring in path.trilinears(result.springs)],
    )
    storeys = [
        dict(zip(("shear", "drift", "drift_angle", "yield_force"), values, strict=True))
        for values in zip(*columns, strict=True)
    ]
    return {"outcome": path.outcome, "storeys": storeys}


def _estimate(result: EstimateResult) -> dict[str, Any]:
    peaks = result.peak_deformations
    return {
        "modal_displacements": result.modal_displacements,
        "peak_deformations": None if peaks is None else peaks / result.springs.section_length,
        "ductilities": result.ductilities,
        **({"peak_curvatures": result.peak_curvatures} if result.model.kind == "pier" else {}),
        "principal_angle_deg": np.degrees(result.principal_angle),
    }


def _energy(result: EnergyResult) -> dict[str, Any]:
    periods = result.model_dump(include={"initial_period", "yield_period", "effective_period", "scale"})
    cases, runs = ([each.model_dump(exclude={"rate"}) for each in group] for group in (result.cases, result.runs))
    return {**periods, "cases": cases, "time_histories": runs}


def _ida(result: IdaResult) -> dict[str, Any]:
    """In the order in which the scales were asked for."""
    runs, asked = result.runs, result.settings.levels
    order = (
        np.searchsorted(runs.scales, np.array(asked) / result.unit_intensities[0])
        if asked and len(result.motions) == 1
        else slice(None)
    )
    outcomes = [OUTCOMES[outcome] for outcome in runs.outcomes[order]]
    return {
        "scales": runs.scales[order],
        "intensities": (runs.scales * result.unit_intensities[runs.cases[:, 1].astype(int)])[order],
        "peak_displacements": runs.demand("displacement")[order],
        "outcomes": outcomes,
    }


_FIELDS: dict[str, Any] = {
    "history": _history,
    "pushover": _pushover,
    "estimate": _estimate,
    "energy": _energy,
    "ida": _ida,
}


def fields(result: Result) -> dict[str, Any]:
    return dict(_FIELDS[result.kind](result)) if result.kind in _FIELDS else {}


def tables(result: Result) -> list[Table]:
    if isinstance(result, IdaResult) and len(result.motions) == 1:
        return [runs_table(result)]
    return list(presenters()[result.kind].tables(result))[: 2 if isinstance(result, PushoverResult) else None]


def has_failed(result: Result) -> bool:
    paths = getattr(result, "paths", ())
    outcomes = getattr(getattr(result, "runs", None), "outcomes", ())
    return "diverged" in (getattr(result, "outcome", ""), *(path.outcome for path in paths)) or DIVERGED in outcomes


def show_result(result: Result, as_json: bool) -> None:
    show(as_json, fields(result), [] if as_json else tables(result), result.notices)
    if has_failed(result):
        raise typer.Exit(SOLVER_FAILED)
