"""A lognormal fragility curve from the intensities at which motions reach a limit."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import scipy

from yure.base.values import Floats


@dataclass(frozen=True)
class Fragility:
    median: float
    dispersion: float
    capacities: Floats
    """Of the motions that reached the limit, rising. One known only to lie between two runs is put in the middle."""
    motions: int
    resolved: bool = True
    """False if the runs lie too far apart to show the dispersion, which is then that of their spacing."""

    def probability(self, intensities: Floats) -> Floats:
        return np.asarray(scipy.special.ndtr(np.log(np.maximum(intensities, 1e-300) / self.median) / self.dispersion))


def fit_fragility(
    observations: Sequence[tuple[float, bool]], between: Sequence[tuple[float, float]] = ()
) -> Fragility | None:
    """By maximum likelihood. An observation marked False is only known to lie above its value, and one in `between`
    to lie between its two.

    None unless two motions reached the limit at different intensities.
    """
    bounds = [(value, value if exact else np.inf) for value, exact in observations if value > 0]
    known = np.array([*bounds, *between]).reshape(-1, 2)
    middles = np.sort(known[np.isfinite(known[:, 1])].mean(axis=1))
    if len(middles) < 2 or middles[-1] < middles[0] * (1 + 1e-9):
        return None
    with np.errstate(divide="ignore"):
        low, high = np.log(known).T
    widths = (high - low)[np.isfinite(high - low)]
    # Bounds that all touch one intensity would otherwise be fitted by a step.
    least = float(np.sqrt(np.sum(widths**2) / 12 / max(len(widths), 1)))
    mean, deviation = float(np.log(middles).mean()), float(np.log(middles).std())
    # Expectation–maximisation: each pair of bounds stands in with the moments of the normal between them.
    for _ in range(2000):
        shifts, squares = _moments_between((low - mean) / deviation, (high - mean) / deviation)
        before = mean, deviation
        mean += deviation * shifts.mean()
        deviation = max(deviation * np.sqrt(max(squares.mean() - shifts.mean() ** 2, 0.0)), least, 1e-6)
        if np.allclose(before, (mean, deviation), rtol=0, atol=1e-9):
            break
    return Fragility(float(np.exp(mean)), float(deviation), middles, len(known), bool(deviation > least))


def _moments_between(low: Floats, high: Floats) -> tuple[Floats, Floats]:
    """The first two of the standard normal. Each pair is mirrored into the lower tail, where logarithms keep digits."""
    exact, sign = high - low < 1e-6, np.where(low > -high, -1.0, 1.0)
    ends = np.sort(np.clip(sign * np.array([low, np.where(exact, low + 1, high)]), -1e3, 1e3), axis=0)
    below, above = scipy.special.log_ndtr(ends)
    densities = np.exp(-(ends**2) / 2 - above - np.log1p(-np.exp(np.minimum(below - above, -1e-15)))) / np.sqrt(
        2 * np.pi
    )
    first, second = sign * (densities[0] - densities[1]), 1 + ends[0] * densities[0] - ends[1] * densities[1]
    return np.where(exact, low, first), np.where(exact, low**2, second)
