"""One run of a damped model under a ground motion."""

import functools
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

import numpy as np

from yure.analysis.dynamic.damped_model import DampedModel
from yure.analysis.member_limits import limits_of
from yure.analysis.member_limits.base import MemberPeaks
from yure.assembly.devices import BEARING_DISPLACEMENTS, BEARING_FORCES
from yure.base import limits
from yure.base.messages import InputError, Message, message
from yure.base.values import Floats
from yure.motion.motion import Motion
from yure.solver.integrators import constant_matrix, newmark
from yure.solver.integrators.balance import new_balance_check
from yure.solver.integrators.fast.linear_state import merge_peaks
from yure.solver.integrators.gravity import under_gravity
from yure.solver.integrators.ground import GroundInput, Shaking
from yure.solver.integrators.limits import deformation_limits, fallen_storey
from yure.solver.integrators.state import empty_matrix
from yure.solver.recorders.histories import DISPLACEMENT, DRIFT, Histories, empty_histories
from yure.solver.recorders.readings import new_recording
from yure.solver.recorders.storeys import LARGEST, START_INPUT, Peaks, no_peaks
from yure.solver.snapshot import INPUT
from yure.solver.system.structure import Structure

type Outcome = Literal["running", "completed", "collapsed", "diverged"]

# A run is advanced in chunks of about this many multiplications, which take 10 ms. That keeps the progress smooth, and
# lets the run be cancelled promptly.
_WORK_PER_CHUNK = 6_000_000
# After the record the model vibrates freely for 16 times its longest elastic period, in 400 steps. That is repeated, up
# to 40 times, while a drift keeps growing or the position of rest is still unclear.
_FREE_PERIODS, _FREE_STEPS, _MOST_REPEATS = 16, 400, 40
# No real member survives this drift angle (rad), whatever force its spring still gives.
LARGEST_CREDIBLE_DRIFT = 1 / 10


def ground_samples(motion: Motion) -> Floats:
    """The ground acceleration as (sample, X or Y), in m/s². Y is zero for a motion of one component."""
    samples = np.zeros((motion.acceleration.shape[1], 2))
    samples[:, : motion.components] = motion.acceleration.T
    return samples


def check_vertical(structure: Structure, motion: Motion) -> None:
    """Raise `InputError` unless the motion has a vertical component, and the structure has mass for it to act on."""
    if not structure.system.mass_z.any():
        raise InputError("vertical.no-mass", "needs a member model whose nodes have vertical mass").at(field="vertical")
    if motion.vertical is None:
        raise InputError("vertical.none", "“{name}” has no vertical component", name=motion.name).at(field="vertical")


def with_vertical(samples: Floats, structure: Structure, motion: Motion, scale: float) -> Floats:
    """`samples` with the motion's scaled vertical acceleration as a third column."""
    check_vertical(structure, motion)
    return np.column_stack([samples, scale * np.asarray(motion.vertical)])


def shaking(samples: Floats, dt: float, step: float, scale: float = 1.0, incidence: float = 0.0) -> Shaking:
    """The ground motion in the form that the integrators take.

    `samples` are `dt` apart, and `step` is the analysis's time step, both in s. The motion is multiplied by `scale`,
    and turned anticlockwise by `incidence`, in rad.
    """
    return Shaking(samples, step / dt, scale * math.cos(incidence), scale * math.sin(incidence), float(step))


def ground_input(samples: Floats, dt: float, step: float, scale: float = 1.0, incidence: float = 0.0) -> GroundInput:
    """The ground motion for a single run. The arguments are those of `shaking`."""
    return GroundInput(*shaking(samples, dt, step, scale, incidence))


def step_count(duration: float, step: float) -> int:
    """The number of time steps that cover `duration`. Raises `InputError` if there would be too many."""
    count = max(1, math.ceil(duration / step - 1e-6))
    if count > limits.TIME_STEPS:
        raise InputError(
            "history.steps", "gives {count:,} steps; the limit is {limit:,}", count=count, limit=limits.TIME_STEPS
        ).at(field="step")
    return count


class Extremes(NamedTuple):
    """A run's peaks during the record, or during as much of it as has been run.

    `deformations`, `forces`, `work` and `last_forces` have one entry for each reported spring.
    """

    deformations: Floats
    input_energy: float
    """The input energy so far, in kJ."""
    momentary_energy: float
    """The largest input energy of any half cycle, in kJ."""
    bearings: Floats = np.zeros((0, 2))
    """(bearing, displacement or force): the peaks of the horizontal resultants, in m and kN."""
    members: MemberPeaks = MemberPeaks()
    forces: Floats = np.zeros(0)
    work: Floats = np.zeros(0)
    """The work done on each spring up to the last step, in kJ."""
    last_forces: Floats = np.zeros(0)
    """Each spring's force in the last step."""


