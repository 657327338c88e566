"""A column whose two moments at each end yield together, on a circle.

    M = K·(θ − θp),   |M − kp·θp| ≤ Mp at each end

θ are the end rotations from the chord, θp the hinges' plastic rotations, and M the end moments. At each end these are
vectors over the two planes of bending. θp grows only on the circle, and along its radius. K is the elastic stiffness,
alike in both planes. The hardening is kinematic: kp = r/(1 − r)·6EI/L, with the post-yield ratio r.

A hinge reports τ = θp + M/(6EI/L), as in `hinged_beam`. The tangent is that of a spring kp in series, along the flow:

    k = K − K·N·(Nᵀ·K·N + kp·I)⁻¹·Nᵀ·K

N has a column for each end that is flowing: the unit vector of that flow.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from yure.base.values import Floats
from yure.compiled import Bundle, called, inlined
from yure.model.components.springs import Bilinear
from yure.solver.elements.contract import (
    ENDS_OF_TWO_PLANES,
    ROTATION,
    BendingPlane,
    ElementSpec,
    Placement,
    Response,
    tangent_entry,
)
from yure.solver.materials.hysteresis import Law
from yure.solver.snapshot import Snapshot

# The columns of `CircularBeamGroup.constants`: K's three entries, Mp, kp, and L/(6EI).
KII, KIJ, KJJ, STRENGTH, HARDENING, HINGE_FLEXIBILITY = range(6)
_MOST_SWEEPS = 500
# A hinge must pass its circle by more than rounding error to count as flowing.
_MARGIN = 1 + 1e-12


@dataclass(frozen=True)
class Spec(ElementSpec):
    RESPONSES = tuple(Response(f"rotation {end}", ROTATION) for end in ENDS_OF_TWO_PLANES)
    HINGES = tuple(Response(end, ROTATION) for end in ENDS_OF_TWO_PLANES)

    plane: BendingPlane
    hinge: Bilinear
    """The law of either hinge under bending in one direction. Its initial stiffness is 6EI/L."""

    def stiffness(self) -> Sequence[Sequence[float]]:
        (ii, ij), (_, jj) = self.plane.stiffness()
        return (ii, ij, 0, 0), (ij, jj, 0, 0), (0, 0, ii, ij), (0, 0, ij, jj)

    def laws(self) -> Sequence[Law | None]:
        return *[0.0 if is_released else self.hinge for is_released in self.plane.released] * 2, *[None] * 4

    def planes(self) -> Sequence[BendingPlane]:
        return self.plane, self.plane


class CircularBeamGroup(Bundle):
    at: Placement
    constants: Floats


class CircularBeamState(Bundle):
    plastic: Floats
    """(beam, hinge): the committed θp. `tried` has the last trial's."""
    tried: Floats
    flows: np.ndarray
    """For each beam, whether it flowed in the last trial."""
    stale: np.ndarray
    """For each beam, through how many more accepted steps a snapshot may still hold a tangent that is not elastic."""


Group = CircularBeamGroup


def pack(specs: Sequence[Spec], at: Placement) -> CircularBeamGroup:
    def constants(spec: Spec) -> tuple[float, ...]:
        ((ii, ij), (_, jj)), hinge = spec.plane.stiffness(), spec.hinge
        hardening = hinge.post_yield_ratio / (1 - hinge.post_yield_ratio) * hinge.stiffness
        return ii, ij, jj, hinge.yield_force, hardening, 1 / hinge.stiffness

    return CircularBeamGroup(at, np.array([constants(each) for each in specs], dtype=float).reshape(len(specs), 6))


def new_state(group: CircularBeamGroup) -> CircularBeamState:
    plastic, tried = np.zeros((2, group.at.count, 4))
    return CircularBeamState(plastic, tried, np.zeros(group.at.count, np.bool_), np.zeros(group.at.count, np.uint8))


@inlined
def _flow(x: float, y: float, strength: float, stiffness: float) -> tuple[float, float]:
    """The plastic rotation that brings the moment (x, y) back to the circle, while the other end stands still."""
    size = math.sqrt(x * x + y * y)
    if size <= strength * _MARGIN:
        return 0.0, 0.0
    share = (size - strength) / (stiffness * size)
    return share * x, share * y


