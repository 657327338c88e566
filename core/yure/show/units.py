"""Display units. Values stay in core units until they are drawn or printed."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from yure.values import not_a_choice


@dataclass(frozen=True)
class Unit:
    label: str = ""
    per_core_unit: float = 1.0


LENGTHS = {"m": Unit("m"), "cm": Unit("cm", 100), "mm": Unit("mm", 1000)}
ACCELERATIONS = {"m/s2": Unit("m/s²"), "gal": Unit("gal", 100)}

NONE = Unit()
METRE = Unit("m")
SECOND = Unit("s")
HERTZ = Unit("Hz")
RADIAN = Unit("rad")
MILLIRADIAN = Unit("mrad", 1000)
DEGREE = Unit("°", 180 / math.pi)
PER_CENT = Unit("%", 100)
FORCE = Unit("kN")
MOMENT = Unit("kN·m")
ENERGY = Unit("kJ")
SPECIFIC_ENERGY = Unit("m²/s²")
MASS = Unit("t")
INERTIA = Unit("t·m²")
STIFFNESS = Unit("kN/m")
STRESS = Unit("N/mm²", 1e-3)

_chosen = {"length": "mm", "acceleration": "m/s2"}


def set_display_units(length: str = "mm", acceleration: str = "m/s2") -> None:
    """The units of tables, figures and reports: mm, cm or m, and m/s2 or gal. Results' own numbers stay in m and s."""
    for field, value, choices in (("length", length, LENGTHS), ("acceleration", acceleration, ACCELERATIONS)):
        if value not in choices:
            raise not_a_choice(field, value, choices)
    _chosen.update(length=length, acceleration=acceleration)


@contextmanager
def using(length: str | None, acceleration: str | None) -> Iterator[None]:
    before = dict(_chosen)
    set_display_units(length or before["length"], acceleration or before["acceleration"])
    try:
        yield
    finally:
        set_display_units(**before)


def length() -> Unit:
    return LENGTHS[_chosen["length"]]


def acceleration() -> Unit:
    return ACCELERATIONS[_chosen["acceleration"]]


def velocity() -> Unit:
    """Those who work in gal read velocity in cm/s."""
    return Unit("cm/s", 100) if _chosen["acceleration"] == "gal" else Unit("m/s")


def titled(label: str, unit: Unit) -> str:
    return f"{label} ({unit.label})" if unit.label else label


def number(value: float, digits: int = 4) -> str:
    """Plain decimals, as engineers write them, except for extreme sizes."""
    if value == 0 or not math.isfinite(value):
        return "0" if value == 0 else "–"
    magnitude = math.floor(math.log10(abs(float(f"{value:.{digits}g}"))))
    return f"{value:.{max(digits - 1 - magnitude, 0)}f}" if -6 < magnitude < 12 else f"{value:.{digits - 1}e}"


def with_unit(value: float, unit: Unit) -> str:
    return f"{number(value * unit.per_core_unit)}{'' if unit == DEGREE else ' '}{unit.label}".strip()


class Reciprocal(str):
    """A drift angle written as 1/200, which keeps its number."""

    angle: float


def reciprocal(angle: float) -> str:
    text = Reciprocal(f"1/{1 / abs(angle):.{0 if abs(angle) < 0.1 else 1}f}" if abs(angle) > 1e-7 else "0")
    text.angle = abs(float(angle))
    return text
