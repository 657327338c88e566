"""The part of a tall frame's drift that comes from its columns' stretching."""

import math

import numpy as np
import scipy

from yure.base.values import Floats
from yure.solver.structure import Structure


def _middle_moments(shears: Floats, heights: Floats) -> Floats:
    """Of the overturning, at each storey's mid-height. `shears` begin with the storeys."""
    each = (shears.T * heights).T
    return np.asarray(np.cumsum(each[::-1], axis=0)[::-1] - each / 2)


def bending_stiffnesses(structure: Structure, loads: Floats, direction: float) -> Floats:
    """EI = h·M/Δθ, where a storey's turn Δθ is its columns' elastic axial work over the overturning moment."""
    band = structure.stiffness_band(structure.elastic_tangent)
    (stretches,) = structure.deformations(scipy.linalg.solveh_banded(band.T, loads, lower=True)[None])
    rows, heights = list(structure.axial), structure.floors.heights
    work = np.bincount(list(structure.axial.values()), structure.elastic_tangent[rows] * stretches[rows] ** 2)
    forces = loads[structure.floors.dofs[:, :2]] @ (math.cos(direction), math.sin(direction))
    moments = _middle_moments(np.cumsum(forces[::-1])[::-1], heights)
    # Columns without beams take no axial force, and all their drift is then the spring's.
    return np.asarray(np.minimum(heights * moments**2 / np.maximum(work, 1e-300), 1e14))


def bending_drifts(shears: Floats, heights: Floats, stiffnesses: Floats) -> Floats:
    """(storey, step) of elastic beams under these storey shears."""
    flexibility = (heights / stiffnesses)[:, None]
    turns = _middle_moments(shears, heights) * flexibility
    return np.asarray(
        heights[:, None] * (np.cumsum(turns, axis=0) - turns / 2 + heights[:, None] * shears * flexibility / 12)
    )
