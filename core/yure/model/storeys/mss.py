import math
from typing import Annotated, Literal

from pydantic import Field

from yure.base import limits
from yure.model.base import SingleMass
from yure.model.components.springs import Spring


class MultipleShearSpring(SingleMass):
    """One mass on a star of equal springs. `spring` is the whole system's."""

    AXES = 2

    kind: Literal["mss"] = "mss"
    springs: Annotated[int, Field(strict=True, ge=2, le=limits.SPRINGS)]
    spring: Spring

    @property
    def system_yield(self) -> float:
        return self.spring.first_yield[0]

    @property
    def angles(self) -> list[float]:
        return [math.pi * index / self.springs for index in range(self.springs)]

    @property
    def single_spring(self) -> Spring:
        return self.spring.scaled(2 / self.springs, 1 / sum(abs(math.cos(angle)) for angle in self.angles))
