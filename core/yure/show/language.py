"""Every visible string passes through `tr`. The window plugs Qt's translator in; the command line needs no Qt."""

from collections.abc import Callable

from yure.base.messages import InputError, Message
from yure.base.weights import Weight

_translate: Callable[[str], str] = str


def use_translator(translate: Callable[[str], str]) -> None:
    global _translate
    _translate = translate


def tr(text: str, /, *, context: str = "", **values: object) -> str:
    """`text` in the user's language. It and `context` must be literals, so that they can be collected for translation.

    A `context` is for one English text that another language words differently in different places. The catalogue
    then has the key `text|context`.
    """
    key = f"{text}|{context}" if context else text
    translated = text if (found := _translate(key)) == key else found
    return translated.format(**values) if values else translated


def say(what: Message | InputError) -> str:
    return what.text(_translate)


def weight_name(weight: Weight) -> str:
    return {"void": tr("Voids a verdict"), "caution": tr("Caution"), "note": tr("Note")}[weight]


def looked_up(text: str) -> str:
    """For a text that is collected elsewhere, such as a bundled motion's name."""
    return _translate(text)
