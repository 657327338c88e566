"""A structure pushed step by step under displacement control."""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from yure.base.values import Floats, Integers
from yure.solver.elements import spring
from yure.solver.integrators import limits, static
from yure.solver.integrators.balance import LARGEST_ERROR, TO_FORCE, inertias_of
from yure.solver.integrators.state import empty_matrix
from yure.solver.materials.hysteresis.table import STIFFNESS
from yure.solver.system.element_index import PENALTY
from yure.solver.system.structure import Structure

_CUTS = (1.0, 0.5, 0.2, 0.03)
# No storey may move more than this many nominal steps in one.
_OVERSHOOT = 1.5
# A change of pattern moves the storeys by itself, however short the step.
_OVERSHOOT_ON_TURNING = 20.0
# The drift angle at which a penalty spring carries as much as its storey.
_PENALTY_DRIFT = 1e-3
BEARING_REACH, ISOLATION_ANGLE = 0.6, 1 / 50
"""An isolation storey counts as at that drift angle when it has moved by its clearance, or without one this far."""


class Limit(NamedTuple):
    """A push ends when the largest of `forms`·u + load_weight·λ reaches `target`."""

    forms: Floats
    load_weight: float
    target: float


class DisplacementControl:
    """Each step advances the storey that is moving fastest, so plateaus and softening storeys are passed.

    The pattern is scaled so that λ is the base shear along `direction`.
    """

    def __init__(self, structure: Structure, direction: float) -> None:
        self.structure, self.system = structure, structure.system
        self.along = np.array([math.cos(direction), math.sin(direction)])[: structure.axes].round(15)
        self.influence = np.zeros(structure.equation_count)
        self.influence[structure.levels.equations[:, : len(self.along)]] = self.along
        self.state, self.factor = static.under_gravity(structure), 0.0
        self.start = self.state.committed.deformation.copy(), self.state.committed.force.copy()
        self._matrix, self._push = empty_matrix(structure), static.empty_push(structure)
        self.heights = structure.levels.heights_or_one
        for storey, clearance in structure.levels.clearances.items():
            self.heights[storey] = (clearance or BEARING_REACH) / ISOLATION_ANGLE
        self._by_axis = np.moveaxis(structure.levels.drift_matrix()[:, :2] / self.heights[:, None, None], 1, 0)
        self._angles = np.vstack([*self._by_axis])
        """From the displacements to all the storeys' drift angles along X, and then along Y."""
        self._moved: Floats | None = None
        self._adapts = False
        self.largest_drift = self._largest_load = 0.0
        self._crushing = limits.deformation_limits(structure) if limits.failure_is_collapse(structure) else None
        self._least_load = 1e-3 * float(np.abs(self.system.constant_load).sum())

    def drift_matrix(self) -> Floats:
        """(storey, equation): from the displacements to each storey's drift angle along the push."""
        return np.asarray(np.tensordot(self.along, self._by_axis, 1))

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
        """Keep the floors from twisting. The structure must have drift penalty springs."""
        self._stiffen(self._penalty_springs[:, 2], 1e4 * self.system.diagonal[self.structure.levels.equations[:, 2]])

    def equalise_drifts(self) -> None:
        """From here on all storeys advance by the same drift angle, since their penalty springs outweigh them."""
        levels = self.structure.levels
        shears = levels.shears((self.factor * self.pattern)[None, levels.equations])[0, :, :2] @ self.along
        stiffnesses = np.abs(shears) / (_PENALTY_DRIFT * self.heights)
        self._stiffen(self._penalty_springs, stiffnesses[:, None] * levels.masses / levels.masses[:, :1])
        self._moved = self._angles @ self.displacement

    @property
    def _penalty_springs(self) -> Integers:
        """Their deformations, as (storey, axis)."""
        return np.reshape(self.structure.elements.with_role(PENALTY), self.structure.levels.equations.shape)

    def _stiffen(self, deformations: Integers, stiffnesses: Floats) -> None:
        """This changes the structure, which must therefore be this push's own."""
        group = self.structure.group(spring)
        group.springs.parameters[deformations - group.at.first_deformation, STIFFNESS] += stiffnesses
        self.system.initial_tangent[deformations] += stiffnesses
        self.state.committed.tangent[deformations] += stiffnesses

    @cached_property
    def elastic_flexibility(self) -> float:
        """The largest drift angle under a unit λ of the first pattern."""
        probe = 1e-7 / float(np.abs(self.pattern / self.system.diagonal).sum() / self.heights.min())
        self._solve(np.zeros(len(self.influence)), 1.0, probe)
        self._moved = self._angles @ (self.state.trial.displacement - self.displacement) / probe
        return float(np.abs(self._moved).max())

    def _solve(self, control: Floats, load_weight: float, target: float, use_initial_stiffness: bool = False) -> bool:
        self._push.control[:] = control
        converged, self._trial_factor = static.solve(
            self.system, self.state, self._matrix, self._push, load_weight, float(target), use_initial_stiffness
        )
        return converged

    def _try_storey(self, row: int, size: float, use_initial_stiffness: bool) -> Floats | None:
        assert self._moved is not None
        control = self._angles[row] if self._moved[row] >= 0 else -self._angles[row]
        if not self._solve(control, 0.0, control @ self.displacement + size, use_initial_stiffness):
            return None
        return np.asarray(self._angles @ (self.state.trial.displacement - self.displacement))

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
                moved = np.asarray(self._angles @ (self.state.trial.displacement - self.displacement))
                if np.abs(moved).max() <= (_OVERSHOOT_ON_TURNING if self._adapts else _OVERSHOOT) * size:
                    return moved
        return self._lead_step(size)

    def _lead_step(self, size: float) -> Floats | None:
        assert self._moved is not None
        leader = int(np.abs(self._moved).argmax())
        for share in _CUTS:
            moved = self._try_storey(leader, share * size, False)
            if moved is not None and np.abs(moved).max() > _OVERSHOOT * size:
                moved = self._try_storey(int(np.abs(moved).argmax()), share * size, False)
            if moved is not None and np.abs(moved).max() <= _OVERSHOOT * size:
                return moved
        # Another storey has reached its peak, and the leader can only unload from here.
        others = [
            int(row)
            for row in np.argsort(-np.abs(self._moved))
            if abs(self._moved[row]) > 1e-9 * abs(self._moved[leader])
        ]
        attempts = [(False, share, others) for share in (0.2, 1.0, 0.02, 0.002)] + [(True, 1.0, others[:3])]
        for use_initial_stiffness, share, rows in attempts:
            for row in rows:
                moved = self._try_storey(row, share * size, use_initial_stiffness)
                if moved is not None and (use_initial_stiffness or np.abs(moved).max() <= _OVERSHOOT * size):
                    return moved
        return None

    def step(self, size: float, limit: Limit | None = None) -> bool | None:
        """Advance a drift angle by about `size`. True once `limit` is reached; None if there is no equilibrium."""
        # The first use also finds which storey leads at the start.
        moved = self._find_step(size) if self.elastic_flexibility > 0 else None
        if moved is None:
            return None
        reached = limit is not None and self._land(limit)
        if reached is None or not self._is_in_balance():
            return None
        static.accept(self.system, self.state)
        self.factor, self._moved = self._trial_factor, moved
        self.largest_drift = float(np.abs(self._angles @ self.displacement).max())
        return reached

    def _is_in_balance(self) -> bool:
        """Check the resisting forces against the loads at every mass, apart from the solver's own tolerance."""
        inertias, weight = inertias_of(self.structure), self.system.constant_load
        equations, to_force = inertias.equations, inertias.values[:, TO_FORCE]
        loads = self._trial_factor * self.pattern[equations]
        self._largest_load = max(self._largest_load, float(np.abs(to_force * loads).max()))
        error = np.abs(to_force * (self.state.trial.resisting[equations] - weight[equations] - loads)).max()
        return bool(error <= LARGEST_ERROR * max(self._largest_load, self._least_load))

    @property
    def is_crushed(self) -> bool:
        own = self._crushing
        return own is not None and limits.fallen_storey(self.structure, own, self.state.committed) is not None

    def _land(self, limit: Limit) -> bool | None:
        """If the trial has passed the limit, solve again to stand exactly on it."""
        for attempt in range(len(limit.forms) + 1):
            values = limit.forms @ self.state.trial.displacement + limit.load_weight * self._trial_factor
            worst = int(values.argmax())
            if values[worst] <= limit.target * (1 + 1e-9):
                return attempt > 0 or bool(values[worst] >= limit.target * (1 - 1e-9))
            if not any(
                self._solve(limit.forms[worst], limit.load_weight, limit.target, use_initial_stiffness)
                for use_initial_stiffness in (False, True)
            ):
                break
        return None

    def inertia_along(self, displacement: Floats) -> Floats:
        """Mass times displacement, keeping only the part along the push."""
        equations = self.structure.levels.equations[:, : len(self.along)]
        loads = np.zeros(len(displacement))
        loads[equations] = self.system.mass[equations] * np.outer(displacement[equations] @ self.along, self.along)
        return loads

    def inertia(self, displacement: Floats) -> Floats:
        loads = np.zeros(len(displacement))
        equations = self.structure.levels.equations
        loads[equations] = self.system.mass[equations] * displacement[equations]
        return loads
