"""Running the eccentric-building estimate of Fujii, Nakano and Sanada (2005).

1. Push the building in its first mode, along U, and find that mode's peak.
2. Make the second mode orthogonal to the first at that peak. Push along V, and find the second mode's peak.
3. Run four pushes that combine each mode with ±γ times the other. Each spring takes its largest deformation.
"""

import math
from collections.abc import Generator, Iterator, Sequence
from functools import partial

import numpy as np

from yure.analysis.dynamic.damped_model import DampedModel
from yure.analysis.dynamic.incidence import one_axis_notices
from yure.analysis.dynamic.run import peaks_only
from yure.analysis.equivalent.all_modes import UNSETTLED, all_modes
from yure.analysis.equivalent.linearisation import Capacity, CapacityPush, capacity_notices, is_past_point
from yure.analysis.equivalent.oscillator import equivalent_oscillator, is_well_yielded
from yure.analysis.equivalent.refined import Refinement, is_refined, method_notices, unmeasured
from yure.analysis.equivalent.two_modes import TwoModes
from yure.analysis.estimate import trust
from yure.analysis.estimate.check import checked, matched_pair, misfit_notices
from yure.analysis.estimate.result import EstimateResult, LevelEstimate
from yure.analysis.estimate.settings import EstimateSettings
from yure.analysis.member_limits import limits_of
from yure.analysis.members.suitability import push_notices
from yure.analysis.notices import model_notices, motion_notices, named
from yure.analysis.static.ending import path_notices
from yure.base.messages import Message, message
from yure.base.progress import Progress
from yure.base.values import Floats
from yure.model import EccentricBuilding, Model
from yure.model.storeys.eccentricity import eccentricity
from yure.motion.motion import Motion

# Warn if a mode's effective mass ratio is less, or if the principal direction turns further, than these. The paper
# states both assumptions without numbers, so the thresholds are Yure's own.
_LEAST_MASS_RATIO = 0.6
_LARGEST_TURN = math.radians(10)
# Warn if a frame deforms less than this share of the most among the parallel frames of its storey. In the validation
# cases, the estimates far under the time history's belong to such frames.
_LEAST_SHARE = 0.3


def run_estimate(
    model: Model, motions: Sequence[Motion], settings: EstimateSettings
) -> Iterator[Progress[EstimateResult]]:
    building = TwoModes(model)
    result = EstimateResult(
        model=model,
        settings=settings,
        springs=building.springs,
        principal_angle=building.angle,
        mass_ratios=building.mass_ratios,
        cross_ratios=building.cross_ratios,
        elastic_shapes=building.elastic_shapes,
        is_measured=unmeasured(model, building.structure, settings.target) is None,
    )
    refinement = Refinement(building.damped) if is_refined(model, settings.acting_method) else None
    notices = [
        *_input_notices(building, motions, settings),
        *push_notices(model),
        *method_notices(model, building.structure, settings.target, settings.acting_method),
    ]
    notices += _elastic_warnings(building) if refinement is None else ()
    waves = [
        matched_pair(settings.target, seed, len(building.directions)) for seed in range(1, settings.wave_count + 1)
    ]
    motions = [
        *motions,
        *(wave.motion.rotated(math.pi / 2) if building.structure.plane == 1 else wave.motion for wave in waves),
    ]
    result = result.model_copy(update={"waves": tuple(waves)})
    for index, level in enumerate(settings.levels):
        done = result.levels
        for stage in _stages(building, refinement, motions, settings, level):
            result = result.model_copy(update={"levels": (*done, stage)})
            parts = len(stage.modes) + len(stage.combined) / 4 + 3 * len(stage.checks)
            yield Progress((index + parts / (3.1 + 3 * len(motions) * settings.check)) / len(settings.levels), result)
        misfits = (
            misfit_notices(building, stage, motions[: len(motions) - len(waves)], settings) if stage.checks else ()
        )
        for notice in (*_level_warnings(building, stage, result), *misfits, *trust.level_warnings(result, stage)):
            notices.append(
                message("estimate.level", "Level {level:g}: {notice}", level=level, notice=notice)
                if len(settings.levels) > 1
                else notice
            )
    notices += limits_of(result.model).at_ductilities(result.ductilities)
    yield Progress(1.0, result.model_copy(update={"notices": tuple(dict.fromkeys(notices))}))


