"""The shear building: a stack of floors joined by storey springs, on a fixed or a flexible base."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from yure.base import limits
from yure.base.messages import InputError
from yure.base.values import FieldError, NonNegative, Positive, Value
from yure.model.base import StoreyModel
from yure.model.components.springs import Spring
from yure.model.storeys.storey import Storey


class ShearStorey(Storey):
    """One storey of a `ShearBuilding`, with the floor above it. It needs at least one spring or bearing.

    name: an optional label, such as "3F".
    height: the storey height, in m.
    mass: the mass of the floor above the storey, in t.
    spring: the storey's shear force against its drift, as any spring such as `Bilinear` or `Takeda`.
    springs: further springs in parallel with `spring`.
    bending_stiffness: EI in kN·m² of an elastic beam in series with the springs, for the bending of a tall building.
        Leave it out for pure shear.
    damping_ratio: an optional damping ratio for this storey, in place of the model's. It cannot be used with Rayleigh
        damping or with bearings.
    dampers: any of `OilDamper`, `ViscousDamper`, `SteelDamper` and `FrictionDamper`.
    bearings: any isolation bearings, such as `LeadRubber` or `Slider`. They make this an isolation storey.
    clearance: the distance an isolation storey can move before it strikes the moat wall, in m. It is optional.
    curve_end: if `spring` was fitted to a Q–δ curve, the drift in m up to which it was fitted. The spring is unknown
        beyond that drift, so no design check passes a larger response.
    doubtful_fit: True if that curve did not show where the storey yields. Results then carry a warning.

    Example:
        spring = yure.Bilinear(stiffness=6e5, yield_force=4500, post_yield_ratio=0.02)
        yure.ShearStorey(name="1F", height=4.0, mass=500, spring=spring)
    """

    spring: Spring | None = None
    springs: tuple[Spring, ...] = ()
    bending_stiffness: Positive | None = None
    curve_end: Positive | None = None
    doubtful_fit: Literal[True] | None = None

    @property
    def all_springs(self) -> list[Spring]:
        return [*filter(None, [self.spring]), *self.springs]

    @model_validator(mode="after")
    def _stands(self) -> Self:
        if not self.all_springs and not self.bearings:
            raise FieldError("spring", InputError("field.missing", "is missing"))
        return self


class Base(Value):
    """The rigid foundation of a `ShearBuilding`, on soil springs and dashpots (a sway–rocking model).

    It needs at least one of the two springs. It is fixed against sway or rocking if that spring is left out.

    mass: the foundation's mass in t, 0 by default.
    inertia: its rotational inertia for rocking in t·m², 0 by default. The floors have no rocking inertia in the model,
        so add theirs here if it matters.
    sway_stiffness: the horizontal spring, in kN/m.
    rocking_stiffness: the rocking spring, in kN·m/rad.
    sway_damping: the dashpot beside the horizontal spring in kN·s/m, 0 by default.
    rocking_damping: the dashpot beside the rocking spring in kN·m·s/rad, 0 by default.

    Example:
        base = yure.Base(mass=800, sway_stiffness=4e6, sway_damping=6e4, rocking_stiffness=5e8)
        model = yure.load_model("example:shear-5-standard").replace(base=base)
    """

    mass: NonNegative = 0.0
    inertia: NonNegative = 0.0
    sway_stiffness: Positive | None = None
    rocking_stiffness: Positive | None = None
    sway_damping: NonNegative = 0.0
    rocking_damping: NonNegative = 0.0

    @model_validator(mode="after")
    def _has_springs(self) -> Self:
        for motion in ("sway", "rocking"):
            if getattr(self, f"{motion}_stiffness") is None and getattr(self, f"{motion}_damping"):
                raise FieldError(
                    f"{motion}_stiffness", InputError("base.dashpot", "is missing: a dashpot needs its spring")
                )
        if self.sway_stiffness is None and self.rocking_stiffness is None:
            raise FieldError(
                "sway_stiffness", InputError("base.fixed", "is missing: a base needs a spring to sway or rock on")
            )
        return self


class ShearBuilding(StoreyModel):
    """A lumped-mass model of a building, with springs between its floors. It moves along X only.

    name: a title for results and reports.
    damping: the model's `Damping`.
    storeys: the `ShearStorey` values, from the ground up.
    base: a `Base` for sway and rocking on the soil. By default the base is fixed.
    origin: "condensed" in a model that `condense` made from a frame, whose results then carry a warning.

    Example:
        spring = yure.Bilinear(stiffness=6e5, yield_force=4500, post_yield_ratio=0.02)
        storey = yure.ShearStorey(height=3.5, mass=500, spring=spring)
        model = yure.ShearBuilding(damping=yure.Damping(kind="tangent", ratio=0.03), storeys=[storey] * 3)
        print(yure.modes(model).periods)
    """

    AXES = 1

    kind: Literal["shear"] = "shear"
    base: Base | None = None
    storeys: Annotated[tuple[ShearStorey, ...], Field(min_length=1, max_length=limits.STOREYS)]

    def springs_along(self, axis: int) -> list[list[Spring]]:
        return [storey.all_springs for storey in self.storeys if axis == 0]
