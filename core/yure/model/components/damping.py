"""Viscous damping, as the engineer enters it."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from yure.base.messages import InputError
from yure.base.values import DampingRatio, FieldError, Positive, Value


class Damping(Value):
    """The viscous damping of a model.

    kind: how the damping matrix C is formed.
        "initial": C = (2h/ω₁)·K with the initial stiffness K, which gives the ratio h in the elastic first mode.
        "tangent": the same, but K is the tangent stiffness, so the damping falls as the structure yields.
        "rayleigh": C is proportional to mass and stiffness, and gives h at two periods.
        "modal": each elastic mode has its own ratio, and C stays constant.
    ratio: the damping ratio h, such as 0.03 for 3 %.
    periods: for "rayleigh" only, the two periods in s. By default they are the first two different elastic periods.
    anchor: for "initial" and "tangent" only, the mode that sets ω₁. By default it is the model's first mode.
        "each-direction": what resists X gets h in the first mode along X, and likewise for Y.
        "main-modes": the damping is lowered until no mode with a quarter of the mass along an axis gets over h.
    period: for "initial" and "tangent" only, 2π/ω₁ in s, in place of any mode's. Longer modes then get less than h.
    ratios: for "modal" only, the ratios of the first modes in order. The other modes get `ratio`.

    The modes are computed without dampers, and with the bearings and the base held fixed. Dampers, bearings and the
    base get none of this damping, except that "rayleigh" acts on all of a member model's masses.
    In a shear or eccentric building, an isolation storey above the ground divides it into parts, and each part is
    damped in its own modes. A member model is damped as a whole.

    Example:
        damping = yure.Damping(kind="rayleigh", ratio=0.02, periods=(1.0, 0.2))
        model = yure.load_model("example:shear-5-standard").replace(damping=damping)
    """

    kind: Literal["initial", "tangent", "rayleigh", "modal"]
    ratio: DampingRatio
    periods: Annotated[tuple[Positive, ...], Field(min_length=2, max_length=2)] | None = None
    anchor: Literal["each-direction", "main-modes"] | None = None
    ratios: Annotated[tuple[DampingRatio, ...], Field(min_length=1)] | None = None
    period: Annotated[Positive, Field(le=30)] | None = None

    @model_validator(mode="after")
    def _options_suit_the_kind(self) -> Self:
        if self.periods is not None and self.kind != "rayleigh":
            raise FieldError("periods", InputError("damping.periods", "applies to Rayleigh damping only"))
        if self.anchor is not None and self.kind in ("rayleigh", "modal"):
            raise FieldError("anchor", InputError("damping.anchor", "does not apply to Rayleigh or modal damping"))
        if self.period is not None and (self.anchor is not None or self.kind in ("rayleigh", "modal")):
            error = InputError("damping.period", "does not go with Rayleigh or modal damping, or with a chosen mode")
            raise FieldError("period", error)
        if self.ratios is not None and self.kind != "modal":
            raise FieldError("ratios", InputError("damping.ratios", "applies to modal damping only"))
        return self
