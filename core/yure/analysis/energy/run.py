"""Running the energy estimate."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np

from yure.analysis.dynamic.damped_model import DampedModel
from yure.analysis.dynamic.run import peaks_only
from yure.analysis.energy.result import SHIFTS, Case, EnergyResult, Rerun, ShiftedRun
from yure.analysis.energy.settings import EnergySettings
from yure.analysis.equivalent.oscillator import equivalent_oscillator, is_well_yielded
from yure.analysis.equivalent.two_modes import TwoModes
from yure.analysis.history.result import HistoryResult
from yure.analysis.history.run import run_history
from yure.analysis.history.settings import HistorySettings
from yure.analysis.member_limits import limits_of
from yure.analysis.members.suitability import push_notices
from yure.analysis.notices import model_notices, motion_notices
from yure.analysis.static.path import Path
from yure.assembly import assemble
from yure.base.messages import InputError, Message, message
from yure.base.progress import Progress, run_to_end
from yure.base.values import Floats
from yure.model import Model, Oscillator
from yure.motion.energy import energy_spectrum, equivalent_velocity, time_varying_function
from yure.motion.motion import Motion
from yure.motion.processing import on_principal_axes, one_component, phase_shifted
from yure.motion.targets import Notification

# The viscous damping ratio of case 1, which has no complex damping.
_SIMPLE_DAMPING = 0.1
_PERIODS_IN_BAND = 9


def effective_period(yield_period: float, ductility: float) -> float:
    """Te = (Ty/3)·(1/μ + 2√μ), from the secant period at yield Ty and the ductility μ (Fujii, eq. 28)."""
    return yield_period / 3 * (1 / ductility + 2 * math.sqrt(ductility))


def split_damping(ratio: float, initial_period: float, yield_period: float, ductility: float) -> tuple[float, float]:
    """The viscous damping ratio h and the complex damping ratio β of case 2 (Fujii, eq. 30).

        h = h₀·(T₀/Ty)/√μ,   β = 0.2·(1 − 1/√μ)

    h₀ is the elastic damping `ratio`, T₀ the initial period, Ty the secant period at yield and μ the ductility.
    """
    return ratio * initial_period / yield_period / math.sqrt(ductility), 0.2 * (1 - 1 / math.sqrt(ductility))


def as_oscillator(model: Model) -> tuple[Oscillator, Path | None]:
    """The equivalent oscillator of the model's first-mode pushover, and that push. An oscillator needs no push."""
    if isinstance(model, Oscillator):
        return model, None
    building = TwoModes(model)
    # The spectrum only sets the size of the steps here.
    push = building.adaptive_push(0.05, Notification(level="rare", ground="2"), 1.0)
    for _ in push.until(partial(is_well_yielded, building.structure)):
        pass
    if not is_well_yielded(building.structure, push.capacity):
        raise InputError("energy.no-yield", "the building's curve does not level off, so it has no yield point")
    return equivalent_oscillator(building.structure, push.capacity, building.oscillator_damping(0)), push.capacity.path


def _limit_notices(model: Model, path: Path | None, displacement: float) -> Iterator[Message]:
    """What the members pass, and the model does not show, in the push up to this equivalent displacement."""
    if path is not None and path.springs is not None:
        last = min(int(np.searchsorted(path.equivalent_displacements, displacement)), path.steps)
        ductilities = path.springs.ductilities_at(path.deformations[last])
        yield from limits_of(model).in_steps(path.deformations[last], path.forces[: last + 1], ductilities)


def run_energy_estimate(model: Model, motion: Motion, settings: EnergySettings) -> Iterator[Progress[EnergyResult]]:
    """Make the estimate. With `check`, also run the oscillator under phase-shifted motions that reach the ductility."""
    oscillator, path = as_oscillator(model)
    never_yields = path is not None and path.springs is not None and np.isinf(path.springs.yield_deformations).all()
    if never_yields or oscillator.spring.kind == "elastic":
        raise InputError(
            "energy.elastic", "the model never yields, so it has no ductility; see the motion's energy spectrum instead"
        )
    wave = one_component(
        on_principal_axes(motion) if settings.component == "major" else motion, int(settings.component == "y")
    )
    input_notices = *model_notices(model, assemble(model)), *push_notices(model), *motion_notices([motion])
    input_notices += (*_limit_notices(model, path, settings.ductility * oscillator.spring.yield_point[0]),)
    result = _estimate(oscillator, wave, settings, settings.scale).replace(notices=input_notices)
    yield Progress(0.05 if settings.check else 1.0, result)
    if not settings.check:
        return
    damped, waves, scales = DampedModel(oscillator), [phase_shifted(wave, shift, periodic=True) for shift in SHIFTS], []
    for shifted in waves:
        scales.append(_scale_reaching(damped, shifted, settings.ductility * oscillator.spring.yield_point[0]))
        yield Progress(0.05 + 0.8 * len(scales) / len(waves), result.replace(scales=scales))
    result = _estimate(oscillator, wave, settings, float(np.mean(scales))).replace(scales=scales, notices=input_notices)
    for shifted in waves:
        response = run_to_end(run_history(oscillator, shifted.scaled(result.scale), HistorySettings()))
        energy = response.energy
        rates = np.append(energy.momentary / np.diff(energy.half_cycle_ends, prepend=0.0) / oscillator.mass, 0.0)
        v_i, v_de = equivalent_velocity(
            np.array([energy.input[-1], energy.largest_momentary]) / oscillator.mass
        ).tolist()
        run = ShiftedRun(
            outcome=response.outcome,
            ductility=float(response.ductilities[0]),
            v_i=v_i,
            v_de=v_de,
            half_cycle=_half_cycle_at_peak(response),
            rate=rates[np.searchsorted(energy.half_cycle_ends, result.time)],
        )
        stopped = (
            [message("energy.stopped", "Some runs ended early, by collapse or solver failure.")]
            if response.outcome != "completed"
            else []
        )
        result = result.replace(runs=(*result.runs, run), notices=tuple(dict.fromkeys((*result.notices, *stopped))))
        if len(result.runs) == len(waves):
            result = result.replace(reruns=list(_reruns(result, wave)))
        yield Progress(0.85 + 0.15 * len(result.runs) / len(waves), result)


