"""Newmark's average acceleration method (β = 1/4, γ = 1/2), with Newton iteration and step cutting.

    M·ü + C·u̇ + Bᵀ·q(B·u) = constant load − M·ι·üg
    u̇ = (2/Δt)·(u − u₀) − u̇₀,   ü = (2/Δt)·(u̇ − u̇₀) − ü₀
    A = (2/Δt)²·M + (2/Δt)·C + Bᵀ·k·B

u₀, u̇₀ and ü₀ are the committed state, and A is the matrix of the iteration. A small model spends its time starting
loops rather than in them, so each loop here does all that it can in one pass.
"""

import numpy as np

from yure.base.values import Floats
from yure.compiled import Bundle, called, inlined, kernel, vectorised
from yure.solver import elements
from yure.solver.integrators import line_search
from yure.solver.integrators.balance import BalanceCheck, is_in_balance
from yure.solver.integrators.fast import linear_steps
from yure.solver.integrators.fast.linear_state import LinearModel, LinearState, new_linear_state
from yure.solver.integrators.ground import GroundInput, ground_at
from yure.solver.integrators.limits import DeformationLimits, is_exceeded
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
from yure.solver.linear.tangent_matrix import TangentMatrix, add_solution, reset
from yure.solver.recorders.histories import Histories, record_histories
from yure.solver.recorders.storeys import Peaks, record_peaks
from yure.solver.snapshot import DAMPING, INPUT, KINETIC, STRAIN, Snapshot
from yure.solver.system.damping import Dashpots
from yure.solver.system.levels import LevelTables, storey_drifts
from yure.solver.system.structure import Structure, System

RUNNING, COLLAPSED, DIVERGED, OUT_OF_BALANCE, LIMIT_EXCEEDED = range(5)
FINEST_CUT = 64


class Workspace(Bundle):
    """The damping of one run, as `Dashpots` defines it, and the run's scratch arrays.

    Modal damping would fill the band. So it stays out of the matrix, and the iteration takes care of it.
    """

    mass_damping: float
    follows_tangent: bool
    reuse_last_factorisation: bool
    stiffness_damping: Floats
    viscosity: Floats
    """For each entry of k, the coefficient of the dashpot beside it."""
    viscous_force: Floats
    """Of the dashpots beside each deformation."""
    residual: Floats
    weights: Floats
    """One over the diagonal of A, by which the residuals are weighed."""
    two_over_dt: Floats
    """One number: the value that the matrix has been set up for."""
    modal: Floats
    modal_force: Floats
    search: line_search.Search | None
    linear: LinearState | None


def new_workspace(structure: Structure, dashpots: Dashpots, linear: LinearModel | None) -> Workspace:
    size, factors = structure.equation_count, dashpots.stiffness_factors
    return Workspace(
        mass_damping=float(dashpots.mass_factor),
        follows_tangent=dashpots.follow_tangent,
        reuse_last_factorisation=structure.reuse_last_factorisation,
        stiffness_damping=factors,
        viscosity=factors * structure.system.initial_tangent,
        viscous_force=np.zeros(structure.deformation_count),
        residual=np.zeros(size),
        weights=np.zeros(size),
        two_over_dt=np.zeros(1),
        modal=dashpots.modal,
        modal_force=np.zeros(size),
        search=line_search.new_search(size) if structure.mix.needs_line_search else None,
        linear=None if linear is None else new_linear_state(linear),
    )


@inlined
def _predict(
    system: System, committed: Snapshot, trial: Snapshot, workspace: Workspace, two_over_dt: float, x: float, y: float
) -> None:
    """Set the load for ground acceleration (x, y), and the residual if nothing moved."""
    trial.ground[0], trial.ground[1] = x, y
    for equation in range(len(system.mass)):
        load = -(system.mass_x[equation] * x + system.mass_y[equation] * y)
        inertia = system.mass[equation] * (
            (2 * two_over_dt + workspace.mass_damping) * committed.velocity[equation] + committed.acceleration[equation]
        )
        trial.load[equation], trial.displacement[equation] = load, committed.displacement[equation]
        workspace.residual[equation] = (
            load
            + system.constant_load[equation]
            + inertia
            + committed.damping_force[equation]
            - committed.resisting[equation]
        )


@called
def _damp_modes(committed: Snapshot, trial: Snapshot, workspace: Workspace, two_over_dt: float) -> None:
    """The force of modal damping, Σ m·(mᵀ·u̇)."""
    force = workspace.modal_force
    for equation in range(len(force)):
        force[equation] = 0.0
        trial.velocity[equation] = (
            two_over_dt * (trial.displacement[equation] - committed.displacement[equation])
            - committed.velocity[equation]
        )
    for mode in range(len(workspace.modal)):
        speed = 0.0
        for equation in range(len(force)):
            speed += workspace.modal[mode, equation] * trial.velocity[equation]
        for equation in range(len(force)):
            force[equation] += workspace.modal[mode, equation] * speed


