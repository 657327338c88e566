"""The Building Standard Law's stiffness and eccentricity ratios: under Ai loads, with the floors held from twisting."""

import numpy as np
import scipy

from yure.assembly import assemble
from yure.base.values import Floats
from yure.model import EccentricBuilding, Model, SpaceFrame
from yure.model.components.springs import Elastic
from yure.model.grid_frame.lines import line_shears
from yure.model.standards.building_law import ai_shears, design_period
from yure.model.storeys.eccentric import EccentricStorey, Frame
from yure.model.storeys.eccentricity import Eccentricity, eccentricities
from yure.solver.structure import Structure


def _heights(structure: Structure) -> Floats:
    return np.array([height or 1.0 for height in structure.heights])


def _swayed(structure: Structure) -> tuple[Floats, Floats]:
    """Displacements and storey drifts under loads along X, and then along Y."""
    dofs, band = structure.floors.dofs, structure.stiffness_band(structure.elastic_tangent)
    band[dofs[:, 2:], 0] *= 1e9
    shears = ai_shears(structure.floors.masses[:, 0], design_period(_heights(structure).sum()))
    sways = dofs.T[:2].astype(np.int64)
    loads = np.zeros((len(sways), len(band)))
    np.put_along_axis(loads, sways, -np.diff(shears, append=0.0), axis=1)
    displacements = scipy.linalg.cho_solve_banded((scipy.linalg.cholesky_banded(band.T, lower=True), True), loads.T).T
    base = 0.0 if structure.base is None else displacements[0, structure.base]
    return displacements, np.diff(np.take_along_axis(displacements, sways, axis=1), prepend=base)


def stiffness_ratios(model: Model) -> Floats:
    """(storey, X or Y): Rs = (h/δ) / mean(h/δ). An isolation storey has none, and is left out of the mean."""
    structure = assemble(model)
    reciprocals = _heights(structure) / _swayed(structure)[1]
    reciprocals[:, list(structure.isolation)] = np.nan
    count = max(len(structure.heights) - len(structure.isolation), 1)
    return np.asarray((reciprocals * count / np.maximum(np.nansum(reciprocals, axis=1, keepdims=True), 1e-300)).T)


def eccentricity_ratios(model: Model, structure: Structure) -> Floats | None:
    """(storey, Rex or Rey); None for a model that does not twist."""
    if not isinstance(model, EccentricBuilding | SpaceFrame):
        return None
    storeys = model.storeys if isinstance(model, EccentricBuilding) else _as_frame_lines(model, structure)
    return np.array([each.eccentricity_ratios for each in eccentricities(storeys)])


def frame_eccentricities(model: SpaceFrame) -> list[Eccentricity]:
    return eccentricities(_as_frame_lines(model, assemble(model)))


def _as_frame_lines(model: SpaceFrame, structure: Structure) -> list[EccentricStorey]:
    """Each line's stiffness is its shear over the drift. One that a bending wall pulls backwards counts for none."""
    displacements, drifts = _swayed(structure)
    deformations, (left, right) = structure.deformations(displacements), structure.system.pairs.T
    frames: list[list[Frame]] = [[] for _ in model.storeys]
    assert structure.members is not None
    first = structure.members.first_row
    for axis, direction in enumerate("xy"):
        # The members' end moments, and after them the walls' shears.
        forces = np.bincount(left, structure.elastic_tangent * deformations[axis, right]).astype(np.float64)
        forces = np.append(forces[first : 2 * first], forces[structure.first_spring :])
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
