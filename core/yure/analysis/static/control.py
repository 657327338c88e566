"""A structure pushed step by step under displacement control.

    R(u) = gravity + λ·p

R is the resisting force, u the displacements, p the load pattern and λ the load factor. Each step prescribes the
increase of one storey's drift angle, and solves for u and λ.
"""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from yure.base.values import Floats, Integers
from yure.model.components.braces import TensionOnly
from yure.solver.elements import spring
from yure.solver.integrators import limits, static
from yure.solver.integrators.balance import LARGEST_ERROR, TO_FORCE, inertias_of
from yure.solver.integrators.gravity import under_gravity
from yure.solver.integrators.state import empty_matrix
from yure.solver.materials.hysteresis.table import STIFFNESS
from yure.solver.system.element_index import PENALTY
from yure.solver.system.structure import Structure

# A step that fails is tried again at each of these shares of its nominal size.
_STEP_SHARES = (1.0, 0.5, 0.2, 0.03)
# In one step, no storey's drift angle may change by more than this many nominal steps.
_OVERSHOOT = 1.5
# The same bound where an adaptive pattern has reversed the leading storey. It is looser because a change of pattern
# moves the storeys by itself, however short the step.
_ADAPTIVE_OVERSHOOT = 20.0
# The drift angle at which a penalty spring carries as much as its storey.
_PENALTY_DRIFT = 1e-3
BEARING_REACH, ISOLATION_ANGLE = 0.6, 1 / 50
"""An isolation storey counts as having the drift angle `ISOLATION_ANGLE` when it has moved by its clearance.

If it has no clearance, `BEARING_REACH` (m) is used instead.
"""


class Limit(NamedTuple):
    """The condition that ends a push: the largest entry of `forms`·u + `load_weight`·λ reaches `target`."""

    forms: Floats
    """(row, equation). Each row turns the displacements u into one limited quantity, such as a storey's drift angle."""
    load_weight: float
    """1 for a limit on the base shear λ, and otherwise 0."""
    target: float


