"""Newmark's average acceleration method (β = 1/4, γ = 1/2) with Newton iteration and step cutting.

A small model spends its time starting loops rather than in them, so each loop here does all it can in one pass.
"""

import numpy as np

from yure.base.values import Floats
from yure.compiled import Bundle, called, inlined, kernel, vectorised
from yure.solver import banded, devices, line_search, members, sections, stretches
from yure.solver.audit import Audit, is_sound
from yure.solver.collapse import Watch, is_tripped
from yure.solver.damping import Dashpots
from yure.solver.ground import GroundInput, ground_at
from yure.solver.recording import Histories, Peaks, note_histories, note_peaks
from yure.solver.resistance import (
    REGULARISATION,
    ROUNDING_FLOOR,
    TOLERANCE,
    Matrix,
    State,
    commit,
    refresh,
    reset,
    resist,
    settle,
)
from yure.solver.snapshot import DAMPING, INPUT, KINETIC, STRAIN, Snapshot
from yure.solver.stretch_state import Maps, Stretch, unused
from yure.solver.structure import Floors, Structure, System

RUNNING, COLLAPSED, DIVERGED, UNSOUND, TRIPPED = range(5)
FINEST_CUT = 64


class Dynamics(Bundle):
    """C = mass_damping·M + the sum over pairs of viscosity·bᵢᵀ·bⱼ + the sum over `modal` of mᵀ·m.

    The last would fill the band, so it stays out of the matrix and is met by iteration.
    """

    mass_damping: float
    follows_tangent: bool
    stiffness_damping: Floats
    viscosity: Floats
    drag: Floats
    """Viscous force in each row."""
    residual: Floats
    weights: Floats
    rate_in_use: Floats
    modal: Floats
    modal_force: Floats
    search: line_search.Search | None
    stretch: Stretch | None


def still(structure: Structure, dashpots: Dashpots, maps: Maps | None) -> Dynamics:
    dofs, factors = len(structure.masses), dashpots.stiffness_factors
    scratch = np.zeros(len(structure.rows)), np.zeros(dofs), np.zeros(dofs), np.zeros(1)
    viscosity = factors * structure.system.initial_tangent
    search = None if structure.devices is None and structure.members is None else line_search.searching(dofs)
    return Dynamics(
        dashpots.mass_factor,
        dashpots.follow_tangent,
        factors,
        viscosity,
        *scratch,
        dashpots.modal,
        np.zeros(dofs),
        search,
        None if maps is None else unused(maps),
    )


@inlined
def _predict(system: System, now: Snapshot, trial: Snapshot, motion: Dynamics, rate: float, x: float, y: float) -> None:
    """Set the load for ground acceleration (x, y), and the residual if nothing moved. `rate` is 2/Δt."""
    trial.ground[0], trial.ground[1] = x, y
    for dof in range(len(system.mass)):
        load = -(system.mass_x[dof] * x + system.mass_y[dof] * y)
        inertia = system.mass[dof] * ((2 * rate + motion.mass_damping) * now.velocity[dof] + now.acceleration[dof])
        trial.load[dof], trial.displacement[dof] = load, now.displacement[dof]
        motion.residual[dof] = load + system.constant_load[dof] + inertia + now.damping_force[dof] - now.resisting[dof]
    devices.predict(system.devices, system.rows, now, rate, motion.residual)


@called
def _damp_modes(now: Snapshot, trial: Snapshot, motion: Dynamics, rate: float) -> None:
    force = motion.modal_force
    for dof in range(len(force)):
        force[dof] = 0.0
        trial.velocity[dof] = rate * (trial.displacement[dof] - now.displacement[dof]) - now.velocity[dof]
    for mode in range(len(motion.modal)):
        speed = 0.0
        for dof in range(len(force)):
            speed += motion.modal[mode, dof] * trial.velocity[dof]
        for dof in range(len(force)):
            force[dof] += motion.modal[mode, dof] * speed


