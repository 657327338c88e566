"""Errors and notices that carry a code and values, so that the window can show them in any language."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from pydantic import BaseModel, ConfigDict

from yure.base.weights import NOT_SHOWN_PREFIXES, WEIGHTS, Weight, weight_of

Translate = Callable[[str], str]


class Message(BaseModel):
    """A sentence for the user, stored as a template and the values to put into it.

    `code` identifies the kind of message. The English `template` is also the key under which its translation is found.
    """

    model_config = ConfigDict(frozen=True, ser_json_inf_nan="constants")

    code: str
    template: str
    values: dict[str, int | float | str | Message] = {}

    def text(self, translate: Translate = str) -> str:
        values = {k: v.text(translate) if isinstance(v, Message) else v for k, v in self.values.items()}
        return translate(self.template).format(**values)

    @property
    def weight(self) -> Weight:
        """How serious the notice is: `void`, `caution` or `note`. See `yure.base.weights`.

        A notice that quotes another notice takes the quoted notice's weight. The exception is a design check's reason
        for "not shown", which is always `void`.
        """
        quoted = self.values.get("notice")
        is_quoting = isinstance(quoted, Message) and not self.code.startswith(NOT_SHOWN_PREFIXES)
        return quoted.weight if is_quoting else weight_of(self.code)  # type: ignore[union-attr]

    def __str__(self) -> str:
        return self.text()

    def __hash__(self) -> int:
        return hash((self.code, self.template, frozenset(self.values.items())))


def message(code: str, template: str, /, **values: Any) -> Message:
    """Make a `Message`. NumPy scalars among the values become Python numbers, so that they can be saved."""
    plain = {key: value.item() if hasattr(value, "item") else value for key, value in values.items()}
    return Message(code=code, template=template, values=plain)


def by_weight(notices: Iterable[Message]) -> tuple[Message, ...]:
    """The notices without duplicates, the most serious first."""
    return tuple(sorted(dict.fromkeys(notices), key=lambda notice: WEIGHTS.index(notice.weight)))


class InputError(Exception):
    """The error that Yure raises for input that it cannot use. It prints as the place and then the cause.

    Attributes:
        code: A short identifier of the kind of error, such as "field.gt" or "file.missing".
        cause: The message that says what is wrong. `str(error.cause)` gives it without the place.
        file: The file that holds the wrong input, or None.
        line: The line in that file, counted from 1, or None.
        field: The wrong field or argument, or None. Entries are counted from 1, as in "storeys[2].mass".

    To make one, give its `code`, an English `template` with names in braces, and the `values` for those names.

    Example:
        try:
            yure.load_model("no-such-file.toml")
        except yure.InputError as error:
            print(error.code, error.file, error.cause)
    """

    def __init__(self, code: str, template: str, /, **values: Any) -> None:
        super().__init__(code)
        self.cause = message(code, template, **values)
        self.file: str | None = None
        self.line: int | None = None
        self.field: str | None = None

    @classmethod
    def of(cls, cause: Message) -> InputError:
        """The error whose cause is this message."""
        return cls(cause.code, cause.template, **cause.values)

    @property
    def code(self) -> str:
        return self.cause.code

    def at(self, *, file: object = None, line: int | None = None, field: str | None = None) -> InputError:
        """Add the file, line or field to the error, and return it. A part of the place that is already set is kept."""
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
        # An exception is pickled to pass between processes. By default only `args` would be given back to `__init__`.
        return InputError, (self.code, ""), self.__dict__


@contextmanager
def fields_named(names: Mapping[str, str]) -> Iterator[None]:
    """Rename the field of any `InputError` raised inside. `names` maps Yure's field names to the caller's."""
    try:
        yield
    except InputError as error:
        error.field = names.get(re.sub(r"\[\d+\]$", "", error.field or ""), error.field)
        raise
