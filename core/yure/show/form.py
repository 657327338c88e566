"""Descriptions of input fields: each value's label, unit and tooltip, written once.

Forms, reports, command-line flags and error messages are all made from these descriptions. A value's limits are not
here, but in its pydantic annotation. A key with dots, such as "block.title", names a nested value.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np

from yure.base.messages import InputError, Message, message
from yure.base.number_parsing import parse_number, parse_numbers
from yure.show import units
from yure.show.language import tr
from yure.show.table import Table, listing
from yure.show.units import Unit

Values = dict[str, Any]


def equals(*keys_and_values: Any) -> Callable[[Values], bool]:
    """A condition for `Field.when`. `equals("a", 1, "b", 2)` holds if the value of a is 1 and that of b is 2."""
    return lambda values: all(
        values[key] == value for key, value in zip(keys_and_values[::2], keys_and_values[1::2], strict=True)
    )


def get_nested(values: Any, key: str) -> Any:
    """The value under a dotted key in nested dictionaries, or None if there is none."""
    for part in key.split("."):
        values = values.get(part) if isinstance(values, dict) else None
    return values


@dataclass
class Field:
    """A field of free text, and the base class of the other fields. `key` names its value, and `tip` is its tooltip."""

    key: str
    label: str
    tip: str
    _: KW_ONLY
    unit: Unit = units.NONE
    blank: str | None = None
    """What leaving the field empty means, in words. If this is None, a number must be filled in."""
    when: Callable[[Values], bool] | None = None
    """A condition on the form's choices and tick boxes. The field has an effect, and is shown, only if it holds."""
    wide: bool = False
    """Whether the input stands under its label rather than beside it."""
    variant: str = ""
    """Distinguishes fields that have the same key and are never shown together, as when a choice decides the unit."""
    flags: tuple[str, ...] | None = None
    """The field's command-line flags. None gives the key with dashes, and an empty tuple gives no flag."""
    idle: tuple[Any, ...] | None = None
    """The values with which the field may be hidden when it suits none of the models. None allows any value.

    With another value the field stays visible, so that the user can clear it.
    """
    suits: Callable[[Any], bool] | None = None
    """A condition on a model. The field is shown only if it holds for at least one of the chosen models."""

    def is_hidden(self, models: Sequence[Any], values: Sequence[Any]) -> bool:
        return not self.suits_any(models) and (self.idle is None or all(value in self.idle for value in values))

    def suits_any(self, models: Sequence[Any]) -> bool:
        return self.suits is None or any(map(self.suits, models))

    @property
    def name(self) -> str:
        return f"{self.key}:{self.variant}" if self.variant else self.key

    def applies(self, values: Values) -> bool:
        return self.when is None or self.when(values)

    def text(self, value: Any) -> str:
        """The value as it is shown, in the field's display unit."""
        return "" if value is None else str(value)

    def parse(self, text: str) -> Any:
        """The value that the typed text stands for, in core units."""
        return text

    def reason(self, error: InputError) -> Message:
        """The message to show beside the field for this error."""
        return in_unit(error.cause, self.unit)


def in_unit(cause: Message, unit: Unit) -> Message:
    """Convert the numbers in a message about an exceeded limit from core units to the unit in which the user types."""
    if cause.code not in ("field.gt", "field.ge", "field.lt", "field.le", "spring.stiffens") or unit.per_core_unit == 1:
        return cause
    values = {key: float(str(value)) * unit.per_core_unit for key, value in cause.values.items()}
    return cause.model_copy(update={"values": {k: f"{v:.8g}" if k == "found" else v for k, v in values.items()}})


@dataclass
class Number(Field):
    """A field for one number, which must be an integer if `whole` is set."""

    whole: bool = False
    reciprocal: bool = False
    """Whether the number is shown as a fraction such as 1/200."""

    def text(self, value: Any) -> str:
        # An invalid model's draft keeps what was typed, even if that is not a number.
        if not isinstance(value, int | float):
            return "" if value is None else str(value)
        shown = value * self.unit.per_core_unit
        text = str(value) if self.whole else f"1/{1 / value:.8g}" if self.reciprocal and value else f"{shown:.8g}"
        return units.worded(text, shown)

    def parse(self, text: str) -> Any:
        return None if self.blank is not None and not text.strip() else self._parsed(text)

    def _parsed(self, text: str) -> Any:
        return self._from_shown(parse_number(text))

    def _from_shown(self, shown: float) -> float:
        value = shown / self.unit.per_core_unit
        return int(value) if self.whole and value.is_integer() else value


