"""What every kind of model has."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from yure.messages import InputError
from yure.values import DampingRatio, FieldError, Positive, Value


class Damping(Value):
    """`initial` and `tangent` give `ratio` in the elastic first mode, in proportion to that stiffness.

    `rayleigh` gives `ratio` at two periods: `periods`, or else the first two different elastic ones.
    """

    kind: Literal["initial", "tangent", "rayleigh"]
    ratio: DampingRatio
    periods: Annotated[tuple[Positive, ...], Field(min_length=2, max_length=2)] | None = None

    @model_validator(mode="after")
    def _periods_need_rayleigh(self) -> Self:
        if self.periods is not None and self.kind != "rayleigh":
            raise FieldError("periods", InputError("damping.periods", "applies to Rayleigh damping only"))
        return self


class ModelBase(Value):
    name: str = ""
    damping: Damping
