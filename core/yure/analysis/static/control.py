"""A structure pushed step by step under displacement control."""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from yure.base.values import Floats, Integers
from yure.solver import collapse, static
from yure.solver.audit import LARGEST_ERROR
from yure.solver.resistance import empty_matrix
from yure.solver.structure import Structure

_CUTS = (1.0, 0.5, 0.2, 0.03)
# No storey may move more than this many nominal steps in one.
_OVERSHOOT = 1.5
# A change of pattern moves the storeys by itself, however short the step.
_OVERSHOOT_ON_TURNING = 20.0
# The drift angle at which a jack carries as much as its storey.
_JACK_DRIFT = 1e-3
BEARING_REACH, ISOLATION_ANGLE = 0.6, 1 / 50
"""An isolation storey counts as at that drift angle when it has moved by its clearance, or without one this far."""


class Limit(NamedTuple):
    """A push ends when the largest of `gauges`·u + load_weight·λ reaches `target`."""

    gauges: Floats
    load_weight: float
    target: float


class DisplacementControl:
    """Each step advances the storey that is moving fastest, so plateaus and softening storeys are passed.

    The pattern is scaled so that λ is the base shear along `direction`.
    """

    def __init__(self, structure: Structure, direction: float) -> None:
        self.structure, self.system = structure, structure.system
        self.along = np.array([math.cos(direction), math.sin(direction)])[: structure.axes].round(15)
        self.influence = np.zeros(len(structure.masses))
        self.influence[structure.floors.dofs[:, : len(self.along)]] = self.along
        self.state, self.factor = static.under_gravity(structure), 0.0
        self.start = self.state.committed.deformation.copy(), self.state.committed.force.copy()
        self._matrix, self._push = empty_matrix(structure), static.empty_push(structure)
        self.heights = np.array([height or 1.0 for height in structure.heights])
        for storey, clearance in structure.isolation.items():
            self.heights[storey] = (clearance or BEARING_REACH) / ISOLATION_ANGLE
        self._gauges = np.vstack([self.drift_gauges(unit) for unit in ((1.0, 0.0), (0.0, 1.0))[: structure.axes]])
        self._moved: Floats | None = None
        self._adapts = False
        self.largest_drift = self._largest_load = 0.0
        self._crushing = collapse.watching(structure) if structure.crushing else None

    def drift_gauges(self, unit: tuple[float, float] | None = None) -> Floats:
        """Rows that give each storey's drift angle at its centre of mass, by default along the push."""
        x, y = unit or (*self.along, 0.0)[:2]
        gauges = np.zeros((len(self.heights), len(self.influence)))
        for storey, centre in enumerate(self.structure.centres):
            row = self.structure.drift_row(storey, (x, y), centre)
            gauges[storey, list(row)] = np.array(list(row.values())) / self.heights[storey]
        return gauges

    @property
    def displacement(self) -> Floats:
        return self.state.committed.displacement

    @property
    def pattern(self) -> Floats:
        return self._push.pattern

    def set_pattern(self, loads: Floats, *, as_given: bool = False) -> bool:
        """False, and no change, if the loads have no resultant along the push."""
        shear = 1.0 if as_given else float(loads @ self.influence)
        if not abs(shear) > 1e-9 * np.abs(loads * (self.influence != 0)).sum():
            return False
        self._adapts = bool(self.pattern.any())
        np.divide(loads, shear, out=self._push.pattern)
        return True

    def hold_twist(self) -> None:
        """Of a structure with jacks."""
        rows = np.array(self.structure.jacks)[:, 2]
        self._stiffen(rows, 1e4 * self.system.diagonal[self.structure.floors.dofs[:, 2]])

    def jack(self) -> None:
        """From here on all storeys advance by one drift angle: their jacks become springs that dwarf them."""
        floors = self.structure.floors
        shears = np.cumsum((self.factor * self.pattern * self.influence)[floors.dofs].sum(axis=1)[::-1])[::-1]
        stiffnesses = np.abs(shears) / (_JACK_DRIFT * self.heights)
        self._stiffen(np.array(self.structure.jacks), stiffnesses[:, None] * floors.masses / floors.masses[:, :1])
        self._moved = self._gauges @ self.displacement

    def _stiffen(self, rows: Integers, stiffnesses: Floats) -> None:
        for values in (self.system.springs.parameters[:, 0], self.system.initial_tangent, self.state.committed.tangent):
            values[rows] += stiffnesses

    @cached_property
    def elastic_flexibility(self) -> float:
        """The largest drift angle under a unit λ of the first pattern."""
        probe = 1e-7 / float(np.abs(self.pattern / self.system.diagonal).sum() / self.heights.min())
        self._solve(np.zeros(len(self.influence)), 1.0, probe)
        self._moved = self._gauges @ (self.state.trial.displacement - self.displacement) / probe
        return float(np.abs(self._moved).max())

    def _solve(self, control: Floats, load_weight: float, target: float, sturdy: bool = False) -> bool:
        self._push.control[:] = control
        converged, self._trial_factor = static.solve(
            self.system, self.state, self._matrix, self._push, load_weight, float(target), sturdy
        )
        return converged

    def _try_gauge(self, gauge: int, size: float, sturdy: bool) -> Floats | None:
        assert self._moved is not None
        control = self._gauges[gauge] if self._moved[gauge] >= 0 else -self._gauges[gauge]
        if not self._solve(control, 0.0, control @ self.displacement + size, sturdy):
            return None
        return np.asarray(self._gauges @ (self.state.trial.displacement - self.displacement))

    def _find_step(self, size: float) -> Floats | None:
        """A step on which the loads do negative work is taken only where there is no way on, as in a snap-back.

        Otherwise the leading storey has turned round with the pattern, and following it would unload the structure.
        """
        moved = self._lead_step(size)
        if moved is None or self.pattern @ (self.state.trial.displacement - self.displacement) >= 0:
            return moved
        along_loads = float(self.pattern @ self.displacement)
        for share in _CUTS if along_loads > 0 else ():
            if self._solve(self.pattern, 0.0, along_loads * (1 + share * size / self.largest_drift)):
                moved = np.asarray(self._gauges @ (self.state.trial.displacement - self.displacement))
                if np.abs(moved).max() <= (_OVERSHOOT_ON_TURNING if self._adapts else _OVERSHOOT) * size:
                    return moved
        return self._lead_step(size)

    def _lead_step(self, size: float) -> Floats | None:
        assert self._moved is not None
        leader = int(np.abs(self._moved).argmax())
        for share in _CUTS:
            moved = self._try_gauge(leader, share * size, False)
            if moved is not None and np.abs(moved).max() > _OVERSHOOT * size:
                moved = self._try_gauge(int(np.abs(moved).argmax()), share * size, False)
            if moved is not None and np.abs(moved).max() <= _OVERSHOOT * size:
                return moved
        # Another storey has reached its peak, and the leader can only unload from here.
        others = [
            int(gauge)
            for gauge in np.argsort(-np.abs(self._moved))
            if abs(self._moved[gauge]) > 1e-9 * abs(self._moved[leader])
        ]
        attempts = [(False, share, others) for share in (0.2, 1.0, 0.02, 0.002)] + [(True, 1.0, others[:3])]
        for sturdy, share, gauges in attempts:
            for gauge in gauges:
                moved = self._try_gauge(gauge, share * size, sturdy)
                if moved is not None and (sturdy or np.abs(moved).max() <= _OVERSHOOT * size):
                    return moved
        return None

    def step(self, size: float, limit: Limit | None = None) -> bool | None:
        """Advance a drift angle by about `size`. True once `limit` is reached; None if there is no equilibrium."""
        # The first use also finds which storey leads at the start.
        moved = self._find_step(size) if self.elastic_flexibility > 0 else None
        if moved is None:
            return None
        reached = limit is not None and self._land(limit)
        if reached is None or not self._is_sound():
            return None
        static.accept(self.system, self.state)
        self.factor, self._moved = self._trial_factor, moved
        self.largest_drift = float(np.abs(self._gauges @ self.displacement).max())
        return reached

    def _is_sound(self) -> bool:
        """The floors' forces against the loads, apart from the solver's own tolerance."""
        dofs = self.structure.floors.dofs[:, :2]
        loads = self._trial_factor * self.pattern[dofs]
        self._largest_load = max(self._largest_load, float(np.abs(loads).max()))
        error = np.abs(self.state.trial.resisting[dofs] - loads).max()
        return bool(error <= LARGEST_ERROR * max(self._largest_load, 1e-3 * self.system.constant_load.sum()))

    @property
    def is_crushed(self) -> bool:
        watch = self._crushing
        return watch is not None and collapse.fallen_storey(self.structure, watch, self.state.committed) is not None

    def _land(self, limit: Limit) -> bool | None:
        """If the trial has passed the limit, solve again to stand exactly on it."""
        for attempt in range(len(limit.gauges) + 1):
            values = limit.gauges @ self.state.trial.displacement + limit.load_weight * self._trial_factor
            worst = int(values.argmax())
            if values[worst] <= limit.target * (1 + 1e-9):
                return attempt > 0 or bool(values[worst] >= limit.target * (1 - 1e-9))
            if not any(
                self._solve(limit.gauges[worst], limit.load_weight, limit.target, sturdy) for sturdy in (False, True)
            ):
                break
        return None

    def inertia_along(self, displacement: Floats) -> Floats:
        """Mass times displacement, keeping only the part along the push."""
        dofs = self.structure.floors.dofs[:, : len(self.along)]
        loads = np.zeros(len(displacement))
        loads[dofs] = self.system.mass[dofs] * np.outer(displacement[dofs] @ self.along, self.along)
        return loads

    def inertia(self, displacement: Floats) -> Floats:
        loads = np.zeros(len(displacement))
        dofs = self.structure.floors.dofs
        loads[dofs] = self.system.mass[dofs] * displacement[dofs]
        return loads
