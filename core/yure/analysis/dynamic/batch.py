"""Many runs, peaks only, spread over an executor."""

import os
import threading
import time
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from contextlib import ExitStack
from typing import Any, NamedTuple

import numpy as np

from yure.analysis.dynamic.damped_model import DampedModel
from yure.analysis.dynamic.run import Run, ground_input, ground_samples, step_count
from yure.analysis.springs.reported import SpringSet
from yure.analysis.springs.shear_failure import member_ratios
from yure.model import Model
from yure.motion.motion import Motion
from yure.solver import lanes
from yure.values import Array, Floats, Value

COMPLETED, COLLAPSED, DIVERGED = range(3)
DEMANDS = (
    "displacement",
    "drift",
    "ductility",
    "concrete_strain",
    "input_energy",
    "momentary_energy",
    "bearing_displacement",
    "shear_ratio",
    "compression_ratio",
    "tension_ratio",
)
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
    """In the order of `DEMANDS`, then each spring's deformation and ductility if those are kept.

    NaN where a model has no such thing.
    """

    steps: tuple[float, ...] = ()
    """The time steps that were taken."""

    demands: int = 6
    """How many of `DEMANDS` it has. Runs saved by earlier versions lack the last ones."""

    def demand(self, name: str) -> Floats:
        place = DEMANDS.index(name)
        return self.peaks[:, place] if place < self.demands else np.full(len(self.peaks), np.nan)

    def of(self, model: int, motion: int) -> "Runs":
        chosen = (self.cases[:, 0] == model) & (self.cases[:, 1] == motion)
        return Runs.model_construct(
            cases=self.cases[chosen], outcomes=self.outcomes[chosen], peaks=self.peaks[chosen], demands=self.demands
        )

    @property
    def scales(self) -> Floats:
        return self.cases[:, 2]

    def joined(self, rows: list[Floats], steps: Iterable[float] = ()) -> "Runs":
        peaks = np.insert(self.peaks, [self.demands] * (len(DEMANDS) - self.demands), np.nan, axis=1)
        known = [np.column_stack([self.cases, self.outcomes, peaks])] if len(self.cases) else []
        table = np.vstack([*known, *rows])
        table = table[np.lexsort(table[:, 3::-1].T)]
        return Runs(
            cases=table[:, :4],
            outcomes=table[:, 4].astype(np.int64),
            peaks=table[:, 5:],
            steps=sorted({*self.steps, *steps}),
            demands=len(DEMANDS),
        )


class RunOptions(NamedTuple):
    step: float | None = None
    p_delta: bool = False
    keep_springs: bool = False


class _Prepared:
    """What the runs of one model under one motion share. Picklable, so that a process pool can take it."""

    def __init__(
        self, model: Model, damped: DampedModel, springs: SpringSet, motion: Motion, options: RunOptions, runs: int
    ) -> None:
        self.model = model
        self.damped, self.springs, self.keep_springs = damped, springs, options.keep_springs
        structure, self.step = damped.structure, options.step or damped.default_step(motion)
        self.samples, self.dt, self.steps = ground_samples(motion), motion.dt, step_count(motion.duration, self.step)
        self.heights = np.array([height or np.nan for height in structure.heights])
        self.heights[list(structure.isolation)] = np.nan
        self.matrices = None
        if (
            runs >= _FEWEST_FOR_LANES
            and not damped.dashpots.follow_tangent
            and not len(damped.dashpots.modal)
            and lanes.suits(structure, self.step)
        ):
            self.matrices = lanes.matrices(structure, damped.dashpots, self.step)


class _Peaks(NamedTuple):
    """Of one run, or with a leading axis of several."""

    outcome: Any
    top: Any
    drifts: Floats
    """Squared."""
    deformations: Floats
    ductilities: Floats
    concrete_strain: Any
    input_energy: Any
    momentary_energy: Any
    bearing_displacement: Any
    member_ratios: Any


def _run_task(prepared: _Prepared, cases: Floats, stop: threading.Event | None) -> Floats:
    """Rows of case, outcome and peaks."""
    peaks = _in_lanes(prepared, cases, stop) or _one_by_one(prepared, cases, stop)
    if peaks is None:
        return np.zeros((0, 0))
    drifts = np.sqrt(peaks.drifts) / prepared.heights
    demands = peaks.top, np.fmax.reduce(drifts, axis=1), peaks.ductilities.max(axis=1), *peaks[5:]
    springs = [peaks.deformations, peaks.ductilities] * prepared.keep_springs
    return np.column_stack([cases, peaks.outcome, *demands, *springs])


