"""What `linear_steps` works on: a small spring model's matrices as the processor's vectors, and its steps' peaks."""

import numpy as np

from yure.base.values import Floats
from yure.compiled import Bundle
from yure.compiled.vectors import WIDTH, aligned
from yure.solver.elements import SPRINGS_ALONE
from yure.solver.integrators.fast import batch_state
from yure.solver.materials.hysteresis import RAMBERG_OSGOOD, branch
from yure.solver.materials.hysteresis.table import SpringTable
from yure.solver.recorders.histories import DISPLACEMENT, DRIFT, QUANTITIES, Histories
from yure.solver.recorders.storeys import Peaks
from yure.solver.system.damping import Dashpots
from yure.solver.system.structure import Structure

# The rows of `LinearModel.vectors`. IS_X is 1 for the equations that are sways along X, and IS_Y likewise.
MASS, IS_X, IS_Y = range(3)
# What `LinearModel.outputs` gives: three quantities from the displacements, and two from the floors' forces.
DRIFTS, NEAR_EDGE, FAR_EDGE, SHEARS, OVERTURNING = range(5)
# The rows of `LinearState.scratch`. The first three are each spring's branch.
LOW, HIGH, SENSE, VISCOSITY, RESIDUAL, INCREMENT, FORCE, VISCOUS_FORCE, INERTIA = range(9)
# `LinearState.peaks` has two rows for each quantity of `histories`, and two for the overturning moment: the magnitudes,
# and the squares of the resultants. The last row is the drifts of the outer frames.
OVERTURNING_MOMENT = QUANTITIES
EDGE_DRIFTS = 2 * OVERTURNING_MOMENT + 2


class LinearModel(Bundle):
    """Each matrix is stored by columns."""

    equations: int
    """Their number, or 0 if the model does not suit linear steps."""
    axes: int
    springs: SpringTable
    vectors: Floats
    compatibility: Floats
    """B"""
    equilibrium: Floats
    """Bᵀ"""
    outputs: Floats


class LinearState(Bundle):
    model: LinearModel
    flexibility: Floats
    """The inverse of the step's matrix."""
    scratch: Floats
    branch: Floats
    """Room for a bilinear spring's branch, which it does not keep itself."""
    peaks: Floats


def _suits(structure: Structure, dashpots: Dashpots) -> bool:
    """The model must fit into one vector, with its floors and springs in the order of the results."""
    return (
        batch_state.suits(structure, dashpots)
        and max(structure.equation_count, structure.deformation_count) <= WIDTH
        and structure.levels.equations.ravel().tolist() == [*range(structure.equation_count)]
        and structure.outputs.deformations.tolist() == [*range(structure.deformation_count)]
        and -1 not in structure.outputs.signs
        and RAMBERG_OSGOOD not in structure.groups[0].springs.rules
    )


def _outputs(structure: Structure) -> Floats:
    """(output, floor and axis, equation)"""
    levels, size = structure.levels, structure.equation_count
    by_storey, edges = levels.drift_matrix(), np.zeros((2, levels.count, levels.axes, size))
    if levels.axes == 3:
        edges[:, :, :2] = by_storey[:, :2] + np.moveaxis(levels.edge_arms, 2, 0)[..., None] * by_storey[:, 2:]
    drifts = by_storey.reshape(size, size)
    shears = np.linalg.inv(drifts.T)
    levers = np.kron(np.triu(np.tile(levels.heights, (levels.count, 1))), np.eye(levels.axes))
    return np.array([drifts, *edges.reshape(2, size, size), shears, levers @ shears])


def linear_model(structure: Structure, dashpots: Dashpots) -> LinearModel | None:
    """Every model of springs alone gets one, even if it does not suit, so that they share one compiled integrator."""
    if structure.mix is not SPRINGS_ALONE:
        return None
    size = structure.equation_count if _suits(structure, dashpots) else 0
    vectors, (compatibility, equilibrium) = aligned(IS_Y + 1, WIDTH), aligned(2, WIDTH, WIDTH)
    outputs = aligned(WIDTH, OVERTURNING + 1, WIDTH)
    if size:
        axis, b = np.arange(size) % structure.axes, structure.system.compatibility.dense(size)
        vectors[:, :size] = structure.system.mass, axis == 0, axis == 1
        compatibility[:size, : len(b)], equilibrium[: len(b), :size] = b.T, b
        outputs[:size, :, :size] = np.moveaxis(_outputs(structure), 2, 0)
    return LinearModel(size, structure.axes, structure.groups[0].springs, vectors, compatibility, equilibrium, outputs)


def new_linear_state(model: LinearModel) -> LinearState:
    scratch, peaks = WIDTH, WIDTH + INERTIA + 1
    block = aligned(peaks + EDGE_DRIFTS + 1, WIDTH)
    return LinearState(model, block[:scratch], block[scratch:peaks], np.zeros(branch.SIZE), block[peaks:])


def merge_peaks(linear: LinearState | None, peaks: Peaks, out: Histories) -> None:
    """Join the peaks of the linear steps so far to those of the ordinary steps."""
    if linear is None or not linear.model.equations:
        return
    axes = linear.model.axes
    own = linear.peaks[:, : linear.model.equations].reshape(EDGE_DRIFTS + 1, -1, axes)
    magnitudes = own[:EDGE_DRIFTS:2]
    squares = own[1:EDGE_DRIFTS:2, :, 0] if axes > 1 else magnitudes[..., 0] ** 2
    pairs = [(peaks.squared_displacements, squares[DISPLACEMENT]), (peaks.squared_drifts, squares[DRIFT])]
    if out.stride:
        pairs += [
            (out.floor_peaks, magnitudes[:QUANTITIES]),
            (out.squared_resultants, squares[:QUANTITIES]),
            (out.overturning[:, : min(axes, 2)], magnitudes[OVERTURNING_MOMENT, :, :2]),
            (out.overturning[:, 2], squares[OVERTURNING_MOMENT]),
            (out.edge_drifts, own[EDGE_DRIFTS, :, :2]),
        ]
    for known, more in pairs:
        np.maximum(known, more, out=known)
    linear.peaks[:] = 0.0
