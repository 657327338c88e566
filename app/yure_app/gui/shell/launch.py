"""Starting the window."""

import gc
import sys
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QEvent, QObject, QTimer
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication

from yure_app.gui.appearance.application import application
from yure_app.gui.shell import faults
from yure_app.gui.shell.demos import first_project
from yure_app.gui.shell.main import MainWindow
from yure_app.gui.shell.menus import fill_menu_bar


def collect_garbage_here(parent: QApplication) -> None:
    """Collect garbage only in the GUI thread, on a timer.

    By default Python collects in whichever thread is allocating, and a widget freed in a worker thread crashes Qt.
    """

    def collect() -> None:
        counts, limits = gc.get_count(), gc.get_threshold()
        if counts[0] > limits[0]:
            # Both young generations go together. Left for ten turns, the middle one would hold so much of what a worker
            # builds for a large model that collecting it froze the window for a second.
            gc.collect(2 if counts[2] > limits[1] * limits[2] else 1)

    gc.disable()
    gc.freeze()
    timer = QTimer(parent, interval=500)
    timer.timeout.connect(collect)
    timer.start()


def open_window(files: Sequence[str] = ()) -> MainWindow:
    # Each call into Qt releases Python's global interpreter lock. With the default switch interval, a busy worker would
    # then keep the lock for 5 ms after every call.
    sys.setswitchinterval(2e-4)
    window = MainWindow(fill_menu_bar)
    window.document.load(first_project(), None, is_demonstration=True)
    window.tabs.setCurrentWidget(window.analysis)
    window.show()
    window.take([Path(file).absolute() for file in files])
    return window


class _FinderOpens(QObject):
    """macOS hands over a double-clicked file as an event, not as an argument."""

    def __init__(self, window: MainWindow) -> None:
        super().__init__(window)
        self._window = window

    def eventFilter(self, _watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent):
            self._window.take([Path(event.file())])
        return isinstance(event, QFileOpenEvent)


def launch(files: Sequence[str]) -> int:
    """Open the window with these files, and run until it is closed. Returns the exit status."""
    app = application()
    collect_garbage_here(app)
    faults.catch_unexpected()
    window = open_window(files)
    if sys.platform == "darwin":
        app.installEventFilter(_FinderOpens(window))
    QTimer.singleShot(0, window, lambda: window.recovery.offer(window.files))
    status = app.exec()
    window.workspace.jobs.shut_down()
    return status
