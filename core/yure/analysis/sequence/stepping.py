"""One run through several motions. The record is joined as the run goes, since each rest lasts as long as it needs."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from yure.analysis.dynamic.damped_model import DampedModel
from yure.analysis.dynamic.run import Run, rest_position, step_count
from yure.analysis.dynamic.storey_peaks import member_peaks
from yure.analysis.sequence.part_peaks import PartPeaks
from yure.analysis.sequence.result import ShockResponse
from yure.base.values import Floats
from yure.model import MemberModel
from yure.solver.integrators.ground import GroundInput
from yure.solver.recorders.histories import ACCELERATION, DISPLACEMENT, DRIFT, Histories
from yure.solver.recorders.storeys import Peaks
from yure.solver.snapshot import INPUT

STOPPED = 0.002
"""The model has stopped when its swing is under this share of the drift that the motion added."""
# The swing is judged over this many elastic periods or these seconds, whichever is longer.
_WATCHED_PERIODS, _WATCHED_SECONDS = 6, 5.0
# An automatic rest ends after this many elastic periods or these seconds, whichever is longer, stopped or not.
_LONGEST_PERIODS, _LONGEST_SECONDS = 100, 60.0
# Where the rest is shorter than the time watched, the position of rest is known only if the swing is under this share.
_NEARLY_STOPPED = 0.05


@dataclass(frozen=True, eq=False)
class Plan:
    """The motions and their rests. Lengths are counted in samples of the joined record."""

    dt: float
    motions: Sequence[Floats]
    """Each is (sample; X, Y or Z)."""
    weights: Sequence[float]
    """For each motion, how many times as much its swing matters because the next motion is weaker."""
    watched: int
    least_rest: int
    most_rest: int

    @classmethod
    def of(
        cls, dt: float, motions: Sequence[Floats], strengths: Sequence[float], period: float, rest: float | None
    ) -> Plan:
        watched = math.ceil(max(_WATCHED_PERIODS * period, _WATCHED_SECONDS) / dt)
        longest = watched * math.ceil(max(_LONGEST_PERIODS * period, _LONGEST_SECONDS) / dt / watched)
        given = None if rest is None else math.ceil(rest / dt - 1e-6)
        following = [*strengths[1:], math.inf]
        weights = [max(own / later, 1.0) if later else 1.0 for own, later in zip(strengths, following, strict=True)]
        return cls(dt, motions, weights, watched, *((watched, longest) if given is None else (given, given)))

    def length(self, rest: int, first: int = 0) -> int:
        """Of the motions from the one with the index `first`, each with this rest."""
        return sum(len(each) + rest for each in self.motions[first:])

    def longest_record(self) -> Floats:
        return np.vstack([np.pad(each, ((0, self.most_rest), (0, 0))) for each in self.motions])


class SequenceRun(Run):
    """A run that is laid out for the plan's longest record, and that writes each motion into it when its turn comes."""

    def __init__(self, plan: Plan, damped: DampedModel, *arguments: Any) -> None:
        super().__init__(damped, *arguments)
        self._plan, self._damped = plan, damped
        self.responses: list[ShockResponse] = []
        """Of each motion that has ended, or in which the run has stopped."""
        self.samples = 0
        """The length of the record so far."""
        self.expected_samples = plan.length(plan.least_rest)
        """The length of the whole record, if each rest from now on is as short as it may be."""

    @property
    def record(self) -> Floats:
        """The joined record so far, as (sample; X, Y or Z)."""
        own = self.ground.samples[: self.samples]
        return np.pad(own, ((0, 0), (0, 3 - own.shape[1])))

    def _advance(self, ground: GroundInput, peaks: Peaks, histories: Histories, step: int, steps: int) -> Iterator[int]:
        if ground is not self.ground:
            yield from super()._advance(ground, peaks, histories, step, steps)
            return
        ground.samples[:] = 0.0
        for index in range(len(self._plan.motions)):
            if self.outcome == "running":
                yield from self._shake(index)
        self.steps = step_count((self.samples - 1) * self._plan.dt, ground.step)

    def _shake(self, index: int) -> Iterator[int]:
        """Run one motion and its rest."""
        plan, motion, start, first_step = self._plan, self._plan.motions[index], self.samples, self.step
        part, energy, shaken = PartPeaks(self), float(self.state.committed.energy[INPUT]), start + len(motion)
        self.ground.samples[start:shaken] = motion[:, : self.ground.samples.shape[1]]
        # In a thinned history the last row holds the latest step, until the next step overwrites it.
        origin = self.histories.floors[-(-first_step // self.histories.stride)].copy() * (first_step > 0)
        for rest in range(plan.least_rest, plan.most_rest + 1, plan.watched):
            self.samples = shaken + rest
            self.expected_samples = self.samples + plan.length(plan.least_rest, index + 1)
            yield from self._advance_to_the_end(part, is_last=index == len(plan.motions) - 1)
            floors = self._floors_since(first_step)
            watched = self._floors_since(max(first_step, self.step - round(plan.watched * plan.dt / self.ground.step)))
            added = {each: _largest(floors[:, each] - origin[each]) for each in (DISPLACEMENT, DRIFT)}
            swing = float(_largest(np.ptp(watched[:, DRIFT], axis=0)[None] / 2).max() / max(added[DRIFT].max(), 1e-12))
            if self.outcome != "running" or swing * plan.weights[index] <= STOPPED:
                break
        has_rested = self.outcome == "running" and (rest >= plan.watched or swing <= _NEARLY_STOPPED)
        with part.recording():
            peaks = self._peaks()
        end = self.step * self.ground.step
        response = ShockResponse(
            **peaks,
            start=start * plan.dt,
            end=end,
            rest=rest * plan.dt if self.outcome == "running" else max(end - (shaken - 1) * plan.dt, 0.0),
            added_displacements=added[DISPLACEMENT],
            added_drifts=added[DRIFT],
            input_energy=float(self.state.committed.energy[INPUT]) - energy,
            residual_drifts=rest_position(watched[:, DRIFT]) if has_rested else None,
            residual_displacements=rest_position(watched[:, DISPLACEMENT]) if has_rested else None,
            swing=swing,
        )
        self.responses.append(response)

    def _advance_to_the_end(self, part: PartPeaks, *, is_last: bool) -> Iterator[int]:
        """Integrate to the end of the record so far. No step may reach into a motion that is still to be written."""
        duration, step = (self.samples - 1) * self._plan.dt, self.ground.step
        last = step_count(duration, step) if is_last else math.floor(duration / step + 1e-6)
        chunks = super()._advance(self.ground, self.peaks, self.histories, self.step, last)
        while True:
            with part.recording():
                reached = next(chunks, None)
            if reached is None:
                return
            yield reached

    def _floors_since(self, step: int) -> Floats:
        """The floors' histories (time, quantity, floor, axis) from `step` to the latest step."""
        stride = self.histories.stride
        return self.histories.floors[-(-step // stride) : -(-self.step // stride) + 1]

    def _peaks(self) -> dict[str, Any]:
        """The fields of `ShockResponse` that the recorders hold."""
        recorded, extremes, springs, model = self.histories, self.extremes, self._damped.springs, self._damped.model
        members, axes = extremes.members, self.structure.axes
        resultants = np.sqrt(recorded.squared_resultants) if axes > 1 else recorded.floor_peaks[..., 0].copy()
        top = resultants[DISPLACEMENT, -1]
        ductilities = springs.peak_ductilities(extremes.deformations, top, members.curvatures, members.ductilities)
        by_storey = np.zeros(self.structure.levels.count)
        if isinstance(model, MemberModel):
            of_members, of_braces = member_peaks(self, model)
            by_storey = np.fmax.reduce([by_storey, of_members, *of_braces.values()])
        else:
            np.maximum.at(by_storey, springs.storeys, ductilities)
        frames = recorded.edge_drifts.max(axis=1)
        return {
            "displacements": resultants[DISPLACEMENT],
            "drifts": resultants[DRIFT],
            "frame_drifts": np.where(frames > 0, frames, resultants[DRIFT]) if axes == 3 else None,
            "shears": resultants[recorded.overturning_shear],
            "accelerations": resultants[ACCELERATION],
            "ductilities": ductilities,
            "storey_ductilities": by_storey,
            "bearing_displacements": extremes.bearings[:, 0],
        }


def _largest(values: Floats) -> Floats:
    """Each level's largest horizontal resultant among `values` (time, level, axis)."""
    return np.asarray(np.linalg.norm(values[..., :2], axis=-1).max(axis=0))
