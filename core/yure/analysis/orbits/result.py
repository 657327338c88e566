"""The result of the orbit study."""

from typing import Literal

from yure.analysis.dynamic.batch import Runs
from yure.analysis.dynamic.study import study_outcome
from yure.analysis.orbits.settings import OrbitSettings
from yure.base.messages import Message
from yure.base.values import Array, Value
from yure.model import Model
from yure.motion.motion import Motion
from yure.show.result import Result, worst


class Response(Value):
    """The response of one model to one orbit case. `model` and `case` index the result's `models` and `motions`."""

    model: int
    case: int
    elastic: bool
    outcome: str
    peak_displacement: float
    time: Array
    orbit: Array
    """The top's displacement as (time, X or Y), in m. A long history keeps only every few steps."""
    displacements: Array | None = None
    """The peak resultant displacement of each floor or pier node, in m."""
    strains: Array | None = None
    """A pier's peak strains, as (section, compression at the concrete's face or tension in a bar)."""


class OrbitResult(Result):
    kind: Literal["orbits"] = "orbits"
    models: tuple[Model, ...]
    settings: OrbitSettings
    motions: tuple[Motion, ...] = ()
    """The input of each case: diagonal, circular, elliptical, and random if a pair was given."""
    responses: tuple[Response, ...] = ()
    runs: Runs = Runs()
    """The runs of the incremental dynamic analysis, for each model, case and scale."""
    remaining: int = 1
    notices: tuple[Message, ...] = ()

    def response(self, model: int, case: int, elastic: bool) -> Response | None:
        """The elastic or elastoplastic response of a model to a case, or None if it has not been run."""
        return next(
            (each for each in self.responses if (each.model, each.case, each.elastic) == (model, case, elastic)), None
        )

    @property
    def outcome(self) -> str:
        return worst(
            [
                study_outcome(self.runs, self.remaining),
                *(each.outcome for each in self.responses if each.outcome == "diverged"),
            ]
        )
