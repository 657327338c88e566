"""A study's runs in groups that one worker takes: in vector lanes where the model suits, else one by one."""

import threading
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from yure.analysis.dynamic.damped_model import damped_model
from yure.analysis.dynamic.run import Extremes, Run, ground_samples, shaking, step_count
from yure.analysis.member_limits.axial import independent_ratios
from yure.analysis.member_limits.pier import strain_ratios
from yure.analysis.member_limits.shear import member_ratios
from yure.base.values import Floats
from yure.model import Model, Pier, SpaceFrame
from yure.motion.motion import Motion
from yure.solver import lane_state, lanes
from yure.solver.ground import GroundInput, Shaking

OUTCOMES = ("completed", "collapsed", "diverged")
_WORK_PER_TASK = 30_000_000
_FEWEST_FOR_LANES = 3


class Case(NamedTuple):
    model: int
    motion: int
    scale: float
    incidence: float = 0.0


class RunOptions(NamedTuple):
    step: float | None = None
    p_delta: bool = False
    keep_springs: bool = False


class _Planned(NamedTuple):
    case: Case
    ground: Shaking
    steps: int


class Prepared:
    """What the runs of one model share. Picklable, so that a process pool can take it."""

    def __init__(self, model: Model, options: RunOptions) -> None:
        self.model, self.damped, self.keep_springs = model, damped_model(model, options.p_delta), options.keep_springs
        structure = self.damped.structure
        self.springs, self.heights = self.damped.springs, np.array([h or np.nan for h in structure.heights])
        self.heights[structure.bearings_alone] = np.nan

    def rows(self, cases: ArrayLike, outcome: str, squared: Floats, extremes: Extremes) -> Floats:
        """A case, its outcome and its peaks; or those of several, if all that is given has an axis for them.

        `squared` are the top's displacement and the storeys' drifts.
        """
        top, deformations = np.sqrt(squared[..., 0]), extremes.deformations
        ductilities = self.springs.peak_ductilities(deformations, top, extremes.curvatures, extremes.frame_ductilities)
        values: tuple[Any, ...] = (
            OUTCOMES.index(outcome),
            top,
            np.fmax.reduce(np.sqrt(squared[..., 1:]) / self.heights, axis=-1),
            ductilities.max(axis=-1),
            np.nan if extremes.strains is None else extremes.strains[:, 0].max(),
            extremes.input_energy,
            extremes.momentary_energy,
            np.fmax.reduce(extremes.bearings[:, 0], initial=np.nan),
            *self._limit_ratios(extremes, ductilities),
        )
        middle = np.empty((*top.shape, len(values)))
        for place, value in enumerate(values):
            middle[..., place] = value
        return np.concatenate([cases, middle, *[deformations, ductilities] * self.keep_springs], axis=-1)

    def _limit_ratios(self, extremes: Extremes, ductilities: Floats) -> Sequence[float]:
        """Shear, compression and tension, each over its limit. A pier's last two are its strains over the ultimate."""
        if isinstance(self.model, Pier) and extremes.strains is not None:
            return np.nan, *strain_ratios(self.model, extremes.core_strain, extremes.strains[:, 1].max())
        if not isinstance(self.model, SpaceFrame):
            return [np.nan] * 3
        moments, interacting, independent = extremes.end_moments, extremes.axial_range, extremes.independent_range
        assert moments is not None and interacting is not None and independent is not None
        ratios = member_ratios(self.model, moments, interacting, ductilities)
        ratios[1:] = np.fmax.reduce([ratios[1:], *independent_ratios(self.model, independent)])
        return list(ratios)


class Task(NamedTuple):
    prepared: Prepared
    runs: list[_Planned]
    """With one time step, the shortest first."""
    lane_model: lane_state.LaneModel | None


def tasks(models: Sequence[Model], motions: Sequence[Motion], cases: list[Case], options: RunOptions) -> Iterator[Task]:
    """How cases are grouped depends on the cases alone, never on the number of workers."""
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
            in_lanes = len(group) >= _FEWEST_FOR_LANES and lane_state.suits(structure, damped.dashpots)
            shared = lane_state.lane_model(structure, damped.dashpots, step) if in_lanes else None
            alone = max(_WORK_PER_TASK // (structure.work_per_step * max(counts.values())), 1)
            size = lane_state.LANES if in_lanes else min(alone, lane_state.LANES)
            for first in range(0, len(group), size):
                runs = [
                    _Planned(
                        case,
                        shaking(samples[case.motion], motions[case.motion].dt, step, *case[2:]),
                        counts[case.motion],
                    )
                    for case in group[first : first + size]
                ]
                yield Task(prepared, runs, shared)


def run_task(task: Task, stop: threading.Event | None) -> Floats:
    """A row for each run, or none if stopped. The main solver takes the runs that do not check out in lanes."""
    prepared, rows = task.prepared, dict(_in_lanes(task, stop))
    for index, planned in enumerate(task.runs):
        if index not in rows:
            run = Run(prepared.damped, GroundInput(*planned.ground), planned.steps)
            if any(stop is not None and stop.is_set() for _ in run.chunks()):
                return np.zeros((0, 0))
            squared = np.append(run.peaks.squared_displacements[-1], run.peaks.squared_drifts)
            rows[index] = prepared.rows(planned.case, run.outcome, squared, run.extremes)
    return np.array(list(rows.values()))


def _in_lanes(task: Task, stop: threading.Event | None) -> Iterator[tuple[int, Floats]]:
    if (model := task.lane_model) is None:
        return
    structure, state = task.prepared.damped.structure, lane_state.at_rest(model, [run.ground for run in task.runs])
    chunk, step = max(_WORK_PER_TASK // structure.work_per_step // 4, 1), 0
    tally, no_bearings = state.tally, np.zeros((0, 2))
    counts, cases = np.array([run.steps for run in task.runs]), np.array([run.case for run in task.runs])
    for steps in dict.fromkeys(counts.tolist()):
        while step < steps:
            if stop is not None and stop.is_set():
                return
            lanes.advance(model, state, step, step := min(step + chunk, steps))
        ended = np.flatnonzero((counts == steps) & (state.failed >> np.arange(len(counts)) & 1 == 0))
        supplied, start, largest = tally[[lane_state.INPUT, lane_state.START_INPUT, lane_state.MOMENTARY]][:, ended]
        deformations = state.springs[lane_state.LARGEST, structure.reported_rows].T[ended]
        extremes = Extremes(deformations, None, None, supplied, np.maximum(largest, supplied - start), no_bearings)
        rows = task.prepared.rows(cases[ended], "completed", state.squared_peaks.T[ended], extremes)
        yield from zip(ended.tolist(), rows, strict=True)
