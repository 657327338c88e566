"""The result of the eccentric-building estimate.

U is the principal direction of the elastic first mode, and V is at right angles to it. D* and A* are the displacement
and the acceleration of a mode's equivalent oscillator. "The paper" is Fujii, Nakano and Sanada (2005).
"""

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
    """The peaks of a time history of the whole model under one motion, to compare with the estimate."""

    motion: str
    outcome: str
    peak_deformations: Array
    ductilities: Array | None = None
    storey_drifts: Array | None = None
    """The peak storey drifts at the centres of mass, as (storey, X or Y), in m."""
    modal_peaks: Array
    """The peaks of each mode's part of the response, as (mode, D* or A*). See the paper's section 4.1."""
    shapes: Array
    """The participation vectors β·φ that the response was decomposed into, as (mode, floor, axis)."""
    counts: bool = True
    """Whether this run counts in the mean. A motion far from the target does not, if fitted waves are run too."""


class LevelEstimate(Value):
    """The estimate at one level of input. Its fields are filled in as the stages of the analysis finish."""

    level: float
    modes: tuple[Capacity, ...] = ()
    """The capacity curve of the first mode along U, then that of the second along V unless the model is planar."""
    shapes: tuple[Array, ...] = ()
    """Each mode's participation vector β·φ at the first mode's peak, as (floor, axis)."""
    combined: tuple[Path, ...] = ()
    """The four pushes that combine one mode with ±γ times the other: U+, U−, V+ and V−."""
    peak_deformations: Array | None = None
    ductilities: Array | None = None
    storey_drifts: Array | None = None
    """The estimated storey drifts at the centres of mass, as (storey, X or Y), in m."""
    all_modes: Array | None = None
    """The springs' deformations from all modes combined, which is part B of the refined method.

    `peak_deformations` are never smaller than these.
    """
    checks: tuple[Check, ...] = ()
    gamma_sweep: Array | None = None
    """Two rows, as in the paper's Figure 8: values of γ, and a ratio of first-mode accelerations A1U* for each.

    The ratio is A1U* of a pushover with that γ, over A1U* of the time history with the largest first-mode response.
    """

    @property
    def modal_displacements(self) -> list[float | None]:
        """Each mode's peak D* in m, or None where its capacity curve does not meet the demand."""
        return [None if mode.point is None else mode.displacement for mode in self.modes]

    @property
    def mean_peaks(self) -> Floats | None:
        """Each spring's mean peak deformation, over the time histories that completed and that count."""
        peaks = [check.peak_deformations for check in self.checks if check.outcome == "completed" and check.counts]
        return np.mean(peaks, axis=0) if peaks else None

    @property
    def mean_drifts(self) -> Floats | None:
        """The mean peak storey drifts (storey, X or Y), over the time histories that completed and that count."""
        counted = [check for check in self.checks if check.outcome == "completed" and check.counts]
        drifts = [check.storey_drifts for check in counted if check.storey_drifts is not None]
        return np.mean(drifts, axis=0) if drifts else None

    @property
    def ratios(self) -> Floats | None:
        """Each spring's estimated deformation over its mean time-history peak."""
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
    """The angle ψ from X to U in rad, clockwise."""
    mass_ratios: tuple[float, ...]
    """The elastic effective mass ratios of the first mode along U, and of the second mode along V."""
    cross_ratios: tuple[float, ...] = ()
    """The elastic effective mass ratios of the first mode along V, and of the second mode along U."""
    elastic_shapes: Array | None = None
    """The elastic shapes of those modes, as (mode, floor, axis)."""
    is_measured: bool = False
    """Whether the building and target are like those on which the accuracy was measured."""
    waves: tuple[MatchResult, ...] = ()
    """The waves that were generated and fitted to the target for the check."""
    levels: tuple[LevelEstimate, ...] = ()
    notices: tuple[Message, ...] = ()

    @property
    def method(self) -> str:
        """The method that was really used, "paper" or "refined". A pier always gets the paper's."""
        return "paper" if self.model.HAS_FIBRE_SECTIONS else self.settings.acting_method

    @property
    def modal_displacements(self) -> list[float | None]:
        """The modes' peaks D1U* and D2V* at the last level, in m. None where the curves do not meet."""
        return self.levels[-1].modal_displacements

    @property
    def peak_deformations(self) -> Floats | None:
        return self.levels[-1].peak_deformations

    @property
    def peak_curvatures(self) -> Floats | None:
        """A pier's peak curvatures at the last level, as (section, X or Y), in 1/m. None for other models."""
        peaks = self.peak_deformations
        return self.springs.curvatures(peaks) if peaks is not None and self.model.HAS_FIBRE_SECTIONS else None

    @property
    def ductilities(self) -> Floats | None:
        return self.ductilities_of(self.levels[-1])

    def ductilities_of(self, part: LevelEstimate | Check) -> Floats | None:
        """The springs' ductilities in `part`. If it holds none, they are worked out from its peak deformations."""
        if part.ductilities is not None or part.peak_deformations is None:
            return part.ductilities
        return self.springs.ductilities(part.peak_deformations)

    @property
    def outcome(self) -> str:
        parts: list[str] = [mode.outcome for level in self.levels for mode in level.modes]
        parts += [path.outcome for level in self.levels for path in level.combined]
        parts += [check.outcome for level in self.levels for check in level.checks if check.outcome == "diverged"]
        is_finished = len(self.levels) == len(self.settings.levels) and self.peak_deformations is not None
        return worst(parts) if is_finished or worst(parts) != "completed" else "running"
