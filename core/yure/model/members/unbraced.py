"""Members in line that act as one: the lengths over which they can buckle, and their spans."""

import functools
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
import scipy

from yure.base.values import Floats, Integers
from yure.model.members.geometry import UNTIED, Geometry

# Two members are in line if the cosine between them is over this. A member braces another along a direction with
# which it makes a cosine over the second.
_IN_LINE, _BRACING = 0.999, 0.3
# The pieces of an arch or a bent column continue each other if the cosine between them is over this: a bend of 60°.
_BENT = 0.49
# A member that lies almost wholly inside its joints keeps its flexible length as its clear length.
_LEAST_CLEAR = 0.2
# With beams of k times its own EI/L, a portal's column has no moment at (3k + 1)/(6k + 1) of its height. Below this k
# that is nearer to its head than to its middle.
_LEAST_RESTRAINT = 1 / 6


def _meeting(ends: Integers, is_open: np.ndarray) -> dict[int, list[int]]:
    """The lines at each node that `is_open` marks."""
    meeting = dict[int, list[int]]()
    for line, side in np.argwhere(is_open[ends]).tolist():
        meeting.setdefault(int(ends[line, side]), []).append(line)
    return meeting


def _pairs_in_line(lines: list[int], directions: Floats) -> Iterator[tuple[int, int]]:
    cosines = np.abs(directions[lines] @ directions[lines].T)
    return ((lines[one], lines[other]) for one, other in np.argwhere(np.triu(cosines > _IN_LINE, 1)).tolist())


def _bent_pairs(lines: list[int], outward: Floats) -> Iterator[tuple[int, int]]:
    """The lines that continue each other round a bend, each being the other's straightest way on.

    `outward` are their directions away from the node at which they meet.
    """
    cosines = -outward @ outward.T
    onward = cosines.argmax(axis=1).tolist() if lines else []
    for one, other in enumerate(onward):
        if one < other and onward[other] == one and _BENT < cosines[one, other] <= _IN_LINE:
            yield lines[one], lines[other]


def _summed_over_runs(lengths: Floats, joined: list[tuple[int, int]]) -> Floats:
    """For each entry, the sum of the `lengths` of all that are `joined` to it, directly or through others."""
    places = np.reshape(joined, (-1, 2)).T.astype(int)
    links = scipy.sparse.coo_array((np.ones(len(joined)), places), shape=(len(lengths),) * 2)
    runs = scipy.sparse.csgraph.connected_components(links, directed=False)[1]
    return np.asarray(np.bincount(runs, lengths)[runs])


def _cantilevers(ends: Integers, meeting: dict[int, list[int]]) -> np.ndarray:
    """Marks the lines that lead only to a free end. `meeting` has the nodes that nothing else holds."""
    is_free, waiting = np.zeros(len(ends), dtype=bool), list(meeting)
    while waiting:
        if len(left := [each for each in meeting.get(waiting.pop(), ()) if not is_free[each]]) == 1:
            is_free[left] = True
            waiting += ends[left[0]].tolist()
    return is_free


class Unbraced(NamedTuple):
    """Where the members can buckle."""

    lengths: Floats
    """(member, bending about y or z): the length between the nodes that hold it against that bending."""
    dividing_ends: np.ndarray
    """(member, bending about y or z, start or end): marks the ends that lie within that length."""


def lone_nodes(geometry: Geometry, floors: Sequence[Any]) -> np.ndarray:
    """Marks the nodes of columns that a floor ties only because they lie at its level, as in a porch or an atrium.

    No beam reaches them, though the floor has beams elsewhere. So there is no slab to hold them.
    """
    members, is_reached = geometry.members, np.zeros(len(geometry.positions), dtype=bool)
    is_reached[members.ends[~members.is_steep]] = is_reached[geometry.walls.corners] = True
    framed = [
        at for at, floor in enumerate(floors) if floor.nodes is None and is_reached[geometry.floor_of == at].any()
    ]
    is_passed = np.bincount(members.ends.ravel(), minlength=len(is_reached)) == 2
    return np.asarray(np.isin(geometry.floor_of, framed) & ~is_reached & is_passed)


