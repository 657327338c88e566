"""Sixteen runs of one spring model at once, side by side in the processor's vectors.

It takes the same steps as `newmark`. Along its branch a spring's force is q = q₀ + k·(v − v₀), in all runs at once.
Only a spring that leaves its branch is given to its hysteresis rule, one run at a time.
"""

import numpy as np

from yure.base.values import Floats
from yure.compiled import called, inlined, kernel
from yure.compiled.vectors import Vector, accessors, failing, larger, where
from yure.solver.integrators.balance import LARGEST_ERROR
from yure.solver.integrators.fast.batch_state import (
    ABSORBED,
    BATCH_SIZE,
    CORRECTION,
    COSINE,
    CURVED,
    DEFORMATION_RATE,
    GROUND_X,
    GROUND_Y,
    HIGH,
    INCREMENT,
    INPUT,
    LOAD,
    LOW,
    MOMENTARY,
    NEXT_X,
    NEXT_Y,
    NUMBER,
    ORIGIN_D,
    ORIGIN_F,
    PEAK,
    SAMPLES_PER_STEP,
    SENSE,
    SINE,
    START_INPUT,
    START_X,
    START_Y,
    STIFFNESS,
    TOTAL_FORCE,
    TRIAL_D,
    TRIAL_F,
    TRIAL_K,
    TRIAL_TOTAL_FORCE,
    VISCOSITY,
    A,
    Batch,
    BatchModel,
    D,
    F,
    K,
    U,
    V,
)
from yure.solver.integrators.ground import sampled
from yure.solver.materials import hysteresis
from yure.solver.materials.hysteresis import branch, ramberg_osgood
from yure.solver.sparse import Sparse

_ITERATIONS = 15
_load, _store, _filled = accessors(BATCH_SIZE, BATCH_SIZE)


@inlined
def _get(array: Floats, part: int, index: int) -> Vector:
    return _load(array, part * array.shape[1] + index)


@inlined
def _set(array: Floats, part: int, index: int, values: Vector) -> None:
    _store(array, part * array.shape[1] + index, values)


@inlined
def _dot(matrix: Sparse, row: int, array: Floats, part: int) -> Vector:
    total = _filled(0.0)
    for entry in range(matrix.starts[np.uint64(row)], matrix.starts[np.uint64(row + 1)]):
        total += matrix.weights[entry] * _get(array, part, matrix.indices[entry])
    return total


@inlined
def _set_ground(batch: Batch, step: int) -> None:
    """Set each run's ground acceleration at the end of this step."""
    x = y = _filled(0.0)
    for motion in range(len(batch.spans)):
        first, last, run = batch.spans[motion, 0], batch.spans[motion, 1], batch.spans[motion, 2]
        own_x, own_y = sampled(batch.samples[first:last], step * batch.shaking[SAMPLES_PER_STEP, run])
        is_own = _load(batch.shaking, NUMBER) >= run
        x, y = where(is_own, own_x, x), where(is_own, own_y, y)
    cosine, sine = _load(batch.shaking, COSINE), _load(batch.shaking, SINE)
    _store(batch.totals, NEXT_X, cosine * x - sine * y)
    _store(batch.totals, NEXT_Y, sine * x + cosine * y)


@inlined
def _start(model: BatchModel, batch: Batch) -> None:
    system, x, y = model.system, _load(batch.totals, NEXT_X), _load(batch.totals, NEXT_Y)
    _store(batch.totals, GROUND_X, x)
    _store(batch.totals, GROUND_Y, y)
    for spring in range(batch.springs.shape[1]):
        _set(batch.springs, K, spring, _filled(system.initial_tangent[spring]))
    for equation in range(batch.equations.shape[1]):
        _set(
            batch.equations,
            A,
            equation,
            (system.mass_x[equation] * x + system.mass_y[equation] * y) * (-1 / system.mass[equation]),
        )


