"""Colours and the style sheet."""

from dataclasses import dataclass

from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

from yure.show import palette
from yure.show.figure import Colour


@dataclass(frozen=True)
class Theme:
    """The colours of plotted series, and the colour of each role, such as `ink` or `error`."""

    series: tuple[str, ...]
    roles: dict[str, str]

    def colour(self, which: Colour, opacity: float = 1.0) -> QColor:
        colour = QColor(
            self.series[which % len(self.series)] if isinstance(which, int) else self.roles.get(which, which)
        )
        colour.setAlphaF(opacity)
        return colour


LIGHT = Theme(palette.SERIES, palette.ROLES)
DARK = Theme(
    ("#56b4e9", "#f0ad1f", "#1fc292", "#e08fbd", "#f57c2b", "#7f9cf5", "#f0e442", "#bbbbbb"),
    dict(
        zip(
            palette.ROLES,
            [
                "#22262b",
                "#16191d",
                "#e3e6ea",
                "#98a2ad",
                "#3c434b",
                "#2f86c4",
                "#56b4e9",
                "#f0d042",
                "#f5642b",
                "#ff8a80",
                "#4a3d16",
                "#173d30",
                "#54211e",
            ],
            strict=True,
        )
    ),
)
_current = LIGHT


def current() -> Theme:
    return _current


def apply(application: QApplication, dark: bool) -> None:
    global _current
    _current = theme = DARK if dark else LIGHT
    colours = QPalette(theme.colour("window"))
    role = QPalette.ColorRole
    for name, roles in {
        "window": (role.Window, role.AlternateBase),
        "paper": (role.Base, role.ToolTipBase, role.Button),
        "ink": (role.WindowText, role.Text, role.ButtonText, role.ToolTipText),
        "muted": (role.PlaceholderText,),
        "accent": (role.Highlight, role.Link, role.Accent),
        "#ffffff": (role.HighlightedText,),
    }.items():
        for each in roles:
            colours.setColor(each, theme.colour(name))
    for each in (role.WindowText, role.Text, role.ButtonText):
        colours.setColor(QPalette.ColorGroup.Disabled, each, theme.colour("muted", 0.7))
    # Setting the palette or the style sheet restyles every widget, so skip both if the theme has not changed.
    if application.styleSheet() != (style := _STYLE.format(**theme.roles)):
        # Clear the old style sheet first. That is three times as fast as letting Qt replace it directly.
        application.setStyleSheet("")
        application.setPalette(colours)
        application.setStyleSheet(style)


_STYLE = """
QTabWidget::pane {{ border: 0; border-top: 1px solid {line}; }}
QTabBar::tab {{ padding: 5px 12px; border: 0; border-bottom: 2px solid transparent; color: {muted}; }}
QTabBar::tab:selected {{ color: {ink}; border-bottom: 2px solid {accent}; }}
QTabBar::tab:selected:focus {{ background: {line}; }}
QTabBar#main::tab {{ padding: 7px 26px; font-weight: 600; }}
QAbstractItemView {{ border: 1px solid {line}; gridline-color: {line}; }}
QCheckBox::indicator:unchecked, QListView::indicator:unchecked {{ border: 1px solid {muted}; background: {paper};
    width: 12px; height: 12px; }}
QListView::item {{ padding: 4px 2px; }}
QHeaderView::section {{ background: {window}; color: {muted}; border: 0; border-bottom: 1px solid {line};
    border-right: 1px solid {line}; padding: 2px 5px; }}
QPushButton#primary {{ background: {accent}; color: white; font-weight: 600; border: 1px solid {accent};
    border-radius: 4px; padding: 6px 12px; }}
QPushButton#primary:focus {{ border-color: {ink}; }}
QPushButton#primary:disabled {{ background: {line}; border-color: {line}; color: {muted}; }}
QToolButton#scene {{ border: 1px solid transparent; border-radius: 3px; padding: 1px 2px; margin: 1px; }}
QToolButton#scene[popupMode="InstantPopup"] {{ padding-right: 9px; }}
QToolButton#scene::menu-indicator {{ subcontrol-position: right center; width: 8px; }}
QToolButton#scene:hover, QToolButton#scene:focus {{ border-color: {muted}; }}
QToolButton#scene:checked:enabled {{ background: {accent}; color: white; }}
QLineEdit[wrong="true"] {{ border: 1px solid {error}; padding: 2px; }}
QLabel#heading {{ font-weight: 600; padding-top: 4px; }}
QLabel#muted {{ color: {muted}; }}
QLabel#error {{ color: {error}; }}
QLabel#caution {{ background: {caution}; padding: 4px 8px; }}
QLabel#void {{ background: {void}; border-left: 4px solid {error}; font-weight: 600; padding: 4px 8px; }}
QLabel#note {{ color: {muted}; padding: 2px 8px; }}
QLabel#good {{ background: {good}; padding: 4px 8px; }}
QSplitter::handle {{ background: {window}; }}
QScrollArea {{ border: 0; }}
"""
