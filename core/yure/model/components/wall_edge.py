"""The axial spring of the boundary column at a wall's end, which lengthens and shortens as the wall bends."""

from typing import Literal

from yure.base.values import NonNegative, Positive, Value


class WallEdge(Value):
    """Bars and concrete in parallel. Force and elongation are measured from the state under gravity load.

    Forces are in kN and stiffnesses in kN/m. `stiffness` is that of bars and concrete together, before cracking.
    """

    kind: Literal["wall-edge"] = "wall-edge"
    stiffness: Positive
    weight: NonNegative
    """The compression under gravity load."""
    bar_stiffness: Positive
    bar_strength: Positive
    crack_force: NonNegative
    """The tension at cracking, in the bars and concrete together."""
    post_yield_ratio: NonNegative

    @property
    def yield_point(self) -> tuple[float, float]:
        return self.weight / self.stiffness + self.bar_strength / self.bar_stiffness, self.weight + self.bar_strength

    @property
    def crack_point(self) -> tuple[float, float]:
        """The yield point, so that results never show the column as cracked.

        Results keep only the magnitude of a deformation, and could not tell cracking from an equal shortening.
        """
        return self.yield_point
