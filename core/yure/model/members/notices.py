"""Notices about a member model's input: things that can be analysed, but were probably not meant."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from yure.base.messages import Message, message
from yure.base.units import GRAVITY
from yure.base.values import Floats
from yure.model.members.geometry import TOLERANCE, UNTIED, Geometry
from yure.model.members.nearness import on_lines
from yure.model.members.strengths import brace_euler_load

# The loads may differ from the masses' weight by this share.
_WEIGHT_TOLERANCE = 0.1
# A node this near a floor's level, in m, was probably meant to be on it.
_NEARLY_ON_A_FLOOR = 0.05
# A floor's radius of gyration is doubtful if it differs by more than this factor from that of its nodes.
_GYRATION_FACTOR = 3.0
# Under this ratio of the Euler load to the yield force, a buckling brace's loops are plainly too full.
_SLENDER = 0.5


def model_notices(model: Any) -> Iterator[Message]:
    geometry = model.geometry
    yield from _weight_notices(model, geometry)
    yield from _floor_notices(model, geometry)
    yield from _joint_notices(model, geometry)
    yield from _brace_notices(model, geometry)


def downward_loads(model: Any) -> Floats:
    """Each node's downward load in kN, with half of that on each of its members."""
    geometry = model.geometry
    loads = np.array([-(node.load or (0, 0, 0))[2] for node in model.nodes], dtype=float)
    halves = np.array([-(each.load or (0, 0, 0))[2] for each in model.members]) * geometry.members.lengths / 2
    np.add.at(loads, geometry.members.ends, halves[:, None])
    return loads


def _weight_notices(model: Any, geometry: Geometry) -> Iterator[Message]:
    """Masses weigh nothing, so the loads must be entered to match them."""
    loads = downward_loads(model)
    load, weight = loads.sum(), GRAVITY * model.total_mass
    if not weight or abs(load - weight) <= _WEIGHT_TOLERANCE * weight:
        return
    values = {"load": load + 0.0, "weight": weight}
    if not model.floors:
        yield message(
            "members.weight",
            "The loads add up to {load:,.0f} kN downward, but the masses weigh {weight:,.0f} kN. A mass brings no "
            "load, and a load no mass: enter both.",
            **values,
        )
        return
    by_floor = np.bincount(geometry.floor_below + 1, loads, len(model.floors) + 1)[1:]
    worst = int(np.abs(by_floor - GRAVITY * model.floor_masses).argmax())
    yield message(
        "members.weight",
        "The loads add up to {load:,.0f} kN downward, but the masses weigh {weight:,.0f} kN. They differ most at floor "
        "{floor}, with {own_load:,.0f} and {own_weight:,.0f} kN. A mass brings no load, and a load no mass: enter "
        "both.",
        floor=worst + 1,
        own_load=by_floor[worst] + 0.0,
        own_weight=GRAVITY * model.floor_masses[worst],
        **values,
    )


def _brace_notices(model: Any, geometry: Geometry) -> Iterator[Message]:
    slender = [
        label
        for brace, label, length in zip(model.braces, model.labels("braces"), geometry.braces.lengths, strict=True)
        if brace.behaviour == "buckling"
        and brace_euler_load(brace, section := model.section_named[brace.section], length)
        < _SLENDER * (brace.yield_force or section.squash_load)
    ]
    if slender:
        yield message(
            "members.slender-braces",
            "The rule of buckling lets a very slender brace absorb a third more energy than it can, or more. Run the "
            "model again with tension-only braces in place of these: {count}, such as “{name}”.",
            count=len(slender),
            name=slender[0],
        )


def _floor_notices(model: Any, geometry: Geometry) -> Iterator[Message]:
    is_free = (geometry.floor_of == UNTIED) & ~geometry.is_supported
    for number, floor in enumerate(model.floors, 1):
        near = np.flatnonzero(is_free & (np.abs(geometry.positions[:, 2] - floor.level) < _NEARLY_ON_A_FLOOR))
        if len(near) and floor.nodes is None:
            yield message(
                "members.near-floor",
                "Floor {floor} does not tie the node “{name}”, which is just off its level.",
                floor=number,
                name=model.nodes[near[0]].name,
            )
        plan = geometry.positions[geometry.floor_of == number - 1, :2]
        low, high = plan.min(axis=0), plan.max(axis=0)
        if (size := float(np.hypot(*(high - low)))) <= TOLERANCE:
            continue
        if np.any(np.abs(np.array(floor.centre) - (low + high) / 2) > (high - low) / 2 + size / 10):
            yield message("members.centre", "The centre of mass of floor {floor} lies outside its nodes.", floor=number)
        gyration, even = (floor.inertia / floor.mass) ** 0.5, size / 12**0.5
        if not even / _GYRATION_FACTOR < gyration < even * _GYRATION_FACTOR:
            yield message(
                "members.inertia",
                "Floor {floor} has an inertia of {inertia:,.4g} t·m², but its mass spread over its plan would have "
                "about {even:,.4g}.",
                floor=number,
                inertia=floor.inertia,
                even=floor.mass * even**2,
            )


def _joint_notices(model: Any, geometry: Geometry) -> Iterator[Message]:
    """Two members between the same nodes, and a node that lies on a member without being joined to it."""
    members, positions = geometry.members, geometry.positions
    if not model.members:
        return
    _, firsts, counts = np.unique(np.sort(members.ends), axis=0, return_index=True, return_counts=True)
    if len(doubled := firsts[counts > 1]):
        yield message(
            "members.doubled",
            "Members that are entered twice between the same nodes: {count}, such as “{name}”. Both count.",
            count=len(doubled),
            name=model.labels("members")[doubled[0]],
        )
    owners, nodes = on_lines(positions, *positions[members.ends.T]).T
    if len(passed := np.flatnonzero((members.ends[owners] != nodes[:, None]).all(axis=1))):
        yield message(
            "members.passes",
            "The member “{member}” passes through the node “{name}” without being joined to it. To join them, divide "
            "the member there. Such places: {count}.",
            member=model.labels("members")[owners[passed[0]]],
            name=model.nodes[nodes[passed[0]]].name,
            count=len(passed),
        )
