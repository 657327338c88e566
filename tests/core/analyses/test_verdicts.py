"""A criterion is met only when that is earned. Each test is a way in which a failing building could pass."""

import json
import math
from dataclasses import replace

import numpy as np
import pytest

import yure
from support.checks import saved
from support.every_kind import FACTORS
from support.made import bilinear, codes, elastic, example, noise, oscillator, pulse, shear, trap
from support.records import DATA, short_record
from yure.analysis.check import display
from yure.importers.spreadsheet.curves import Curves
from yure.model.grid_frame.gravity_moments import gravity_moments
from yure.model.grid_frame.members import members
from yure.motion.source import Source
from yure_app.cli.commands import run

DAMPING = {"kind": "initial", "ratio": 0.05}
ENVELOPE = {"rise": 2, "hold": 12, "duration": 30}


def reasons(result):
    return [reason.code for reason in result.reasons()]


def verdict(result, quantity, level=0):
    return next(each for each in result.verdicts if each[:2] == (level, quantity))


def worst(result, quantity):
    return np.nanmax(result.envelope(quantity))


def test_omitted_angles_are_0_and_90_in_the_library_and_the_command(capsys, tmp_path):
    model, motion = trap("shear-8"), short_record("el-centro")
    assert run(["check", *map(str, saved(tmp_path, model, motion)), "--pgv", "0.5", "--json"]) == 0
    printed, result = json.loads(capsys.readouterr().out), yure.design_check(model, [motion], pgv=0.5)
    assert [1 / max(printed["envelope"]["drift_angle"]), 1 / worst(result, "drift_angle")] == pytest.approx(
        [66] * 2, 0.01
    )
    assert not printed["passed"] and not result.passed


def test_waves_beside_a_pair_act_along_the_weak_axis_too():
    result = yure.design_check(trap("weak-along-y"), [short_record("takatori")], pgv=0.5, waves=1)
    assert 1 / worst(result, "drift_angle") == pytest.approx(49, rel=0.1) and not result.passed


@pytest.mark.parametrize(
    ("model", "components", "degrees", "passes"),
    [
        ("shear-8", 1, [0], True),
        ("shear-8", 2, [0], False),
        ("shear-8", 2, [180, 270], True),
        ("weak-along-y", 1, [90], False),
        ("weak-along-y", 2, [0], False),
        ("weak-along-y", 1, [45, 135], False),
        ("weak-along-y", 1, [0, 45, 90], True),
    ],
)
def test_each_component_must_act_along_each_axis(model, components, degrees, passes):
    result = yure.design_check(trap(model), [noise(1, components)], pgv=0.02, angles=np.radians(degrees))
    assert (result.passed, set(reasons(result))) == (passes, set() if passes else {"check.one-way"})
    assert verdict(result, "drift_angle").passed is (True if passes else None)


def test_frames_beside_a_bearing_are_judged_like_any_others():
    result = yure.design_check(trap("one-bearing"), [short_record("el-centro")], pgv=0.5)
    assert (1 / worst(result, "drift_angle"), worst(result, "member_ductility")) == pytest.approx((33, 11.6), rel=0.04)
    assert verdict(result, "drift_angle")[4::2] == (0, False)


def test_only_a_storey_on_bearings_alone_has_no_drift_angle():
    framed, isolated = (yure.time_history(each, noise()) for each in (trap("one-bearing"), example("isolated-3")))
    assert framed.storeys.drift_angle[0] == pytest.approx(framed.storey_drift.resultant_peaks[0] / 3.5)
    for quantity in ("drift_angle", "frame_drift_angle", "residual_drift_angle"):
        assert np.isnan(getattr(isolated.storeys, quantity)).tolist() == [True, False, False, False]


@pytest.mark.parametrize(
    ("model", "limits", "quantity", "reason"),
    [
        ("shear-8", {"member_limit": 1.0}, "member_ductility", "unshown.no-members"),
        ("isolated-bilinear", {"strain_limit": 0.5}, "shear_strain", "unshown.thickness"),
        ("isolated-bilinear", {"ductility_limit": 1.0}, "ductility", "check.elastic"),
    ],
)
def test_a_limit_that_has_no_value_is_not_shown(model, limits, quantity, reason):
    result = yure.design_check(trap(model), [noise(samples=200)], pgv=0.02, drift_limit=0.02, **limits)
    unshown = verdict(result, quantity)
    assert (unshown.limit, unshown.passed, result.passed) == (next(iter(limits.values())), None, False)
    assert [each.code for each in result.reasons(unshown)] == [reason] and verdict(result, "drift_angle").passed
    assert result.with_limits(**dict.fromkeys(limits)).passed


def test_one_elastic_storey_or_one_bearing_without_thickness_is_enough():
    mixed = shear([bilinear(1e5, 900.0), elastic(1e5)], damping=DAMPING)
    result = yure.design_check(mixed, [noise()], pgv=0.02)
    assert verdict(result, "ductility").passed is None and "in these storeys: 2." in str(result.notices[0])
    model = trap("isolated-bilinear")
    (bare,) = model.storeys[0].bearings
    storey = model.storeys[0].replace(bearings=[bare.replace(rubber_thickness=0.2), bare])
    result = yure.design_check(model.replace(storeys=[storey, *model.storeys[1:]]), [noise()], strain_limit=2.5)
    assert verdict(result, "shear_strain").passed is None and "not judged: B2." in str(result.notices[0])


def test_an_isolation_storey_needs_its_own_clearance_and_every_set_of_properties():
    model = trap("isolated-bilinear")
    lowest, *upper = model.storeys
    varied = lowest.replace(bearings=[lowest.bearings[0].replace(**FACTORS)])

    def checked(*storeys, **options):
        return yure.design_check(model.replace(storeys=storeys), [noise()], drift_limit=0.01, **options)

    assert checked(varied, *upper).passed
    assert reasons(checked(varied, *upper, properties=["standard", "upper"])) == ["unshown.properties"]
    assert reasons(checked(lowest, upper[0], lowest.replace(clearance=None))) == ["check.no-clearance"]
    twice = checked(lowest, upper[0], lowest.replace(clearance=0.001))
    assert verdict(twice, "bearing_displacement")[2:5:2] == (0.001, 2) and not twice.passed


def test_the_checks_own_waves_reach_a_long_period():
    result = yure.design_check(trap("isolated-7s"), waves=3, ground="bedrock", drift_limit=0.01)
    # T = 7 s and h = 5 %, where the notification gives Sa = 5.12/T.
    assert result.mean("bearing_displacement", 0)[0] == pytest.approx(5.12 * 7 / (2 * math.pi) ** 2, rel=0.05)
    assert [wave.motion.purpose.periods for wave in result.waves] == [(0.1, 10.0)] * 3 and not result.passed
    office = yure.design_check(trap("long-period-isolated"), waves=3)
    assert office.values("bearing_displacement")[:, 0] == pytest.approx([0.743, 0.667, 0.784], abs=0.001)
    assert verdict(office, "bearing_displacement").passed is False


def test_the_checks_own_waves_reach_a_short_period():
    stiff = oscillator(bilinear((2 * math.pi / 0.05) ** 2, 50.0), height=3.0)
    result = yure.design_check(stiff, waves=1, ground="1", drift_limit=0.01)
    assert result.passed and worst(result, "acceleration") == pytest.approx(1.5 * (3.2 + 30 * 0.05), rel=0.1)


