from typing import Annotated, Literal

from pydantic import Field

from yure import limits
from yure.model.base import StoreyModel
from yure.model.springs import Spring
from yure.values import Positive, Value


class ShearStorey(Value):
    name: str | None = None
    height: Positive
    mass: Positive
    spring: Spring


class ShearBuilding(StoreyModel):
    """One spring a storey, along X. Storeys are listed from the ground up."""

    AXES = 1

    kind: Literal["shear"] = "shear"
    storeys: Annotated[tuple[ShearStorey, ...], Field(min_length=1, max_length=limits.STOREYS)]

    def springs_along(self, axis: int) -> list[list[Spring]]:
        return [[storey.spring] for storey in self.storeys if axis == 0]
