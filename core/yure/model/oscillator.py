from typing import Literal

from yure.model.base import ModelBase
from yure.model.springs import Spring
from yure.values import Positive


class Oscillator(ModelBase):
    """One mass on one spring, along X."""

    kind: Literal["oscillator"] = "oscillator"
    mass: Positive
    height: Positive | None = None
    spring: Spring
