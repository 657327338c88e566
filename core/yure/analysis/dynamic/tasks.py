"""A study's runs, divided into tasks. One worker takes one task.

A task's runs are integrated together as a batch if the model suits that, and otherwise one by one.
"""

import threading
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from yure.analysis.dynamic.damped_model import damped_model
from yure.analysis.dynamic.run import Extremes, Run, ground_samples, shaking, step_count
from yure.analysis.member_limits import limits_of
from yure.analysis.member_limits.base import failure_ratios
from yure.base.values import Floats
from yure.model import Model
from yure.motion.motion import Motion
from yure.solver.integrators.fast import batch_state, newmark_batch
from yure.solver.integrators.ground import GroundInput, Shaking
from yure.solver.recorders.histories import TOTAL_SHEAR

OUTCOMES = ("completed", "collapsed", "diverged")
# A task that is not a batch holds as many runs as take about this many multiplications.
_WORK_PER_TASK = 30_000_000
_SMALLEST_BATCH = 3


class Case(NamedTuple):
    """One run of a study: the indices of its model and motion, the motion's scale, and its angle in rad."""

    model: int
    motion: int
    scale: float
    incidence: float = 0.0


class RunOptions(NamedTuple):
    """The settings that all runs of a study share."""

    step: float | None = None
    p_delta: bool = False
    keep_springs: bool = False
    """Whether to keep every spring's peak deformation and ductility."""


class _PlannedRun(NamedTuple):
    case: Case
    ground: Shaking
    steps: int


class Prepared:
    """The data that all runs of one model share. It can be pickled, so that a process pool can take it."""

    def __init__(self, model: Model, options: RunOptions) -> None:
        self.model, self.damped, self.keep_springs = model, damped_model(model, options.p_delta), options.keep_springs
        self.springs, self.limits = self.damped.springs, limits_of(model)
        self.heights = np.nan if (heights := model.drift_heights) is None else heights

    def rows(self, cases: ArrayLike, outcome: str, squared_peaks: Floats, extremes: Extremes) -> Floats:
        """A run's row for `Runs.joined`: its case, its outcome and its peaks.

        `squared_peaks` holds the squares of the top's peak displacement and then of the storeys' peak drifts. If the
        arrays given have a leading axis over several runs, the result has a row for each.
        """
        top, deformations, members = np.sqrt(squared_peaks[..., 0]), extremes.deformations, extremes.members
        ductilities = self.springs.peak_ductilities(deformations, top, members.curvatures, members.ductilities)
        values: tuple[Any, ...] = (
            OUTCOMES.index(outcome),
            top,
            np.fmax.reduce(np.sqrt(squared_peaks[..., 1:]) / self.heights, axis=-1),
            self.limits.largest_ductility(members, ductilities),
            np.nan if members.strains is None else members.strains[:, 0].max(),
            extremes.input_energy,
            extremes.momentary_energy,
            np.fmax.reduce(extremes.bearings[:, 0], initial=np.nan),
            *[*self.limits.ratios(members, ductilities), np.nan][:4],
            *failure_ratios(members),
        )
        columns = np.empty((*top.shape, len(values)))
        for place, value in enumerate(values):
            columns[..., place] = value
        return np.concatenate([cases, columns, *([deformations, ductilities] if self.keep_springs else [])], axis=-1)


class Task(NamedTuple):
    """The runs of one model that one worker takes."""

    prepared: Prepared
    runs: list[_PlannedRun]
    """The runs, shortest first. They all have the same time step."""
    batch_model: batch_state.BatchModel | None
    """None if the runs are to be done one by one."""


