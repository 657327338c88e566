"""Deformed reinforcing bars: the sizes and steel grades of JIS G 3112, and the notation of member schedules."""

import functools
import math
import re
from typing import Annotated, Literal, NamedTuple

import numpy as np
from pydantic import BeforeValidator, Field

from yure.base.messages import InputError
from yure.base.values import FieldError, Floats, Number, Positive

type Grade = Literal["SD295", "SD345", "SD390", "SD490"]
type HoopGrade = Literal["SD295", "SD345", "SD390", "SD490", "KSS785"]

YieldStress = Annotated[Number, Field(ge=100_000, le=2_000_000)]
"""A measured yield stress of bars, in kN/m²."""

STEEL_MODULUS = 205e6
"""Young's modulus of the bars, in kN/m²."""
BAR_AREAS = {
    10: 71.33,
    13: 126.7,
    16: 198.6,
    19: 286.5,
    22: 387.1,
    25: 506.7,
    29: 642.4,
    32: 794.2,
    35: 956.6,
    38: 1140.0,
    41: 1340.0,
    51: 2027.0,
}
"""The nominal area of each JIS size in mm², by its nominal diameter."""
# A bar that is given by its area in mm² or by its diameter in mm, in capitals, and the range of its area.
_OTHER_SIZE, _LEAST_AREA, _LARGEST_AREA = r"[AΦ]\d{1,9}(?:\.\d{1,9})?", 1, 10_000
_SIZE = rf"(?:D\d{{1,9}}|{_OTHER_SIZE})"
# The distance between the centres of two layers of bars, in bar diameters.
_LAYER_SPACING = 2.7
# Hoops that yield above this stress, in kN/m², are high-strength ones.
_HIGH_STRENGTH = 600_000


def yield_stress(grade: Grade) -> float:
    """The material strength of the Building Standard Law in kN/m²: 1.1 times nominal, except for SD490."""
    return int(grade[2:]) * 1000 * (1.0 if grade == "SD490" else 1.1)


def hoop_stress(grade: HoopGrade, concrete_strength: float, measured: float | None = None) -> float:
    """The strength σwy of hoops in kN/m². The Building Standard Law takes it as nominal, without the factor of 1.1.

    A `measured` stress stands in for the grade. High-strength hoops count for at most 25·Fc, because the concrete
    crushes before they yield.
    """
    stress = measured or 1000.0 * int(grade[-3:])
    return stress if stress <= _HIGH_STRENGTH else min(stress, 25 * concrete_strength)


def bar_area(name: str) -> float:
    """The area in m² of one bar: of a JIS size such as D35, of 510 mm² as A510, or of a 20 mm diameter as φ20."""
    if other := re.fullmatch(_OTHER_SIZE, name.strip().upper()):
        area = float(other[0][1:]) if other[0][0] == "A" else math.pi / 4 * float(other[0][1:]) ** 2
        if not _LEAST_AREA <= area <= _LARGEST_AREA:
            raise InputError("bars.area", "a bar's area must be from 1 to 10,000 mm², not {area:g}", area=area)
        return area * 1e-6
    found = re.fullmatch(r"D(\d{1,9})", name.strip().upper())
    if not found or int(found[1]) not in BAR_AREAS:
        raise InputError(
            "bars.size",
            "the bar sizes are {sizes}. Write any other by its area in mm², as A510, or by its diameter, as φ20",
            sizes=", ".join(f"D{size}" for size in BAR_AREAS),
        )
    return BAR_AREAS[int(found[1])] * 1e-6


def _diameter(size: str) -> float:
    """In m. That of a JIS size is its number."""
    return int(size[1:]) / 1000 if size[0] == "D" else math.sqrt(4 * bar_area(size) / math.pi)


BarArea = Annotated[Positive, BeforeValidator(lambda value: _area_if_named(value) if isinstance(value, str) else value)]
"""The area of one bar in m². It may be entered as a size, such as D35."""


def _area_if_named(text: str) -> float | str:
    try:
        return bar_area(text) if text.strip().upper().startswith("D") else text
    except InputError as error:
        raise FieldError("", error) from None


class _Layer(NamedTuple):
    bars: int
    bar_area: float
    behind: float
    """The layer's distance inward from the outer layer, in m."""


@functools.lru_cache(maxsize=256)
def _layers(text: str) -> tuple[_Layer, _Layer]:
    """The outer and inner layers of bars written as `7/2-D35`. The inner layer may have no bars."""
    # 7/2-D35 is short for 7-D35/2-D35.
    whole = re.sub(rf"^(\d+)/(\d+-({_SIZE}))$", r"\1-\3/\2", re.sub(r"\s*([-/])\s*", r"\1", text.strip().upper()))
    found = re.fullmatch(rf"([1-9]\d?)-({_SIZE})(?:/([1-9]\d?)-({_SIZE}))?", whole)
    if not found:
        raise InputError("bars.text", "write bars as 7-D38, or 7/2-D35 for two layers")
    outer, inner = found[2], found[4] or found[2]
    gap = _LAYER_SPACING * max(_diameter(outer), _diameter(inner))
    return _Layer(int(found[1]), bar_area(outer), 0.0), _Layer(int(found[3] or 0), bar_area(inner), gap)


def parse_bars(text: str) -> tuple[float, float]:
    """Read bars written as `7-D38`, or as `7/2-D35` or `4-D25/2-D22` for two layers.

    Returns their total area in m², and the distance in m from the outer layer inward to their centroid.
    """
    outer, inner = _layers(text)
    area = outer.bars * outer.bar_area + inner.bars * inner.bar_area
    return area, inner.bars * inner.bar_area / area * inner.behind


def perimeter_bars(bars_x: str, bars_y: str, reach: tuple[float, float]) -> Floats:
    """The positions and areas of all the bars of a rectangular column, as (x, y or area; bar) in m and m².

    `bars_x` are spread evenly along each of the two faces normal to X, and `bars_y` along each face normal to Y. The
    corner bars are at ± `reach` from the centre. A corner bar belongs to two faces, and takes the larger of their
    sizes.
    """
    bars = dict[tuple[float, ...], float]()
    for axis, text in enumerate((bars_x, bars_y)):
        for count, area, behind in _layers(text):
            distance = reach[axis] - behind
            for across in np.linspace(-1, 1, count) * reach[1 - axis] * (count > 1):
                for side in (-distance, distance):
                    place = round(side, 9), round(float(across), 9)
                    place = place[::-1] if axis else place
                    is_corner = place[0] ** 2 + place[1] ** 2 > math.hypot(*reach) ** 2 - 1e-8
                    known = bars.get(place, 0.0)
                    bars[place] = max(known, area) if is_corner else known + area
    return np.array([(*place, area) for place, area in bars.items()]).T.copy()


@functools.lru_cache(maxsize=256)
def parse_hoops(text: str) -> float:
    """The hoop area per length of member in m²/m, from text such as `2-D13@100`: legs, size, and spacing in mm."""
    found = re.fullmatch(rf"([1-9]\d?)\s*-\s*({_SIZE})\s*-?\s*@\s*([1-9]\d{{1,2}})", text.strip().upper())
    if not found:
        raise InputError("hoops.text", "write hoops as 2-D13@100: legs, size, and spacing in mm")
    return int(found[1]) * bar_area(found[2]) / (int(found[3]) / 1000)
