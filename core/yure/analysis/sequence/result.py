"""The result of a sequence of motions, in kN, m, t, s and rad."""

from typing import Literal

from yure.analysis.dynamic.run import Outcome
from yure.analysis.history.result import HistoryResult
from yure.analysis.measured.comparison import Comparison
from yure.analysis.sequence.settings import SequenceSettings
from yure.base.messages import Message
from yure.base.values import Array, Value
from yure.model import Model
from yure.show.result import Result


class ShockResponse(Value):
    """The response to one motion and the rest after it. Arrays run from the ground up.

    A peak is that of the horizontal resultant at the centre of mass. Displacements, drifts and ductilities count from
    the undamaged model's position, so they include what earlier motions have left. Those named `added` count from the
    position in which this motion found the model.
    """

    start: float
    """The time at which the motion starts in the joined record."""
    end: float
    """The time at which its rest ends, or at which the run stopped."""
    rest: float
    """The length of the rest that was run, in s."""
    displacements: Array
    added_displacements: Array
    drifts: Array
    added_drifts: Array
    frame_drifts: Array | None
    """The peak drift of each storey's worst frame. None if the model does not twist."""
    shears: Array
    accelerations: Array
    """Absolute."""
    ductilities: Array
    """For each of the history's `springs`."""
    storey_ductilities: Array
    """The largest ductility of any spring or member in each storey. It is 0 where none can yield."""
    bearing_displacements: Array
    """For each bearing."""
    input_energy: float
    """What this motion alone has put in, in kJ."""
    residual_drifts: Array | None
    """(storey, axis): the position of rest after the motion. None if the model did not get near enough to rest."""
    residual_displacements: Array | None
    """(floor, axis)"""
    swing: float
    """The swing that was left at the end of the rest, as a share of the motion's largest added drift."""


class ShockResult(Value):
    """One motion of a sequence, and what became of it."""

    name: str
    scale: float
    angle: float
    outcome: Literal["running", "completed", "unreached", "collapsed", "diverged"]
    response: ShockResponse | None = None
    """None while the motion is running, and if it was not reached. After a collapse it covers the time up to that."""


class SequenceResult(Result):
    """The result of `yure.sequence`. Look at `outcome` and `notices` before using its numbers."""

    kind: Literal["sequence"] = "sequence"
    settings: SequenceSettings
    history: HistoryResult
    """The time history of the joined record, which is its `motion`."""
    shocks: tuple[ShockResult, ...]
    notices: tuple[Message, ...]
    comparisons: tuple[Comparison, ...] = ()

    @property
    def model(self) -> Model:
        return self.history.model

    @property
    def outcome(self) -> Outcome:
        return self.history.outcome
