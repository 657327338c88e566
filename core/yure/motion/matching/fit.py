"""How well a motion's spectrum fits a target."""

from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from yure.base.messages import InputError
from yure.base.values import Array, FieldError, Floats, NonNegative, Number, Positive, Value
from yure.motion.motion import Motion
from yure.motion.spectra import response_spectrum
from yure.motion.targets import Target

Period = Annotated[Number, Field(ge=0.01, le=30)]
# The range of periods of the spectrum intensity (SI), in s.
SI_RANGE = (0.1, 2.5)
_JUDGED_PERIODS = 300


class Criteria(Value):
    """The limits that a wave must meet to fit a target spectrum. The defaults are those of Inoue et al.

    The ratio is the wave's spectrum divided by the target's. A limit of None is not checked.

    - `shortest_period`, `longest_period`: the range of periods that is fitted and judged, in s.
    - `min_ratio`: the lower limit of the ratio at every period.
    - `si_ratio`: the lower limit of the ratio of spectrum intensities, ∫Sa·T dT, over the part of 0.1–2.5 s in the
      range.
    - `scatter`: the upper limit of the root mean square of (ratio − 1).
    - `mean_error`: the upper limit of |mean ratio − 1|.

    Example:
        criteria = yure.Criteria(longest_period=4.0, scatter=0.05, mean_error=0.02)
        yure.check_fit(yure.example_motion("bridge"), "jra:2-II:II", criteria=criteria).passed
    """

    shortest_period: Period = 0.1
    longest_period: Period = 5.0
    min_ratio: NonNegative | None = 0.85
    si_ratio: NonNegative | None = 1.0
    scatter: Positive | None = None
    mean_error: Positive | None = None

    @model_validator(mode="after")
    def _has_a_range(self) -> Self:
        if self.longest_period <= self.shortest_period:
            raise FieldError("longest_period", InputError("fit.range", "must be longer than the shortest period"))
        return self

    def range_within(self, target: Target) -> tuple[float, float]:
        """The shortest and longest period to judge, in s, limited to the periods that the target covers."""
        shortest, longest = (
            max(self.shortest_period, target.period_range[0]),
            min(self.longest_period, target.period_range[1]),
        )
        if shortest >= longest:
            raise InputError("fit.no-overlap", "the target has no values in the period range").at(field="target")
        return shortest, longest


USUAL_CRITERIA = Criteria()


class Fit(Value):
    """The `target` spectrum and the motion's `achieved` spectrum in m/s², at `periods` in s."""

    periods: Array
    target: Array
    achieved: Array
    si_ratio: float
    """∫Sa·T dT over 0.1–2.5 s, achieved over target: the ratio of the areas under the pseudo-velocity spectra."""

    @property
    def ratios(self) -> Floats:
        return np.asarray(self.achieved / self.target)

    @property
    def min_ratio(self) -> float:
        return float(self.ratios.min())

    @property
    def max_ratio(self) -> float:
        return float(self.ratios.max())

    @property
    def mean(self) -> float:
        return float(self.ratios.mean())

    @property
    def scatter(self) -> float:
        """Root mean square of ratio − 1."""
        return float(np.sqrt(np.mean((self.ratios - 1) ** 2)))

    def checks(self, criteria: Criteria) -> dict[str, bool]:
        """For each limit that is set, whether it is met."""
        margins = {
            "min_ratio": self.min_ratio,
            "si_ratio": self.si_ratio,
            "scatter": -self.scatter,
            "mean_error": -abs(self.mean - 1),
        }
        limits = {name: limit for name in margins if (limit := getattr(criteria, name)) is not None}
        return {name: margins[name] >= (limit if name.endswith("ratio") else -limit) for name, limit in limits.items()}

    def passes(self, criteria: Criteria) -> bool:
        return all(self.checks(criteria).values())

    def scaled(self, factor: float) -> Self:
        return self.replace(achieved=factor * self.achieved, si_ratio=factor * self.si_ratio)


def accelerations(motion: Motion, target: Target, periods: Floats) -> Floats:
    """The motion's Sa, or its pSa if the target is pseudo-acceleration, in m/s². For a pair it is bidirectional."""
    spectrum = response_spectrum(motion, periods, target.damping)
    return spectrum.bidirectional_psa if target.PSEUDO else spectrum.bidirectional_sa


def fit(motion: Motion, target: Target, criteria: Criteria) -> Fit:
    shortest, longest = criteria.range_within(target)
    periods = np.geomspace(shortest, longest, _JUDGED_PERIODS)
    achieved, wanted = accelerations(motion, target, periods), target.acceleration(periods)
    # Where the judged range covers only a part of the SI range, that part is taken.
    start, end = max(shortest, SI_RANGE[0]), min(longest, SI_RANGE[1])
    band = np.linspace(*((start, end) if start < end else (shortest, longest)), 1000)
    areas = [np.trapezoid(np.interp(band, periods, values) * band, band) for values in (achieved, wanted)]
    return Fit(periods=periods, target=wanted, achieved=achieved, si_ratio=float(areas[0] / areas[1]))
