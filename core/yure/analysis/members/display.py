"""A member model's members, braces and bearings in tables and JSON, and its state in a drawing."""

from typing import Any

import numpy as np

from yure.analysis.members.envelopes import MemberEnvelopes
from yure.analysis.members.ratios import ratios_of
from yure.analysis.springs.member_index import MemberIndex
from yure.analysis.springs.reported import SpringSet
from yure.base.values import Floats
from yure.model import MemberModel
from yure.model.display.frames import walls_description
from yure.show import units
from yure.show.drawing import MemberState, round_down
from yure.show.language import tr
from yure.show.table import Column, Table

FORCE_NAMES = "N", "Qy", "Qz", "T", "My", "Mz"
FORCE_UNITS = (units.FORCE,) * 3 + (units.MOMENT,) * 3


def without_noise(values: Floats) -> Floats:
    """With zeros for what is only rounding error, or the trace of a moment at a pin."""
    return np.where(np.abs(values) < 1e-7 * np.abs(values).max(initial=0.0), 0.0, values)


def identity_columns(model: MemberModel, key: str) -> list[Column]:
    """The storeys, names and sections of the "members" or the "braces"."""
    storeys = [Column(tr("Storey"), getattr(model.geometry, key).storeys + 1)] if model.floors else []
    sections = [each.section for each in getattr(model, key)]
    return [*storeys, Column(tr("Name"), model.labels(key)), Column(tr("Section"), sections)]


def _blank_if_zero(values: Floats) -> Floats:
    return np.where(values > 1e-9, values, np.nan)


def walls_table(model: MemberModel, strengths: Any, shears: Floats, ductilities: Floats) -> Table:
    """`strengths` is as `MemberIndex.wall_strengths`, and `ductilities` as `MemberEnvelopes.wall_ductilities`."""
    cracking, strength, moment = strengths.T
    columns = [
        *([Column(tr("Storey"), model.geometry.walls.storeys + 1)] if model.floors else []),
        Column(tr("Name"), model.labels("walls")),
        Column("Q", without_noise(shears), units.FORCE, 0),
        Column("Qc", cracking, units.FORCE, 0),
        Column("Qsu", strength, units.FORCE, 0),
        Column(tr("Shear strain over that at Qsu"), ductilities[:, 0], decimals=2),
        Column("My", moment, units.MOMENT, 0),
        Column(tr("Ductility in bending"), ductilities[:, 1], decimals=2),
    ]
    note = tr("Q includes the shear of the concrete columns on the wall's edges.") + f" {walls_description()}"
    return Table(tr("Walls"), columns, ductilities.max(axis=1), note)


