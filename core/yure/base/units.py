"""Inside Yure everything is kN, m, t, s and radians."""

import math
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from yure.base.messages import Message, message

# Standard gravity, in m/s².
GRAVITY = 9.80665

type AccelerationUnit = Literal["g", "gal", "m/s2", "mm/s2"]

ACCELERATION_UNITS: dict[str, float] = {"g": GRAVITY, "gal": 0.01, "m/s2": 1.0, "mm/s2": 0.001}
"""The size of each unit in m/s²."""


def radian_notices(*angles: ArrayLike | None) -> tuple[Message, ...]:
    """A notice if any of a script's angles exceeds a full turn, since it is then most likely in degrees."""
    largest = max((float(np.abs(each).max(initial=0.0)) for each in angles if each is not None), default=0.0)
    notice = message(
        "angle.degrees",
        "An angle of {angle:g} was taken in radians, which is more than a full turn. For degrees, use math.radians.",
        angle=largest,
    )
    return (notice,) if largest > 2 * math.pi + 1e-9 else ()
