"""A value's label, unit and tooltip, written once. Forms, reports, flags and error messages are made from these.

Limits stand in the value's own annotation. A key with dots reaches into nested values.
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
    return lambda values: all(
        values[key] == value for key, value in zip(keys_and_values[::2], keys_and_values[1::2], strict=True)
    )


def dig(values: Any, key: str) -> Any:
    for part in key.split("."):
        values = values.get(part) if isinstance(values, dict) else None
    return values


@dataclass
class Field:
    """Free text."""

    key: str
    label: str
    tip: str
    _: KW_ONLY
    unit: Unit = units.NONE
    blank: str | None = None
    """What an empty field means; without it a number must be filled in."""
    when: Callable[[Values], bool] | None = None
    """The field has an effect, and is shown, only if this holds for the choices and ticks beside it."""
    wide: bool = False
    """Under its label rather than beside it."""
    variant: str = ""
    """Tells apart fields for one value that are never on show together, as when its unit depends on a choice."""
    flags: tuple[str, ...] | None = None
    """On the command line, if not the key with dashes."""
    idle: tuple[Any, ...] | None = None
    """If given, a field that does not suit is hidden only while it holds one of these, so that it can be cleared."""
    suits: Callable[[Any], bool] | None = None
    """It is shown only for a model of which this holds."""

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
        return "" if value is None else str(value)

    def parse(self, text: str) -> Any:
        return text

    def reason(self, error: InputError) -> Message:
        """To stand beside the field."""
        return in_unit(error.cause, self.unit)


def in_unit(cause: Message, unit: Unit) -> Message:
    """A broken limit as it would be typed, rather than in core units."""
    if cause.code not in ("field.gt", "field.ge", "field.lt", "field.le", "spring.stiffens") or unit.per_core_unit == 1:
        return cause
    values = {key: float(str(value)) * unit.per_core_unit for key, value in cause.values.items()}
    return cause.model_copy(update={"values": {k: f"{v:.8g}" if k == "found" else v for k, v in values.items()}})


@dataclass
class Number(Field):
    whole: bool = False
    reciprocal: bool = False
    """Shown as 1/200."""

    def text(self, value: Any) -> str:
        # A draft keeps what was typed, though it be no number.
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
    def text(self, value: Any) -> str:
        texts = [Number.text(self, each) for each in value or ()]
        return texts[0] if len(texts) == 1 else ", ".join(texts)

    def _parsed(self, text: str) -> Any:
        return tuple(map(self._from_shown, parse_numbers(text)))


@dataclass
class Choice(Field):
    options: Sequence[tuple[Any, str]] = ()
    describe: Callable[[Any], str] = str
    """For a value that is none of the options."""

    def text(self, value: Any) -> str:
        return next((text for option, text in self.options if option == value), None) or self.describe(value)

    def parse(self, text: str) -> Any:
        return text.strip().lower()


@dataclass
class Ticks(Choice):
    """Any number of the options."""

    def text(self, value: Any) -> str:
        return ", ".join(Choice.text(self, each) for each in value)

    def parse(self, text: str) -> Any:
        return tuple(Choice.parse(self, each) for each in text.split(","))


@dataclass
class Tick(Field):
    def text(self, value: Any) -> str:
        return tr("yes") if value else tr("no")


@dataclass
class Several(Field):
    """A few entries that each have the same `parts`, shown side by side. On the command line it has no flag."""

    parts: Sequence[Field] = ()
    following: Callable[[Values], Values] = dict
    """A new entry, given the last."""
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
    """`used` has what stood in for values left empty, None if nothing needed one, and the ticks that acted."""
    flat = {field.key: dig(values, field.key) for field in fields}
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
    """A field for one value may have had several, as a time step has for motions of different steps."""
    shown = [float(each) * field.unit.per_core_unit for each in np.atleast_1d(used)]
    texts = [units.worded(f"{each:.0f}" if abs(each) >= 1e5 else f"{each:.5g}", each) for each in shown]
    return texts[0] if len(texts) == 1 else ", ".join(texts)


def explained(field: Field) -> str:
    """For a flag or an argument, which is left out where a form's field is left empty."""
    sentences = [each for each in re.split(r"(?<=\.) ", field.tip) if re.match("Empty for|(?!Empty)", each)]
    tip = " ".join(sentences).replace("Empty for", "Omit it for").rstrip(".")
    choices = ", ".join(str(key) for key, _ in getattr(field, "options", ()))
    return (
        f"{field.label}: {tip[0].lower() + tip[1:] if re.match(r'[A-Z][a-z ]', tip) else tip}."
        + f" Choices: {choices}." * bool(choices)
    )
