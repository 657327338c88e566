"""Elastic periods, mode shapes and effective masses."""

import math

import numpy as np
import scipy

from yure.model import Model
from yure.model.codes import ai_shears, design_period
from yure.solver.assembly import assemble
from yure.solver.modal import Eigenpairs, eigenpairs
from yure.solver.structure import Structure
from yure.values import Array, Floats, Value


class Modes(Value):
    periods: Array
    shapes: Array
    """(mode, floor, axis), scaled to unit modal mass."""
    mass_ratios: Array
    """(mode, X or Y): effective mass over total mass."""
    principal_angle: float
    """ψ of Fujii et al. (2005) eq. 9: the first mode's direction, clockwise from X, in [−π/2, π/2)."""


def modes(model: Model, count: int | None = None) -> Modes:
    """The first `count` modes, or all of them."""
    structure = assemble(model)
    pairs = eigenpairs(structure, count)
    return Modes(
        periods=2 * np.pi / pairs.frequencies[:count],
        shapes=pairs.shapes[:count, structure.floors.dofs],
        mass_ratios=mass_ratios(structure, pairs)[:count],
        principal_angle=principal_angle(pairs.participation),
    )


def mass_ratios(structure: Structure, pairs: Eigenpairs) -> Floats:
    return pairs.participation**2 / structure.system.mass_x.sum()


def first_swaying(participation: Floats) -> int:
    """A mode of pure twist has no direction and no effective mass."""
    sizes = np.hypot(*participation.T)
    return int(np.argmax(sizes > 1e-6 * sizes.max()))


def principal_angle(participation: Floats) -> float:
    x, y = participation[first_swaying(participation)]
    return -math.pi / 2 if abs(x) < 1e-9 * abs(y) else math.atan(-y / x) + 0.0


def stiffness_ratios(model: Model) -> Floats:
    """(storey, X or Y): Rs = (h/δ) / mean(h/δ), under the Ai loads with the floors held from twisting."""
    structure = assemble(model)
    dofs, heights = structure.floors.dofs, np.array([height or 1.0 for height in structure.heights])
    band = structure.stiffness_band(structure.elastic_tangent)
    band[dofs[:, 2:], 0] *= 1e9
    forces = -np.diff(ai_shears(structure.system.mass[dofs[:, 0]], design_period(heights.sum())), append=0.0)
    ratios = []
    for sway in dofs.T[:2]:
        loads = np.zeros(len(band))
        loads[sway] = forces
        displacements = scipy.linalg.cho_solve_banded((scipy.linalg.cholesky_banded(band.T, lower=True), True), loads)
        reciprocals = heights / np.diff(displacements[sway], prepend=0.0)
        ratios.append(reciprocals / reciprocals.mean())
    return np.array(ratios).T
