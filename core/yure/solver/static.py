"""One static step: equilibrium with a load pattern, under a linear condition on displacement or load."""

import numpy as np

from yure.base.messages import InputError
from yure.base.values import Floats
from yure.compiled import Bundle, inlined, kernel
from yure.solver import banded
from yure.solver.resistance import (
    REGULARISATION,
    ROUNDING_FLOOR,
    TOLERANCE,
    Matrix,
    State,
    at_rest,
    commit,
    dot,
    empty_matrix,
    refresh,
    resist,
    settle,
)
from yure.solver.structure import Indices, Structure, System

NEWTON_ITERATIONS = 25
STURDY_ITERATIONS = 5000


class Push(Bundle):
    """Find u and λ with resisting(u) = constant load + λ·pattern and control·u + load_weight·λ = target."""

    pattern: Floats
    control: Floats
    residual: Floats
    response: Floats
    spare: Floats


def empty_push(structure: Structure) -> Push:
    return Push(*np.zeros((5, len(structure.masses))))


@inlined
def _inner(a: Floats, b: Floats) -> float:
    total = 0.0
    for index in range(len(a)):
        total += a[index] * b[index]
    return total


@inlined
def _is_balanced(system: System, state: State, push: Push, factor: float) -> bool:
    trial, error, size = state.trial, 0.0, 0.0
    for dof in range(len(push.residual)):
        trial.resisting[dof] = dot(system.columns, dof, trial.force)
        load = system.constant_load[dof] + factor * push.pattern[dof]
        push.residual[dof] = load - trial.resisting[dof]
        error += push.residual[dof] ** 2 / system.diagonal[dof]
        floor = ROUNDING_FLOOR * state.committed.displacement[dof]
        size += load**2 / system.diagonal[dof] + system.diagonal[dof] * floor**2
    return error <= TOLERANCE**2 * size + 1e-200 and size < np.inf


@kernel
def solve(
    system: System, state: State, matrix: Matrix, push: Push, load_weight: float, target: float, sturdy: bool
) -> tuple[bool, float]:
    """Into the trial state. Returns whether it converged, and λ. `sturdy` iterates on the initial stiffness."""
    now, trial, factor = state.committed, state.trial, 0.0
    for dof in range(len(push.residual)):
        trial.displacement[dof] = now.displacement[dof]
        push.residual[dof] = system.constant_load[dof] - now.resisting[dof]
    # Starting from the λ nearest the present forces keeps the first correction small.
    if _inner(push.pattern, push.pattern) > 0:
        factor = -_inner(push.pattern, push.residual) / _inner(push.pattern, push.pattern)
    for dof in range(len(push.residual)):
        push.residual[dof] += factor * push.pattern[dof]
    for iteration in range(STURDY_ITERATIONS if sturdy else NEWTON_ITERATIONS):
        tangent = system.initial_tangent if sturdy else trial.tangent if iteration else now.tangent
        for pair in range(len(tangent)):
            matrix.wanted[pair] = tangent[pair] + REGULARISATION * system.initial_tangent[pair]
        if not refresh(matrix, system):
            break
        for dof in range(len(push.response)):
            push.response[dof] = push.pattern[dof]
        banded.add_solution(matrix.factors, push.response, push.spare, matrix.wide)
        banded.add_solution(matrix.factors, push.residual, trial.displacement, matrix.wide)
        missing = target - _inner(push.control, trial.displacement) - load_weight * factor
        change = missing / (_inner(push.control, push.response) + load_weight)
        if not abs(change) < np.inf:
            break
        factor += change
        for dof in range(len(push.response)):
            trial.displacement[dof] += change * push.response[dof]
        resist(system, now, trial, state, 0.0)
        if _is_balanced(system, state, push, factor):
            return True, factor
    return False, factor


@kernel
def accept(system: System, state: State) -> None:
    commit(state)
    settle(system, state, state.committed)


@kernel
def lowest_mode(system: System, matrix: Matrix, push: Push, dofs: Indices, direction: Floats, shape: Floats) -> bool:
    """Inverse iteration from `shape`, on the stiffness in `matrix.wanted`.

    If `direction` is not zero, inertia forces act along it alone, at the floors' `dofs`.
    """
    if not refresh(matrix, system):
        return False
    load, steered = push.response, _inner(direction, direction) > 0
    for _ in range(500):
        for dof in range(len(shape)):
            load[dof] = 0.0 if steered else system.mass[dof] * shape[dof]
        for floor in range(len(dofs) if steered else 0):
            along = 0.0
            for axis in range(len(direction)):
                along += direction[axis] * shape[dofs[floor, axis]]
            for axis in range(len(direction)):
                load[dofs[floor, axis]] = system.mass[dofs[floor, axis]] * along * direction[axis]
        banded.add_solution(matrix.factors, load, push.spare, matrix.wide)
        size = change = 0.0
        for dof in range(len(shape)):
            size += system.mass[dof] * load[dof] ** 2
        if not 0 < size < np.inf:
            return False
        for dof in range(len(shape)):
            value = load[dof] / np.sqrt(size)
            # Rounding error would otherwise grow, in a symmetric building, into a lower mode that the push never
            # excites.
            value = 0.0 if 0 < system.mass[dof] * value**2 < 1e-22 else value
            change += system.mass[dof] * (value - shape[dof]) ** 2
            shape[dof] = value
        if change < 1e-13:
            break
    return True


def under_gravity(structure: Structure) -> State:
    state = at_rest(structure)
    if structure.sections is not None:
        converged, _ = solve(structure.system, state, empty_matrix(structure), empty_push(structure), 1.0, 0.0, False)
        if not converged:
            raise InputError("model.crushed", "the pier cannot carry its own weight")
        accept(structure.system, state)
    return state
