"""The openings in a schedule of walls. A wall that lost its opening would be too stiff and too strong."""

import re
from collections.abc import Mapping, Sequence

from yure.base.messages import InputError
from yure.importers.spreadsheet import units
from yure.importers.spreadsheet.cells.drawings import EMPTY, sides_of
from yure.importers.spreadsheet.quantities import plain

KEYS = "opening_width", "opening_height"
NONE = re.compile(r"(?i)0(?:\.0*)?|な[しい]|無し?|無開口|none|no|n/a")
"""A cell that says that a wall has no opening, or no end bars."""
_SMALLEST = 0.05
_BOTH_SIDES = re.compile(r"(?:開口部?(?:寸法)?|opening(?:size)?)?\(?(?:[lwb][0o]?xh[0o]?|幅x高さ?|widthxheight)?\)?")
_HEIGHT_FIRST = re.compile(r"(?:開口部?(?:寸法)?|opening(?:size)?)?\(?(?:h[0o]?x[lwb][0o]?|高さ?x幅|heightxwidth)\)?")
_OPENING = re.compile(r"(?i)開口|opening|(?<![a-z])[lh][0o](?![a-wyz])")
_COUNT = re.compile(r"(?i)(?<!係)数|[箇個ヶ]所|count|number|qty|no\.")
_SIDES = re.compile(r"[\d.,]+ ?[×xX*] ?[\d.,]+")
_LETTERED = re.compile(r"(?i)^w ?=? ?([\d.,]+) ?[×x*] ?h ?=? ?([\d.,]+)$")


def put_sides_apart(headings: list[str], rows: list[list[str]]) -> None:
    """Split a column of openings such as 900×1000 into their widths and their heights."""
    for place in reversed(range(len(headings))):
        name, unit = units.split(headings[place].replace("×", "x"))
        is_height_first = _HEIGHT_FIRST.fullmatch(plain(name))
        is_named = _OPENING.search(name) and (is_height_first or _BOTH_SIDES.fullmatch(plain(name)))
        for row in rows if is_named and not is_height_first else ():
            row[place] = _LETTERED.sub(r"\1×\2", row[place])
        cells = [row[place] for row in rows if row[place] not in EMPTY and not NONE.fullmatch(row[place])]
        if is_named and (not unit or units.is_unit(unit)) and cells and all(map(_SIDES.fullmatch, cells)):
            sides = ("h0", "l0") if is_height_first else ("l0", "h0")
            headings[place : place + 1] = [f"{side} ({unit})" if unit else side for side in sides]
            for row in rows:
                row[place : place + 1] = sides_of(row[place], unit) if _SIDES.fullmatch(row[place]) else ["", ""]


def check_size(size: object) -> None:
    """Refuse an opening's side, in m, that is so small that its number must be in another unit."""
    if isinstance(size, float) and 0 < size < _SMALLEST:
        raise InputError(
            "sheet.small-opening",
            "an opening of {size:.3g} mm is too small to be meant. Check the unit",
            size=1000 * size,
        )


def check_none_dropped(headings: Sequence[str], rows: Sequence[Sequence[str]], places: Mapping[str, int]) -> None:
    """Refuse an unused column that tells of an opening which the model would lack. `places` has the used columns."""
    for place, heading in enumerate(headings):
        cells = {row[place] for row in rows if row[place] not in EMPTY and not NONE.fullmatch(row[place])}
        if place in places.values() or not _OPENING.search(heading) or not cells:
            continue
        if not places.keys() & KEYS:
            raise InputError(
                "sheet.opening",
                "“{heading}” tells of an opening, but its size is not known. Give that in two columns, such as “l0 "
                "(mm)” and “h0 (mm)”",
                heading=heading,
            )
        if _COUNT.search(heading) and cells != {"1"}:
            raise InputError(
                "sheet.openings",
                "“{heading}” counts several openings, so their size could be that of one or of all. Give the sums of "
                "their projections as the size, and take this column out",
                heading=heading,
            )
