"""Converting a schedule of members from the notation of structural drawings into a plain table."""

import csv
import re
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from itertools import pairwise

from yure.base.messages import Message, message
from yure.importers.spreadsheet.cells import dittos
from yure.importers.spreadsheet.quantities import END_J, GRID_WORD

_BARE_SIDE = re.compile(r"(?i)柱?(?:[bd]|(?:幅|せい|成|width|depth) ?[bd]?) ?(?:[(\[]\w+[)\]])?")
_SECTION = re.compile(r"(?i)(?<![a-z])(b|d[xy]?|幅|せい) ?[x*] ?(b|d[xy]?|幅|せい)(?![a-z])")
MIDSPAN = re.compile(r"(?i)中央部?|cent(?:re|er)|mid(?:dle|-?span)?")
ALONG_A_MEMBER = re.compile(
    rf"{MIDSPAN.pattern}|全断面?|[両左右内外始終ijab]?端部?|柱[頭脚]|ends?|left|right|top|bottom|all"
)
EMPTY = "", "-", "–", "—", "―", "ー"
EVERYWHERE = re.compile(r"(?i)all|\*|すべて|全(?:て|部|通り?|スパン)?|各通り?")
"""A place that stands for every grid line or bay."""
_NONE = *EMPTY[1:], "0", "なし", "無し", "0基", "0台", "0本", "0個"
LAYER = re.compile(r"(?i)(.+?)\s*\(?(?:([12一二])段(?:目|筋)?|layer ?([12]))\)?")
MAIN_BARS = "top", "bottom", "top_j", "bottom_j", "bars_x", "bars_y"
TO = "[-~〜–—−]"
_MOST_LINES = 40
PENDULUM = r"(?i:(?:single|double)(?:[- ]concave)? (?:friction )?pendulum(?: bearing)?|[sd]?fp[sb]?)"
UNEQUAL_LEGS = r"(\d\d?) ?[-×x/,] ?(\d\d?) ?-(?= ?[DS]\d)"
"""The legs of a column's hoops in its two directions, as in 4-3-D13@100."""
HIGH_STRENGTH_SIZE = r"(?<![A-Z])S(?=1[036] ?-? ?@)"
"""The letter of the sizes S10, S13 and S16, which have the areas of D10, D13 and D16."""


def upright(text: str, is_known: Callable[[str], bool]) -> str:
    """Transpose a schedule that has a member in each column and its headings down the side. Others are unchanged."""
    lines = [line for line in text.split("\n", _MOST_LINES) if line.strip()]
    if not lines or len(lines) > _MOST_LINES or max(map(len, lines)) > csv.field_size_limit():
        return text
    cells = [*csv.reader(lines, delimiter="\t" if "\t" in lines[-1] else ",")]
    rows = [row for row in cells if any(row[1:])]
    down = len({row[0] for row in rows if is_known(row[0])})
    if down < max(3, len(rows) / 2) or any(sum(map(is_known, filter(None, row))) >= down for row in rows):
        return text
    rows = [[*map(dittos.transposed, row)] for row in rows]
    width = max(map(len, rows))
    rows = [row + [""] * (width - len(row)) for row in rows]
    columns = zip(*rows, strict=True)
    # Titles and remarks go above the table, where they are quoted.
    return "\n".join([*(row[0] for row in cells if row and not any(row[1:])), *map("\t".join, columns)])


def has_sections(name: str) -> bool:
    """Whether a heading names both sides of a section, such as B×D."""
    return _SECTION.search(name.replace("×", "x")) is not None


def sides_of(cell: str, unit: str) -> list[str]:
    """The two sides in a cell such as 1,000×1,200 or 0,6×0,8, each as a plain number. `unit` is the column's."""
    # In millimetres, a mark before three digits can only part the thousands. In metres, a comma can only be decimal.
    plain = re.sub(r"(?<=\d)[.,](?=\d{3}(?!\d))", "", cell) if unit == "mm" else cell
    plain = re.sub(r"(?<=\d),(?=\d)" if unit == "m" else r"(?<=\d),(?=\d\d?(?!\d))", ".", plain)
    return re.split(r" ?[×xX*] ?", plain)


def put_sections_apart(headings: list[str], rows: list[list[str]], split: Callable[[str], tuple[str, str]]) -> None:
    """Split each column of sections such as 600×800 into two columns. `split` gives a heading's name and unit."""
    for place in reversed(range(len(headings))):
        name, unit = split(headings[place].replace("×", "x"))
        if found := _SECTION.search(name):
            headings[place : place + 1] = [f"{side} ({unit})" if unit else side for side in found.groups()]
            for row in rows:
                sides = sides_of(row[place], unit)
                # A unit after the second side, as in 60×80cm, is that of both.
                if (own := re.search(r"(?<=\d) ?([cm]?m|in)$", row[place])) and sides[0][-1:].isdigit():
                    sides[0] += own[1]
                row[place : place + 1] = sides if len(sides) == 2 else [row[place]] * 2


