"""A measured response beside the computed one at the same place."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from yure.analysis.measured.measurement import Measurement
from yure.base.messages import Message, message
from yure.base.values import Array, Floats, Value

# A ratio of peaks beyond this, or under its inverse, more likely comes from a wrong unit or place than from the model.
_UNLIKELY_RATIO = 5.0
# A correlation under this suggests that the sign or the time shift is wrong.
_OPPOSED = -0.3


class Peak(NamedTuple):
    """The value of largest magnitude, with its sign, and its time in s. Both are NaN if there is none."""

    value: float
    time: float


def _peak(time: Floats, values: Floats) -> Peak:
    if not len(values):
        return Peak(math.nan, math.nan)
    at = int(np.abs(values).argmax())
    return Peak(float(values[at]), float(time[at]))


class Comparison(Value):
    """A measurement and the computed history of the same quantity. Its figures cover the time that both cover."""

    measurement: Measurement
    origin: float | None
    """The analysis's time from which the measured time counts, in s. None if its motion was not reached."""
    time: Array
    computed: Array
    """The computed value at each of `time`, in kN, m, s and rad."""

    @property
    def measured_time(self) -> Floats:
        """The measured instants in the analysis's time. There are none if their motion was not reached."""
        own = self.measurement
        return np.zeros(0) if self.origin is None else own.time + (own.shift + self.origin)

    @property
    def measured(self) -> Floats:
        """The value at each of `measured_time`, with its sign put right."""
        return self.measurement.values[: len(self.measured_time)] * (-1.0 if self.measurement.reverse else 1.0)

    @property
    def pairs(self) -> tuple[Floats, Floats, Floats]:
        """The measured instants that the run covers, the measured values, and the computed values at those instants."""
        time = self.measured_time
        is_covered = (time >= -1e-9) & (time <= self.time[-1] + 1e-9)
        return time[is_covered], self.measured[is_covered], np.interp(time[is_covered], self.time, self.computed)

    @property
    def span(self) -> tuple[float, float] | None:
        """The time that is compared, in s. Turning points stand for half their usual spacing to either side."""
        if not len(time := self.pairs[0]):
            return None
        margin = float(np.median(np.diff(self.measurement.time))) / 2 * self.measurement.turning_points
        return max(float(time[0]) - margin, 0.0), min(float(time[-1]) + margin, float(self.time[-1]))

    @property
    def measured_peak(self) -> Peak:
        return _peak(*self.pairs[:2])

    @property
    def computed_peak(self) -> Peak:
        """From all the computed steps within `span`, and not only from the measured instants."""
        start, end = self.span or (math.inf, math.inf)
        is_within, (time, _, values) = (self.time >= start) & (self.time <= end), self.pairs
        return _peak(np.append(self.time[is_within], time), np.append(self.computed[is_within], values))

    @property
    def ratio(self) -> float:
        """The measured peak over the computed peak, in magnitude. Over 1, the analysis is on the unsafe side."""
        computed = self.computed_peak.value
        return abs(self.measured_peak.value / computed) if computed else math.nan

    @property
    def correlation(self) -> float:
        """Pearson's coefficient at the measured instants. NaN for fewer than three, or if either side is constant."""
        _, measured, computed = self.pairs
        if len(measured) < 3 or not (measured.std() and computed.std()):
            return math.nan
        return float(np.corrcoef(measured, computed)[0, 1])

    def _doubts(self) -> Iterator[Message]:
        yield from self.measurement.notices
        if self.span is None:
            yield message(
                "measured.apart", "No measured instant lies within the time that was run, so nothing is compared."
            )
            return
        if np.abs(self.measured).max() > abs(self.measured_peak.value):
            yield message(
                "measured.outside",
                "The largest measured value lies outside the time that was run. The ratio is that of a smaller peak.",
            )
        if not 1 / _UNLIKELY_RATIO < self.ratio < _UNLIKELY_RATIO:
            yield message(
                "measured.far", "The peaks differ over five times. Check the unit, the quantity and the direction."
            )
        if self.correlation < _OPPOSED:
            yield message("measured.opposed", "The two move against each other. Check the sign and the time shift.")


def label_of(number: int, comparison: Comparison) -> str:
    """The measurement's name, or else its `number` among those of the analysis."""
    return comparison.measurement.name or str(number)


def with_comparison_notices(notices: Sequence[Message], comparisons: Sequence[Comparison]) -> tuple[Message, ...]:
    """A result's notices, with those of these comparisons in place of any earlier ones'."""
    own = [
        message(
            each.code if each.code.startswith("measured.") else "measured.read",
            "{name}: {notice}",
            name=label_of(number, comparison),
            notice=each,
        )
        for number, comparison in enumerate(comparisons, 1)
        for each in comparison._doubts()
    ]
    if comparisons and any(each.code == "history.thinned" for each in notices):
        own.append(
            message(
                "measured.thinned",
                "The computed peaks beside the measurements come from the thinned histories. A brief peak, as of an "
                "acceleration, may be too small there.",
            )
        )
    return *(each for each in notices if not each.code.startswith("measured.")), *own
