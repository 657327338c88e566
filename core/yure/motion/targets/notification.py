"""Japan's building notification spectra (告示), with the simplified surface amplification Gs."""

from typing import Literal

import numpy as np

from yure.base.values import Floats, Positive
from yure.motion.targets.base import TargetBase


def damping_reduction(ratio: Floats | float) -> Floats:
    """The factor Fh = 1.5/(1 + 10h) that converts a spectrum at 5 % damping to the damping ratio h."""
    return np.asarray(1.5 / (1 + 10 * ratio))


class Notification(TargetBase):
    """Sa = Z·Fh·Gs·S0, where Z is `zone` and S0 the bedrock spectrum. The rare level is a fifth of the very rare."""

    kind: Literal["kokuji"] = "kokuji"
    level: Literal["rare", "very-rare"]
    ground: Literal["bedrock", "1", "2", "3"]
    zone: Positive = 1.0
    WORDS = ("level", "ground", "zone")
    # Notification 1461 of 2000, item 四 イ (2), requires a wave to last at least 60 s.
    LEAST_DURATION = 60.0

    def _acceleration(self, periods: Floats) -> Floats:
        bedrock = np.minimum(np.minimum(3.2 + 30 * periods, 8.0), 5.12 / periods)
        match self.ground:
            case "bedrock":
                amplification = np.ones_like(periods)
            case "1":
                amplification = np.clip(0.864 / periods, 1.35, 1.5)
            case _:
                amplification = np.clip(1.5 * periods / 0.64, 1.5, 2.025 if self.ground == "2" else 2.7)
        level = 0.2 if self.level == "rare" else 1.0
        return np.asarray(level * self.zone * damping_reduction(self.damping) * amplification * bedrock)
