"""A result's notices, grouped by weight. A long group is folded, so that it does not crowd out the result."""

from collections.abc import Iterable

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from yure.base.messages import Message
from yure.base.weights import WEIGHTS, Weight
from yure.motion.display.spectra import with_target_names
from yure.show.language import say, tr, weight_name
from yure_app.gui.widgets.basics import Banner, column

# For each weight: the most notices that are shown without folding, and how many stay visible in a folded group.
_UNFOLDED: dict[Weight, tuple[int, int]] = {"void": (3, 2), "caution": (3, 2), "note": (1, 0)}


class _FoldingBanner(Banner):
    """The notices of one weight. A click folds or unfolds them. If `is_brief`, even a single notice is folded."""

    def __init__(self, weight: Weight) -> None:
        super().__init__(weight)
        self._weight, self._lines = weight, list[str]()
        self._is_open = self.is_brief = False
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)

    def show_lines(self, lines: list[str]) -> None:
        self._lines, name = lines, weight_name(self._weight)
        most, kept = (0, 0) if self.is_brief else _UNFOLDED[self._weight]
        named = [f"{name}: {line}" for line in lines]
        if len(lines) <= most:
            self.say(*named)
        elif self._is_open:
            self.say(*named, "▲ " + tr("Click to fold these"))
        elif kept:
            self.say(*named[:kept], "▼ " + tr("{count} more. Click to show them.", count=len(lines) - kept))
        else:
            self.say("▼ " + tr("{weight} × {count}. Click to show them.", weight=name, count=len(lines)))

    def _toggle_folding(self) -> None:
        self._is_open = not self._is_open
        self.show_lines(self._lines)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        if event.button() == Qt.MouseButton.LeftButton and not self.hasSelectedText():
            self._toggle_folding()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        self._toggle_folding() if event.key() == Qt.Key.Key_Space else super().keyPressEvent(event)


class Notices(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.banners = {weight: _FoldingBanner(weight) for weight in WEIGHTS}
        self.setLayout(column(*self.banners.values(), spacing=0))
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)

    def set_brief(self, is_brief: bool) -> None:
        """Fold the notices to one line for each weight, as suits a presentation."""
        for banner in self.banners.values():
            banner.is_brief = is_brief

    def show_notices(self, notices: Iterable[Message]) -> None:
        distinct = dict.fromkeys(notices)
        for weight, banner in self.banners.items():
            banner.show_lines([with_target_names(say(each)) for each in distinct if each.weight == weight])

    def text(self) -> str:
        return "\n".join(filter(None, (banner.text() for banner in self.banners.values())))
