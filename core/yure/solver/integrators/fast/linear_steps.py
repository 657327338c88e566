"""A small spring model's time steps between corners, while every spring stays on its branch.

    Δu = A⁻¹·R,   q = q₀ + k·B·Δu

The step's matrix A does not change, so no iteration is needed. All the equations fit into one vector of the processor,
and all the springs into another. A step that meets a corner, or fails the balance check, is left to `newmark`.
"""

import numpy as np

from yure.base.values import Floats
from yure.compiled import called, inlined
from yure.compiled.vectors import WIDTH, Vector, accessors, failing, filled, following, larger, load, store, total
from yure.solver.integrators import balance
from yure.solver.integrators.fast.linear_state import (
    DRIFTS,
    EDGE_DRIFTS,
    FAR_EDGE,
    FORCE,
    HIGH,
    INCREMENT,
    INERTIA,
    IS_X,
    IS_Y,
    LOW,
    MASS,
    NEAR_EDGE,
    OVERTURNING,
    OVERTURNING_MOMENT,
    RESIDUAL,
    SENSE,
    SHEARS,
    VISCOSITY,
    VISCOUS_FORCE,
    LinearState,
)
from yure.solver.integrators.ground import GroundInput, ground_at
from yure.solver.linear import band
from yure.solver.materials.hysteresis import BILINEAR, bilinear, branch
from yure.solver.recorders import histories
from yure.solver.recorders.envelopes import Envelopes, record_vector
from yure.solver.recorders.histories import Histories
from yure.solver.recorders.storeys import Peaks, record_half_cycle
from yure.solver.snapshot import DAMPING, INPUT, KINETIC, STRAIN, Snapshot

_LARGEST_RESIDUAL = 1e-7
"""A step is accepted up to this share of the largest inertia force so far."""
_, _write, _ = accessors(WIDTH, 1)


@called
def prepare(linear: LinearState | None, committed: Snapshot, factors: Floats, viscosity: Floats) -> None:
    """Note each spring's branch, and invert the step's matrix from its `factors`."""
    if linear is None:
        return
    size, scratch = linear.model.equations, linear.scratch
    for equation in range(size):
        store(scratch, RESIDUAL, filled(0.0))
        store(linear.flexibility, equation, filled(0.0))
        scratch[RESIDUAL, equation] = 1.0
        band.add_solution(factors, scratch[RESIDUAL], linear.flexibility[equation])
    store(scratch, LOW, filled(-1.0))
    store(scratch, HIGH, filled(1.0))
    for row in range(len(committed.force)):
        state = committed.variables[row]
        if linear.model.springs.rules[row] == BILINEAR:
            state = linear.branch
            bilinear.note_branch(
                linear.model.springs.parameters[row],
                state,
                committed.deformation[row],
                committed.force[row],
                committed.tangent[row],
            )
        scratch[LOW, row], scratch[HIGH, row] = state[branch.LOW], state[branch.HIGH]
        scratch[SENSE, row], scratch[VISCOSITY, row] = state[branch.SENSE], viscosity[row]


@inlined
def _product(columns: Floats, linear: LinearState, slot: int, vector: Vector, count: int) -> Vector:
    """A matrix of `count` columns times the vector. The row `slot` of the scratch holds the vector meanwhile."""
    store(linear.scratch, slot, vector)
    even = odd = filled(0.0)
    for index in range(0, count, 2):
        even += linear.scratch[slot, np.uint64(index)] * load(columns, index)
        odd += linear.scratch[slot, np.uint64(index + 1)] * load(columns, index + 1)
    return even + odd


@inlined
def _take_step(
    linear: LinearState,
    committed: Snapshot,
    x: float,
    y: float,
    two_over_dt: float,
    mass_damping: float,
    scales: Floats,
    envelopes: Envelopes,
) -> bool:
    """One step to the ground acceleration (x, y). If that cannot be done it returns False, and changes nothing."""
    model, scratch, rows = linear.model, linear.scratch, len(committed.force)
    mass, v0, a0 = load(model.vectors, MASS), load(committed.velocity, 0), load(committed.acceleration, 0)
    sways = load(model.vectors, IS_X) + load(model.vectors, IS_Y)
    shaking = mass * (load(model.vectors, IS_X) * -x - load(model.vectors, IS_Y) * y)
    resisting0, damping0 = load(committed.resisting, 0), load(committed.damping_force, 0)
    residual = shaking + mass * ((2 * two_over_dt + mass_damping) * v0 + a0) + damping0 - resisting0
    moved = _product(linear.flexibility, linear, RESIDUAL, residual, model.equations)
    change, d0 = (
        _product(model.compatibility, linear, INCREMENT, moved, model.equations),
        load(committed.deformation, 0),
    )
    d, f0 = d0 + change, load(committed.force, 0)
    force, speed = f0 + load(committed.tangent, 0) * change, two_over_dt * change - load(committed.deformation_rate, 0)
    resisting = _product(model.equilibrium, linear, FORCE, force, rows)
    damping = _product(model.equilibrium, linear, VISCOUS_FORCE, load(scratch, VISCOSITY) * speed, rows)
    v = two_over_dt * moved - v0
    a = two_over_dt * (v - v0) - a0

    supplied = committed.energy[INPUT] + total(moved * (load(committed.load, 0) + shaking)) / 2
    kinetic = total(mass * v * v) / 2
    dissipated = committed.energy[DAMPING] + total(moved * (damping0 + damping + mass_damping * mass * (v0 + v))) / 2
    stored = committed.energy[STRAIN] + total(moved * (resisting0 + resisting)) / 2
    error = sways * abs(shaking - mass * (a + mass_damping * v) - damping - resisting)
    stays = branch.holds(load(scratch, LOW), load(scratch, HIGH), load(scratch, SENSE), d0, d)
    closes = abs(supplied - kinetic - dissipated - stored) <= balance.LARGEST_ERROR * scales[balance.ENERGY]
    if failing(stays & (error <= _LARGEST_RESIDUAL * scales[balance.FORCE])) or not closes:
        return False

    committed.energy[INPUT], committed.energy[KINETIC], committed.energy[DAMPING], committed.energy[STRAIN] = (
        supplied,
        kinetic,
        dissipated,
        stored,
    )
    committed.ground[0], committed.ground[1], scales[balance.ENERGY] = x, y, max(scales[balance.ENERGY], abs(supplied))
    store(committed.displacement, 0, load(committed.displacement, 0) + moved)
    store(committed.velocity, 0, v)
    store(committed.acceleration, 0, a)
    store(committed.load, 0, shaking)
    store(committed.resisting, 0, resisting)
    store(committed.damping_force, 0, damping)
    store(committed.deformation, 0, d)
    store(committed.force, 0, force)
    store(committed.deformation_rate, 0, speed)
    record_vector(envelopes, 0, d)
    record_vector(envelopes, 1, force)
    store(envelopes.work, 0, load(envelopes.work, 0) + 0.5 * change * (f0 + force))
    return True


