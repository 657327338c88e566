"""Running a time history."""

import math
from collections.abc import Callable, Iterator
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
    with_vertical,
)
from yure.analysis.dynamic.storey_peaks import storey_peaks
from yure.analysis.dynamic.vertical import vertical_notices
from yure.analysis.history.notices import bearing_notices, run_notices, thinning_notices
from yure.analysis.history.result import (
    ENERGIES,
    FLOOR_QUANTITIES,
    ColumnResponse,
    DeviceResponse,
    Energy,
    FloorResponse,
    HistoryResult,
    MemberHistories,
)
from yure.analysis.history.settings import HistorySettings
from yure.analysis.member_limits.axial import end_forces, governing_end, with_weight
from yure.analysis.notices import motion_notices
from yure.analysis.springs.reported import SpringSet
from yure.base import limits
from yure.base.progress import Progress
from yure.base.values import Floats, read_only
from yure.model import MemberModel, Model
from yure.motion.motion import Motion
from yure.solver.recorders.histories import add_device_work, bytes_per_step
from yure.solver.recorders.readings import bytes_per_row
from yure.solver.recorders.storeys import COUNT
from yure.solver.system.element_index import BEARING

# While a run is under way, a new partial result is built at most this often, and in at most this share of the time.
_SECONDS_PER_RESULT, _REPORTING_SHARE = 0.04, 0.02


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
    new_run: Callable[..., Run] = Run,
) -> Iterator[Progress[HistoryResult]]:
    """Run a time history of a model that is already assembled and damped, yielding its progress.

    If `peaks_only`, the histories hold just the first step and the last. `new_run` may make a run that ends sooner
    than the motion does.
    """
    angle = turn(motion, settings.component, settings.incidence)
    structure, step = damped.structure, settings.step
    samples = ground_samples(motion)
    if settings.vertical:
        samples = with_vertical(samples, structure, motion, settings.scale)
    step = step or damped.default_step(motion, vertical=settings.vertical)
    steps = step_count(motion.duration + settings.free_vibration, step)
    springs = damped.springs
    # A member model keeps its floors and devices at every step if it can, and all else as often as fits beside them.
    devices = np.flatnonzero(springs.roles).tolist() if structure.is_general else None
    stride, recording_stride = (
        steps if peaks_only else math.ceil(steps * size / limits.HISTORY_BYTES)
        for size in (bytes_per_step(structure, devices), bytes_per_row(structure) * structure.is_general)
    )
    ground = ground_input(samples, motion.dt, step, settings.scale, angle)
    run = new_run(damped, ground, steps, stride, devices, recording_stride)
    constant_fields: dict[str, Any] = {
        "model": model,
        "motion": motion,
        "settings": settings,
        "mass": float(
            max(structure.system.mass_x.sum(), structure.system.mass_y.sum()) or structure.system.mass_z.sum()
        ),
        "step": step,
        "duration": steps * step,
        "springs": springs,
    }
    notices = (
        *damped.notices,
        *motion_notices([motion]),
        *one_axis_notices(structure, motion, angle),
        *step_notices(damped, motion, step, vertical=settings.vertical),
        *(vertical_notices(damped) if settings.vertical else ()),
        *thinning_notices(stride * (not peaks_only), recording_stride * (not peaks_only)),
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
        began = monotonic()
        # Skip pydantic's validation, which would check the whole model and motion again for every chunk.
        result = HistoryResult.model_construct(
            **constant_fields, **_response(run, model, springs, time), outcome=run.outcome, notices=notices
        )
        if run.outcome == "running":
            next_result_at = monotonic() + max(_SECONDS_PER_RESULT, (monotonic() - began) / _REPORTING_SHARE)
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
    has_ended, top = run.outcome != "running", floors["displacement"].resultant_peaks[-1]
    ductilities = springs.peak_ductilities(extremes.deformations, top, members.curvatures, members.ductilities)
    return {
        **floors,
        "time": np.minimum(time[:length], run.step * run.ground.step) if has_ended else time[:length],
        "ground_acceleration": recorded.ground[:length],
        "residual_drift": run.residual_drift,
        "later_drifts": run.later_peaks,
        "deformations": recorded.deformations[:length],
        "forces": recorded.forces[:length],
        "peak_deformations": extremes.deformations,
        "peak_ductilities": ductilities,
        "peak_strains": members.strains,
        "peak_forces": extremes.forces,
        "details": members.details,
        "devices": _devices(run, springs, length),
        "columns": _columns(model, members.axial_range, ductilities, recorded.forces[:length]),
        "energy": Energy(
            **energies, half_cycle_ends=ends, momentary=momentary, largest_momentary=extremes.momentary_energy
        ),
    } | (_of_members(run, model) if isinstance(model, MemberModel) else {})


def _of_members(run: Run, model: MemberModel) -> dict[str, Any]:
    recording, structure = run.recording, run.structure
    length, accelerations = 1 + run.step // recording.stride, np.full((len(model.nodes), 3), np.nan)
    accelerations[[bool(node.mass or node.vertical_mass) for node in model.nodes]] = recording.node_accelerations
    stiffnesses = structure.system.initial_tangent[structure.outputs.deformations]
    histories = MemberHistories(
        envelopes=run.extremes.members.of_members[1],
        node_accelerations=accelerations,
        interval=recording.stride * run.ground.step,
        floor_interval=run.histories.stride * run.ground.step,
        displacements=recording.displacements[:length],
        flexibilities=1 / np.where(stiffnesses > 0, stiffnesses, np.inf),
    )
    return {"members": histories, "deformations": recording.deformations[:length], "forces": recording.forces[:length]}


def _columns(model: Model, tensions: Floats | None, ductilities: Floats, forces: Floats) -> ColumnResponse | None:
    if tensions is None or (end := governing_end(model, ductilities)) is None:
        return None
    return ColumnResponse(peaks=with_weight(model, tensions), governing=end, path=end_forces(model, forces, end))


def _devices(run: Run, springs: SpringSet, length: int) -> DeviceResponse | None:
    if springs.device_roles is None:
        return None
    recorded, peaks, energies = run.histories, run.extremes.bearings, np.zeros((length, 2))
    roles = np.array(springs.roles if recorded.keeps_all else springs.roles[springs.roles > 0], dtype=np.int64)
    add_device_work(recorded.deformations, recorded.forces, roles, energies)
    places = np.flatnonzero(roles == BEARING).reshape(-1, min(run.structure.axes, 2))
    orbit = recorded.deformations[:length, places[peaks[:, 0].argmax()] if len(peaks) else []]
    return DeviceResponse(energies=energies, orbit=orbit, work=run.extremes.work, bearing_peaks=peaks)
