"""A plot's title and legend, above the axes where they hide no data. All text is drawn as plain text."""

from collections.abc import Iterable, Sequence
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen

from yure.show.figure import Colour, Figure, Style
from yure_app.gui.appearance.theme import Theme

# One entry of a legend: a series' name, colour and style.
Entry = tuple[str, QColor, Style]
# The width of an entry's line sample and the gap between entries, in pixels, then the most lines in a header.
_SAMPLE_WIDTH, _GAP, _MOST_LINES = 18, 10, 8


def coloured(legend: Iterable[tuple[str, Colour, Style]], theme: Theme) -> list[Entry]:
    """The legend's entries, with each palette index or colour role replaced by the theme's colour."""
    return [(name, theme.colour(colour), style) for name, colour, style in legend]


def shared_legend(figures: Sequence[Figure]) -> list[tuple[str, Colour, Style]]:
    """The legend of the figures that share one, with each name once.

    The cases, which have numbered colours, come first. Summaries such as the mean, which have named colours, follow.
    """
    entries: dict[str, tuple[str, Colour, Style]] = {}
    for entry in (entry for figure in figures if figure.shares_legend for entry in figure.legend):
        entries.setdefault(entry[0], entry)
    return sorted(entries.values(), key=lambda entry: isinstance(entry[1], str))


def paint_header(
    painter: QPainter | None, font: QFont, width: float, title: str, entries: Sequence[Entry], ink: QColor
) -> float:
    """Draw the title and then the legend, wrapped to `width`. Returns the height used, in pixels.

    With `painter` None, the height is only measured.
    """
    bold = QFont(font)
    bold.setBold(True)
    metrics = QFontMetricsF(font)
    line = metrics.height() + 1
    title = QFontMetricsF(bold).elidedText(title, Qt.TextElideMode.ElideMiddle, width - 4)
    x, y = 2 + (QFontMetricsF(bold).horizontalAdvance(title) + _GAP if title else 0), 0.0
    if painter:
        painter.setFont(bold)
        painter.setPen(ink)
        painter.drawText(QPointF(2, metrics.ascent()), title)
        painter.setFont(font)
    for name, colour, style in entries:
        name = metrics.elidedText(name, Qt.TextElideMode.ElideMiddle, width - _SAMPLE_WIDTH - _GAP)
        needed = _SAMPLE_WIDTH + 3 + metrics.horizontalAdvance(name)
        if x + needed > width:
            x, y = 2.0, y + line
        if y >= _MOST_LINES * line:
            return y
        if painter:
            _paint_sample(painter, QPointF(x + _SAMPLE_WIDTH / 2, y + line / 2), colour, style)
            painter.setPen(ink)
            painter.drawText(QPointF(x + _SAMPLE_WIDTH + 3, y + metrics.ascent()), name)
        x += needed + _GAP
    return y + line + 2


def _paint_sample(painter: QPainter, centre: QPointF, colour: QColor, style: Style) -> None:
    """Draw the short line, symbol or patch that shows a series' style in the legend."""
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setBrush(Qt.BrushStyle.NoBrush if style == "rings" else colour)
    painter.setPen(
        QPen(
            colour,
            {"thin": 1.0, "dotted": 1.3, "rings": 1.2, "bold": 3.0}.get(style, 2.0),
            Qt.PenStyle.DotLine if style in ("dashed", "dotted") else Qt.PenStyle.SolidLine,
        )
    )
    if style in ("area", "band"):
        painter.fillRect(QRectF(centre.x() - 6, centre.y() - 4, 12, 8), colour)
    elif style == "crosses":
        for tilt in (-4, 4):
            painter.drawLine(centre + QPointF(-4, tilt), centre + QPointF(4, -tilt))
    elif style == "triangles":
        painter.drawPolygon([centre + QPointF(*corner) for corner in ((-4, 3), (4, 3), (0, -4))])
    elif style in ("points", "rings"):
        painter.drawEllipse(centre, 2.5, 2.5)
    else:
        painter.drawLine(centre - QPointF(_SAMPLE_WIDTH / 2 - 2, 0), centre + QPointF(_SAMPLE_WIDTH / 2 - 2, 0))


class Header(pg.GraphicsWidget):
    def __init__(self, ink: QColor) -> None:
        super().__init__()
        self.title, self.ink = "", ink
        self.entries: Sequence[Entry] = ()

    def show_text(self, title: str, entries: Sequence[Entry]) -> None:
        self.title, self.entries = title, entries
        self.resizeEvent(None)
        self.update()

    def resizeEvent(self, _event: Any) -> None:
        height = paint_header(None, self.font(), max(self.size().width(), 80), self.title, self.entries, self.ink)
        if height != self.maximumHeight():
            self.setFixedHeight(height)

    def paint(self, painter: QPainter, *_: Any) -> None:
        paint_header(painter, self.font(), self.size().width(), self.title, self.entries, self.ink)
