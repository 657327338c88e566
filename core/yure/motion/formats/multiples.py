"""A heading whose unit has a power of ten in it, such as `Acceleration (0.1 gal)`."""

import math
import re
from collections.abc import Iterable

from yure.base.messages import InputError, Message, message
from yure.motion.formats.fields import unit_named
from yure.motion.formats.headings import Heading
from yure.motion.trace import without_direction

_MULTIPLE = re.compile(
    r"[(\[](?:[×x*] ?(?=10\^|0\.|1/))?(?P<factor>0\.0*1|10\^-?\d|1/10+|10+) ?(?P<unit>[^\d\s)\]][^)\]]*)[)\]]"
)
_QUANTITY_ALONE = re.compile(r"(?:ACC(?:EL(?:ERATION)?)?|P?SA|UD|上下|入力|加速度|応答|スペクトル)*")


def _multiple(heading: Heading) -> tuple[re.Match[str], float] | None:
    found = _MULTIPLE.search(heading.text)
    if heading.unit or not found or not unit_named(found["unit"]):
        return None
    if found["factor"].startswith("1/"):
        return found, 1 / float(found["factor"][2:])
    return found, float(found["factor"].replace("10^", "1e"))


def applied(heading: Heading) -> tuple[Heading, float, list[Message]]:
    """The heading with a plain unit, the factor that converts its values to that unit, and a notice of that.

    A wave is often named after its peak, as in `Taft (100 gal)` or `NS (0.1 g)`. Such a heading is left as it is.
    """
    if not (multiple := _multiple(heading)):
        return heading, 1.0, []
    found, factor = multiple
    in_gal = {"gal": 1, "m/s2": 100, "g": 981}.get(str(unit_named(found["unit"])), 0.1) * factor
    is_unnamed = _QUANTITY_ALONE.fullmatch(without_direction(heading.text.replace(found[0], "")))
    if not ("^" in found["factor"] or in_gal < 10 or (in_gal == 10 and is_unnamed)):
        return heading, 1.0, []
    notice = message(
        "table.multiple",
        "The values under “{heading}” were multiplied by {factor:g} to give {unit}.",
        heading=heading.text,
        factor=factor,
        unit=found["unit"],
    )
    return Heading(heading.text.replace(found[0], f"({found['unit']})")), factor, [notice]


def without_applied(header: Iterable[str], headings: Iterable[Heading]) -> list[str]:
    """The header with plain units in the `headings` that `applied` changes, so that no notice calls them unapplied."""
    lines = list(header)
    for heading in headings:
        if (multiple := _multiple(heading)) and applied(heading)[2]:
            lines = [line.replace(multiple[0][0], f"({multiple[0]['unit']})") for line in lines]
    return lines


def refusal(heading: Heading) -> InputError | None:
    """The refusal for a heading whose brackets could hold a unit or a peak. None for any other heading."""
    if not (multiple := _multiple(heading)):
        return None
    found, factor = multiple
    return InputError(
        "table.unit-or-peak",
        "in “{heading}” the brackets could hold the wave's peak, or the size of one unit. For a peak, give the values' "
        "unit (--unit). For a size, head the column “{example}”",
        heading=heading.text,
        example=heading.text.replace(found[0], f"(10^{round(math.log10(factor))} {found['unit']})"),
    )