def tasks(models: Sequence[Model], motions: Sequence[Motion], cases: list[Case], options: RunOptions) -> Iterator[Task]:
    """Divide the cases into tasks. The division depends on the cases alone, never on the number of workers."""
    samples = {index: ground_samples(motions[index]) for index in {case.motion for case in cases}}
    for model in dict.fromkeys(case.model for case in cases):
        prepared, groups = Prepared(models[model], options), defaultdict[float, list[Case]](list)
        damped, structure = prepared.damped, prepared.damped.structure
        steps = {index: options.step or damped.default_step(motions[index]) for index in samples}
        for case in (case for case in cases if case.model == model):
            groups[steps[case.motion]].append(case)
        for step, group in groups.items():
            counts = {index: step_count(motions[index].duration, step) for index in {case.motion for case in group}}
            group.sort(key=lambda case: (counts[case.motion], case.motion))
            is_batch = len(group) >= _SMALLEST_BATCH and batch_state.suits(structure, damped.dashpots)
            batch_model = batch_state.batch_model(structure, damped.dashpots, step) if is_batch else None
            runs_per_task = max(_WORK_PER_TASK // (structure.work_per_step * max(counts.values())), 1)
            size = batch_state.BATCH_SIZE if is_batch else min(runs_per_task, batch_state.BATCH_SIZE)
            for first in range(0, len(group), size):
                runs = [
                    _PlannedRun(
                        case,
                        shaking(samples[case.motion], motions[case.motion].dt, step, *case[2:]),
                        counts[case.motion],
                    )
                    for case in group[first : first + size]
                ]
                yield Task(prepared, runs, batch_model)


def run_task(task: Task, stop: threading.Event | None) -> Floats:
    """Do a task's runs. Returns a row for each run, or no rows if `stop` is set.

    A run that fails in its batch is run again by itself.
    """
    prepared, rows = task.prepared, dict(_run_batch(task, stop))
    for index, planned in enumerate(task.runs):
        if index not in rows:
            stride = 1 if prepared.limits.NEEDS_BASE_SHEARS else 0
            run = Run(prepared.damped, GroundInput(*planned.ground), planned.steps, stride, () if stride else None)
            if any(stop is not None and stop.is_set() for _ in run.chunks()):
                return np.zeros((0, 0))
            squared_peaks = np.append(run.peaks.squared_displacements[-1], run.peaks.squared_drifts)
            extremes = run.extremes
            if stride:
                base_shears = run.histories.floors[: run.step + 1, TOTAL_SHEAR, 0]
                extremes = extremes._replace(members=extremes.members._replace(base_shears=base_shears))
            rows[index] = prepared.rows(planned.case, run.outcome, squared_peaks, extremes)
    return np.array(list(rows.values()))


def _run_batch(task: Task, stop: threading.Event | None) -> Iterator[tuple[int, Floats]]:
    """Integrate the task's runs together. Yields the index and the row of each run that ends without failing."""
    if (model := task.batch_model) is None:
        return
    structure, state = task.prepared.damped.structure, batch_state.at_rest(model, [run.ground for run in task.runs])
    chunk, step = max(_WORK_PER_TASK // structure.work_per_step // 4, 1), 0
    counts, cases = np.array([run.steps for run in task.runs]), np.array([run.case for run in task.runs])
    for steps in dict.fromkeys(counts.tolist()):
        while step < steps:
            if stop is not None and stop.is_set():
                return
            newmark_batch.advance(model, state, step, step := min(step + chunk, steps))
        ended = np.flatnonzero((counts == steps) & (state.failed >> np.arange(len(counts)) & 1 == 0))
        input_energy, half_cycle_start, largest = state.totals[
            [batch_state.INPUT, batch_state.START_INPUT, batch_state.MOMENTARY]
        ][:, ended]
        deformations = state.springs[batch_state.PEAK, structure.outputs.deformations].T[ended]
        extremes = Extremes(deformations, input_energy, np.maximum(largest, input_energy - half_cycle_start))
        rows = task.prepared.rows(cases[ended], "completed", state.squared_peaks.T[ended], extremes)
        yield from zip(ended.tolist(), rows, strict=True)
