"""The result of the direction sweep."""

from typing import Literal

from yure.analysis.dynamic.batch import Runs
from yure.analysis.dynamic.study import study_outcome
from yure.analysis.springs.reported import SpringSet
from yure.analysis.sweep.settings import SweepSettings
from yure.base.messages import Message
from yure.base.values import Floats
from yure.model import Model
from yure.motion.motion import Motion
from yure.show.result import Result


class SweepResult(Result):
    kind: Literal["sweep"] = "sweep"
    model: Model
    motion: Motion
    settings: SweepSettings
    springs: SpringSet
    runs: Runs
    remaining: int
    notices: tuple[Message, ...] = ()

    @property
    def angles(self) -> Floats:
        """The angle by which the motion was turned in each finished run, in rad, anticlockwise."""
        return self.runs.cases[:, 3]

    @property
    def deformations(self) -> Floats:
        """The springs' peak deformations, as (angle, spring)."""
        count = len(self.springs.names)
        return self.runs.peaks[:, self.runs.demands :][:, :count].reshape(len(self.angles), count)

    @property
    def ductilities(self) -> Floats:
        """The springs' peak ductilities, as (angle, spring)."""
        stored = self.runs.peaks[:, self.runs.demands + len(self.springs.names) :]
        return stored if stored.size else self.springs.ductilities(self.deformations)

    @property
    def outcome(self) -> str:
        return study_outcome(self.runs, self.remaining)
