"""Each kind of model as masses, rows and springs. Nothing else in the solver knows the kinds apart."""

from typing import Any

import numpy as np

from yure.assembly.devices import attach_devices
from yure.assembly.frame import add_frame, attach_members
from yure.assembly.pier import add_pier, attach_sections
from yure.assembly.springs import add_eccentric, add_oscillator, add_shear, add_star
from yure.base.messages import InputError
from yure.base.units import GRAVITY
from yure.model import Model
from yure.solver.modal import eigenpairs
from yure.solver.structure import DIRECTIONS, Structure

# For each kind: what adds its masses and rows, and what then attaches its members, sections or devices.
_BUILDERS: dict[str, tuple[Any, Any]] = {
    "oscillator": (add_oscillator, attach_devices),
    "mss": (add_star, None),
    "shear": (add_shear, attach_devices),
    "eccentric": (add_eccentric, attach_devices),
    "pier": (add_pier, attach_sections),
    "frame": (add_frame, attach_members),
}


def assemble(model: Model, *, p_delta: bool = False, braced: bool = False, jacks: bool = False) -> Structure:
    """`jacks` adds a slack row on each storey's drifts and twist, for `DisplacementControl.jack`."""
    structure = Structure(braced=braced)
    add, attach = _BUILDERS[model.kind]
    add(structure, model)
    if p_delta:
        _add_p_delta(structure)
    if jacks:
        _add_jacks(structure)
    if attach is not None:
        attach(structure, model)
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


def _add_p_delta(structure: Structure) -> None:
    """The weight above a storey leans on its drift, and on its twist through the weight's spread over the plan."""
    masses = np.array(structure.masses)[np.array(structure.floor_dofs)]
    centres, units = np.array(structure.centres), list(DIRECTIONS.values())[: structure.axes]
    for storey, height in enumerate(structure.heights):
        if height is None:
            raise InputError("model.no-height", "P-Δ needs the model's height").at(field="height")
        # A bearing's ends cannot turn, so the beams above and below take the weight's leaning.
        if storey in structure.bearings_alone:
            continue
        above = masses[storey:, 0]
        centre = above @ centres[storey:] / above.sum()
        for direction in [units[structure.plane or 0]] if structure.braced else units:
            row = structure.drift_row(storey, direction, (centre[0], centre[1]))
            structure.geometric.append(structure.add_row(row, float(-GRAVITY * above.sum() / height)))
        if structure.axes == 3 and not structure.braced:
            inertia = masses[storey:, 2].sum() + above @ ((centres[storey:] - centre) ** 2).sum(axis=1)
            structure.geometric.append(
                structure.add_row(structure.twist_row(storey), float(-GRAVITY * inertia / height))
            )


def _add_jacks(structure: Structure) -> None:
    for storey in range(len(structure.centres)):
        rows = [*structure.centre_drift_rows(storey), structure.twist_row(storey)]
        structure.jacks.append([structure.add_row(row, 0.0) for row in rows])
