"""Which columns of a table of storey curves hold the drifts and the shears, and how surely their headings say so."""

import math
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from yure.base.messages import InputError, Message, message
from yure.importers.spreadsheet import units
from yure.importers.spreadsheet.levels import level
from yure.importers.spreadsheet.meanings import unread_word_notice
from yure.importers.spreadsheet.quantities import DEFORMATION_WORD, FORCE_WORD, HEADINGS, plain
from yure.motion.formats.mixed import MixedTable
from yure.show.language import tr

DRIFT_SIZES: units.Sizes = {**units.LENGTH, "rad": 1.0, "%": 0.01}
_OF_A_FLOOR = re.compile(
    r"(?i)絶対|頂部|床変位|節点|[Σ∑]|累[積計加]|合計|(?:総|全体?)変[位形]|absolute|total|cumul|(?<![a-z])sum(?![a-z])"
    r"|(?:floor|roof|top|node|joint) ?d(?:isp|rift)"
)
_ANGLE = re.compile(r"(?i)rad|角|angle|ratio|%|(?<![a-z])r[ixy]?(?![a-z\d])")
_DRIFT = re.compile(r"(?i)層間|drift|inter[- ]?stor")
_SHEAR = re.compile(r"(?i)せん断|剪断|shear|(?<![a-z])[qv][ixy]?(?![a-z])")
_OF_THE_BASE = re.compile(r"(?i)base|ベース|基部|反力|reaction")
_INCREMENT = re.compile(r"(?i:増分|incr)|[Δ⊿∆] ?[δQPVR]")
_COEFFICIENT = re.compile(r"(?i)係数|coeff|[qv]i? ?/ ?[Σ∑]?w|^c[ib]?$")
_DIRECTION = re.compile(r"(?i)(?<![a-z])[dqvpru]?([xy])(?![a-z\d])")
_STOREY_NAME = r"(?:B|PH|R)\d*(?:F|階)|\d+(?:F|階|層)?"
# The words of a heading that say only which quantity, storey or direction a column is for.
_PLAIN_WORDS = re.compile(
    r"(?i)(?:stor(?:e?y)|level|floor|第) ?\d+[階層]?|(?:B|PH|R)\d*(?:F|階)|\d+(?:FL?(?![a-z])|階|層)"
    r"|層間|水平|変[位形][角量]?|せん断力?|剪断力?|外力|地震力|荷重|方向|加力|重心(?:位置)?|[層力正負のδΔ]"
    r"|(?<![a-z])(?:inter|(?:inter)?store?y|drift|angle|ratio|disp(?:l|lacement)?|deformation|shear|force|load|lateral"
    r"|horizontal|dir(?:ection)?|(?:delta|[dqvprufθγ])[ixy]?|[ixy])(?![a-z])(?:_?\d+)?|(?<=δ)\d+|^\d+(?=[ _δ])"
)
_ROLES = {
    "step": r"^(?:step|no|#|ステップ|番号)",
    "storey": rf"^(?:{HEADINGS['name']})$",
    "drift": rf"{DEFORMATION_WORD}|δ|(?:^|[\df階層])(?:d|delta|r)[ixy\d]*$",
    "shear": rf"{FORCE_WORD}|(?:^|[\df階層])[qpv][ixy\d]*$",
}


class Pair(NamedTuple):
    """The columns of one curve. `twin` is an unused column that gives the deformation in another way."""

    drift: int
    shear: int
    twin: int | None = None


def role(heading: str) -> str | None:
    """What a column holds: `step`, `storey`, `drift`, `shear`, or `other` for one to ignore.

    None if it is not known.
    """
    name, unit = units.split(heading)
    if _COEFFICIENT.search(name) or re.search(r"(?i)case|combo|ケース|[階層]高|高さ|height|重量|weight", name):
        return "other"
    if units.stated(unit, DRIFT_SIZES) or units.stated(unit, units.FORCE):
        return "drift" if units.stated(unit, DRIFT_SIZES) else "shear"
    return next((each for each, pattern in _ROLES.items() if name and re.search(pattern, plain(name))), None)


def is_angle(heading: str) -> bool:
    unit = units.split(heading)[1]
    return not units.stated(unit, units.LENGTH) and _ANGLE.search(heading) is not None


def proves_drift(heading: str) -> bool:
    """Whether a heading can only be a storey's own deformation. δ and 変位 are used for a floor's displacement too."""
    return not _OF_A_FLOOR.search(heading) and (is_angle(heading) or _DRIFT.search(heading) is not None)


def proves_shear(heading: str) -> bool:
    """Whether a heading can only be a storey's shear. P and 水平力 are used for the load on one floor too."""
    return _SHEAR.search(units.split(heading)[0]) is not None


def storey_in(heading: str) -> str:
    names = re.findall(_STOREY_NAME, units.split(heading)[0], re.IGNORECASE)
    return next((name for name in names if not math.isnan(level(name))), "")


