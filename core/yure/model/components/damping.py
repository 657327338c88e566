"""Viscous damping, as the engineer enters it."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from yure.base.messages import InputError
from yure.base.values import DampingRatio, FieldError, Positive, Value


class Damping(Value):
    """`initial` and `tangent` give `ratio` in the elastic first mode, in proportion to that stiffness.

    With `anchor` at `each-direction`, what resists X and what resists Y each get it in their own first mode. With
    `main-modes` the damping is lowered until no mode with a quarter of the mass along an axis gets more than `ratio`.
    `rayleigh` gives `ratio` at two periods: `periods`, or else the first two different elastic ones. `modal` gives the
    first elastic modes `ratios`, and the others `ratio`.

    The modes are those without dampers, and with bearings and a base held fixed. Those parts take no share. An
    isolation storey above the ground divides the building, and the part on each side of it has modes of its own.
    """

    kind: Literal["initial", "tangent", "rayleigh", "modal"]
    ratio: DampingRatio
    periods: Annotated[tuple[Positive, ...], Field(min_length=2, max_length=2)] | None = None
    anchor: Literal["each-direction", "main-modes"] | None = None
    ratios: Annotated[tuple[DampingRatio, ...], Field(min_length=1)] | None = None

    @model_validator(mode="after")
    def _options_suit_the_kind(self) -> Self:
        if self.periods is not None and self.kind != "rayleigh":
            raise FieldError("periods", InputError("damping.periods", "applies to Rayleigh damping only"))
        if self.anchor is not None and self.kind in ("rayleigh", "modal"):
            raise FieldError("anchor", InputError("damping.anchor", "does not apply to Rayleigh or modal damping"))
        if self.ratios is not None and self.kind != "modal":
            raise FieldError("ratios", InputError("damping.ratios", "applies to modal damping only"))
        return self
