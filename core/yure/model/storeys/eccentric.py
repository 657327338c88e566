"""The eccentric building: rigid floors that sway and twist on frames and walls, each of which is one spring."""

import math
from itertools import islice
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from yure.base import limits
from yure.base.messages import InputError, Message
from yure.base.values import DampingRatio, FieldError, Number, Positive, Value
from yure.model.base import StoreyModel
from yure.model.components.springs import Spring
from yure.model.storeys.origins import origin_notices
from yure.model.storeys.storey import Storey


def slab_inertia(mass: float, length: float, width: float) -> float:
    """The rotational inertia of a uniform rectangular floor about a vertical axis through its centre.

    mass: the floor's mass, in t.
    length, width: the sides of the rectangle, in m.

    Returns mass·(length² + width²)/12, in t·m².

    Example:
        inertia = yure.slab_inertia(650, 30, 18)
    """
    return mass * (length**2 + width**2) / 12


class Frame(Value):
    """One frame or wall in an `EccentricStorey`. It is a spring that resists drift along its own direction only.

    name: a label for results. By default the label is its position, such as "x=12".
    direction: "x" or "y", the direction that it resists.
    position: the y of a frame along X, or the x of a frame along Y, in m.
    spring: its shear force against its drift, as any spring such as `Bilinear` or `Takeda`.
    damping_ratio: an optional damping ratio in place of the storey's or the model's. It cannot be used with Rayleigh
        damping.

    Example:
        spring = yure.Bilinear(stiffness=2e5, yield_force=1200, post_yield_ratio=0.02)
        yure.Frame(name="East wall", direction="y", position=15.0, spring=spring)
    """

    name: str = ""
    direction: Literal["x", "y"]
    position: Number
    spring: Spring
    damping_ratio: DampingRatio | None = None

    @property
    def label(self) -> str:
        return self.name or f"{'y' if self.direction == 'x' else 'x'}={self.position:g}"


class EccentricStorey(Storey):
    """One storey of an `EccentricBuilding`, with the rigid floor above it.

    Its frames or bearings must resist X, Y and twist. Each damper needs a direction and a position, and each bearing a
    position.

    name: an optional label, such as "3F".
    height: the storey height, in m.
    mass: the mass of the floor above the storey, in t.
    inertia: the floor's rotational inertia about its centre of mass, in t·m². It can be left out if `plan` is given.
    centre: the floor's centre of mass (x, y) in m, (0, 0) by default.
    plan: the sides in m of a uniform rectangular floor, from which `inertia` is computed.
    frames: the storey's frames and walls, each a `Frame`.
    damping_ratio: an optional damping ratio for this storey, in place of the model's. It cannot be used with Rayleigh
        damping or with bearings.
    dampers: any of `OilDamper`, `ViscousDamper`, `SteelDamper` and `FrictionDamper`.
    bearings: any isolation bearings, such as `LeadRubber` or `Slider`. They make this an isolation storey.
    clearance: the distance an isolation storey can move before it strikes the moat wall, in m. It is optional.

    Example:
        spring = yure.Bilinear(stiffness=2e5, yield_force=1200, post_yield_ratio=0.02)
        lines = [("x", -9.0), ("x", 9.0), ("y", -15.0), ("y", 5.0)]
        frames = [yure.Frame(direction=direction, position=at, spring=spring) for direction, at in lines]
        yure.EccentricStorey(height=4.0, mass=650, plan=(30, 18), frames=frames)
    """

    HAS_PLAN = True

    inertia: Positive
    centre: Annotated[tuple[Number, ...], Field(min_length=2, max_length=2)] = (0.0, 0.0)
    plan: Annotated[tuple[Positive, ...], Field(min_length=2, max_length=2)] | None = None
    frames: tuple[Frame, ...] = ()

    @model_validator(mode="before")
    @classmethod
    def _inertia_from_plan(cls, fields: Any) -> Any:
        if isinstance(fields, dict) and fields.get("plan") is not None and fields.get("inertia") is None:
            try:
                inertia = slab_inertia(fields["mass"], *fields["plan"])
            except KeyError, TypeError, OverflowError:
                inertia = 0.0
            # If the mass or plan is invalid, a dummy inertia lets that field's error be the one reported.
            return {**fields, "inertia": inertia if inertia > 0 else 1.0}
        return fields

    @model_validator(mode="after")
    def _inertia_fits_plan(self) -> Self:
        if self.plan and not math.isclose(derived := slab_inertia(self.mass, *self.plan), self.inertia, rel_tol=1e-4):
            error = InputError(
                "storey.plan",
                "differs from the {inertia:g} that the plan gives; leave out one of them",
                inertia=derived,
            )
            raise FieldError("inertia", error)
        return self

    def replace(self, **changes: Any) -> Self:
        """A validated copy with some fields changed.

        An inertia that comes from `plan` is recomputed, so that it follows the mass. Giving `inertia` drops the plan.
        """
        if "inertia" in changes:
            return super().replace(**{"plan": None, **changes})
        return super().replace(**changes, inertia=None if changes.get("plan", self.plan) else self.inertia)

    def resisting(self, direction: str) -> list[Frame]:
        return [frame for frame in self.frames if frame.direction == direction]

    def stiffnesses(self, direction: str) -> list[tuple[float, float]]:
        """(position, initial stiffness) of each frame, bearing and damper that resists a static load in `direction`.

        Oil and viscous dampers are left out, since they carry no static load.
        """
        across = int(direction == "x")
        return [
            *((frame.position, frame.spring.stiffness) for frame in self.resisting(direction)),
            *((each.position[across], each.count * each.secant(0)) for each in self.bearings if each.position),
            *(
                (each.position or 0.0, each.spring.stiffness)
                for each in self.dampers
                if each.direction == direction and each.spring
            ),
        ]

    @model_validator(mode="after")
    def _stable(self) -> Self:
        """The frames and bearings must resist X, Y and twist without help from the dampers."""
        bare = self.model_copy(update={"dampers": ()})
        lines = {direction: {position for position, _ in bare.stiffnesses(direction)} for direction in "xy"}
        for direction, positions in lines.items():
            if not positions:
                error = InputError("storey.no-frame", "no frame resists {direction}", direction=direction.upper())
                raise FieldError("frames", error)
        if all(max(positions) - min(positions) < 1e-6 for positions in lines.values()):
            error = InputError(
                "storey.no-torsion", "nothing resists twisting: all frames pass through one point; add or move one"
            )
            if self.bearings:
                error = InputError(
                    "storey.one-bearing", "nothing resists twisting: bearings must stand at two points or more"
                )
            raise FieldError("bearings" if self.bearings else "frames", error)
        return self


