"""Energy spectra, against the steady state under pure tones and against oscillators started from rest."""

import numpy as np
import pytest

import yure
from support.checks import Within, check_fields, check_figure, check_table, in_every_unit, printed_json, thinned
from support.exact import half_cycles, held, kokuji, oscillate
from support.made import noise
from yure.motion.display import spectra
from yure.motion.export import write_csv

MOTION = noise(seed=5, samples=300)
# Whole cycles in 4 s: two tones along X that beat, and one along Y. (component, amplitude, ω)
TONES = (0, 1.0, 2 * np.pi), (0, 0.6, 2.5 * np.pi), (1, 0.8, 3.5 * np.pi)
TIME = np.arange(400) * 0.01
CHORD = yure.Motion(
    dt=0.01, acceleration=[sum(a * np.sin(w * TIME) for own, a, w in TONES if own == axis) for axis in (0, 1)]
)


def steady(period, damping, complex_damping, axes=(0, 1)):
    """V_I, V_ΔE, Δt and the momentary energy of the steady state, in which each tone has its own amplitude.

    Without its part at twice the frequency, the power of two tones is ½·Re(a·conj(v)) and swings at their difference.
    Δt is half the period of the displacement's root mean square frequency. Each mean over Δt is a factor of sinc.
    """
    natural, (own, sizes, omegas) = 2 * np.pi / period, np.transpose([each for each in TONES if each[0] in axes])
    moved = -sizes / (natural**2 * (1 + 2j * complex_damping) - omegas**2 + 2j * damping * natural * omegas)
    half = np.pi * np.linalg.norm(moved) / np.linalg.norm(omegas * moved)
    power, beats = -np.outer(1j * omegas * moved, sizes) * (own == own[:, None]) / 2, omegas[:, None] - omegas
    weights = half * power * np.sinc(beats * half / (2 * np.pi)) ** 2
    momentary = (weights * np.exp(1j * beats * TIME[:, None, None])).sum(axis=(1, 2)).real
    return np.sqrt(2 * 4.0 * np.trace(power).real), np.sqrt(2 * momentary.max()), half, momentary


def from_rest(ground, period, damping, parts=4):
    """The total input, and its half cycles."""
    time, felt, moved, speed, _ = oscillate(ground, 0.01, period, damping, parts)
    power = -(felt * speed).sum(axis=1)
    supplied = np.append(0, np.cumsum(power[1:] + power[:-1]) * time[1] / 2)
    return supplied[-1], half_cycles(time, moved, speed, supplied)


ENERGY_WORDS = (
    ("Total input energy", "Period (s)", "V_I (m/s)"),
    ("Largest momentary input energy", "Period (s)", "V_ΔE (m/s)"),
)


@in_every_unit
def test_energy_spectra_of_a_chord_are_those_of_its_steady_state():
    target, periods = yure.design_spectrum("kokuji:very-rare:bedrock"), np.geomspace(0.05, 10, 150)[::7]
    request = spectra.EnergyRequest([CHORD], (0.04,), 0.07, components=True, targets=[target])
    figures = list(spectra.energy_figures(request))[-1]
    assert len(figures) == 3
    for index, words in enumerate(ENERGY_WORDS):
        series = [
            (name, periods, [steady(period, 0.04, 0.07, axes)[index] for period in periods])
            for name, axes in (("both directions", (0, 1)), ("X", (0,)), ("Y", (1,)))
        ]
        series.append(("Notification, very rare, bedrock (pSv)", periods, kokuji(periods) * periods / (2 * np.pi)))
        check_figure(thinned(figures[index], 7), words, series)


def test_energy_spectra_by_time_history_start_from_rest():
    figures = list(spectra.energy_figures(spectra.EnergyRequest([MOTION], by_history=True)))[-1]
    periods = np.geomspace(0.05, 10, 150)[::15]
    runs = [from_rest(MOTION.acceleration, period, 0.1) for period in periods]
    energies = np.array([(total, cycles[2]) for total, cycles in runs]).T
    for figure, words, values in zip(figures, ENERGY_WORDS, energies, strict=False):
        check_figure(thinned(figure, 15), words, [("both directions", periods, np.sqrt(2 * values))], 0.02)


def test_the_time_varying_function_is_drawn_over_the_half_cycles():
    ends, values = held(*from_rest(CHORD.acceleration, 0.9, 0.11, parts=1)[1][:2])
    series = [
        ("half cycles by time history, h = 0.11", ends, Within(values, 2e-3)),
        ("time-varying function", TIME, steady(0.9, 0.04, 0.07)[3]),
    ]
    words = "Momentary input energy, T = 0.9 s", "Time (s)", "ΔE/m (m²/s²)"
    check_figure(spectra.time_varying(CHORD, 0.9, 0.04, 0.07), words, series)


@pytest.mark.parametrize("by_history", [False, True])
@in_every_unit
def test_a_computed_spectrum_is_tabled_as_asked_for_and_drawn_by_rising_period(by_history):
    """A time history has no one half cycle."""
    periods = np.array([0.9, 0.5, 1.4])
    if by_history:
        found, tolerance = yure.energy_spectrum(MOTION, periods, 0.04, by_history=True), 5e-3
        runs = [from_rest(MOTION.acceleration, period, 0.04) for period in periods]
        values = [*np.sqrt([(2 * total, 2 * cycles[2]) for total, cycles in runs]).T, [None] * 3]
    else:
        found, tolerance = yure.energy_spectrum(CHORD, periods, 0.04, 0.07), 1e-6
        values = np.transpose([steady(period, 0.04, 0.07)[:3] for period in periods])
    (table,), rising = found.tables(), [1, 0, 2]
    headings = "Period (s)", "V_I (m/s)", "V_ΔE (m/s)", "Half cycle (s)"
    check_table(table, "Energy spectra", zip(headings, (periods, *values), strict=True), tolerance)
    for figure, words, curve in zip(found.figures(), ENERGY_WORDS, values[:2], strict=True):
        check_figure(figure, words, [("", periods[rising], curve[rising])], tolerance)


def test_energy_command(tmp_path):
    write_csv(CHORD, tmp_path / "wave.csv")
    values = np.transpose([steady(period, 0.04, 0.07)[:3] for period in (0.9, 0.5)])
    expected = {"periods": [0.9, 0.5], **dict(zip(("v_i", "v_de", "half_cycle"), values, strict=True))}
    options = "--periods", "0.9,0.5", "--damping", 0.04, "--complex-damping", 0.07
    check_fields(printed_json("energy", tmp_path / "wave.csv", *options), expected, 1e-5)
