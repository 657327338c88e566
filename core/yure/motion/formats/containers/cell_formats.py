"""A workbook's cell as the text that its reader sees, where a number format or a font changes what it means."""

import functools
import re
from collections.abc import Sequence
from typing import Any, NamedTuple

_THOUSANDS = re.compile(r"[#0?,.]*[#0?](,+)")
# The parts of a number format: text in quotes, an escaped character, spacing, a colour or condition, or one character.
_TOKEN = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]|(?i:general)|[eE][-+]|.')
_SECTION = re.compile(r'(?:^|;)((?:"[^"]*"|[\\_*].|[^;])*)')
_CONDITION = re.compile(r"\[([<>=]{1,2}) ?(-?\d+(?:\.\d+)?)\]")
_PLACEHOLDER = re.compile(r"(?i)[#0?,.@%]|general|e[-+]")
_POWER_OF_TEN = re.compile(r"[×x] ?10")
_RAISED = str.maketrans("0123456789-−+", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻⁺")
# Raised text is a power after the number ten, a unit of length or time, or a bracket around a velocity's unit.
_POWER = re.compile(
    r"(?<![\d.,])10\0[-−+]?\d{1,2}$|(?:(?<![A-Za-z])(?:[cmk]?m|s|sec|in|ft)|[㎜㎝ｍｓ])\0[-−]?[1-4]$|[ms]\)\0(?:α|0?\.\d+)$"
)


class Style(NamedTuple):
    number_format: str
    font: Any


class Shown(NamedTuple):
    """A cell's text, and what its fonts say about it."""

    text: str
    is_struck: bool = False
    """Whether the whole of `text` is struck through."""
    revised: Sequence[str] = ()
    """Struck parts that stand beside other text. They are not in `text`."""
    marks: Sequence[str] = ()
    """Raised footnote marks. They are not in `text`."""


def shown(value: Any, style: Style) -> Shown:
    """`value` is a number, a text, or the list of runs of a text in several fonts."""
    if type(value) in (int, float):
        return Shown(_number_as_shown(value, style.number_format), bool(style.font.strike))
    if not isinstance(value, list):
        return Shown(_one_line(str(value)), bool(style.font.strike))
    # A run without a font of its own has the cell's. Excel writes the first run in that way.
    runs = [(run, style.font) if isinstance(run, str) else (run.text, run.font) for run in value]
    is_struck = all(font.strike for text, font in runs if text.strip())
    kept, revised, marks = "", list[str](), list[str]()
    for text, font in runs:
        if font.strike and not is_struck:
            revised.append(text.strip())
        elif font.vertAlign == "superscript" and _POWER.search(f"{kept[-10:]}\0{text.strip()}"):
            kept += text if kept.endswith(")") else text.translate(_RAISED)
        elif font.vertAlign == "superscript" or (font.vertAlign == "subscript" and re.fullmatch(r"[\d.,]+", kept)):
            marks.append(text.strip())
        else:
            kept += text
    # An arrow may have led from the struck value to the new one.
    kept = kept.strip(" \n→⇒") if revised else kept
    return Shown(_one_line(kept), is_struck, [*filter(None, revised)], [*filter(None, marks)])


class _NumberFormat(NamedTuple):
    before: str
    after: str
    power: int
    """The power of ten by which the number that is shown exceeds the cell's value."""


@functools.lru_cache(maxsize=256)
def _number_format(code: str) -> _NumberFormat:
    """What one section of a format prints around the digits."""
    before, digits, after = "", "", ""
    for token in _TOKEN.findall(code):
        if _PLACEHOLDER.fullmatch(token):
            digits += token
        elif token[0] not in "_*[":
            text = token.strip('"').removeprefix("\\")
            before, after = (before, after + text) if digits else (before + text, after)
    # The bar of a fraction, as in ?/???, only shows the same value in another way.
    if "?" in digits or (digits and after.startswith("/") and after[1:].isdigit()):
        after = re.sub(r"^ ?/\d*", "", after)
    thousands = _THOUSANDS.fullmatch(digits)
    power = 2 if "%" in digits else -3 * len(thousands[1]) if thousands else 0
    if not digits:
        return _NumberFormat("", "", 0)
    # A word for thousands after a number in thousands shows the value itself.
    if power == -3 and after.strip() in ("千", "k", "K"):
        return _NumberFormat(before, "", 0)
    # Signs and brackets around a number repeat what its value says.
    before, after = before.strip(" +-(▲△"), after.strip(" ") if "(" in after else after.strip(" )")
    # A power of ten in the format may repeat the heading's, so the cell is made into text that is not a number.
    return _NumberFormat(before, f" ({after})" if _POWER_OF_TEN.search(after) else "%" * ("%" in digits) + after, power)


def _section(code: str, value: float) -> tuple[str, float]:
    """The section of a format that applies to `value`, and the number that it prints."""
    sections = _SECTION.findall(code) if ";" in code else [code]
    if "[" in code and _CONDITION.search(code):
        for section in sections:
            found = _CONDITION.search(section)
            if (
                found is None
                or ("<" if value < float(found[2]) else ">" if value > float(found[2]) else "=") in found[1]
            ):
                return section, value
        return "General", value
    # The second section is for negative numbers. A letter may stand for the sign there, as in B1F.
    if value < 0 and len(sections) > 1 and _number_format(sections[1]).before in ("B", "地下"):
        return sections[1], -value
    return sections[0], value


def _number_as_shown(value: float, code: str) -> str:
    """A number as its format shows it, but not rounded, since that is what the heading's unit refers to.

    A cell that shows 1 % holds 0.01, the format `0,` shows thousands, and `"B"0"F"` shows 1 as B1F.
    """
    code, value = _section(code, value)
    before, after, power = _number_format(code)
    value = float(f"{value * 10.0**power:.14g}") if power else value
    text = repr(value).removesuffix(".0")
    # Write 6.125 as 6.1250. Beside text with decimal commas, it could otherwise be read as 6125.
    return before + text + ("0" if text[-4:-3] == "." and "e" not in text else "") + after


def _one_line(text: str) -> str:
    # Two numbers on two lines must not become one number with a blank between its thousands.
    return re.sub(r"[\t\r\n]+", " ", re.sub(r"(?<=\d)[\r\n]+(?=\d)", " & ", text))
