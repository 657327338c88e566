from typing import Annotated, Literal

from pydantic import Field

from yure import limits
from yure.model.base import ModelBase
from yure.model.springs import Spring
from yure.values import Positive, Value


class ShearStorey(Value):
    height: Positive
    mass: Positive
    spring: Spring


class ShearBuilding(ModelBase):
    """One spring a storey, along X. Storeys are listed from the ground up."""

    kind: Literal["shear"] = "shear"
    origin: Literal["condensed"] | None = None
    storeys: Annotated[tuple[ShearStorey, ...], Field(min_length=1, max_length=limits.STOREYS)]
