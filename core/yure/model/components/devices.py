"""What bearings and dampers have in common."""

from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from yure.base.messages import InputError
from yure.base.values import FieldError, Number, Value

type Properties = Literal["standard", "lower", "upper"]
Factor = Annotated[Number, Field(ge=0.1, le=10)]


class Variation(Value):
    """Factors that give a bearing's or damper's lower or upper properties.

    They cover manufacture, temperature and ageing together. Each lies between 0.1 and 10, and is 1 by default. A lower
    factor must not be above 1, and an upper factor must not be below 1.

    stiffness: the factor on the device's stiffness, or on its rubber's modulus.
    strength: the factor on its yield force, friction coefficient or damping force.

    Example:
        yure.LeadRubber(
            diameter=0.8,
            lead_diameter=0.16,
            rubber_thickness=0.2,
            lower=yure.Variation(stiffness=0.9, strength=0.8),
            upper=yure.Variation(stiffness=1.2, strength=1.3),
        )
    """

    stiffness: Factor = 1.0
    strength: Factor = 1.0


class Device(Value):
    """A group of identical bearings or dampers."""

    STIFFNESSES: ClassVar[tuple[str, ...]] = ("stiffness",)
    """The names of the fields that `Variation.stiffness` multiplies."""
    STRENGTHS: ClassVar[tuple[str, ...]] = ()
    """The names of the fields that `Variation.strength` multiplies."""

    name: str = ""
    count: Annotated[int, Field(strict=True, ge=1, le=10_000)] = 1
    """The number of identical devices. The other fields describe one of them."""
    lower: Variation | None = None
    upper: Variation | None = None

    @model_validator(mode="after")
    def _factors_in_order(self) -> Self:
        lower, upper = self.lower or Variation(), self.upper or Variation()
        for key in ("stiffness", "strength"):
            if getattr(lower, key) > 1:
                raise FieldError(f"lower.{key}", InputError("device.lower", "a lower factor must not be above 1"))
            if getattr(upper, key) < 1:
                raise FieldError(f"upper.{key}", InputError("device.upper", "an upper factor must not be below 1"))
        return self

    def varied(self, properties: Properties) -> Self:
        """A copy with the lower or upper factors applied to its fields. Without such factors, the device itself."""
        if properties == "standard" or (factors := getattr(self, properties)) is None:
            return self
        changes = dict.fromkeys(self.STIFFNESSES, factors.stiffness) | dict.fromkeys(self.STRENGTHS, factors.strength)
        values = {key: factor * value for key, factor in changes.items() if (value := getattr(self, key)) is not None}
        return self.model_copy(update={**values, "lower": None, "upper": None})
