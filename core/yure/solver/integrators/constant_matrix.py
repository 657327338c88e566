"""Newmark's method for a large structure, iterated on a matrix that is factorised only once.

The equations are those of `newmark`, with the ground moving along Z too. Factorising a tall building's matrix costs as
much as thirty solutions, and some hinge yields or unloads in nearly every step. So the matrix keeps the elastic
stiffness, and what yielding takes away is carried as a pseudo-force P:

    A·Δu = R₀ + P

R₀ is the residual if nothing moved. A step first tries the last step's P, and BFGS iteration then corrects it. The
masses and dashpots make up most of A, so one or two solutions are usually enough. A step that stalls is taken again by
Newton's method, and then in shorter pieces.
"""

import numpy as np

from yure.base.values import Floats, Integers
from yure.compiled import Bundle, called, inlined, kernel
from yure.solver import elements
from yure.solver.integrators import line_search, newmark
from yure.solver.integrators.balance import BalanceCheck, is_in_balance
from yure.solver.integrators.ground import GroundInput, ground_at, upward_at
from yure.solver.integrators.newmark import COLLAPSED, DIVERGED, FINEST_CUT, OUT_OF_BALANCE, RUNNING, Workspace
from yure.solver.integrators.state import (
    ROUNDING_FLOOR,
    TOLERANCE,
    State,
    commit,
    copy_trial,
    deform,
    empty_matrix,
    refactorise,
)
from yure.solver.linear import bfgs
from yure.solver.linear.ordering import skyline_size, skyline_work
from yure.solver.linear.tangent_matrix import TangentMatrix, add_solution, reset
from yure.solver.recorders import readings
from yure.solver.recorders.histories import Histories
from yure.solver.recorders.storeys import Peaks
from yure.solver.snapshot import DAMPING, INPUT, KINETIC, STRAIN, Snapshot
from yure.solver.system.levels import LevelTables
from yure.solver.system.structure import Structure, System

LOOSEST_TOLERANCE = 2e-5
"""A step has converged when √(Σ R²/A) is under a share of √(kinetic energy), the largest so far.

That share is `TOLERANCE` up to `_SMALL` equations, and grows to this in a large model. There the hinges that begin or
cease to yield leave small, scattered residuals in every step. Each step solves for total equilibrium, so they do not
add up.
"""
_SMALL = 300
# BFGS gets as many iterations as a factorisation costs in solutions, within these bounds.
_PATIENCE = 8, 30
# The tolerance never asks for less than this share of the gravity loads, which is near their rounding error.
_GRAVITY_FLOOR = 1e-10
# The entries of `Iteration.counts`.
SOLUTIONS, NEWTON_STEPS = range(2)


class Iteration(Bundle):
    """What one run needs besides `newmark.Workspace`."""

    elastic: TangentMatrix
    """A"""
    updates: bfgs.Updates
    pseudo_force: Floats
    weight: Floats
    """The resisting forces under gravity. They stand for the constant load, so that the run starts exactly at rest."""
    tolerance: float
    patience: int
    scale: Floats
    """One number: the largest kinetic energy so far."""
    counts: Integers


def new_iteration(structure: Structure, gravity: Snapshot) -> Iteration:
    size = structure.equation_count
    return Iteration(
        elastic=empty_matrix(structure),
        updates=bfgs.new_updates(size),
        pseudo_force=np.zeros(size),
        weight=gravity.resisting.copy(),
        tolerance=float(np.clip(TOLERANCE * (size / _SMALL) ** 2, TOLERANCE, LOOSEST_TOLERANCE)),
        patience=int(np.clip(skyline_work(structure.tops) / skyline_size(structure.tops) / 6, *_PATIENCE)),
        scale=np.zeros(1),
        counts=np.zeros(2, np.int64),
    )


@called
def _predict(
    system: System, state: State, committed: Snapshot, trial: Snapshot, workspace: Workspace, weight: Floats
) -> None:
    """Set the load of the trial's ground acceleration, and the residual R₀."""
    two_over_dt, x, y, z = workspace.two_over_dt[0], trial.ground[0], trial.ground[1], trial.ground[2]
    for equation in range(len(system.mass)):
        load = -(system.mass_x[equation] * x + system.mass_y[equation] * y + system.mass_z[equation] * z)
        inertia = system.mass[equation] * (
            (2 * two_over_dt + workspace.mass_damping) * committed.velocity[equation] + committed.acceleration[equation]
        )
        unbalanced = weight[equation] - committed.resisting[equation]
        trial.load[equation], trial.displacement[equation] = load, committed.displacement[equation]
        workspace.residual[equation] = load + inertia + committed.damping_force[equation] + unbalanced
    elements.add_relaxation(state.elements, committed, two_over_dt, system.compatibility, workspace.residual)


