"""A member model's gravity loads floor by floor: how they compare with the masses, and the masses that match them."""

from contextlib import suppress
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from yure.base.messages import InputError
from yure.base.units import GRAVITY
from yure.base.values import Floats
from yure.model.members.bays import level_beams, slab
from yure.model.members.geometry import TOLERANCE

# Up to this share of a floor's weight may be loaded on another level, as walls and columns often are.
_MOVABLE_SHARE = 0.25
# A floor's centre of mass may lie this share of its plan's length from the centroid of its loads.
_CENTRE_TOLERANCE = 0.1
# What the nodes' own masses leave of a floor's loads is rounding if it is below this share.
_NEGLIGIBLE = 1e-4


class FloorMass(NamedTuple):
    """A floor's mass in t, its inertia in t·m² about its centre, and that centre (x, y) in m."""

    mass: float
    inertia: float
    centre: tuple[float, float]


def line_loads(model: Any) -> Floats:
    """Each member's downward load in kN/m."""
    return np.array([-(each.load or (0, 0, 0))[2] for each in model.members], dtype=float)


def downward_loads(model: Any) -> Floats:
    """Each node's downward load in kN, with half of that on each of its members."""
    geometry = model.geometry
    loads = np.array([-(node.load or (0, 0, 0))[2] for node in model.nodes], dtype=float)
    np.add.at(loads, geometry.members.ends, (line_loads(model) * geometry.members.lengths / 2)[:, None])
    return loads


def unmatched_loads(model: Any, loads: Floats) -> Floats:
    """By how much each floor's loads exceed its weight, in kN, given the nodes' downward `loads`.

    A wall's mass is shared by two floors while its load may stand on one. Opposite differences on neighbouring levels
    therefore cancel. Where every storey has such walls, the differences are left at the top and the bottom only.
    """
    count = len(model.floors)
    weights = np.append(0.0, GRAVITY * model.floor_masses)
    excess = np.bincount(model.geometry.floor_below + 1, loads, count + 1) - weights
    # Level 0 is what lies under the lowest floor.
    excess[0] -= GRAVITY * model.total_mass - weights.sum()
    movable = np.append(np.inf, _MOVABLE_SHARE * weights[1:])
    for pair in map(list, [*pairwise(range(count, -1, -1)), (count, 0), (count, 1)]):
        if excess[pair].prod() < 0:
            moved = min(*np.abs(excess[pair]), *movable[pair])
            excess[pair] -= np.sign(excess[pair]) * moved
            movable[pair] -= moved
    return np.asarray(excess[1:])


def centre_of_mass(model: Any, index: int) -> Floats:
    """The (x, y) of a floor's mass together with that of the nodes from its level up to the next floor."""
    floor, is_own = model.floors[index], model.geometry.floor_below == index
    masses = model.node_masses[is_own, :2].max(axis=1)
    moment = floor.mass * np.array(floor.centre) + masses @ model.geometry.positions[is_own, :2]
    return np.asarray(moment / (floor.mass + masses.sum()))


def is_off_centre(offset: Floats, plan: Floats) -> bool:
    """Whether a centre of mass is too far, by `offset`, from the centroid of the loads on nodes at the points `plan`.

    A narrow plan counts as half as wide as it is long, since a plane frame has no width at all.
    """
    extents = np.ptp(plan, axis=0)
    limits = _CENTRE_TOLERANCE * np.maximum(extents, extents.max() / 2)
    return bool(extents.max() > TOLERANCE and np.any(np.abs(offset) > limits))


def mass_from_loads(model: Any, index: int) -> FloorMass:
    """The floor that weighs what the loads from its level up to the next floor do, less the nodes' own masses.

    The beams' loads are taken to come from a slab. A slab has less inertia than its weight has once it lies on the
    beams, so the loads' inertia is reduced in the ratio that holds for an even load on the floor's bays.
    """
    geometry, floor = model.geometry, model.floors[index]
    is_own, beams = geometry.floor_below == index, level_beams(geometry, index)
    loads, plan = downward_loads(model)[is_own] / GRAVITY, geometry.positions[is_own, :2]
    masses = loads - model.node_masses[is_own, :2].max(axis=1)
    if (mass := float(masses.sum())) <= _NEGLIGIBLE * np.abs(loads).sum():
        raise InputError(
            "members.no-loads", "floor {floor} has no downward loads beyond its nodes' own masses", floor=index + 1
        )
    centre = masses @ plan / mass
    # Half of a beam's mass m at each end has m·L²/6 more inertia than the beam.
    surplus = line_loads(model)[beams] @ geometry.members.lengths[beams] ** 3 / 6 / GRAVITY
    inertia = float(masses @ ((plan - centre) ** 2).sum(axis=1) - surplus)
    with suppress(InputError):
        inertia *= slab(model, index).inertia_ratio
    if inertia <= mass * TOLERANCE**2:
        # Loads at a single point say nothing of the floor's size, so it keeps its radius of gyration.
        inertia = floor.inertia * mass / floor.mass
    return FloorMass(mass, inertia, (float(centre[0]), float(centre[1])))
