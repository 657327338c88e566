"""A cell's number in core units, where the cell has a unit or a sign of its own, or the unit needs another column."""

import math
import re
from collections.abc import Iterable, Sequence

from yure.base.messages import InputError
from yure.base.number_parsing import parse_number
from yure.importers.spreadsheet import units
from yure.importers.spreadsheet.quantities import Quantity

_WITH_A_UNIT = re.compile(r"([-+]?\d*\.?\d+(?:[eE][-+]?\d+)?) ?([a-zA-Z].*)")
_FEET_AND_INCHES = re.compile(
    r"(?:(?P<feet>\d+(?:\.\d+)?) ?['’′](?!['′]) ?-? ?)?"
    r"(?:(?P<inches>\d+(?:\.\d+)?(?![\d/]))?(?:[ -]?(?P<part>\d+/[1-9]\d?))? ?(?:[\"”]|''|′′))?"
)
_INCH = 0.0254
ROUND = re.compile(r"[φΦØø⌀] ?([\d.]+(?: ?[cm]?m)?)|([\d.]+(?: ?[cm]?m)?) ?[φΦØø⌀]")
"""A diameter, as in φ800 or 800φ."""
# A layer's thickness and the number of layers, in either order.
_LAYERS = re.compile(r"(\d+(?:\.\d+)?) ?[×xX*] ?(\d+(?:\.\d+)?)層?")
_UNITS_LINE = re.compile(r"(?i)(?:単位系?|\bunits?)\s*[:=は(\[ ]\s*([^()\[\]]+)")
_SYSTEM = re.compile(r"([A-Za-z]+)[-·・]([cm]?m|in|ft)(?:[-·・]s(?:ec)?)?")
_MASSES = "t", "ton", "kg", "Mg"
_DIAMETERS = "diameter", "hole", "lead_diameter"


class PerAngle(float):
    """A storey's stiffness in kN per radian of drift angle, which is still to be divided by the storey's height."""


class Angle(float):
    """A storey's drift angle in rad, which is still to be multiplied by the storey's height."""


def own_unit(cell: str, quantity: Quantity) -> tuple[str, units.Stated] | None:
    """The number and the unit of a cell that carries its unit, as in `800 mm` or `15'-6"`."""
    if "m" in quantity.sizes and (found := _FEET_AND_INCHES.fullmatch(cell)) and any(found.groups()):
        feet, inches, part = (parse_number(each or "0") for each in found.groups())
        return repr(12 * feet + inches + part), units.Stated("in", _INCH)
    if (found := _WITH_A_UNIT.fullmatch(cell)) and (unit := units.stated(found[2], quantity.sizes)):
        return found[1], unit
    return None


def check_own_unit(cell: str, quantity: Quantity, unit: units.Stated | None, heading: str) -> None:
    """Refuse a cell in another system of units than its heading. An old number format can leave tf behind."""
    own = unit and units.split(heading)[1] and _WITH_A_UNIT.fullmatch(cell) and own_unit(cell, quantity)
    if not (unit and own) or {own[1].label, unit.label} == {"ft", "in"}:
        return
    if abs(math.remainder(math.log10(own[1].size / unit.size), 1)) > 1e-6:
        raise InputError(
            "sheet.two-units",
            "“{cell}” could be in its own {own}, or in the heading's {unit}. Take the wrong unit out of the cell, its "
            "number format or the heading",
            cell=cell,
            own=own[1].label,
            unit=unit.label,
        )


def units_of_title(titles: Iterable[str]) -> list[str]:
    """The units that a line above the headings lists for the whole table, as in `単位: kN, cm`."""
    lists = [found[1] for line in titles if (found := _UNITS_LINE.search(line))]
    listed = [each for text in lists for each in re.split(r"[\s,、;\"]+", text) if each not in ("", "and")]
    listed = [each.removesuffix("系") for each in listed if each not in ("s", "sec", "秒")]
    # Alone, tf・cm names a system of units, and not a moment.
    if len(listed) == 1 and (system := _SYSTEM.fullmatch(listed[0])):
        listed = [*system.groups()]
    return listed if len(lists) == 1 and all(map(units.is_unit, listed)) else []


