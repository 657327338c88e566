"""Springs, generated buildings and pier sections, against hand calculations."""

import math

import numpy as np
import pytest

import yure
from support.made import elastic, example
from yure.base.units import GRAVITY
from yure.model.components.equal_area import fitted_trilinear, with_rule_of
from yure.model.standards.building_law import design_period

LINES = yure.Takeda(
    stiffness=1000, crack_force=10, yield_force=30, yield_deformation=0.11, post_yield_ratio=0.1, unloading_exponent=0.4
)
CURVE = yure.RambergOsgood(stiffness=1000, yield_force=90, alpha=2, exponent=4, post_yield_ratio=0)


def test_a_ramberg_osgood_curve_cracks_at_a_third_of_its_yield_force():
    assert CURVE.crack_point == pytest.approx((0.09 * (1 / 3 + 2 / 81), 30))


@pytest.mark.parametrize(("spring", "slope"), [(LINES, 20 / 0.1 / 1000), (CURVE, 1 / (1 + 2 * 4))])
def test_a_spring_stiffens_only_beyond_its_slope_before_yield(spring, slope):
    found = [spring.replace(post_yield_ratio=factor * slope).stiffens for factor in (0.98, 1, 1.02)]
    assert found == [False, False, True]


def test_the_design_period_grows_with_the_share_of_steel():
    assert [design_period(20, share) for share in (0, 0.5, 1)] == pytest.approx([0.4, 0.5, 0.6])


@pytest.mark.parametrize(("given", "period"), [(None, 0.2), (0.3, 0.3)])
def test_an_ai_design_has_its_period_and_the_ai_strengths(given, period):
    design = yure.AiDesign(storeys=3, weights=(5000, 2000), heights=(4, 3), period=given)
    building = design.building()
    assert list(building.storey_heights) == [4, 3, 3]
    assert [storey.mass * GRAVITY for storey in building.storeys] == pytest.approx([5000, 2000, 2000])
    ai = 1 + np.array([0, 3 / 2 - 4 / 9, math.sqrt(4.5) - 2 / 9]) * 2 * period / (1 + 3 * period)
    assert [storey.spring.yield_force for storey in building.storeys] == pytest.approx(0.3 * ai * [9000, 4000, 2000])
    assert yure.modes(building).periods[0] == pytest.approx(period)
    assert building.damping == yure.Damping(kind="tangent", ratio=0.03)


def designed_spring(**fields):
    return yure.AiDesign(storeys=1, weights=(1000,), heights=(4,), **fields).building().storeys[0].spring


@pytest.mark.parametrize(("rule", "exponent"), [("takeda", 0.4), ("muto", 0.5)])
def test_an_ai_design_has_the_corners_asked_for(rule, exponent):
    spring = designed_spring(rule=rule)
    assert (spring.kind, spring.unloading_exponent) == (rule, exponent)
    assert (spring.crack_force, *spring.yield_point) == pytest.approx((100, 4 / 200, 300))


def test_an_ai_design_of_curves_has_the_area_of_three_lines():
    """Without hardening, the areas are equal when those to the left of the two envelopes are."""
    spring = designed_spring(rule="ramberg-osgood", post_yield_ratio=0)
    reach = 0.3 * GRAVITY * (0.08 / (2 * math.pi)) ** 2
    left_of_lines = 100 * reach / 3 / 2 + 200 * (reach / 3 + 0.02) / 2
    assert 300 * reach * (1 / 2 + spring.alpha / 4) == pytest.approx(left_of_lines)
    assert designed_spring(rule="bilinear").kind == "bilinear"


def test_an_ai_design_too_soft_for_its_yield_drift_says_what_it_reaches():
    """At 0.6 s, 0.3 g is reached at 26.8 mm, or 1/149 of 4 m."""
    with pytest.raises(yure.InputError, match=r"only at 1/149$"):
        designed_spring(period=0.6)


def test_three_lines_made_bilinear_keep_their_first_and_last():
    """1000·δ meets 30 + 100·(δ − 0.11) at δ = 19/900."""
    typical = yure.Bilinear(stiffness=1, yield_force=1, post_yield_ratio=0)
    made = with_rule_of(typical, LINES, 0.2)
    assert (made.stiffness, made.yield_force, made.post_yield_ratio) == pytest.approx((1000, 19_000 / 900, 0.1))


def test_three_lines_made_a_curve_keep_their_hardening_but_do_not_soften():
    for given, kept in ((0.1, 0.1), (-0.1, 0)):
        assert with_rule_of(CURVE, LINES.replace(post_yield_ratio=given), 0.2).post_yield_ratio == kept


@pytest.mark.parametrize("sign", [1, -1])
def test_a_curve_that_is_straight_after_an_early_crack_yields_at_its_end(sign):
    drifts = np.linspace(0, 0.1, 101)
    lines = fitted_trilinear(sign * drifts, sign * np.interp(drifts, [0, 0.005, 0.1], [0, 0.1, 0.5]))
    assert (*lines.crack_point, *lines.yield_point) == pytest.approx((0.005, 0.1, 0.1, 0.5))


def test_an_unnamed_frame_is_labelled_by_the_line_it_stands_on():
    labels = [yure.Frame(direction=each, position=-4.5, spring=elastic(1)).label for each in "xy"]
    assert labels == ["y=-4.5", "x=-4.5"]


def test_a_hollow_circular_pier_has_the_area_of_a_ring():
    pier = example("pier-10").replace(diameter=2.0, wall=0.4, bars=[{"count": 4, "area": 1e-3, "radius": 0.9}])
    assert pier.area == pytest.approx(math.pi * (1 - 0.6**2))


def test_the_fibres_of_a_box_pier_fill_its_walls():
    bars = [{"count": 4, "area": 1e-3, "width": 1.8, "depth": 2.8}]
    pier = example("pier-10").replace(diameter=None, width=2.0, depth=3.0, wall=0.4, bars=bars)
    x, y, areas = pier.concrete_fibres()
    assert (pier.area, areas.sum()) == pytest.approx((6 - 1.2 * 2.2,) * 2)
    assert areas.min() > 0
    assert (areas @ x, areas @ y) == pytest.approx((0, 0), abs=1e-12)
    second_moments = (3 * 2**3 - 2.2 * 1.2**3) / 12, (2 * 3**3 - 1.2 * 2.2**3) / 12
    assert (areas @ x**2, areas @ y**2) == pytest.approx(second_moments, rel=3e-3)


@pytest.mark.parametrize(
    ("count", "width", "depth", "xs", "ys"),
    [
        (12, 4, 2, [-2, -1, 0, 1, 2], [-1, 0, 1]),
        (4, 20, 1, [-10, 10], [-0.5, 0.5]),
        (6, 1, 20, [-0.5, 0.5], [-10, 0, 10]),
    ],
)
def test_bars_round_a_rectangle_are_evenly_spaced_with_one_in_each_corner(count, width, depth, xs, ys):
    positions = yure.Bars(count=count, area=1e-3, width=width, depth=depth).positions
    around = [(x, y) for x in xs for y in ys if abs(x) == width / 2 or abs(y) == depth / 2]
    assert sorted(map(tuple, positions.round(9))) == around