@called
def _evaluate(
    system: System, state: State, committed: Snapshot, trial: Snapshot, workspace: Workspace, iteration: Iteration
) -> bool:
    """Complete the trial at its displacements. Returns whether its residual is within the tolerance."""
    two_over_dt, transposed = workspace.two_over_dt[0], system.equilibrium
    deform(system, trial)
    elements.update_trial(state.elements, committed, trial, two_over_dt)
    newmark.viscous_forces(system, committed, trial, workspace, two_over_dt)
    error = floor = supplied = kinetic = dissipated = stored = 0.0
    for equation in range(np.uint64(len(system.mass))):
        resisting, damping = 0.0, workspace.modal_force[equation]
        for entry in range(transposed.starts[equation], transposed.starts[equation + np.uint64(1)]):
            resisting += transposed.weights[entry] * trial.force[transposed.indices[entry]]
            damping += transposed.weights[entry] * workspace.viscous_force[transposed.indices[entry]]
        mass, before, weight = system.mass[equation], committed.velocity[equation], iteration.weight[equation]
        moved, load = trial.displacement[equation] - committed.displacement[equation], trial.load[equation]
        velocity = two_over_dt * moved - before
        acceleration = two_over_dt * (velocity - before) - committed.acceleration[equation]
        residual = load - mass * (acceleration + workspace.mass_damping * velocity) - damping + (weight - resisting)

        error += workspace.weights[equation] * residual * residual
        floor += committed.displacement[equation] ** 2 * (system.diagonal[equation] + two_over_dt**2 * mass)
        supplied += moved * (committed.load[equation] + load)
        kinetic += mass * velocity * velocity
        of_mass = workspace.mass_damping * mass * (before + velocity)
        dissipated += moved * (committed.damping_force[equation] + damping + of_mass)
        stored += moved * (committed.resisting[equation] + resisting - 2 * weight)

        trial.resisting[equation], trial.damping_force[equation] = resisting, damping
        trial.velocity[equation], trial.acceleration[equation] = velocity, acceleration
        workspace.residual[equation] = residual
    trial.energy[INPUT], trial.energy[KINETIC] = committed.energy[INPUT] + supplied / 2, kinetic / 2
    trial.energy[DAMPING] = committed.energy[DAMPING] + dissipated / 2
    trial.energy[STRAIN] = committed.energy[STRAIN] + stored / 2
    allowed = iteration.tolerance**2 * max(iteration.scale[0], kinetic / 2) + _GRAVITY_FLOOR**2 * system.load_size
    return error <= allowed + (TOLERANCE * ROUNDING_FLOOR) ** 2 * floor + 1e-200 and kinetic < np.inf


@called
def _use_step(
    system: System, state: State, committed: Snapshot, trial: Snapshot, workspace: Workspace, iteration: Iteration
) -> None:
    """Factorise A for a new length of step. A damper has stiffness only in a step, so that comes from a trial."""
    two_over_dt, matrix, b = workspace.two_over_dt[0], iteration.elastic, system.compatibility
    bfgs.copy(trial.displacement, committed.displacement)
    _evaluate(system, state, committed, trial, workspace, iteration)
    for equation in range(len(system.mass)):
        iteration.pseudo_force[equation], workspace.weights[equation] = 0.0, two_over_dt**2 * system.mass[equation]
    for entry in range(len(matrix.wanted)):
        is_own, initial = entry < len(trial.force), system.initial_tangent[entry]
        elastic = trial.tangent[entry] if is_own and initial == 0 else initial
        matrix.wanted[entry] = elastic * (1 + two_over_dt * workspace.stiffness_damping[entry])
        for term in range(b.starts[entry] if is_own else 0, b.starts[entry + 1] if is_own else 0):
            workspace.weights[b.indices[term]] += abs(matrix.wanted[entry]) * b.weights[term] ** 2
    for equation in range(len(system.mass)):
        workspace.weights[equation] = 1 / workspace.weights[equation]
    reset(matrix, system.mass, two_over_dt * (two_over_dt + workspace.mass_damping))
    refactorise(matrix, system)


@inlined
def _iterate_on_elastic(
    system: System,
    state: State,
    committed: Snapshot,
    trial: Snapshot,
    workspace: Workspace,
    iteration: Iteration,
    balance: BalanceCheck,
    most: int,
) -> int:
    """Take a step by BFGS iteration. Returns `RUNNING` if it is accepted, and otherwise why it is not."""
    residual, failure = workspace.residual, DIVERGED
    _predict(system, state, committed, trial, workspace, iteration.weight)
    bfgs.add_multiple(residual, 1.0, iteration.pseudo_force)
    add_solution(iteration.elastic, residual, trial.displacement)
    iteration.updates.count[0] = -1
    for _ in range(most):
        iteration.counts[SOLUTIONS] += 1
        if _evaluate(system, state, committed, trial, workspace, iteration):
            if is_in_balance(balance, trial, workspace.mass_damping):
                bfgs.add_multiple(iteration.pseudo_force, 1.0, residual)
                return RUNNING
            failure = OUT_OF_BALANCE
        elif not abs(trial.energy[STRAIN]) < np.inf:
            break
        bfgs.correct(iteration.updates, iteration.elastic, residual, trial.displacement, iteration.pseudo_force)
    for equation in range(len(residual)):
        iteration.pseudo_force[equation] = 0.0
    return failure


