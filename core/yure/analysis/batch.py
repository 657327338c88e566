"""Many runs, peaks only, spread over an executor."""

import os
import threading
import time
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from contextlib import ExitStack
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from yure.analysis.shaking import Run, Shaker, ground_samples, shaking, step_count
from yure.analysis.springs import SpringSet
from yure.model import Model
from yure.motion.motion import Motion
from yure.solver import lanes, recording
from yure.values import Array, Floats, Value

COMPLETED, COLLAPSED, DIVERGED = range(3)
DEMANDS = ("displacement", "drift", "ductility", "concrete_strain", "input_energy", "momentary_energy")
OUTCOMES = ("completed", "collapsed", "diverged")
_WORK_PER_TASK = 30_000_000
_FEWEST_FOR_LANES = 6
_SECONDS_PER_REPORT = 0.05


class Case(NamedTuple):
    model: int
    motion: int
    scale: float
    incidence: float = 0.0


class Runs(Value):
    """Finished runs, sorted by case, whatever order they finished in."""

    cases: Array = np.zeros((0, 4))
    outcomes: Array = np.zeros(0, dtype=np.int64)
    peaks: Array = np.zeros((0, len(DEMANDS)))
    """In the order of `DEMANDS`, then each spring's deformation if those are kept.

    NaN where a model has no such thing.
    """

    def demand(self, name: str) -> Floats:
        return self.peaks[:, DEMANDS.index(name)]

    def of(self, model: int, motion: int) -> "Runs":
        chosen = (self.cases[:, 0] == model) & (self.cases[:, 1] == motion)
        return Runs.model_construct(cases=self.cases[chosen], outcomes=self.outcomes[chosen], peaks=self.peaks[chosen])

    @property
    def scales(self) -> Floats:
        return self.cases[:, 2]

    def joined(self, rows: list[Floats]) -> "Runs":
        known = [np.column_stack([self.cases, self.outcomes, self.peaks])] if len(self.cases) else []
        table = np.vstack([*known, *rows])
        table = table[np.lexsort(table[:, 3::-1].T)]
        return Runs(cases=table[:, :4], outcomes=table[:, 4].astype(np.int64), peaks=table[:, 5:])


class RunOptions(NamedTuple):
    step: float | None = None
    p_delta: bool = False
    keep_springs: bool = False


@dataclass(frozen=True)
class _Task:
    """Picklable, so that a process pool can run it."""

    model: Model
    motion: Motion
    cases: Floats
    options: RunOptions
    by_lanes: bool


def _run_task(task: _Task, stop: threading.Event | None) -> Floats:
    """Rows of case, outcome and peaks."""
    shaker = Shaker(task.model, task.options.p_delta)
    structure, step = shaker.structure, task.options.step or shaker.default_step(task.motion)
    samples, steps = ground_samples(task.motion), step_count(task.motion.duration, step)
    springs, heights = SpringSet.of(task.model, structure), np.array([height or np.nan for height in structure.heights])
    found = _in_lanes(shaker, task, samples, step, steps, stop) if task.by_lanes else None
    rows = []
    for index, (_, _, scale, incidence) in enumerate(task.cases):
        if found is None:
            run = Run(shaker, shaking(samples, task.motion.dt, step, float(scale), incidence), steps)
            if any(stop is not None and stop.is_set() for _ in run.chunks()):
                return np.zeros((0, 0))
            strains, energy = run.peak_strains, run.state.committed.energy[recording.INPUT]
            peaks = _Peaks(
                OUTCOMES.index(run.outcome),
                run.peaks.squared_displacements[-1],
                run.peaks.squared_drifts,
                run.peak_deformations,
                np.nan if strains is None else strains[:, 0].max(),
                energy,
                run.largest_momentary_energy,
            )
        else:
            peaks = found[index]
        demands = (
            np.sqrt(peaks.top),
            (np.sqrt(peaks.drifts) / heights).max(),
            springs.ductilities(peaks.deformations).max(),
            *peaks[4:],
        )
        rows.append(
            np.concatenate(
                [task.cases[index], [peaks.outcome], demands, peaks.deformations if task.options.keep_springs else []]
            )
        )
    return np.array(rows)


class _Peaks(NamedTuple):
    outcome: int
    top: float
    """Squared, like `drifts`."""
    drifts: Floats
    deformations: Floats
    concrete_strain: float
    input_energy: float
    momentary_energy: float


