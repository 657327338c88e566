"""Numbers and units as record files spell them."""

import math
import re

from yure.messages import InputError
from yure.typed import is_number

_TOUCHING_SIGN = re.compile(r"(?<=[\d.])(?=-[\d.])")
_PER_SECOND_SQUARED = r"/s(?:ec)?(?:\^?2|\*\*2|/s(?:ec)?|s)"
_UNITS = (
    ("gal", rf"gal|ガル|cm{_PER_SECOND_SQUARED}"),
    ("mm/s2", rf"mm{_PER_SECOND_SQUARED}"),
    ("m/s2", rf"m{_PER_SECOND_SQUARED}"),
    ("g", r"g|g's"),
)


def to_number(cell: str, line: int) -> float:
    if not cell:
        raise InputError("record.gap", "a value is missing").at(line=line)
    value = float(cell.lower().replace("d", "e")) if is_number(cell) else math.nan
    if not math.isfinite(value):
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
    return _TOUCHING_SIGN.sub(" ", line).split()


def unit_named(text: str) -> str | None:
    """The acceleration unit that `text` is, as a key of `ACCELERATION_UNITS`."""
    return next((unit for unit, pattern in _UNITS if re.fullmatch(pattern, text.strip(" ."), re.IGNORECASE)), None)


def units_mentioned(text: str) -> list[str]:
    words = re.findall(r"[A-Za-z][A-Za-z/^*'2]*|ガル", text)
    return list(dict.fromkeys(unit for word in words if (unit := unit_named(word))))
