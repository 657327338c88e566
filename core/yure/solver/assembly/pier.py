"""A pier as displacement-based beam elements with two Gauss points each. Its nodes are the structure's floors."""

import math

from yure.messages import InputError
from yure.model.pier import Pier
from yure.solver import sections
from yure.solver.structure import CURVATURE, STRAIN, Row, Structure, combined
from yure.units import GRAVITY

GAUSS_POINTS = (0.5 - 0.5 / math.sqrt(3), 0.5 + 0.5 / math.sqrt(3))
_DIRECTIONS = ("", "x", "y")


def add_pier(structure: Structure, pier: Pier) -> None:
    if pier.base_axial_force >= pier.squash_load:
        raise InputError(
            "model.crushed",
            "the pier cannot carry its weight: {weight:,.0f} kN on a section that is crushed at {strength:,.0f} kN",
            weight=pier.base_axial_force,
            strength=pier.squash_load,
        ).at(field="top_mass")
    length = pier.height / pier.elements
    # For each node: sway along X and Y, their slopes, and settlement. The base has none.
    nodes: list[list[Row]] = [[{}] * 5]
    for level in range(1, pier.elements + 1):
        mass = (
            pier.mass_per_length * length
            if level < pier.elements
            else pier.mass_per_length * length / 2 + pier.top_mass
        )
        structure.add_floor([mass, mass], length)
        dofs = [*structure.floor_dofs[-1], structure.add_dof(), structure.add_dof(), structure.add_dof(mass)]
        structure.constant_load[dofs[-1]] = GRAVITY * mass
        nodes.append([{dof: 1.0} for dof in dofs])

    fibre_elements = pier.elements - pier.linear_elements
    stiffness = sections.uncracked_stiffness(pier) / (length / 2)
    x, y, areas = pier.concrete_fibres()
    gross = (pier.linear_modulus or pier.concrete.modulus) / (length / 2) * (areas * [x**0, x**2, y**2]).sum(axis=1)
    for element in range(pier.elements):
        for point in GAUSS_POINTS:
            first, rows = len(structure.rows), _section_rows(nodes[element], nodes[element + 1], length, point)
            if element >= fibre_elements:
                added = [structure.add_row(*each) for each in zip(rows, gross.tolist(), _DIRECTIONS, strict=True)]
                structure.own_damping |= (
                    {} if pier.linear_damping is None else dict.fromkeys(added, pier.linear_damping)
                )
                continue
            for index, (row, label) in enumerate(zip(rows, ("N", "X", "Y"), strict=True)):
                name = f"z = {(element + point) * length:.2f} m, {label}"
                quantity = CURVATURE if index else STRAIN
                structure.add_spring(row, float(stiffness[index, index]), name, element, quantity, _DIRECTIONS[index])
            structure.crushing[first] = pier.crushing_strain * length / 2
            structure.couplings += [(first + i, first + j, float(stiffness[i, j])) for i, j in sections.OFF_DIAGONAL]
    structure.first_spring = 6 * fibre_elements


def attach_sections(structure: Structure, pier: Pier) -> None:
    """Once all rows are there, as the coupled pairs are numbered after them."""
    structure.sections = sections.sections_of(
        pier, structure.first_spring // 3, pier.height / pier.elements / 2, len(structure.rows)
    )


def _section_rows(foot: list[Row], head: list[Row], length: float, point: float) -> list[Row]:
    """Shortening and curvatures at `point` of the element, times half its length. Curvature is Hermite's cubic's."""
    chord = (3 - 6 * point) / length
    bends = [
        combined(
            (chord, head[axis]), (-chord, foot[axis]), (3 * point - 2, foot[2 + axis]), (3 * point - 1, head[2 + axis])
        )
        for axis in (0, 1)
    ]
    return [combined((0.5, head[4]), (-0.5, foot[4])), *bends]
