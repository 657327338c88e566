"""Several figures side by side."""

import math
from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QGridLayout, QScrollArea, QWidget

from yure.show.figure import Figure
from yure_app.gui.appearance import theme
from yure_app.gui.plots.header import Entry, coloured, paint_header, shared_legend
from yure_app.gui.plots.plot import Plot, small_font
from yure_app.gui.widgets.basics import column, holding

_MIN_PROFILE_SIZE = 10, 11
"""The smallest width and height of a profile over the building's height, in multiples of a text line's height."""
# With more series than this, one plot is drawn in each turn of the event loop, so that the window stays responsive.
_MOST_SERIES_AT_ONCE = 100


class _Legend(QWidget):
    """The legend that the plots of a grid share."""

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
    """Carries the indices of the clicked plot, and of the series and the point nearest to the click."""

    def __init__(self, columns: int = 0) -> None:
        """With `columns` = 0, the grid chooses its own number of columns.

        It is then about square, except for profiles over the height. Those take as many columns as fit, up to six, and
        scroll if the rows do not fit.
        """
        super().__init__()
        self.plots: list[Plot] = []
        self._columns, self._grid, self.legend = columns, QGridLayout(), _Legend()
        self._are_profiles, self._shape = False, (0, 0, False)
        self._undrawn: list[tuple[Plot, Figure]] = []
        self._drawing = QTimer(self, interval=0)
        self._drawing.timeout.connect(self._draw_next)
        self._grid.setSpacing(3)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self.area = QScrollArea(widgetResizable=True)
        self.area.setFrameShape(QScrollArea.Shape.NoFrame)
        self.area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.area.setWidget(holding(self._grid))
        self.setLayout(column(self.legend, (self.area, 1), spacing=0))

    def show_figures(self, figures: Sequence[Figure], columns: int = 0) -> None:
        self._columns, self._are_profiles = columns or self._columns, all(figure.slim for figure in figures)
        for plot in self.plots[len(figures) :]:
            self._grid.removeWidget(plot)
            plot.hide()
            plot.deleteLater()
        del self.plots[len(figures) :]
        while len(self.plots) < len(figures):
            self.plots.append(Plot())
            self.plots[-1].picked.connect(partial(self.picked.emit, len(self.plots) - 1))
        self._arrange()
        self.legend.show_entries(coloured(shared_legend(figures), theme.current()))
        self._undrawn = list(zip(self.plots, figures, strict=True))
        if sum(len(figure.series) for figure in figures) > _MOST_SERIES_AT_ONCE:
            self._drawing.start()
        else:
            while self._undrawn:
                self._draw_next()

    @property
    def is_drawing(self) -> bool:
        """Whether some plots are still waiting to be drawn."""
        return bool(self._undrawn)

    def _draw_next(self) -> None:
        if self._undrawn:
            plot, figure = self._undrawn.pop(0)
            plot.show_figure(figure)
        if not self._undrawn:
            self._drawing.stop()

    def resizeEvent(self, _event: QResizeEvent) -> None:
        self._arrange()

    def _arrange(self) -> None:
        count, (min_width, min_height) = (
            len(self.plots),
            (each * self.fontMetrics().height() for each in _MIN_PROFILE_SIZE),
        )
        columns, scrolls = self._columns or math.ceil(math.sqrt(count)), False
        if self._are_profiles and count and not self._columns:
            rows = math.ceil(count / min(max(self.width() // min_width, 1), 6))
            rows = max(rows, 1 + (count in (5, 6)))
            columns, scrolls = math.ceil(count / rows), rows > 2 and rows * min_height > self.height()
        if self._shape == (count, columns, scrolls):
            return
        self._shape = count, columns, scrolls
        for index, plot in enumerate(self.plots):
            self._grid.removeWidget(plot)
            self._grid.addWidget(plot, *divmod(index, columns))
            plot.passes_wheel = scrolls
            plot.setMinimumSize(1, min_height if scrolls else 1)

    def set_time(self, time: float | None) -> None:
        for plot in self.plots:
            plot.set_time(time)