def test_a_wave_must_cover_the_period_of_the_softened_model():
    wave = yure.generate_motion("kokuji:very-rare:bedrock", criteria=yure.Criteria(longest_period=1.5), **ENVELOPE)
    stiffness = (2 * math.pi) ** 2
    strong, weak = (
        yure.design_check(oscillator(bilinear(stiffness, force, 0.02), height=30.0), [wave], drift_limit=0.05)
        for force in (9.0, 0.25)
    )
    assert strong.passed and strong.cases[0].periods[0] == pytest.approx((1.0, 1.0))
    peak = worst(weak, "displacement")
    secant = (0.98 * 0.25 + 0.02 * stiffness * peak) / peak
    assert weak.cases[0].periods[0][1] == pytest.approx(2 * math.pi / secant**0.5, rel=1e-6)
    assert reasons(weak) == ["unshown.spectrum"]
    (cover,) = weak.covers
    expected = yure.response_spectrum(wave, [cover.period]).sa[0, 0] / (5.12 / cover.period)
    assert cover.ratio == pytest.approx(expected)


def test_a_wave_of_no_known_target_or_of_a_short_table_does_not_cover_a_long_period(tmp_path):
    wave = yure.generate_motion("kokuji:very-rare:bedrock")
    bare = yure.Motion(dt=wave.dt, acceleration=wave.acceleration, use="very-rare")
    (tmp_path / "site.csv").write_text("period (s),Sa (m/s2)\n0.1,6\n0.6,8\n5,1\n")
    tabled = yure.generate_motion(tmp_path / "site.csv", **ENVELOPE)
    for motion, reason in ((wave, "unshown.spectrum"), (bare, "unshown.falls-away"), (tabled, "unshown.target-ends")):
        assert reasons(yure.design_check(trap("isolated-7s"), [motion], drift_limit=0.01)) == [reason]
        assert yure.design_check(trap("elastic-2.2s"), [motion], drift_limit=0.2).passed


def test_a_pair_fitted_as_a_whole_does_not_cover_one_axis():
    whole, each = (
        yure.generate_motion("kokuji:very-rare:2", components=2, seed=3, separately=flag) for flag in (False, True)
    )
    short, right = (yure.design_check(trap("elastic-2.2s"), [pair], drift_limit=0.2) for pair in (whole, each))
    assert reasons(short) == ["unshown.spectrum"] and "fit each component" in str(short.notices[0])
    assert right.passed and right.values("displacement")[:, 0] == pytest.approx([0.578] * 2, rel=0.1)


def test_a_design_wave_runs_at_its_own_level_and_no_other():
    model, rare = trap("shear-8"), yure.generate_motion("kokuji:rare:2", **ENVELOPE)
    assert [level.shaking for level in yure.design_check(model, [rare]).settings.levels] == ["rare"]
    assert reasons(yure.design_check(model, [rare, noise()], pgv=0.3)) == ["unshown.level"]
    both = yure.design_check(model, [rare], pgv=[0.25, 0.5])
    assert (both.passes(0), both.passed, reasons(both)) == (True, False, ["unshown.no-motion"])
    assert both.tables(long=True) and both.figures()
    with pytest.raises(yure.InputError, match="its own level only"):
        yure.design_check(model, [rare], pgv=0.5)
    for weak in (rare.replace(use="very-rare"), rare.scaled(2).replace(use="very-rare")):
        assert reasons(yure.design_check(model, [weak])) == ["unshown.spectrum"]
    bridge = yure.generate_motion("jra:1:II", **ENVELOPE).replace(use="very-rare")
    assert reasons(yure.design_check(model, [bridge])) == ["unshown.spectrum"]
    assert not reasons(yure.design_check(model, [rare.scaled(5).replace(use="very-rare")]))


@pytest.mark.parametrize("target", ["jra:2-II:II", "ec8:1:C:0.25", "asce7:1:0.6:8"])
def test_a_wave_fitted_to_any_target_is_scaled_only_if_asked(target):
    wave, model = yure.generate_motion(target, **ENVELOPE), trap("shear-8")
    assert yure.design_check(model, [wave], pgv=0.5).cases[0].scale == 1
    assert yure.design_check(model, [wave.replace(use="record")], pgv=0.5).cases[0].pgv == pytest.approx(0.5)


@pytest.mark.slow
def test_a_piers_mean_is_that_of_its_weak_direction():
    wave = yure.match_spectrum(yure.one_component(pulse(), 0), "jra:2-II:II").motion
    result = yure.design_check(trap("road-pier"), [wave], pgv=0.5)
    ductilities = result.values("member_ductility")[:, 0]
    assert [case.scale for case in result.cases] == [1, 1] and ductilities.max() > max(4, 1.3 * ductilities.min())
    assert result.mean("member_ductility", 0)[0] == ductilities.max() and not result.passed


def test_a_wall_past_its_shear_strength_voids_the_verdict():
    model, motion = trap("walled-3"), short_record("el-centro")
    result = yure.design_check(model, [motion], pgv=0.5, drift_limit=0.02)
    assert "frame.wall-shear" in reasons(result) and verdict(result, "drift_angle").passed is None
    (failure,) = (each for each in result.cases[0].notices if each.code == "frame.wall-shear")
    history = yure.time_history(model, motion.scaled_to(pgv=0.5))
    strain = history.peak_deformations[history.springs.walls].max() / model.storeys[0].height
    # The tension that the beams give the wall lowers its strength a little.
    assert strain / 0.004 <= failure.values["ratio"] <= 1.02 * strain / 0.004


@pytest.mark.parametrize(
    ("model", "options", "reason"),
    [
        ("slip", {"scale": 0.7}, "history.slip-peaks"),
        ("walled-3", {"scale": 2.2}, "frame.wall-shear"),
        ("shear-8", {"step": 0.02}, "history.skips-samples"),
    ],
)
def test_a_case_beyond_what_the_model_represents_voids_its_level(model, options, reason):
    result = yure.design_check(trap(model), [pulse(7.0)], drift_limit=0.2, **options)
    assert reason in reasons(result) and display.conclusion(result) == "Not shown"


def test_a_peak_after_the_record_counts():
    """A ground acceleration a for a time t leaves an undamped oscillator swinging by 2·a/ω²·sin(ω·t/2)."""
    model = oscillator(elastic(math.pi**2), damping=0.0, height=10.0)
    result = yure.design_check(model, [yure.Motion(dt=0.001, acceleration=np.ones(201))], drift_limit=0.004)
    assert worst(result, "displacement") == pytest.approx(2 / math.pi**2 * math.sin(0.1 * math.pi), rel=0.01)
    assert verdict(result, "drift_angle").passed is False and result.cases[0].free_vibration > 2


def test_a_steel_storey_past_its_first_corner_has_yielded():
    lines = {"stiffness": 1e5, "crack_force": 100.0, "yield_force": 900.0, "yield_deformation": 0.03}
    steel, normal = (
        yure.design_check(
            shear([{"kind": kind, **lines, "post_yield_ratio": 0.01}], damping=DAMPING), [noise()], pgv=0.1
        )
        for kind in ("steel-trilinear", "normal-trilinear")
    )
    assert worst(steel, "displacement") == worst(normal, "displacement")
    assert worst(steel, "ductility") == pytest.approx(worst(steel, "displacement") / 0.001)
    assert verdict(steel, "ductility").passed is False and reasons(normal) == ["unshown.first-corner"]


