"""From displacements to resisting forces and the tangent matrix: what static and dynamic steps have in common."""

import numpy as np

from yure.base.values import Floats
from yure.compiled import Bundle, called, inlined
from yure.compiled.vectors import WIDTH, aligned
from yure.solver import banded, devices, hysteresis, members, sections, wide_band
from yure.solver.hysteresis import branch
from yure.solver.snapshot import Snapshot, empty_snapshot
from yure.solver.structure import Sparse, Structure, System

TOLERANCE = 1e-7
"""Of the residual force, against the forces in play."""
ROUNDING_FLOOR = 1e-5
"""This share of stiffness × displacement counts as a force in play: at rest, rounding error is all there is.

The displacement is the last accepted one, so that a trial cannot loosen its own tolerance by running away.
"""
REGULARISATION = 1e-9
"""This share of the initial stiffness keeps the matrix regular on a plateau. It steers the iteration only."""


class State(Bundle):
    committed: Snapshot
    trial: Snapshot
    memory: Floats
    fibres: sections.Fibres | None
    frame: members.FrameState | None


class Matrix(Bundle):
    band: Floats
    factors: Floats
    applied: Floats
    """The stiffness of each pair as it now stands in `band`."""
    wanted: Floats
    is_factorised: np.ndarray
    wide: wide_band.Skyline | None
    """Not None for a band whose loops are long enough to vectorise."""


def at_rest(structure: Structure) -> State:
    system = structure.system
    state_size = max(system.springs.state_size, 0 if system.devices is None else devices.STATE_SIZE)
    state_size = max(state_size, 0 if system.members is None else branch.SIZE)
    committed, trial = (
        empty_snapshot(len(system.mass), len(structure.rows), state_size, system.initial_tangent) for _ in range(2)
    )
    return State(
        committed,
        trial,
        system.springs.empty_memory(),
        sections.unstrained(system.sections) if system.sections else None,
        members.unloaded(system.members) if system.members else None,
    )


def empty_matrix(structure: Structure) -> Matrix:
    wide, pairs = None if structure.members is None else wide_band.skyline(structure.tops), len(structure.system.pairs)
    shape = (len(structure.masses), structure.band_width) if wide is None else (len(wide.slots) + 1, WIDTH)
    band, factors = (np.zeros(shape) if wide is None else aligned(*shape) for _ in range(2))
    return Matrix(band, factors, np.zeros(pairs), np.zeros(pairs), np.zeros(1, dtype=np.bool_), wide)


@inlined
def dot(matrix: Sparse, row: int, vector: Floats) -> float:
    total = 0.0
    for entry in range(matrix.starts[row], matrix.starts[row + 1]):
        total += matrix.weights[entry] * vector[matrix.indices[entry]]
    return total


@inlined
def resist(system: System, now: Snapshot, trial: Snapshot, state: State, rate: float) -> bool:
    """Deformations, forces and tangents of all rows at the trial displacement. True if a tangent has changed.

    `rate` is 2/Δt, or 0 in a static step.
    """
    springs, memory = system.springs, state.memory
    for row in range(np.uint64(system.first_row), np.uint64(system.first_spring)):
        trial.deformation[row] = dot(system.rows, row, trial.displacement)
        trial.largest_deformation[row] = max(now.largest_deformation[row], abs(trial.deformation[row]))
    changed = members.respond(system.members, state.frame, springs, now, trial, memory)  # type: ignore[arg-type]
    changed |= devices.respond(system.devices, now, trial, rate)
    changed |= sections.respond(system.sections, state.fibres, trial.deformation, trial.force, trial.tangent)  # type: ignore[arg-type]
    for row in range(np.uint64(system.first_spring), np.uint64(len(trial.deformation))):
        d0, f0, d = now.deformation[row], now.force[row], dot(system.rows, row, trial.displacement)
        force, tangent = hysteresis.respond(
            springs.rules, springs.parameters, now.springs, trial.springs, memory, row, d0, f0, d
        )
        changed |= tangent != now.tangent[row]
        trial.deformation[row], trial.force[row], trial.tangent[row] = d, force, tangent
        trial.largest_deformation[row] = max(now.largest_deformation[row], abs(d))
    return changed


@inlined
def settle(system: System, state: State, accepted: Snapshot) -> None:
    sections.settle(system.sections, state.fibres, accepted.deformation)  # type: ignore[arg-type]
    members.settle(system.members, state.frame, accepted)  # type: ignore[arg-type]


@called
def commit(state: State) -> None:
    committed, trial = state.committed.everything, state.trial.everything
    for index in range(len(committed)):
        committed[index] = trial[index]


@called
def reset(matrix: Matrix, diagonal: Floats, factor: float) -> None:
    """Start the matrix again from `factor` × `diagonal`, with no pair applied."""
    banded.clear(matrix.band, matrix.wide)
    for row in range(len(diagonal)):
        banded.add(matrix.band, matrix.wide, row, row, factor * diagonal[row])
    for pair in range(len(matrix.applied)):
        matrix.applied[pair] = 0.0
    matrix.is_factorised[0] = False


@called
def refresh(matrix: Matrix, system: System) -> bool:
    """Bring the band to the wanted stiffnesses, touching only the pairs that changed, and factorise it."""
    rows, pairs = system.rows, system.pairs
    size = len(system.mass)
    changed = size if matrix.is_factorised[0] else 0
    for pair in range(np.uint64(system.first_row), np.uint64(len(pairs))):
        change = matrix.wanted[pair] - matrix.applied[pair]
        if change == 0:
            continue
        matrix.applied[pair] = matrix.wanted[pair]
        left, right = pairs[pair, 0], pairs[pair, 1]
        for i in range(rows.starts[left], rows.starts[left + 1]):
            dof, weight = rows.indices[i], change * rows.weights[i]
            changed = min(changed, int(dof))
            for j in range(rows.starts[right], rows.starts[right + 1]):
                banded.add(matrix.band, matrix.wide, dof, rows.indices[j], weight * rows.weights[j])
    matrix.is_factorised[0] = changed == size or banded.factorise(matrix.band, matrix.factors, matrix.wide, changed)
    return matrix.is_factorised[0]
