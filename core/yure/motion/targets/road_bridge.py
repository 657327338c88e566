"""Japan's road-bridge spectra (道路橋示方書 V, 2012 and 2017)."""

from typing import Literal

import numpy as np

from yure.base.units import ACCELERATION_UNITS
from yure.base.values import Floats, Positive
from yure.motion.targets.base import TargetBase

# The standard spectrum by (level, ground), in gal and s. The values are the coefficient of the rising branch, its lower
# limit, the plateau, the plateau's two corner periods, and the coefficient of the falling branch.
_SHAPES = {
    ("1", "I"): (431, 160, 200, 0.1, 1.1, 220),
    ("1", "II"): (427, 200, 250, 0.2, 1.3, 325),
    ("1", "III"): (430, 240, 300, 0.34, 1.5, 450),
    ("2-I", "I"): (2579, 0, 1400, 0.16, 0.6, 840),
    ("2-I", "II"): (2153, 0, 1300, 0.22, 0.9, 1170),
    ("2-I", "III"): (1719, 0, 1200, 0.34, 1.4, 1680),
    ("2-II", "I"): (4463, 0, 2000, 0.3, 0.7, 1104),
    ("2-II", "II"): (3224, 0, 1750, 0.4, 1.2, 2371),
    ("2-II", "III"): (2381, 0, 1500, 0.5, 1.5, 2948),
}


class RoadBridge(TargetBase):
    """S = cz·cD·S0, where cz is `zone`, cD = 1.5/(40h + 1) + 0.5, and S0 is the standard spectrum."""

    kind: Literal["jra"] = "jra"
    level: Literal["1", "2-I", "2-II"]
    ground: Literal["I", "II", "III"]
    zone: Positive = 1.0
    WORDS = ("level", "ground", "zone")

    def _acceleration(self, periods: Floats) -> Floats:
        rising, least, plateau, start, end, falling = _SHAPES[self.level, self.ground]
        up, down = (2 / 3, 5 / 3) if self.level == "2-II" else (1 / 3, 1)
        branches = [np.maximum(rising * periods**up, least), np.full_like(periods, plateau)]
        standard = np.select([periods < start, periods <= end], branches, falling / periods**down)
        return np.asarray(ACCELERATION_UNITS["gal"] * self.zone * (1.5 / (40 * self.damping + 1) + 0.5) * standard)
