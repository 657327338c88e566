"""Beams and columns with a hinge at each end (Giberson's one-component model).

A hinge's rule acts on τ, the end rotation that its moment M would cause under double curvature. The member's true end
rotations are θ = τ + G·M, where G is the rest of its elastic flexibility, so no hinge needs a penalty stiffness.
"""

import math

from yure.compiled import Bundle, called, inlined
from yure.solver import hysteresis
from yure.solver.snapshot import Snapshot
from yure.solver.springs import SpringTable
from yure.values import Floats

_NEWTON_ROUNDS, _ROUNDS = 8, 400


class Members(Bundle):
    """Member m has the hinges 2m and 2m + 1, two rows from `first_row` + 2m, and two pairs from `first_pair` + 2m."""

    first_row: int
    first_pair: int
    flexibility: Floats
    """(member, G's diagonal or its off-diagonal)"""


@inlined
def _hinge(
    springs: SpringTable, now: Snapshot, trial: Snapshot, memory: Floats, hinge: int, rotation: float
) -> tuple[float, float]:
    d0, f0 = now.deformation[hinge], now.force[hinge]
    moment, tangent = hysteresis.respond(
        springs.rules, springs.parameters, now.springs, trial.springs, memory, hinge, d0, f0, rotation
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
def respond(members: Members | None, springs: SpringTable, now: Snapshot, trial: Snapshot, memory: Floats) -> bool:
    """True if a hinge's tangent has changed."""
    changed = False
    if members is not None:
        for member in range(len(members.flexibility)):
            _respond(members, springs, now, trial, memory, member)
            changed |= trial.tangent[2 * member] != now.tangent[2 * member]
            changed |= trial.tangent[2 * member + 1] != now.tangent[2 * member + 1]
    return changed
