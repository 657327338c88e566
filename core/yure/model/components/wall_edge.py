"""The column at a wall's end, which stretches as the wall bends."""

from typing import Literal

from yure.base.values import NonNegative, Positive, Value


class WallEdge(Value):
    """Bars and concrete side by side. Its force and lengthening count from where the weight has left them."""

    kind: Literal["wall-edge"] = "wall-edge"
    stiffness: Positive
    weight: NonNegative
    bar_stiffness: Positive
    bar_strength: Positive
    crack_force: NonNegative
    """The tension in bars and concrete together."""
    post_yield_ratio: NonNegative

    @property
    def yield_point(self) -> tuple[float, float]:
        return self.weight / self.stiffness + self.bar_strength / self.bar_stiffness, self.weight + self.bar_strength

    @property
    def crack_point(self) -> tuple[float, float]:
        """Results know only a deformation's size, and a shortening of that size cracks nothing."""
        return self.yield_point
