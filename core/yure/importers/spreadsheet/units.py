"""The units that a spreadsheet's heading may name."""

import re
from collections.abc import Collection, Iterable
from typing import NamedTuple

from yure.base.number_parsing import normalise
from yure.base.units import GRAVITY

Sizes = dict[str, float]
"""The size of each unit in core units (kN, m, t, s)."""

LENGTH: Sizes = {"m": 1.0, "cm": 0.01, "mm": 0.001}
FORCE: Sizes = {"kN": 1.0, "MN": 1000.0, "N": 0.001, "tf": GRAVITY}
STIFFNESS: Sizes = {f"{f}/{d}": force / length for f, force in FORCE.items() for d, length in LENGTH.items()}
MASS: Sizes = {"t": 1.0, "kg": 0.001, **{key: size / GRAVITY for key, size in FORCE.items()}}
MASS |= {f"{f}·s²/{d}": FORCE[f] / length for f in ("kN", "tf") for d, length in LENGTH.items()}
VELOCITY: Sizes = {f"{d}/s": length for d, length in LENGTH.items()} | {"kine": 0.01}
PER_ANGLE: Sizes = {f"{f}/rad": force for f, force in FORCE.items()}
"""A storey's stiffness against its drift angle. The size is that of the force, as the height is not yet known."""
# The units of a viscous damper's C. The size is that of the force, as the rest depends on the damper's exponent.
_VISCOUS: Sizes = {f"{f}·(s/{d})^α": FORCE[f] for f in ("kN", "N", "tf") for d in LENGTH}
DRIFT_ANGLE: Sizes = {"rad": 1.0, "% rad": 0.01}
RATIO: Sizes = {"–": 1.0, "%": 0.01}
_DIMENSIONS: tuple[Sizes, ...] = (
    LENGTH,
    FORCE,
    STIFFNESS,
    RATIO,
    {f"{f}·{d}": force * length for f, force in FORCE.items() for d, length in LENGTH.items()},
    {"kN·m²": 1.0, "kN·cm²": 1e-4, "N·mm²": 1e-9},
    {"t·m²": 1.0, "t·cm²": 1e-4, "kg·m²": 0.001, "kN·m²": 1 / GRAVITY, "kN·cm²": 1e-4 / GRAVITY},
    {"N/mm²": 1000.0, "MPa": 1000.0, "kN/m²": 1.0, "kgf/cm²": 10 * GRAVITY},
    {f"{f}·s/{d}": FORCE[f] / length for f in ("kN", "tf") for d, length in LENGTH.items()},
    VELOCITY,
    _VISCOUS,
    {"mm²": 1e-6, "cm²": 1e-4, "m²": 1.0},
)
# A power of ten in a heading, such as ×10³ or ×1,000. The text has been normalised, which turns 10³ into 103.
_FACTOR = (
    r"(?:[×*]|(?<![A-Za-z])x) ?(?:10\^?(1\d|-?[1-9])|1((?:,?0){2,15}))(?!\d)"
    r"|(?<![^(\[ ])10\^?(1\d|[2-9])(?= ?[A-Za-z])"
)
_DECANEWTON = re.compile(r"(?<![A-Za-z])daN")
_POWERS = {"百": 2, "千": 3, "万": 4, "百万": 6}

# A speed's unit with its exponent, as in (s/mm)^0.38. A raised α is normalised to ɑ.
_SPEED_POWER = re.compile(
    r"(?P<speed>\((?:s(?:ec)?/(?:[cm]?m|in|ft)|(?:[cm]?m|in|ft)/s(?:ec)?)\)|kine)(?:\^?(?P<exponent>0\.\d+)|\^?[αɑ]|\^[an])"
)


def exponent_in(heading: str) -> float | None:
    """The exponent that a heading such as `C (kN·(s/m)^0.38)` states."""
    found = _SPEED_POWER.search(heading)
    return float(found["exponent"]) if found and found["exponent"] else None


def speed_length(unit: str) -> float:
    """The size in m of the length in a damping coefficient's unit, such as kN·(s/mm)^α."""
    found = re.search(r"s/([cm]?m|in|ft)", unit)
    return (LENGTH | _FEET)[found[1]] if found else 1.0


def like(label: str) -> Sizes:
    """All the units that have the same dimension as the unit `label`."""
    return next((sizes for sizes in _DIMENSIONS if (label or "–") in sizes), {})


