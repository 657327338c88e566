"""The columns of the editor's tables."""

from dataclasses import replace
from functools import partial
from typing import Any, get_args

from yure.model.components.rebar import Grade, HoopGrade
from yure.model.components.springs import rule_names
from yure.model.display import inertia
from yure.model.display.drafts import Draft, read, rule_has, with_rule
from yure.model.display.sheet_column import SheetColumn
from yure.show import units
from yure.show.language import tr
from yure.show.units import Unit


def _has(key: str, row: Draft) -> bool:
    """Whether the row's spring has the field `key`. An isolation storey with no spring has no such fields."""
    return bool(row.get("spring") or not row.get("bearings")) and rule_has(read(row, ("spring", "kind")), key)


def spring_columns() -> list[SheetColumn]:
    """The columns for a row that holds a spring under the key "spring"."""
    described = [
        ("stiffness", "K", tr("Initial stiffness"), units.stiffness()),
        ("crack_force", "Qc", tr("Cracking force; of a steel trilinear, the elastic limit"), units.FORCE),
        ("yield_force", "Qy", tr("Yield force"), units.FORCE),
        ("yield_deformation", "δy", tr("Yield deformation"), units.length()),
        ("post_yield_ratio", "K3/K", tr("Stiffness after yield over the initial stiffness"), units.NONE),
        ("unloading_exponent", "γ", tr("Exponent by which the unloading stiffness falls with ductility"), units.NONE),
        ("alpha", "α", tr("Ramberg–Osgood: δ/δa = Q/Qa + α·(Q/Qa)^r"), units.NONE),
        ("exponent", "r", tr("Ramberg–Osgood: δ/δa = Q/Qa + α·(Q/Qa)^r"), units.NONE),
    ]
    return [
        SheetColumn(("spring", "kind"), tr("Rule"), tr("The hysteresis rule"), options=list(rule_names().items())),
        *(
            SheetColumn(("spring", key), label, tip, unit, applies=partial(_has, key))
            for key, label, tip, unit in described
        ),
    ]


def further_spring_columns() -> list[SheetColumn]:
    """The columns for a row that is itself a spring, as in the table of a storey's further springs."""
    rule, *values = (
        replace(each, place=each.place[1:], applies=partial(_is_in_rule, each.place[1])) for each in spring_columns()
    )
    return [replace(rule, follow=lambda before, row: with_rule(before, row["kind"])), *values]


def _is_in_rule(key: Any, spring: Draft) -> bool:
    return rule_has(spring.get("kind"), key)


def _damping_ratio_column(tip: str) -> SheetColumn:
    return SheetColumn(
        ("damping_ratio",), tr("Damping"), tip, units.PER_CENT, applies=lambda row: not row.get("bearings")
    )


def _damping_and_clearance_columns() -> list[SheetColumn]:
    clearance = SheetColumn(
        ("clearance",),
        tr("Clearance"),
        tr("How far an isolation storey can move before it strikes the moat wall"),
        units.length(),
        applies=lambda row: bool(row.get("bearings")),
        hides=True,
    )
    return [_damping_ratio_column(tr("Of this storey's springs. Empty for the model's.")), clearance]


def storey_columns() -> list[SheetColumn]:
    return [
        SheetColumn(("name",), tr("Name"), tr("Such as 3F or RF. Shown in results."), text=True),
        SheetColumn(("height",), tr("Storey height"), tr("Of the storey"), units.METRE),
        SheetColumn(("mass",), mass_label(), tr("Of the floor above the storey"), units.mass()),
    ]


def mass_label() -> str:
    return tr("Weight") if units.shows_weights() else tr("Mass")


def floor_columns() -> list[SheetColumn]:
    return [
        *storey_columns(),
        SheetColumn(("inertia",), tr("Inertia"), tr("Of the floor, about its centre of mass"), units.INERTIA),
        SheetColumn(("centre", 0), tr("Centre {axis}", axis="x"), tr("The floor's centre of mass"), units.METRE),
        SheetColumn(("centre", 1), tr("Centre {axis}", axis="y"), tr("The floor's centre of mass"), units.METRE),
    ]


