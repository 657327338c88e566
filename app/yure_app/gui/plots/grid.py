"""Several figures side by side."""

import math
from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtGui import QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QGridLayout, QWidget

from yure.show.figure import Figure
from yure_app.gui.look import theme
from yure_app.gui.plots.header import Entry, coloured, paint_header, shared_legend
from yure_app.gui.plots.plot import Plot, small_font
from yure_app.gui.widgets.basics import column


class _Legend(QWidget):
    entries: Sequence[Entry] = ()

    def show_entries(self, entries: Sequence[Entry]) -> None:
        self.entries = entries
        self.setFixedHeight(round(self._paint(None)) + 3 if entries else 0)
        self.update()

    def _paint(self, painter: QPainter | None) -> float:
        ink = theme.current().colour("ink")
        return paint_header(painter, small_font(self.font()), max(self.width() - 8, 80), "", self.entries, ink)

    def resizeEvent(self, _event: QResizeEvent) -> None:
        self.show_entries(self.entries)

    def paintEvent(self, _event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), theme.current().colour("paper"))
            painter.translate(4, 3)
            self._paint(painter)


class PlotGrid(QWidget):
    picked = Signal(int, int, int)
    """The plot, and the series and point nearest a click in it."""

    def __init__(self, columns: int = 0) -> None:
        """With no number of `columns`, about as many as rows; of profiles, up to six."""
        super().__init__()
        self.plots: list[Plot] = []
        self._columns, self._grid, self.legend = columns, QGridLayout(), _Legend()
        self._grid.setSpacing(3)
        self.setLayout(column(self.legend, (self._grid, 1), spacing=0))

    def show_figures(self, figures: Sequence[Figure], columns: int = 0) -> None:
        if len(figures) != len(self.plots):
            self._columns = columns or self._columns
            self._arrange(len(figures), all(figure.slim for figure in figures))
        self.legend.show_entries(coloured(shared_legend(figures), theme.current()))
        for plot, figure in zip(self.plots, figures, strict=True):
            plot.show_figure(figure)

    def _arrange(self, count: int, are_slim: bool) -> None:
        for plot in self.plots:
            self._grid.removeWidget(plot)
        for plot in self.plots[count:]:
            plot.hide()
            plot.deleteLater()
        del self.plots[count:]
        while len(self.plots) < count:
            self.plots.append(Plot())
            self.plots[-1].picked.connect(partial(self.picked.emit, len(self.plots) - 1))
        rows = math.ceil(count / 6) + (count in (5, 6)) if are_slim else 0
        columns = self._columns or math.ceil(count / rows if rows else math.sqrt(count))
        for index, plot in enumerate(self.plots):
            self._grid.addWidget(plot, *divmod(index, columns))

    def set_time(self, time: float | None) -> None:
        for plot in self.plots:
            plot.set_time(time)
