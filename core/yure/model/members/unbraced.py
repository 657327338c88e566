"""Members in line that act as one: the lengths over which they can buckle, and their spans."""

import functools
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import scipy

from yure.base.values import Floats, Integers
from yure.model.members.geometry import UNTIED, Geometry

# Two members are in line if the cosine between them is over this. A member braces another along a direction with
# which it makes a cosine over the second.
_IN_LINE, _BRACING = 0.999, 0.3


def _meeting(ends: Integers, is_open: np.ndarray) -> dict[int, list[int]]:
    """The lines at each node that `is_open` marks."""
    meeting = dict[int, list[int]]()
    for line, side in np.argwhere(is_open[ends]).tolist():
        meeting.setdefault(int(ends[line, side]), []).append(line)
    return meeting


def _pairs_in_line(lines: list[int], directions: Floats) -> Iterator[tuple[int, int]]:
    cosines = np.abs(directions[lines] @ directions[lines].T)
    return ((lines[one], lines[other]) for one, other in np.argwhere(np.triu(cosines > _IN_LINE, 1)).tolist())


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


def unbraced(geometry: Geometry, is_pinned: np.ndarray) -> Unbraced:
    """The members' unbraced lengths.

    Members in line count as one through a node that no floor, support, other member or brace holds across them. A
    cantilever holds nothing, and counts twice its own length. A bar with a pinned end holds only if it leads to
    something that is held. `is_pinned` marks the members that have one.
    """
    members, count = geometry.members, len(geometry.members.lengths)
    directions, ends = (
        np.vstack([members.axes[:, 0], geometry.braces.axes[:, 0]]),
        np.vstack([members.ends, geometry.braces.ends]),
    )
    is_open = ~geometry.is_supported & (geometry.floor_of == UNTIED)
    is_open[geometry.bearings.ends] = False
    meeting, joined = _meeting(ends, is_open), list[tuple[int, int]]()
    is_cantilever = _cantilevers(ends, meeting)
    is_rigid = np.append(~is_pinned, np.zeros(len(ends) - count, dtype=bool)) & ~is_cantilever

    @functools.cache
    def are_held(*across: float) -> np.ndarray:
        """Marks the nodes that lines with a component along this direction join to a held node or a rigid joint."""
        is_along = np.abs(directions @ across) >= _BRACING
        anchors = ~is_open
        anchors[ends[is_along & is_rigid]] = True
        return _summed_over_runs(anchors.astype(float), ends[is_along].tolist()) > 0

    dividing = np.zeros((count, 2, 2), dtype=bool)
    for node, lines in meeting.items():
        for one, other in _pairs_in_line([each for each in lines if each < count], directions):
            # Bending about y moves a member along its z.
            for plane, across in enumerate(members.axes[one, [2, 1]]):
                if not are_held(*across.round(2).tolist())[node]:
                    its_plane = int(np.abs(members.axes[other, [2, 1]] @ across).argmax())
                    joined.append((2 * one + plane, 2 * other + its_plane))
                    dividing[[one, other], [plane, its_plane]] |= members.ends[[one, other]] == node
    lengths = _summed_over_runs(np.repeat(members.lengths * (1 + is_cantilever[:count]), 2), joined)
    return Unbraced(lengths.reshape(-1, 2), dividing)


def whole_spans(geometry: Geometry) -> Floats:
    """Each member's length L, with that of the others into which the same beam or column is divided.

    A beam ends at a column or a support, and a column at a beam, a floor or a support.
    """
    members, joined = geometry.members, list[tuple[int, int]]()
    is_steep, is_open = members.is_steep, ~geometry.is_supported
    is_open[geometry.bearings.ends] = False
    for node, lines in _meeting(members.ends, is_open).items():
        if not is_steep[lines].any() or (is_steep[lines].all() and geometry.floor_of[node] == UNTIED):
            joined += _pairs_in_line(lines, members.axes[:, 0])
    return _summed_over_runs(geometry.flexible_lengths, joined)
