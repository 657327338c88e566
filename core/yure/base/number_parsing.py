"""Numbers as people type them."""

import math
import re
import unicodedata
from collections.abc import Iterator

from yure.base.messages import InputError

NUMBER = r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eEdD][-+]?\d+)?"
_NUMBER = re.compile(NUMBER)
_PIECE = 200_000


def normalise(text: str) -> str:
    """Full-width digits, typographic minus signs and odd spaces as their plain forms."""
    if text.isascii():
        return text
    # In pieces, because normalising takes eight bytes a character, and mostly only a header needs it.
    if all(_normalised(piece := text[start:end]) == piece for start, end in pieces(text)):
        return text
    return "".join(_normalised(text[start:end]) for start, end in pieces(text))


def pieces(text: str) -> Iterator[tuple[int, int]]:
    """The start and end of runs of whole lines, each with its last line end."""
    start = 0
    while start < len(text):
        end = text.find("\n", start + _PIECE) + 1 or len(text)
        yield start, end
        start = end


def _normalised(text: str) -> str:
    if text.isascii():
        return text
    return unicodedata.normalize("NFKC", text).replace("\u2212", "-").replace("\u200b", "").replace("\ufeff", "")


def is_number(cell: str) -> bool:
    return _NUMBER.fullmatch(cell) is not None


def parse_number(text: str) -> float:
    """`0.005`, `1/200`, `12,039.5`, or the same in full-width digits."""
    plain = normalise(text).strip()
    # One comma could be a decimal mark; only a point or a second comma shows that it groups thousands.
    if re.fullmatch(r"[-+]?[1-9]\d{0,2}((,\d{3})+\.\d*|(,\d{3}){2,})", plain):
        plain = plain.replace(",", "")
    parts = [part.strip().lower().replace("d", "e") for part in plain.split("/")]
    if len(parts) <= 2 and all(map(is_number, parts)) and (divisor := float(parts[1]) if parts[1:] else 1.0):
        value = float(parts[0]) / divisor
        if math.isfinite(value):
            return value
    if not plain:
        raise InputError("typed.empty", "needs a number")
    if "," in plain:
        raise InputError(
            "typed.comma", "“{text}” is not clear: write decimals with a point, and no other comma", text=text[:40]
        )
    raise InputError("record.not-number", "“{cell}” is not a number", cell=text[:40])


def parse_numbers(text: str) -> list[float]:
    return [parse_number(part) for part in re.split(r"[,、;\s]+", normalise(text).strip(" ,、;"))]
