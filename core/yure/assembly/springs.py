"""The kinds of model that are masses on springs."""

import math
from collections.abc import Sequence
from functools import partial

import numpy as np

from yure.assembly.devices import add_devices
from yure.model import EccentricBuilding, MultipleShearSpring, Oscillator, ShearBuilding
from yure.model.storeys.shear import Base
from yure.model.storeys.storey import Storey
from yure.solver.structure import DIRECTIONS, GROUND, ROTATION, STRETCH, Reported, Row, Structure, combined


def _drift(structure: Structure, storey: int, direction: str, point: tuple[float, float]) -> Row:
    return structure.drift_row(storey, DIRECTIONS[direction], point)


def _damp(structure: Structure, rows: Sequence[int], index: int, storey: Storey, own: float | None = None) -> None:
    """An isolation storey takes no damping. `index` is the storey's."""
    structure.row_storeys |= dict.fromkeys(rows, index)
    ratio = 0.0 if storey.bearings else storey.damping_ratio if own is None else own
    structure.own_damping |= {} if ratio is None else dict.fromkeys(rows, ratio)


def add_oscillator(structure: Structure, model: Oscillator) -> None:
    structure.add_floor([model.mass], model.height)
    devices = add_devices(structure, model, partial(_drift, structure))
    structure.add_spring(structure.drift_row(0, DIRECTIONS["x"]), model.spring, "X", 0)
    structure.reported += devices


def add_star(structure: Structure, model: MultipleShearSpring) -> None:
    structure.add_floor([model.mass, model.mass], model.height)
    spring, structure.exhaustion_drift = model.single_spring, model.spring.exhaustion_deformation
    for angle in model.angles:
        row = structure.drift_row(0, (math.cos(angle), math.sin(angle)))
        structure.add_spring(row, spring, f"{math.degrees(angle):.4g}°", 0)


def _add_base(structure: Structure, base: Base | None) -> Row:
    """Returns its rocking. Its rows are added later, after the devices'."""
    if base is not None and base.sway_stiffness:
        structure.base = structure.add_dof(base.mass)
    return {structure.add_dof(base.inertia): 1.0} if base is not None and base.rocking_stiffness else {}


def _add_ground(structure: Structure, row: Row, stiffness: float | None, dashpot: float, quantity: int) -> None:
    if stiffness:
        structure.held.append(added := structure.add_row(row, float(stiffness)))
        structure.own_damping[added], structure.dashpots[added] = 0.0, dashpot
        structure.reported.append(Reported(added, "Kh" if quantity == STRETCH else "Kr", 0, quantity, GROUND))


def add_shear(structure: Structure, model: ShearBuilding) -> None:
    """A bending storey adds the floor's rotation and, since only the springs yield, their own deformation."""
    turns, inner, racking = [_add_base(structure, model.base)], list[Row](), list[Row]()
    for index, storey in enumerate(model.storeys):
        inner.append({structure.add_dof(): 1.0} if storey.bending_stiffness else {})
        structure.add_floor([storey.mass], storey.height)
        turns.append({structure.add_dof(): 1.0} if storey.bending_stiffness else turns[-1])
        turned = [(-storey.height / 2, turn) for turn in turns[-2:]]
        racking.append(combined((1.0, structure.drift_row(index, DIRECTIONS["x"])), *turned))
    devices = add_devices(structure, model, lambda storey, direction, _: racking[storey] if direction == "x" else {})
    for index, storey in enumerate(model.storeys):
        first, springs = len(structure.rows), storey.all_springs
        for number, spring in enumerate(springs, 1):
            structure.add_spring(
                inner[index] or racking[index], spring, f"X{number}" if len(springs) > 1 else "X", index
            )
        if bending := storey.bending_stiffness:
            structure.add_row(combined((1.0, turns[index + 1]), (-1.0, turns[index])), bending / storey.height)
            structure.add_row(combined((1.0, racking[index]), (-1.0, inner[index])), 12 * bending / storey.height**3)
        _damp(structure, range(first, len(structure.rows)), index, storey)
    structure.reported += devices
    if base := model.base:
        _add_ground(structure, {structure.base or 0: 1.0}, base.sway_stiffness, base.sway_damping, STRETCH)
        _add_ground(structure, turns[0], base.rocking_stiffness, base.rocking_damping, ROTATION)


def add_eccentric(structure: Structure, model: EccentricBuilding) -> None:
    for storey in model.storeys:
        structure.add_floor(
            [storey.mass, storey.mass, storey.inertia], storey.height, (storey.centre[0], storey.centre[1])
        )
        lines = [[position for position, _ in storey.stiffnesses(direction)] for direction in "yx"]
        structure.edges.append(np.array([[*map(min, lines)], [*map(max, lines)]]))
    devices = add_devices(structure, model, partial(_drift, structure))
    for index, storey in enumerate(model.storeys):
        for frame in storey.frames:
            row = _drift(structure, index, frame.direction, (frame.position, frame.position))
            structure.add_spring(row, frame.spring, frame.label, index, direction=frame.direction)
            _damp(structure, [len(structure.rows) - 1], index, storey, frame.damping_ratio)
    structure.reported += devices
