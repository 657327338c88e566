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
    """One axis of a plot. On a log axis the view's coordinates are log₁₀ of the values."""

    def __init__(self, side: str, theme: Theme, font: QFont) -> None:
        super().__init__(
            side, pen=pg.mkPen(theme.colour("muted")), textPen=pg.mkPen(theme.colour("muted")), maxTickLength=0
        )
        self.definition = Axis("")
        self._line_height = QFontMetrics(font).height()
        self._label_colour = theme.colour("ink").name()
        self.setStyle(tickFont=font, tickTextOffset=3, maxTickLevel=1, maxTextLevel=0, hideOverlappingLabels=False)
        self.label.setFont(font)
        self.enableAutoSIPrefix(False)
        self.setGrid(45)
        self.setZValue(-1000)
        if side == "bottom":
            self.setHeight(2 * self._line_height + 5)

    def boundingRect(self) -> QRectF:
        """The axis's bounds, enlarged so that pyqtgraph does not leave out the numbers at its very ends."""
        return QRectF(super().boundingRect()).adjusted(-12, -8, 12, 8)

    def paint(self, painter: QPainter, option: Any, widget: Any) -> None:
        """Paint the axis. For an export, where `widget` is None, it is drawn afresh.

        pyqtgraph normally replays a stored picture of the axis. A device of another resolution would stretch that
        picture, so that the ticks would no longer line up with the curves.
        """
        if widget is not None:
            super().paint(painter, option, widget)
            return
        painter.setFont(self.style["tickFont"])
        if (strokes := self.generateDrawSpecs(painter)) is not None:
            self.drawPicture(painter, *strokes)

    def describe(self, axis: Axis) -> None:
        """Take the label, the unit and the kind of scale from `axis`."""
        self.definition = axis
        self.setLabel(
            html.escape(units.titled(axis.label, axis.unit) if axis.label else axis.unit.label),
            color=self._label_colour,
        )
        if self.orientation == "left":
            # Axes of real numbers all have the same width, so that plots above one another line up.
            widest = ["00", *(name for _, name in axis.named)] if axis.whole else ["−00000"]
            self.setWidth(
                self._line_height + max(map(QFontMetrics(self.style["tickFont"]).horizontalAdvance, widest)) + 9
            )
        self.resizeEvent(None)

    def tickValues(self, low: float, high: float, size: float) -> list[tuple[float, list[float]]]:
        """The ticks between `low` and `high` on an axis of `size` pixels, as (spacing, positions) for each level.

        A linear axis has round steps. A log axis labels 1 to 9, or 1, 2 and 5, or only 1 in each decade, whichever is
        the densest that fits. Its second level is the unlabelled grid.
        """
        low, high = sorted((low, high))
        labels_that_fit = max(size / (self._line_height * (1.3 if self.orientation == "left" else 2.8)), 2.0)
        if not 1e-200 < high - low < 1e200:
            return []
        if not self.definition.log:
            step = _round_step(
                (high - low) / min(labels_that_fit, 16 if self.definition.whole else 11), self.definition.whole
            )
            while math.floor(high / step) <= math.ceil(low / step) and not (self.definition.whole and step == 1):
                step = _round_step(step / 2.6, self.definition.whole)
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
            (ticks for ticks, need in zip(choices, needs, strict=True) if need <= labels_that_fit),
            at(1)[:: math.ceil((high - low) / labels_that_fit)],
        )
        return [(1.0, labelled), (0.1, choices[0] if high - low < 6 else [])]

    def tickStrings(self, values: list[float], _scale: Any, _spacing: float) -> list[str]:
        return [
            dict(self.definition.named).get(value)
            or f"{10**value if self.definition.log else value:.6g}".replace("-", "−").replace("e−0", "e−")
            for value in values
        ]


def _round_step(least: float, whole: bool) -> float:
    """The smallest step of 1, 2 or 5 times a power of ten that is at least `least`. With `whole` it is at least 1."""
    power = 10 ** math.floor(math.log10(least))
    step = next(digit * power for digit in (1, 2, 5, 10) if digit * power >= least)
    return float(max(step, 1) if whole else step)
