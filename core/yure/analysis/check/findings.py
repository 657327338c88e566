"""What a design check has computed. None of it depends on the limits."""

from typing import Literal

import numpy as np

from yure.analysis.check.scope import storey_count
from yure.analysis.check.settings import CheckSettings
from yure.analysis.check.values import Case, WaveCover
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
    kind: Literal["check"] = "check"
    model: Model
    settings: CheckSettings
    motions: tuple[Motion, ...]
    """Those given, then the notification waves."""
    waves: tuple[MatchResult, ...] = ()
    cases: tuple[Case, ...] = ()
    remaining: int
    angles: tuple[float, ...]
    axes: tuple[int, ...] = ()
    """Those along which the model is meant to move: 0 for X and 1 for Y. Empty in results of release 0.2.0."""
    covers: tuple[WaveCover, ...] | None = None
    """How each design wave stands at the model's periods. None until every case has been run."""
    design_period: float | None = None
    design_coefficients: Array | None = None
    """Of the Ai design shear, from the ground up."""
    design_shears: Array | None = None
    storey_springs: tuple[tuple[tuple[Spring, ...], ...], ...] = ()
    """(X or Y, storey): the model's own, or those fitted to a frame's pushover."""
    yield_displacements: tuple[float, ...] = ()
    """Of a pier's top along X and Y, when a bar first yields under a force there."""
    notices: tuple[Message, ...] = ()

    @property
    def outcome(self) -> str:
        return "running" if self.remaining else worst([case.outcome for case in self.cases])

    def finished(self, level: int | None = None) -> dict[int, StoreyPeaks]:
        """By their places in `cases`."""
        chosen = ((index, case) for index, case in enumerate(self.cases) if level in (None, case.level))
        return {index: case.storeys for index, case in chosen if case.storeys is not None}

    def is_complete(self, level: int | None = None) -> bool:
        outcomes = [case.outcome for case in self.cases if level in (None, case.level)]
        return set(outcomes) == {"completed"}

    def values(self, quantity: str, level: int | None = None) -> Floats:
        """(finished case, storey) of a field of `StoreyPeaks`, as it is `shown`."""
        rows = [peaks.shown(quantity) for peaks in self.finished(level).values()]
        return np.array(rows) if rows else np.full((1, storey_count(self.model)), np.nan)

    def envelope(self, quantity: str, level: int | None = None) -> Floats:
        """Over one level's cases, or all."""
        return np.asarray(np.fmax.reduce(self.values(quantity, level)))

    def mean(self, quantity: str, level: int) -> Floats:
        """Over the level's motions and sets of properties. NaN unless all its cases were completed.

        A model with two axes has a mean for each angle, and the largest is given: a mean over the angles would mix its
        weak direction with its strong one.
        """
        values = self.values(quantity, level)
        if not self.is_complete(level):
            return np.full(values.shape[1], np.nan)
        angles = np.array([self.cases[index].angle * (len(self.axes) > 1) for index in self.finished(level)])
        return np.asarray(np.max([values[angles == angle].mean(axis=0) for angle in set(angles)], axis=0))

    def history_settings(self, case: Case) -> HistorySettings:
        """With which a time history of `motions[case.motion]` is that case."""
        # A wave of one component has no other to choose.
        component = self.settings.component if self.motions[case.motion].components == 2 else "x"
        return HistorySettings(
            scale=case.scale,
            incidence=case.angle,
            component=component,
            properties=case.properties,
            free_vibration=case.free_vibration,
            **self.settings.model_dump(include={"step", "p_delta"}),
        )
