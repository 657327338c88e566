"""The page on which measured responses are drawn over the computed ones."""

from typing import Any

from PySide6.QtWidgets import QWidget

from yure.analysis.measured.comparison import label_of
from yure.analysis.measured.display import comparison_figures
from yure.show.figure import Figure
from yure.show.language import tr
from yure_app.gui.plots.grid import PlotGrid
from yure_app.gui.widgets.basics import column, combo, row, set_options

# More plots than this would be too low to read, so the user then chooses among groups of them.
_MOST_PLOTS = 3


class MeasuredPage(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.choice, self.grid, self._figures = combo(tr("The measurements shown")), PlotGrid(1), list[Figure]()
        self.choice.currentIndexChanged.connect(self._draw)
        self.setLayout(column(row(self.choice, None), (self.grid, 1), spacing=0))

    def show_result(self, result: Any) -> None:
        """`result` is that of a time history or of a sequence."""
        self._figures = comparison_figures(result.model, result.comparisons)
        names = [label_of(number, each) for number, each in enumerate(result.comparisons, 1)]
        firsts = range(0, len(names), _MOST_PLOTS)
        set_options(self.choice, [(first, ", ".join(names[first : first + _MOST_PLOTS])) for first in firsts])
        self.choice.setVisible(len(firsts) > 1)
        self._draw()

    def _draw(self) -> None:
        self.grid.show_figures(self._figures[self.choice.currentData() or 0 :][:_MOST_PLOTS])
