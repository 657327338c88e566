"""What the eccentric-building estimate answers."""

from typing import Literal

import numpy as np

from yure.analysis.equivalent.linearisation import Capacity
from yure.analysis.estimate.settings import EstimateSettings
from yure.analysis.springs.reported import SpringSet
from yure.analysis.static.path import Path
from yure.base.messages import Message
from yure.base.values import Array, Floats, Value
from yure.model import Model
from yure.motion.matching import MatchResult
from yure.show.result import Result, worst


class Check(Value):
    """The full model under one motion."""

    motion: str
    outcome: str
    peak_deformations: Array
    ductilities: Array | None = None
    storey_drifts: Array | None = None
    """(storey, X or Y), at the centres of mass."""
    modal_peaks: Array
    """(mode, D* or A*), by decomposing the response (the paper's section 4.1)."""
    shapes: Array
    """(mode, floor, axis): β·φ as assumed in the decomposition."""
    counts: bool = True
    """A motion that misses the target does not, beside waves that were fitted to it."""


class LevelEstimate(Value):
    """Filled stage by stage."""

    level: float
    modes: tuple[Capacity, ...] = ()
    """The first mode along U; then, unless the model is planar, the second along V."""
    shapes: tuple[Array, ...] = ()
    """β·φ of each, (floor, axis), at the first mode's peak."""
    combined: tuple[Path, ...] = ()
    """U+, U−, V+, V−."""
    peak_deformations: Array | None = None
    ductilities: Array | None = None
    storey_drifts: Array | None = None
    """(storey, X or Y), at the centres of mass."""
    all_modes: Array | None = None
    """Of the refined method: the deformations of its part B. `peak_deformations` are at least these."""
    checks: tuple[Check, ...] = ()
    gamma_sweep: Array | None = None
    """(γ or the ratio of A1U* by pushover to that of the largest response, case): the paper's Figure 8."""

    @property
    def modal_displacements(self) -> list[float | None]:
        return [None if mode.point is None else mode.displacement for mode in self.modes]

    @property
    def mean_peaks(self) -> Floats | None:
        """Over the time histories that ran to their end."""
        peaks = [check.peak_deformations for check in self.checks if check.outcome == "completed" and check.counts]
        return np.mean(peaks, axis=0) if peaks else None

    @property
    def mean_drifts(self) -> Floats | None:
        """Likewise, of the storeys."""
        counted = [check for check in self.checks if check.outcome == "completed" and check.counts]
        drifts = [check.storey_drifts for check in counted if check.storey_drifts is not None]
        return np.mean(drifts, axis=0) if drifts else None

    @property
    def ratios(self) -> Floats | None:
        """Estimate over mean time-history peak."""
        mean = self.mean_peaks
        if mean is None or self.peak_deformations is None:
            return None
        return np.asarray(np.divide(self.peak_deformations, mean, out=np.full(len(mean), np.nan), where=mean > 0))


class EstimateResult(Result):
    kind: Literal["estimate"] = "estimate"
    model: Model
    settings: EstimateSettings
    springs: SpringSet
    principal_angle: float
    """ψ: from X to U, clockwise."""
    mass_ratios: tuple[float, ...]
    """Elastic: of the first mode along U, and of the second along V."""
    cross_ratios: tuple[float, ...] = ()
    """Likewise of the first mode along V, and of the second along U."""
    elastic_shapes: Array | None = None
    """(mode, floor, axis)"""
    is_measured: bool = False
    """Whether the building and target are like those on which the accuracy was measured."""
    waves: tuple[MatchResult, ...] = ()
    """Made for the check."""
    levels: tuple[LevelEstimate, ...] = ()
    notices: tuple[Message, ...] = ()

    @property
    def method(self) -> str:
        """The one that was used."""
        return "paper" if self.model.HAS_FIBRE_SECTIONS else self.settings.acting_method

    @property
    def modal_displacements(self) -> list[float | None]:
        """D1U* and D2V* at the last level; None where the curves do not meet."""
        return self.levels[-1].modal_displacements

    @property
    def peak_deformations(self) -> Floats | None:
        return self.levels[-1].peak_deformations

    @property
    def peak_curvatures(self) -> Floats | None:
        """Of a pier at the last level: (section, X or Y), in 1/m."""
        peaks = self.peak_deformations
        return self.springs.curvatures(peaks) if peaks is not None and self.model.HAS_FIBRE_SECTIONS else None

    @property
    def ductilities(self) -> Floats | None:
        return self.ductilities_of(self.levels[-1])

    def ductilities_of(self, part: LevelEstimate | Check) -> Floats | None:
        if part.ductilities is not None or part.peak_deformations is None:
            return part.ductilities
        return self.springs.ductilities(part.peak_deformations)

    @property
    def outcome(self) -> str:
        parts: list[str] = [mode.outcome for level in self.levels for mode in level.modes]
        parts += [path.outcome for level in self.levels for path in level.combined]
        parts += [check.outcome for level in self.levels for check in level.checks if check.outcome == "diverged"]
        found = len(self.levels) == len(self.settings.levels) and self.peak_deformations is not None
        return worst(parts) if found or worst(parts) != "completed" else "running"
