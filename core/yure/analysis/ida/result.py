"""The result of an incremental dynamic analysis: its curves, fractiles and fragility."""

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
        """The demand interpolated at each intensity. It is NaN where nothing is known.

        If the first run that did not complete is a collapse, the demand is infinite beyond the run before it.
        """
        count = self.standing
        known = np.interp(
            intensities, np.append(0, self.intensities[:count]), np.append(0, self.demands[:count]), right=np.nan
        )
        collapsed = count < len(self.outcomes) and self.outcomes[count] == COLLAPSED
        return np.where(np.isnan(known), np.inf, known) if collapsed else known

    def bounds(self, limit: float) -> tuple[float, float]:
        """The two intensities between which the demand first reaches `limit`. The second is infinite if it never does.

        The two are equal where the crossing can be interpolated between two peaks. A run that ends in collapse has no
        peak, so it gives only an upper bound.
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
        """The intensity at which the demand first reaches `limit`, and whether it does so at all.

        If it never does, the intensity returned is the highest that is known to stay below the limit.
        """
        low, high = self.bounds(limit)
        return ((low + high) / 2, True) if high < np.inf else (low, False)


class IdaResult(Result):
    kind: Literal["ida"] = "ida"
    model: Model
    motions: tuple[Motion, ...]
    settings: IdaSettings
    unit_intensities: Array
    """The intensity of each motion at a scale of 1. For a model with one axis, it is of the component along it."""
    runs: Runs
    remaining: int
    """How many runs are known to be still to do."""
    notices: tuple[Message, ...] = ()

    def curves(self) -> list[Curve]:
        """The IDA curve of each motion."""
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
        """The intensities, and the 16, 50 and 84 % demands there as (fractile, intensity).

        A demand is NaN where a motion's curve is not yet known, or where too many motions have caused collapse.
        """
        curves = self.curves()
        intensities = np.unique(np.concatenate([[0.0], *(curve.intensities for curve in curves)]).round(12)) * (
            1 - 1e-9
        )
        demands = np.array([curve.demands_at(intensities) for curve in curves])
        # A motion is left out beyond a solver failure. A motion that is still to be run leaves the fractiles unknown.
        failed = np.array([np.any(curve.outcomes == DIVERGED) for curve in curves])[:, None] & np.isnan(demands)
        complete = ~np.any(np.isnan(demands) & ~failed, axis=0) & ~failed.all(axis=0)
        values = np.full((len(FRACTILES), len(intensities)), np.nan)
        if complete.any():
            values[:, complete] = np.nanpercentile(np.minimum(demands[:, complete], 1e300), FRACTILES, axis=0)
        return intensities, np.where(values < 1e200, values, np.nan)

    def fragility(self) -> Fragility | None:
        """The lognormal fragility curve for the limit. None without a limit, or if too few motions reach it."""
        limit = self.settings.fragility_limit or self.settings.collapse_limit
        if limit is None:
            return None
        bounds = [curve.bounds(limit) for curve in self.curves()]
        observations = [(low, low == high) for low, high in bounds if high in (low, np.inf)]
        return fit_fragility(observations, [(low, high) for low, high in bounds if low < high < np.inf])

    @property
    def outcome(self) -> str:
        return study_outcome(self.runs, self.remaining)
