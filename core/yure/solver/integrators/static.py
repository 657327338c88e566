"""One static step: equilibrium with a load pattern, under a linear condition on displacement or load."""

import numpy as np

from yure.base.values import Floats, Integers
from yure.compiled import Bundle, inlined, kernel
from yure.solver import elements
from yure.solver.integrators.state import (
    REGULARISATION,
    ROUNDING_FLOOR,
    TOLERANCE,
    State,
    commit,
    copy_trial,
    deform,
    refactorise,
)
from yure.solver.linear.tangent_matrix import TangentMatrix, add_solution
from yure.solver.snapshot import Snapshot
from yure.solver.sparse import Indices, dot
from yure.solver.system.structure import Structure, System

NEWTON_ITERATIONS = 25
INITIAL_STIFFNESS_ITERATIONS = 5000
# A step that starts with a residual this small does not solve for it. A step in which nothing yields then needs no
# solution at all.
_NEGLIGIBLE = TOLERANCE / 10


class Push(Bundle):
    """Find u and λ with resisting(u) = constant load + λ·pattern and control·u + load_weight·λ = target."""

    pattern: Floats
    control: Floats
    response: Floats
    """K⁻¹·`solved_pattern`. It is kept from step to step, so a push must always be used with the same matrix."""
    solved_pattern: Floats
    residual: Floats
    """This and the next are scratch."""
    spare: Floats
    solved_with: Integers
    """One number: the matrix's count of factorisations when `response` was found."""


def empty_push(structure: Structure) -> Push:
    pattern, control, response, solved_pattern, residual, spare = np.zeros((6, structure.equation_count))
    return Push(pattern, control, response, solved_pattern, residual, spare, np.full(1, -1, np.int64))


@inlined
def _inner(a: Floats, b: Floats) -> float:
    total = 0.0
    for index in range(len(a)):
        total += a[index] * b[index]
    return total


@inlined
def _update_response(matrix: TangentMatrix, push: Push) -> None:
    """Find K⁻¹·pattern, unless neither has changed."""
    is_current = push.solved_with[0] == matrix.factorisations[0]
    for equation in range(len(push.pattern)):
        is_current &= push.solved_pattern[equation] == push.pattern[equation]
    if not is_current:
        for equation in range(len(push.pattern)):
            push.response[equation] = push.solved_pattern[equation] = push.pattern[equation]
        add_solution(matrix, push.response, push.spare)
        push.solved_with[0] = matrix.factorisations[0]


@inlined
def _update_residual(system: System, trial: Snapshot, push: Push, factor: float) -> None:
    """R = constant load + λ·pattern − Bᵀ·q"""
    for equation in range(len(push.residual)):
        trial.resisting[equation] = dot(system.equilibrium, equation, trial.force)
        load = system.constant_load[equation] + factor * push.pattern[equation]
        push.residual[equation] = load - trial.resisting[equation]


@inlined
def _is_residual_within(tolerance: float, system: System, state: State, push: Push, factor: float) -> bool:
    """Whether ‖R‖ ≤ tolerance·‖loads‖. Each equation is weighted by 1/√(its stiffness), so that moments compare."""
    error, size = 0.0, system.load_size
    for equation in range(len(push.residual)):
        load = system.constant_load[equation] + factor * push.pattern[equation]
        error += push.residual[equation] ** 2 / system.diagonal[equation]
        floor = ROUNDING_FLOOR * state.committed.displacement[equation]
        size += load**2 / system.diagonal[equation] + system.diagonal[equation] * floor**2
    return error <= tolerance**2 * size + 1e-200 and size < np.inf


@kernel
def solve(
    system: System,
    state: State,
    matrix: TangentMatrix,
    push: Push,
    load_weight: float,
    target: float,
    use_initial_stiffness: bool,
) -> tuple[bool, float]:
    """Solve the step of `Push` into the trial state, by Newton's method. Returns whether it converged, and λ.

    Each iteration takes Δu = K⁻¹·R + Δλ·K⁻¹·pattern, with the residual R and the Δλ that meets the condition. Iterating
    on the initial stiffness is slow, but cannot overshoot.
    """
    committed, trial, factor = state.committed, state.trial, 0.0
    for equation in range(len(push.residual)):
        trial.displacement[equation] = committed.displacement[equation]
        push.residual[equation] = system.constant_load[equation] - committed.resisting[equation]
    # Starting from the λ nearest the present forces keeps the first correction small.
    if _inner(push.pattern, push.pattern) > 0:
        factor = -_inner(push.pattern, push.residual) / _inner(push.pattern, push.pattern)
    for equation in range(len(push.residual)):
        push.residual[equation] += factor * push.pattern[equation]
    for iteration in range(INITIAL_STIFFNESS_ITERATIONS if use_initial_stiffness else NEWTON_ITERATIONS):
        tangent = system.initial_tangent if use_initial_stiffness else trial.tangent if iteration else committed.tangent
        for entry in range(len(tangent)):
            matrix.wanted[entry] = tangent[entry] + REGULARISATION * system.initial_tangent[entry]
        if not refactorise(matrix, system):
            break
        _update_response(matrix, push)
        if iteration or not _is_residual_within(_NEGLIGIBLE, system, state, push, factor):
            add_solution(matrix, push.residual, trial.displacement)
        missing = target - _inner(push.control, trial.displacement) - load_weight * factor
        change = missing / (_inner(push.control, push.response) + load_weight)
        if not abs(change) < np.inf:
            break
        factor += change
        for equation in range(len(push.response)):
            trial.displacement[equation] += change * push.response[equation]
        deform(system, trial)
        elements.update_trial(state.elements, committed, trial, 0.0)
        _update_residual(system, trial, push, factor)
        if _is_residual_within(TOLERANCE, system, state, push, factor):
            return True, factor
    return False, factor


@kernel
def accept(system: System, state: State) -> None:
    """Commit the trial that `solve` has found."""
    commit(system, state, state.committed, state.trial)
    copy_trial(state)


@kernel
def lowest_mode(
    system: System, matrix: TangentMatrix, push: Push, equations: Indices, direction: Floats, shape: Floats
) -> bool:
    """Inverse iteration, φ ← K⁻¹·M·φ, from `shape` and into it. K has the tangent in `matrix.wanted`.

    If `direction` is not zero, inertia forces act along it alone, at the floors' `equations`.
    """
    if not refactorise(matrix, system):
        return False
    load, is_directed = push.residual, _inner(direction, direction) > 0
    for _ in range(500):
        for equation in range(len(shape)):
            load[equation] = 0.0 if is_directed else system.mass[equation] * shape[equation]
        for floor in range(len(equations) if is_directed else 0):
            along = 0.0
            for axis in range(len(direction)):
                along += direction[axis] * shape[equations[floor, axis]]
            for axis in range(len(direction)):
                load[equations[floor, axis]] = system.mass[equations[floor, axis]] * along * direction[axis]
        add_solution(matrix, load, push.spare)
        size = change = 0.0
        for equation in range(len(shape)):
            size += system.mass[equation] * load[equation] ** 2
        if not 0 < size < np.inf:
            return False
        for equation in range(len(shape)):
            value = load[equation] / np.sqrt(size)
            # Rounding error would otherwise grow, in a symmetric building, into a lower mode that the push never
            # excites.
            value = 0.0 if 0 < system.mass[equation] * value**2 < 1e-22 else value
            change += system.mass[equation] * (value - shape[equation]) ** 2
            shape[equation] = value
        if change < 1e-13:
            break
    return True
