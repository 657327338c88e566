"""What `lanes` works on: a spring model's matrices, and the state of its runs."""

from collections.abc import Sequence
from itertools import accumulate

import numpy as np

from yure.base.values import Floats, Integers
from yure.compiled import Bundle
from yure.compiled.vectors import aligned
from yure.solver import hysteresis
from yure.solver.damping import Dashpots
from yure.solver.ground import Shaking
from yure.solver.hysteresis import branch, ramberg_osgood
from yure.solver.structure import Row, Sparse, Structure, System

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
    """One number, with a bit for each lane that has not converged, or has failed its audit."""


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
        band_width=width,
        stiffness_damping=dashpots.stiffness_factors,
        mass_damping=float(dashpots.mass_factor),
        follows_tangent=dashpots.follow_tangent,
        tolerances=1e-7 * strengths,
        is_curved=bool(np.any(structure.system.springs.rules == hysteresis.CURVED_RULE)),
        rate=2 / step,
    )


def at_rest(model: LaneModel, grounds: Sequence[Shaking]) -> Lanes:
    """Lanes that are left over stand still. Most is left to the kernel, as this holds up the other threads."""
    system, shaking = model.system, aligned(PLACE + 1, LANES)
    shaking[PLACE] = range(LANES)
    firsts = [lane for lane, each in enumerate(grounds) if not lane or each.samples is not grounds[lane - 1].samples]
    ends = [0, *accumulate(len(grounds[lane].samples) for lane in firsts)]
    count, size = len(system.initial_tangent), len(system.mass)
    springs, dofs, tally = aligned(STIFFNESS + 1, count, LANES), aligned(CHANGE + 1, size, LANES), aligned(10, LANES)
    shaking[:PLACE, : len(grounds)] = np.transpose([each[1:4] for each in grounds])
    states = np.zeros((2, count, LANES, max(system.springs.state_size, branch.SIZE, ramberg_osgood.STATE_SIZE)))
    return Lanes(
        samples=np.vstack([grounds[lane].samples for lane in firsts]) if len(firsts) > 1 else grounds[0].samples,
        spans=np.array(list(zip(ends, ends[1:], firsts, strict=False)), dtype=np.int64),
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
