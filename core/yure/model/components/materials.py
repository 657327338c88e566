"""Concrete and steel of fibre sections. Stresses are in kN/m², and compression is positive here."""

import math
from typing import Annotated, Any, Literal, Self

from pydantic import Discriminator, Field, Tag, model_validator

from yure.base.messages import InputError
from yure.base.values import FieldError, NonNegative, Number, Positive, Value

Strain = Annotated[Number, Field(gt=0, le=0.2)]
# A strength typed in N/mm² would be a thousand times too small.
Strength = Annotated[Number, Field(ge=1000, le=1e9)]
USABLE_BAR_STRAIN = 0.06
"""Under cycles: half the strain at the ultimate stress (Priestley, Calvi and Kowalsky)."""


class _Concrete(Value):
    strength: Strength
    peak_strain: Strain = 0.002

    @property
    def modulus(self) -> float:
        return 2 * self.strength / self.peak_strain


class KentPark(_Concrete):
    """Kent–Scott–Park: a parabola, a straight fall, then constant; Karsan–Jirsa unloading; no tension."""

    kind: Literal["kent-park"] = "kent-park"
    residual_strength: NonNegative
    residual_strain: Strain

    @model_validator(mode="after")
    def _falls(self) -> Self:
        if self.residual_strain <= self.peak_strain:
            raise FieldError("residual_strain", InputError("concrete.strain", "must be beyond the peak strain"))
        if self.residual_strength > self.strength:
            raise FieldError("residual_strength", InputError("concrete.strength", "must not exceed the strength"))
        return self


class Jsce(_Concrete):
    """The elasto-plastic fracture model of the JSCE Standard Specifications; no tension."""

    kind: Literal["jsce"] = "jsce"


class Mander(_Concrete):
    """Mander, Priestley and Park (1988); no tension. `strength` is unconfined, and hoops raise the core's."""

    kind: Literal["mander"] = "mander"

    @model_validator(mode="before")
    @classmethod
    def _peak_follows_strength(cls, fields: Any) -> Any:
        """Left out, it is Eurocode 2's, and at least 0.002."""
        if isinstance(fields, dict) and "peak_strain" not in fields and isinstance(fields.get("strength"), int | float):
            strain = 0.0007 * (min(max(fields["strength"], 0), 1e9) / 1000) ** 0.31
            return {**fields, "peak_strain": round(min(max(0.002, strain), 0.0028), 5)}
        return fields

    @property
    def modulus(self) -> float:
        """5000·√fc in N/mm². The curve needs it to exceed the secant at the peak."""
        return max(5000 * math.sqrt(1000 * self.strength), 1.1 * self.strength / self.peak_strain)


Concrete = Annotated[KentPark | Jsce | Mander, Field(discriminator="kind")]


class _Steel(Value):
    modulus: Annotated[Positive, Field(ge=1e6)]
    yield_stress: Strength

    @property
    def yield_strain(self) -> float:
        return self.yield_stress / self.modulus


class Steel(_Steel):
    kind: Literal["bilinear"] = "bilinear"
    post_yield_ratio: Annotated[Number, Field(ge=0, lt=1)]


class MenegottoPinto(_Steel):
    """With rounded loops, by the constants of Filippou, Popov and Bertero (1983)."""

    kind: Literal["menegotto-pinto"] = "menegotto-pinto"
    ultimate_stress: Strength | None = None

    @model_validator(mode="after")
    def _hardens(self) -> Self:
        if self.yield_strain > 0.02:
            raise FieldError("yield_stress", InputError("steel.strain", "is over 2 % of the modulus"))
        if self.ultimate_stress is not None and not 1 <= self.ultimate_stress / self.yield_stress <= 2.5:
            raise FieldError("ultimate_stress", InputError("steel.ultimate", "must be 1 to 2.5 times the yield stress"))
        return self

    @property
    def post_yield_ratio(self) -> float:
        """The secant to the usable strain on a parabola that hardens from 0.008 to 0.12; 1 % without one."""
        if self.ultimate_stress is None:
            return 0.01
        gained = (self.ultimate_stress - self.yield_stress) * (1 - ((0.12 - USABLE_BAR_STRAIN) / 0.112) ** 2)
        return gained / (self.modulus * USABLE_BAR_STRAIN - self.yield_stress)


def _steel_kind(steel: Any) -> Any:
    return steel.get("kind", "bilinear") if isinstance(steel, dict) else getattr(steel, "kind", "bilinear")


BarSteel = Annotated[
    Annotated[Steel, Tag("bilinear")] | Annotated[MenegottoPinto, Tag("menegotto-pinto")], Discriminator(_steel_kind)
]
