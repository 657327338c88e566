"""What a schedule may list although the model has no such thing, and the notices of what stands in for it."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence

from yure.base.messages import InputError, Message, message
from yure.importers.spreadsheet.cells.drawings import EMPTY, HIGH_STRENGTH_SIZE, MAIN_BARS, UNEQUAL_LEGS
from yure.importers.spreadsheet.cells.measures import ROUND
from yure.model.components.rebar import bar_area
from yure.model.display.sheet_column import ANY_TRILINEAR, DEGRADING_TRILINEAR, TIN_PLUG, spelt_choice

# A maker's code after a kind, as in 高減衰ゴム(X0.4S) or NRB G4.
_WITH_A_CODE = re.compile(r"(.+?)(?: ?\(| )([A-Za-z]{0,4}-?\d[A-Za-z\d.-]*|[A-Z]{2,}(?:-[A-Z\d.]+)*)\)?")
# A bar that is named by its true diameter in mm: T25, H25, 22φ or φ22.
_METRIC_BAR = r"(?:[THYRNφΦØø] ?(?P<after>[1-9]\d?)|(?P<before>[1-9]\d?) ?[φΦØø])"
_METRIC_BARS = re.compile(rf"(?P<count>[1-9]\d?)(?: ?- ?|(?=\D)){_METRIC_BAR}")
_METRIC_HOOPS = re.compile(
    rf"(?:(?P<count>[1-9])(?: ?- ?|(?=[A-Z])))?{_METRIC_BAR} ?(?:-? ?@|-) ?(?P<spacing>[5-9]\d|[1-5]\d\d)"
)
_RUBBER_SIZE = {"diameter", "rubber_thickness"}
_JIS_SIZES = "D10", "D13", "D16", "D19", "D22", "D25", "D29", "D32", "D35", "D38", "D41", "D51"
# A JIS bar stands in for a main bar whose area differs by no more than this share.
_AREA_TOLERANCE = 0.1


def put_in_kinds(headings: Sequence[str], rows: list[list[str]], places: Mapping[str, int]) -> Iterator[Message]:
    """Take a maker's code off each kind, and make a rubber bearing without a size linear or bilinear."""
    if "kind" not in places:
        return
    coded, by_loop, linear, place = list[str](), list[str](), list[str](), places["kind"]
    for row in rows:
        given = {key for key, at in places.items() if row[at] not in EMPTY}
        if (
            (found := _WITH_A_CODE.fullmatch(row[place]))
            and (kind := spelt_choice(found[1]))
            and spelt_choice(found[2]) in ("", kind)
        ):
            coded += [] if spelt_choice(found[2]) else [row[place]]
            row[place] = found[1]
        size = {"lead-rubber": "lead_diameter", "high-damping-rubber": "diameter"}.get(spelt_choice(row[place]))
        # A maker's whole loop is better than one that is worked out from the size.
        has_loop = size == "lead_diameter" and given >= {"second_stiffness", "characteristic_strength"}
        if (
            size
            and (size not in given or has_loop)
            and "stiffness" in given
            and given & {"yield_force", "characteristic_strength"}
        ):
            by_loop.append(row[place])
            row[place] = "bilinear"
        elif spelt_choice(row[place]) == "natural-rubber" and "stiffness" in given and not given >= _RUBBER_SIZE:
            linear.append(row[place])
            row[place] = "elastic"
    if linear:
        words = ", ".join(dict.fromkeys(linear))
        yield message("sheet.linear", "“{words}” was taken as a linear spring of the stiffness given.", words=words)
    if coded:
        yield message(
            "sheet.product",
            "The maker's code in “{words}” was not applied. What the table does not give is that of Yure's usual "
            "device of the kind, so compare it with the maker's data.",
            words=", ".join(dict.fromkeys(coded)),
        )
    if by_loop:
        words = ", ".join(dict.fromkeys(by_loop))
        yield message("sheet.by-loop", "“{words}” was taken as bilinear, with no change with strain.", words=words)
    if by_loop and "yield_force" in places and "characteristic_strength" not in places:
        yield message(
            "sheet.yield-or-intercept",
            "“{heading}” was taken as the force at the loop's corner. If it is the force at zero displacement, head it "
            "“Qd”.",
            heading=headings[places["yield_force"]],
        )


