"""Running a time history."""

import math
from collections.abc import Iterator
from time import monotonic
from typing import Any

import numpy as np

from yure import limits
from yure.analysis.dynamic.damped_model import DampedModel, damped_model, step_notices
from yure.analysis.dynamic.incidence import one_axis_notices, turn
from yure.analysis.dynamic.run import (
    Run,
    ground_input,
    ground_samples,
    incredible_drift,
    step_count,
)
from yure.analysis.dynamic.storey_peaks import StoreyPeaks, storey_peaks
from yure.analysis.history.result import (
    ENERGIES,
    FLOOR_QUANTITIES,
    ColumnResponse,
    DeviceResponse,
    Energy,
    FloorResponse,
    HistoryResult,
)
from yure.analysis.history.settings import HistorySettings
from yure.analysis.notices import motion_notices
from yure.analysis.springs import pier_limits
from yure.analysis.springs.columns import axial_notices, end_forces, governing_end, independent_notices, with_weight
from yure.analysis.springs.pier_limits import furthest_points
from yure.analysis.springs.reported import SpringSet
from yure.analysis.springs.shear_failure import shear_notices
from yure.messages import Message, message
from yure.model import Model, Pier
from yure.model.frame_doubts import low_wall_notices
from yure.motion.motion import Motion
from yure.progress import Progress
from yure.solver import recording
from yure.solver.members import has_cracked_walls
from yure.solver.structure import BEARING, ROTATION
from yure.values import Floats, read_only

_LARGEST_STRAIN = 3.0
_SECONDS_PER_RESULT = 0.04
_STEP_FOR_JOLTS = 0.0005


def run_history(model: Model, motion: Motion, settings: HistorySettings) -> Iterator[Progress[HistoryResult]]:
    varied = model if settings.properties == "standard" else model.varied(settings.properties)
    yield from run_damped(damped_model(varied, settings.p_delta), model, motion, settings)


def run_damped(
    damped: DampedModel,
    model: Model,
    motion: Motion,
    settings: HistorySettings,
    *,
    peaks_only: bool = False,
) -> Iterator[Progress[HistoryResult]]:
    """If `peaks_only`, the histories hold just the first step and the last."""
    angle = turn(motion, settings.component, settings.incidence)
    structure, step = damped.structure, settings.step or damped.default_step(motion)
    steps = step_count(motion.duration + settings.free_vibration, step)
    stride = steps if peaks_only else math.ceil(steps * recording.bytes_per_step(structure) / limits.HISTORY_BYTES)
    run = Run(damped, ground_input(ground_samples(motion), motion.dt, step, settings.scale, angle), steps, stride)
    springs = damped.springs
    fixed: dict[str, Any] = {
        "model": model,
        "motion": motion,
        "settings": settings,
        "mass": float(structure.system.mass_x.sum()),
        "step": step,
        "duration": steps * step,
        "springs": springs,
    }
    notices = (
        *damped.notices,
        *motion_notices([motion]),
        *one_axis_notices(structure, motion, angle),
        *step_notices(damped, motion, step),
        *_thinning_notices(stride * (not peaks_only)),
    )
    time = np.arange(0.0, len(run.histories.ground) * stride, stride) * step
    time[-1] = steps * step
    result: HistoryResult | None = None
    due = 0.0
    for fraction in run.chunks():
        # The free swing adds nothing to the histories.
        if run.outcome == "running" and (fraction == 1 or monotonic() < due):
            yield from [Progress(fraction, result)] if result else ()
            continue
        # Validating would check the whole model and motion again for every chunk.
        result = HistoryResult.model_construct(
            **fixed, **_response(run, model, springs, time), outcome=run.outcome, notices=notices
        )
        if run.outcome == "running":
            due = monotonic() + _SECONDS_PER_RESULT
            yield Progress(fraction, result)
    assert result is not None
    notices = (
        *notices,
        *_response_notices(run, result),
        *_slip_notices(run, result),
        *_spike_notices(result),
        *_jolt_notices(run, result),
        *shear_notices(model, run.extremes.end_moments, result.ductilities),
        *(low_wall_notices(model, result.peak_forces) if model.kind == "frame" else ()),
        *independent_notices(model, run.extremes.independent_range),
        *axial_notices(model, result.axial_forces),
        *_pier_notices(run, result),
        *_outcome_notices(run),
    )
    storeys = storey_peaks(run, model, springs, _resultants(run), result.ductilities)
    arrays = {key: read_only(each) for key, each in vars(result).items() if isinstance(each, np.ndarray)}
    notices = (*notices, *_bearing_notices(result, storeys))
    yield Progress(1.0, result.model_copy(update={**arrays, "notices": notices, "storeys": storeys}))


def _resultants(run: Run) -> Floats:
    kept = run.histories
    return np.sqrt(kept.squared_resultants) if run.structure.axes > 1 else kept.floor_peaks[..., 0].copy()


