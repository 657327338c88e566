"""The Building Standard Law's stiffness ratio Rs and eccentricity ratio Re of each storey.

Both use the elastic response to the Ai load distribution, with the floors held from twisting.
"""

import numpy as np

from yure.assembly import assemble
from yure.base.values import Floats
from yure.model import EccentricBuilding, Model, SpaceFrame
from yure.model.components.springs import Elastic
from yure.model.grid_frame.lines import line_shears
from yure.model.standards.building_law import ai_shears, design_period
from yure.model.storeys.eccentric import EccentricStorey, Frame
from yure.model.storeys.eccentricity import Eccentricity, eccentricities
from yure.solver.system.hinged_planes import HingedPlanes
from yure.solver.system.modes import elastic_displacements
from yure.solver.system.structure import Structure


def _response_to_ai_loads(structure: Structure) -> tuple[Floats, Floats]:
    """The displacements (case, equation) and storey drifts (case, storey) under Ai loads along X, and then along Y."""
    levels = structure.levels
    shears = ai_shears(levels.masses[:, 0], design_period(levels.heights_or_one.sum()))
    sways = levels.equations.T[:2].astype(np.int64)
    loads = np.zeros((len(sways), structure.equation_count))
    np.put_along_axis(loads, sways, -np.diff(shears, append=0.0), axis=1)
    displacements = elastic_displacements(structure, loads, held=levels.equations[:, 2:].astype(np.int64))
    return displacements, np.array([levels.drifts(each)[:, axis] for axis, each in enumerate(displacements)])


def stiffness_ratios(model: Model) -> Floats:
    """Rs = (h/δ) / mean(h/δ) as (storey, X or Y), where h is a storey's height and δ its drift.

    An isolation storey has NaN, and is left out of the mean.
    """
    structure = assemble(model)
    reciprocals = structure.levels.heights_or_one / _response_to_ai_loads(structure)[1]
    reciprocals[:, list(structure.levels.clearances)] = np.nan
    count = max(structure.levels.count - len(structure.levels.clearances), 1)
    return np.asarray((reciprocals * count / np.maximum(np.nansum(reciprocals, axis=1, keepdims=True), 1e-300)).T)


def eccentricity_ratios(model: Model, structure: Structure) -> Floats | None:
    """The eccentricity ratios as (storey, Rex or Rey). None for a model that does not twist."""
    if not isinstance(model, EccentricBuilding | SpaceFrame):
        return None
    storeys = model.storeys if isinstance(model, EccentricBuilding) else _as_frame_lines(model, structure)
    return np.array([each.eccentricity_ratios for each in eccentricities(storeys)])


def frame_eccentricities(model: SpaceFrame) -> list[Eccentricity]:
    return eccentricities(_as_frame_lines(model, assemble(model)))


def _as_frame_lines(model: SpaceFrame, structure: Structure) -> list[EccentricStorey]:
    """A space frame's storeys as elastic frame lines, each with the stiffness of its shear over the storey's drift.

    A line that a bending wall pulls backwards is given practically no stiffness.
    """
    displacements, drifts = _response_to_ai_loads(structure)
    tangent = structure.elastic_tangent
    deformations = HingedPlanes(structure).reported_deformations(tangent, displacements)
    frames: list[list[Frame]] = [[] for _ in model.storeys]
    for axis, direction in enumerate("xy"):
        forces = tangent[structure.outputs.deformations] * deformations[axis]
        for line, shear in line_shears(model, forces, direction).items():
            spring = Elastic(stiffness=max(float(shear / drifts[axis, line.storey]), 1e-6))
            frames[line.storey].append(Frame(direction=direction, position=line.position, spring=spring))
    return [
        EccentricStorey.model_construct(
            height=storey.height,
            mass=storey.mass,
            inertia=model.inertia(index),
            centre=model.centre(index),
            frames=tuple(frames[index]),
        )
        for index, storey in enumerate(model.storeys)
    ]
