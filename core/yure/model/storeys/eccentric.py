import math
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from yure.base import limits
from yure.base.messages import InputError
from yure.base.values import DampingRatio, FieldError, Number, Positive, Value
from yure.model.base import StoreyModel
from yure.model.components.springs import Spring
from yure.model.storeys.storey import Storey


def slab_inertia(mass: float, length: float, width: float) -> float:
    """Of mass spread evenly over a rectangle."""
    return mass * (length**2 + width**2) / 12


class Frame(Value):
    """A frame or wall that resists `direction` only. One that resists Y stands at x = `position`."""

    name: str = ""
    direction: Literal["x", "y"]
    position: Number
    spring: Spring
    damping_ratio: DampingRatio | None = None
    """In place of its storey's or the model's."""

    @property
    def label(self) -> str:
        return self.name or f"{'y' if self.direction == 'x' else 'x'}={self.position:g}"


class EccentricStorey(Storey):
    HAS_PLAN = True

    inertia: Positive
    centre: Annotated[tuple[Number, ...], Field(min_length=2, max_length=2)] = (0.0, 0.0)
    plan: Annotated[tuple[Positive, ...], Field(min_length=2, max_length=2)] | None = None
    """The sides of the rectangle that `inertia` is worked out from, if it is."""
    frames: tuple[Frame, ...] = ()

    @model_validator(mode="before")
    @classmethod
    def _inertia_from_plan(cls, fields: Any) -> Any:
        if isinstance(fields, dict) and fields.get("plan") is not None and fields.get("inertia") is None:
            try:
                inertia = slab_inertia(fields["mass"], *fields["plan"])
            except KeyError, TypeError, OverflowError:
                inertia = 0.0
            # With a wrong mass or plan any value will do: that field's own error is the one to report.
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
        """An inertia that comes from the plan follows the mass, until one is given."""
        if "inertia" in changes:
            return super().replace(**{"plan": None, **changes})
        return super().replace(**changes, inertia=None if changes.get("plan", self.plan) else self.inertia)

    def resisting(self, direction: str) -> list[Frame]:
        return [frame for frame in self.frames if frame.direction == direction]

    def stiffnesses(self, direction: str) -> list[tuple[float, float]]:
        """The position and initial stiffness of all that resists a slow push in `direction`."""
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
    """Rigid floors that sway both ways and twist. Storeys are listed from the ground up."""

    AXES = 3

    kind: Literal["eccentric"] = "eccentric"
    storeys: Annotated[tuple[EccentricStorey, ...], Field(min_length=1, max_length=limits.STOREYS)]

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