def unbraced(geometry: Geometry, is_pinned: np.ndarray, is_lone: np.ndarray) -> Unbraced:
    """The members' unbraced lengths.

    Members in line, or round the bend of an arch, count as one through a node that no floor, support, other member or
    brace holds across them. A cantilever holds nothing, and counts twice its own length. So does a column at a
    node that only rigid joints keep from swaying. A bar with a pinned end holds
    only if it leads to something that is held. `is_pinned` marks the members that have one. No floor holds the
    nodes that `is_lone` marks.
    """
    members, count = geometry.members, len(geometry.members.lengths)
    directions, ends = (
        np.vstack([members.axes[:, 0], geometry.braces.axes[:, 0]]),
        np.vstack([members.ends, geometry.braces.ends]),
    )
    is_open = ~geometry.is_supported & ((geometry.floor_of == UNTIED) | is_lone)
    is_open[geometry.bearings.ends] = False
    meeting, joined = _meeting(ends, is_open), list[tuple[int, int]]()
    is_cantilever = _cantilevers(ends, meeting)
    is_rigid = np.append(~is_pinned, np.zeros(len(ends) - count, dtype=bool)) & ~is_cantilever

    @functools.cache
    def are_held(*across: float, by_joints: bool = True) -> np.ndarray:
        """Marks the nodes that lines with a component along this direction join to a held node or a rigid joint."""
        is_along = np.abs(directions @ across) >= _BRACING
        anchors = ~is_open
        anchors[ends[is_along & is_rigid & by_joints]] = True
        return _summed_over_runs(anchors.astype(float), ends[is_along].tolist()) > 0

    def is_held(node: int, pair: tuple[int, int], across: Floats) -> bool:
        """Two pieces hold their own bend only as a triangle does: if both of their far ends are held."""
        if not are_held(*across.round(2).tolist())[node]:
            return False
        others = [each for each in meeting[node] if each not in pair and not is_cantilever[each]]
        is_triangle = is_open[ends[list(pair)]].sum() == 2
        return bool(is_triangle or np.any(np.abs(directions[others] @ across.round(2)) >= _BRACING))

    dividing, sways = np.zeros((count, 2, 2), dtype=bool), np.zeros((count, 2), dtype=bool)
    for node, lines in meeting.items():
        own = [each for each in lines if each < count]
        outward = directions[own] * np.where(ends[own, :1] == node, 1, -1)
        for one, other in (*_pairs_in_line(own, directions), *_bent_pairs(own, outward)):
            # Bending about y moves a member along its z.
            for plane, across in enumerate(members.axes[one, [2, 1]]):
                its_plane = int(np.abs(members.axes[other, [2, 1]] @ across).argmax())
                if is_held(node, (one, other), across):
                    is_firm = are_held(*across.round(2).tolist(), by_joints=False)[node]
                    sways[[one, other], [plane, its_plane]] |= members.is_steep[one] and not is_firm
                else:
                    joined.append((2 * one + plane, 2 * other + its_plane))
                    dividing[[one, other], [plane, its_plane]] |= members.ends[[one, other]] == node
    lengths = _summed_over_runs(np.repeat(members.lengths * (1 + is_cantilever[:count]), 2), joined)
    lengths *= 1 + (_summed_over_runs(sways.ravel().astype(float), joined) > 0)
    return Unbraced(lengths.reshape(-1, 2), dividing)


def _pieces_in_line(geometry: Geometry) -> list[tuple[int, int]]:
    """The pairs of members into which one beam or column is divided.

    A beam ends at a column, a wall or a support, and a column at a beam, a floor or a support.
    """
    members, joined = geometry.members, list[tuple[int, int]]()
    is_steep, is_open = members.is_steep, ~geometry.is_supported
    is_open[geometry.bearings.ends] = is_open[geometry.walls.corners] = False
    for node, lines in _meeting(members.ends, is_open).items():
        if not is_steep[lines].any() or (is_steep[lines].all() and geometry.floor_of[node] == UNTIED):
            joined += _pairs_in_line(lines, members.axes[:, 0])
    return joined


def whole_spans(geometry: Geometry) -> Floats:
    """Each member's length L, with that of the others into which the same beam or column is divided."""
    return _summed_over_runs(geometry.flexible_lengths, _pieces_in_line(geometry))


def _restraints(geometry: Geometry, stiffnesses: Floats) -> Floats:
    """(member, plane, end): the sum of `stiffnesses`, also by member, plane and end, that resists each end's turning.

    The member's own is in the sum. Torsion is left out, as it resists little.
    """
    ends, about = geometry.members.ends, geometry.members.axes[:, 1:]
    at_nodes = np.zeros((len(geometry.positions), 3, 3))
    np.add.at(at_nodes, ends, np.einsum("mpe,mpi,mpj->meij", stiffnesses, about, about))
    return np.asarray(np.einsum("meij,mpi,mpj->mpe", at_nodes[ends], about, about))