class DisplacementControl:
    """Pushes a structure by prescribing the drift of the leading storey, the one whose drift angle is growing fastest.

    Unlike load control, this can pass plateaus and softening storeys. The pattern is scaled so that the load factor λ
    (`factor`) is the base shear along `direction`, in kN.
    """

    def __init__(self, structure: Structure, direction: float) -> None:
        self.structure, self.system = structure, structure.system
        self.along = np.array([math.cos(direction), math.sin(direction)])[: structure.axes].round(15)
        self.influence = np.zeros(structure.equation_count)
        self.influence[structure.levels.equations[:, : len(self.along)]] = self.along
        self.state, self.factor = under_gravity(structure), 0.0
        self.start = self.state.committed.deformation.copy(), self.state.committed.force.copy()
        self._origin, self._weight = self.state.committed.displacement.copy(), self.state.committed.resisting.copy()
        self._matrix, self._push = empty_matrix(structure), static.empty_push(structure)
        self.heights = structure.levels.heights_or_one
        for storey, clearance in structure.levels.clearances.items():
            self.heights[storey] = (clearance or BEARING_REACH) / ISOLATION_ANGLE
        self._by_axis = np.moveaxis(structure.levels.drift_matrix()[:, :2] / self.heights[:, None, None], 1, 0)
        self._angles = np.vstack([*self._by_axis])
        """The matrix that turns the displacements into all the storeys' drift angles along X, and then along Y."""
        self._drift_increments: Floats | None = None
        """The change of each of those drift angles in the last step. The largest marks the leading storey."""
        self._is_adaptive = False
        self.largest_drift = self._largest_load = 0.0
        self._crushing_limits = limits.deformation_limits(structure) if limits.failure_is_collapse(structure) else None
        self._least_load = 1e-3 * float(np.abs(self.system.constant_load).sum())

    @cached_property
    def has_slack(self) -> bool:
        """Whether the structure has braces that carry tension only."""
        return any(isinstance(law, TensionOnly) for law in self.structure.outputs.laws)

    def drift_matrix(self) -> Floats:
        """The matrix (storey, equation) that turns the displacements into each storey's drift angle along the push."""
        return np.asarray(np.tensordot(self.along, self._by_axis, 1))

    @property
    def displacement(self) -> Floats:
        """From the state under gravity, as `lateral_forces` are."""
        return self.state.committed.displacement - self._origin

    @property
    def _trial_displacement(self) -> Floats:
        return self.state.trial.displacement - self._origin

    @property
    def lateral_forces(self) -> Floats:
        return self.state.committed.resisting - self._weight

    @property
    def pattern(self) -> Floats:
        return self._push.pattern

    def set_pattern(self, loads: Floats, *, as_given: bool = False) -> bool:
        """Take `loads` as the pattern, scaled to a unit base shear unless `as_given`.

        Returns False, and keeps the old pattern, if the loads have no resultant along the push.
        """
        shear = 1.0 if as_given else float(loads @ self.influence)
        if not abs(shear) > 1e-9 * np.abs(loads * (self.influence != 0)).sum():
            return False
        self._is_adaptive = bool(self.pattern.any())
        np.divide(loads, shear, out=self._push.pattern)
        return True

    def hold_twist(self) -> None:
        """Keep the floors from twisting. The structure must have drift penalty springs."""
        self._stiffen(self._penalty_springs[:, 2], 1e4 * self.system.diagonal[self.structure.levels.equations[:, 2]])

    def equalise_drifts(self) -> None:
        """Stiffen the penalty springs, so that from now on all storeys advance by the same drift angle."""
        levels = self.structure.levels
        shears = levels.shears((self.factor * self.pattern)[None, levels.equations])[0, :, :2] @ self.along
        stiffnesses = np.abs(shears) / (_PENALTY_DRIFT * self.heights)
        # Bearings that are held move only as their nodes turn. Their storey keeps the share that it has had so far.
        for storey in levels.on_bearings_alone if self.structure.is_general else ():
            reached = np.abs(levels.drifts(self.displacement)[:, :2] @ self.along) / self.heights
            stiffnesses[storey] /= max(reached[storey] / reached.max(), 1e-6)
        self._stiffen(self._penalty_springs, stiffnesses[:, None] * levels.masses / levels.masses[:, :1])
        self._drift_increments = self._angles @ self.displacement

    @property
    def _penalty_springs(self) -> Integers:
        """The index of each penalty spring's deformation, as (storey, axis)."""
        return np.reshape(self.structure.elements.with_role(PENALTY), self.structure.levels.equations.shape)

    def _stiffen(self, deformations: Integers, stiffnesses: Floats) -> None:
        """Add `stiffnesses` to these springs. This modifies the structure, so no other analysis may share it."""
        group = self.structure.group(spring)
        group.springs.parameters[deformations - group.at.first_deformation, STIFFNESS] += stiffnesses
        self.system.initial_tangent[deformations] += stiffnesses
        self.state.committed.tangent[deformations] += stiffnesses

    @cached_property
    def elastic_flexibility(self) -> float:
        """The largest elastic drift angle per unit of λ under the first pattern, found from a tiny trial load."""
        probe = 1e-7 / float(np.abs(self.pattern / self.system.diagonal).sum() / self.heights.min())
        self._solve(np.zeros(len(self.influence)), 1.0, probe)
        self._drift_increments = self._angles @ (self._trial_displacement - self.displacement) / probe
        return float(np.abs(self._drift_increments).max())

    def _solve(self, control: Floats, load_weight: float, target: float, use_initial_stiffness: bool = False) -> bool:
        """Solve for a trial state with control·u + load_weight·λ = target. Returns whether the iteration converged."""
        self._push.control[:] = control
        converged, self._trial_factor = static.solve(
            self.system,
            self.state,
            self._matrix,
            self._push,
            load_weight,
            float(target + control @ self._origin),
            use_initial_stiffness,
        )
        return converged

    def _try_storey(self, row: int, size: float, use_initial_stiffness: bool) -> Floats | None:
        """Try to advance the drift angle `row` by `size`, in the sense in which it last moved.

        Returns the increments of all the drift angles, or None if no equilibrium is found.
        """
        assert self._drift_increments is not None
        control = self._angles[row] if self._drift_increments[row] >= 0 else -self._angles[row]
        if not self._solve(control, 0.0, control @ self.displacement + size, use_initial_stiffness):
            return None
        return np.asarray(self._angles @ (self._trial_displacement - self.displacement))

    def _find_step(self, size: float) -> Floats | None:
        """Solve the next step into the trial state. Returns the drift angles' increments, or None if it fails.

        The leading storey is tried first. If the loads do negative work on that step, an adaptive pattern may have
        reversed the storey, and following it would unload the structure. The load-weighted displacement p·u is then
        controlled instead. Negative work is accepted only if that fails too, as in a snap-back.
        """
        increments = self._step_leading_storey(size)
        if increments is None or self.pattern @ (self._trial_displacement - self.displacement) >= 0:
            return increments
        along_loads = float(self.pattern @ self.displacement)
        for share in _STEP_SHARES if along_loads > 0 else ():
            if self._solve(self.pattern, 0.0, along_loads * (1 + share * size / self.largest_drift)):
                increments = np.asarray(self._angles @ (self._trial_displacement - self.displacement))
                if np.abs(increments).max() <= (_ADAPTIVE_OVERSHOOT if self._is_adaptive else _OVERSHOOT) * size:
                    return increments
        return self._step_leading_storey(size)

    def _step_leading_storey(self, size: float) -> Floats | None:
        """Try a step that controls the leading storey, then shorter steps, then steps that control other storeys."""
        assert self._drift_increments is not None
        leader = int(np.abs(self._drift_increments).argmax())
        for share in _STEP_SHARES:
            increments = self._try_storey(leader, share * size, False)
            if increments is not None and np.abs(increments).max() > _OVERSHOOT * size:
                increments = self._try_storey(int(np.abs(increments).argmax()), share * size, False)
            if increments is not None and np.abs(increments).max() <= _OVERSHOOT * size:
                return increments
        # Another storey has reached its peak, and the leader can only unload from here.
        others = [
            int(row)
            for row in np.argsort(-np.abs(self._drift_increments))
            if abs(self._drift_increments[row]) > 1e-9 * abs(self._drift_increments[leader])
        ]
        attempts = [(False, share, others) for share in (0.2, 1.0, 0.02, 0.002)] + [(True, 1.0, others[:3])]
        for use_initial_stiffness, share, rows in attempts:
            for row in rows:
                increments = self._try_storey(row, share * size, use_initial_stiffness)
                if increments is not None and (use_initial_stiffness or np.abs(increments).max() <= _OVERSHOOT * size):
                    return increments
        return None

    def step(self, size: float, limit: Limit | None = None) -> bool | None:
        """Advance the leading storey's drift angle by about `size`, and commit the step.

        Returns True once `limit` is reached, False before that, and None if no equilibrium is found.
        """
        # The first evaluation of `elastic_flexibility` also finds which storey leads at the start.
        increments = self._find_step(size) if self.elastic_flexibility > 0 else None
        if increments is None:
            return None
        reached = limit is not None and self._land_on_limit(limit)
        if reached is None or not self._is_in_balance():
            return None
        static.accept(self.system, self.state)
        self.factor, self._drift_increments = self._trial_factor, increments
        self.largest_drift = float(np.abs(self._angles @ self.displacement).max())
        return reached

    def _is_in_balance(self) -> bool:
        """Check that the resisting forces balance the loads at every mass, independently of the solver's own test."""
        inertias, weight = inertias_of(self.structure), self.system.constant_load
        equations, to_force = inertias.equations, inertias.values[:, TO_FORCE]
        loads = self._trial_factor * self.pattern[equations]
        self._largest_load = max(self._largest_load, float(np.abs(to_force * loads).max()))
        error = np.abs(to_force * (self.state.trial.resisting[equations] - weight[equations] - loads)).max()
        return bool(error <= LARGEST_ERROR * max(self._largest_load, self._least_load))

    @property
    def is_crushed(self) -> bool:
        """Whether a pier has been crushed in the committed state."""
        crushing = self._crushing_limits
        return crushing is not None and limits.fallen_storey(self.structure, crushing, self.state.committed) is not None

    def _land_on_limit(self, limit: Limit) -> bool | None:
        """If the trial step has passed the limit, solve again so that it ends exactly on the limit.

        Returns whether the limit is reached, or None if no equilibrium is found on it.
        """
        for attempt in range(len(limit.forms) + 1):
            values = limit.forms @ self._trial_displacement + limit.load_weight * self._trial_factor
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
        """Loads of mass times displacement on the floors, keeping only the component along the push."""
        equations = self.structure.levels.equations[:, : len(self.along)]
        loads = np.zeros(len(displacement))
        loads[equations] = self.structure.levels.masses[:, : len(self.along)] * np.outer(
            displacement[equations] @ self.along, self.along
        )
        return loads

    def inertia(self, displacement: Floats) -> Floats:
        """Loads of mass times displacement on the floors, twist included."""
        loads = np.zeros(len(displacement))
        equations = self.structure.levels.equations
        loads[equations] = self.structure.levels.masses * displacement[equations]
        return loads
