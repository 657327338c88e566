"""An unexpected exception is logged on this computer and shown, and the work stays open."""

import atexit
import faulthandler
import os
import platform
import sys
import time
import traceback
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import Qt, QThread
from PySide6.QtWidgets import QApplication, QMessageBox

from yure import __version__
from yure.show.language import tr
from yure_app.gui.widgets.dialogs import message_box
from yure_app.home import data_folder

# The size in bytes above which the error log is emptied, and the age at which an empty crash log is removed.
_LARGEST_LOG, _STALE_SECONDS = 1_000_000, 7 * 86_400
_open_boxes: list[QMessageBox] = []


def log_path() -> Path:
    return data_folder() / "errors.log"


def report_fault(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
    """Append an uncaught exception to the error log, and show it in a dialog. This serves as `sys.excepthook`."""
    details = "".join(traceback.format_exception(kind, error, trace))
    with suppress(OSError):
        log_path().parent.mkdir(parents=True, exist_ok=True)
        with log_path().open("a", encoding="utf-8", errors="replace") as log:
            log.write(f"{datetime.now():%Y-%m-%d %H:%M:%S} Yure {__version__} on {platform.platform()}\n{details}\n")
    # An error in drawing recurs at every repaint, so show only one dialog at a time.
    if not _open_boxes and QThread.isMainThread():
        text = tr("Something went wrong inside Yure. Your work is still open: save it, then carry on or restart.")
        box = message_box(
            QApplication.activeWindow(),
            QMessageBox.Icon.Critical,
            f"{text}\n\n{tr('The details are in {path}', path=log_path())}",
        )
        box.setDetailedText(details)
        box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        box.finished.connect(lambda: _open_boxes.clear())
        _open_boxes.append(box)
        box.open()


def log_crashes() -> Callable[[], None]:
    """Log crashes of compiled code to a file. Returns a function that removes the file, to call at a clean exit.

    After a clean exit the file may hold only false alarms. Windows' dialogs raise and catch exceptions of their own,
    and faulthandler logs those as fatal.
    """
    for earlier in data_folder().glob("crash-*.log"):
        with suppress(OSError):
            if not earlier.stat().st_size and time.time() - earlier.stat().st_mtime > _STALE_SECONDS:
                earlier.unlink()
    path = data_folder() / f"crash-{os.getpid()}.log"
    log = path.open("w", encoding="utf-8")
    faulthandler.enable(log)

    def forget() -> None:
        faulthandler.disable()
        log.close()
        with suppress(OSError):
            path.unlink()

    return forget


def catch_unexpected() -> None:
    """Start logging uncaught exceptions and crashes."""
    sys.excepthook = report_fault
    with suppress(OSError):
        log_path().parent.mkdir(parents=True, exist_ok=True)
        is_long = log_path().exists() and log_path().stat().st_size > _LARGEST_LOG
        log_path().open("w" if is_long else "a").close()
        atexit.register(log_crashes())
