"""From displacements to resisting forces and the tangent matrix: what static and dynamic steps have in common."""

from itertools import accumulate

import numpy as np

from yure.compiled import Bundle, called, inlined
from yure.solver import banded, hysteresis
from yure.solver.structure import Sparse, Structure, System
from yure.values import Floats

TOLERANCE = 1e-7
"""Of the residual force, against the forces in play."""
ROUNDING_FLOOR = 1e-5
"""This share of stiffness × displacement counts as a force in play: at rest, rounding error is all there is."""


class Snapshot(Bundle):
    """The structure at one instant. A static step leaves the fields of motion at zero."""

    displacement: Floats
    load: Floats
    resisting: Floats
    velocity: Floats
    acceleration: Floats
    damping_force: Floats
    deformation: Floats
    """This and the next three are for each row."""
    largest_deformation: Floats
    force: Floats
    rate: Floats
    tangent: Floats
    """For each pair."""
    springs: Floats
    ground: Floats
    energy: Floats
    everything: Floats
    """The block that all the others are parts of."""


class State(Bundle):
    committed: Snapshot
    trial: Snapshot
    memory: Floats


class Matrix(Bundle):
    band: Floats
    factors: Floats
    applied: Floats
    """The stiffness of each pair as it now stands in `band`."""
    wanted: Floats


def at_rest(structure: Structure) -> State:
    return State(_snapshot(structure.system), _snapshot(structure.system), structure.system.springs.empty_memory())


def _snapshot(system: System) -> Snapshot:
    dofs, rows, springs = len(system.mass), len(system.rows.starts) - 1, system.springs
    sizes = [dofs] * 6 + [rows] * 4 + [len(system.pairs), len(springs.rules) * springs.state_size, 2, 4]
    block = np.zeros(sum(sizes))
    parts = [block[end - size : end] for size, end in zip(sizes, accumulate(sizes), strict=True)]
    parts[10][:] = system.initial_tangent
    parts[11] = parts[11].reshape(len(springs.rules), springs.state_size)
    return Snapshot(*parts, block)


def empty_matrix(structure: Structure) -> Matrix:
    shape, pairs = (len(structure.masses), structure.band_width), len(structure.system.pairs)
    return Matrix(np.zeros(shape), np.zeros(shape), np.zeros(pairs), np.zeros(pairs))


@inlined
def dot(matrix: Sparse, row: int, vector: Floats) -> float:
    total = 0.0
    for entry in range(matrix.starts[row], matrix.starts[row + 1]):
        total += matrix.weights[entry] * vector[matrix.indices[entry]]
    return total


@inlined
def resist(system: System, now: Snapshot, trial: Snapshot, memory: Floats) -> bool:
    """Deformations, forces and tangents of all rows at the trial displacement. True if a tangent has changed."""
    springs, changed = system.springs, False
    for row in range(len(trial.deformation)):
        d0, f0, d = now.deformation[row], now.force[row], dot(system.rows, row, trial.displacement)
        force, tangent = hysteresis.respond(
            springs.rules, springs.parameters, now.springs, trial.springs, memory, row, d0, f0, d
        )
        changed |= tangent != now.tangent[row]
        trial.deformation[row], trial.force[row], trial.tangent[row] = d, force, tangent
        trial.largest_deformation[row] = max(now.largest_deformation[row], abs(d))
    return changed


@called
def commit(state: State) -> None:
    committed, trial = state.committed.everything, state.trial.everything
    for index in range(len(committed)):
        committed[index] = trial[index]


@called
def reset(matrix: Matrix, diagonal: Floats, factor: float) -> None:
    """Start the matrix again from `factor` × `diagonal`, with no pair applied."""
    for row in range(len(matrix.band)):
        for offset in range(matrix.band.shape[1]):
            matrix.band[row, offset] = 0.0
        matrix.band[row, 0] = factor * diagonal[row]
    for pair in range(len(matrix.applied)):
        matrix.applied[pair] = 0.0
    matrix.factors[0, 0] = 0.0


@called
def refresh(matrix: Matrix, system: System) -> bool:
    """Bring the band to the wanted stiffnesses, touching only the pairs that changed, and factorise it."""
    rows, pairs = system.rows, system.pairs
    factorised = matrix.factors[0, 0] != 0
    for pair in range(len(pairs)):
        change = matrix.wanted[pair] - matrix.applied[pair]
        if change == 0:
            continue
        matrix.applied[pair], factorised = matrix.wanted[pair], False
        left, right = pairs[pair, 0], pairs[pair, 1]
        for i in range(rows.starts[left], rows.starts[left + 1]):
            dof, weight = rows.indices[i], change * rows.weights[i]
            for j in range(rows.starts[right], rows.starts[right + 1]):
                if rows.indices[j] >= dof:
                    matrix.band[dof, rows.indices[j] - dof] += weight * rows.weights[j]
    if factorised or banded.factorise(matrix.band, matrix.factors):
        return True
    matrix.factors[0, 0] = 0.0
    return False