def axes_of_sides(headings: Sequence[str], rows: Sequence[Sequence[str]]) -> Iterator[Message]:
    """Say which way an oblong column stands, where a heading such as b×D names no axis."""
    sides = [place for place, heading in enumerate(headings) if _BARE_SIDE.fullmatch(heading)]
    if len(sides) == 2 and (row := next((row for row in rows if row[sides[0]] != row[sides[1]]), None)):
        yield _sides_taken(", ".join(headings[each] for each in sides), "×".join(row[each] for each in sides))
    for place, heading in enumerate(headings):
        found = _SECTION.search(heading.replace("×", "x"))
        oblong = (row[place] for row in rows if len({*sides_of(row[place].rstrip(" cmin"), "")}) > 1)
        if found and len(found[1]) == len(found[2].replace("せい", "d")) == 1 and (cell := next(oblong, None)):
            yield _sides_taken(heading, cell)


def _sides_taken(heading: str, cell: str) -> Message:
    return message(
        "sheet.sides",
        "Under “{heading}”, as in {cell}, the width b was taken along X and the depth D along Y.",
        heading=heading,
        cell=cell,
    )


def join_layers(headings: list[str], rows: list[list[str]]) -> Iterator[Message]:
    """Join two columns that hold the layers of the same bars, such as 上端筋1段 and 上端筋2段, into one."""
    layers = dict[str, dict[bool, str]]()
    for heading in headings:
        if found := LAYER.fullmatch(heading):
            layers.setdefault(found[1], {})[(found[2] or found[3]) in "1一"] = heading
    for name, by_is_outer in layers.items():
        if len(by_is_outer) < 2:
            continue
        outer, inner = headings.index(by_is_outer[True]), headings.index(by_is_outer[False])
        if any(above[inner] not in ("", *_NONE) and row[outer] and not row[inner] for above, row in pairwise(rows)):
            yield message(
                "sheet.no-layer",
                "Under “{heading}”, an empty cell was taken as no bars. If it was merged with the one above, fill it "
                "in.",
                heading=headings[inner],
            )
        headings[outer] = name
        del headings[inner]
        for row in rows:
            first, second = row[outer], row[inner]
            # A bare count in the second layer is of the first layer's size.
            second += "-" + first.partition("-")[2] if second.isdigit() and second != "0" else ""
            row[outer] = first if second in ("", *_NONE) else f"{first}/{second}"
            del row[inner]


def _without_absent(rows: list[list[str]], place: int, storey: int | None) -> Iterator[Message]:
    """Remove the rows whose count, in column `place`, is a dash or zero. They say that there is no such device."""
    absent = [number for number, row in enumerate(rows, 1) if row[place] in _NONE]
    if absent and len(absent) < len(rows):
        # A removed row may hold the storey's name for the rows below it, so copy the names down first.
        for above, row in pairwise(rows if storey is not None else ()):
            row[storey or 0] = row[storey or 0] or above[storey or 0]
        rows[:] = [row for number, row in enumerate(rows, 1) if number not in absent]
        listed = ", ".join(map(str, absent))
        yield message("sheet.absent", "These rows count no device, and were left out: {rows}", rows=listed)


def _repeat_kinds(rows: Sequence[list[str]], place: int) -> Iterator[Message]:
    """Fill each empty kind from the row above. A cell merged over several rows is pasted into the first only."""
    lines = []
    for number, (above, row) in enumerate(pairwise(rows), 2):
        if above[place] and not row[place]:
            row[place] = above[place]
            lines.append(str(number))
    if lines:
        yield message("sheet.kinds", "These rows name no kind, and take that above them: {rows}", rows=", ".join(lines))


def _repeat_marks(rows: Sequence[list[str]], mark: int, storey: int) -> Iterator[Message]:
    """Give a row that begins a new storey without a mark that of the rows above, as a merged cell would have."""
    last, taken = "", list[str]()
    for row in rows:
        if last and row[storey] and not row[mark]:
            row[mark] = last
            taken.append(f"{row[storey]} {last}")
        last = row[mark] or last
    if taken:
        yield message(
            "sheet.marks-above", "These rows have no mark, and take that above them: {rows}", rows=", ".join(taken)
        )


def column_of_ends(rows: Sequence[Sequence[str]], free: Collection[int]) -> int | None:
    """The one of the `free` columns that says where along its member each row's section is, such as 端部 or 中央."""
    return next((at for at in free if all(ALONG_A_MEMBER.fullmatch(row[at]) for row in rows)), None)


