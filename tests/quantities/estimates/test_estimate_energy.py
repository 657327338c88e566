"""The energy estimate: every number shown, against the paper's double sum and time histories done apart from Yure."""

import functools
from types import SimpleNamespace

import numpy as np
import pytest
from scipy import signal

from support.by_hand import Hand, check_figure, check_tables, printed_json, same
from support.made import bilinear, noise, oscillator
from yure.analysis.energy import display as energy
from yure.analysis.energy.run import run_energy_estimate
from yure.analysis.energy.settings import EnergySettings
from yure.analysis.kinds import KINDS
from yure.base.progress import run_to_end

MOTION = noise(2).replace(acceleration=[[1.0, 0.2], [0.6, 0.5]] @ noise(2).acceleration)
TIME, SHIFTS = 0.01 * np.arange(600), np.radians(np.arange(0, 180, 15))
PLASTIC = oscillator(bilinear(4000.0, 90.0, 0.1), mass=40.0, damping=0.03)
TAKEDA = {**bilinear(9000.0, 90.0, 0.01), "kind": "takeda", "crack_force": 30.0, "yield_deformation": 0.04}
TRILINEAR = oscillator({**TAKEDA, "unloading_exponent": 0.4}, mass=40.0, damping=0.03)
RATE_TITLE, RATE_AXES = "Momentary input energy over its half cycle", ("Time (s)", "ΔE/(m·Δt) (m²/s³)")


def major():
    """Along the eigenvector of the components' products that has the larger eigenvalue."""
    return np.linalg.eigh(MOTION.acceleration @ MOTION.acceleration.T)[1][:, 1] @ MOTION.acceleration


def linear(wave, period, damping, complex_damping=0.0):
    """Eq. 19 summed term by term, then averaged over Δt (eq. 23) and integrated over Δt (eq. 25)."""
    omega, natural = 2 * np.pi / 6.0 * np.arange(1, 300), 2 * np.pi / period
    c = np.fft.fft(wave)[1:300] / 600
    to_displacement = 1 / (natural**2 - omega**2 + 2j * natural * (damping * omega + complex_damping * natural))
    to_velocity = 1j * omega * to_displacement
    half_cycle = np.pi * np.linalg.norm(to_displacement * c) / np.linalg.norm(to_velocity * c)
    terms = (to_velocity[:, None] + to_velocity.conj()) * np.outer(c, c.conj())
    beats = np.array([np.trace(terms, -n) for n in range(1, 300)])
    window = (np.sin(omega * half_cycle / 2) / (omega * half_cycle / 2)) ** 2
    mean = np.trace(terms).real
    rate = mean + 2 * (np.exp(1j * np.outer(TIME, omega)) @ (window * beats)).real
    return SimpleNamespace(
        damping=damping,
        complex_damping=complex_damping,
        v_i=np.sqrt(2 * 6.0 * mean),
        v_de=np.sqrt(2 * half_cycle * rate.max()),
        half_cycle=half_cycle,
        rate=rate,
    )


def by_hand(wave, initial, secant, ductility):
    """From the initial and the secant stiffness at yield, by eq. 28 and 30."""
    initial, secant = 2 * np.pi * np.sqrt(40 / np.array([initial, secant]))
    effective, root = secant / 3 * (1 / ductility + 2 * ductility**0.5), ductility**0.5
    cases = linear(wave, effective, 0.1), linear(wave, effective, 0.03 * initial / secant / root, 0.2 * (1 - 1 / root))
    band = np.array([linear(wave, period, 0.1).rate for period in np.geomspace(secant, secant * root, 9)])
    return SimpleNamespace(
        periods={
            "Initial period T0 (s)": initial,
            "Secant period at yield Ty (s)": secant,
            "Effective period Te (s)": effective,
        },
        cases=[{key: value for key, value in vars(case).items() if key != "rate"} for case in cases],
        band=(f"T = {secant:.2f}–{secant * root:.2f} s", TIME, band.max(axis=0), band.min(axis=0)),
        rates=[(f"case {number}", TIME, case.rate) for number, case in enumerate(cases, 1)],
    )


