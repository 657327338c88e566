"""What a design check answers."""

from typing import Literal, NamedTuple

import numpy as np

from yure.analysis.check.settings import CheckSettings
from yure.analysis.dynamic.run import Outcome
from yure.analysis.dynamic.storey_display import has_curves
from yure.analysis.dynamic.storey_peaks import StoreyPeaks
from yure.analysis.history.settings import HistorySettings
from yure.messages import Message
from yure.model import Model
from yure.model.devices import Properties
from yure.model.springs import Spring
from yure.motion.matching import MatchResult
from yure.motion.motion import Motion
from yure.show.result import Result, worst
from yure.values import Array, Floats, Value

CRITERIA = {
    "drift_angle": "drift_limit",
    "frame_drift_angle": "drift_limit",
    "ductility": "ductility_limit",
    "member_ductility": "member_limit",
    "residual_drift_angle": "residual_limit",
    "acceleration": "acceleration_limit",
    "bearing_displacement": "bearing_limit",
    "shear_strain": "strain_limit",
    "isolation_coefficient": "isolation_limit",
    "damper_force": "damper_force_limit",
    "damper_stroke": "stroke_limit",
}
"""For each quantity that is judged, its limit in a level."""
_ONLY_IF_LIMITED = "residual_drift_angle", "acceleration"
STANDING = "standing"
"""The criterion that every case ends, with the building standing."""


class Case(Value):
    level: int
    motion: int
    """Places in the settings' `levels` and the result's `motions`."""
    angle: float
    properties: Properties = "standard"
    component: str = ""
    """Of a pair, the one that lies nearest the model's axis, or its X axis."""
    scale: float
    pga: float
    """With `pgv`, of what acts on the model, as scaled."""
    pgv: float
    outcome: Outcome = "running"
    step: float | None = None
    storeys: StoreyPeaks | None = None
    """If it collapsed or failed, the peaks until then."""
    notices: tuple[Message, ...] = ()


class Verdict(NamedTuple):
    level: int
    quantity: str
    """A key of `CRITERIA`, or `STANDING`, whose value is the number of cases that did not stand."""
    limit: float | None
    value: float | None
    storey: int | None
    """Counted from 0."""
    case: int | None
    passed: bool | None
    """None if there is no limit, or if it is met by cases that have not all been completed."""


class CheckResult(Result):
    kind: Literal["check"] = "check"
    model: Model
    settings: CheckSettings
    motions: tuple[Motion, ...]
    """Those given, then the notification waves."""
    waves: tuple[MatchResult, ...] = ()
    cases: tuple[Case, ...] = ()
    remaining: int
    angles: tuple[float, ...]
    design_period: float | None = None
    design_coefficients: Array | None = None
    """Of the Ai design shear, from the ground up."""
    design_shears: Array | None = None
    storey_springs: tuple[tuple[tuple[Spring, ...], ...], ...] = ()
    """(X or Y, storey): the model's own, or those fitted to a frame's pushover."""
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
        heights = self.model.storey_heights
        return np.array(rows) if rows else np.full((1, 1 if heights is None else len(heights)), np.nan)

    def envelope(self, quantity: str, level: int | None = None) -> Floats:
        """Over one level's cases, or all."""
        return np.asarray(np.fmax.reduce(self.values(quantity, level)))

    def mean(self, quantity: str, level: int) -> Floats:
        """NaN unless all the level's cases were completed."""
        return np.asarray(self.values(quantity, level).mean(axis=0) * (1.0 if self.is_complete(level) else np.nan))

    def limit(self, quantity: str, level: int) -> float | None:
        own: float | None = getattr(self.settings.levels[level], CRITERIA.get(quantity, ""), None)
        clearances = [each for each in self.model.clearances.values() if each and quantity == "bearing_displacement"]
        return min([*clearances, *filter(None, [own])], default=None)

    @property
    def verdicts(self) -> list[Verdict]:
        return [verdict for level in range(len(self.settings.levels)) for verdict in self._verdicts(level)]

    def _verdicts(self, level: int) -> list[Verdict]:
        found, places, is_complete = [], list(self.finished(level)), self.is_complete(level)
        for quantity in CRITERIA:
            limit, values = self.limit(quantity, level), self.values(quantity, level)
            if limit is None and quantity in _ONLY_IF_LIMITED:
                continue
            if np.isfinite(values).any():
                case, storey = divmod(int(np.nanargmax(values)), values.shape[1])
                value = float(values[case, storey])
                passed = None if limit is None else False if value > limit else is_complete or None
                found.append(Verdict(level, quantity, limit, value, storey, places[case], passed))
            elif limit is not None and quantity in self._expected:
                found.append(Verdict(level, quantity, limit, None, None, None, None))
        fallen = [index for index in places if self.cases[index].outcome != "completed"]
        standing = False if fallen else is_complete or None
        return [*found, Verdict(level, STANDING, 0, len(fallen), None, next(iter(fallen), None), standing)]

    @property
    def _expected(self) -> list[str]:
        """What must be shown although it has no value. The others do not apply to such a model."""
        drifts = ["drift_angle", "residual_drift_angle"] * has_curves(self.model)
        return [*drifts, "acceleration", *["ductility"] * (self.model.kind == "frame")]

    def passes(self, level: int | None = None) -> bool:
        """Only if something is judged besides its standing."""
        judged = [each for each in self.verdicts if each.limit is not None and level in (None, each.level)]
        return all(each.passed for each in judged) and any(each.quantity != STANDING for each in judged)

    @property
    def passed(self) -> bool:
        """Never with a case that collapsed, failed or has not been run."""
        return not self.remaining and self.passes()

    def history_settings(self, case: Case) -> HistorySettings:
        """With which a time history of `motions[case.motion]` is that case."""
        # A wave of one component has no other to choose.
        component = self.settings.component if self.motions[case.motion].components == 2 else "x"
        shared = self.settings.model_dump(include={"step", "p_delta"})
        return HistorySettings(
            scale=case.scale, incidence=case.angle, component=component, properties=case.properties, **shared
        )
