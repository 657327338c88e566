"""Waiting for work that the next step depends on, such as reading or saving a file, while the window stays alive."""

import threading
from collections.abc import Callable, Iterator
from typing import Any

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QDialog, QProgressBar, QWidget

from yure.base.messages import InputError
from yure.base.progress import Progress
from yure.show.language import tr
from yure_app.gui.widgets.basics import button, column, label, row

_UNANNOUNCED_MILLISECONDS = 300
_under_way: list[object] = []


class Cancelled(InputError):
    """The user has stopped the work. That needs no message, so whatever reports errors passes over it."""

    def __init__(self) -> None:
        super().__init__("job.cancelled", "")


class _Busy(QDialog):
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
        """The dialog stays until the work has stopped."""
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
    return bool(_under_way)


def wait_for[T](parent: QWidget, text: str, compute: Callable[[], T]) -> T:
    """For work that changes nothing. If it is cancelled, it is left to end by itself."""

    def work() -> Iterator[Progress[T]]:
        yield Progress(1.0, compute())

    return wait_through(parent, text, work, may_abandon=True)


def wait_through[T](
    parent: QWidget, text: str, work: Callable[[], Iterator[Progress[T]]], *, may_abandon: bool = False
) -> T:
    """`work` runs in another thread. What it raises is raised here, and `Cancelled` if the user stops it in time."""
    worker, loop = _Worker(work), QEventLoop()

    def is_over() -> bool:
        return not worker.is_alive() or (may_abandon and worker.stop.is_set())

    worker.start()
    # Most work is done in less time than a frame takes.
    worker.join(0.02)
    timer, patience = QTimer(interval=10), QTimer(singleShot=True, interval=_UNANNOUNCED_MILLISECONDS)
    timer.timeout.connect(lambda: loop.quit() if is_over() else None)
    patience.timeout.connect(loop.quit)
    _under_way.append(worker)
    try:
        timer.start()
        patience.start()
        if not is_over():
            loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
        patience.stop()
        if not is_over():
            busy = _Busy(parent, text, worker.stop)
            timer.timeout.connect(lambda: busy.show_fraction(worker.newest.fraction))
            busy.show()
            loop.exec()
            busy.hide()
            busy.deleteLater()
    finally:
        timer.stop()
        _under_way.remove(worker)
    if worker.error is not None:
        raise worker.error
    if worker.newest.fraction < 1 or (may_abandon and worker.stop.is_set()):
        raise Cancelled
    result: T = worker.newest.result
    return result
