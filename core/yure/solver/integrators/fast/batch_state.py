"""What `newmark_batch` works on: a spring model's matrices, and the state of a batch of its runs."""

from collections.abc import Sequence
from itertools import accumulate

import numpy as np

from yure.base.values import Floats, Integers
from yure.compiled import Bundle
from yure.compiled.vectors import aligned
from yure.solver.elements import SPRINGS_ALONE
from yure.solver.integrators.ground import Shaking
from yure.solver.linear.ordering import band_width
from yure.solver.materials.hysteresis import RAMBERG_OSGOOD, branch, ramberg_osgood
from yure.solver.materials.hysteresis.table import SpringTable
from yure.solver.sparse import LinearForm, Sparse
from yure.solver.system.damping import Dashpots
from yure.solver.system.structure import Structure, System

BATCH_SIZE = 16
_MOST_SPRINGS = 600
# The parts of `Batch.springs`. First the committed deformation, force, tangent and rate; the force with the dashpot's;
# and the peak deformation.
D, F, K, DEFORMATION_RATE, TOTAL_FORCE, PEAK = range(6)
# Then the spring's branch, and that of a Ramberg–Osgood spring, as their rules keep them.
LOW, HIGH, SENSE, ORIGIN_D, ORIGIN_F, CURVED = range(6, 12)
# Then the trial's values. STIFFNESS is k + (2/Δt)·c.
TRIAL_D, TRIAL_F, TRIAL_K, VISCOSITY, TRIAL_TOTAL_FORCE, STIFFNESS = range(12, 18)
# The parts of `Batch.equations`: u, u̇ and ü; the step's Δu so far; the load; and one iteration's correction.
U, V, A, INCREMENT, LOAD, CORRECTION = range(6)
# The rows of `Batch.totals`: the input energy, and the work on springs and dashpots; the half cycle under way, and the
# largest momentary input energy; the ground's acceleration at the start of the step and at its end.
INPUT, ABSORBED, START_X, START_Y, START_INPUT, MOMENTARY, GROUND_X, GROUND_Y, NEXT_X, NEXT_Y = range(10)
# The rows of `Batch.shaking`. The first three are those of `Shaking`, and the last is each run's number in the batch.
SAMPLES_PER_STEP, COSINE, SINE, NUMBER = range(4)


class BatchModel(Bundle):
    system: System
    springs: SpringTable
    assembly: Sparse
    """From the springs' stiffnesses to the terms of the band."""
    peak_forms: Sparse
    """X and Y of the top's displacement, and then of each storey's drift."""
    band_width: int
    stiffness_damping: Floats
    mass_damping: float
    follows_tangent: bool
    tolerances: Floats
    """The error that is allowed in each spring's force."""
    is_curved: bool
    """Whether any spring follows Ramberg and Osgood."""
    two_over_dt: float


class Batch(Bundle):
    """Arrays of floats end in an axis of runs, except the samples and the rules' own states."""

    samples: Floats
    """Of all the batch's motions, one after another."""
    spans: Integers
    """For each motion: where its samples start and end, and its first run."""
    shaking: Floats
    springs: Floats
    equations: Floats
    band: Floats
    totals: Floats
    squared_peaks: Floats
    """Of the resultants of `BatchModel.peak_forms`."""
    committed: Floats
    """(spring, run, variable): the rules' states."""
    trial: Floats
    reversals: Floats
    leaving: Integers
    """For each spring, a bit mask of the runs in which the trial leaves its branch."""
    failed: Integers
    """One number: a bit mask of the runs that have not converged, or have failed the balance check."""


def suits(structure: Structure, dashpots: Dashpots) -> bool:
    """Whether the model is only springs between floors, cannot collapse, and has no modal damping."""
    return (
        structure.mix is SPRINGS_ALONE
        and not (len(dashpots.modal) or structure.can_collapse or structure.system.constant_load.any())
        and structure.equation_count == structure.levels.equations.size
        and structure.deformation_count <= _MOST_SPRINGS
    )


def batch_model(structure: Structure, dashpots: Dashpots, step: float) -> BatchModel:
    width, levels, springs = band_width(structure.tops), structure.levels, structure.groups[0].springs
    terms: list[LinearForm] = [{} for _ in range(structure.equation_count * width)]
    for spring in range(structure.deformation_count):
        row = structure.system.compatibility.row(spring)
        for i, j in ((i, j) for i in row for j in row if i <= j):
            terms[i * width + j - i][spring] = row[i] * row[j]
    top = [{equation: 1.0} for equation in levels.equations[-1].tolist()]
    drifts = (
        [levels.drift.row(storey * levels.axes + axis) for axis in range(levels.axes)] for storey in range(levels.count)
    )
    index = structure.elements
    strengths = [getattr(index.elements[each].spec.laws()[0], "yield_force", 1.0) for each in index.owners]
    return BatchModel(
        system=structure.system,
        springs=springs,
        assembly=Sparse.of(terms),
        peak_forms=Sparse.of([form for forms in (top, *drifts) for form in (*forms, {})[:2]]),
        band_width=width,
        stiffness_damping=dashpots.stiffness_factors,
        mass_damping=float(dashpots.mass_factor),
        follows_tangent=dashpots.follow_tangent,
        tolerances=1e-7 * np.array(strengths),
        is_curved=RAMBERG_OSGOOD in springs.rules,
        two_over_dt=2 / step,
    )


def at_rest(model: BatchModel, grounds: Sequence[Shaking]) -> Batch:
    """Places in the batch that are left over get no shaking. This holds up other threads, so it does little."""
    system, shaking = model.system, aligned(NUMBER + 1, BATCH_SIZE)
    shaking[NUMBER] = range(BATCH_SIZE)
    firsts = [run for run, each in enumerate(grounds) if not run or each.samples is not grounds[run - 1].samples]
    ends = [0, *accumulate(len(grounds[run].samples) for run in firsts)]
    count, size = len(system.initial_tangent), len(system.mass)
    springs, equations, totals = (
        aligned(STIFFNESS + 1, count, BATCH_SIZE),
        aligned(CORRECTION + 1, size, BATCH_SIZE),
        aligned(10, BATCH_SIZE),
    )
    shaking[:NUMBER, : len(grounds)] = np.transpose([each[1:4] for each in grounds])
    states = np.zeros((2, count, BATCH_SIZE, max(model.springs.state_size, branch.SIZE, ramberg_osgood.STATE_SIZE)))
    return Batch(
        samples=np.vstack([grounds[run].samples for run in firsts]) if len(firsts) > 1 else grounds[0].samples,
        spans=np.array(list(zip(ends, ends[1:], firsts, strict=False)), dtype=np.int64),
        shaking=shaking,
        springs=springs,
        equations=equations,
        band=aligned(size * model.band_width, BATCH_SIZE),
        totals=totals,
        squared_peaks=aligned(len(model.peak_forms.starts) // 2, BATCH_SIZE),
        committed=states[0],
        trial=states[1],
        reversals=np.empty((count, BATCH_SIZE, model.springs.reversal_count, 2)),
        leaving=np.zeros(count, dtype=np.int64),
        failed=np.zeros(1, dtype=np.int64),
    )