def peak_tables(model: MemberModel, index: MemberIndex, found: MemberEnvelopes) -> list[Table]:
    """The members', braces' and bearings' extreme forces. The most ductile rows stay where a table is shortened."""
    ratios, ranges, tables = ratios_of(model, index, found), without_noise(found.force_ranges(index)), []
    peaks, ductilities = np.abs(ranges).max(axis=1).reshape(-1, 2, 6).max(axis=1), ratios.member_ductilities(found)
    tensions = np.concatenate([-ranges[..., 0], ranges[..., 6]], axis=1)
    columns = [
        Column(tr("Ductility"), _blank_if_zero(ductilities), decimals=2),
        Column(tr("Plastic rotation"), _blank_if_zero(found.plastic_rotations.max(axis=1)), units.MILLIRADIAN, 2),
        Column(tr("Least N"), tensions.min(axis=1), units.FORCE, 1),
        Column(tr("Greatest N"), tensions.max(axis=1), units.FORCE, 1),
        *(Column(FORCE_NAMES[each], peaks[:, each], FORCE_UNITS[each], 1) for each in range(1, 6)),
        Column(tr("Shear over strength"), _blank_if_zero(ratios.shear), decimals=2),
    ]
    note = tr(
        "Forces include gravity, and N is positive in tension. The others are the larger end's peaks. Where no hinge "
        "shows it, the ductility is the peak force over the strength."
    )
    if ((ductilities < 1) & (found.plastic_rotations.max(axis=1) > 1e-9)).any():
        early = tr(
            "An interacting hinge can have a plastic rotation at a ductility under 1, because its outer fibres yield "
            "before the section reaches its full plastic moment."
        )
        note = f"{note} {early}" if any(each.hinges == "interacting" for each in model.members) else note
    if model.members:
        tables.append(Table(tr("Members"), [*identity_columns(model, "members"), *columns], ductilities, note))
    if model.braces:
        ductilities, (least, greatest) = ratios.brace_ductilities(found), without_noise(found.brace_forces).T
        columns = [
            Column(tr("Ductility"), _blank_if_zero(ductilities), decimals=2),
            Column(tr("Least N"), least, units.FORCE, 1),
            Column(tr("Greatest N"), greatest, units.FORCE, 1),
        ]
        tables.append(Table(tr("Braces"), [*identity_columns(model, "braces"), *columns], ductilities))
    if found.wall_shears is not None:
        tables.append(walls_table(model, index.wall_strengths, np.abs(found.wall_shears).max(axis=1), found.of_walls))
    if len(found.bearing_forces):
        least, greatest = found.bearing_forces.T
        columns = [
            Column(tr("Name"), model.labels("bearings")),
            Column(tr("Least N"), least, units.FORCE, 1),
            Column(tr("Greatest N"), greatest, units.FORCE, 1),
        ]
        note = tr("Each is for one bearing, and positive in tension.")
        pulled = np.flatnonzero(greatest > 1e-6).tolist()
        tables.append(Table(tr("Vertical forces in the bearings"), columns, greatest, note, alarming=pulled))
    return tables


def names(model: MemberModel) -> dict[str, Any]:
    return {"node_names": [node.name for node in model.nodes], "member_names": model.names("members")}


def peak_numbers(model: MemberModel, index: MemberIndex, found: MemberEnvelopes) -> dict[str, Any]:
    ratios = ratios_of(model, index, found)
    numbers = {
        "member_force_ranges": found.force_ranges(index),
        "peak_hinge_rotations": found.plastic_rotations,
        "member_ductilities": ratios.member_ductilities(found),
    }
    if model.braces:
        numbers |= {"brace_force_ranges": found.brace_forces, "brace_ductilities": ratios.brace_ductilities(found)}
    if found.wall_shears is not None:
        numbers |= {"wall_shear_ranges": found.wall_shears, "wall_ductilities": found.of_walls}
    return numbers | ({"bearing_axial_force_ranges": found.bearing_forces} if len(found.bearing_forces) else {})


def magnification(model: MemberModel, largest: float) -> float:
    """A round factor that makes a displacement of this size, in m, plain to see."""
    room = 0.08 * float(np.ptp(model.geometry.positions, axis=0).max())
    return round_down(room / largest, (1, 1.5, 2, 3, 5, 7)) if largest > 1e-12 else 1.0


def state_of(
    springs: SpringSet,
    displacements: Floats | None,
    ductilities: Floats | None,
    forces: Floats | None,
    peaks: tuple[Floats | None, Floats | None] = (None, None),
) -> MemberState:
    """For a drawing.

    `displacements` are by equation and already magnified, and the next two are by reported spring. `peaks` are
    the end forces and the brace forces that fix the scale of the diagrams.
    """
    index = springs.member_index
    assert index is not None
    return MemberState(
        displacements=None if displacements is None else index.node_displacements(displacements),
        hinge_ductilities=None if ductilities is None else index.at_hinges(ductilities),
        brace_ductilities=None if ductilities is None else ductilities[index.braces],
        wall_ductilities=None if ductilities is None else index.of_walls(ductilities).max(axis=1),
        end_forces=None if forces is None else index.end_forces(forces),
        brace_forces=None if forces is None else forces[index.braces],
        peak_end_forces=peaks[0],
        peak_brace_forces=peaks[1],
    )
