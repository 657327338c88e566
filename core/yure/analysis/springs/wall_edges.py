"""The ductility of a wall's edge, which is two or three springs in a row.

The springs at the foot and the head are short, so their own ductility would depend on how the edge is divided. The
plastic elongation of all of them is therefore spread over the length of the wall's plastic hinge:

    μ = 1 + Σ (μᵢ − 1)·ℓᵢ/ℓp,   summed over the springs that have yielded

A flange has two hinge lengths. What its own bending can explain is spread over its own ℓp: that is the difference in
elongation between its two ends. The rest comes from the bending of the longer wall, and is spread over that wall's.
"""

import functools
from typing import NamedTuple

import numpy as np

from yure.assembly.walls import FLANGE_BENDING
from yure.base.values import Floats, Integers
from yure.model.components.wall_edge import WallEdge, flange_springs
from yure.solver.elements.contract import WALL_EDGE_ELONGATION
from yure.solver.integrators.state import State
from yure.solver.system.element_index import Outputs
from yure.solver.system.structure import Structure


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


class Flanges(NamedTuple):
    """The reported springs that lie on flanges, and how far those flanges bend."""

    places: Integers
    hinge_ratios: Floats
    """The flange's own hinge length over that of the longer wall."""
    bending: Floats
    """(…, spring on a flange): the difference in elongation between the flange's ends, in m."""

    @classmethod
    def at(cls, rows: Floats, deformations: Floats) -> Flanges:
        """From the `rows` of `flange_rows`, and signed deformations (…, spring) that occur at the same time."""
        places, first, second = rows[:, :3].T.astype(np.int64)
        return cls(places, rows[:, 3], np.abs(deformations[..., first] - deformations[..., second]))

    @classmethod
    def at_peaks(cls, structure: Structure, state: State) -> Flanges:
        """With the largest bending so far, which need not come with the largest elongation. That errs safely."""
        rows = flange_rows(structure)
        bending = state.envelopes.resultants(structure, FLANGE_BENDING) if len(rows) else np.zeros(0)
        return cls(rows[:, 0].astype(np.int64), rows[:, 3], bending)

    def factors(self, plastic: Floats) -> Floats:
        """What turns each plastic deformation (…, spring), in m, into one that may be spread over its edge's own ℓp."""
        factors, on_flanges = np.ones_like(plastic), plastic[..., self.places]
        own = np.divide(self.bending, on_flanges, out=np.ones_like(on_flanges), where=on_flanges > self.bending)
        factors[..., self.places] = own + (1 - own) * self.hinge_ratios
        return factors

    def relieve(self, ductilities: Floats, yield_deformations: Floats) -> None:
        """Apply the `factors` to the plastic part of the springs' `ductilities`, in place."""
        beyond = np.zeros_like(ductilities)
        beyond[..., self.places] = np.maximum(ductilities[..., self.places] - 1, 0.0)
        plastic = np.multiply(beyond, yield_deformations, out=np.zeros_like(beyond), where=beyond > 0)
        ductilities -= beyond * (1 - self.factors(plastic))


@functools.lru_cache(maxsize=4)
def flange_rows(structure: Structure) -> Floats:
    """`flange_springs` of the reported springs, as an array."""
    return np.reshape(flange_springs(structure.outputs.laws), (-1, 4))
