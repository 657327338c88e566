"""A small spring model's steps between corners, while every spring stays on its branch.

They are linear, so each is a few products with one vector for all degrees of freedom and one for all springs. A step
that meets a corner, or is not balanced, is left to `newmark`.
"""

import numpy as np

from yure.base.values import Floats
from yure.compiled import called, inlined
from yure.compiled.vectors import WIDTH, Vector, accessors, failing, filled, following, larger, load, store, total
from yure.solver import audit, banded, recording
from yure.solver.ground import GroundInput, ground_at
from yure.solver.hysteresis import bilinear, branch
from yure.solver.recording import Histories, Peaks
from yure.solver.snapshot import DAMPING, INPUT, KINETIC, STRAIN, Snapshot
from yure.solver.stretch_state import (
    DRAG,
    DRIFTS,
    EDGE_DRIFTS,
    FAR_EDGE,
    FORCE,
    FORCES,
    HIGH,
    INERTIA,
    IS_X,
    IS_Y,
    LOW,
    MASS,
    MOVE,
    NEAR_EDGE,
    OVERTURNED,
    OVERTURNING,
    RESIDUAL,
    SHEARS,
    VISCOSITY,
    WAY,
    WORK,
    Stretch,
)
from yure.solver.structure import System

_LARGEST_RESIDUAL = 1e-7
"""As a share of the largest inertia force so far."""
_, _write, _ = accessors(WIDTH, 1)


@called
def prepare(stretch: Stretch | None, system: System, now: Snapshot, factors: Floats, viscosity: Floats) -> None:
    """For the branches that the springs are on, and the step's matrix as it is factorised."""
    if stretch is None:
        return
    size, scratch = stretch.maps.dofs, stretch.scratch
    for dof in range(size):
        store(scratch, RESIDUAL, filled(0.0))
        store(stretch.flexibility, dof, filled(0.0))
        scratch[RESIDUAL, dof] = 1.0
        banded.add_solution(factors, scratch[RESIDUAL], stretch.flexibility[dof], None)
    store(scratch, LOW, filled(-1.0))
    store(scratch, HIGH, filled(1.0))
    for row in range(len(now.force)):
        state = now.springs[row] if system.springs.rules[row] else stretch.branch
        if not system.springs.rules[row]:
            bilinear.note_branch(
                system.springs.parameters[row], state, now.deformation[row], now.force[row], now.tangent[row]
            )
        scratch[LOW, row], scratch[HIGH, row] = state[branch.LOW], state[branch.HIGH]
        scratch[WAY, row], scratch[VISCOSITY, row] = state[branch.WAY], viscosity[row]


@inlined
def _product(columns: Floats, stretch: Stretch, slot: int, vector: Vector, count: int) -> Vector:
    store(stretch.scratch, slot, vector)
    even = odd = filled(0.0)
    for index in range(0, count, 2):
        even += stretch.scratch[slot, np.uint64(index)] * load(columns, index)
        odd += stretch.scratch[slot, np.uint64(index + 1)] * load(columns, index + 1)
    return even + odd


@inlined
def _take_step(
    stretch: Stretch, now: Snapshot, x: float, y: float, rate: float, mass_damping: float, scales: Floats
) -> bool:
    maps, scratch, rows = stretch.maps, stretch.scratch, len(now.force)
    mass, v0, a0 = load(maps.vectors, MASS), load(now.velocity, 0), load(now.acceleration, 0)
    sways = load(maps.vectors, IS_X) + load(maps.vectors, IS_Y)
    shaking = mass * (load(maps.vectors, IS_X) * -x - load(maps.vectors, IS_Y) * y)
    resisting0, damping0 = load(now.resisting, 0), load(now.damping_force, 0)
    residual = shaking + mass * ((2 * rate + mass_damping) * v0 + a0) + damping0 - resisting0
    moved = _product(stretch.flexibility, stretch, RESIDUAL, residual, maps.dofs)
    stretched, d0 = _product(maps.deforming, stretch, MOVE, moved, maps.dofs), load(now.deformation, 0)
    d, f0 = d0 + stretched, load(now.force, 0)
    force, speed = f0 + load(now.tangent, 0) * stretched, rate * stretched - load(now.rate, 0)
    resisting = _product(maps.resisting, stretch, FORCE, force, rows)
    damping = _product(maps.resisting, stretch, DRAG, load(scratch, VISCOSITY) * speed, rows)
    v = rate * moved - v0
    a = rate * (v - v0) - a0

    supplied = now.energy[INPUT] + total(moved * (load(now.load, 0) + shaking)) / 2
    kinetic = total(mass * v * v) / 2
    damped = now.energy[DAMPING] + total(moved * (damping0 + damping + mass_damping * mass * (v0 + v))) / 2
    strained = now.energy[STRAIN] + total(moved * (resisting0 + resisting)) / 2
    error = sways * abs(shaking - mass * (a + mass_damping * v) - damping - resisting)
    stays = branch.holds(load(scratch, LOW), load(scratch, HIGH), load(scratch, WAY), d0, d)
    closes = abs(supplied - kinetic - damped - strained) <= audit.LARGEST_ERROR * scales[audit.ENERGY]
    if failing(stays & (error <= _LARGEST_RESIDUAL * scales[audit.FORCE])) or not closes:
        return False

    now.energy[INPUT], now.energy[KINETIC], now.energy[DAMPING], now.energy[STRAIN] = (
        supplied,
        kinetic,
        damped,
        strained,
    )
    now.ground[0], now.ground[1], scales[audit.ENERGY] = x, y, max(scales[audit.ENERGY], abs(supplied))
    store(now.displacement, 0, load(now.displacement, 0) + moved)
    store(now.velocity, 0, v)
    store(now.acceleration, 0, a)
    store(now.load, 0, shaking)
    store(now.resisting, 0, resisting)
    store(now.damping_force, 0, damping)
    store(now.deformation, 0, d)
    store(now.largest_deformation, 0, larger(load(now.largest_deformation, 0), abs(d)))
    store(now.force, 0, force)
    store(now.rate, 0, speed)
    store(stretch.peaks, WORK, load(stretch.peaks, WORK) + 0.5 * stretched * (f0 + force))
    return True


