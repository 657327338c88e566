"""The tables of a member model's editor, and their columns."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from yure.model.display import devices
from yure.model.display.columns import floor_columns, mass_label, modulus_column, name_column, schedule_columns
from yure.model.display.drafts import Draft
from yure.model.display.members.cells import Component, Keywords, Names, Option, Reference
from yure.model.display.members.section_columns import section_columns
from yure.model.display.sheet_column import SheetColumn
from yure.model.members.parts import DIRECTIONS, TAKEDA_HINGES
from yure.show import units
from yure.show.language import tr
from yure.show.units import Unit

LISTS = "sections", "nodes", "floors", "members", "braces", "walls", "dampers", "bearings"
"""The lists of parts in a member model."""
LINE_LOAD = Unit("kN/m")


class PartSheet(NamedTuple):
    """A table with a row for each entry of the model's list `parts`."""

    parts: str
    title: str
    columns: Sequence[SheetColumn]
    fixed: int = 0
    """How many of the first columns only say which part a row is. A table with any cannot gain or lose rows."""


def _ends() -> list[SheetColumn]:
    tip = tr("The name of a node")
    return [
        Reference(("start",), tr("Start", context="of a member"), tip, text=True),
        Reference(("end",), tr("End", context="of a member"), tip, text=True),
    ]


def _section() -> SheetColumn:
    return Reference(("section",), tr("Section"), tr("The name of a section"), text=True)


def support_names() -> dict[str, str]:
    return {"fixed": tr("Fixed"), "pinned": tr("Pinned")}


def hinge_names() -> dict[str, str]:
    return {
        "bilinear": tr("Bilinear"),
        "interacting": tr("Interacting"),
        "circular": tr("Circular", context="hinges"),
        "takeda": tr("Takeda"),
        "takeda-slip": tr("Takeda with slip"),
    }


def behaviour_names() -> dict[str, str]:
    return {"tension-only": tr("Tension only"), "buckling": tr("Buckling")}


def _node_columns() -> list[SheetColumn]:
    spring = tr("A spring to the ground in place of the support in this direction. 0 frees it.")
    return [
        SheetColumn(("name",), tr("Name"), tr("Members follow a node that is renamed"), text=True),
        *(
            Component(
                ("position", axis), "xyz"[axis], tr("The node's position. Z points up."), units.METRE, required=True
            )
            for axis in range(3)
        ),
        Option(
            ("support",),
            tr("Support"),
            tr("Fixed holds all six components, and pinned the three translations"),
            options=[*support_names().items()],
        ),
        *(
            SheetColumn(("springs", key), f"K{key}", spring, Unit("kN·m/rad") if "r" in key else units.stiffness())
            for key in DIRECTIONS
        ),
        SheetColumn(
            ("pull_out",),
            tr("Pull-out"),
            tr("The tension at which Kz lets go, so that the support lifts. Empty if it never does."),
            units.FORCE,
        ),
    ]


def _node_load_columns() -> list[SheetColumn]:
    tip = tr("Along or about the global axis. A weight has a negative Fz.")
    return [
        *(
            Component(("load", index), label, tip, units.FORCE if index < 3 else units.MOMENT, lengths=(3, 6))
            for index, label in enumerate(("Fx", "Fy", "Fz", "Mx", "My", "Mz"))
        ),
        SheetColumn(("mass",), mass_label(), tr("Acts along X, Y and Z. It brings no load."), units.mass()),
        SheetColumn(
            ("vertical_mass",),
            tr("Vertical weight") if units.shows_weights() else tr("Vertical mass"),
            tr("Acts along Z only. It brings no load."),
            units.mass(),
        ),
    ]


def roll_column() -> SheetColumn:
    tip = tr("A turn about the member's axis. At 0 a beam's depth is upright, and a column's depth lies along Y.")
    return SheetColumn(("roll_deg",), tr("Roll"), tip, Unit("°"))


def _member_columns() -> list[SheetColumn]:
    release = tr("The moments that are zero at this end: any of my, mz and the torque t")
    rigid = tr("The length at this end that moves with the node")
    return [
        name_column(),
        *_ends(),
        _section(),
        Option(
            ("hinges",),
            tr("Hinges"),
            tr("How the ends yield. Interacting hinges couple both moments with the varying axial force."),
            options=[*hinge_names().items()],
            blank=tr("Elastic"),
        ),
        roll_column(),
        Component(("rigid_ends", 0), tr("Rigid start"), rigid, units.METRE, lengths=(2,)),
        Component(("rigid_ends", 1), tr("Rigid end"), rigid, units.METRE, lengths=(2,)),
        Keywords(("release_start",), tr("Release start"), release, text=True),
        Keywords(("release_end",), tr("Release end"), release, text=True),
        SheetColumn(("post_yield_ratio",), "K2/K", tr("Stiffness after yield over the initial one. Empty for 0.01.")),
        SheetColumn(
            ("unloading_exponent",),
            "γ",
            tr("Exponent by which the unloading stiffness falls with ductility"),
            applies=lambda row: row.get("hinges") in TAKEDA_HINGES,
        ),
    ]


