"""A beam, or one plane of a column, with a hinge at each end: Giberson's one-component model.

    θ = τ + G·M,   M = rule(τ) at each end

θ are the two end rotations from the chord, and M the end moments. A hinge's rotation τ is the end rotation that its
moment would cause under double curvature, so its initial stiffness is 6EI/L. G is the rest of the member's elastic
flexibility. Written this way, no hinge needs a penalty stiffness. The tangent is k = (diag(1/kτ) + G)⁻¹.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from yure.base.values import Floats
from yure.compiled import Bundle, called, inlined
from yure.solver.elements.contract import ROTATION, BendingPlane, ElementSpec, Placement, Response
from yure.solver.materials.hysteresis import Law, apply_rule, branch, table
from yure.solver.snapshot import Snapshot

_NEWTON_ITERATIONS, _MOST_ITERATIONS = 8, 400


@dataclass(frozen=True)
class Spec(ElementSpec):
    RESPONSES = Response("rotation i", ROTATION), Response("rotation j", ROTATION)
    HINGES = Response("i", ROTATION), Response("j", ROTATION)

    plane: BendingPlane
    hinges: tuple[Law, Law]
    """At the start i and at the end j. Each has the initial stiffness 6EI/L."""

    def stiffness(self) -> Sequence[Sequence[float]]:
        return self.plane.stiffness()

    def laws(self) -> Sequence[Law | None]:
        return *self.hinges, None, None

    def planes(self) -> Sequence[BendingPlane]:
        return (self.plane,)


class HingedBeamGroup(Bundle):
    at: Placement
    hinges: table.SpringTable
    """Beam b has the hinges 2b and 2b + 1."""
    flexibility: Floats
    """(beam, G's diagonal or its off-diagonal)"""


class HingedBeamState(Bundle):
    reversals: Floats
    differs: np.ndarray
    """For each beam, whether its tangents and branches may differ between the two snapshots."""


Group = HingedBeamGroup


def pack(specs: Sequence[Spec], at: Placement) -> HingedBeamGroup:
    flexibility = np.array([each.plane.flexibility(1) for each in specs], dtype=float).reshape(len(specs), 2)
    return HingedBeamGroup(at, table.spring_table([hinge for each in specs for hinge in each.hinges]), flexibility)


def variable_count(group: HingedBeamGroup) -> int:
    return max(group.hinges.state_size, branch.SIZE)


def new_state(group: HingedBeamGroup) -> HingedBeamState:
    return HingedBeamState(group.hinges.new_reversals(), np.zeros(group.at.count, dtype=np.bool_))


@inlined
def _hinge(
    group: HingedBeamGroup, reversals: Floats, committed: Snapshot, trial: Snapshot, hinge: int, rotation: float
) -> tuple[float, float]:
    """The moment and tangent of one hinge at this rotation."""
    own, hinges = group.at.first_hinge + hinge, group.hinges
    d0, f0, state = committed.deformation[own], committed.force[own], trial.variables[own]
    for variable in range(len(state)):
        state[variable] = committed.variables[own, variable]
    moment, tangent = apply_rule(
        hinges.rules[hinge], hinges.parameters[hinge], state, reversals[hinge], d0, f0, rotation
    )
    trial.deformation[own], trial.force[own], trial.tangent[own] = rotation, moment, tangent
    return moment, tangent


@called
def _solve(group: HingedBeamGroup, reversals: Floats, committed: Snapshot, trial: Snapshot, beam: int) -> bool:
    """Newton's method on τ + G·M(τ) = θ. Returns whether a hinge's tangent has changed."""
    at, first = group.at, 2 * beam
    hinge, end, coupling = at.first_hinge + first, at.first_deformation + first, at.first_coupling + first
    diagonal, across = group.flexibility[beam, 0], group.flexibility[beam, 1]
    tau_i, tau_j = committed.deformation[hinge], committed.deformation[hinge + 1]
    k_i, k_j = committed.tangent[hinge], committed.tangent[hinge + 1]
    error_i = trial.deformation[end] - committed.deformation[end]
    error_j = trial.deformation[end + 1] - committed.deformation[end + 1]
    moment_i = moment_j = math.nan
    for iteration in range(_MOST_ITERATIONS):
        if iteration >= _NEWTON_ITERATIONS:
            # Newton's method can cycle between corners. With the initial stiffness the iteration always converges.
            k_i, k_j = (
                group.hinges.parameters[first, table.STIFFNESS],
                group.hinges.parameters[first + 1, table.STIFFNESS],
            )
        determinant = (1 + diagonal * k_i) * (1 + diagonal * k_j) - across * across * k_i * k_j
        tau_i += ((1 + diagonal * k_j) * error_i - across * k_j * error_j) / determinant
        tau_j += ((1 + diagonal * k_i) * error_j - across * k_i * error_i) / determinant
        moment_i, k_i = _hinge(group, reversals, committed, trial, first, tau_i)
        moment_j, k_j = _hinge(group, reversals, committed, trial, first + 1, tau_j)
        error_i = trial.deformation[end] - tau_i - diagonal * moment_i - across * moment_j
        error_j = trial.deformation[end + 1] - tau_j - diagonal * moment_j - across * moment_i
        if abs(error_i) + abs(error_j) <= 1e-12 * (abs(tau_i) + abs(tau_j)) + 1e-18:
            break
        # A beam that does not converge must make the whole step fail.
        moment_i = math.nan
    determinant = (1 + diagonal * k_i) * (1 + diagonal * k_j) - across * across * k_i * k_j
    trial.force[end], trial.force[end + 1] = moment_i, moment_j
    trial.tangent[end] = k_i * (1 + diagonal * k_j) / determinant
    trial.tangent[end + 1] = k_j * (1 + diagonal * k_i) / determinant
    trial.tangent[coupling] = trial.tangent[coupling + 1] = -across * k_i * k_j / determinant
    return (k_i != committed.tangent[hinge]) | (k_j != committed.tangent[hinge + 1])


@inlined
def _take_linear_step(group: HingedBeamGroup, committed: Snapshot, trial: Snapshot, beam: int) -> bool:
    """ΔM = k·Δθ, if that keeps both hinges on their branches. Otherwise it returns False and writes nothing."""
    at, one = group.at, np.uint64(1)
    i, start = np.uint64(at.first_hinge + 2 * beam), np.uint64(at.first_deformation + 2 * beam)
    j, end, coupling = i + one, start + one, committed.tangent[np.uint64(at.first_coupling + 2 * beam)]
    diagonal, across = group.flexibility[np.uint64(beam), 0], group.flexibility[np.uint64(beam), 1]
    turn_i = trial.deformation[start] - committed.deformation[start]
    turn_j = trial.deformation[end] - committed.deformation[end]
    added_i = committed.tangent[start] * turn_i + coupling * turn_j
    added_j = committed.tangent[end] * turn_j + coupling * turn_i
    tau_i = committed.deformation[i] + (turn_i - diagonal * added_i - across * added_j)
    tau_j = committed.deformation[j] + (turn_j - diagonal * added_j - across * added_i)
    stays = branch.stays(committed.variables[i], committed.deformation[i], tau_i)
    if not (stays & branch.stays(committed.variables[j], committed.deformation[j], tau_j)):
        return False
    trial.deformation[i], trial.deformation[j] = tau_i, tau_j
    trial.force[i] = trial.force[start] = committed.force[start] + added_i
    trial.force[j] = trial.force[end] = committed.force[end] + added_j
    return True


@called
def _restore(at: Placement, committed: Snapshot, trial: Snapshot, beam: int) -> None:
    """Copy a beam's committed tangents and branches into the trial. A linear step does not write them."""
    for end in range(2 * beam, 2 * beam + 2):
        for variable in range(committed.variables.shape[1]):
            trial.variables[at.first_hinge + end, variable] = committed.variables[at.first_hinge + end, variable]
        for entry in (at.first_hinge + end, at.first_deformation + end, at.first_coupling + end):
            trial.tangent[entry] = committed.tangent[entry]


@inlined
def update_trial(
    group: HingedBeamGroup, state: HingedBeamState, committed: Snapshot, trial: Snapshot, _: float
) -> bool:
    changed = False
    for beam in range(group.at.count):
        if not _take_linear_step(group, committed, trial, beam):
            changed |= _solve(group, state.reversals, committed, trial, beam)
            state.differs[np.uint64(beam)] = True
        elif state.differs[np.uint64(beam)]:
            _restore(group.at, committed, trial, beam)
            state.differs[np.uint64(beam)] = False
    return changed
