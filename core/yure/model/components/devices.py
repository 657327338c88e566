"""What bearings and dampers have in common."""

from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from yure.base.messages import InputError
from yure.base.values import FieldError, Number, Value

type Properties = Literal["standard", "lower", "upper"]
Factor = Annotated[Number, Field(ge=0.1, le=10)]


class Variation(Value):
    """Factors for manufacture, temperature and age together."""

    stiffness: Factor = 1.0
    strength: Factor = 1.0
    """On a yield force, a friction coefficient or a damper's force."""


class Device(Value):
    STIFFNESSES: ClassVar[tuple[str, ...]] = ("stiffness",)
    STRENGTHS: ClassVar[tuple[str, ...]] = ()
    """The fields that each factor of a variation multiplies."""

    name: str = ""
    count: Annotated[int, Field(strict=True, ge=1, le=10_000)] = 1
    """How many like ones there are. The other values are those of one."""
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
        if properties == "standard" or (factors := getattr(self, properties)) is None:
            return self
        changes = dict.fromkeys(self.STIFFNESSES, factors.stiffness) | dict.fromkeys(self.STRENGTHS, factors.strength)
        values = {key: factor * value for key, factor in changes.items() if (value := getattr(self, key)) is not None}
        return self.model_copy(update={**values, "lower": None, "upper": None})
