"""Applying the preferences for language, theme and units."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from yure_app import preferences, theme
from yure_app.present import units


def wants_dark() -> bool:
    wanted = preferences.text("theme", "system")
    return wanted == "dark" or (wanted == "system" and QApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark)


def apply_preferences() -> None:
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    units.choose(preferences.text("length", "mm"), preferences.text("acceleration", "m/s2"))
    theme.apply(application, wants_dark())
