"""Many runs of one small bilinear model at once, one to a vector lane.

It takes the same Newmark steps as `newmark`. Writing each spring's force as k·d − p, with p its plastic part, leaves
one constant matrix for all runs and all steps; p is found by iteration, which converges quickly when the step is short.
"""

import numpy as np

from yure.compiled import Bundle, kernel, vectorised
from yure.solver.audit import LARGEST_ERROR
from yure.solver.damping import Dashpots
from yure.solver.newmark import GroundInput, ground_at
from yure.solver.structure import Row, Structure
from yure.values import Floats

LANES = 32
_ITERATIONS = 40
# The matrices are dense, so beyond this the banded solver is quicker.
_MOST_DOFS = 30
# Rows of `tally`: input energy, then the running half cycle, the last mass-weighted displacement, and the work of
# springs and dashpots.
INPUT, START_X, START_Y, START_INPUT, LARGEST, MEAN_X, MEAN_Y, SPENT = range(8)


@vectorised
def _product(matrix: Floats, values: Floats, out: Floats, total: Floats, kept: float) -> None:
    """out = kept·out + matrix·values"""
    for row in range(matrix.shape[0]):
        for lane in range(LANES):
            total[lane] = kept * out[row * LANES + lane]
        for column in range(matrix.shape[1]):
            if matrix[row, column] != 0:
                for lane in range(LANES):
                    total[lane] += matrix[row, column] * values[column * LANES + lane]
        for lane in range(LANES):
            out[row * LANES + lane] = total[lane]


@vectorised
def _yield(springs: Floats, deformation: Floats, committed: Floats, plastic: Floats, change: Floats) -> bool:
    """Update each spring's plastic force. True if none moved by more than a billionth of its strength."""
    moved = 0
    for row in range(len(springs)):
        softening, intercept = springs[row, 0] - springs[row, 1], springs[row, 2]
        for lane in range(LANES):
            at = row * LANES + lane
            value = min(
                max(committed[at], softening * deformation[at] - intercept), softening * deformation[at] + intercept
            )
            change[at], plastic[at] = value - plastic[at], value
            moved += abs(change[at]) > 1e-9 * intercept
    return moved == 0


@vectorised
def _spend(factors: Floats, new: Floats, old: Floats, plastic: Floats, committed: Floats, spent: Floats) -> None:
    """Add one step's work, less that of k·d, which is stored. `factors` are viscosity over the step."""
    for row in range(len(factors)):
        for lane in range(LANES):
            at = row * LANES + lane
            moved, old[at] = new[at] - old[at], new[at]
            spent[lane] += moved * (factors[row] * moved - (plastic[at] + committed[at]) / 2)


@vectorised
def _spend_on_masses(factors: Floats, new: Floats, old: Floats, spent: Floats) -> None:
    for dof in range(len(factors)):
        for lane in range(LANES):
            spent[lane] += factors[dof] * (new[dof * LANES + lane] - old[dof * LANES + lane]) ** 2


@vectorised
def _advance(
    new: Floats, motion: Floats, rate: float, deformation: Floats, largest: Floats, plastic: Floats, committed: Floats
) -> None:
    size = len(new)
    displacement, velocity, acceleration = motion[:size], motion[size : 2 * size], motion[2 * size : 3 * size]
    for at in range(size):
        speed = rate * (new[at] - displacement[at]) - velocity[at]
        displacement[at], velocity[at], acceleration[at] = (
            new[at],
            speed,
            rate * (speed - velocity[at]) - acceleration[at],
        )
    for at in range(len(largest)):
        largest[at], committed[at] = max(largest[at], abs(deformation[at])), plastic[at]