def _response(run: Run, model: Model, springs: SpringSet, time: Floats) -> dict[str, Any]:
    kept, extremes = run.histories, run.extremes
    # While running, a row that later steps will overwrite is left out.
    length = 1 + (run.step // kept.stride if run.outcome == "running" else -(-run.step // kept.stride))
    resultants = _resultants(run)
    floors = {
        name: FloorResponse(
            history=kept.floors[:length, i], peaks=kept.floor_peaks[i].copy(), resultant_peaks=resultants[i]
        )
        for i, name in enumerate(FLOOR_QUANTITIES)
    }
    if run.structure.sections is not None:
        # An element's shear is its moments' slope, and the fibres' share of those is no force that a foundation feels.
        floors["storey_shear"] = floors["total_shear"]
    ends, momentary = kept.half_cycles[: int(run.peaks.half_cycle[recording.COUNT])].T
    energies = dict(zip(ENERGIES, kept.energies[:length].T, strict=True))
    stopped, top = run.outcome in ("collapsed", "diverged"), floors["displacement"].resultant_peaks[-1]
    ductilities = springs.peak_ductilities(extremes.deformations, top, extremes.curvatures, extremes.frame_ductilities)
    return {
        **floors,
        "time": np.minimum(time[:length], run.step * run.ground.step) if stopped else time[:length],
        "ground_acceleration": kept.ground[:length],
        "residual_drift": run.residual_drift,
        "later_drifts": run.later_peaks,
        "deformations": kept.deformations[:length],
        "forces": kept.forces[:length],
        "peak_deformations": extremes.deformations,
        "peak_ductilities": ductilities,
        "peak_strains": extremes.strains,
        "peak_forces": kept.peak_forces.copy(),
        "devices": _devices(run, springs, length),
        "columns": _columns(model, extremes.axial_range, ductilities, kept.forces[:length]),
        "energy": Energy(
            **energies, half_cycle_ends=ends, momentary=momentary, largest_momentary=extremes.momentary_energy
        ),
    }


def _columns(model: Model, tensions: Floats | None, ductilities: Floats, forces: Floats) -> ColumnResponse | None:
    if tensions is None or (end := governing_end(model, ductilities)) is None:
        return None
    return ColumnResponse(peaks=with_weight(model, tensions), governing=end, path=end_forces(model, forces, end))


def _devices(run: Run, springs: SpringSet, length: int) -> DeviceResponse | None:
    if springs.device_roles is None:
        return None
    kept, peaks, energies = run.histories, run.extremes.bearings, np.zeros((length, 2))
    recording.add_device_work(kept.deformations, kept.forces, np.array(springs.roles, dtype=np.int64), energies)
    places = np.flatnonzero(springs.roles == BEARING).reshape(-1, min(run.structure.axes, 2))
    orbit = kept.deformations[:length, places[peaks[:, 0].argmax()] if len(peaks) else []]
    return DeviceResponse(energies=energies, orbit=orbit, work=kept.work.copy(), bearing_peaks=peaks)


def _bearing_notices(result: HistoryResult, storeys: StoreyPeaks) -> Iterator[Message]:
    for storey, clearance in result.model.clearances.items():
        if clearance and storeys.bearing_displacement[storey] > clearance:
            yield message(
                "history.clearance",
                "A bearing moves {moved:.3f} m, past the clearance of {clearance:g} m. The impact is not modelled, so "
                "the forces above are too small. Add damping or clearance.",
                moved=storeys.bearing_displacement[storey],
                clearance=clearance,
            )
        if storeys.shear_strain[storey] > _LARGEST_STRAIN:
            yield message(
                "history.rubber",
                "The rubber's shear strain reaches {strain:.0%}. Its rupture and buckling are not modelled. Use "
                "thicker rubber, or add damping.",
                strain=storeys.shear_strain[storey],
            )
    if result.settings.properties not in result.model.varies:
        yield message(
            "history.properties", "No device has factors for these properties, so they are the standard ones."
        )


def _pier_notices(run: Run, result: HistoryResult) -> Iterator[Message]:
    if (strains := run.extremes.strains) is None:
        return
    yield from pier_limits.strain_notices(result.model, run.extremes.core_strain, float(strains[:, 1].max()))
    shear, overturning = result.storey_shear, run.histories.overturning
    yield from pier_limits.shear_notices(
        result.model, furthest_points(shear.peaks[0, 0], shear.peaks[0, 1], shear.resultant_peaks[0])
    )
    if isinstance(pier := result.model, Pier) and pier.linear_elements:
        x, y, squared = overturning[pier.elements - pier.linear_elements]
        yield from pier_limits.elastic_part_notices(pier, furthest_points(x, y, math.sqrt(squared)))


def _spike_notices(result: HistoryResult) -> Iterator[Message]:
    if result.model.kind != "pier" or result.model.damping.kind != "tangent":
        return
    peaks, ground = result.acceleration.resultant_peaks, np.linalg.norm(result.ground_acceleration, axis=1).max()
    if peaks.max() > 1.5 * max(peaks[-1], ground):
        yield message(
            "history.spikes",
            "Damping that follows the tangent jolts the shaft's light masses. Use only the top's acceleration.",
        )


def _jolt_notices(run: Run, result: HistoryResult) -> Iterator[Message]:
    system = run.structure.system
    if system.members is None or result.model.damping.kind != "tangent" or not result.model.damping.ratio:
        return
    if result.step > _STEP_FOR_JOLTS and has_cracked_walls(system.members, system.springs, run.state.committed):
        yield message(
            "history.jolts",
            "A wall has cracked. With damping that follows the tangent that jolts the floors for a millisecond, and "
            "their peak accelerations can be 40 % too small. Where they matter, run again with a step of {step:g} s.",
            step=_STEP_FOR_JOLTS,
        )


def _slip_notices(run: Run, result: HistoryResult) -> Iterator[Message]:
    slips = [getattr(run.structure.resisters[row], "kind", "") == "slip" for row in run.structure.reported_rows]
    if not np.any((result.peak_deformations > result.springs.crack_deformations)[slips]):
        return
    yield message(
        "history.slip", "A slip spring can come to rest anywhere within its slack, so the residual drift is uncertain."
    )
    if result.model.damping.kind == "tangent" and run.is_damped:
        yield message(
            "history.slip-peaks",
            "A slip spring loses all its damping within its slack when damping follows the tangent. Its peaks are then "
            "erratic, and can be 40 % too small. Use damping on the initial stiffness.",
        )


def _thinning_notices(stride: int) -> Iterator[Message]:
    if stride > 1:
        yield message(
            "history.thinned",
            "To fit in memory the histories keep one step in {stride}. Peaks come from every step.",
            stride=stride,
        )


def _has_yielded_walls(result: HistoryResult) -> bool:
    return result.model.kind == "frame" and bool(np.any(result.ductilities[result.springs.quantities != ROTATION] > 1))


def _response_notices(run: Run, result: HistoryResult) -> Iterator[Message]:
    model, drifts = result.model, result.storey_drift.resultant_peaks
    if (
        result.springs.are_sections
        and model.damping.kind != "tangent"
        and (model.damping.ratio or run.is_damped)
        and result.ductilities.max() > 1
    ):
        yield message(
            "history.hinge-dashpots",
            "The pier has yielded, and damping that keeps the initial stiffness then carries part of the hinge's "
            "moment. That raises the shear and lowers the displacement; damping that follows the tangent does not.",
        )
    if model.damping.kind != "tangent" and model.damping.ratio and _has_yielded_walls(result):
        yield message(
            "history.wall-dashpots",
            "A wall has yielded, and damping that keeps its initial stiffness then carries much of its load. That can "
            "more than halve the displacement; damping that follows the tangent does not.",
        )
    if run.outcome != "completed":
        return
    frames = run.histories.edge_drifts.max(axis=1)
    if np.any(run.later_drifts > 1.02 * drifts) or np.any(run.later_frame_drifts > 1.02 * frames + 1e-12):
        yield message("history.ends-early", "The response still grows after the record ends: add free vibration time.")
    heights = model.drift_heights
    if heights is not None:
        yield from incredible_drift(np.maximum(drifts, frames) / heights)


def _outcome_notices(run: Run) -> Iterator[Message]:
    after = run.time - run.steps * run.ground.step
    if run.fallen_storey is not None:
        cause = message("history.storey", "Storey {storey} collapsed", storey=run.fallen_storey + 1)
        if run.passed_drift_limit:
            cause = message(
                "history.storey",
                "Storey {storey} collapsed, reaching a drift angle of 1/5",
                storey=run.fallen_storey + 1,
            )
        if run.structure.sections is not None:
            cause = message("history.pier", "The pier collapsed")
        if after > 0:
            yield message(
                "history.collapsed",
                "{cause} {time:.2f} s after the end of the record. Add free vibration time to see it.",
                cause=cause,
                time=after,
            )
        else:
            yield message(
                "history.collapsed", "{cause} at {time:.3f} s. Results end there.", cause=cause, time=run.time
            )
    elif run.unsound:
        yield message(
            "history.unsound",
            "After {time:.3f} s the solver's answer failed its check of energy and equilibrium. Results end there.",
            time=run.time,
        )
    elif run.outcome == "diverged":
        yield message(
            "history.diverged",
            "The solver found no equilibrium after {time:.3f} s, even with the step cut to 1/64. Results end there.",
            time=run.time,
        )
