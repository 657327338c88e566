"""A member model's input and derived values as tables, summarised so that thousands of members take a few pages."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import groupby
from typing import Any

import numpy as np

from yure.base.units import GRAVITY
from yure.model import MemberModel
from yure.model.display import devices
from yure.model.display.compounds import compound_tables
from yure.model.display.drafts import Draft
from yure.model.display.inputs import rows_table
from yure.model.display.members.columns import PartSheet, part_sheets
from yure.model.display.members.section_columns import AREA, SECOND_MOMENT, SECTION_MODULUS
from yure.model.members.loads import downward_loads
from yure.model.members.sections import ConcreteSection, SteelSection
from yure.model.members.sizes import DIMENSIONS
from yure.model.members.strengths import yield_moments
from yure.model.standards import concrete, steel
from yure.show import units
from yure.show.language import tr
from yure.show.table import Column, Table

# A report lists nodes, members and loads one by one only up to this many rows. A summary is cut off there too.
_MOST_ROWS = 200


def _ranges(numbers: Iterable[int]) -> str:
    """Such as "1–4, 7"."""
    runs = ([n for _, n in run] for _, run in groupby(enumerate(sorted(set(numbers))), lambda pair: pair[1] - pair[0]))
    return ", ".join(f"{run[0]}–{run[-1]}" if run[1:] else f"{run[0]}" for run in runs)


def _shortened(table: Table) -> Table:
    if len(table) <= _MOST_ROWS:
        return table
    note = tr("The first {shown} of {count:,} rows. The model file has them all.", shown=_MOST_ROWS, count=len(table))
    return replace(table.head(_MOST_ROWS), note=f"{note} {table.note}".strip())


def _summary(model: MemberModel, draft: Draft, sheet: PartSheet, title: str, chosen: Sequence[int]) -> Table:
    """One row for all the `chosen` parts that differ only in where they are, with their number and their storeys."""
    rows, lines = draft[sheet.parts], getattr(model.geometry, sheet.parts)
    columns = [
        each
        for each in sheet.columns
        if each.place[0] not in ("start", "end", "nodes", "kind", "rigid_ends", "roll_deg")
    ]
    keys = dict.fromkeys(str(each.place[0]) for each in columns)
    # A name that each part has for itself alone would keep every row apart.
    if len({rows[index].get("name") for index in chosen}) > min(len(chosen) / 2, _MOST_ROWS / 4) and len(chosen) > 20:
        del keys["name"], columns[0]
    groups = dict[str, list[int]]()
    for index in chosen:
        groups.setdefault(repr([rows[index].get(key) for key in keys]), []).append(index)
    alike = list(groups.values())
    if not alike:
        return Table(title, [])
    more = [Column(tr("Places"), [len(each) for each in alike])]
    if model.floors:
        more.append(Column(tr("Storeys"), [_ranges((lines.storeys[each] + 1).tolist()) for each in alike]))
    if sheet.parts in ("members", "braces"):
        more.append(Column(tr("Total length"), [lines.lengths[each].sum() for each in alike], units.METRE, 1))
    return _shortened(Table(title, [*rows_table(title, columns, [rows[each[0]] for each in alike]).columns, *more]))


def input_tables(model: MemberModel, draft: Draft) -> list[Table]:
    sheets, tables = part_sheets(), []
    for title, kinds in (
        (tr("Steel sections"), tuple(DIMENSIONS)),
        (tr("Concrete columns"), ("rc-column",)),
        (tr("Concrete beams"), ("rc-beam",)),
        (tr("General sections"), ("general",)),
    ):
        name, _, *values = sheets["sections"].columns
        tables.append(
            _shortened(
                rows_table(title, [name, *values], [each for each in draft["sections"] if each["kind"] in kinds])
            )
        )
    floors = [{**row, "nodes": [str(len(row["nodes"]))]} if row.get("nodes") else row for row in draft["floors"]]
    tables.append(rows_table(tr("Floors"), sheets["floors"].columns, floors, range(1, len(floors) + 1)))
    for parts, title in (
        ("members", tr("Members by section")),
        ("braces", tr("Braces by section")),
        ("walls", tr("Walls by section")),
    ):
        tables.append(_summary(model, draft, sheets[parts], title, range(len(draft[parts]))))
    for parts, names in (("dampers", devices.damper_names()), ("bearings", devices.bearing_names())):
        for kind, kind_name in names.items():
            chosen = [index for index, row in enumerate(draft[parts]) if row["kind"] == kind]
            table = _summary(model, draft, sheets[parts], f"{sheets[parts].title}: {kind_name}", chosen)
            legend = devices.legend(list(sheets[parts].columns), [draft[parts][index] for index in chosen])
            tables.append(replace(table, note=f"{table.note} {legend}".strip()))
    return [table for table in (*tables, *compound_tables(model), *_listings(draft, sheets)) if len(table)]


def _listings(draft: Draft, sheets: dict[str, PartSheet]) -> list[Table]:
    """Every node, member, brace, device and load of a small model. Of a large one, only the supports."""
    if max(len(draft[sheet.parts]) for sheet in sheets.values()) > _MOST_ROWS:
        note = tr(
            "The model has {nodes:,} nodes and {members:,} members, too many to list. The model file has them all.",
            nodes=len(draft["nodes"]),
            members=len(draft["members"]),
        )
        supports = [row for row in draft["nodes"] if row.get("support")]
        return [_shortened(replace(rows_table(tr("Supports"), sheets["nodes"].columns, supports), note=note))]
    tables = []
    for key in ("nodes", "members", "member loads", "node loads", "braces", "walls", "dampers", "bearings"):
        parts, title, columns, fixed = sheets[key]
        rows = [row for row in draft[parts] if any(each.value(row) for each in columns[fixed:])]
        # The summaries have the values of braces and devices, so only their places are left to list.
        tables.append(rows_table(title, columns if parts in ("nodes", "members") else columns[:4], rows))
    return tables


def _properties(section: Any) -> dict[str, float | None]:
    if isinstance(section, SteelSection):
        modulus, shear_modulus, shape = steel.MODULUS, steel.SHEAR_MODULUS, section.shape
        found = {
            "Zy": 2 * shape.inertia_y / section.depth,  # type: ignore[attr-defined]
            "Zz": 2 * shape.inertia_z / section.width,  # type: ignore[attr-defined]
            "Zpy": shape.plastic_y,
            "Zpz": shape.plastic_z,
            "σy": section.strength,
            "Ny": section.squash_load,
        }
    elif isinstance(section, ConcreteSection):
        strength, found = section.concrete_strength, {}
        modulus, shear_modulus = concrete.elastic_modulus(strength), concrete.shear_modulus(strength)
    else:
        modulus, shear_modulus, found = section.modulus, section.shear_modulus, {}
    stiffness = section.elasticity
    return {
        **found,
        "A": stiffness.axial / modulus,
        "Iy": stiffness.bending[0] / modulus / section.stiffness_factor,
        "Iz": stiffness.bending[1] / modulus,
        "J": stiffness.torsional / shear_modulus,
        **{f"Mp{axis}": min(yield_moments(section, plane, 0.0) or (0.0,)) or None for plane, axis in enumerate("yz")},
    }


def properties_table(model: MemberModel) -> Table:
    """Each section's area, second moments, section moduli and plastic moments."""
    rows = [_properties(each) for each in model.sections]
    described = {
        "A": AREA,
        **dict.fromkeys(("Iy", "Iz", "J"), SECOND_MOMENT),
        **dict.fromkeys(("Zy", "Zz", "Zpy", "Zpz"), SECTION_MODULUS),
        "σy": units.STRESS,
        "Ny": units.FORCE,
        **dict.fromkeys(("Mpy", "Mpz"), units.MOMENT),
    }
    columns = [Column(symbol, [row.get(symbol) for row in rows], unit) for symbol, unit in described.items()]
    note = tr(
        "Iy is without the stiffness factor. Z is the elastic and Zp the plastic section modulus. Mp is Zp·σy without "
        "axial force, or the moment given. For concrete it is My without axial force, in the weaker sense."
    )
    names = Column(tr("Section"), [each.name for each in model.sections])
    return Table(tr("Sections as computed"), [names, *(each for each in columns if any(each.values))], note=note)


def weights_table(model: MemberModel) -> Table:
    """The downward loads beside the weight of the masses, which they should equal. It has a row for each floor."""
    count, geometry = len(model.floors), model.geometry

    def by_floor(values: np.ndarray) -> np.ndarray:
        return np.bincount(geometry.floor_below + 1, values, count + 1)[bool(count) :]

    masses = model.floor_masses if count else np.array([model.total_mass])
    columns = [
        Column(tr("Downward loads"), by_floor(downward_loads(model)), units.FORCE, 0),
        Column(tr("Horizontal mass × g"), GRAVITY * masses, units.FORCE, 0),
        Column(tr("Vertical mass × g"), GRAVITY * by_floor(model.node_masses[:, 2]), units.FORCE, 0),
    ]
    floors = [Column(tr("Storey"), list(range(1, count + 1)))] if count else []
    note = tr("Each row is the floor above that storey, with all that lies between it and the next floor.")
    return Table(tr("Loads and masses"), [*floors, *columns], note=note if count else "")


def derived_tables(model: MemberModel) -> list[Table]:
    return [table for table in (_shortened(properties_table(model)), weights_table(model)) if len(table)]
