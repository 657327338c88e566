"""Part B of the refined method: every mode of the softened building, renewed until the deformations settle."""

from collections.abc import Sequence

import numpy as np

from yure.analysis.equivalent.linearisation import demand_spectrum
from yure.analysis.equivalent.refined import HYSTERETIC_DAMPING, Refinement
from yure.base.messages import InputError, message
from yure.base.values import Array, Floats, Value
from yure.motion.targets import Target
from yure.solver.system.hinged_planes import HingedPlanes
from yure.solver.system.modes import eigenpairs
from yure.solver.system.structure import Structure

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
    structure, springs, hinges = refinement.structure, refinement.springs, HingedPlanes(refinement.structure)
    sizes, units = np.zeros(len(springs.stiffness)), np.array([np.cos(directions), np.sin(directions)])
    for _ in range(_MOST_ROUNDS):
        secants, averaged = springs.secants(sizes), springs.averaged(sizes)
        tangent = hinges.tangent(averaged)
        try:
            pairs = eigenpairs(structure, None, tangent)
        except InputError:
            return None
        strains = hinges.reported_deformations(tangent, pairs.shapes)
        squares = strains**2 @ (np.array([secants, springs.stiffness, np.sqrt(secants * averaged)]) - averaged).T
        squares += pairs.frequencies[:, None] ** 2
        if squares.min() <= 0:
            return None
        secant, elastic, effective = np.sqrt(squares.T)
        damping = refinement.viscous_damping(pairs.shapes[:, structure.levels.equations], secant / elastic)
        damping += HYSTERETIC_DAMPING * strains**2 @ (secants * springs.dissipation(sizes)) / secant**2
        damping = np.minimum(damping, _MOST_DAMPING)
        moves = level * demand_spectrum(target, 2 * np.pi / effective, damping) / effective**2
        amounts = pairs.participation @ units * moves[:, None]
        weights = correlation(effective, damping) * (amounts @ amounts.T)
        reached = _combined(strains, weights)
        if np.all(np.abs(reached - sizes) <= _SETTLED * (reached + 1e-6 * reached.max())):
            if springs.has_lost_its_strength(reached):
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
    """(mode, each storey's X and Y). A model with one axis has zeros for Y."""
    drifts = np.zeros((len(shapes), structure.levels.count, 2))
    drifts[..., : structure.axes] = structure.levels.drifts(shapes)[..., :2]
    return drifts.reshape(len(shapes), -1)
