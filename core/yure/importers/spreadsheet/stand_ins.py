"""What a schedule may list although the model has no such thing, and the notices of what stands in for it."""

import re
from collections.abc import Iterator, Mapping, Sequence

from yure.base.messages import InputError, Message, message
from yure.importers.spreadsheet.drawings import HIGH_STRENGTH_SIZE, UNEQUAL_LEGS
from yure.importers.spreadsheet.measures import ROUND
from yure.model.display.sheet_column import ANY_TRILINEAR, TIN_PLUG


def notices(part: str, rows: Sequence[Sequence[str]], places: Mapping[str, int]) -> Iterator[Message]:
    """`places` gives the column of each quantity. Raises if a row lacks what its stand-in needs."""

    def cell(row: Sequence[str], key: str) -> str:
        return row[places[key]] if key in places else ""

    def matching(pattern: str, *keys: str, among: Sequence[Sequence[str]] = rows) -> str:
        cells = (cell(row, key) for row in among for key in keys)
        return ", ".join(dict.fromkeys(each for each in cells if re.fullmatch(pattern, each, re.IGNORECASE)))

    if words := matching(ANY_TRILINEAR, "kind"):
        yield message(
            "sheet.trilinear",
            "“{words}” was taken as the normal trilinear, whose stiffness does not degrade. For concrete, write "
            "“Takeda”.",
            words=words,
        )
    if words := matching(TIN_PLUG, "kind", among=[row for row in rows if not cell(row, "stiffness")]):
        raise InputError(
            "sheet.tin",
            "“{words}” is taken as bilinear, and its size does not give that. Add the maker's K1, K2 and Qd as columns",
            words=words,
        )
    if words := matching(TIN_PLUG, "kind"):
        yield message("sheet.tin", "“{words}” was taken as bilinear, with no change with strain.", words=words)
    if words := matching("double.*pendulum.*|dfp.?", "kind"):
        yield message(
            "sheet.double-pendulum",
            "“{words}” was taken as one slider, with the radius as its effective one. If that is one surface's, enter "
            "the sum of both less the slider's height.",
            words=words,
        )
    if part == "columns" and (words := matching(ROUND.pattern, "width", "depth")):
        yield message(
            "sheet.round",
            "Round columns were taken as squares of the same area: {words}. Their bars were taken as those of one "
            "face. If they are the total, enter a quarter of it plus one.",
            words=words,
        )
    if part == "columns" and (words := matching(UNEQUAL_LEGS + ".*", "hoops")):
        yield message(
            "sheet.legs",
            "A column has the same hoops along X and Y, so the smaller number of legs was taken: {words}",
            words=words,
        )
    if words := matching(r".*@ ?[12]\d", "hoops"):
        raise InputError(
            "sheet.spacing", "the spacing in “{words}” seems to be in cm or inches. Write it in mm", words=words
        )
    ungraded = [row for row in rows if not cell(row, "hoop_steel")]
    if words := matching(f".*{HIGH_STRENGTH_SIZE}.*", "hoops", among=ungraded):
        yield message(
            "sheet.hoop-grade",
            "These hoops have a high-strength size, but the table gives no grade: {words}. Add it, as in "
            "4-S13@100(KSS785). Hoops without a grade are SD295.",
            words=words,
        )