def test_the_doubt_about_a_curve_that_ends_early_follows_the_model(tmp_path):
    (tmp_path / "storeys.csv").write_text("storey,height (m),mass (t),K (kN/m)\n1F,3,1000,100000\n")
    (tmp_path / "curves.csv").write_text("drift (mm),shear (kN)\n5,500\n10,1000\n15,1300\n20,1550\n25,1750\n")
    with pytest.warns(UserWarning):
        model = yure.read_storeys(tmp_path / "storeys.csv", curves=tmp_path / "curves.csv", rule="steel-trilinear")
    yure.save_model(model, tmp_path / "model.toml")
    model = yure.load_model(tmp_path / "model.toml")
    assert model.storeys[0].spring.kind == "steel-trilinear" and codes(model) == ["curves.unfinished"]
    assert reasons(yure.design_check(model, [noise()], pgv=0.02)) == ["unshown.yield-point"]
    assert reasons(yure.design_check(model, [pulse(7.0)], pgv=0.5, drift_limit=0.1)) == ["unshown.past-curve"]


def test_a_verdict_of_an_earlier_release_or_of_other_inputs_is_not_shown():
    old = yure.open_project(DATA / "format-2" / "every-kind.yure")
    for name in ("design_check waves", "design_check frame"):
        assert not any(each.passed for each in old.result(name).verdicts)
    project = yure.Project.of(yure.design_check(trap("shear-8"), [noise(), noise(2)], pgv=0.02))
    assert project.result("Design check").passed
    fewer = project.without(max(project.motions))
    assert "result.stale" in reasons(fewer.result("Design check"))
    assert reasons(fewer.run().result("Design check")) == ["analysis.motions-gone"]


def test_a_limit_is_judged_again_without_running_and_strict_follows_it(tmp_path, capsys):
    result = yure.design_check(trap("shear-8"), [noise()], pgv=[0.02, 0.3])
    tight = 0.99 * float(worst(result, "drift_angle"))
    again = result.with_limits(drift_limit=[0.005, tight])
    assert result.passed and again.cases is result.cases and (again.passes(0), again.passed) == (True, False)
    assert again == yure.design_check(result.model, [noise()], levels=again.settings.levels)
    assert not yure.Project.of(again).to_run()

    yure.save_project(yure.Project.of(result), path := str(tmp_path / "a.yure"))
    assert [run(["judge", path, "--strict"]), run(["run", path, "--needed", "--strict"])] == [0, 0]
    assert run(["judge", path, "--drift-limit", str(tight), "--out", path]) == 0
    assert [run(["judge", path, "--strict"]), run(["run", path, "--needed", "--strict"])] == [1, 1]
    assert run(["judge", path, "--clear", "drift-limit", "--strict"]) == 0
    line = ["check", *map(str, saved(tmp_path, result.model, noise())), "--pgv", "0.3", "--strict"]
    assert [run(line), run([*line, "--angles", "0"]), run([*line, "--drift-limit", str(tight)])] == [0, 1, 1]
    assert "VOIDS A VERDICT: No case is turned by 90°" in capsys.readouterr().err


def _sound_frame():
    frame = yure.load_model(DATA / "small-frame.toml")
    hooped = [
        storey.replace(
            **{key: [each.replace(hoops="4-D13@100") for each in getattr(storey, key)] for key in ("columns", "beams")}
        )
        for storey in frame.storeys
    ]
    damping = {"kind": "tangent", "ratio": 0.03, "anchor": "each-direction"}
    return frame.replace(storeys=hooped, hinges="takeda", damping=damping)


SOUND = {
    "oscillator": lambda: (oscillator(bilinear(160.0, 4.0, 0.02), height=9.0), {"ductility_limit": 1.0}),
    "mss": lambda: (example("mss-1.0").replace(height=20.0), {"drift_limit": 0.005}),
    "shear": lambda: (example("office-10"), {}),
    "eccentric": lambda: (trap("weak-along-y"), {}),
    "isolated": lambda: (example("isolated-6"), {"drift_limit": 0.005, "strain_limit": 2.5}),
    "damped": lambda: (example("shear-5-oil"), {"drift_limit": 0.005, "stroke_limit": 0.05}),
    "pier": lambda: (example("pier-confined"), {"member_limit": 1.0}),
    "frame": lambda: (_sound_frame(), {}),
}


@pytest.mark.parametrize("kind", SOUND)
def test_a_sound_building_under_sound_input_passes_with_no_caution(kind):
    model, limits = SOUND[kind]()
    wave = yure.generate_motion("kokuji:rare:bedrock", criteria=yure.Criteria(longest_period=8), hold=25, duration=60)
    # The offset makes the record's velocity drift, as that of the three standard records does.
    record = yure.Motion(dt=0.01, acceleration=pulse(8.0).acceleration + 0.05)
    result = yure.design_check(model, [record, wave], pgv=0.08, **limits)
    assert "motion.drifts" in codes(result) and [str(each) for each in result.notices if each.weight != "note"] == []
    assert result.passed and display.conclusion(result) == "Met"


def test_a_twist_that_peaks_after_the_record_counts():
    """The frames stand close to the centre, so the floor twists slowly while its centre hardly moves."""
    lines = ("x", -1.0, 4e4), ("x", 1.0, 4e4), ("y", -1.0, 6e4), ("y", 1.0, 3e4), ("y", 12.0, 10.0)
    frames = [yure.Frame(direction=way, position=at, spring=elastic(stiffness)) for way, at, stiffness in lines]
    storey = yure.EccentricStorey(height=4.0, mass=300.0, inertia=30_000.0, frames=frames)
    model = yure.EccentricBuilding(damping={"kind": "modal", "ratio": 0.02}, storeys=[storey])
    jolt = np.sin(np.linspace(0, np.pi, 46))
    short, long = (yure.Motion(dt=0.01, acceleration=np.pad(jolt, (0, still))) for still in (0, 3000))
    right = yure.time_history(model, long, incidence=math.pi / 2).storeys.frame_drift_angle[0]
    assert yure.time_history(model, short, incidence=math.pi / 2).storeys.frame_drift_angle[0] < 0.95 * right
    assert worst(yure.design_check(model, [short]), "frame_drift_angle") == pytest.approx(right, rel=1e-6)


def test_a_direction_with_more_damping_than_was_entered_is_not_shown():
    model = trap("weak-along-y").replace(damping={"kind": "tangent", "ratio": 0.03})
    assert reasons(yure.design_check(model, [noise()], pgv=0.02)) == ["unshown.overdamped"]


def test_a_condensed_model_hides_its_members_and_does_not_pass():
    assert reasons(yure.design_check(yure.condense(_sound_frame()), [noise()], pgv=0.02)) == ["unshown.condensed"]


def test_a_ramberg_osgood_spring_is_not_shown_to_be_elastic_once_it_curves():
    spring = {"kind": "ramberg-osgood", "stiffness": 1e5, "yield_force": 900.0, "alpha": 1.0, "exponent": 3.0}
    model = shear([spring | {"post_yield_ratio": 0.01}], mass=100.0, damping=DAMPING)
    assert [reasons(yure.design_check(model, [noise()], pgv=pgv, ductility_limit=1.0)) for pgv in (0.01, 0.3)] == [
        [],
        ["unshown.first-corner"],
    ]


