"""Damping, hinges and strengths on models that are easy to get wrong, and the notices where a model stops."""

import math

import numba
import numpy as np
import pytest
import scipy
from hypothesis import given
from hypothesis import strategies as st

import yure
from support.made import codes, example, noise, pulse, trap
from support.records import DATA, short_record
from yure.model.grid_frame.members import members
from yure.solver.materials.steel import menegotto_pinto

TARGET = "kokuji:very-rare:2:0.6"


def _chain(stiffnesses):
    """The stiffness matrix of springs in series from the ground."""
    rows = np.eye(len(stiffnesses)) - np.eye(len(stiffnesses), k=-1)
    return rows.T @ np.diag(stiffnesses) @ rows


def test_rayleigh_damping_acts_on_the_motion_from_the_base():
    model = trap("isolated-7s").replace(damping={"kind": "rayleigh", "ratio": 0.03})
    squares = scipy.linalg.eigh(_chain([1.5e6] * 4), 600 * np.eye(4))[0]
    first, second = np.sqrt(squares[:2])
    relative = np.hstack([-np.ones((4, 1)), np.eye(4)])
    damping = 0.06 / (first + second) * (first * second * 600 * relative.T @ relative + _chain([0, *[1.5e6] * 4]))
    squares, shapes = scipy.linalg.eigh(_chain([2420, *[1.5e6] * 4]), 600 * np.eye(5))
    expected = np.diag(shapes.T @ damping @ shapes) / (2 * np.sqrt(squares))
    assert yure.modes(model).damping_ratios == pytest.approx(expected, rel=1e-3, abs=1e-7) and expected[0] < 1e-5


def test_rayleigh_damping_leaves_the_grounds_mode_to_its_dashpots():
    model = trap("rayleigh-on-soil")
    assert yure.modes(model).damping_ratios[0] == pytest.approx(0.012, abs=0.0005)
    assert yure.time_history(model, short_record("el-centro")).storeys.shear[0] == pytest.approx(9651, rel=0.002)


@pytest.mark.parametrize("kind", ["initial", "tangent", "rayleigh", "modal"])
def test_the_parts_above_and_below_an_isolation_storey_are_each_damped_in_their_own_first_mode(kind):
    model = trap("mid-storey-isolation").replace(damping={"kind": kind, "ratio": 0.02})
    # On bearings this soft the podium sways as if it stood alone: three equal storeys.
    soft = model.storeys[3].replace(bearings=[yure.ElasticBearing(stiffness=10.0)])
    modes = yure.modes(model.replace(storeys=[*model.storeys[:3], soft, *model.storeys[4:]]))
    period = 2 * math.pi / (2 * math.sin(math.pi / 14) * math.sqrt(6e6 / 2500))
    podium = np.abs(modes.periods - period).argmin()
    assert (modes.periods[podium], modes.damping_ratios[podium]) == pytest.approx((period, 0.02), rel=1e-3)
    upper = yure.modes(model.replace(storeys=model.storeys[4:]))
    assert modes.damping_period == pytest.approx(upper.periods[0], rel=1e-3)


def test_a_podiums_base_shear():
    result = yure.design_check(trap("mid-storey-isolation"), [short_record("el-centro")], pgv=0.5)
    assert result.envelope("shear")[0] == pytest.approx(81_038, rel=0.001)


@pytest.mark.parametrize("length", [0.3, 1.0, 2.2, 2.5])
def test_a_piers_foot_carries_no_more_than_its_section_whatever_the_hinges_length(length):
    pier = trap("long-hinge").replace(hinge_length=length)
    curve = yure.moment_curvature(pier, reach=60.0, steps=400)
    push = yure.pushover(pier, "own", own_loads=[0] * 9 + [1], until_displacement=0.1)
    curvature = push.springs.curvatures(push.deformations[-1])[0, 0]
    assert push.storey_shears[-1, 0] * pier.height == pytest.approx(curve.moment_at(curvature), rel=0.015)
    # The top still moves by φ·Lp·(L − z) as the hinge turns, z being the height of the hinge's middle.
    gained = np.diff(push.springs.curvatures(push.deformations[-2:])[:, 0, 0])[0]
    arm = pier.height - pier.hinge_top + length / 2
    assert np.diff(push.displacements[-2:, -1, 0])[0] == pytest.approx(gained * length * arm, rel=0.1)


