"""The peak responses of each storey in a time history, which a design check judges."""

import math
from typing import Any

import numpy as np

from yure.analysis.dynamic.run import Run
from yure.analysis.members.ratios import ratios_of
from yure.analysis.springs.reported import SpringSet
from yure.analysis.springs.wall_edges import Flanges
from yure.base.units import GRAVITY
from yure.base.values import Array, Floats, Value
from yure.model import MemberModel, Model
from yure.model.members.storeys import frame_drifts, step_down
from yure.solver.recorders import histories
from yure.solver.system.element_index import DAMPER, SPRING
from yure.solver.system.nodes import Y

_DEVICE_QUANTITIES = "bearing_displacement", "shear_strain", "damper_force", "damper_stroke"
APART = {
    "brace_ductility": "brace",
    "oil_force": "oil",
    "oil_stroke": "oil",
    "viscous_force": "viscous",
    "viscous_stroke": "viscous",
    "steel_damper_ductility": "steel",
    "friction_stroke": "friction",
}
"""The quantities of braces and of single kinds of damper, each with the kind that has it."""


class StoreyPeaks(Value):
    """Peak responses, in kN, m, s and rad, with one value for each storey from the ground up.

    A value that the model does not have is NaN. In a model with two axes each value is the peak of the horizontal
    resultant. For a quantity that has no resultant, it is the larger of the peaks along X and Y.
    """

    drift_angle: Array
    """The drift angle at the centre of mass. For a pier it is each node's displacement over its height."""
    frame_drift_angle: Array
    """The drift angle of the frame that drifts most, in a model that twists."""
    displacement: Array
    """The displacement of the floor at the storey's top, relative to the ground."""
    acceleration: Array
    """The absolute acceleration of the floor at the storey's top."""
    shear: Array
    shear_coefficient: Array
    """The storey shear over the weight above."""
    overturning: Array
    """The overturning moment at the storey's foot, in kN·m."""
    ductility: Array
    """The storey ductility, Σ Qy·δ / Σ Qy·δy over the storey's springs along one axis. δ is each spring's peak."""
    member_ductility: Array
    """The largest ductility of any member of the storey."""
    plastic_ratio: Array
    """The cumulative plastic deformation ratio: a spring's hysteretic energy over Qy·δy, the largest in the storey."""
    residual_drift_angle: Array
    """The residual drift angle at the centre of mass or at the worst frame, whichever is larger."""
    bearing_displacement: Array
    """The largest resultant displacement of any bearing of an isolation storey."""
    shear_strain: Array
    """The largest of any bearing's resultant displacement over its rubber thickness."""
    isolation_coefficient: Array
    """The shear coefficient, in isolation storeys only."""
    damper_force: Array
    """The largest force in a single damper."""
    damper_stroke: Array
    """The largest deformation of a damper together with its brace."""
    drifts: Array
    """(storey, X or Y): the peak drifts, to be marked on the storeys' skeleton curves."""
    shears: Array
    """(storey, X or Y): the peak shears that go with `drifts`."""
    apart: dict[str, Array] = {}
    """The quantities of `APART` that the model has. Each can be read as an attribute too."""
    is_masked: bool = False
    """Whether the drift angles of a storey on bearings alone are stored as NaN. False in results of release 0.2.0."""

    def __getattr__(self, name: str) -> Any:
        if name in APART:
            return self.apart.get(name, np.full(len(self.shear), np.nan))
        return super().__getattr__(name)  # type: ignore[misc]

    def shown(self, quantity: str) -> Floats:
        """The values of one field, as they are displayed and judged.

        A storey on bearings alone is judged by its bearings, so its drift angles and ductilities are NaN.
        """
        values: Floats = getattr(self, quantity)
        is_of_springs = quantity.endswith(("drift_angle", "ductility")) and not self.is_masked
        return np.where(np.isfinite(self.bearing_displacement), np.nan, values) if is_of_springs else values


def storeys_with(model: Model, kind: str) -> list[int]:
    """The storeys that have a brace, or a damper of this `kind`."""
    if kind == "brace":
        return sorted(set(model.geometry.braces.storeys.tolist())) if isinstance(model, MemberModel) else []
    return sorted({storey for storey, damper in model.all_dampers if damper.kind == kind})


def _largest_by_group(values: Floats, groups: np.ndarray, count: int) -> Floats:
    """The largest of `values` in each of `count` groups, or NaN for an empty group. `groups` gives each value's."""
    largest = np.full(count, np.nan)
    np.fmax.at(largest, groups, values)
    return largest