@inlined
def _begin(model: BatchModel, batch: Batch) -> None:
    """Begin a step: set the loads, and the forces that the springs and dashpots would have if nothing moved."""
    system, springs, equations, totals = model.system, batch.springs, batch.equations, batch.totals
    for spring in range(springs.shape[1]):
        force, tangent = _get(springs, F, spring), _get(springs, K, spring)
        damped = larger(tangent, 0.0) if model.follows_tangent else _filled(system.initial_tangent[spring])
        viscosity = model.stiffness_damping[spring] * damped
        _set(springs, VISCOSITY, spring, viscosity)
        _set(springs, TRIAL_D, spring, _get(springs, D, spring))
        _set(springs, TRIAL_F, spring, force)
        _set(springs, TRIAL_K, spring, tangent)
        _set(springs, TRIAL_TOTAL_FORCE, spring, force - viscosity * _get(springs, DEFORMATION_RATE, spring))
    for equation in range(equations.shape[1]):
        inertia = (2 * model.two_over_dt + model.mass_damping) * _get(equations, V, equation) + _get(
            equations, A, equation
        )
        ground = system.mass_x[equation] * _load(totals, NEXT_X) + system.mass_y[equation] * _load(totals, NEXT_Y)
        _set(equations, LOAD, equation, system.mass[equation] * inertia - ground)
        _set(equations, INCREMENT, equation, _filled(0.0))


@inlined
def _factorise(model: BatchModel, batch: Batch) -> None:
    """Assemble the step's matrix and factorise it as LDLᵀ. The mass keeps the pivots positive."""
    springs, band, width, size = batch.springs, batch.band, model.band_width, batch.equations.shape[1]
    for spring in range(springs.shape[1]):
        _set(
            springs,
            STIFFNESS,
            spring,
            _get(springs, TRIAL_K, spring) + model.two_over_dt * _get(springs, VISCOSITY, spring),
        )
    for entry in range(len(band)):
        _store(band, entry, _dot(model.assembly, entry, springs, STIFFNESS))
    for row in range(size):
        line, reach = row * width, min(width, size - row)
        inverse = 1.0 / (
            _load(band, line) + model.system.mass[row] * model.two_over_dt * (model.two_over_dt + model.mass_damping)
        )
        _store(band, line, inverse)
        for offset in range(1, reach):
            multiplier, below = _load(band, line + offset) * inverse, line + offset * width
            for column in range(reach - offset):
                _store(
                    band, below + column, _load(band, below + column) - multiplier * _load(band, line + offset + column)
                )
            _store(band, line + offset, multiplier)


@inlined
def _solve(model: BatchModel, batch: Batch) -> None:
    """Add Newton's step to `INCREMENT`. The residual is `LOAD` less the forces of the springs and dashpots."""
    equations, band, width, size = batch.equations, batch.band, model.band_width, batch.equations.shape[1]
    for row in range(size):
        value = _get(equations, LOAD, row) - _dot(model.system.equilibrium, row, batch.springs, TRIAL_TOTAL_FORCE)
        for above in range(max(row - width + 1, 0), row):
            value -= _load(band, above * (width - 1) + row) * _get(equations, CORRECTION, above)
        _set(equations, CORRECTION, row, value)
    for row in range(size - 1, -1, -1):
        value = _get(equations, CORRECTION, row) * _load(band, row * width)
        for offset in range(min(width, size - row) - 1, 0, -1):
            value -= _load(band, row * width + offset) * _get(equations, CORRECTION, row + offset)
        _set(equations, CORRECTION, row, value)
        _set(equations, INCREMENT, row, _get(equations, INCREMENT, row) + value)
        inertia = model.system.mass[row] * model.two_over_dt * (model.two_over_dt + model.mass_damping)
        _set(equations, LOAD, row, _get(equations, LOAD, row) - inertia * value)


@inlined
def _on_curve(
    p: Floats, springs: Floats, spring: int, d: Vector, guess: Vector, force: Vector, tangent: Vector
) -> Vector:
    """One Newton step along a Ramberg–Osgood branch, in the runs that are on one."""
    size, origin = _get(springs, CURVED, spring), _get(springs, ORIGIN_F, spring)
    strength, stiffness = larger(size, 1.0) * p[ramberg_osgood.YIELD_F], p[ramberg_osgood.STIFFNESS]
    share = where(size > 1.5, 0.5, 1.0) * (1 / p[ramberg_osgood.YIELD_F])
    x = (d - _get(springs, ORIGIN_D, spring)) * stiffness * share
    q, slope = ramberg_osgood.newton_step(p, (guess - origin) * share, x)
    return where(size > 0.0, origin + q * strength, force), where(size > 0.0, stiffness * slope, tangent)


