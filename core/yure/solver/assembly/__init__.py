"""Each kind of model as masses, rows and springs. Nothing else in the solver knows the kinds apart."""

import math

import numpy as np

from yure.messages import InputError
from yure.model import EccentricBuilding, Model, MultipleShearSpring, Oscillator, Pier, ShearBuilding, SpaceFrame
from yure.solver.assembly.frame import DIRECTIONS, add_frame, attach_members
from yure.solver.assembly.pier import add_pier, attach_sections
from yure.solver.modal import eigenpairs
from yure.solver.structure import Row, Structure
from yure.units import GRAVITY


def assemble(model: Model, *, p_delta: bool = False, braced: bool = False, jacks: bool = False) -> Structure:
    """`jacks` adds a slack row on each storey's drifts and twist, for `Pusher.jack`."""
    structure = Structure(braced=braced)
    match model:
        case Oscillator():
            structure.add_floor([model.mass], model.height)
            structure.add_spring(structure.drift_row(0, DIRECTIONS["x"]), model.spring, "X", 0)
        case MultipleShearSpring():
            structure.add_floor([model.mass, model.mass], model.height)
            spring, structure.exhaustion_drift = model.single_spring, model.spring.exhaustion_deformation
            for angle in model.angles:
                row = structure.drift_row(0, (math.cos(angle), math.sin(angle)))
                structure.add_spring(row, spring, f"{math.degrees(angle):.4g}°", 0)
        case ShearBuilding():
            for index, storey in enumerate(model.storeys):
                structure.add_floor([storey.mass], storey.height)
                structure.add_spring(structure.drift_row(index, DIRECTIONS["x"]), storey.spring, "X", index)
        case EccentricBuilding():
            _add_eccentric(structure, model)
        case Pier():
            add_pier(structure, model)
        case SpaceFrame():
            add_frame(structure, model)
    if p_delta:
        _add_p_delta(structure)
    if jacks:
        _add_jacks(structure)
    if isinstance(model, Pier):
        attach_sections(structure, model)
    if isinstance(model, SpaceFrame):
        attach_members(structure, model)
    return structure


def stable_structure(model: Model, p_delta: bool) -> Structure:
    """Refuses one that cannot stand. A plane frame that would fall across its plane is taken as braced that way."""
    structure = assemble(model, p_delta=p_delta)
    try:
        eigenpairs(structure, 1)
    except InputError:
        if structure.plane is None or not p_delta:
            raise
        structure = assemble(model, p_delta=True, braced=True)
        eigenpairs(structure, 1)
    return structure


def _add_eccentric(structure: Structure, model: EccentricBuilding) -> None:
    for index, storey in enumerate(model.storeys):
        structure.add_floor(
            [storey.mass, storey.mass, storey.inertia], storey.height, (storey.centre[0], storey.centre[1])
        )
        for frame in storey.frames:
            row = structure.drift_row(index, DIRECTIONS[frame.direction], (frame.position, frame.position))
            structure.add_spring(row, frame.spring, frame.label, index, direction=frame.direction)


def _add_p_delta(structure: Structure) -> None:
    """The weight above a storey leans on its drift, and on its twist through the weight's spread over the plan."""
    masses = np.array(structure.masses)[np.array(structure.floor_dofs)]
    centres, units = np.array(structure.centres), list(DIRECTIONS.values())[: structure.axes]
    for storey, height in enumerate(structure.heights):
        if height is None:
            raise InputError("model.no-height", "P-Δ needs the model's height").at(field="height")
        above = masses[storey:, 0]
        centre = above @ centres[storey:] / above.sum()
        for direction in [units[structure.plane or 0]] if structure.braced else units:
            row = structure.drift_row(storey, direction, (centre[0], centre[1]))
            structure.geometric.append(structure.add_row(row, float(-GRAVITY * above.sum() / height)))
        if structure.axes == 3 and not structure.braced:
            inertia = masses[storey:, 2].sum() + above @ ((centres[storey:] - centre) ** 2).sum(axis=1)
            structure.geometric.append(structure.add_row(_twist(structure, storey), float(-GRAVITY * inertia / height)))


def _add_jacks(structure: Structure) -> None:
    for storey, centre in enumerate(structure.centres):
        rows = [structure.drift_row(storey, unit, centre) for unit in DIRECTIONS.values()]
        structure.jacks.append([structure.add_row(row, 0.0) for row in (*rows, _twist(structure, storey))])


def _twist(structure: Structure, storey: int) -> Row:
    return {structure.floor_dofs[storey][2]: 1.0} | ({structure.floor_dofs[storey - 1][2]: -1.0} if storey else {})
