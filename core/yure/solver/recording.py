"""Peaks, half cycles and histories, noted after each time step."""

import math
from collections.abc import Iterator

import numpy as np

from yure.base.values import Floats, Integers
from yure.compiled import Bundle, called, inlined, kernel
from yure.compiled.vectors import WIDTH
from yure.solver.floors import drifts_and_shears
from yure.solver.snapshot import INPUT, Snapshot
from yure.solver.structure import BEARING, DAMPER, Floors, Indices, Structure, System

DISPLACEMENT, VELOCITY, ACCELERATION, DRIFT, SHEAR, TOTAL_SHEAR = range(6)
QUANTITIES = 6
# The running half cycle: where the mean displacement and the input energy stood at its start.
START_X, START_Y, START_INPUT, COUNT, LARGEST = range(5)


class Peaks(Bundle):
    """Always kept, and always from every step."""

    squared_drifts: Floats
    squared_displacements: Floats
    half_cycle: Floats


class Histories(Bundle):
    """Every `stride`-th step. With a stride of 0 only the start is kept."""

    stride: int
    overturning_shear: int
    """The quantity that overturns. An element of a pier has no spring whose force a foundation would feel."""
    floors: Floats
    """(time, quantity, floor, axis)"""
    floor_peaks: Floats
    squared_resultants: Floats
    """(quantity, floor)"""
    rows: Indices
    deformations: Floats
    forces: Floats
    peak_forces: Floats
    work: Floats
    """Done on each reported row."""
    overturning: Floats
    """Peaks at the foot of each storey: from its shear along X, along Y, and the square of their resultant."""
    edge_drifts: Floats
    """(storey, X or Y): peaks at the outermost frames."""
    energies: Floats
    ground: Floats
    half_cycles: Floats
    """(half cycle, end time or input energy)"""


def no_peaks(structure: Structure) -> Peaks:
    floors = len(structure.floor_dofs)
    return Peaks(np.zeros(floors), np.zeros(floors), np.zeros(5))


def bytes_per_step(structure: Structure) -> int:
    return 8 * (QUANTITIES * len(structure.floor_dofs) * structure.axes + 2 * len(structure.reported) + 9)


def _unwritten(length: int, *rows: tuple[int, ...]) -> Iterator[Floats]:
    """Only their first rows are cleared, and a vector stored in their last may run on.

    They share one block, which the allocator keeps for the next run. Fresh pages cost as much as a small model's steps.
    """
    block, start = np.empty(sum(length * math.prod(row) + WIDTH for row in rows)), 0
    for row in rows:
        array = block[start : start + length * math.prod(row)].reshape(length, *row)
        array[0], start = 0.0, start + array.size + WIDTH
        yield array


