"""Long work is a generator of `Progress`; closing the generator cancels the work."""

import threading
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass


@dataclass(frozen=True)
class Progress[T]:
    fraction: float
    result: T
    """What is known so far. The last one yielded is the whole result."""


def drain[T](work: Iterator[Progress[T]]) -> T:
    return deque(work, maxlen=1)[0].result


def unless_stopped[T](work: Iterator[Progress[T]], stop: threading.Event | None) -> T | None:
    """The last result, or None as soon as `stop` is set."""
    result = None
    for progress in work:
        if stop is not None and stop.is_set():
            return None
        result = progress.result
    return result
