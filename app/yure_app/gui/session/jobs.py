"""Running long work in QThreads.

A worker thread only stores its progress, and never touches a widget. The GUI thread picks up the newest progress each
time that it refreshes the screen.
"""

import threading
import time
from collections.abc import Callable, Iterator
from typing import Any

import shiboken6
from PySide6.QtCore import QObject, QThread, QTimer, Signal

from yure.base.messages import InputError
from yure.base.progress import Progress
from yure_app import THREAD_STACK
from yure_app.gui.session import warming

# The interval between refreshes of the screen, for about 30 a second.
FRAME_MILLISECONDS = 33
Work = Callable[[], Iterator[Progress[Any]]]


def in_one_go(compute: Callable[[], Any]) -> Work:
    """Wrap a plain function as work that reports progress only once, at its end."""

    def work() -> Iterator[Progress[Any]]:
        yield Progress(1.0, compute())

    return work


class _Worker(QThread):
    """The thread of one job. It first waits until the kernels of its `stage` of `yure.analysis.warmup` are compiled."""

    def __init__(self, work: Work, stage: str, warmer: warming.KernelCompiler) -> None:
        super().__init__()
        self.setStackSize(THREAD_STACK)
        self.work, self.stage, self.warmer = work, stage, warmer
        self.cancelled = threading.Event()
        self.newest: Progress[Any] | None = None
        self.error: BaseException | None = None
        self.waiting = False

    def run(self) -> None:
        try:
            while self.stage and self.warmer.is_pending(self.stage) and not self.cancelled.wait(0.03):
                self.waiting = True
            self.waiting = False
            # Leaving the loop drops the generator, which closes it.
            for progress in () if self.cancelled.is_set() else self.work():
                self.newest = progress
                if self.cancelled.is_set():
                    break
        except Exception as error:
            self.error = error


class Job(QObject):
    """One piece of work as the GUI thread sees it. `ended` is emitted last, whatever the outcome.

    A job that fills a `view` is cancelled once that view is deleted, so that no result reaches a deleted widget.
    """

    progressed = Signal(object)
    succeeded = Signal(object)
    refused = Signal(object)
    """Carries the `InputError` that stopped the work."""
    cancelled = Signal(object)
    """Carries the result so far, or None."""
    ended = Signal()

    def __init__(self, title: str, worker: _Worker, view: QObject | None = None) -> None:
        super().__init__()
        self.title, self.worker, self.view = title, worker, view
        self.shown: Progress[Any] | None = None
        self.started = self.is_over = False
        self._next_redraw_time = 0.0

    @property
    def fraction(self) -> float:
        return self.worker.newest.fraction if self.worker.newest else 0.0

    def cancel(self) -> None:
        """End the job at once for the user. The thread stops by itself when the work next reports progress."""
        if not self.is_over:
            self.worker.cancelled.set()
            self.is_over = True
            self.cancelled.emit(self.worker.newest and self.worker.newest.result)
            self.ended.emit()

    def deliver(self) -> None:
        """Emit the signals for what the worker has done since the last call. Call this in the GUI thread."""
        if self.view is not None and not shiboken6.isValid(self.view):
            self.cancel()
        if self.is_over or not self.started:
            return
        finished, newest, error = self.worker.isFinished(), self.worker.newest, self.worker.error
        if not finished:
            if (
                newest is not self.shown
                and newest is not None
                and (began := time.monotonic()) >= self._next_redraw_time
            ):
                self.shown = newest
                self.progressed.emit(newest.result)
                # Drawing holds Python's global interpreter lock (GIL), which stalls the worker. So redraws are spaced
                # at five times their own duration.
                self._next_redraw_time = began + 5 * (time.monotonic() - began)
            return
        self.is_over = True
        try:
            if isinstance(error, MemoryError):
                error = InputError("job.memory", "there is not enough memory for this")
            if isinstance(error, InputError):
                self.refused.emit(error)
            elif error is not None:
                raise error
            elif newest is not None:
                self.succeeded.emit(newest.result)
        finally:
            self.ended.emit()


class JobQueue(QObject):
    """All the jobs. Those that the user starts run one after another, and those that only fill a view start at once."""

    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.warmer = warming.warmer
        self.queue: list[Job] = []
        self._background: list[Job] = []
        self._timer = QTimer(self, interval=FRAME_MILLISECONDS)
        self._timer.timeout.connect(self._tick)

    def submit(self, title: str, work: Work, stage: str = "") -> Job:
        """Queue a job that the user has started. `stage` names the compiled kernels that it must wait for."""
        job = Job(title, _Worker(work, stage, self.warmer))
        job.ended.connect(self.changed)
        self.queue.append(job)
        self._start_next()
        self.changed.emit()
        return job

    def run_in_background(self, work: Work, stage: str = "", view: QObject | None = None) -> Job:
        """Run a job outside the queue, to fill `view` if one is given.

        It starts at the next tick. By then the window has drawn the change that asked for it, which would take twice as
        long beside a busy thread.
        """
        job = Job("", _Worker(work, stage, self.warmer), view)
        self._background.append(job)
        if not self._timer.isActive():
            self._timer.start()
        return job

    @property
    def pending(self) -> list[Job]:
        return [job for job in self.queue if not job.is_over]

    @property
    def is_idle(self) -> bool:
        return not self.queue and not self._background

    def cancel_current(self) -> None:
        for job in self.pending[:1]:
            job.cancel()

    def cancel_queue(self) -> None:
        for job in reversed(self.pending):
            job.cancel()

    def cancel_aside(self) -> None:
        """Cancel the background jobs."""
        for job in reversed(self._background):
            job.cancel()

    def cancel_all(self) -> None:
        for job in reversed(self.queue + self._background):
            job.cancel()

    def shut_down(self) -> None:
        self.cancel_all()
        self._timer.stop()
        self.warmer.stop()
        for job in self.queue + self._background:
            job.worker.wait()
        self.queue, self._background = [], []

    def _start(self, job: Job) -> None:
        job.started = True
        job.worker.start()
        if not self._timer.isActive():
            self._timer.start()

    def _start_next(self) -> None:
        if self.pending and not self.pending[0].started:
            self._start(self.pending[0])

    def _tick(self) -> None:
        for job in self.queue + self._background:
            job.deliver()
        # A job is held until its thread has ended: dropping a running QThread aborts the program.
        for jobs in (self.queue, self._background):
            jobs[:] = [job for job in jobs if not job.is_over or job.worker.isRunning()]
        for job in self._background:
            if not job.started:
                self._start(job)
        self._start_next()
        if self.is_idle:
            self._timer.stop()
        self.changed.emit()


class NewestOnly:
    """Runs background jobs for a view that follows the selection. Each new job cancels the previous one."""

    def __init__(self, jobs: JobQueue, view: QObject) -> None:
        self._jobs, self._view = jobs, view
        self._job: Job | None = None

    def run(self, work: Work, stage: str, done: Callable[[Any], None], refused: Callable[[InputError], None]) -> Job:
        self.cancel()
        self._job = self._jobs.run_in_background(work, stage, self._view)
        self._job.succeeded.connect(done)
        self._job.refused.connect(refused)
        return self._job

    def cancel(self) -> None:
        if self._job is not None:
            self._job.cancel()