@called
def _apply_rule(model: BatchModel, batch: Batch, spring: int, leaving: int) -> None:
    """Give one spring to its rule, in the runs of the bit mask `leaving`."""
    table, springs, committed, trial = model.springs, batch.springs, batch.committed, batch.trial
    for run in range(BATCH_SIZE):
        if leaving >> run & 1:
            for variable in range(committed.shape[2]):
                trial[spring, run, variable] = committed[spring, run, variable]
            springs[TRIAL_F, spring, run], springs[TRIAL_K, spring, run] = hysteresis.apply_rule(
                table.rules[spring],
                table.parameters[spring],
                trial[spring, run],
                batch.reversals[spring, run],
                springs[D, spring, run],
                springs[F, spring, run],
                springs[TRIAL_D, spring, run],
            )


@inlined
def _update_trial(model: BatchModel, batch: Batch) -> int:
    """Work out the springs' trial forces. Returns a bit mask of the runs in which one is not what was predicted."""
    springs, table, unconverged = batch.springs, model.springs, 0
    for spring in range(springs.shape[1]):
        moved, before = _dot(model.system.compatibility, spring, batch.equations, INCREMENT), _get(springs, D, spring)
        d, tangent = before + moved, _get(springs, K, spring)
        expected = _get(springs, TRIAL_F, spring) + _get(springs, TRIAL_K, spring) * (
            d - _get(springs, TRIAL_D, spring)
        )
        force = _get(springs, F, spring) + tangent * moved
        if table.rules[spring] == hysteresis.RAMBERG_OSGOOD:
            force, tangent = _on_curve(table.parameters[spring], springs, spring, d, expected, force, tangent)
        _set(springs, TRIAL_D, spring, d)
        _set(springs, TRIAL_F, spring, force)
        _set(springs, TRIAL_K, spring, tangent)
        low, high, sense = _get(springs, LOW, spring), _get(springs, HIGH, spring), _get(springs, SENSE, spring)
        leaving = batch.leaving[spring] = failing(branch.holds(low, high, sense, before, d))
        if leaving:
            _apply_rule(model, batch, spring, leaving)
            force = _get(springs, TRIAL_F, spring)
        unconverged |= failing(abs(force - expected) <= model.tolerances[spring])
        speed = model.two_over_dt * moved - _get(springs, DEFORMATION_RATE, spring)
        _set(springs, TRIAL_TOTAL_FORCE, spring, force + _get(springs, VISCOSITY, spring) * speed)
    return unconverged


@called
def _take_branches(batch: Batch, spring: int) -> None:
    """Commit one spring's state and new branch, in the runs in which it has left its old one."""
    springs, committed, trial = batch.springs, batch.committed, batch.trial
    for run in range(BATCH_SIZE):
        if batch.leaving[spring] >> run & 1:
            for variable in range(committed.shape[2]):
                committed[spring, run, variable] = trial[spring, run, variable]
            for part in range(3):
                springs[LOW + part, spring, run] = trial[spring, run, branch.LOW + part]
                springs[ORIGIN_D + part, spring, run] = trial[spring, run, ramberg_osgood.ORIGIN_D + part]


@inlined
def _commit_springs(model: BatchModel, batch: Batch) -> Vector:
    """Commit the springs' trial. Returns twice the work done on the springs and their dashpots in this step."""
    springs, work = batch.springs, _filled(0.0)
    for spring in range(springs.shape[1]):
        d, total_force = _get(springs, TRIAL_D, spring), _get(springs, TRIAL_TOTAL_FORCE, spring)
        moved = d - _get(springs, D, spring)
        work += moved * (total_force + _get(springs, TOTAL_FORCE, spring))
        _set(springs, D, spring, d)
        _set(springs, F, spring, _get(springs, TRIAL_F, spring))
        _set(springs, K, spring, _get(springs, TRIAL_K, spring))
        _set(springs, TOTAL_FORCE, spring, total_force)
        _set(springs, DEFORMATION_RATE, spring, model.two_over_dt * moved - _get(springs, DEFORMATION_RATE, spring))
        _set(springs, PEAK, spring, larger(_get(springs, PEAK, spring), abs(d)))
        if batch.leaving[spring]:
            _take_branches(batch, spring)
    return work


