"""Histories of the floors, the energies and the chosen deformations, with the floors' peaks from every step."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from yure.base.values import Floats, Integers
from yure.compiled import Bundle, called, inlined, kernel
from yure.compiled.vectors import WIDTH
from yure.solver.snapshot import Snapshot
from yure.solver.sparse import Indices
from yure.solver.system.element_index import BEARING, DAMPER
from yure.solver.system.levels import LevelTables, carry_down
from yure.solver.system.structure import Structure

DISPLACEMENT, VELOCITY, ACCELERATION, DRIFT, SHEAR, TOTAL_SHEAR, QUANTITIES = range(7)
"""`SHEAR` is what the elements carry. `TOTAL_SHEAR` is the inertia of all above, so it includes the damping forces."""


class Histories(Bundle):
    stride: int
    """Every `stride`-th step is kept. With 0 only the start is, and the floors' peaks are not kept either."""
    overturning_shear: int
    """`SHEAR` or `TOTAL_SHEAR`: the one that counts as the storey shear, and gives the overturning moment."""
    floors: Floats
    """(time, quantity, floor, axis)"""
    floor_peaks: Floats
    squared_resultants: Floats
    """(quantity, floor)"""
    overturning: Floats
    """Peak moments at the foot of each storey: from its shear along X, along Y, and the square of their resultant."""
    edge_drifts: Floats
    """(storey, X or Y): peaks at the outermost frames."""
    channels: Indices
    """The deformations whose histories are kept."""
    keeps_all: bool
    """Whether the channels are all that the structure reports, in that order."""
    signs: Floats
    deformations: Floats
    """(time, channel), as `forces` are."""
    forces: Floats
    energies: Floats
    ground: Floats
    half_cycles: Floats
    """(half cycle, end time or input energy)"""


def bytes_per_step(structure: Structure, outputs: Sequence[int] | None = None) -> int:
    """With the histories of these `outputs`, or of all that the structure reports."""
    return 8 * (
        QUANTITIES * structure.levels.equations.size
        + 2 * len(structure.outputs.names if outputs is None else outputs)
        + 9
    )


def _unwritten(length: int, *rows: tuple[int, ...]) -> Iterator[Floats]:
    """Arrays of `length` rows of these shapes. Only the first row is cleared, and a vector may run on past the last.

    They share one block, which the allocator keeps for the next run. Fresh pages cost as much as a small model's steps.
    """
    block, start = np.empty(sum(length * math.prod(row) + WIDTH for row in rows)), 0
    for row in rows:
        array = block[start : start + length * math.prod(row)].reshape(length, *row)
        array[0], start = 0.0, start + array.size + WIDTH
        yield array


