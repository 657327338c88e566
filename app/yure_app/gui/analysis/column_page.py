"""The Columns page, for a frame whose column hinges have axial force–moment interaction.

It plots the force paths of one column end within its strength curves. A table below gives the peaks of all columns.
"""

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
        # Column c has the ends 2c (foot) and 2c + 1 (head). A click changes the column and keeps foot or head.
        self.peaks.clicked.connect(lambda index: self._choose(2 * index.row() + self.end.currentIndex() % 2))
        self.end.activated.connect(self._choose)
        self.setLayout(column(row(*extras, self.end, None, margin=3), (self.paths, 3), (self.peaks, 2), spacing=3))
        self._model: Model | None = None
        self._user_has_chosen = False

    def _choose(self, end: int) -> None:
        self._user_has_chosen = True
        self.end.setCurrentIndex(end)

    def offer(self, model: Model, governing: int | None) -> None:
        """List the model's column ends. The end `governing` is selected until the user chooses another."""
        if model is not self._model:
            self._model, self._user_has_chosen = model, False
            set_options(self.end, enumerate(column_display.end_names(model)))
        if governing is not None and not self._user_has_chosen:
            self.end.blockSignals(True)
            self.end.setCurrentIndex(governing)
            self.end.blockSignals(False)

    def show_peaks(self, model: Model, peaks: Floats | None) -> None:
        """Fill the table from `peaks`, the axial forces in kN as (column, least or greatest)."""
        for table in column_display.peak_tables(model, peaks):
            self.peaks.show_table(table)