def empty_histories(structure: Structure, steps: int, stride: int) -> Histories:
    length = -(-steps // stride) + 1 if stride else 1
    floors, springs = len(structure.floor_dofs), len(structure.reported)
    values, deformations, forces, energies, ground = _unwritten(
        length, (QUANTITIES, floors, structure.axes), (springs,), (springs,), (4,), (2,)
    )
    return Histories(
        stride=stride,
        overturning_shear=SHEAR if structure.sections is None else TOTAL_SHEAR,
        floors=values,
        floor_peaks=np.zeros((QUANTITIES, floors, structure.axes)),
        squared_resultants=np.zeros((QUANTITIES, floors)),
        rows=structure.reported_rows,
        deformations=deformations,
        forces=forces,
        peak_forces=np.zeros(springs),
        work=np.zeros(springs),
        overturning=np.zeros((floors, 3)),
        edge_drifts=np.zeros((floors, 2)),
        energies=energies,
        ground=ground,
        half_cycles=np.empty((length, 2)),
    )


@inlined
def note_half_cycle(
    cycle: Floats, mean: tuple[float, float], speed: tuple[float, float], supplied: float, time: float, out: Floats
) -> None:
    """One ends where the mean displacement stops moving away from the previous end.

    Along one axis that is each displacement peak; on a circular orbit it is each half turn.
    """
    if (mean[0] - cycle[START_X]) * speed[0] + (mean[1] - cycle[START_Y]) * speed[1] < 0:
        count, gained = int(cycle[COUNT]), supplied - cycle[START_INPUT]
        if count < len(out):
            out[count, 0], out[count, 1], cycle[COUNT] = time, gained, count + 1
        cycle[START_X], cycle[START_Y], cycle[START_INPUT] = mean[0], mean[1], supplied
        cycle[LARGEST] = max(cycle[LARGEST], gained)


@inlined
def row_of(step: int, stride: int) -> int:
    """Steps between kept ones overwrite the next kept row, so the last row always holds the last step."""
    return step if stride <= 1 else (step + stride - 1) // stride


@inlined
def note_peaks(system: System, floors: Floors, now: Snapshot, time: float, peaks: Peaks, half_cycles: Floats) -> bool:
    """True if a storey has collapsed."""
    dofs, axes, collapsed = floors.dofs, floors.dofs.shape[1], False
    below_y = below_twist = mean_x = mean_y = speed_x = speed_y = 0.0
    below_x = now.displacement[floors.base] if floors.base >= 0 else 0.0
    for floor in range(len(dofs)):
        mass, x, y = system.mass[dofs[floor, 0]], now.displacement[dofs[floor, 0]], 0.0
        mean_x, speed_x = mean_x + mass * x, speed_x + mass * now.velocity[dofs[floor, 0]]
        if axes > 1:
            y = now.displacement[dofs[floor, 1]]
            mean_y, speed_y = mean_y + mass * y, speed_y + mass * now.velocity[dofs[floor, 1]]
        if axes > 2:
            below_x -= below_twist * floors.offsets[floor, 1]
            below_y += below_twist * floors.offsets[floor, 0]
            below_twist = now.displacement[dofs[floor, 2]]
        drift = (x - below_x) ** 2 + (y - below_y) ** 2
        below_x, below_y = x, y
        peaks.squared_displacements[floor] = max(peaks.squared_displacements[floor], x * x + y * y)
        peaks.squared_drifts[floor] = max(peaks.squared_drifts[floor], drift)
        collapsed |= drift > floors.collapse_drifts[floor] ** 2

    note_half_cycle(peaks.half_cycle, (mean_x, mean_y), (speed_x, speed_y), now.energy[INPUT], time, half_cycles)
    return collapsed


@inlined
def _raise_peaks(values: Floats, peaks: Floats, squared_resultants: Floats) -> None:
    flat, largest, axes = values.flat, peaks.flat, values.shape[2]
    for at in range(values.size):
        largest[at] = max(largest[at], abs(flat[at]))
    if axes > 1:
        squares = squared_resultants.flat
        for at in range(squared_resultants.size):
            squares[at] = max(squares[at], flat[axes * at] ** 2 + flat[axes * at + 1] ** 2)


@inlined
def _raise_storey_peaks(floors: Floors, drifts: Floats, shears: Floats, out: Histories) -> None:
    count, axes = drifts.shape
    x = y = 0.0
    for storey in range(count - 1, -1, -1):
        x += shears[storey, 0] * floors.heights[storey]
        out.overturning[storey, 0] = max(out.overturning[storey, 0], abs(x))
        if axes > 1:
            y += shears[storey, 1] * floors.heights[storey]
            out.overturning[storey, 1] = max(out.overturning[storey, 1], abs(y))
            out.overturning[storey, 2] = max(out.overturning[storey, 2], x * x + y * y)
        for axis in range(2 if axes > 2 else 0):
            for side in range(2):
                drift = drifts[storey, axis] + floors.edge_arms[storey, axis, side] * drifts[storey, 2]
                out.edge_drifts[storey, axis] = max(out.edge_drifts[storey, axis], abs(drift))


@called
def note_histories(floors: Floors, now: Snapshot, step: int, out: Histories) -> None:
    row = row_of(step, out.stride)
    dofs, values = floors.dofs, out.floors
    count, axes = dofs.shape
    for axis in range(axes):
        ground = now.ground[axis] if axis < 2 else 0.0
        for floor in range(count):
            dof = dofs[floor, axis]
            values[row, DISPLACEMENT, floor, axis] = now.displacement[dof]
            values[row, VELOCITY, floor, axis] = now.velocity[dof]
            values[row, ACCELERATION, floor, axis] = now.acceleration[dof] + ground
    drifts_and_shears(
        floors, now, values[row, ACCELERATION], values[row, DRIFT], values[row, SHEAR], values[row, TOTAL_SHEAR]
    )
    _raise_peaks(values[row], out.floor_peaks, out.squared_resultants)
    _raise_storey_peaks(floors, values[row, DRIFT], values[row, out.overturning_shear], out)
    before = max(row - 1, 0) if out.stride <= 1 or step % out.stride == 1 else row
    for spring in range(len(out.peak_forces)):
        deformation, force = now.deformation[out.rows[spring]], now.force[out.rows[spring]]
        out.work[spring] += (deformation - out.deformations[before, spring]) * (force + out.forces[before, spring]) / 2
        out.deformations[row, spring], out.forces[row, spring] = deformation, force
        out.peak_forces[spring] = max(out.peak_forces[spring], abs(force))
    for part in range(4):
        out.energies[row, part] = now.energy[part]
    out.ground[row, 0], out.ground[row, 1] = now.ground[0], now.ground[1]


@kernel
def add_device_work(deformations: Floats, forces: Floats, roles: Integers, out: Floats) -> None:
    """Into (step, dampers or bearings), by the trapezoid rule."""
    for step in range(1, len(out)):
        dampers, bearings = out[step - 1, 0], out[step - 1, 1]
        for row in range(len(roles)):
            work = (deformations[step, row] - deformations[step - 1, row]) * (forces[step, row] + forces[step - 1, row])
            dampers += work / 2 if roles[row] == DAMPER else 0.0
            bearings += work / 2 if roles[row] == BEARING else 0.0
        out[step, 0], out[step, 1] = dampers, bearings
