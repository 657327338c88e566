"""The motions of a sequence in their order, each with its scale and its angle."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

from PySide6.QtWidgets import QPushButton, QWidget

from yure.analysis.fields import incidence_field, scale_field
from yure.analysis.sequence.settings import MOST_MOTIONS
from yure.show.form import Choice, Field
from yure.show.language import tr
from yure_app.gui.widgets import controls
from yure_app.gui.widgets.basics import button, column, holding, label, row


class ShocksField(Field):
    """A field whose value is a list of `Shock`."""


class Shock(NamedTuple):
    motion: int | None
    """The motion's key in the project."""
    scale: float = 1.0
    angle: float = 0.0


class _Row:
    def __init__(self, number: int, edited: Callable[[], None], remove: Callable[[], None]) -> None:
        self._numbers, self._shock = (scale_field(), incidence_field()), Shock(None)
        self.motion = controls.DropDown(Choice("motion", "", tr("From the Motions tab")), edited)
        self.scale, self.angle = (controls.Line(each, edited) for each in self._numbers)
        self.remove: QPushButton = button("×", tr("Take this motion out of the sequence"), remove)
        self.remove.setStyleSheet("QPushButton { padding-left: 6px; padding-right: 6px; min-width: 0; }")
        self._controls: list[Any] = [self.motion, self.scale, self.angle]
        for control, name in zip(self._controls, [tr("Motion"), tr("Scale"), tr("Turned by")], strict=True):
            control.widget.setAccessibleName(f"{name} {number}")
        for control, field in zip(self._controls[1:], self._numbers, strict=True):
            control.widget.setMinimumWidth(30)
            control.widget.setToolTip(f"<qt>{field.tip}</qt>")
        scale, turn, degrees = (label(each, "muted", wrap=False) for each in (tr("Scale"), tr("Turned by"), "°"))
        upper = row(label(str(number), wrap=False), (self.motion.widget, 1), self.remove, spacing=3)
        lower = row(scale, self.scale.widget, turn, self.angle.widget, degrees, spacing=3)
        self.widget = holding(column(upper, lower, spacing=1))

    def write(self, shock: Shock, options: Sequence[tuple[Any, str]]) -> None:
        self._shock = shock
        self.motion.widget.blockSignals(True)
        self.motion.offer(options)
        for control, value in zip(self._controls, shock, strict=True):
            control.write(value)
        self.motion.widget.blockSignals(False)

    def read(self) -> Shock:
        """An untouched number keeps all its digits. A motion that the project no longer has stays chosen."""
        parts = zip((self.scale, self.angle), self._numbers, self._shock[1:], strict=True)
        numbers = (old if line.widget.text() == field.text(old) else line.read() for line, field, old in parts)
        return Shock(self.motion.read() or self._shock.motion, *numbers)


class ShockList:
    """The form control for a `ShocksField`."""

    HAS_TEXT = True

    def __init__(self, _field: ShocksField, edited: Callable[[], None]) -> None:
        self._edited, self._shocks, self._options = edited, list[Shock](), list[tuple[Any, str]]()
        self.rows: list[_Row] = []
        self.widget, self._list = QWidget(), column(spacing=6)
        self.add = button(tr("Add"), tr("Add a motion at the end of the sequence"), self._add)
        self.widget.setLayout(column(self._list, self.add, spacing=3))

    def offer(self, options: Sequence[tuple[Any, str]]) -> None:
        self._options = list(options)

    def read(self) -> list[Shock]:
        return [each.read() for each in self.rows[: len(self._shocks)]]

    def write(self, value: Any) -> None:
        self._shocks = list(value or ())
        for place in range(len(self.rows), len(self._shocks)):
            self.rows.append(_Row(place + 1, self._edited, partial(self._remove, place)))
            self._list.addWidget(self.rows[-1].widget)
        for place, each in enumerate(self.rows):
            each.widget.setVisible(place < len(self._shocks))
        for each, shock in zip(self.rows, self._shocks, strict=False):
            each.write(shock, self._options)
        self.add.setEnabled(bool(self._options) and len(self._shocks) < MOST_MOTIONS)

    def _add(self) -> None:
        self._set([*self._shocks, self._shocks[-1] if self._shocks else Shock(self._options[0][0])])

    def _remove(self, place: int) -> None:
        self._set([*self._shocks[:place], *self._shocks[place + 1 :]])

    def _set(self, shocks: list[Shock]) -> None:
        self.write(shocks)
        self._edited()


controls.CONTROLS[ShocksField] = ShockList