@pytest.mark.parametrize("end", [8.5, 9, 10, 11, 13, 30])
def test_a_steel_storeys_elastic_limit_is_where_its_curve_bends_wherever_that_ends(tmp_path, end):
    drifts = np.arange(0.5, end + 0.1, 0.5)
    shears = np.interp(drifts, [0, 8, 20, 40], [0, 2800, 4500, 4700])
    (tmp_path / "storeys.csv").write_text("storey,height (m),mass (t),K (kN/m)\n1F,3,1000,100000\n")
    (tmp_path / "curves.csv").write_text(
        "drift (mm),shear (kN)\n" + "".join(map("{},{}\n".format, drifts, shears, strict=True))
    )
    with pytest.warns(UserWarning):
        model = yure.read_storeys(tmp_path / "storeys.csv", curves=tmp_path / "curves.csv", rule="steel-trilinear")
    assert model.storeys[0].spring.crack_force == pytest.approx(2800, rel=0.06)


def test_a_steel_storey_that_yields_gradually_has_its_elastic_limit_at_the_first_yield(tmp_path):
    drifts = np.arange(1.0, 61.0)
    shears = sum(stiffness * np.minimum(drifts, reach) for stiffness, reach in ((20, 8), (40, 22), (39, 35), (1, 99)))
    (tmp_path / "storeys.csv").write_text("storey,height (m),mass (t),K (kN/m)\n1F,3,470,100000\n")
    (tmp_path / "curves.csv").write_text(
        "drift (mm),shear (kN)\n" + "".join(map("{},{}\n".format, drifts, shears, strict=True))
    )
    with pytest.warns(UserWarning):
        model = yure.read_storeys(tmp_path / "storeys.csv", curves=tmp_path / "curves.csv", rule="steel-trilinear")
    spring = model.storeys[0].spring
    assert spring.first_yield == pytest.approx((0.008, 800))
    assert np.trapezoid(*spring.envelope(0.06)[::-1]) == pytest.approx(np.trapezoid([0, *shears], dx=0.001), rel=1e-3)


def test_a_stiff_damper_that_raises_the_frames_damping_voids_the_verdict_until_its_advice_is_taken():
    model = shear([elastic(3e4), *[elastic(6e5)] * 7], damping={"kind": "tangent", "ratio": 0.02})
    damper = yure.SteelDamper(stiffness=9e5, yield_force=1e4, post_yield_ratio=0.02)
    model = model.replace(storeys=[model.storeys[0].replace(dampers=[damper]), *model.storeys[1:]])
    (reason,) = yure.design_check(model, [noise()], drift_limit=0.01).reasons()
    assert (reason.code, reason.values["actual"]) == (
        "damping.stiffened",
        pytest.approx(yure.modes(model).damping_ratios[0]),
    )
    locked = [
        yure.OilDamper(stiffness=9e5, coefficient=1e7),
        yure.ViscousDamper(stiffness=9e5, coefficient=1e4, exponent=0.1),
    ]
    for each, said in zip([*locked, yure.OilDamper(stiffness=9e5, coefficient=2e3)], (True, True, False), strict=True):
        other = model.replace(storeys=[model.storeys[0].replace(dampers=[each]), *model.storeys[1:]])
        assert ("damping.stiffened" in codes(yure.modes(other))) == said
    penthouse = model.storeys[-1].replace(mass=1.0, damping_ratio=0.1)
    assert "damping.stiffened" in codes(yure.modes(model.replace(storeys=[*model.storeys, penthouse])))
    soft = damper.replace(stiffness=3e4, upper=yure.Variation(stiffness=10))
    varying = model.replace(storeys=[model.storeys[0].replace(dampers=[soft]), *model.storeys[1:]])
    assert codes(yure.modes(varying)) == [] and codes(yure.modes(varying.varied("upper"))) == ["damping.stiffened"]
    assert reasons(yure.design_check(varying, [noise()], drift_limit=0.01)) == ["damping.stiffened"]
    advised = model.replace(
        damping={"kind": "rayleigh", "ratio": 0.02, "periods": [reason.values["period"], reason.values["bare"]]}
    )
    assert yure.design_check(advised, [noise()], drift_limit=0.01).passed


def test_a_table_that_starts_past_the_models_periods_does_not_cover_them(tmp_path):
    (tmp_path / "site.csv").write_text("period (s),Sa (m/s2)\n1.2,0.85\n5,0.2\n")
    wave = yure.generate_motion(tmp_path / "site.csv", **ENVELOPE)
    assert reasons(yure.design_check(trap("shear-8"), [wave])) == ["unshown.target-ends"]


def test_a_slow_twist_with_a_little_of_the_mass_is_among_the_periods_to_cover():
    lines = ("x", -1.0, 4e3), ("x", 1.0, 4e3), ("y", 1.0, 6e3), ("y", 5.0, 3e3)
    frames = [yure.Frame(direction=way, position=at, spring=elastic(stiffness)) for way, at, stiffness in lines]
    storey = yure.EccentricStorey(height=4.0, mass=300.0, inertia=20_000.0, frames=frames)
    model = yure.EccentricBuilding(damping={"kind": "modal", "ratio": 0.05}, storeys=[storey])
    modes, result = yure.modes(model), yure.design_check(model, [noise()], drift_limit=0.1)
    assert 0.05 < modes.mass_ratios[0, 1] < 0.2 and result.cases[0].periods[1][1] >= modes.periods[0]


def test_a_piers_ductility_limit_is_judged_on_the_displacement_of_its_top():
    pier = trap("long-hinge").replace(hinge_length=1.1)
    result = yure.design_check(pier, [pulse(8.0)], pgv=0.9, ductility_limit=1.4, member_limit=20.0)
    # The top yields at φy·(L + 0.022·fy·db)²/3, with bars of 34.9 mm.
    reach = yure.moment_curvature(pier).first_yield * (5 + 0.022 * 345 * 0.0349) ** 2 / 3
    judged = verdict(result, "ductility")
    assert (judged.value, judged.passed) == (pytest.approx(worst(result, "displacement") / reach, rel=0.05), False)


@pytest.mark.slow
def test_a_pier_whose_elastic_elements_would_crack_is_not_shown():
    pier = trap("long-hinge").replace(plastic_hinge=False, hinge_length=None)
    few, many = (
        yure.design_check(pier.replace(linear_elements=count), [noise(1, 1, 200)], scale=3, drift_limit=0.02)
        for count in (1, 9)
    )
    assert (reasons(few), reasons(many)) == ([], ["pier.elastic-part"])


def test_damping_is_tested_in_every_large_mode_and_however_it_was_entered():
    tangent = {"kind": "tangent", "ratio": 0.03}
    podium = shear([elastic(2e6)] * 2 + [elastic(2e4)] * 4, damping=tangent)
    podium = podium.replace(
        storeys=[each.replace(mass=1500.0) for each in podium.storeys[:2]] + list(podium.storeys[2:])
    )
    block = trap("weak-along-y")
    frames = [frame.replace(damping_ratio=0.03) for frame in block.storeys[0].frames]
    by_frames = block.replace(damping=tangent | {"ratio": 0.0}, storeys=[block.storeys[0].replace(frames=frames)])
    for model in (podium, by_frames):
        assert reasons(yure.design_check(model, [noise()], drift_limit=0.1)) == ["unshown.overdamped"]
        assert yure.design_check(
            model.replace(damping={"kind": "modal", "ratio": 0.03}), [noise()], drift_limit=0.1
        ).passed


