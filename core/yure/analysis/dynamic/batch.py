"""Many runs, peaks only, spread over an executor."""

import os
import threading
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from contextlib import ExitStack

import numpy as np

from yure.analysis.dynamic.tasks import Case, RunOptions, run_task, tasks
from yure.base.values import Array, Floats, Value
from yure.model import Model
from yure.motion.motion import Motion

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
_SECONDS_PER_REPORT = 0.05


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

    def of(self, model: int, motion: int) -> Runs:
        chosen = (self.cases[:, 0] == model) & (self.cases[:, 1] == motion)
        return Runs.model_construct(
            cases=self.cases[chosen], outcomes=self.outcomes[chosen], peaks=self.peaks[chosen], demands=self.demands
        )

    @property
    def scales(self) -> Floats:
        return self.cases[:, 2]

    def joined(self, rows: list[Floats], steps: Iterable[float] = ()) -> Runs:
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
            waiting, remaining, fresh, reported = (
                tasks(models, motions, cases, options),
                len(cases),
                [],
                time.monotonic(),
            )
            while remaining:
                while len(flying) < max(4 * workers, 4 * getattr(executor, "_max_workers", 1)) and (
                    task := next(waiting, None)
                ):
                    flying.add(executor.submit(run_task, task, stop))
                    steps.add(task.runs[0].ground.step)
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
