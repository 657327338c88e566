"""One part of a member model in a result: its reported springs, and a table of its forces."""

import numpy as np

from yure.analysis.members.display import FORCE_NAMES, FORCE_UNITS
from yure.analysis.springs.reported import SpringSet
from yure.assembly.members.layout import ABSENT
from yure.base.values import Floats
from yure.model import MemberModel
from yure.show import units
from yure.show.drawing import Part
from yure.show.language import tr
from yure.show.table import Column, Table
from yure.solver.system.element_index import BEARING, DAMPER

# A list of springs offers this many of the most ductile, besides those of the part that was picked.
_MOST_LISTED = 60


def springs_of(springs: SpringSet, part: Part) -> list[int]:
    """The reported springs of a member, brace, wall, damper or bearing. A member's hinges come first.

    A joint's panels go with its column.
    """
    index, (key, number) = springs.member_index, part
    assert index is not None
    if key == "members":
        own = [each for each in np.roll(index.places[number], -2).tolist() if each != ABSENT]
        return own + [place for place, column in index.joint_columns.items() if column == number]
    if key == "braces":
        return [index.first_brace + number]
    if key == "walls":
        return list(index.walls[number].tolist())
    if key in ("dampers", "bearings"):
        places = np.flatnonzero(springs.roles == (DAMPER if key == "dampers" else BEARING))
        return list(places.reshape(-1, 1 if key == "dampers" else 2)[number].tolist())
    return []


def part_of(springs: SpringSet, spring: int) -> Part:
    index, role = springs.member_index, springs.roles[spring]
    assert index is not None
    if role in (DAMPER, BEARING):
        earlier = int(np.sum(springs.roles[:spring] == role))
        return ("dampers", earlier) if role == DAMPER else ("bearings", earlier // 2)
    member = index.joint_columns.get(spring, index.member_of(spring))
    if member is None and spring < index.first_brace:
        return "walls", int((index.walls == spring).any(axis=1).argmax())
    return ("braces", spring - index.first_brace) if member is None else ("members", member)


def listed_springs(springs: SpringSet, ductilities: Floats, chosen: int) -> list[int]:
    """The springs to offer in a list: the chosen one's part, then the most ductile, then some devices."""
    ranked = np.argsort(-ductilities, kind="stable")[: min(_MOST_LISTED, int(np.sum(ductilities > 0)))]
    devices = np.flatnonzero(springs.roles)[:_MOST_LISTED]
    return list(dict.fromkeys([*springs_of(springs, part_of(springs, chosen)), *ranked.tolist(), *devices.tolist()]))


def end_forces_table(title: str, columns: dict[str, Floats]) -> Table:
    """A member's six forces, with a column for each of these sets of six."""
    labels = [units.titled(name, unit) for name, unit in zip(FORCE_NAMES, FORCE_UNITS, strict=True)]
    scales = np.array([unit.per_core_unit for unit in FORCE_UNITS])
    return Table(
        title,
        [
            Column("", labels),
            *(
                Column(key, scales * each, decimals=0 if np.abs(each).max() >= 100 else 1)
                for key, each in columns.items()
            ),
        ],
    )


def as_tension(forces: Floats) -> Floats:
    """End forces (…, 12) as (…, start or end, 6), with N positive in tension at both ends."""
    return np.asarray(forces.reshape(*forces.shape[:-1], 2, 6) * np.where(np.arange(12) == 0, -1, 1).reshape(2, 6))


def part_table(model: MemberModel, springs: SpringSet, part: Part, ranges: Floats) -> Table:
    """The least and greatest forces of one part. `ranges` is a member's (2, 12), or else (2, the part's springs).

    A bearing's vertical force may follow its two shears.
    """
    key, number = part
    title = model.labels(key)[number]
    if key == "members":
        ends = np.sort(as_tension(ranges), axis=0)
        words = tr("least"), tr("greatest")
        return end_forces_table(
            title, {f"{end} {word}": ends[at, side] for side, end in enumerate("ij") for at, word in enumerate(words)}
        )
    names = ["N"] if key != "bearings" else ["Qx", "Qy", "N"][: ranges.shape[1]]
    if key == "walls":
        names, ranges = ["Q"], ranges[:, :1]
    least, greatest = ranges / getattr(getattr(model, key)[number], "count", 1)
    return Table(
        title,
        [Column("", names), Column(tr("least"), least, units.FORCE), Column(tr("greatest"), greatest, units.FORCE)],
    )


def ranges_in_steps(springs: SpringSet, part: Part, forces: Floats) -> Floats:
    """The `ranges` of `part_table`, over the steps of the springs' `forces` (step, spring)."""
    assert springs.member_index is not None
    own = (
        springs.member_index.end_forces(forces, part[1])
        if part[0] == "members"
        else forces[:, springs_of(springs, part)]
    )
    return np.array([own.min(axis=0), own.max(axis=0)])
