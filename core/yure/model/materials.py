"""Concrete and steel of fibre sections. Stresses are in kN/m², and compression is positive here."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from yure.messages import InputError
from yure.values import FieldError, NonNegative, Number, Positive, Value

Strain = Annotated[Number, Field(gt=0, le=0.2)]
# A strength typed in N/mm² would be a thousand times too small.
Strength = Annotated[Number, Field(ge=1000, le=1e9)]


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


Concrete = Annotated[KentPark | Jsce, Field(discriminator="kind")]


class Steel(Value):
    kind: Literal["bilinear"] = "bilinear"
    modulus: Annotated[Positive, Field(ge=1e6)]
    yield_stress: Strength
    post_yield_ratio: Annotated[Number, Field(ge=0, lt=1)]

    @property
    def yield_strain(self) -> float:
        return self.yield_stress / self.modulus