def _plain(unit: str) -> str:
    bare = (
        re.sub(r"[\s·・.*^]|(?<=\w)-(?=[\w(])", "", normalise(unit))
        .casefold()
        .replace("sec", "s")
        .replace("tonf", "tf")
    )
    # A force over a velocity, as kN/(m/s) or kN/kine, is kN·s/m or kN·s/cm.
    bare = re.sub(r"/\(([cm]?m|in|ft)/s\)α", r"(s/\1)α", bare.replace("/kine", "/(cm/s)"))
    return re.sub(r"/\(([cm]?m|in|ft)/s\)", r"s/\1", bare)


_KIP, _FEET = 4.4482216152605, {"ft": 0.3048, "in": 0.0254}
_POUNDS = {"kip": _KIP, "kips": _KIP, "lb": _KIP / 1000, "lbs": _KIP / 1000, "lbf": _KIP / 1000}
# US customary units, which are read but not offered. Each is listed with a metric unit of the same dimension, and has
# its size in that unit. One spelling can have two dimensions: kips/in and kip·s/in are both compared as “kips/in”.
_IN_METRIC = (
    {(f"{unit}{per}", f"m{per}"): size for unit, size in _FEET.items() for per in ("", "/s")}
    | {(unit, "kN"): size for unit, size in _POUNDS.items()}
    | {("ksi", "kN/m²"): _KIP / _FEET["in"] ** 2, ("psi", "kN/m²"): _KIP / 1000 / _FEET["in"] ** 2}
    | {
        (spelling.format(force, length), like): size * _FEET[length] ** power
        # Alone, k could be a stiffness or a thousand.
        for force, size in (_POUNDS | {"k": _KIP}).items()
        for length in _FEET
        for spelling, like, power in (
            ("{}/{}", "kN/m", -1),
            ("{}{}", "kN·m", 1),
            ("{}s/{}", "kN·s/m", -1),
            ("{}s2/{}", "kN·s²/m", -1),
            ("{}(s/{})α", "kN·(s/m)^α", 0),
        )
    }
)
_AMERICAN = {unit for unit, _ in _IN_METRIC}
_KNOWN = (
    {_plain(unit) for sizes in (*_DIMENSIONS, MASS, PER_ANGLE, DRIFT_ANGLE) for unit in sizes}
    | _AMERICAN
    | {
        *("ton", "tonne", "tonnes", "mg", "kgf"),
        *(f"{kg}{per}/{length}" for kg in ("kg", "kgf") for per in ("", "s", "s2") for length in LENGTH),
        "kg/cm2",
        "t/cm",
        "t/m",
        "t/mm",
        *(f"{ton}s{power}/{length}" for ton in ("t", "ton") for power in ("", "2") for length in LENGTH),
        "rad",
        "-",
    }
)


def is_unit(text: str) -> bool:
    return any(
        _plain(_DECANEWTON.sub("kN", re.sub(_FACTOR, "", each))) in _KNOWN for each in (text, text.strip("()[] "))
    )


class Stated(NamedTuple):
    """A unit that a heading states, with its size in core units."""

    label: str
    size: float


def stated(text: str, sizes: Sizes) -> Stated | None:
    """The unit among `sizes` that `text` names, with any factor such as ×10³. None if it names none of them.

    Where a force is expected, a ton is a tonne-force and a kg is a kilogram-force.
    """
    if _DECANEWTON.search(text):
        in_kilonewtons = stated(_DECANEWTON.sub("kN", text), sizes)
        return in_kilonewtons and Stated(in_kilonewtons.label.replace("kN", "daN"), in_kilonewtons.size / 100)
    factor, plain = re.search(_FACTOR, text), _plain(re.sub(_FACTOR, "", text))
    if plain in _AMERICAN and not factor:
        like = next((each for each in sizes if (plain, each) in _IN_METRIC), None)
        return Stated(plain, _IN_METRIC[plain, like] * sizes[like]) if like else None
    spellings = [
        plain,
        re.sub(r"^(?:ton|tonnes?)$", "t", plain),
        "t" if re.sub(_FACTOR, "", text).strip() == "Mg" else plain,
        re.sub(r"^t(?:on)?(?=/|s2?/|$)", "tf", plain),
        plain.replace("-", "–"),
        plain.replace("kg/cm2", "kgf/cm2"),
        "%rad" if plain == "%" else plain,
    ]
    unit = next((unit for each in spellings for unit in sizes if _plain(unit) == each), None)
    if unit is None and not factor and (in_tons := re.sub(r"^kgf?(?=/|s2?/|$)", "tf", plain)) != plain:
        found = stated(in_tons, sizes)
        return found and Stated(found.label.replace("tf", "kgf"), found.size / 1000)
    if unit is None or factor is None:
        return None if unit is None else Stated(unit, sizes[unit])
    power = factor[2].count("0") if factor[2] else int(factor[1] or factor[3])
    # “K × 10⁻³” and “R × 10³” are ambiguous, as they may say what the values were multiplied by. So a negative power is
    # accepted only for radians, where it is customary, and a positive power only for other units.
    if (power < 0) != (unit == "rad"):
        return None
    return Stated(f"{10**power:,} {unit}", 10.0**power * sizes[unit])


