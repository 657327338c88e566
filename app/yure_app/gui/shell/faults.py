"""An unexpected exception is logged on this computer and shown, and the work stays open."""

import faulthandler
import platform
import sys
import traceback
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import Qt, QThread
from PySide6.QtWidgets import QApplication, QMessageBox

from yure import __version__
from yure.show.language import tr
from yure_app.gui.session import preferences
from yure_app.gui.widgets.dialogs import message_box

_LARGEST_LOG = 1_000_000
_open_boxes: list[QMessageBox] = []


def log_path() -> Path:
    return preferences.data_folder() / "errors.log"


def report_fault(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
    details = "".join(traceback.format_exception(kind, error, trace))
    with suppress(OSError):
        log_path().parent.mkdir(parents=True, exist_ok=True)
        with log_path().open("a", encoding="utf-8", errors="replace") as log:
            log.write(f"{datetime.now():%Y-%m-%d %H:%M:%S} Yure {__version__} on {platform.platform()}\n{details}\n")
    # A fault in drawing comes back at every frame; one dialog is enough.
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


def catch_unexpected() -> None:
    sys.excepthook = report_fault
    with suppress(OSError):
        log_path().parent.mkdir(parents=True, exist_ok=True)
        is_long = log_path().exists() and log_path().stat().st_size > _LARGEST_LOG
        # Left open for good: a crash in compiled code is written here too.
        faulthandler.enable(log_path().open("w" if is_long else "a", encoding="utf-8"))