@inlined
def _iterate_on_tangent(
    system: System,
    state: State,
    committed: Snapshot,
    trial: Snapshot,
    workspace: Workspace,
    iteration: Iteration,
    balance: BalanceCheck,
    matrix: TangentMatrix,
    most: int,
) -> bool:
    """Take a step by Newton's method with a line search. Returns whether it is accepted."""
    search, residual, two_over_dt = workspace.search, workspace.residual, workspace.two_over_dt[0]
    _predict(system, state, committed, trial, workspace, iteration.weight)
    iteration.counts[NEWTON_STEPS] += 1
    for count in range(most):
        if not line_search.bisects(search, count, residual, trial.displacement):
            tangent = trial.tangent if count else committed.tangent
            newmark.effective_tangent(tangent, workspace.viscosity, system.initial_tangent, two_over_dt, matrix.wanted)
            if not refactorise(matrix, system):
                break
            line_search.before_step(search, count, residual)
            add_solution(matrix, residual, trial.displacement)
            line_search.after_step(search, count, residual)
        has_converged = _evaluate(system, state, committed, trial, workspace, iteration)
        if has_converged and is_in_balance(balance, trial, workspace.mass_damping):
            return True
        if not abs(trial.energy[STRAIN]) < np.inf:
            break
    # A term that is not a number would stay in the matrix for good.
    reset(matrix, system.mass, two_over_dt * (two_over_dt + workspace.mass_damping))
    return False


@inlined
def _set_ground(snapshot: Snapshot, ground: GroundInput, step: float) -> None:
    snapshot.ground[0], snapshot.ground[1] = ground_at(ground, step)
    snapshot.ground[2] = upward_at(ground, step)


@called
def _start(system: System, committed: Snapshot, ground: GroundInput) -> None:
    """The masses are at rest at time 0, so their relative acceleration is minus the ground's."""
    _set_ground(committed, ground, 0.0)
    x, y, z = committed.ground[0], committed.ground[1], committed.ground[2]
    for equation in range(len(system.mass)):
        if system.mass[equation] > 0:
            load = -(system.mass_x[equation] * x + system.mass_y[equation] * y + system.mass_z[equation] * z)
            committed.load[equation], committed.acceleration[equation] = load, load / system.mass[equation]


@kernel
def advance(
    system: System,
    levels: LevelTables,
    state: State,
    workspace: Workspace,
    iteration: Iteration,
    matrix: TangentMatrix,
    ground: GroundInput,
    peaks: Peaks,
    histories: Histories,
    recording: readings.Recording,
    balance: BalanceCheck,
    step: int,
    last: int,
) -> tuple[int, int]:
    """Take the structure from `step` to `last`. Returns the last converged step and the outcome.

    `matrix` serves Newton's method. A step that fails is halved, down to 1/64 of its length. The last resort is a long
    iteration on the elastic matrix.
    """
    committed, trial, swapped, outcome = state.committed, state.trial, False, RUNNING
    if step == 0:
        _start(system, committed, ground)
        readings.record(levels, committed, step, 0.0, recording, peaks, histories)
    # The part of the step that is done, and the length of the next piece, are counted in 1/64 of a step.
    done, size, is_last_resort = 0, FINEST_CUT, False
    newton_iterations = ground.newton_iterations * line_search.ITERATION_FACTOR
    while step < last and outcome == RUNNING:
        two_over_dt = 2 * FINEST_CUT / (size * ground.step)
        if two_over_dt != workspace.two_over_dt[0]:
            workspace.two_over_dt[0] = two_over_dt
            reset(matrix, system.mass, two_over_dt * (two_over_dt + workspace.mass_damping))
            _use_step(system, state, committed, trial, workspace, iteration)
        _set_ground(trial, ground, step + (done + size) / FINEST_CUT)
        newmark.set_dashpots(state, committed, workspace)
        most = ground.initial_stiffness_iterations if is_last_resort else iteration.patience
        failure = _iterate_on_elastic(system, state, committed, trial, workspace, iteration, balance, most)
        if failure != RUNNING and not _iterate_on_tangent(
            system, state, committed, trial, workspace, iteration, balance, matrix, newton_iterations
        ):
            outcome, size, is_last_resort = failure if is_last_resort else RUNNING, max(size // 2, 1), size == 1
            continue
        commit(system, state, committed, trial)
        iteration.scale[0] = max(iteration.scale[0], trial.energy[KINETIC])
        committed, trial, swapped = trial, committed, not swapped
        done, is_last_resort = done + size, False
        if done == FINEST_CUT:
            step, done, size = step + 1, 0, FINEST_CUT
            if readings.record(levels, committed, step, step * ground.step, recording, peaks, histories):
                outcome = COLLAPSED
    if swapped:
        copy_trial(state)
    return step, outcome
