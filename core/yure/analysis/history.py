"""Nonlinear time history."""

import math
from collections.abc import Generator, Iterator
from typing import Any

import numpy as np

from yure import limits
from yure.analysis.history_result import Energy, FloorResponse, HistoryResult, HistorySettings
from yure.analysis.shaking import Run, Shaker, ground_samples, shaking, step_count
from yure.analysis.springs import SpringSet
from yure.messages import Message, message
from yure.model import Model
from yure.motion.motion import Motion
from yure.progress import Progress, drain
from yure.solver import recording
from yure.values import Floats

# The model swings on for this many elastic periods after the record; its rest position is a weighted mean.
_SETTLING_PERIODS = 16
_SETTLING_STEPS = 400


def time_history(
    model: Model,
    motion: Motion,
    *,
    scale: float = 1.0,
    step: float | None = None,
    incidence: float = 0.0,
    free_vibration: float = 0.0,
    p_delta: bool = False,
) -> HistoryResult:
    """Shake `model` with `motion`. Look at the result's `outcome` and `notices` before using its numbers."""
    settings = HistorySettings(
        scale=scale, step=step, incidence=incidence, free_vibration=free_vibration, p_delta=p_delta
    )
    return drain(run_history(model, motion, settings))


def run_history(model: Model, motion: Motion, settings: HistorySettings) -> Iterator[Progress[HistoryResult]]:
    shaker = Shaker(model, settings.p_delta)
    step = settings.step or shaker.default_step(motion)
    steps = step_count(motion.duration + settings.free_vibration, step)
    stride = math.ceil(steps * recording.bytes_per_step(shaker.structure) / limits.HISTORY_BYTES)
    run = Run(
        shaker, shaking(ground_samples(motion), motion.dt, step, settings.scale, settings.incidence), steps, stride
    )
    fixed: dict[str, Any] = {
        "model": model,
        "motion": motion,
        "settings": settings,
        "mass": float(shaker.structure.system.mass_x.sum()),
        "step": step,
        "duration": steps * step,
        "springs": SpringSet.of(model, shaker.structure),
        "residual_drift": None,
    }
    notices = tuple(_setup_notices(shaker, motion, settings, step, stride))
    time = np.minimum(np.arange(len(run.histories.ground)) * stride, steps) * step
    for fraction in run.chunks():
        # Validating would check the whole model and motion again for every chunk.
        result = HistoryResult.model_construct(**fixed, **_response(run, time), outcome=run.outcome, notices=notices)
        if run.outcome == "running":
            yield Progress(fraction, result)
    notices += tuple(_outcome_notices(run))
    if run.outcome == "completed":
        residual, grows = yield from _settle(
            run, float(shaker.periods[0]), result.model_copy(update={"outcome": "running"})
        )
        result = result.model_copy(update={"residual_drift": residual})
        if grows:
            notices += (
                message(
                    "history.ends-early", "The response still grows after the record ends: add free vibration time."
                ),
            )
    yield Progress(1.0, result.replace(notices=notices))


def _response(run: Run, time: Floats) -> dict[str, Any]:
    kept = run.histories
    # While running, a row that later steps will overwrite is left out.
    length = 1 + (run.step // kept.stride if run.outcome == "running" else -(-run.step // kept.stride))
    quantities = ("displacement", "velocity", "acceleration", "storey_drift", "storey_shear")
    resultants = np.sqrt(kept.squared_resultants) if run.structure.axes > 1 else kept.floor_peaks[..., 0].copy()
    floors = {
        name: FloorResponse(
            history=kept.floors[:length, i], peaks=kept.floor_peaks[i].copy(), resultant_peaks=resultants[i]
        )
        for i, name in enumerate(quantities)
    }
    ends, momentary = kept.half_cycles[: int(run.peaks.half_cycle[recording.COUNT])].T
    energies = dict(zip(("input", "kinetic", "damping", "strain"), kept.energies[:length].T, strict=True))
    stopped = run.outcome in ("collapsed", "diverged")
    return {
        **floors,
        "time": np.minimum(time[:length], run.step * run.ground.step) if stopped else time[:length],
        "ground_acceleration": kept.ground[:length],
        "deformations": kept.deformations[:length],
        "forces": kept.forces[:length],
        "peak_deformations": run.peak_deformations,
        "peak_strains": run.peak_strains,
        "peak_forces": kept.peak_forces.copy(),
        "energy": Energy(
            **energies, half_cycle_ends=ends, momentary=momentary, largest_momentary=run.largest_momentary_energy
        ),
    }


def _settle(
    run: Run, period: float, so_far: HistoryResult
) -> Generator[Progress[HistoryResult], None, tuple[Floats | None, bool]]:
    """The drift at rest, and whether the free swing goes beyond the peaks so far."""
    run.continue_freely(_SETTLING_PERIODS * period / _SETTLING_STEPS, _SETTLING_STEPS, stride=1)
    for _ in run.chunks():
        if run.outcome == "running":
            yield Progress(1.0, so_far)
    grows = bool(np.any(np.sqrt(run.peaks.squared_drifts) > 1.02 * so_far.storey_drift.resultant_peaks))
    if run.outcome != "completed":
        return None, grows
    drifts = run.histories.floors[_SETTLING_STEPS // 8 :, recording.DRIFT]
    window = np.blackman(len(drifts))
    return np.tensordot(window / window.sum(), drifts, axes=1), grows


def _setup_notices(
    shaker: Shaker, motion: Motion, settings: HistorySettings, step: float, stride: int
) -> Iterator[Message]:
    if shaker.structure.axes == 1 and (motion.components == 2 or math.sin(settings.incidence) ** 2 > 1e-12):
        yield message("history.one-axis", "This model moves along X only, so it feels only the motion along X.")
    if step > motion.dt * (1 + 1e-9):
        yield message(
            "history.skips-samples",
            "The step of {step:g} s is longer than the record's {dt:g} s, so samples are skipped.",
            step=step,
            dt=motion.dt,
        )
    if step > 2 * shaker.accurate_step:
        yield message(
            "history.coarse",
            "The step of {step:g} s is coarse for this model's periods; {fine:.2g} s or less is advised.",
            step=step,
            fine=shaker.accurate_step,
        )
    if stride > 1:
        yield message(
            "history.thinned",
            "To fit in memory the histories keep one step in {stride}. Peaks come from every step.",
            stride=stride,
        )


def _outcome_notices(run: Run) -> Iterator[Message]:
    time = run.step * run.ground.step
    if run.outcome == "collapsed":
        storey = np.argmax(np.sqrt(run.peaks.squared_drifts) / run.structure.floors.collapse_drifts) + 1
        yield message(
            "history.collapsed",
            "Storey {storey} collapsed at {time:.3f} s. Results end there.",
            storey=storey,
            time=time,
        )
    if run.outcome == "diverged":
        yield message(
            "history.diverged",
            "The solver found no equilibrium after {time:.3f} s, even with the step cut to 1/64. Results end there.",
            time=time,
        )
