"""Grades that are written beside their bars, as in `4-D29(SD390)`. A member has one grade for all its main bars."""

import re
from collections.abc import Callable, Sequence

from yure.base.messages import Message, message
from yure.importers.spreadsheet.cells.drawings import ALONG_A_MEMBER, EMPTY, LAYER, MAIN_BARS, plain_cell
from yure.model.grid_frame.frame import Beam

_GRADE = re.compile(r"(?i)(?<=\d)\s*\(?((?:SD|KSS) ?\d{3}|[A-Z]{2,3} ?785)[AB]?\)?(?=\s*(?:$|[+/]))")
_SIZE = re.compile(r"(?<![A-Za-z])D\d\d")
_USUAL = Beam.model_fields["steel"].default


def put_apart(headings: list[str], rows: list[list[str]], key_of: Callable[[str], str | None]) -> list[Message]:
    """Move the grades beside bars into a column of their own. Where a member's grades differ, the lowest is taken.

    Bars without a grade have that of the table's column of grades, or else the usual one.
    """
    keys = [key_of(found[1] if (found := LAYER.fullmatch(each)) else each) for each in headings]
    lowered, shared = list[str](), list[str]()
    for key, heading, holders in (("steel", "主筋材種", MAIN_BARS), ("hoop_steel", "帯筋材種", ("hoops",))):
        places = [place for place, each in enumerate(keys) if each in holders]
        if not any(_GRADE.search(row[place]) for row in rows for place in places):
            continue
        if is_added := key not in keys:
            keys.append(key)
            headings.append(heading)
            for row in rows:
                row.append("")
        column = keys.index(key)
        for row in rows:
            # A bare count is a second layer, which is of the first layer's bars.
            cells = [row[place] for place in places if row[place] not in (*EMPTY, "なし") and not row[place].isdigit()]
            stated = "" if row[column] in EMPTY else plain_cell(key, row[column], "")
            if not any(map(_GRADE.search, cells)):
                # An empty grade in the row of a member's end would be filled from the member's other rows.
                if is_added and key == "steel" and cells and any(map(ALONG_A_MEMBER.fullmatch, row)):
                    row[column] = _USUAL
                    lowered.append(f"{', '.join(cells)} → {_USUAL}")
                continue
            for place in places:
                row[place] = _GRADE.sub("", row[place])
            # A grade that is not known stays in its column, and is refused there.
            if stated and not re.fullmatch(r"[A-Z]+\d{3}", stated):
                continue
            grades = _grades_of(cells, key, stated)
            row[column] = min(grades, key=lambda grade: grade[-3:])
            if len(grades) > 1:
                lowered.append(f"{', '.join(filter(None, [*cells, stated]))} → {row[column]}")
            else:
                shared += [each for each in cells if len({*_SIZE.findall(each)}) > len(_GRADE.findall(each)) > 0]
    found_notices = [
        message(
            "sheet.lowest-grade",
            "A member's bars have one grade, so the lowest was taken, with {usual} for main bars that have none: "
            "{bars}. If all are of one grade, give it in a column “Steel”.",
            usual=_USUAL,
            bars="; ".join(dict.fromkeys(lowered)),
        ),
        message(
            "sheet.shared-grade",
            "The grade was taken as that of both sizes of bar: {bars}",
            bars="; ".join(dict.fromkeys(shared)),
        ),
    ]
    return [each for each in found_notices if each.values["bars"]]


def _grades_of(cells: Sequence[str], key: str, stated: str) -> set[str]:
    """The grades of one member's bars. `stated` is the one in the table's column of grades, if any."""
    grades = {plain_cell(key, each.upper().replace(" ", ""), "") for cell in cells for each in _GRADE.findall(cell)}
    # A grade is that of the bars before it, so any that follow the last grade have none.
    has_ungraded = any(_GRADE.split(cell)[-1].strip() for cell in cells)
    return grades | ({stated} if stated else {_USUAL} if has_ungraded else set())
