"""A sequence of motions against single time histories, and against the histories of its own joined record."""

import functools

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import yure
from support import member_cases
from support.checks import check_figure, check_table, printed_json, saved
from support.made import bilinear, codes, elastic, example, noise, oscillator, shear, steady
from yure.analysis.history import outline
from yure.analysis.sequence import display
from yure.base import limits
from yure.base.progress import run_to_end

DAMPED = {"kind": "initial", "ratio": 0.05}
YIELDING = shear([bilinear(6e4, 500, 0.02), bilinear(4e4, 300, 0.02)], damping=DAMPED)


def peak(values):
    return np.linalg.norm(values[..., :2], axis=-1).max(axis=0)


@functools.cache
def twice():
    return yure.sequence(YIELDING, [noise(1, 1), noise(2, 1)], scales=[4.0, 1.5])


def test_an_elastic_model_gives_each_motions_own_peaks_whatever_their_steps_scales_and_angles():
    model = example("eccentric-bilinear").replace(damping=DAMPED)
    motions, scales, angles = (
        [noise(1), noise(2, 1, dt=0.025), noise(3, dt=0.02)],
        [0.1, -0.005, 0.05],
        [0.3, 1.0, -2.0],
    )
    result = yure.sequence(model, motions, scales=scales, angles=angles)
    assert result.history.motion.dt == 0.005 and result.history.ductilities.max() < 1 and not result.notices
    for shock, motion, scale, angle in zip(result.shocks, motions, scales, angles, strict=True):
        alone, own = yure.time_history(model, motion, scale=scale, incidence=angle, free_vibration=5), shock.response
        for found, expected in (
            (own.displacements, alone.displacement.resultant_peaks),
            (own.added_drifts, alone.storey_drift.resultant_peaks),
            (own.frame_drifts, alone.storeys.frame_drift_angle * model.storey_heights),
            (own.shears, alone.storeys.shear),
            (own.accelerations, alone.storeys.acceleration),
            (own.ductilities, alone.ductilities),
            (own.input_energy, alone.energy.at_end["input"]),
        ):
            assert found == pytest.approx(expected, rel=2e-3)
        assert np.abs(own.residual_drifts).max() < 1e-3 * own.drifts.max()


def test_it_equals_one_history_of_a_record_joined_by_hand():
    first, second, still = noise(1, 1).acceleration[0], noise(2, 1).acceleration[0], np.zeros(800)
    joined = yure.Motion(dt=0.01, acceleration=np.concatenate([4 * first, still, 1.5 * second, still]))
    result = yure.sequence(YIELDING, [noise(1, 1), noise(2, 1)], scales=[4.0, 1.5], rest=8.0)
    whole = yure.time_history(YIELDING, joined)
    assert result.history.storey_drift.history == pytest.approx(whole.storey_drift.history, abs=1e-12)
    assert result.history.storeys.plastic_ratio == pytest.approx(whole.storeys.plastic_ratio)
    assert [each.response.start for each in result.shocks] == [0, 14]
    assert result.shocks[1].response.residual_drifts == pytest.approx(whole.residual_drift)


def test_damage_is_carried_on_and_added_drifts_count_from_the_position_of_rest():
    (first, second), alone = (
        (each.response for each in twice().shocks),
        yure.time_history(YIELDING, noise(1, 1), scale=4.0),
    )
    assert np.abs(alone.residual_drift).min() > 0.002
    assert first.residual_drifts == pytest.approx(alone.residual_drift, abs=2e-5)
    assert first.residual_displacements == pytest.approx(np.cumsum(alone.residual_drift, axis=0), abs=4e-5)
    later = twice().history.storey_drift.history[twice().history.time >= second.start]
    assert second.drifts == pytest.approx(peak(later))
    assert second.added_drifts == pytest.approx(peak(later - alone.residual_drift), rel=5e-3)
    assert second.storey_ductilities == pytest.approx(peak(later) / [500 / 6e4, 300 / 4e4])


def small_frame():
    frame = example("frame-15")
    return frame.replace(storeys=frame.storeys[-2:])


