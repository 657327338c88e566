"""A frame's gravity moments against closed forms, and what they do to a verdict."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import yure
from support.made import noise
from yure.analysis.member_limits.shear import reliefs, shear_ratios
from yure.model.grid_frame.column_loads import carried
from yure.model.grid_frame.gravity_moments import gravity_moments
from yure.model.grid_frame.members import members
from yure.model.grid_frame.slab import slab

G, SPAN, HEIGHT, LOAD = 9.80665, 10.0, 4.0, 40.0
# The beam's stiffness ratio against a column, and its yield moment 0.9·at·σy·d.
RATIO, YIELD = (0.4 * 0.8**3 / SPAN) / (0.7**4 / HEIGHT), 0.9 * 3 * 506.7e-6 * 1.1 * 345e3 * 0.73
END_MOMENT = LOAD * SPAN**2 / 12 * 2 / (2 + RATIO)


def portal(grid=(0, SPAN), load=LOAD, bottom="3-D25", grid_y=(0,), size=0.7):
    """With its columns on the first and last grid lines."""
    column = yure.Column(x=f"1,{len(grid)}", width=size, depth=size, bars_x="6-D25", bars_y="6-D25", hoops="4-D13@100")
    beam = yure.Beam(direction="x", width=0.4, depth=0.8, top="3-D25", bottom=bottom, hoops="4-D13@100")
    beams = [beam, beam.replace(direction="y")][: len(grid_y)]
    storey = yure.FrameStorey(
        height=HEIGHT, mass=load * SPAN / G, concrete_strength=27e3, columns=[column], beams=beams
    )
    damping = {"kind": "initial", "ratio": 0.03}
    return yure.SpaceFrame(
        grid_x=grid, grid_y=grid_y, hinges="bilinear", rigid_zones=False, damping=damping, storeys=[storey]
    )


def of_beams(model, direction="x"):
    chosen = [not each.is_column and each.direction == direction for each in members(model).bending]
    return gravity_moments(model).centres[chosen], gravity_moments(model).simple[chosen]


def test_a_portal_frame():
    ends, simple = of_beams(portal())
    assert [*ends[0], *simple] == pytest.approx([END_MOMENT, END_MOMENT, LOAD * SPAN**2 / 8])
    assert np.abs(gravity_moments(portal()).centres[0]) == pytest.approx([END_MOMENT / 2, END_MOMENT])


def test_a_girder_in_pieces_has_the_moments_of_the_whole():
    ends, _ = of_beams(portal((0, 3, SPAN)))
    sagging = LOAD * 3 * (SPAN - 3) / 2 - END_MOMENT
    assert ends.ravel() == pytest.approx([END_MOMENT, -sagging, -sagging, END_MOMENT])


def test_a_slab_gives_its_beams_triangles_and_trapezoids():
    """The columns are so large that the beams' ends are as good as fixed."""
    model, pressure = portal(grid_y=(0, 6), size=5.0), LOAD / 6
    (long, long_simple), (short, short_simple) = (of_beams(model, way) for way in "xy")
    assert (short[0, 0], short_simple[0]) == pytest.approx((5 * 3 * pressure * 36 / 96, 3 * pressure * 36 / 12), 1e-3)
    fixed, simple = (100 - 2 * 9 + 27 / 10) / 12, (3 * 100 - 4 * 9) / 24
    assert (long[0, 0], long_simple[0]) == pytest.approx((3 * pressure * fixed, 3 * pressure * simple), 1e-3)


@pytest.mark.parametrize(("share", "passes"), [(0.97, True), (1.03, False)])
def test_a_girder_that_yields_under_gravity_and_earthquake_together_is_not_met(share, passes):
    model, motion = portal(), noise(components=1)
    seismic = yure.time_history(model, motion, free_vibration=3).peak_forces[8:10].max()
    scale = share * (YIELD - END_MOMENT) / seismic
    result = yure.design_check(model, [motion], scale=scale, member_limit=1.0)
    assert result.envelope("member_ductility").max() < 0.5 and result.passed == passes
    assert [each.code for each in result.reasons()] == ["unshown.gravity"] * (not passes)
    assert result.with_limits(member_limit=1.1).passed


def test_a_span_that_sags_past_its_bottom_bars_is_not_met():
    """The ends keep under My, and the middle has 500 − 285 kN·m on bars that carry 193."""
    result = yure.design_check(portal(bottom="2-D22"), [noise(components=1)], scale=0.01, member_limit=1.0)
    at_rest, reason = result.reasons()
    assert at_rest.code == "unshown.gravity-yield"
    assert reason.values["ductility"] == pytest.approx((500 - END_MOMENT) / (0.9 * 774.2e-6 * 379.5e3 * 0.73), 0.01)


@pytest.mark.parametrize("grid", [(0, SPAN), (0, SPAN / 2, SPAN)])
def test_a_member_that_gravity_alone_yields_voids_every_criterion(grid):
    yielding = LOAD * YIELD / END_MOMENT
    models = [portal(grid, load=share * yielding) for share in (0.98, 1.02)]
    results = [yure.design_check(each, [noise(components=1)], scale=0.01, drift_limit=0.01) for each in models]
    assert [[each.code for each in result.reasons()] for result in results] == [[], ["unshown.gravity-yield"]]