class Run:
    """One time history, which is advanced by `chunks` or `finish`.

    The histories keep every `stride`-th step. With a `stride` of 0 only the peaks are kept. `outputs` chooses the
    reported springs whose histories are kept, and None keeps them all. A member model also keeps all its nodes and
    springs at every `recording_stride`-th step.

    After the record the model vibrates freely, if histories are kept or if it might yet collapse. The free vibration
    gives the residual drift and can change the outcome. It does not change the peaks or the histories.
    """

    def __init__(
        self,
        damped: DampedModel,
        ground: GroundInput,
        steps: int,
        stride: int = 0,
        outputs: Sequence[int] | None = None,
        recording_stride: int = 0,
    ) -> None:
        self.structure = structure = damped.structure
        self.ground, self.steps, levels = ground, steps, structure.levels
        self.is_damped = bool(damped.dashpots.stiffness_factors.any())
        self.state, self.peaks = under_gravity(structure), no_peaks(levels)
        self.histories = empty_histories(structure, steps, stride, outputs)
        self.step, self.time = 0, 0.0
        """`step` stops at the end of the record. `time`, in s, goes on through the free vibration."""
        self.outcome: Outcome = "running"
        self.is_out_of_balance = False
        """Whether the run was stopped by the check of energy and force balance."""
        self.fallen_storey: int | None = None
        """The storey that collapsed, counted from 0."""
        self.passed_drift_limit = False
        """Whether that storey collapsed by reaching the limit on drift angle, and not by losing its strength."""
        self.residual_drift: Floats | None = None
        """(storey, axis): the drifts at rest. None until the free vibration has ended."""
        self.later_drifts = np.zeros(levels.count)
        """Each storey's peak resultant drift during the free vibration, in m."""
        self.later_peaks = np.zeros(levels.equations.shape)
        """(storey, axis): the peak drifts during the free vibration, twist included."""
        self.later_frame_drifts = np.zeros(levels.count)
        """The peak drift of each storey's worst frame during the free vibration, in m."""
        self.residual_displacement: Floats | None = None
        """(floor, axis): the displacements at rest."""
        if structure.is_general:
            self.recording = self._recording = new_recording(structure, self.state.committed, steps, recording_stride)
            self.iteration = constant_matrix.new_iteration(structure, self.state.committed)
        self._workspace = newmark.new_workspace(structure, damped.dashpots, damped.linear_model)
        self._matrix, self._limits = empty_matrix(structure), deformation_limits(structure)
        self._balance, self._member_limits = new_balance_check(structure, self.state.committed), limits_of(damped.model)
        # Use a third as many free-vibration steps for a frame that cannot collapse: they only locate its position of
        # rest.
        self._free_steps = _FREE_STEPS // 3 if damped.model.HAS_HINGES and not structure.can_collapse else _FREE_STEPS
        self._free_step = _FREE_PERIODS * float(damped.periods[0]) / self._free_steps
        self._extremes: Extremes | None = None

    def chunks(self) -> Iterator[float]:
        """Run to the end, yielding the fraction of the record done after each chunk of steps."""
        for step in self._advance(self.ground, self.peaks, self.histories, 0, self.steps):
            self.step, self.time = step, step * self.ground.step
            if self.outcome == "running" and self.step < self.steps:
                yield self.step / self.steps
        self._extremes = self.extremes
        if self.outcome == "running" and (self.histories.stride or self.structure.can_collapse):
            yield from self._vibrate_freely()
        self.outcome = "completed" if self.outcome == "running" else self.outcome
        yield self.step / self.steps

    def finish(self) -> Run:
        for _ in self.chunks():
            pass
        return self

    def _advance(self, ground: GroundInput, peaks: Peaks, histories: Histories, step: int, steps: int) -> Iterator[int]:
        """Integrate from `step` to `steps`, yielding the step reached after each chunk. A failure sets `outcome`."""
        structure, levels = self.structure, self.structure.levels
        size = max(1, _WORK_PER_CHUNK // structure.work_per_step)
        while self.outcome == "running" and step < steps:
            run, span = (structure.system, levels.tables, self.state, self._workspace), (step, min(step + size, steps))
            if structure.is_general:
                kept = peaks, histories, self._recording
                step, status = constant_matrix.advance(
                    *run, self.iteration, self._matrix, ground, *kept, self._balance, *span
                )
            else:
                step, status = newmark.advance(
                    *run, self._matrix, ground, peaks, histories, self._limits, self._balance, *span
                )
            merge_peaks(self._workspace.linear, peaks, histories)
            if status == newmark.COLLAPSED:
                self.fallen_storey = int(np.argmax(np.sqrt(peaks.squared_drifts) / levels.collapse_drifts))
                self.passed_drift_limit = levels.collapse_drifts[self.fallen_storey] < levels.zero_strength_drift
            elif status == newmark.LIMIT_EXCEEDED:
                self.fallen_storey = fallen_storey(structure, self._limits, self.state.committed)
            elif status != newmark.RUNNING:
                self.outcome, self.is_out_of_balance = "diverged", status == newmark.OUT_OF_BALANCE
            if self.fallen_storey is not None:
                self.outcome = "collapsed"
            yield step

    def _vibrate_freely(self) -> Iterator[float]:
        """Let the model vibrate on still ground, to see whether it collapses and where it comes to rest."""
        still_ground = ground_input(np.zeros((2, 2)), self._free_step, self._free_step)
        if self.structure.is_general:
            self._recording = replace(self.recording, stride=0, node_accelerations=np.zeros((0, 3)))
        for _ in range(_MOST_REPEATS):
            peaks, start = no_peaks(self.structure.levels), self.time
            histories = empty_histories(self.structure, self._free_steps, 1, outputs=())
            # Start from step 1 to keep the model's present acceleration. Step 0 would reset it from the ground's.
            for step in self._advance(still_ground, peaks, histories, 1, self._free_steps):
                self.time = start + (step - 1) * still_ground.step
                if self.outcome == "running":
                    yield 1.0
            self.later_drifts = np.maximum(self.later_drifts, np.sqrt(peaks.squared_drifts))
            self.later_peaks = np.maximum(self.later_peaks, histories.floor_peaks[DRIFT])
            self.later_frame_drifts = np.maximum(self.later_frame_drifts, histories.edge_drifts.max(axis=1))
            if self.outcome != "running":
                return
            drifts = histories.floors[self._free_steps // 8 :, DRIFT]
            if not (self.structure.can_collapse and _drift_grows(drifts)) and not self._vibrates_slowly(drifts):
                break
        self.residual_drift = rest_position(drifts)
        self.residual_displacement = rest_position(histories.floors[self._free_steps // 8 :, DISPLACEMENT])

    def _vibrates_slowly(self, drifts: Floats) -> bool:
        """Whether more free vibration is needed to locate the position of rest. `drifts` is (time, storey, axis).

        Springs with a low unloading stiffness lengthen the period, so that too few cycles may have been run. The mean
        drifts of the first and second halves then differ.
        """
        if not any(getattr(law, "UNLOADS_SOFTLY", False) for law in self.structure.outputs.laws):
            return False
        earlier, later = map(rest_position, np.array_split(drifts, 2))
        return bool(
            np.abs([later - earlier, rest_position(drifts) - later]).max()
            > 1e-4 * np.sqrt(self.peaks.squared_drifts.max())
        )

    @property
    def extremes(self) -> Extremes:
        if self._extremes is not None:
            return self._extremes
        structure, envelopes, cycle = self.structure, self.state.envelopes, self.peaks.half_cycle
        reported, input_energy = structure.outputs.deformations, float(self.state.committed.energy[INPUT])
        deformations, forces = envelopes.peaks()[:, reported]
        extremes = Extremes(
            deformations=deformations,
            input_energy=input_energy,
            momentary_energy=float(max(cycle[LARGEST], input_energy - cycle[START_INPUT])),
            members=self._member_limits.peaks(structure, self.state),
            forces=forces,
            work=envelopes.work[reported],
            last_forces=self.state.committed.force[reported],
        )
        if not structure.levels.clearances:
            return extremes
        bearings = [envelopes.resultants(structure, key) for key in (BEARING_DISPLACEMENTS, BEARING_FORCES)]
        return extremes._replace(bearings=np.column_stack(bearings))

    @property
    def peak_deformations(self) -> Floats:
        return self.extremes.deformations


@functools.cache
def _window(length: int) -> Floats:
    """A Blackman window whose weights sum to 1."""
    return np.blackman(length) / np.blackman(length).sum()


def rest_position(drifts: Floats) -> Floats:
    """The drifts (storey, axis) about which the model vibrates: a weighted mean of `drifts` (time, storey, axis).

    The weights fall to zero at both ends, so that an incomplete cycle there does not bias the mean.
    """
    return np.asarray(np.einsum("t,tfa->fa", _window(len(drifts)), drifts))


def _drift_grows(drifts: Floats) -> bool:
    """Whether some storey drifted further in the second half of the free vibration than in the first."""
    earlier, later = (half.max(axis=0) for half in np.array_split(np.linalg.norm(drifts[..., :2], axis=-1), 2))
    return bool(np.any(later > earlier + 1e-3 * earlier.max()))


def peaks_only(
    damped: DampedModel, motion: Motion, scale: float, incidence: float = 0.0, step: float | None = None
) -> Run:
    """A run that keeps no histories. It has not been started: call its `finish` or `chunks`."""
    step = step or damped.default_step(motion)
    return Run(
        damped,
        ground_input(ground_samples(motion), motion.dt, step, scale, incidence),
        step_count(motion.duration, step),
    )


def excessive_drift_notices(angles: Floats) -> Iterator[Message]:
    """A notice if any of the drift `angles` is beyond what a real structure survives."""
    if (angle := float(np.fmax.reduce(angles, initial=0.0))) > LARGEST_CREDIBLE_DRIFT:
        yield message(
            "history.incredible",
            "A drift angle of {angle:.2f} rad is beyond any real structure: read it as collapse.",
            angle=angle,
        )
