"""Numbers and units as record files spell them."""

import math
import re

from yure.base.messages import InputError
from yure.base.number_parsing import is_number
from yure.base.units import ACCELERATION_UNITS, GRAVITY

# Fortran drops the E of a three-digit exponent: 0.7000-100.
_BARE_EXPONENT = re.compile(r"([-+]?\d*\.\d+)([-+]\d{3})")
_TOUCHING_SIGN_OR_EXPONENT = re.compile(r"(\.\d++-\d{3})(?![\d.eEdD])|(?<=[\d.])(?=-[\d.])")
_PER_SECOND = r"/s(?:ec)?"
_PER_SECOND_SQUARED = rf"(?:{_PER_SECOND}(?:\^?2|\*\*2|{_PER_SECOND}|s)|[ ·*]?s\^?-2)"
_UNITS = (
    ("gal", rf"gals?|ガル|cm{_PER_SECOND_SQUARED}"),
    ("mm/s2", rf"mm{_PER_SECOND_SQUARED}"),
    ("m/s2", rf"m{_PER_SECOND_SQUARED}"),
    ("g", r"g|g's"),
    ("mg", r"mg"),
    ("%g", r"% ?g"),
    ("in/s2", rf"in{_PER_SECOND_SQUARED}"),
    ("ft/s2", rf"ft{_PER_SECOND_SQUARED}"),
)
UNIT_SIZES = {**ACCELERATION_UNITS, "mg": GRAVITY / 1000, "%g": GRAVITY / 100, "in/s2": 0.0254, "ft/s2": 0.3048}
"""The size of each unit in m/s². A file may state more units than a user can choose."""


def is_value(cell: str) -> bool:
    return is_number(cell) or _BARE_EXPONENT.fullmatch(cell) is not None


def value_of(cell: str) -> float:
    """The number in a cell, with Fortran's exponents understood. NaN if it is not a number."""
    if bare := _BARE_EXPONENT.fullmatch(cell):
        return float(f"{bare[1]}e{bare[2]}")
    return float(cell.lower().replace("d", "e")) if is_number(cell) else math.nan


def to_number(cell: str, line: int) -> float:
    if not cell:
        raise InputError("record.gap", "a value is missing").at(line=line)
    if not math.isfinite(value := value_of(cell)):
        raise InputError("record.not-number", "“{cell}” is not a number", cell=cell[:40]).at(line=line)
    return value


def split_fields(line: str, width: int | None = None) -> list[str]:
    """Blank-separated values, or right-aligned fields of `width` characters where they touch."""
    cells = line.split()
    if width and cells and max(map(len, cells)) > width:
        line = line.rstrip()
        line = line.rjust(-(-len(line) // width) * width)
        return [line[start : start + width].strip() for start in range(0, len(line), width)]
    return cells


def split_touching(line: str) -> list[str]:
    """Split a line at blanks, and also where a minus sign directly follows the previous number."""
    return _TOUCHING_SIGN_OR_EXPONENT.sub(r"\1 ", line).split()


def unit_named(text: str) -> str | None:
    """The acceleration unit that `text` is, as a key of `UNIT_SIZES`."""
    return next((unit for unit, pattern in _UNITS if re.fullmatch(pattern, text.strip(" ."), re.IGNORECASE)), None)


def units_mentioned(text: str) -> list[str]:
    words = re.findall(r"%?[A-Za-z][A-Za-z/^*'2]*(?:-2)?|ガル", text)
    return list(dict.fromkeys(unit for word in words if (unit := unit_named(word))))
