"""The parts of a design check's result."""

from typing import NamedTuple

from yure.analysis.details.result import SupportPeaks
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
    "brace_ductility": "brace_limit",
    "oil_force": "oil_force_limit",
    "oil_stroke": "oil_stroke_limit",
    "viscous_force": "viscous_force_limit",
    "viscous_stroke": "viscous_stroke_limit",
    "steel_damper_ductility": "steel_damper_limit",
    "friction_stroke": "friction_stroke_limit",
}
"""Maps each judged field of `StoreyPeaks` to the field of `CheckLevel` that holds its limit."""
STANDING = "standing"
"""The name of the criterion that every case runs to its end, with no collapse and no failure of the solver."""


class Case(Value):
    """One time history of a design check."""

    level: int
    """Index into the settings' `levels`."""
    motion: int
    """Index into the result's `motions`."""
    angle: float
    """The angle by which the motion is turned anticlockwise, in rad."""
    properties: Properties = "standard"
    component: str = ""
    """For a motion of two components, the name of the one nearest the model's X axis, or nearest its only axis."""
    scale: float
    pga: float
    """The peak acceleration of the scaled motion that acts on the model, in m/s². `pgv` is its peak velocity, in m/s.
    """
    pgv: float
    outcome: Outcome = "running"
    step: float | None = None
    free_vibration: float = 0.0
    """Seconds of still ground that were added, because the response went on growing after the record."""
    storeys: StoreyPeaks | None = None
    """The peaks, or None until the case has been run. After a collapse or failure they are the peaks until then."""
    periods: tuple[tuple[float, float] | None, ...] = ()
    """For X and for Y: the shortest elastic period that matters, and the secant period at the peaks, in s."""
    top: tuple[float, float] | None = None
    """For a pier, the peak displacements of its top along X and Y, in m."""
    past_first_corner: tuple[int, ...] = ()
    """The storeys in which a normal trilinear went past its first corner, or a Ramberg–Osgood spring past Qy/3."""
    with_gravity: tuple[float, str] | None = None
    """For a space frame, the largest member ductility once gravity moments are added, and that member's label."""
    with_interaction: tuple[float, str] | None = None
    """For a frame, the largest ductility of a column with independent hinges, and that column's label.

    This ductility allows for bending about both axes and for the varying axial force.
    """
    governing_member: str | None = None
    """For a space frame, the name of the hinge, wall or joint with the largest ductility."""
    supports: SupportPeaks | None = None
    """The peaks of the supports that can lift."""
    notices: tuple[Message, ...] = ()


class WaveCoverage(Value):
    """How well a design wave's spectrum covers the periods that the model had along one axis, at one level.

    The check may turn the wave to several angles. The best direction is the one that gives the largest ratio.
    """

    level: int
    motion: int
    axis: int
    periods: tuple[float, float]
    """The model's shortest and longest periods under this wave, in s."""
    has_target: bool
    ratio: float
    """The least ratio of the spectrum to the target over `periods`, in the wave's best direction.

    For a wave without a target it is the least pseudo-velocity past 5 s, over the mean from 2 to 5 s.
    """
    period: float
    """The period at which the ratio is least, in s."""
    weakest: float
    """The least ratio in the wave's worst direction."""
    mean: float | None = None
    """The mean ratio over the range that the wave was fitted over, in its best direction."""
    unfitted: float | None = None
    """The mean ratio over the model's periods that lie past the wave's fitted range, in its best direction."""


class Verdict(NamedTuple):
    """The judgement of one criterion at one level."""

    level: int
    quantity: str
    """A key of `CRITERIA`, or `STANDING`. For `STANDING`, `value` counts the cases that collapsed or failed."""
    limit: float | None
    value: float | None
    storey: int | None
    """The governing storey, counted from 0."""
    case: int | None
    """Index of the governing case in the result's `cases`."""
    passed: bool | None
    """True if met, and False if not met. None if there is no limit, or if it is not shown: see the result's `reasons`.
    """


class Gap(NamedTuple):
    """A reason why criteria that no case exceeds are still not shown to be met."""

    reason: Message
    level: int | None = None
    """Index of the level that the reason applies to. None means every level."""
    quantities: tuple[str, ...] | None = None
    """The criteria that the reason applies to. None means every criterion.

    An empty tuple leaves each criterion's verdict alone, but still keeps the level from passing.
    """

    def touches(self, level: int, quantity: str) -> bool:
        """Whether the reason applies to this criterion at this level."""
        return self.level in (None, level) and (self.quantities is None or quantity in self.quantities)
