"""The estimate against time histories of the whole building (Fujii et al. 2005, section 4.1)."""

import functools
from collections.abc import Iterator, Sequence

import numpy as np

from yure.analysis.equivalent.linearisation import CapacityPush
from yure.analysis.equivalent.two_modes import TwoModes
from yure.analysis.estimate.result import Check, LevelEstimate
from yure.analysis.history.result import HistoryResult
from yure.analysis.history.run import run_history
from yure.analysis.history.settings import HistorySettings
from yure.analysis.static.trail import equivalent_response
from yure.motion.matching import MatchResult, MatchSettings
from yure.motion.motion import Motion
from yure.motion.synthetic import WaveSettings, run_waves
from yure.motion.targets import Target
from yure.progress import drain
from yure.values import Floats

GAMMAS = np.linspace(-1, 1, 21)


@functools.lru_cache(maxsize=20)
def matched_pair(target: Target, seed: int, components: int = 2) -> MatchResult:
    """Each component is fitted to the whole target, as the estimate assumes."""
    wave = WaveSettings(seed=seed, components=components, rise=5.0, hold=25.0, duration=60.0)
    return drain(run_waves(wave, MatchSettings(target=target, separately=True)))[0]


def checked(
    building: TwoModes, first: CapacityPush, stage: LevelEstimate, motions: Sequence[Motion]
) -> Iterator[LevelEstimate]:
    for motion in motions:
        for progress in run_history(building.model, motion, HistorySettings(scale=stage.level)):
            response = progress.result
            yield stage
        stage = stage.model_copy(update={"checks": (*stage.checks, _decomposed(building, first, response))})
        yield stage
    usable = [check for check in stage.checks if check.outcome == "completed" and check.modal_peaks.min() > 0]
    if len(stage.modes) == 2 and usable:
        largest, ratios = max(usable, key=lambda check: check.modal_peaks[0, 0]), []
        (displacement, along_u), (_, along_v) = largest.modal_peaks
        for gamma in GAMMAS:
            # Eq. 34.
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


def _floor_forces(building: TwoModes, shears: Floats) -> Floats:
    forces = -np.diff(shears, axis=1, append=0.0)
    if shears.shape[2] == 3:
        offsets = building.structure.floors.offsets[1:]
        forces[:, :-1, 2] -= shears[:, 1:, 1] * offsets[:, 0] - shears[:, 1:, 0] * offsets[:, 1]
    return forces


def _decomposed(building: TwoModes, first: CapacityPush, response: HistoryResult) -> Check:
    """The first mode is the pushover's at the peak that it gives, found by iteration."""
    forces = _floor_forces(building, response.storey_shear.history)

    def peaks(shape: Floats, mode: int) -> Floats:
        influence = building.on_dofs(np.broadcast_to(building.units[mode], shape.shape))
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
