"""Display units. Values stay in core units until they are drawn or printed."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from yure.base.units import GRAVITY
from yure.base.values import not_a_choice


@dataclass(frozen=True)
class Unit:
    """A display unit. A value in core units is multiplied by `per_core_unit` to show it: 1000 for mm, for example."""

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
    """Choose the units in which tables, figures and reports are shown from now on. Returns None.

    Arguments, and the attributes of models and results, stay in kN, m, t and s. A unit that is not given goes back to
    its default.

    Args:
        length: "mm", "cm" or "m". Stiffnesses and damping coefficients follow it, as in kN/mm and kN·s/mm.
        acceleration: "m/s2" or "gal". Velocities are shown in m/s with the first, and in cm/s with the second.
        mass: "t" to show masses, or "kN" to show weights.

    Example:
        yure.set_display_units(length="cm", acceleration="gal")
        print(yure.response_spectrum(yure.example_motion("pulse"), [0.5, 1.0]).tables()[0])
    """
    wanted = {"length": length, "acceleration": acceleration, "mass": mass}
    for (field, value), choices in zip(wanted.items(), (LENGTHS, ACCELERATIONS, MASSES), strict=True):
        if value not in choices:
            raise not_a_choice(field, value, choices)
    _chosen.update(wanted)


@contextmanager
def using(length: str | None, acceleration: str | None, mass: str | None = None) -> Iterator[None]:
    """Use these display units inside the block. None keeps the present unit."""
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
    """The display unit of velocity: cm/s if accelerations are shown in gal, and otherwise m/s."""
    return Unit("cm/s", 100) if _chosen["acceleration"] == "gal" else Unit("m/s")


def titled(label: str, unit: Unit) -> str:
    return f"{label} ({unit.label})" if unit.label else label


def number(value: float, digits: int = 4) -> str:
    """Format a number to at least `digits` significant digits. Only extreme sizes are written with an exponent."""
    if value == 0 or not math.isfinite(value):
        return "0" if value == 0 else "–"
    magnitude = math.floor(math.log10(abs(float(f"{value:.{digits}g}"))))
    return f"{value:.{max(digits - 1 - magnitude, 0)}f}" if -6 < magnitude < 12 else f"{value:.{digits - 1}e}"


def with_unit(value: float, unit: Unit) -> str:
    return f"{number(value * unit.per_core_unit)}{'' if unit == DEGREE else ' '}{unit.label}".strip()


class NumberText(str):
    """Text such as "1/200" that also carries its `number`. The user reads the text, and spreadsheets get the number."""

    number: float


def worded(text: str, value: float) -> str:
    result = NumberText(text)
    result.number = float(value)
    return result


def reciprocal(angle: float) -> str:
    """The size of a drift angle as a fraction, such as "1/200"."""
    if not math.isfinite(angle):
        return "–"
    return worded(f"1/{1 / abs(angle):.{0 if abs(angle) < 0.1 else 1}f}" if abs(angle) > 1e-7 else "0", abs(angle))
