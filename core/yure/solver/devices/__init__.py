"""Bearings, and dampers whose force depends on speed. One file a law.

A bearing has two rows, X and Y, and the pairs that couple them; a damper has one row. Its state is kept with the first.
"""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from yure.base.values import Floats, Integers
from yure.compiled import Bundle, called, inlined
from yure.solver.devices import high_damping, lead_rubber, maxwell, sliding
from yure.solver.snapshot import Snapshot

SLIDING, LEAD_RUBBER, HIGH_DAMPING, MAXWELL = range(4)
_LAWS: dict[str, tuple[int, Any]] = {
    **dict.fromkeys(("elastic", "natural-rubber", "bilinear", "slider"), (SLIDING, sliding)),
    "lead-rubber": (LEAD_RUBBER, lead_rubber),
    "high-damping-rubber": (HIGH_DAMPING, high_damping),
    **dict.fromkeys(("oil", "viscous"), (MAXWELL, maxwell)),
}
# After its law's own four, a bearing's state has the squares of its largest displacement and force.
SQUARED_DISPLACEMENT, SQUARED_FORCE, STATE_SIZE = 4, 5, 6


class Devices(Bundle):
    laws: Integers
    rows: Integers
    pairs: Integers
    parameters: Floats


def devices_of(placed: Sequence[tuple[Any, int, int]]) -> Devices:
    """From each device with its first row and its first coupling pair."""
    parameters = np.zeros((len(placed), 5))
    for index, (device, _, _) in enumerate(placed):
        values = _LAWS[device.kind][1].parameters(device)
        parameters[index, : len(values)] = values
    columns = [[_LAWS[device.kind][0], row, pair] for device, row, pair in placed]
    laws, rows, pairs = np.array(columns, dtype=np.int64).T.copy()
    return Devices(laws, rows, pairs, parameters)


@called
def _bear(devices: Devices, index: int, now: Snapshot, trial: Snapshot, rate: float) -> None:
    row, pair, law, p = devices.rows[index], devices.pairs[index], devices.laws[index], devices.parameters[index]
    state, x, y = trial.springs[row], trial.deformation[row], trial.deformation[row + 1]
    dx, dy = x - now.deformation[row], y - now.deformation[row + 1]
    for variable in range(STATE_SIZE):
        state[variable] = now.springs[row, variable]
    if law == SLIDING:
        vx, vy = rate * dx - now.rate[row], rate * dy - now.rate[row + 1]
        fx, fy, xx, yy, xy = sliding.respond(p, state, x, y, dx, dy, math.sqrt(vx * vx + vy * vy), rate)
    elif law == LEAD_RUBBER:
        fx, fy, xx, yy, xy = lead_rubber.respond(p, state, x, y, dx, dy, math.sqrt(state[SQUARED_DISPLACEMENT]))
    else:
        fx, fy, xx, yy, xy = high_damping.respond(p, state, x, y, dx, dy)
    state[SQUARED_DISPLACEMENT] = max(state[SQUARED_DISPLACEMENT], x * x + y * y)
    state[SQUARED_FORCE] = max(state[SQUARED_FORCE], fx * fx + fy * fy)
    trial.force[row], trial.force[row + 1], trial.tangent[row], trial.tangent[row + 1] = fx, fy, xx, yy
    trial.tangent[pair] = trial.tangent[pair + 1] = xy


@inlined
def predict(devices: Devices | None, rows: Any, now: Snapshot, rate: float, residual: Floats) -> None:
    """A damper's force changes even if nothing moves. Allowing for that saves an iteration in most steps."""
    if devices is not None:
        for index in range(len(devices.laws)):
            if devices.laws[index] == MAXWELL:
                row = np.uint64(devices.rows[index])
                speed = now.rate[row]
                steady = maxwell.respond(devices.parameters[index], now.force[row], speed, speed, rate)[0]
                change = steady - now.tangent[row] * 2 * speed / rate - now.force[row]
                for entry in range(rows.starts[row], rows.starts[row + np.uint64(1)]):
                    residual[rows.indices[entry]] -= rows.weights[entry] * change


@inlined
def respond(devices: Devices | None, now: Snapshot, trial: Snapshot, rate: float) -> bool:
    """True if a tangent has changed. `rate` is 2/Δt, or 0 for a slow push."""
    changed = False
    if devices is not None:
        for index in range(len(devices.laws)):
            row = np.uint64(devices.rows[index])
            if devices.laws[index] == MAXWELL:
                speed = rate * (trial.deformation[row] - now.deformation[row]) - now.rate[row]
                trial.force[row], trial.tangent[row] = maxwell.respond(
                    devices.parameters[index], now.force[row], now.rate[row], speed, rate
                )
            else:
                _bear(devices, index, now, trial, rate)
            changed |= trial.tangent[row] != now.tangent[row]
    return changed
