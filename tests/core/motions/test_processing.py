import numpy as np
import pytest

import yure
from support.made import noise, pulse
from yure.base.units import GRAVITY
from yure.motion import export, processing
from yure.motion.measures import intensity_class, measures, reported_intensity

TIME = 0.01 * np.arange(4000)
MIDDLE = slice(1500, 2500)


def wave(*frequencies):
    return yure.Motion(dt=0.01, acceleration=sum(np.cos(2 * np.pi * each * TIME) for each in frequencies))


def test_measures_of_a_steady_wave():
    found = measures(wave(1.0))
    assert (found.pga[0], found.pgv[0], found.pgd[0]) == pytest.approx((1, 1 / (2 * np.pi), 0.5 / np.pi**2), rel=1e-3)
    assert found.arias_intensity[0] == pytest.approx(np.pi / (2 * GRAVITY) * 20, rel=1e-3)
    assert found.significant_duration[0] == pytest.approx(36, rel=1e-2)
    gain = np.sqrt((1 - np.exp(-8)) / (1 + 0.00694 + 0.0000241))
    assert found.jma_intensity == pytest.approx(2 * np.log10(100 * gain) + 0.94, abs=2e-3)


@pytest.mark.parametrize(("value", "shown", "name"), [(4.494, 4.4, "4"), (4.496, 4.5, "5−"), (6.51, 6.5, "7")])
def test_jma_intensity_is_rounded_and_then_cut(value, shown, name):
    assert (reported_intensity(value), intensity_class(value)) == (shown, name)


def test_operations_leave_the_original_and_say_what_they_did():
    original = noise()
    made = original.scaled_to(pgv=0.5).rotated(0.3)
    assert original == noise()
    assert original.scaled_to(pgv=0.5).pgv == pytest.approx(0.5)
    assert [str(step).split()[0] for step in made.provenance] == ["Scaled", "Rotated"]
    with pytest.raises(ValueError, match="read-only"):
        original.acceleration[0, 0] = 1


def test_principal_axes_recover_a_turned_wave():
    line = noise(components=1)
    assert processing.major_axis_angle(line.rotated(0.4)) == pytest.approx(0.4)
    assert processing.on_principal_axes(line.rotated(0.4)).acceleration == pytest.approx(line.xy, abs=1e-12)


def test_the_filter_keeps_phase_and_halves_power_at_its_corner():
    kept = processing.filtered(wave(0.1, 2, 30), 0.6, 8).acceleration[0]
    assert kept[MIDDLE] == pytest.approx(wave(2).acceleration[0, MIDDLE], abs=0.01)
    assert processing.filtered(wave(5), None, 5).acceleration[0, 2000] == pytest.approx(0.5**0.5, rel=1e-3)


def test_resampling_drops_what_would_alias():
    coarse = processing.resampled(wave(2, 40), 0.02)
    assert coarse.acceleration[0, 750:1250] == pytest.approx(wave(2).acceleration[0, MIDDLE][::2], abs=1e-3)


def test_resampling_to_a_finer_step_of_an_odd_ratio():
    fine = processing.resampled(wave(3), 0.004)
    assert fine.acceleration[0, 4000:6000] == pytest.approx(np.cos(6 * np.pi * fine.time[4000:6000]), abs=1e-3)


def test_a_quarter_shift_turns_cosine_into_sine():
    shifted = processing.phase_shifted(wave(2), np.pi / 2).acceleration[0]
    assert shifted[MIDDLE] == pytest.approx(np.sin(4 * np.pi * TIME[MIDDLE]), abs=0.01)


def test_baseline_correction_removes_an_offset_and_a_slope():
    clean = processing.baseline_corrected(pulse(30.0))
    tilted = clean.replace(acceleration=clean.acceleration + 0.02 + 0.001 * clean.time)
    assert processing.baseline_corrected(tilted).displacement == pytest.approx(clean.displacement, abs=1e-6)


def test_a_displacement_that_creeps_away_is_flagged():
    clean = processing.baseline_corrected(pulse(30.0))
    assert not measures(clean).drifts
    assert measures(clean.replace(acceleration=clean.acceleration + 0.002)).drifts


def test_exported_motions_read_back(tmp_path):
    export.write_csv(pulse(), tmp_path / "波.csv")
    for again in (
        yure.read_motion(tmp_path / "波.csv"),
        yure.read_motion(*export.write_at2(pulse(), tmp_path / "a.AT2")),
    ):
        assert again.dt == pytest.approx(0.01)
        assert again.acceleration == pytest.approx(pulse().acceleration, rel=1e-6)