def eccentric_floor_columns() -> list[SheetColumn]:
    follow = {"mass": inertia.after_mass, "inertia": inertia.after_inertia}
    return [
        replace(each, follow=follow.get(str(each.place[0]), each.follow)) for each in floor_columns()
    ] + _damping_and_clearance_columns()


def name_column() -> SheetColumn:
    return SheetColumn(("name",), tr("Name"), tr("Shown in results"), text=True)


def direction_column() -> SheetColumn:
    return SheetColumn(
        ("direction",), tr("Along"), tr("The direction that it resists"), options=[("x", "X"), ("y", "Y")]
    )


def frame_columns() -> list[SheetColumn]:
    """The columns for the frames and walls of an eccentric storey."""
    position = SheetColumn(
        ("position",), tr("Position"), tr("x of a frame along Y, or y of a frame along X"), units.METRE
    )
    return [
        name_column(),
        direction_column(),
        position,
        *spring_columns(),
        _damping_ratio_column(tr("Of this frame. Empty for its storey's.")),
    ]


def bar_columns() -> list[SheetColumn]:
    return [
        SheetColumn(("count",), tr("Bar count"), tr("How many"), whole=True),
        SheetColumn(("area",), tr("Area"), tr("Of one bar. A size such as D35 can be typed."), Unit("mm²", 1e6)),
        SheetColumn(("radius",), tr("Radius"), tr("Of a circle of bars"), units.SECTION),
        SheetColumn(("width",), tr("Width"), tr("Of a rectangle of bars, along X"), units.SECTION),
        SheetColumn(("depth",), tr("Depth"), tr("Of a rectangle of bars, along Y"), units.SECTION),
    ]


def frame_storey_columns() -> list[SheetColumn]:
    """The columns for the storeys of a space frame."""
    floor = floor_columns()
    return [
        *floor[:3],
        SheetColumn(("concrete_strength",), "Fc", tr("Concrete strength"), units.STRESS),
        *floor[3:],
        modulus_column(),
    ]


def modulus_column() -> SheetColumn:
    tip = tr("Measured Young's modulus of the concrete. Empty for the value from Fc.")
    return SheetColumn(("concrete_modulus",), "Ec", tip, units.STRESS)


def footing_columns() -> list[SheetColumn]:
    """The columns for a space frame's footings."""
    return [
        *schedule_columns()["columns"][:3],
        SheetColumn(
            ("vertical_stiffness",), tr("Vertical spring"), tr("Of the ground under one support"), units.stiffness()
        ),
        SheetColumn(
            ("pull_out",), tr("Pull-out"), tr("The tension at which the support lifts. Empty for none."), units.FORCE
        ),
        SheetColumn(
            ("rocking_stiffness",), tr("Rocking spring"), tr("In each plane. Empty for fixed."), Unit("kN·m/rad")
        ),
        SheetColumn(
            ("sway_stiffness",), tr("Sway spring"), tr("Along X and along Y. Empty for fixed."), units.stiffness()
        ),
    ]


def shear_storey_columns() -> list[SheetColumn]:
    bending = SheetColumn(
        ("bending_stiffness",),
        "EI",
        tr("Bending stiffness, in series with the storey's springs. Empty for none."),
        Unit("kN·m²"),
    )
    curve_end = SheetColumn(
        ("curve_end",),
        tr("Curve ends at"),
        tr("The drift up to which the spring was fitted to a Q–δ curve. Clear it once you have confirmed the spring."),
        units.length(),
        applies=lambda row: bool(row.get("curve_end")),
        follow=lambda _before, row: row if row.get("curve_end") else {**row, "doubtful_fit": None},
        hides=True,
    )
    return [*storey_columns(), *spring_columns(), bending, *_damping_and_clearance_columns(), curve_end]


