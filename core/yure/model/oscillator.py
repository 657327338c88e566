from typing import Literal

from yure.model.base import SingleMass
from yure.model.springs import Spring


class Oscillator(SingleMass):
    """One mass on one spring, along X."""

    AXES = 1

    kind: Literal["oscillator"] = "oscillator"
    spring: Spring