def empty_histories(structure: Structure, steps: int, stride: int, outputs: Sequence[int] | None = None) -> Histories:
    """`outputs` chooses among those that the structure reports. None takes them all."""
    length, levels = -(-steps // stride) + 1 if stride else 1, structure.levels
    chosen = slice(None) if outputs is None else list(outputs)
    channels, signs = structure.outputs.deformations[chosen], structure.outputs.signs[chosen]
    floors, deformations, forces, energies, ground = _unwritten(
        length, (QUANTITIES, *levels.equations.shape), channels.shape, channels.shape, (4,), (2,)
    )
    return Histories(
        stride=stride,
        overturning_shear=TOTAL_SHEAR if levels.shear_is_inertia else SHEAR,
        floors=floors,
        floor_peaks=np.zeros(floors.shape[1:]),
        squared_resultants=np.zeros((QUANTITIES, levels.count)),
        overturning=np.zeros((levels.count, 3)),
        edge_drifts=np.zeros((levels.count, 2)),
        channels=channels,
        keeps_all=outputs is None,
        signs=signs,
        deformations=deformations,
        forces=forces,
        energies=energies,
        ground=ground,
        half_cycles=np.empty((length, 2)),
    )


@inlined
def row_of(step: int, stride: int) -> int:
    """A step between two kept ones overwrites the later one's row. So the last row always holds the last step."""
    return step if stride <= 1 else (step + stride - 1) // stride


@inlined
def raise_floor_peaks(values: Floats, peaks: Floats, squared_resultants: Floats) -> None:
    flat, largest, axes = values.flat, peaks.flat, values.shape[2]
    for at in range(values.size):
        largest[at] = max(largest[at], abs(flat[at]))
    if axes > 1:
        squares = squared_resultants.flat
        for at in range(squared_resultants.size):
            squares[at] = max(squares[at], flat[axes * at] ** 2 + flat[axes * at + 1] ** 2)


@inlined
def raise_overturning(levels: LevelTables, shears: Floats, peaks: Floats, x: float, y: float) -> None:
    """The overturning moment is Σ V·h over the storeys above, plus the moments `x` and `y` that act at the top."""
    count, axes = shears.shape
    for storey in range(count - 1, -1, -1):
        x += shears[storey, 0] * levels.heights[storey]
        peaks[storey, 0] = max(peaks[storey, 0], abs(x))
        if axes > 1:
            y += shears[storey, 1] * levels.heights[storey]
            peaks[storey, 1] = max(peaks[storey, 1], abs(y))
            peaks[storey, 2] = max(peaks[storey, 2], x * x + y * y)


@inlined
def _raise_edge_drifts(levels: LevelTables, drifts: Floats, out: Histories) -> None:
    """An outer frame drifts by δ + arm·twist."""
    for storey in range(len(drifts) if drifts.shape[1] > 2 else 0):
        for axis in range(2):
            for side in range(2):
                drift = drifts[storey, axis] + levels.edge_arms[storey, axis, side] * drifts[storey, 2]
                out.edge_drifts[storey, axis] = max(out.edge_drifts[storey, axis], abs(drift))


@inlined
def record_channels(committed: Snapshot, row: int, out: Histories) -> None:
    for channel in range(np.uint64(len(out.channels))):
        own, sign = out.channels[channel], out.signs[channel]
        out.deformations[np.uint64(row), channel] = sign * committed.deformation[own]
        out.forces[np.uint64(row), channel] = sign * committed.force[own]


@inlined
def record_energies(committed: Snapshot, row: int, out: Histories) -> None:
    for part in range(4):
        out.energies[row, part] = committed.energy[part]
    out.ground[row, 0], out.ground[row, 1] = committed.ground[0], committed.ground[1]


@called
def record_histories(levels: LevelTables, committed: Snapshot, drifts: Floats, step: int, out: Histories) -> None:
    """Take in one time step, whose storey `drifts` have been worked out."""
    row, equations = row_of(step, out.stride), levels.equations
    values, (count, axes) = out.floors[row], equations.shape
    for axis in range(axes):
        ground = committed.ground[axis] if axis < 2 else 0.0
        for floor in range(count):
            equation = equations[floor, axis]
            absolute = committed.acceleration[equation] + ground
            values[DISPLACEMENT, floor, axis] = committed.displacement[equation]
            values[VELOCITY, floor, axis] = committed.velocity[equation]
            values[ACCELERATION, floor, axis] = absolute
            values[DRIFT, floor, axis] = drifts[floor, axis]
            values[SHEAR, floor, axis] = committed.resisting[equation]
            values[TOTAL_SHEAR, floor, axis] = 0.0 - levels.masses[floor, axis] * absolute
    carry_down(levels, values[SHEAR])
    carry_down(levels, values[TOTAL_SHEAR])
    raise_floor_peaks(values, out.floor_peaks, out.squared_resultants)
    top_x = -levels.top_inertias[0] * committed.acceleration[levels.top_turns[0]]
    top_y = -levels.top_inertias[1] * committed.acceleration[levels.top_turns[1]]
    raise_overturning(levels, values[out.overturning_shear], out.overturning, top_x, top_y)
    _raise_edge_drifts(levels, values[DRIFT], out)
    record_channels(committed, row, out)
    record_energies(committed, row, out)


@kernel
def add_device_work(deformations: Floats, forces: Floats, roles: Integers, out: Floats) -> None:
    """The work done on all dampers and on all bearings up to each step, by the trapezoid rule, into (step, 2)."""
    for step in range(1, len(out)):
        dampers, bearings = out[step - 1, 0], out[step - 1, 1]
        for row in range(len(roles)):
            work = (deformations[step, row] - deformations[step - 1, row]) * (forces[step, row] + forces[step - 1, row])
            dampers += work / 2 if roles[row] == DAMPER else 0.0
            bearings += work / 2 if roles[row] == BEARING else 0.0
        out[step, 0], out[step, 1] = dampers, bearings
