"""The estimate's parts and warnings, and the directions of a building's modes, against closed forms."""

import math

import numpy as np
import pytest

import yure
from support.made import NO_DAMPING, elastic, shear
from yure.analysis.dynamic.damped_model import DampedModel
from yure.analysis.equivalent.linearisation import demand_spectrum
from yure.analysis.equivalent.two_modes import TwoModes
from yure.analysis.estimate.result import Check, LevelEstimate
from yure.analysis.estimate.run import _elastic_warnings, _has_barely_deforming_frame, _level_warnings
from yure.analysis.estimate.settings import EstimateSettings
from yure.analysis.ida.run import _sa_notices
from yure.analysis.static.patterns import Loading, direction_of
from yure.assembly import assemble
from yure.motion.targets import TableTarget


def storey(x=2000, y=2000, arm=5, centre=(0, 0)):
    """Two frames of stiffness `x` and two of `y`, `arm` from the origin. The radius of gyration is 5 m."""
    frames = [
        {"direction": direction, "position": position, "spring": elastic(stiffness)}
        for direction, stiffness in (("x", x), ("y", y))
        for position in (-arm, arm)
    ]
    return {"height": 4, "mass": 100, "inertia": 2500, "centre": centre, "frames": frames}


def building(*storeys, damping=NO_DAMPING):
    return yure.EccentricBuilding(damping=damping, storeys=storeys)


def held(x, y):
    return yure.Motion(name=f"{x}, {y}", dt=0.01, acceleration=np.outer([x, y], np.ones(101)))


def towards(degrees):
    return np.array([[math.cos(math.radians(degrees)), math.sin(math.radians(degrees)), 0.0]])


# Its mass lies off centre on the diagonal, so its first mode sways across that, at −45°.
DIAGONAL = building(storey(centre=(4, 4)))


def test_floor_forces_are_recovered_from_the_shears_of_offset_floors():
    centres = np.array([(0.0, 0.0), (2.0, -3.0), (-1.5, 4.0)])
    forces = np.array([(1.0, 2.0, 3.0), (-4.0, 5.0, 6.0), (7.0, 11.0, -9.0)])
    shears = np.array([forces[level:].sum(axis=0) for level in range(3)])
    for level in range(3):
        x, y = (centres[level:] - centres[level]).T
        shears[level, 2] += x @ forces[level:, 1] - y @ forces[level:, 0]
    model = building(*(storey(centre=tuple(centre)) for centre in centres))
    levels = assemble(model).levels
    assert levels.floor_forces(shears[None])[0] == pytest.approx(forces)
    assert levels.shears(forces[None])[0] == pytest.approx(shears)


def test_the_check_sweeps_gamma_on_the_largest_response_that_moves_both_modes(monkeypatch):
    """Undamped, a ground acceleration a that is held gives A* = 2a and D* = 2a/ω², here with ω² = 40 and 90."""
    paths, push = [], TwoModes.combined_push
    monkeypatch.setattr(TwoModes, "combined_push", lambda *given: paths.append(push(*given)) or paths[-1])
    motions = [held(1, 3), held(2, 0.75), held(3, 0)]
    level = yure.estimate(building(storey(y=4500)), "kokuji:rare:2", motions=motions, check=True).levels[0]
    assert level.checks[1].modal_peaks == pytest.approx(np.array([(4 / 40, 4), (1.5 / 90, 1.5)]), rel=2e-3)
    gammas, ratios = level.gamma_sweep
    assert ratios == pytest.approx(1)
    shears = np.array([path.shears[-1, 0, :2] for path in paths[-len(gammas) :]])
    assert shears == pytest.approx(np.array([(400, 150 * gamma) for gamma in gammas]), rel=2e-3, abs=1e-6)


def test_demand_starts_from_five_per_cent_whatever_the_targets_damping():
    """Fh is 1.25 at 2 % and 0.6 at 15 %. A table can only be converted with it; a code has its own 5 % curve."""
    code = yure.design_spectrum("jra:2-II:II").replace(damping=0.02)
    table = TableTarget(periods=(0.1, 5), accelerations=(10, 10), damping=0.02)
    assert demand_spectrum(code, np.array([1.0]), 0.15) == pytest.approx(17.5 * 0.6)
    assert demand_spectrum(table, np.array([1.0]), 0.15) == pytest.approx(10 / 1.25 * 0.6)


