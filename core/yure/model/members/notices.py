"""Notices about a member model's input: things that can be analysed, but were probably not meant."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import scipy

from yure.base.messages import Message, message
from yure.base.units import GRAVITY
from yure.base.values import Floats
from yure.model.members.geometry import TOLERANCE, UNTIED, Geometry
from yure.model.members.joints import layout as joints
from yure.model.members.loads import centre_of_mass, downward_loads, is_off_centre, line_loads, unmatched_loads
from yure.model.members.nearness import on_lines
from yure.model.members.parts import DIRECTIONS
from yure.model.members.strengths import brace_euler_load
from yure.model.members.thrust import thrust_notices

# The loads may differ from the masses' weight by this share.
_WEIGHT_TOLERANCE = 0.1
# A member that leans by less than this, as length in plan over length, is a column.
_LEANING = 0.2
# A node this near a floor's level, in m, was probably meant to be on it.
_NEARLY_ON_A_FLOOR = 0.05
# A floor's radius of gyration is doubtful if it differs by more than this factor from that of its nodes.
_GYRATION_FACTOR = 3.0
# Under this ratio of the Euler load to the yield force, a buckling brace's loops are plainly too full.
_SLENDER = 0.5


def model_notices(model: Any) -> Iterator[Message]:
    geometry = model.geometry
    yield from _weight_notices(model, geometry)
    yield from _upward_notices(model)
    yield from _hanging_notices(model, geometry)
    yield from _floor_notices(model, geometry)
    yield from _separate_notices(model, geometry)
    yield from thrust_notices(model)
    yield from _joint_notices(model, geometry)
    yield from _brace_notices(model, geometry)
    yield from _leaning_notices(model, geometry)
    yield from _rocking_notices(model)
    yield from joints.joint_notices(model)


def _weight_notices(model: Any, geometry: Geometry) -> Iterator[Message]:
    """Masses weigh nothing, so the loads must be entered to match them."""
    loads = downward_loads(model)
    load, weight = loads.sum(), GRAVITY * model.total_mass
    if not weight or abs(load - weight) <= _WEIGHT_TOLERANCE * weight:
        yield from _floor_weight_notices(model, geometry, loads)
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


def _floor_weight_notices(model: Any, geometry: Geometry, loads: Floats) -> Iterator[Message]:
    """Each floor whose mass does not match its loads in size, or else in place. A right total can hide both."""
    if not model.floors:
        return
    weights, unmatched = GRAVITY * model.floor_masses, unmatched_loads(model, loads)
    for index, weight in enumerate(weights):
        is_own = geometry.floor_below == index
        load, plan = loads[is_own].sum(), geometry.positions[is_own, :2]
        if abs(unmatched[index]) > _WEIGHT_TOLERANCE * weight:
            yield message(
                "members.weight",
                "Floor {floor} carries loads of {load:,.0f} kN, but its mass weighs {weight:,.0f} kN. Correct the "
                "loads, or take the masses from the loads.",
                floor=index + 1,
                load=load + 0.0,
                weight=weight,
            )
            continue
        centre, centroid = centre_of_mass(model, index), loads[is_own] @ plan / load
        if is_off_centre(centre - centroid, plan):
            yield message(
                "members.weight",
                "Floor {floor} has its centre of mass at ({x:.1f}, {y:.1f}) m, but its loads are centred at "
                "({load_x:.1f}, {load_y:.1f}) m. Correct the loads, or take the masses from the loads.",
                floor=index + 1,
                x=centre[0],
                y=centre[1],
                load_x=centroid[0],
                load_y=centroid[1],
            )


def _upward_notices(model: Any) -> Iterator[Message]:
    if len(lifted := np.flatnonzero(line_loads(model) < 0)):
        yield message(
            "members.upward",
            "Members whose load acts upward: {count}, such as “{name}”. A weight has a negative wz.",
            count=len(lifted),
            name=model.labels("members")[lifted[0]],
        )
    # An upward force that is less than the beams' loads on its node may be a correction to them.
    is_lifted = [node.load is not None and node.load[2] > 0 for node in model.nodes]
    if len(lifted := np.flatnonzero(is_lifted & (downward_loads(model) < 0))):
        yield message(
            "members.upward-node",
            "Nodes whose load acts upward: {count}, such as “{name}”. A weight has a negative Fz.",
            count=len(lifted),
            name=model.nodes[lifted[0]].name,
        )


def _hanging_notices(model: Any, geometry: Geometry) -> Iterator[Message]:
    """The foot of a column that has no support, and from which every part leads upward.

    Above the supports' levels, a foot that carries something is a hanger, and one with other parts belongs to a truss.
    """
    heights, members = geometry.positions[:, 2], geometry.members
    lines = members, geometry.braces, geometry.dampers, geometry.bearings
    ends = np.concatenate([*(each.ends for each in lines), geometry.walls.edges])
    is_held = geometry.is_supported.copy()
    is_held[ends[heights[ends[:, ::-1]] <= heights[ends] + TOLERANCE]] = True
    columns = np.vstack([members.ends[np.hypot(*members.axes[:, 0, :2].T) < _LEANING], geometry.walls.edges])
    counts, bases = np.bincount(ends.ravel(), minlength=len(heights)), np.unique(heights[geometry.is_supported])
    feet = [
        node
        for index in np.unique(columns[~is_held[columns]]).tolist()
        for node in [model.nodes[index]]
        if np.any(np.abs(bases - heights[index]) <= TOLERANCE) or (counts[index] == 1 and not (node.load or node.mass))
    ]
    if feet:
        yield message(
            "members.hanging",
            "Columns that stand on nothing: {count}, such as at the node “{name}”. Give the foot a support, or join "
            "it to a member.",
            count=len(feet),
            name=feet[0].name,
        )


def _rocking_notices(model: Any) -> Iterator[Message]:
    """A support that can lift but cannot turn. Its moment resists overturning even when it is off the ground.

    It may be held about the line on which all the supports lie, as a plane frame's must be.
    """
    geometry = model.geometry
    extents = np.ptp(geometry.positions[geometry.is_supported, :2], axis=0)
    about = {DIRECTIONS.index("rx") + axis for axis in (0, 1) if extents[1 - axis] > TOLERANCE}
    for node in (each for each in model.nodes if each.pull_out is not None and about.intersection(each.held)):
        yield message(
            "support.held-turning",
            "The support “{name}” can lift, but cannot turn. That makes the building too strong against overturning. "
            "Free its rotations about X and Y with springs of 0, and enter the foundation beams.",
            name=node.name,
        )
        return


def _leaning_notices(model: Any, geometry: Geometry) -> Iterator[Message]:
    """A member that is not upright takes its y from the way in which it leans, however slightly it does."""
    axes = geometry.members.axes
    turned = [
        index
        for index in np.flatnonzero((np.abs(axes[:, 0, 2]) > 0.85) & (np.abs(axes[:, 1, 0]) < 0.98)).tolist()
        if model.members[index].roll_deg is None and not np.isclose(*model.member_sections[index].elasticity.bending)
    ]
    if turned:
        yield message(
            "members.leaning",
            "Leaning columns whose width does not lie along X, as an upright column's does: {count}, such as “{name}”. "
            "Look at them in the drawing, and enter their roll angle, even if it is 0.",
            count=len(turned),
            name=model.labels("members")[turned[0]],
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


def _separate_notices(model: Any, geometry: Geometry) -> Iterator[Message]:
    """A floor that ties all the nodes on its level, although they belong to towers that no beam joins.

    A tower's beams close a ring. Parallel plane frames, which a slab may well join, do not.
    """
    floors = geometry.floor_of
    ends = np.vstack([geometry.members.ends, geometry.braces.ends, geometry.walls.sides])
    ends = np.unique(np.sort(ends[(floors[ends[:, 0]] == floors[ends[:, 1]]) & (floors[ends[:, 0]] != UNTIED)]), axis=0)
    links = scipy.sparse.coo_array((np.ones(len(ends)), ends.T), shape=(len(floors),) * 2)
    count, parts = scipy.sparse.csgraph.connected_components(links, directed=False)
    has_ring = np.bincount(parts[ends[:, 0]], minlength=count) >= np.bincount(parts)
    firsts = np.unique(parts, return_index=True)[1][has_ring]
    for index, floor in enumerate(model.floors):
        if floor.nodes is None and len(own := firsts[floors[firsts] == index]) > 1:
            yield message(
                "members.separate",
                "Floor {floor} ties together parts that no beam joins, such as those at “{one}” and “{other}”. If they "
                "can sway apart, the softer one's drift is too small: check each as a model of its own. If a slab "
                "joins them, let the floor name its nodes.",
                floor=index + 1,
                one=model.nodes[own[0]].name,
                other=model.nodes[own[1]].name,
            )
            return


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
