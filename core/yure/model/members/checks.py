"""The faults of a member model that show without any analysis. Each error names the part that has the fault."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from yure.base import limits
from yure.base.messages import InputError
from yure.base.values import FieldError
from yure.model.members.geometry import TOLERANCE, UNTIED, Geometry
from yure.model.members.nearness import on_lines
from yure.model.members.parts import DIRECTIONS, TAKEDA_HINGES, Member
from yure.model.members.sections import ConcreteColumn, ConcreteSection, GeneralSection, SteelSection

LINKS = "members", "braces", "dampers", "bearings"
"""The lists of a model whose entries join two nodes."""


def too_many(count: int) -> InputError:
    return InputError(
        "members.size",
        "has {count:,} nodes or members; the limit is {limit:,} nodes, and as many members, braces and devices",
        count=count,
        limit=limits.MEMBERS,
    )


def _at(key: str, index: int, field: str, error: InputError) -> FieldError:
    return FieldError(f"{key}[{index + 1}]{'.' * bool(field)}{field}", error)


def _links(model: Any) -> Iterator[tuple[str, int, Any]]:
    return ((key, index, part) for key in LINKS for index, part in enumerate(getattr(model, key)))


def check_names(model: Any) -> None:
    """Nodes and sections must have distinct names, and every name that is used must be one of them."""
    known: dict[str, dict[str, int]] = {"nodes": {}, "sections": {}}
    for key, numbers in known.items():
        for index, part in enumerate(getattr(model, key)):
            if (first := numbers.setdefault(part.name, index)) != index:
                error = InputError(
                    "members.name-twice", "“{name}” is already the name of row {row}", name=part.name, row=first + 1
                )
                raise _at(key, index, "name", error)

    def no_node(name: str) -> InputError:
        return InputError("members.no-node", "there is no node “{name}”", name=name)

    for key, index, part in _links(model):
        for field in ("start", "end"):
            if getattr(part, field) not in known["nodes"]:
                raise _at(key, index, field, no_node(getattr(part, field)))
        if (section := getattr(part, "section", None)) is not None and section not in known["sections"]:
            raise _at(
                key, index, "section", InputError("members.no-section", "there is no section “{name}”", name=section)
            )
    for key in ("floors", "walls"):
        for index, part in enumerate(getattr(model, key)):
            for name in part.nodes or ():
                if name not in known["nodes"]:
                    raise _at(key, index, "nodes", no_node(name))


def check_places(model: Any, geometry: Geometry) -> None:
    """Every part must have a length, and every node a place of its own and something that it belongs to."""
    is_used = np.zeros(len(model.nodes), dtype=bool)
    is_used[geometry.walls.corners] = True
    for key in LINKS:
        lines = getattr(geometry, key)
        is_used[lines.ends] = True
        for index in np.flatnonzero(lines.lengths <= TOLERANCE).tolist():
            part = getattr(model, key)[index]
            error = InputError(
                "members.no-length",
                "has no length: “{start}” and “{end}” are at one place",
                start=part.start,
                end=part.end,
            )
            raise _at(key, index, "", error)
    for index in np.flatnonzero(geometry.flexible_lengths <= TOLERANCE).tolist():
        error = InputError(
            "members.all-rigid", "take up all of the member's {length:g} m", length=geometry.members.lengths[index]
        )
        raise _at("members", index, "rigid_ends", error)
    # Nodes at exactly one place are found first, since there may be thousands and each would be paired with each.
    _, firsts, groups = np.unique(geometry.positions, axis=0, return_index=True, return_inverse=True)
    pairs = np.column_stack([np.arange(len(groups)), firsts[groups]])
    if len(firsts) == len(groups):
        pairs = on_lines(geometry.positions, geometry.positions, geometry.positions)
    for index, earlier in pairs[pairs[:, 0] > pairs[:, 1]][-1:].tolist():
        other = model.nodes[earlier]
        error = InputError(
            "members.node-twice",
            "“{name}” is at the same place as “{other}”. Use one node for both",
            name=model.nodes[index].name,
            other=other.name,
        )
        raise _at("nodes", index, "position", error)
    for index in np.flatnonzero(~is_used).tolist():
        error = InputError("members.loose", "nothing is joined to the node “{name}”", name=model.nodes[index].name)
        raise _at("nodes", index, "", error)
    if not geometry.is_supported.any():
        raise FieldError("nodes", InputError("members.no-support", "none has a support"))
    spans = geometry.bearings.axes[:, 0] * geometry.bearings.lengths[:, None]
    for index in np.flatnonzero((np.hypot(spans[:, 0], spans[:, 1]) > TOLERANCE) | (spans[:, 2] <= 0)).tolist():
        raise _at(
            "bearings", index, "end", InputError("members.bearing", "must stand straight above the bearing's start")
        )


def check_floors(model: Any, geometry: Geometry) -> None:
    for index, floor in enumerate(model.floors):
        if index and floor.level <= model.floors[index - 1].level + 2 * TOLERANCE:
            raise _at("floors", index, "level", InputError("members.levels", "must be above the floor before it"))
    for index, floor in enumerate(model.floors):
        tied = np.flatnonzero(geometry.floor_of == index)
        if not len(tied):
            raise _at("floors", index, "level", InputError("members.empty-floor", "has no node within 1 mm of it"))
        for node in tied[~geometry.is_at(floor.level)[tied]].tolist():
            error = InputError(
                "members.off-floor", "“{name}” does not lie on the floor's level", name=model.nodes[node].name
            )
            raise _at("floors", index, "nodes", error)
        if floor.clearance and index not in geometry.bearings.storeys:
            raise _at("floors", index, "clearance", InputError("members.clearance", "needs bearings under this floor"))
    for index in np.flatnonzero(geometry.is_supported & (geometry.floor_of != UNTIED)).tolist():
        if held := [DIRECTIONS[each] for each in model.nodes[index].held if each in (0, 1, 5)]:
            error = InputError(
                "members.tied-support",
                "holds “{name}” in {directions}, which floor {floor} ties. Put springs there, or leave the node out of "
                "the floor",
                name=model.nodes[index].name,
                directions=", ".join(held),
                floor=geometry.floor_of[index] + 1,
            )
            raise _at("nodes", index, "support", error)


def check_laws(model: Any) -> None:
    """Each member's hinges, and each brace's behaviour, must suit its section."""
    sections = {each.name: each for each in model.sections}
    for index, member in enumerate(model.members):
        if member.unloading_exponent is not None and member.hinges not in TAKEDA_HINGES:
            raise _at(
                "members", index, "unloading_exponent", InputError("members.exponent", "applies to Takeda hinges only")
            )
        if error := _unsuitable_hinges(member, sections[member.section]):
            raise _at("members", index, "hinges", error)
    for index, brace in enumerate(model.braces):
        if brace.behaviour == "buckling" and not isinstance(sections.get(brace.section), SteelSection):
            raise _at("braces", index, "section", InputError("brace.steel", "must be an H, a box or a pipe, to buckle"))


def _unsuitable_hinges(member: Member, section: Any) -> InputError | None:
    name, given = section.name, (section.yield_moment_y, section.yield_moment_z)
    if member.hinges is None:
        return None
    if member.hinges in TAKEDA_HINGES and not isinstance(section, ConcreteSection):
        return InputError("hinges.takeda", "Takeda hinges need a concrete section, which “{name}” is not", name=name)
    if member.hinges == "interacting":
        if not isinstance(section, SteelSection | ConcreteColumn):
            return InputError(
                "hinges.interacting",
                "interacting hinges need a steel shape or a concrete column, which “{name}” is not",
                name=name,
            )
        overrides = (getattr(section, key, None) for key in ("crack_moment", "yield_moment", "yield_stiffness_ratio"))
        if any((*given, *overrides)) or section.stiffness_factor != 1:
            return InputError(
                "hinges.fibres",
                "interacting hinges take strength and stiffness from the shape alone, but “{name}” has a given moment "
                "or stiffness factor. Clear that, or choose other hinges",
                name=name,
            )
    if isinstance(section, GeneralSection) and not any(given):
        return InputError("hinges.strength", "need a yield moment, which the section “{name}” lacks", name=name)
    if member.hinges == "circular" and not _is_alike_in_both_planes(member, section):
        return InputError(
            "hinges.circular",
            "circular hinges need the same stiffness, strength and releases in both planes, which this member of "
            "“{name}” does not have",
            name=name,
        )
    return None


def _is_alike_in_both_planes(member: Member, section: Any) -> bool:
    elasticity = section.elasticity
    is_symmetric = (
        section.kind in ("box", "pipe", "general")
        or (section.kind == "rc-column" and section.bars_x == section.bars_y)
        or section.yield_moment_y is not None
    )
    return bool(
        is_symmetric
        and section.yield_moment_y == section.yield_moment_z
        and all(one == other or abs(one / other - 1) < 1e-9 for one, other in (elasticity.bending, elasticity.shear))
        and all(("my" in end) == ("mz" in end) for end in (member.release_start or (), member.release_end or ()))
    )