def _stages(
    building: TwoModes,
    refinement: Refinement | None,
    motions: Sequence[Motion],
    settings: EstimateSettings,
    level: float,
) -> Iterator[LevelEstimate]:
    """Yield the estimate at one level again and again, as its stages are filled in."""
    stage = LevelEstimate(level=level)
    damping = refinement or building.model.damping.ratio
    first = push = building.adaptive_push(damping, settings.target, level)
    for mode in range(len(building.directions)):
        if mode:
            recorder = building.fixed_push(1, stage.shapes[1], stage.shapes[1], "V")
            push = CapacityPush(recorder, lambda: None, damping, settings.target, level, building.furthest)
        earlier = stage.modes
        for capacity in _modal_peak(building, push, mode, motions, settings, level):
            stage = stage.model_copy(update={"modes": (*earlier, capacity)})
            yield stage
        if capacity.point is None:
            return
        if mode == 0:
            stage = stage.replace(shapes=building.shapes(capacity.at_point(capacity.path.displacements)))
    for combined in _combine(building, stage, settings.gamma):
        if refinement is not None and combined.peak_deformations is not None:
            combined = _with_all_modes(building, refinement, combined, settings)
        yield combined
    if settings.check:
        yield from checked(building, first, combined, motions, settings)


def _with_all_modes(
    building: TwoModes, refinement: Refinement, stage: LevelEstimate, settings: EstimateSettings
) -> LevelEstimate:
    """Raise the estimate to the response of all modes combined, wherever that is larger (the refined method)."""
    modal_sum = all_modes(refinement, settings.target, stage.level, building.directions)
    if modal_sum is None or stage.peak_deformations is None or stage.ductilities is None or stage.storey_drifts is None:
        return stage
    return stage.model_copy(
        update={
            "all_modes": modal_sum.deformations,
            "storey_drifts": np.maximum(stage.storey_drifts, modal_sum.drifts[:, : stage.storey_drifts.shape[1]]),
            "peak_deformations": np.maximum(stage.peak_deformations, modal_sum.deformations),
            "ductilities": np.maximum(stage.ductilities, building.springs.ductilities(modal_sum.deformations)),
        }
    )


def _modal_peak(
    building: TwoModes,
    push: CapacityPush,
    mode: int,
    motions: Sequence[Motion],
    settings: EstimateSettings,
    level: float,
) -> Iterator[Capacity]:
    """Yield one mode's capacity curve as it grows. The last curve has the mode's peak as its `point`.

    The peak comes from the spectrum, or from time histories of an oscillator fitted to the curve. If their mean peak
    lies beyond the curve's end, the push goes on and the oscillator is fitted again.
    """
    if settings.modal_peaks == "spectrum":
        yield from push.until(is_past_point)
        yield push.capacity
        return
    damping, peak = building.oscillator_damping(mode), 0.0
    while True:
        yield from push.until(partial(_can_fit_oscillator, building, peak))
        peak = yield from _mean_peak(
            DampedModel(equivalent_oscillator(building.structure, push.capacity, damping)),
            motions,
            level,
            building.directions[mode],
            push.capacity,
        )
        if push.ended or peak <= push.capacity.path.equivalent_displacements[-1]:
            yield push.capacity.at_displacement(peak)
            return


def _can_fit_oscillator(building: TwoModes, peak: float, capacity: Capacity) -> bool:
    """Whether the curve shows its yield point, and reaches 10 % beyond the latest `peak`."""
    return is_well_yielded(building.structure, capacity) and capacity.path.equivalent_displacements[-1] > 1.1 * peak


def _mean_peak(
    damped: DampedModel, motions: Sequence[Motion], level: float, direction: float, shown: Capacity
) -> Generator[Capacity, None, float]:
    """Return the oscillator's mean peak displacement under the motions' components along `direction`.

    Meanwhile it yields `shown` unchanged, so that the caller can report progress.
    """
    peaks = []
    for motion in motions:
        run = peaks_only(damped, motion, level, -direction)
        for _ in run.chunks():
            yield shown
        peaks.append(run.peak_deformations[0] if run.outcome == "completed" else math.inf)
    return max(float(np.mean(peaks)), 1e-12)


def _combine(building: TwoModes, stage: LevelEstimate, gamma: float) -> Iterator[LevelEstimate]:
    """Run the four combined pushes, and take each spring's largest deformation at their ends.

        P_U = M·(β₁φ₁·A₁* ± γ·β₂φ₂·A₂*),   P_V = M·(β₂φ₂·A₂* ± γ·β₁φ₁·A₁*)   (eq. 40 and 41)

    βφ is a mode's participation vector and A* its peak acceleration. Each push ends at its main mode's peak D*. A model
    with one mode needs no combination, and takes the deformations at that mode's peak.
    """

    def with_peaks(ends: Floats, drifts: Floats) -> LevelEstimate:
        """The stage with its peaks, from the final deformations (push, spring) and drifts (push, storey, axis)."""
        ductilities, furthest = building.springs.ductilities_at(ends).max(axis=0), np.abs(drifts[..., :2]).max(axis=0)
        return stage.replace(
            peak_deformations=np.abs(ends).max(axis=0), ductilities=ductilities, storey_drifts=furthest
        )

    if len(stage.modes) == 1:
        (only,) = stage.modes
        yield with_peaks(only.at_point(only.path.deformations)[None], only.at_point(only.path.drifts)[None])
        return
    accelerations = [shape * mode.acceleration for shape, mode in zip(stage.shapes, stage.modes, strict=True)]
    for mode, sign in ((0, 1), (0, -1), (1, 1), (1, -1)):
        pattern = accelerations[mode] + sign * gamma * accelerations[1 - mode]
        label = "UV"[mode] + ("+" if sign > 0 else "−")
        path = building.combined_push(mode, pattern, stage.shapes[mode], stage.modes[mode].displacement, label)
        stage = stage.model_copy(update={"combined": (*stage.combined, path)})
        yield stage
    if all(path.outcome == "completed" for path in stage.combined):
        ends = [(path.deformations[-1], path.drifts[-1]) for path in stage.combined]
        yield with_peaks(*(np.array(each) for each in zip(*ends, strict=True)))


