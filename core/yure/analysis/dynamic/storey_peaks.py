"""What an engineer reads off a time history for each storey."""

import math

import numpy as np

from yure.analysis.dynamic.run import Run
from yure.analysis.springs.reported import SpringSet
from yure.base.units import GRAVITY
from yure.base.values import Array, Floats, Value
from yure.model import Model
from yure.solver.recorders import histories
from yure.solver.system.element_index import DAMPER, SPRING
from yure.solver.system.nodes import Y

_OF_DEVICES = "bearing_displacement", "shear_strain", "damper_force", "damper_stroke"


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
    """The larger of that at the centre of mass and that of the worst frame."""
    bearing_displacement: Array
    """This and the next two are of isolation storeys: the largest of any bearing, as a resultant."""
    shear_strain: Array
    isolation_coefficient: Array
    damper_force: Array
    """Of one damper, as the next is of a damper with its brace."""
    damper_stroke: Array
    drifts: Array
    """(storey, X or Y), as `shears`: where the peaks lie on the storeys' curves."""
    shears: Array
    is_masked: bool = False
    """Whether a storey on bearings alone has NaN for its drift angles. In results of release 0.2.0 it has not."""

    def shown(self, quantity: str) -> Floats:
        """A storey on bearings alone is judged by them, so its drift angles and ductility are left out."""
        values: Floats = getattr(self, quantity)
        is_of_springs = quantity.endswith(("drift_angle", "ductility")) and not self.is_masked
        return np.where(np.isfinite(self.bearing_displacement), np.nan, values) if is_of_springs else values


def _largest(values: Floats, groups: np.ndarray, count: int) -> Floats:
    found = np.full(count, np.nan)
    np.fmax.at(found, groups, values)
    return found


def _storey_ductilities(run: Run, model: Model, springs: SpringSet, strengths: Floats, ductilities: Floats) -> Floats:
    structure, count = run.structure, run.structure.levels.count
    if model.HAS_HINGES or model.HAS_FIBRE_SECTIONS:
        return np.full(count, np.nan)
    if springs.system_yield is not None:
        return _largest(np.where(strengths > 0, ductilities, np.nan), springs.storeys, count)
    groups = 2 * springs.storeys + (structure.elements.directions[structure.outputs.deformations] == Y)
    reached, capacity = (np.bincount(groups, each, 2 * count) for each in (strengths * ductilities, strengths))
    ratios = np.divide(reached, capacity, out=np.full(2 * count, np.nan), where=capacity > 0)
    return np.asarray(np.fmax(ratios[::2], ratios[1::2]))


def _plastic_ratios(run: Run, model: Model, springs: SpringSet, strengths: Floats) -> Floats:
    """What a spring would give back at its initial stiffness is not hysteretic."""
    structure, extremes = run.structure, run.extremes
    stiffnesses = structure.system.initial_tangent[structure.outputs.deformations]
    stored = extremes.last_forces**2 / (2 * np.where(stiffnesses > 0, stiffnesses, np.inf))
    energies = np.maximum(extremes.work - stored, 0.0)
    if springs.system_yield is not None:
        energies, strengths = energies.sum(keepdims=True), np.array([_strength(model.springs_along(0)[0][0])])
    ratios = np.divide(energies, strengths, out=np.full(len(energies), np.nan), where=strengths > 0)
    return _largest(ratios.round(9), springs.storeys[: len(ratios)], structure.levels.count)


def _strength(law: object) -> float:
    """Qy·δy, or 0 for what does not yield."""
    product: float = math.prod(getattr(law, "first_yield", None) or getattr(law, "yield_point", (0.0,)))
    return product if product < math.inf else 0.0


def _marks(run: Run, springs: SpringSet) -> tuple[Floats, Floats]:
    """With one axis they are the springs' own, without what dampers carry or bending adds."""
    kept, count, own = run.histories, run.structure.levels.count, springs.roles == SPRING
    if run.structure.axes > 1:
        return kept.floor_peaks[histories.DRIFT, :, :2].copy(), kept.floor_peaks[kept.overturning_shear, :, :2].copy()
    drifts = _largest(run.peak_deformations[own], springs.storeys[own], count)
    return drifts[:, None], np.bincount(springs.storeys[own], run.extremes.forces[own], count)[:, None].astype(float)


