"""Signs that a table holds both X and Y, where one direction is expected."""

import re
from collections.abc import Collection, Iterable, Sequence

from yure.base.messages import Message, message

_IN_A_HEADING = re.compile(r"(?i)(?<![a-z])([xy])(?:方向|[- ]?dir)")
_AS_A_TITLE = re.compile(r"(?im)^[\W_]*([xy])[ -]?(?:方向|dir(?:ection)?)[\W_]*$")
_SEARCHED_CHARACTERS = 200_000


def _are_both(directions: Iterable[str]) -> bool:
    return {each.upper() for each in directions if each} == {"X", "Y"}


def among_columns(headings: Iterable[str]) -> list[Message]:
    """A notice if some of the headings in use name the X direction and others the Y direction."""
    if not _are_both(_IN_A_HEADING.findall(" ".join(headings))):
        return []
    return [message("sheet.two-ways", "Some of the columns taken are headed X, and some Y.")]


def among_rows(text: str, rows: Sequence[Sequence[str]], free: Collection[int]) -> list[Message]:
    """A notice if the table has rows for both X and Y.

    The table may be in two parts with titles such as X方向. Or a column may hold both X and Y.
    Only the `free` columns, which have no known meaning, are searched.
    """
    in_columns = ([row[place][:1] for row in rows] for place in free)
    if not any(map(_are_both, (_AS_A_TITLE.findall(text[:_SEARCHED_CHARACTERS]), *in_columns))):
        return []
    return [
        message(
            "sheet.both-ways", "The table has rows for X and for Y, and all were taken. Give one direction at a time."
        )
    ]
