"""Cyclic loading in two directions against closed forms, and the tables that describe its path."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import yure
from support import member_cases
from support.checks import check_figure, check_listing, check_table, printed_json
from support.made import NO_DAMPING, bilinear, codes, elastic, example, oscillator, trap
from yure.analysis.cyclic import display
from yure.analysis.cyclic.reading import from_file
from yure.model.file import model_from

SQUARE = np.array([[0, 0], [0.05, 0], [0.05, 0.04], [-0.03, 0.04], [-0.03, -0.02], [0, 0]])


def building(springs, height=4.0, **more):
    """One storey. Frames along X stand at y = −3 and 3, and frames along Y at x = −5 and 5."""
    places = ("x", -3), ("x", 3), ("y", -5), ("y", 5)
    frames = [
        {"direction": axis, "position": at, "spring": spring}
        for (axis, at), spring in zip(places, springs, strict=False)
    ]
    storey = {"height": height, "mass": 100, "inertia": 1500, "frames": frames, **more}
    return model_from({"kind": "eccentric", "damping": NO_DAMPING, "storeys": [storey]})


ELASTIC = building(map(elastic, (3e4, 1e4, 1e4, 2e4)))
STIFFNESSES, COUPLING = np.array([4e4, 3e4]), np.array([3 * (3e4 - 1e4), 5 * (2e4 - 1e4)])
TORSION = 9 * 4e4 + 25 * 3e4


def test_an_elastic_storey_twists_or_takes_a_torque_as_its_stiffness_matrix_says():
    free, held = (yure.cyclic(ELASTIC, SQUARE, twist=twist) for twist in ("free", "held"))
    twists = -SQUARE @ COUPLING / TORSION
    assert free.twists == pytest.approx(twists, abs=1e-8) and free.torques is None
    assert free.forces == pytest.approx(SQUARE * STIFFNESSES + np.outer(twists, COUPLING), abs=1e-3)
    assert held.torques == pytest.approx(SQUARE @ COUPLING, abs=1e-2) and held.twists is None
    assert held.forces == pytest.approx(SQUARE * STIFFNESSES, abs=1e-3)


def test_frames_without_any_hardening_follow_the_path_while_the_twist_is_held():
    model = building([bilinear(1e4, 100), bilinear(1e4, 50), bilinear(1e4, 200), bilinear(1e4, 120)])
    result = yure.cyclic(model, SQUARE, twist="held")
    by_frame = np.array(
        [
            [0, 100, 100, -100, -100, 100],
            [0, 50, 50, -50, -50, 50],
            [0, 0, 200, 200, -200, 0],
            [0, 0, 120, 120, -120, 80],
        ]
    )
    assert result.forces == pytest.approx(by_frame.T @ [[1, 0], [1, 0], [0, 1], [0, 1]], abs=1e-3)
    assert result.torques == pytest.approx([3, -3, -5, 5] @ by_frame, abs=1e-2)


def test_on_a_circle_a_round_yield_surface_leads_by_the_angle_of_the_steady_state():
    """The force stays on the yield circle, and its radial part is the elastic Qy²/(K·R)."""
    model = building([], bearings=[{**bilinear(1e4, 100), "position": [x, 0]} for x in (-3, 3)])
    result = yure.cyclic(model, shape="circle", amplitudes=[0.02], cycles=3, twist="held")
    assert result.displacements[325] == pytest.approx([0.02, 0])
    assert np.hypot(*result.forces[325]) == pytest.approx(200, rel=1e-5)
    assert math.atan2(*result.forces[325, ::-1]) == pytest.approx(math.acos(0.01 / 0.02), rel=0.01)


def test_p_delta_takes_the_weights_share_in_both_directions():
    leaning = yure.cyclic(ELASTIC, SQUARE, twist="held", p_delta=True)
    assert leaning.forces == pytest.approx(SQUARE * (STIFFNESSES - 100 * 9.80665 / 4), abs=1e-3)


@pytest.mark.parametrize(
    ("shape", "length", "area"),
    [
        ("cross", 8, 0),
        ("square", 10, 4),
        ("diamond", 2 + 32**0.5, 2),
        ("circle", 2 + 2 * math.pi, math.pi),
        ("clover", 9.6884, math.pi / 2),
    ],
)
def test_each_shape_has_its_length_and_area_and_can_be_turned(shape, length, area):
    path, turned = (
        yure.cyclic(ELASTIC, shape=shape, amplitudes=[0.01], cycles=1, direction=turn).displacements / 0.01
        for turn in (0.0, math.pi / 2)
    )
    assert np.hypot(*np.diff(path, axis=0).T).sum() == pytest.approx(length, rel=2e-3)
    assert np.trapezoid(*path.T) == pytest.approx(area, rel=3e-3, abs=1e-12)
    assert [*path[0], *path[-1], *path.max(axis=0), *path.min(axis=0)] == pytest.approx([0] * 4 + [1, 1, -1, -1])
    assert turned == pytest.approx(path[:, ::-1] * [-1, 1])


@pytest.mark.parametrize(
    "make",
    [lambda: example("mss-1.0"), lambda: example("pier-confined"), lambda: example("frame-15"), member_cases.frame],
    ids=["mss", "pier", "frame", "members"],
)
def test_a_path_along_x_gives_the_forces_and_notices_of_loading_in_one_direction(make):
    model = make()
    path = np.array([0.3, 1, -1, 0.2]) * (0.05 if model.storey_heights is None else model.storey_heights.sum() / 60)
    along = yure.cyclic(model, path, p_delta=model.storey_heights is not None)
    in_plan = yure.cyclic(model, np.outer(path, [1, 0]), p_delta=along.settings.p_delta)
    assert in_plan.forces[:, 0] == pytest.approx(along.forces, rel=5e-3) and codes(in_plan) == codes(along)


def test_a_drift_angle_is_over_the_whole_height():
    model = ELASTIC.replace(storeys=[ELASTIC.storeys[0], ELASTIC.storeys[0].replace(height=3.0)])
    drifts = yure.Loop(displacements=[0.01], displacements_y=[-0.02], are_drifts=True)
    assert yure.cyclic(model, drifts).displacements[0] == pytest.approx([0.07, -0.14])


def test_a_pier_that_fails_in_shear_along_y_says_so():
    pier = trap("long-hinge").replace(height=2.6, hinge_length=None, hoops=None)
    squat = pier.replace(bars=[pier.bars[0].replace(count=112)])
    assert ["pier.shear" in codes(yure.cyclic(squat, [[0, each]])) for each in (1e-4, 0.02)] == [False, True]


def test_what_is_shown_of_a_path_in_plan():
    forces, torques = SQUARE * STIFFNESSES, SQUARE @ COUPLING
    result = yure.cyclic(ELASTIC, SQUARE[:3], measured=1.1 * forces[:3], twist="held")
    loops, ratios, summary = display.tables(result)
    expected = {
        "Name": ["Measured X", "Measured Y", "Computed X", "Computed Y"],
        "Largest force (kN)": [2200, 1320, 2000, 1200],
        "Largest force the other way (kN)": [0] * 4,
        "Energy (kJ)": [55, 26.4, 50, 24],
    }
    assert loops.headings == list(expected) and list(loops.columns[0].values) == expected.pop("Name")
    assert np.array([each.values for each in loops.columns[1:]]) == pytest.approx(
        np.array([*expected.values()]), abs=1e-3
    )
    expected = {"Largest force": [1.1] * 2, "Largest force the other way": [None] * 2, "Energy": [1.1] * 2}
    check_table(ratios, "Measured over computed", {"Name": ["Measured X", "Measured Y"], **expected}, 1e-5)
    rows = {
        "Outcome": "completed",
        "Largest resultant force (kN)": math.hypot(2000, 1200),
        "Torque, largest (kN·m)": 5000,
    }
    check_listing(summary, "Summary", rows, 1e-5)
    (x, y), (fx, fy) = SQUARE[:3].T, forces[:3].T
    along_x, along_y, orbit, force_orbit, torque, energy = display.figures(result)
    axes, steps = ("Top displacement (m)", "Force (kN)"), result.steps.displacements
    (sx, sy), (sfx, sfy) = steps.T, (steps * STIFFNESSES).T
    check_figure(along_x, ("Loops X", *axes), [("Measured", x, 1.1 * fx), ("Computed", sx, sfx)], 1e-5)
    check_figure(along_y, ("Loops Y", *axes), [("Measured", y, 1.1 * fy), ("Computed", sy, sfy)], 1e-5)
    check_figure(orbit, ("Top displacement orbit", "X (m)", "Y (m)"), [("Computed", sx, sy)])
    check_figure(
        force_orbit,
        ("Force orbit", "X (kN)", "Y (kN)"),
        [("Measured", 1.1 * fx, 1.1 * fy), ("Computed", sfx, sfy)],
        1e-5,
    )
    check_figure(torque, ("Torque", "Distance travelled (m)", "Torque (kN·m)"), [("", sx + sy, steps @ COUPLING)], 1e-5)
    assert np.interp([0, 0.05, 0.09], sx + sy, energy.series[1].y) == pytest.approx([0, 50, 74], abs=1e-3)
    columns = {
        "Top displacement X (m)": x,
        "Top displacement Y (m)": y,
        "Measured X (kN)": 1.1 * fx,
        "Measured Y (kN)": 1.1 * fy,
    }
    columns |= {"Computed X (kN)": fx, "Computed Y (kN)": fy, "Torque (kN·m)": torques[:3]}
    check_table(display.points(result)[0], "Points", columns, 1e-5)


@pytest.mark.parametrize(
    ("heading", "row"),
    [
        ("X (mm),Y (mm)", lambda x, y: (1000 * x, 1000 * y)),
        ("Step,Y方向変位(cm),X方向変位(mm),軸力(kN)", lambda x, y: (1, 100 * y, 1000 * x, 9)),
        ("X軸変位(m),Y軸変位(m)", lambda x, y: (x, y)),
        ("drift X (%),drift Y (rad)", lambda x, y: (25 * x, y / 4)),
        ("X変形角(%),Y変形角(rad)", lambda x, y: (25 * x, y / 4)),
        ("Rx (%),Ry (%)", lambda x, y: (25 * x, 25 * y)),
        ("dx (m),dy (m),drift X (%),drift Y (%)", lambda x, y: (x, y, 1, 1)),
    ],
)
def test_a_table_in_two_directions_is_followed_from_the_command_line(heading, row, tmp_path):
    lines = [heading, *(",".join(map(str, row(*point))) for point in SQUARE.tolist())]
    (path := tmp_path / "path.csv").write_text("\n".join(lines), encoding="utf-8")
    yure.save_model(ELASTIC, tmp_path / "model.toml")
    printed = printed_json("cyclic", tmp_path / "model.toml", path, "--twist", "held")
    assert np.array(printed["displacements"]) == pytest.approx(SQUARE)
    assert printed["torques"] == pytest.approx(SQUARE @ COUPLING, abs=1e-2) and "twists" not in printed


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("u1 (mm),u2 (mm)\n0,0\n1,1", "For two directions, head them"),
        ("X (mm),Y (mm),force (kN)\n0,0,0\n1,1,1", "For two directions, head them"),
        ("X (mm),Y (mm)\n0,0\n1,\n2,2", "line 3: needs a number"),
    ],
)
def test_a_doubtful_table_is_refused(text, cause, tmp_path):
    (path := tmp_path / "path.csv").write_text(text, encoding="utf-8")
    with pytest.raises(yure.InputError, match=cause):
        from_file(path)


@pytest.mark.parametrize(
    ("arguments", "options", "cause"),
    [
        ((), {"shape": "circle"}, "shape: the model moves along X only"),
        ((SQUARE,), {}, "loop: the model moves along X only"),
        (([[0, 1, 2]],), {}, "a pair of X and Y"),
        (
            (yure.Loop(displacements=[0.01], are_drifts=True),),
            {},
            "loop: has drift angles, and the model has no height",
        ),
        ((), {"measured_loop": yure.Loop(displacements=[0.01])}, "measured_loop: needs a column of measured forces"),
    ],
)
def test_a_path_that_the_model_cannot_follow_is_refused(arguments, options, cause):
    with pytest.raises(yure.InputError, match=cause):
        yure.cyclic(oscillator(elastic(1e4)), *arguments, **options)


def test_a_measured_loop_with_its_own_points_is_laid_over_without_a_new_run(tmp_path):
    model = oscillator(bilinear(1e4, 100))
    result = yure.cyclic(model, [0, 0.01, 0.05, 0.03, -0.05])
    (path := tmp_path / "test.csv").write_text("0,0\n2,12\n5,12\n4,-9\n-5,-9", encoding="utf-8")
    with pytest.raises(yure.InputError, match="force_unit: must be given"):
        yure.read_loop(path, unit="cm")
    loop = yure.read_loop(path, unit="cm", force_unit="tf")
    ratios = np.array([12 / 100, 9 / 100, (0.12 + 0.36 - 0.015 + 0.81) / (0.5 + 4 + 0 + 8)]) * 9.80665
    compared = yure.compare(result, loop)
    assert display.numbers(compared)["measured_ratios"].ravel() == pytest.approx(ratios) and not compared.notices
    assert display.points(compared)[1].columns[0].values == pytest.approx([0, 0.02, 0.05, 0.04, -0.05])
    project = yure.Project.of(result)
    ((key, analysis),) = project.analyses.items()
    project = project.put("analyses", key, analysis.replace(settings=compared.settings))
    assert project.to_run() == [] and project.results[key].result == compared
    assert codes(yure.compare(compared, loop.replace(displacements=[0, 0.02, 0.07, 0.04, -0.05]))) == [
        "measured.other-path"
    ]
    yure.save_model(model, tmp_path / "model.toml")
    flags = "--measured", path, "--measured-unit", "cm", "--measured-force-unit", "tf", "--amplitudes", 0.05
    assert printed_json("cyclic", tmp_path / "model.toml", *flags)["measured_ratios"][0][0][:2] == pytest.approx(
        ratios[:2]
    )
    with pytest.raises(yure.InputError, match="as many directions"):
        yure.compare(yure.cyclic(ELASTIC, SQUARE), loop)


@settings(max_examples=15, derandomize=True, deadline=None, database=None)
@given(st.lists(st.tuples(*[st.integers(-400, 400)] * 4), min_size=2, max_size=6), st.permutations(range(4)))
def test_any_table_in_any_order_of_columns_is_read_and_saved(tmp_path_factory, rows, order):
    folder, headings = tmp_path_factory.mktemp("path"), ("X (mm)", "Y (mm)", "force X (kN)", "force Y (kN)")
    lines = ["\t".join(str(row[each]) for each in order) for row in (headings, *rows)]
    (folder / "path.txt").write_text("\n".join(lines), encoding="utf-8")
    result = yure.cyclic(ELASTIC, yure.read_loop(folder / "path.txt"))
    assert np.hstack([1000 * result.displacements, result.measured]) == pytest.approx(np.array(rows))
    yure.save_project(yure.Project.of(result), folder / "a.yure")
    assert yure.open_project(folder / "a.yure").result("Cyclic loading") == result


@pytest.mark.parametrize(
    ("twist", "expected"),
    [
        (
            "free",
            [
                [146.334, 1.728, -0.1944],
                [95.901, 217.661, 2.69484],
                [-132.348, 175.641, 4.10104],
                [-71.048, -200.566, 0.44802],
                [98.401, -21.918, 0.35013],
            ],
        ),
        (
            "held",
            [
                [146.434, 0.0, 46.085],
                [135.064, 264.615, -475.802],
                [-132.826, 257.909, -596.557],
                [-118.315, -207.428, 197.131],
                [98.145, -29.65, 61.744],
            ],
        ),
    ],
)
def test_two_yielding_storeys_agree_with_opensees(twist, expected):
    """The forces in kN, with the twist in mrad or the torque in kN·m, from OpenSeesPy with Steel01 in 2,500 steps."""
    lower, upper = (
        building([bilinear(1e4 * share, each * share, 0.05) for each in (100, 50, 200, 120)], centre=centre)
        for share, centre in ((1.0, (0, 0)), (0.8, (1, -0.5)))
    )
    result = yure.cyclic(lower.replace(storeys=lower.storeys + upper.storeys), SQUARE, twist=twist)
    found = np.column_stack([result.forces, 1000 * result.twists if twist == "free" else result.torques])[1:]
    assert np.abs((found - expected) / np.abs(expected).max(axis=0)).max() < 3e-4