def _one_row_a_member(
    rows: list[list[str]], free: Collection[int], naming: Collection[int], at_both_ends: Collection[int]
) -> Iterator[Message]:
    """Reduce a member's rows for its ends and midspan to one, since a member has one section in the model.

    The first row for an end is kept. `free` are the columns of unknown meaning, and `naming` are the columns that tell
    one member from another. `at_both_ends` are the columns of bars that were taken from the right end's row too.
    """
    if (place := column_of_ends(rows, free)) is None:
        return
    members: list[list[list[str]]] = []
    from_midspan = list[str]()
    for row in rows:
        is_same = members and all(row[at] in ("", members[-1][0][at]) for at in naming)
        if is_same and row[place] not in (each[place] for each in members[-1]):
            if len(members[-1]) == 1 and MIDSPAN.fullmatch(members[-1][0][place]):
                from_midspan += (
                    cell for at, cell in enumerate(members[-1][0]) if cell and not row[at] and at not in naming
                )
            members[-1].append([own or first for own, first in zip(row, members[-1][0], strict=False)])
        else:
            members.append([row])
    kept = [next((row for row in own if not MIDSPAN.fullmatch(row[place])), own[0]) for own in members]

    def is_taken(row: list[str], one: list[str]) -> bool:
        differing = {at for at, cell in enumerate(row) if cell != one[at]} - {place, *at_both_ends}
        return row is one or bool(at_both_ends and re.fullmatch(f"(?i){END_J}", row[place]) and not differing)

    others = (row[place] for own, one in zip(members, kept, strict=True) for row in own if not is_taken(row, one))
    if left_out := ", ".join(dict.fromkeys(others)):
        yield message(
            "sheet.ends",
            "A member has one section, so that of its first end was taken. These rows were left out: {places}",
            places=left_out,
        )
    if any(MIDSPAN.fullmatch(row[place]) for row in kept):
        yield message("sheet.midspan", "Some members have a row for midspan only. It was taken for their ends.")
    if from_midspan:
        yield message(
            "sheet.from-midspan",
            "Empty cells of a member's end took the values of its midspan: {cells}",
            cells=", ".join(dict.fromkeys(from_midspan)),
        )
    rows[:] = kept


def tidy_rows(
    part: str, rows: list[list[str]], places: Mapping[str, Sequence[int]], free: Collection[int]
) -> Iterator[Message]:
    """Leaves one complete row for each member or device, and says what that changed.

    `places` has the columns of each known quantity, and `free` those of unknown meaning.
    """
    single = {key: own[0] for key, own in places.items() if len(own) == 1}
    if part in ("dampers", "bearings") and "kind" in single:
        yield from _repeat_kinds(rows, single["kind"])
    if part in ("dampers", "bearings") and "count" in single:
        for row in rows:
            if any(row[single[key]] in ("なし", "無し", "none") for key in ("name", "kind") if key in single):
                row[single["count"]] = row[single["count"]] or "0"
        yield from _without_absent(rows, single["count"], single.get("storey"))
    if part in ("columns", "beams") and single.keys() >= {"name", "storey"} and not single.keys() & {"x", "y"}:
        yield from _repeat_marks(rows, single["name"], single["storey"])
    if part in ("columns", "beams"):
        naming = [place for key in ("storey", "name", "direction", "x", "y") for place in places.get(key, ())]
        at_both_ends = [single[key] for key in MAIN_BARS if key in single and single.keys() & {"top_j", "bottom_j"}]
        yield from _one_row_a_member(rows, free, naming, at_both_ends)


def plain_cell(key: str, cell: str, part: str) -> str:
    """Convert a cell from the notation of drawings into the model's.

    Grid lines `X2~X3` become `2-3`. A plain hoop `□-D13@100` becomes `2-D13@100`. Two layers of bars, `4+2-D25` or
    `4-D25+2-D22`, are joined by a slash in place of the plus.
    """
    if key in ("x", "y"):
        return (
            ""
            if EVERYWHERE.fullmatch(cell)
            else re.sub(TO, "-", re.sub(rf"(?i){key}(?=\d)|(?<=\d){GRID_WORD}", "", cell)).replace("・", ",")
        )
    if key in ("steel", "hoop_steel") and (grade := re.fullmatch(r"(?i)SD[- ]?([2-4]\d\d)[AB]?", cell)):
        # SD295A and SD295B have the same strength.
        return f"SD{grade[1]}"
    if key == "hoop_steel":
        # Makers have their own names for hoops of the same 785 N/mm² class.
        return re.sub(r"(?i)^[A-Z]{2,3} ?785$", "KSS785", cell)
    if key == "kind" and re.fullmatch(PENDULUM, cell):
        return "slider"
    if key == "hoops":
        if part == "columns":
            cell = re.sub(f"^{UNEQUAL_LEGS}", lambda legs: f"{min(map(int, legs.groups()))}-", cell)
        return re.sub(r"^[□口ロ]? ?-?(?=D\d)", "2-", re.sub(HIGH_STRENGTH_SIZE, "D", cell))
    return re.sub(r"(?<=\d) ?\+ ?(?=\d+-D)", "/", cell) if key in MAIN_BARS else cell
