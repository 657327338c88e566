"""Translation. Every string that the user sees passes through `tr`.

The translator is plugged in from outside: the window installs Qt's, and the command line one that needs no Qt.
"""

from collections.abc import Callable

from yure.base.messages import InputError, Message
from yure.base.weights import Weight

_translate: Callable[[str], str] = str


def use_translator(translate: Callable[[str], str]) -> None:
    global _translate
    _translate = translate


def tr(text: str, /, *, context: str = "", **values: object) -> str:
    """Translate `text` into the user's language, and put `values` into its braces.

    `text` and `context` must be literals, so that they can be collected for translation. Give a `context` where one
    English text needs different translations in different places. The catalogue then has the key `text|context`.
    """
    key = f"{text}|{context}" if context else text
    translated = text if (found := _translate(key)) == key else found
    return translated.format(**values) if values else translated


def say(what: Message | InputError) -> str:
    """The text of a message or an error in the user's language."""
    return what.text(_translate)


def weight_name(weight: Weight) -> str:
    return {"void": tr("Voids a verdict"), "caution": tr("Caution"), "note": tr("Note")}[weight]


def tr_dynamic(text: str) -> str:
    """Translate text that is not a literal and is collected elsewhere, such as a bundled motion's name."""
    return _translate(text)
