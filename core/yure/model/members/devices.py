"""Dampers and bearings that join two nodes of a member model. Their laws are those of `yure.model.components`."""

from typing import Annotated, Any, Self

from pydantic import Field, TypeAdapter, model_validator

from yure.base.messages import InputError
from yure.base.values import FieldError, Positive, Value, expect, explained
from yure.model.components import bearings, dampers
from yure.model.components.devices import Device
from yure.model.members.sections import Name


class _Link(Value):
    start: Name
    end: Name

    @model_validator(mode="after")
    def _has_no_other_place(self) -> Self:
        for field in ("direction", "position"):
            if getattr(self, field, None) is not None:
                raise FieldError(
                    field, InputError("link.place", "does not apply: the two nodes give the device's place")
                )
        return self


class _Standing(_Link):
    vertical_stiffness: Positive
    allowable_tension: Positive | None = None

    @model_validator(mode="after")
    def _can_be_pulled(self) -> Self:
        if self.allowable_tension and isinstance(self, bearings.Slider):
            raise FieldError("allowable_tension", InputError("link.slider", "does not apply: a slider lifts off"))
        return self


class LinkedOil(dampers.OilDamper, _Link): ...


class LinkedViscous(dampers.ViscousDamper, _Link): ...


class LinkedSteel(dampers.SteelDamper, _Link): ...


class LinkedFriction(dampers.FrictionDamper, _Link): ...


class LinkedElastic(bearings.ElasticBearing, _Standing): ...


class LinkedBilinear(bearings.BilinearBearing, _Standing): ...


class LinkedNaturalRubber(bearings.NaturalRubber, _Standing): ...


class LinkedLeadRubber(bearings.LeadRubber, _Standing): ...


class LinkedHighDamping(bearings.HighDampingRubber, _Standing): ...


class LinkedSlider(bearings.Slider, _Standing): ...


LinkedDamper = Annotated[LinkedOil | LinkedViscous | LinkedSteel | LinkedFriction, Field(discriminator="kind")]
LinkedBearing = Annotated[
    LinkedElastic | LinkedBilinear | LinkedNaturalRubber | LinkedLeadRubber | LinkedHighDamping | LinkedSlider,
    Field(discriminator="kind"),
]


def between(
    start: str,
    end: str,
    device: Device,
    vertical_stiffness: float | None = None,
    *,
    allowable_tension: float | None = None,
) -> Any:
    """A damper or a bearing placed between two nodes, for the `dampers` or `bearings` of a `MemberModel`.

    start, end: the nodes' names. A bearing's `end` stands straight above its `start`.
    device: any damper or bearing. A damper's values are along the line between the nodes, so no cos θ is entered.
    vertical_stiffness: that of one bearing in kN/m, alike in compression and in tension. A damper has none.
    allowable_tension: the tension in kN that one bearing may take. Any more voids a verdict, and by default any does.

    Example:
        yure.between("A1-0", "B1-1", yure.OilDamper(stiffness=1.4e5, coefficient=9000))
        yure.between("F1", "A1-0", yure.ElasticBearing(stiffness=900), vertical_stiffness=2e6)
    """
    expect(device, Device, "device", "yure.OilDamper")
    fields = device.model_dump() | {"start": start, "end": end}
    optional = {"vertical_stiffness": vertical_stiffness, "allowable_tension": allowable_tension}
    fields |= {key: value for key, value in optional.items() if value is not None}
    with explained(fields):
        return TypeAdapter(LinkedBearing if hasattr(device, "secant") else LinkedDamper).validate_python(fields)