def _one_by_one(prepared: _Prepared, cases: Floats, stop: threading.Event | None) -> _Peaks | None:
    found = []
    for _, _, scale, incidence in cases.tolist():
        ground = ground_input(prepared.samples, prepared.dt, prepared.step, scale, incidence)
        run = Run(prepared.damped, ground, prepared.steps)
        if any(stop is not None and stop.is_set() for _ in run.chunks()):
            return None
        top, extremes = np.sqrt(run.peaks.squared_displacements[-1]), run.extremes
        found.append(
            _Peaks(
                OUTCOMES.index(run.outcome),
                top,
                run.peaks.squared_drifts,
                extremes.deformations,
                prepared.springs.peak_ductilities(
                    extremes.deformations, top, extremes.curvatures, extremes.frame_ductilities
                ),
                np.nan if extremes.strains is None else extremes.strains[:, 0].max(),
                extremes.input_energy,
                extremes.momentary_energy,
                np.fmax.reduce(extremes.bearings[:, 0], initial=np.nan),
                member_ratios(prepared.model, extremes.end_moments, extremes.axial_range),
            )
        )
    return _Peaks(*map(np.array, zip(*found, strict=True)))


def _in_lanes(prepared: _Prepared, cases: Floats, stop: threading.Event | None) -> _Peaks | None:
    """None if lanes do not suit or do not check out. The main solver then takes the runs."""
    damped, model, (scales, incidences) = prepared.damped, prepared.matrices, cases[:, 2:].T
    if model is None:
        return None
    state = lanes.at_rest(model, scales * np.cos(incidences), scales * np.sin(incidences), prepared.samples[0])
    ground = ground_input(prepared.samples, prepared.dt, prepared.step)
    chunk = max(_WORK_PER_TASK // damped.structure.work_per_step // 8, 1)
    for first in range(0, prepared.steps, chunk):
        if stop is not None and stop.is_set():
            return None
        if not lanes.advance(model, state, ground, first, min(first + chunk, prepared.steps)):
            return None
        if not lanes.is_sound(damped.structure, damped.dashpots, model, state):
            return None
    squared, deformations, tally = (
        values.reshape(-1, lanes.LANES).T[: len(cases)] for values in (state.squared_peaks, state.largest, state.tally)
    )
    momentary = np.maximum(tally[:, lanes.LARGEST], tally[:, lanes.INPUT] - tally[:, lanes.START_INPUT])
    outcomes, strains = np.full(len(cases), COMPLETED), np.full(len(cases), np.nan)
    top = np.sqrt(squared[:, 0])
    ductilities = prepared.springs.peak_ductilities(deformations, top, None)
    return _Peaks(
        outcomes,
        top,
        squared[:, 1:],
        deformations,
        ductilities,
        strains,
        tally[:, lanes.INPUT],
        momentary,
        strains,
        np.full((len(cases), 3), np.nan),
    )


def _tasks(
    models: Sequence[Model], motions: Sequence[Motion], cases: list[Case], options: RunOptions
) -> Iterator[tuple[_Prepared, Floats]]:
    """How cases are grouped depends on the cases alone, never on the number of workers."""
    groups: dict[tuple[int, int], list[Case]] = defaultdict(list)
    for case in cases:
        groups[case.model, case.motion].append(case)
    assembled: dict[int, tuple[DampedModel, SpringSet]] = {}
    for (model, motion), group in groups.items():
        if model not in assembled:
            damped = DampedModel(models[model], options.p_delta)
            assembled[model] = damped, SpringSet.of(models[model], damped.structure)
        prepared = _Prepared(models[model], *assembled[model], motions[motion], options, len(group))
        work = prepared.damped.structure.work_per_step * prepared.steps
        size = lanes.LANES if prepared.matrices is not None else min(max(_WORK_PER_TASK // work, 1), lanes.LANES)
        for first in range(0, len(group), size):
            yield prepared, np.array(group[first : first + size], dtype=float)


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
    steps: set[float] = set()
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
                    flying.add(executor.submit(_run_task, *task, stop))
                    steps.add(task[0].step)
                for future in wait(flying, _SECONDS_PER_REPORT, FIRST_COMPLETED).done:
                    flying.remove(future)
                    fresh.append(future.result())
                    remaining -= len(fresh[-1])
                if remaining and time.monotonic() - reported > _SECONDS_PER_REPORT:
                    runs, fresh, reported = runs.joined(fresh) if fresh else runs, [], time.monotonic()
                    yield runs, remaining
            runs = runs.joined(fresh, steps)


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
