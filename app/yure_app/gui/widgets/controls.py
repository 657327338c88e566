"""The control for each kind of form field.

A control has a `widget`, a `read` method that returns its value, and a `write` method that shows a value. It calls
`edited` when its value changes.
"""

from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QComboBox, QLineEdit, QListWidget, QListWidgetItem

from yure.show.form import Choice, Field, Tick, Ticks
from yure_app.gui.widgets.basics import combo, plain_tip, set_options
from yure_app.gui.widgets.wrapping import wrap_names


class Line:
    """A line of text, for any field that has no other control."""

    def __init__(self, field: Field, edited: Callable[[], None]) -> None:
        self._field, self.widget = field, (widget := QLineEdit())
        widget.setMinimumWidth(56)
        widget.setPlaceholderText(field.blank or "")
        widget.editingFinished.connect(lambda: edited() if widget.isModified() else None)

    def read(self) -> Any:
        return self._field.parse(self.widget.text())

    def write(self, value: Any) -> None:
        self.widget.setText(self._field.text(value))
        self.widget.setCursorPosition(0)


class DropDown:
    def __init__(self, field: Choice, edited: Callable[[], None]) -> None:
        self.widget = combo(field.tip, field.options)
        self.widget.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.widget.setMinimumContentsLength(5)
        self.widget.currentIndexChanged.connect(lambda: edited())

    def read(self) -> Any:
        return self.widget.currentData()

    def write(self, value: Any) -> None:
        box = self.widget
        box.setCurrentIndex(next((index for index in range(box.count()) if box.itemData(index) == value), -1))

    def offer(self, options: Sequence[tuple[Any, str]]) -> None:
        set_options(self.widget, options)
        self.widget.view().setMinimumWidth(min(self.widget.view().sizeHintForColumn(0) + 24, 700))


class TickList:
    def __init__(self, field: Ticks, edited: Callable[[], None]) -> None:
        self.widget = QListWidget()
        self.widget.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        wrap_names(self.widget)
        self.widget.setStyleSheet("QListView::item { padding: 0; }")
        self.offer(field.options)
        self.widget.itemChanged.connect(lambda: edited())

    def _items(self) -> list[tuple[Any, QListWidgetItem]]:
        items = map(self.widget.item, range(self.widget.count()))
        return [(item.data(Qt.ItemDataRole.UserRole), item) for item in items]

    def read(self) -> Any:
        return tuple(value for value, item in self._items() if item.checkState() == Qt.CheckState.Checked)

    def write(self, value: Any) -> None:
        for option, item in self._items():
            item.setCheckState(Qt.CheckState.Checked if option in (value or ()) else Qt.CheckState.Unchecked)

    def offer(self, options: Sequence[tuple[Any, str]]) -> None:
        if list(options) != [(value, item.text()) for value, item in self._items()]:
            ticked = self.read()
            self.widget.clear()
            for value, text in options:
                item = QListWidgetItem(text)
                item.setData(Qt.ItemDataRole.UserRole, value)
                item.setToolTip(plain_tip(text))
                item.setCheckState(Qt.CheckState.Checked if value in ticked else Qt.CheckState.Unchecked)
                self.widget.addItem(item)
        metrics = self.widget.fontMetrics()
        lines = sum(1 + metrics.horizontalAdvance(text) // (12 * metrics.height()) for _, text in options)
        self.widget.setFixedHeight(min(max(lines, 1), 8) * (metrics.height() + 3) + 6)


class TickBox:
    def __init__(self, field: Tick, edited: Callable[[], None]) -> None:
        self.widget = QCheckBox(field.label)
        self.widget.toggled.connect(lambda: edited())

    def read(self) -> Any:
        return self.widget.isChecked()

    def write(self, value: Any) -> None:
        self.widget.setChecked(bool(value))


CONTROLS: dict[type[Field], Any] = {Choice: DropDown, Ticks: TickList, Tick: TickBox}
"""The control for each class of field. A control that opens forms of its own adds itself from its own module."""


def control_for(field: Field, edited: Callable[[], None]) -> Any:
    return CONTROLS.get(type(field), Line)(field, edited)
