"""What an engineer reads off a time history for each storey."""

import numpy as np

from yure.analysis.dynamic.run import Run
from yure.analysis.springs.reported import SpringSet
from yure.model import Model
from yure.solver import recording
from yure.units import GRAVITY
from yure.values import Array, Floats, Value


class StoreyPeaks(Value):
    """One value a storey from the ground up; NaN where the model has no such thing.

    With two axes each is the peak of the resultant, or the larger of X and Y where there is none.
    """

    drift_angle: Array
    """At the centre of mass. Of a pier: each node's displacement over its height."""
    frame_drift_angle: Array
    """Of the worst frame."""
    displacement: Array
    acceleration: Array
    shear: Array
    shear_coefficient: Array
    overturning: Array
    ductility: Array
    """Of the storey: Σ Qy·δ / Σ Qy·δy over its springs along one axis, δ being each one's peak."""
    member_ductility: Array
    plastic_ratio: Array
    """Cumulative plastic deformation ratio: the largest of a spring's hysteretic energy over Qy·δy."""
    residual_drift_angle: Array
    drifts: Array
    """(storey, X or Y), as `shears`: where the peaks lie on the storeys' curves."""
    shears: Array


def _largest(values: Floats, groups: np.ndarray, count: int) -> Floats:
    found = np.full(count, np.nan)
    np.fmax.at(found, groups, values)
    return found


def _storey_ductilities(run: Run, springs: SpringSet, strengths: Floats, ductilities: Floats) -> Floats:
    structure, count = run.structure, len(run.structure.heights)
    if structure.members is not None or structure.sections is not None:
        return np.full(count, np.nan)
    if springs.system_yield is not None:
        return _largest(np.where(strengths > 0, ductilities, np.nan), springs.storeys, count)
    groups = 2 * springs.storeys + [structure.directions.get(row, 0) for row in structure.reported_rows.tolist()]
    reached, capacity = (np.bincount(groups, each, 2 * count) for each in (strengths * ductilities, strengths))
    ratios = np.divide(reached, capacity, out=np.full(2 * count, np.nan), where=capacity > 0)
    return np.asarray(np.fmax(ratios[::2], ratios[1::2]))


def _plastic_ratios(run: Run, model: Model, springs: SpringSet, strengths: Floats) -> Floats:
    """What a spring would give back at its initial stiffness is not hysteretic."""
    structure, kept = run.structure, run.histories
    stiffnesses = structure.system.initial_tangent[structure.reported_rows]
    energies = np.maximum(kept.work - kept.forces[-(-run.step // kept.stride)] ** 2 / (2 * stiffnesses), 0.0)
    if springs.system_yield is not None:
        energies, strengths = energies.sum(keepdims=True), np.array([_strength(model.springs_along(0)[0][0])])
    ratios = np.divide(energies, strengths, out=np.full(len(energies), np.nan), where=strengths > 0)
    return _largest(ratios.round(9), springs.storeys[: len(ratios)], len(structure.heights))


def _strength(resister: object) -> float:
    """Qy·δy, or 0 for what does not yield."""
    return float(np.nan_to_num(np.prod(getattr(resister, "yield_point", (0.0,))), posinf=0.0))


def storey_peaks(run: Run, model: Model, springs: SpringSet, resultants: Floats, ductilities: Floats) -> StoreyPeaks:
    """`resultants` are (quantity, floor), as the run has recorded them."""
    structure, kept = run.structure, run.histories
    floors, count, shear = structure.floors, len(structure.heights), kept.overturning_shear
    heights = np.where(floors.heights > 0, floors.heights, np.nan)
    strengths = np.array([_strength(structure.resisters[each.row]) for each in structure.reported])
    drifts, residual = resultants[recording.DRIFT], np.full(count, np.nan)
    rest = None if run.residual_drift is None else run.residual_drift[:, :2]
    if springs.are_sections:
        drifts, heights = resultants[recording.DISPLACEMENT], np.cumsum(heights)
        rest = None if rest is None else np.cumsum(rest, axis=0)
    if rest is not None:
        residual = np.linalg.norm(rest, axis=1).round(7)
    has_members = structure.axes == 3 or springs.are_sections
    yielding = np.isfinite(springs.yield_deformations) & has_members
    overturning = np.sqrt(kept.overturning[:, 2]) if structure.axes > 1 else kept.overturning[:, 0]
    return StoreyPeaks(
        drift_angle=drifts / heights,
        frame_drift_angle=kept.edge_drifts.max(axis=1) / heights * (1.0 if structure.edges else np.nan),
        displacement=resultants[recording.DISPLACEMENT],
        acceleration=resultants[recording.ACCELERATION],
        shear=resultants[shear],
        shear_coefficient=resultants[shear] / weights_above(floors.masses[:, 0]),
        overturning=np.where(np.isnan(heights), np.nan, overturning),
        ductility=_storey_ductilities(run, springs, strengths, ductilities),
        member_ductility=_largest(np.where(yielding, ductilities, np.nan), springs.storeys, count),
        plastic_ratio=_plastic_ratios(run, model, springs, strengths),
        residual_drift_angle=residual / heights,
        drifts=kept.floor_peaks[recording.DRIFT, :, :2].copy(),
        shears=kept.floor_peaks[shear, :, :2].copy(),
    )


def weights_above(masses: Floats) -> Floats:
    return np.asarray(GRAVITY * np.cumsum(masses[::-1])[::-1])