def estimate_columns(cases, runs=None):
    headings = {"damping": "Viscous damping", "complex_damping": "Complex damping", "half_cycle": "Δt (s)"}
    columns = {"Case": ["case 1", "case 2"], **{text: [case[key] for case in cases] for key, text in headings.items()}}
    for key, symbol in (("v_i", "V_I"), ("v_de", "V_ΔE")):
        columns[f"{symbol} (m/s)"] = values = np.array([case[key] for case in cases])
        if runs:
            columns[f"{symbol} over time history"] = values / runs[key].mean()
    return columns


def test_the_double_sum_gives_the_work_done_on_an_oscillator_in_its_steady_state():
    ground, natural = np.tile(major() - major().mean(), 4), 2 * np.pi / 0.9
    velocity = signal.lsim(([-1, 0], [1, 0.2 * natural, natural**2]), ground, 0.01 * np.arange(2400))[1]
    assert linear(major(), 0.9, 0.1).v_i == pytest.approx(np.sqrt(-0.02 * ground[-600:] @ velocity[-600:]), rel=2e-3)


@pytest.mark.parametrize("component", ["major", "x", "y"])
def test_the_estimate_for_a_trilinear_oscillator(component):
    wave = major() if component == "major" else MOTION.acceleration["xy".index(component)]
    hand = by_hand(1.7 * wave, 9000, 90 / 0.04, 3.0)
    result = run_to_end(
        run_energy_estimate(TRILINEAR, MOTION, EnergySettings(ductility=3, scale=1.7, component=component))
    )
    listed = {**hand.periods, "Target ductility": 3, "Scale": 1.7}
    check_tables(lambda: energy.tables(result), {"Estimate": estimate_columns(hand.cases), "Oscillator": listed}, 1e-6)
    assert len(energy.figures(result)) == 1
    check_figure(lambda: energy.figures(result)[0], RATE_TITLE, RATE_AXES, [hand.band, *hand.rates], 1e-6)
    (exported,) = KINDS["energy"].presenter.data(result)
    columns = TIME, hand.band[3], hand.band[2], hand.rates[0][2], hand.rates[1][2]
    for found, expected in zip(zip(*exported.rows(), strict=True), columns, strict=True):
        same(found, expected, 1e-6)


@functools.cache
def checked():
    """A delay of every harmonic by θ gives a·cos θ + H(a)·sin θ. Each wave is scaled up until μ is first 2.5."""
    analytic, hand = signal.hilbert(MOTION.acceleration[0] - MOTION.acceleration[0].mean()), Hand(PLASTIC)
    waves, ladder = (np.exp(-1j * SHIFTS)[:, None] * analytic).real[:, None], np.geomspace(1.5, 2.6, 24)
    reached = hand.shake([scale * wave for wave in waves for scale in ladder]).peaks["Ductility"].reshape(12, -1)
    around = [slice(first - 1, first + 1) for first in (reached >= 2.5).argmax(axis=1)]
    scales = np.array([np.interp(2.5, row[near], ladder[near]) for row, near in zip(reached, around, strict=True)])
    shaken = hand.shake(scales.mean() * waves)
    runs = {
        "ductility": shaken.peaks["Ductility"],
        "v_i": np.sqrt(2 * shaken.peaks["Input energy (kJ)"] / 40),
        "v_de": np.sqrt(2 * shaken.peaks["Momentary input energy (kJ)"] / 40),
    }
    rates = []
    for run, ends in enumerate(shaken.ends):
        held = np.diff(shaken.energy[ends[:-1], run]) / np.diff(shaken.time[ends[:-1]]) / 40
        rates.append(np.append(held, 0)[np.searchsorted(shaken.time[ends[1:-1]], TIME)])
    estimate = by_hand(scales.mean() * MOTION.acceleration[0], 4000, 4000, 2.5)
    return SimpleNamespace(**vars(estimate), scales=scales, runs=runs, stepped=rates)


