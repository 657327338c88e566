"""What `lanes` works on: a spring model's matrices, and the state of its runs, with their audit."""

from collections.abc import Sequence

import numpy as np

from yure.compiled import Bundle
from yure.compiled.vectors import aligned
from yure.solver import hysteresis
from yure.solver.audit import LARGEST_ERROR
from yure.solver.damping import Dashpots
from yure.solver.ground import Shaking
from yure.solver.hysteresis import branch, ramberg_osgood
from yure.solver.structure import Row, Sparse, Structure, System
from yure.values import Floats, Integers

LANES = 16
_MOST_ROWS = 600
# The parts of `Lanes.springs`. NEW_… are the trial's, and CARRIED is the force with the dashpot's.
(D, F, K, SPEED, CARRIED, LARGEST, LOW, HIGH, WAY, ORIGIN_D, ORIGIN_F, CURVED) = range(12)
NEW_D, NEW_F, NEW_K, VISCOSITY, PULL, STIFFNESS = range(12, 18)
# The parts of `Lanes.dofs`.
U, V, A, MOVE, LOAD, CHANGE = range(6)
# Rows of `Lanes.tally`: energies, the running half cycle, and the last ground acceleration.
INPUT, SPENT, START_X, START_Y, START_INPUT, MOMENTARY, GROUND_X, GROUND_Y, NEXT_X, NEXT_Y = range(10)
# Rows of `Lanes.shaking`: samples a step, the turn times the scale, and the lane's number.
PACE, COSINE, SINE, PLACE = range(4)


class LaneModel(Bundle):
    system: System
    assembly: Sparse
    """From the springs' stiffnesses to the entries of the band."""
    gauges: Sparse
    """X and Y of the top's displacement, and then of each storey's drift."""
    dense: Floats
    """(degree of freedom, spring): `system.columns`, for the audit."""
    band_width: int
    stiffness_damping: Floats
    mass_damping: float
    follows_tangent: bool
    tolerances: Floats
    """Of each spring's force."""
    is_curved: bool
    rate: float


class Lanes(Bundle):
    """Arrays of floats end in an axis of lanes, except the rules' own and the samples."""

    samples: Floats
    """All the motions', one after another."""
    spans: Integers
    """For each stretch of lanes with one motion: where its samples start and end, and the first lane."""
    shaking: Floats
    springs: Floats
    dofs: Floats
    band: Floats
    tally: Floats
    squared_peaks: Floats
    committed: Floats
    """(spring, lane, variable): the rules' states."""
    trial: Floats
    memory: Floats
    leaving: Integers
    """For each spring, a bit for each lane whose trial is off its branch."""
    failed: Integers
    """One number, with a bit for each lane that has not converged."""


def suits(structure: Structure, dashpots: Dashpots) -> bool:
    """Springs between floors that cannot collapse."""
    plain = not (structure.couplings or structure.devices or len(dashpots.modal) or structure.can_collapse)
    return plain and len(structure.masses) == structure.floors.dofs.size and len(structure.rows) <= _MOST_ROWS


def _sparse(rows: Sequence[Row]) -> Sparse:
    return Sparse(
        np.cumsum([0, *map(len, rows)]).astype(np.uint32),
        np.array([index for row in rows for index in row], dtype=np.uint32),
        np.array([weight for row in rows for weight in row.values()], dtype=float),
    )


def dense_rows(rows: Sequence[Row], size: int) -> Floats:
    found = np.zeros((len(rows), size))
    for line, row in zip(found, rows, strict=True):
        line[list(row)] = list(row.values())
    return found


