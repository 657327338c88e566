"""Part B of the refined method: every mode of the softened building, renewed until the deformations settle."""

from collections.abc import Sequence

import numpy as np

from yure.analysis.equivalent.linearisation import demand_spectrum
from yure.analysis.equivalent.refined import HYSTERETIC_DAMPING, Refinement
from yure.base.messages import InputError, message
from yure.base.values import Array, Floats, Value
from yure.motion.targets import Target
from yure.solver.modal import eigenpairs
from yure.solver.structure import Structure

_MOST_DAMPING, _MOST_ROUNDS, _SETTLED = 0.3, 300, 1e-3
UNSETTLED = message(
    "estimate.unsettled",
    "The sum of all modes finds no steady state, so the pushovers stand alone. They can be far too small.",
)


class ModalSum(Value):
    deformations: Array
    drifts: Array
    """(storey, X or Y), at the centres of mass."""


def all_modes(refinement: Refinement, target: Target, level: float, directions: Sequence[float]) -> ModalSum | None:
    """The whole target acts along each of `directions`, independently. None if there is no settled state."""
    structure, softening = refinement.structure, refinement.softening
    sizes, units = np.zeros(len(softening.stiffness)), np.array([np.cos(directions), np.sin(directions)])
    for _ in range(_MOST_ROUNDS):
        secants, averaged = softening.secants(sizes), softening.averaged(sizes)
        tangent = _tangent(structure, averaged)
        try:
            pairs = eigenpairs(structure, None, tangent)
        except InputError:
            return None
        strains = _reported(structure, pairs.shapes, tangent, averaged)
        squares = strains**2 @ (np.array([secants, softening.stiffness, np.sqrt(secants * averaged)]) - averaged).T
        squares += pairs.frequencies[:, None] ** 2
        if squares.min() <= 0:
            return None
        secant, elastic, effective = np.sqrt(squares.T)
        damping = refinement.viscous_damping(pairs.shapes[:, structure.floors.dofs], secant / elastic)
        damping += HYSTERETIC_DAMPING * strains**2 @ (secants * softening.dissipation(sizes)) / secant**2
        damping = np.minimum(damping, _MOST_DAMPING)
        moves = level * demand_spectrum(target, 2 * np.pi / effective, damping) / effective**2
        amounts = pairs.participation @ units * moves[:, None]
        weights = correlation(effective, damping) * (amounts @ amounts.T)
        reached = _combined(strains, weights)
        if np.all(np.abs(reached - sizes) <= _SETTLED * (reached + 1e-6 * reached.max())):
            if softening.is_spent(reached):
                return None
            return ModalSum(
                deformations=reached, drifts=_combined(_drifts(structure, pairs.shapes), weights).reshape(-1, 2)
            )
        sizes = np.sqrt(sizes * reached) if sizes.any() else reached
    return None


def correlation(frequencies: Floats, damping: Floats) -> Floats:
    """Der Kiureghian's, for the complete quadratic combination."""
    ratio, second = frequencies / frequencies[:, None], np.maximum(damping, 1e-6)
    first = second[:, None]
    above = 8 * np.sqrt(first * second) * (first + ratio * second) * ratio**1.5
    below = (1 - ratio**2) ** 2 + 4 * first * second * ratio * (1 + ratio**2) + 4 * (first**2 + second**2) * ratio**2
    return np.asarray(above / below)


def _combined(modal: Floats, weights: Floats) -> Floats:
    return np.asarray(np.sqrt(np.maximum((weights @ modal * modal).sum(axis=0), 0.0)))


def _drifts(structure: Structure, shapes: Floats) -> Floats:
    rows = [row for storey in range(len(structure.centres)) for row in structure.centre_drift_rows(storey)]
    return np.array([shapes[:, list(row)] @ np.array(list(row.values())) for row in rows]).T


def _tangent(structure: Structure, stiffnesses: Floats) -> Floats:
    """With these for the reported springs. A member's hinges are in series with the rest of it."""
    tangent = structure.system.initial_tangent.copy()
    tangent[structure.reported_rows] = stiffnesses
    if (members := structure.members) is not None:
        (own, across), count = members.flexibility.T, members.first_row
        first, second = own + 1 / stiffnesses[:count].reshape(-1, 2).T
        inverse = np.array([second, first, -across, -across]) / (first * second - across**2)
        tangent[count:][:count], tangent[members.first_pair :][:count] = inverse[:2].T.ravel(), inverse[2:].T.ravel()
    return tangent


def _reported(structure: Structure, shapes: Floats, tangent: Floats, stiffnesses: Floats) -> Floats:
    """(mode, spring): the deformations."""
    rows = structure.deformations(shapes)
    if (members := structure.members) is not None:
        count = members.first_row
        turns = rows[:, count:][:, :count]
        moments = (
            turns * tangent[count:][:count] + turns[:, np.arange(count) ^ 1] * tangent[members.first_pair :][:count]
        )
        rows[:, :count] = moments / stiffnesses[:count]
    return np.asarray(rows[:, structure.reported_rows])