def _storey_ductilities(
    run: Run, model: Model, springs: SpringSet, yield_products: Floats, ductilities: Floats
) -> Floats:
    """Each storey's Σ Qy·δ / Σ Qy·δy, the larger of X and Y. `yield_products` are the springs' Qy·δy.

    A frame or a pier gets NaN, since its yield point has to come from a pushover. A multiple shear spring (MSS) has the
    ductility of the whole system.
    """
    structure, count = run.structure, run.structure.levels.count
    if model.HAS_HINGES or model.HAS_FIBRE_SECTIONS:
        return np.full(count, np.nan)
    if springs.system_yield is not None:
        return _largest_by_group(np.where(yield_products > 0, ductilities, np.nan), springs.storeys, count)
    groups = 2 * springs.storeys + (structure.elements.directions[structure.outputs.deformations] == Y)
    reached, capacity = (
        np.bincount(groups, each, 2 * count) for each in (yield_products * ductilities, yield_products)
    )
    ratios = np.divide(reached, capacity, out=np.full(2 * count, np.nan), where=capacity > 0)
    return np.asarray(np.fmax(ratios[::2], ratios[1::2]))


def _plastic_ratios(run: Run, model: Model, springs: SpringSet, yield_products: Floats) -> Floats:
    """Each storey's largest cumulative plastic deformation ratio, η = (W − Q²/2K) / (Qy·δy).

    W is the work done on a spring. Q²/2K is the elastic energy that it would give back, unloading from its last force Q
    at its initial stiffness K. The springs of a multiple shear spring (MSS) count together as one.
    """
    structure, extremes = run.structure, run.extremes
    stiffnesses = structure.system.initial_tangent[structure.outputs.deformations]
    stored = extremes.last_forces**2 / (2 * np.where(stiffnesses > 0, stiffnesses, np.inf))
    energies = np.maximum(extremes.work - stored, 0.0)
    if springs.member_index is not None:
        # A hinge whose two planes yield together has one ratio. A brace is no part of it.
        energies[springs.column_ends], energies[springs.member_index.braces] = (
            energies[springs.column_ends].sum(axis=1, keepdims=True),
            0.0,
        )
    if springs.system_yield is not None:
        energies, yield_products = energies.sum(keepdims=True), np.array([_yield_product(model.springs_along(0)[0][0])])
    ratios = np.divide(energies, yield_products, out=np.full(len(energies), np.nan), where=yield_products > 0)
    if springs.wall_edges is not None:
        # A wall's edge has one ratio, over the length of its hinge.
        plastic = np.maximum(run.peak_deformations - springs.yield_deformations, 0.0)
        ratios *= Flanges.at_peaks(structure, run.state).factors(plastic)
        ratios[springs.wall_edges] = (ratios[springs.wall_edges] * springs.wall_hinge_shares).sum(axis=1, keepdims=True)
    return _largest_by_group(ratios.round(9), springs.storeys[: len(ratios)], structure.levels.count)


def _yield_product(law: object) -> float:
    """A spring's yield force times its yield deformation, Qy·δy. It is 0 for a spring that does not yield."""
    product: float = math.prod(getattr(law, "first_yield", None) or getattr(law, "yield_point", (0.0,)))
    return product if product < math.inf else 0.0


def _points_on_curves(run: Run, springs: SpringSet) -> tuple[Floats, Floats]:
    """The peak drifts and shears to mark on the storeys' skeleton curves, each as (storey, X or Y).

    In a model with one axis they are the springs' own deformations and forces. That leaves out the shear that dampers
    carry and the drift that bending adds, which the curves do not include.
    """
    recorded, count, is_spring = run.histories, run.structure.levels.count, springs.roles == SPRING
    if run.structure.axes > 1:
        return recorded.floor_peaks[histories.DRIFT, :, :2].copy(), recorded.floor_peaks[
            recorded.overturning_shear, :, :2
        ].copy()
    drifts = _largest_by_group(run.peak_deformations[is_spring], springs.storeys[is_spring], count)
    return drifts[:, None], np.bincount(springs.storeys[is_spring], run.extremes.forces[is_spring], count)[
        :, None
    ].astype(float)


