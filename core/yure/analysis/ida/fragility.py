"""A lognormal fragility curve from the intensities at which motions reach a limit."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import scipy

from yure.base.values import Floats


@dataclass(frozen=True)
class Fragility:
    """The probability of reaching a limit at the intensity x: P = Φ(ln(x/median)/dispersion)."""

    median: float
    dispersion: float
    capacities: Floats
    """The intensity at which each motion reached the limit, in rising order, for the motions that did.

    A capacity that is only known to lie between two runs is put midway between them.
    """
    motions: int
    """How many motions the fit used, including those that never reached the limit."""
    resolved: bool = True
    """False if the runs lie too far apart to show the dispersion. `dispersion` then only reflects their spacing."""

    def probability(self, intensities: Floats) -> Floats:
        return np.asarray(scipy.special.ndtr(np.log(np.maximum(intensities, 1e-300) / self.median) / self.dispersion))


def fit_fragility(
    observations: Sequence[tuple[float, bool]], between: Sequence[tuple[float, float]] = ()
) -> Fragility | None:
    """Fit a lognormal distribution to the motions' capacities, by maximum likelihood.

    An observation is (intensity, is exact). If it is not exact, the capacity is only known to lie above the intensity.
    Each entry of `between` gives the lower and upper bounds of one more capacity.

    Returns None unless two motions reached the limit at different intensities.
    """
    bounds = [(value, value if exact else np.inf) for value, exact in observations if value > 0]
    known = np.array([*bounds, *between]).reshape(-1, 2)
    middles = np.sort(known[np.isfinite(known[:, 1])].mean(axis=1))
    if len(middles) < 2 or middles[-1] < middles[0] * (1 + 1e-9):
        return None
    with np.errstate(divide="ignore"):
        low, high = np.log(known).T
    widths = (high - low)[np.isfinite(high - low)]
    # The dispersion is at least that of a uniform spread over the intervals, width/√12. Otherwise intervals that all
    # touch one intensity would be fitted by a step function.
    least = float(np.sqrt(np.sum(widths**2) / 12 / max(len(widths), 1)))
    mean, deviation = float(np.log(middles).mean()), float(np.log(middles).std())
    # Expectation–maximisation: each interval is replaced by the moments of the current normal distribution within it.
    for _ in range(2000):
        shifts, squares = _moments_between((low - mean) / deviation, (high - mean) / deviation)
        before = mean, deviation
        mean += deviation * shifts.mean()
        deviation = max(deviation * np.sqrt(max(squares.mean() - shifts.mean() ** 2, 0.0)), least, 1e-6)
        if np.allclose(before, (mean, deviation), rtol=0, atol=1e-9):
            break
    return Fragility(float(np.exp(mean)), float(deviation), middles, len(known), bool(deviation > least))


def _moments_between(low: Floats, high: Floats) -> tuple[Floats, Floats]:
    """The mean and the mean square of a standard normal variable that is known to lie between `low` and `high`.

    Each interval is mirrored into the lower tail, where the logarithm of the distribution function keeps its digits.
    """
    exact, sign = high - low < 1e-6, np.where(low > -high, -1.0, 1.0)
    ends = np.sort(np.clip(sign * np.array([low, np.where(exact, low + 1, high)]), -1e3, 1e3), axis=0)
    below, above = scipy.special.log_ndtr(ends)
    densities = np.exp(-(ends**2) / 2 - above - np.log1p(-np.exp(np.minimum(below - above, -1e-15)))) / np.sqrt(
        2 * np.pi
    )
    first, second = sign * (densities[0] - densities[1]), 1 + ends[0] * densities[0] - ends[1] * densities[1]
    return np.where(exact, low, first), np.where(exact, low**2, second)
