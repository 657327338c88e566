"""What holds dampers or bearings: a storey of springs, or an oscillator."""

from typing import Annotated, ClassVar, Self

from pydantic import Field, model_validator

from yure.base.messages import InputError
from yure.base.values import DampingRatio, FieldError, Positive, Value
from yure.model.components.bearings import Bearing, ElasticBearing
from yure.model.components.dampers import Damper, SteelDamper
from yure.model.components.devices import Properties


def check_places(devices: tuple[Bearing | Damper, ...], key: str, has_plan: bool) -> None:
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
    """One with bearings is an isolation storey."""

    HAS_PLAN: ClassVar[bool] = False

    name: str | None = None
    height: Positive
    mass: Positive
    damping_ratio: DampingRatio | None = None
    """Of its springs, in place of the model's."""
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
        devices = {
            key: tuple(each.varied(properties) for each in getattr(self, key)) for key in ("dampers", "bearings")
        }
        return self.model_copy(update=devices)

    def at_bearing_displacement(self, displacement: float) -> Self:
        """Its bearings, and the yielding dampers beside them, are as stiff as their secants there."""
        if not self.bearings:
            return self
        bearings = [
            ElasticBearing(
                name=each.name, count=each.count, position=each.position, stiffness=each.secant(displacement)
            )
            for each in self.bearings
        ]
        return self.model_copy(
            update={"bearings": tuple(bearings), "dampers": tuple(_at(each, displacement) for each in self.dampers)}
        )


def _at(damper: Damper, displacement: float) -> Damper:
    if damper.spring is None or not displacement:
        return damper
    stiffness = float(damper.spring.envelope(displacement)[1][-1]) / displacement
    place = {"direction": damper.direction, "position": damper.position}
    return SteelDamper(name=damper.name, stiffness=stiffness, yield_force=1e15, post_yield_ratio=0, **place)
