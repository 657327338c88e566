"""Signs that a table holds both X and Y, where one direction is expected."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence

from yure.base.messages import InputError, Message, message

_IN_A_HEADING = re.compile(r"(?i)(?<![a-z])([xy])(?:方向|[- ]?dir)")
# The usual names of a building's or a bridge's two directions.
_OTHER_NAMES = {"X": r"x|桁行|長辺|東西|ew|橋軸(?!直)|long", "Y": r"y|[梁張]り?間|短辺|南北|ns|(?:橋軸)?直角|trans"}
# An axis as a word of its own, or as a subscript. The y of Qy means yield.
_AS_A_SYMBOL = re.compile(r"(?i)^([xy])[\s_]|(?<!^[qpfvdδα])[\s_(]([xy])\)?$|^k([xy])\d?$|^[a-zδ][\dcy]([xy])$")
_IN_A_MARK = {"X": r"桁行|長辺|東西|(?<![a-z])e-?w(?![a-z])", "Y": r"[梁張]り?間|短辺|南北|(?<![a-z])n-?s(?![a-z])"}
_BOTH_WAYS = message(
    "sheet.both-ways", "The table has rows for X and for Y, and all were taken. Give one direction at a time."
)
_SEARCHED_CHARACTERS = 200_000


def _are_both(directions: Iterable[str]) -> bool:
    return {each.upper() for each in directions if each} == {"X", "Y"}


def _axes_in(text: str) -> list[str]:
    return [axis for axis, names in _IN_A_MARK.items() if re.search(names, text, re.IGNORECASE)]


def among_columns(headings: Iterable[str], of_springs: Sequence[str]) -> list[Message]:
    """A notice if some of the headings in use name the X direction and others the Y direction.

    A spring whose own headings say so in words is refused.

    `of_springs` are the headings of the spring's values, without their units. Only there is a bare X a direction.
    """
    if _are_both(_IN_A_HEADING.findall(" ".join(of_springs))):
        raise InputError(
            "sheet.mixed-ways",
            "these columns are for different directions, but would describe one spring: {headings}. Say that those of "
            "the other direction are not used",
            headings=", ".join(of_springs),
        )
    joined = " ".join(headings)
    symbols = ("".join(found) for name in of_springs for found in _AS_A_SYMBOL.findall(name))
    if not _are_both([*_IN_A_HEADING.findall(joined), *_axes_in(joined), *symbols]):
        return []
    return [message("sheet.two-ways", "Some of the columns taken are headed X, and some Y.")]


def of_parts(part: str, headings: Mapping[str, str], row_directions: Collection[str | None]) -> list[Message]:
    """Refuse a schedule that would give a member or device a value headed with another direction.

    `headings` are those in use, by their quantity's key. A column, or a bearing in plan, has one value for both
    directions, so a value that is headed with one of them gets a notice.
    """
    own_axis = {"x", "y", "direction", "position", "position0", "position1"}
    if part == "columns":
        own_axis |= {"bars_x", "bars_y", "width", "depth"}
    axes = {
        heading: found.pop()
        for key, heading in headings.items()
        if key not in own_axis and len(found := axes_of(heading)) == 1
    }
    if _are_both(axes.values()):
        raise InputError(
            "sheet.mixed-ways",
            "these columns are for different directions, but would describe one member or device: {headings}. Give "
            "the columns of one direction at a time",
            headings=", ".join(axes),
        )
    for heading, axis in axes.items():
        if other := next((each.upper() for each in row_directions if each and each.upper() != axis), None):
            raise InputError(
                "sheet.other-way",
                "“{heading}” is for {axis}, but a row acts along {other}. Give each row its direction in a column, "
                "and take the direction out of the heading",
                heading=heading,
                axis=axis,
                other=other,
            )
    if axes and (part == "columns" or (part == "bearings" and "position0" in headings)):
        return [message("sheet.for-both", "Taken for both X and Y: {headings}", headings=", ".join(axes))]
    return []


def axes_of(heading: str) -> set[str]:
    """The directions that a heading names, in words or by a letter that stands apart."""
    letters = re.findall(r"^K([xy])\d?\b|^([XY])[\s_]|[\s_(]([XY])(?=[\s()]|$)", heading)
    return {each.upper() for each in (*_IN_A_HEADING.findall(heading), *_axes_in(heading), *map("".join, letters))}


def _named_by(cell: str) -> str:
    """X or Y, if the cell begins with a name of that direction."""
    return next((axis for axis, names in _OTHER_NAMES.items() if re.match(rf"(?i)\W*(?:{names})", cell)), "")


def _in_titles(text: str) -> list[str]:
    """The directions that stand alone in a title, which is a line with one cell."""
    found = list[str]()
    for line in text[:_SEARCHED_CHARACTERS].split("\n"):
        if len([cell for cell in re.split(r"[\t,;]", line) if cell.strip()]) == 1:
            named = {each.upper() for each in _IN_A_HEADING.findall(line)}
            named |= {_named_by(each) for each in re.findall(r"(\w{2,4}?)方向", line)} - {""}
            found += named if len(named) == 1 else ()
    return found


def among_rows(text: str, rows: Sequence[Sequence[str]], free: Collection[int]) -> list[Message]:
    """A notice if the table has rows for both X and Y.

    The table may be in two parts with titles such as X方向. Or a column may hold both X and Y.
    Only the `free` columns, which have no known meaning, are searched.
    """
    in_columns = ([_named_by(row[place]) for row in rows] for place in free)
    return [_BOTH_WAYS] if any(map(_are_both, (_in_titles(text), *in_columns))) else []


def among_marks(marks: Iterable[str]) -> list[Message]:
    """A notice if some marks have an X and others a Y, as ODX and ODY do, or other names of the two directions."""
    letters = [{*re.findall("[XY]", each.upper()), *_axes_in(each)} for each in marks]
    return [_BOTH_WAYS] if {"X"} in letters and {"Y"} in letters else []
