"""Adapting to the terminal: characters that it cannot print, wildcards on Windows, and the language of messages."""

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
    """A codec error handler that replaces characters by ASCII, such as ">=" for ≥ and "theta" for θ."""
    assert isinstance(error, UnicodeEncodeError)

    def plain(letter: str) -> str:
        spelled = _STAND_INS.get(letter) or unicodedata.normalize("NFKD", letter).encode("ascii", "ignore").decode()
        name = unicodedata.name(letter, "")
        return spelled or (name.rpartition(" ")[2].lower() if name.startswith("GREEK") else "?")

    return "".join(map(plain, error.object[error.start : error.end])), error.end


def spell_out_missing_characters() -> None:
    """Make stdout and stderr spell out in ASCII any character that their encoding lacks.

    On Windows, redirected output is in the system's code page, which may have no ² or ≥.
    """
    codecs.register_error("yure", _spelled_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="yure")


def with_wildcards(arguments: Sequence[str]) -> Iterator[str]:
    """Expand * and ? in the arguments, which Windows' shells do not do. Brackets are taken as ordinary characters."""
    for argument in arguments:
        is_pattern = not argument.startswith("-") and ("*" in argument or "?" in argument)
        yield from (sorted(glob.glob(argument.replace("[", "[[]"))) if is_pattern else []) or [argument]  # noqa: PTH207


def chosen_language() -> str:
    """The command line's language, "en" or "ja".

    It is English unless the user has chosen otherwise, in YURE_LANGUAGE or in the window. So the output that a script
    reads does not depend on the system's language.
    """
    settings = configparser.ConfigParser(interpolation=None, strict=False)
    with suppress(configparser.Error, UnicodeError):
        settings.read(data_folder() / "settings.ini", encoding="utf-8")
    chosen = os.environ.get("YURE_LANGUAGE") or settings.get("General", "language", fallback="en")
    if chosen == "system":
        chosen = locale.getlocale()[0] or "en"
    return "ja" if chosen.lower().startswith("ja") else "en"


def translator() -> Callable[[str], str]:
    return (lambda text: catalogue().get(text, text)) if chosen_language() == "ja" else str
