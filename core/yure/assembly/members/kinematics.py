"""How the parts of a member model deform when its nodes move, and how its loads reach the nodes.

    v = T·d,   d = C·u

d holds the six components of every node, at 6·node + component. After the model's own nodes comes one for each floor,
at its centre of mass, then those inside the edges of walls, and then one for each joint panel. C puts in the supports
and the rigid floors, so that u holds only the free components.
"""

import functools
from collections.abc import Sequence
from typing import Any

import numpy as np
import scipy

from yure.assembly.members.joints import JointRows
from yure.assembly.members.walls import WallRows
from yure.base.values import Floats, Integers
from yure.model import MemberModel
from yure.model.members.geometry import UNTIED, Lines
from yure.model.members.parts import DIRECTIONS
from yure.solver.sparse import LinearForm, combined
from yure.solver.system.nodes import RX, RZ, X, Y, Z

ELONGATION, ACROSS_Y, ACROSS_Z, TWIST, ABOUT_Y, ABOUT_Z, OF_A_MEMBER = 0, 1, 2, 3, 4, 6, 8
"""A member's rows of T. `ACROSS_Y` and `ACROSS_Z` are its nodes' relative movements, for P-Δ. `ABOUT_Y` and `ABOUT_Z`
are
each the first of two: the rotations from the chord at the start and at the end. A brace or a damper has the first
three rows."""
# Weights under this share of those that they were summed from are what rounding has left of a zero.
_CANCELLED = 1e-11

type Matrix = Any


def product(left: Matrix, right: Matrix) -> Matrix:
    """left·right, without the terms that cancel. So a beam in a rigid floor has no elongation at all."""
    whole = (left @ right).tocsr()
    kept = whole.multiply(abs(whole) > _CANCELLED * (abs(left) @ abs(right))).tocsr()
    kept.eliminate_zeros()
    return kept


