"""What hoops do for the concrete inside them, by Mander, Priestley and Park (1988)."""

import math
from typing import Annotated, NamedTuple

from pydantic import Field

from yure.base.values import Number, Value
from yure.model.components.materials import Mander, Strength
from yure.model.components.rebar import BarArea

_HOOP_STRAIN = 0.1
UNCONFINED_STRAIN = 0.004


class Hoops(Value):
    area: Annotated[BarArea, Field(le=0.003)]
    spacing: Annotated[Number, Field(gt=0, le=1)]
    yield_stress: Strength
    cover: Annotated[Number, Field(ge=0, le=0.5)]
    """Clear, from the face to the hoop."""
    legs: Annotated[int, Field(strict=True, ge=2, le=100)] = 2
    """That cross a rectangular section, each way."""

    @property
    def diameter(self) -> float:
        return math.sqrt(4 * self.area / math.pi)

    @property
    def inset(self) -> float:
        """Of the core's edge."""
        return self.cover + self.diameter / 2


class Core(NamedTuple):
    strength: float
    peak_strain: float
    ultimate_strain: float
    """At which a hoop breaks."""


def confined(
    concrete: Mander, hoops: Hoops, size: tuple[float, float], is_round: bool, bars: float, bar: float
) -> Core:
    """`bars` is the area of all the main bars, and `bar` the diameter of one."""
    width, depth = (each - 2 * hoops.inset for each in size)
    arching = math.prod(max(1 - (hoops.spacing - hoops.diameter) / (2 * side), 0.0) for side in (width, depth))
    volume = hoops.area / hoops.spacing * (4 / width if is_round else hoops.legs * (1 / width + 1 / depth))
    if not is_round:
        spans = ((side - hoops.diameter - bar) / (hoops.legs - 1) - bar for side in (width, depth))
        arching *= max(1 - 2 * (hoops.legs - 1) * sum(max(each, 0.0) ** 2 for each in spans) / (6 * width * depth), 0.0)
    effective = min(arching / (1 - bars / (width * depth * (math.pi / 4 if is_round else 1))), 1.0)
    # The formula turns down at pressures that no hoop gives.
    pressure = min(effective * volume * hoops.yield_stress / 2 / concrete.strength, 1.0)
    gain = 2.254 * math.sqrt(1 + 7.94 * pressure) - 2 * pressure - 1.254
    strength = gain * concrete.strength
    ultimate = UNCONFINED_STRAIN + 1.4 * volume * hoops.yield_stress * _HOOP_STRAIN / strength
    return Core(strength, concrete.peak_strain * (1 + 5 * (gain - 1)), ultimate)
