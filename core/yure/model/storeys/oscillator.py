"""The single-degree-of-freedom oscillator."""

from typing import Literal, Self

from pydantic import model_validator

from yure.model.base import SingleMass
from yure.model.components.dampers import Damper
from yure.model.components.devices import Properties
from yure.model.components.springs import Spring
from yure.model.storeys.storey import check_places


class Oscillator(SingleMass):
    """A single-degree-of-freedom system: one mass on one spring, which moves along X.

    name: a title for results and reports.
    damping: the model's `Damping`.
    mass: the mass, in t.
    height: the height of the mass in m. It is needed only for drift angles and P-Δ.
    spring: any spring, such as `Bilinear` or `Takeda`.
    dampers: any dampers in parallel with the spring, such as `OilDamper`.

    Example:
        spring = yure.Bilinear(stiffness=4e4, yield_force=2000, post_yield_ratio=0.05)
        model = yure.Oscillator(mass=1000, spring=spring, damping=yure.Damping(kind="initial", ratio=0.05))
        print(yure.modes(model).periods)
    """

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
