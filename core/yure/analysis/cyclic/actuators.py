"""Moving the top of a structure slowly to given displacements, along one line or anywhere in plan."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from yure.base.values import Floats
from yure.solver.elements import spring
from yure.solver.integrators import limits, static
from yure.solver.integrators.gravity import under_gravity
from yure.solver.integrators.state import empty_matrix
from yure.solver.materials.hysteresis.table import STIFFNESS
from yure.solver.system.element_index import PENALTY
from yure.solver.system.modes import elastic_displacements
from yure.solver.system.structure import Structure

# A step that still fails after this many halvings is halved once more and iterated on the initial stiffness.
_MOST_HALVINGS = 7
# An actuator in plan is this many times as stiff as the structure is at its top.
_STIFFER = 1000.0
# Its load is corrected, at most `_MOST_CORRECTIONS` times, until the top misses its target by this share of a step.
_MISS, _MOST_CORRECTIONS = 1e-5, 8


class Actuator(ABC):
    """Takes the top from point to point under displacement control. Displacements count from the gravity state."""

    def __init__(self, structure: Structure, longest_step: float, directions: int) -> None:
        self.structure, self.state, self._longest = structure, under_gravity(structure), longest_step
        self._matrix, self._push = empty_matrix(structure), static.empty_push(structure)
        self._limits = limits.deformation_limits(structure)
        self.position = np.zeros(directions)
        self.solutions = 0

    @property
    @abstractmethod
    def reading(self) -> Floats:
        """The force in each direction, in kN. The twist or the torque follows, if it is known."""

    @abstractmethod
    def _step(self, target: Floats, use_initial_stiffness: bool) -> bool:
        """Find the equilibrium at `target` and commit it. Returns False, and changes nothing, if there is none."""

    def move(self, target: Floats, after_step: Callable[[], None]) -> bool:
        """Move the top straight to `target` in equal steps. Returns False on finding no equilibrium, or on crushing."""
        count = math.ceil(math.dist(target, self.position) / self._longest)
        for place in np.linspace(self.position, target, count + 1)[1:]:
            if not self._reach(place, 0) or self.is_crushed:
                return False
            after_step()
        return True

    def _reach(self, target: Floats, depth: int) -> bool:
        """Take one step to `target`, or two half steps if that does not converge. `depth` counts the halvings."""
        self.solutions += 1
        if self._step(target, depth > _MOST_HALVINGS):
            self.position = target
            return True
        return (
            depth <= _MOST_HALVINGS
            and self._reach((self.position + target) / 2, depth + 1)
            and self._reach(target, depth + 1)
        )

    @property
    def is_crushed(self) -> bool:
        return (
            limits.failure_is_collapse(self.structure)
            and limits.fallen_storey(self.structure, self._limits, self.state.committed) is not None
        )


class LineActuator(Actuator):
    """One force along `direction`. The top is free to move across that direction, and to twist."""

    def __init__(self, structure: Structure, longest_step: float, direction: float) -> None:
        super().__init__(structure, longest_step, 1)
        top = structure.levels.equations[-1, :2]
        self._push.pattern[top] = self._push.control[top] = [math.cos(direction), math.sin(direction)][: len(top)]
        self._start, self._force = float(self._push.control @ self.state.committed.displacement), 0.0

    @property
    def reading(self) -> Floats:
        return np.array([self._force])

    def _step(self, target: Floats, use_initial_stiffness: bool) -> bool:
        system, place = self.structure.system, self._start + float(target[0])
        converged, force = static.solve(system, self.state, self._matrix, self._push, 0.0, place, use_initial_stiffness)
        if converged:
            static.accept(system, self.state)
            self._force = force
        return converged


class PlanActuator(Actuator):
    """Forces along X and Y, and a torque if the twist is held. The structure must have been given top springs.

    The method is the augmented Lagrangian. A stiff spring k resists each step's movement Δu of the top, beside the load

        P = F + k·Δu*

    Δu* is the movement wanted, and F the present estimate of the force. Equilibrium gives the force P − k·Δu, which is
    the next estimate. Once Δu = Δu*, the spring and its share of the load cancel, and both are taken away.
    """

    def __init__(self, structure: Structure, longest_step: float, holds_twist: bool) -> None:
        super().__init__(structure, longest_step, 2)
        self._top, count = structure.levels.equations[-1], 2 + holds_twist
        self._held = self._top[:count]
        self._springs = np.array(structure.elements.with_role(PENALTY))[:count]
        self._origin, self._forces = self.state.committed.displacement[self._top], np.zeros(count)
        unit_loads = np.zeros((len(self._top), structure.equation_count))
        unit_loads[range(len(self._top)), self._top] = 1.0
        flexibility = elastic_displacements(structure, unit_loads)[:, self._top]
        self._stiffnesses = _STIFFER * np.diag(np.linalg.inv(flexibility))[:count]
        # A twist counts as the movement that stores as much energy in its spring.
        self._allowed = _MISS * longest_step * np.sqrt(self._stiffnesses[:2].min() / self._stiffnesses)
        group, system = structure.group(spring), structure.system
        group.springs.parameters[self._springs - group.at.first_deformation, STIFFNESS] = self._stiffnesses
        system.initial_tangent[self._springs] = self.state.committed.tangent[self._springs] = self._stiffnesses
        self._system = replace(system, constant_load=system.constant_load.copy())

    @property
    def reading(self) -> Floats:
        free = slice(len(self._held), None)
        return np.append(self._forces, self.state.committed.displacement[self._top[free]] - self._origin[free])

    def _step(self, target: Floats, use_initial_stiffness: bool) -> bool:
        system, state, held, forces = self._system, self.state, self._held, self._forces
        wanted = (self._origin[: len(held)] + np.append(target, 0.0)[: len(held)]).copy()
        share = self._stiffnesses * (wanted - state.committed.displacement[held])
        for _ in range(_MOST_CORRECTIONS):
            system.constant_load[held] = self.structure.system.constant_load[held] + forces + share
            if not static.solve(system, state, self._matrix, self._push, 1.0, 0.0, use_initial_stiffness)[0]:
                return False
            miss = wanted - state.trial.displacement[held]
            forces = forces + self._stiffnesses * miss
            if np.all(np.abs(miss) <= self._allowed):
                state.trial.resisting[held] -= state.trial.force[self._springs]
                state.trial.force[self._springs] = 0.0
                static.accept(system, state)
                self._forces = forces
                return True
        return False