def _half_cycle_at_peak(response: HistoryResult) -> float | None:
    """The duration of the half cycle that ends nearest the peak displacement, in s. None for an unfinished run."""
    ends, displacements = response.energy.half_cycle_ends, np.abs(response.displacement.history[:, 0, 0])
    if response.outcome != "completed" or not len(ends):
        return None
    return float(np.diff(ends, prepend=0.0)[np.abs(ends - response.time[displacements.argmax()]).argmin()])


def _reruns(result: EnergyResult, wave: Motion) -> Iterator[Rerun]:
    ranked = sorted((run.ductility, index, run.half_cycle) for index, run in enumerate(result.runs) if run.half_cycle)
    for _, index, half_cycle in ranked[-1:] + ranked[:1]:
        yield Rerun(
            run=index, period=2 * half_cycle, case=_case(wave, result.scale, 2 * half_cycle, _SIMPLE_DAMPING, 0.0)[1]
        )


def _case(wave: Motion, scale: float, period: float, damping: float, complex_damping: float) -> tuple[Floats, Case]:
    """The times, and the estimate from a linear oscillator of this period and damping under the scaled wave."""
    spectrum = energy_spectrum(wave, period, damping, complex_damping)
    time, momentary = time_varying_function(wave, period, damping, complex_damping)
    return time, Case(
        damping=damping,
        complex_damping=complex_damping,
        v_i=abs(scale) * float(spectrum.v_i[0]),
        v_de=abs(scale) * float(spectrum.v_de[0]),
        half_cycle=float(spectrum.half_cycle[0]),
        rate=scale**2 * momentary / spectrum.half_cycle[0],
    )


def _estimate(oscillator: Oscillator, wave: Motion, settings: EnergySettings, scale: float) -> EnergyResult:
    deformation, force = oscillator.spring.yield_point
    initial, secant = (
        2 * math.pi * math.sqrt(oscillator.mass / k) for k in (oscillator.spring.stiffness, force / deformation)
    )
    period = effective_period(secant, settings.ductility)
    case = partial(_case, wave, scale)
    time, simple = case(period, _SIMPLE_DAMPING, 0.0)
    lower, upper = sorted(
        (settings.lower_period or secant, settings.upper_period or secant * math.sqrt(settings.ductility))
    )
    rates = np.array(
        [case(each, _SIMPLE_DAMPING, 0.0)[1].rate for each in np.geomspace(lower, upper, _PERIODS_IN_BAND)]
    )
    return EnergyResult(
        settings=settings,
        oscillator=oscillator,
        initial_period=initial,
        yield_period=secant,
        effective_period=period,
        band_periods=(lower, upper),
        scale=scale,
        time=time,
        cases=(simple, case(period, *split_damping(oscillator.damping.ratio, initial, secant, settings.ductility))[1]),
        band=np.array([rates.min(axis=0), rates.max(axis=0)]),
    )


def _scale_reaching(damped: DampedModel, wave: Motion, deformation: float) -> float:
    """The least scale of `wave` at which the oscillator's peak reaches `deformation`.

    The peak does not always grow with the scale. The search therefore climbs from well below in steps of 4 %, and then
    bisects the last step.
    """

    def peak(scale: float) -> float:
        run = peaks_only(damped, wave, scale).finish()
        return float(run.peak_deformations[0]) if run.outcome == "completed" else math.inf

    if peak(1e-6) == 0:
        raise InputError("motion.still", "the motion is zero throughout")
    low = 1e-6 * deformation / peak(1e-6)
    while peak(low) > deformation / 2:
        low /= 2
    while peak(1.04 * low) < deformation:
        low *= 1.04
    high = 1.04 * low
    for _ in range(7):
        middle = (low + high) / 2
        low, high = (middle, high) if peak(middle) < deformation else (low, middle)
    return (low + high) / 2
