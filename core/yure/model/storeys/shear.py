from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from yure.base import limits
from yure.base.messages import InputError
from yure.base.values import FieldError, NonNegative, Positive, Value
from yure.model.base import StoreyModel
from yure.model.components.springs import Spring
from yure.model.storeys.storey import Storey


class ShearStorey(Storey):
    spring: Spring | None = None
    """Only an isolation storey can do without."""
    springs: tuple[Spring, ...] = ()
    """Further ones, beside `spring`."""
    bending_stiffness: Positive | None = None
    """EI of a beam in series with the springs."""
    curve_end: Positive | None = None
    """If `spring` was fitted to a curve: the drift up to which it was, in m. Nothing is known of it beyond that."""
    doubtful_fit: Literal[True] | None = None
    """Whether that curve did not show where the storey yields."""

    @property
    def all_springs(self) -> list[Spring]:
        return [*filter(None, [self.spring]), *self.springs]

    @model_validator(mode="after")
    def _stands(self) -> Self:
        if not self.all_springs and not self.bearings:
            raise FieldError("spring", InputError("field.missing", "is missing"))
        return self


class Base(Value):
    """A rigid foundation on springs and dashpots. Without a spring it does not move that way."""

    mass: NonNegative = 0.0
    inertia: NonNegative = 0.0
    """Against rocking. The floors have none, so add theirs here if it matters."""
    sway_stiffness: Positive | None = None
    rocking_stiffness: Positive | None = None
    sway_damping: NonNegative = 0.0
    """In kN·s/m, as `rocking_damping` is in kN·m·s/rad."""
    rocking_damping: NonNegative = 0.0

    @model_validator(mode="after")
    def _has_springs(self) -> Self:
        for way in ("sway", "rocking"):
            if getattr(self, f"{way}_stiffness") is None and getattr(self, f"{way}_damping"):
                raise FieldError(
                    f"{way}_stiffness", InputError("base.dashpot", "is missing: a dashpot needs its spring")
                )
        if self.sway_stiffness is None and self.rocking_stiffness is None:
            raise FieldError(
                "sway_stiffness", InputError("base.fixed", "is missing: a base needs a spring to sway or rock on")
            )
        return self


class ShearBuilding(StoreyModel):
    """Springs between floors, along X. Storeys are listed from the ground up."""

    AXES = 1

    kind: Literal["shear"] = "shear"
    base: Base | None = None
    storeys: Annotated[tuple[ShearStorey, ...], Field(min_length=1, max_length=limits.STOREYS)]

    def springs_along(self, axis: int) -> list[list[Spring]]:
        return [storey.all_springs for storey in self.storeys if axis == 0]
