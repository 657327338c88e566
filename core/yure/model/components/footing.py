"""The vertical spring under a support that can lift."""

import math
from typing import ClassVar, Literal

from yure.base.values import NonNegative, Positive, Value


class Uplift(Value):
    """An elastic spring that lets go at a tension. It comes down along the same line, so it absorbs no energy."""

    LIFTED_RATIO: ClassVar[float] = 1e-6
    """The stiffness that is left while it is lifted, over `stiffness`. It keeps a rocking structure solvable."""

    kind: Literal["uplift"] = "uplift"
    stiffness: Positive
    """In kN/m."""
    resistance: NonNegative
    """The pull-out resistance, in kN."""
    weight: NonNegative = 0.0
    """The compression that it carries from the start, in kN. Its force and its deformation count from there."""

    @property
    def lifts_at(self) -> float:
        """The deformation at which it lets go, in m."""
        return (self.weight + self.resistance) / self.stiffness

    @property
    def yield_point(self) -> tuple[float, float]:
        """Lifting is no damage, so it never yields."""
        return math.inf, math.inf

    @property
    def crack_point(self) -> tuple[float, float]:
        return self.yield_point
