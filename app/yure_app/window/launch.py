"""Starting the window."""

import gc
import sys
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from yure import __version__
from yure_app.window.demos import first_project
from yure_app.window.main import MainWindow


def application() -> QApplication:
    made = QApplication.instance() or QApplication(sys.argv[:1])
    assert isinstance(made, QApplication)
    made.setApplicationName("Yure")
    made.setApplicationVersion(__version__)
    made.setStyle("Fusion")
    return made


def collect_garbage_here(parent: QApplication) -> None:
    """Python collects cycles in whichever thread allocates, and a widget freed in a worker thread crashes Qt."""

    def collect() -> None:
        counts, limits = gc.get_count(), gc.get_threshold()
        if counts[0] > limits[0]:
            gc.collect(2 if counts[2] > limits[2] else 1 if counts[1] > limits[1] else 0)

    gc.disable()
    gc.freeze()
    timer = QTimer(parent, interval=500)
    timer.timeout.connect(collect)
    timer.start()


def open_window(project: str | None = None) -> MainWindow:
    window = MainWindow()
    window.workspace.jobs.warmer.start()
    window.document.load(first_project(), None)
    window.tabs.setCurrentWidget(window.analysis)
    window.show()
    if project is not None:
        window.files.open(Path(project).absolute())
    return window


def launch(project: str | None) -> int:
    running = application()
    collect_garbage_here(running)
    window = open_window(project)
    status = running.exec()
    window.workspace.jobs.shut_down()
    return status
