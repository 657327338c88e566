"""A ground motion of one or two horizontal components."""

import math
from collections.abc import Sequence
from typing import Any, Literal, Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import model_validator

from yure.base import limits
from yure.base.messages import InputError, Message, message
from yure.base.units import radian_notices
from yure.base.values import Array, FieldError, Floats, Positive, Value, expect, not_positive
from yure.motion.integration import drifting, integrals, peak_velocity, velocity_drifts
from yure.motion.purpose import Purpose

# The largest acceleration accepted, in m/s². A million times gravity is far beyond any shaking, and still far from
# overflow in the energies.
_LARGEST = 1e7


class Motion(Value):
    """A ground motion of one or two horizontal components.

    A motion is never altered. Every operation returns a new one, with one more line of `provenance`.

    - `name`: the name shown in tables and figures.
    - `dt`: the time step, in s.
    - `acceleration`: (component, sample) in m/s², X first and then Y. A plain sequence is taken as one component.
    - `labels`: what the source calls each component, such as EW and NS.
    - `vertical`: the vertical acceleration in m/s², if any. It counts in the JMA intensity, and can shake a member
      model.
    - `use`: how a design check treats the motion. A `record` is scaled, and a `rare` or `very-rare` wave is run as it
      is at that level. With None, a fitted wave is a design wave and any other motion is a record.
    - `purpose`: the target spectrum and the periods that the motion was fitted to, if any.
    - `provenance`: the steps by which the motion was made.
    - `notices`: warnings about the motion, which are passed on to results.

    Example:
        time = 0.01 * np.arange(500)
        motion = yure.Motion(name="Sine", dt=0.01, acceleration=2.0 * np.sin(2 * np.pi * time))
        motion.scaled_to(pga=3.0).rotated(np.pi / 6).pga
    """

    name: str = ""
    dt: Positive
    acceleration: Array
    """(component, sample) in m/s². The first component is X and the second Y."""
    labels: tuple[str, ...] = ()
    """What the source calls each component."""
    vertical: Array | None = None
    """The vertical acceleration in m/s². Only the JMA intensity and a member model's vertical shaking use it."""
    use: Literal["record", "rare", "very-rare"] | None = None
    """Whether a design check takes it as a record to scale, or as a design wave of that level.

    None goes by `purpose`.
    """
    purpose: Purpose | None = None
    """What the motion was fitted to. This is kept through every operation, export and import."""
    provenance: tuple[Message, ...] = ()
    notices: tuple[Message, ...] = ()

    @model_validator(mode="before")
    @classmethod
    def _own_copy(cls, fields: Any) -> Any:
        """Copy the accelerations, so that the caller's later edits do not reach them.

        A flat sequence is one component.
        """
        if isinstance(fields, dict) and not isinstance(values := fields.get("acceleration", ""), str):
            return {**fields, "acceleration": np.array(values, dtype=float, ndmin=2)}
        return fields

    @model_validator(mode="after")
    def _usable(self) -> Self:
        values = self.acceleration
        if values.ndim != 2 or len(values) not in (1, 2):
            error = InputError("motion.shape", "must hold one or two components, one to a row")
        elif not 2 <= values.shape[1] <= limits.SAMPLES:
            error = InputError(
                "motion.length",
                "has {count:,} samples; 2 to {limit:,} are allowed",
                count=values.shape[1],
                limit=limits.SAMPLES,
            )
        elif not np.all(np.abs(values) < _LARGEST):
            error = InputError("motion.values", "holds a value that is not a number or is far too large")
        elif self.vertical is not None and self.vertical.shape != values.shape[1:]:
            error = InputError("motion.vertical", "must be as long as the vertical component")
        else:
            return self
        raise FieldError("acceleration", error)

    @classmethod
    def of(cls, components: Sequence[ArrayLike], dt: float, vertical: ArrayLike | None = None, **fields: Any) -> Self:
        """Make a motion from components of any lengths. The shorter one is padded with zeros."""
        length = max(np.size(component) for component in components)

        def padded(values: ArrayLike) -> Floats:
            kept = np.asarray(values, dtype=float)[:length]
            return np.pad(kept, (0, length - len(kept)))

        upward = None if vertical is None else padded(vertical)
        return cls(dt=dt, acceleration=[padded(component) for component in components], vertical=upward, **fields)

    @property
    def components(self) -> int:
        return len(self.acceleration)

    @property
    def samples(self) -> int:
        return int(self.acceleration.shape[1])

    @property
    def duration(self) -> float:
        return (self.samples - 1) * self.dt

    @property
    def time(self) -> Floats:
        return self.dt * np.arange(self.samples, dtype=np.float64)

    @property
    def fitted_to(self) -> str:
        """The label of the last target that the motion was matched to. Empty if there is none."""
        if self.purpose is not None and self.purpose.target is not None:
            return self.purpose.target.label
        return str(step.values["target"]) if (step := self._last_match) else ""

    @property
    def _last_match(self) -> Message | None:
        steps = [step.values.get("first", step) for step in self.provenance]
        return next((step for step in steps[::-1] if isinstance(step, Message) and "target" in step.values), None)

    @property
    def fitted(self) -> Purpose | None:
        """What the motion was fitted to: `purpose`, or else what `provenance` tells in a file of an earlier release."""
        if self.purpose is not None or (step := self._last_match) is None:
            return self.purpose
        return Purpose.from_label(str(step.values["target"]), together=step.code == "made.matched-pair")

    @property
    def is_design_wave(self) -> bool:
        """Whether a design check runs the motion unscaled.

        A fitted wave is a design wave unless `use` says otherwise.
        """
        return self.fitted is not None if self.use is None else self.use != "record"

    @property
    def design_level(self) -> str | None:
        """`rare` or `very-rare` for a design wave of one level, otherwise None.

        A design wave whose target names no level is run at every level.
        """
        if self.use is None:
            return fitted.level if (fitted := self.fitted) else None
        return None if self.use == "record" else self.use

    @property
    def xy(self) -> Floats:
        """The acceleration as (2, sample). Y is zero if the motion has only one component."""
        return np.concatenate([self.acceleration, np.zeros((2 - self.components, self.acceleration.shape[1]))])

    @property
    def component_names(self) -> list[str]:
        labels = (*self.labels, "", "")
        return [
            f"{axis} ({label})" if label and label != axis else axis
            for axis, label in zip("XY"[: self.components], labels, strict=False)
        ]

    @property
    def velocity(self) -> Floats:
        return integrals(self.acceleration, self.dt)[0]

    @property
    def displacement(self) -> Floats:
        return integrals(self.acceleration, self.dt)[1]

    @property
    def pga(self) -> float:
        """The peak ground acceleration of the stronger component, in m/s²."""
        return float(np.abs(self.acceleration).max())

    @property
    def pgv(self) -> float:
        """The peak ground velocity of the stronger component, in m/s. Any drift is removed first."""
        return float(self.component_pgvs.max())

    @property
    def component_pgvs(self) -> Floats:
        return np.array([peak_velocity(each, self.dt) for each in self.acceleration])

    @property
    def drifts(self) -> bool:
        """Whether the integrated ground motion fails to come back in some component."""
        return bool(drifting(self.acceleration, self.dt).any())

    def with_drift_notice(self) -> Self:
        """The motion with a notice added if its velocity drifts. Call this before its PGV is used."""
        notice = message(
            "motion.drifts",
            "The integrated velocity drifts, so PGV is the lesser of that with the baseline corrected, and that of an "
            "oscillator of 15 s and h = 0.707.",
        )
        if (
            any(each.code == notice.code for each in self.notices)
            or not velocity_drifts(self.acceleration, self.dt).any()
        ):
            return self
        return self.model_copy(update={"notices": (*self.notices, notice)})

    @property
    def doubts(self) -> tuple[Message, ...]:
        """The notices, with one more if the motion was scaled by a drifting PGV.

        Files of release 0.1.0 may hold such a motion. It is recognised by an uncorrected peak velocity that is a whole
        number of cm/s and differs from `pgv`.
        """
        if not any(step.code == "made.scaled" for step in self.provenance):
            return self.notices
        integrated = 100 * float(np.abs(self.velocity).max())
        if abs(integrated - round(integrated)) > 1e-9 * integrated or math.isclose(100 * self.pgv, integrated):
            return self.notices
        return *self.notices, message(
            "motion.misscaled",
            "It was scaled to {scaled:.0f} cm/s by a velocity that drifts. Its PGV is {pgv:.1f} cm/s: scale it again.",
            scaled=integrated,
            pgv=100 * self.pgv,
        )

    def scaled(self, factor: float) -> Self:
        if not math.isfinite(factor):
            raise InputError("field.number", "must be a finite number, not {found}", found=str(factor)).at(
                field="factor"
            )
        vertical = None if self.vertical is None else factor * self.vertical
        how = message("made.scaled", "Scaled by {factor:.5g}", factor=factor)
        return self.derived(how, factor * self.acceleration, vertical=vertical)

    def scaled_to(self, *, pga: float | None = None, pgv: float | None = None) -> Self:
        """Scale all components by one factor, so that the stronger one has this `pga` (m/s²) or `pgv` (m/s)."""
        if (pga is None) == (pgv is None):
            raise TypeError("give either pga or pgv")
        field, wanted, present = ("pga", pga, self.pga) if pgv is None else ("pgv", pgv, self.pgv)
        if not wanted or not 0 < wanted < math.inf:
            raise not_positive(field, str(wanted))
        if present == 0:
            raise InputError("motion.still", "the motion is zero throughout")
        return (self if pgv is None else self.with_drift_notice()).scaled(wanted / present)

    def rotated(self, angle: float) -> Self:
        """The orbit turned anticlockwise by `angle` radians."""
        how = message("made.rotated", "Rotated by {degrees:.4g}° anticlockwise", degrees=math.degrees(angle))
        notices = *self.notices, *radian_notices(angle)
        return self.derived(how, rotation(angle) @ self.xy, labels=(), vertical=self.vertical, notices=notices)

    def derived(self, how: Message, acceleration: ArrayLike, **changes: Any) -> Self:
        """A new motion with this acceleration, and with `how` added to its provenance.

        The notices are kept, because they concern the data that it is made from. The vertical component is dropped
        unless `changes` gives one.
        """
        changes = {"vertical": None, **changes}
        return self.replace(acceleration=acceleration, provenance=(*self.provenance, how), **changes)


def use_of_pair(first: Motion, second: Motion) -> dict[str, Any]:
    """The `use` and `purpose` of a motion made from two components.

    A design wave takes precedence over a record, and the very rare level over any other.
    """
    leading = max(first, second, key=lambda each: (each.is_design_wave, each.design_level == "very-rare"))
    purpose = leading.fitted
    if (first.is_design_wave, first.design_level) != (second.is_design_wave, second.design_level):
        purpose = (purpose or Purpose()).replace(components="mixed")
    return {"use": leading.use, "purpose": purpose}


def failed_fit() -> Message:
    return message("match.failed", "This wave does not meet its fit criteria.")


def check_same_step(first: float, second: float) -> None:
    if not math.isclose(first, second, rel_tol=1e-6):
        raise InputError(
            "record.steps-differ",
            "the components' time steps differ: {first:g} s and {second:g} s",
            first=first,
            second=second,
        )


def rotation(angle: float) -> Floats:
    return np.array([[math.cos(angle), -math.sin(angle)], [math.sin(angle), math.cos(angle)]])


def expect_motion(motion: object, field: str = "motion") -> None:
    expect(motion, Motion, field, "yure.read_motion")
