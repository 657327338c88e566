"""The responses that a design check has computed. None of them depends on the limits."""

from typing import Literal

import numpy as np

from yure.analysis.check.scope import storey_count
from yure.analysis.check.settings import CheckSettings
from yure.analysis.check.values import Case, WaveCoverage
from yure.analysis.dynamic.storey_peaks import StoreyPeaks
from yure.analysis.history.settings import HistorySettings
from yure.base.messages import Message
from yure.base.values import Array, Floats
from yure.model import Model
from yure.model.components.springs import Spring
from yure.motion.matching import MatchResult
from yure.motion.motion import Motion
from yure.show.result import Result, worst


class Findings(Result):
    """The cases of a design check with their peaks, before any is compared with a limit."""

    kind: Literal["check"] = "check"
    model: Model
    settings: CheckSettings
    motions: tuple[Motion, ...]
    """The motions given, followed by the notification waves that the check generated."""
    waves: tuple[MatchResult, ...] = ()
    """The notification waves that the check generated, each with the report of its fit."""
    cases: tuple[Case, ...] = ()
    remaining: int
    """The number of cases still to run."""
    angles: tuple[float, ...]
    axes: tuple[int, ...] = ()
    """The axes along which the model is meant to move: 0 for X and 1 for Y. Empty in results of release 0.2.0."""
    covers: tuple[WaveCoverage, ...] | None = None
    """How well each design wave covers the model's periods. None until every case has been run."""
    design_period: float | None = None
    """The period used for the Ai distribution, in s."""
    design_coefficients: Array | None = None
    """Each storey's Ai design shear over the weight above, from the ground up."""
    design_shears: Array | None = None
    """Each storey's Ai design shear, in kN, from the ground up."""
    storey_springs: tuple[tuple[tuple[Spring, ...], ...], ...] = ()
    """(X or Y, storey): each storey's springs. For a frame they are the springs fitted to its pushover."""
    yield_displacements: tuple[float, ...] = ()
    """For a pier, the top's displacements along X and Y at first yield under a force at the top, in m."""
    notices: tuple[Message, ...] = ()

    @property
    def outcome(self) -> str:
        return "running" if self.remaining else worst([case.outcome for case in self.cases])

    def finished(self, level: int | None = None) -> dict[int, StoreyPeaks]:
        """The peaks of the cases that have been run, keyed by their indices in `cases`. `level` picks one level's."""
        chosen = ((index, case) for index, case in enumerate(self.cases) if level in (None, case.level))
        return {index: case.storeys for index, case in chosen if case.storeys is not None}

    def is_complete(self, level: int | None = None) -> bool:
        """Whether every case of this level, or of all levels, ran to its end without collapse or failure."""
        outcomes = [case.outcome for case in self.cases if level in (None, case.level)]
        return set(outcomes) == {"completed"}

    def values(self, quantity: str, level: int | None = None) -> Floats:
        """(finished case, storey): one field of `StoreyPeaks`, as `StoreyPeaks.shown` gives it."""
        rows = [peaks.shown(quantity) for peaks in self.finished(level).values()]
        return np.array(rows) if rows else np.full((1, storey_count(self.model)), np.nan)

    def envelope(self, quantity: str, level: int | None = None) -> Floats:
        """Each storey's largest value of `quantity` over the cases of this level, or by default over all cases."""
        return np.asarray(np.fmax.reduce(self.values(quantity, level)))

    def mean(self, quantity: str, level: int) -> Floats:
        """Each storey's mean of `quantity` over the level's motions and sets of device properties.

        It is NaN unless all the level's cases were completed. A model with two axes has a mean for each angle, and the
        largest is given. A mean over the angles would mix its weak direction with its strong one.
        """
        values = self.values(quantity, level)
        if not self.is_complete(level):
            return np.full(values.shape[1], np.nan)
        angles = np.array([self.cases[index].angle * (len(self.axes) > 1) for index in self.finished(level)])
        return np.asarray(np.max([values[angles == angle].mean(axis=0) for angle in set(angles)], axis=0))

    def history_settings(self, case: Case) -> HistorySettings:
        """The settings with which a time history of `motions[case.motion]` reproduces `case`."""
        # A motion of one component has only "x" to choose.
        component = self.settings.component if self.motions[case.motion].components == 2 else "x"
        return HistorySettings(
            scale=case.scale,
            incidence=case.angle,
            component=component,
            properties=case.properties,
            free_vibration=case.free_vibration,
            **self.settings.model_dump(include={"step", "p_delta", "vertical"}),
        )