@inlined
def viscous_forces(
    system: System, committed: Snapshot, trial: Snapshot, workspace: Workspace, two_over_dt: float
) -> None:
    """The rate of each deformation, and the force of the dashpots beside it."""
    count = len(workspace.viscous_force)
    for own in range(np.uint64(system.hinge_count), np.uint64(count)):
        speed = two_over_dt * (trial.deformation[own] - committed.deformation[own]) - committed.deformation_rate[own]
        trial.deformation_rate[own], workspace.viscous_force[own] = speed, workspace.viscosity[own] * speed
    for entry in range(np.uint64(count), np.uint64(len(system.pairs))):
        workspace.viscous_force[system.pairs[entry, 0]] += (
            workspace.viscosity[entry] * trial.deformation_rate[system.pairs[entry, 1]]
        )
    if len(workspace.modal):
        _damp_modes(committed, trial, workspace, two_over_dt)


@inlined
def _has_converged(
    system: System, committed: Snapshot, trial: Snapshot, workspace: Workspace, two_over_dt: float
) -> bool:
    """Complete the trial, and judge its residual by Newton's tolerance.

    Each energy comes from its own forces, by the trapezoid rule.
    """
    error = size = supplied = kinetic = dissipated = stored = 0.0
    transposed = system.equilibrium
    for equation in range(len(system.mass)):
        resisting, damping = 0.0, workspace.modal_force[equation]
        for entry in range(transposed.starts[equation], transposed.starts[equation + 1]):
            resisting += transposed.weights[entry] * trial.force[transposed.indices[entry]]
            damping += transposed.weights[entry] * workspace.viscous_force[transposed.indices[entry]]
        mass, before, position = system.mass[equation], committed.velocity[equation], trial.displacement[equation]
        moved = position - committed.displacement[equation]
        velocity = two_over_dt * moved - before
        acceleration = two_over_dt * (velocity - before) - committed.acceleration[equation]
        inertia = mass * (acceleration + workspace.mass_damping * velocity)
        load, weight = trial.load[equation], system.constant_load[equation]
        residual = load + weight - inertia - damping - resisting

        floor = ROUNDING_FLOOR * committed.displacement[equation]
        error += workspace.weights[equation] * residual * residual
        size += workspace.weights[equation] * (load * load + resisting * resisting + inertia * inertia)
        size += floor * floor * (system.diagonal[equation] + two_over_dt * two_over_dt * mass)
        supplied += moved * (committed.load[equation] + load)
        kinetic += mass * velocity * velocity
        dissipated += moved * (
            committed.damping_force[equation] + damping + workspace.mass_damping * mass * (before + velocity)
        )
        stored += moved * (committed.resisting[equation] + resisting - 2 * weight)

        trial.resisting[equation], trial.damping_force[equation], workspace.residual[equation] = (
            resisting,
            damping,
            residual,
        )
        trial.velocity[equation], trial.acceleration[equation] = velocity, acceleration
    trial.energy[INPUT] = committed.energy[INPUT] + supplied / 2
    trial.energy[KINETIC] = kinetic / 2
    trial.energy[DAMPING] = committed.energy[DAMPING] + dissipated / 2
    trial.energy[STRAIN] = committed.energy[STRAIN] + stored / 2
    return error <= TOLERANCE**2 * size + 1e-200 and size < np.inf


@vectorised
def _follow_tangent(factors: Floats, tangent: Floats, count: int, viscosity: Floats) -> None:
    """A negative stiffness gets no dashpot, since that would feed energy in."""
    for entry in range(len(tangent)):
        own = factors[entry] * tangent[entry]
        viscosity[entry] = max(own, 0.0) if entry < count else own


@inlined
def set_dashpots(state: State, snapshot: Snapshot, workspace: Workspace) -> None:
    """Make the dashpots follow the snapshot's tangent, if they are meant to."""
    if workspace.follows_tangent:
        _follow_tangent(
            workspace.stiffness_damping, snapshot.tangent, len(workspace.viscous_force), workspace.viscosity
        )
        elements.damping_tangent(state.elements, snapshot, workspace.stiffness_damping, workspace.viscosity)


@vectorised
def effective_tangent(tangent: Floats, viscosity: Floats, initial: Floats, two_over_dt: float, wanted: Floats) -> None:
    """k + (2/Δt)·c, for each entry of the matrix."""
    for entry in range(len(tangent)):
        wanted[entry] = tangent[entry] + two_over_dt * viscosity[entry] + REGULARISATION * initial[entry]


@called
def _use_step(system: System, workspace: Workspace, matrix: TangentMatrix, two_over_dt: float) -> None:
    """Start the matrix again from its mass term, if the length of the step has changed."""
    if two_over_dt == workspace.two_over_dt[0]:
        return
    workspace.two_over_dt[0] = two_over_dt
    reset(matrix, system.mass, two_over_dt * (two_over_dt + workspace.mass_damping))
    for equation in range(len(system.mass)):
        workspace.weights[equation] = 1 / (
            system.diagonal[equation] + two_over_dt * two_over_dt * system.mass[equation]
        )


