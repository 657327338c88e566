"""The peaks that every run keeps: each floor's displacement and drift, and the input energy of a half cycle."""

import numpy as np

from yure.base.values import Floats
from yure.compiled import Bundle, inlined
from yure.solver.snapshot import INPUT, Snapshot
from yure.solver.system.levels import Levels, LevelTables, storey_drifts

# The half cycle that is under way: the mean displacement and the input energy at its start. Then the number of half
# cycles so far, and the largest input energy of any.
START_X, START_Y, START_INPUT, COUNT, LARGEST = range(5)


class Peaks(Bundle):
    squared_drifts: Floats
    """Of each storey's resultant, as the next is of each floor's."""
    squared_displacements: Floats
    half_cycle: Floats
    drifts: Floats
    """(storey, axis) in the latest step."""


def no_peaks(levels: Levels) -> Peaks:
    return Peaks(
        np.zeros(levels.count), np.zeros(levels.count), np.zeros(LARGEST + 1), np.zeros(levels.equations.shape)
    )


@inlined
def record_half_cycle(
    cycle: Floats, mean: tuple[float, float], speed: tuple[float, float], supplied: float, time: float, out: Floats
) -> None:
    """A half cycle ends where the mean displacement stops moving away from where the last one ended.

    Along one axis that is each peak of the displacement. On a circular orbit it is each half turn.
    """
    if (mean[0] - cycle[START_X]) * speed[0] + (mean[1] - cycle[START_Y]) * speed[1] < 0:
        count, gained = int(cycle[COUNT]), supplied - cycle[START_INPUT]
        if count < len(out):
            out[count, 0], out[count, 1], cycle[COUNT] = time, gained, count + 1
        cycle[START_X], cycle[START_Y], cycle[START_INPUT] = mean[0], mean[1], supplied
        cycle[LARGEST] = max(cycle[LARGEST], gained)


@inlined
def record_peaks(levels: LevelTables, committed: Snapshot, time: float, peaks: Peaks, half_cycles: Floats) -> bool:
    """Take in one time step. Returns whether a storey has reached the drift at which it collapses."""
    equations, axes, collapsed = levels.equations, levels.equations.shape[1], False
    storey_drifts(levels, committed.displacement, peaks.drifts)
    mean_x = mean_y = speed_x = speed_y = 0.0
    for floor in range(np.uint64(len(equations))):
        mass, x, y = levels.masses[floor, 0], committed.displacement[equations[floor, 0]], 0.0
        mean_x, speed_x = mean_x + mass * x, speed_x + mass * committed.velocity[equations[floor, 0]]
        drift = peaks.drifts[floor, 0] ** 2
        if axes > 1:
            y = committed.displacement[equations[floor, 1]]
            mean_y, speed_y = mean_y + mass * y, speed_y + mass * committed.velocity[equations[floor, 1]]
            drift += peaks.drifts[floor, 1] ** 2
        peaks.squared_displacements[floor] = max(peaks.squared_displacements[floor], x * x + y * y)
        peaks.squared_drifts[floor] = max(peaks.squared_drifts[floor], drift)
        collapsed |= drift > levels.collapse_drifts[floor] ** 2
    record_half_cycle(
        peaks.half_cycle, (mean_x, mean_y), (speed_x, speed_y), committed.energy[INPUT], time, half_cycles
    )
    return collapsed