@inlined
def _drag(system: System, now: Snapshot, trial: Snapshot, motion: Dynamics, rate: float) -> None:
    rows = len(motion.drag)
    for row in range(np.uint64(system.first_row), np.uint64(rows)):
        speed = rate * (trial.deformation[row] - now.deformation[row]) - now.rate[row]
        trial.rate[row], motion.drag[row] = speed, motion.viscosity[row] * speed
    for pair in range(np.uint64(rows), np.uint64(len(system.pairs))):
        motion.drag[system.pairs[pair, 0]] += motion.viscosity[pair] * trial.rate[system.pairs[pair, 1]]
    if len(motion.modal):
        _damp_modes(now, trial, motion, rate)


@inlined
def _is_balanced(system: System, now: Snapshot, trial: Snapshot, motion: Dynamics, rate: float) -> bool:
    """Complete the trial and judge it. Each energy comes from its own forces, by the trapezoid rule."""
    error = size = supplied = kinetic = damped = strained = 0.0
    columns = system.columns
    for dof in range(len(system.mass)):
        resisting, damping = 0.0, motion.modal_force[dof]
        for entry in range(columns.starts[dof], columns.starts[dof + 1]):
            resisting += columns.weights[entry] * trial.force[columns.indices[entry]]
            damping += columns.weights[entry] * motion.drag[columns.indices[entry]]
        mass, before, position = system.mass[dof], now.velocity[dof], trial.displacement[dof]
        moved = position - now.displacement[dof]
        velocity = rate * moved - before
        acceleration = rate * (velocity - before) - now.acceleration[dof]
        inertia = mass * (acceleration + motion.mass_damping * velocity)
        load, weight = trial.load[dof], system.constant_load[dof]
        residual = load + weight - inertia - damping - resisting

        floor = ROUNDING_FLOOR * now.displacement[dof]
        error += motion.weights[dof] * residual * residual
        size += motion.weights[dof] * (load * load + resisting * resisting + inertia * inertia)
        size += floor * floor * (system.diagonal[dof] + rate * rate * mass)
        supplied += moved * (now.load[dof] + load)
        kinetic += mass * velocity * velocity
        damped += moved * (now.damping_force[dof] + damping + motion.mass_damping * mass * (before + velocity))
        strained += moved * (now.resisting[dof] + resisting - 2 * weight)

        trial.resisting[dof], trial.damping_force[dof], motion.residual[dof] = resisting, damping, residual
        trial.velocity[dof], trial.acceleration[dof] = velocity, acceleration
    trial.energy[INPUT] = now.energy[INPUT] + supplied / 2
    trial.energy[KINETIC] = kinetic / 2
    trial.energy[DAMPING] = now.energy[DAMPING] + damped / 2
    trial.energy[STRAIN] = now.energy[STRAIN] + strained / 2
    return error <= TOLERANCE**2 * size + 1e-200 and size < np.inf


@vectorised
def _follow_tangent(factors: Floats, tangent: Floats, rows: int, viscosity: Floats) -> None:
    for pair in range(len(tangent)):
        own = factors[pair] * tangent[pair]
        viscosity[pair] = max(own, 0.0) if pair < rows else own


@inlined
def _set_dashpots(system: System, state: Snapshot, motion: Dynamics) -> None:
    if motion.follows_tangent:
        _follow_tangent(motion.stiffness_damping, state.tangent, len(motion.drag), motion.viscosity)
        sections.drop_negative(system.sections, motion.viscosity)
        members.damp_walls(system.members, system.springs, state, motion.stiffness_damping, motion.viscosity)


@vectorised
def _effective(tangent: Floats, viscosity: Floats, initial: Floats, rate: float, wanted: Floats) -> None:
    for pair in range(len(tangent)):
        wanted[pair] = tangent[pair] + rate * viscosity[pair] + REGULARISATION * initial[pair]


@called
def _use_rate(system: System, motion: Dynamics, matrix: Matrix, rate: float) -> None:
    if rate == motion.rate_in_use[0]:
        return
    motion.rate_in_use[0] = rate
    reset(matrix, system.mass, rate * (rate + motion.mass_damping))
    for dof in range(len(system.mass)):
        motion.weights[dof] = 1 / (system.diagonal[dof] + rate * rate * system.mass[dof])


