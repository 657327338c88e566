"""A pier as displacement-based beam elements with two Gauss points each. Its nodes are the structure's floors."""

from yure.base.messages import InputError
from yure.base.units import GRAVITY
from yure.base.values import Floats
from yure.model.pier.cantilever import GAUSS_POINTS, Pier
from yure.model.pier.cracked import upper_stiffness
from yure.solver import sections
from yure.solver.structure import CURVATURE, STRAIN, Row, Structure, combined

_DIRECTIONS = ("", "x", "y")


def add_pier(structure: Structure, pier: Pier) -> None:
    if pier.base_axial_force >= pier.squash_load:
        raise InputError(
            "model.crushed",
            "the pier cannot carry its weight: {weight:,.0f} kN on a section that is crushed at {strength:,.0f} kN",
            weight=pier.base_axial_force,
            strength=pier.squash_load,
        ).at(field="top_mass")
    nodes, lengths = _add_nodes(structure, pier), pier.storey_heights.tolist()
    fibre_elements = 1 if pier.plastic_hinge else pier.elements - pier.linear_elements
    elastic = _elastic_stiffnesses(pier)
    for element, length in enumerate(lengths):
        foot, head = nodes[element : element + 2]
        if element == 0 and pier.plastic_hinge:
            _add_section(structure, pier, [head[4], head[2], head[3]], 0)
            continue
        for point in GAUSS_POINTS:
            rows = _section_rows(foot, head, length, point)
            if element < fibre_elements:
                _add_section(structure, pier, rows, element)
                continue
            added = [
                structure.add_row(*each)
                for each in zip(rows, (elastic / (length / 2)).tolist(), _DIRECTIONS, strict=True)
            ]
            structure.own_damping |= {} if pier.linear_damping is None else dict.fromkeys(added, pier.linear_damping)
    structure.first_spring = 3 * pier.section_count


def _add_nodes(structure: Structure, pier: Pier) -> list[list[Row]]:
    """For each: sway along X and Y, their slopes, and settlement. The base has none."""
    nodes: list[list[Row]] = [[{}] * 5]
    lengths = pier.storey_heights.tolist()
    for length, above in zip(lengths, [*lengths[1:], 0.0], strict=True):
        mass = pier.mass_per_length * (length + above) / 2 + pier.top_mass * (not above)
        structure.add_floor([mass, mass], length)
        sways = structure.floor_dofs[-1]
        # A hinge has one curvature, so its top's slope follows from its sway.
        is_hinge = pier.plastic_hinge and len(nodes) == 1
        arm = pier.hinge_top - pier.pivot_height
        slopes = [{dof: 1 / arm} if is_hinge else {structure.add_dof(): 1.0} for dof in sways]
        structure.constant_load[settlement := structure.add_dof(mass)] = GRAVITY * mass
        nodes.append([*({dof: 1.0} for dof in sways), *slopes, {settlement: 1.0}])
    return nodes


def _elastic_stiffnesses(pier: Pier) -> Floats:
    """EA, and EI along X and Y."""
    x, y, areas = pier.concrete_fibres()
    gross: Floats = (pier.linear_modulus or pier.concrete.modulus) * (areas * [x**0, x**2, y**2]).sum(axis=1)
    if pier.plastic_hinge and pier.linear_modulus is None:
        gross[1:] = upper_stiffness(pier, 0), upper_stiffness(pier, 1)
    return gross


def _section_length(pier: Pier) -> float:
    return pier.turning_length if pier.plastic_hinge else pier.height / pier.elements / 2


def _add_section(structure: Structure, pier: Pier, rows: list[Row], element: int) -> None:
    first, stiffness = len(structure.rows), sections.uncracked_stiffness(pier) / _section_length(pier)
    height = pier.section_heights[first // 3]
    for index, (row, label) in enumerate(zip(rows, ("N", "X", "Y"), strict=True)):
        name, quantity = f"z = {height:.2f} m, {label}", CURVATURE if index else STRAIN
        structure.add_spring(row, float(stiffness[index, index]), name, element, quantity, _DIRECTIONS[index])
    structure.crushing[first] = pier.crushing_strain * _section_length(pier)
    structure.couplings += [(first + i, first + j, float(stiffness[i, j])) for i, j in sections.OFF_DIAGONAL]


def attach_sections(structure: Structure, pier: Pier) -> None:
    """Once all rows are there, as the coupled pairs are numbered after them."""
    structure.sections = sections.sections_of(pier, pier.section_count, _section_length(pier), len(structure.rows))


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
