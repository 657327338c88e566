"""The ductility of a wall's edge, which is two or three springs in a row.

The springs at the foot and the head are short, so their own ductility would depend on how the edge is divided. The
plastic elongation of all of them is therefore spread over the length of the wall's plastic hinge:

    μ = 1 + Σ (μᵢ − 1)·ℓᵢ/ℓp,   summed over the springs that have yielded
"""

from collections.abc import Sequence

import numpy as np

from yure.base.values import Floats, Integers
from yure.model.components.wall_edge import WallEdge
from yure.solver.materials.hysteresis import Law


def edge_springs(laws: Sequence[Law]) -> tuple[Integers, Floats]:
    """Each edge's springs among those that have these `laws`, and their ℓᵢ/ℓp. Both are (edge, 3), from the foot up.

    An edge of two springs lists its last one again, with a share of 0.
    """
    edges = list[list[tuple[int, float]]]()
    for place, law in enumerate(laws):
        if type(law) is WallEdge and law.number is not None:
            edges += [[]] * (law.number == 0)
            edges[-1].append((place, law.length / law.hinge_length))
    rows = np.reshape([[*each, (each[-1][0], 0.0)][:3] for each in edges], (-1, 3, 2))
    return rows[..., 0].astype(np.int64), rows[..., 1].astype(float)


def over_the_hinge(ductilities: Floats, shares: Floats) -> Floats:
    """Give the edge's μ to each of its springs that has yielded. `ductilities` is (…, edge, spring)."""
    whole = 1 + (np.maximum(ductilities - 1, 0.0) * shares).sum(axis=-1, keepdims=True)
    return np.where(ductilities > 1, whole, ductilities)
