"""Two-component inputs made from one wave (Inoue, Watanabe and Igarashi, section 2 and Table 1)."""

import math

import numpy as np

from yure.messages import InputError, message
from yure.motion.motion import Motion, rotation
from yure.motion.processing import one_component, phase_shifted

PAPER_ELLIPSE = 0.3


def elliptical(wave: Motion, ratio: float, azimuth: float = 0.0) -> Motion:
    """The wave's X along `azimuth`, and `ratio` times its Hilbert companion across it."""
    if not -1 <= ratio <= 1:
        raise InputError("orbit.ratio", "must lie between −1 and 1").at(field="ratio")
    along = wave if wave.components == 1 else one_component(wave, 0)
    across = phase_shifted(along, math.pi / 2)
    how = message("made.orbit", "Orbit of axis ratio {ratio:g} at {degrees:.4g}°", ratio=ratio, degrees=math.degrees(azimuth))
    return along.derived(how, rotation(azimuth) @ np.vstack([along.acceleration, ratio * across.acceleration]), labels=())


def diagonal(wave: Motion, azimuth: float = math.pi / 4) -> Motion:
    return elliptical(wave, 0.0, azimuth)


def circular(wave: Motion) -> Motion:
    return elliptical(wave, 1.0)
