"""A bearing or a damper driven alone along a path, as in a testing machine."""

import numpy as np
from numpy.typing import ArrayLike

from yure.base.values import Floats
from yure.compiled import kernel
from yure.model.components.bearings import Bearing
from yure.model.components.dampers import Damper
from yure.solver import devices
from yure.solver.snapshot import Snapshot, empty_snapshot
from yure.solver.springs import drive


@kernel
def _drive(
    table: devices.Devices, now: Snapshot, trial: Snapshot, path: Floats, speeds: Floats, rate: float, out: Floats
) -> None:
    for step in range(len(path)):
        for axis in range(2):
            trial.deformation[axis], trial.rate[axis] = path[step, axis], speeds[step, axis]
        devices.respond(table, now, trial, rate)
        out[step, 0], out[step, 1] = trial.force[0], trial.force[1]
        now, trial = trial, now


def drive_device(device: Bearing | Damper, path: ArrayLike, step: float | None = None) -> Floats:
    """The forces (point, X or Y) along `path`, whose points are `step` seconds apart; without one, slowly."""
    points = np.array(path, dtype=float)
    if (spring := getattr(device, "spring", None)) is not None:
        return np.column_stack([drive(spring, points[:, 0])[0], 0 * points[:, 1]])
    speeds = np.gradient(points, step, axis=0) if step else 0 * points
    now, trial = (empty_snapshot(0, 2, devices.STATE_SIZE, np.zeros(4)) for _ in range(2))
    _drive(
        devices.devices_of([(device, 0, 2)]), now, trial, points, speeds, 2 / step if step else 0.0, out := 0 * points
    )
    return out