@pytest.mark.parametrize(("kind", "ratio", "second"), [("initial", 0.03, 0.12), ("tangent", 0.3, 0.99)])
def test_an_oscillator_has_its_modes_damping_short_of_critical(kind, ratio, second):
    """In proportion to stiffness, four times the frequency gets four times the ratio."""
    modes = TwoModes(building(storey(y=32_000), damping={"kind": kind, "ratio": ratio}))
    found = [modes.oscillator_damping(mode) for mode in (0, 1)]
    assert [each.kind for each in found] == [kind, kind]
    assert [each.ratio for each in found] == pytest.approx([ratio, second])


def test_a_push_in_the_first_mode_goes_across_the_eccentricity():
    assert direction_of(assemble(DIAGONAL), Loading(direction=None)) == pytest.approx(-math.pi / 4)


def test_the_turn_of_a_sway_is_measured_from_the_first_mode_either_way_round():
    turns = [TwoModes(DIAGONAL).sway_angle(towards(degrees)) for degrees in (-45, -30, -65, 150)]
    assert np.degrees(turns) == pytest.approx([0, 15, 20, 15], abs=1e-9)
    assert TwoModes(shear([elastic(1000)])).sway_angle(np.array([[0.01]])) == 0


@pytest.mark.parametrize(
    ("peaks", "still"),
    [
        ([1, 1, 10, 10, 100, 100, 1000, 1000], False),
        ([1, 0.31, 1, 1, 1, 1, 1, 1], False),
        ([1, 0.29, 1, 1, 1, 1, 1, 1], True),
        ([1, 1, 1, 1, 1, 1, 2.9, 10], True),
    ],
)
def test_a_frame_is_still_only_beside_those_of_its_storey_and_direction(peaks, still):
    assert _has_barely_deforming_frame(building(storey(), storey()), np.array(peaks)) is still


def test_the_torsionally_flexible_storey_is_named():
    """J = √(4k·arm²/2k)/5"""
    notice = next(_elastic_warnings(TwoModes(building(storey(), storey(arm=3), storey()))))
    assert (notice.code, notice.values) == ("estimate.flexible", {"storey": 2, "ratio": pytest.approx(0.6 * 2**0.5)})
    assert not list(_elastic_warnings(TwoModes(building(storey(y=3000)))))


def test_a_level_warns_of_a_large_turn_and_of_each_check_that_stopped():
    blank = dict.fromkeys(("peak_deformations", "modal_peaks", "shapes"), np.zeros(1))
    checks = [
        Check(motion=name, outcome=outcome, **blank) for name, outcome in (("A", "completed"), ("B", "collapsed"))
    ]
    settings = EstimateSettings(target=yure.design_spectrum("kokuji:rare:2"))

    def said(**stage):
        found = _level_warnings(TwoModes(DIAGONAL), LevelEstimate(level=1, **stage), settings)
        return {notice.code: notice.values for notice in found}

    assert said(shapes=[towards(-36)], checks=checks) == {"estimate.check": {"motion": "B"}}
    assert said(shapes=[towards(-34)]) == {"estimate.turns": {"degrees": pytest.approx(11)}}


@pytest.mark.parametrize(
    ("model", "motion", "shares"),
    [
        (building(storey(y=2000 / 0.75**2)), held(1, 2), [0.5]),
        (building(storey(y=2000 / 0.85**2)), held(1, 2), []),
        (building(storey(y=2000 / 0.75**2)), held(1.9, 2), []),
        # Across this eccentricity is along (0.8, −0.6).
        (building(storey(centre=(3, 4))), held(2, 1), [(0.8 * 2 - 0.6) / 2]),
        (building(storey(centre=(3, 4))), held(2, -1), []),
    ],
)
def test_sa_is_doubted_when_a_distinct_first_mode_feels_little_of_it(model, motion, shares):
    notices = _sa_notices(DampedModel(model), motion, 0.0)
    assert [notice.values["notice"].values["share"] for notice in notices] == pytest.approx(shares)
