"""The lengths over which a member model's members can buckle."""

import numpy as np
import scipy

from yure.base.values import Floats
from yure.model.members.geometry import UNTIED, Geometry

# Two members are in line if the cosine between them is over this. A member braces another along a direction with
# which it makes a cosine over the second.
_IN_LINE, _BRACING = 0.999, 0.3


def unbraced_lengths(geometry: Geometry) -> Floats:
    """(member, bending about y or z): the length between the nodes that hold it against that bending.

    Members in line count as one through a node that no floor, support, other member or brace holds across them.
    """
    members, meeting = geometry.members, dict[int, list[int]]()
    directions = np.vstack([members.axes[:, 0], geometry.braces.axes[:, 0]])
    is_held = geometry.is_supported.copy()
    is_held[geometry.bearings.ends] = True
    for line, ends in enumerate(np.vstack([members.ends, geometry.braces.ends]).tolist()):
        for node in ends:
            if not is_held[node] and geometry.floor_of[node] == UNTIED:
                meeting.setdefault(node, []).append(line)
    count, joined = len(members.lengths), list[tuple[int, int]]()
    for lines in meeting.values():
        cosines = np.abs(directions[lines] @ directions[lines].T)
        for first, second in np.argwhere(np.triu(cosines > _IN_LINE, 1)).tolist():
            one, other = lines[first], lines[second]
            # Bending about y moves a member along its z.
            for plane, across in enumerate(members.axes[one, [2, 1]] if other < count else ()):
                if np.abs(directions[lines] @ across).max() < _BRACING:
                    joined.append(
                        (2 * one + plane, 2 * other + int(np.abs(members.axes[other, [2, 1]] @ across).argmax()))
                    )
    links = scipy.sparse.coo_array(
        (np.ones(len(joined)), np.reshape(joined, (-1, 2)).T.astype(int)), shape=(2 * count,) * 2
    )
    runs = scipy.sparse.csgraph.connected_components(links, directed=False)[1]
    return np.asarray(np.bincount(runs, np.repeat(members.lengths, 2))[runs].reshape(-1, 2))
