"""Whether a pushed curve has come far enough to show its yield force."""

import numpy as np
from numpy.typing import NDArray

from yure.analysis.springs import SpringSet
from yure.model.equal_area import last_stretch
from yure.solver.structure import ROTATION
from yure.values import Floats

# Of the secant stiffness. A curve that still has more than this to lose is not near its strength.
_STIFFNESS_TO_LOSE = 0.1


def has_yielded(
    drifts: Floats, shears: Floats, springs: SpringSet, deformations: Floats, forces: Floats, own: NDArray[np.bool_]
) -> bool:
    """Whether the curve's last slope is, nearly all, the hardening of those of its `own` springs that have yielded.

    A spring's part in that slope is Δforce·Δdeformation/Δdrift², so shears times drifts must be work in kJ.
    """
    stretch = last_stretch(drifts)
    if stretch is None:
        return False
    first, last = stretch
    yielded = own & (springs.sizes(deformations[: first + 1]).max(axis=0) >= springs.yield_deformations)
    spent = yielded | (own & np.isinf(springs.yield_deformations))
    moved = drifts[last] - drifts[first]
    parts = (forces[last] - forces[first]) * (deformations[last] - deformations[first]) / moved**2
    # The hinges of the floor below harden a storey too, by up to as much as its own.
    hardening = (parts * np.where(springs.quantities == ROTATION, 2.0, 1.0))[spent].sum()
    to_lose = max(parts[own & ~spent].sum(), (shears[last] - shears[first]) / moved - hardening)
    return bool(yielded.any() and to_lose <= _STIFFNESS_TO_LOSE * np.abs(shears).max() / abs(drifts[last]))
