"""The result of the energy estimate. Energies E are given as equivalent velocities √(2E/m), in m/s."""

from typing import Literal

import numpy as np

from yure.analysis.energy.settings import EnergySettings
from yure.base.messages import Message
from yure.base.values import Array, Value
from yure.model import Oscillator
from yure.show.result import Result, worst

# The phase shifts of the twelve motions that check the estimate, in rad.
SHIFTS = np.arange(12) * np.pi / 12


class Case(Value):
    """The estimate from one linear oscillator, with its viscous and complex damping ratios."""

    damping: float
    complex_damping: float
    v_i: float
    """The equivalent velocity of the total input energy."""
    v_de: float
    """The equivalent velocity of the largest momentary input energy ΔE, the input in one half cycle."""
    half_cycle: float
    """The duration Δt of a half cycle, in s."""
    rate: Array
    """The mean input rate over a half cycle, ΔE/(m·Δt) in m²/s³, at each of the result's `time`."""


class ShiftedRun(Value):
    """The time history of the yielding oscillator under one phase-shifted motion. See `Case` for the energies."""

    outcome: str = "completed"
    ductility: float
    v_i: float
    v_de: float
    rate: Array
    half_cycle: float | None = None
    """The duration of the half cycle that ends at the peak displacement, in s."""


class Rerun(Value):
    """Case 1 worked out again with Te set to twice one run's `half_cycle`, as in Fujii's Figure 7."""

    run: int
    """The index of that run in the result's `runs`."""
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
    """Case 1 has 10 % viscous damping. Case 2 has viscous and complex damping that depend on the ductility."""
    band: Array
    """The range of case 1's `rate` over the periods between `band_periods`, as (least or greatest, time)."""
    scales: tuple[float, ...] = ()
    """For each phase shift, the scale that first reaches the ductility."""
    runs: tuple[ShiftedRun, ...] = ()
    reruns: tuple[Rerun, ...] = ()
    """One for the run of the greatest ductility, then one for the run of the least."""
    notices: tuple[Message, ...] = ()

    @property
    def outcome(self) -> str:
        return worst(
            [run.outcome for run in self.runs]
            + (["running"] if self.settings.check and len(self.runs) < len(SHIFTS) else [])
        )