def _input_notices(building: TwoModes, motions: Sequence[Motion], settings: EstimateSettings) -> Iterator[Message]:
    if not settings.uses_motions:
        yield from model_notices(building.model, building.structure)
        return
    yield from (*building.damped.notices, *motion_notices(motions))
    for motion in motions:
        yield from (named(motion.name, notice) for notice in one_axis_notices(building.structure, motion, 0.0))


def _elastic_warnings(building: TwoModes) -> Iterator[Message]:
    """Warn if the elastic building is not torsionally stiff, or if no single mode governs along U or V."""
    model = building.model
    radii = (
        [min(eccentricity(storey).torsional_radius_ratios) for storey in model.storeys]
        if isinstance(model, EccentricBuilding)
        else [math.inf]
    )
    if min(radii) <= 1:
        yield message(
            "estimate.flexible",
            "Storey {storey} is torsionally flexible (J = {ratio:.3f} ≤ 1). The method assumes a torsionally stiff "
            "building.",
            storey=int(np.argmin(radii)) + 1,
            ratio=min(radii),
        )
    elif building.twists_first:
        yield message(
            "estimate.twists", "The first mode is pure twist. The method assumes a torsionally stiff building."
        )
    for name, ratio in zip("UV", building.mass_ratios, strict=False):
        if ratio < _LEAST_MASS_RATIO:
            yield message(
                "estimate.mass",
                "The mode along {axis} carries only {ratio:.0%} of the mass. The method assumes that one mode governs.",
                axis=name,
                ratio=ratio,
            )


def _has_barely_deforming_frame(model: Model, peaks: Floats) -> bool:
    """Whether a frame deforms less than `_LEAST_SHARE` of the most among the parallel frames of its storey."""
    if not isinstance(model, EccentricBuilding):
        return False
    lines = np.array(
        [2 * index + (frame.direction == "y") for index, storey in enumerate(model.storeys) for frame in storey.frames]
    )
    return any(peaks[lines == line].min() < _LEAST_SHARE * peaks[lines == line].max() for line in set(lines))


def _level_warnings(building: TwoModes, stage: LevelEstimate, result: EstimateResult) -> Iterator[Message]:
    limits = limits_of(building.model)
    for mode in stage.modes:
        yield from capacity_notices(mode, result.settings.target)
    for path in stage.combined:
        yield from path_notices(path)
    if stage.combined:
        yield from limits.in_steps(None, np.vstack([path.forces for path in stage.combined]), stage.ductilities)
        yield from limits.under_base_shears(np.vstack([each.shears[:, 0, :2] for each in stage.combined]))
    elif stage.peak_deformations is not None:
        first = stage.modes[0]
        yield from limits.in_steps(None, first.at_point(first.path.forces)[None], stage.ductilities)
    if result.method == "paper":
        yield from _assumption_warnings(building, stage)
    elif stage.peak_deformations is not None and stage.all_modes is None:
        yield UNSETTLED
    for check in stage.checks:
        if check.outcome == "collapsed":
            yield message(
                "estimate.check",
                "The building collapses under “{motion}”. The mean leaves that run out, and is too small.",
                motion=check.motion,
            )
        elif check.outcome != "completed":
            yield message(
                "estimate.check",
                "The time history under “{motion}” did not reach its end, and is left out of the mean.",
                motion=check.motion,
            )


def _assumption_warnings(building: TwoModes, stage: LevelEstimate) -> Iterator[Message]:
    """Warn if the yielded building breaks the assumptions of the paper's method."""
    if stage.shapes and (turn := building.sway_angle(stage.shapes[0])) > _LARGEST_TURN:
        yield message(
            "estimate.turns",
            "The principal direction turns by {degrees:.1f}° as the building yields. The method assumes that it stays.",
            degrees=math.degrees(turn),
        )
    if stage.peak_deformations is not None and _has_barely_deforming_frame(building.model, stage.peak_deformations):
        yield message(
            "estimate.stiff-side",
            "Frames on the stiff side hardly move in the pushovers. Their estimates can be far too small: check them "
            "by time history.",
        )
