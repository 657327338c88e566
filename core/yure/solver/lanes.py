"""Many runs of one spring model at once, one to a vector lane. It takes the same Newmark steps as `newmark`.

Springs are followed along their branches in all lanes together. One that leaves its branch is given to its rule.
"""

import numpy as np

from yure.base.values import Floats
from yure.compiled import called, inlined, kernel
from yure.compiled.vectors import Vector, accessors, failing, larger, where
from yure.solver import hysteresis
from yure.solver.audit import LARGEST_ERROR
from yure.solver.ground import sampled
from yure.solver.hysteresis import branch, ramberg_osgood
from yure.solver.lane_state import (
    CARRIED,
    CHANGE,
    COSINE,
    CURVED,
    GROUND_X,
    GROUND_Y,
    HIGH,
    INPUT,
    LANES,
    LARGEST,
    LOAD,
    LOW,
    MOMENTARY,
    MOVE,
    NEW_D,
    NEW_F,
    NEW_K,
    NEXT_X,
    NEXT_Y,
    ORIGIN_D,
    ORIGIN_F,
    PACE,
    PLACE,
    PULL,
    SINE,
    SPEED,
    SPENT,
    START_INPUT,
    START_X,
    START_Y,
    STIFFNESS,
    VISCOSITY,
    WAY,
    A,
    D,
    F,
    K,
    LaneModel,
    Lanes,
    U,
    V,
)
from yure.solver.structure import Sparse

_ITERATIONS = 15
_load, _store, _filled = accessors(LANES, LANES)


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
def _shake(lanes: Lanes, step: int) -> None:
    x = y = _filled(0.0)
    for motion in range(len(lanes.spans)):
        first, last, lane = lanes.spans[motion, 0], lanes.spans[motion, 1], lanes.spans[motion, 2]
        own_x, own_y = sampled(lanes.samples[first:last], step * lanes.shaking[PACE, lane])
        is_own = _load(lanes.shaking, PLACE) >= lane
        x, y = where(is_own, own_x, x), where(is_own, own_y, y)
    cosine, sine = _load(lanes.shaking, COSINE), _load(lanes.shaking, SINE)
    _store(lanes.tally, NEXT_X, cosine * x - sine * y)
    _store(lanes.tally, NEXT_Y, sine * x + cosine * y)


@inlined
def _start(model: LaneModel, lanes: Lanes) -> None:
    system, x, y = model.system, _load(lanes.tally, NEXT_X), _load(lanes.tally, NEXT_Y)
    _store(lanes.tally, GROUND_X, x)
    _store(lanes.tally, GROUND_Y, y)
    for spring in range(lanes.springs.shape[1]):
        _set(lanes.springs, K, spring, _filled(system.initial_tangent[spring]))
    for dof in range(lanes.dofs.shape[1]):
        _set(lanes.dofs, A, dof, (system.mass_x[dof] * x + system.mass_y[dof] * y) * (-1 / system.mass[dof]))


@inlined
def _begin(model: LaneModel, lanes: Lanes) -> None:
    """The loads, and the springs' pull if nothing moved."""
    system, springs, dofs, tally = model.system, lanes.springs, lanes.dofs, lanes.tally
    for spring in range(springs.shape[1]):
        force, tangent = _get(springs, F, spring), _get(springs, K, spring)
        damped = larger(tangent, 0.0) if model.follows_tangent else _filled(system.initial_tangent[spring])
        viscosity = model.stiffness_damping[spring] * damped
        _set(springs, VISCOSITY, spring, viscosity)
        _set(springs, NEW_D, spring, _get(springs, D, spring))
        _set(springs, NEW_F, spring, force)
        _set(springs, NEW_K, spring, tangent)
        _set(springs, PULL, spring, force - viscosity * _get(springs, SPEED, spring))
    for dof in range(dofs.shape[1]):
        inertia = (2 * model.rate + model.mass_damping) * _get(dofs, V, dof) + _get(dofs, A, dof)
        ground = system.mass_x[dof] * _load(tally, NEXT_X) + system.mass_y[dof] * _load(tally, NEXT_Y)
        _set(dofs, LOAD, dof, system.mass[dof] * inertia - ground)
        _set(dofs, MOVE, dof, _filled(0.0))


