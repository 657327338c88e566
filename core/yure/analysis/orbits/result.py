"""What the orbit study answers."""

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
    model: int
    case: int
    elastic: bool
    outcome: str
    peak_displacement: float
    time: Array
    orbit: Array
    """(time, X or Y), thinned."""
    displacements: Array | None = None
    """Each floor's or node's peak, as a resultant."""
    strains: Array | None = None
    """Of a pier: (section, compression at the concrete's face or tension in a bar)."""


class OrbitResult(Result):
    kind: Literal["orbits"] = "orbits"
    models: tuple[Model, ...]
    settings: OrbitSettings
    motions: tuple[Motion, ...] = ()
    """The cases: diagonal, circular, elliptical, and random if a pair was given."""
    responses: tuple[Response, ...] = ()
    runs: Runs = Runs()
    remaining: int = 1
    notices: tuple[Message, ...] = ()

    def response(self, model: int, case: int, elastic: bool) -> Response | None:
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
