"""What a model feels of a motion, and how strong that is said to be."""

import math

import numpy as np
import pytest
from scipy import signal, stats

import yure
from support.made import awkward, bilinear, codes, elastic, example, noise, oscillator, pulse, steady
from support.records import needs_records, record
from yure.analysis.ida.fragility import fit_fragility
from yure.analysis.ida.run import run_ida
from yure.analysis.ida.settings import IdaSettings
from yure.base.progress import run_to_end
from yure.motion.measures import measures
from yure.motion.processing import baseline_corrected, one_component, paired

ONE_SECOND = oscillator(elastic(4 * math.pi**2))


def lopsided():
    """Y is the stronger component."""
    return pulse(30.0).replace(name="pair", acceleration=pulse(30.0).acceleration * [[0.25], [1.0]])


@pytest.mark.parametrize(("component", "incidence"), [("x", 0.0), ("y", 0.0), ("stronger", 0.0), ("x", 0.7)])
def test_sa_is_that_of_the_motion_that_acts(component, incidence):
    settings = IdaSettings(measure="sa", levels=(1.0,), component=component, incidence=incidence)
    (curve,) = run_to_end(run_ida(ONE_SECOND, [lopsided()], settings)).curves()
    assert curve.demands == pytest.approx([1 / (4 * math.pi**2)], rel=3e-3)


@needs_records
def test_sd_is_sa_over_omega_squared_under_a_recorded_pair():
    pair = record("at2/RSN8883_14383980_13849090.AT2", "at2/RSN8883_14383980_13849360.AT2")
    assert yure.ida(ONE_SECOND, [pair], [1], measure="sa").curves()[0].demands == pytest.approx([0.02533], rel=3e-3)


def test_pga_and_pgv_are_of_what_acts_or_else_of_the_stronger_component():
    motion = lopsided()
    for measure, values in (("pga", motion.acceleration), ("pgv", motion.velocity)):
        peaks = np.abs(values).max(axis=1)
        for model, wanted in ((ONE_SECOND, peaks[0]), (example("mss-1.0"), peaks[1])):
            assert yure.ida(model, [motion], [0.1], measure=measure).unit_intensities == pytest.approx([wanted])


def test_an_intensity_of_nothing_is_refused():
    with pytest.raises(yure.InputError, match="nothing of “noise 1” acts"):
        run_ida(ONE_SECOND, [noise(components=1)], IdaSettings(measure="pga", incidence=math.pi / 2)).send(None)


@pytest.mark.parametrize("component", ["y", "stronger"])
def test_the_chosen_component_acts_along_x(component):
    model, motion = example("shear-5-standard"), lopsided()
    result = yure.time_history(model, motion, component=component)
    assert result.peak_deformations == pytest.approx(
        yure.time_history(model, one_component(motion, 1)).peak_deformations
    )
    assert pytest.approx(motion.acceleration[::-1] * [[1], [-1]], abs=1e-9) == result.ground_acceleration[::2].T
    assert codes(result) == ["history.one-axis"]


def test_ignoring_the_stronger_component_is_said_with_what_is_felt():
    motion = lopsided().scaled_to(pgv=0.5)
    felt = np.abs(motion.velocity[0]).max() / 0.5
    for result in (yure.time_history(ONE_SECOND, motion), yure.ida(ONE_SECOND, [motion], [1])):
        assert f"The stronger component does not act along X. What does has {felt:.0%} of" in str(result.notices[-1])
    assert not yure.time_history(example("mss-1.0"), motion).notices
    assert not yure.time_history(ONE_SECOND, one_component(motion, 0)).notices
    with pytest.raises(yure.InputError, match="component: “pair” has only one component"):
        yure.time_history(ONE_SECOND, one_component(motion, 0), component="y")


def drifting():
    clean = baseline_corrected(one_component(pulse(30.0), 0))
    return clean, clean.replace(name="old", acceleration=clean.acceleration + 0.03)


def test_pgv_is_integrated_unless_that_drifts_and_is_then_the_lesser_of_two_corrections():
    clean, offset = drifting()
    omega = 2 * math.pi / 15
    # A slow swing, as an old record has, is no broken line.
    slow = clean.replace(acceleration=clean.acceleration + 0.05 * np.cos(clean.time / 5))
    meter = signal.lsim(([1, 0], [1, math.sqrt(2) * omega, omega**2]), slow.acceleration[0], slow.time)[1]
    assert clean.pgv == np.abs(clean.velocity).max()
    assert (slow.pgv, measures(slow).pgv[0]) == pytest.approx([np.abs(meter).max()] * 2, rel=1e-4)
    assert abs(offset.pgv / clean.pgv - 1) < 0.01 < abs(np.abs(offset.velocity).max() / clean.pgv - 1)


def test_the_drift_warning_follows_the_motion_into_results():
    clean, offset = drifting()
    made = paired(offset.scaled_to(pgv=0.5), clean).rotated(0.2).scaled(0.5)
    assert str(yure.time_history(example("mss-1.0"), made).notices[0]).startswith("old: The integrated velocity drifts")
    assert codes(yure.ida(ONE_SECOND, [offset], [0.5], measure="pgv")) == ["motion.drifts"]
    assert not clean.scaled_to(pgv=0.5).notices and not offset.scaled_to(pga=2.0).notices


