"""What a time history is asked, and what it answers. Arrays over floors end in the axes X, Y, twist."""

from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from yure.analysis.shaking import Outcome, Step
from yure.analysis.springs import SpringSet
from yure.messages import Message
from yure.model import Model
from yure.motion.motion import Motion
from yure.values import Array, Floats, Number, Value

Scale = Annotated[Number, Field(ge=-1e4, le=1e4)]


class HistorySettings(Value):
    kind: Literal["history"] = "history"
    scale: Scale = 1.0
    step: Step | None = None
    incidence: Number = 0.0
    """From the model's X axis to the motion's, anticlockwise."""
    free_vibration: Annotated[Number, Field(ge=0, le=3600)] = 0.0
    """Seconds of still ground added after the record."""
    p_delta: bool = False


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


class HistoryResult(Value):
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
    residual_drift: Array | None
    """(floor, axis) once the model has come to rest; None unless the run completed."""
    springs: SpringSet
    deformations: Array
    forces: Array
    peak_deformations: Array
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
        return self.springs.ductilities(self.peak_deformations)
