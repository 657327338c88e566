"""The histories and peaks of a structure with `Readings`. Displacements and shears count from the gravity state."""

from typing import Any

import numpy as np

from yure.base.values import Floats
from yure.compiled import Bundle, called, inlined
from yure.solver.recorders import histories
from yure.solver.recorders.histories import ACCELERATION, DISPLACEMENT, DRIFT, SHEAR, TOTAL_SHEAR, VELOCITY, Histories
from yure.solver.recorders.storeys import Peaks, record_half_cycle
from yure.solver.snapshot import INPUT, Snapshot
from yure.solver.sparse import Indices, dot
from yure.solver.system.levels import LevelTables
from yure.solver.system.readings import Readings
from yure.solver.system.structure import Structure


class Recording(Bundle):
    """What is kept besides `Histories`. A large model cannot keep everything at every step, so this is thinned."""

    readings: Readings
    origin: Floats
    """The displacements under gravity."""
    gravity_shears: Floats
    moved: Floats
    """Scratch: the displacements less `origin`."""
    node_accelerations: Floats
    """(node with a mass; X, Y or Z): the peaks of the absolute acceleration."""
    stride: int
    """Every `stride`-th step goes into the last three fields. With 0 none does."""
    channels: Indices
    displacements: np.ndarray
    """(time, equation), from the gravity state."""
    deformations: np.ndarray
    """(time, channel), as `forces` are."""
    forces: np.ndarray


def bytes_per_row(structure: Structure) -> int:
    return 8 * (structure.equation_count + 2 * len(structure.outputs.names))


def new_recording(structure: Structure, gravity: Snapshot, steps: int, stride: int) -> Recording:
    readings: Any = structure.readings
    length, channels = -(-steps // stride) + 1 if stride else 0, structure.outputs.deformations
    return Recording(
        readings=readings,
        origin=gravity.displacement.copy(),
        gravity_shears=readings.shears.times(gravity.force),
        moved=np.zeros(structure.equation_count),
        node_accelerations=np.zeros((len(readings.nodes.starts) // 3, 3)),
        stride=stride,
        channels=channels,
        displacements=np.zeros((length, structure.equation_count)),
        deformations=np.zeros((length, len(channels))),
        forces=np.zeros((length, len(channels))),
    )


@inlined
def _read_floors(recording: Recording, committed: Snapshot, values: Floats) -> None:
    """Into `values` (quantity, floor, axis)."""
    readings, (x, y) = recording.readings, (committed.ground[0], committed.ground[1])
    for floor in range(values.shape[1]):
        for axis in range(3):
            row, ground = 3 * floor + axis, committed.ground[axis] if axis < 2 else 0.0
            values[DISPLACEMENT, floor, axis] = dot(readings.floors, row, recording.moved)
            values[VELOCITY, floor, axis] = dot(readings.floors, row, committed.velocity)
            values[ACCELERATION, floor, axis] = dot(readings.floors, row, committed.acceleration) + ground
            values[DRIFT, floor, axis] = dot(readings.drifts, row, recording.moved)
            values[SHEAR, floor, axis] = dot(readings.shears, row, committed.force) - recording.gravity_shears[row]
            of_ground = readings.carried[row, 0] * x + readings.carried[row, 1] * y
            values[TOTAL_SHEAR, floor, axis] = 0.0 - dot(readings.inertias, row, committed.acceleration) - of_ground


@inlined
def _raise_peaks(
    levels: LevelTables, values: Floats, supplied: float, time: float, peaks: Peaks, cycles: Floats
) -> bool:
    """As `storeys.record_peaks`, from the floors' `values`."""
    mean_x = mean_y = speed_x = speed_y = 0.0
    collapsed = False
    for floor in range(values.shape[1]):
        mass, x, y = levels.masses[floor, 0], values[DISPLACEMENT, floor, 0], values[DISPLACEMENT, floor, 1]
        mean_x, speed_x = mean_x + mass * x, speed_x + mass * values[VELOCITY, floor, 0]
        mean_y, speed_y = mean_y + mass * y, speed_y + mass * values[VELOCITY, floor, 1]
        drift = values[DRIFT, floor, 0] ** 2 + values[DRIFT, floor, 1] ** 2
        peaks.squared_displacements[floor] = max(peaks.squared_displacements[floor], x * x + y * y)
        peaks.squared_drifts[floor] = max(peaks.squared_drifts[floor], drift)
        collapsed |= drift > levels.collapse_drifts[floor] ** 2
    record_half_cycle(peaks.half_cycle, (mean_x, mean_y), (speed_x, speed_y), supplied, time, cycles)
    return collapsed


@inlined
def _keep_everything(recording: Recording, committed: Snapshot, row: int) -> None:
    for equation in range(len(recording.moved)):
        recording.displacements[row, equation] = recording.moved[equation]
    deformations, forces = recording.deformations[row], recording.forces[row]
    for channel in range(np.uint64(len(recording.channels))):
        deformations[channel] = committed.deformation[recording.channels[channel]]
        forces[channel] = committed.force[recording.channels[channel]]


@called
def record(
    levels: LevelTables, committed: Snapshot, step: int, time: float, recording: Recording, peaks: Peaks, out: Histories
) -> bool:
    """Take in one time step. Returns whether a storey has reached the drift at which it collapses."""
    readings, row = recording.readings, histories.row_of(step, out.stride) if out.stride else 0
    for equation in range(len(recording.moved)):
        recording.moved[equation] = committed.displacement[equation] - recording.origin[equation]
    values = out.floors[row]
    _read_floors(recording, committed, values)
    histories.raise_floor_peaks(values, out.floor_peaks, out.squared_resultants)
    histories.raise_overturning(levels, values[SHEAR], out.overturning, 0.0, 0.0)
    for frame in range(len(readings.frame_storeys)):
        storey = readings.frame_storeys[frame]
        out.edge_drifts[storey, 0] = max(out.edge_drifts[storey, 0], abs(dot(readings.frames, frame, recording.moved)))
    for node in range(len(recording.node_accelerations)):
        for axis in range(3):
            absolute = dot(readings.nodes, 3 * node + axis, committed.acceleration) + committed.ground[axis]
            recording.node_accelerations[node, axis] = max(recording.node_accelerations[node, axis], abs(absolute))
    histories.record_channels(committed, row, out)
    histories.record_energies(committed, row, out)
    if recording.stride and step % recording.stride == 0:
        _keep_everything(recording, committed, step // recording.stride)
    return _raise_peaks(levels, values, committed.energy[INPUT], time, peaks, out.half_cycles)
