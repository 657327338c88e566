"""The ratio that a mode really gets is measured here from the decay of its free swing."""

import math

import numpy as np
import pytest

import yure
from support.made import awkward, codes, elastic, example, noise, pulse, shear
from yure.analysis.energy.run import run_energy_estimate
from yure.analysis.energy.settings import EnergySettings
from yure.base.progress import run_to_end


def decay(model, axis, period):
    """Rung gently at its period and then left alone."""
    time = period / 100 * np.arange(601)
    wave = 1e-3 * np.sin(2 * np.pi * time / period) * np.sin(np.pi * time / time[-1]) ** 2
    motion = yure.Motion(dt=float(time[1]), acceleration=wave)
    result = yure.time_history(model, motion, step=motion.dt, incidence=axis * math.pi / 2, free_vibration=4 * period)
    top = result.displacement.history[600:, -1, axis]
    first, second = np.flatnonzero((top[1:-1] > top[:-2]) & (top[1:-1] >= top[2:]))[:2] + 1
    return 1 / math.hypot(1, 2 * math.pi / math.log(top[first] / top[second]))


def main_mode(model, axis):
    modes = yure.modes(model)
    mode = modes.mass_ratios[:, axis].argmax()
    return float(modes.periods[mode]), modes.damping_ratios[mode]


def along_y(frame):
    storeys = [each.replace(beams=[beam.replace(direction="y") for beam in each.beams]) for each in frame.storeys]
    return frame.replace(grid_x=frame.grid_y, grid_y=frame.grid_x, storeys=storeys)


@pytest.mark.parametrize("kind", ["initial", "tangent", "rayleigh"])
@pytest.mark.parametrize(
    ("axis", "made"), [(0, lambda f: f), (1, along_y), (0, lambda f: f.replace(grid_y=[0.0, 5.0]))]
)
def test_a_plane_frame_gets_its_ratio_in_its_plane(kind, axis, made):
    model = made(awkward("plane-frame")).replace(damping={"kind": kind, "ratio": 0.03})
    period, shown = main_mode(model, axis)
    assert (decay(model, axis, period), shown) == pytest.approx((0.03, 0.03), rel=0.01)
    assert not yure.modes(model).notices


def test_a_plane_frames_first_mode_is_in_its_plane_for_every_analysis():
    model, motion = awkward("plane-frame"), pulse(8.0)
    period = main_mode(model, 0)[0]
    assert yure.pushover(model, "mode", direction=None, until_drift=0.001, steps=5).direction == pytest.approx(0)
    assert run_to_end(run_energy_estimate(model, motion, EnergySettings())).initial_period == pytest.approx(
        period, rel=1e-3
    )
    study = yure.ida(model, [motion], [0.01], measure="sa")
    assert study.unit_intensities == pytest.approx(yure.response_spectrum(motion, period).psa[0])
    assert "history.out-of-plane" in codes(study)


def test_the_stiff_direction_is_shown_with_what_it_really_gets_and_warned_of():
    model = awkward("walls-one-way")
    period, shown = main_mode(model, 0)
    assert (decay(model, 0, period), shown) == pytest.approx((0.0715, 0.0715), rel=0.01)
    motion = noise(samples=30)
    for result in (yure.modes(model), yure.time_history(model, motion), yure.ida(model, [motion], [1])):
        assert "along X (mode 2) gets 7.1% damping, not the 3.0% entered" in str(result.notices[0])


def long_pier():
    bars = [{"count": 20, "area": 0.002, "width": 4.7, "depth": 1.3}]
    return example("pier-10").replace(diameter=None, width=5.0, depth=1.6, bars=bars)


@pytest.mark.parametrize("made", [lambda: awkward("walls-one-way"), lambda: example("eccentric-b-w2"), long_pier])
def test_each_direction_can_be_anchored_to_its_own_mode(made):
    model = made().replace(damping={"kind": "initial", "ratio": 0.03, "anchor": "each-direction"})
    for axis in (0, 1):
        period, shown = main_mode(model, axis)
        assert decay(model, axis, period) == pytest.approx(shown, rel=0.02)
        assert shown == pytest.approx(0.03, rel=0.1)
    assert not yure.modes(model).notices


def test_rayleigh_damping_has_its_ratio_at_the_two_periods_given():
    """At a period T it is h·(T + T1·T2/T)/(T1 + T2)."""
    model = shear([elastic(100 * 4 * math.pi**2)], damping={"kind": "rayleigh", "ratio": 0.04, "periods": [4.0, 0.1]})
    by_hand = 0.04 * (1 + 0.4) / 4.1
    assert (decay(model, 0, 1.0), main_mode(model, 0)[1]) == pytest.approx((by_hand, by_hand), rel=0.01)
    assert codes(yure.modes(model)) == ["damping.differs"]


def test_an_anchor_is_refused_for_rayleigh_damping():
    with pytest.raises(yure.InputError, match=r"damping\.anchor: does not apply"):
        example("mss-1.0").replace(damping={"kind": "rayleigh", "ratio": 0.02, "anchor": "each-direction"})


def test_shear_with_damping_is_the_spring_and_the_dashpot():
    model = shear([elastic(4000.0)], damping={"kind": "initial", "ratio": 0.2})
    result = yure.time_history(model, noise(components=1))
    spring = 4000 * result.displacement.history
    assert result.storey_shear.history == pytest.approx(spring)
    assert result.total_shear.history == pytest.approx(
        spring + 0.4 * math.sqrt(4e5) * result.velocity.history, abs=1e-4
    )


def test_a_plane_frame_is_estimated_and_stands_in_its_plane():
    frame = awkward("plane-frame")
    result = yure.estimate(frame, yure.design_spectrum("kokuji:very-rare:2"))
    across = [name.endswith(("Y i", "Y j")) for name in result.springs.names]
    assert len(result.modal_displacements) == 1 and result.ductilities[across].max() < 1e-6 < result.ductilities.max()
    tall = frame.replace(storeys=[frame.storeys[0]] * 10)
    plain, leaning = (yure.pushover(tall, "uniform", until_drift=1e-4, p_delta=each, steps=5) for each in (False, True))
    assert codes(leaning) == ["frame.braced"]
    assert 0.9 < leaning.storey_shears[-1, 0] / plain.storey_shears[-1, 0] < 0.99