@needs_records
@pytest.mark.parametrize(("name", "gal"), [("El_centro_NS.csv", 491), ("HACHNS.dat", 326), ("TAF-111", 486)])
def test_the_old_standard_waves_at_50_cm_s(name, gal):
    assert 100 * record(f"text/{name}").scaled_to(pgv=0.5).pga == pytest.approx(gal, abs=1)


def test_capacities_between_two_runs_get_the_interval_likelihood_fit():
    between = [(0.0, 0.2), (0.2, 0.3), (0.2, 0.3), (0.3, 0.4), (0.6, 0.7)]
    fitted = fit_fragility([(0.33, True), (0.8, False)], between)
    data = stats.CensoredData(np.log([0.33]), left=np.log([0.2]), right=np.log([0.8]), interval=np.log(between[1:]))
    assert (math.log(fitted.median), fitted.dispersion) == pytest.approx(stats.norm.fit(data), abs=1e-3)
    assert fitted.capacities == pytest.approx([0.1, 0.25, 0.25, 0.33, 0.35, 0.65])
    assert (fitted.motions, fitted.resolved) == (7, True)


def test_a_ladder_of_collapses_gives_the_median_of_adaptive_steps():
    motions = [noise(seed, components=1) for seed in range(24)]
    common = {"measure": "pgv", "p_delta": True, "demand": "drift", "collapse_limit": 0.2}
    ladder, adaptive = (
        run_to_end(run_ida(awkward("p-delta"), motions, IdaSettings(**common, adaptive=each))) for each in (False, True)
    )
    first_collapses = [curve.intensities[curve.standing] for curve in ladder.curves()]
    assert ladder.fragility().median == pytest.approx(adaptive.fragility().median, rel=0.03)
    assert stats.gmean(first_collapses) > 1.04 * adaptive.fragility().median
    gaps = [
        coarse.capacity(0.2)[0] - fine.capacity(0.2)[0]
        for coarse, fine in zip(ladder.curves(), adaptive.curves(), strict=True)
    ]
    # Under one motion the model falls at 0.7 m/s and stands again at 0.8. Only the ladder has a run at 0.7.
    assert [round(gap, 2) for gap in gaps if abs(gap) > 0.06] == [-0.17]


def test_a_ladder_too_coarse_for_the_scatter_says_so():
    model, motions = oscillator(bilinear(100, 1, -0.1), height=3.0), [steady(level, 3) for level in (1.0, 1.3)]
    result = run_to_end(
        run_ida(model, motions, IdaSettings(levels=(0.3, 0.5, 0.9), demand="drift", collapse_limit=0.1))
    )
    assert [curve.bounds(0.1) for curve in result.curves()] == [(0.5, 0.9), (0.5, 0.9)] and result.fragility() is None
    result = run_to_end(run_ida(model, motions, result.settings.replace(levels=(0.4, 0.7, 1.0))))
    assert codes(result) == ["ida.coarse"] and result.fragility().dispersion > 0.1


def test_a_ladder_that_starts_beyond_the_limit_says_so():
    motions = [noise(seed, components=1) for seed in range(3)]
    for levels, warned in (((5.0, 6.0), True), (tuple(0.05 * 1.5 ** np.arange(12)), False)):
        result = run_to_end(run_ida(ONE_SECOND, motions, IdaSettings(levels=levels, fragility_limit=0.02)))
        assert codes(result) == ["ida.coarse"] * warned


def one_storey(along_x, along_y, arm, offset=0.0):
    frames = [
        {"direction": d, "position": at, "spring": elastic(k / 2)}
        for d, k in (("x", along_x), ("y", along_y))
        for at in (-arm, arm)
    ]
    storey = {"height": 4.0, "mass": 1.0, "inertia": 50.0, "centre": (offset, 0.0), "frames": frames}
    return example("eccentric-c-w1").replace(storeys=[storey], damping={"kind": "initial", "ratio": 0.05})


def test_t1_is_a_sway_even_if_the_building_twists_more_slowly():
    model, motion = one_storey(4 * math.pi**2, 4 * math.pi**2, 2.0, offset=0.05), pulse()
    assert yure.modes(model).periods[0] > 2
    study = yure.ida(model, [motion], [0.1], measure="sa")
    assert study.unit_intensities == pytest.approx([yure.response_spectrum(motion, 1.0).psa.max()], rel=1e-3)


def test_sa_from_a_component_that_the_first_mode_does_not_feel_is_said():
    model = one_storey(4 * math.pi**2, 4000.0, 9.0)
    assert "ida.sa-across" in codes(yure.ida(model, [lopsided()], [0.1], measure="sa"))
    assert "ida.sa-across" not in codes(yure.ida(model, [lopsided()], [0.1], measure="sa", component="y"))


def test_a_pulse_that_ends_at_rest_has_its_true_pgv():
    motion = yure.Motion(dt=0.01, acceleration=3 * np.sin(np.pi * 0.01 * np.arange(201)))
    assert motion.pgv == pytest.approx(6 / np.pi, rel=1e-3)
    assert not motion.scaled_to(pgv=0.5).notices


def test_a_motion_once_scaled_by_its_drifting_velocity_says_so():
    clean, offset = drifting()
    for motion, warned in ((offset, True), (clean, False)):
        as_saved = motion.scaled(0.5 / float(np.abs(motion.velocity).max()))
        assert codes(yure.time_history(ONE_SECOND, as_saved)) == ["motion.misscaled"] * warned
    assert codes(yure.time_history(ONE_SECOND, offset.scaled(0.5))) == []
