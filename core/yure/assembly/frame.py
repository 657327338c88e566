"""A space frame: three degrees of freedom a floor, and at each joint a rise and the slopes in its two planes."""

import numpy as np

from yure.assembly.columns import columns_of, couple
from yure.base.values import Integers
from yure.model.grid_frame.frame import SpaceFrame
from yure.model.grid_frame.members import members
from yure.model.grid_frame.parts import Bending, Node, TwoSided
from yure.solver.members import Members
from yure.solver.springs import Resister
from yure.solver.structure import AXIAL, DIRECTIONS, LIFT, ROTATION, STRETCH, Reported, Row, Structure, combined

_RISE = "z"


class _Joints:
    """Numbered level by level with the floor's own three in the middle, which keeps the band narrow."""

    def __init__(self, structure: Structure, model: SpaceFrame) -> None:
        self.structure, self.model = structure, model
        used = {
            (node, part)
            for member in members(model).bending
            for node in (member.start, member.end)
            for part in (member.direction, _RISE)
        }
        self.dofs: dict[tuple[Node, str], int] = {}
        for level, storey in enumerate(model.storeys, 1):
            here = sorted(key for key in used if key[0][0] == level)
            for index, key in enumerate(here):
                if index == len(here) // 2:
                    structure.add_floor(
                        [storey.mass, storey.mass, model.inertia(level - 1)], storey.height, model.centre(level - 1)
                    )
                self.dofs[key] = structure.add_dof()

    def part(self, node: Node, part: str) -> Row:
        return {self.dofs[node, part]: 1.0} if node[0] else {}

    def drift(self, node: Node, direction: str) -> Row:
        point = self.model.grid_x[node[1]], self.model.grid_y[node[2]]
        return self.structure.drift_row(node[0] - 1, DIRECTIONS[direction], point)

    def fall(self, start: Node, end: Node) -> Row:
        return combined((1.0, self.part(start, _RISE)), (-1.0, self.part(end, _RISE)))

    def end_rotations(self, member: Bending) -> list[Row]:
        """Against the chord between the ends of the rigid zones.

        A positive slope leans a column along its direction.
        """
        slopes = [self.part(node, member.direction) for node in (member.start, member.end)]
        across = self.drift(member.end, member.direction) if member.is_column else self.fall(member.start, member.end)
        near, far = (-zone / member.length for zone in member.zones)
        return [
            combined((1 / member.length, across), (near - at_start, slopes[0]), (far - 1 + at_start, slopes[1]))
            for at_start in (1, 0)
        ]


def _below(node: Node) -> Node:
    return node[0] - 1, node[1], node[2]


def _flexibility(member: Bending) -> tuple[float, float]:
    bending, shear = member.length / (6 * member.bending_stiffness), 1 / (member.shear_stiffness * member.length)
    return bending + shear, shear - bending


def add_frame(structure: Structure, model: SpaceFrame) -> None:
    joints, parts = _Joints(structure, model), members(model)
    structure.plane = model.plane
    for storey in range(len(model.storeys)):
        places = np.array([(model.grid_x[i], model.grid_y[j]) for _, i, j in model.placed(storey, "columns")])
        structure.edges.append(np.array([places.min(axis=0), places.max(axis=0)]))
    for member in parts.bending:
        for end, hinge in zip("ij", member.hinges, strict=True):
            structure.add_spring({}, hinge, f"{member.name} {end}", member.storey, ROTATION)
    for member in parts.bending:
        own, across = _flexibility(member)
        own += member.length / (6 * member.bending_stiffness)
        first, second = (
            structure.add_row(row, own / (own**2 - across**2), member.direction) for row in joints.end_rotations(member)
        )
        coupling = -across / (own**2 - across**2)
        structure.couplings += [(first, second, coupling), (second, first, coupling)]
    axial_rows = [
        structure.add_row(
            joints.fall(column.end, _below(column.end)), float(column.section.stiffnesses[0] / column.height)
        )
        for column in parts.columns
    ]
    for column, row_number in zip(parts.columns, axial_rows, strict=True):
        structure.axial[row_number] = column.storey
        structure.couplings += couple(2 * len(parts.bending) + column.first_hinge, row_number)
    structure.first_spring = len(structure.rows)
    for panel in parts.panels:
        # What is left of the drift once the panel's turning as a rigid body is taken away.
        turn = -model.storeys[panel.storey].height / (2 * panel.length)
        falls = joints.fall(panel.start, panel.end), joints.fall(_below(panel.start), _below(panel.end))
        row = combined((1.0, joints.drift(panel.start, panel.direction)), (turn, falls[0]), (turn, falls[1]))
        structure.add_spring(row, panel.spring, panel.name, panel.storey, direction=panel.direction)
    for edge in parts.edges:
        structure.axial[len(structure.rows)], structure.column_rows[edge.end] = edge.storey, len(structure.rows)
        structure.add_spring(joints.fall(edge.end, _below(edge.end)), edge.spring, edge.name, edge.storey, LIFT)
    structure.reported += [
        Reported(row_number, f"{column.name} N", column.storey, AXIAL)
        for column, row_number in zip(parts.columns, axial_rows, strict=True)
    ]
    for node, stiffness in parts.axial_stiffness.items():
        if node not in structure.column_rows:
            structure.column_rows[node] = structure.add_row(joints.fall(node, _below(node)), stiffness)
            structure.axial[structure.column_rows[node]] = node[0] - 1


def attach_members(structure: Structure, model: SpaceFrame) -> None:
    """Once all rows are there, as the coupled pairs are numbered after them."""
    parts = members(model)
    planes = [column.first_hinge // 2 + axis for column in parts.columns for axis in (0, 1)]
    structure.members = Members(
        first_row=2 * len(parts.bending),
        first_pair=len(structure.rows),
        flexibility=np.array([_flexibility(member) for member in parts.bending]),
        independent=np.setdiff1d(np.arange(len(parts.bending), dtype=np.int64), planes),
        columns=columns_of(structure, model, parts),
        edges=_rows_of(structure, LIFT),
        panels=_rows_of(structure, STRETCH),
        axial_rows=np.array([structure.column_rows[node] for node in parts.axial_stiffness], dtype=np.int64),
        other_planes=np.array(parts.other_planes, dtype=np.int64),
        per_shear=1 / np.array([each.clear_length * each.shear_strength for each in parts.bending]),
        reported=np.array([each.row for each in structure.reported], dtype=np.int64),
        per_yield=1 / np.array([_yield_deformations(structure.resisters[each.row]) for each in structure.reported]),
    )


def _rows_of(structure: Structure, quantity: int) -> Integers:
    return np.array([each.row for each in structure.reported if each.quantity == quantity], dtype=np.int64)


def _yield_deformations(resister: Resister) -> tuple[float, float]:
    """In the positive sense and the negative. A wall's edge yields only as it stretches."""
    if isinstance(resister, float):
        return np.inf, np.inf
    if isinstance(resister, TwoSided):
        return resister.positive.yield_point[0], resister.negative.yield_point[0]
    return resister.yield_point[0], np.inf if resister.kind == "wall-edge" else resister.yield_point[0]
