"""Finding the nodes that lie on lines. scipy.spatial could, but it would add a tenth to the installer's size."""

import numpy as np

from yure.base.values import Floats, Integers
from yure.model.members.geometry import TOLERANCE

# Each of the first three is square to one axis and slants to the others. So a line along that axis casts a point on it.
_COS, _SIN = np.cos(1.0), np.sin(1.0)
_DIRECTIONS = np.array([(_COS, _SIN, 0), (0, _COS, _SIN), (_SIN, 0, _COS), (0, 0, 1), (_COS**2, _COS * _SIN, _SIN)])
_PAIRS_AT_ONCE = 1_000_000


def on_lines(positions: Floats, starts: Floats, ends: Floats) -> Integers:
    """(pair, line or node): each node within `TOLERANCE` of each line from `starts` to `ends`, in the lines' order.

    Nodes and lines are projected on several directions. A line is tried only against the nodes in its shortest shadow.
    """
    projected, lines = _DIRECTIONS @ positions.T, np.arange(len(starts))
    orders, shadows = projected.argsort(axis=1), np.sort([_DIRECTIONS @ starts.T, _DIRECTIONS @ ends.T], axis=0)
    firsts, lasts = (
        np.array(
            [np.searchsorted(each[order], edge) for each, order, edge in zip(projected, orders, edges, strict=True)]
        )
        for edges in (shadows[0] - 1.01 * TOLERANCE, shadows[1] + 1.01 * TOLERANCE)
    )
    best = (lasts - firsts).argmin(axis=0)
    counts, found = (lasts - firsts)[best, lines], []
    for some in np.array_split(lines, 1 + counts.sum() // _PAIRS_AT_ONCE):
        line = np.repeat(some, counts[some])
        node = orders[best[line], firsts[best[line], line] + np.arange(len(line)) - np.searchsorted(line, line)]
        span, offset = (ends - starts)[line], positions[node] - starts[line]
        share = np.clip((offset * span).sum(axis=1) / np.maximum((span**2).sum(axis=1), 1e-300), 0, 1)
        found.append(np.column_stack([line, node])[np.linalg.norm(offset - share[:, None] * span, axis=1) <= TOLERANCE])
    return np.vstack(found)
