"""Part B of the refined method: a response spectrum analysis with all the modes of the softened building.

The springs' stiffnesses depend on their deformations, so the analysis is repeated until the deformations settle.
"""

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

# The cap on a mode's damping ratio, the limit on iterations, and the relative change at which a deformation has
# settled.
_LARGEST_DAMPING, _MOST_ITERATIONS, _TOLERANCE = 0.3, 300, 1e-3
UNSETTLED = message(
    "estimate.unsettled",
    "The sum of all modes finds no steady state, so the pushovers stand alone. They can be far too small.",
)


class ModalSum(Value):
    """The peak response of all modes combined."""

    deformations: Array
    """Each spring's peak deformation."""
    drifts: Array
    """The peak storey drifts at the centres of mass, as (storey, X or Y), in m."""


def all_modes(refinement: Refinement, target: Target, level: float, directions: Sequence[float]) -> ModalSum | None:
    """The combined peak response of all modes, or None if the iteration finds no stable state.

    `level` times the target acts in full along each of `directions` (rad). The modes are combined by the complete
    quadratic combination (CQC), and the directions by the square root of the sum of squares.
    """
    structure, springs, hinges = refinement.structure, refinement.springs, HingedPlanes(refinement.structure)
    amplitudes, unit_vectors = np.zeros(len(springs.stiffness)), np.array([np.cos(directions), np.sin(directions)])
    for _ in range(_MOST_ITERATIONS):
        secants, averaged = springs.secants(amplitudes), springs.averaged(amplitudes)
        # The mode shapes use the averaged stiffnesses, because the secants would concentrate the drift far too much.
        tangent = hinges.tangent(averaged)
        try:
            pairs = eigenpairs(structure, None, tangent, refinement.swaying)
        except InputError:
            return None
        modal_deformations = hinges.reported_deformations(tangent, pairs.shapes)
        # Rayleigh's quotient gives each shape's ω² with the secant, the elastic and the effective spring stiffnesses.
        squares = (
            modal_deformations**2 @ (np.array([secants, springs.stiffness, np.sqrt(secants * averaged)]) - averaged).T
        )
        squares += pairs.frequencies[:, None] ** 2
        if squares.min() <= 0:
            return None
        secant, elastic, effective = np.sqrt(squares.T)
        damping = refinement.viscous_damping(pairs.shapes[:, structure.levels.equations], secant / elastic)
        damping += HYSTERETIC_DAMPING * modal_deformations**2 @ (secants * springs.dissipation(amplitudes)) / secant**2
        damping = np.minimum(damping, _LARGEST_DAMPING)
        spectral_displacements = level * demand_spectrum(target, 2 * np.pi / effective, damping) / effective**2
        modal_peaks = pairs.participation @ unit_vectors * spectral_displacements[:, None]
        weights = correlation(effective, damping) * (modal_peaks @ modal_peaks.T)
        new_amplitudes = _combined(modal_deformations, weights)
        if np.all(np.abs(new_amplitudes - amplitudes) <= _TOLERANCE * (new_amplitudes + 1e-6 * new_amplitudes.max())):
            if springs.has_lost_its_strength(new_amplitudes):
                return None
            return ModalSum(
                deformations=new_amplitudes + refinement.gravity_deformations,
                drifts=_combined(_drifts(structure, pairs.shapes), weights).reshape(-1, 2),
            )
        amplitudes = np.sqrt(amplitudes * new_amplitudes) if amplitudes.any() else new_amplitudes
    return None


def correlation(frequencies: Floats, damping: Floats) -> Floats:
    """Der Kiureghian's correlation coefficients for the complete quadratic combination, as (mode, mode)."""
    ratio, second = frequencies / frequencies[:, None], np.maximum(damping, 1e-6)
    first = second[:, None]
    above = 8 * np.sqrt(first * second) * (first + ratio * second) * ratio**1.5
    below = (1 - ratio**2) ** 2 + 4 * first * second * ratio * (1 + ratio**2) + 4 * (first**2 + second**2) * ratio**2
    return np.asarray(above / below)


def _combined(modal: Floats, weights: Floats) -> Floats:
    """√(Σᵢ Σⱼ wᵢⱼ·rᵢ·rⱼ) of each response r in `modal` (mode, response), with the `weights` w (mode, mode)."""
    return np.asarray(np.sqrt(np.maximum((weights @ modal * modal).sum(axis=0), 0.0)))


def _drifts(structure: Structure, shapes: Floats) -> Floats:
    """The shapes' storey drifts, as (mode, each storey's X and Y). A model with one axis has zeros for Y."""
    drifts = np.zeros((len(shapes), structure.levels.count, 2))
    drifts[..., : structure.axes] = structure.levels.drifts(shapes)[..., :2]
    return drifts.reshape(len(shapes), -1)