def test_a_rectangular_piers_strains_are_judged_in_every_direction():
    pier, record = trap("wall-pier"), short_record("el-centro")
    motion = yure.Motion(dt=record.dt, acceleration=record.acceleration[::-1, :1000])
    result = yure.time_history(pier, motion, scale=3.6, incidence=math.radians(60))
    (notice,) = (each for each in result.notices if each.code == "pier.ultimate")
    assert notice.values["ratio"] == pytest.approx(0.0261 / 0.01055, rel=0.01)


def test_every_analysis_of_a_pier_tests_its_strains_by_plane_sections():
    pier, motion, turn = trap("wall-pier"), pulse(7.0), math.radians(50)
    result = yure.time_history(pier, motion, scale=2.0, incidence=turn)
    axial, x, y = (result.deformations / result.springs.section_length).T
    # The core's edge lies 0.108 m inside the faces, and the bars 0.15 m.
    ratio = max(
        (axial + 2.392 * abs(x) + 0.892 * abs(y)).max() / 0.01055, (2.35 * abs(x) + 0.85 * abs(y) - axial).max() / 0.06
    )
    (notice,) = (each for each in result.notices if each.code == "pier.ultimate")
    assert notice.values["ratio"] == pytest.approx(ratio, rel=0.005)
    for factor, is_past in ((1.0, True), (0.1, False)):
        results = (
            yure.ida(pier, [motion], [2 * factor], incidence=turn),
            yure.pushover(pier, "uniform", until_displacement=0.4 * factor, direction=turn),
            yure.cyclic(pier, [0.4 * factor], direction=turn),
        )
        assert ["pier.ultimate" in codes(each) for each in results] == [is_past] * 3


def test_a_squat_pier_is_said_to_fail_in_shear():
    pier = trap("long-hinge").replace(height=2.6, hinge_length=None, hoops=None)
    # As a square of 1.950 m: d = 1.834 m, pt = 0.3745 %, M/Qd = 1.417, and σ0 = 1.354 N/mm².
    stress = 0.068 * 0.3745**0.23 * 48 / 1.537 + 0.1354
    assert pier.shear_strength(0) == pytest.approx(1000 * stress * 1.950 * 7 / 8 * 1.834, rel=2e-3)
    heavy = pier.replace(bars=[pier.bars[0].replace(count=112)])
    assert "pier.shear" in codes(yure.cyclic(heavy, [0.02])) and "pier.shear" not in codes(yure.cyclic(heavy, [0.001]))
    (notice,) = (each for each in yure.time_history(heavy, pulse(7.0), scale=6).notices if each.code == "pier.shear")
    study = yure.ida(heavy, [pulse(7.0)], [0.1, 6.0])
    assert study.runs.demand("shear_ratio")[1] == pytest.approx(notice.values["ratio"], rel=0.02)
    assert study.runs.demand("shear_ratio")[0] < 1 and "frame.shear" in codes(study)


def test_qmu_is_over_the_clear_length_with_or_without_rigid_zones():
    for rigid_zones in (True, False):
        frame = trap("short-columns").replace(rigid_zones=rigid_zones)
        column = next(each for each in members(frame).bending if each.storey == 1 and each.name == "X1/Y1 X")
        assert (column.flexural_shear, column.shear_strength) == pytest.approx((1540, 1428), abs=1)
        assert "frame.shear" in codes(yure.pushover(frame, "ai", until_drift=1 / 50))


def _portals(beam_depth):
    """Four square columns of 800 mm, with d = 730 mm."""
    column = yure.Column(width=0.8, depth=0.8, bars_x="9-D38", bars_y="9-D38", hoops="2-D10@100")
    sizes = {"width": 0.5, "depth": beam_depth, "top": "9-D38", "bottom": "9-D38", "hoops": "8-D16@75"}
    beams = [yure.Beam(direction=way, **sizes) for way in "xy"]
    storey = yure.FrameStorey(height=3.0, mass=400, concrete_strength=24_000, columns=[column], beams=beams)
    return yure.SpaceFrame(damping={"kind": "initial", "ratio": 0}, grid_x=[0, 9], grid_y=[0, 9], storeys=[storey])


