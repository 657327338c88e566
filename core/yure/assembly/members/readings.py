"""How a member model's floors, storeys, frames and nodes are read from the solver's equations and forces."""

import numpy as np
import scipy

from yure.assembly.members.kinematics import Kinematics, Matrix, product
from yure.assembly.members.layout import ABSENT, Layout
from yure.base.values import Floats, Integers
from yure.model import MemberModel
from yure.model.members.geometry import TOLERANCE, UNTIED
from yure.model.members.storeys import frame_drifts
from yure.solver.sparse import Sparse
from yure.solver.system.nodes import RZ, X, Y
from yure.solver.system.readings import Readings
from yure.solver.system.structure import Structure


def _sparse(matrix: Matrix) -> Sparse:
    rows = matrix.tocsr()
    rows.eliminate_zeros()
    return Sparse(rows.indptr.astype(np.uint32), rows.indices.astype(np.uint32), rows.data.astype(float))


def _rigid_in_plan(nodes: Integers, offsets: Floats, size: int) -> Matrix:
    """(X, Y or twist; component of d): how nodes move with a rigid body in plan.

    `offsets` are theirs from its centre.
    """
    ones = np.ones(len(nodes))
    terms = (0, X, ones), (1, Y, ones), (2, RZ, ones), (2, X, -offsets[:, 1]), (2, Y, offsets[:, 0])
    rows, columns = np.repeat([row for row, _, _ in terms], len(nodes)), [6 * nodes + each for _, each, _ in terms]
    weights = np.concatenate([each for _, _, each in terms])
    return scipy.sparse.csr_array((weights, (rows, np.concatenate(columns))), shape=(3, size))


def _at_point(node: int, offset: Floats, size: int) -> Matrix:
    """(X, Y or twist; component of d): the movement of a point that lies `offset` from the node and moves with it."""
    entries = [1.0, -offset[1], 1.0, offset[0], 1.0], 6 * node + np.array([X, RZ, Y, RZ, RZ]), [0, 2, 4, 5]
    return scipy.sparse.csr_array(entries, shape=(3, size))


def top_node(model: MemberModel) -> int:
    """Where a model without floors is read: the heaviest of its highest nodes that have horizontal mass."""
    masses, heights = model.node_masses[:, :2].max(axis=1), model.geometry.positions[:, 2].round(3)
    return int(np.lexsort((masses, heights, masses > 0))[-1])


def carried_nodes(model: MemberModel, storey: int) -> Integers:
    """The nodes, with those of the floors, that a storey carries. Without floors they are all but the supports.

    A storey's shear is that at its foot, so it also carries the masses within it, such as a mezzanine's.
    """
    geometry, heights, has_mass = model.geometry, model.storey_heights, model.node_masses[:, :2].any(axis=1)
    if heights is None:
        return np.flatnonzero(~geometry.is_supported | has_mass)
    is_over_foot = geometry.positions[:, 2] > geometry.levels[storey] - heights[storey] + TOLERANCE
    is_carried = (geometry.floor_below >= storey) | (is_over_foot & has_mass & ~geometry.is_supported)
    return np.flatnonzero(np.append(is_carried, np.arange(len(heights)) >= storey))


def _with_the_ground(kinematics: Kinematics) -> np.ndarray:
    """Marks the components of d that no storey carries: those held, and those of a footing on springs beside floors."""
    model, is_ground = kinematics.model, np.zeros((kinematics.size // 6, 6), dtype=bool)
    for index in np.flatnonzero(model.geometry.is_supported).tolist():
        is_ground[index, model.nodes[index].held] = True
    for index, component, _ in kinematics.springs if model.floors else ():
        is_ground[index, component] = model.geometry.floor_of[index] == UNTIED
    return is_ground.ravel()


def _of_frames(model: MemberModel, size: int) -> tuple[Matrix, Integers]:
    drifts, heights = frame_drifts(model.geometry, model.columns), model.storey_heights
    weights, columns = [], []
    for column, (x, y) in drifts:
        assert heights is not None
        factor = heights[column.storey] / column.height
        weights += [factor * x, factor * y, -factor * x, -factor * y]
        columns += [6 * node + axis for node in (column.head, column.foot) for axis in (X, Y)]
    entries = np.array(weights, dtype=float), np.array(columns, dtype=np.int64), 4 * np.arange(len(drifts) + 1)
    storeys = np.array([each.column.storey for each in drifts], dtype=np.int64)
    return scipy.sparse.csr_array(entries, shape=(len(drifts), size)), storeys


def readings_of(layout: Layout, structure: Structure) -> Readings:
    """A storey's shear is the work that the elements' forces do when all that it carries is moved by one unit.

    The ground stays where it is. So what supports and their springs take at higher levels counts in the shear.
    """
    kinematics, model, keys = layout.kinematics, layout.kinematics.model, layout.equation_keys
    size, plan, is_real = kinematics.size, kinematics.positions[:, :2], keys < kinematics.size
    on_equations = scipy.sparse.csr_array(
        (np.ones(is_real.sum()), (keys[is_real], np.flatnonzero(is_real))), shape=(size, len(keys))
    )
    from_equations = kinematics.constraints @ on_equations
    nodes = list(range(kinematics.node_count, kinematics.first_inner)) or [top_node(model)]
    centres = np.array([floor.centre for floor in model.floors] or plan[nodes])
    floors = [_at_point(node, centre - plan[node], size) for node, centre in zip(nodes, centres, strict=True)]
    below = [_at_point(node, centre - plan[node], size) for node, centre in zip(nodes, centres[1:], strict=False)]
    drifts = [floors[0], *(upper - lower for upper, lower in zip(floors[1:], below, strict=True))]
    rows, can_move = np.flatnonzero(layout.places != ABSENT), ~_with_the_ground(kinematics)
    on_forces = scipy.sparse.csr_array(
        (np.ones(len(rows)), (rows, layout.places[rows])), shape=(len(layout.places), structure.deformation_count)
    )
    shears, inertias, by_components = [], [], kinematics.deformations.T.tocsr()
    for storey, centre in enumerate(centres):
        carried = carried_nodes(model, storey)
        moved = _rigid_in_plan(carried, plan[carried] - centre, size).multiply(can_move).tocsr()
        shears.append(product(moved, by_components) @ on_forces)
        inertias.append((moved @ on_equations).multiply(structure.system.mass))
    inertia, (frames, frame_storeys) = scipy.sparse.vstack(inertias, format="csr"), _of_frames(model, size)
    with_mass = np.flatnonzero([bool(node.mass or node.vertical_mass) for node in model.nodes])
    return Readings(
        floors=_sparse(scipy.sparse.vstack(floors) @ from_equations),
        drifts=_sparse(scipy.sparse.vstack(drifts) @ from_equations),
        shears=_sparse(scipy.sparse.vstack(shears)),
        inertias=_sparse(inertia),
        carried=np.ascontiguousarray(inertia @ np.column_stack([keys % 6 == X, keys % 6 == Y]).astype(float)),
        frames=_sparse(frames @ from_equations),
        frame_storeys=frame_storeys,
        nodes=_sparse(from_equations[(6 * with_mass[:, None] + np.arange(3)).ravel()]),
    )
