"""The state of one run, and what static and dynamic steps have in common."""

import numpy as np

from yure.base.values import Floats
from yure.compiled import Bundle, called, inlined
from yure.solver import elements
from yure.solver.linear import tangent_matrix
from yure.solver.linear.tangent_matrix import TangentMatrix
from yure.solver.recorders import envelopes
from yure.solver.snapshot import Snapshot, empty_snapshot
from yure.solver.sparse import dot
from yure.solver.system.structure import Structure, System

TOLERANCE = 1e-7
"""Newton's iteration ends when the residual force is under this share of the forces in play."""
ROUNDING_FLOOR = 1e-5
"""This share of stiffness × displacement counts as a force in play, since at rest there is only rounding error.

The displacement is the committed one, so that a trial cannot loosen its own tolerance by running away.
"""
REGULARISATION = 1e-9
"""This share of the initial stiffness keeps the matrix regular on a plateau. It affects only the iteration."""


class State(Bundle):
    committed: Snapshot
    trial: Snapshot
    elements: elements.Chain
    envelopes: envelopes.Envelopes


def at_rest(structure: Structure) -> State:
    """Unloaded."""
    sizes = structure.equation_count, structure.deformation_count, structure.variable_count
    committed, trial = (empty_snapshot(*sizes, structure.system.initial_tangent) for _ in range(2))
    return State(committed, trial, elements.new_chain(structure.groups), envelopes.empty_envelopes(structure))


def empty_matrix(structure: Structure) -> TangentMatrix:
    return tangent_matrix.empty_matrix(structure.tops, len(structure.system.pairs), structure.mix.uses_skyline)


@inlined
def _imposed(imposed: Floats | None, deformation: int) -> float:
    return 0.0 if imposed is None else imposed[deformation]


@inlined
def deform(system: System, trial: Snapshot) -> None:
    """v = B·u − v₀ at the trial displacement."""
    for deformation in range(np.uint64(system.hinge_count), np.uint64(len(trial.deformation))):
        moved = dot(system.compatibility, deformation, trial.displacement)
        trial.deformation[deformation] = moved - _imposed(system.imposed, deformation)


@inlined
def commit(system: System, state: State, before: Snapshot, accepted: Snapshot) -> None:
    """Move the elements' own histories and the envelopes on to a trial that has been accepted."""
    elements.commit(state.elements, accepted)
    envelopes.record(state.envelopes, system.resultants, before, accepted)
    envelopes.record_pairs(state.envelopes.of_pairs, system.force_pairs, accepted.force)


@called
def copy_trial(state: State) -> None:
    """Make the committed snapshot a copy of the trial."""
    committed, trial = state.committed.everything, state.trial.everything
    for index in range(len(committed)):
        committed[index] = trial[index]


@inlined
def refactorise(matrix: TangentMatrix, system: System) -> bool:
    """With the tangent in `matrix.wanted`. False if the matrix is singular."""
    return tangent_matrix.refactorise(matrix, system.compatibility, system.pairs, system.hinge_count, len(system.mass))
