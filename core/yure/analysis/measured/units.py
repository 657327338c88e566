"""The units of a measured table. None is ever guessed."""

import math
import re

from yure.base.messages import InputError
from yure.base.number_parsing import normalise
from yure.base.units import GRAVITY
from yure.base.values import not_a_choice
from yure.importers.spreadsheet import units
from yure.importers.spreadsheet.units import Sizes, Stated

TIMES: Sizes = {"s": 1.0, "ms": 0.001}
LENGTHS: Sizes = units.LENGTH | {"in": 0.0254}
ANGLES: Sizes = {"rad": 1.0, "mrad": 0.001, "%": 0.01}
FORCES: Sizes = units.FORCE | {"kip": 4.4482216152605}
SIZES: dict[str, Sizes] = {
    "displacement": LENGTHS,
    "velocity": units.VELOCITY | {"in/s": 0.0254},
    "acceleration": {f"{name}/s²": size for name, size in LENGTHS.items()} | {"gal": 0.01, "g": GRAVITY},
    "drift": LENGTHS,
    "drift_angle": ANGLES,
    "shear": FORCES,
    "total_shear": FORCES,
}
"""For each quantity, the size of each of its units in kN, m, s and rad."""


def unit_named(text: str, sizes: Sizes) -> Stated | None:
    return units.stated(re.sub(r"/s(?:ec)?/s(?:ec)?$", "/s2", text.replace("秒", "s")), sizes)


def unit_text(heading: str) -> str:
    """What a heading gives as its unit, or nothing. A last word counts only if it is a unit of some quantity."""
    if text := units.split(heading)[1]:
        return text
    _, *later = re.split(r"[\s_]+", normalise(heading).strip())
    return later[-1] if later and any(unit_named(later[-1], each) for each in (TIMES, *SIZES.values())) else ""


def given_unit(text: str | None, sizes: Sizes, field: str) -> Stated | None:
    """The unit that the user has named in the argument `field`, if any."""
    found = None if text is None else unit_named(text, sizes)
    if text is not None and found is None:
        raise not_a_choice(field, text, sizes)
    return found


def agreed_unit(stated: Stated | None, given: Stated | None, field: str) -> Stated:
    """The unit of a column: the one that its heading has `stated`, or the one `given`. If both are, they must agree."""
    if stated and given and not math.isclose(stated.size, given.size):
        raise InputError("measured.other-unit", "the table's heading says {unit}", unit=stated.label).at(field=field)
    if (unit := stated or given) is None:
        raise InputError("measured.no-unit", "must be given, as the table's heading names no unit").at(field=field)
    return unit
