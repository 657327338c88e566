"""Columns whose heading names one quantity while their cells may hold another, such as serial numbers and counts."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from yure.base.messages import InputError, Message, message
from yure.base.number_parsing import is_number
from yure.importers.spreadsheet import units
from yure.importers.spreadsheet.quantities import HEADINGS, plain

_LAYERS = r"(?:ゴム)?積?層数n?|(?:(?:no|number)of)?(?:rubber)?layersn?|n"
_ONE_LAYER = r"(?:(?:ゴム)?[1一単]層(?:の?ゴム)?厚さ?|ゴム層?厚さ?|(?:rubber)?(?:layer)?thickness)(?:t[re]?)?|t[re]"
_ALL_LAYERS = re.compile(r"(?i)総|total|Σ|^n\W?tr")
# One layer of rubber is thinner than this, in m, and all of a bearing's layers are thicker.
_THICKEST_LAYER = 0.035
# The diameter over the total thickness of rubber is about 5, and never above this.
_FLATTEST_BEARING = 20


def is_serial(heading: str, cells: Sequence[str], has_other_count: bool) -> bool:
    """Whether a column headed “Number” numbers the rows instead of counting devices.

    It does if another column has the counts, or if it goes up, mostly by one, starting afresh at 1 or at a new hundred.
    """
    if plain(units.split(heading)[0]) != "number" or not all(cell.isdecimal() for cell in cells):
        return False
    steps = [*pairwise(map(int, cells))]
    by_one = sum(after == before + 1 for before, after in steps)
    is_rising = all(after > before or after % 100 == 1 for before, after in steps)
    return has_other_count or (is_rising and by_one > 0 and 2 * by_one >= len(steps))


def serial_notice(heading: str) -> Message:
    return message(
        "sheet.serial", "“{heading}” was taken as serial numbers. If it holds counts, head it “Qty”.", heading=heading
    )


def merged_counts(merged: Sequence[tuple[int, int, int, int]], place: int, lines: Sequence[int]) -> Iterator[Message]:
    """Name each count, in column `place`, that is merged over several of the table's `lines`."""
    for left, top, right, bottom in merged:
        if left <= place + 1 <= right and sum(top <= line <= bottom for line in lines) > 1:
            yield message(
                "sheet.merged-count",
                "One count is merged over lines {first} to {last}, and was taken for each of them. If it is their "
                "total, give each line its own.",
                first=top,
                last=bottom,
            )


def join_rubber_layers(headings: list[str], rows: list[list[str]]) -> None:
    """Join a column of one layer's thickness and a column of the number of layers into one, with cells such as 6×33."""
    names = [plain(units.split(each)[0]) for each in headings]
    layers = [at for at, name in enumerate(names) if re.fullmatch(_LAYERS, name) and not headings[at].startswith("N (")]
    layers = [at for at in layers if all(row[at].isdecimal() or not row[at].strip("-") for row in rows)]
    # A lone n is the number of bearings, unless another column gives that.
    has_count = any(re.fullmatch(HEADINGS["count"], name) for name in names)
    layers = [at for at in layers if names[at] != "n" or (has_count and headings[at] == "n")]
    thin = [at for at, name in enumerate(names) if re.fullmatch(_ONE_LAYER, name) and _is_thin(headings[at], rows, at)]
    has_total = any(_ALL_LAYERS.search(each) or name == "hr" for each, name in zip(headings, names, strict=True))
    if len(layers) != 1 or len(thin) != 1 or has_total:
        return
    headings[thin[0]] = f"n·tr ({units.split(headings[thin[0]])[1]})"
    del headings[layers[0]]
    for row in rows:
        if is_number(row[thin[0]]) and row[layers[0]].isdecimal():
            row[thin[0]] += f"×{row[layers[0]]}"
        else:
            row[thin[0]] += "×?" * is_number(row[thin[0]])
        del row[layers[0]]


def _is_thin(heading: str, rows: Sequence[Sequence[str]], place: int) -> bool:
    unit = units.stated(units.split(heading)[1], units.LENGTH)
    numbers = [float(row[place]) for row in rows if re.fullmatch(r"\d*\.?\d+", row[place])]
    return unit is not None and bool(numbers) and max(numbers) * unit.size < _THICKEST_LAYER


def check_rubber_thickness(heading: str, values: Mapping[str, object]) -> None:
    """Refuse a thickness of rubber that looks like one layer's, unless its heading says that it is the total."""
    thickness, diameter = values.get("rubber_thickness"), values.get("diameter")
    if not isinstance(thickness, float) or _ALL_LAYERS.search(heading) or values.get("kind") == "slider":
        return
    if 0 < thickness < (diameter / _FLATTEST_BEARING if isinstance(diameter, float) else _THICKEST_LAYER):
        raise InputError(
            "sheet.one-layer",
            "{thickness:.3g} mm could be one layer of rubber, or all of them. Add a column “Layers”, or head this one "
            "“Total rubber thickness”",
            thickness=1000 * thickness,
        )


def cover_notices(heading: str) -> Iterator[Message]:
    """On drawings, cover is measured to the hoops. The model's is measured to the centre of the main bars."""
    if "cover" in heading.casefold():
        yield message(
            "sheet.cover",
            "“{heading}” was taken as dt, from the face to the centre of the main bars. If it is the clear cover, add "
            "the hoop's diameter and half a main bar's.",
            heading=heading,
        )
