"""Waiting for work that the next step depends on, such as reading or saving a file, without freezing the window."""

import threading
from collections.abc import Callable, Iterator
from typing import Any

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QDialog, QProgressBar, QWidget

from yure.base.messages import InputError
from yure.base.progress import Progress
from yure.show.language import tr
from yure_app.gui.widgets.basics import button, column, label, row

# Work that ends sooner than this shows no progress dialog.
_DIALOG_DELAY_MILLISECONDS = 300
_active_workers: list[object] = []


class Cancelled(InputError):
    """The user has stopped the work. This needs no message, so the code that reports errors ignores it."""

    def __init__(self) -> None:
        super().__init__("job.cancelled", "")


class _BusyDialog(QDialog):
    def __init__(self, parent: QWidget, text: str, stop: threading.Event) -> None:
        super().__init__(
            parent, Qt.WindowType.Dialog | Qt.WindowType.CustomizeWindowHint | Qt.WindowType.WindowTitleHint
        )
        self.setWindowTitle("Yure")
        self.setModal(True)
        self.setMinimumWidth(320)
        self._stop, self.bar = stop, QProgressBar(maximum=0, textVisible=False)
        self.cancel = button(tr("Cancel"), tr("Stop, and leave everything as it was"), self.reject)
        self.setLayout(column(label(text), self.bar, row(None, self.cancel), margin=16))

    def reject(self) -> None:
        """Ask the work to stop. The dialog stays open until the wait is over."""
        self._stop.set()
        self.cancel.setEnabled(False)

    def show_fraction(self, fraction: float) -> None:
        self.bar.setMaximum(1000 * (fraction > 0))
        self.bar.setValue(round(1000 * fraction))


class _Worker(threading.Thread):
    def __init__(self, work: Callable[[], Iterator[Progress[Any]]]) -> None:
        super().__init__(daemon=True)
        self._work, self.stop = work, threading.Event()
        self.newest: Progress[Any] = Progress(0.0, None)
        self.error: BaseException | None = None

    def run(self) -> None:
        try:
            # Leaving the loop drops the generator, which closes it.
            for progress in self._work():
                self.newest = progress
                if self.stop.is_set():
                    break
        except MemoryError:
            self.error = InputError("job.memory", "there is not enough memory for this")
        except Exception as error:
            self.error = error


def is_waiting() -> bool:
    return bool(_active_workers)


def wait_for[T](parent: QWidget, text: str, compute: Callable[[], T]) -> T:
    """Call `compute` in another thread, and return its result.

    Use this only for work that changes nothing. If the user cancels, the thread is left to finish by itself.
    """

    def work() -> Iterator[Progress[T]]:
        yield Progress(1.0, compute())

    return wait_through(parent, text, work, may_abandon=True)


def wait_through[T](
    parent: QWidget, text: str, work: Callable[[], Iterator[Progress[T]]], *, may_abandon: bool = False
) -> T:
    """Run `work` in another thread and return its result, with a progress dialog if it takes long.

    An exception in the work is raised here. `Cancelled` is raised if the user stops the work before it ends. With
    `may_abandon`, cancelling does not wait for the thread.
    """
    worker, loop = _Worker(work), QEventLoop()

    def is_over() -> bool:
        return not worker.is_alive() or (may_abandon and worker.stop.is_set())

    worker.start()
    # Most work ends within one refresh of the screen, and then needs no event loop.
    worker.join(0.02)
    timer, dialog_delay = QTimer(interval=10), QTimer(singleShot=True, interval=_DIALOG_DELAY_MILLISECONDS)
    timer.timeout.connect(lambda: loop.quit() if is_over() else None)
    dialog_delay.timeout.connect(loop.quit)
    _active_workers.append(worker)
    try:
        timer.start()
        dialog_delay.start()
        if not is_over():
            loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
        dialog_delay.stop()
        if not is_over():
            busy = _BusyDialog(parent, text, worker.stop)
            timer.timeout.connect(lambda: busy.show_fraction(worker.newest.fraction))
            busy.show()
            loop.exec()
            busy.hide()
            busy.deleteLater()
    finally:
        timer.stop()
        _active_workers.remove(worker)
    if worker.error is not None:
        raise worker.error
    if worker.newest.fraction < 1 or (may_abandon and worker.stop.is_set()):
        raise Cancelled
    result: T = worker.newest.result
    return result
