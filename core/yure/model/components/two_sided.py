"""A hinge that is stronger in one sense than in the other."""

from dataclasses import dataclass
from typing import Literal

from yure.model.components.springs import Bilinear, Takeda


@dataclass(frozen=True)
class TwoSided:
    """A hinge with an envelope of its own in each sense. They have one rule and one initial stiffness."""

    positive: Bilinear | Takeda
    negative: Bilinear | Takeda

    @property
    def kind(self) -> Literal["bilinear", "takeda"]:
        return self.positive.kind

    @property
    def stiffness(self) -> float:
        return self.positive.stiffness

    @property
    def crack_point(self) -> tuple[float, float]:
        return self.positive.crack_point

    @property
    def yield_point(self) -> tuple[float, float]:
        return self.positive.yield_point

    @property
    def stiffens(self) -> bool:
        return self.positive.stiffens or self.negative.stiffens