@inlined
def _commit(model: BatchModel, batch: Batch) -> None:
    system, equations, totals, work = model.system, batch.equations, batch.totals, _commit_springs(model, batch)
    x = y = moved_x = moved_y = speed_x = speed_y = _filled(0.0)
    for equation in range(equations.shape[1]):
        moved, before, along_x, along_y = (
            _get(equations, INCREMENT, equation),
            _get(equations, V, equation),
            system.mass_x[equation],
            system.mass_y[equation],
        )
        place, speed = _get(equations, U, equation) + moved, model.two_over_dt * moved - before
        _set(equations, U, equation, place)
        _set(equations, V, equation, speed)
        _set(equations, A, equation, model.two_over_dt * (speed - before) - _get(equations, A, equation))
        work += model.mass_damping * system.mass[equation] * moved * (before + speed)
        x, moved_x, speed_x = x + along_x * place, moved_x + along_x * moved, speed_x + along_x * speed
        y, moved_y, speed_y = y + along_y * place, moved_y + along_y * moved, speed_y + along_y * speed
    next_x, next_y = _load(totals, NEXT_X), _load(totals, NEXT_Y)
    supplied = moved_x * (_load(totals, GROUND_X) + next_x) + moved_y * (_load(totals, GROUND_Y) + next_y)
    energy = _load(totals, INPUT) - 0.5 * supplied
    _store(totals, INPUT, energy)
    _store(totals, ABSORBED, _load(totals, ABSORBED) + 0.5 * work)
    _store(totals, GROUND_X, next_x)
    _store(totals, GROUND_Y, next_y)
    # Half cycles as in `record_half_cycle`.
    start_x, start_y, start = _load(totals, START_X), _load(totals, START_Y), _load(totals, START_INPUT)
    ends = (x - start_x) * speed_x + (y - start_y) * speed_y < 0.0
    _store(totals, MOMENTARY, larger(_load(totals, MOMENTARY), where(ends, energy - start, 0.0)))
    _store(totals, START_X, where(ends, x, start_x))
    _store(totals, START_Y, where(ends, y, start_y))
    _store(totals, START_INPUT, where(ends, energy, start))
    for form in range(len(batch.squared_peaks)):
        x, y = _dot(model.peak_forms, 2 * form, equations, U), _dot(model.peak_forms, 2 * form + 1, equations, U)
        _store(batch.squared_peaks, form, larger(_load(batch.squared_peaks, form), x * x + y * y))


@inlined
def _check_balance(model: BatchModel, batch: Batch) -> int:
    """Check the energy and force balance of each run. Returns a bit mask of the runs that fail."""
    system, springs, equations, totals, failed = model.system, batch.springs, batch.equations, batch.totals, 0
    x, y, missing = _load(totals, GROUND_X), _load(totals, GROUND_Y), _load(totals, INPUT) - _load(totals, ABSORBED)
    for equation in range(equations.shape[1]):
        mass, speed = system.mass[equation], _get(equations, V, equation)
        missing -= 0.5 * mass * speed * speed
        error = (
            mass * (_get(equations, A, equation) + model.mass_damping * speed)
            + system.mass_x[equation] * x
            + system.mass_y[equation] * y
        )
        allowed = 1e-9 * mass * (abs(x) + abs(y))
        for entry in range(system.equilibrium.starts[equation], system.equilibrium.starts[equation + 1]):
            spring, weight = system.equilibrium.indices[entry], system.equilibrium.weights[entry]
            total_force, elastic = (
                _get(springs, TOTAL_FORCE, spring),
                system.initial_tangent[spring] * _get(springs, PEAK, spring),
            )
            strength = 1e7 * model.tolerances[spring]
            error += weight * total_force
            allowed += (
                LARGEST_ERROR * abs(weight) * larger(where(elastic < strength, elastic, strength), abs(total_force))
            )
        failed |= failing(abs(error) <= allowed)
    return failed | failing(abs(missing) <= LARGEST_ERROR * larger(_load(totals, INPUT), _load(totals, MOMENTARY)))


@kernel
def advance(model: BatchModel, batch: Batch, first: int, last: int) -> None:
    """Take all the runs from the step `first` to `last`, and mark those that fail."""
    is_matrix_stale = True
    for step in range(first + (first > 0), last + 1):
        _set_ground(batch, step)
        if step == 0:
            _start(model, batch)
            continue
        _begin(model, batch)
        unconverged = 0
        for iteration in range(_ITERATIONS):
            if is_matrix_stale or iteration:
                _factorise(model, batch)
            _solve(model, batch)
            unconverged = _update_trial(model, batch) & ~batch.failed[0]
            if not unconverged:
                break
        is_matrix_stale = iteration > 0 or model.is_curved
        for leaving in batch.leaving:
            is_matrix_stale |= leaving != 0
        batch.failed[0] |= unconverged
        _commit(model, batch)
    batch.failed[0] |= _check_balance(model, batch)
