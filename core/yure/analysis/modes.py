"""Elastic periods, mode shapes and effective masses."""

import math

import numpy as np

from yure.model import Model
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


def principal_angle(participation: Floats) -> float:
    """A mode of pure twist has no direction, so the first that sways is taken."""
    sizes = np.hypot(*participation.T)
    first = np.argmax(sizes > 1e-6 * sizes.max())
    x, y = participation[first]
    return -math.pi / 2 if abs(x) < 1e-9 * sizes[first] else math.atan(-y / x) + 0.0
