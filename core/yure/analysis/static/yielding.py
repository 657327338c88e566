"""Whether a storey has been pushed far enough for its load–drift curve to show the yield force."""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from yure.analysis.springs.reported import SpringSet
from yure.base.values import Floats, Integers
from yure.model.components.equal_area import final_slope_steps, fitted_trilinear
from yure.model.components.springs import Takeda
from yure.solver.elements.contract import JOINT_STRAIN, ROTATION, WALL_EDGE_ELONGATION

# A curve is near its strength once the stiffness that it can still lose is at most this share of its secant stiffness.
_STIFFNESS_TO_LOSE = 0.1
# The most end points that are tried in cutting a curve short to fit a trilinear.
_MOST_END_POINTS = 60


class Yielding:
    """Judges the load–drift curves of one push, from its springs' deformations and forces, each (step, spring).

    A curve's shear times its drift must be work in kJ, so that it can be compared with the springs' work. In each
    method, `in_curve` is a mask of the springs that carry the curve's shear.
    """

    def __init__(self, springs: SpringSet, deformations: Floats, forces: Floats) -> None:
        self.springs, self.deformations, self.forces = springs, deformations, forces

    @cached_property
    def _yield_steps(self) -> Integers:
        """The first step at which each spring has yielded, or one past the last step if it never yields."""
        beyond = self.springs.sizes(self.deformations) >= self.springs.yield_deformations
        return np.where(beyond.any(axis=0), beyond.argmax(axis=0), len(beyond))

    def _with_walls_below(self, in_curve: NDArray[np.bool_]) -> NDArray[np.bool_]:
        """Add to the mask the yielded wall edges at or below the curve's storey.

        A wall that yields in bending rotates all the storeys above it, so it limits their strength too.
        """
        yielded_edges = (self.springs.quantities == WALL_EDGE_ELONGATION) & (self._yield_steps < len(self.deformations))
        return np.asarray(
            in_curve | (yielded_edges & (self.springs.storeys <= self.springs.storeys[in_curve].max(initial=-1)))
        )

    def is_complete(self, drifts: Floats, shears: Floats, in_curve: NDArray[np.bool_]) -> bool:
        """Whether the curve has levelled off: nearly all of its last slope is the hardening of yielded springs.

        A spring contributes Δforce·Δdeformation/Δdrift² to that slope. Springs that can never yield count as hardening.
        """
        last_segment, in_curve = final_slope_steps(drifts), self._with_walls_below(in_curve)
        if last_segment is None or not (yielded := in_curve & (self._yield_steps <= last_segment[0])).any():
            return False
        first, last = last_segment
        is_hardening, drift_increment = (
            yielded | (in_curve & np.isinf(self.springs.yield_deformations)),
            drifts[last] - drifts[first],
        )
        contributions = (
            (self.forces[last] - self.forces[first])
            * (self.deformations[last] - self.deformations[first])
            / drift_increment**2
        )
        # Hinges count twice: those of the floor below also harden a storey, by up to as much as its own hinges do.
        hardening = (contributions * np.where(np.isin(self.springs.quantities, (ROTATION, JOINT_STRAIN)), 2.0, 1.0))[
            is_hardening
        ].sum()
        to_lose = max(
            contributions[in_curve & ~is_hardening].sum(), (shears[last] - shears[first]) / drift_increment - hardening
        )
        return bool(to_lose <= _STIFFNESS_TO_LOSE * np.abs(shears).max() / abs(drifts[last]))

    def trilinear(self, drifts: Floats, shears: Floats, in_curve: NDArray[np.bool_]) -> Takeda | None:
        """The equal-area trilinear of the longest initial part of the curve that shows a yield force, or None.

        The rest of the curve is left out, because it may rise a second time or fall in a way that three lines cannot
        follow.
        """
        earliest = int(self._yield_steps[self._with_walls_below(in_curve)].min(initial=len(drifts)))
        for end in range(len(drifts), earliest, -(len(drifts) // _MOST_END_POINTS + 1)):
            part, peak = (drifts[:end], shears[:end]), np.abs(shears[:end]).max()
            lines = fitted_trilinear(*part) if self.is_complete(*part, in_curve) else None
            if lines is not None and (abs(shears[end - 1]) > 0.98 * peak or abs(lines.yield_force / peak - 1) < 0.05):
                return lines
        return None
