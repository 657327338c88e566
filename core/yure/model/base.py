"""What every kind of model has."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from yure.messages import InputError
from yure.values import DampingRatio, FieldError, Positive, Value


class Damping(Value):
    """`initial` and `tangent` give `ratio` in the elastic first mode, in proportion to that stiffness.

    With `anchor` at `each-direction`, what resists X and what resists Y each get it in their own first mode.
    `rayleigh` gives `ratio` at two periods: `periods`, or else the first two different elastic ones.
    """

    kind: Literal["initial", "tangent", "rayleigh"]
    ratio: DampingRatio
    periods: Annotated[tuple[Positive, ...], Field(min_length=2, max_length=2)] | None = None
    anchor: Literal["each-direction"] | None = None

    @model_validator(mode="after")
    def _options_suit_the_kind(self) -> Self:
        if self.periods is not None and self.kind != "rayleigh":
            raise FieldError("periods", InputError("damping.periods", "applies to Rayleigh damping only"))
        if self.anchor is not None and self.kind == "rayleigh":
            raise FieldError("anchor", InputError("damping.anchor", "does not apply to Rayleigh damping"))
        return self


class ModelBase(Value):
    name: str = ""
    damping: Damping
