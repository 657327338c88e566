"""Dampers. Their values are horizontal, and `stiffness` is that of damper and brace in series."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from yure.base.messages import InputError
from yure.base.values import FieldError, NonNegative, Number, Positive
from yure.model.components.devices import Device
from yure.model.components.springs import Bilinear


class _Damper(Device):
    direction: Literal["x", "y"] | None = None
    position: Number | None = None
    """With `direction`, in an eccentric storey: as a frame's."""
    stiffness: Positive

    @property
    def spring(self) -> Bilinear | None:
        """All `count` of them as one spring; None if the force depends on speed."""
        return None


class OilDamper(_Damper):
    """Maxwell, with a dashpot that is linear up to the relief force."""

    STRENGTHS = "coefficient", "relief_force"

    kind: Literal["oil"] = "oil"
    coefficient: Positive
    relief_force: Positive | None = None
    post_relief_ratio: Annotated[Number, Field(ge=0, le=1)] | None = None

    @model_validator(mode="after")
    def _relief_is_whole(self) -> Self:
        if (self.relief_force is None) != (self.post_relief_ratio is None):
            error = InputError("damper.relief", "is missing: a relief force and its ratio go together")
            raise FieldError("relief_force" if self.relief_force is None else "post_relief_ratio", error)
        return self


class ViscousDamper(_Damper):
    """Maxwell, with a dashpot whose force is `coefficient` × speed^`exponent`, in kN and m/s."""

    STRENGTHS = ("coefficient",)

    kind: Literal["viscous"] = "viscous"
    coefficient: Positive
    exponent: Annotated[Number, Field(ge=0.05, le=2)]


class SteelDamper(_Damper):
    STRENGTHS = ("yield_force",)

    kind: Literal["steel"] = "steel"
    yield_force: Positive
    post_yield_ratio: Annotated[NonNegative, Field(lt=1)]

    @property
    def spring(self) -> Bilinear:
        stiffness, strength = self.count * self.stiffness, self.count * self.yield_force
        return Bilinear(stiffness=stiffness, yield_force=strength, post_yield_ratio=self.post_yield_ratio)


class FrictionDamper(_Damper):
    STRENGTHS = ("slip_force",)

    kind: Literal["friction"] = "friction"
    slip_force: Positive

    @property
    def spring(self) -> Bilinear:
        return Bilinear(
            stiffness=self.count * self.stiffness, yield_force=self.count * self.slip_force, post_yield_ratio=0
        )


Damper = Annotated[OilDamper | ViscousDamper | SteelDamper | FrictionDamper, Field(discriminator="kind")]