@called
def _set_tangent(at: Placement, c: Floats, beam: int, flow: tuple[float, float, float, float], tangent: Floats) -> None:
    """`flow` is this step's plastic rotation at the four hinges."""
    at_i, at_j = math.hypot(flow[0], flow[2]), math.hypot(flow[1], flow[3])
    normal_i = (flow[0] / at_i, flow[2] / at_i) if at_i else (0.0, 0.0)
    normal_j = (flow[1] / at_j, flow[3] / at_j) if at_j else (0.0, 0.0)
    # Nᵀ·K·N + kp·I. An end that does not flow has a normal of zero, so its diagonal term may be any number.
    ii, jj = c[KII] + c[HARDENING] if at_i else 1.0, c[KJJ] + c[HARDENING] if at_j else 1.0
    ij = c[KIJ] * (normal_i[0] * normal_j[0] + normal_i[1] * normal_j[1])
    inverse = 1 / (ii * jj - ij * ij)
    for row in range(4):
        row_i, row_j = c[KII + row % 2] * normal_i[row // 2], c[KIJ + row % 2] * normal_j[row // 2]
        first, second = inverse * (jj * row_i - ij * row_j), inverse * (ii * row_j - ij * row_i)
        for column in range(4):
            elastic = c[row % 2 + column % 2] if row // 2 == column // 2 else 0.0
            lost = first * c[KII + column % 2] * normal_i[column // 2]
            lost += second * c[KIJ + column % 2] * normal_j[column // 2]
            tangent[tangent_entry(at, beam, 4, row, column)] = elastic - lost


@called
def _return_to_circles(
    group: CircularBeamGroup, state: CircularBeamState, beam: int, over: tuple[float, float, float, float], k: Floats
) -> None:
    """Find `state.tried` and the tangent `k`. `over` is M − kp·θp if nothing flowed.

    Each end is returned to its circle in turn, which converges because the problem is convex.
    """
    c, xi, xj, yi, yj = group.constants[beam], 0.0, 0.0, 0.0, 0.0
    for _ in range(_MOST_SWEEPS):
        xi, yi = _flow(over[0] - c[KIJ] * xj, over[2] - c[KIJ] * yj, c[STRENGTH], c[KII] + c[HARDENING])
        x, y = _flow(over[1] - c[KIJ] * xi, over[3] - c[KIJ] * yi, c[STRENGTH], c[KJJ] + c[HARDENING])
        change, xj, yj = abs(x - xj) + abs(y - yj), x, y
        if change * abs(c[KIJ]) <= 1e-14 * c[STRENGTH]:
            break
    flow = xi, xj, yi, yj
    for hinge in range(4):
        state.tried[beam, hinge] = state.plastic[beam, hinge] + flow[hinge]
    _set_tangent(group.at, c, beam, flow, k)


@inlined
def _moments(c: Floats, rotations: Floats, plastic: Floats) -> tuple[float, float, float, float]:
    """K·(θ − θp)"""
    xi, xj = rotations[0] - plastic[0], rotations[1] - plastic[1]
    yi, yj = rotations[2] - plastic[2], rotations[3] - plastic[3]
    return c[KII] * xi + c[KIJ] * xj, c[KIJ] * xi + c[KJJ] * xj, c[KII] * yi + c[KIJ] * yj, c[KIJ] * yi + c[KJJ] * yj


@inlined
def update_trial(group: CircularBeamGroup, state: CircularBeamState, _: Snapshot, trial: Snapshot, _dt: float) -> bool:
    changed, at = False, group.at
    for index in range(at.count):
        beam, first, hinge = np.uint64(index), np.uint64(at.first_deformation + 4 * index), at.first_hinge + 4 * index
        c, rotations, p = group.constants[beam], trial.deformation[first:], state.plastic[beam]
        m, kp, bound = _moments(c, rotations, p), c[HARDENING], (c[STRENGTH] * _MARGIN) ** 2
        over = m[0] - kp * p[0], m[1] - kp * p[1], m[2] - kp * p[2], m[3] - kp * p[3]
        flows = max(over[0] * over[0] + over[2] * over[2], over[1] * over[1] + over[3] * over[3]) > bound
        state.flows[beam] = flows
        if flows:
            _return_to_circles(group, state, index, over, trial.tangent)
            p, state.stale[beam], changed = state.tried[beam], 3, True
            m = _moments(c, rotations, p)
        elif state.stale[beam]:
            _set_tangent(at, c, index, (0.0, 0.0, 0.0, 0.0), trial.tangent)
            changed = True
        ends, hinges, turns = (
            trial.force[first:],
            trial.force[np.uint64(hinge) :],
            trial.deformation[np.uint64(hinge) :],
        )
        ends[0], ends[1], ends[2], ends[3] = m
        hinges[0], hinges[1], hinges[2], hinges[3] = m
        f = c[HINGE_FLEXIBILITY]
        turns[0], turns[1], turns[2], turns[3] = p[0] + f * m[0], p[1] + f * m[1], p[2] + f * m[2], p[3] + f * m[3]
    return changed


@called
def commit(group: CircularBeamGroup, state: CircularBeamState, _accepted: Snapshot) -> None:
    """The accepted trial is always the last one, so its plastic rotations are at hand."""
    for beam in range(np.uint64(group.at.count)):
        if state.stale[beam]:
            state.stale[beam] -= 1
            for hinge in range(4 if state.flows[beam] else 0):
                state.plastic[beam, hinge] = state.tried[beam, hinge]
