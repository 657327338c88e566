"""Eto and Takeda's rule. `test_hysteresis.py` holds it to the properties that every rule has."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import yure
from support.concrete.portals import of_kind, portal
from support.made import codes
from yure.analysis.equivalent.linear_springs import EquivalentLinearSprings
from yure.assembly import assemble
from yure.solver.testing_machine import drive

LINES = {"stiffness": 100, "crack_force": 100, "yield_force": 300, "yield_deformation": 10, "post_yield_ratio": 0}
SLIP, TAKEDA = (rule(**LINES, unloading_exponent=0.5) for rule in (yure.TakedaSlip, yure.Takeda))


def test_it_slips_until_it_meets_the_secant_to_the_peak():
    # At a ductility of 4 it unloads at 400/11/2, to zero force at 23.5, and slips at half of 300/63.5.
    slip = 150 / 63.5
    meeting = 23.5 * slip / (7.5 - slip)
    forces, _ = drive(SLIP, [40, -40, -23.5, 0, meeting, 30, 45])
    assert forces[2:] == pytest.approx([0, 23.5 * slip, 7.5 * meeting, 225, 300], abs=1e-9)


def test_it_does_not_slip_towards_a_side_that_has_not_yielded():
    assert drive(SLIP, [40, 0])[0][1] == pytest.approx(-300 * 23.5 / 33.5)


@given(st.lists(st.floats(-9.9, 9.9), min_size=1, max_size=12))
def test_it_is_takedas_rule_until_it_yields(path):
    assert drive(SLIP, path)[0] == pytest.approx(drive(TAKEDA, path)[0], abs=1e-9)


@pytest.mark.parametrize("amplitude", [12, 25, 60])
def test_the_estimates_take_the_damping_of_its_steady_loop(amplitude):
    path = np.interp(np.linspace(0, 5, 20_001), range(6), amplitude * np.array([0, 1, -1, 1, -1, 1]))
    loop = np.trapezoid(drive(SLIP, path)[0][-8001:], path[-8001:])
    index = EquivalentLinearSprings([SLIP]).dissipation(np.array([float(amplitude)]))[0]
    assert index == pytest.approx(loop / (2 * 300 * amplitude), rel=2e-3)


@pytest.mark.parametrize("kind", ["frame", "members"])
def test_a_frames_hinges_take_the_rule(kind):
    laws = assemble(of_kind(portal(hinges="takeda-slip"), kind)).outputs.laws
    assert {each.kind for each in laws if not isinstance(each, float)} == {"takeda-slip"}


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["frame", "members"])
def test_condense_keeps_the_rule_and_the_estimates_say_what_they_do_not_know(kind):
    model = of_kind(portal(hinges="takeda-slip", joint_panels=True, count=2), kind)
    assert {each.spring.kind for each in yure.condense(model).storeys} == {"takeda-slip"}
    assert "estimate.unmeasured" in codes(yure.capacity_spectrum(model, "kokuji:very-rare:2", method="refined"))
    assert "estimate.slip" in codes(yure.capacity_spectrum(model, "kokuji:very-rare:2"))
