"""A result's warnings, folded when they would crowd it out."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent

from yure.show.language import tr
from yure_app.gui.widgets.basics import Banner

_MOST_LINES = 4


class Warnings(Banner):
    """If `is_brief`, they are folded however few."""

    def __init__(self) -> None:
        super().__init__()
        self._lines: list[str] = []
        self._is_open = self.is_brief = False
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)

    def say(self, *lines: str, role: str = "") -> None:
        self._lines = list(filter(None, lines))
        if not self._lines or (len(self._lines) <= _MOST_LINES and not self.is_brief):
            super().say(*self._lines, role=role)
        elif self._is_open:
            super().say(*self._lines, "▲ " + tr("Click to fold these"), role=role)
        elif self.is_brief:
            super().say("▼ " + tr("Warnings: {count}. Click to show them.", count=len(self._lines)), role=role)
        else:
            more = tr("{count} more warnings. Click to show them.", count=len(self._lines) - 2)
            super().say(*self._lines[:2], f"▼ {more}", role=role)

    def _turn(self) -> None:
        self._is_open = not self._is_open
        self.say(*self._lines)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        if event.button() == Qt.MouseButton.LeftButton and not self.hasSelectedText():
            self._turn()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        self._turn() if event.key() == Qt.Key.Key_Space else super().keyPressEvent(event)
