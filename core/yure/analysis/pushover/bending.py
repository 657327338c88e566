"""The bending part of a tall frame's drift, which comes from the axial deformation of its columns."""

import math

import numpy as np

from yure.base.values import Floats
from yure.solver.system.modes import elastic_displacements
from yure.solver.system.nodes import Z
from yure.solver.system.structure import Structure


def _overturning_moments(shears: Floats, heights: Floats) -> Floats:
    """The overturning moment at each storey's mid-height, in kN·m. The first index of `shears` is the storey."""
    each = (shears.T * heights).T
    return np.asarray(np.cumsum(each[::-1], axis=0)[::-1] - each / 2)


def bending_stiffnesses(structure: Structure, loads: Floats, direction: float) -> Floats:
    """Each storey's equivalent bending stiffness under the lateral `loads`, in kN·m².

        EI = h·M/Δθ,   Δθ = Σ N·e / M

    h is the storey's height, M the overturning moment at its mid-height and Δθ its bending rotation. N and e are each
    column's elastic axial force and elongation.
    """
    elongations, index = structure.deformations(elastic_displacements(structure, loads)), structure.elements
    axial, heights = np.flatnonzero(index.directions == Z), structure.levels.heights
    work = np.bincount(index.storeys[axial], structure.elastic_tangent[axial] * elongations[axial] ** 2)
    forces = loads[structure.levels.equations[:, :2]] @ (math.cos(direction), math.sin(direction))
    moments = _overturning_moments(np.cumsum(forces[::-1])[::-1], heights)
    # Columns without beams take no axial force. EI is then capped, and the shear spring takes all the drift.
    return np.asarray(np.minimum(heights * moments**2 / np.maximum(work, 1e-300), 1e14))


def bending_drifts(shears: Floats, heights: Floats, stiffnesses: Floats) -> Floats:
    """The storey drifts due to bending alone, as (storey, step), in m.

    The storeys form an elastic cantilever with the bending `stiffnesses` EI, under `shears` (storey, step).
    """
    flexibility = (heights / stiffnesses)[:, None]
    rotations = _overturning_moments(shears, heights) * flexibility
    return np.asarray(
        heights[:, None] * (np.cumsum(rotations, axis=0) - rotations / 2 + heights[:, None] * shears * flexibility / 12)
    )
