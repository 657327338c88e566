"""Errors and notices that carry a code and values, so that the window can show them in any language."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from pydantic import BaseModel, ConfigDict

from yure.base.weights import UNSHOWN, WEIGHTS, Weight, weight_of

Translate = Callable[[str], str]


class Message(BaseModel):
    """A sentence kept apart from its values. The English template is also the key for translation."""

    model_config = ConfigDict(frozen=True, ser_json_inf_nan="constants")

    code: str
    template: str
    values: dict[str, int | float | str | Message] = {}

    def text(self, translate: Translate = str) -> str:
        values = {k: v.text(translate) if isinstance(v, Message) else v for k, v in self.values.items()}
        return translate(self.template).format(**values)

    @property
    def weight(self) -> Weight:
        """`void`, `caution` or `note`. One that quotes another notice is as heavy as that."""
        quoted = self.values.get("notice")
        is_quoting = isinstance(quoted, Message) and not self.code.startswith(UNSHOWN)
        return quoted.weight if is_quoting else weight_of(self.code)  # type: ignore[union-attr]

    def __str__(self) -> str:
        return self.text()

    def __hash__(self) -> int:
        return hash((self.code, self.template, frozenset(self.values.items())))


def message(code: str, template: str, /, **values: Any) -> Message:
    plain = {key: value.item() if hasattr(value, "item") else value for key, value in values.items()}
    return Message(code=code, template=template, values=plain)


def by_weight(notices: Iterable[Message]) -> tuple[Message, ...]:
    """Each once, the heaviest first."""
    return tuple(sorted(dict.fromkeys(notices), key=lambda notice: WEIGHTS.index(notice.weight)))


class InputError(Exception):
    """Input that cannot be used, with the place (file, line, field) and the cause."""

    def __init__(self, code: str, template: str, /, **values: Any) -> None:
        super().__init__(code)
        self.cause = message(code, template, **values)
        self.file: str | None = None
        self.line: int | None = None
        self.field: str | None = None

    @classmethod
    def of(cls, cause: Message) -> InputError:
        return cls(cause.code, cause.template, **cause.values)

    @property
    def code(self) -> str:
        return self.cause.code

    def at(self, *, file: object = None, line: int | None = None, field: str | None = None) -> InputError:
        """Add what is known of the place. What an inner caller has set stays."""
        self.file = self.file or (None if file is None else str(file))
        self.line = self.line or line
        self.field = self.field or field
        return self

    def text(self, translate: Translate = str) -> str:
        line = message("place.line", "line {number}", number=self.line).text(translate) if self.line else None
        place = ", ".join(part for part in (self.file, line, self.field) if part)
        cause = self.cause.text(translate)
        return f"{place}: {cause}" if place else cause

    def __str__(self) -> str:
        return self.text()

    def __reduce__(self) -> tuple[Any, ...]:
        # Exceptions cross process boundaries by pickle, whose default repeats only `args`.
        return InputError, (self.code, ""), self.__dict__


@contextmanager
def fields_named(names: Mapping[str, str]) -> Iterator[None]:
    """An error about one of these fields names it as the caller knows it."""
    try:
        yield
    except InputError as error:
        error.field = names.get(re.sub(r"\[\d+\]$", "", error.field or ""), error.field)
        raise
