"""One run of a damped model under a ground motion."""

import functools
import math
from collections.abc import Iterator
from typing import Literal, NamedTuple

import numpy as np

from yure.analysis.dynamic.damped_model import DampedModel
from yure.base import limits
from yure.base.messages import InputError, Message, message
from yure.base.values import Floats
from yure.motion.motion import Motion
from yure.solver import audit, collapse, devices, newmark, recording
from yure.solver.ground import GroundInput, Shaking
from yure.solver.resistance import empty_matrix
from yure.solver.snapshot import INPUT
from yure.solver.static import under_gravity
from yure.solver.stretch_state import hand_over

type Outcome = Literal["running", "completed", "collapsed", "diverged"]

# Roughly the multiplications that take 10 ms, so that progress is smooth and cancelling prompt.
_WORK_PER_CHUNK = 6_000_000
# After the record the model swings on for this many elastic periods, and again for as long as it creeps away.
_SWING_PERIODS, _SWING_STEPS, _MOST_SWINGS = 16, 400, 40
_SLOW_RULES = "origin-oriented", "peak-oriented", "slip"


# No member survives this drift angle, whatever its spring goes on to say.
LARGEST_CREDIBLE_DRIFT = 1 / 10


def ground_samples(motion: Motion) -> Floats:
    samples = np.zeros((motion.acceleration.shape[1], 2))
    samples[:, : motion.components] = motion.acceleration.T
    return samples


def shaking(samples: Floats, dt: float, step: float, scale: float = 1.0, incidence: float = 0.0) -> Shaking:
    return Shaking(samples, step / dt, scale * math.cos(incidence), scale * math.sin(incidence), float(step))


def ground_input(samples: Floats, dt: float, step: float, scale: float = 1.0, incidence: float = 0.0) -> GroundInput:
    return GroundInput(*shaking(samples, dt, step, scale, incidence))


def step_count(duration: float, step: float) -> int:
    count = max(1, math.ceil(duration / step - 1e-6))
    if count > limits.TIME_STEPS:
        raise InputError(
            "history.steps", "gives {count:,} steps; the limit is {limit:,}", count=count, limit=limits.TIME_STEPS
        ).at(field="step")
    return count


class Extremes(NamedTuple):
    """Of the record, or of as much as has been run."""

    deformations: Floats
    strains: Floats | None
    curvatures: Floats | None
    input_energy: float
    momentary_energy: float
    bearings: Floats
    """(bearing, displacement or force), as resultants."""
    frame_ductilities: Floats | None = None
    axial_range: Floats | None = None
    end_moments: Floats | None = None
    independent_range: Floats | None = None
    """Of a frame: as `axial_range`, for its columns with independent hinges."""
    core_strain: float = 0.0
    """Of a pier: the largest compression at the edge of any section's core."""