def _device_peaks(run: Run, model: Model, springs: SpringSet) -> dict[str, Floats]:
    """The fields of `StoreyPeaks` that belong to bearings and dampers."""
    if not model.has_devices:
        return dict.fromkeys(_DEVICE_QUANTITIES, np.full(run.structure.levels.count, np.nan))
    count, dampers, displacements = run.structure.levels.count, springs.roles == DAMPER, run.extremes.bearings[:, 0]
    storeys = np.array([storey for storey, _ in model.all_bearings], dtype=int)
    rubber = [getattr(bearing, "rubber_thickness", None) or np.nan for _, bearing in model.all_bearings]
    forces = run.extremes.forces[dampers] / [damper.count for _, damper in model.all_dampers]
    return {
        "bearing_displacement": _largest_by_group(displacements, storeys, count),
        "shear_strain": _largest_by_group(displacements / rubber, storeys, count),
        "damper_force": _largest_by_group(forces, springs.storeys[dampers], count),
        "damper_stroke": _largest_by_group(run.peak_deformations[dampers], springs.storeys[dampers], count),
    }


def _peaks_apart(run: Run, model: Model, springs: SpringSet) -> dict[str, Floats]:
    """The quantities of each kind of damper."""
    count, is_damper, placed = run.structure.levels.count, springs.roles == DAMPER, model.all_dampers
    kinds, strokes = np.array([each.kind for _, each in placed]), run.peak_deformations[is_damper]
    values = {
        "force": run.extremes.forces[is_damper] / [each.count for _, each in placed],
        "stroke": strokes,
        "ductility": strokes / np.array(springs.damper_yields, dtype=float),
    }
    return {
        key: _largest_by_group(
            values[key.rpartition("_")[2]][kinds == kind], springs.storeys[is_damper][kinds == kind], count
        )
        for key, kind in APART.items()
        if kind in kinds
    }


def member_peaks(run: Run, model: MemberModel) -> tuple[Floats, dict[str, Floats]]:
    """A member model's member ductilities by storey, and its braces'."""
    (index, found), count, geometry = run.extremes.members.of_members, run.structure.levels.count, model.geometry
    ratios = ratios_of(model, index, found)
    braces = _largest_by_group(ratios.brace_ductilities(found), geometry.braces.storeys, count)
    members = _largest_by_group(ratios.member_ductilities(found), geometry.members.storeys, count)
    np.fmax.at(members, geometry.walls.storeys, found.of_walls.max(axis=1))
    if joints := run.extremes.members.details and run.extremes.members.details.joints:
        members = np.fmax(members, _largest_by_group(joints.ductilities, joints.storeys, count))
    return members, {"brace_ductility": braces} if model.braces else {}


def _residual_of_frames(run: Run, model: MemberModel) -> Floats:
    """`_worst_frame_residual` of a member model, whose frames' drifts are read from its equations."""
    readings, levels = run.structure.readings, run.structure.levels
    assert readings is not None and run.residual_displacement is not None and run.residual_drift is not None
    displacements = np.zeros(run.structure.equation_count)
    if len(readings.frame_storeys):
        to_centres = readings.floors.dense(len(displacements))[:, levels.equations.ravel()]
        displacements[levels.equations.ravel()] = np.linalg.solve(to_centres, run.residual_displacement.ravel())
    drifts, frames = np.abs(readings.frames.times(displacements)), readings.frames
    # Only the floors' positions at rest are known. A column with an end that moves by itself follows its storey.
    if len(unknown := np.unique(frames.entry_rows[~np.isin(frames.indices, levels.equations)])):
        followed = frame_drifts(model.geometry, model.columns)
        for row in unknown.tolist():
            (column, along), (x, y, twist) = followed[row], run.residual_drift[followed[row].column.storey]
            arm = model.geometry.positions[column.head, :2] - model.floors[column.storey].centre
            drifts[row] = abs((x - twist * arm[1]) * along[0] + (y + twist * arm[0]) * along[1])
    return np.nan_to_num(_largest_by_group(drifts, readings.frame_storeys, levels.count))


def _worst_frame_residual(run: Run, model: Model) -> Floats | float:
    """The largest residual drift of each storey's outermost frames, in m. It is 0 if the model does not twist.

    A floor that is left twisted leaves its outer frames leaning more than its centre.
    """
    rest, arms = run.residual_drift, run.structure.levels.edge_arms
    if rest is None or run.structure.axes < 3:
        return 0.0
    if isinstance(model, MemberModel):
        return _residual_of_frames(run, model)
    return np.asarray(np.abs(rest[:, :2, None] + arms * rest[:, 2, None, None]).max(axis=(1, 2)))


