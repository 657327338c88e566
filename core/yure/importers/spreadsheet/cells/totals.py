"""Rows of totals: finding them by their arithmetic, whatever they are called, and comparing them with the rows."""

import math
import re
from bisect import bisect
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate

from yure.base.messages import InputError, Message, message
from yure.base.number_parsing import is_number
from yure.importers.spreadsheet.cells.drawings import EMPTY
from yure.importers.spreadsheet.levels import level, names_isolation, single_names

type Row = Sequence[str]

_LABELS = "name", "storey", "kind"
# A total is rounded, and so are its terms.
_TOLERANCE = 2e-3
_MOST_ROWS = 300
_SUBTOTAL = re.compile(r"(?i)小\s*計|[\dF階層]\s*計|sub-?total")


def take_out(rows: list[list[str]], lines: Sequence[int], places: Mapping[str, int]) -> Iterator[Message]:
    """Remove the rows that total others, and name those that might. `places` has each known quantity's column.

    Counts of 4, 4 and 8 are common among real devices, so a sum of counts alone makes no total. The row's values must
    be sums too, or it must lack a label and have no value of its own.
    """
    totals, doubtful = list[int](), list[int]()
    for index, row in enumerate(rows):
        # In a long list only the ends are looked at, since each row is compared with all those above it.
        if len(rows) > _MOST_ROWS and 0 < index < len(rows) - 1:
            continue
        above = [at for at in range(index) if at not in totals]
        since_total = [at for at in above if at > max(totals, default=-1)]
        groups = [above, since_total, _counted_by(row, rows, above, places)] if index else [list(range(1, len(rows)))]
        verdicts = {_is_total(row, [rows[at] for at in group], places) for group in groups if group}
        if True in verdicts:
            totals.append(index)
        elif None in verdicts:
            doubtful.append(index)
    rows[:] = [row for index, row in enumerate(rows) if index not in totals]
    if totals:
        yield message(
            "sheet.total",
            "These lines are totals of other rows, and were left out: {lines}. If one is not, give it a name and a "
            "kind or storey like the others.",
            lines=", ".join(str(lines[at]) for at in totals),
        )
    if doubtful:
        yield message(
            "sheet.perhaps-total",
            "These lines have the sum of other rows, but were read as rows of their own: {lines}. If they are totals, "
            "take them out.",
            lines=", ".join(str(lines[at]) for at in doubtful),
        )


def compared(
    stated: Mapping[int, Mapping[str, str]],
    heading: str,
    cells: Sequence[str],
    repeats: Sequence[int],
    lines: Sequence[int],
) -> Iterator[Message]:
    """Compare each total `stated` under `heading` with its own `cells`, which stand on `lines`.

    A row for a range of storeys is taken `repeats` times, so a total that counts it once leaves two readings.
    """
    totals = {line: value for line, row in stated.items() if not math.isnan(value := _number(row.get(heading, "")))}
    values = [0.0 if math.isnan(each) else each for each in map(_number, cells)]
    for line, total in sorted(totals.items()) if any(values) else ():
        is_partial = any(_SUBTOTAL.search(cell) for cell in stated[line].values())
        groups = _groups(line, sorted(totals), lines, is_partial)
        sums = [(sum(values[at] for at in own), sum(values[at] * repeats[at] for at in own)) for own in groups]
        if any(math.isclose(taken, total, rel_tol=_TOLERANCE) for _, taken in sums):
            continue
        for written, taken in sums:
            if math.isclose(written, total, rel_tol=_TOLERANCE):
                raise InputError(
                    "sheet.total-of-ranges",
                    "the total of “{heading}” is {written:g}, but with a row's count in each of its storeys there are "
                    "{taken:g}. If a count is shared among the storeys, give each storey its own row. If it is each "
                    "storey's, make the total {taken:g}",
                    heading=heading,
                    written=written,
                    taken=taken,
                ).at(line=line)
        yield message(
            "sheet.other-total",
            "Line {line} gives {stated:g} as the total of “{heading}”, but the rows that were read give {taken:g}.",
            line=line,
            stated=total,
            heading=heading,
            taken=sums[0][1],
        )


def _groups(line: int, totals: Sequence[int], lines: Sequence[int], is_partial: bool) -> list[range]:
    """The runs of rows that the total on `line` may sum, the likeliest first. `totals` are the lines of all totals."""
    whole, here = range(len(lines)), bisect(lines, line)
    since = range(bisect(lines, max((each for each in totals if each < line), default=0)), here)
    until = range(here, bisect(lines, min((each for each in totals if each > line), default=math.inf)))
    if totals[0] < lines[0] and until:
        return [until, whole] if is_partial else [whole, until]
    if not is_partial and not until and line == totals[-1]:
        return [whole, since or whole]
    above = range(max(here - _MOST_ROWS, 0), here)
    return [since or whole, whole, *(range(at, here) for at in above), *(range(at + 1) for at in above)]


