"""A single wall without columns, which a space frame holds across its plane."""

import math

import numpy as np
import pytest

import yure
from support.made import codes, pulse
from support.sense import nonsense
from yure.model.members.conversion import converted

E = 33.5e6 * (23 / 24) ** 2 * (27 / 60) ** (1 / 3)
FLEXIBILITY = 3.5**3 / (3 * E * 0.2 * 4**3 / 12) + 1.2 * 3.5 / (E / 2.4 * 0.2 * 4)
"""Of a Timoshenko cantilever."""
COLUMN = yure.Column(width=0.5, depth=0.5, bars_x="3-D19", bars_y="3-D19")


def plane_wall(axis=0, across=(0,), **fields):
    wall = yure.Wall(direction="xy"[axis], thickness=0.2, strength=1e4)
    storey = yure.FrameStorey(height=3.5, mass=100, concrete_strength=27e3, walls=[wall], **fields)
    grids = dict(zip(("grid_x", "grid_y")[:: 1 - 2 * axis], ((0, 4), across), strict=True))
    return yure.SpaceFrame(damping=yure.Damping(kind="tangent", ratio=0.03), storeys=[storey], **grids)


@pytest.mark.parametrize("axis", [0, 1])
def test_it_has_the_period_and_the_strength_of_a_cantilever(axis):
    model = plane_wall(axis).replace(post_yield_ratio=0)
    found = yure.modes(model)
    assert found.periods[0] == pytest.approx(2 * math.pi * math.sqrt(100 * FLEXIBILITY))
    assert codes(found) == ["frame.held-across"] and found.eccentricity_ratios is None
    assert np.isnan(found.stiffness_ratios[0]).tolist() == [axis == 1, axis == 0]
    bars = 0.004 * 0.2 * 324.5e3
    depth = (980.665 + 4 * bars) / (0.2 * 27e3 + 2 * bars)
    moment = (0.2 * 27e3 + 2 * bars) * depth * (4 - depth) / 2
    push = yure.pushover(model, until_drift=0.02, direction=axis * math.pi / 2, steps=40)
    assert 0.94 < push.storey_shears[-1, 0] * 3.5 / moment <= 1


def test_it_is_shaken_as_its_oscillator_is_and_at_a_step_that_suits_its_plane():
    model, motion = plane_wall(), pulse(2.0).scaled(0.05)
    result = yure.time_history(model, motion, p_delta=True)
    spring = yure.Elastic(stiffness=1 / FLEXIBILITY)
    alone = yure.time_history(yure.Oscillator(mass=100, spring=spring, damping=model.damping), motion)
    along, across = result.displacement.peaks[0, :2]
    assert along == pytest.approx(alone.displacement.peaks[0, 0], rel=0.01)
    assert across < 0.01 * along and result.time[1] > 0.001 and not nonsense(result)


def test_it_cannot_be_pushed_across_its_plane():
    with pytest.raises(yure.InputError, match=r"direction: .* along Y only"):
        yure.pushover(plane_wall(1), until_drift=0.01, direction=1.3)
    with pytest.raises(yure.InputError, match="along Y only"):
        yure.cyclic(plane_wall(1), [0.01, -0.01])
    with pytest.raises(yure.InputError, match="along X only"):
        yure.cyclic(plane_wall(), [(0.01, 0.0), (0.0, 0.01)])
    assert yure.cyclic(plane_wall(1), [(0.0, 1e-5)]).forces[0, 1] == pytest.approx(1e-5 / FLEXIBILITY, rel=1e-3)


def test_only_a_single_plane_that_could_not_stand_is_held():
    assert "frame.held-across" in codes(yure.modes(plane_wall(columns=[COLUMN.replace(x="1")])))
    assert "frame.held-across" not in codes(yure.modes(plane_wall(columns=[COLUMN])))
    with pytest.raises(yure.InputError, match=r"nothing holds .* along Y"):
        yure.modes(plane_wall(across=(0, 8)))


def test_its_member_model_says_that_nothing_holds_it():
    assert "convert.held-across" in [each.code for each in converted(plane_wall())[1]]
