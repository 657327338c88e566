"""What the system's shell and console leave undone, and the language to speak there."""

import codecs
import configparser
import glob
import io
import locale
import os
import sys
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress

from yure_app.home import catalogue, data_folder

_STAND_INS = {"≥": ">=", "≤": "<=", "–": "-", "—": "-", "·": "*", "×": "x", "−": "-", "“": '"', "”": '"', "⁻": "-"}


def _spelled_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)

    def plain(letter: str) -> str:
        spelled = _STAND_INS.get(letter) or unicodedata.normalize("NFKD", letter).encode("ascii", "ignore").decode()
        name = unicodedata.name(letter, "")
        return spelled or (name.rpartition(" ")[2].lower() if name.startswith("GREEK") else "?")

    return "".join(map(plain, error.object[error.start : error.end])), error.end


def spell_out_missing_characters() -> None:
    """Redirected output is in the system's code page on Windows, which has no ² or ≥."""
    codecs.register_error("yure", _spelled_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="yure")


def with_wildcards(arguments: Sequence[str]) -> Iterator[str]:
    """As other systems' shells expand them. Brackets are ordinary in file names."""
    for argument in arguments:
        is_pattern = not argument.startswith("-") and ("*" in argument or "?" in argument)
        yield from (sorted(glob.glob(argument.replace("[", "[[]"))) if is_pattern else []) or [argument]  # noqa: PTH207


def chosen_language() -> str:
    """English until one is chosen, in the environment or the window, so that scripts meet no surprise."""
    settings = configparser.ConfigParser(interpolation=None, strict=False)
    with suppress(configparser.Error, UnicodeError):
        settings.read(data_folder() / "settings.ini", encoding="utf-8")
    chosen = os.environ.get("YURE_LANGUAGE") or settings.get("General", "language", fallback="en")
    if chosen == "system":
        chosen = locale.getlocale()[0] or "en"
    return "ja" if chosen.lower().startswith("ja") else "en"


def translator() -> Callable[[str], str]:
    return (lambda text: catalogue().get(text, text)) if chosen_language() == "ja" else str