class Run:
    """One time history. With a `stride` of 0 it keeps peaks only.

    After the record the model swings freely, if histories are kept or it might yet collapse. That can change the
    outcome, but not the peaks and histories.
    """

    def __init__(self, damped: DampedModel, ground: GroundInput, steps: int, stride: int = 0) -> None:
        self.structure = structure = damped.structure
        self.ground, self.steps = ground, steps
        self.is_damped = bool(damped.dashpots.stiffness_factors.any())
        self.state = under_gravity(structure)
        self.peaks = recording.no_peaks(structure)
        self.histories = recording.empty_histories(structure, steps, stride)
        self.step, self.time = 0, 0.0
        """`time` goes on after the record."""
        self.outcome: Outcome = "running"
        self.unsound = False
        """Whether it was the audit that stopped the run."""
        self.fallen_storey: int | None = None
        self.passed_drift_limit = False
        self.residual_drift: Floats | None = None
        self.later_drifts = np.zeros(len(structure.heights))
        """Peaks after the record, of the resultants."""
        self.later_peaks = np.zeros((len(structure.heights), structure.axes))
        """The same along each axis, twist included."""
        self.later_frame_drifts = np.zeros(len(structure.heights))
        """The same of each storey's worst frame."""
        self._dynamics, self._matrix = newmark.still(structure, damped.dashpots, damped.maps), empty_matrix(structure)
        self._watch, self._audit = collapse.watching(structure), audit.opening(structure.system, self.state.committed)
        # A frame's steps are dear, and finding the middle of a swing that cannot creep needs few.
        self._swing_steps = _SWING_STEPS if structure.members is None or structure.can_collapse else _SWING_STEPS // 3
        self._swing_step = _SWING_PERIODS * float(damped.periods[0]) / self._swing_steps
        self._extremes: Extremes | None = None

    def chunks(self) -> Iterator[float]:
        """Run to the end, yielding the share done."""
        for step in self._advance(self.ground, self.peaks, self.histories, 0, self.steps):
            self.step, self.time = step, step * self.ground.step
            if self.outcome == "running" and self.step < self.steps:
                yield self.step / self.steps
        self._extremes = self.extremes
        if self.outcome == "running" and (self.histories.stride or self.structure.can_collapse):
            yield from self._swing_freely()
        self.outcome = "completed" if self.outcome == "running" else self.outcome
        yield self.step / self.steps

    def finish(self) -> Run:
        for _ in self.chunks():
            pass
        return self

    def _advance(
        self, ground: GroundInput, peaks: recording.Peaks, histories: recording.Histories, step: int, steps: int
    ) -> Iterator[int]:
        structure = self.structure
        size = max(1, _WORK_PER_CHUNK // structure.work_per_step)
        while self.outcome == "running" and step < steps:
            step, status = newmark.advance(
                structure.system,
                structure.floors,
                self.state,
                self._dynamics,
                self._matrix,
                ground,
                peaks,
                histories,
                self._watch,
                self._audit,
                step,
                min(step + size, steps),
            )
            hand_over(self._dynamics.stretch, peaks, histories)
            if status == newmark.COLLAPSED:
                self.fallen_storey = int(np.argmax(np.sqrt(peaks.squared_drifts) / structure.floors.collapse_drifts))
                self.passed_drift_limit = (
                    structure.floors.collapse_drifts[self.fallen_storey] < structure.exhaustion_drift
                )
            elif status == newmark.TRIPPED:
                self.fallen_storey = collapse.fallen_storey(structure, self._watch, self.state.committed)
            elif status != newmark.RUNNING:
                self.outcome, self.unsound = "diverged", status == newmark.UNSOUND
            if self.fallen_storey is not None:
                self.outcome = "collapsed"
            yield step

    def _swing_freely(self) -> Iterator[float]:
        still = ground_input(np.zeros((2, 2)), self._swing_step, self._swing_step)
        for _ in range(_MOST_SWINGS):
            peaks, start = recording.no_peaks(self.structure), self.time
            histories = recording.empty_histories(self.structure, self._swing_steps, 1)
            # Counting from 1 keeps the present acceleration; step 0 would set it from the ground's. Row 1 is then
            # read before it is written.
            histories.deformations[1] = histories.forces[1] = 0.0
            for step in self._advance(still, peaks, histories, 1, self._swing_steps):
                self.time = start + (step - 1) * still.step
                if self.outcome == "running":
                    yield 1.0
            self.later_drifts = np.maximum(self.later_drifts, np.sqrt(peaks.squared_drifts))
            self.later_peaks = np.maximum(self.later_peaks, histories.floor_peaks[recording.DRIFT])
            self.later_frame_drifts = np.maximum(self.later_frame_drifts, histories.edge_drifts.max(axis=1))
            if self.outcome != "running":
                return
            drifts = histories.floors[self._swing_steps // 8 :, recording.DRIFT]
            if not (self.structure.can_collapse and _creeps(drifts)) and not self._swings_slowly(drifts):
                break
        self.residual_drift = _middle(drifts)

    def _swings_slowly(self, drifts: Floats) -> bool:
        """Springs that unload softly, with little damping, can swing too slowly for one look to find the middle."""
        if not any(getattr(each, "kind", "") in _SLOW_RULES for each in self.structure.resisters):
            return False
        earlier, later = map(_middle, np.array_split(drifts, 2))
        return bool(
            np.abs([later - earlier, _middle(drifts) - later]).max() > 1e-4 * np.sqrt(self.peaks.squared_drifts.max())
        )

    @property
    def extremes(self) -> Extremes:
        if self._extremes is not None:
            return self._extremes
        now, fibres, cycle = self.state.committed, self.state.fibres, self.peaks.half_cycle
        frame = self.state.frame
        return Extremes(
            now.largest_deformation[self.structure.reported_rows],
            None if fibres is None else fibres.peak_strains.copy(),
            None if fibres is None else fibres.peak_curvatures.copy(),
            float(now.energy[INPUT]),
            float(max(cycle[recording.LARGEST], now.energy[INPUT] - cycle[recording.START_INPUT])),
            np.sqrt(
                now.springs[self.structure.bearing_rows, devices.SQUARED_DISPLACEMENT : devices.STATE_SIZE]
            ).reshape(-1, 2),
            None if frame is None else frame.ductilities.copy(),
            None if frame is None else frame.axial_range.copy(),
            None if frame is None else frame.end_moments.copy(),
            None if frame is None else frame.independent_range.copy(),
            0.0 if fibres is None else float(fibres.peak_core_strains.max()),
        )

    @property
    def peak_deformations(self) -> Floats:
        return self.extremes.deformations


@functools.cache
def _window(length: int) -> Floats:
    return np.blackman(length) / np.blackman(length).sum()


def _middle(drifts: Floats) -> Floats:
    return np.asarray(np.einsum("t,tfa->fa", _window(len(drifts)), drifts))


def _creeps(drifts: Floats) -> bool:
    """Whether a storey went further in the second half of a swing than in the first."""
    earlier, later = (half.max(axis=0) for half in np.array_split(np.linalg.norm(drifts[..., :2], axis=-1), 2))
    return bool(np.any(later > earlier + 1e-3 * earlier.max()))


def peaks_only(
    damped: DampedModel, motion: Motion, scale: float, incidence: float = 0.0, step: float | None = None
) -> Run:
    step = step or damped.default_step(motion)
    return Run(
        damped,
        ground_input(ground_samples(motion), motion.dt, step, scale, incidence),
        step_count(motion.duration, step),
    )


def incredible_drift(angles: Floats) -> Iterator[Message]:
    if (angle := float(np.fmax.reduce(angles, initial=0.0))) > LARGEST_CREDIBLE_DRIFT:
        yield message(
            "history.incredible",
            "A drift angle of {angle:.2f} rad is beyond any real structure: read it as collapse.",
            angle=angle,
        )
