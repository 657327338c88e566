"""Waiting for work that the next step depends on, such as opening or saving, while the window stays alive."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QDialog, QProgressBar, QWidget

from yure.messages import InputError
from yure_app.gui.widgets.basics import column, label

_UNANNOUNCED_MILLISECONDS = 300


class _Busy(QDialog):
    def __init__(self, parent: QWidget, text: str) -> None:
        super().__init__(
            parent, Qt.WindowType.Dialog | Qt.WindowType.CustomizeWindowHint | Qt.WindowType.WindowTitleHint
        )
        self.setWindowTitle("Yure")
        self.setModal(True)
        self.setMinimumWidth(320)
        self.setLayout(column(label(text), QProgressBar(maximum=0, textVisible=False), margin=16))

    def reject(self) -> None:
        """Esc must not hand the window back while the work goes on."""

    def closeEvent(self, event: QCloseEvent) -> None:
        event.ignore()


def wait_for[T](parent: QWidget, text: str, work: Callable[[], T]) -> T:
    """`work` runs in another thread. What it raises is raised here."""
    loop, timer = QEventLoop(), QTimer(interval=10)
    with ThreadPoolExecutor(1) as thread:
        future = thread.submit(work)
        timer.timeout.connect(lambda: loop.quit() if future.done() else None)
        timer.start()
        patience = QTimer(singleShot=True, interval=_UNANNOUNCED_MILLISECONDS)
        patience.timeout.connect(loop.quit)
        patience.start()
        loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
        patience.stop()
        if not future.done():
            busy = _Busy(parent, text)
            busy.show()
            loop.exec()
            busy.hide()
            busy.deleteLater()
        timer.stop()
    try:
        return future.result()
    except MemoryError:
        raise InputError("job.memory", "there is not enough memory for this") from None