@pytest.mark.parametrize("rule", ["takeda", "steel-trilinear"])
def test_a_late_loss_of_strength_is_not_taken_for_the_yield_point(tmp_path, rule):
    drifts = np.arange(1.0, 51.0)
    shears = np.interp(drifts, [0, 2, 8, 44, 50], [0, 1000, 2000, 2050, 1900])
    (tmp_path / "storeys.csv").write_text("storey,height (m),mass (t),K (kN/m)\n1F,3,470,100000\n")
    (tmp_path / "curves.csv").write_text(
        "drift (mm),shear (kN)\n" + "".join(map("{},{}\n".format, drifts, shears, strict=True))
    )
    with pytest.warns(UserWarning):
        (storey,) = yure.read_storeys(tmp_path / "storeys.csv", curves=tmp_path / "curves.csv", rule=rule).storeys
    assert (storey.spring.yield_deformation, storey.curve_end) == pytest.approx((0.008, 0.044), rel=0.03)


def _fitted_storey(drifts, shears, rule):
    table = "drift (mm)\tshear (kN)\n" + "".join(map("{}\t{}\n".format, drifts, shears, strict=True))
    (row,), _ = replace(Curves.read(Source("", table)), from_top=True).filled([{"height": 3.0}], rule)
    return row


@pytest.mark.parametrize("first", [0.0, 0.2])
def test_a_drift_before_the_push_does_not_move_the_elastic_limit(first):
    drifts = np.arange(first, 60, 0.2)
    row = _fitted_storey(drifts + 0.2, np.interp(drifts, [0, 6, 16, 60], [0, 3000, 4500, 4700]), "steel-trilinear")
    assert (row["spring"]["stiffness"], row["spring"]["crack_force"]) == pytest.approx((5e5, 3000), rel=0.01)


@pytest.mark.parametrize("end", [40, 80])
def test_a_longer_curve_keeps_its_yield_point(end):
    drifts = np.arange(0.5, end, 0.5)
    row = _fitted_storey(drifts, np.interp(drifts, [0, 2, 8, 50, 80], [0, 1000, 2000, 2840, 2840]), "takeda")
    assert row["spring"]["yield_deformation"] == pytest.approx(0.008, rel=0.05) and bool(row["doubtful_fit"]) == (
        end > 50
    )


def test_a_curve_that_three_lines_miss_is_doubted():
    drifts = np.arange(0.5, 60, 0.5)
    shears = np.interp(drifts, [0, 3, 10, 12, 30, 40, 60], [0, 1500, 2500, 1200, 1200, 2500, 2500])
    assert _fitted_storey(drifts, shears, "takeda")["doubtful_fit"]


def test_a_record_paired_with_a_design_wave_is_not_passed_unscaled(tmp_path):
    wave, record = yure.generate_motion("kokuji:rare:2", **ENVELOPE), noise(1, 1)
    paths = [yure.save_motion(each, tmp_path / f"{name}.csv")[0] for name, each in (("a", wave), ("b", record))]
    again = yure.read_motion(*yure.save_motion(yure.paired(record, wave), tmp_path / "pair.csv"))
    for pair in (yure.read_motion(*paths), again):
        assert reasons(yure.design_check(trap("shear-8"), [pair])) == ["unshown.mixed-pair"]


def test_a_frame_past_a_drift_angle_of_a_tenth_has_collapsed_though_the_centre_has_not():
    lines = ("x", -1.0, 4e4), ("x", 1.0, 4e4), ("y", 1.0, 6e4), ("y", -30.0, 10.0)
    frames = [yure.Frame(direction=way, position=at, spring=elastic(stiffness)) for way, at, stiffness in lines]
    storey = yure.EccentricStorey(height=0.4, mass=300.0, inertia=3000.0, frames=frames)
    model = yure.EccentricBuilding(damping={"kind": "modal", "ratio": 0.05}, storeys=[storey])
    result = yure.design_check(model, [noise()], acceleration_limit=100.0)
    assert worst(result, "drift_angle") < 0.1 < worst(result, "frame_drift_angle") and result.outcome == "collapsed"


@pytest.mark.parametrize("end", [4.6, 5.0, 5.4, 5.8])
def test_the_place_of_rest_after_a_record_that_ends_in_mid_swing(end):
    model = shear([bilinear(2e4, 150.0), bilinear(9e4, 90.0)], damping={"kind": "tangent", "ratio": 0.02})
    motion = yure.trimmed(yure.one_component(pulse(), 0), 0, end).scaled(0.5)
    right = yure.time_history(model, motion, free_vibration=60.0).storeys.residual_drift_angle
    assert np.all(yure.design_check(model, [motion]).envelope("residual_drift_angle") >= 0.98 * right)


@pytest.mark.parametrize("last", [19.9, 20.0, 20.01])
def test_a_sudden_loss_of_strength_at_a_curves_end_is_doubted(last):
    drifts = np.arange(0.5, 20.1, 0.5)
    shears = np.interp(drifts, [0, 2, 8, 20], [0, 1000, 3000, 3024])
    row = _fitted_storey([*drifts, last], [*shears, 600], "takeda")
    assert (row["curve_end"], row["doubtful_fit"]) == (pytest.approx(0.02), True)


def test_a_drift_against_the_push_is_taken_off_by_its_row_at_rest():
    drifts = np.arange(0.0, 60, 0.5)
    row = _fitted_storey(drifts - 0.3, np.interp(drifts, [0, 6, 16, 60], [0, 2400, 4000, 4200]), "takeda")
    assert row["spring"]["stiffness"] == pytest.approx(4e5)


def test_no_fitted_storey_passes_beyond_the_end_of_its_curve():
    drifts = np.arange(0.1, 14.05, 0.1)
    row = _fitted_storey(drifts, np.interp(drifts, [0, 0.7, 18], [0, 1985, 6615]), "takeda")
    model = yure.ShearBuilding(damping=DAMPING, storeys=[row | {"mass": 1000.0}])
    within, beyond = (yure.design_check(model, [pulse(8.0)], pgv=pgv, drift_limit=0.05) for pgv in (0.8, 1.5))
    assert within.passed and reasons(beyond) == ["unshown.past-curve"]


@pytest.mark.parametrize(("step", "digits", "is_sure"), [(20.0, 9, False), (1.0, 9, True), (80 / 300, 1, True)])
def test_a_coarse_curve_is_doubted_and_a_rounded_one_keeps_its_elastic_limit(step, digits, is_sure):
    drifts = np.arange(step, 161, step)
    row = _fitted_storey(
        drifts.round(digits), np.interp(drifts, [0, 8, 30, 160], [0, 3200, 5500, 6000]), "steel-trilinear"
    )
    assert bool(row["doubtful_fit"]) != is_sure
    assert not is_sure or (row["spring"]["stiffness"], row["spring"]["crack_force"]) == pytest.approx((4e5, 3200), 0.04)


@pytest.mark.parametrize("end", [120, 50, 30])
@pytest.mark.parametrize("slope", [0.05, 0.08])
def test_a_later_bend_is_not_taken_for_the_yield_point(end, slope):
    """The storey yields at 1/300, and is flat from 1/120."""
    drifts, top = np.arange(0.25, 3000 / end, 0.25), 2500 + slope * 1000 * 15
    row = _fitted_storey(drifts, np.interp(drifts, [0, 2.5 / 3, 10, 25, 100], [0, 2500 / 3, 2500, top, top]), "takeda")
    assert row["spring"]["yield_deformation"] == pytest.approx(0.010, rel=0.05)


