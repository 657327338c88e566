"""A pier whose top has rotary inertia."""

import json

import numpy as np
import pytest

import yure
from support.made import example, pulse
from support.records import DATA
from support.specimens.turning_pier import STEP, turning_pier


def codes(result):
    return {each.code for each in result.notices}


def test_the_periods_are_those_of_a_cantilever_with_a_tip_mass_and_inertia():
    """With the flexibilities a = L³/3EI, b = L²/2EI and c = L/EI, 1/ω² solves (λ − a·m)·(λ − c·J) = b²·m·J."""
    plain = example("pier-10").replace(unit_weight=0.0)
    # The section's EI is taken from the period without inertia, T = 2π·√(m·L³/3EI).
    rigidity = 300 * 10**3 / 3 * (2 * np.pi / yure.modes(plain).periods[0]) ** 2
    result = yure.modes(plain.replace(top_inertia_about_x=9000.0, top_inertia_about_y=2500.0))
    for axis, inertia in enumerate((2500, 9000)):
        a, b, c = np.array([10**3 / 3, 10**2 / 2, 10]) / rigidity
        roots = np.roots([1, -(a * 300 + c * inertia), (a * c - b**2) * 300 * inertia])
        along = result.mass_ratios[:, axis] > 1e-6
        assert result.periods[along] == pytest.approx(2 * np.pi * np.sqrt(np.sort(roots)[::-1]), rel=1e-8)
        assert result.mass_ratios[along, axis].sum() == pytest.approx(1)


@pytest.mark.slow
def test_a_yielding_history_and_its_moments_are_those_of_opensees():
    stored, result = json.loads((DATA / "turning-pier.json").read_text()), yure.time_history(*turning_pier(), step=STEP)
    assert result.outcome == "completed" and result.ductilities.max() > 5
    assert result.displacement.peaks[-1] == pytest.approx(stored["displacements"], rel=2e-3)
    assert result.storeys.overturning[[0, -1]] == pytest.approx(stored["foot_moments"], rel=2e-3)


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["initial", "tangent", "rayleigh"])
def test_a_pier_with_a_hinge_closes_its_energy_and_has_its_damping(kind):
    pier = example("pier-confined").replace(top_inertia_about_x=8000.0, top_inertia_about_y=8000.0)
    periods = yure.modes(pier).periods[[0, 2]].tolist() if kind == "rayleigh" else None
    pier = pier.replace(damping=yure.Damping(kind=kind, ratio=0.03, periods=periods))
    assert yure.modes(pier).damping_ratios[0] == pytest.approx(0.03, rel=1e-6)
    result = yure.time_history(pier, pulse(6.0))
    energy = result.energy
    assert result.outcome == "completed" and result.ductilities.max() > 1
    assert energy.kinetic + energy.damping + energy.strain == pytest.approx(energy.input, abs=1e-4 * energy.input.max())


@pytest.mark.slow
def test_a_push_says_that_it_leaves_the_inertia_out():
    plain, pier = example("pier-10"), turning_pier()[0].replace(damping=example("pier-10").damping)
    before, after = (yure.pushover(each, "uniform", until_drift=0.01, steps=20) for each in (plain, pier))
    assert after.storey_shears == pytest.approx(before.storey_shears)
    assert "pier.static-inertia" in codes(after) - codes(before)
    for result in (
        yure.estimate(pier, "kokuji:rare:2"),
        yure.capacity_spectrum(pier, "kokuji:rare:2"),
        yure.energy_estimate(pier, pulse(), ductility=2),
    ):
        assert "pier.static-inertia" in codes(result)


@pytest.mark.slow
def test_a_check_sees_the_moment_that_the_inertia_puts_into_an_elastic_shaft():
    pier = example("pier-confined")
    plain, turning = (
        yure.design_check(each, [pulse()], pgv=1.0)
        for each in (pier, pier.replace(top_inertia_about_x=4e4, top_inertia_about_y=4e4))
    )
    assert "pier.elastic-part" in codes(turning) - codes(plain) and not turning.passed


def test_an_inertia_in_another_unit_draws_a_caution_and_a_negative_one_is_refused():
    assert "pier.gyration" in codes(yure.modes(example("pier-10").replace(top_inertia_about_x=9e6)))
    assert "pier.gyration" not in codes(yure.modes(turning_pier()[0]))
    with pytest.raises(yure.InputError, match="top_inertia_about_y"):
        example("pier-10").replace(top_inertia_about_y=-1.0)
