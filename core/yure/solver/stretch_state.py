"""What `stretches` works on: a small spring model's matrices as dense vectors, and the peaks of its steps."""

import numpy as np

from yure.base.values import Floats
from yure.compiled import Bundle
from yure.compiled.vectors import WIDTH, aligned
from yure.solver import hysteresis, lane_state
from yure.solver.damping import Dashpots
from yure.solver.hysteresis import branch
from yure.solver.recording import DISPLACEMENT, DRIFT, QUANTITIES, Histories, Peaks
from yure.solver.structure import Row, Structure

# Rows of `Maps.vectors`. The last two are 1 in the lanes of X, and of Y.
MASS, IS_X, IS_Y = range(3)
# What `Maps.outputs` gives from displacements, and then from forces on the floors.
DRIFTS, NEAR_EDGE, FAR_EDGE, SHEARS, OVERTURNING = range(5)
# Rows of `Stretch.scratch`.
LOW, HIGH, WAY, VISCOSITY, RESIDUAL, MOVE, FORCE, DRAG, INERTIA = range(9)
# Rows of `Stretch.peaks`. Those before are the quantities of `recording`, and OVERTURNED: each as a size, and as the
# square of its resultant.
OVERTURNED = QUANTITIES
EDGE_DRIFTS, FORCES, WORK = range(2 * OVERTURNED + 2, 2 * OVERTURNED + 5)


class Maps(Bundle):
    """Each matrix is stored by columns."""

    dofs: int
    """0 if the model does not suit."""
    axes: int
    vectors: Floats
    deforming: Floats
    resisting: Floats
    outputs: Floats


class Stretch(Bundle):
    maps: Maps
    flexibility: Floats
    """The inverse of a step's matrix."""
    scratch: Floats
    branch: Floats
    peaks: Floats


def _suits(structure: Structure, dashpots: Dashpots) -> bool:
    return (
        lane_state.suits(structure, dashpots)
        and max(len(structure.masses), len(structure.rows)) <= WIDTH
        and np.array_equal(structure.reported_rows, range(len(structure.rows)))
        and hysteresis.CURVED_RULE not in structure.system.springs.rules
    )


def _dense(rows: list[Row], size: int) -> Floats:
    found = np.zeros((len(rows), size))
    for line, row in zip(found, rows, strict=True):
        line[list(row)] = list(row.values())
    return found


def _outputs(structure: Structure) -> Floats:
    """(output, floor and axis, degree of freedom)"""
    floors, size, rows = structure.floors, len(structure.masses), list[Row]()
    count, axes = floors.dofs.shape
    for storey in range(count):
        rows += structure.centre_drift_rows(storey)[:axes] + ([structure.twist_row(storey)] if axes == 3 else [])
    drifts = _dense(rows, size)
    edges = np.zeros((2, count, axes, size))
    if axes == 3:
        own = drifts.reshape(count, axes, size)
        edges[:, :, :2] = own[:, :2] + np.moveaxis(floors.edge_arms, 2, 0)[..., None] * own[:, 2:]
    shears = np.linalg.inv(drifts.T)
    levers = np.kron(np.triu(np.tile(floors.heights, (count, 1))), np.eye(axes))
    return np.array([drifts, *edges.reshape(2, size, size), shears, levers @ shears])


def maps(structure: Structure, dashpots: Dashpots) -> Maps | None:
    """All spring models get one, so that they share one compiled solver."""
    if structure.members or structure.sections or structure.devices:
        return None
    size = len(structure.masses) * _suits(structure, dashpots)
    vectors, (deforming, resisting) = aligned(IS_Y + 1, WIDTH), aligned(2, WIDTH, WIDTH)
    outputs = aligned(WIDTH, OVERTURNING + 1, WIDTH)
    if size:
        axis, rows = np.arange(size) % structure.axes, _dense(structure.rows, size)
        vectors[:, :size] = structure.masses, axis == 0, axis == 1
        deforming[:size, : len(rows)], resisting[: len(rows), :size] = rows.T, rows
        outputs[:size, :, :size] = np.moveaxis(_outputs(structure), 2, 0)
    return Maps(size, structure.axes, vectors, deforming, resisting, outputs)


def unused(own: Maps) -> Stretch:
    block = aligned(WIDTH + INERTIA + WORK + 2, WIDTH)
    return Stretch(own, block[:WIDTH], block[WIDTH : -WORK - 1], np.zeros(branch.SIZE), block[-WORK - 1 :])


def hand_over(stretch: Stretch | None, peaks: Peaks, out: Histories) -> None:
    """Join the peaks of the stretches so far to those of the main solver's steps."""
    if stretch is None or not stretch.maps.dofs:
        return
    axes = stretch.maps.axes
    own = stretch.peaks[:, : stretch.maps.dofs].reshape(WORK + 1, -1, axes)
    sizes = own[:EDGE_DRIFTS:2]
    squares = own[1:EDGE_DRIFTS:2, :, 0] if axes > 1 else sizes[..., 0] ** 2
    pairs = [(peaks.squared_displacements, squares[DISPLACEMENT]), (peaks.squared_drifts, squares[DRIFT])]
    if out.stride:
        out.work[:] += stretch.peaks[WORK, : len(out.work)]
        pairs += [
            (out.floor_peaks, sizes[:QUANTITIES]),
            (out.squared_resultants, squares[:QUANTITIES]),
            (out.overturning[:, : min(axes, 2)], sizes[OVERTURNED, :, :2]),
            (out.overturning[:, 2], squares[OVERTURNED]),
            (out.edge_drifts, own[EDGE_DRIFTS, :, :2]),
            (out.peak_forces, stretch.peaks[FORCES, : len(out.work)]),
        ]
    for known, more in pairs:
        np.maximum(known, more, out=known)
    stretch.peaks[:] = 0.0
