"""The horizontal elastic spectrum of Eurocode 8 (EN 1998-1:2004), with its recommended parameters."""

import math
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from yure.base.units import GRAVITY
from yure.base.values import Floats, Positive
from yure.motion.targets.base import TargetBase

# For each type of spectrum: the soil factor S and corner periods TB and TC (s) of grounds A to E, then TD (s).
_SHAPES = {
    "1": (((1, 0.15, 0.4), (1.2, 0.15, 0.5), (1.15, 0.2, 0.6), (1.35, 0.2, 0.8), (1.4, 0.15, 0.5)), 2.0),
    "2": (((1, 0.05, 0.25), (1.35, 0.05, 0.25), (1.5, 0.1, 0.25), (1.8, 0.1, 0.3), (1.6, 0.05, 0.25)), 1.2),
}


class Eurocode8(TargetBase):
    kind: Literal["ec8"] = "ec8"
    type: Literal["1", "2"]
    ground: Literal["A", "B", "C", "D", "E"]
    ag: Annotated[Positive, Field(le=1.5)]
    """Design ground acceleration on ground A, in g."""
    PSEUDO = True
    WORDS = ("type", "ground", "ag")

    def _acceleration(self, periods: Floats) -> Floats:
        grounds, td = _SHAPES[self.type]
        soil, tb, tc = grounds["ABCDE".index(self.ground)]
        plateau = 2.5 * max(math.sqrt(10 / (5 + 100 * self.damping)), 0.55)
        falling = plateau * np.minimum(tc / periods, 1) * np.minimum(td / periods, 1)
        return np.asarray(GRAVITY * self.ag * soil * np.where(periods < tb, 1 + periods / tb * (plateau - 1), falling))