def _device_peaks(run: Run, model: Model, springs: SpringSet) -> dict[str, Floats]:
    if not model.has_devices:
        return dict.fromkeys(_OF_DEVICES, np.full(run.structure.levels.count, np.nan))
    count, dampers, moved = run.structure.levels.count, springs.roles == DAMPER, run.extremes.bearings[:, 0]
    storeys = np.array([storey for storey, _ in model.all_bearings], dtype=int)
    rubber = [getattr(bearing, "rubber_thickness", None) or np.nan for _, bearing in model.all_bearings]
    forces = run.extremes.forces[dampers] / [damper.count for _, damper in model.all_dampers]
    return {
        "bearing_displacement": _largest(moved, storeys, count),
        "shear_strain": _largest(moved / rubber, storeys, count),
        "damper_force": _largest(forces, springs.storeys[dampers], count),
        "damper_stroke": _largest(run.peak_deformations[dampers], springs.storeys[dampers], count),
    }


def _worst_frame_at_rest(run: Run) -> Floats | float:
    """A floor that is left twisted leaves its outer frames leaning more than its centre."""
    rest, arms = run.residual_drift, run.structure.levels.edge_arms
    if rest is None or run.structure.axes < 3:
        return 0.0
    return np.asarray(np.abs(rest[:, :2, None] + arms * rest[:, 2, None, None]).max(axis=(1, 2)))


def storey_peaks(run: Run, model: Model, springs: SpringSet, resultants: Floats, ductilities: Floats) -> StoreyPeaks:
    """`resultants` are (quantity, floor), as the run has recorded them."""
    structure, kept = run.structure, run.histories
    floors, count, shear = structure.levels, structure.levels.count, kept.overturning_shear
    heights = np.where(floors.heights > 0, floors.heights, np.nan)
    strengths = np.array([_strength(law) for law in structure.outputs.laws]) * (springs.roles == SPRING)
    drifts, residual = resultants[histories.DRIFT], np.full(count, np.nan)
    rest = None if run.residual_drift is None else run.residual_drift[:, :2]
    if not model.HAS_FLOORS:
        drifts, heights = resultants[histories.DISPLACEMENT], np.cumsum(heights)
        rest = None if rest is None else np.cumsum(rest, axis=0)
    if rest is not None:
        residual = np.maximum(np.linalg.norm(rest, axis=1), _worst_frame_at_rest(run)).round(7)
    yielding = np.isfinite(springs.yield_deformations) & model.reports_members
    overturning = np.sqrt(kept.overturning[:, 2]) if structure.axes > 1 else kept.overturning[:, 0]
    coefficients = resultants[shear] / weights_above(floors.masses[:, 0])
    drifts_marked, shears_marked = _marks(run, springs)
    drift_heights = heights.copy()
    drift_heights[structure.levels.on_bearings_alone] = np.nan
    return StoreyPeaks(
        is_masked=True,
        **_device_peaks(run, model, springs),
        isolation_coefficient=np.where(
            [storey in structure.levels.clearances for storey in range(count)], coefficients, np.nan
        ),
        drift_angle=drifts / drift_heights,
        frame_drift_angle=kept.edge_drifts.max(axis=1) / drift_heights * (1.0 if structure.axes == 3 else np.nan),
        displacement=resultants[histories.DISPLACEMENT],
        acceleration=resultants[histories.ACCELERATION],
        shear=resultants[shear],
        shear_coefficient=coefficients,
        overturning=np.where(np.isnan(heights), np.nan, overturning),
        ductility=_storey_ductilities(run, model, springs, strengths, ductilities),
        member_ductility=_largest(np.where(yielding, ductilities, np.nan), springs.storeys, count),
        plastic_ratio=_plastic_ratios(run, model, springs, strengths),
        residual_drift_angle=residual / drift_heights,
        drifts=drifts_marked,
        shears=shears_marked,
    )


def weights_above(masses: Floats) -> Floats:
    return np.asarray(GRAVITY * np.cumsum(masses[::-1])[::-1])