@called
def _start(system: System, now: Snapshot, ground: GroundInput) -> None:
    x, y = ground_at(ground, 0.0)
    now.ground[0], now.ground[1] = x, y
    for dof in range(len(system.mass)):
        if system.mass[dof] > 0:
            now.load[dof] = -(system.mass_x[dof] * x + system.mass_y[dof] * y)
            now.acceleration[dof] = now.load[dof] / system.mass[dof]


@kernel
def advance(
    system: System,
    floors: Floors,
    state: State,
    motion: Dynamics,
    matrix: Matrix,
    ground: GroundInput,
    peaks: Peaks,
    histories: Histories,
    watch: Watch,
    audit: Audit,
    step: int,
    last: int,
) -> tuple[int, int]:
    """Take the structure from `step` to `last`. Returns the last converged step and the outcome.

    A step that Newton's method fails is halved, down to 1/64. The last resort is iteration on the initial stiffness,
    which is slow but cannot overshoot.
    """
    now, trial, swapped = state.committed, state.trial, False
    if step == 0:
        _start(system, now, ground)
        note_histories(floors, now, step, histories)
    outcome, rate, size_in_use = RUNNING, 0.0, 0
    newton_iterations = ground.newton_iterations * (1 if motion.search is None else line_search.PATIENCE)
    done, size, sturdy, stale, calm_steps = 0, FINEST_CUT, False, True, 0
    while step < last and outcome == RUNNING:
        if size != size_in_use:
            rate, size_in_use, stale = 2 * FINEST_CUT / (size * ground.step), size, True
            _use_rate(system, motion, matrix, rate)
        x, y = ground_at(ground, step + (done + size) / FINEST_CUT)
        _predict(system, now, trial, motion, rate, x, y)
        # A frame's first trial uses the matrix as it stands, and its dashpots follow that trial. This saves a
        # factorisation, and takes away their lag of one step, which is most of a frame's error.
        looks_ahead = system.members is not None and matrix.is_factorised[0] and not sturdy
        if stale and not looks_ahead:
            _set_dashpots(system, now, motion)
        converged = balanced = False
        for iteration in range(ground.sturdy_iterations if sturdy else newton_iterations):
            if not line_search.moves(motion.search, iteration, motion.residual, trial.displacement):
                if stale and (iteration > 0 or not looks_ahead):
                    tangent = system.initial_tangent if sturdy else trial.tangent if iteration else now.tangent
                    _effective(tangent, motion.viscosity, system.initial_tangent, rate, matrix.wanted)
                    if not refresh(matrix, system):
                        break
                    stale = sturdy or iteration > 0
                line_search.before_step(motion.search, iteration, motion.residual)
                banded.add_solution(matrix.factors, motion.residual, trial.displacement, matrix.wide)
                line_search.after_step(motion.search, iteration, motion.residual)
            stale |= resist(system, now, trial, state, rate)
            if stale and looks_ahead and iteration == 0:
                _set_dashpots(system, trial, motion)
            _drag(system, now, trial, motion, rate)
            balanced = _is_balanced(system, now, trial, motion, rate)
            converged = balanced and is_sound(floors, trial, motion.mass_damping, audit)
            if converged:
                break

        if not converged:
            outcome = RUNNING if not sturdy else UNSOUND if balanced else DIVERGED
            size, sturdy, stale = max(size // 2, 1), size == 1, True
            continue
        now, trial, swapped = trial, now, not swapped
        done, sturdy = done + size, False
        settle(system, state, now)
        if done == FINEST_CUT:
            step, done, size = step + 1, 0, FINEST_CUT
            if note_peaks(system, floors, now, step * ground.step, peaks, histories.half_cycles):
                outcome = COLLAPSED
            elif is_tripped(watch, now):
                outcome = TRIPPED
            if histories.stride:
                note_histories(floors, now, step, histories)
            calm_steps = 0 if stale or size_in_use != size else calm_steps + 1
            if stretches.is_due(motion.stretch, calm_steps):
                stretches.prepare(motion.stretch, system, now, matrix.factors, motion.viscosity)
                damping, calm_steps = motion.mass_damping, 0
                step = stretches.follow(motion.stretch, now, ground, damping, peaks, histories, audit, step, last)
    if swapped:
        commit(state)
    return step, outcome