class Kinematics:
    def __init__(self, model: MemberModel) -> None:
        self.model, geometry = model, model.geometry
        self.node_count, self.first_inner = len(model.nodes), len(model.nodes) + len(model.floors)
        self.walls = WallRows(model, self.first_inner)
        self.joints = JointRows(model, self.first_inner + len(self.walls.inner_positions))
        self.size = 6 * (self.first_inner + len(self.walls.inner_positions) + len(self.joints.keys))
        self.floor_masses, self.floor_centres = self._floors_with_their_nodes()
        """(floor; mass or inertia) and (floor; x or y), including the masses of the nodes that each floor ties."""
        self.positions = np.vstack(
            [
                geometry.positions,
                np.column_stack([self.floor_centres, geometry.levels]),
                self.walls.inner_positions,
                self.joints.positions,
            ]
        )
        self.constraints = self._constraints()
        """C"""
        self.released = np.array(
            [
                [key in (end or ()) for key in ("my", "mz", "t") for end in (each.release_start, each.release_end)]
                for each in model.members
            ],
            dtype=bool,
        ).reshape(-1, 3, 2)
        """(member; about y, about z or in torsion; start or end)"""
        self.springs = [
            (index, DIRECTIONS.index(key), stiffness)
            for index, node in enumerate(model.nodes)
            for key, stiffness in (node.springs or {}).items()
            if stiffness
        ]
        """The support springs, as (node, component, stiffness)."""
        blocks = (
            self._with_joints(self._with_walls(self._rows(geometry.members, self._of_members()))),
            self._rows(geometry.braces, _relative_movements(len(model.braces))),
            self._rows(geometry.dampers, _relative_movements(len(model.dampers))),
            self._of_bearings(),
            self._matrix([row.form for row in self.walls.rows]),
            self._matrix([{key: 1.0} for key in self.joints.keys]),
            scipy.sparse.eye_array(self.size, format="csr")[[6 * node + each for node, each, _ in self.springs]],
        )
        (
            self.first_brace,
            self.first_damper,
            self.first_bearing,
            self.first_wall,
            self.first_joint,
            self.first_spring,
        ) = np.cumsum([block.shape[0] for block in blocks[:-1]]).tolist()
        """Where their rows of T begin. A bearing has its two shears, and then its elongation."""
        self.deformations = scipy.sparse.vstack(blocks, format="csr")
        """T"""
        self.compatibility = product(self.deformations, self.constraints)
        """B = T·C"""
        self.member_loads = np.einsum(
            "mij,mj->mi", geometry.members.axes, np.reshape([each.load or (0, 0, 0) for each in model.members], (-1, 3))
        )
        """(member; along its x, y or z), in kN/m. A beam on a wall has none, since it does not span."""
        self.member_loads[np.abs(self.member_loads) < 1e-12 * np.abs(self.member_loads).max(initial=0.0)] = 0.0
        self.member_loads[model.wall_layout.beams] = 0.0
        self.loads = self._nodal_loads()
        """On d."""

    def _floors_with_their_nodes(self) -> tuple[Floats, Floats]:
        """A floor's node lies at the centre of all the mass that moves with it, so that the mass matrix is diagonal."""
        model, masses, centres = self.model, [], []
        for index, floor in enumerate(model.floors):
            tied = (model.geometry.floor_of == index) & (model.node_masses[:, X] > 0)
            each = np.append(floor.mass, model.node_masses[tied, X])
            offsets = np.vstack([(0.0, 0.0), model.geometry.positions[tied, :2] - floor.centre])
            shift = each @ offsets / each.sum()
            masses.append((each.sum(), floor.inertia + each @ ((offsets - shift) ** 2).sum(axis=1)))
            centres.append(floor.centre + shift)
        return np.reshape(masses, (-1, 2)), np.reshape(centres, (-1, 2))

    @functools.cached_property
    def is_free(self) -> np.ndarray:
        """(node, component): marks those that are neither held nor tied."""
        geometry, is_free = self.model.geometry, np.ones((self.size // 6, 6), dtype=bool)
        is_free[self.node_count :, Z:RZ] = False
        is_free[self.first_inner :] = np.arange(6) == Z
        is_free[len(is_free) - len(self.joints.keys) :] = np.arange(6) == RX
        is_free[np.ix_(np.flatnonzero(geometry.floor_of != UNTIED), (X, Y, RZ))] = False
        for index in np.flatnonzero(geometry.is_supported):
            is_free[index, self.model.nodes[index].held] = False
        return is_free

    def _constraints(self) -> Matrix:
        floor_of, free = self.model.geometry.floor_of, np.flatnonzero(self.is_free)
        tied = np.flatnonzero(floor_of != UNTIED)
        masters = self.node_count + floor_of[tied]
        (x, y, _), ones = (self.positions[tied] - self.positions[masters]).T, np.ones(len(tied))
        terms = (X, X, ones), (Y, Y, ones), (RZ, RZ, ones), (X, RZ, -y), (Y, RZ, x)
        rows = np.concatenate([free, *(6 * tied + own for own, _, _ in terms)])
        columns = np.concatenate([free, *(6 * masters + other for _, other, _ in terms)])
        weights = np.concatenate([np.ones(len(free)), *(each for _, _, each in terms)])
        return scipy.sparse.csr_array((weights, (rows, columns)), shape=(self.size, self.size))

    def _rows(self, lines: Lines, local: Floats, axes: Floats | None = None) -> Matrix:
        """`local` is (line, row, start or end, translation or rotation, along or about the line's x, y or z)."""
        weights = np.einsum("lrekj,lji->lreki", local, lines.axes if axes is None else axes)
        weights[np.abs(weights) < 1e-15] = 0.0
        count = local.shape[0] * local.shape[1]
        columns = np.broadcast_to((6 * lines.ends[:, None, :, None] + np.arange(6)), (*local.shape[:3], 6))
        matrix = scipy.sparse.csr_array(
            (weights.ravel(), columns.flatten(), 12 * np.arange(count + 1)), shape=(count, self.size)
        )
        matrix.eliminate_zeros()
        return matrix

    def _of_members(self) -> Floats:
        """The chord joins the ends of the flexible length L. It turns by −Δw/L about y, and by Δv/L about z.

        Those ends lie a and b from the nodes, so a node's rotation moves them across the member too.
        """
        lengths, rigid = self.model.geometry.flexible_lengths[:, None], self.model.geometry.rigid_ends
        local = np.zeros((len(lengths), OF_A_MEMBER, 2, 2, 3))
        local[:, :TWIST], local[:, TWIST, :, 1, 0] = _relative_movements(len(lengths)), (-1, 1)
        for row, about, across, sense in ((ABOUT_Y, 1, 2, 1), (ABOUT_Z, 2, 1, -1)):
            for end in (0, 1):
                local[:, row + end, :, 0, across] = sense * np.array([-1, 1]) / lengths
                local[:, row + end, :, 1, about] = rigid / lengths + np.eye(2)[end]
        local[:, ABOUT_Y:][self.released[:, :2].reshape(-1, 4)] = 0.0
        local[self.released[:, 2].any(axis=1), TWIST] = 0.0
        on_walls, is_upright = self.model.wall_layout.beams, np.abs(self.model.geometry.members.axes[:, 2, 2]) > 0.999
        local[on_walls[is_upright[on_walls]], ABOUT_Y:ABOUT_Z] = 0.0
        return local

    def _matrix(self, forms: Sequence[LinearForm]) -> Matrix:
        starts = np.append(0, np.cumsum([len(each) for each in forms], dtype=np.int64))
        keys = np.array([key for each in forms for key in each], dtype=np.int64)
        weights = np.array([weight for each in forms for weight in each.values()], dtype=float)
        return scipy.sparse.csr_array((weights, keys, starts), shape=(len(forms), self.size))

    def _with_walls(self, rows: Matrix) -> Matrix:
        """A concrete column on a wall's edge bends with the wall. So the wall's shear is taken out of its chord."""
        if not (columns := self.model.wall_layout.columns):
            return rows
        geometry, changes = self.model.geometry, [dict[int, float]()] * rows.shape[0]
        for line, index in columns.items():
            (along, y, z), drift = geometry.members.axes[index], self.walls.shear_drift(line)
            for plane, (row, across) in enumerate(((ABOUT_Y, -z), (ABOUT_Z, y))):
                weights = np.sign(along[Z]) * across[:2] / geometry.flexible_lengths[index]
                for end in np.flatnonzero(~self.released[index, plane]).tolist():
                    changes[OF_A_MEMBER * index + row + end] = combined(*zip(weights.tolist(), drift, strict=True))
        return (rows + self._matrix(changes)).tocsr()

    def _with_joints(self, rows: Matrix) -> Matrix:
        if not self.joints.keys:
            return rows
        changes = [dict[int, float]() for _ in range(rows.shape[0])]
        for member, plane, end, key, weight in self.joints.in_end_rotations():
            if not self.released[member, plane, end]:
                changes[OF_A_MEMBER * member + ABOUT_Y + 2 * plane + end][key] = weight
        return (rows + self._matrix(changes)).tocsr()

    def _of_bearings(self) -> Matrix:
        """δx = Δux − h·(ry₁ + ry₂)/2 and δy = Δuy + h·(rx₁ + rx₂)/2, so that each node takes half of the moment."""
        lines = self.model.geometry.bearings
        local = _relative_movements(len(lines.lengths))
        local[:, X, :, 1, Y], local[:, Y, :, 1, X] = -lines.lengths[:, None] / 2, lines.lengths[:, None] / 2
        return self._rows(lines, local, np.broadcast_to(np.eye(3), (len(local), 3, 3)))

    def _nodal_loads(self) -> Floats:
        """A member's load reaches its nodes as that of a simple beam does, through the rigid ends."""
        geometry, loads = self.model.geometry, np.zeros((self.size // 6, 6))
        for index, node in enumerate(self.model.nodes):
            if node.load:
                loads[index, : len(node.load)] = node.load
        per_metre = np.reshape([each.load or (0.0, 0.0, 0.0) for each in self.model.members], (-1, 3))
        turning = np.cross(geometry.members.axes[:, 0], per_metre)
        for end, sense in enumerate((1, -1)):
            half, rigid = geometry.flexible_lengths[:, None] / 2, geometry.rigid_ends[:, end, None]
            both = np.hstack([per_metre * (half + rigid), sense * turning * rigid * (half + rigid / 2)])
            np.add.at(loads, geometry.members.ends[:, end], both)
        self.joints.add_loads(loads.ravel(), turning)
        return loads.ravel()

    def member_rows(self, row: int) -> Integers:
        """The rows of T that hold one deformation, such as `ELONGATION`, of every member."""
        return np.arange(row, self.first_brace, OF_A_MEMBER)

    def load_rotations(self, bending_stiffnesses: Floats) -> Floats:
        """θw (member, plane, start or end): a simple beam's end rotations w·L³/(24EI).

        The argument is (member, plane).
        """
        at_start = self.member_loads[:, [2, 1]] * (-1, 1) * self.model.geometry.flexible_lengths[:, None] ** 3
        return np.asarray((at_start / (24 * bending_stiffnesses))[..., None] * (1, -1))


def _relative_movements(count: int) -> Floats:
    """The end's translations less the start's, in the layout that `Kinematics._rows` takes."""
    local = np.zeros((count, 3, 2, 2, 3))
    local[:, :, 0, 0], local[:, :, 1, 0] = -np.eye(3), np.eye(3)
    return local
