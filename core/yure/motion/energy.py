"""Input energy of linear oscillators: by time history, and by Fujii's time-varying function.

Energies are per unit mass. V = √(2E) is the equivalent velocity. Two components add their energies.
"""

import numpy as np
import scipy
from numpy.typing import ArrayLike

from yure.base.messages import InputError
from yure.base.values import Array, Floats
from yure.motion import oscillators
from yure.motion.kernels import response
from yure.motion.motion import Motion, expect_motion
from yure.show.result import Immediate

_VALUES_PER_BATCH = 100_000


class EnergySpectrum(Immediate):
    """Input energy of linear oscillators as equivalent velocities, V = √(2E/m). Each array has one value a period."""

    periods: Array
    v_i: Array
    """V_I, the equivalent velocity of the total input energy, in m/s."""
    v_de: Array
    """V_ΔE, the equivalent velocity of the largest input energy in a half cycle, in m/s."""
    half_cycle: Array
    """The duration Δt of a half cycle, in s. NaN if the spectrum was computed by time history."""


def equivalent_velocity(energy: ArrayLike) -> Floats:
    return np.sqrt(2 * np.maximum(energy, 0.0))


class _FourierSeries:
    """The motion as Fujii's Fourier series, with its mean removed. The series repeats with the record's length.

    Equation numbers are those of Fujii's paper, which docs/analyses.md lists.
    """

    def __init__(self, motion: Motion, damping: float, complex_damping: float) -> None:
        self.damping = oscillators.checked_damping(damping)
        self.complex_damping = oscillators.checked_damping(complex_damping, "complex_damping")
        if damping + complex_damping < 1e-6:
            raise InputError("energy.undamped", "the time-varying function needs some viscous or complex damping").at(
                field="damping"
            )
        self.length = motion.samples * motion.dt
        self.c = scipy.fft.rfft(motion.acceleration)[:, : (motion.samples + 1) // 2] / motion.samples
        self.c[:, 0] = 0
        self.power = (np.abs(self.c) ** 2).sum(axis=0)
        self.omega = 2 * np.pi / self.length * np.arange(len(self.power))
        # The series can be summed on any grid that is fine enough, so take one that is quick to transform.
        self.points = scipy.fft.next_fast_len(motion.samples, real=True)
        self.ground = np.conj(scipy.fft.ifft(self.c, self.points, norm="forward"))

    def evaluate(self, periods: Floats) -> tuple[Floats, Floats, Floats]:
        """Total energy (eq. 26), Δt (eq. 24), and the momentary energy against time (eq. 25)."""
        natural = 2 * np.pi / periods[:, None]
        real = natural**2 - self.omega**2
        imaginary = 2 * natural * (self.damping * self.omega + self.complex_damping * natural)
        gain = 1 / (real**2 + imaginary**2)
        to_velocity = self.omega * gain * (imaginary + 1j * real)
        total = 2 * self.length * (to_velocity.real * self.power).sum(axis=1)
        squares = (gain * self.power).sum(axis=1), (gain * self.power * self.omega**2).sum(axis=1)
        half_cycle = np.pi * np.sqrt(np.divide(*squares, out=(1 / natural[:, 0]) ** 2, where=squares[1] > 0))
        # This is eq. 19 without its double sum. The rate of energy input is twice the real part of the product of two
        # analytic signals: the response velocity and the conjugate of the ground acceleration.
        rate = sum(
            (scipy.fft.ifft(to_velocity * c, self.points, norm="forward") * ground).real
            for c, ground in zip(self.c, self.ground, strict=True)
        )
        # Eq. 23 averages the rate over Δt and eq. 25 integrates that over Δt.
        window = np.sinc(half_cycle[:, None] * np.arange(self.points // 2 + 1) / self.length) ** 2
        return (
            total,
            half_cycle,
            scipy.fft.irfft(scipy.fft.rfft(rate) * (2 * half_cycle[:, None] * window), self.points),
        )


def energy_spectrum(
    motion: Motion, periods: ArrayLike, damping: float = 0.1, complex_damping: float = 0.0, *, by_history: bool = False
) -> EnergySpectrum:
    """The spectra of total and of momentary input energy, as equivalent velocities V = √(2E/m).

    - `motion`: the ground motion. The energies of two components are added.
    - `periods`: the oscillators' natural periods, in s.
    - `damping`: the viscous damping ratio.
    - `complex_damping`: the complex (hysteretic) damping ratio β, which makes the stiffness k·(1 + 2iβ).
    - `by_history`: integrate the response from rest, which allows no complex damping. By default Fujii's time-varying
      function is used, which takes the record as periodic.

    Returns a result with one value a period in each of `v_i` (total energy, m/s), `v_de` (largest energy in a half
    cycle, m/s) and `half_cycle` (its duration in s, or NaN by time history).

    Example:
        spectrum = yure.energy_spectrum(yure.example_motion("pulse"), [0.5, 1.0, 2.0])
        spectrum.v_i, spectrum.v_de
    """
    expect_motion(motion)
    periods = oscillators.checked_periods(periods)
    if by_history:
        if complex_damping:
            raise InputError("energy.acausal", "complex damping has no time history").at(field="complex_damping")
        v_i, v_de = input_energy_spectrum(motion, periods, damping)
        return EnergySpectrum(
            periods=periods, v_i=v_i, v_de=v_de, half_cycle=np.full(len(periods), np.nan), notices=motion.doubts
        )
    series = _FourierSeries(motion, damping, complex_damping)
    batch = max(1, _VALUES_PER_BATCH // series.points)
    batches = (series.evaluate(periods[start : start + batch]) for start in range(0, len(periods), batch))
    total, half_cycle, largest = np.hstack([(total, half, momentary.max(axis=1)) for total, half, momentary in batches])
    return EnergySpectrum(
        periods=periods,
        v_i=equivalent_velocity(total),
        v_de=equivalent_velocity(largest),
        half_cycle=half_cycle,
        notices=motion.doubts,
    )


def time_varying_function(
    motion: Motion, period: float, damping: float, complex_damping: float = 0.0
) -> tuple[Floats, Floats]:
    """Fujii's time-varying function: the energy put into a linear oscillator in a half cycle, against time.

    - `motion`: the ground motion, which is taken as periodic. The energies of two components are added.
    - `period`: the oscillator's natural period, in s.
    - `damping`, `complex_damping`: its viscous and complex damping ratios. At least one must be above zero.

    Returns the times in s, and the input energy per unit mass (m²/s²) of a half cycle centred on each time.

    Example:
        time, energy = yure.time_varying_function(yure.example_motion("pulse"), period=1.0, damping=0.1)
        time[energy.argmax()]
    """
    expect_motion(motion)
    series = _FourierSeries(motion, damping, complex_damping)
    momentary = series.evaluate(oscillators.checked_periods(period))[2][0]
    return np.arange(series.points) * series.length / series.points, momentary


def _by_time_history(motion: Motion, periods: ArrayLike, damping: float, room: int) -> tuple[Floats, Floats]:
    """The energies (period, total or largest half cycle), and up to `room` half cycles of the last oscillator."""
    periods = oscillators.checked_periods(periods)
    steps, parts = oscillators.subdivided(periods, oscillators.checked_damping(damping), motion.dt)
    energies, half_cycles = np.zeros((len(periods), 2)), np.zeros((room, 2))
    count = response.input_energies(*oscillators.ground(motion), motion.dt, steps, parts, energies, half_cycles)
    return energies, half_cycles[:count]


def input_energy_spectrum(motion: Motion, periods: ArrayLike, damping: float = 0.1) -> tuple[Floats, Floats]:
    """The equivalent velocities of total energy (V_E of Inoue et al., eq. 22–32) and of momentary energy (V_ΔE).

    Both are in m/s, by time history from rest.
    """
    total, largest = equivalent_velocity(_by_time_history(motion, periods, damping, room=0)[0].T)
    return total, largest


def half_cycle_energies(motion: Motion, period: float, damping: float) -> tuple[Floats, Floats]:
    """The end time and input energy of each half cycle, by time history."""
    ends, energies = _by_time_history(motion, period, damping, room=4 * motion.samples)[1].T
    return ends, energies
