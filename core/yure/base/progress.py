"""Long work is a generator of `Progress`; closing the generator cancels the work."""

import threading
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass


@dataclass(frozen=True)
class Progress[T]:
    """One report from long work. `fraction` is the share of the work that is done, from 0 to 1."""

    fraction: float
    result: T
    """The result so far. The last `Progress` that the work yields holds the complete result."""


def run_to_end[T](work: Iterator[Progress[T]]) -> T:
    """Run the work to its end, and return the final result."""
    return deque(work, maxlen=1)[0].result


def unless_stopped[T](work: Iterator[Progress[T]], stop: threading.Event | None) -> T | None:
    """Run the work to its end and return the final result, or return None as soon as `stop` is set."""
    result = None
    for progress in work:
        if stop is not None and stop.is_set():
            return None
        result = progress.result
    return result