def pairs_of(table: MixedTable, roles: Sequence[str | None]) -> tuple[list[Pair], list[Message]]:
    """The columns of each curve, and notices of what their headings leave open."""
    headings, notices = table.headings, list[Message]()
    deformations, forces = ([at for at, own in enumerate(roles) if own == each] for each in ("drift", "shear"))
    _check_one_direction([headings[at] for at in (*deformations, *forces)])
    if not forces and (ratios := [each for each in headings if _COEFFICIENT.search(units.split(each)[0])]):
        raise InputError(
            "curves.coefficient",
            "“{heading}” is a coefficient. Give the storey shear: that times the weight which the storey carries",
            heading=ratios[0],
        )
    is_stacked = "storey" in roles
    # Increments and the loads on floors may be listed beside the storeys' own values.
    deformations, forces = (
        [at for at in places if not _INCREMENT.search(headings[at])] or places for places in (deformations, forces)
    )
    shears = forces
    if len(forces) > (1 if is_stacked else len(deformations)):
        sure = [at for at in forces if proves_shear(headings[at]) and not _OF_THE_BASE.search(headings[at])]
        shears = sure or forces
    drifts, twins = _drift_columns(table, deformations, len(shears))
    # Where the headings name their storeys, those decide which shear goes with which drift.
    names = [[storey_in(headings[at]) for at in places] for places in (drifts, shears)]
    if all(names[0]) and sorted(names[0]) == sorted(set(names[1])):
        shears = [shears[names[1].index(name)] for name in names[0]]
    is_unnamed = not drifts and not shears
    if is_unnamed:
        others = [place for place in table.numeric if roles[place] is None]
        drifts, shears = others[::2], others[1::2]
        notices.append(
            message("curves.assumed", "Of each pair of columns the first was taken as drift, the second as shear.")
        )
    if not drifts or len(drifts) != len(shears) or (is_stacked and len(drifts) > 1):
        raise InputError(
            "curves.layout",
            "needs a column of drift and one of shear for each storey, or one such pair beside a column that names "
            "the storey",
        )
    _check_own_values([headings[at] for at in drifts], [headings[at] for at in shears], is_stacked or len(drifts) > 1)
    if not is_unnamed:
        notices += _unread_words([headings[at] for at in drifts], tr("Storey drift"))
        notices += _unread_words([headings[at] for at in shears], tr("Storey shear"))
    free = (at for at, own in enumerate(roles) if at not in (*drifts, *shears) and own not in ("step", "storey"))
    if unused := ", ".join(filter(None, (headings[at] for at in free))):
        notices.append(message("sheet.unused", "Columns not used: {names}", names=unused))
    beside: Sequence[int | None] = twins if len(twins) == len(drifts) else [None] * len(drifts)
    return [Pair(*each) for each in zip(drifts, shears, beside, strict=True)], notices


def _drift_columns(table: MixedTable, places: list[int], count: int) -> tuple[list[int], list[int]]:
    """The `count` columns that are most surely of storey drift, and those that state the same in the other way."""

    def doubt(place: int) -> int:
        heading = table.headings[place]
        if not proves_drift(heading):
            return 4 if _OF_A_FLOOR.search(heading) else 2
        has_unit = units.split(heading)[1] or any(re.search("[/%]", row[place]) for row in table.rows)
        return 0 if not is_angle(heading) else 1 if has_unit else 3

    least = min(map(doubt, places), default=0)
    best = [at for at in places if doubt(at) == least]
    if len(places) <= count or len(best) != count:
        return [at for at in places if doubt(at) < 4] if len(places) > count else places, []
    others = [at for at in places if is_angle(table.headings[at]) != is_angle(table.headings[best[0]])]
    return best, [at for at in others if doubt(at) == min(map(doubt, others))]


def _check_one_direction(headings: Sequence[str]) -> None:
    found = {way.lower(): each for each in headings for way in _DIRECTION.findall(units.split(each)[0])}
    if len(found) > 1:
        raise InputError(
            "curves.directions",
            "“{first}” and “{second}” differ. Give one direction and one load case at a time",
            first=found["x"],
            second=found["y"],
        )


def _check_own_values(drifts: Sequence[str], shears: Sequence[str], has_several: bool) -> None:
    """Refuse the headings that say that their values are not a storey's own at each step."""
    for heading in filter(_INCREMENT.search, (*drifts, *shears)):
        raise InputError(
            "curves.increment", "“{heading}” is the change in each step. Give its sum up to each step", heading=heading
        )
    for heading in filter(_OF_A_FLOOR.search, drifts if has_several else ()):
        raise InputError(
            "curves.absolute",
            "“{heading}” is a floor's displacement. Give the storey drift: that less the floor's below. If it is the "
            "drift already, head it “Storey drift”",
            heading=heading,
        )
    if has_several and all(map(_OF_THE_BASE.search, shears)):
        raise InputError(
            "curves.base", "“{heading}” is the shear of the lowest storey. Give each storey's own", heading=shears[0]
        )


def _unread_words(headings: Sequence[str], name: str) -> Iterator[Message]:
    found = dict[str, str]()
    for heading in headings:
        rest = _PLAIN_WORDS.sub(" ", units.split(heading)[0])
        found.setdefault(" ".join(rest.split()).strip(" ()[]_-+.,:"), heading)
    return (unread_word_notice(heading, name, word) for word, heading in found.items() if word)
