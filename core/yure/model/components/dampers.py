"""Dampers. In a storey their values are horizontal, and in a member model along their line.

`stiffness` is that of the damper and its brace in series."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from yure.base.messages import InputError
from yure.base.values import FieldError, NonNegative, Number, Positive
from yure.model.components.devices import Device
from yure.model.components.springs import Bilinear


class _Damper(Device):
    direction: Literal["x", "y"] | None = None
    position: Number | None = None
    """In an eccentric storey, the y of a damper along X or the x of a damper along Y, in m."""
    stiffness: Positive

    @property
    def spring(self) -> Bilinear | None:
        """One spring that stands for all `count` dampers. None for a damper whose force depends on velocity."""
        return None


class OilDamper(_Damper):
    """An oil damper with an optional relief valve, as a spring and a dashpot in series (Maxwell's model).

    The dashpot's force is C₁·v up to the relief force, where v is its velocity. Beyond that the force grows with the
    slope C₂. In a storey all values are horizontal: for a diagonal at an angle θ enter K·cos²θ, C₁·cos²θ, and the
    relief force times cos θ. In a member model enter its own values.

    stiffness: K, the stiffness of the damper and its brace in series, in kN/m.
    coefficient: C₁, in kN·s/m.
    relief_force: the force at which the valve opens, in kN. Leave it out for a linear damper.
    post_relief_ratio: C₂/C₁, from 0 to 1. Give it together with `relief_force`.
    name: a label for results. By default the dampers of a storey are called D1, D2…
    count: the number of identical dampers, 1 by default. The other values are those of one damper.
    direction: "x" or "y". It is required in an `EccentricStorey`, as `position` is, and neither is allowed elsewhere.
    position: the y of a damper along X, or the x of a damper along Y, in m.
    lower, upper: a `Variation` each, for the lower and upper properties.
        The stiffness factor multiplies K, and the strength factor C₁ and the relief force.

    Example:
        damper = yure.OilDamper(count=4, stiffness=2e5, coefficient=25_000, relief_force=800, post_relief_ratio=0.02)
        yure.ShearStorey(height=3.5, mass=500, spring=yure.Elastic(stiffness=6e5), dampers=[damper])
    """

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
    """A nonlinear viscous damper, as a spring and a dashpot in series (Maxwell's model).

    The dashpot's force in kN is C·v^α, where v is its velocity in m/s. In a storey all values are horizontal: for a
    diagonal at an angle θ enter K·cos²θ and C·cos^(1+α)θ. In a member model enter its own values.

    stiffness: K, the stiffness of the damper and its brace in series, in kN/m.
    coefficient: C, in kN·(s/m)^α.
    exponent: α, from 0.05 to 2.
    name: a label for results. By default the dampers of a storey are called D1, D2…
    count: the number of identical dampers, 1 by default. The other values are those of one damper.
    direction: "x" or "y". It is required in an `EccentricStorey`, as `position` is, and neither is allowed elsewhere.
    position: the y of a damper along X, or the x of a damper along Y, in m.
    lower, upper: a `Variation` each, for the lower and upper properties.
        The stiffness factor multiplies K, and the strength factor C.

    Example:
        damper = yure.ViscousDamper(count=4, stiffness=2e5, coefficient=1500, exponent=0.4)
        yure.ShearStorey(height=3.5, mass=500, spring=yure.Elastic(stiffness=6e5), dampers=[damper])
    """

    STRENGTHS = ("coefficient",)

    kind: Literal["viscous"] = "viscous"
    coefficient: Positive
    exponent: Annotated[Number, Field(ge=0.05, le=2)]


class SteelDamper(_Damper):
    """A yielding steel damper, such as a buckling-restrained brace. It is a `Bilinear` spring.

    In a storey all values are horizontal: for a diagonal at an angle θ enter K·cos²θ and Qy·cos θ. In a member model
    enter its own values.

    stiffness: K, the stiffness of the damper and its brace in series, in kN/m.
    yield_force: Qy, in kN.
    post_yield_ratio: the stiffness after yield over K, at least 0 and below 1.
    name: a label for results. By default the dampers of a storey are called D1, D2…
    count: the number of identical dampers, 1 by default. The other values are those of one damper.
    direction: "x" or "y". It is required in an `EccentricStorey`, as `position` is, and neither is allowed elsewhere.
    position: the y of a damper along X, or the x of a damper along Y, in m.
    lower, upper: a `Variation` each, for the lower and upper properties.
        The stiffness factor multiplies K, and the strength factor Qy.

    Example:
        damper = yure.SteelDamper(count=4, stiffness=2e5, yield_force=1000, post_yield_ratio=0.02)
        yure.ShearStorey(height=3.5, mass=500, spring=yure.Elastic(stiffness=6e5), dampers=[damper])
    """

    STRENGTHS = ("yield_force",)

    kind: Literal["steel"] = "steel"
    yield_force: Positive
    post_yield_ratio: Annotated[NonNegative, Field(lt=1)]

    @property
    def spring(self) -> Bilinear:
        stiffness, strength = self.count * self.stiffness, self.count * self.yield_force
        return Bilinear(stiffness=stiffness, yield_force=strength, post_yield_ratio=self.post_yield_ratio)


class FrictionDamper(_Damper):
    """A friction damper. It is elastic up to its slip force, and then slips at that constant force.

    In a storey all values are horizontal: for a diagonal at an angle θ enter K·cos²θ, and the slip force times cos θ.
    In a member model enter its own values.

    stiffness: K, the stiffness of the damper and its brace in series, in kN/m.
    slip_force: the force at which it slips, in kN.
    name: a label for results. By default the dampers of a storey are called D1, D2…
    count: the number of identical dampers, 1 by default. The other values are those of one damper.
    direction: "x" or "y". It is required in an `EccentricStorey`, as `position` is, and neither is allowed elsewhere.
    position: the y of a damper along X, or the x of a damper along Y, in m.
    lower, upper: a `Variation` each, for the lower and upper properties.
        The stiffness factor multiplies K, and the strength factor the slip force.

    Example:
        damper = yure.FrictionDamper(count=4, stiffness=2e5, slip_force=500)
        yure.ShearStorey(height=3.5, mass=500, spring=yure.Elastic(stiffness=6e5), dampers=[damper])
    """

    STRENGTHS = ("slip_force",)

    kind: Literal["friction"] = "friction"
    slip_force: Positive

    @property
    def spring(self) -> Bilinear:
        return Bilinear(
            stiffness=self.count * self.stiffness, yield_force=self.count * self.slip_force, post_yield_ratio=0
        )


Damper = Annotated[OilDamper | ViscousDamper | SteelDamper | FrictionDamper, Field(discriminator="kind")]