def _pieces_in_planes(geometry: Geometry, has_beam: np.ndarray) -> tuple[list[tuple[int, int]], np.ndarray]:
    """As `_pieces_in_line` for each plane, with the pieces numbered 2·member + plane, and where they meet.

    Between floors a column runs on past a beam that lies in its other plane. `has_beam` is (member, plane, end).
    """
    members, joined, is_dividing = geometry.members, list[tuple[int, int]](), np.zeros(has_beam.shape, dtype=bool)
    is_steep, is_open = members.is_steep, ~geometry.is_supported
    is_open[geometry.bearings.ends] = is_open[geometry.walls.corners] = False
    for node, lines in _meeting(members.ends, is_open).items():
        columns = [each for each in lines if is_steep[each]]
        if columns and geometry.floor_of[node] != UNTIED:
            continue
        for one, other in _pairs_in_line(columns or lines, members.axes[:, 0]):
            for plane in range(2):
                if columns and has_beam[one, plane, members.ends[one] == node].any():
                    continue
                its_plane = int(np.abs(members.axes[other, 1:] @ members.axes[one, 1 + plane]).argmax())
                joined.append((2 * one + plane, 2 * other + its_plane))
                is_dividing[[one, other], [plane, its_plane]] |= members.ends[[one, other]] == node
    return joined, is_dividing


def shear_spans(geometry: Geometry, rigidities: Floats, is_released: np.ndarray, is_held: np.ndarray) -> Floats:
    """(member, plane, end): the distance from each hinge to where sway is taken to cause no moment.

    That is the middle of the whole beam or column, or its far end if little keeps that from turning in this plane. A
    hinge where two pieces meet has half of its own piece. `rigidities` are EI by member and plane. `is_released` is
    (member, plane, end). `is_held` marks the nodes that a support keeps from turning.
    """
    members, lengths, is_held = geometry.members, geometry.flexible_lengths, is_held.copy()
    is_held[geometry.walls.corners] = True
    is_steep, own = members.is_steep[:, None, None], (rigidities / lengths[:, None])[..., None]
    joined, is_dividing = _pieces_in_planes(
        geometry, _restraints(geometry, own * ~is_released * ~is_steep) > 0.01 * own
    )
    others = _restraints(geometry, own * ~is_released) - own
    is_free = (others < np.where(is_steep, _LEAST_RESTRAINT, 1e-6) * own) & ~is_held[members.ends][:, None]
    hinged = (is_released | (is_free & ~is_dividing)).any(axis=2)
    has_pin = _summed_over_runs(hinged.ravel().astype(float), joined) > 0
    whole = _summed_over_runs(np.repeat(lengths, 2), joined) * np.where(has_pin, 1.0, 0.5)
    return np.where(is_dividing, lengths[:, None, None] / 2, whole.reshape(-1, 2, 1))


def clear_lengths(geometry: Geometry, sections: Sequence[Any]) -> Floats:
    """h₀ of each member. A column ends at the faces of the beams that it meets, and a beam at those of the columns."""
    members, faces = geometry.members, np.zeros(geometry.members.ends.shape)
    sizes = np.reshape([(getattr(each, "width", 0.0), getattr(each, "depth", 0.0)) for each in sections], (-1, 2))
    sides = members.axes[:, 1:] * sizes[..., None]
    for node, lines in _meeting(members.ends, np.ones(len(geometry.positions), dtype=bool)).items():
        is_across = members.is_steep[lines, None] != members.is_steep[lines]
        extents = np.linalg.norm(np.einsum("ax,bsx->abs", members.axes[lines, 0], sides[lines]), axis=-1)
        faces[lines, (members.ends[lines, 1] == node).astype(int)] = (extents * is_across).max(axis=1) / 2
    clear = members.lengths - np.maximum(faces, geometry.rigid_ends).sum(axis=1)
    return np.asarray(np.where(clear > _LEAST_CLEAR * geometry.flexible_lengths, clear, geometry.flexible_lengths))


def overhangs(geometry: Geometry) -> np.ndarray:
    """Marks the beams whose whole span reaches a column, a wall or a support at one end only."""
    members, is_held = geometry.members, geometry.is_supported.copy()
    is_held[members.ends[members.is_steep]] = is_held[geometry.bearings.ends] = is_held[geometry.walls.corners] = True
    held_ends = _summed_over_runs(is_held[members.ends].sum(axis=1).astype(float), _pieces_in_line(geometry))
    return np.asarray(~members.is_steep & (held_ends < 2))
