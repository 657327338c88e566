"""A frame's interacting columns: one end's paths within its strength curves, over a table of all."""

from PySide6.QtWidgets import QWidget

from yure.analysis.member_limits import axial_display as column_display
from yure.base.values import Floats
from yure.model import Model
from yure.show.language import tr
from yure_app.gui.plots.grid import PlotGrid
from yure_app.gui.widgets.basics import Part, column, combo, row, set_options
from yure_app.gui.widgets.tables import TableView


class ColumnPage(QWidget):
    def __init__(self, *extras: Part) -> None:
        super().__init__()
        self.end, self.paths, self.peaks = combo(tr("The column end whose paths are drawn")), PlotGrid(3), TableView()
        self.peaks.setToolTip(tr("Click a row to see that column"))
        self.peaks.clicked.connect(lambda index: self._choose(2 * index.row() + self.end.currentIndex() % 2))
        self.end.activated.connect(self._choose)
        self.setLayout(column(row(*extras, self.end, None, margin=3), (self.paths, 3), (self.peaks, 2), spacing=3))
        self._model: Model | None = None
        self._is_chosen = False

    def _choose(self, end: int) -> None:
        self._is_chosen = True
        self.end.setCurrentIndex(end)

    def offer(self, model: Model, governing: int | None) -> None:
        """The governing end is shown until the user chooses another."""
        if model is not self._model:
            self._model, self._is_chosen = model, False
            set_options(self.end, enumerate(column_display.end_names(model)))
        if governing is not None and not self._is_chosen:
            self.end.blockSignals(True)
            self.end.setCurrentIndex(governing)
            self.end.blockSignals(False)

    def show_peaks(self, model: Model, peaks: Floats | None) -> None:
        for table in column_display.peak_tables(model, peaks):
            self.peaks.show_table(table)
