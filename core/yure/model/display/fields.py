"""The input fields for a model's single values, as opposed to its tables. Forms and reports are built from them."""

from typing import Any

from yure.base.number_parsing import normalise
from yure.model.components.rebar import bar_area
from yure.model.display.columns import mass_label
from yure.show import units
from yure.show.form import Choice, Field, Number, Numbers, Tick, equals
from yure.show.language import tr
from yure.show.units import Unit


class BarSize(Number):
    """A field for a bar's area, which also accepts a size such as D35."""

    def _parsed(self, text: str) -> Any:
        plain = normalise(text).strip()
        return bar_area(plain) if plain.upper().startswith("D") else super()._parsed(text)


def single_mass_fields(is_mss: bool) -> list[Field]:
    """The fields of an oscillator. `is_mss` adds the number of springs, for a multiple shear spring (MSS) model."""
    fields: list[Field] = [
        Number("mass", mass_label(), tr("The moving mass"), unit=units.mass()),
        Number("height", tr("Height"), tr("Needed for drift angles and P-Δ only"), unit=units.METRE, blank=tr("none")),
    ]
    if is_mss:
        fields.append(Number("springs", tr("Springs"), tr("How many, spread over half a turn"), whole=True))
    return fields


def pier_fields() -> tuple[list[Field], list[Field], list[Field]]:
    """A pier's fields in three groups: general, section and materials."""
    none, metre, stress, kent_park = tr("none"), units.METRE, units.STRESS, equals("concrete.kind", "kent-park")
    mander = equals("concrete.kind", "mander")
    general: list[Field] = [
        Number("height", tr("Height"), tr("From the base to the top mass"), unit=metre),
        Number(
            "top_mass",
            tr("Top weight") if units.shows_weights() else tr("Top mass"),
            tr("The superstructure"),
            unit=units.mass(),
        ),
        *(
            Number(
                f"top_inertia_about_{axis.lower()}",
                tr("Inertia about {axis}", axis=axis),
                tr("The superstructure's rotary inertia. It acts as the pier sways along {axis}.", axis=across),
                unit=units.INERTIA,
            )
            for axis, across in ("XY", "YX")
        ),
    ]
    shape: list[Field] = [
        Choice(
            "round",
            tr("Section"),
            tr("Give a wall thickness to make it hollow"),
            options=[(True, tr("Circular")), (False, tr("Rectangular"))],
        ),
        Number("diameter", tr("Diameter"), tr("Outer size"), unit=units.SECTION, blank="", when=equals("round", True)),
        Number(
            "width",
            tr("Size along {axis}", axis="X"),
            tr("Outer size"),
            unit=units.SECTION,
            blank="",
            when=equals("round", False),
        ),
        Number(
            "depth",
            tr("Size along {axis}", axis="Y"),
            tr("Outer size"),
            unit=units.SECTION,
            blank="",
            when=equals("round", False),
        ),
        Number("wall", tr("Wall"), tr("Thickness of a hollow section"), unit=units.SECTION, blank=tr("solid")),
        Number("unit_weight", tr("Unit weight"), tr("Of the pier itself"), unit=Unit("kN/m³")),
        Tick(
            "plastic_hinge",
            tr("Plastic hinge"),
            tr("One fibre section under elastic elements, whose number hardly matters"),
        ),
        Number(
            "hinge_length",
            tr("Hinge length"),
            tr("Empty for 0.08·L + 0.022·fy·db"),
            unit=metre,
            blank=tr("automatic"),
            when=equals("plastic_hinge", True),
        ),
        Number(
            "elements", tr("Elements"), tr("Without a plastic hinge, strains at the base depend on this."), whole=True
        ),
        Number(
            "linear_elements",
            tr("Elastic on top"),
            tr("How many of the upper elements stay elastic"),
            whole=True,
            when=equals("plastic_hinge", False),
        ),
        Number(
            "linear_modulus",
            tr("Linear modulus"),
            tr("Empty for the concrete's initial modulus, or above a plastic hinge for the cracked stiffness"),
            unit=stress,
            blank=tr("automatic"),
        ),
        Number("linear_damping", tr("Linear damping"), tr("Empty for the model's"), unit=units.PER_CENT, blank=none),
    ]
    materials: list[Field] = [
        Choice(
            "concrete.kind",
            tr("Concrete"),
            tr("None carries tension"),
            options=[("mander", "Mander"), ("kent-park", "Kent–Scott–Park"), ("jsce", "JSCE")],
        ),
        Number(
            "concrete.strength",
            tr("Strength", context="of concrete"),
            tr("Concrete strength"),
            unit=stress,
        ),
        Number("concrete.peak_strain", tr("Peak strain"), tr("Where the stress is greatest"), blank=tr("automatic")),
        Number(
            "concrete.residual_strength",
            tr("Residual"),
            tr("The stress that crushed concrete keeps"),
            unit=stress,
            blank="",
            when=kent_park,
        ),
        Number(
            "concrete.residual_strain",
            tr("at strain"),
            tr("Where the stress has fallen to the residual"),
            blank="",
            when=kent_park,
        ),
        BarSize(
            "hoops.area",
            tr("Hoop bar"),
            tr("Of one bar. A size such as D35 can be typed."),
            unit=Unit("mm²", 1e6),
            blank=none,
            when=mander,
        ),
        Number(
            "hoops.spacing", tr("Hoop spacing"), tr("From centre to centre"), unit=units.SECTION, blank="", when=mander
        ),
        Number(
            "hoops.yield_stress",
            tr("Hoops yield at"),
            tr("Yield stress of the hoops"),
            unit=stress,
            blank="",
            when=mander,
        ),
        Number(
            "hoops.cover",
            tr("Cover"),
            tr("Clear, from the face to the hoop"),
            unit=units.SECTION,
            blank="",
            when=mander,
        ),
        Number(
            "hoops.legs",
            tr("Hoop legs"),
            tr("That cross a rectangular section, each way"),
            whole=True,
            blank="2",
            when=mander,
        ),
        Choice(
            "steel.kind",
            tr("Bars"),
            tr("The hysteresis rule"),
            options=[("menegotto-pinto", "Menegotto–Pinto"), ("bilinear", tr("Bilinear"))],
        ),
        Number("steel.yield_stress", tr("Steel yields at"), tr("Yield stress of the bars"), unit=stress),
        Number("steel.modulus", tr("Steel modulus"), tr("Young's modulus of the bars"), unit=stress),
        Number(
            "steel.post_yield_ratio",
            tr("Post-yield ratio"),
            tr("Stiffness after yield over the initial stiffness"),
            blank="",
            when=equals("steel.kind", "bilinear"),
        ),
        Number(
            "steel.ultimate_stress",
            tr("Tensile strength"),
            tr("Empty for a hardening of 1 %"),
            unit=stress,
            blank=none,
            when=equals("steel.kind", "menegotto-pinto"),
        ),
    ]
    return general, shape, materials


