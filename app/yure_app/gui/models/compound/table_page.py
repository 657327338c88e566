"""The page on which a maker's table of Geq, Heq and U is typed, pasted or imported."""

from functools import partial

from PySide6.QtCore import QMimeData, Signal
from PySide6.QtWidgets import QApplication, QGridLayout, QPlainTextEdit, QWidget

from yure.base.messages import InputError, Message
from yure.importers.compound_table import QUANTITIES, CompoundTable, compound_source, has_headings, table_text
from yure.importers.spreadsheet.block import pasted_source
from yure.model.components.compound import Compound
from yure.show.language import tr
from yure_app.gui.widgets import dialogs
from yure_app.gui.widgets.basics import button, column, combo, label, row, set_options

# No table of a compound is longer, so more text is not put into the box, where it would freeze the window.
_MOST_CHARACTERS = 20_000


class _TableText(QPlainTextEdit):
    table_pasted = Signal(str)
    """Carries a pasted table that has its own headings, and so takes the place of the text."""

    def insertFromMimeData(self, source: QMimeData) -> None:
        if len(text := source.text()) > _MOST_CHARACTERS or has_headings(text):
            self.table_pasted.emit(text)
        else:
            super().insertFromMimeData(source)


class TablePage(QWidget):
    changed = Signal()
    replaced = Signal()
    """Another table has been pasted or imported."""

    def __init__(self, present: Compound | None) -> None:
        super().__init__()
        self.text, self._notices = _TableText(table_text(present)), list[Message]()
        self.text.setAccessibleName(tr("Maker's table"))
        self.text.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        self.text.setTabStopDistance(self.fontMetrics().horizontalAdvance("Geq (N/mm²) 0"))
        self.paste = button(tr("Paste"), tr("Replace the table by the clipboard's, with its headings"), self._paste)
        self.load = button(tr("Import…"), tr("Replace the rows by those of a CSV or xlsx file"), self._import)
        self.units = {key: combo(tr("This column's unit")) for key in QUANTITIES}
        self._labels, grid = {key: label(each.symbol, wrap=False) for key, each in QUANTITIES.items()}, QGridLayout()
        for place, (key, box) in enumerate(self.units.items()):
            sizes = [each for each in QUANTITIES[key].sizes if each != "–"]
            names = [(each, tr("Ratio, not %") if each == "ratio" else each) for each in sizes]
            set_options(box, [(None, tr("Unit?")), *names])
            box.currentIndexChanged.connect(self.changed)
            grid.addWidget(self._labels[key], 0, place)
            grid.addWidget(box, 1, place)
        about = tr("A row for each shear strain, with Geq, Heq and, if the maker gives it, U.")
        self.setLayout(column(label(about, "muted"), row(self.paste, self.load, None), (self.text, 1), grid, margin=6))
        self.text.textChanged.connect(self.changed)
        self.text.table_pasted.connect(self._paste)
        self._ask_units([])

    def _ask_units(self, keys: list[str]) -> None:
        """Show the lists of units for these columns alone."""
        for key, box in self.units.items():
            for part in (box, self._labels[key]):
                part.setVisible(key in keys)

    def _replace(self, text: str, notices: tuple[Message, ...] = ()) -> None:
        """Take another table. The units that were chosen for the last one are forgotten."""
        if len(text) > _MOST_CHARACTERS:
            raise InputError("compound.long", "this is far too long for a compound's table. Is it the right one?")
        self.blockSignals(True)
        self._notices = list(notices)
        for box in self.units.values():
            box.setCurrentIndex(0)
        self.text.setPlainText(text)
        self.blockSignals(False)
        self.replaced.emit()
        self.changed.emit()

    def _paste(self, text: str | None = None) -> None:
        with dialogs.reporting(self):
            self._replace(text or QApplication.clipboard().text())

    def _import(self) -> None:
        if path := dialogs.ask_table(self):
            with dialogs.reporting(self):
                source = dialogs.opened_table(self, partial(compound_source, path))
                self._replace(source.text, source.notices)

    def compound(self) -> tuple[Compound | None, list[Message]]:
        """The table's compound and its notices, or None while it has no rows. It raises `InputError` for a fault."""
        text = self.text.toPlainText()
        self._ask_units([])
        if text.strip() in ("", table_text(None).strip()):
            return None, []
        table = CompoundTable.read(pasted_source(text))
        self._ask_units(unstated := [key for key, unit in table.stated.items() if unit is None])
        given = {key: self.units[key].currentData() for key in unstated}
        if missing := [QUANTITIES[key].symbol for key, unit in given.items() if unit is None]:
            raise InputError("compound.choose-unit", "Choose the unit of {names}.", names=", ".join(missing))
        return table.compound(given), [*self._notices, *table.notices]