def without_units(line: str) -> str:
    """A line above the headings without its list of units."""
    return re.sub(r"[(\[]\s*[)\]]|^\W+$", "", _UNITS_LINE.sub(_bracket_of, line)).strip()


def _bracket_of(units_line: re.Match[str]) -> str:
    """The opening bracket in `Units (kN, cm)`, which is kept so that it goes together with the closing one."""
    return "".join(re.findall(r"[(\[]", units_line[0]))


def unit_among(listed: Sequence[str], heading: str, quantity: Quantity) -> units.Stated | None:
    """The one unit that a table's `listed` units give a column. None if they give none, or several."""
    forces = [each for each in listed if units.stated(each, units.FORCE)]
    # Beside kN, a t or a kg is the unit of mass.
    forces = [each for each in forces if each not in _MASSES] or forces
    lengths = [each for each in listed if units.stated(each, units.LENGTH)]
    if quantity.key == "mass":
        # Under kN and cm a mass could be in kN·s²/cm, so only a weight takes the unit of force.
        is_weight = re.search(r"(?i)重量|weight|^w", heading)
        choices = [forces if is_weight else [each for each in listed if each in _MASSES or "s2/" in each]]
    elif quantity.key == "inertia" or "%" in quantity.sizes:
        return None
    else:
        derived = [f"{force}{per}{length}" for force in forces for length in lengths for per in ("/", "·s/")]
        choices = [[each for each in listed if each in forces or each not in _MASSES], derived]
    for choice in choices:
        if found := {unit for each in choice if (unit := units.stated(each, quantity.sizes))}:
            return found.pop() if len(found) == 1 else None
    return None


def measured(cell: str, quantity: Quantity, unit: units.Stated, part: str) -> float:
    """The cell's value in core units. `unit` is its column's, and `part` is what the table's rows describe."""
    share = 1.0
    is_side = part == "columns" and quantity.key in ("width", "depth")
    if (found := ROUND.fullmatch(cell)) and (is_side or quantity.key in _DIAMETERS):
        # A round column becomes the square of the same area.
        cell, share = found[1] or found[2], math.sqrt(math.pi) / 2 if is_side else 1.0
    if quantity.key == "concrete_strength":
        cell = re.sub("(?i)^fc ?=? ?", "", cell)
    if quantity.key == "rubber_thickness" and (found := _LAYERS.fullmatch(cell)):
        cell, share = found[1], float(found[2])
    cell, unit = own_unit(cell, quantity) or (cell, unit)
    is_angle = unit.label.split()[-1:] == ["rad"]
    is_ratio = "%" in quantity.sizes or is_angle
    # 800/760 in a column with a unit is two values, such as those along X and Y. Only a ratio may be a fraction.
    if "/" in cell and not is_ratio:
        raise InputError("record.not-number", "“{cell}” is not a number", cell=cell)
    size = 0.01 if is_ratio and (cell.endswith("%")) else 1.0 if "/" in cell else unit.size
    value = float(f"{parse_number(cell.removesuffix('%' * is_ratio)) * size * share:.14g}")
    return Angle(value) if is_angle else PerAngle(value) if unit.label.endswith("/rad") else value


def per_drift(value: object, height: object) -> object:
    """A value of a storey's spring, converted from radians of drift angle to metres of drift if it needs that."""
    if not isinstance(value, PerAngle | Angle):
        return value
    if not isinstance(height, int | float) or height <= 0:
        raise InputError("sheet.per-angle", "a value in radians needs the storey's height. Add a column for that")
    return value * height if isinstance(value, Angle) else value / height


def viscous_coefficient(value: float, unit: str, exponent: object) -> float:
    """A viscous damper's C for speeds in m/s, from its `value` in kN for speeds in the length that `unit` names."""
    length = units.speed_length(unit)
    if length == 1:
        return value
    if not isinstance(exponent, float) or not 0 < exponent <= 2:
        raise InputError(
            "sheet.exponent", "C in {unit} can be converted only with its exponent. Add a column “α”", unit=unit
        )
    return value / math.pow(length, exponent)
