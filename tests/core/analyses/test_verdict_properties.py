"""Whenever a check passes, time histories that are read without any of its code keep within every limit."""

from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import yure
from support.made import noise
from support.passing import passing_run, random_job


@pytest.mark.slow
def test_a_check_that_passes_is_borne_out_by_separate_time_histories():
    outcomes = [passing_run(seed) for seed in range(70)]
    # Both must occur, or the test above would hold of a check that never passes.
    assert 10 <= sum(outcomes) <= 40


@settings(max_examples=15)
@given(st.integers(0, 10**6), st.floats(0, 6.3), st.booleans())
def test_a_further_motion_or_angle_never_turns_not_met_into_met(seed, angle, is_pair):
    model, motions, options = random_job(np.random.default_rng(seed))
    options |= {"drift_limit": 0.002, "acceleration_limit": 2.0, "angles": options["angles"] or [0.0]}
    failing = {each[:2] for each in yure.design_check(model, motions, **options).verdicts if each.passed is False}
    more_motions = yure.design_check(model, [noise(seed, 1 + is_pair, 200), *motions], **options)
    more_angles = yure.design_check(model, motions, **options | {"angles": [angle, *options["angles"]]})
    for result in (more_motions, more_angles):
        assert failing <= {each[:2] for each in result.verdicts if each.passed is False}


@pytest.mark.slow
@settings(max_examples=20)
@given(
    st.integers(0, 10**6),
    st.sampled_from(["kokuji:rare:1", "kokuji:very-rare:2:0.3", "jra:1:II", "ec8:1:C:0.05", "table"]),
    st.sampled_from([None, "record", "rare", "very-rare"]),
    st.sampled_from([".csv", ".xlsx", ".AT2"]),
    st.sampled_from(list(product([1, 2], [False, True]))),
)
def test_saving_a_wave_and_reading_it_back_changes_no_verdict(tmp_path_factory, seed, target, use, ending, fit):
    folder, rng = tmp_path_factory.mktemp("wave"), np.random.default_rng(seed)
    (folder / "敷地, A.csv").write_text("period (s),Sa (m/s2)\n0,0.5\n0.2,1.3\n0.6,1.3\n3,0.26\n")
    wave = yure.generate_motion(
        yure.design_spectrum(folder / "敷地, A.csv" if target == "table" else target, float(rng.choice([0.05, 0.02]))),
        **{"seed": seed, "components": fit[0], "separately": fit[1], "rise": 1, "hold": 5, "duration": 10, "dt": 0.02},
        criteria=yure.Criteria(longest_period=float(rng.uniform(0.4, 3))),
    ).replace(use=use)
    back = yure.read_motion(*yure.save_motion(wave, folder / f"wave{ending}"))
    assert (back.purpose.target, back.purpose.components, back.use) == (
        wave.purpose.target,
        wave.purpose.components,
        use,
    )
    assert back.purpose.periods == pytest.approx(wave.purpose.periods)
    # A short table's caution is not written out. The file keeps the range of the fit, by which a check goes.
    assert [*back.notices] == [each for each in wave.notices if each.code != "target.short-range"]
    model, _, _ = random_job(rng)
    before, after = (yure.design_check(model, [each], pgv=[0.1, 0.3], drift_limit=0.01) for each in (wave, back))
    assert [(*each[:3], each.passed) for each in after.verdicts] == [
        (*each[:3], each.passed) for each in before.verdicts
    ]
    assert [each.code for each in after.reasons()] == [each.code for each in before.reasons()]
    assert [case.scale for case in after.cases] == pytest.approx([case.scale for case in before.cases], rel=1e-5)


def test_a_dampers_force_that_peaks_after_the_record_counts():
    """In this job it does so by 1.4 %, while no drift grows or swings widely."""
    assert passing_run(1347)