@pytest.mark.parametrize(
    "make",
    [
        lambda: example("mss-1.0"),
        lambda: example("isolated-3"),
        lambda: example("pier-confined").replace(elements=3),
        small_frame,
        member_cases.frame,
    ],
    ids=["mss", "isolated", "pier", "frame", "members"],
)
def test_each_motions_peaks_are_those_of_its_part_of_the_joined_history(make):
    model, motions = make(), [noise(1, samples=150), noise(2, samples=100, dt=0.02)]
    result = yure.sequence(model, motions, scales=[12.0, 3.0], rest=2.0)
    whole = yure.time_history(model, result.history.motion)
    assert result.history.peak_forces == pytest.approx(whole.peak_forces, rel=1e-9, abs=1e-9)
    assert result.history.ductilities == pytest.approx(whole.ductilities, rel=1e-9, abs=1e-9)
    assert set(codes(whole)) <= set(codes(result)) and result.outcome == "completed"
    energies, start = [], 0.0
    for own in (each.response for each in result.shocks):
        part, start = (whole.time > start - 1e-9) & (whole.time < own.end + 1e-9), own.end
        assert own.drifts == pytest.approx(peak(whole.storey_drift.history[part]), rel=0.01)
        assert own.accelerations == pytest.approx(peak(whole.acceleration.history[part]), rel=0.01)
        assert own.shears == pytest.approx(peak(whole.storey_shear.history[part]), rel=0.01)
        ductility = whole.springs.largest_ductilities(whole.deformations[part]).max()
        assert own.ductilities.max() == pytest.approx(ductility, rel=0.01)
        if model.all_bearings:
            assert own.bearing_displacements.max() == pytest.approx(peak(whole.devices.orbit[part]), rel=0.01)
        energies.append(own.input_energy)
    assert sum(energies) == pytest.approx(whole.energy.at_end["input"])
    if model.HAS_HINGES:
        by_storey = np.max([each.response.storey_ductilities for each in result.shocks], axis=0)
        assert by_storey == pytest.approx(whole.storeys.member_ductility, rel=1e-6)
    assert display.tables(result) and display.figures(result)


def test_peaks_come_from_every_step_when_the_histories_are_thinned(monkeypatch):
    first = twice().shocks[1].response
    monkeypatch.setattr(limits, "HISTORY_BYTES", 700_000)
    thinned = yure.sequence(YIELDING, [noise(1, 1), noise(2, 1)], scales=[4.0, 1.5])
    assert "history.thinned" in codes(thinned) and "thinned histories" in thinned.tables()[0].note
    assert thinned.shocks[1].response.accelerations == pytest.approx(first.accelerations, rel=1e-9)
    assert thinned.history.time[-1] == pytest.approx(first.end)


def test_the_rest_lasts_as_long_as_the_damping_needs_and_a_swing_that_is_left_is_reported():
    """A swing falls to 0.2 % in ln(500)/(h·ω). It is judged over the last six periods, in blocks of that length."""
    kick = yure.Motion(dt=0.01, acceleration=[0, 5, 0])
    rests = [
        yure.sequence(oscillator(elastic(4 * np.pi**2), damping=ratio), [kick] * 2).shocks[0].response.rest
        for ratio in (0.05, 0.02)
    ]
    assert rests == pytest.approx(
        [6 * np.ceil(np.log(500) / (ratio * 2 * np.pi) / 6 + 1) for ratio in (0.05, 0.02)], abs=0.1
    )
    undamped = yure.sequence(oscillator(elastic(4 * np.pi**2), damping=0.0), [kick] * 2)
    assert codes(undamped) == ["sequence.swinging"] and undamped.shocks[0].response.swing == pytest.approx(1, rel=1e-3)
    hurried = yure.sequence(YIELDING, [noise(1, 1)] * 2, rest=0.0)
    assert hurried.shocks[0].response.residual_drifts is None and "sequence.swinging" in codes(hurried)


def test_a_collapse_leaves_the_later_motions_not_reached():
    model = oscillator(bilinear(4000, 100), mass=100.0, height=3.0)
    roof = yure.Measurement(time=[0, 1], values=[0, 1], quantity="displacement", storey=1, motion=3)
    result = yure.sequence(model, steady(1.0, 5), scales=[0.1, 3, 0.1], p_delta=True, measurements=[roof])
    assert [each.outcome for each in result.shocks] == ["completed", "collapsed", "unreached"]
    fallen = result.shocks[1].response
    assert fallen.drifts == pytest.approx(3 / 5, rel=0.03) and fallen.residual_drifts is None and fallen.rest == 0
    assert result.outcome == "collapsed" and result.shocks[2].response is None
    assert {"history.collapsed", "sequence.unreached", "measured.apart"} <= set(codes(result))
    assert {row[-2] for row in result.tables()[0].rows()} == {None} and result.figures()
    assert yure.time_history(model, result.history.motion, p_delta=True).time[-1] == result.history.time[-1]


