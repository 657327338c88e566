"""The part of a tall frame's drift that comes from its columns' stretching."""

import math

import numpy as np

from yure.base.values import Floats
from yure.solver.system.modes import elastic_displacements
from yure.solver.system.nodes import Z
from yure.solver.system.structure import Structure


def _middle_moments(shears: Floats, heights: Floats) -> Floats:
    """Of the overturning, at each storey's mid-height. `shears` begin with the storeys."""
    each = (shears.T * heights).T
    return np.asarray(np.cumsum(each[::-1], axis=0)[::-1] - each / 2)


def bending_stiffnesses(structure: Structure, loads: Floats, direction: float) -> Floats:
    """EI = h·M/Δθ, where a storey's turn Δθ is its columns' elastic axial work over the overturning moment."""
    elongations, index = structure.deformations(elastic_displacements(structure, loads)), structure.elements
    axial, heights = np.flatnonzero(index.directions == Z), structure.levels.heights
    work = np.bincount(index.storeys[axial], structure.elastic_tangent[axial] * elongations[axial] ** 2)
    forces = loads[structure.levels.equations[:, :2]] @ (math.cos(direction), math.sin(direction))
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
