"""Running a time history."""

import math
from collections.abc import Iterator
from time import monotonic
from typing import Any

import numpy as np

from yure.analysis.dynamic.damped_model import DampedModel, damped_model, step_notices
from yure.analysis.dynamic.incidence import one_axis_notices, turn
from yure.analysis.dynamic.run import (
    Run,
    ground_input,
    ground_samples,
    step_count,
)
from yure.analysis.dynamic.storey_peaks import storey_peaks
from yure.analysis.history.notices import bearing_notices, run_notices, thinning_notices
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
from yure.analysis.member_limits.axial import end_forces, governing_end, with_weight
from yure.analysis.notices import motion_notices
from yure.analysis.springs.reported import SpringSet
from yure.base import limits
from yure.base.progress import Progress
from yure.base.values import Floats, read_only
from yure.model import Model
from yure.motion.motion import Motion
from yure.solver.recorders.histories import add_device_work, bytes_per_step
from yure.solver.recorders.storeys import COUNT
from yure.solver.system.element_index import BEARING

# While a run is under way, a new partial result is built at most this often.
_SECONDS_PER_RESULT = 0.04


def run_history(model: Model, motion: Motion, settings: HistorySettings) -> Iterator[Progress[HistoryResult]]:
    """Run a time history, yielding partial results as it goes. The last result is the complete one."""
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
    """Run a time history of a model that is already assembled and damped, yielding its progress.

    If `peaks_only`, the histories hold just the first step and the last.
    """
    angle = turn(motion, settings.component, settings.incidence)
    structure, step = damped.structure, settings.step or damped.default_step(motion)
    steps = step_count(motion.duration + settings.free_vibration, step)
    stride = steps if peaks_only else math.ceil(steps * bytes_per_step(structure) / limits.HISTORY_BYTES)
    run = Run(damped, ground_input(ground_samples(motion), motion.dt, step, settings.scale, angle), steps, stride)
    springs = damped.springs
    constant_fields: dict[str, Any] = {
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
        *thinning_notices(stride * (not peaks_only)),
    )
    time = np.arange(0.0, len(run.histories.ground) * stride, stride) * step
    time[-1] = steps * step
    result: HistoryResult | None = None
    next_result_at = 0.0
    for fraction in run.chunks():
        # Repeat the last result if a new one is not yet due. Do so too during the free vibration after the record
        # (fraction 1), which adds nothing to the histories.
        if run.outcome == "running" and (fraction == 1 or monotonic() < next_result_at):
            yield from [Progress(fraction, result)] if result else ()
            continue
        # Skip pydantic's validation, which would check the whole model and motion again for every chunk.
        result = HistoryResult.model_construct(
            **constant_fields, **_response(run, model, springs, time), outcome=run.outcome, notices=notices
        )
        if run.outcome == "running":
            next_result_at = monotonic() + _SECONDS_PER_RESULT
            yield Progress(fraction, result)
    assert result is not None
    notices = (*notices, *run_notices(run, result))
    storeys = storey_peaks(run, model, springs, _resultants(run), result.ductilities)
    arrays = {key: read_only(each) for key, each in vars(result).items() if isinstance(each, np.ndarray)}
    notices = (*notices, *bearing_notices(result, storeys))
    if (tensions := run.extremes.members.independent_range) is not None and len(tensions):
        arrays["added_tensions"] = read_only(tensions)
    yield Progress(1.0, result.model_copy(update={**arrays, "notices": notices, "storeys": storeys}))


def _resultants(run: Run) -> Floats:
    """(quantity, floor): the peaks of the horizontal resultants."""
    recorded = run.histories
    return np.sqrt(recorded.squared_resultants) if run.structure.axes > 1 else recorded.floor_peaks[..., 0].copy()


def _response(run: Run, model: Model, springs: SpringSet, time: Floats) -> dict[str, Any]:
    """The fields of `HistoryResult` that change as the run advances."""
    recorded, extremes = run.histories, run.extremes
    members = extremes.members
    # While the run is under way, leave out the last row if later steps will still overwrite it.
    length = 1 + (run.step // recorded.stride if run.outcome == "running" else -(-run.step // recorded.stride))
    resultants = _resultants(run)
    floors = {
        name: FloorResponse(
            history=recorded.floors[:length, i], peaks=recorded.floor_peaks[i].copy(), resultant_peaks=resultants[i]
        )
        for i, name in enumerate(FLOOR_QUANTITIES)
    }
    if run.structure.levels.shear_is_inertia:
        floors["storey_shear"] = floors["total_shear"]
    ends, momentary = recorded.half_cycles[: int(run.peaks.half_cycle[COUNT])].T
    energies = dict(zip(ENERGIES, recorded.energies[:length].T, strict=True))
    stopped, top = run.outcome in ("collapsed", "diverged"), floors["displacement"].resultant_peaks[-1]
    ductilities = springs.peak_ductilities(extremes.deformations, top, members.curvatures, members.ductilities)
    return {
        **floors,
        "time": np.minimum(time[:length], run.step * run.ground.step) if stopped else time[:length],
        "ground_acceleration": recorded.ground[:length],
        "residual_drift": run.residual_drift,
        "later_drifts": run.later_peaks,
        "deformations": recorded.deformations[:length],
        "forces": recorded.forces[:length],
        "peak_deformations": extremes.deformations,
        "peak_ductilities": ductilities,
        "peak_strains": members.strains,
        "peak_forces": extremes.forces,
        "devices": _devices(run, springs, length),
        "columns": _columns(model, members.axial_range, ductilities, recorded.forces[:length]),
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
    recorded, peaks, energies = run.histories, run.extremes.bearings, np.zeros((length, 2))
    add_device_work(recorded.deformations, recorded.forces, np.array(springs.roles, dtype=np.int64), energies)
    places = np.flatnonzero(springs.roles == BEARING).reshape(-1, min(run.structure.axes, 2))
    orbit = recorded.deformations[:length, places[peaks[:, 0].argmax()] if len(peaks) else []]
    return DeviceResponse(energies=energies, orbit=orbit, work=run.extremes.work, bearing_peaks=peaks)
