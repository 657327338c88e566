"""Columns whose axial force and two moments interact, and beams that differ by sense."""

import math

import numpy as np
import pytest
from hypothesis import given, strategies

import yure
from support import published
from support.made import NO_DAMPING, awkward, codes, pulse
from support.sense import nonsense
from yure.analysis.member_limits.axial import end_forces
from yure.analysis.member_limits.axial_display import numbers
from yure.base.units import GRAVITY
from yure.model.components.two_sided import TwoSided
from yure.model.grid_frame.members import column_section, members
from yure.solver.testing_machine import drive

BAR = 506.7e-6 * 379_500
COLUMN = yure.Column(width=0.7, depth=0.5, bars_x="3-D25", bars_y="4-D25")


def portal(beam, column=COLUMN, mass=120.0, **fields):
    storey = {"height": 4, "mass": mass, "concrete_strength": 24_000, "columns": [column], "beams": [beam]}
    plain = {"hinges": "bilinear", "post_yield_ratio": 0.0, "rigid_zones": False, "column_hinges": "interacting"}
    plain["damping"] = NO_DAMPING
    return yure.SpaceFrame(grid_x=(0, 6), grid_y=(0,), storeys=[storey], **plain | fields)


def by_stress_block(axial):
    """COLUMN's plastic moment along X: concrete at 24 N/mm² over the compressed depth, and four rows of bars."""
    rows, counts = np.linspace(-0.28, 0.28, 4), np.array([3, 2, 2, 3])
    depths = np.linspace(0, 0.7, 7001)
    signs = np.clip((rows - (0.35 - depths[:, None])) / 1e-3, -1, 1)
    forces = 12_000 * depths + BAR * signs @ counts
    return np.interp(axial, forces, 12_000 * depths * (0.35 - depths / 2) + BAR * signs @ (counts * rows))


@pytest.mark.parametrize("axial", [-1200.0, 0.0, 600.0, 2500.0, 4200.0, 8000.0])
def test_a_sections_strength_is_that_of_a_stress_block_and_all_its_bars(axial):
    along, across = column_section(COLUMN, 24_000.0).plastic_moments(axial, 0.0)
    assert along == pytest.approx(by_stress_block(axial), rel=0.03) and abs(across) < 1e-6


def test_a_portals_columns_carry_the_overturning_and_yield_at_their_own_axial_forces():
    strong = yure.Beam(direction="x", width=0.6, depth=1.2, top="8-D32", bottom="8-D32")
    model = portal(strong)
    push = yure.pushover(model, "uniform", until_drift=1 / 10)
    (near, near_foot, _), (_, near_head, _), (far, far_foot, _), (_, far_head, _) = (
        end_forces(model, push.forces, end)[-1] for end in range(4)
    )
    assert near + far == pytest.approx(120 * GRAVITY)
    assert (far - near) / 2 * 6 == pytest.approx(abs(near_head + far_head))
    assert np.abs([near_foot, far_foot]) == pytest.approx([by_stress_block(near), by_stress_block(far)], rel=0.04)
    assert push.axial_forces == pytest.approx(np.array([[near, 60 * GRAVITY], [60 * GRAVITY, far]]), rel=1e-3)
    (table,) = [each for each in push.tables() if each.title.startswith("Columns' axial")]
    assert table.columns[5].values[1] == pytest.approx(far / (0.35 * 24_000), rel=1e-3)
    listed = numbers(model, push.axial_forces)["columns"][1]
    assert (listed["greatest_force"], listed["tension_ratio"]) == pytest.approx((far, 0), rel=1e-3)


def test_a_light_frame_warns_of_tension_and_a_heavy_one_of_compression():
    strong = yure.Beam(direction="x", width=0.6, depth=1.2, top="8-D32", bottom="8-D32")
    model = portal(strong, mass=10.0).replace(grid_x=(0, 1.5))
    tall_model = model.replace(storeys=model.storeys * 6)
    tall = yure.pushover(tall_model, "uniform", until_drift=1 / 30)
    assert "frame.tension" in codes(tall)
    assert numbers(tall_model, tall.axial_forces)["columns"][0]["tension_ratio"] == pytest.approx(
        -tall.axial_forces[0, 0] / (10 * BAR)
    )
    assert "frame.compression" in codes(yure.pushover(portal(strong, mass=1200.0), "uniform", until_drift=1 / 200))


@pytest.mark.parametrize("sense", [0.0, math.pi])
def test_a_beam_yields_by_its_top_bars_at_the_end_that_hogs(sense):
    beam = yure.Beam(direction="x", width=0.4, depth=0.7, top="4-D25", bottom="2-D25")
    model = portal(beam, COLUMN.replace(bars_x="6-D32"), column_hinges="independent")
    push = yure.pushover(model, "uniform", direction=sense, until_drift=1 / 20)
    start = 2 * [each.is_column for each in members(model).bending].index(False)
    moments = [0.9 * count * BAR * 0.63 for count in ((4, 2) if sense else (2, 4))]
    assert np.abs(push.forces[-1, start : start + 2]) == pytest.approx(moments)