@pytest.mark.parametrize("degrees", [0, 45])
def test_a_columns_shear_is_set_against_the_strength_of_its_own_shear_span_in_both_directions(degrees):
    frame, turn = _portals(0.5), math.radians(degrees)
    push = yure.cyclic(frame, [0.04], direction=turn)
    history = yure.pushover(frame, "ai", direction=turn, until_displacement=0.04)
    foot, head = history.forces[-1, :2]
    shear = abs(foot + head) / 2.75
    span = min(max(abs(foot), abs(head)) / shear / 0.73, 3)
    stress = (
        0.068 * (100 * 9 * 1140 / (800 * 730)) ** 0.23 * 42 / (span + 0.12) + 0.85 * (142.66 / 800 / 100 * 295) ** 0.5
    )
    strength = (stress + 0.1 * 100 * 9806.65 / 800**2) * 800 * 7 / 8 * 0.73
    assert span > 2.5
    # Each beam carries a triangle of a quarter of the floor, and bends the columns at its ends.
    gravity = 1.5 / 3.0 * 5 * 100 * 9.80665 * 9 / 48 * 2 / (2 + (0.5**4 / 9) / (0.8**4 / 3))
    across = (shear + gravity) / strength if degrees else gravity / members(frame).bending[1].shear_strength
    # A cycle lifts each column by the shear of its beams. A push keeps an independent column's gravity force.
    lost = 0.1 * (2 if degrees else 1) * 2 * abs(head) / 9 / 0.8 * 7 / 8 * 0.73
    for result, share in ((push, 1 - lost / strength), (history, 1)):
        (notice,) = (each for each in result.notices if each.code == "frame.shear")
        assert notice.values["ratio"] == pytest.approx(
            math.hypot((shear + gravity) / strength, across) / share, rel=0.01
        )
        # The four columns, and the beams along the push, which carry the floor as well.
        assert notice.values["count"] == (8 if degrees else 6)


def test_a_walls_shear_failure_is_named_as_such():
    model = trap("school-frame")
    weak = [each.replace(walls=[wall.replace(strength=1000.0) for wall in each.walls]) for each in model.storeys]
    push = yure.pushover(model.replace(storeys=weak), ["ai"], direction=math.pi / 2, until_drift=0.01, steps=30)
    assert "frame.wall-shear" in codes(push)
    states = {row[-1] for row in push.table("Springs").rows()}
    events = {row[-1] for row in push.table("Order of cracking and yielding").rows() if "EW18" in row[-2]}
    assert "shear failure" in states & events and not {"yields", "yielded"} & (states | events)


def test_a_column_with_independent_hinges_is_said_to_crush():
    column = yure.Column(width=0.4, depth=0.4, bars_x="4-D25", bars_y="4-D25", hoops="6-D13@50")
    beam = yure.Beam(direction="x", width=0.6, depth=0.7, top="6-D25", bottom="6-D25", hoops="6-D16@75")
    storey = yure.FrameStorey(height=4.0, mass=500, concrete_strength=24_000, columns=[column], beams=[beam])
    frame = yure.SpaceFrame(damping={"kind": "initial", "ratio": 0}, grid_x=[0, 3], grid_y=[0], storeys=[storey])
    result = yure.time_history(frame, yure.one_component(pulse(7.0), 0))
    # Each column carries half the weight, and the beam's shear.
    force = 250 * 9.80665 + np.abs(result.forces[:, -2:].sum(axis=1)).max() / members(frame).bending[-1].length
    (notice,) = (each for each in result.notices if each.code == "frame.compression")
    assert notice.values["ratio"] == pytest.approx(force / (0.16 * 24_000), rel=1e-3)
    push = yure.pushover(frame, "uniform", until_drift=1 / 50)
    force = 250 * 9.80665 + np.abs(push.forces[:, -2:].sum(axis=1)).max() / members(frame).bending[-1].length
    (notice,) = (each for each in push.notices if each.code == "frame.compression")
    assert notice.values["ratio"] == pytest.approx(force / (0.16 * 24_000), rel=1e-3)


