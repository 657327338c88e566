import numpy as np
import pytest
from scipy import fft

import yure
from support.made import pulse
from yure.base.progress import run_to_end
from yure.base.units import GRAVITY
from yure.motion import orbits
from yure.motion.energy import input_energy_spectrum
from yure.motion.matching import MatchSettings, rejudged
from yure.motion.matching.fit import Criteria
from yure.motion.processing import one_component
from yure.motion.synthetic import WaveSettings, run_waves
from yure.motion.targets.table import TableTarget

BRIDGE = yure.design_spectrum("jra:2-II:II")
OTHER_GRID = np.geomspace(0.1, 5, 173)


@pytest.mark.parametrize(
    ("target", "damping", "period", "expected"),
    [
        ("kokuji:very-rare:bedrock", 0.05, 0.1, 6.2),
        ("kokuji:very-rare:1", 0.05, 0.6, 8 * 0.864 / 0.6),
        ("kokuji:very-rare:2", 0.05, 2.0, 2.56 * 2.025),
        ("kokuji:rare:3:0.8", 0.1, 1.0, 0.2 * 0.8 * 0.75 * 5.12 * 1.5 / 0.64),
        ("jra:1:III", 0.05, 0.1, 2.4),
        ("jra:2-I:I", 0.05, 2.0, 4.2),
        ("jra:2-II:II:0.85", 0.1, 1.0, 17.5 * 0.85 * 0.8),
        ("jra:2-II:III", 0.05, 0.125, 23.81 / 4),
        ("ec8:1:C:0.25", 0.05, 3.0, 0.25 * GRAVITY * 1.15 * 2.5 * 0.6 * 2 / 9),
        ("ec8:2:D:0.1", 0.35, 0.2, 0.1 * GRAVITY * 1.8 * 2.5 * 0.55),
        ("asce7:1.0:0.6:8", 0.05, 0.06, 0.7 * GRAVITY),
        ("asce7:1.0:0.6:4", 0.05, 6.0, 0.6 * 4 / 36 * GRAVITY),
    ],
)
def test_code_spectra_by_hand(target, damping, period, expected):
    assert yure.design_spectrum(target, damping).acceleration(period) == pytest.approx(expected)


@pytest.mark.parametrize("level", ["1", "2-I", "2-II"])
@pytest.mark.parametrize("ground", ["I", "II", "III"])
def test_road_bridge_branches_meet(level, ground):
    """A mistyped coefficient or corner would leave a step."""
    values = yure.design_spectrum(f"jra:{level}:{ground}").acceleration(np.geomspace(0.05, 5, 20_000))
    assert np.abs(np.diff(np.log(values))).max() < 0.004


def test_a_table_in_gal_is_joined_on_log_axes(tmp_path):
    (tmp_path / "t.csv").write_text("T (s),Sa (gal)\n0.1,800\n1,800\n4,200\n")
    assert yure.design_spectrum(tmp_path / "t.csv").acceleration([0.5, 2]) == pytest.approx([8, 4])


@pytest.mark.parametrize(("text", "told"), [("kokuji:often:2", "level: must be one of"), ("ibc:1", "is not a target")])
def test_a_wrong_target_is_explained(text, told):
    with pytest.raises(yure.InputError, match=told):
        yure.design_spectrum(text)


def test_matching_a_pair_keeps_its_phases_and_ends_at_rest():
    match = yure.match_spectrum(pulse(30.0), BRIDGE)
    before, after = (fft.rfft(each.acceleration)[:, 10:200] for each in (match.original, match.motion))
    assert match.passed
    assert np.median(np.abs(np.angle(after / before))) < 0.05
    assert np.abs(match.motion.velocity[:, -1]).max() < 1e-6
    assert np.abs(match.motion.displacement[:, -1]).max() < 1e-5


def test_matching_a_pair_keeps_a_straight_orbit_straight():
    x, y = yure.match_spectrum(orbits.diagonal(pulse(30.0), 0.4), BRIDGE).motion.acceleration
    assert y == pytest.approx(np.tan(0.4) * x, abs=1e-9)


def test_separately_each_component_fits_and_refining_tightens():
    match = yure.match_spectrum(pulse(30.0), BRIDGE, separately=True, refine=True)
    ratios = yure.response_spectrum(match.motion, OTHER_GRID).sa / BRIDGE.acceleration(OTHER_GRID)
    assert ratios == pytest.approx(1, abs=0.1)
    assert 0 < match.refinement_change < 0.5


def test_a_motion_matched_to_its_own_spectrum_hardly_changes():
    motion, periods = pulse(30.0), np.geomspace(0.1, 5, 400)
    own = TableTarget(
        periods=periods.tolist(), accelerations=yure.response_spectrum(motion, periods).bidirectional_sa.tolist()
    )
    again = yure.match_spectrum(motion, own, refine=True).motion
    for name in ("acceleration", "displacement"):
        assert getattr(again, name) == pytest.approx(
            getattr(motion, name), abs=0.02 * np.abs(getattr(motion, name)).max()
        )


def test_a_failed_fit_says_so():
    failed = rejudged(yure.match_spectrum(pulse(30.0), BRIDGE), Criteria(scatter=0.001))
    assert not failed.passed
    assert [notice.code for notice in failed.motion.notices] == ["match.failed"]


def test_circular_input_has_its_parents_spectrum_and_twice_the_energy():
    parent = yure.match_spectrum(one_component(pulse(30.0), 0), BRIDGE).motion
    periods = np.geomspace(0.2, 3, 40)
    ratios = yure.response_spectrum(orbits.circular(parent), periods).bidirectional_sa
    ratios = ratios / yure.response_spectrum(parent, periods).sa[0]
    assert np.median(ratios) == pytest.approx(1, abs=0.03)
    circular, diagonal = (
        input_energy_spectrum(make(parent), periods)[0] for make in (orbits.circular, orbits.diagonal)
    )
    assert (circular / diagonal) ** 2 == pytest.approx(2, rel=0.02)


def test_random_waves_repeat_from_their_seed_and_fit():
    wave, match = WaveSettings(seed=7, hold=12, duration=30), MatchSettings(target=BRIDGE, refine=True)
    first, second = run_to_end(run_waves(wave, match, 2))
    assert run_to_end(run_waves(wave.replace(seed=8), match))[0].motion == second.motion != first.motion
    ratios = yure.response_spectrum(first.motion, OTHER_GRID).sa[0] / BRIDGE.acceleration(OTHER_GRID)
    assert ratios == pytest.approx(1, abs=0.1)
    assert "Synthetic" in str(first.motion.provenance[0])
