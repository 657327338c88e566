"""Display units. Values stay in core units until they are drawn or printed."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from yure.base.units import GRAVITY
from yure.base.values import not_a_choice


@dataclass(frozen=True)
class Unit:
    label: str = ""
    per_core_unit: float = 1.0


LENGTHS = {"m": Unit("m"), "cm": Unit("cm", 100), "mm": Unit("mm", 1000)}
ACCELERATIONS = {"m/s2": Unit("m/s²"), "gal": Unit("gal", 100)}
MASSES = {"t": Unit("t"), "kN": Unit("kN", GRAVITY)}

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
SECTION = Unit("mm", 1000)
INERTIA = Unit("t·m²")
STRESS = Unit("N/mm²", 1e-3)

_chosen = {"length": "mm", "acceleration": "m/s2", "mass": "t"}


def set_display_units(length: str = "mm", acceleration: str = "m/s2", mass: str = "t") -> None:
    """The units of tables, figures and reports: mm, cm or m; m/s2 or gal; t, or kN for weights.

    Results' own numbers stay in m, t and s.
    """
    wanted = {"length": length, "acceleration": acceleration, "mass": mass}
    for (field, value), choices in zip(wanted.items(), (LENGTHS, ACCELERATIONS, MASSES), strict=True):
        if value not in choices:
            raise not_a_choice(field, value, choices)
    _chosen.update(wanted)


@contextmanager
def using(length: str | None, acceleration: str | None, mass: str | None = None) -> Iterator[None]:
    before = dict(_chosen)
    set_display_units(length or before["length"], acceleration or before["acceleration"], mass or before["mass"])
    try:
        yield
    finally:
        set_display_units(**before)


def length() -> Unit:
    return LENGTHS[_chosen["length"]]


def stiffness() -> Unit:
    return Unit(f"kN/{length().label}", 1 / length().per_core_unit)


def dashpot() -> Unit:
    return Unit(f"kN·s/{length().label}", 1 / length().per_core_unit)


def mass() -> Unit:
    return MASSES[_chosen["mass"]]


def shows_weights() -> bool:
    return _chosen["mass"] == "kN"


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


class Worded(str):
    """A number as it is read, such as 1/200. Spreadsheets get the number."""

    number: float


def worded(text: str, value: float) -> str:
    made = Worded(text)
    made.number = float(value)
    return made


def reciprocal(angle: float) -> str:
    if not math.isfinite(angle):
        return "–"
    return worded(f"1/{1 / abs(angle):.{0 if abs(angle) < 0.1 else 1}f}" if abs(angle) > 1e-7 else "0", abs(angle))
