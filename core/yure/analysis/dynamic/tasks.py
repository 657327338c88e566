"""A study's runs in groups that one worker takes: in vector lanes where the model suits, else one by one."""

import threading
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from yure.analysis.dynamic.damped_model import DampedModel
from yure.analysis.dynamic.run import Extremes, Run, ground_input, ground_samples, step_count
from yure.analysis.springs.reported import SpringSet
from yure.analysis.springs.shear_failure import member_ratios
from yure.model import Model
from yure.motion.motion import Motion
from yure.solver import lane_state, lanes
from yure.solver.newmark import GroundInput
from yure.values import Floats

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
    ground: GroundInput
    steps: int


class Prepared:
    """What the runs of one model share. Picklable, so that a process pool can take it."""

    def __init__(self, model: Model, options: RunOptions) -> None:
        self.model, self.damped, self.keep_springs = model, DampedModel(model, options.p_delta), options.keep_springs
        structure = self.damped.structure
        self.springs, self.heights = SpringSet.of(model, structure), np.array([h or np.nan for h in structure.heights])
        self.heights[list(structure.isolation)] = np.nan

    def row(self, case: Case, outcome: str, squared: Floats, extremes: Extremes) -> Floats:
        """The case, its outcome and its peaks. `squared` are the top's displacement and the storeys' drifts."""
        top, deformations = np.sqrt(squared[0]), extremes.deformations
        ductilities = self.springs.peak_ductilities(deformations, top, extremes.curvatures, extremes.frame_ductilities)
        demands = [
            top,
            np.fmax.reduce(np.sqrt(squared[1:]) / self.heights),
            ductilities.max(),
            np.nan if extremes.strains is None else extremes.strains[:, 0].max(),
            extremes.input_energy,
            extremes.momentary_energy,
            np.fmax.reduce(extremes.bearings[:, 0], initial=np.nan),
        ]
        ratios = member_ratios(self.model, extremes.end_moments, extremes.axial_range)
        springs = [deformations, ductilities] * self.keep_springs
        return np.concatenate([[*case, OUTCOMES.index(outcome), *demands], ratios, *springs])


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
                        ground_input(samples[case.motion], motions[case.motion].dt, step, *case[2:]),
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
            run = Run(prepared.damped, planned.ground, planned.steps)
            if any(stop is not None and stop.is_set() for _ in run.chunks()):
                return np.zeros((0, 0))
            squared = np.append(run.peaks.squared_displacements[-1], run.peaks.squared_drifts)
            rows[index] = prepared.row(planned.case, run.outcome, squared, run.extremes)
    return np.array(list(rows.values()))


def _in_lanes(task: Task, stop: threading.Event | None) -> Iterator[tuple[int, Floats]]:
    if (model := task.lane_model) is None:
        return
    structure, state = task.prepared.damped.structure, lane_state.at_rest(model, [run.ground for run in task.runs])
    chunk, step = max(_WORK_PER_TASK // structure.work_per_step // 4, 1), 0
    sound, tally, no_bearings = np.ones(lane_state.LANES, dtype=bool), state.tally, np.zeros((0, 2))
    for lane, run in enumerate(task.runs):
        while step < run.steps:
            if stop is not None and stop.is_set():
                return
            lanes.advance(model, state, step, step := min(step + chunk, run.steps))
            sound &= lane_state.are_sound(structure, model, state)
        if sound[lane]:
            supplied, start, largest = tally[[lane_state.INPUT, lane_state.START_INPUT, lane_state.MOMENTARY], lane]
            deformations = state.springs[lane_state.LARGEST, structure.reported_rows, lane]
            extremes = Extremes(
                deformations, None, None, supplied, max(largest, supplied - start), no_bearings, None, None, None
            )
            yield lane, task.prepared.row(run.case, "completed", state.squared_peaks[:, lane], extremes)
