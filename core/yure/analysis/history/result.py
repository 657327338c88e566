"""What a time history answers. Arrays over floors end in the axes X, Y, twist."""

from typing import Literal

import numpy as np

from yure.analysis.dynamic.run import Outcome
from yure.analysis.history.settings import HistorySettings
from yure.analysis.springs.reported import SpringSet
from yure.messages import Message
from yure.model import Model
from yure.motion.motion import Motion
from yure.show.result import Result
from yure.values import Array, Floats, Value


class FloorResponse(Value):
    history: Array
    """(time, floor, axis)"""
    peaks: Array
    """(floor, axis)"""
    resultant_peaks: Array
    """(floor): largest horizontal vector length."""


class Energy(Value):
    """Relative energies in kJ against time; input = kinetic + damping + strain."""

    input: Array
    kinetic: Array
    damping: Array
    strain: Array
    """Recoverable and hysteretic together."""
    half_cycle_ends: Array
    momentary: Array
    """The input energy of each half cycle."""
    largest_momentary: float

    @property
    def imbalance(self) -> float:
        """The largest error in the balance, as a share of the largest input."""
        error = np.abs(self.input - self.kinetic - self.damping - self.strain).max()
        return float(error / max(self.input.max(), 1e-300))


class HistoryResult(Result):
    kind: Literal["history"] = "history"
    model: Model
    motion: Motion
    settings: HistorySettings
    outcome: Outcome
    notices: tuple[Message, ...]
    mass: float
    step: float
    duration: float
    """Asked for; `time` ends sooner if the run did."""
    time: Array
    ground_acceleration: Array
    """(time, X or Y), scaled and turned to the model's axes."""
    displacement: FloorResponse
    velocity: FloorResponse
    acceleration: FloorResponse
    """Absolute; the other quantities are relative to the ground."""
    storey_drift: FloorResponse
    storey_shear: FloorResponse
    """In a building the springs' force, less any P-Δ shear. In a pier it is `total_shear`."""
    total_shear: FloorResponse | None = None
    """With the damping forces: the sum of mass times acceleration above."""
    residual_drift: Array | None
    """(floor, axis) once the model has come to rest; None unless the run completed."""
    springs: SpringSet
    deformations: Array
    forces: Array
    peak_deformations: Array
    """Of a pier: for each section its strain and two curvatures, times `springs.section_length`."""
    peak_ductilities: Array | None = None
    peak_forces: Array
    peak_strains: Array | None
    """Of a pier: (section, compression at the concrete's face or tension in a bar)."""
    energy: Energy

    @property
    def peak_displacement(self) -> float:
        """Of the top floor's centre of mass, as a vector length."""
        return float(self.displacement.resultant_peaks[-1])

    @property
    def ductilities(self) -> Floats:
        """Peak over yield deformation; 0 for an elastic spring."""
        stored = self.peak_ductilities
        return self.springs.ductilities_at(self.deformations).max(axis=0) if stored is None else stored

    @property
    def peak_curvatures(self) -> Floats | None:
        """Of a pier: (section, X or Y), in 1/m."""
        return None if self.peak_strains is None else self.springs.curvatures(self.peak_deformations)
