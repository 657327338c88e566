"""The ductility of a wall's edge, which is three springs in a row.

The springs at the foot and the head are short, so their own ductility would depend on how the edge is divided. The
plastic elongation of all three is therefore spread over the length of the wall's plastic hinge:

    μ = 1 + Σ (μᵢ − 1)·ℓᵢ/ℓp,   summed over the springs that have yielded
"""

from collections.abc import Sequence

import numpy as np

from yure.base.values import Floats, Integers
from yure.model.components.wall_edge import WallEdge
from yure.solver.materials.hysteresis import Law


def edge_places(laws: Sequence[Law]) -> Integers:
    """(edge, spring from the foot up): the indices among the reported springs that have these `laws`."""
    feet = [place for place, law in enumerate(laws) if isinstance(law, WallEdge) and law.number == 0]
    return np.array(feet, dtype=np.int64)[:, None] + np.arange(3)


def hinge_shares(laws: Sequence[Law]) -> Floats:
    """ℓᵢ/ℓp, in the shape of `edge_places`."""
    shares = [law.length / law.hinge_length for law in laws if isinstance(law, WallEdge) and law.number is not None]
    return np.reshape(shares, (-1, 3))


def over_the_hinge(ductilities: Floats, shares: Floats) -> Floats:
    """Give the edge's μ to each of its springs that has yielded. `ductilities` is (…, edge, spring)."""
    whole = 1 + (np.maximum(ductilities - 1, 0.0) * shares).sum(axis=-1, keepdims=True)
    return np.where(ductilities > 1, whole, ductilities)
