"""The names of bearings and dampers, the columns of their tables, and the starting values of a new device."""

from functools import partial
from typing import Any, get_args

from yure.model.components.bearings import Bearing
from yure.model.components.dampers import Damper
from yure.model.display.columns import direction_column, name_column
from yure.model.display.drafts import Draft
from yure.model.display.sheet_column import SheetColumn
from yure.show import units
from yure.show.language import tr
from yure.show.units import Unit

CLASSES: dict[str, Any] = {
    each.model_fields["kind"].default: each for union in (Bearing, Damper) for each in get_args(get_args(union)[0])
}
"""The bearing and damper classes by their `kind`."""
_LAMINATED = {"diameter": 0.8, "rubber_thickness": 0.2}
_USUAL: dict[str, Draft] = {
    "elastic": {"stiffness": 1000.0},
    "natural-rubber": {**_LAMINATED, "shear_modulus": 390.0},
    "bilinear": {"stiffness": 13_000.0, "yield_force": 170.0, "post_yield_ratio": 0.077},
    "lead-rubber": {**_LAMINATED, "lead_diameter": 0.16},
    "high-damping-rubber": _LAMINATED,
    "slider": {"stiffness": 100_000.0, "load": 4000.0, "friction": 0.04},
    "oil": {"stiffness": 200_000.0, "coefficient": 25_000.0, "relief_force": 800.0, "post_relief_ratio": 0.02},
    "viscous": {"stiffness": 200_000.0, "coefficient": 1500.0, "exponent": 0.4},
    "steel": {"stiffness": 200_000.0, "yield_force": 1000.0, "post_yield_ratio": 0.02},
    "friction": {"stiffness": 200_000.0, "slip_force": 500.0},
}
# The fields that are kept when a device changes kind. Other fields with a shared name differ in meaning between kinds.
_CARRIED_OVER = {"name", "count", "direction", "position", "lower", "upper", "diameter", "rubber_thickness"}


def bearing_names() -> dict[str, str]:
    return {
        "natural-rubber": tr("Natural rubber"),
        "lead-rubber": tr("Lead rubber"),
        "high-damping-rubber": tr("High-damping rubber"),
        "slider": tr("Slider"),
        "bilinear": tr("Bilinear"),
        "elastic": tr("Elastic"),
    }


def damper_names() -> dict[str, str]:
    return {"oil": tr("Oil"), "viscous": tr("Viscous"), "steel": tr("Yielding steel"), "friction": tr("Friction")}


def with_kind(device: Draft, kind: Any) -> Draft:
    """The device converted to another kind. Its position and size are kept, and the other fields take usual values."""
    if kind == device.get("kind") or kind not in CLASSES:
        return {**device, "kind": kind}
    fields = CLASSES[kind].model_fields
    defaults = {key: each.default for key, each in fields.items() if not each.is_required()}
    kept = {key: value for key, value in device.items() if key in _CARRIED_OVER and key in fields and value is not None}
    return defaults | _USUAL[kind] | kept


def _has(key: str, kinds: tuple[str, ...], row: Draft) -> bool:
    """Whether the row's kind of device has the field `key`, and is one of `kinds` if any are given."""
    kind = row.get("kind")
    return kind in CLASSES and key in CLASSES[kind].model_fields and (not kinds or kind in kinds)


def _value_column(key: str, label: str, tip: str, unit: Unit = units.NONE, only: str = "") -> SheetColumn:
    """The column for the field `key`. `only` restricts it to one kind, where the field's unit differs by kind."""
    applies = partial(_has, key, (only,) if only else ())
    return SheetColumn((key,), label, tip, unit, applies=applies, hides=True, twin=bool(only))


def _leading_columns(kinds: dict[str, str]) -> list[SheetColumn]:
    """The name, kind and count columns, with which every table of devices begins."""

    def converted(before: Draft, row: Draft) -> Draft:
        return with_kind(before, row["kind"]) if row["kind"] in kinds else row

    return [
        name_column(),
        SheetColumn(
            ("kind",), tr("Kind"), tr("Decides which values it has"), options=list(kinds.items()), follow=converted
        ),
        SheetColumn(("count",), tr("Count"), tr("How many like ones. The other values are those of one."), whole=True),
    ]


def variation_columns() -> list[SheetColumn]:
    stiffness = tr("Factor on the stiffness, for manufacture, temperature and age together. Empty for 1.")
    strength = tr("Factor on the yield force, friction or damping force. Empty for 1.")
    return [
        SheetColumn(("lower", "stiffness"), tr("Lower K"), stiffness),
        SheetColumn(("lower", "strength"), tr("Lower Q"), strength),
        SheetColumn(("upper", "stiffness"), tr("Upper K"), stiffness),
        SheetColumn(("upper", "strength"), tr("Upper Q"), strength),
    ]


