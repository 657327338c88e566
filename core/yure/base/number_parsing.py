"""Parsing numbers in the forms that people type, such as fractions and full-width digits."""

import math
import re
import unicodedata
from collections.abc import Iterator

from yure.base.messages import InputError

NUMBER = r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eEdD][-+]?\d+)?"
_NUMBER = re.compile(NUMBER)
# Japanese tables write a minus sign as a triangle. Before a floor's name, as in ▲1FL, it marks a level instead.
TRIANGLE = re.compile(r"(?<![\w.])[▲△] ?(?=\.?\d[\d.]*+(?![Ff階層(]))")
# A cell such as 1.2×10⁴, once normalised. The comma in 1,200×10³ could be a decimal mark, so that is not matched.
_TIMES_TEN = re.compile(
    r'(?:^|(?<=[\s,;|"]))(?:(?<![^\s;"])[-+]?[1-9]\d{0,2}(?:,\d{3})+ ?[×xX*]'
    r'|(?P<digits>[-+]?\d+(?:\.\d+)?) ?[×xX*] ?10\^(?P<power>[-+]?\d{1,2})(?=[\t,;|"]| *$| +[-+\d]))',
    re.MULTILINE,
)
# Long text is processed in pieces of about this many characters.
_PIECE = 200_000


def normalise(text: str) -> str:
    """Replace full-width digits, typographic minus signs and unusual spaces by their ASCII forms."""
    if text.isascii():
        return text
    # Work piece by piece: normalising takes eight bytes a character, and usually only the header needs it.
    if all(_normalised(piece := text[start:end]) == piece for start, end in pieces(text)):
        return text
    return "".join(_normalised(text[start:end]) for start, end in pieces(text))


def pieces(text: str) -> Iterator[tuple[int, int]]:
    """Divide long text into pieces of whole lines. Yields each piece's start and end, including its last newline."""
    start = 0
    while start < len(text):
        end = text.find("\n", start + _PIECE) + 1 or len(text)
        yield start, end
        start = end


def _normalised(text: str) -> str:
    if text.isascii():
        return text
    # A power or a footnote mark after a number must not become its last digit.
    text = re.sub(r"(?<=\d)(?=[⁰¹²³⁴-⁹⁻⁺①-⑳])", "^", text)
    return unicodedata.normalize("NFKC", text).replace("\u2212", "-").replace("\u200b", "").replace("\ufeff", "")


def plain_notation(text: str) -> str:
    """Rewrite the numbers in normalised text in the usual way: ▲5 and –5 as -5, and 1.2×10^4 as 1.2e4."""
    if "▲" in text or "△" in text:
        text = TRIANGLE.sub("-", text)
    if "–" in text:
        text = re.sub(r"(?m)(?:^|(?<=[\t,;]))–(?=\d)", "-", text)
    if "10^" in text:
        text = _TIMES_TEN.sub(
            lambda found: f"{found['digits']}e{found['power']}" if found["digits"] else found[0], text
        )
    return text


def is_number(cell: str) -> bool:
    return _NUMBER.fullmatch(cell) is not None


def parse_number(text: str) -> float:
    """Read a number such as `0.005`, `1/200` or `12,039.5`, in ordinary or full-width digits."""
    plain = plain_notation(normalise(text).strip())
    # A single comma could be a decimal mark. Commas are taken to group thousands only if the number also has a decimal
    # point or a second comma.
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
    """Read a list of numbers that are separated by commas, semicolons or spaces."""
    return [parse_number(part) for part in re.split(r"[,、;\s]+", normalise(text).strip(" ,、;"))]
