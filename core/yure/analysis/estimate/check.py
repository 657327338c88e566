"""Checking the estimate against time histories of the whole building (Fujii et al. 2005, section 4.1)."""

import functools
from collections.abc import Iterator, Sequence

import numpy as np

from yure.analysis.equivalent.linearisation import CapacityPush, demand_spectrum
from yure.analysis.equivalent.two_modes import TwoModes
from yure.analysis.estimate.result import Check, LevelEstimate
from yure.analysis.estimate.settings import EstimateSettings
from yure.analysis.history.result import HistoryResult
from yure.analysis.history.run import run_history
from yure.analysis.history.settings import HistorySettings
from yure.analysis.static.recorder import equivalent_response
from yure.base.messages import Message, message
from yure.base.progress import run_to_end
from yure.base.values import Floats
from yure.motion.matching import MatchResult, MatchSettings
from yure.motion.motion import Motion
from yure.motion.spectra import response_spectrum
from yure.motion.synthetic import WaveSettings, run_waves
from yure.motion.targets import Target

# A motion misses the target if its spectrum is larger or smaller by more than this factor.
_MISFIT = 1.2
# The values of the combination factor γ that the check tries.
GAMMAS = np.linspace(-1, 1, 21)


@functools.lru_cache(maxsize=20)
def matched_pair(target: Target, seed: int, components: int = 2) -> MatchResult:
    """Random-phase waves for the check. Each component is fitted to the whole target, as the estimate assumes."""
    wave = WaveSettings(seed=seed, components=components, rise=5.0, hold=25.0, duration=60.0)
    (matched,) = run_to_end(run_waves(wave, MatchSettings(target=target, separately=True)))
    # The E in the name tells these waves from a design check's, which differ even for the same seed.
    return matched.replace(motion=matched.motion.replace(name=f"{target.label} #E{seed}"))


def _misfit(building: TwoModes, stage: LevelEstimate, motion: Motion, settings: EstimateSettings) -> Floats | None:
    """Each component's spectrum over the target, averaged over the building's periods. None if all of them fit."""
    first, last = min(mode.periods[0] for mode in stage.modes), max(mode.period for mode in stage.modes)
    periods, axis = np.geomspace(0.9 * first, 1.1 * max(first, last), 12), building.structure.only_axis
    ratios = (response_spectrum(motion, periods).sa / demand_spectrum(settings.target, periods, 0.05)).mean(axis=1)
    ratios = np.append(ratios, 0.0)[[0, 1] if axis is None else [axis]]
    return None if 1 / _MISFIT <= ratios.min() <= ratios.max() <= _MISFIT else ratios


def misfit_notices(
    building: TwoModes, stage: LevelEstimate, motions: Sequence[Motion], settings: EstimateSettings
) -> Iterator[Message]:
    """A notice for each motion that misses the target, and so cannot test an estimate made from the target."""
    remedy = (
        message("estimate.apart", "It is left out of the mean.")
        if settings.wave_count
        else message("estimate.waves", "Use matched waves.")
    )
    for motion in motions if settings.modal_peaks == "spectrum" else ():
        if (ratios := _misfit(building, stage, motion, settings)) is not None:
            yield message(
                "estimate.misfit",
                "“{motion}” is {ratios} times the target at the building's periods, so it says nothing of the method. "
                "{remedy}",
                motion=motion.name,
                ratios=" / ".join(f"{ratio:.2f}" for ratio in ratios),
                remedy=remedy,
            )


def checked(
    building: TwoModes, first: CapacityPush, stage: LevelEstimate, motions: Sequence[Motion], settings: EstimateSettings
) -> Iterator[LevelEstimate]:
    """Run the whole building under each motion, then sweep γ, yielding the estimate as the results are added.

    `first` is the first mode's push. The waves that were generated for the check must come last in `motions`.
    """
    for index, motion in enumerate(motions):
        is_beside_waves = bool(settings.wave_count) and index < len(motions) - settings.wave_count
        counts = not is_beside_waves or _misfit(building, stage, motion, settings) is None
        for progress in run_history(building.model, motion, HistorySettings(scale=stage.level)):
            response = progress.result
            yield stage
        stage = stage.model_copy(
            update={
                "checks": (
                    *stage.checks,
                    _decomposed(building, first, response).replace(
                        counts=counts, storey_drifts=response.storey_drift.peaks[:, :2]
                    ),
                )
            }
        )
        yield stage
    usable = [check for check in stage.checks if check.outcome == "completed" and check.modal_peaks.min() > 0]
    if len(stage.modes) == 2 and usable:
        largest, ratios = max(usable, key=lambda check: check.modal_peaks[0, 0]), []
        (displacement, along_u), (_, along_v) = largest.modal_peaks
        for gamma in GAMMAS:
            # The loads are M·(β₁φ₁·A1U* + γ·β₂φ₂·A2V*), with the peaks of the largest response (eq. 34).
            path = building.combined_push(
                0,
                along_u * largest.shapes[0] + gamma * along_v * largest.shapes[1],
                largest.shapes[0],
                displacement,
                "",
            )
            ratios.append(path.equivalent_accelerations[-1] / along_u if path.outcome == "completed" else np.nan)
            yield stage
        yield stage.replace(gamma_sweep=np.array([GAMMAS, ratios]))


def _decomposed(building: TwoModes, first: CapacityPush, response: HistoryResult) -> Check:
    """Decompose a time history into the two modes, and find the peaks of each mode's D* and A*.

    The first mode's shape is that of the push `first` at the peak D*. That peak depends on the shape in turn, so the
    two are found by iteration.
    """
    forces = building.structure.levels.floor_forces(response.storey_shear.history)

    def peaks(shape: Floats, mode: int) -> Floats:
        influence = building.on_equations(np.broadcast_to(building.unit_vectors[mode], shape.shape))
        return np.asarray(
            np.abs(
                equivalent_response(building.structure, shape, influence, response.displacement.history, forces)
            ).max(axis=1)
        )

    shapes, previous = building.shapes(building.elastic_shapes[0]), 0.0
    for _ in range(30):
        peak = float(peaks(shapes[0], 0)[0])
        if abs(peak - previous) <= 1e-4 * peak:
            break
        for _ in first.until(lambda capacity, peak=peak: capacity.path.equivalent_displacements[-1] >= peak):  # type: ignore[misc]
            pass
        reached = first.capacity.at_displacement(min(peak, first.capacity.path.equivalent_displacements.max()))
        shapes, previous = building.shapes(reached.at_point(reached.path.displacements)), peak
    return Check(
        motion=response.motion.name,
        outcome=response.outcome,
        peak_deformations=response.peak_deformations,
        ductilities=response.ductilities,
        modal_peaks=np.array([peaks(shape, mode) for mode, shape in enumerate(shapes)]),
        shapes=np.array(shapes),
    )