def test_a_column_with_independent_hinges_is_said_to_be_pulled_past_its_bars():
    column = yure.Column(width=0.7, depth=0.7, bars_x="2-D19", bars_y="2-D19", yield_moment=2000.0)
    beam = yure.Beam(direction="x", width=0.6, depth=0.9, top="6-D25", bottom="6-D25", yield_moment=2000.0)
    storey = yure.FrameStorey(height=6.0, mass=60, concrete_strength=30_000, columns=[column], beams=[beam])
    frame = yure.SpaceFrame(damping={"kind": "initial", "ratio": 0}, grid_x=[0, 2], grid_y=[0], storeys=[storey])
    result = yure.time_history(frame, yure.one_component(pulse(7.0), 0), scale=2)
    pull = np.abs(result.forces[:, -2:].sum(axis=1)).max() / members(frame).bending[-1].length - 30 * 9.80665
    (notice,) = (each for each in result.notices if each.code == "frame.pulled")
    assert notice.weight == "void" and notice.values["ratio"] == pytest.approx(pull / (4 * 286.5 * 0.3795), rel=1e-3)


def test_the_bare_columns_under_a_wall_are_held_to_the_limit_of_tension():
    frame = trap("walled-3")
    open_below = frame.replace(storeys=[frame.storeys[0].replace(walls=()), *frame.storeys[1:]])
    tensions = members(open_below).axial_strengths
    assert all(math.isfinite(tension) for node, (_, tension) in tensions.items() if node[0] == 1)
    assert any(math.isinf(tension) for node, (_, tension) in tensions.items() if node[0] == 2)


def test_the_estimate_claims_no_accuracy_for_a_stiff_building_or_a_storeys_own_low_damping():
    for name, reason in (("stiff-walls", "a period under 0.2 s"), ("own-damping", "this damping")):
        result = yure.estimate(trap(name), TARGET, method="refined")
        assert not result.is_measured and reason in str(result.notices[0])


def test_a_frames_estimate_has_its_drift_angles():
    result = yure.estimate(yure.load_model(DATA / "small-frame.toml"), TARGET, method="refined", check=True, waves=1)
    table = result.table("Drift angle at the centre of mass, × 1")
    _, x, mean_x, y, mean_y = np.array(list(table.rows())).T
    assert [*(x / mean_x), *(y / mean_y)] == pytest.approx([1] * 4, abs=0.5)


def test_a_small_reversal_leaves_a_piers_loop_as_it_was():
    path = [*np.linspace(0, 0.15, 31), *np.linspace(0.145, -0.15, 60), *np.linspace(-0.145, -0.08, 14)]
    forces = [
        yure.cyclic(trap("overshoot"), [*path, *pause, *np.linspace(-0.075, -0.04, 8)]).forces[-1]
        for pause in ([], [-0.08001], [-0.080001])
    ]
    assert forces == pytest.approx([133.8] * 3, rel=0.02)


@numba.njit
def _stresses(strains):
    state, stresses = np.zeros(menegotto_pinto.STATE_SIZE), np.zeros(len(strains))
    for step in range(len(strains)):
        stresses[step] = menegotto_pinto._response(2e8, 2e6, 341_550.0, np.inf, state, strains[step], True)[0]
    return stresses


@given(
    st.lists(st.integers(-300, 300), min_size=2, max_size=6), st.lists(st.floats(0.02, 0.98), min_size=1, max_size=4)
)
def test_a_bars_stress_does_not_jump_for_reversals_that_are_all_but_nothing(turns, pauses):
    """Anywhere along any path, within 1 % of the yield stress."""
    path = np.concatenate([np.linspace(a, b, 41)[1:] for a, b in zip([0, *turns], turns, strict=False)]) / 1e4
    places = sorted({int(share * (len(path) - 1)) for share in pauses})
    back = [path[at] - 1e-9 * np.sign(path[at + 1] - path[at]) for at in places]
    paused = _stresses(np.insert(path, np.add(places, 1), back))
    assert np.delete(paused, np.add(places, 1) + np.arange(len(places))) == pytest.approx(_stresses(path), abs=3450)


def test_the_weight_of_a_notice_is_that_of_the_one_it_quotes():
    result = yure.time_history(example("shear-5-standard"), noise().replace(name="a").scaled_to(pgv=0.1), step=0.02)
    assert {each.code: each.weight for each in result.notices}.items() >= {
        "history.one-axis": "note",
        "history.skips-samples": "void",
    }.items()