@inlined
def _factorise(model: LaneModel, lanes: Lanes) -> None:
    """As `banded` does. The mass keeps the pivots positive."""
    springs, band, width, size = lanes.springs, lanes.band, model.band_width, lanes.dofs.shape[1]
    for spring in range(springs.shape[1]):
        _set(springs, STIFFNESS, spring, _get(springs, NEW_K, spring) + model.rate * _get(springs, VISCOSITY, spring))
    for entry in range(len(band)):
        _store(band, entry, _dot(model.assembly, entry, springs, STIFFNESS))
    for row in range(size):
        line, reach = row * width, min(width, size - row)
        inverse = 1.0 / (_load(band, line) + model.system.mass[row] * model.rate * (model.rate + model.mass_damping))
        _store(band, line, inverse)
        for offset in range(1, reach):
            multiplier, below = _load(band, line + offset) * inverse, line + offset * width
            for column in range(reach - offset):
                _store(
                    band, below + column, _load(band, below + column) - multiplier * _load(band, line + offset + column)
                )
            _store(band, line + offset, multiplier)


@inlined
def _solve(model: LaneModel, lanes: Lanes) -> None:
    """Add Newton's step to `MOVE`. `LOAD` is the residual but for the springs' pull."""
    dofs, band, width, size = lanes.dofs, lanes.band, model.band_width, lanes.dofs.shape[1]
    for row in range(size):
        value = _get(dofs, LOAD, row) - _dot(model.system.columns, row, lanes.springs, PULL)
        for above in range(max(row - width + 1, 0), row):
            value -= _load(band, above * (width - 1) + row) * _get(dofs, CHANGE, above)
        _set(dofs, CHANGE, row, value)
    for row in range(size - 1, -1, -1):
        value = _get(dofs, CHANGE, row) * _load(band, row * width)
        for offset in range(min(width, size - row) - 1, 0, -1):
            value -= _load(band, row * width + offset) * _get(dofs, CHANGE, row + offset)
        _set(dofs, CHANGE, row, value)
        _set(dofs, MOVE, row, _get(dofs, MOVE, row) + value)
        inertia = model.system.mass[row] * model.rate * (model.rate + model.mass_damping)
        _set(dofs, LOAD, row, _get(dofs, LOAD, row) - inertia * value)


@inlined
def _on_curve(
    p: Floats, springs: Floats, spring: int, d: Vector, guess: Vector, force: Vector, tangent: Vector
) -> Vector:
    """One Newton step along a Ramberg–Osgood branch, in the lanes that are on one."""
    size, origin = _get(springs, CURVED, spring), _get(springs, ORIGIN_F, spring)
    strength, stiffness = larger(size, 1.0) * p[ramberg_osgood.YIELD_F], p[ramberg_osgood.STIFFNESS]
    share = where(size > 1.5, 0.5, 1.0) * (1 / p[ramberg_osgood.YIELD_F])
    x = (d - _get(springs, ORIGIN_D, spring)) * stiffness * share
    q, rate = ramberg_osgood.nearer(p, (guess - origin) * share, x)
    return where(size > 0.0, origin + q * strength, force), where(size > 0.0, stiffness * rate, tangent)


@called
def _decide(model: LaneModel, lanes: Lanes, spring: int, leaving: int) -> None:
    table, springs, committed, trial = model.system.springs, lanes.springs, lanes.committed, lanes.trial
    for lane in range(LANES):
        if leaving >> lane & 1:
            for variable in range(committed.shape[2]):
                trial[spring, lane, variable] = committed[spring, lane, variable]
            springs[NEW_F, spring, lane], springs[NEW_K, spring, lane] = hysteresis.decide(
                table.rules[spring],
                table.parameters[spring],
                trial[spring, lane],
                lanes.memory[spring, lane],
                springs[D, spring, lane],
                springs[F, spring, lane],
                springs[NEW_D, spring, lane],
            )


