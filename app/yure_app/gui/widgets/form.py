"""A form whose wrong values are marked in place, with the reason."""

import copy
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QGridLayout, QLineEdit, QWidget

from yure.base.messages import InputError
from yure.show.form import Field, Several, Tick, Values, get_nested
from yure.show.language import say
from yure_app.gui.widgets.basics import Banner, column, label
from yure_app.gui.widgets.controls import control_for
from yure_app.gui.widgets.several import Columns


def set_nested(values: Values, key: str, value: Any) -> None:
    """Set the value under a dotted key in nested dictionaries, creating them as needed. `get_nested` reads it back."""
    *path, last = key.split(".")
    for part in path:
        if not isinstance(values.get(part), dict):
            values[part] = {}
        values = values[part]
    values[last] = value


class Form(QWidget):
    edited = Signal()

    def __init__(self, fields: Sequence[Field | str], values: Values | None = None) -> None:
        """A string among the fields is a heading."""
        super().__init__()
        self.fields = {field.name: field for field in fields if isinstance(field, Field)}
        self.inputs: dict[str, Any] = {}
        self.controls: dict[str, Any] = {}
        self._rows: dict[str, list[QWidget]] = {}
        self._reasons: dict[str, Banner] = {}
        self._values: Values = {}
        self._writing, self._models = False, tuple[Any, ...]()
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setHorizontalSpacing(5)
        grid.setVerticalSpacing(3)
        grid.setColumnStretch(1, 1)
        for field in fields:
            if isinstance(field, str):
                grid.addWidget(label(field, "heading"), grid.rowCount(), 0, 1, 3)
            else:
                self._add(grid, field)
        self.reason = Banner("error")
        grid.addWidget(self.reason, grid.rowCount(), 0, 1, 3)
        self.set_values(values or {})

    def _add(self, grid: QGridLayout, field: Field) -> None:
        self.controls[field.name] = (
            Columns(field, self._on_edit) if isinstance(field, Several) else control_for(field, self._on_edit)
        )
        widget = self.inputs[field.name] = self.controls[field.name].widget
        widget.setAccessibleName(field.label)
        parts, line = [widget], grid.rowCount()
        if not isinstance(field, Tick):
            parts.append(label(field.label, wrap=field.wide))
            grid.addWidget(parts[-1], line, 0, 1, 3 if field.wide else 1)
            line += field.wide
        start = 0 if field.wide or isinstance(field, Tick) else 1
        grid.addWidget(widget, line, start, 1, (2 if field.unit.label else 3) - start)
        if field.unit.label:
            parts.append(label(field.unit.label, "muted", wrap=False))
            grid.addWidget(parts[-1], line, 2)
        for part in parts:
            part.setToolTip(f"<qt>{field.tip}</qt>")
        self._rows[field.name], self._reasons[field.name] = parts, Banner("error")
        grid.addWidget(self._reasons[field.name], line + 1, 0, 1, 3)

    def suit(self, models: Sequence[Any]) -> None:
        """Show only the fields that suit at least one of these models."""
        self._models = tuple(models)
        for control in self.controls.values():
            if hasattr(control, "suit"):
                control.suit(models)
        self._show_applicable()

    def put_below(self, key: str, widget: QWidget) -> None:
        """Place an extra widget under the field `key`."""
        grid = self.layout()
        assert isinstance(grid, QGridLayout)
        line = grid.getItemPosition(grid.indexOf(self._reasons[key]))[0]  # type: ignore[index]
        grid.removeWidget(self._reasons[key])
        grid.addLayout(column(self._reasons[key], widget, spacing=2), line, 0, 1, 3)

    def offer(self, key: str, options: Sequence[tuple[Any, str]]) -> None:
        """Replace the options of the field `key`, without emitting `edited`."""
        with self._quietly():
            self.controls[key].offer(options)

    def set_values(self, values: Values) -> None:
        self._values = values
        with self._quietly():
            for key, field in self.fields.items():
                self.controls[key].write(get_nested(values, field.key))
        self._show_applicable()
        self.mark(None)

    def values(self) -> Values:
        """The values last set, updated from the fields that apply. Raises `InputError` for text that cannot be read."""
        values, choices = copy.deepcopy(self._values), self._choices()
        for key, field in self.fields.items():
            widget = self.inputs[key]
            # An untouched number keeps all its digits, not only those shown.
            untouched = (
                isinstance(widget, QLineEdit)
                and widget.text()
                and widget.text() == field.text(get_nested(values, field.key))
            )
            if not untouched and field.applies(choices):
                try:
                    set_nested(values, field.key, self.controls[key].read())
                except InputError as error:
                    raise error.at(field=field.key) from None
        return values

    @contextmanager
    def checking(self) -> Iterator[None]:
        """Catch an `InputError` raised inside, mark the field that it names, and carry on after the block."""
        self.mark(None)
        try:
            yield
        except InputError as error:
            self.mark(error)

    def names(self, error: InputError) -> str | None:
        """The name of the visible field that `error` is about, or None."""
        place = "" if error.file else re.sub(r"\[\d+\]$", "", error.field or "")
        if isinstance(self.fields.get(whole := place.partition("[")[0]), Several) or (
            whole != place and whole in self.fields
        ):
            return whole
        shown = {name: field.key for name, field in self.fields.items() if not self.inputs[name].isHidden()}
        return next(
            (name for name, key in shown.items() if place and (key == place or key.endswith(f".{place}"))), None
        )

    def mark(self, error: InputError | None) -> None:
        """Show the error beside its field, or under the form if no visible field matches. None clears all marks."""
        wrong = error and self.names(error)
        for key, widget in self.inputs.items():
            self._reasons[key].say(say(self.fields[key].reason(error)) if error and key == wrong else "")
            control = self.controls[key]
            parts = control.widgets() if isinstance(control, Columns) else {None: widget}
            for place, part in parts.items():
                is_wrong = error is not None and key == wrong and place in (None, error.field)
                if bool(part.property("wrong")) != is_wrong:
                    part.setProperty("wrong", is_wrong)
                    part.style().polish(part)
        self.reason.say(say(self._labelled(error)) if error and wrong is None else "")

    def _labelled(self, error: InputError) -> InputError:
        """A copy of the error that names its field by the label instead of the key. It serves for a hidden field."""
        shown, labels = copy.copy(error), {field.key: field.label for field in self.fields.values()}
        shown.field = error.field if error.file else labels.get(error.field or "", error.field)
        return shown

    @property
    def complaints(self) -> list[QWidget]:
        """The labels that say what is wrong."""
        return [reason for reason in (*self._reasons.values(), self.reason) if reason.text()]

    @property
    def complaint(self) -> str:
        return "".join(reason.text() for reason in (*self._reasons.values(), self.reason))

    def _choices(self) -> Values:
        """The present values of the drop-down lists and tick boxes, which decide which fields apply.

        A control with `HAS_TEXT` is left out, since reading what has been typed into it may fail.
        """
        return {
            key: self.controls[key].read()
            for key, field in self.fields.items()
            if not isinstance(self.inputs[key], QLineEdit)
            and not isinstance(field, Several)
            and not hasattr(self.controls[key], "HAS_TEXT")
        }

    def _show_applicable(self) -> None:
        choices = self._choices()
        for key, field in self.fields.items():
            for part in self._rows[key]:
                part.setVisible(field.applies(choices) and field.suits_any(self._models))

    @contextmanager
    def _quietly(self) -> Iterator[None]:
        """Suppress `edited` inside the block, while the program and not the user changes the controls."""
        before, self._writing = self._writing, True
        try:
            yield
        finally:
            self._writing = before

    def _on_edit(self) -> None:
        if not self._writing:
            self._show_applicable()
            self.edited.emit()
