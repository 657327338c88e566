"""Applying the preferences for language, theme and units."""

import functools
from contextlib import suppress

from PySide6.QtCore import Qt
from PySide6.QtGui import QFont
from PySide6.QtWidgets import QApplication

from yure.base.messages import InputError
from yure.show import units
from yure_app.gui.appearance import theme, translation
from yure_app.gui.session import preferences

# A presentation enlarges text by the screen's height over `_PIXELS_PER_SCALE`, up to `_LARGEST_SCALE` times.
_LARGEST_SCALE, _PIXELS_PER_SCALE = 1.4, 640


def wants_dark() -> bool:
    wanted = preferences.text("theme", "system")
    return wanted == "dark" or (wanted == "system" and QApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark)


@functools.cache
def _system_font() -> QFont:
    return QApplication.font()


def apply_preferences(large: bool = False) -> None:
    """Apply the stored language, font, units and theme. `large` enlarges the text for a presentation."""
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    language = preferences.text("language", "system")
    translation.use_language(translation.system_language() if language == "system" else language)
    font = QFont(_system_font())
    if translation.current_language() == "ja" and (family := translation.japanese_font()):
        font.setFamilies([font.family(), family])
    # Enlarge the text less on a screen of little height, where it would leave no room for the plots.
    scale = min(max(application.primaryScreen().size().height() / _PIXELS_PER_SCALE, 1.0), _LARGEST_SCALE)
    font.setPointSizeF(font.pointSizeF() * (scale if large else 1.0))
    if font != application.font():
        application.setFont(font)
    with suppress(InputError):
        units.set_display_units(
            preferences.text("length", "mm"), preferences.text("acceleration", "m/s2"), preferences.text("mass", "t")
        )
    theme.apply(application, wants_dark())
