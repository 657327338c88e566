"""The fixtures for tests of the window."""

import gc

import pytest
from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication, QFileDialog

from support.gui.user import User
from yure.show import units
from yure_app.gui.appearance import translation
from yure_app.gui.appearance.application import application
from yure_app.gui.session import preferences
from yure_app.gui.shell.launch import open_window


@pytest.fixture
def user(qtbot, monkeypatch):
    """The window as it first opens, at the size of a small laptop's screen."""
    # As in the program, cycles are collected in the GUI thread only.
    gc.disable()
    application()
    preferences.remember("language", "en")
    # With the form under a table of springs on show, as on a taller screen.
    monkeypatch.setattr("yure_app.gui.models.part_pages._MIN_HEIGHT_FOR_DETAILS", 660)
    window = open_window()
    window.resize(1366, 740)
    yield User(window)
    window.workspace.jobs.shut_down()
    window.recovery.close()
    for widget in QApplication.topLevelWidgets():
        widget.hide()
    window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    translation.use_language("en")
    units.set_display_units("mm", "m/s2")
    gc.enable()


@pytest.fixture
def pick(monkeypatch):
    """Sets what the system's file dialogs answer."""

    def answer(*paths):
        names = list(map(str, paths))
        monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_: (names, ""))
        for single in ("getOpenFileName", "getSaveFileName"):
            monkeypatch.setattr(QFileDialog, single, lambda *_: (names[0], ""))
        return paths[0]

    return answer
