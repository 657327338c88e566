"""The one QApplication, with its name, style and icon."""

import sys
from collections.abc import Sequence
from importlib import resources

from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from yure import __version__


def application(options: Sequence[str] = ()) -> QApplication:
    """Create the QApplication with these Qt options, or return the existing one."""
    app = QApplication.instance() or QApplication([*sys.argv[:1], *options])
    assert isinstance(app, QApplication)
    app.setApplicationName("Yure")
    app.setApplicationVersion(__version__)
    app.setStyle("Fusion")
    app.setWindowIcon(QIcon(str(resources.files("yure_resources") / "icon.svg")))
    return app
