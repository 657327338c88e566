"""What the heading of a target's column says: its quantity, its damping and its direction."""

import re

import numpy as np

from yure.motion.formats.headings import WORDS, Heading, quantity_of_unit
from yure.motion.trace import is_vertical

KINDS = {
    "frequency": r"fr[eé][qc]u?en|freq|频率|(?<![a-z])hz|^f(?![a-z])|omega|ω|rad/s|振動数|周波数",
    "period": r"p[eé]r[ií]od|^tn?(?![a-z])|周期|^\(s(?:ec)?\)$",
    "velocity": rf"(?<![a-z])p?s[_ ]?v(?![a-z])|{WORDS['velocity']}",
    "displacement": rf"(?<![a-z])s[_ ]?de(?![a-z])|(?<![a-z])sd(?![a-z\d])|{WORDS['displacement']}",
    "acceleration": rf"(?<![a-z])p?s[_ ]?[ae](?![a-z])|{WORDS['acceleration']}",
}
_RATIO = r"(?P<number>\d{1,2}(?:\.\d{1,9})?|\.\d{1,9}) ?"
STATED_DAMPING = (
    rf"(?:(?<![a-z])h(?:eq?|[01](?= ?=))?(?![a-z])|[ξζβ]|damping(?: ratio| factor)?|dämpfung|amortissement"
    rf"|減衰[定数比率]*)(?: ?[(\[][^)\]\d]{{1,4}}[)\]])*[ \t=:,;は]*(?<=[^h]){_RATIO}%?(?![\d.])",
    rf"{_RATIO}%[- ]?(?:damp|減衰|(?:of )?critical)",
    rf"(?:\) |(?:スペクトル|spectr(?:um|a)|sa) ?\(){_RATIO}%(?! ?(?:g|in\b|/))",
)
# A ratio without a label is damping only if it is below 0.5 and touches no symbol, unlike the factor in 0.8Sa.
_RATIO_IN_HEADING = re.compile(
    r"(\d{1,2}(?:\.\d{1,9})?) ?%(?! ?(?:g|in\b|/ ?\d))"
    r"|(?:h ?= ?|(?:^|\) )(?=0\.[0-4]))(0\.\d{1,9})(?![\d.A-Z]| ?[a-z%×*])"
)
AXES = "period", "frequency"


def kind_of(heading: Heading) -> str | None:
    """The quantity that a heading names, as a key of `KINDS`. Its unit takes precedence over its words."""
    named = next((kind for kind, pattern in KINDS.items() if re.search(pattern, heading.text, re.IGNORECASE)), None)
    by_unit = "acceleration" if heading.unit else next(filter(None, map(quantity_of_unit, heading.unit_words)), None)
    return by_unit or named


def is_known(cell: str) -> bool:
    return kind_of(Heading(cell)) is not None or not np.isnan(ratio_in(cell))


def names_vertical(heading: Heading) -> bool:
    """Whether a heading names the vertical, by a word or by a subscript as in Sve and SaV.

    Sv is a velocity, unless its unit is that of an acceleration.
    """
    symbol = (
        r"(?i)(?<![a-z])p?s[_ ]?(?:v[,_]?[aed]|[aed][me]?[,_]?[vz]|ae[,_]?d"
        + ("|v" if heading.unit else "")
        + r")(?![a-z\d])"
    )
    return is_vertical(heading.name) or re.search(symbol, heading.name) is not None


def without_damping(line: str) -> str:
    for pattern in STATED_DAMPING:
        line = re.sub(pattern, " ", line, flags=re.IGNORECASE)
    return line


def without_ratio(line: str) -> str:
    return _RATIO_IN_HEADING.sub(" ", without_damping(line))


def ratio_in(heading: str) -> float:
    """The damping ratio in a heading such as `5 %` or `h=0.05`. NaN if there is none."""
    found = _RATIO_IN_HEADING.search(heading)
    return np.nan if found is None else float(found[1]) / 100 if found[1] else float(found[2])
