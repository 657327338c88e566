"""A member's bars where a schedule spreads them over several columns or rows, or gives only their total."""

import math
import re
from collections.abc import Callable, Iterator, Sequence

from yure.base.messages import InputError, Message, message
from yure.importers.spreadsheet.cells.drawings import EMPTY, LAYER, column_of_ends, plain_cell
from yure.importers.spreadsheet.quantities import END_I, END_J, HEADINGS, plain
from yure.model.components.rebar import parse_hoops
from yure.show.language import tr

type KeyOf = Callable[[str], str | None]
"""Gives the key of the quantity that a heading names."""

_AXIS = re.compile(r"(?i)\(?(?<![a-z])[xy](?:方向|[- ]?dir\w*)?(?![a-z])\)?")
_SPACING = re.compile(rf"(?:{HEADINGS['hoops']}|hoops)?の?(?:ピッチ|間隔|spacing|pitch|@)(?:\(mm\))?")
_SECOND_LAYER = re.compile(r"(?i)[2二]段|layer ?2")
_ALL_MAIN_BARS = re.compile(r"全?主筋(?:本数)?|(?:main|vertical|longitudinal)(?:bars|rebars?|reinforcement)")


def join_spacing(headings: list[str], rows: list[list[str]], key_of: KeyOf) -> None:
    """Join hoops such as 2-D13 and a column of their spacing in mm into 2-D13@100."""
    hoops = [at for at, each in enumerate(headings) if key_of(each) == "hoops" and not _SPACING.fullmatch(plain(each))]
    spacings = [at for at, each in enumerate(headings) if _SPACING.fullmatch(plain(each))]
    if len(hoops) != 1 or len(spacings) != 1 or any("@" in row[hoops[0]] for row in rows):
        return
    del headings[spacings[0]]
    for row in rows:
        if row[hoops[0]] not in EMPTY:
            row[hoops[0]] += "@" + row[spacings[0]].lstrip("@")
        del row[spacings[0]]


def lesser_hoops(headings: list[str], rows: list[list[str]], key_of: KeyOf) -> Iterator[Message]:
    """Join a column's hoops for X and for Y, such as 帯筋X and 帯筋Y, by taking those of the smaller area."""

    def area(cell: str) -> float:
        try:
            return parse_hoops(plain_cell("hoops", cell, "columns"))
        except InputError:
            # A cell that cannot be read is kept, so that it is refused. An empty one gives way.
            return math.inf if cell in EMPTY else 0.0

    places = [at for at, each in enumerate(headings) if _AXIS.search(each) and key_of(_AXIS.sub("", each)) == "hoops"]
    if len(places) != 2:
        return
    first, second = places
    headings[first] = _AXIS.sub("", headings[first]).strip()
    del headings[second]
    unequal = []
    for row in rows:
        pair = row[first], row.pop(second)
        row[first] = min(pair, key=area)
        unequal += [f"{' / '.join(each or tr('empty') for each in pair)} → {row[first]}"] * (pair[0] != pair[1])
    if unequal:
        yield message(
            "sheet.lesser-hoops",
            "A column has the same hoops along X and Y, so the lesser were taken: {words}",
            words=", ".join(dict.fromkeys(unequal)),
        )


def spread_total(headings: list[str], rows: list[list[str]], key_of: KeyOf) -> Iterator[Message]:
    """Turn a column's total, such as 12-D25 under 主筋, into the 4-D25 of each face, if all can be so spread."""
    places = [at for at, each in enumerate(headings) if _ALL_MAIN_BARS.fullmatch(plain(each))]
    if len(places) != 1 or {"bars_x", "bars_y"} & {*map(key_of, headings)}:
        return
    (place,) = places
    totals = [re.fullmatch(r"(\d\d?)( ?- ?D\d\d(?: ?\(SD\d{3}[AB]?\))?)", row[place]) for row in rows]
    if not all(each and int(each[1]) % 4 == 0 for each in totals):
        return
    headings[place] = "Bars X"
    headings.append("Bars Y")
    changes = []
    for row, total in zip(rows, filter(None, totals), strict=True):
        # Each corner bar belongs to two faces.
        row[place] = f"{int(total[1]) // 4 + 1}{total[2]}"
        row.append(row[place])
        changes.append(f"{total[0]} → {row[place]}")
    yield message(
        "sheet.spread-bars",
        "The main bars were taken as a column's total, with as many on each of its four faces: {changes}. If the "
        "faces differ, give each in “Bars X” and “Bars Y”.",
        changes=", ".join(dict.fromkeys(changes)),
    )


def check_no_total(unused: Sequence[str]) -> None:
    """Refuse a column of totals that could not be spread, rather than leave the column with other bars."""
    for heading in (each for each in unused if _ALL_MAIN_BARS.fullmatch(plain(each))):
        raise InputError(
            "sheet.total-bars",
            "the bars under “{heading}” cannot be spread evenly over four faces. Give those of one face in “Bars X” "
            "and in “Bars Y”, each with its corner bars",
            heading=heading,
        )


def take_far_ends(headings: list[str], rows: list[list[str]], key_of: KeyOf) -> Iterator[Message]:
    """Give a beam's row for its left end the bars of the row for its right end, as those at the end j."""
    keys = [key_of(found[1] if (found := LAYER.fullmatch(each)) else each) for each in headings]
    places = [at for at, key in enumerate(keys) if key in ("top", "bottom")]
    ends = column_of_ends(rows, [at for at, key in enumerate(keys) if key is None])
    if ends is None or not places or {"top_j", "bottom_j"} & {*keys}:
        return
    far, near, repeated = dict[int, list[str]](), None, list[str]()
    for index, row in enumerate(rows):
        if re.fullmatch(END_I, row[ends], re.IGNORECASE):
            near = index
        elif re.fullmatch(END_J, row[ends], re.IGNORECASE) and near is not None:
            # An empty cell is taken as merged with the one before it. That of a second layer means no bars.
            for at in (at for at in places if not row[at] and not _SECOND_LAYER.search(headings[at])):
                row[at] = next((each[at] for each in reversed(rows[near:index]) if each[at]), "")
                repeated.append(f"{headings[at]} = {row[at]}")
            far[near], near = [row[at] for at in places], None
    if far:
        headings += [f"右端 {headings[at]}" for at in places]
        for index, row in enumerate(rows):
            row += far.get(index, ["-"] * len(places))
        yield message("sheet.far-ends", "The main bars of a beam's right end were taken for its end on the later line.")
    if repeated:
        yield message(
            "sheet.far-repeated",
            "Empty cells of a beam's right end took the bars before them, as merged cells would: {cells}",
            cells="; ".join(dict.fromkeys(repeated)),
        )