def split(heading: str) -> tuple[str, str]:
    """Split a heading into its name and its unit. The unit is in brackets, or is the last word."""
    heading = normalise(heading).replace("【", "[").replace("】", "]").strip()
    heading = re.sub(r"(?i)(?:[×*x] ?1(?:\.0)?|(?<=[)\]]) ?1?)e\+?0?(1\d|[1-9])(?!\d)", r" ×10^\1", heading)
    heading = re.sub(r"(?:\s|(?<=[)\]])[·・]?)10\^?(1\d|[2-9])(?=\s*(?:$|[(\[]))", r" ×10^\1 ", heading).strip()
    heading = _SPEED_POWER.sub(r"\g<speed>^α", heading)
    heading = re.sub(r"(?<=[(\[])×?(百万|[百千万]) ?", lambda found: f"×10^{_POWERS[found[1]]} ", heading)
    heading = re.sub(r"(?<=[(\[])[×*x] ?10 ?(?=[A-Za-z])(?![eE])", "×10^1 ", heading)
    factor = re.search(_FACTOR, heading)
    heading = re.sub(r"[(\[]\s*[)\]]", "", heading.replace(factor[0], "")).strip() if factor else heading
    # Any other multiplier makes the unit unknown.
    prefix = (
        f"×{factor[0].lstrip('×*x ')} "
        if factor
        else ("? " if re.search(r"×|\d倍|[万億]|[)\]] ?(?:/ ?\d|1?[eE]-\d)", heading) else "")
    )
    for found in reversed(
        [*re.finditer(r"[(\[]((?:[^()\[\]]|(?<=[-/·・*Np])\([a-z/]+\))*)[)\]]|(?<=\S)[\s_]+([^\s_()\[\]]+)$", heading)]
    ):
        if is_unit(unit := found[1] or found[2] or ""):
            name = f"{heading[: found.start()]} {heading[found.end() :]}".strip()
            # A row of units may repeat the unit in the heading above it, or contradict it.
            above = re.search(r"[(\[]([^()\[\]]*)[)\]]$", name)
            if above and is_unit(above[1]):
                # A dash in the row of units only fills the cell.
                unit = above[1] if _plain(unit) in ("-", "–") else unit
                is_same = _plain(above[1]) == _plain(unit)
                return name[: above.start()].strip(), prefix + unit if is_same else f"{above[1]}, {unit}"
            return name, prefix + unit
    # Unknown text in brackets is returned as the unit, so that the column is not taken to have no unit.
    bracketed = re.search(r"[(\[]([^()\[\]]+)[)\]]$", heading)
    return (heading[: bracketed.start()].strip(), prefix + bracketed[1]) if bracketed else (heading, prefix.strip())


def has_unclear_ton(heading: str, headings: Iterable[str]) -> bool:
    """Whether a heading is in tons while another has feet or kips. Its ton may then be 2,000 lb."""
    is_ton = _plain(re.sub(_FACTOR, "", split(heading)[1])).startswith("ton")
    return is_ton and any(_plain(split(each)[1]) in _AMERICAN for each in headings)


def stated_in(heading: str, headings: Collection[str]) -> str:
    """The unit of one of a table's `headings`, or `?` for a ton of unclear size. Beside feet or inches, k is a kip."""
    if split(heading)[1] == "k" and any(_plain(split(each)[1]) in _AMERICAN for each in headings):
        return "kip"
    return "?" if has_unclear_ton(heading, headings) else split(heading)[1]