def _frame(grid_y, directions, mass=310.0, beam_hoops="4-D13@100", **placed):
    column = yure.Column(width=0.85, depth=0.85, hoops="4-D13@100", bars_x="6-D29", bars_y="6-D29", **placed)
    beams = [
        yure.Beam(direction=each, width=0.45, depth=0.8, top="5-D32", bottom="5-D32", hoops=beam_hoops)
        for each in directions
    ]
    storey = yure.FrameStorey(height=3.6, mass=mass, concrete_strength=24_000, columns=[column], beams=beams)
    return yure.SpaceFrame(grid_x=[0, 8, 16], grid_y=grid_y, storeys=[storey], damping=DAMPING)


def _gravity_shears(model):
    return [
        each.gravity_shear / (model.storeys[0].mass * 9.80665) for each in members(model).bending if not each.is_column
    ]


def test_the_beams_share_the_floors_weight():
    assert sorted(_gravity_shears(_frame([0, 8, 16], "xy"))) == pytest.approx([8 / 256] * 8 + [16 / 256] * 4)
    assert _gravity_shears(_frame([0, 6], "x")) == pytest.approx([1 / 8] * 4)
    assert _gravity_shears(_frame([0], "x")) == pytest.approx([1 / 4] * 2)


def test_a_girder_in_pieces_has_the_shear_of_a_simple_beam_and_no_storey_ductility():
    frame = _frame([0], "x", 30.0, x="1,3")
    storey = frame.storeys[0].replace(columns=[frame.storeys[0].columns[0].replace(x="1,5")])
    frame = frame.replace(grid_x=[0, 2, 6, 12, 16], storeys=[storey])
    assert _gravity_shears(frame) == pytest.approx([8 / 16, 6 / 16, 4 / 16, 8 / 16])
    assert reasons(yure.design_check(frame, [noise(1, 1)], pgv=0.02)) == ["unshown.cut-girders"]


def test_a_beams_shear_under_gravity_counts_against_its_strength():
    light, heavy = (_frame([0], "x", mass, "2-D10@200") for mass in (60.0, 200.0))
    assert 60 * 9.81 / 4 < members(heavy).bending[-1].shear_strength < 200 * 9.8 / 4
    assert [reasons(yure.design_check(each, [noise(1, 1)], pgv=0.02)) for each in (light, heavy)] == [
        [],
        ["frame.shear"],
    ]


def test_frames_side_by_side_are_not_shown_to_stand_across_their_planes():
    models = _frame([0], "x", 60.0), _frame([0, 6], "x", 60.0), _frame([0, 6], "xy", 60.0)
    found = [reasons(yure.design_check(each, [noise(1, 1)], pgv=0.02)) for each in models]
    assert found == [[], ["unshown.one-way-frame"], []]


@pytest.mark.parametrize(
    "key", ["bearing_limit", "strain_limit", "isolation_limit", "damper_force_limit", "stroke_limit"]
)
def test_a_limit_on_devices_that_the_model_lacks_is_not_passed(key):
    result = yure.design_check(trap("shear-8"), [noise(1, 1)], pgv=0.02, drift_limit=0.01, **{key: 0.25})
    assert reasons(result) == ["unshown.no-device"] and result.with_limits(**{key: None}).passed


@pytest.mark.parametrize("damper", [{"kind": "oil"}, {"kind": "viscous", "exponent": 0.4}])
def test_a_dashpots_force_does_not_shorten_the_period_that_a_wave_must_cover(damper):
    dampers = [{"stiffness": 8e5, "coefficient": 3000.0} | damper]
    storey = {"height": 3.0, "mass": 5000.0, "spring": elastic(5000.0), "dampers": dampers}
    model = yure.ShearBuilding(damping=DAMPING, storeys=[storey])
    (case,) = yure.design_check(model, [pulse()], pgv=0.3, drift_limit=0.2).cases[:1]
    assert case.periods[0][1] == pytest.approx(2 * math.pi)


def test_an_elastic_frame_leaves_an_eccentric_storeys_ductility_unknown():
    model = example("eccentric-bilinear")
    storey, *others = model.storeys
    frames = [storey.frames[0].replace(spring=elastic(storey.frames[0].spring.stiffness)), *storey.frames[1:]]
    model = model.replace(storeys=[storey.replace(frames=frames), *others])
    assert reasons(yure.design_check(model, [noise()], pgv=0.02, ductility_limit=2)) == ["check.elastic"]


@pytest.mark.parametrize("step", [0.005, 0.02, -0.01])
def test_a_tilted_sensor_does_not_raise_the_pgv_that_a_record_is_scaled_by(step):
    """With its mean taken off, as K-NET's is, such a record ends at rest."""
    clean = yure.Motion(
        dt=0.01, acceleration=np.pad(np.gradient(noise(3, 1, 1500).acceleration[0] / 5, 0.01), (1500, 9000))
    )
    tilted = clean.acceleration[0] + step * (clean.time > 18)
    motion = clean.replace(acceleration=tilted - tilted.mean())
    assert motion.pgv == pytest.approx(clean.pgv, rel=0.04) and np.abs(motion.velocity).max() > 1.05 * clean.pgv
    assert codes(motion.with_drift_notice()) == ["motion.drifts"] and not codes(clean.with_drift_notice())


def test_the_residual_drift_is_that_of_the_worst_frame():
    lines = ("x", -4.0, 2e5, 6000.0), ("x", 4.0, 2e5, 6000.0), ("y", -15.0, 6e4, 300.0), ("y", 3.0, 5e5, 8000.0)
    frames = [yure.Frame(direction=way, position=at, spring=bilinear(k, q, 0.01)) for way, at, k, q in lines]
    storey = yure.EccentricStorey(height=4.0, mass=800.0, plan=(30, 18), frames=frames)
    model = yure.EccentricBuilding(damping={"kind": "modal", "ratio": 0.05}, storeys=[storey])
    history = yure.time_history(model, pulse(8.0), free_vibration=20)
    frame, centre = abs(history.deformations[-1, 2]) / 4, np.hypot(*history.displacement.history[-1, 0, :2]) / 4
    result = yure.design_check(model, [pulse(8.0)], angles=[0], residual_limit=2 * centre)
    assert frame > 2 * centre and verdict(result, "residual_drift_angle").passed is False
    assert worst(result, "residual_drift_angle") == pytest.approx(frame, rel=0.02)


def test_a_frame_with_one_end_wall_passes_on_tangent_damping_once_the_advice_is_taken():
    wall = yure.Wall(direction="y", x="1", y="1", thickness=0.15)
    column = yure.Column(width=0.7, depth=0.7, bars_x="5-D25", bars_y="5-D25")
    beam = yure.Beam(direction="x", width=0.4, depth=0.75, top="4-D25", bottom="3-D25", stiffness_factor=1.5)
    parts = {"columns": [column], "beams": [beam, beam.replace(direction="y")], "walls": [wall]}
    storey = yure.FrameStorey(height=3.6, mass=130.0, concrete_strength=24e3, **parts)
    damping = {"kind": "tangent", "ratio": 0.03, "anchor": "each-direction"}
    model = yure.SpaceFrame(
        grid_x=[0, 7, 14], grid_y=[0, 6], column_hinges="interacting", damping=damping, storeys=[storey] * 3
    )
    (reason,) = yure.design_check(model, [noise()], pgv=0.01, drift_limit=0.01).reasons()
    assert str(reason).endswith("Set the damping in the stiffest main mode.")
    model = model.replace(damping=model.damping.replace(anchor="main-modes"))
    modes = yure.modes(model)
    assert modes.damping_ratios[modes.mass_ratios[:, :2].max(axis=1) >= 0.25].max() == pytest.approx(0.03)
    result = yure.design_check(model, [noise()], pgv=0.01, drift_limit=0.01)
    assert result.passed and {each.weight for each in result.notices} == {"note"}