class EccentricBuilding(StoreyModel):
    """A building of rigid floors that sway along X and Y and twist, on frames and walls.

    Each frame resists only its own direction, so the two directions yield independently.

    name: a title for results and reports.
    damping: the model's `Damping`.
    storeys: the `EccentricStorey` values, from the ground up.
    origin: "condensed" in a model that `condense` made from a frame, whose results then carry a warning.

    Example:
        spring = yure.Bilinear(stiffness=2e5, yield_force=1200, post_yield_ratio=0.02)
        lines = [("x", -9.0), ("x", 9.0), ("y", -15.0), ("y", 5.0)]
        frames = [yure.Frame(direction=direction, position=at, spring=spring) for direction, at in lines]
        storey = yure.EccentricStorey(height=4.0, mass=650, plan=(30, 18), frames=frames)
        model = yure.EccentricBuilding(damping=yure.Damping(kind="tangent", ratio=0.03), storeys=[storey] * 2)
        print(yure.modes(model).periods)
    """

    AXES = 3

    kind: Literal["eccentric"] = "eccentric"
    storeys: Annotated[tuple[EccentricStorey, ...], Field(min_length=1, max_length=limits.STOREYS)]

    @property
    def notices(self) -> tuple[Message, ...]:
        doubts = (each for number, storey in enumerate(self.storeys, 1) for each in origin_notices(storey, number))
        return *super().notices, *islice(doubts, 1)

    def springs_along(self, axis: int) -> list[list[Spring]]:
        return [[frame.spring for frame in storey.resisting("xy"[axis])] for storey in self.storeys]

    @model_validator(mode="after")
    def _within_limit(self) -> Self:
        count = sum(len(storey.frames) + len(storey.dampers) + 2 * len(storey.bearings) for storey in self.storeys)
        if count > limits.SPRINGS:
            error = InputError(
                "model.springs", "has {count:,} springs; the limit is {limit:,}", count=count, limit=limits.SPRINGS
            )
            raise FieldError("storeys", error)
        return self