@inlined
def _resist(model: LaneModel, lanes: Lanes) -> int:
    """A bit for each lane in which a force is not the one that Newton's step counted on."""
    springs, table, unsettled = lanes.springs, model.system.springs, 0
    for spring in range(springs.shape[1]):
        moved, before = _dot(model.system.rows, spring, lanes.dofs, MOVE), _get(springs, D, spring)
        d, tangent = before + moved, _get(springs, K, spring)
        expected = _get(springs, NEW_F, spring) + _get(springs, NEW_K, spring) * (d - _get(springs, NEW_D, spring))
        force = _get(springs, F, spring) + tangent * moved
        if table.rules[spring] == hysteresis.CURVED_RULE:
            force, tangent = _on_curve(table.parameters[spring], springs, spring, d, expected, force, tangent)
        _set(springs, NEW_D, spring, d)
        _set(springs, NEW_F, spring, force)
        _set(springs, NEW_K, spring, tangent)
        low, high, way = _get(springs, LOW, spring), _get(springs, HIGH, spring), _get(springs, WAY, spring)
        leaving = lanes.leaving[spring] = failing(branch.holds(low, high, way, before, d))
        if leaving:
            _decide(model, lanes, spring, leaving)
            force = _get(springs, NEW_F, spring)
        unsettled |= failing(abs(force - expected) <= model.tolerances[spring])
        speed = model.rate * moved - _get(springs, SPEED, spring)
        _set(springs, PULL, spring, force + _get(springs, VISCOSITY, spring) * speed)
    return unsettled


@called
def _take_branches(lanes: Lanes, spring: int) -> None:
    springs, committed, trial = lanes.springs, lanes.committed, lanes.trial
    for lane in range(LANES):
        if lanes.leaving[spring] >> lane & 1:
            for variable in range(committed.shape[2]):
                committed[spring, lane, variable] = trial[spring, lane, variable]
            for part in range(3):
                springs[LOW + part, spring, lane] = trial[spring, lane, branch.LOW + part]
                springs[ORIGIN_D + part, spring, lane] = trial[spring, lane, ramberg_osgood.ORIGIN_D + part]


@inlined
def _commit_springs(model: LaneModel, lanes: Lanes) -> Vector:
    """Returns twice the work done on them and their dashpots."""
    springs, work = lanes.springs, _filled(0.0)
    for spring in range(springs.shape[1]):
        d, carried = _get(springs, NEW_D, spring), _get(springs, PULL, spring)
        moved = d - _get(springs, D, spring)
        work += moved * (carried + _get(springs, CARRIED, spring))
        _set(springs, D, spring, d)
        _set(springs, F, spring, _get(springs, NEW_F, spring))
        _set(springs, K, spring, _get(springs, NEW_K, spring))
        _set(springs, CARRIED, spring, carried)
        _set(springs, SPEED, spring, model.rate * moved - _get(springs, SPEED, spring))
        _set(springs, LARGEST, spring, larger(_get(springs, LARGEST, spring), abs(d)))
        if lanes.leaving[spring]:
            _take_branches(lanes, spring)
    return work


