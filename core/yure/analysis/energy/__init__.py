"""Input energy to a yielding model, from the time-varying function of an equivalent linear oscillator (Fujii)."""

from typing import Any

from yure.analysis.energy import display
from yure.analysis.energy.method import method
from yure.analysis.energy.result import EnergyResult
from yure.analysis.energy.run import run_energy_estimate
from yure.analysis.energy.settings import EnergySettings
from yure.analysis.kind import Command, Kind
from yure.analysis.notices import without_devices
from yure.model import Model
from yure.motion.motion import Motion
from yure.show.language import tr
from yure.show.result import Presenter

KIND = Kind(
    settings=EnergySettings,
    result=EnergyResult,
    run=run_energy_estimate,
    accepts=without_devices,
    presenter=Presenter(
        lambda: tr("Energy estimate"),
        display.tables,
        display.figures,
        lambda result: [display.figures(result)[0].table()],
    ),
    method=method,
    numbers=display.numbers,
    used=lambda result: dict(zip(("lower_period", "upper_period"), result.band_periods, strict=True)),
    command=Command(
        "energy-estimate", "Total and momentary input energy to a yielding model, from the time-varying function."
    ),
)


@KIND.takes_options
def energy_estimate(model: Model, motion: Motion, **options: Any) -> EnergyResult:
    """Total and momentary input energy at a given ductility."""
    return KIND.compute(model, motion, options)
