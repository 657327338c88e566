"""The performance point of a capacity curve, by equivalent linearisation (Fujii et al. 2005, eq. 35–38).

    T = 2π·√(D*/A*),   h = h₀ + Σ 0.25·(1 − 1/√μ)·W / ΣW,   Fh = 1.5/(1 + 10h)

D* and A* are the equivalent oscillator's displacement and acceleration at one step of the push. h₀ is the elastic
damping ratio. μ is a spring's ductility, at least 1, and W its strain energy. The demand is the 5 % spectrum at T,
times Fh. The performance point is where A* first reaches the demand.
"""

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

# The push is linearised, and its end condition checked, after this many steps.
_STEPS_PER_CHECK = 12
# Each step is at least this share of the drift reached so far.
_GROWTH = 0.015
# The first steps are sized so that this many would reach the drift of an elastic response.
_STEPS_TO_ELASTIC_DEMAND = 50
_MOST_STEPS = 5000


def demand_spectrum(target: Target, periods: Floats, damping: Floats | float) -> Floats:
    """The target's spectral acceleration at 5 % damping times Fh = 1.5/(1 + 10h), in m/s², where h is `damping`."""
    standard = target if isinstance(target, TableTarget) or target.damping == 0.05 else target.replace(damping=0.05)
    return np.asarray(standard.acceleration(periods) * damping_reduction(damping) / damping_reduction(standard.damping))


class Capacity(Value):
    """A pushover reduced to an equivalent oscillator, with its performance point. The arrays have one value a step.

    The properties from `displacement` to `damping` are the values at the performance point.
    """

    path: Path
    periods: Array
    """The secant period T = 2π·√(D*/A*), in s."""
    dampings: Array
    demands: Array
    """The spectral acceleration demanded at each step's period and damping, in m/s²."""
    point: float | None
    """The fractional step of the performance point, which is the peak response. None if the curves do not meet."""
    effective_periods: Array | None = None
    """The periods at which the refined method reads the spectral displacement, in s. None for the paper's method."""

    @property
    def outcome(self) -> str:
        if self.point is not None:
            return "completed"
        return {"completed": "running", "collapsed": "unreached"}.get(self.path.outcome, self.path.outcome)

    def at_point(self, values: Floats) -> Floats:
        """Interpolate `values`, which have one row for each step, at the performance point."""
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
        """A copy whose performance point is where D* first reaches `displacement`."""
        return self.model_copy(update={"point": first_crossing(self.path.equivalent_displacements - displacement)})


def first_crossing(surplus: Floats) -> float | None:
    """The fractional step at which `surplus` first rises to zero, or None if it never does."""
    if not np.any(surplus[1:] >= 0):
        return None
    step = int(np.argmax(surplus[1:] >= 0)) + 1
    return float(step - surplus[step] / (surplus[step] - surplus[step - 1]))


def linearised(path: Path, springs: SpringSet, damping: float | Refinement, target: Target, level: float) -> Capacity:
    """Work out each step's period, damping and demand, and find the performance point.

    `damping` is the model's damping ratio for the paper's method, or a `Refinement` for the refined method.
    """
    displacements, accelerations = path.equivalent_displacements, path.equivalent_accelerations
    has_strength = (accelerations > 0) & (displacements > 0)
    periods = (
        2
        * np.pi
        * np.sqrt(np.divide(displacements, accelerations, out=np.full(len(has_strength), 1e6), where=has_strength))
    )
    periods[0] = periods[min(1, path.steps)]
    energies = np.abs((path.forces - path.forces[0]) * (path.deformations - path.deformations[0])) * (
        springs.quantities != STRAIN
    )
    # The total includes energy that a frame stores outside its hinges, as in column shortening. It dissipates nothing.
    total = np.maximum(energies.sum(axis=1), (path.loads * path.displacements).sum(axis=(1, 2)))
    shares, effective = energies / np.maximum(total, 1e-300)[:, None], None
    if isinstance(damping, Refinement):
        effective, dampings = damping.along(path, periods, shares)
        demands = level * demand_spectrum(target, effective, dampings) * (effective / periods) ** 2
    else:
        ductilities = np.maximum(springs.sizes(path.deformations) / springs.yield_deformations, 1)
        dampings = damping + (0.25 * (1 - 1 / np.sqrt(ductilities)) * shares).sum(axis=1)
        demands = level * demand_spectrum(target, periods, dampings)
    point = first_crossing(
        np.where(has_strength | (np.arange(len(has_strength)) == 0), accelerations - demands, -demands)
    )
    return Capacity(
        path=path, periods=periods, dampings=dampings, demands=demands, point=point, effective_periods=effective
    )


class CapacityPush:
    """A push that can be continued on request. `capacity` holds its linearisation so far."""

    def __init__(
        self,
        recorder: PushoverRecorder,
        update_pattern: Callable[[], object],
        damping: float | Refinement,
        target: Target,
        level: float,
        furthest: float,
    ) -> None:
        self.recorder, self._update_pattern, self._furthest = recorder, update_pattern, furthest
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
        self._update_pattern()

    def until(self, is_enough: Callable[[Capacity], bool]) -> Iterator[Capacity]:
        """Push on until `is_enough` holds or the push ends, yielding the capacity curve as it grows."""
        while self.ended is None and not is_enough(self.capacity):
            for _ in range(_STEPS_PER_CHECK):
                if self.ended is None:
                    self._step()
            self.capacity = self._linearised(self.ended or "completed")
            yield self.capacity


def is_past_point(capacity: Capacity) -> bool:
    """Whether D* is 15 % beyond the performance point, so that a figure shows the curves crossing."""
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