def put_in_bars(rows: list[list[str]], places: Mapping[str, int]) -> Iterator[Message]:
    """Replace bars such as 4T25 or 4-22φ by the nearest JIS size. Hoops are respaced to keep their area."""
    changes = list[str]()
    for key in (*MAIN_BARS, "hoops"):
        for row in rows if key in places else ():
            cell = row[places[key]]
            if not (found := (_METRIC_HOOPS if key == "hoops" else _METRIC_BARS).fullmatch(cell)):
                continue
            area = math.pi / 4 * (int(found["after"] or found["before"]) / 1000) ** 2
            ratios = {size: bar_area(size) / area for size in _JIS_SIZES}
            size, ratio = min(ratios.items(), key=lambda each: abs(each[1] - 1))
            if key == "hoops":
                row[places[key]] = f"{found['count'] or 2}-{size}@{round(int(found['spacing']) * ratio)}"
                changes.append(f"{cell} → {row[places[key]]}")
            elif abs(ratio - 1) <= _AREA_TOLERANCE:
                row[places[key]] = f"{found['count']}-{size}"
                changes.append(f"{cell} → {row[places[key]]} ({100 * (ratio - 1):+.0f} %)")
    if changes:
        yield message(
            "sheet.bar-sizes",
            "Bars were taken as deformed bars of the nearest JIS size, with the change in area shown: {changes}. "
            "Hoops were respaced to keep their area. The bars' letter was not taken as a grade, so check that.",
            changes=", ".join(dict.fromkeys(changes)),
        )


def check_not_axial(unused: Sequence[str], places: Mapping[str, int]) -> None:
    """Refuse a damper whose stiffness or strength is given only along its brace. The model's values are horizontal."""
    for words, key in (
        ("軸(?:方向)?剛性|axial ?stiff", "stiffness"),
        ("降伏軸力|軸降伏|axial ?yield|yield ?axial", "yield_force"),
    ):
        for heading in (each for each in unused if key not in places and re.search(words, each, re.IGNORECASE)):
            raise InputError(
                "sheet.axial",
                "“{heading}” is along the brace, and a damper's values are horizontal. For a brace at the angle θ to "
                "the floor, multiply its stiffness by cos²θ and its force by cos θ. Head those “K” and “Qy”",
                heading=heading,
            )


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
    if words := matching(DEGRADING_TRILINEAR, "kind"):
        yield message(
            "sheet.degrading",
            "“{words}” was taken as Takeda's rule. Programs differ in what they call so. If yours unloads towards the "
            "origin before yield, write “Muto”.",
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
    if words := matching("double.*pendulum.*|dfp.?|球面.*", "kind"):
        yield message(
            "sheet.double-pendulum",
            "“{words}” was taken as one slider, with the radius as its effective one. If that is one surface's, enter "
            "the sum of both less the slider's height.",
            words=words,
        )
    if part == "dampers" and (words := matching(".*(?:brace|brb|ブレース).*", "kind")):
        yield message(
            "sheet.brace",
            "The values of “{words}” were taken as horizontal. If they are along a brace at the angle θ, multiply its "
            "stiffness by cos²θ and its force by cos θ.",
            words=words,
        )
    for key in ("top_j", "bottom_j"):
        marks = (
            cell(row, "name") or f"#{at}" for at, row in enumerate(rows, 1) if key in places and not cell(row, key)
        )
        if names := ", ".join(dict.fromkeys(marks)):
            yield message(
                "sheet.no-far-bars",
                "A cell of bars at the end j is empty, so these rows have those of the other end there: {names}. If "
                "it was merged with the middle's, fill it in.",
                names=names,
            )
            break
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
    if part in ("columns", "beams") and "hoops" in places:
        marks = (cell(row, "name") or f"#{at}" for at, row in enumerate(rows, 1) if cell(row, "hoops") in EMPTY)
        if names := ", ".join(dict.fromkeys(marks)):
            yield message(
                "sheet.no-hoops",
                "These rows give no hoops, so their hoop ratio is 0.2 %: {names}. If the cells were merged, fill them "
                "in.",
                names=names,
            )
    ungraded = [row for row in rows if not cell(row, "hoop_steel")]
    if words := matching(f".*{HIGH_STRENGTH_SIZE}.*", "hoops", among=ungraded):
        yield message(
            "sheet.hoop-grade",
            "These hoops have a high-strength size, but the table gives no grade: {words}. Add it, as in "
            "4-S13@100(KSS785). Hoops without a grade are SD295.",
            words=words,
        )
