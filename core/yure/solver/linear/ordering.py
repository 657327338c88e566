"""The order of the equations, which decides how much work a factorisation takes.

No one order suits all buildings. A tower is best taken level by level. A wide, low building is best taken across its
plan, with the rigid floors' equations last, since each of those is coupled to a whole level. So a few orders are tried,
and the cheapest is kept.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import scipy

from yure.base.values import Floats, Integers

# A band this narrow is left as it is.
_NARROW = 16


class Graph(NamedTuple):
    """Element `elements[n]` touches the equation `equations[n]`. All the equations of one element are coupled."""

    size: int
    elements: Integers
    equations: Integers

    def first_coupled(self, numbers: Integers) -> Integers:
        """The skyline: for each equation, the first one that it is coupled to, when equation e has `numbers[e]`."""
        own, tops = numbers[self.equations], np.arange(self.size)
        least = np.full(self.elements.max(initial=-1) + 1, self.size)
        np.minimum.at(least, self.elements, own)
        np.minimum.at(tops, own, least[self.elements])
        return tops.astype(np.int64)


def band_width(tops: Integers) -> int:
    """The diagonal included."""
    return int((np.arange(len(tops)) - tops).max()) + 1


def skyline_size(tops: Integers) -> int:
    """How many numbers the factors take."""
    return int((np.arange(len(tops)) - tops + 1).sum())


def skyline_work(tops: Integers) -> float:
    """Twice the multiplications of a factorisation: Σ c², where c counts the columns that reach up to each row."""
    reaching = np.cumsum(np.bincount(tops, minlength=len(tops))) - np.arange(len(tops))
    return float(np.sum(reaching.astype(float) ** 2))


def order_equations(graph: Graph, positions: Floats, is_floor: np.ndarray, *, for_skyline: bool) -> Integers:
    """Each equation's new number. `positions` is (equation; x, y or z), and `is_floor` marks those of rigid floors."""
    given = np.arange(graph.size)
    if graph.size <= _NARROW or band_width(graph.first_coupled(given)) <= _NARROW:
        return given
    cost = skyline_work if for_skyline else band_width
    candidates = (given, *(np.argsort(order) for order in _orders(graph, positions, is_floor)))
    return min(candidates, key=lambda numbers: cost(graph.first_coupled(numbers)))


def _orders(graph: Graph, positions: Floats, is_floor: np.ndarray) -> Iterator[Integers]:
    """Each lists the equations from first to last."""
    x, y, z = positions.T
    yield _level_by_level(np.lexsort((y, x, z)), z, is_floor)
    yield _level_by_level(np.lexsort((x, y, z)), z, is_floor)
    yield np.lexsort((z, y, x, is_floor))
    yield np.lexsort((z, x, y, is_floor))
    yield _reverse_cuthill_mckee(graph, np.zeros_like(is_floor))
    if is_floor.any():
        yield _reverse_cuthill_mckee(graph, is_floor)


def _level_by_level(order: Integers, z: Floats, is_floor: np.ndarray) -> Integers:
    """A rigid floor's equations go into the middle of their level, which keeps them nearest to all that they touch."""
    joints, floors = order[~is_floor[order]], order[is_floor[order]]
    middles = sum(np.searchsorted(z[joints], z[floors], side) for side in ("left", "right")) // 2
    return np.insert(joints, middles, floors)


def _reverse_cuthill_mckee(graph: Graph, comes_last: np.ndarray) -> Integers:
    kept = ~comes_last[graph.equations]
    entries = np.ones(kept.sum(), dtype=bool), (graph.elements[kept], graph.equations[kept])
    touching = scipy.sparse.csr_array(entries, shape=(graph.elements.max() + 1, graph.size))
    order = scipy.sparse.csgraph.reverse_cuthill_mckee((touching.T @ touching).tocsr(), symmetric_mode=True)
    return np.append(order[~comes_last[order]], np.flatnonzero(comes_last))
