"""Input energy to a yielding model, from the time-varying function of an equivalent linear oscillator (Fujii)."""

from typing import Any

from yure.analysis.energy import display
from yure.analysis.energy.method import method
from yure.analysis.energy.result import EnergyResult
from yure.analysis.energy.run import run_energy_estimate
from yure.analysis.energy.settings import EnergySettings
from yure.analysis.kind import Command, Kind
from yure.analysis.notices import for_linearisation
from yure.model import Model
from yure.motion.motion import Motion
from yure.show.language import tr
from yure.show.result import Presenter

KIND = Kind(
    settings=EnergySettings,
    result=EnergyResult,
    run=run_energy_estimate,
    accepts=for_linearisation,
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
    """Estimate the total and the momentary input energy to a yielding model at a given ductility, after Fujii.

    The model is replaced by a linear oscillator of the effective period Te = (Ty/3)·(1/μ + 2√μ). Ty is the secant
    period at yield and μ the option `ductility`. The energies then follow from the motion's Fourier series, without a
    time history. The paper covers ductile concrete buildings near μ = 2.

    Arguments:
        model: A yielding model without bearings or dampers. Any model but an oscillator is first pushed and reduced to
            its equivalent oscillator.
        motion: The ground motion. One component is used, by default that along its major principal axis.

    Returns a result with `effective_period` (s) and two `cases`. The first case has 10 % viscous damping, and the
    second has viscous and complex damping that depend on μ. Each gives the energies as equivalent velocities √(2E/m) in
    m/s: `v_i` for the total input, and `v_de` for the largest input in one half cycle.

    Example:
        model = yure.load_model("example:oscillator-h15")
        result = yure.energy_estimate(model, yure.example_motion("pulse"), ductility=2)
        print(result.cases[0].v_i, result.cases[0].v_de)
    """
    return KIND.compute(model, motion, options)
