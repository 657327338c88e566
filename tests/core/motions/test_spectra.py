import numpy as np
import pytest
from scipy import signal

import yure
from support.made import noise, pulse
from yure.motion.energy import half_cycle_energies, input_energy_spectrum, time_varying_function
from yure.motion.processing import phase_shifted
from yure.motion.spectra import fourier_amplitude, rotd50


def exact_response(motion, period, damping, finer=20):
    """(time, displacement or velocity or absolute acceleration, component), with time to ring on."""
    omega = 2 * np.pi / period
    forces = [-(omega**2), -2 * damping * omega]
    system = [[0, 1], forces], [[0], [-1]], [[1, 0], [0, 1], forces], np.zeros((3, 1))
    time = np.arange(0, motion.duration + period, motion.dt / finer)
    inputs = (np.interp(time, motion.time, values, right=0) for values in motion.acceleration)
    return np.stack([signal.lsim(system, values, time)[1] for values in inputs], axis=-1)


@pytest.mark.parametrize(("period", "damping"), [(0.03, 0.05), (0.2, 0.0), (0.7, 0.2), (8.0, 0.02)])
def test_spectra_are_the_peaks_of_the_exact_response(period, damping):
    motion = noise(samples=300)
    response, spectrum = exact_response(motion, period, damping), yure.response_spectrum(motion, [period], damping)
    found = np.hstack([spectrum.sd, spectrum.sv, spectrum.sa]).T
    assert found == pytest.approx(np.abs(response).max(axis=0), rel=5e-3)
    assert spectrum.bidirectional_sd[0] == pytest.approx(np.hypot(*response[:, 0].T).max(), rel=5e-3)
    angles = np.radians(np.arange(180))
    median = np.median(np.abs(response[:, 0] @ [np.cos(angles), np.sin(angles)]).max(axis=0))
    assert rotd50(motion, [period], damping)[0] == pytest.approx(median * (2 * np.pi / period) ** 2, rel=5e-3)


def test_sa_tends_to_the_peak_ground_acceleration():
    assert yure.response_spectrum(pulse(), [0, 0.001]).sa.max(axis=0) == pytest.approx(pulse().pga, rel=2e-3)


def test_periods_may_come_in_any_order():
    periods = np.geomspace(0.05, 5, 70)
    order = np.random.default_rng(0).permutation(70)
    assert yure.response_spectrum(pulse(), periods[order]).sd == pytest.approx(
        yure.response_spectrum(pulse(), periods).sd[:, order]
    )


def test_fourier_amplitude_of_a_sine():
    motion = yure.Motion(dt=0.01, acceleration=3 * np.sin(2 * np.pi * 2 * 0.01 * np.arange(1000)))
    frequencies, amplitudes = fourier_amplitude(motion)
    assert (frequencies[amplitudes.argmax()], amplitudes.max()) == pytest.approx((2, 3 * 10 / 2))


def test_the_fft_form_is_the_double_sum_of_the_paper():
    motion, period, viscous, hysteretic = noise(samples=75, dt=0.04), 0.4, 0.03, 0.05
    count, length, natural = 37, 75 * 0.04, 2 * np.pi / period
    omega = 2 * np.pi / length * np.arange(count + 1)
    to_displacement = 1 / (natural**2 - omega**2 + 2j * natural * (viscous * omega + hysteretic * natural))
    to_velocity = 1j * omega * to_displacement
    coefficients = motion.acceleration @ np.exp(-1j * np.outer(motion.time, omega)) / 75
    power = (np.abs(coefficients) ** 2).sum(axis=0)[1:]
    half = np.pi * np.sqrt((power @ np.abs(to_displacement[1:]) ** 2) / (power @ np.abs(to_velocity[1:]) ** 2))
    terms = [
        sum(
            (to_velocity[k] + to_velocity[k - n].conj()) * c[k] * c[k - n].conj()
            for c in coefficients
            for k in range(n + 1, count + 1)
        )
        for n in range(count)
    ]
    time, momentary = time_varying_function(motion, period, viscous, hysteretic)
    waves = (2 * terms[n] * np.sinc(n * half / length) ** 2 * np.exp(1j * omega[n] * time) for n in range(1, count))
    assert momentary == pytest.approx(half * (terms[0] + sum(waves)).real, abs=1e-9 * momentary.max())
    spectrum = yure.energy_spectrum(motion, [period], viscous, hysteretic)
    assert (spectrum.v_i[0] ** 2 / 2, spectrum.half_cycle[0]) == pytest.approx((length * terms[0].real, half))


def test_the_function_gives_the_mean_of_phase_shifted_time_histories():
    motion, periods = noise(components=1, samples=4000), [0.3, 0.6, 1.0]
    shifted = [phase_shifted(motion, step * np.pi / 12, periodic=True) for step in range(12)]
    total, largest = np.mean([input_energy_spectrum(each, periods) for each in shifted], axis=0)
    spectrum = yure.energy_spectrum(motion, periods)
    assert spectrum.v_i == pytest.approx(total, rel=0.01)
    assert spectrum.v_de == pytest.approx(largest, rel=0.1)


def test_input_energy_is_the_work_of_the_ground_and_half_cycles_add_up_to_it():
    motion = noise(samples=300)
    velocity = exact_response(motion, 0.5, 0.1)[: 299 * 20 + 1, 1]
    ground = np.array([np.interp(np.arange(len(velocity)) / 20, range(300), row) for row in motion.acceleration])
    work = -np.trapezoid((ground.T * velocity).sum(axis=1), dx=motion.dt / 20)
    assert input_energy_spectrum(motion, [0.5])[0][0] ** 2 / 2 == pytest.approx(work, rel=2e-3)
    assert half_cycle_energies(motion, 0.5, 0.1)[1].sum() == pytest.approx(work, rel=2e-3)


@pytest.mark.parametrize(("periods", "damping", "field"), [([-1], 0.05, "periods"), ([1], 5, "damping")])
def test_wrong_arguments_are_named(periods, damping, field):
    with pytest.raises(yure.InputError, match=field):
        yure.response_spectrum(pulse(), periods, damping)
