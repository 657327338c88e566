"""The largest ductility that each spring has reached up to each step, for colouring a player's drawing."""

import numpy as np

from yure.analysis.springs.reported import SpringSet
from yure.base.values import Floats

# One call works through about this many values, which takes a few hundredths of a second.
_VALUES_PER_CALL = 600_000


class Damage:
    """A large model's history takes too long to go through at once, so it is worked through piece by piece."""

    def __init__(self, springs: SpringSet) -> None:
        self._springs, self._reached = springs, list[np.ndarray]()

    def up_to(self, deformations: Floats, step: int) -> tuple[Floats, bool]:
        """The ductilities at `step` of `deformations` (step, spring), and True. If it has not got there, an earlier
        step's and False.

        `deformations` may grow between calls.
        """
        done = len(self._reached)
        if step >= done:
            count = max(_VALUES_PER_CALL // max(deformations.shape[1], 1), 1)
            fresh = self._springs.ductilities_at(deformations[done : min(done + count, step + 1)]).astype(np.float32)
            fresh[0] = np.maximum(fresh[0], self._reached[-1] if done else 0.0)
            self._reached += list(np.maximum.accumulate(fresh))
        return self._reached[min(step, len(self._reached) - 1)].astype(float), step < len(self._reached)
