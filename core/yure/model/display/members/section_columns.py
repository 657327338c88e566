"""The columns of the table of a member model's sections."""

from dataclasses import replace
from functools import partial
from typing import Any, get_args

from yure.model.display.columns import modulus_column, schedule_columns
from yure.model.display.drafts import Draft
from yure.model.display.members.cells import SECTION_KEYS, Size
from yure.model.display.sheet_column import SheetColumn
from yure.model.members.generator.design import USUAL_GRADES
from yure.model.members.sections import Section
from yure.model.members.sizes import DIMENSIONS, parse_size
from yure.model.standards import steel
from yure.show import units
from yure.show.language import tr
from yure.show.units import Unit

AREA, SECTION_MODULUS, SECOND_MOMENT = Unit("cm²", 1e4), Unit("cm³", 1e6), Unit("cm⁴", 1e8)
_CLASSES: dict[str, Any] = {each.model_fields["kind"].default: each for each in get_args(get_args(Section)[0])}
_SIZES = {"h": "H-500x200x10x16 r13", "box": "□-450x450x19 r47.5", "pipe": "φ-165.2x6"}
_CONCRETE = {"concrete_strength": 24_000.0, "steel": "SD345", "cover": 0.07}
_USUAL: dict[str, Draft] = {
    **{kind: {**parse_size(size), "steel": USUAL_GRADES[kind]} for kind, size in _SIZES.items()},
    "rc-column": {**_CONCRETE, "width": 0.7, "depth": 0.7, "bars_x": "5-D25", "bars_y": "5-D25"},
    "rc-beam": {**_CONCRETE, "width": 0.4, "depth": 0.75, "top": "4-D25", "bottom": "3-D25"},
    "general": {"modulus": steel.MODULUS, "shear_modulus": steel.SHEAR_MODULUS},
}


def section_names() -> dict[str, str]:
    return {
        "h": "H",
        "box": tr("Box", context="a steel section"),
        "pipe": tr("Pipe"),
        "rc-column": tr("RC column"),
        "rc-beam": tr("RC beam"),
        "general": tr("General", context="a section"),
    }


def with_kind(section: Draft, kind: str) -> Draft:
    """The section converted to another kind, with usual values. One steel shape keeps the steel of another."""
    kept = {key: value for key, value in section.items() if key in SECTION_KEYS}
    if kind in DIMENSIONS and section.get("kind") in DIMENSIONS:
        kept |= {key: section.get(key) for key in ("steel", "yield_stress")}
    return {"kind": kind, **_USUAL[kind], **kept}


def _converted(before: Draft, row: Draft) -> Draft:
    # A pasted row has no kind before, and must not gain values that nobody entered.
    is_change = before.get("kind") not in (None, row["kind"]) and row["kind"] in _USUAL
    return with_kind(before, row["kind"]) if is_change else row


def _has(key: Any, row: Draft) -> bool:
    """A steel shape's width and depth stand in its size, not in the columns that a concrete section has for them."""
    kind = row.get("kind")
    return kind in _CLASSES and key in _CLASSES[kind].model_fields and key not in DIMENSIONS.get(kind, ())


def size_tip() -> str:
    return tr("In mm, such as H-500x200x10x16 r13, □-450x450x19 r47.5 or φ-165.2x6. B- and P- stand for □ and φ.")


def grade_column(tip: str) -> SheetColumn:
    return SheetColumn(("steel",), tr("Grade"), tip, text=True)


def section_columns() -> list[SheetColumn]:
    of_frames = {each.place[0]: each for key in ("columns", "beams") for each in schedule_columns()[key]}
    concrete = (
        "width depth bars_x bars_y top bottom cover hoops hoop_steel crack_moment yield_moment yield_stiffness_ratio"
        " hoop_yield_stress joint_hoops top_j bottom_j"
    )
    about = tr("Second moment of area about this axis of the member. A beam's strong axis is y.")
    shear = tr("Shear area along this axis. Empty for no shear deformation.")
    given = tr("Plastic moment about this axis. Empty for the value from the section.")
    by_kind = [
        grade_column(tr("Such as SN490B or BCR295; of concrete, the bars' grade, such as SD345")),
        SheetColumn(("yield_stress",), "σy", tr("In place of a grade, which yields at 1.1·F"), units.STRESS),
        SheetColumn(("concrete_strength",), "Fc", tr("Concrete strength"), units.STRESS),
        *(replace(of_frames[key], twin=key in ("width", "depth")) for key in concrete.split()),
        modulus_column(),
        SheetColumn(("modulus",), "E", tr("Young's modulus"), units.STRESS),
        SheetColumn(("shear_modulus",), "G", tr("Shear modulus"), units.STRESS),
        SheetColumn(("area",), "A", tr("Area"), AREA),
        *(SheetColumn((f"inertia_{axis}",), f"I{axis}", about, SECOND_MOMENT) for axis in "yz"),
        SheetColumn(("torsion",), "J", tr("Torsion constant"), SECOND_MOMENT),
        *(SheetColumn((f"shear_area_{axis}",), f"A{axis}", shear, AREA) for axis in "yz"),
        SheetColumn(
            ("axial_strength",), "Nu", tr("Squash load. Empty for the least that the yield moments allow."), units.FORCE
        ),
    ]
    return [
        SheetColumn(("name",), tr("Name"), tr("Members follow a section that is renamed"), text=True),
        SheetColumn(
            ("kind",),
            tr("Kind"),
            tr("Decides which values it has"),
            options=[*section_names().items()],
            follow=_converted,
        ),
        Size(("size",), tr("Size"), size_tip(), text=True, applies=lambda row: row.get("kind") in (None, *DIMENSIONS)),
        *(replace(each, applies=partial(_has, each.place[0]), hides=True) for each in by_kind),
        of_frames["stiffness_factor"],
        *(SheetColumn((f"yield_moment_{axis}",), f"Mp{axis}", given, units.MOMENT) for axis in "yz"),
    ]
