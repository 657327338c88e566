"""Beams and columns with a hinge at each end (Giberson's one-component model).

A hinge's rule acts on τ, the end rotation that its moment M would cause under double curvature. The member's true end
rotations are θ = τ + G·M, where G is the rest of its elastic flexibility, so no hinge needs a penalty stiffness.
"""

import math

import numpy as np

from yure.base.values import Floats, Integers
from yure.compiled import Bundle, called, inlined
from yure.solver import columns, hysteresis
from yure.solver.columns import Columns, Solution
from yure.solver.hysteresis import branch, muto, trilinear, wall_edge
from yure.solver.snapshot import Snapshot
from yure.solver.springs import SpringTable

_NEWTON_ROUNDS, _ROUNDS = 8, 400


class Members(Bundle):
    """Member m has the hinges 2m and 2m + 1, two rows from `first_row` + 2m, and two pairs from `first_pair` + 2m."""

    first_row: int
    first_pair: int
    flexibility: Floats
    """(member, G's diagonal or its off-diagonal)"""
    independent: Integers
    """The members that are not a plane of one of `columns`."""
    columns: Columns
    edges: Integers
    panels: Integers
    """The rows of the walls' edges, and of their shear."""
    axial_rows: Integers
    """The rows that stretch the columns with independent hinges, in the order of the model's `axial_stiffness`."""
    other_planes: Integers
    """For each member, the same column's other plane; −1 for a beam."""
    per_shear: Floats
    """For each member, one over the sum of end moments that gives its shear strength under double curvature."""
    reported: Integers
    per_yield: Floats
    """(reported row, positive or negative sense): one over the yield deformation."""


class FrameState(Bundle):
    columns: Solution
    ductilities: Floats
    """The largest so far of each reported row. A column's end has that of its resultant rotation."""
    axial_range: Floats
    """(column, least or greatest tension added to the weight)"""
    end_moments: Floats
    """(member, 3), each the largest so far: the sum of its two end moments, which is its shear times its length; either
    of them alone; and that sum times `per_shear`, as a resultant with a column's other plane.
    """
    independent_range: Floats
    """As `axial_range`, for each of `Members.axial_rows`."""
    differs: np.ndarray
    """For each member, whether its hinges' branches may differ between the committed snapshot and the trial."""


def unloaded(members: Members) -> FrameState:
    count = len(members.columns.hinges)
    return FrameState(
        columns.unstrained(members.columns),
        np.zeros(len(members.reported)),
        np.zeros((count, 2)),
        np.zeros((len(members.flexibility), 3)),
        np.zeros((len(members.axial_rows), 2)),
        np.zeros(len(members.flexibility), dtype=np.bool_),
    )


@inlined
def _hinge(
    springs: SpringTable, now: Snapshot, trial: Snapshot, memory: Floats, hinge: int, rotation: float
) -> tuple[float, float]:
    d0, f0 = now.deformation[hinge], now.force[hinge]
    for variable in range(now.springs.shape[1]):
        trial.springs[hinge, variable] = now.springs[hinge, variable]
    moment, tangent = hysteresis.decide(
        springs.rules[hinge], springs.parameters[hinge], trial.springs[hinge], memory[hinge], d0, f0, rotation
    )
    trial.deformation[hinge], trial.force[hinge], trial.tangent[hinge] = rotation, moment, tangent
    trial.largest_deformation[hinge] = max(now.largest_deformation[hinge], abs(rotation))
    return moment, tangent


@called
def _respond(
    members: Members, springs: SpringTable, now: Snapshot, trial: Snapshot, memory: Floats, member: int
) -> None:
    i, row, pair = 2 * member, members.first_row + 2 * member, members.first_pair + 2 * member
    own, across = members.flexibility[member, 0], members.flexibility[member, 1]
    a, b, ka, kb = now.deformation[i], now.deformation[i + 1], now.tangent[i], now.tangent[i + 1]
    error_a, error_b = (
        trial.deformation[row] - now.deformation[row],
        trial.deformation[row + 1] - now.deformation[row + 1],
    )
    moment_a = moment_b = math.nan
    for attempt in range(_ROUNDS):
        if attempt >= _NEWTON_ROUNDS:
            # Newton's method can cycle between corners; with the initial stiffness the iteration always contracts.
            ka, kb = springs.parameters[i, 0], springs.parameters[i + 1, 0]
        determinant = (1 + own * ka) * (1 + own * kb) - across * across * ka * kb
        a += ((1 + own * kb) * error_a - across * kb * error_b) / determinant
        b += ((1 + own * ka) * error_b - across * ka * error_a) / determinant
        moment_a, ka = _hinge(springs, now, trial, memory, i, a)
        moment_b, kb = _hinge(springs, now, trial, memory, i + 1, b)
        error_a = trial.deformation[row] - a - own * moment_a - across * moment_b
        error_b = trial.deformation[row + 1] - b - own * moment_b - across * moment_a
        if abs(error_a) + abs(error_b) <= 1e-12 * (abs(a) + abs(b)) + 1e-18:
            break
        # A member that does not settle must fail the step, not pass for converged.
        moment_a = math.nan
    determinant = (1 + own * ka) * (1 + own * kb) - across * across * ka * kb
    trial.force[row], trial.force[row + 1] = moment_a, moment_b
    trial.tangent[row], trial.tangent[row + 1] = ka * (1 + own * kb) / determinant, kb * (1 + own * ka) / determinant
    trial.tangent[pair] = trial.tangent[pair + 1] = -across * ka * kb / determinant