def _member_load_columns() -> list[SheetColumn]:
    tip = tr("Along the global axis, for each metre of the member. A weight has a negative wz.")
    return [Component(("load", axis), f"w{'xyz'[axis]}", tip, LINE_LOAD) for axis in range(3)]


def _floor_columns() -> list[SheetColumn]:
    _, _, _, inertia, *centre = floor_columns()
    return [
        SheetColumn(("name",), tr("Name"), tr("Of the storey below, such as 3F. Shown in results."), text=True),
        SheetColumn(("level",), "z", tr("The floor's level. Floors are listed from the lowest up."), units.METRE),
        SheetColumn(("mass",), mass_label(), tr("Acts along X and Y. It brings no load."), units.mass()),
        inertia,
        *(Component(each.place, each.label, each.tip, each.unit, lengths=(2,), required=True) for each in centre),
        SheetColumn(("clearance",), tr("Clearance"), tr("How far the bearings under it may move"), units.length()),
        Names(("nodes",), tr("Nodes"), tr("Those that it ties, with commas. Empty for all on its level."), text=True),
    ]


def brace_values() -> list[SheetColumn]:
    return [
        SheetColumn(("stiffness",), "K", tr("Axial stiffness, in place of a section"), units.stiffness()),
        SheetColumn(("yield_force",), "Ny", tr("Yield force along the brace"), units.FORCE),
        SheetColumn(("post_yield_ratio",), "K2/K", tr("Stiffness after yield over the initial stiffness")),
        SheetColumn(("buckling_length",), "Lk", tr("Buckling length. Empty for that from node to node."), units.METRE),
    ]


def _brace_columns() -> list[SheetColumn]:
    behaviour = Option(
        ("behaviour",),
        tr("Behaviour"),
        tr("A brace that is alike both ways is elastic, or with a yield force buckling-restrained"),
        options=[*behaviour_names().items()],
        blank=tr("Alike both ways"),
    )
    return [name_column(), *_ends(), _section(), behaviour, *brace_values()]


def _wall_columns() -> list[SheetColumn]:
    of_frames = [each for each in schedule_columns()["walls"] if each.place[0] not in ("name", "direction", "x", "y")]
    return [
        name_column(),
        Names(("nodes",), tr("Nodes"), tr("Its four corners, with commas, in any order"), text=True),
        SheetColumn(("concrete_strength",), "Fc", tr("Concrete strength"), units.STRESS),
        *of_frames,
        modulus_column(),
        SheetColumn(("post_yield_ratio",), "K2/K", tr("Stiffness after yield over the initial one. Empty for 0.001.")),
    ]


def device_columns(parts: str) -> list[SheetColumn]:
    """The name, kind, count and values of the "dampers" or "bearings", without their place."""
    is_bearing = parts == "bearings"
    name, kind, count, *values = (devices.bearing_columns if is_bearing else devices.damper_columns)(has_plan=False)

    def converted(before: Draft, row: Draft) -> Draft:
        # A pasted row has no kind before, and must not gain values that nobody entered.
        if before.get("kind") in (None, row["kind"]) or row["kind"] not in dict(kind.options):
            return row
        own = {key for each in devices.CLASSES.values() for key in each.model_fields} - {"direction"}
        return kind.follow(before, row) | {key: value for key, value in row.items() if key not in own}

    if is_bearing:
        tip = tr("Vertical stiffness, alike in compression and in tension")
        values.insert(0, SheetColumn(("vertical_stiffness",), "Kv", tip, units.stiffness(), hides=True))
        tip = tr("The tension that one rubber bearing may take. Empty for none.")
        values.append(SheetColumn(("allowable_tension",), tr("Allowable tension"), tip, units.FORCE))
    else:
        values[0] = replace(values[0], tip=tr("Stiffness of damper and brace in series, along their line"))
    return [name, replace(kind, follow=converted), count, *values]


def part_sheets() -> dict[str, PartSheet]:
    """The editor's tables. Each list has one under its own key, and the nodes and members a second for their loads."""
    nodes, members = _node_columns(), _member_columns()
    dampers, bearings = device_columns("dampers"), device_columns("bearings")
    return {
        "nodes": PartSheet("nodes", tr("Nodes"), nodes),
        "sections": PartSheet("sections", tr("Sections"), section_columns()),
        "members": PartSheet("members", tr("Members"), members),
        "floors": PartSheet("floors", tr("Floors"), _floor_columns()),
        "braces": PartSheet("braces", tr("Braces"), _brace_columns()),
        "walls": PartSheet("walls", tr("Walls"), _wall_columns()),
        "member loads": PartSheet("members", tr("Member loads"), [*members[:4], *_member_load_columns()], 4),
        "node loads": PartSheet("nodes", tr("Node loads and masses"), [nodes[0], *_node_load_columns()], 1),
        "dampers": PartSheet("dampers", tr("Dampers"), [dampers[0], *_ends(), *dampers[1:]]),
        "bearings": PartSheet("bearings", tr("Bearings"), [bearings[0], *_ends(), *bearings[1:]]),
    }
