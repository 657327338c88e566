"""The one QApplication, with its name, style and icon."""

import sys
from collections.abc import Sequence
from importlib import resources

from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from yure import __version__


def application(options: Sequence[str] = ()) -> QApplication:
    made = QApplication.instance() or QApplication([*sys.argv[:1], *options])
    assert isinstance(made, QApplication)
    made.setApplicationName("Yure")
    made.setApplicationVersion(__version__)
    made.setStyle("Fusion")
    made.setWindowIcon(QIcon(str(resources.files("yure_resources") / "icon.svg")))
    return made
