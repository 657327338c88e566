"""The elastic member model without P-Δ: whether it can stand, and the axial forces Ng that its loads cause."""

import functools
from typing import NoReturn

import numpy as np
import scipy

from yure.assembly.members.kinematics import ABOUT_Y, ELONGATION, OF_A_MEMBER, TWIST, Kinematics, Matrix
from yure.base.messages import InputError
from yure.base.values import Floats, Integers
from yure.model import MemberModel
from yure.model.members import strengths
from yure.model.members.sections import ConcreteColumn
from yure.solver.elements.contract import BendingPlane
from yure.solver.linear.elastic import Factorisation, NotPositiveDefinite, Triplets
from yure.solver.materials.hysteresis import Law
from yure.solver.system.nodes import RX, Node, described

# A rotation that only torsion resists may still spin freely, as a pin-ended bar does about its own axis. It gets a
# spring of this share of that torsional stiffness.
_AGAINST_SPINNING = 1e-10
# The search for a mechanism raises the matrix's diagonal by this share, so that it can always be factorised.
_SHIFT = 1e-12
# A movement is a mechanism if it strains the model by less than this share of what it would if each node moved alone.
_NO_STRAIN = 1e-17
# A load across a member is light if its fixed-end moment is under this share of the yield moment.
_LIGHT_LOAD = 0.1