def frame_fields() -> tuple[list[Field], list[Field]]:
    """A space frame's fields in two groups: the grid and the members."""
    grid: list[Field] = [
        Numbers(
            f"grid_{axis}",
            tr("Grid {axis}", axis=axis.upper()),
            tr("Positions of the grid lines, rising"),
            unit=units.METRE,
        )
        for axis in "xy"
    ]
    grid += [
        Tick("rigid_zones", tr("Rigid joint zones"), tr("Up to a quarter of a member's depth inside the joint's face")),
        Tick("shear_deformation", tr("Shear deformation"), tr("Elastic, in beams and columns")),
    ]
    return grid, [
        Choice(
            "hinges",
            tr("Hinges"),
            tr("The hysteresis rule"),
            options=[("takeda", tr("Takeda")), ("bilinear", tr("Bilinear"))],
        ),
        Choice(
            "column_hinges",
            tr("Column hinges"),
            tr("Whether a column's two moments and its varying axial force share one strength"),
            options=[("interacting", tr("Interacting, N–Mx–My")), ("independent", tr("Independent"))],
        ),
        Number("post_yield_ratio", tr("Post-yield ratio"), tr("Stiffness after yield over the initial stiffness")),
        Number("unloading_exponent", "γ", tr("Exponent by which the unloading stiffness falls with ductility")),
    ]