def test_cantilevers_without_a_tip_beam_carry_the_whole_overhang():
    base = portal(grid_y=(0, 6))
    (column,), (along, across) = base.storeys[0].columns, base.storeys[0].beams
    storey = base.storeys[0].replace(beams=[along, across.replace(x="1,2")], columns=[column.replace(x="1,2")])
    model = base.replace(grid_x=(0, SPAN, SPAN + 3), storeys=[storey])
    roots = [at for at, each in enumerate(members(model).bending) if each.start[1] == 1 and each.end[1] == 2]
    per_metre = LOAD * SPAN / (SPAN + 3)
    assert gravity_moments(model).centres[roots, 0].sum() == pytest.approx(per_metre * 3**2 / 2)


@given(st.integers(0, 2**12 - 1))
def test_no_weight_is_lost_whichever_beams_are_missing(chosen):
    flags = np.array([bool(chosen >> bit & 1) for bit in range(12)])
    beams = np.pad(flags[:6].reshape(2, 3), ((0, 1), (0, 0))), np.pad(flags[6:].reshape(3, 2), ((0, 0), (0, 1)))
    found = slab((np.array([0.0, 5.0, 13.0]), np.array([0.0, 6.0, 9.0])), np.ones((3, 3), bool), beams)
    assert not found.beam_shares[~np.array(beams)].any()
    assert 2 * found.beam_shares.sum() >= 1 - 1e-9 or not found.beam_shares.any()
    assert not flags.all() or 2 * found.beam_shares.sum() == pytest.approx(1)


def test_an_interacting_column_counts_its_seismic_moment_with_its_gravity_moment():
    base = portal(size=0.55)
    beam = base.storeys[0].beams[0].replace(top="8-D32", bottom="8-D32")
    model = base.replace(column_hinges="interacting", storeys=[base.storeys[0].replace(beams=[beam])])
    (case,) = yure.design_check(model, [noise(components=1)], scale=1.5, member_limit=9.0).cases
    head = yure.time_history(model, noise(components=1), scale=1.5).peak_forces[1]
    strength = members(model).bending[0].senses[0].yield_force
    assert case.with_gravity[0] >= 0.999 * (head + abs(gravity_moments(model).centres[0, 1])) / strength


def test_a_columns_gravity_shear_counts_against_its_strength_up_to_qmu():
    frame = portal()
    column, gravity = members(frame).bending[0], 1.5 * END_MOMENT / HEIGHT
    assert gravity_moments(frame).shears[0] == pytest.approx(gravity)
    most, moments = column.flexural_shear, np.zeros((len(members(frame).bending), 3))
    for seismic, expected in ((0.5 * most, 0.5 * most + gravity), (most - 1, most), (1.1 * most, 1.1 * most)):
        moments[0] = seismic * column.clear_length, seismic * column.clear_length / 2, seismic / column.shear_strength
        assert shear_ratios(frame, moments)[0] == pytest.approx(expected / column.shear_strength)


def test_a_deep_girder_carries_the_shallow_beam_that_crosses_it():
    sections = {"top": "4-D25", "bottom": "4-D25", "width": 0.4}
    bars = {"width": 1.0, "depth": 1.0, "bars_x": "8-D29", "bars_y": "8-D29"}
    beams = [
        *(yure.Beam(direction=way, depth=1.1, **sections) for way in "xy"),
        yure.Beam(direction="y", x="2", depth=0.3, **sections),
    ]
    columns = [yure.Column(x="1,3", **bars), yure.Column(x="2", y="1,3", **bars)]
    storey = yure.FrameStorey(height=4.0, mass=140.0, concrete_strength=24e3, columns=columns, beams=beams)
    frame = portal().replace(grid_x=[0, 7, 14], grid_y=[0, 5, 10], storeys=[storey])
    girder = [each.start for each in members(frame).bending if each.direction == "x"].index((1, 0, 1))
    shears = gravity_moments(frame).shears[[each.direction == "x" for each in members(frame).bending]]
    # In m² of floor: its own two trapezoids, and half of what a propped beam brings from its two pairs of triangles.
    assert shears[girder] / G == pytest.approx(22.5 + 12.5 / 2, rel=0.06)


@given(st.lists(st.floats(0.5, 7.5), min_size=2, max_size=2), st.floats(0.5, 5.5))
def test_grid_lines_that_carry_nothing_leave_the_columns_loads(offsets, across):
    grids = np.array([0, offsets[0], 8, 8 + offsets[1], 16]), np.array([0, across, 6])
    has_column = np.zeros((5, 3), dtype=bool)
    has_column[::2, ::2] = True
    everywhere = np.ones((5, 3), dtype=bool)
    found = carried(slab(grids, everywhere, (everywhere, everywhere)).shares, grids, has_column)
    assert found[has_column] == pytest.approx(np.array([1, 1, 2, 2, 1, 1]) / 8)


@pytest.mark.parametrize("hinges", ["independent", "interacting"])
def test_a_column_loses_shear_strength_with_its_compression(hinges):
    frame = portal().replace(column_hinges=hinges)
    parts = members(frame)
    column, size = parts.bending[0], frame.storeys[0].columns[0]
    tensions = np.array([[-50.0, 400.0], [-50.0, 0.0]])
    relief = reliefs(frame, *((tensions, None) if hinges == "interacting" else (np.zeros((0, 2)), tensions)))
    moments = np.zeros((len(parts.bending), 3))
    shear = 1.1 * column.flexural_shear
    moments[0] = shear * column.clear_length, shear * column.clear_length / 2, shear / column.shear_strength
    # The term 0.1·σ0·b·j of Arakawa's formula, with j = 7d/8.
    lost = 0.1 * 400 / (size.width * size.depth) * size.depth * 7 / 8 * (size.width - size.cover)
    assert shear_ratios(frame, moments, relief)[0] == pytest.approx(shear / (column.shear_strength - lost))