@called
def _start(system: System, committed: Snapshot, ground: GroundInput) -> None:
    """The masses are at rest at time 0, so their relative acceleration is minus the ground's."""
    x, y = ground_at(ground, 0.0)
    committed.ground[0], committed.ground[1] = x, y
    for equation in range(len(system.mass)):
        if system.mass[equation] > 0:
            committed.load[equation] = -(system.mass_x[equation] * x + system.mass_y[equation] * y)
            committed.acceleration[equation] = committed.load[equation] / system.mass[equation]


@kernel
def advance(
    system: System,
    levels: LevelTables,
    state: State,
    workspace: Workspace,
    matrix: TangentMatrix,
    ground: GroundInput,
    peaks: Peaks,
    histories: Histories,
    limits: DeformationLimits,
    balance: BalanceCheck,
    step: int,
    last: int,
) -> tuple[int, int]:
    """Take the structure from `step` to `last`. Returns the last converged step and the outcome.

    A step in which Newton's method fails is halved, down to 1/64 of its length. The last resort is iteration on the
    initial stiffness, which is slow but cannot overshoot.
    """
    committed, trial, swapped = state.committed, state.trial, False
    if step == 0:
        _start(system, committed, ground)
        storey_drifts(levels, committed.displacement, peaks.drifts)
        record_histories(levels, committed, peaks.drifts, step, histories)
    search, residual, outcome = workspace.search, workspace.residual, RUNNING
    newton_iterations = ground.newton_iterations * (1 if search is None else line_search.ITERATION_FACTOR)
    # The part of the step that is done, and the length of the next piece, are counted in 1/64 of a step.
    done, size, size_in_use, two_over_dt = 0, FINEST_CUT, 0, 0.0
    use_initial_stiffness, is_matrix_stale, steps_without_change = False, True, 0
    while step < last and outcome == RUNNING:
        if size != size_in_use:
            two_over_dt, size_in_use, is_matrix_stale = 2 * FINEST_CUT / (size * ground.step), size, True
            _use_step(system, workspace, matrix, two_over_dt)
        x, y = ground_at(ground, step + (done + size) / FINEST_CUT)
        _predict(system, committed, trial, workspace, two_over_dt, x, y)
        elements.add_relaxation(state.elements, committed, two_over_dt, system.compatibility, residual)
        # When the first trial reuses the last matrix, the dashpots follow that trial. This saves a factorisation. It
        # also takes away the dashpots' lag of one step, which is most of a frame's error.
        reuses = workspace.reuse_last_factorisation and matrix.is_factorised[0] and not use_initial_stiffness
        if is_matrix_stale and not reuses:
            set_dashpots(state, committed, workspace)
        is_accepted = has_converged = False
        for iteration in range(ground.initial_stiffness_iterations if use_initial_stiffness else newton_iterations):
            if not line_search.bisects(search, iteration, residual, trial.displacement):
                if is_matrix_stale and (iteration > 0 or not reuses):
                    latest = trial.tangent if iteration else committed.tangent
                    tangent = system.initial_tangent if use_initial_stiffness else latest
                    effective_tangent(tangent, workspace.viscosity, system.initial_tangent, two_over_dt, matrix.wanted)
                    if not refactorise(matrix, system):
                        break
                    is_matrix_stale = use_initial_stiffness or iteration > 0
                line_search.before_step(search, iteration, residual)
                add_solution(matrix, residual, trial.displacement)
                line_search.after_step(search, iteration, residual)
            deform(system, trial)
            is_matrix_stale |= elements.update_trial(state.elements, committed, trial, two_over_dt)
            if is_matrix_stale and reuses and iteration == 0:
                set_dashpots(state, trial, workspace)
            viscous_forces(system, committed, trial, workspace, two_over_dt)
            has_converged = _has_converged(system, committed, trial, workspace, two_over_dt)
            is_accepted = has_converged and is_in_balance(balance, trial, workspace.mass_damping)
            if is_accepted:
                break

        if not is_accepted:
            outcome = RUNNING if not use_initial_stiffness else OUT_OF_BALANCE if has_converged else DIVERGED
            size, use_initial_stiffness, is_matrix_stale = max(size // 2, 1), size == 1, True
            continue
        commit(system, state, committed, trial)
        committed, trial, swapped = trial, committed, not swapped
        done, use_initial_stiffness = done + size, False
        if done == FINEST_CUT:
            step, done, size = step + 1, 0, FINEST_CUT
            if record_peaks(levels, committed, step * ground.step, peaks, histories.half_cycles):
                outcome = COLLAPSED
            elif is_exceeded(limits, committed):
                outcome = LIMIT_EXCEEDED
            if histories.stride:
                record_histories(levels, committed, peaks.drifts, step, histories)
            steps_without_change = 0 if is_matrix_stale or size_in_use != size else steps_without_change + 1
            if linear_steps.is_worthwhile(workspace.linear, steps_without_change):
                linear_steps.prepare(workspace.linear, committed, matrix.factors, workspace.viscosity)
                linear, damping, steps_without_change = workspace.linear, workspace.mass_damping, 0
                step = linear_steps.follow(
                    linear, committed, ground, damping, state.envelopes, peaks, histories, balance, step, last
                )
    if swapped:
        copy_trial(state)
    return step, outcome
