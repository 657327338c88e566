"""The list of a project's entries on the left of a tab."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from yure_app.gui.widgets.basics import plain_tip
from yure_app.gui.widgets.wrapping import wrap_names


class EntryList(QListWidget):
    chosen = Signal()

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        wrap_names(self)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._entries: dict[int, str] = {}
        self.currentRowChanged.connect(lambda: self.chosen.emit())

    @property
    def key(self) -> int | None:
        """The project's key of the selected entry, or None."""
        return list(self._entries)[self.currentRow()] if self.currentRow() >= 0 else None

    def choose(self, key: int) -> None:
        self.setCurrentRow(list(self._entries).index(key))

    def show_entries(self, entries: dict[int, str]) -> None:
        """Show these names by their keys, without emitting a signal.

        The selection stays on its entry, or moves to a neighbour if that entry is gone.
        """
        if list(entries.items()) == list(self._entries.items()):
            return
        key, place = self.key, self.currentRow()
        self.blockSignals(True)
        self.clear()
        self._entries = dict(entries)
        for text in entries.values():
            item = QListWidgetItem(text, self)
            item.setToolTip(plain_tip(text))
        self.setCurrentRow(list(entries).index(key) if key in entries else min(max(place, 0), len(entries) - 1))
        self.blockSignals(False)
