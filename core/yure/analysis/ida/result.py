"""What an incremental dynamic analysis answers."""

from typing import Literal

import numpy as np

from yure.analysis.dynamic.batch import COLLAPSED, COMPLETED, DIVERGED, Runs
from yure.analysis.dynamic.study import study_outcome
from yure.analysis.ida.fragility import Fragility, fit_fragility
from yure.analysis.ida.settings import IdaSettings
from yure.base.messages import Message
from yure.base.values import Array, Floats, Value
from yure.model import Model
from yure.motion.motion import Motion
from yure.show.result import Result

FRACTILES = (16, 50, 84)


class Curve(Value):
    """One motion's runs, by rising intensity. A run beyond the collapse limit counts as collapsed."""

    scales: Array
    intensities: Array
    demands: Array
    outcomes: Array
    finished: Array | None = None
    """Whether each run reached the end of the record, so that its demand is a peak."""

    @property
    def standing(self) -> int:
        """How many runs come before the first that collapsed or failed."""
        return int(np.argmax(np.append(self.outcomes != COMPLETED, True)))

    def demands_at(self, intensities: Floats) -> Floats:
        """Infinite from the first collapse on; NaN where nothing is known."""
        count = self.standing
        known = np.interp(
            intensities, np.append(0, self.intensities[:count]), np.append(0, self.demands[:count]), right=np.nan
        )
        collapsed = count < len(self.outcomes) and self.outcomes[count] == COLLAPSED
        return np.where(np.isnan(known), np.inf, known) if collapsed else known

    def bounds(self, limit: float) -> tuple[float, float]:
        """Between which intensities `limit` is first reached. The second is infinite if it is not.

        They are equal where two peaks can be interpolated. A run that ends in collapse has no peak.
        """
        count = self.standing
        intensities, demands = np.append(0, self.intensities), np.append(0, self.demands)
        collapsed = count < len(self.outcomes) and self.outcomes[count] == COLLAPSED
        peaks = count + 1 + bool(collapsed and self.finished is not None and self.finished[count])
        if (beyond := np.flatnonzero(demands[:peaks] >= limit)).size:
            around = slice(beyond[0] - 1, beyond[0] + 1)
            return (crossing := float(np.interp(limit, demands[around], intensities[around]))), crossing
        return float(intensities[count]), float(intensities[count + 1]) if collapsed else np.inf

    def capacity(self, limit: float) -> tuple[float, bool]:
        """The intensity that first reaches `limit`, and True; or the highest known not to, and False."""
        low, high = self.bounds(limit)
        return ((low + high) / 2, True) if high < np.inf else (low, False)


class IdaResult(Result):
    kind: Literal["ida"] = "ida"
    model: Model
    motions: tuple[Motion, ...]
    settings: IdaSettings
    unit_intensities: Array
    """Of each motion as it is; for a model with one axis, of what acts along it."""
    runs: Runs
    remaining: int
    notices: tuple[Message, ...] = ()

    def curves(self) -> list[Curve]:
        curves = []
        for motion, unit in enumerate(self.unit_intensities):
            runs = self.runs.of(0, motion)
            demands = runs.demand(self.settings.demand)
            beyond = (demands >= (self.settings.collapse_limit or np.inf)) & (runs.outcomes == COMPLETED)
            outcomes = np.where(beyond, COLLAPSED, runs.outcomes)
            curves.append(
                Curve(
                    scales=runs.scales,
                    intensities=unit * runs.scales,
                    demands=demands,
                    outcomes=outcomes,
                    finished=runs.outcomes == COMPLETED,
                )
            )
        return curves

    def fractiles(self) -> tuple[Floats, Floats]:
        """Intensities, and (fractile, intensity) demands.

        NaN where a motion's curve is unknown or too many have collapsed.
        """
        curves = self.curves()
        intensities = np.unique(np.concatenate([[0.0], *(curve.intensities for curve in curves)]).round(12)) * (
            1 - 1e-9
        )
        demands = np.array([curve.demands_at(intensities) for curve in curves])
        # A motion on which the solver failed says nothing from there on; one still to be run holds the fractiles back.
        failed = np.array([np.any(curve.outcomes == DIVERGED) for curve in curves])[:, None] & np.isnan(demands)
        complete = ~np.any(np.isnan(demands) & ~failed, axis=0) & ~failed.all(axis=0)
        values = np.full((len(FRACTILES), len(intensities)), np.nan)
        if complete.any():
            values[:, complete] = np.nanpercentile(np.minimum(demands[:, complete], 1e300), FRACTILES, axis=0)
        return intensities, np.where(values < 1e200, values, np.nan)

    def fragility(self) -> Fragility | None:
        limit = self.settings.fragility_limit or self.settings.collapse_limit
        if limit is None:
            return None
        bounds = [curve.bounds(limit) for curve in self.curves()]
        observations = [(low, low == high) for low, high in bounds if high in (low, np.inf)]
        return fit_fragility(observations, [(low, high) for low, high in bounds if low < high < np.inf])

    @property
    def outcome(self) -> str:
        return study_outcome(self.runs, self.remaining)
