"""The confinement of concrete by hoops, after Mander, Priestley and Park (1988)."""

import math
from typing import Annotated, NamedTuple

from pydantic import Field

from yure.base.values import Number, Value
from yure.model.components.materials import Mander, Strength
from yure.model.components.rebar import BarArea

_HOOP_FRACTURE_STRAIN = 0.1
UNCONFINED_STRAIN = 0.004
"""The ultimate compressive strain of unconfined concrete."""


class Hoops(Value):
    """The hoops of a `Pier`, which confine its core and add to its shear strength.

    They need `Mander` concrete. They do not confine a hollow section.

    area: the area of one hoop bar in m², or its size, such as "D22".
    spacing: the distance between hoops from centre to centre, in m.
    yield_stress: the hoops' yield stress, in kN/m².
    cover: the clear cover from the concrete's face to the hoop, in m.
    legs: the number of legs that cross a rectangular section in each direction, 2 by default.

    Example:
        hoops = yure.Hoops(area="D22", spacing=0.1, yield_stress=345e3, cover=0.09)
        pier = yure.load_model("example:pier-confined").replace(hoops=hoops)
        print(pier.core.strength, pier.core.ultimate_strain)
    """

    area: Annotated[BarArea, Field(le=0.003)]
    spacing: Annotated[Number, Field(gt=0, le=1)]
    yield_stress: Strength
    cover: Annotated[Number, Field(ge=0, le=0.5)]
    legs: Annotated[int, Field(strict=True, ge=2, le=100)] = 2

    @property
    def diameter(self) -> float:
        """The diameter of the hoop bar, in m."""
        return math.sqrt(4 * self.area / math.pi)

    @property
    def inset(self) -> float:
        """The distance in m from the concrete's face to the edge of the core, which is the hoop's centreline."""
        return self.cover + self.diameter / 2


class Core(NamedTuple):
    """The properties of confined concrete. The strength is in kN/m²."""

    strength: float
    peak_strain: float
    ultimate_strain: float
    """The concrete's compressive strain when a hoop fractures."""


def confined(
    concrete: Mander, hoops: Hoops, size: tuple[float, float], is_round: bool, bars: float, bar: float
) -> Core:
    """The strength fcc, peak strain εcc and ultimate strain εcu of the core of a section of the outer `size`.

        fcc/fc = 2.254·√(1 + 7.94·p) − 2·p − 1.254,   with p = ke·ρs·fyh/(2·fc)
        εcc = ε₀·(1 + 5·(fcc/fc − 1))
        εcu = 0.004 + 1.4·ρs·fyh·0.1/fcc

    fc and ε₀ are the unconfined strength and peak strain. ρs is the hoops' volumetric ratio, and fyh their yield
    stress. The effectiveness ke allows for arching between the hoops and between their legs. `bars` is the area of all
    the main bars, and `bar` the diameter of one.
    """
    width, depth = (each - 2 * hoops.inset for each in size)
    arching = math.prod(max(1 - (hoops.spacing - hoops.diameter) / (2 * side), 0.0) for side in (width, depth))
    volumetric_ratio = hoops.area / hoops.spacing * (4 / width if is_round else hoops.legs * (1 / width + 1 / depth))
    if not is_round:
        spans = ((side - hoops.diameter - bar) / (hoops.legs - 1) - bar for side in (width, depth))
        arching *= max(1 - 2 * (hoops.legs - 1) * sum(max(each, 0.0) ** 2 for each in spans) / (6 * width * depth), 0.0)
    effectiveness = min(arching / (1 - bars / (width * depth * (math.pi / 4 if is_round else 1))), 1.0)
    strength_ratio, ultimate = gain_from_hoops(concrete.strength, volumetric_ratio, hoops.yield_stress, effectiveness)
    return Core(strength_ratio * concrete.strength, concrete.peak_strain * (1 + 5 * (strength_ratio - 1)), ultimate)


def gain_from_hoops(strength: float, ratio: float, stress: float, effectiveness: float) -> tuple[float, float]:
    """fcc/fc and εcu of `confined`, from fc, ρs, fyh and ke."""
    # The strength formula falls again at pressures far above those of real hoops, so p is limited to 1.
    pressure = min(effectiveness * ratio * stress / 2 / strength, 1.0)
    gain = 2.254 * math.sqrt(1 + 7.94 * pressure) - 2 * pressure - 1.254
    return gain, UNCONFINED_STRAIN + 1.4 * ratio * stress * _HOOP_FRACTURE_STRAIN / (gain * strength)
