"""A model made ready for time histories, and one run of it."""

import math
from collections.abc import Iterator
from typing import Annotated, Literal, TypeAlias

import numpy as np
from pydantic import Field

from yure import limits
from yure.analysis.modes import mass_ratios
from yure.messages import InputError
from yure.model import Model
from yure.motion.motion import Motion
from yure.solver import newmark, recording
from yure.solver.assembly import assemble
from yure.solver.modal import eigenpairs
from yure.solver.resistance import empty_matrix
from yure.solver.static import under_gravity
from yure.values import Floats, Number

Outcome: TypeAlias = Literal["running", "completed", "collapsed", "diverged"]
Step = Annotated[Number, Field(ge=1e-6, le=1)]

DEFAULT_STEP = 0.005
_OUTCOMES: dict[int, Outcome] = {newmark.COLLAPSED: "collapsed", newmark.DIVERGED: "diverged"}
# Roughly the multiplications that take 10 ms, so that progress is smooth and cancelling prompt.
_WORK_PER_CHUNK = 6_000_000


class Shaker:
    """What all runs of one model share: the assembled structure, its modes and its damping."""

    def __init__(self, model: Model, p_delta: bool = False) -> None:
        self.structure = assemble(model, p_delta=p_delta)
        if p_delta:
            eigenpairs(self.structure, 1)
        pairs = eigenpairs(self.structure, 12, self.structure.elastic_tangent)
        self.frequencies = pairs.frequencies
        self.periods = 2 * np.pi / pairs.frequencies
        reached = np.cumsum(mass_ratios(self.structure, pairs), axis=0)[:, : self.structure.axes].min(axis=1)
        self._last_main_period = float(self.periods[min(int(np.searchsorted(reached, 0.9)), len(reached) - 1)])

        damping = model.damping
        first = second = float(pairs.frequencies[0])
        if damping.periods:
            first, second = (2 * math.pi / period for period in damping.periods)
        elif (higher := pairs.frequencies[pairs.frequencies > first * (1 + 1e-6)]).size:
            second = float(higher[0])
        rayleigh = damping.kind == "rayleigh"
        self.mass_damping = 2 * damping.ratio * first * second / (first + second) if rayleigh else 0.0
        ratios = np.full(len(self.structure.elastic_tangent), damping.ratio)
        ratios[list(self.structure.own_damping)] = list(self.structure.own_damping.values())
        ratios[self.structure.geometric] = 0.0
        self.stiffness_damping = 2 * ratios / (first + second if rayleigh else first)
        self.follows_tangent = damping.kind == "tangent"

    @property
    def accurate_step(self) -> float:
        """Lengthens the first period by at most 0.13 %, and those that make up 90 % of the mass by 0.8 %."""
        return min(float(self.periods[0]) / 50, self._last_main_period / 20)

    def default_step(self, motion: Motion) -> float:
        """A whole fraction of the record's step, so that no sample is stepped over."""
        return motion.dt / math.ceil(motion.dt / min(DEFAULT_STEP, self.accurate_step) - 1e-9)


def ground_samples(motion: Motion) -> Floats:
    return np.column_stack([motion.acceleration[0], motion.acceleration[-1] * (motion.components - 1)])


def shaking(samples: Floats, dt: float, step: float, scale: float = 1.0, incidence: float = 0.0) -> newmark.Shaking:
    return newmark.Shaking(samples, step / dt, scale * math.cos(incidence), scale * math.sin(incidence), float(step))


def step_count(duration: float, step: float) -> int:
    count = max(1, math.ceil(duration / step - 1e-6))
    if count > limits.TIME_STEPS:
        raise InputError(
            "history.steps", "gives {count:,} steps; the limit is {limit:,}", count=count, limit=limits.TIME_STEPS
        ).at(field="step")
    return count


class Run:
    """One time history. With a `stride` of 0 it keeps peaks only."""

    def __init__(self, shaker: Shaker, ground: newmark.Shaking, steps: int, stride: int = 0) -> None:
        self.structure = structure = shaker.structure
        self.ground, self.steps = ground, steps
        self.state = under_gravity(structure)
        self.dynamics = newmark.still(structure, shaker.mass_damping, shaker.stiffness_damping, shaker.follows_tangent)
        self.matrix = empty_matrix(structure)
        self.peaks = recording.no_peaks(structure)
        self.histories = recording.empty_histories(structure, steps, stride)
        self.step = 0
        self.outcome: Outcome = "running"

    def chunks(self) -> Iterator[float]:
        """Run to the end, yielding the share done."""
        structure = self.structure
        size = max(1, _WORK_PER_CHUNK // structure.work_per_step)
        while self.outcome == "running":
            self.step, status = newmark.advance(
                structure.system,
                structure.floors,
                self.state,
                self.dynamics,
                self.matrix,
                self.ground,
                self.peaks,
                self.histories,
                self.step,
                min(self.step + size, self.steps),
            )
            self.outcome = _OUTCOMES.get(status, "completed" if self.step == self.steps else "running")
            yield self.step / self.steps

    def finish(self) -> "Run":
        for _ in self.chunks():
            pass
        return self

    @property
    def peak_deformations(self) -> Floats:
        return self.state.committed.largest_deformation[self.structure.reported_rows]

    @property
    def peak_strains(self) -> Floats | None:
        return None if self.state.fibres is None else self.state.fibres.peak_strains.copy()

    @property
    def largest_momentary_energy(self) -> float:
        cycle = self.peaks.half_cycle
        return float(
            max(cycle[recording.LARGEST], self.state.committed.energy[recording.INPUT] - cycle[recording.START_INPUT])
        )

    def continue_freely(self, step: float, steps: int, stride: int) -> None:
        """Go on with the ground still, into new peaks and histories."""
        self.ground = shaking(np.zeros((2, 2)), step, step)
        # Counting from 1 keeps the present acceleration; step 0 would set it from the ground's.
        self.step, self.steps, self.outcome = 1, steps, "running"
        self.peaks = recording.no_peaks(self.structure)
        self.histories = recording.empty_histories(self.structure, steps, stride)


def peaks_only(shaker: Shaker, motion: Motion, scale: float, incidence: float = 0.0, step: float | None = None) -> Run:
    step = step or shaker.default_step(motion)
    return Run(
        shaker, shaking(ground_samples(motion), motion.dt, step, scale, incidence), step_count(motion.duration, step)
    )