def _counted_by(row: Row, rows: Sequence[Row], above: Sequence[int], places: Mapping[str, int]) -> Sequence[int]:
    """The last two or more of the rows `above` whose counts add up to that of `row`, as a subtotal's do."""
    if "count" not in places:
        return ()
    sums = accumulate(_number(rows[at][places["count"]]) for at in reversed(above))
    length = next((length for length, each in enumerate(sums, 1) if each == _number(row[places["count"]])), 0)
    return above[-length:] if length > 1 else ()


def _number(cell: str) -> float:
    bare = re.sub("[基台本個]$", "", cell)
    return float(bare.lower().replace("d", "e")) if is_number(bare) else math.nan


def _is_total(row: Row, others: Sequence[Row], places: Mapping[str, int]) -> bool | None:
    """Whether `row` is the total of `others`. None if it may be."""
    count = places.get("count")
    counts = [1.0 if count is None else _number(each[count]) for each in others]
    counts = [0.0 if math.isnan(each) else each for each in counts]

    def is_sum(place: int, weights: Sequence[float]) -> bool:
        terms = [_number(each[place]) * weight for each, weight in zip(others, weights, strict=True)]
        total = sum(term for term in terms if not math.isnan(term))
        # A row that only repeats another's value is no sum.
        is_new = all(_number(each[place]) != _number(row[place]) for each in others)
        return is_new and total > 0 and math.isclose(total, _number(row[place]), rel_tol=_TOLERANCE)

    has_count = count is not None and row[count] not in EMPTY
    if count is not None and has_count and _number(row[count]) != sum(counts):
        return False
    values = [place for key, place in places.items() if key not in (*_LABELS, "count") and row[place] not in EMPTY]
    weighted = [place for place in values if is_sum(place, counts)]
    summed = {*weighted, *(place for place in values if is_sum(place, [1.0] * len(others)))}
    is_unlabelled = _is_unlabelled(row, others, places)
    if weighted and max(counts) > 1 and (is_unlabelled or (has_count and len(others) > 1 and len(weighted) > 1)):
        return True
    if not is_unlabelled or len(others) < 2 or not (has_count or summed):
        return False
    if "mass" in places:
        return places["mass"] in summed and (summed == {*values} or None)
    if "storey" in places and _is_storey(storey := row[places["storey"]]) and storey != others[-1][places["storey"]]:
        return False
    # Columns that are not used, such as a direction or a location, can tell two rows apart too.
    unused = [place for place, cell in enumerate(row) if place not in places.values() and not is_number(cell)]
    own = [at for at in (*values, *unused) if at not in summed and row[at] not in (*EMPTY, others[-1][at])]
    has_own_kind = "kind" in places and row[places["kind"]] not in ("", others[-1][places["kind"]])
    has_own_mark = _has_own_mark(row, others, places)
    return None if own or has_own_kind or has_own_mark else True


def _is_storey(label: str) -> bool:
    return names_isolation(label) or label.startswith("各") or not math.isnan(level(single_names([label])[0]))


def _has_own_mark(row: Row, others: Sequence[Row], places: Mapping[str, int]) -> bool:
    mark = row[places["name"]] if "name" in places else ""
    return re.search(r"\d", mark) is not None and all(each[places["name"]] != mark for each in others)


def _is_unlabelled(row: Row, others: Sequence[Row], places: Mapping[str, int]) -> bool:
    """Whether a row lacks a mark or a storey such as all the others have."""

    def is_label(cell: str, key: str) -> bool:
        if key == "storey" or "mass" in places:
            return _is_storey(cell)
        return re.search(r"\d|^[A-Z][-A-Z]{0,4}$", cell) is not None

    keys = [key for key in ("name", "storey") if key in places]
    lacks_kind = "kind" in places and not row[places["kind"]] and all(each[places["kind"]] for each in others)
    if lacks_kind and not any(is_label(row[places[key]], key) for key in keys):
        return True
    for key in keys:
        own, cells = row[places[key]], [each[places[key]] for each in others]
        # Where some rows leave a label to the row above, an empty one shows nothing.
        if not is_label(own, key) and all(is_label(cell, key) or (own and not cell) for cell in cells) and any(cells):
            return True
        if not own and all(cells):
            return True
    return False
