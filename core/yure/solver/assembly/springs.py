"""The kinds of model that are masses on springs."""

import math

import numpy as np

from yure.model import EccentricBuilding, MultipleShearSpring, Oscillator, ShearBuilding
from yure.solver.structure import DIRECTIONS, Structure


def add_oscillator(structure: Structure, model: Oscillator) -> None:
    structure.add_floor([model.mass], model.height)
    structure.add_spring(structure.drift_row(0, DIRECTIONS["x"]), model.spring, "X", 0)


def add_star(structure: Structure, model: MultipleShearSpring) -> None:
    structure.add_floor([model.mass, model.mass], model.height)
    spring, structure.exhaustion_drift = model.single_spring, model.spring.exhaustion_deformation
    for angle in model.angles:
        row = structure.drift_row(0, (math.cos(angle), math.sin(angle)))
        structure.add_spring(row, spring, f"{math.degrees(angle):.4g}°", 0)


def add_shear(structure: Structure, model: ShearBuilding) -> None:
    for index, storey in enumerate(model.storeys):
        structure.add_floor([storey.mass], storey.height)
        structure.add_spring(structure.drift_row(index, DIRECTIONS["x"]), storey.spring, "X", index)


def add_eccentric(structure: Structure, model: EccentricBuilding) -> None:
    for index, storey in enumerate(model.storeys):
        structure.add_floor(
            [storey.mass, storey.mass, storey.inertia], storey.height, (storey.centre[0], storey.centre[1])
        )
        lines = [[frame.position for frame in storey.resisting(direction)] for direction in "yx"]
        structure.edges.append(np.array([[*map(min, lines)], [*map(max, lines)]]))
        for frame in storey.frames:
            row = structure.drift_row(index, DIRECTIONS[frame.direction], (frame.position, frame.position))
            structure.add_spring(row, frame.spring, frame.label, index, direction=frame.direction)