@inlined
def _raise(stretch: Stretch, row: int, values: Vector) -> None:
    store(stretch.peaks, row, larger(load(stretch.peaks, row), values))


@inlined
def _note(stretch: Stretch, quantity: int, values: Vector, out: Histories, row: int) -> None:
    _raise(stretch, 2 * quantity, abs(values))
    if stretch.maps.axes > 1:
        _raise(stretch, 2 * quantity + 1, values * values + following(values * values))
    if out.stride and quantity != OVERTURNED:
        _write(out.floors, (row * recording.QUANTITIES + quantity) * stretch.maps.dofs, values)


@inlined
def _record(stretch: Stretch, now: Snapshot, step: int, out: Histories) -> None:
    """As `recording` does. The lanes that are not in use run on into what is written next."""
    maps, row, rows = stretch.maps, recording.row_of(step, out.stride), len(now.force)
    ground = load(maps.vectors, IS_X) * now.ground[0] + load(maps.vectors, IS_Y) * now.ground[1]
    absolute = load(now.acceleration, 0) + ground
    store(stretch.scratch, INERTIA, load(maps.vectors, MASS) * absolute)
    drifts = near = far = shears = totals = overturning = filled(0.0)
    for dof in range(np.uint64(maps.dofs)):
        own, place, force = maps.outputs[dof], now.displacement[dof], now.resisting[dof]
        drifts, overturning = drifts + place * load(own, DRIFTS), overturning + force * load(own, OVERTURNING)
        shears += force * load(own, SHEARS)
        totals -= stretch.scratch[INERTIA, dof] * load(own, SHEARS)
        if maps.axes == 3:
            near, far = near + place * load(own, NEAR_EDGE), far + place * load(own, FAR_EDGE)
    _note(stretch, recording.DISPLACEMENT, load(now.displacement, 0), out, row)
    _note(stretch, recording.VELOCITY, load(now.velocity, 0), out, row)
    _note(stretch, recording.ACCELERATION, absolute, out, row)
    _note(stretch, recording.DRIFT, drifts, out, row)
    _note(stretch, recording.SHEAR, shears, out, row)
    _note(stretch, recording.TOTAL_SHEAR, totals, out, row)
    _note(stretch, OVERTURNED, overturning, out, row)
    _raise(stretch, EDGE_DRIFTS, larger(abs(near), abs(far)))
    _raise(stretch, FORCES, abs(load(now.force, 0)))
    if out.stride:
        _write(out.deformations, row * rows, load(now.deformation, 0))
        _write(out.forces, row * rows, load(now.force, 0))
        for part in range(4):
            out.energies[row, part] = now.energy[part]
        out.ground[row, 0], out.ground[row, 1] = now.ground[0], now.ground[1]


@called
def follow(
    stretch: Stretch | None,
    now: Snapshot,
    ground: GroundInput,
    mass_damping: float,
    peaks: Peaks,
    histories: Histories,
    checks: audit.Audit,
    step: int,
    last: int,
) -> int:
    """Take `now` on from `step`, at most to `last`. Returns the step reached."""
    if stretch is None:
        return step
    vectors, rate = stretch.maps.vectors, 2 / ground.step
    while step < last:
        x, y = ground_at(ground, step + 1.0)
        if not _take_step(stretch, now, x, y, rate, mass_damping, checks.scales):
            break
        step += 1
        _record(stretch, now, step, histories)
        along_x, along_y = load(vectors, MASS) * load(vectors, IS_X), load(vectors, MASS) * load(vectors, IS_Y)
        u, v = load(now.displacement, 0), load(now.velocity, 0)
        mean, speed = (total(along_x * u), 0.0), (total(along_x * v), 0.0)
        if stretch.maps.axes > 1:
            mean, speed = (mean[0], total(along_y * u)), (speed[0], total(along_y * v))
        recording.note_half_cycle(
            peaks.half_cycle, mean, speed, now.energy[INPUT], step * ground.step, histories.half_cycles
        )
    return step


@inlined
def is_due(stretch: Stretch | None, calm_steps: int) -> bool:
    """Preparing costs about as much as one step for every four degrees of freedom."""
    if stretch is None:
        return False
    return 0 < stretch.maps.dofs < 4 * calm_steps
