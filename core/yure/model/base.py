"""What every kind of model has."""

from abc import abstractmethod
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from yure.messages import InputError, Message, message
from yure.model.springs import Spring
from yure.values import DampingRatio, FieldError, Floats, Positive, Value, expect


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
    AXES: ClassVar[int]
    """How many of X, Y and twist it moves in."""
    IS_BUILDING: ClassVar[bool] = False
    """Whether it has `storeys`."""

    name: str = ""
    damping: Damping

    @property
    @abstractmethod
    def storey_heights(self) -> Floats | None:
        """From the ground up; None for a single mass whose height is not given."""

    @property
    def storey_names(self) -> list[str]:
        """From the ground up; empty if none has a name."""
        return []

    def springs_along(self, axis: int) -> list[list[Spring]]:
        """Each storey's, side by side; empty for a model that is not made of storey springs."""
        return []

    @property
    def system_yield(self) -> float | None:
        """The deformation that counts as a ductility of 1, where that is not each spring's own."""
        return None

    @property
    def notices(self) -> tuple[Message, ...]:
        return ()


class SingleMass(ModelBase):
    mass: Positive
    height: Positive | None = None

    if TYPE_CHECKING:
        spring: Spring

    def springs_along(self, axis: int) -> list[list[Spring]]:
        return [[self.spring]] * (axis < self.AXES)

    @property
    def storey_heights(self) -> Floats | None:
        return None if self.height is None else np.array([self.height])


class Building(ModelBase):
    IS_BUILDING = True

    if TYPE_CHECKING:
        storeys: tuple[Any, ...]

    @property
    def storey_heights(self) -> Floats:
        return np.array([storey.height for storey in self.storeys])

    @property
    def storey_names(self) -> list[str]:
        names = [storey.name or "" for storey in self.storeys]
        return names * any(names)


class StoreyModel(Building):
    """A building of storey springs, which may stand for a frame."""

    origin: Literal["condensed"] | None = None

    @property
    def notices(self) -> tuple[Message, ...]:
        condensed = message(
            "model.condensed",
            "This model is condensed from a frame. A storey's drift can be under half or over three times the frame's: "
            "confirm the governing case on the frame.",
        )
        return (condensed,) * bool(self.origin)


def expect_model(model: object, field: str = "model") -> None:
    expect(model, ModelBase, field, "yure.load_model")
