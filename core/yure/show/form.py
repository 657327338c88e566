"""The kinds of field in a form. A key with dots reaches into nested values."""

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QComboBox, QLineEdit, QListWidget, QListWidgetItem, QWidget

from yure.show import units
from yure.show.units import Unit
from yure.typed import parse_number, parse_numbers
from yure_app.gui.widgets.basics import combo, plain_tip, set_options

Values = dict[str, Any]


def equals(*keys_and_values: Any) -> Callable[[Values], bool]:
    return lambda values: all(
        values[key] == value for key, value in zip(keys_and_values[::2], keys_and_values[1::2], strict=True)
    )


@dataclass
class Field:
    key: str
    label: str
    tip: str
    _: KW_ONLY
    unit: Unit = units.NONE
    when: Callable[[Values], bool] | None = None
    """Shown only if this holds for the choices and ticks in the form."""
    wide: bool = False
    """Under its label rather than beside it."""
    variant: str = ""
    """Tells apart fields for one value that are never on show together, as when its unit depends on a choice."""

    @property
    def name(self) -> str:
        return f"{self.key}:{self.variant}" if self.variant else self.key

    def create(self, edited: Callable[[], None]) -> QWidget:
        widget = QLineEdit()
        widget.setMinimumWidth(56)
        widget.editingFinished.connect(lambda: edited() if widget.isModified() else None)
        return widget

    def read(self, widget: Any) -> Any:
        return widget.text()

    def write(self, widget: Any, value: Any) -> None:
        widget.setText(self.text(value))
        widget.setCursorPosition(0)

    def text(self, value: Any) -> str:
        return "" if value is None else str(value)


@dataclass
class Number(Field):
    blank: str | None = None
    """What an empty field means; without it the field must be filled."""
    whole: bool = False
    reciprocal: bool = False
    """Shown as 1/200."""

    def create(self, edited: Callable[[], None]) -> QWidget:
        widget = super().create(edited)
        assert isinstance(widget, QLineEdit)
        widget.setPlaceholderText(self.blank or "")
        return widget

    def read(self, widget: Any) -> Any:
        if self.blank is not None and not widget.text().strip():
            return None
        value = parse_number(widget.text()) / self.unit.per_core_unit
        return int(value) if self.whole and value.is_integer() else value

    def text(self, value: Any) -> str:
        if value is None:
            return ""
        if self.whole:
            return str(value)
        return f"1/{1 / value:.8g}" if self.reciprocal and value else f"{value * self.unit.per_core_unit:.8g}"


@dataclass
class Numbers(Number):
    def read(self, widget: Any) -> Any:
        if self.blank is not None and not widget.text().strip():
            return None
        values = [value / self.unit.per_core_unit for value in parse_numbers(widget.text())]
        return tuple(int(value) if self.whole and value.is_integer() else value for value in values)

    def text(self, value: Any) -> str:
        return ", ".join(Number.text(self, each) for each in value or ())


@dataclass
class Choice(Field):
    options: Sequence[tuple[Any, str]] = ()

    def create(self, edited: Callable[[], None]) -> QWidget:
        widget = combo(self.tip, self.options)
        widget.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        widget.setMinimumContentsLength(5)
        widget.currentIndexChanged.connect(lambda: edited())
        return widget

    def read(self, widget: Any) -> Any:
        return widget.currentData()

    def write(self, widget: Any, value: Any) -> None:
        widget.setCurrentIndex(next((index for index in range(widget.count()) if widget.itemData(index) == value), -1))

    def offer(self, widget: Any, options: Sequence[tuple[Any, str]]) -> None:
        set_options(widget, options)


@dataclass
class Ticks(Choice):
    """Any number of the options."""

    def create(self, edited: Callable[[], None]) -> QWidget:
        widget = QListWidget()
        widget.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        widget.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        widget.setStyleSheet("QListView::item { padding: 0; }")
        self.offer(widget, self.options)
        widget.itemChanged.connect(lambda: edited())
        return widget

    def read(self, widget: Any) -> Any:
        items = map(widget.item, range(widget.count()))
        return tuple(
            item.data(Qt.ItemDataRole.UserRole) for item in items if item.checkState() == Qt.CheckState.Checked
        )

    def write(self, widget: Any, value: Any) -> None:
        for item in map(widget.item, range(widget.count())):
            ticked = item.data(Qt.ItemDataRole.UserRole) in (value or ())
            item.setCheckState(Qt.CheckState.Checked if ticked else Qt.CheckState.Unchecked)

    def offer(self, widget: Any, options: Sequence[tuple[Any, str]]) -> None:
        items = map(widget.item, range(widget.count()))
        if list(options) != [(item.data(Qt.ItemDataRole.UserRole), item.text()) for item in items]:
            ticked = self.read(widget)
            widget.clear()
            for value, text in options:
                item = QListWidgetItem(text)
                item.setData(Qt.ItemDataRole.UserRole, value)
                item.setToolTip(plain_tip(text))
                item.setCheckState(Qt.CheckState.Checked if value in ticked else Qt.CheckState.Unchecked)
                widget.addItem(item)
        widget.setFixedHeight(min(max(len(options), 1), 7) * (widget.fontMetrics().height() + 3) + 6)


@dataclass
class Tick(Field):
    def create(self, edited: Callable[[], None]) -> QWidget:
        widget = QCheckBox(self.label)
        widget.toggled.connect(lambda: edited())
        return widget

    def read(self, widget: Any) -> Any:
        return widget.isChecked()

    def write(self, widget: Any, value: Any) -> None:
        widget.setChecked(bool(value))