@inlined
def _commit(model: LaneModel, lanes: Lanes) -> None:
    system, dofs, tally, work = model.system, lanes.dofs, lanes.tally, _commit_springs(model, lanes)
    x = y = moved_x = moved_y = speed_x = speed_y = _filled(0.0)
    for dof in range(dofs.shape[1]):
        moved, before, along_x, along_y = (
            _get(dofs, MOVE, dof),
            _get(dofs, V, dof),
            system.mass_x[dof],
            system.mass_y[dof],
        )
        place, speed = _get(dofs, U, dof) + moved, model.rate * moved - before
        _set(dofs, U, dof, place)
        _set(dofs, V, dof, speed)
        _set(dofs, A, dof, model.rate * (speed - before) - _get(dofs, A, dof))
        work += model.mass_damping * system.mass[dof] * moved * (before + speed)
        x, moved_x, speed_x = x + along_x * place, moved_x + along_x * moved, speed_x + along_x * speed
        y, moved_y, speed_y = y + along_y * place, moved_y + along_y * moved, speed_y + along_y * speed
    next_x, next_y = _load(tally, NEXT_X), _load(tally, NEXT_Y)
    supplied = moved_x * (_load(tally, GROUND_X) + next_x) + moved_y * (_load(tally, GROUND_Y) + next_y)
    energy = _load(tally, INPUT) - 0.5 * supplied
    _store(tally, INPUT, energy)
    _store(tally, SPENT, _load(tally, SPENT) + 0.5 * work)
    _store(tally, GROUND_X, next_x)
    _store(tally, GROUND_Y, next_y)
    # Half cycles as in `recording.note_peaks`.
    start_x, start_y, start = _load(tally, START_X), _load(tally, START_Y), _load(tally, START_INPUT)
    ends = (x - start_x) * speed_x + (y - start_y) * speed_y < 0.0
    _store(tally, MOMENTARY, larger(_load(tally, MOMENTARY), where(ends, energy - start, 0.0)))
    _store(tally, START_X, where(ends, x, start_x))
    _store(tally, START_Y, where(ends, y, start_y))
    _store(tally, START_INPUT, where(ends, energy, start))
    for gauge in range(len(lanes.squared_peaks)):
        x, y = _dot(model.gauges, 2 * gauge, dofs, U), _dot(model.gauges, 2 * gauge + 1, dofs, U)
        _store(lanes.squared_peaks, gauge, larger(_load(lanes.squared_peaks, gauge), x * x + y * y))


@inlined
def _audit(model: LaneModel, lanes: Lanes) -> int:
    """That of `audit`, as the lanes stand. A bit for each that fails it."""
    system, springs, dofs, tally, failed = model.system, lanes.springs, lanes.dofs, lanes.tally, 0
    x, y, missing = _load(tally, GROUND_X), _load(tally, GROUND_Y), _load(tally, INPUT) - _load(tally, SPENT)
    for dof in range(dofs.shape[1]):
        mass, speed = system.mass[dof], _get(dofs, V, dof)
        missing -= 0.5 * mass * speed * speed
        error = (
            mass * (_get(dofs, A, dof) + model.mass_damping * speed) + system.mass_x[dof] * x + system.mass_y[dof] * y
        )
        allowed = 1e-9 * mass * (abs(x) + abs(y))
        for entry in range(system.columns.starts[dof], system.columns.starts[dof + 1]):
            spring, weight = system.columns.indices[entry], system.columns.weights[entry]
            carried, elastic = (
                _get(springs, CARRIED, spring),
                system.initial_tangent[spring] * _get(springs, LARGEST, spring),
            )
            strength = 1e7 * model.tolerances[spring]
            error += weight * carried
            allowed += LARGEST_ERROR * abs(weight) * larger(where(elastic < strength, elastic, strength), abs(carried))
        failed |= failing(abs(error) <= allowed)
    return failed | failing(abs(missing) <= LARGEST_ERROR * larger(_load(tally, INPUT), _load(tally, MOMENTARY)))


@kernel
def advance(model: LaneModel, lanes: Lanes, first: int, last: int) -> None:
    stale = True
    for step in range(first + (first > 0), last + 1):
        _shake(lanes, step)
        if step == 0:
            _start(model, lanes)
            continue
        _begin(model, lanes)
        unsettled = 0
        for iteration in range(_ITERATIONS):
            if stale or iteration:
                _factorise(model, lanes)
            _solve(model, lanes)
            unsettled = _resist(model, lanes) & ~lanes.failed[0]
            if not unsettled:
                break
        stale = iteration > 0 or model.is_curved
        for leaving in lanes.leaving:
            stale |= leaving != 0
        lanes.failed[0] |= unsettled
        _commit(model, lanes)
    lanes.failed[0] |= _audit(model, lanes)