@inlined
def _raise_peak(linear: LinearState, row: int, values: Vector) -> None:
    store(linear.peaks, row, larger(load(linear.peaks, row), values))


@inlined
def _record_quantity(linear: LinearState, quantity: int, values: Vector, out: Histories, row: int) -> None:
    _raise_peak(linear, 2 * quantity, abs(values))
    if linear.model.axes > 1:
        _raise_peak(linear, 2 * quantity + 1, values * values + following(values * values))
    if out.stride and quantity != OVERTURNING_MOMENT:
        _write(out.floors, (row * histories.QUANTITIES + quantity) * linear.model.equations, values)


@inlined
def _record(linear: LinearState, committed: Snapshot, step: int, out: Histories) -> None:
    """As `record_histories` does. A vector's unused places run on into what is written next, and are overwritten."""
    model, row, rows = linear.model, histories.row_of(step, out.stride), len(committed.force)
    ground = load(model.vectors, IS_X) * committed.ground[0] + load(model.vectors, IS_Y) * committed.ground[1]
    absolute = load(committed.acceleration, 0) + ground
    store(linear.scratch, INERTIA, load(model.vectors, MASS) * absolute)
    drifts = near = far = shears = totals = overturning = filled(0.0)
    for equation in range(np.uint64(model.equations)):
        own, place, force = model.outputs[equation], committed.displacement[equation], committed.resisting[equation]
        drifts, overturning = drifts + place * load(own, DRIFTS), overturning + force * load(own, OVERTURNING)
        shears += force * load(own, SHEARS)
        totals -= linear.scratch[INERTIA, equation] * load(own, SHEARS)
        if model.axes == 3:
            near, far = near + place * load(own, NEAR_EDGE), far + place * load(own, FAR_EDGE)
    _record_quantity(linear, histories.DISPLACEMENT, load(committed.displacement, 0), out, row)
    _record_quantity(linear, histories.VELOCITY, load(committed.velocity, 0), out, row)
    _record_quantity(linear, histories.ACCELERATION, absolute, out, row)
    _record_quantity(linear, histories.DRIFT, drifts, out, row)
    _record_quantity(linear, histories.SHEAR, shears, out, row)
    _record_quantity(linear, histories.TOTAL_SHEAR, totals, out, row)
    _record_quantity(linear, OVERTURNING_MOMENT, overturning, out, row)
    _raise_peak(linear, EDGE_DRIFTS, larger(abs(near), abs(far)))
    if out.stride:
        if out.keeps_all:
            _write(out.deformations, row * rows, load(committed.deformation, 0))
            _write(out.forces, row * rows, load(committed.force, 0))
        else:
            histories.record_channels(committed, row, out)
        histories.record_energies(committed, row, out)


@called
def follow(
    linear: LinearState | None,
    committed: Snapshot,
    ground: GroundInput,
    mass_damping: float,
    envelopes: Envelopes,
    peaks: Peaks,
    out: Histories,
    check: balance.BalanceCheck,
    step: int,
    last: int,
) -> int:
    """Take linear steps from `step` for as long as that is possible, at most to `last`. Returns the step reached."""
    if linear is None:
        return step
    vectors, two_over_dt = linear.model.vectors, 2 / ground.step
    while step < last:
        x, y = ground_at(ground, step + 1.0)
        if not _take_step(linear, committed, x, y, two_over_dt, mass_damping, check.scales, envelopes):
            break
        step += 1
        _record(linear, committed, step, out)
        along_x, along_y = load(vectors, MASS) * load(vectors, IS_X), load(vectors, MASS) * load(vectors, IS_Y)
        u, v = load(committed.displacement, 0), load(committed.velocity, 0)
        mean, speed = (total(along_x * u), 0.0), (total(along_x * v), 0.0)
        if linear.model.axes > 1:
            mean, speed = (mean[0], total(along_y * u)), (speed[0], total(along_y * v))
        record_half_cycle(peaks.half_cycle, mean, speed, committed.energy[INPUT], step * ground.step, out.half_cycles)
    return step


@inlined
def is_worthwhile(linear: LinearState | None, steps_without_change: int) -> bool:
    """Preparing costs about as much as one ordinary step for every four equations."""
    if linear is None:
        return False
    return 0 < linear.model.equations < 4 * steps_without_change
