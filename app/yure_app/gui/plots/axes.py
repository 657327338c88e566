"""Axes with plain numbers: no multiplier in the label, and 1–2–5 steps on log scales."""

import html
import math
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QRectF
from PySide6.QtGui import QFont, QFontMetrics, QPainter

from yure.show import units
from yure.show.figure import Axis
from yure_app.gui.appearance.theme import Theme


class PlainAxis(pg.AxisItem):
    """On a log axis the view holds logarithms."""

    def __init__(self, side: str, theme: Theme, font: QFont) -> None:
        super().__init__(
            side, pen=pg.mkPen(theme.colour("muted")), textPen=pg.mkPen(theme.colour("muted")), maxTickLength=0
        )
        self.described = Axis("")
        self._line = QFontMetrics(font).height()
        self._label_colour = theme.colour("ink").name()
        self.setStyle(tickFont=font, tickTextOffset=3, maxTickLevel=1, maxTextLevel=0, hideOverlappingLabels=False)
        self.label.setFont(font)
        self.enableAutoSIPrefix(False)
        self.setGrid(45)
        self.setZValue(-1000)
        if side == "bottom":
            self.setHeight(2 * self._line + 5)

    def boundingRect(self) -> QRectF:
        """With room for the numbers at the very ends, which would otherwise be left out."""
        return QRectF(super().boundingRect()).adjusted(-12, -8, 12, 8)

    def paint(self, painter: QPainter, option: Any, widget: Any) -> None:
        """pyqtgraph replays a stored picture, which a device of another resolution would stretch off the curves."""
        if widget is not None:
            super().paint(painter, option, widget)
            return
        painter.setFont(self.style["tickFont"])
        if (strokes := self.generateDrawSpecs(painter)) is not None:
            self.drawPicture(painter, *strokes)

    def describe(self, axis: Axis) -> None:
        self.described = axis
        self.setLabel(
            html.escape(units.titled(axis.label, axis.unit) if axis.label else axis.unit.label),
            color=self._label_colour,
        )
        if self.orientation == "left":
            # The same for all others, so that plots above one another line up.
            widest = ["00", *(name for _, name in axis.named)] if axis.whole else ["−00000"]
            self.setWidth(self._line + max(map(QFontMetrics(self.style["tickFont"]).horizontalAdvance, widest)) + 9)
        self.resizeEvent(None)

    def tickValues(self, low: float, high: float, size: float) -> list[tuple[float, list[float]]]:
        low, high = sorted((low, high))
        room = max(size / (self._line * (1.3 if self.orientation == "left" else 2.8)), 2.0)
        if not 1e-200 < high - low < 1e200:
            return []
        if not self.described.log:
            step = _round_step((high - low) / min(room, 16 if self.described.whole else 11), self.described.whole)
            while math.floor(high / step) <= math.ceil(low / step) and not (self.described.whole and step == 1):
                step = _round_step(step / 2.6, self.described.whole)
            return [(step, [index * step for index in range(math.ceil(low / step), math.floor(high / step) + 1)])]
        if not -30 < low < high < 30:
            return []
        decades = range(math.floor(low), math.ceil(high) + 1)

        def at(*digits: float) -> list[float]:
            return [
                value for decade in decades for digit in digits if low <= (value := decade + math.log10(digit)) <= high
            ]

        choices = (at(*range(1, 10)), at(1, 2, 5), at(1))
        needs = (22 * (high - low), 3.2 * (high - low), high - low)
        labelled = next(
            (ticks for ticks, need in zip(choices, needs, strict=True) if need <= room),
            at(1)[:: math.ceil((high - low) / room)],
        )
        return [(1.0, labelled), (0.1, choices[0] if high - low < 6 else [])]

    def tickStrings(self, values: list[float], _scale: Any, _spacing: float) -> list[str]:
        return [
            dict(self.described.named).get(value)
            or f"{10**value if self.described.log else value:.6g}".replace("-", "−").replace("e−0", "e−")
            for value in values
        ]


def _round_step(least: float, whole: bool) -> float:
    power = 10 ** math.floor(math.log10(least))
    step = next(digit * power for digit in (1, 2, 5, 10) if digit * power >= least)
    return float(max(step, 1) if whole else step)
