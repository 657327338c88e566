"""Whether a pushed curve has come far enough to show its yield force."""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from yure.analysis.springs.reported import SpringSet
from yure.base.values import Floats, Integers
from yure.model.components.equal_area import fitted_trilinear, last_stretch
from yure.model.components.springs import Takeda
from yure.solver.elements.contract import ROTATION, WALL_EDGE_ELONGATION

# Of the secant stiffness. A curve that still has more than this to lose is not near its strength.
_STIFFNESS_TO_LOSE = 0.1
_SHORTER_CURVES = 60


class Yielding:
    """Of one push. A curve's shears times its drifts must be work in kJ; `own` marks the springs behind it."""

    def __init__(self, springs: SpringSet, deformations: Floats, forces: Floats) -> None:
        self.springs, self.deformations, self.forces = springs, deformations, forces

    @cached_property
    def _yield_steps(self) -> Integers:
        beyond = self.springs.sizes(self.deformations) >= self.springs.yield_deformations
        return np.where(beyond.any(axis=0), beyond.argmax(axis=0), len(beyond))

    def _with_walls_below(self, own: NDArray[np.bool_]) -> NDArray[np.bool_]:
        """A wall that yields in bending turns all the storeys above."""
        lifted = (self.springs.quantities == WALL_EDGE_ELONGATION) & (self._yield_steps < len(self.deformations))
        return np.asarray(own | (lifted & (self.springs.storeys <= self.springs.storeys[own].max(initial=-1))))

    def is_complete(self, drifts: Floats, shears: Floats, own: NDArray[np.bool_]) -> bool:
        """Whether the curve's last slope is, nearly all, the hardening of springs that have yielded.

        A spring's part in that slope is Δforce·Δdeformation/Δdrift².
        """
        stretch, own = last_stretch(drifts), self._with_walls_below(own)
        if stretch is None or not (yielded := own & (self._yield_steps <= stretch[0])).any():
            return False
        first, last = stretch
        spent, moved = yielded | (own & np.isinf(self.springs.yield_deformations)), drifts[last] - drifts[first]
        parts = (
            (self.forces[last] - self.forces[first]) * (self.deformations[last] - self.deformations[first]) / moved**2
        )
        # The hinges of the floor below harden a storey too, by up to as much as its own.
        hardening = (parts * np.where(self.springs.quantities == ROTATION, 2.0, 1.0))[spent].sum()
        to_lose = max(parts[own & ~spent].sum(), (shears[last] - shears[first]) / moved - hardening)
        return bool(to_lose <= _STIFFNESS_TO_LOSE * np.abs(shears).max() / abs(drifts[last]))

    def trilinear(self, drifts: Floats, shears: Floats, own: NDArray[np.bool_]) -> Takeda | None:
        """Of the longest part of the curve that shows a yield force. What comes later may be a second rise, or a fall
        that three lines cannot follow.
        """
        earliest = int(self._yield_steps[self._with_walls_below(own)].min(initial=len(drifts)))
        for end in range(len(drifts), earliest, -(len(drifts) // _SHORTER_CURVES + 1)):
            part, peak = (drifts[:end], shears[:end]), np.abs(shears[:end]).max()
            lines = fitted_trilinear(*part) if self.is_complete(*part, own) else None
            if lines is not None and (abs(shears[end - 1]) > 0.98 * peak or abs(lines.yield_force / peak - 1) < 0.05):
                return lines
        return None