@inlined
def _stays(members: Members, now: Snapshot, trial: Snapshot, member: int) -> bool:
    """If both hinges stay on their branches, the member is linear."""
    i, j, pair = np.uint64(2 * member), np.uint64(2 * member + 1), np.uint64(members.first_pair + 2 * member)
    row, other = i + np.uint64(members.first_row), j + np.uint64(members.first_row)
    own, across, coupling = members.flexibility[member, 0], members.flexibility[member, 1], now.tangent[pair]
    turn_a, turn_b = trial.deformation[row] - now.deformation[row], trial.deformation[other] - now.deformation[other]
    more_a, more_b = now.tangent[row] * turn_a + coupling * turn_b, now.tangent[other] * turn_b + coupling * turn_a
    a = now.deformation[i] + (turn_a - own * more_a - across * more_b)
    b = now.deformation[j] + (turn_b - own * more_b - across * more_a)
    if not (branch.stays(now.springs[i], now.deformation[i], a) & branch.stays(now.springs[j], now.deformation[j], b)):
        return False
    trial.deformation[i], trial.deformation[j] = a, b
    trial.force[i] = trial.force[row] = now.force[row] + more_a
    trial.force[j] = trial.force[other] = now.force[other] + more_b
    trial.largest_deformation[i] = max(now.largest_deformation[i], abs(a))
    trial.largest_deformation[j] = max(now.largest_deformation[j], abs(b))
    return True


@called
def _undo(members: Members, now: Snapshot, trial: Snapshot, member: int) -> None:
    for end in range(2 * member, 2 * member + 2):
        for variable in range(now.springs.shape[1]):
            trial.springs[end, variable] = now.springs[end, variable]
        for pair in (end, members.first_row + end, members.first_pair + end):
            trial.tangent[pair] = now.tangent[pair]


@inlined
def respond(
    members: Members | None, state: FrameState, springs: SpringTable, now: Snapshot, trial: Snapshot, memory: Floats
) -> bool:
    """True if a hinge's tangent has changed."""
    changed = False
    if members is not None:
        for member in members.independent:
            if not _stays(members, now, trial, member):
                _respond(members, springs, now, trial, memory, member)
                changed |= trial.tangent[2 * member] != now.tangent[2 * member]
                changed |= trial.tangent[2 * member + 1] != now.tangent[2 * member + 1]
                state.differs[member] = True
            elif state.differs[member]:
                _undo(members, now, trial, member)
                state.differs[member] = False
        changed |= columns.respond(members.columns, state.columns, now, trial)
    return changed


@called
def _raise_peaks(members: Members, state: FrameState, now: Snapshot) -> None:
    largest, per_yield = state.ductilities, members.per_yield
    for index in range(len(largest)):
        deformation = now.deformation[members.reported[index]]
        largest[index] = max(largest[index], deformation * per_yield[index, 0], -deformation * per_yield[index, 1])
    for member in range(len(state.end_moments)):
        first, second, known = now.force[2 * member], now.force[2 * member + 1], state.end_moments[member]
        other, across = members.other_planes[member], 0.0
        if other >= 0:
            across = (now.force[2 * other] + now.force[2 * other + 1]) * members.per_shear[other]
        along = (first + second) * members.per_shear[member]
        known[0], known[1] = max(known[0], abs(first + second)), max(known[1], abs(first), abs(second))
        if along * along + across * across > known[2] * known[2]:
            known[2] = math.sqrt(along * along + across * across)
    for index in range(len(members.axial_rows)):
        force, known = now.force[members.axial_rows[index]], state.independent_range[index]
        known[0], known[1] = min(known[0], force), max(known[1], force)
    for column in range(len(members.columns.hinges)):
        for x in range(members.columns.hinges[column], members.columns.hinges[column] + 2):
            square = (now.deformation[x] * per_yield[x, 0]) ** 2 + (now.deformation[x + 2] * per_yield[x + 2, 0]) ** 2
            largest[x] = largest[x + 2] = max(largest[x], math.sqrt(square))
        force, known = now.force[members.columns.rows[column, 4]], state.axial_range[column]
        known[0], known[1] = min(known[0], force), max(known[1], force)


@inlined
def settle(members: Members | None, state: FrameState, accepted: Snapshot) -> None:
    if members is not None:
        columns.settle(members.columns, state.columns)
        _raise_peaks(members, state, accepted)


@inlined
def damp_walls(
    members: Members | None, springs: SpringTable, state: Snapshot, factors: Floats, viscosity: Floats
) -> None:
    """Dashpots that follow the tangent do not stiffen when a wall's cracks close.

    Cracks close at speed, and such a dashpot would strike the floors: a millisecond's spike in their accelerations.
    """
    if members is not None:
        for row in members.edges:
            viscosity[row] = factors[row] * max(state.tangent[row] - state.springs[row, wall_edge.CONTACT], 0.0)
        for row in members.panels:
            ceiling = muto.softer_side(springs.parameters[row], state.springs[row])
            viscosity[row] = min(viscosity[row], factors[row] * ceiling)


def has_cracked_walls(members: Members, springs: SpringTable, now: Snapshot) -> bool:
    if not len(members.panels):
        return False
    edges = now.springs[members.edges, wall_edge.REACHED] > springs.parameters[members.edges, wall_edge.CRACK_D]
    panels = now.largest_deformation[members.panels] > springs.parameters[members.panels, trilinear.CRACK_D]
    return bool(edges.any() or panels.any())
