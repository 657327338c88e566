"""A capacity curve against a demand spectrum, by equivalent linearisation (Fujii et al. 2005, eq. 35–38)."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from yure.analysis.equivalent.refined import Refinement
from yure.analysis.springs.reported import SpringSet
from yure.analysis.static.ending import ending
from yure.analysis.static.path import Path
from yure.analysis.static.recorder import PushoverRecorder
from yure.base.messages import Message, message
from yure.base.values import Array, Floats, Value
from yure.motion.targets import TableTarget, Target
from yure.motion.targets.notification import damping_reduction
from yure.solver.elements.contract import STRAIN

_STEPS_PER_LOOK = 12
_GROWTH = 0.015
_STEPS_TO_ELASTIC_DEMAND = 50
_MOST_STEPS = 5000


def demand_spectrum(target: Target, periods: Floats, damping: Floats | float) -> Floats:
    """The target at 5 %, times Fh."""
    standard = target if isinstance(target, TableTarget) or target.damping == 0.05 else target.replace(damping=0.05)
    return np.asarray(standard.acceleration(periods) * damping_reduction(damping) / damping_reduction(standard.damping))


class Capacity(Value):
    """A pushover as an equivalent oscillator. The arrays have one value a step."""

    path: Path
    periods: Array
    dampings: Array
    demands: Array
    """The spectral acceleration at each step's period and damping."""
    point: float | None
    """The step, with its fraction, at which the peak response lies; None if the curves do not meet."""
    effective_periods: Array | None = None
    """Of the refined method, which reads the spectrum's displacement there and not at `periods`."""

    @property
    def outcome(self) -> str:
        if self.point is not None:
            return "completed"
        return {"completed": "running", "collapsed": "unreached"}.get(self.path.outcome, self.path.outcome)

    def at_point(self, values: Floats) -> Floats:
        assert self.point is not None
        step = min(int(self.point), len(values) - 2)
        return np.asarray(values[step] + (self.point - step) * (values[step + 1] - values[step]))

    @property
    def displacement(self) -> float:
        return float(self.at_point(self.path.equivalent_displacements))

    @property
    def acceleration(self) -> float:
        return float(self.at_point(self.path.equivalent_accelerations))

    @property
    def period(self) -> float:
        return 2 * math.pi * math.sqrt(self.displacement / self.acceleration)

    @property
    def effective_period(self) -> float:
        return self.period if self.effective_periods is None else float(self.at_point(self.effective_periods))

    @property
    def damping(self) -> float:
        return float(self.at_point(self.dampings))

    def at_displacement(self, displacement: float) -> Capacity:
        """With the point moved to where D* is `displacement`."""
        return self.model_copy(update={"point": first_crossing(self.path.equivalent_displacements - displacement)})


def first_crossing(surplus: Floats) -> float | None:
    if not np.any(surplus[1:] >= 0):
        return None
    step = int(np.argmax(surplus[1:] >= 0)) + 1
    return float(step - surplus[step] / (surplus[step] - surplus[step - 1]))


def linearised(path: Path, springs: SpringSet, damping: float | Refinement, target: Target, level: float) -> Capacity:
    """`damping` is the model's ratio for the paper's method."""
    displacements, accelerations = path.equivalent_displacements, path.equivalent_accelerations
    standing = (accelerations > 0) & (displacements > 0)
    periods = (
        2 * np.pi * np.sqrt(np.divide(displacements, accelerations, out=np.full(len(standing), 1e6), where=standing))
    )
    periods[0] = periods[min(1, path.steps)]
    energies = np.abs(path.forces * path.deformations) * (springs.quantities != STRAIN)
    # What a frame stores outside its hinges, as in its columns' shortening, dissipates nothing.
    total = np.maximum(energies.sum(axis=1), (path.loads * path.displacements).sum(axis=(1, 2)))
    shares, effective = energies / np.maximum(total, 1e-300)[:, None], None
    if isinstance(damping, Refinement):
        effective, dampings = damping.along(path, periods, shares)
        demands = level * demand_spectrum(target, effective, dampings) * (effective / periods) ** 2
    else:
        ductilities = np.maximum(springs.sizes(path.deformations) / springs.yield_deformations, 1)
        dampings = damping + (0.25 * (1 - 1 / np.sqrt(ductilities)) * shares).sum(axis=1)
        demands = level * demand_spectrum(target, periods, dampings)
    point = first_crossing(np.where(standing | (np.arange(len(standing)) == 0), accelerations - demands, -demands))
    return Capacity(
        path=path, periods=periods, dampings=dampings, demands=demands, point=point, effective_periods=effective
    )


class CapacityPush:
    """A push that is carried on for as long as a condition asks."""

    def __init__(
        self,
        recorder: PushoverRecorder,
        renew: Callable[[], object],
        damping: float | Refinement,
        target: Target,
        level: float,
        furthest: float,
    ) -> None:
        self.recorder, self._renew, self._furthest = recorder, renew, furthest
        self._linearised = lambda outcome: linearised(recorder.path(outcome), recorder.springs, damping, target, level)
        self.ended: str | None = None
        control = recorder.control
        # A tiny elastic step gives the period, and with it the scale of the demand.
        self._size = 1e-7
        self._step()
        self.capacity = self._linearised("running")
        if self.ended is None and self.capacity.path.equivalent_accelerations[-1] > 0:
            elastic = (
                control.largest_drift * self.capacity.demands[-1] / self.capacity.path.equivalent_accelerations[-1]
            )
            self._size = min(elastic, furthest / 10) / _STEPS_TO_ELASTIC_DEMAND

    def _step(self) -> None:
        control = self.recorder.control
        reached = control.step(max(self._size, _GROWTH * control.largest_drift))
        if reached is not None:
            self.recorder.record()
        self.ended = ending(control, reached, self._furthest, self.recorder.count > _MOST_STEPS)
        self._renew()

    def until(self, is_enough: Callable[[Capacity], bool]) -> Iterator[Capacity]:
        while self.ended is None and not is_enough(self.capacity):
            for _ in range(_STEPS_PER_LOOK):
                if self.ended is None:
                    self._step()
            self.capacity = self._linearised(self.ended or "completed")
            yield self.capacity


def is_past_point(capacity: Capacity) -> bool:
    """A little beyond it, so that the crossing can be seen."""
    return capacity.point is not None and capacity.path.equivalent_displacements[-1] > 1.15 * capacity.displacement


def capacity_notices(capacity: Capacity, target: Target) -> Iterator[Message]:
    if capacity.point is not None:
        if not target.period_range[0] <= capacity.effective_period <= target.period_range[1]:
            yield message(
                "capacity.outside",
                "The equivalent period, {period:.3g} s, lies outside the target's table.",
                period=capacity.effective_period,
            )
    elif capacity.path.outcome == "diverged":
        yield message(
            "capacity.diverged", "The solver found no equilibrium before the curves met, so there is no result."
        )
    else:
        yield message(
            "capacity.no-point", "The capacity curve does not meet the demand: there is no performance point."
        )