@vectorised
def _note(gauged: Floats, speeds: Floats, before: Floats, ground: Floats, tally: Floats, squared_peaks: Floats) -> None:
    """`gauged` holds X and Y of the mass-weighted displacement, and then of each gauge."""
    for lane in range(LANES):
        x, y = gauged[lane], gauged[LANES + lane]
        work = (x - tally[MEAN_X * LANES + lane]) * (before[lane] + ground[lane])
        work += (y - tally[MEAN_Y * LANES + lane]) * (before[LANES + lane] + ground[LANES + lane])
        energy = tally[INPUT * LANES + lane] - work / 2
        start_x, start_y, start = (
            tally[START_X * LANES + lane],
            tally[START_Y * LANES + lane],
            tally[START_INPUT * LANES + lane],
        )
        ends = (x - start_x) * speeds[lane] + (y - start_y) * speeds[LANES + lane] < 0
        tally[LARGEST * LANES + lane] = max(tally[LARGEST * LANES + lane], energy - start if ends else 0.0)
        tally[START_X * LANES + lane], tally[START_Y * LANES + lane] = x if ends else start_x, y if ends else start_y
        tally[START_INPUT * LANES + lane] = energy if ends else start
        tally[INPUT * LANES + lane], tally[MEAN_X * LANES + lane], tally[MEAN_Y * LANES + lane] = energy, x, y
        before[lane], before[LANES + lane] = ground[lane], ground[LANES + lane]
    for gauge in range(len(squared_peaks) // LANES):
        for lane in range(LANES):
            x, y = gauged[(2 * gauge + 2) * LANES + lane], gauged[(2 * gauge + 3) * LANES + lane]
            squared_peaks[gauge * LANES + lane] = max(squared_peaks[gauge * LANES + lane], x * x + y * y)


@vectorised
def _turn(cosines: Floats, sines: Floats, x: float, y: float, ground: Floats) -> None:
    for lane in range(LANES):
        ground[lane], ground[LANES + lane] = cosines[lane] * x - sines[lane] * y, sines[lane] * x + cosines[lane] * y


class Matrices(Bundle):
    """`inputs` below is u, v and a, the ground's X and Y, and p, one after another."""

    from_inputs: Floats
    from_plastic: Floats
    rows: Floats
    gauges: Floats
    masses: Floats
    """(X or Y, degree of freedom)"""
    springs: Floats
    row_dashpots: Floats
    mass_dashpots: Floats
    """Viscosities over the step. The second is empty without Rayleigh damping."""
    rate: float


class Lanes(Bundle):
    """Every array has `LANES` values for each of its quantities."""

    cosines: Floats
    sines: Floats
    inputs: Floats
    displacement: Floats
    deformation: Floats
    previous: Floats
    largest: Floats
    committed: Floats
    change: Floats
    gauged: Floats
    speeds: Floats
    before: Floats
    tally: Floats
    squared_peaks: Floats
    total: Floats


def suits(structure: Structure, step: float) -> bool:
    """Small, bilinear and unable to collapse, with a step short enough for the iteration to contract quickly."""
    system = structure.system
    if (
        structure.couplings
        or structure.devices is not None
        or len(system.mass) != structure.floors.dofs.size
        or len(system.mass) > _MOST_DOFS
        or len(structure.rows) > 8 * _MOST_DOFS
        or system.springs.rules.any()
    ):
        return False
    stiffness = _dense(structure, system.initial_tangent) / np.sqrt(np.outer(system.mass, system.mass))
    return bool(not structure.can_collapse and np.abs(stiffness).sum(axis=1).max() * step**2 / 4 < 0.4)


def _rows(structure: Structure, rows: list[Row]) -> Floats:
    dense = np.zeros((len(rows), len(structure.masses)))
    for index, row in enumerate(rows):
        dense[index, list(row)] = list(row.values())
    return dense


def _dense(structure: Structure, tangent: Floats) -> Floats:
    rows = _rows(structure, structure.rows)
    return np.asarray(rows.T * tangent @ rows)


def _damping(structure: Structure, dashpots: Dashpots) -> Floats:
    viscosity = dashpots.stiffness_factors * structure.system.initial_tangent
    return np.asarray(dashpots.mass_factor * np.diag(structure.system.mass) + _dense(structure, viscosity))


def matrices(structure: Structure, dashpots: Dashpots, step: float) -> Matrices:
    """The gauges are the top floor's displacement and then each storey's drift."""
    system, rate = structure.system, 2 / step
    mass, rows, sways = np.diag(system.mass), _rows(structure, structure.rows), np.array([system.mass_x, system.mass_y])
    damping = _damping(structure, dashpots)
    inverse = np.linalg.inv(_dense(structure, system.initial_tangent) + rate * damping + rate**2 * mass)
    top = [{dof: 1.0} for dof in structure.floor_dofs[-1][:2]] + [{}] * (structure.axes == 1)
    drifts = [
        structure.drift_row(storey, unit, centre)
        for storey, centre in enumerate(structure.centres)
        for unit in ((1.0, 0.0), (0.0, 1.0))
    ]
    return Matrices(
        from_inputs=inverse
        @ np.hstack([rate**2 * mass + rate * damping, 2 * rate * mass + damping, mass, -sways.T, rows.T]),
        from_plastic=inverse @ rows.T,
        rows=rows,
        gauges=np.vstack([sways, _rows(structure, top + drifts)]),
        masses=sways,
        springs=np.clip(system.springs.parameters, -1e200, 1e200),
        row_dashpots=dashpots.stiffness_factors * system.initial_tangent / step,
        mass_dashpots=dashpots.mass_factor * system.mass / step if dashpots.mass_factor else np.zeros(0),
        rate=rate,
    )


def at_rest(model: Matrices, cosines: Floats, sines: Floats, first_ground: Floats) -> Lanes:
    (rows, dofs), gauges = model.rows.shape, len(model.gauges)
    cosines, sines = (np.pad(values, (0, LANES - len(values))) for values in (cosines, sines))
    sizes = (3 * dofs + 2 + rows, dofs, rows, rows, rows, rows, rows, gauges, 2, 2, 8, gauges // 2 - 1, 1)
    lanes = Lanes(cosines, sines, *(np.zeros(size * LANES) for size in sizes))
    ground = np.array(
        [cosines * first_ground[0] - sines * first_ground[1], sines * first_ground[0] + cosines * first_ground[1]]
    )
    lanes.before[:] = ground.ravel()
    lanes.inputs[2 * dofs * LANES : 3 * dofs * LANES] = -((model.masses != 0).T @ ground).ravel()
    return lanes


@kernel
def advance(model: Matrices, lanes: Lanes, record: GroundInput, first: int, last: int) -> bool:
    """`record` gives the unscaled record. False if an iteration did not settle."""
    size = len(lanes.displacement)
    ground, plastic = lanes.inputs[3 * size : 3 * size + 2 * LANES], lanes.inputs[3 * size + 2 * LANES :]
    for step in range(first + 1, last + 1):
        x, y = ground_at(record, float(step))
        _turn(lanes.cosines, lanes.sines, x, y, ground)
        matrix, values, settled = model.from_inputs, lanes.inputs, False
        for iteration in range(_ITERATIONS):
            _product(matrix, values, lanes.displacement, lanes.total, 1.0 if iteration else 0.0)
            _product(model.rows, lanes.displacement, lanes.deformation, lanes.total, 0.0)
            settled = _yield(model.springs, lanes.deformation, lanes.committed, plastic, lanes.change)
            if settled:
                break
            matrix, values = model.from_plastic, lanes.change
        if not settled:
            return False
        spent = lanes.tally[SPENT * LANES :]
        _spend(model.row_dashpots, lanes.deformation, lanes.previous, plastic, lanes.committed, spent)
        _spend_on_masses(model.mass_dashpots, lanes.displacement, lanes.inputs, spent)
        _advance(
            lanes.displacement, lanes.inputs, model.rate, lanes.deformation, lanes.largest, plastic, lanes.committed
        )
        _product(model.gauges, lanes.displacement, lanes.gauged, lanes.total, 0.0)
        _product(model.masses, lanes.inputs[size:], lanes.speeds, lanes.total, 0.0)
        _note(lanes.gauged, lanes.speeds, lanes.before, ground, lanes.tally, lanes.squared_peaks)
    return True


def is_sound(structure: Structure, dashpots: Dashpots, model: Matrices, lanes: Lanes) -> bool:
    """The audit of `yure.solver.audit`, for all lanes as they stand."""
    system, count = structure.system, len(structure.masses)
    parts = np.split(lanes.inputs.reshape(-1, LANES), [count, 2 * count, 3 * count, 3 * count + 2])
    displacement, velocity, acceleration, ground, plastic = parts
    mass, stiffness = system.mass[:, None], system.initial_tangent[:, None]
    deformation, tally = model.rows @ displacement, lanes.tally.reshape(-1, LANES)
    stored = ((mass * velocity**2).sum(axis=0) + (stiffness * deformation**2).sum(axis=0)) / 2
    missing = np.abs(tally[INPUT] - tally[SPENT] - stored)
    forces = model.rows.T @ (stiffness * deformation - plastic) + _damping(structure, dashpots) @ velocity
    error = np.abs(forces + mass * acceleration + model.masses.T @ ground)
    reached = np.minimum(stiffness * lanes.largest.reshape(-1, LANES), model.springs[:, 2:3])
    return bool(
        np.all(missing <= LARGEST_ERROR * np.maximum(tally[INPUT], tally[LARGEST]))
        and np.all(error <= LARGEST_ERROR * np.abs(model.rows.T) @ reached)
    )
