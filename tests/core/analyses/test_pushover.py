import math

import numpy as np
import pytest

import yure
from support.made import bilinear, elastic, example, shear
from yure.analysis.modal.modes import stiffness_ratios
from yure.base.units import GRAVITY
from yure.model.standards.building_law import ai_shears

THREE = shear(map(elastic, (9e4, 6e4, 4e4)))


def test_a_uniform_chain_has_the_textbook_periods_and_all_its_mass():
    modes = yure.modes(shear([elastic(1e5)] * 6))
    frequencies = 2 * math.sqrt(1e5 / 100) * np.sin((2 * np.arange(6) + 1) * np.pi / 26)
    assert modes.periods == pytest.approx(2 * np.pi / frequencies)
    assert modes.mass_ratios[:, 0].sum() == pytest.approx(1)


def test_ai_by_hand():
    """The top one of four equal floors has α = 1/4, and T = 1/3 s makes 2T/(1 + 3T) a third."""
    assert ai_shears([10] * 4, 1 / 3)[[0, 3]] == pytest.approx([40, 10 * (1 + 1.75 / 3)])


def test_stiffness_ratios_by_hand():
    reciprocals = np.array([9e4, 6e4, 4e4]) / ai_shears([1] * 3, 0.18)
    assert stiffness_ratios(THREE)[:, 0] == pytest.approx(reciprocals / reciprocals.mean())


@pytest.mark.parametrize(
    ("pattern", "shears"), [("uniform", (600, 400, 200)), ("triangular", (600, 500, 300)), ("own", (600, 600, 450))]
)
def test_fixed_patterns_land_exactly_on_the_base_shear(pattern, shears):
    path = yure.pushover(THREE, pattern, until_base_shear=600, own_loads=(0, 1, 3))
    assert path.storey_shears[-1] == pytest.approx(shears)
    assert path.storey_drifts[-1] == pytest.approx(np.divide(shears, (9e4, 6e4, 4e4)))


@pytest.mark.parametrize("pattern", ["mode", "map1", "map2"])
def test_while_elastic_modal_patterns_keep_the_first_mode(pattern):
    path, modes = yure.pushover(THREE, pattern, until_displacement=0.05), yure.modes(THREE)
    assert path.displacements[-1] == pytest.approx(0.05 * modes.shapes[0] / modes.shapes[0, -1], rel=1e-5)
    slope = path.equivalent_accelerations[-1] / path.equivalent_displacements[-1]
    assert slope == pytest.approx((2 * np.pi / modes.periods[0]) ** 2, rel=1e-6)


@pytest.mark.parametrize("pattern", ["map1", "map2"])
def test_halving_the_step_converges(pattern):
    model = example("shear-5-weak-3")
    drifts = [yure.pushover(model, pattern, until_drift=0.02, steps=50 * 2**n).storey_drifts[-1] for n in range(6)]
    changes = np.abs(np.diff(drifts, axis=0)).max(axis=1)
    assert np.all(changes[1:] < 0.7 * changes[:-1])
    assert changes[-1] < 2e-3 * drifts[-1].max()


@pytest.mark.parametrize("pattern", ["ai", "map1", "map2"])
@pytest.mark.parametrize("ratio", [0.0, -0.01])
def test_plastic_and_softening_storeys_are_passed(pattern, ratio):
    model = shear([bilinear(1e5, 2000), bilinear(1e5, 500, ratio), bilinear(1e5, 2000)])
    path = yure.pushover(model, pattern, until_drift=0.02)
    assert path.outcome == "completed"
    assert path.storey_drifts[-1, 1] == pytest.approx(0.06)
    assert path.storey_shears[-1, 1] == pytest.approx(500 + ratio * 1e5 * 0.055)


def test_p_delta_takes_the_weight_times_the_drift_angle():
    path = yure.pushover(shear([bilinear(1e5, 500)]), "ai", until_drift=0.05, p_delta=True)
    assert path.storey_shears[-1, 0] == pytest.approx(500 - 100 * GRAVITY * 0.05)


def test_a_base_shear_beyond_the_strength_is_reported_as_unreached():
    assert yure.pushover(shear([bilinear(1e5, 500)]), until_base_shear=600).outcome == "unreached"


def test_an_oblique_push_of_the_mss_meets_the_same_strength():
    model = example("mss-1.0")
    ends = [yure.pushover(model, until_displacement=1.0, direction=angle).storey_shears[-1, 0] for angle in (0, 1, 2)]
    assert ends == pytest.approx([ends[0]] * 3, rel=0.03)


def test_members_that_unload_leave_the_secant_mode_a_first_mode():
    """The top storeys unload as the pattern moves down. Their secants through the origin would be negative."""
    path = yure.pushover(example("frame-15"), "map2", until_drift=0.016)
    assert path.outcome == "completed"
    assert np.all(np.diff(path.storey_shears[1:], axis=1) < 0)