def _sense(kind, strength):
    if kind == "bilinear":
        return yure.Bilinear(stiffness=100, yield_force=strength, post_yield_ratio=0.02)
    corners = {"crack_force": 10, "yield_force": strength, "yield_deformation": strength / 30}
    return yure.Takeda(stiffness=100, post_yield_ratio=0.02, unloading_exponent=0.4, **corners)


@given(
    strategies.sampled_from(["bilinear", "takeda"]),
    strategies.floats(15, 90),
    strategies.lists(strategies.floats(-9, 9), min_size=1, max_size=12),
)
def test_a_two_sided_hinge_mirrors_its_opposite_and_keeps_within_its_envelopes(kind, strength, peaks):
    path = np.concatenate([np.linspace(*leg, 15) for leg in zip([0, *peaks], peaks, strict=False)])
    up, down = _sense(kind, 40), _sense(kind, strength)
    forces = drive(TwoSided(up, down), path)[0]
    assert forces == pytest.approx(-drive(TwoSided(down, up), -path)[0], abs=1e-7)
    assert -strength - 2 * 9 <= forces.min() and forces.max() <= 40 + 2 * 9
    assert drive(TwoSided(up, up), path)[0] == pytest.approx(drive(up, path)[0])


def test_an_oblique_push_agrees_with_opensees_fibre_columns():
    pushes = published.oblique_pushes("interacting")
    shears = [push.storey_shears[-1, 0] for push in pushes]
    assert shears == pytest.approx(published.OBLIQUE_SHEARS, rel=0.02)
    assert (pushes[1].axial_forces[0, 0], pushes[1].axial_forces[8, 1]) == pytest.approx((-877, 1769), rel=0.02)


@pytest.mark.parametrize("case", published.FIBRE_CASES)
def test_time_histories_agree_with_opensees_fibre_columns(case):
    ours, theirs = published.fibre_drifts(case)
    assert ours.max(axis=0) == pytest.approx(theirs.max(axis=0), rel=0.1) and ours == pytest.approx(theirs, rel=0.15)


def test_a_history_with_walls_and_interacting_columns_makes_sense():
    model = awkward("walls-one-way").replace(column_hinges="interacting")
    result = yure.time_history(model, pulse(6.0), scale=2.0)
    assert result.outcome == "completed" and not nonsense(result)
    histories = [end_forces(model, result.forces, 2 * each)[:, 0] for each in range(len(result.axial_forces))]
    assert result.axial_forces == pytest.approx(np.array([(each.min(), each.max()) for each in histories]), rel=0.01)


def test_a_column_with_a_given_strength_keeps_it_and_says_so():
    beam = yure.Beam(direction="x", width=0.6, depth=1.2, top="8-D32", bottom="8-D32")
    push = yure.pushover(portal(beam, COLUMN.replace(yield_moment=300.0)), "uniform", until_drift=1 / 20)
    assert push.storey_shears[-1, 0] == pytest.approx(300) and "frame.given-hinges" in codes(push)


def test_a_beams_shear_counts_only_moments_that_occur_together():
    beam = yure.Beam(direction="x", width=0.35, depth=0.8, top="7-D29", bottom="3-D29", hoops="2-D10@200")
    model = portal(beam, COLUMN.replace(width=1.0, depth=1.0, bars_x="8-D32", hoops="4-D16@100"), mass=5.0)
    member = members(model).bending[-1]
    assert member.flexural_shear < member.shear_strength < 2 * member.senses[0].yield_force / member.length
    (run,) = yure.ida(model, [pulse(6.0)], [150.0]).runs.demand("shear_ratio")
    assert run == pytest.approx((member.flexural_shear + 5 * 9.80665 / 2) / member.shear_strength)
    assert "frame.shear" not in codes(yure.time_history(model, pulse(6.0), scale=150.0))


def test_every_analysis_warns_of_shear_and_of_axial_force():
    beam = yure.Beam(direction="x", width=0.6, depth=1.2, top="8-D32", bottom="8-D32")
    model = portal(beam, COLUMN.replace(bars_x="8-D32"), mass=1200.0, damping={"kind": "tangent", "ratio": 0.03})
    model, target = model.replace(storeys=[model.storeys[0].replace(height=2.5)]), published.NOTIFICATION
    results = yure.cyclic(model, [0.0, 0.05]), yure.capacity_spectrum(model, target), yure.estimate(model, target)
    for result in (*results, yure.time_history(model, pulse(6.0))):
        assert {"frame.shear", "frame.compression"} <= set(codes(result))
    assert {"frame.shear", "frame.axial"} <= set(codes(yure.direction_sweep(model, pulse(6.0), count=2)))


def test_a_column_on_a_beam_and_a_push_across_the_plane_are_warned_of():
    model = portal(yure.Beam(direction="x", width=0.4, depth=0.7, top="4-D25", bottom="4-D25"), mass=30.0)
    (storey,) = model.storeys
    standing = model.replace(grid_x=(0, 3, 6), storeys=[storey.replace(columns=[COLUMN.replace(x="1, 3")]), storey])
    assert "frame.transfer" in codes(yure.pushover(standing, until_drift=1e-4))
    assert codes(yure.pushover(model, direction=math.pi / 2, until_drift=1e-4)) == ["push.across"]