def lane_model(structure: Structure, dashpots: Dashpots, step: float) -> LaneModel:
    width = structure.band_width
    entries: list[Row] = [{} for _ in range(len(structure.masses) * width)]
    for spring, row in enumerate(structure.rows):
        for i, j in ((i, j) for i in row for j in row if i <= j):
            entries[i * width + j - i][spring] = row[i] * row[j]
    top: list[Row] = [{dof: 1.0} for dof in structure.floor_dofs[-1][:2]] + [{}] * (structure.axes == 1)
    drifts = [row for storey in range(len(structure.centres)) for row in structure.centre_drift_rows(storey)]
    strengths = np.array([getattr(each, "yield_force", 1.0) for each in structure.resisters])
    return LaneModel(
        system=structure.system,
        assembly=_sparse(entries),
        gauges=_sparse(top + drifts),
        dense=dense_rows(structure.rows, len(structure.masses)).T.copy(),
        band_width=width,
        stiffness_damping=dashpots.stiffness_factors,
        mass_damping=float(dashpots.mass_factor),
        follows_tangent=dashpots.follow_tangent,
        tolerances=1e-7 * strengths,
        is_curved=bool(np.any(structure.system.springs.rules == hysteresis.CURVED_RULE)),
        rate=2 / step,
    )


def at_rest(model: LaneModel, grounds: Sequence[Shaking]) -> Lanes:
    """Lanes that are left over stand still."""
    system, shaking = model.system, aligned(PLACE + 1, LANES)
    shaking[PLACE] = range(LANES)
    firsts = [lane for lane, each in enumerate(grounds) if not lane or each.samples is not grounds[lane - 1].samples]
    ends = np.cumsum([0, *(len(grounds[lane].samples) for lane in firsts)])
    count, size = len(system.initial_tangent), len(system.mass)
    springs, dofs, tally = aligned(STIFFNESS + 1, count, LANES), aligned(CHANGE + 1, size, LANES), aligned(10, LANES)
    pace, cosine, sine, x, y = np.array([(*each[1:4], *each.samples[0].tolist()) for each in grounds]).T
    shaking[:PLACE, : len(grounds)] = pace, cosine, sine
    tally[GROUND_X : GROUND_Y + 1, : len(grounds)] = cosine * x - sine * y, sine * x + cosine * y
    springs[K] = system.initial_tangent[:, None]
    dofs[A] = -(np.column_stack([system.mass_x, system.mass_y]) != 0).astype(float) @ tally[[GROUND_X, GROUND_Y]]
    states = np.zeros((2, count, LANES, max(system.springs.state_size, branch.SIZE, ramberg_osgood.STATE_SIZE)))
    return Lanes(
        samples=np.vstack([grounds[lane].samples for lane in firsts]),
        spans=np.column_stack([ends[:-1], ends[1:], firsts]).astype(np.int64),
        shaking=shaking,
        springs=springs,
        dofs=dofs,
        band=aligned(size * model.band_width, LANES),
        tally=tally,
        squared_peaks=aligned(len(model.gauges.starts) // 2, LANES),
        committed=states[0],
        trial=states[1],
        memory=np.empty((count, LANES, hysteresis.MEMORY_DEPTH * bool(system.springs.memory_depth), 2)),
        leaving=np.zeros(count, dtype=np.int64),
        failed=np.zeros(1, dtype=np.int64),
    )


def are_sound(structure: Structure, model: LaneModel, lanes: Lanes) -> np.ndarray:
    """The audit of `yure.solver.audit`, for each lane as it stands."""
    system, tally, (_, velocity, acceleration) = structure.system, lanes.tally, lanes.dofs[: A + 1]
    mass, dense = system.mass[:, None], model.dense
    missing = np.abs(tally[INPUT] - tally[SPENT] - (mass * velocity**2).sum(axis=0) / 2)
    loads = np.column_stack([system.mass_x, system.mass_y]) @ tally[[GROUND_X, GROUND_Y]]
    error = np.abs(dense @ lanes.springs[CARRIED] + mass * (acceleration + model.mass_damping * velocity) + loads)
    reached = np.minimum(system.initial_tangent[:, None] * lanes.springs[LARGEST], 1e7 * model.tolerances[:, None])
    reached = np.maximum(reached, np.abs(lanes.springs[CARRIED]))
    return np.asarray(
        (missing <= LARGEST_ERROR * np.maximum(tally[INPUT], tally[MOMENTARY]))
        & np.all(error <= LARGEST_ERROR * np.abs(dense) @ reached + 1e-9 * np.abs(loads).max(axis=0), axis=0)
        & (lanes.failed >> np.arange(LANES) & 1 == 0)
    )