def _in_lanes(
    shaker: Shaker, task: _Task, samples: Floats, step: float, steps: int, stop: threading.Event | None
) -> list[_Peaks] | None:
    model = lanes.matrices(shaker.structure, shaker.mass_damping, shaker.stiffness_damping, step)
    scales, incidences = task.cases[:, 2:].T
    state = lanes.at_rest(model, scales * np.cos(incidences), scales * np.sin(incidences), samples[0])
    ground, chunk = (
        shaking(samples, task.motion.dt, step),
        max(_WORK_PER_TASK // shaker.structure.work_per_step // 8, 1),
    )
    for first in range(0, steps, chunk):
        if (stop is not None and stop.is_set()) or not lanes.advance(
            model, state, ground, first, min(first + chunk, steps)
        ):
            return None
    squared, deformations, tally = (
        values.reshape(-1, lanes.LANES).T for values in (state.squared_peaks, state.largest, state.tally)
    )
    momentary = np.maximum(tally[:, lanes.LARGEST], tally[:, lanes.INPUT] - tally[:, lanes.START_INPUT])
    return [
        _Peaks(COMPLETED, squared[i, 0], squared[i, 1:], deformations[i], np.nan, tally[i, lanes.INPUT], momentary[i])
        for i in range(len(scales))
    ]


def _tasks(
    models: Sequence[Model], motions: Sequence[Motion], cases: list[Case], options: RunOptions
) -> Iterator[_Task]:
    """How cases are grouped depends on the cases alone, never on the number of workers."""
    groups: dict[tuple[int, int], list[Case]] = defaultdict(list)
    for case in cases:
        groups[case.model, case.motion].append(case)
    shakers: dict[int, Shaker] = {}
    for (model, motion), group in groups.items():
        shaker = shakers[model] = shakers.get(model) or Shaker(models[model], options.p_delta)
        step = options.step or shaker.default_step(motions[motion])
        by_lanes = (
            len(group) >= _FEWEST_FOR_LANES and not shaker.follows_tangent and lanes.suits(shaker.structure, step)
        )
        work = shaker.structure.work_per_step * step_count(motions[motion].duration, step)
        size = lanes.LANES if by_lanes else min(max(_WORK_PER_TASK // work, 1), lanes.LANES)
        for first in range(0, len(group), size):
            yield _Task(
                models[model], motions[motion], np.array(group[first : first + size], dtype=float), options, by_lanes
            )


def run_study(
    models: Sequence[Model],
    motions: Sequence[Motion],
    plan: Callable[[Runs], list[Case]],
    options: RunOptions,
    runs: Runs | None = None,
    executor: Executor | None = None,
) -> Iterator[tuple[Runs, int]]:
    """Run what `plan` asks for in the light of the runs so far, until it asks for nothing new.

    Yields the runs and how many are known to remain. Pass earlier `runs` to resume.
    """
    runs, workers = runs or Runs(), os.cpu_count() or 1
    # An event cannot be sent to another process, so only our own threads are stopped in mid-run.
    stop = None if executor else threading.Event()
    flying: set[Future[Floats]] = set()
    with ExitStack() as stack:
        executor = executor or stack.enter_context(ThreadPoolExecutor(workers))
        stack.callback(_abandon, flying, stop)
        while True:
            known = set(map(tuple, runs.cases.tolist()))
            cases = [case for case in dict.fromkeys(plan(runs)) if case not in known]
            yield runs, len(cases)
            if not cases:
                return
            tasks, remaining, fresh, reported = (
                _tasks(models, motions, cases, options),
                len(cases),
                [],
                time.monotonic(),
            )
            while remaining:
                while len(flying) < max(4 * workers, 4 * getattr(executor, "_max_workers", 1)) and (
                    task := next(tasks, None)
                ):
                    flying.add(executor.submit(_run_task, task, stop))
                for future in wait(flying, _SECONDS_PER_REPORT, FIRST_COMPLETED).done:
                    flying.remove(future)
                    fresh.append(future.result())
                    remaining -= len(fresh[-1])
                if remaining and time.monotonic() - reported > _SECONDS_PER_REPORT:
                    runs, fresh, reported = runs.joined(fresh) if fresh else runs, [], time.monotonic()
                    yield runs, remaining
            runs = runs.joined(fresh)


def _abandon(flying: set[Future[Floats]], stop: threading.Event | None) -> None:
    for future in flying:
        future.cancel()
    if stop is not None:
        stop.set()


def share_done(runs: Runs, remaining: int) -> float:
    return len(runs.cases) / max(len(runs.cases) + remaining, 1)


def bracketing(
    first: float, growth: float, group: int, scales: Floats, exceeded: np.ndarray, halvings: int
) -> list[float]:
    """The scales to try next in finding where something is first exceeded: up a ladder a `group` at a time, then
    halving.
    """
    ladder = first * growth ** np.arange(12 * group)
    for start in range(0, len(ladder), group):
        rungs = ladder[start : start + group]
        if not np.isin(rungs, scales).all():
            return list(rungs.tolist())
        if exceeded[scales <= rungs[-1]].any():
            high = scales[exceeded].min()
            low = scales[scales < high].max(initial=0.0)
            return (
                [float(low + high) / 2]
                if high - low > high * (1 - 1 / growth) / 2**halvings and high > 1e-3 * first
                else []
            )
    return []
