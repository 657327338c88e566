"""What the energy estimate answers."""

from typing import Literal

import numpy as np

from yure.analysis.energy.settings import EnergySettings
from yure.base.messages import Message
from yure.base.values import Array, Value
from yure.model import Oscillator
from yure.show.result import Result, worst

SHIFTS = np.arange(12) * np.pi / 12


class Case(Value):
    damping: float
    complex_damping: float
    v_i: float
    v_de: float
    half_cycle: float
    rate: Array
    """ΔE/(m·Δt) against the result's `time`."""


class ShiftedRun(Value):
    outcome: str = "completed"
    ductility: float
    v_i: float
    v_de: float
    rate: Array
    half_cycle: float | None = None
    """The length of the one that ends at the peak displacement."""


class Rerun(Value):
    """Case 1 again, with Te twice a run's `half_cycle`: the paper's Figure 7."""

    run: int
    period: float
    case: Case


class EnergyResult(Result):
    kind: Literal["energy"] = "energy"
    settings: EnergySettings
    oscillator: Oscillator
    initial_period: float
    yield_period: float
    effective_period: float
    band_periods: tuple[float, float]
    scale: float
    time: Array
    cases: tuple[Case, Case]
    band: Array
    """(least or greatest, time): case 1 over the band of periods."""
    scales: tuple[float, ...] = ()
    """For each phase shift, the scale that first reaches the ductility."""
    runs: tuple[ShiftedRun, ...] = ()
    reruns: tuple[Rerun, ...] = ()
    """For the runs of the greatest and the least ductility."""
    notices: tuple[Message, ...] = ()

    @property
    def outcome(self) -> str:
        return worst(
            [run.outcome for run in self.runs] + ["running"] * (self.settings.check and len(self.runs) < len(SHIFTS))
        )
