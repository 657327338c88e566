"""Every visible string passes through `tr`. The window plugs Qt's translator in; the command line needs no Qt."""

from collections.abc import Callable

from yure.base.messages import InputError, Message
from yure.base.weights import Weight

_translate: Callable[[str], str] = str


def use_translator(translate: Callable[[str], str]) -> None:
    global _translate
    _translate = translate


def tr(text: str, /, **values: object) -> str:
    """`text` must be a literal, so that it can be collected for translation."""
    return _translate(text).format(**values) if values else _translate(text)


def say(what: Message | InputError) -> str:
    return what.text(_translate)


def weight_name(weight: Weight) -> str:
    return {"void": tr("Voids a verdict"), "caution": tr("Caution"), "note": tr("Note")}[weight]


def looked_up(text: str) -> str:
    """For a text that is collected elsewhere, such as a bundled motion's name."""
    return _translate(text)


def is_japanese() -> bool:
    return tr("Language") != "Language"