def schedule_columns() -> dict[str, list[SheetColumn]]:
    """The table columns of a space frame's three schedules, by the keys "columns", "beams" and "walls"."""
    where = tr(
        "Grid lines by number, or bays along the member's own direction: 1, 3-5. Empty for all. A later row replaces "
        "an earlier one."
    )
    places = [SheetColumn((axis,), tr("At {axis}", axis=axis.upper()), where, text=True) for axis in "xy"]
    bars = tr("Such as 7-D38, 7/2-D35 for two layers, 7-A510 by area in mm², or 7-φ20 by diameter")
    steel = SheetColumn(
        ("steel",), tr("Steel"), tr("JIS grade"), options=[(grade, grade) for grade in get_args(Grade.__value__)]
    )
    size = [
        SheetColumn(("width",), "b", tr("Width; of a column, along X"), units.SECTION),
        SheetColumn(("depth",), "D", tr("Depth; of a column, along Y"), units.SECTION),
    ]
    override = tr("Empty for the value from the section")
    measured = tr("Measured yield stress, in place of the grade. Empty for the grade's.")
    stress = SheetColumn(("yield_stress",), "σy", measured, units.STRESS)
    ending = [
        SheetColumn(("cover",), "dt", tr("From the face to the centre of the outer bars"), units.SECTION),
        SheetColumn(("crack_moment",), "Mc", override, units.MOMENT),
        SheetColumn(("yield_moment",), "My", override, units.MOMENT),
        SheetColumn(("yield_stiffness_ratio",), "αy", override),
        SheetColumn(
            ("hoops",), tr("Hoops"), tr("Such as 2-D13@100, for shear and confinement. Empty for 0.2 %."), text=True
        ),
        SheetColumn(
            ("hoop_steel",),
            tr("Hoop steel"),
            tr("Empty for SD295"),
            options=[(grade, grade) for grade in get_args(HoopGrade.__value__)],
        ),
        stress,
        SheetColumn(("hoop_yield_stress",), "σwy", measured, units.STRESS),
    ]
    faces = [
        SheetColumn(
            (f"bars_{axis}",),
            tr("Bars {axis}", axis=axis.upper()),
            tr("On one face, resisting sway along this axis.") + " " + bars,
            text=True,
        )
        for axis in "xy"
    ]
    layers = [
        SheetColumn(("top",), tr("Top"), bars, text=True),
        SheetColumn(("bottom",), tr("Bottom"), bars, text=True),
    ]
    wall = [
        SheetColumn(("thickness",), "t", tr("Thickness"), units.SECTION),
        SheetColumn(("steel_ratio",), "ps", tr("Ratio of shear reinforcement"), units.PER_CENT),
        steel,
        SheetColumn(("strength",), "Qy", override, units.FORCE),
        SheetColumn(
            ("opening_width",), tr("Opening l₀"), tr("Width of an opening, or the sum of several widths"), units.SECTION
        ),
        SheetColumn(
            ("opening_height",),
            tr("Opening h₀"),
            tr("Height of an opening, or the height that several take up together"),
            units.SECTION,
        ),
        SheetColumn(
            ("vertical_ratio",),
            tr("Vertical ps"),
            tr("Ratio of the vertical bars. Empty for the same as ps."),
            units.PER_CENT,
        ),
        SheetColumn(
            ("end_bars",), tr("End bars"), tr("Vertical bars at each end that has no column, such as 4-D16"), text=True
        ),
        stress,
    ]
    at_j = tr("At the end j, if they differ from those at the start.") + " " + bars
    joint = tr("In the joint at the column's head, such as 2-D13@150. Empty for 0.2 %.")
    return {
        "columns": [
            name_column(),
            *places,
            *size,
            *faces,
            steel,
            *ending,
            SheetColumn(("joint_hoops",), tr("Joint hoops"), joint, text=True),
        ],
        "beams": [
            name_column(),
            direction_column(),
            *places,
            *size,
            *layers,
            steel,
            SheetColumn(("stiffness_factor",), "φ", tr("Factor on the bending stiffness, for the slab")),
            *ending,
            SheetColumn(("top_j",), tr("Top at j"), at_j, text=True),
            SheetColumn(("bottom_j",), tr("Bottom at j"), at_j, text=True),
        ],
        "walls": [name_column(), direction_column(), *places, *wall],
    }


def schedule_names() -> dict[str, str]:
    return {"columns": tr("Columns"), "beams": tr("Beams"), "walls": tr("Walls")}