def test_a_podium_on_its_stiffest_main_mode_has_the_ratio_there_and_less_in_the_first():
    storeys = [{"height": 4.0, "mass": m, "spring": elastic(k)} for m, k in ((1000.0, 4e6), (300.0, 2e4))]
    damping = {"kind": "tangent", "ratio": 0.03, "anchor": "main-modes"}
    modes = yure.modes(yure.ShearBuilding(damping=damping, storeys=storeys))
    assert modes.damping_ratios == pytest.approx([0.03 * modes.periods[1] / modes.periods[0], 0.03])


def test_a_frame_that_yields_on_constant_damping_draws_a_caution():
    frame = _sound_frame()
    for damping, is_said in ((frame.damping, False), ({"kind": "modal", "ratio": 0.03}, True)):
        result = yure.time_history(frame.replace(damping=damping), pulse(6.0), scale=2.0)
        assert result.ductilities.max() > 2 and ("history.constant-damping" in codes(result)) == is_said


@pytest.mark.parametrize("limit", [{"bearing_limit": 300.0}, {"acceleration_limit": 200.0}, {"isolation_limit": 15.0}])
def test_a_limit_in_the_wrong_unit_is_not_met(limit):
    result = yure.design_check(example("isolated-6"), [noise()], pgv=0.1, **limit)
    assert reasons(result) == ["unshown.unit"] and not result.passed
    assert ("check.over-clearance" in codes(result)) == ("bearing_limit" in limit)


def test_strict_is_not_passed_by_a_project_without_a_check(tmp_path, capsys):
    yure.save_project(yure.Project.of(yure.time_history(example("mss-1.0"), noise())), path := str(tmp_path / "a.yure"))
    assert run(["run", path, "--strict"]) == 1 and "no design check" in capsys.readouterr().err


@pytest.mark.parametrize(("gal", "start"), [(-5, 0), (10, 0), (-10, 2.0), (10, 4.3), (-3, 11)])
def test_an_offset_or_a_step_of_the_baseline_leaves_the_pgv_as_it_was(gal, start):
    clean = yure.one_component(short_record("el-centro"), 1)
    clean = clean.replace(acceleration=np.pad(clean.acceleration[0], (0, 3000)))
    spoilt = clean.replace(acceleration=clean.acceleration[0] + gal / 100 * (clean.time >= start))
    assert spoilt.pgv == pytest.approx(np.abs(clean.velocity).max(), rel=0.03)


def _tall_pier(height, **changes):
    pier = example("pier-confined")
    return pier.replace(height=height, top_mass=pier.top_mass / 8, **changes)


def test_a_tall_piers_shaft_that_yields_above_its_hinge_voids_the_verdict():
    pier = _tall_pier(40.0)
    time = np.arange(0, 6, 0.01)
    second = yure.modes(pier).periods[2]
    motion = yure.Motion(dt=0.01, acceleration=np.sin(2 * np.pi * time / second) * np.sin(np.pi * time / 6))
    for scale, yields in ((0.3, False), (12.0, True)):
        result = yure.time_history(pier, motion, scale=scale)
        foot = np.cumsum(pier.storey_heights)[5]
        curve = yure.moment_curvature(pier, 0, 9.80665 * (pier.top_mass + pier.mass_per_length * (40 - foot)))
        assert (result.storeys.overturning[6] > curve.moment_at(curve.first_yield)) == yields
        assert ("pier.elastic-part" in codes(result)) == yields


def test_a_hinge_pier_is_not_passed_on_few_elements_or_on_an_uncracked_shaft():
    assert "pier.coarse" in [each.code for each in _tall_pier(40.0, elements=2).notices]
    assert not example("pier-confined").replace(elements=2).notices
    for modulus, is_void in ((None, False), (2.6e7, True)):
        result = yure.time_history(example("pier-confined").replace(linear_modulus=modulus), pulse(6.0), scale=0.5)
        assert ("pier.elastic-part" in codes(result)) == is_void


def test_a_wave_fitted_at_other_damping_is_held_to_the_standards_five_per_cent():
    wave = yure.generate_motion(yure.design_spectrum("kokuji:rare:2", 0.02), hold=25, duration=60)
    result = yure.design_check(example("office-10"), [wave], drift_limit=0.01)
    (cover,), (reason,) = result.covers, result.reasons()
    wanted = 0.2 * 2.025 * 5.12 / cover.period if cover.period > 0.864 else 0.2 * 1.5 * 8 * max(cover.period / 0.64, 1)
    assert cover.ratio == pytest.approx(yure.response_spectrum(wave, [cover.period]).sa[0, 0] / wanted, rel=0.1)
    assert cover.ratio < 0.8 and "defined at 5 % damping" in str(reason)


def test_an_elastic_spring_beside_one_that_yields_leaves_the_storeys_ductility_unknown():
    storey = yure.ShearStorey(height=3.5, mass=600.0, springs=[elastic(2e6), bilinear(2e5, 5000.0)])
    result = yure.design_check(yure.ShearBuilding(damping=DAMPING, storeys=[storey]), [noise()], ductility_limit=2)
    assert reasons(result) == ["check.elastic"] and verdict(result, "ductility").passed is None


def _one_bay(**changes):
    bars = {"steel": "SD345", "hoops": "4-D13@100"}
    column = yure.Column(width=0.6, depth=0.6, cover=0.06, bars_x="3-D22", bars_y="3-D22", **bars)
    beams = [yure.Beam(direction=way, width=0.45, depth=0.8, top="6-D25", bottom="6-D25", **bars) for way in "xy"]
    storey = yure.FrameStorey(height=3.5, mass=50.0, concrete_strength=3e4, columns=[column], beams=beams)
    damping = {"kind": "tangent", "ratio": 0.03, "anchor": "each-direction"}
    return yure.SpaceFrame(damping=damping, grid_x=[0, 6], grid_y=[0, 6], storeys=[storey] * 3, **changes)


@pytest.mark.slow
def test_independent_columns_are_not_shown_to_be_elastic_where_interacting_ones_yield():
    def check(pgv, **changes):
        return yure.design_check(_one_bay(**changes), [short_record("el-centro")], pgv=pgv, member_limit=1)

    independent, interacting = check(0.25), check(0.25, column_hinges="interacting")
    assert worst(independent, "member_ductility") < 0.8 and worst(interacting, "member_ductility") > 1
    assert reasons(independent) == ["unshown.interaction"] and check(0.1).passed


