from typing import Literal, Self

from pydantic import model_validator

from yure.model.base import SingleMass
from yure.model.components.dampers import Damper
from yure.model.components.devices import Properties
from yure.model.components.springs import Spring
from yure.model.storeys.storey import check_places


class Oscillator(SingleMass):
    """One mass on one spring, along X."""

    AXES = 1

    kind: Literal["oscillator"] = "oscillator"
    spring: Spring
    dampers: tuple[Damper, ...] = ()

    @model_validator(mode="after")
    def _dampers_fit(self) -> Self:
        check_places(self.dampers, "dampers", has_plan=False)
        return self

    @property
    def all_dampers(self) -> list[tuple[int, Damper]]:
        return [(0, damper) for damper in self.dampers]

    def varied(self, properties: Properties) -> Self:
        return self.model_copy(update={"dampers": tuple(each.varied(properties) for each in self.dampers)})