class Elastic:
    """Raises `InputError` for a mechanism."""

    def __init__(self, model: MemberModel) -> None:
        self.model, self.kinematics = model, Kinematics(model)
        self.planes = self._planes()
        """For each member, its bending about y and about z."""
        bending = np.reshape([[plane.bending_stiffness for plane in both] for both in self.planes], (-1, 2))
        self.load_rotations = self.kinematics.load_rotations(bending)
        self.brace_laws = [self._brace_law(index) for index in range(len(model.braces))]
        self.stiffnesses = self._stiffnesses()
        """k, over the rows of T."""
        self.idle_directions, self.idle_stiffnesses = self._idle_rotations()
        """The rotations that are held because nothing resists them, as rows over d, and the springs that hold them."""
        self.movements = np.zeros(self.kinematics.size)
        """Under the loads, over d. A component that a floor ties is left at zero."""
        self.forces = self._under_the_loads()
        """Over the rows of T."""
        self.edge_strains, self.edge_loads = self.kinematics.walls.under_gravity(
            self.forces[self.kinematics.first_wall :]
        )
        """For each edge of a wall, its shortening and the compression in its strips."""
        self.wall_springs = self.kinematics.walls.shear_springs(self.edge_strains)

    def _planes(self) -> list[tuple[BendingPlane, ...]]:
        model, lengths = self.model, self.model.geometry.flexible_lengths.tolist()
        return [
            tuple(
                BendingPlane(
                    length,
                    strengths.bending_stiffness(member, section, plane),
                    section.elasticity.shear[plane],
                    tuple(released[plane]),
                )
                for plane in (0, 1)
            )
            for member, section, length, released in zip(
                model.members, model.member_sections, lengths, self.kinematics.released.tolist(), strict=True
            )
        ]

    def _brace_law(self, index: int) -> Law:
        brace, length = self.model.braces[index], float(self.model.geometry.braces.lengths[index])
        try:
            return strengths.brace_law(brace, self.model.section_named.get(brace.section or ""), length)
        except InputError as error:
            raise error.at(field=f"braces[{index + 1}]") from None

    def _stiffnesses(self) -> Matrix:
        model, kinematics = self.model, self.kinematics
        own, lengths = np.zeros(kinematics.deformations.shape[0]), model.geometry.flexible_lengths
        axial = [
            strengths.fibre_section(section).stiffnesses[0]
            if member.hinges == "interacting"
            else section.elasticity.axial
            for member, section in zip(model.members, model.member_sections, strict=True)
        ]
        own[kinematics.member_rows(ELONGATION)] = axial / lengths
        own[kinematics.member_rows(TWIST)] = [
            *map(strengths.torsional_stiffness, model.members, model.member_sections, strict=True)
        ] / lengths
        matrices = np.reshape([[plane.stiffness() for plane in both] for both in self.planes], (-1, 2, 2))
        starts = (kinematics.member_rows(ABOUT_Y)[:, None] + (0, 2)).ravel()
        own[starts], own[starts + 1] = matrices[:, 0, 0], matrices[:, 1, 1]
        own[kinematics.first_brace : kinematics.first_damper : 3] = [
            getattr(law, "stiffness", law) for law in self.brace_laws
        ]
        own[kinematics.first_damper : kinematics.first_bearing : 3] = [
            each.spring.stiffness if each.spring else 0.0 for each in model.dampers
        ]
        own[kinematics.first_bearing :] = [
            *(each.count * one for each in model.bearings for one in (*[each.secant(0)] * 2, each.vertical_stiffness)),
            *(row.stiffness for row in kinematics.walls.rows),
            *(panel.law.stiffness for panel in kinematics.joints.panels),
            *(stiffness for _, _, stiffness in kinematics.springs),
        ]
        across = scipy.sparse.csr_array((matrices[:, 0, 1], (starts, starts + 1)), shape=(len(own), len(own)))
        layout, gains = model.wall_layout, kinematics.walls.gains
        own[[OF_A_MEMBER * index + ELONGATION for line, index in layout.columns.items() if line not in gains]] = 0.0
        if gains:
            # The stiffness of a `boundary_column`.
            firsts = OF_A_MEMBER * np.array([layout.columns[line] for line in gains]) + ELONGATION
            sixths, plain = kinematics.first_wall + np.array(list(gains.values())), own[firsts]
            own[firsts], own[sixths] = 4 * plain, 12 * plain
            across += scipy.sparse.csr_array((-6 * plain, (firsts, sixths)), shape=across.shape)
        return (scipy.sparse.diags_array(own) + across + across.T).tocsr()

    def _resisted_rotations(self, rows: Integers) -> Floats:
        """(node, 3, 3): Σ w·wᵀ over these rows of B, where w are a row's weights on the node's rotations."""
        b, count = self.kinematics.compatibility[rows], self.kinematics.node_count
        about = [b[:, RX + axis : 6 * count : 6] for axis in range(3)]
        return np.array([[one.multiply(other).sum(axis=0) for one in about] for other in about]).T.copy()

    def _idle_rotations(self) -> tuple[Matrix, Floats]:
        kinematics, diagonal = self.kinematics, self.stiffnesses.diagonal()
        twists, is_held = kinematics.member_rows(TWIST), ~kinematics.is_free[: kinematics.node_count, RX:]
        by_bending = self._resisted_rotations(np.setdiff1d(np.flatnonzero(diagonal), twists))
        by_bending += is_held[:, None] * np.eye(3)
        by_all = by_bending + self._resisted_rotations(twists)
        scales = (kinematics.compatibility.power(2).T @ diagonal).reshape(-1, 6)[:, RX:].max(axis=1)
        directions, stiffnesses = [], []
        for resisted, share in ((by_all, 1.0), (by_bending, _AGAINST_SPINNING)):
            values, vectors = np.linalg.eigh(resisted)
            nodes, which = np.nonzero(values < 1e-12)
            weights = vectors[nodes, :, which] * ~is_held[nodes]
            entries = weights.ravel(), (6 * nodes[:, None] + np.arange(RX, 6)).ravel(), 3 * np.arange(len(nodes) + 1)
            directions.append(scipy.sparse.csr_array(entries, shape=(len(nodes), kinematics.size)))
            stiffnesses.append(share * np.maximum(scales[nodes], 1.0))
        matrix = scipy.sparse.vstack(directions, format="csr")
        matrix.eliminate_zeros()
        return matrix, np.concatenate(stiffnesses)

    def _matrix(self, free: Integers) -> Matrix:
        """The stiffness matrix over these components of d."""
        b, idle = self.kinematics.compatibility[:, free], self.idle_directions[:, free]
        return b.T @ self.stiffnesses @ b + idle.T @ scipy.sparse.diags_array(self.idle_stiffnesses) @ idle

    def end_moments_under(self, moments: Floats) -> Floats:
        """(moments about X or about Y, member, plane, end): the end moments under `moments`, one for each node."""
        kinematics, free = self.kinematics, np.flatnonzero(self.kinematics.is_free)
        loads = np.zeros((kinematics.size, 2))
        for axis in 0, 1:
            loads[6 * np.arange(len(moments)) + RX + axis, axis] = moments
        movements = _factorised(self._matrix(free)).solve((kinematics.constraints.T @ loads)[free])
        forces = self.stiffnesses @ (kinematics.compatibility[:, free] @ movements)
        return np.asarray(forces[kinematics.member_rows(ABOUT_Y)[:, None] + np.arange(4)].transpose(2, 0, 1)).reshape(
            2, -1, 2, 2
        )

    def sways_with_floors_held(self, forces: Floats) -> Floats:
        """(forces along X or along Y, node, X or Y): how far the nodes move under these `forces`, one for each node."""
        kinematics, is_free = self.kinematics, self.kinematics.is_free.copy()
        is_free[kinematics.node_count : kinematics.first_inner] = False
        free, movements = np.flatnonzero(is_free), np.zeros((2, kinematics.size))
        factorised = _factorised(self._matrix(free))
        for axis in 0, 1:
            loads = np.zeros(is_free.shape)
            loads[: kinematics.node_count, axis] = forces
            movements[axis, free] = factorised.solve(loads.ravel()[free])
        return movements.reshape(2, -1, 6)[:, : kinematics.node_count, :2]

    @functools.cached_property
    def has_elastic_middle(self) -> np.ndarray:
        """Marks the interacting concrete members whose load across them is too large for a middle section to crack.

        That section feels only the end moments. If it cracked under those of the load, they would be too small.
        """
        model, marks = self.model, np.zeros(len(self.model.members), dtype=bool)
        fixed_ends = (
            np.abs(self.kinematics.member_loads[:, [2, 1]]) * model.geometry.flexible_lengths[:, None] ** 2 / 12
        )
        for index in np.flatnonzero(fixed_ends.any(axis=1)).tolist():
            section = model.member_sections[index]
            if model.members[index].hinges == "interacting" and isinstance(section, ConcreteColumn):
                moments = [min(strengths.yield_moments(section, plane, 0.0) or (0.0,)) for plane in (0, 1)]
                marks[index] = (fixed_ends[index] > _LIGHT_LOAD * np.array(moments)).any()
        return marks

    def _under_the_loads(self) -> Floats:
        kinematics, k = self.kinematics, self.stiffnesses
        free = np.flatnonzero(kinematics.is_free)
        imposed = np.zeros(k.shape[0])
        imposed[kinematics.member_rows(ABOUT_Y)[:, None] + np.arange(4)] = self.load_rotations.reshape(-1, 4)
        if not len(free):
            return np.asarray(-k @ imposed)
        b, idle, matrix = kinematics.compatibility[:, free], self.idle_directions[:, free], self._matrix(free)
        loads = (kinematics.constraints.T @ kinematics.loads)[free] + b.T @ (k @ imposed)
        try:
            self._refuse_a_mechanism(matrix, b, free)
            displacements = _factorised(matrix).solve(loads)
        except NotPositiveDefinite as failure:
            self._refuse(np.eye(1, len(free), failure.equation)[0], free)
        self.movements[free] = displacements
        held = self.idle_stiffnesses * (idle @ displacements)
        if np.abs(held).max(initial=0.0) > 1e-7 * np.abs(loads).max():
            self._refuse(idle.T @ held, free)
        return np.asarray(k @ (b @ displacements - imposed))

    def _refuse_a_mechanism(self, matrix: Matrix, b: Matrix, free: Integers) -> None:
        """Find the softest movement by inverse iteration, and see whether it strains anything.

        A small pivot would not tell: rounding error can hide it, and a very stiff member can cause one.
        """
        diagonal, is_translation = np.maximum(matrix.diagonal(), 1e-3), free % 6 < RX
        shifted = _factorised(matrix + scipy.sparse.diags_array(_SHIFT * diagonal))
        shape = np.random.default_rng(0).standard_normal(len(free)) / np.sqrt(diagonal)
        # A floor's twist counts as a movement. A node's rotation does not, as it may spin without harm.
        counts = is_translation | (free >= 6 * self.kinematics.node_count)
        for _ in range(5 if counts.any() else 0):
            shape = shifted.solve(diagonal * shape * counts)
            shape /= np.sqrt(diagonal @ shape**2)
        deformations = b @ shape
        if counts.any() and deformations @ (self.stiffnesses @ deformations) < _NO_STRAIN:
            self._refuse(shape * counts, free)

    def _refuse(self, shape: Floats, free: Integers) -> NoReturn:
        """Name the node that moves most in `shape`, which is over the free components."""
        moves = np.abs(self.kinematics.constraints[:, free] @ shape).reshape(-1, 6)[: self.kinematics.node_count]
        moves[:, RX:] *= 1e-6
        node, component = divmod(int(moves.argmax()), 6)
        raise InputError(
            "members.mechanism",
            "the model is a mechanism: nothing holds {place} {direction}",
            **described(Node(self.model.nodes[node].name, (0, 0, 0), {}, None), component),
        ).at(field=f"nodes[{node + 1}]") from None

    @functools.cached_property
    def bends(self) -> np.ndarray:
        """(member, about y or z): whether it can have end moments. A beam in a rigid floor has none about z."""
        kinematics = self.kinematics
        rows = kinematics.member_rows(ABOUT_Y)[:, None] + np.arange(4)
        is_moved = (np.diff(kinematics.compatibility.indptr)[rows] > 0).reshape(-1, 2, 2).any(axis=2)
        return np.asarray((is_moved | (self.load_rotations[..., 0] != 0)) & ~kinematics.released[:, :2].all(axis=2))

    @functools.cached_property
    def member_axial_forces(self) -> Floats:
        """Ng at the middle of each member, positive in tension.

        A column that is part of a wall's edge has all the load on that edge, as in a space frame.
        """
        forces, walls = self.forces[self.kinematics.member_rows(ELONGATION)], self.kinematics.walls
        for line, index in self.model.wall_layout.columns.items():
            if line in walls.gains:
                forces[index] += self.forces[self.kinematics.first_wall + walls.gains[line]] / 2
            else:
                forces[index] = -self.edge_loads[line]
        return forces


def _factorised(matrix: Matrix) -> Factorisation:
    upper = scipy.sparse.triu(matrix, format="coo")
    return Factorisation(Triplets(matrix.shape[0], upper.row.astype(np.int64), upper.col.astype(np.int64), upper.data))


@functools.lru_cache(maxsize=4)
def elastic_model(model: MemberModel) -> Elastic:
    return Elastic(model)
