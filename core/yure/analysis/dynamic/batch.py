"""Many time histories, of which only the peaks are kept, run in parallel on an executor."""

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
    "strength_ratio",
    "crushing_ratio",
    "joint_ratio",
)
"""The peak responses that are kept of each run, in the order of the columns of `Runs.peaks`."""
_SECONDS_PER_REPORT = 0.05


class Runs(Value):
    """The finished runs of a study. They are sorted by case, whatever order they finished in."""

    cases: Array = np.zeros((0, 4))
    """(run, 4): the model's index, the motion's index, the scale, and the angle of incidence in rad."""
    outcomes: Array = np.zeros(0, dtype=np.int64)
    """`COMPLETED`, `COLLAPSED` or `DIVERGED` for each run."""
    peaks: Array = np.zeros((0, len(DEMANDS)))
    """(run, column): the `DEMANDS`, then all springs' peak deformations and ductilities if those are kept.

    A demand that the model does not have is NaN.
    """

    steps: tuple[float, ...] = ()
    """The distinct time steps that the runs used, in s."""

    demands: int = 6
    """How many of `DEMANDS` have a column in `peaks`. Runs saved by earlier versions lack the last ones."""

    def demand(self, name: str) -> Floats:
        """Each run's value of one of `DEMANDS`."""
        place = DEMANDS.index(name)
        return self.peaks[:, place] if place < self.demands else np.full(len(self.peaks), np.nan)

    def of(self, model: int, motion: int) -> Runs:
        """The runs of one model under one motion, both given by index."""
        chosen = (self.cases[:, 0] == model) & (self.cases[:, 1] == motion)
        return Runs.model_construct(
            cases=self.cases[chosen], outcomes=self.outcomes[chosen], peaks=self.peaks[chosen], demands=self.demands
        )

    @property
    def scales(self) -> Floats:
        return self.cases[:, 2]

    def joined(self, rows: list[Floats], steps: Iterable[float] = ()) -> Runs:
        """These runs together with new `rows`. A row holds a case, its outcome and its peaks."""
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
    """Run the cases that `plan` asks for, until it asks for nothing new.

    `plan` is given the runs so far, so it can choose the next cases from their results. Yields the runs so far and how
    many are known to remain. Pass earlier `runs` to resume a study.
    """
    runs, workers = runs or Runs(), os.cpu_count() or 1
    # A threading.Event cannot be sent to another process, so runs on a caller's executor cannot be stopped midway.
    stop = None if executor else threading.Event()
    submitted: set[Future[Floats]] = set()
    steps: set[float] = set()
    with ExitStack() as stack:
        executor = executor or stack.enter_context(ThreadPoolExecutor(workers))
        stack.callback(_abandon, submitted, stop)
        while True:
            known = set(map(tuple, runs.cases.tolist()))
            cases = [case for case in dict.fromkeys(plan(runs)) if case not in known]
            yield runs, len(cases)
            if not cases:
                return
            unsubmitted, remaining, new_rows, reported_at = (
                tasks(models, motions, cases, options),
                len(cases),
                [],
                time.monotonic(),
            )
            while remaining:
                while len(submitted) < max(4 * workers, 4 * getattr(executor, "_max_workers", 1)) and (
                    task := next(unsubmitted, None)
                ):
                    submitted.add(executor.submit(run_task, task, stop))
                    steps.add(task.runs[0].ground.step)
                for future in wait(submitted, _SECONDS_PER_REPORT, FIRST_COMPLETED).done:
                    submitted.remove(future)
                    new_rows.append(future.result())
                    remaining -= len(new_rows[-1])
                if remaining and time.monotonic() - reported_at > _SECONDS_PER_REPORT:
                    runs, new_rows, reported_at = runs.joined(new_rows) if new_rows else runs, [], time.monotonic()
                    yield runs, remaining
            runs = runs.joined(new_rows, steps)


def _abandon(submitted: set[Future[Floats]], stop: threading.Event | None) -> None:
    """Cancel the tasks that have not started, and tell the running ones to stop."""
    for future in submitted:
        future.cancel()
    if stop is not None:
        stop.set()


def share_done(runs: Runs, remaining: int) -> float:
    return len(runs.cases) / max(len(runs.cases) + remaining, 1)


def next_scales(
    first: float, growth: float, group: int, scales: Floats, exceeded: np.ndarray, halvings: int
) -> list[float]:
    """The scales to run next, in a search for the least scale at which a limit is exceeded.

    The search first tries the series first·growthᵏ, `group` terms at a time and for at most 12 groups. Once a run
    exceeds the limit, it bisects the interval below that run, until the interval has been halved about `halvings`
    times.

    `scales` are the scales run so far, and `exceeded` says which of them exceeded the limit. An empty list ends the
    search.
    """
    series = first * growth ** np.arange(12 * group)
    for start in range(0, len(series), group):
        terms = series[start : start + group]
        if not np.isin(terms, scales).all():
            return list(terms.tolist())
        if exceeded[scales <= terms[-1]].any():
            high = scales[exceeded].min()
            low = scales[scales < high].max(initial=0.0)
            return (
                [float(low + high) / 2]
                if high - low > high * (1 - 1 / growth) / 2**halvings and high > 1e-3 * first
                else []
            )
    return []
