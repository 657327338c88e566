"""Inside Yure everything is kN, m, t, s and radians."""

from typing import Literal

GRAVITY = 9.80665

type AccelerationUnit = Literal["g", "gal", "m/s2", "mm/s2"]

ACCELERATION_UNITS: dict[str, float] = {"g": GRAVITY, "gal": 0.01, "m/s2": 1.0, "mm/s2": 0.001}
"""m/s² in one of each."""
