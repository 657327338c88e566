"""The parts of a design check's result."""

from typing import NamedTuple

from yure.analysis.dynamic.run import Outcome
from yure.analysis.dynamic.storey_peaks import StoreyPeaks
from yure.base.messages import Message
from yure.base.values import Value
from yure.model.components.devices import Properties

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
STANDING = "standing"
"""The criterion that every case ends, with the building standing."""


class Case(Value):
    """One time history of a design check."""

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
    free_vibration: float = 0.0
    """Seconds of still ground that were added, because the response went on growing after the record."""
    storeys: StoreyPeaks | None = None
    """If it collapsed or failed, the peaks until then."""
    periods: tuple[tuple[float, float] | None, ...] = ()
    """Along X and Y, in s: the shortest elastic period that matters, and the secant period at the peaks."""
    top: tuple[float, float] | None = None
    """Of a pier: the peak displacements of its top along X and Y."""
    past_first_corner: tuple[int, ...] = ()
    """The storeys in which a normal trilinear went past its first corner, or a Ramberg–Osgood spring past Qy/3."""
    with_gravity: tuple[float, str] | None = None
    """Of a space frame: the largest member ductility once gravity moments are added, and that member."""
    with_interaction: tuple[float, str] | None = None
    """Likewise of its columns with independent hinges, allowing for both moments and the varying axial force."""
    notices: tuple[Message, ...] = ()


class WaveCover(Value):
    """How a design wave's spectrum stands at the periods that the model had along one axis."""

    level: int
    motion: int
    axis: int
    periods: tuple[float, float]
    has_target: bool
    ratio: float
    """The least over those periods of the spectrum over the target, in the wave's best direction.

    Without a target it is the pseudo-velocity past 5 s over its mean from 2 to 5 s.
    """
    period: float
    """Where the ratio is least."""
    weakest: float
    """The same ratio in the wave's worst direction."""
    mean: float | None = None
    """The mean ratio over the range that the wave was fitted over, in its best direction."""
    unfitted: float | None = None
    """The mean ratio over those of the periods that lie past the wave's fitted range, in its best direction."""


class Verdict(NamedTuple):
    """One criterion at one level."""

    level: int
    quantity: str
    """A key of `CRITERIA`, or `STANDING`, whose value is the number of cases that did not stand."""
    limit: float | None
    value: float | None
    storey: int | None
    """Counted from 0."""
    case: int | None
    passed: bool | None
    """True if met, and False if not met. None if it has no limit, or is not shown: see the result's `reasons`."""


class Gap(NamedTuple):
    """A reason why criteria that no case exceeds are still not shown to be met."""

    reason: Message
    level: int | None = None
    """None for every level."""
    quantities: tuple[str, ...] | None = None
    """None for every criterion."""

    def touches(self, level: int, quantity: str) -> bool:
        return self.level in (None, level) and (self.quantities is None or quantity in self.quantities)