def base_fields() -> list[Field]:
    """The fields of a shear building's sway–rocking base."""
    fixed, none = tr("fixed"), tr("none")
    return [
        Number(
            "base.sway_stiffness",
            tr("Sway spring"),
            tr("Of the ground under the base"),
            unit=units.stiffness(),
            blank=fixed,
        ),
        Number("base.sway_damping", tr("Sway dashpot"), tr("Beside the spring"), unit=units.dashpot(), blank=none),
        Number(
            "base.rocking_stiffness",
            tr("Rocking spring"),
            tr("Of the ground under the base"),
            unit=Unit("kN·m/rad"),
            blank=fixed,
        ),
        Number(
            "base.rocking_damping", tr("Rocking dashpot"), tr("Beside the spring"), unit=Unit("kN·m·s/rad"), blank=none
        ),
        Number(
            "base.mass",
            tr("Weight of the base") if units.shows_weights() else tr("Mass of the base"),
            tr("It moves with the sway spring"),
            unit=units.mass(),
            blank=none,
        ),
        Number(
            "base.inertia",
            tr("Rocking inertia"),
            tr("Of the base. The floors have none, so add theirs here if it matters."),
            unit=units.INERTIA,
            blank=none,
        ),
    ]


def damping_fields(directions: bool, *, period: bool = False) -> list[Field]:
    """The fields of the damping.

    `directions` offers the choice of the mode that sets it. That suits a model that can have several main modes.
    `period` offers a period in its place, as a member model has.
    """
    kinds = [
        ("initial", tr("Initial stiffness K0")),
        ("tangent", tr("Tangent stiffness")),
        ("rayleigh", tr("Rayleigh")),
    ]
    kinds.append(("modal", tr("Each mode")))
    periods = tr("The two periods that get this ratio. Empty for the first two of the model.")
    return [
        Number(
            "damping.ratio",
            tr("Damping"),
            tr("In the elastic first mode, without dampers and with bearings and base held fixed"),
            unit=units.PER_CENT,
        ),
        Choice("damping.kind", tr("Follows"), tr("The stiffness that damping is proportional to"), options=kinds),
        Choice(
            "damping.anchor",
            tr("Set in"),
            tr("The mode that gets this ratio. A plane frame always has it in each direction."),
            options=[
                (None, tr("The first mode")),
                ("each-direction", tr("Each direction's first mode")),
                ("main-modes", tr("The stiffest main mode")),
            ],
            when=lambda values: directions and values["damping.kind"] in ("initial", "tangent"),
        ),
        Number(
            "damping.period",
            tr("Set at the period"),
            tr("The period that gets this ratio. Longer periods get less, and shorter ones more."),
            unit=units.SECOND,
            blank=tr("first mode"),
            when=lambda values: (
                (period or values.get("damping.period") is not None)
                and values["damping.kind"] in ("initial", "tangent")
            ),
        ),
        Numbers(
            "damping.periods",
            tr("Periods"),
            periods,
            unit=units.SECOND,
            blank=tr("automatic"),
            when=equals("damping.kind", "rayleigh"),
        ),
        Numbers(
            "damping.ratios",
            tr("First modes"),
            tr("The ratios of the first modes, in order. The others get the ratio above."),
            unit=units.PER_CENT,
            blank=tr("all alike"),
            when=equals("damping.kind", "modal"),
        ),
    ]
