"""What the storeys of shear and eccentric buildings share, and the check on where their devices are placed."""

from typing import Annotated, ClassVar, Self

from pydantic import Field, model_validator

from yure.base.messages import InputError
from yure.base.values import DampingRatio, FieldError, Positive, Value
from yure.model.components.bearings import Bearing, ElasticBearing
from yure.model.components.dampers import Damper, SteelDamper
from yure.model.components.devices import Properties


def check_places(devices: tuple[Bearing | Damper, ...], key: str, has_plan: bool) -> None:
    """Require each device's position, and a damper's direction, if the storey has a plan. Otherwise refuse them.

    `key` is "dampers" or "bearings".
    """
    for number, device in enumerate(devices, 1):
        for field in ("direction", "position") if key == "dampers" else ("position",):
            if (getattr(device, field) is None) == has_plan:
                error = (
                    InputError("field.missing", "is missing")
                    if has_plan
                    else InputError("device.no-plan", "applies in an eccentric building only")
                )
                raise FieldError(f"{key}[{number}].{field}", error)


class Storey(Value):
    """A storey with the floor above it. A storey that has bearings is an isolation storey."""

    HAS_PLAN: ClassVar[bool] = False
    """Whether the storey's frames and devices have positions in plan."""

    name: str | None = None
    height: Positive
    mass: Positive
    damping_ratio: DampingRatio | None = None
    """The damping ratio of the storey's springs, in place of the model's."""
    dampers: tuple[Damper, ...] = ()
    bearings: tuple[Bearing, ...] = ()
    clearance: Annotated[Positive, Field(le=5)] | None = None

    @model_validator(mode="after")
    def _devices_fit(self) -> Self:
        check_places(self.dampers, "dampers", self.HAS_PLAN)
        check_places(self.bearings, "bearings", self.HAS_PLAN)
        if self.clearance and not self.bearings:
            raise FieldError("clearance", InputError("storey.clearance", "applies to a storey with bearings only"))
        if self.damping_ratio and self.bearings:
            raise FieldError("damping_ratio", InputError("storey.damping", "does not act in a storey with bearings"))
        return self

    def varied(self, properties: Properties) -> Self:
        """A copy in which every damper and bearing has its standard, lower or upper properties."""
        devices = {
            key: tuple(each.varied(properties) for each in getattr(self, key)) for key in ("dampers", "bearings")
        }
        return self.model_copy(update=devices)

    def at_bearing_displacement(self, displacement: float) -> Self:
        """A copy whose bearings are linear, with their secant stiffness at `displacement` in m.

        Steel and friction dampers beside the bearings are made linear in the same way.
        """
        if not self.bearings:
            return self
        bearings = [
            ElasticBearing(
                name=each.name, count=each.count, position=each.position, stiffness=each.secant(displacement)
            )
            for each in self.bearings
        ]
        return self.model_copy(
            update={
                "bearings": tuple(bearings),
                "dampers": tuple(_secant_damper(each, displacement) for each in self.dampers),
            }
        )


def _secant_damper(damper: Damper, displacement: float) -> Damper:
    """A steel or friction damper as one that never yields, with its secant stiffness at `displacement`.

    Oil and viscous dampers are returned unchanged.
    """
    if damper.spring is None or not displacement:
        return damper
    stiffness = float(damper.spring.envelope(displacement)[1][-1]) / displacement
    place = {"direction": damper.direction, "position": damper.position}
    return SteelDamper(name=damper.name, stiffness=stiffness, yield_force=1e15, post_yield_ratio=0, **place)
