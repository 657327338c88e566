"""Fitted curves, studies and their warnings, against hand calculations."""

import math
from types import SimpleNamespace

import numpy as np
import pytest

import yure
from support.made import NO_DAMPING, bilinear, codes, elastic, example, noise, oscillator, steady
from yure.analysis.dynamic.batch import COLLAPSED, COMPLETED
from yure.analysis.history.notices import _response_notices
from yure.analysis.ida.fragility import fit_fragility
from yure.analysis.ida.result import Curve
from yure.analysis.inelastic.settings import InelasticSettings
from yure.analysis.orbits.result import OrbitResult
from yure.analysis.orbits.run import run_orbit_study
from yure.analysis.orbits.settings import OrbitSettings
from yure.analysis.pushover.fitting import Curve as _Curve
from yure.analysis.pushover.fitting import _fallback_springs
from yure.analysis.springs.reported import SpringSet
from yure.analysis.static.yielding import Yielding
from yure.base.units import GRAVITY
from yure.solver.elements.contract import ROTATION, TRANSLATION

DRIFTS = np.linspace(0, 1, 201)
TARGET = yure.design_spectrum("kokuji:rare:2")


def through(*corners):
    return np.interp(DRIFTS, *np.array([(0, 0), *corners]).T)


def side_by_side(forces, yields, quantity=TRANSLATION):
    """Springs that all deform by `DRIFTS`."""
    count = len(forces)
    springs = SpringSet(
        names=("",) * count,
        storeys=np.zeros(count),
        crack_deformations=np.array(yields),
        yield_deformations=np.array(yields),
        quantities=np.full(count, quantity),
    )
    return Yielding(springs, np.tile(DRIFTS, (count, 1)).T, np.array(forces).T)


@pytest.mark.parametrize(("stiffness", "complete"), [(1.0, True), (1.2, False)])
def test_a_curve_is_complete_with_under_a_tenth_of_its_secant_left_to_yield(stiffness, complete):
    forces = [through((0.1, 10), (1, 10)), stiffness * DRIFTS]
    assert side_by_side(forces, [0.1, 5]).is_complete(DRIFTS, sum(forces), np.ones(2, bool)) is complete


def test_a_curve_that_yields_within_its_last_stretch_is_not_complete():
    force = through((0.985, 10), (1, 10))
    assert not side_by_side([force], [0.985]).is_complete(DRIFTS, force, np.ones(1, bool))


@pytest.mark.parametrize(
    ("quantity", "slope", "complete"),
    [(TRANSLATION, 5, True), (TRANSLATION, 10, False), (ROTATION, 10, True), (ROTATION, 14, False)],
)
def test_hinges_account_for_twice_their_hardening_and_springs_for_once(quantity, slope, complete):
    yielding = side_by_side([through((0.1, 10), (1, 10 + 0.9 * 5))], [0.1], quantity)
    assert yielding.is_complete(DRIFTS, through((0.1, 10), (1, 10 + 0.9 * slope)), np.ones(1, bool)) is complete


def fitted(*corners):
    force = through((0.1, 10), *corners)
    return side_by_side([force], [0.1]).trilinear(DRIFTS, force, np.ones(1, bool))


@pytest.mark.parametrize(("corners", "slope"), [([(0.5, 12), (1, 13)], 2), ([(0.3, 10), (0.8, 9.75), (1, 9.55)], -1)])
def test_a_rising_or_gently_falling_curve_is_fitted_to_its_end(corners, slope):
    lines = fitted(*corners)
    assert lines.post_yield_ratio * lines.stiffness == pytest.approx(slope)


def test_a_late_steep_fall_is_left_out_of_the_fit():
    assert fitted((0.8, 10), (1, 2)).yield_force == pytest.approx(10, rel=0.05)


def test_a_line_with_little_of_its_storeys_shear_keeps_its_secant_unless_pulled_backwards():
    def line(storey, *shears):
        return [_Curve(storey, np.array([0, 0.001, 0.02]), np.array([0, *shears]), np.ones(1, bool), False)]

    lines = {"main": line(0, 1, 55), "fair": line(0, 1, 26), "slight": line(0, 9, 24), "back": line(0, 1, -5)}
    found = _fallback_springs(lines | {"above": line(1, 1, 1000)})
    assert found == {"slight": [yure.Elastic(stiffness=24 / 0.02)], "back": []}


def test_a_piers_curve_is_its_top_displacement_and_base_shear():
    path = yure.pushover(example("pier-10"), "uniform", until_displacement=0.002, steps=5)
    [(displacements, shears)] = path.curves(path.springs)
    assert (displacements[-1], shears[-1]) == pytest.approx((0.002, path.loads[-1, :, 0].sum()), rel=1e-4)


@pytest.mark.parametrize(("rule", "exponent"), [("takeda", 0.4), ("muto", 0.5)])
def test_the_oscillator_of_an_inelastic_spectrum_cracks_at_a_third_of_its_weight(rule, exponent):
    spring = InelasticSettings(rule=rule, yield_stiffness_ratio=0.2).oscillator(math.pi / 5).spring
    assert (spring.kind, spring.unloading_exponent) == (rule, exponent)
    assert (spring.crack_force, *spring.yield_point) == pytest.approx((GRAVITY / 3, GRAVITY / 20, GRAVITY))