def test_only_the_motions_that_have_a_vertical_component_shake_vertically():
    flat = noise(1, samples=100)
    upward, model = flat.replace(name="up", vertical=noise(2, samples=100).acceleration[0]), member_cases.frame()
    model = model.replace(nodes=[each.replace(vertical_mass=5.0) if each.position[2] else each for each in model.nodes])
    result = yure.sequence(model, [flat, upward], scales=[1, 2], rest=0.5, vertical=True, step=0.005)
    assert result.history.motion.vertical == pytest.approx(np.r_[np.zeros(150), 2 * upward.vertical, np.zeros(50)])
    whole = yure.time_history(model, result.history.motion, vertical=True, step=0.005)
    assert result.history.peak_forces == pytest.approx(whole.peak_forces) and "sequence.no-vertical" in codes(result)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"scales": [1, 2, 3]}, "scales: needs one value, or one for each of the 2 motions"),
        ({"vertical": True}, "vertical: none of the motions"),
        ({"component": "y"}, "component: .* has only one component"),
    ],
)
def test_what_cannot_be_run_is_refused(options, cause):
    with pytest.raises(yure.InputError, match=cause):
        yure.sequence(YIELDING, [noise(1), noise(2, 1)], **options)


def test_what_is_shown_of_each_motion(tmp_path):
    result, (first, second) = twice(), (each.response for each in twice().shocks)
    peaks, motions, floors, storeys, *_ = display.tables(result)

    def row(own):
        top = [own.displacements[-1], own.added_displacements[-1], abs(own.residual_displacements[-1, 0])]
        drifts = np.array([own.drifts.max(), own.added_drifts.max(), np.abs(own.residual_drifts).max()])
        angles = 100 * drifts[[0, 2]] / 3
        others = own.shears[0], own.ductilities.max(), own.input_energy
        return [*1000 * np.array(top), own.accelerations.max(), *1000 * drifts, *angles, *others]

    assert np.array([each.values for each in peaks.columns[2:4]]) == pytest.approx(
        np.array([row(first), row(second)]), rel=1e-4
    )
    datums = {row[0]: row[-1] for row in peaks.rows()}
    assert datums["Storey drift, largest"] == "the undamaged position"
    assert datums["Added drift, largest"] == datums["Input energy"] == "the start of the motion"
    assert [each[:6] for each in motions.rows()] == [
        [1, "noise 1", 4, 0, "completed", 0],
        [2, "noise 2", 1.5, 0, "completed", pytest.approx(6 + first.rest)],
    ]
    expected = {
        "Displacement (m)": first.displacements,
        "Added displacement (m)": first.displacements,
        "Residual displacement (m)": np.abs(first.residual_displacements[:, 0]),
        "Absolute acceleration (m/s²)": first.accelerations,
    }
    check_table(
        floors, "Motion 1: Floor peaks", {"Floor": [2, 1]} | {key: each[::-1] for key, each in expected.items()}, 1e-4
    )
    assert storeys.columns[1].values == pytest.approx(first.drifts[::-1])
    series = [("Motion 1", first.shears, [1, 2]), ("Motion 2", second.shears, [1, 2])]
    check_figure(display.shock_profiles(result)[4], ("Shear", "Shear (kN)", "Storey"), series)
    assert display.long_tables(result)[0].columns[0].values[-1] == pytest.approx(second.end)
    files = saved(tmp_path, YIELDING.replace(name="model"), noise(1, 1), noise(2, 1))
    printed = printed_json("sequence", *files, "--scales", "4,1.5", "--export", tmp_path / "all.csv")
    assert printed["shocks"][1]["added_drifts"] == pytest.approx(second.added_drifts, rel=1e-4)
    assert "Motion 2: Storey peaks" in (tmp_path / "all.csv").read_text(encoding="utf-8")


@settings(max_examples=6, derandomize=True, deadline=None, database=None)
@given(
    st.lists(st.tuples(st.sampled_from([0.01, 0.02, 1 / 64]), st.floats(-4, 4)), min_size=1, max_size=3),
    st.sampled_from([None, 0.003]),
)
def test_any_sequence_is_saved_and_its_histories_come_back(tmp_path_factory, shocks, step):
    motions, path = [noise(1, 1, 200, dt) for dt, _ in shocks], tmp_path_factory.mktemp("sequence") / "a.yure"
    result = yure.sequence(YIELDING, motions, scales=[scale for _, scale in shocks], step=step)
    yure.save_project(yure.Project.of(result), path)
    opened = yure.open_project(path)
    again = opened.result("Sequence of motions")
    assert opened.to_run() == [] and again.shocks == result.shocks and again.notices == result.notices
    recomputed = run_to_end(outline.recompute_histories(again.history))
    assert recomputed.displacement.history == pytest.approx(result.history.displacement.history, abs=1e-9)