@dataclass
class Numbers(Number):
    """A field for a list of numbers."""

    def text(self, value: Any) -> str:
        texts = [Number.text(self, each) for each in value or ()]
        return texts[0] if len(texts) == 1 else ", ".join(texts)

    def _parsed(self, text: str) -> Any:
        return tuple(map(self._from_shown, parse_numbers(text)))


@dataclass
class Choice(Field):
    """A field for one of the `options`, each of which is a value and its text."""

    options: Sequence[tuple[Any, str]] = ()
    describe: Callable[[Any], str] = str
    """Gives the text for a value that is none of the options."""

    def text(self, value: Any) -> str:
        return next((text for option, text in self.options if option == value), None) or self.describe(value)

    def parse(self, text: str) -> Any:
        return text.strip().lower()


@dataclass
class Ticks(Choice):
    """A field in which any number of the options can be ticked."""

    def text(self, value: Any) -> str:
        return ", ".join(Choice.text(self, each) for each in value)

    def parse(self, text: str) -> Any:
        return tuple(Choice.parse(self, each) for each in text.split(","))


@dataclass
class Tick(Field):
    """A field for yes or no."""

    def text(self, value: Any) -> str:
        return tr("yes") if value else tr("no")


@dataclass
class Several(Field):
    """A field for a few entries that each have the same `parts`, shown side by side. It has no command-line flag."""

    parts: Sequence[Field] = ()
    following: Callable[[Values], Values] = dict
    """Makes a new entry from the last one, when the user adds an entry."""
    most: int = 4

    def reason(self, error: InputError) -> Message:
        for part in self.parts:
            if (error.field or "").endswith(f".{part.key}"):
                return message(error.code, "{name}: {notice}", name=part.label, notice=part.reason(error))
        return error.cause


def listed(
    title: str,
    fields: Sequence[Field],
    values: Values,
    first: Sequence[tuple[str, str]] = (),
    used: Values | None = None,
) -> Table:
    """A table of the fields that apply, with their values and units. The rows in `first` go at the top.

    `used` says by key what the analysis actually used. For a field left empty, it has the value that was chosen
    automatically, or None if no value was needed, in which case the row is left out. For a `Ticks` field, it has the
    options that had an effect.
    """
    flat = {field.key: get_nested(values, field.key) for field in fields}
    rows = [(label, text, units.NONE) for label, text in first]
    for field in fields:
        value, automatic = flat[field.key], (used or {}).get(field.key)
        if not field.applies(flat) or isinstance(field, Several):
            continue
        if value is None and automatic is None and field.key in (used or {}):
            continue
        if isinstance(field, Ticks) and automatic:
            value = automatic
        if value is None and automatic is not None:
            rows.append((f"{field.label} ({field.blank})", _used_text(field, automatic), field.unit))
        else:
            rows.append(
                (field.label, field.text(value) or field.blank or "–", units.NONE if value is None else field.unit)
            )
    return listing(title, rows)


def _used_text(field: Field, used: Any) -> str:
    """The text of an automatically chosen value. There may be several, such as a time step for each motion."""
    shown = [float(each) * field.unit.per_core_unit for each in np.atleast_1d(used)]
    texts = [units.worded(f"{each:.0f}" if abs(each) >= 1e5 else f"{each:.5g}", each) for each in shown]
    return texts[0] if len(texts) == 1 else ", ".join(texts)


def explained(field: Field) -> str:
    """A field's help text for a command-line flag or a function's argument.

    A flag is omitted where a form's field is left empty, so the tooltip's "Empty for" becomes "Omit it for".
    """
    sentences = [each for each in re.split(r"(?<=\.) ", field.tip) if re.match("Empty for|(?!Empty)", each)]
    tip = " ".join(sentences).replace("Empty for", "Omit it for").rstrip(".")
    choices = ", ".join(str(key) for key, _ in getattr(field, "options", ()))
    return f"{field.label}: {tip[0].lower() + tip[1:] if re.match(r'[A-Z][a-z ]', tip) else tip}." + (
        f" Choices: {choices}." if choices else ""
    )