def test_the_orbit_studys_levels_rise_evenly_to_the_last():
    assert OrbitSettings(target=TARGET, last=3, count=4).ladder == [0.75, 1.5, 2.25, 3]


def test_an_elastic_orbit_is_at_the_studys_scale_and_never_yields():
    """Undamped, a ground acceleration a that is held swings a mass out to 2a/ω²."""
    model = example("mss-1.0").replace(mass=1.0, spring=bilinear(100, 1), damping=NO_DAMPING)
    motion = yure.Motion(dt=0.01, acceleration=np.outer([0.6, 0.8], np.ones(51)))
    settings = OrbitSettings(target=TARGET, scale=3)
    matched = OrbitResult(models=[model], settings=settings, motions=[motion])
    steps = run_orbit_study([model], [motion], settings, matched)
    response = next(found for step in steps if (found := step.result.response(0, 0, True)))
    assert response.peak_displacement == pytest.approx(0.06, rel=2e-3)
    assert response.orbit.min(axis=0) == pytest.approx([-0.036, -0.048], rel=2e-3)


def test_the_energy_checks_rate_adds_up_to_the_input_energy():
    result = yure.energy_estimate(oscillator(bilinear(8000, 100, 0.1), mass=50), noise(components=1), check=True)
    for run in result.runs:
        # The half cycle that the record ends in has no rate, and the others' ends fall between samples.
        assert np.trapezoid(run.rate, result.time) == pytest.approx(run.v_i**2 / 2, rel=0.03)
    assert len(result.runs) == 12
    assert "energy.stopped" not in codes(result)


def test_bounds_that_touch_have_the_dispersion_of_their_spacing():
    """An even spread over a width w has a variance of w²/12."""
    fragility = fit_fragility([], [(1, 2), (2, 6)])
    assert fragility.dispersion == pytest.approx(math.sqrt((math.log(2) ** 2 + math.log(3) ** 2) / 2 / 12))
    assert not fragility.resolved


@pytest.mark.parametrize(
    ("last", "limit", "capacity"),
    [
        (COMPLETED, 0.005, (1, True)),
        (COMPLETED, 0.02, (3, True)),
        (COMPLETED, 1, (8, False)),
        (COLLAPSED, 1, (6, True)),
    ],
)
def test_a_capacity_is_interpolated_or_else_halfway_to_collapse(last, limit, capacity):
    levels, outcomes = np.array([2.0, 4.0, 8.0]), np.array([COMPLETED, COMPLETED, last])
    curve = Curve(scales=levels, intensities=levels, demands=np.array([0.01, 0.03, 0.2]), outcomes=outcomes)
    assert curve.capacity(limit) == pytest.approx(capacity)


@pytest.mark.parametrize(("level", "angles"), [(18, []), (24, [0.12])])
def test_a_drift_angle_beyond_a_tenth_is_called_incredible(level, angles):
    """2a/ω² over the height."""
    result = yure.time_history(oscillator(elastic(100), damping=0, height=4), steady(level, 0.63))
    said = [notice.values["angle"] for notice in result.notices if notice.code == "history.incredible"]
    assert said == pytest.approx(angles, rel=2e-3)


@pytest.mark.parametrize(
    ("kind", "ductility", "growth", "said"),
    [
        ("initial", 1.1, 1, ["history.hinge-dashpots"]),
        ("initial", 0.9, 1.01, []),
        ("tangent", 1.1, 1.03, ["history.ends-early"]),
    ],
)
def test_a_response_is_doubted_for_dashpots_in_a_hinge_and_for_growing_afterwards(kind, ductility, growth, said):
    drifts = np.array([0.02])
    result = SimpleNamespace(
        model=SimpleNamespace(
            kind="pier",
            HAS_FIBRE_SECTIONS=True,
            HAS_HINGES=False,
            damping=yure.Damping(kind=kind, ratio=0.02),
            drift_heights=None,
        ),
        storey_drift=SimpleNamespace(resultant_peaks=drifts),
        ductilities=np.array([ductility]),
        members=None,
    )
    run = SimpleNamespace(outcome="completed", later_drifts=growth * drifts, later_frame_drifts=0 * drifts)
    run.histories = SimpleNamespace(edge_drifts=np.zeros((1, 2)))
    assert [notice.code for notice in _response_notices(run, result)] == said


def test_sa_is_questioned_when_the_first_mode_lies_exactly_on_the_diagonal():
    """With X = 2·Y the mode along (1, −1)/√2 feels Y/√2, which is 35 % of X."""
    frames = [
        yure.Frame(direction=axis, position=at, spring=yure.Elastic(stiffness=2000)) for axis in "xy" for at in (-5, 5)
    ]
    storey = yure.EccentricStorey(height=3, mass=100, inertia=2500, centre=(4, 4), frames=frames)
    model = yure.EccentricBuilding(damping={"kind": "initial", "ratio": 0.02}, storeys=[storey])
    motion = yure.Motion(dt=0.01, acceleration=np.outer([2, 1], np.sin(np.arange(300) / 20)))
    assert any("feels only 35%" in str(notice) for notice in yure.ida(model, [motion], [1], measure="sa").notices)