def test_the_interaction_of_a_columns_moments_and_axial_force_by_hand():
    """A slow push along the diagonal. The beams' shears lift the rear corner, whose foot then governs."""
    frame = _one_bay(hinges="bilinear", rigid_zones=False)
    frame = frame.replace(storeys=frame.storeys[:1])
    ramp = 6.0 * np.sin(np.linspace(0, np.pi, 400)) ** 2
    result = yure.design_check(frame, [yure.Motion(dt=0.01, acceleration=[ramp, ramp])], angles=[0.0], member_limit=1)
    history = yure.time_history(frame, result.motions[0])
    names, weight = list(history.springs.names), 50 * 9.80665 / 4
    foot, head, beam = (history.peak_forces[names.index(f"X1/Y1{each}")] for each in (" X i", " X j", "–X2/Y1 i"))
    assert (foot + head) / 3.5 == pytest.approx(50 * 6 / 4, rel=0.02)

    def yield_moment(axial):
        return 0.8 * 3 * 387.1e-6 * 1.1 * 345e3 * 0.6 + 0.3 * axial * (1 - axial / (0.36 * 3e4))

    gravity = abs(gravity_moments(frame).centres[0, 0])
    expected = math.sqrt(2) * (foot + gravity) / yield_moment(weight - 2 * (2 * beam / 6))
    assert result.cases[0].with_interaction[0] == pytest.approx(expected, rel=0.01)


def test_a_podium_is_told_that_its_modes_are_stifled():
    storeys = [(2600.0, 2.4e6), *[(500.0, 3.5e5)] * 14]
    podium = yure.ShearBuilding(
        damping={"kind": "tangent", "ratio": 0.02},
        storeys=[yure.ShearStorey(height=4.5, mass=mass, spring=elastic(stiffness)) for mass, stiffness in storeys],
    )
    uniform, modes = podium.replace(storeys=podium.storeys[1:]), yure.modes(podium, 15)
    (note,) = yure.design_check(podium, [noise()], drift_limit=0.01).notices
    assert note.values["share"] == pytest.approx(modes.mass_ratios[modes.periods < modes.periods[0] / 4, 0].sum())
    assert codes(yure.design_check(uniform, [noise()], drift_limit=0.01)) == []


def test_a_wave_fitted_to_five_seconds_does_not_cover_bearings_that_swing_at_six():
    stiffness = 1200 * (2 * math.pi / 6) ** 2
    bearing = yure.BilinearBearing(
        rubber_thickness=1.0, stiffness=40 * stiffness, yield_force=0.02 * 1200 * 9.8, post_yield_ratio=1 / 40
    )
    storeys = [
        yure.ShearStorey(height=1.5, mass=600.0, clearance=2.0, bearings=[bearing]),
        yure.ShearStorey(height=3.3, mass=600.0, spring=bilinear(2e6, 2e4)),
    ]
    model = yure.ShearBuilding(damping={"kind": "tangent", "ratio": 0.02}, storeys=storeys)
    short, long = (
        yure.design_check(
            model, [yure.generate_motion("kokuji:very-rare:bedrock", criteria=yure.Criteria(longest_period=period))]
        )
        for period in (5.0, 10.0)
    )
    assert short.covers[0].periods[1] < 5 and reasons(short) == ["unshown.unfitted"] and long.passed


def test_a_design_wave_that_was_scaled_down_by_a_tenth_does_not_pass_for_the_whole():
    wave = yure.generate_motion("kokuji:rare:2", hold=25, duration=60)
    whole, weak = (yure.design_check(example("office-10"), [wave.scaled(each)], drift_limit=0.01) for each in (1, 0.93))
    assert whole.passed and reasons(weak) == ["unshown.weak-wave"]
    assert weak.covers[0].mean == pytest.approx(0.93, abs=0.02)


def test_a_frame_and_its_mirror_image_have_the_same_storey_ductility():
    def ductilities(line):
        frame = _one_bay()
        storey = frame.storeys[0].replace(
            beams=frame.storeys[0].beams[:1], walls=[yure.Wall(direction="x", x=line, thickness=0.18)]
        )
        frame = frame.replace(grid_x=[0, 6, 12], grid_y=[0], storeys=[storey] * 5)
        motion = yure.one_component(short_record("el-centro"), 0)
        return yure.design_check(frame, [motion], pgv=0.3, angles=[0, math.pi]).envelope("ductility")

    assert ductilities("1") == pytest.approx(ductilities("2"), rel=0.01)


def test_accelerations_under_stifled_modes_are_not_shown_with_or_without_dampers():
    damper = yure.OilDamper(stiffness=1e4, coefficient=100.0)
    storeys = [yure.ShearStorey(height=4.5, mass=500.0, spring=elastic(3.5e5), dampers=[damper])] * 14
    storeys.insert(0, yure.ShearStorey(height=4.5, mass=2600.0, spring=elastic(2.4e6)))
    for kind, expected in (("initial", ["unshown.higher-modes"]), ("modal", [])):
        podium = yure.ShearBuilding(damping={"kind": kind, "ratio": 0.02}, storeys=storeys)
        assert reasons(yure.design_check(podium, [noise()], acceleration_limit=20)) == expected


def test_a_motion_or_a_height_in_the_wrong_unit_does_not_pass_unremarked():
    model, faint = example("office-10"), noise().scaled_to(pgv=0.008)
    assert reasons(yure.design_check(model, [faint.replace(use="very-rare")])) == ["unshown.faint"]
    assert "check.faint-record" in codes(yure.design_check(model, [faint]))
    in_mm = model.replace(storeys=[each.replace(height=1000 * each.height) for each in model.storeys])
    assert reasons(yure.design_check(in_mm, [noise()], pgv=0.1)) == ["model.heights"]
    assert "model.damping" in codes(yure.time_history(model.replace(damping=DAMPING | {"ratio": 0.3}), noise()))


def test_a_level_that_no_motion_reaches_and_a_wave_for_another_site():
    wave = yure.generate_motion("kokuji:rare:1:0.8", hold=25, duration=60)
    result = yure.design_check(example("office-10"), [wave], pgv=[0.2, 0.25], ground="3")
    assert reasons(result) == ["unshown.no-record"] and result.passes(0) and "check.other-site" in codes(result)


def test_a_flag_that_is_given_twice_is_named(capsys):
    assert run(["check", "example:office-10", "example:pulse", "--pgv", "0.5", "--pgv=0.1"]) == 0
    assert "--pgv is given more than once" in capsys.readouterr().err


def test_a_site_wave_that_is_scaled_like_a_record_is_named_until_its_use_is_said():
    for use, expected in ((None, ["check.named-like-a-wave"]), ("record", [])):
        result = yure.design_check(example("office-10"), [pulse().replace(name="サイト波1", use=use)], pgv=0.1)
        assert [each.code for each in result.notices if each.weight != "note"] == expected


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("hinges", ["bilinear", "takeda"])
def test_concrete_that_never_cracks_is_not_passed(hinges):
    frame = _one_bay(hinges=hinges)
    for model, code in (frame, "members.uncracked"), (yure.to_members(frame), "members.uncracked"):
        result = yure.design_check(model, [pulse(4.0)])
        assert (code in reasons(result)) == (hinges == "bilinear")


def test_the_yield_drift_of_interacting_columns_lies_on_their_push_curve_under_bilinear_hinges():
    frame = _one_bay(hinges="bilinear", column_hinges="interacting")
    frame = frame.replace(storeys=frame.storeys[:1])
    drift, shear = yure.design_check(frame, [noise()], pgv=0.05).storey_springs[0][0][0].yield_point
    push = yure.pushover(frame, "ai", until_drift=0.02)
    assert np.interp(drift, push.storey_drifts[:, 0], push.storey_shears[:, 0]) == pytest.approx(shear, rel=0.12)
