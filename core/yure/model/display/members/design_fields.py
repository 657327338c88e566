"""The fields and schedules from which a steel frame is generated."""

import re
from dataclasses import replace
from typing import Any

from yure.base.messages import InputError
from yure.base.number_parsing import normalise
from yure.model.display.columns import name_column
from yure.model.display.members.cells import Option
from yure.model.display.members.columns import (
    PartSheet,
    behaviour_names,
    brace_values,
    device_columns,
    hinge_names,
    roll_column,
    support_names,
)
from yure.model.display.members.section_columns import grade_column, size_tip
from yure.model.display.sheet_column import SheetColumn
from yure.show import units
from yure.show.form import Choice, Field, Number, Numbers, equals
from yure.show.language import tr
from yure.show.units import Unit

FLOOR_LOAD = Unit("kN/m²")


class Series(Numbers):
    """A list of numbers in which `3@7.2` or `3×7.2` stands for 7.2 three times."""

    def _parsed(self, text: str) -> Any:
        values = list[float]()
        for part in re.split(r"[,、;\s]+", re.sub(r"\s*[@×xX*]\s*(?!10\^)", "@", normalise(text)).strip(" ,、;")):
            count, at, value = part.rpartition("@")
            if at and not re.fullmatch(r"[1-9]\d{0,2}", count):
                raise InputError("typed.count", "write the count first, as in 3@7.2")
            values += super()._parsed(value) * int(count or 1)
        return tuple(values)


def design_fields() -> tuple[list[Field], list[Field]]:
    """The grid and weights, and the base. The keys "weighed" and "standing" only choose among the other fields."""
    repeated, isolated = tr("From the ground up. The last one given is repeated."), equals("standing", "isolated")
    seismic = tr("The seismic weight, with that of the steel.") + " " + repeated
    grid: list[Field] = [
        Field("name", tr("Name"), tr("Shown in the list and in reports")),
        *(
            Series(
                f"spans_{axis}",
                tr("Spans {axis}", axis=axis.upper()),
                tr("One for each bay. 3@7.2 is three of 7.2."),
                unit=units.METRE,
            )
            for axis in "xy"
        ),
        Number("storeys", tr("Storeys"), tr("How many, without an isolation storey"), whole=True),
        Series("heights", tr("Storey heights"), repeated, unit=units.METRE),
    ]
    return grid, [
        Choice(
            "weighed",
            tr("Floor weights"),
            tr("The weight is spread evenly over the plan"),
            options=[("floor_loads", tr("For each m²")), ("weights", tr("For each floor"))],
        ),
        Series("floor_loads", tr("Floor loads"), seismic, unit=FLOOR_LOAD, when=equals("weighed", "floor_loads")),
        Series("weights", tr("Weights"), seismic, unit=units.FORCE, when=equals("weighed", "weights")),
        Choice(
            "standing",
            tr("Column bases"),
            tr("An isolation storey takes its bearings from the Bearings table"),
            options=[*support_names().items(), ("isolated", tr("On an isolation storey"))],
        ),
        Number("base_load", tr("Base floor load"), tr("Of the floor on the bearings"), unit=FLOOR_LOAD, when=isolated),
        Number(
            "bearing_height",
            tr("Bearing height"),
            tr("From the foundation to the centre of the beams on the bearings"),
            unit=units.METRE,
            when=isolated,
        ),
        Number(
            "clearance",
            tr("Clearance"),
            tr("How far an isolation storey can move before it strikes the moat wall"),
            unit=units.length(),
            blank=tr("none"),
            when=isolated,
        ),
    ]


def schedule_sheets() -> dict[str, PartSheet]:
    where = tr(
        "Grid lines by number, or bays along the member's own direction: 1, 3-5. Empty for all. A later row replaces "
        "an earlier one."
    )
    places = [SheetColumn((axis,), tr("At {axis}", axis=axis.upper()), where, text=True) for axis in "xy"]
    storeys = SheetColumn(
        ("storeys",),
        tr("Storeys"),
        tr("Such as 1-3. Empty for all. A storey's beams are those above it, and 0 is the isolation storey."),
        text=True,
    )
    along = Option(("direction",), tr("Along"), tr("The axis that it runs along"), options=[("x", "X"), ("y", "Y")])
    steel = [
        SheetColumn(("size",), tr("Size"), size_tip(), text=True),
        grade_column(tr("Empty for SN400B in an H, BCR295 in a box, and STKN400B in a pipe")),
    ]
    hinges = [(key, {**hinge_names(), "elastic": tr("Elastic")}[key]) for key in ("interacting", "bilinear", "elastic")]
    yielding = Option(("hinges",), tr("Hinges"), tr("How the ends yield"), options=hinges, blank=hinges[0][1])
    layouts = {"diagonal": tr("Diagonal /"), "reverse": tr("Diagonal \\"), "x": "X", "chevron": tr("Chevron")}
    layout = Option(
        ("layout",),
        tr("Layout", context="of braces"),
        tr("A chevron meets the beam above at mid-span. The values are those of one bar."),
        options=[*layouts.items()],
        blank=layouts["diagonal"],
    )
    kinds = {"elastic": tr("Elastic"), "buckling-restrained": tr("Buckling-restrained"), **behaviour_names()}
    kind = Option(
        ("kind",), tr("Kind"), tr("One that yields does so at A·σy, unless Ny is given"), options=[*kinds.items()]
    )
    ends = Option(
        ("ends",),
        tr("Ends"),
        tr("How the beam is joined to its columns"),
        options=[("rigid", tr("Rigid")), ("pinned", tr("Pinned"))],
        blank=tr("Rigid"),
    )
    factor = SheetColumn(("stiffness_factor",), "φ", tr("Factor on the bending stiffness, for the slab"))
    in_bay, bearings = [name_column(), storeys, along, *places], device_columns("bearings")[1:]
    carried = tr("Vertical load. Empty for the weight that stands on it.")
    bearings = [replace(each, tip=carried) if each.place == ("load",) else each for each in bearings]
    beams = [*in_bay, *steel, factor, replace(yielding, options=hinges[1:], blank=hinges[1][1]), ends]
    return {
        "columns": PartSheet(
            "columns", tr("Columns"), [name_column(), storeys, *places, *steel, yielding, roll_column()]
        ),
        "beams": PartSheet("beams", tr("Beams"), beams),
        "braces": PartSheet("braces", tr("Braces"), [*in_bay, layout, kind, *steel, *brace_values()]),
        "dampers": PartSheet("dampers", tr("Dampers"), [*in_bay, layout, *device_columns("dampers")[1:]]),
        "bearings": PartSheet("bearings", tr("Bearings"), [name_column(), *places, *bearings]),
    }
