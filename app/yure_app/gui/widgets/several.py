"""The control for a `Several` field: a column for each entry, and a row for each of the entries' parts."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from PySide6.QtWidgets import QGridLayout, QLineEdit, QWidget

from yure.base.messages import InputError
from yure.base.values import field_path
from yure.show import units
from yure.show.form import Several, Values
from yure.show.language import tr
from yure_app.gui.widgets.basics import button, column, label, menu_button, row
from yure_app.gui.widgets.controls import control_for


class Columns:
    def __init__(self, field: Several, edited: Callable[[], None]) -> None:
        self._field, self._edited, self._entries = field, edited, list[Values]()
        self.widget, self._grid = QWidget(), QGridLayout()
        self._captions: dict[str, QWidget] = {}
        self._hidden: set[str] = set()
        self.cells: list[dict[str, Any]] = []
        self._grid.setHorizontalSpacing(3)
        self._grid.setVerticalSpacing(1)
        for line, part in enumerate(field.parts[1:], 1):
            caption = label(units.titled(part.label, part.unit), "muted")
            caption.setToolTip(f"<qt>{part.tip}</qt>")
            self._captions[part.key] = caption
            self._grid.addWidget(caption, 2 * line - 1, 0, 1, field.most)
        self._models: Sequence[Any] | None = None
        self.add = button(tr("Add"), tr("Add a column"), self._add)
        removals = [
            (tr("Column {number}", number=place + 1), partial(self._remove, place)) for place in range(field.most)
        ]
        self.remove = menu_button(tr("Remove"), tr("Remove a column"), removals)
        self.widget.setLayout(column(self._grid, row(self.add, self.remove, spacing=3), spacing=3))

    def suit(self, models: Sequence[Any]) -> None:
        """Hide the rows that suit none of these models."""
        self._models = models
        self._hidden = {
            part.key
            for part in self._field.parts
            if part.is_hidden(models, [entry.get(part.key) for entry in self._entries])
        }
        for key, caption in self._captions.items():
            for widget in (caption, *(controls[key].widget for controls in self.cells[: len(self._entries)])):
                widget.setVisible(key not in self._hidden)

    def _add(self) -> None:
        self._set([*self._entries, self._field.following(self._entries[-1])])

    def _remove(self, place: int) -> None:
        self._set([*self._entries[:place], *self._entries[place + 1 :]])

    def _set(self, entries: list[Values]) -> None:
        self.write(entries)
        self._edited()

    def write(self, value: Any) -> None:
        self._entries = [dict(entry) for entry in value or ()]
        while len(self.cells) < len(self._entries):
            self.cells.append({part.key: control_for(part, self._edited) for part in self._field.parts})
            for line, (part, control) in enumerate(zip(self._field.parts, self.cells[-1].values(), strict=True)):
                control.widget.setMinimumWidth(30)
                control.widget.setAccessibleName(f"{part.label} {len(self.cells)}")
                control.widget.setToolTip(f"<qt>{part.tip}</qt>")
                self._grid.addWidget(control.widget, 2 * line, len(self.cells) - 1)
        for place, controls in enumerate(self.cells):
            self._grid.setColumnStretch(place, int(place < len(self._entries)))
            for key, control in controls.items():
                control.widget.setVisible(place < len(self._entries) and key not in self._hidden)
                control.widget.blockSignals(True)
                control.write(self._entries[place].get(key) if place < len(self._entries) else None)
                control.widget.blockSignals(False)
        self.add.setEnabled(len(self._entries) < self._field.most)
        self.remove.setEnabled(len(self._entries) > 1)
        for place, action in enumerate(self.remove.menu().actions()):
            action.setVisible(place < len(self._entries))
        if self._models is not None:
            self.suit(self._models)

    def read(self) -> list[Values]:
        entries = [dict(entry) for entry in self._entries]
        for place, entry in enumerate(entries):
            for part in self._field.parts:
                control = self.cells[place][part.key]
                # An untouched number keeps all its digits, not only those shown.
                if not isinstance(control.widget, QLineEdit) or control.widget.text() != part.text(entry.get(part.key)):
                    try:
                        entry[part.key] = control.read()
                    except InputError as error:
                        raise error.at(field=field_path([self._field.key, place, part.key])) from None
        return entries

    def widgets(self) -> dict[str, QWidget]:
        """Each cell's widget, under the field path by which an error would name that cell."""
        return {
            field_path([self._field.key, place, key]): control.widget
            for place, controls in enumerate(self.cells)
            for key, control in controls.items()
        }
