"""Several figures side by side."""

import math
from collections.abc import Sequence

from PySide6.QtWidgets import QGridLayout, QWidget

from yure.show.figure import Figure
from yure_app.gui.plots.plot import Plot


class PlotGrid(QWidget):
    def __init__(self, columns: int = 0) -> None:
        """With no number of `columns`, about as many as rows."""
        super().__init__()
        self.plots: list[Plot] = []
        self._columns = columns
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setSpacing(3)

    def show_figures(self, figures: Sequence[Figure], columns: int = 0) -> None:
        if len(figures) != len(self.plots):
            self._columns = columns or self._columns
            self._arrange(len(figures))
        for plot, figure in zip(self.plots, figures, strict=True):
            plot.show_figure(figure)

    def _arrange(self, count: int) -> None:
        for plot in self.plots:
            self._grid.removeWidget(plot)
        for plot in self.plots[count:]:
            plot.hide()
            plot.deleteLater()
        self.plots = self.plots[:count] + [Plot() for _ in range(count - len(self.plots))]
        columns = self._columns or math.ceil(math.sqrt(count))
        for index, plot in enumerate(self.plots):
            self._grid.addWidget(plot, *divmod(index, columns))

    def set_time(self, time: float | None) -> None:
        for plot in self.plots:
            plot.set_time(time)
