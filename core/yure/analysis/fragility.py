"""A lognormal fragility curve from the intensities at which motions reach a limit."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import scipy

from yure.values import Floats


@dataclass(frozen=True)
class Fragility:
    median: float
    dispersion: float
    capacities: Floats
    """Of the motions that reached the limit, rising."""
    motions: int

    def probability(self, intensities: Floats) -> Floats:
        return np.asarray(scipy.special.ndtr(np.log(np.maximum(intensities, 1e-300) / self.median) / self.dispersion))


def fit_fragility(observations: Sequence[tuple[float, bool]]) -> Fragility | None:
    """By maximum likelihood. An observation marked False is only known to lie above its value.

    None unless two motions reached the limit at different intensities.
    """
    reached, bounds = (
        np.log([value for value, exact in observations if exact == kind and value > 0]) for kind in (True, False)
    )
    if len(reached) < 2 or np.ptp(reached) < 1e-9:
        return None
    mean, deviation, count = reached.mean(), reached.std(), len(reached) + len(bounds)
    # Expectation–maximisation: each bound stands in with the moments of the normal tail above it.
    for _ in range(500):
        z = (bounds - mean) / deviation
        hazard = np.sqrt(2 / np.pi) / scipy.special.erfcx(np.maximum(z, -30) / np.sqrt(2))
        tail_means, tail_variances = mean + deviation * hazard, deviation**2 * (1 + z * hazard - hazard**2)
        before = mean, deviation
        mean = (reached.sum() + tail_means.sum()) / count
        deviation = np.sqrt((((reached - mean) ** 2).sum() + ((tail_means - mean) ** 2 + tail_variances).sum()) / count)
        if np.allclose(before, (mean, deviation), rtol=0, atol=1e-9):
            break
    return Fragility(float(np.exp(mean)), float(deviation), np.sort(np.exp(reached)), count)