def _bilinear_values() -> list[SheetColumn]:
    return [
        _value_column("yield_force", "Qy", tr("Yield force"), units.FORCE),
        _value_column("post_yield_ratio", "K2/K", tr("Stiffness after yield over the initial stiffness")),
    ]


def bearing_values() -> list[SheetColumn]:
    return [
        _value_column("diameter", "D", tr("Diameter of the rubber"), units.SECTION),
        _value_column("hole", "d", tr("Diameter of the central hole"), units.SECTION),
        _value_column("lead_diameter", "Dp", tr("Diameter of the lead plug"), units.SECTION),
        _value_column("rubber_thickness", "Hr", tr("Thickness of all the rubber layers together"), units.SECTION),
        _value_column("shear_modulus", "G", tr("Shear modulus of the rubber"), units.STRESS),
        _value_column("lead_yield_stress", "σp", tr("Shear stress at which the lead yields"), units.STRESS),
        _value_column("lead_modulus", "Gp", tr("Apparent shear modulus of the lead"), units.STRESS),
        _value_column("stiffness_ratio", "K/K2", tr("Stiffness before yield over that after it")),
        _value_column("stiffness_factor", "fK", tr("Factor on the compound's elastic stress")),
        _value_column("strength_factor", "fQ", tr("Factor on the compound's hysteretic stress")),
        _value_column("stiffness", "K", tr("Initial stiffness"), units.stiffness()),
        *_bilinear_values(),
        _value_column("load", "N", tr("Vertical load. It stays constant."), units.FORCE),
        _value_column("friction", "μ", tr("Friction coefficient; at low speed, if a fast one is given")),
        _value_column(
            "fast_friction", "μmax", tr("Friction coefficient at high speed. Empty for no change with speed.")
        ),
        _value_column("rate", "a", tr("μ = μmax − (μmax − μ)·exp(−a·speed)"), Unit("s/m")),
        _value_column("radius", "R", tr("Effective radius of a spherical slider. Empty for a flat one."), units.METRE),
    ]


def damper_values() -> list[SheetColumn]:
    return [
        _value_column("stiffness", "K", tr("Horizontal stiffness of damper and brace in series"), units.stiffness()),
        _value_column(
            "coefficient",
            "C1",
            tr("Damping coefficient before relief"),
            units.dashpot(),
            "oil",
        ),
        _value_column("relief_force", "Fr", tr("Relief force. Empty for a linear damper."), units.FORCE),
        _value_column("post_relief_ratio", "C2/C1", tr("Damping coefficient after relief over that before it")),
        _value_column(
            "coefficient", "C", tr("Force = C × speed^α, with the speed in m/s"), Unit("kN·(s/m)^α"), "viscous"
        ),
        _value_column("exponent", "α", tr("Force = C × speed^α, with the speed in m/s")),
        *_bilinear_values(),
        _value_column("slip_force", "Fs", tr("Force at which it slips"), units.FORCE),
    ]


def bearing_columns(has_plan: bool) -> list[SheetColumn]:
    place = [SheetColumn(("position", axis), "xy"[axis], tr("Its place in the plan"), units.METRE) for axis in (0, 1)]
    compound = SheetColumn(
        ("compound", "name"),
        tr("Compound"),
        tr("The name of its table of Geq and Heq. Change the table with the Compound button."),
        text=True,
        applies=lambda row: bool(row.get("compound")),
        hides=True,
    )
    return [*_leading_columns(bearing_names()), *place * has_plan, *bearing_values(), *variation_columns(), compound]


def damper_columns(has_plan: bool) -> list[SheetColumn]:
    position = SheetColumn(("position",), tr("Position"), tr("x of one along Y, or y of one along X"), units.METRE)
    return [
        *_leading_columns(damper_names()),
        *([direction_column(), position] if has_plan else []),
        *damper_values(),
        *variation_columns(),
    ]


def legend(described: list[SheetColumn], rows: list[Draft]) -> str:
    """Sentences that explain the symbol of each column of `described` that has a value in `rows`."""
    used = [each for each in described if each.hides and any(each.value(row) is not None for row in rows)]
    meanings = ((each.label, each.tip.split(". ")[0].split("。")[0].rstrip(".")) for each in used)
    return " ".join(tr("{symbol}: {meaning}.", symbol=symbol, meaning=meaning) for symbol, meaning in meanings)
