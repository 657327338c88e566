"""The result of the capacity spectrum method: the performance point, and the response there."""

from typing import Literal

import numpy as np

from yure.analysis.capacity.settings import CapacitySettings
from yure.analysis.equivalent.all_modes import ModalSum
from yure.analysis.equivalent.linearisation import Capacity
from yure.analysis.springs.reported import SpringSet
from yure.base.messages import Message
from yure.base.values import Floats
from yure.model import Model
from yure.show.result import Result


class CapacityResult(Result):
    kind: Literal["capacity"] = "capacity"
    model: Model
    settings: CapacitySettings
    springs: SpringSet
    capacity: Capacity
    all_modes: ModalSum | None = None
    """The combined response of all modes, which is part B of the refined method. None if it was not found."""
    notices: tuple[Message, ...] = ()

    @property
    def storey_drifts(self) -> Floats | None:
        """Each storey's drift at the performance point, in m. None if there is no performance point.

        A drift is the resultant of X and Y, because a building that is pushed askew also moves across the push. Where
        `all_modes` gives a larger drift, that one is taken.
        """
        if self.capacity.point is None:
            return None
        pushed = np.linalg.norm(self.capacity.at_point(self.capacity.path.drifts)[:, :2], axis=1)
        return np.asarray(np.maximum(pushed, np.linalg.norm(self.all_modes.drifts, axis=1) if self.all_modes else 0.0))

    @property
    def peak_deformations(self) -> Floats | None:
        """Each spring's deformation: the larger of the pushover's at the performance point and that of `all_modes`."""
        if self.capacity.point is None:
            return None
        pushed = np.abs(self.capacity.at_point(self.capacity.path.deformations))
        return np.maximum(pushed, self.all_modes.deformations if self.all_modes else 0.0)

    @property
    def ductilities(self) -> Floats | None:
        if self.capacity.point is None:
            return None
        pushed = self.springs.ductilities_at(self.capacity.at_point(self.capacity.path.deformations))
        return np.maximum(pushed, self.springs.ductilities(self.all_modes.deformations) if self.all_modes else 0.0)

    @property
    def outcome(self) -> str:
        return self.capacity.outcome