def _moment_above_top(run: Run, model: MemberModel) -> float:
    """The moment about the top floor of the masses above it. All their peaks are added, which errs on the high side."""
    if not model.floors:
        return 0.0
    has_mass = [bool(node.mass or node.vertical_mass) for node in model.nodes]
    arms = np.maximum(model.geometry.positions[has_mass, 2] - model.geometry.levels[-1], 0.0)
    forces = model.node_masses[has_mass, :2] * run.recording.node_accelerations[:, :2]
    return float(np.linalg.norm(arms @ forces))


def _carried_weights(run: Run, model: Model) -> Floats:
    readings = run.structure.readings
    if isinstance(model, MemberModel) and model.floors and model.untied_share and readings is not None:
        return np.asarray(GRAVITY * readings.carried.reshape(-1, 3, 2)[:, :2].max(axis=(1, 2)))
    return weights_above(run.structure.levels.masses[:, 0])


def storey_peaks(run: Run, model: Model, springs: SpringSet, resultants: Floats, ductilities: Floats) -> StoreyPeaks:
    """The storey peaks of a run that has ended.

    `resultants` is (quantity, floor): the peak horizontal resultants, with the quantities ordered as in `histories`.
    `ductilities` are those of the reported springs.
    """
    structure, recorded = run.structure, run.histories
    floors, count, shear = structure.levels, structure.levels.count, recorded.overturning_shear
    heights = np.where(floors.heights > 0, floors.heights, np.nan)
    yield_products = np.array([_yield_product(law) for law in structure.outputs.laws]) * (springs.roles == SPRING)
    drifts, residual = resultants[histories.DRIFT], np.full(count, np.nan)
    rest = None if run.residual_drift is None else run.residual_drift[:, :2]
    if not model.HAS_FLOORS:
        drifts, heights = resultants[histories.DISPLACEMENT], np.cumsum(heights)
        rest = None if rest is None else np.cumsum(rest, axis=0)
    if rest is not None:
        residual = np.maximum(np.linalg.norm(rest, axis=1), _worst_frame_residual(run, model)).round(7)
    yielding = np.isfinite(springs.yield_deformations) & model.reports_members
    overturning = np.sqrt(recorded.overturning[:, 2]) if structure.axes > 1 else recorded.overturning[:, 0].copy()
    coefficients = resultants[shear] / _carried_weights(run, model)
    drifts_marked, shears_marked = _points_on_curves(run, springs)
    frame_heights = drift_heights = heights.copy()
    drift_heights[structure.levels.on_bearings_alone] = np.nan
    apart = _peaks_apart(run, model, springs) if model.all_dampers else {}
    members, frames = (
        _largest_by_group(np.where(yielding, ductilities, np.nan), springs.storeys, count),
        recorded.edge_drifts.max(axis=1),
    )
    if isinstance(model, MemberModel):
        members, of_braces = member_peaks(run, model)
        # The peak base shear is taken to come with the peak moment, which errs on the high side.
        overturning[0] += resultants[shear, 0] * step_down(model.columns, float(floors.heights[0]))
        overturning += _moment_above_top(run, model)
        # In a storey with no column or diagonal to follow, the centre of mass stands in.
        apart, frames = apart | of_braces, np.where(frames > 0, frames, drifts)
        # Columns under or over bearings lean, although their storey has no drift angle.
        frame_heights = np.where(np.isin(range(count), [each.storey for each in model.columns]), heights, drift_heights)
    return StoreyPeaks(
        is_masked=True,
        apart=apart,
        **_device_peaks(run, model, springs),
        isolation_coefficient=np.where(
            [storey in structure.levels.clearances for storey in range(count)], coefficients, np.nan
        ),
        drift_angle=drifts / drift_heights,
        frame_drift_angle=frames / frame_heights * (1.0 if structure.axes == 3 else np.nan),
        displacement=resultants[histories.DISPLACEMENT],
        acceleration=resultants[histories.ACCELERATION],
        shear=resultants[shear],
        shear_coefficient=coefficients,
        overturning=np.where(np.isnan(heights), np.nan, overturning),
        ductility=_storey_ductilities(run, model, springs, yield_products, ductilities),
        member_ductility=members,
        plastic_ratio=_plastic_ratios(run, model, springs, yield_products),
        residual_drift_angle=residual / drift_heights,
        drifts=drifts_marked,
        shears=shears_marked,
    )


def weights_above(masses: Floats) -> Floats:
    """The weight that each storey carries, in kN, from the floors' masses in t. Both run from the ground up."""
    return np.asarray(GRAVITY * np.cumsum(masses[::-1])[::-1])
