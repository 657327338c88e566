"""The ductility of a wall's edge, which is two or three springs in a row.

The springs at the foot and the head are short, so their own ductility would depend on how the edge is divided. The
plastic elongation of all of them is therefore spread over the length of the wall's plastic hinge:

    μ = 1 + Σ (μᵢ − 1)·ℓᵢ/ℓp,   summed over the springs that have yielded
"""

import numpy as np

from yure.base.values import Floats, Integers
from yure.model.components.wall_edge import WallEdge
from yure.solver.elements.contract import WALL_EDGE_ELONGATION
from yure.solver.system.element_index import Outputs


def edge_springs(outputs: Outputs) -> tuple[Integers, Floats]:
    """Each edge's springs among those that are reported, and their ℓᵢ/ℓp. Both are (edge, 3), from the foot up.

    An edge of two springs lists its last one again, with a share of 0.
    """
    edges = dict[tuple[str, int], list[tuple[int, float]]]()
    for place in np.flatnonzero(outputs.quantities == WALL_EDGE_ELONGATION).tolist():
        if isinstance(law := outputs.laws[place], WallEdge) and law.number is not None:
            name = outputs.names[place]
            key = name.rpartition("-")[0] if law.number else name, int(outputs.storeys[place])
            edges.setdefault(key, []).append((place, law.length / law.hinge_length))
    rows = np.reshape([[*each, (each[-1][0], 0.0)][:3] for each in edges.values()], (-1, 3, 2))
    return rows[..., 0].astype(np.int64), rows[..., 1].astype(float)


def over_the_hinge(ductilities: Floats, shares: Floats) -> Floats:
    """Give the edge's μ to its lowest spring, which stands for it, and to each other that has yielded.

    `ductilities` is (…, edge, spring). Until a spring yields, the edge's μ is the largest of theirs.
    """
    whole = np.minimum(ductilities.max(axis=-1, keepdims=True), 1.0)
    whole += (np.maximum(ductilities - 1, 0.0) * shares).sum(axis=-1, keepdims=True)
    return np.where((ductilities > 1) | (np.arange(3) == 0), whole, ductilities)