@functools.cache
def result():
    return run_to_end(run_energy_estimate(PLASTIC, MOTION, EnergySettings(ductility=2.5, component="x", check=True)))


def test_tables_of_the_check():
    hand = checked()
    expected = {
        "Estimate": estimate_columns(hand.cases, hand.runs),
        "Oscillator": {**hand.periods, "Target ductility": 2.5, "Scale": hand.scales.mean()},
        "Time histories": {
            "Phase shift (°)": SHIFTS,
            "Scale that reaches the ductility": hand.scales,
            "Ductility at the mean scale": hand.runs["ductility"],
            "V_I (m/s)": hand.runs["v_i"],
            "V_ΔE (m/s)": hand.runs["v_de"],
        },
    }
    cases = [(SHIFTS[each.run], each.period, each.case.v_i, each.case.v_de) for each in result().reruns]
    headings = "Phase shift (°)", "Te = 2Δt (s)", "V_I (m/s)", "V_ΔE (m/s)"
    expected["Te = 2Δt"] = dict(zip(headings, np.transpose(cases), strict=True))
    check_tables(lambda: energy.tables(result()), expected, 3e-3)


def test_figures_of_the_check():
    def stepped(expected):
        """A half cycle may end a step sooner or later."""
        return lambda found: np.abs(found - expected).sum() < 0.01 * np.abs(expected).sum()

    hand = checked()
    assert len(energy.figures(result())) == 5
    series = [
        *(("time histories", TIME, stepped(rate)) for rate in hand.stepped),
        hand.band,
        ("mean", TIME, stepped(np.mean(hand.stepped, axis=0))),
        *hand.rates,
    ]
    check_figure(lambda: energy.figures(result())[0], RATE_TITLE, RATE_AXES, series, 3e-3)
    for index, key, symbol in ((1, "v_de", "V_ΔE"), (2, "v_i", "V_I")):
        levels = {"mean": hand.runs[key].mean(), "case 1": hand.cases[0][key], "case 2": hand.cases[1][key]}
        series = [("time histories", SHIFTS, hand.runs[key])]
        series += [(name, np.radians([0, 165]), [level] * 2) for name, level in levels.items()]
        axes = "Phase shift (°)", f"{symbol} (m/s)"
        check_figure(lambda index=index: energy.figures(result())[index], symbol, axes, series, 3e-3)


def as_json(hand, scale, runs=()):
    periods = dict(zip(("initial_period", "yield_period", "effective_period"), hand.periods.values(), strict=True))
    return {
        "outcome": "completed",
        **{key: pytest.approx(value, rel=3e-3) for key, value in {**periods, "scale": scale}.items()},
        "cases": [pytest.approx(case, rel=3e-3) for case in hand.cases],
        "time_histories": [
            {"outcome": "completed"} | {key: pytest.approx(value, rel=3e-3) for key, value in run.items()}
            for run in runs
        ],
    }


def test_the_commands_json(capsys, tmp_path):
    printed = printed_json(capsys, tmp_path, "energy-estimate --ductility 3 --scale 1.7", TRILINEAR, MOTION)
    assert printed.pop("reruns") == []
    assert printed == as_json(by_hand(1.7 * major(), 9000, 90 / 0.04, 3.0), 1.7)
    printed = printed_json(capsys, tmp_path, "energy-estimate --ductility 2.5 --component x --check", PLASTIC, MOTION)
    runs = [{key: values[run] for key, values in checked().runs.items()} for run in range(12)]
    half_cycles = [run.pop("half_cycle") for run in printed["time_histories"]]
    assert [each["period"] / half_cycles[each["run"]] for each in printed.pop("reruns")] == [2, 2]
    assert printed == as_json(checked(), checked().scales.mean(), runs)
