import dataclasses
import math

import numpy as np
import pytest
from scipy import signal

import yure
from support.made import bilinear, elastic, example, noise, oscillator, pulse, shear, steady
from yure.analysis.dynamic.damped_model import DampedModel
from yure.analysis.dynamic.run import Run, ground_input, ground_samples
from yure.base import limits
from yure.base.units import GRAVITY
from yure.model.components.damping import Damping
from yure.model.file import example_names


def test_elastic_oscillator_under_a_step_has_the_closed_form():
    omega, damping = 2 * math.pi, 0.05
    result = yure.time_history(oscillator(elastic(omega**2)), steady(1.0, 4), step=0.001)
    time, root = result.time, math.sqrt(1 - damping**2)
    ringing = np.cos(omega * root * time) + damping / root * np.sin(omega * root * time)
    exact = -(1 - np.exp(-damping * omega * time) * ringing) / omega**2
    assert result.displacement.history[:, 0, 0] == pytest.approx(exact, abs=1e-4 * np.abs(exact).max())


@pytest.mark.parametrize("kind", ["initial", "tangent", "rayleigh"])
def test_elastic_building_follows_the_exact_state_space_solution(kind):
    model, motion = shear(map(elastic, (9e4, 6e4, 4e4)), damping={"kind": kind, "ratio": 0.04}), noise(components=1)
    stiffness = np.array([[15e4, -6e4, 0], [-6e4, 10e4, -4e4], [0, -4e4, 4e4]]) / 100
    first, second, _ = np.sqrt(np.linalg.eigvalsh(stiffness))
    rayleigh = 0.08 * (first * second * np.eye(3) + stiffness) / (first + second)
    forces = -np.hstack([stiffness, rayleigh if kind == "rayleigh" else 0.08 / first * stiffness])
    system = np.vstack([np.eye(3, 6, 3), forces]), np.repeat([[0], [-1]], 3, axis=0), np.eye(6), np.zeros((6, 1))
    states = signal.lsim(system, motion.acceleration[0], motion.time)[1]
    result = yure.time_history(model, motion, step=0.0005)
    exact = {
        "displacement": states[:, :3],
        "velocity": states[:, 3:],
        "acceleration": states @ forces.T,
        "storey_drift": np.diff(states[:, :3], prepend=0),
        "storey_shear": np.diff(states[:, :3], prepend=0) * (9e4, 6e4, 4e4),
    }
    for name, values in exact.items():
        assert getattr(result, name).history[::20, :, 0] == pytest.approx(values, abs=2e-3 * np.abs(values).max()), name


def test_perfectly_plastic_peak_and_residual_follow_from_energy():
    """Under a sudden steady force of 3/4 of the strength the ductility is 1/(2·(1 − 3/4))."""
    result = yure.time_history(oscillator(bilinear(100, 2), damping=0.0), steady(1.5, 0.6), step=0.0005)
    assert result.ductilities[0] == pytest.approx(2, rel=1e-3)
    assert result.residual_drift[0, 0] == pytest.approx(-0.02, rel=2e-3)


def test_momentary_energy_of_steady_resonance_is_the_damper_work_of_half_a_cycle():
    time = 0.005 * np.arange(6000)
    motion = yure.Motion(dt=0.005, acceleration=np.sin(2 * np.pi * time))
    energy = yure.time_history(oscillator(elastic(4 * np.pi**2), damping=0.1), motion).energy
    amplitude = 1 / (0.2 * 4 * np.pi**2)
    assert energy.momentary[-5:] == pytest.approx(np.pi / 2 * amplitude, rel=5e-3)
    assert np.diff(energy.half_cycle_ends[-5:]) == pytest.approx(0.5, abs=0.006)


@pytest.mark.parametrize("name", example_names())
def test_energy_closes_for_every_example(name):
    result = yure.time_history(example(name), pulse(8.0) if "frame" not in name else noise(samples=100).scaled(6))
    model, energy = result.model, result.energy
    assert result.outcome == "completed"
    assert energy.imbalance < 1e-3
    # A base's mass and a storey's bending are not among the histories.
    if model.kind in ("shear", "eccentric") and "stick" not in name:
        # Both are worked out again here, from the reported histories.
        masses = np.array([storey.mass for storey in model.storeys])
        momentum = np.einsum("f,tfa->ta", masses, result.velocity.history[..., :2])
        power = -(momentum * result.ground_acceleration[:, : momentum.shape[1]]).sum(axis=1)
        assert np.trapezoid(power, result.time) == pytest.approx(energy.input[-1], rel=5e-3)
        work = np.trapezoid(result.forces, result.deformations, axis=0).sum()
        assert work == pytest.approx(energy.strain[-1], rel=1e-3)


def test_incidence_is_the_motion_turned():
    model = example("eccentric-c-w1")
    asked, turned = yure.time_history(model, pulse(), incidence=0.6), yure.time_history(model, pulse().rotated(0.6))
    assert asked.peak_deformations == pytest.approx(turned.peak_deformations, rel=1e-6)


def test_p_delta_lengthens_the_period_by_the_geometric_stiffness():
    model = oscillator(elastic(20.0), damping=0.0, height=3.0)
    peak = yure.time_history(model, steady(0.1, 2), p_delta=True).peak_displacement
    assert peak == pytest.approx(2 * 0.1 / (20 - GRAVITY / 3), rel=1e-3)


def test_tangent_damping_dissipates_less_once_yielded():
    initial, tangent = (
        yure.time_history(oscillator(bilinear(100, 1), kind=kind), pulse()).energy.damping[-1]
        for kind in ("initial", "tangent")
    )
    assert tangent < 0.3 * initial


def test_collapse_is_named_and_keeps_what_was_computed():
    result = yure.time_history(shear([bilinear(5e4, 300, -0.1), elastic(5e4)]), pulse())
    assert result.outcome == "collapsed"
    assert "Storey 1 collapsed" in str(result.notices[-1])
    assert 1 < result.time[-1] < result.duration
    assert result.residual_drift is None


def run_with(**iterations):
    ground = dataclasses.replace(ground_input(ground_samples(pulse()), 0.01, 0.005), **iterations)
    return Run(DampedModel(example("eccentric-c-w1")), ground, 2400).finish()


def test_the_fallback_iteration_finds_the_same_answer():
    assert run_with(newton_iterations=1).peak_deformations == pytest.approx(run_with().peak_deformations, rel=0.01)


def test_solver_failure_is_not_collapse_and_not_silent():
    run = run_with(newton_iterations=1, initial_stiffness_iterations=0)
    assert run.outcome == "diverged"
    assert run.step < 2400


def test_histories_too_large_are_thinned_and_peaks_are_not(monkeypatch):
    whole = yure.time_history(example("shear-5-standard"), pulse())
    monkeypatch.setattr(limits, "HISTORY_BYTES", 50_000)
    thin = yure.time_history(example("shear-5-standard"), pulse())
    assert len(thin.time) < len(whole.time) / 5
    assert thin.peak_displacement == whole.peak_displacement
    assert "history.thinned" in [notice.code for notice in thin.notices]


def test_rayleigh_periods_are_refused_for_other_damping():
    with pytest.raises(yure.InputError, match="periods: applies to Rayleigh"):
        Damping(kind="initial", ratio=0.02, periods=(1, 0.2))
