"""The Building Standard Law's stiffness ratio Rs and eccentricity ratio Re of each storey.

Both use the elastic response to the Ai load distribution, with the floors held from twisting.
"""

import numpy as np

from yure.analysis.members.lines import FrameLines
from yure.assembly import assemble
from yure.assembly.members.structure import MemberStructure, steel_share
from yure.base.values import Floats
from yure.model import EccentricBuilding, MemberModel, Model, SpaceFrame
from yure.model.components.springs import Elastic
from yure.model.grid_frame.lines import line_shears
from yure.model.standards.building_law import ai_shears, design_period
from yure.model.storeys.eccentric import EccentricStorey, Frame
from yure.model.storeys.eccentricity import Eccentricity, eccentricities, eccentricity
from yure.solver.system.hinged_planes import HingedPlanes
from yure.solver.system.modes import elastic_displacements
from yure.solver.system.structure import Structure


def _response_to_ai_loads(structure: Structure) -> tuple[Floats, Floats]:
    """The displacements (case, equation) and storey drifts (case, storey) under Ai loads along X, and then along Y."""
    levels = structure.levels
    shears = ai_shears(levels.masses[:, 0], design_period(levels.heights_or_one.sum(), steel_share(structure)))
    sways = levels.equations.T[:2].astype(np.int64)
    loads = np.zeros((len(sways), structure.equation_count))
    np.put_along_axis(loads, sways, -np.diff(shears, append=0.0), axis=1)
    displacements = elastic_displacements(structure, loads, held=levels.equations[:, 2:].astype(np.int64))
    return displacements, np.array([levels.drifts(each)[:, axis] for axis, each in enumerate(displacements)])


def stiffness_ratios(model: Model) -> Floats:
    """Rs = (h/δ) / mean(h/δ) as (storey, X or Y), where h is a storey's height and δ its drift.

    An isolation storey has NaN, and is left out of the mean. So has a direction in which a plane wall is held.
    """
    structure = assemble(model)
    if model.HAS_NODES and model.storey_heights is None:
        return np.zeros((0, 2))
    reciprocals = structure.levels.heights_or_one / _response_to_ai_loads(structure)[1]
    left_out = list({*structure.levels.clearances, *structure.levels.on_bearings_alone})
    reciprocals[:, left_out] = np.nan
    if isinstance(model, SpaceFrame) and model.is_held_across:
        reciprocals[1 - (model.plane or 0)] = np.nan
    count = max(structure.levels.count - len(left_out), 1)
    return np.asarray((reciprocals * count / np.maximum(np.nansum(reciprocals, axis=1, keepdims=True), 1e-300)).T)


def eccentricity_ratios(model: Model, structure: Structure) -> Floats | None:
    """The eccentricity ratios as (storey, Rex or Rey). None for a model that does not twist."""
    if isinstance(model, MemberModel) and isinstance(structure, MemberStructure) and model.floors:
        return _of_member_model(structure)
    if not isinstance(model, EccentricBuilding | SpaceFrame) or getattr(model, "is_held_across", False):
        return None
    storeys = model.storeys if isinstance(model, EccentricBuilding) else _as_frame_lines(model, structure)
    return np.array([each.eccentricity_ratios for each in eccentricities(storeys)])


def _of_member_model(structure: MemberStructure) -> Floats:
    """Each frame line has the stiffness of its shear over the storey's drift. A storey that lacks lines has NaN."""
    (displacements, drifts), levels = _response_to_ai_loads(structure), structure.levels
    frames: list[list[Frame]] = [[] for _ in range(levels.count)]
    for axis, direction in enumerate("xy"):
        along = FrameLines(structure, axis)
        for line, shear in zip(along.lines, along.elastic(displacements[axis]), strict=True):
            spring = Elastic(stiffness=float(np.clip(shear / drifts[axis, line.storey], 1e-6, 1e15)))
            frames[line.storey].append(Frame(direction=direction, position=line.position, spring=spring))
    storeys = [
        EccentricStorey.model_construct(
            height=1.0, mass=masses[0], inertia=masses[2], centre=tuple(centre), frames=tuple(own)
        )
        for masses, centre, own in zip(levels.masses.tolist(), levels.centres.tolist(), frames, strict=True)
    ]
    ratios = np.full((levels.count, 2), np.nan)
    for index, storey in enumerate(storeys):
        if len(storey.frames) > 2 and {each.direction for each in storey.frames} == {"x", "y"}:
            ratios[index] = eccentricity(storey, storeys[index + 1 :]).eccentricity_ratios
    return ratios


def frame_eccentricities(model: SpaceFrame) -> list[Eccentricity]:
    """It is empty for a frame that is held against twisting."""
    return [] if model.is_held_across else eccentricities(_as_frame_lines(model, assemble(model)))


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
