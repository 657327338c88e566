"""A hinge whose strength depends on the sign of the moment, as in a beam with unequal top and bottom bars."""

from dataclasses import dataclass

from yure.model.components.springs import Bilinear, Takeda, TakedaSlip

type Hinge = Bilinear | Takeda | TakedaSlip


@dataclass(frozen=True)
class TwoSided:
    """A hinge with one envelope for positive moments and another for negative moments.

    The two share their hysteresis rule and initial stiffness. `crack_point` and `yield_point` are the positive side's.
    """

    positive: Hinge
    negative: Hinge

    @property
    def kind(self) -> str:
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
