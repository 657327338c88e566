import math

import numpy as np
import pytest

import yure
from support.concrete.portals import BEAM, COLUMN, HEIGHT, MASS, SPAN, WEIGHT, of_kind, portal, sway_period
from support.made import codes, pulse

KINDS = pytest.mark.parametrize("kind", ["frame", "members"])
WALLED = {"walls": [yure.Wall(direction="x", thickness=0.3, strength=1e4)]}
STRONG = {"column": COLUMN.replace(yield_moment=1e4), "beam": BEAM.replace(yield_moment=1e4)}


@KINDS
def test_the_springs_under_a_wall_add_their_flexibilities(kind):
    """Its columns are slender, so that the wall carries nearly all of the moment."""
    footing = yure.Footing(vertical_stiffness=1e5, rocking_stiffness=2e5, sway_stiffness=3e5)
    fixed, sprung = (of_kind(portal(storey=WALLED, footings=each), kind) for each in ([], [footing]))
    if kind == "members":
        fixed, sprung = (
            each.replace(nodes=[node.replace(vertical_mass=None) for node in each.nodes]) for each in (fixed, sprung)
        )
    added = (sway_period(sprung) ** 2 - sway_period(fixed) ** 2) / (4 * math.pi**2 * MASS)
    assert added == pytest.approx(HEIGHT**2 / (1e5 * SPAN**2 / 2 + 2 * 2e5) + 1 / (2 * 3e5), rel=2e-3)


@pytest.mark.slow
@KINDS
@pytest.mark.parametrize("walled", [False, True], ids=["frame", "wall"])
@pytest.mark.parametrize("pull_out", [0.0, 200.0])
def test_a_push_levels_off_at_the_overturning_strength(kind, walled, pull_out):
    footing = yure.Footing(vertical_stiffness=1e6, pull_out=pull_out, rocking_stiffness=None if walled else 1.0)
    frame = portal(**STRONG, hinges="bilinear", storey=WALLED if walled else None, footings=[footing])
    push = yure.pushover(of_kind(frame, kind), until_drift=0.03)
    assert push.storey_shears[-1, 0] == pytest.approx((WEIGHT / 2 + pull_out) * SPAN / HEIGHT, rel=2e-3)
    supports = push.details.supports
    assert (supports.tensions[0], supports.compressions[1]) == pytest.approx((pull_out, WEIGHT + pull_out), rel=2e-3)
    assert supports.uplifts[1] == 0 and "support.lifts" in codes(push)
    if walled:
        assert supports.uplifts[0] == pytest.approx(0.03 * SPAN, rel=0.02)


@pytest.mark.slow
@KINDS
def test_a_rocking_wall_is_an_elastic_oscillator_that_softens_where_it_lifts(kind):
    """Against the central difference method, on one mass."""
    damping, motion = yure.Damping(kind="initial", ratio=0.0), pulse(3.0)
    model = of_kind(
        portal(storey=WALLED, footings=[yure.Footing(vertical_stiffness=5e4)], damping=damping, grid_x=[0, 2.0]), kind
    )
    if kind == "members":
        model = model.replace(nodes=[node.replace(vertical_mass=None) for node in model.nodes])
    stiffness, step = MASS * (2 * math.pi / sway_period(model)) ** 2, 2e-4
    result = yure.time_history(model, motion, step=0.002, scale=6.0)
    moves, strength = [0.0, 0.0], WEIGHT / 2 * 2.0 / HEIGHT
    for ground in np.interp(np.arange(0, 3, step), result.time, result.ground_acceleration[:, 0]):
        force = np.clip(stiffness * moves[-1], -strength, strength)
        moves.append(2 * moves[-1] - moves[-2] - step**2 * (ground + force / MASS))
    assert result.outcome == "completed" and result.details.supports.uplifts.max() > 0.005
    assert result.displacement.peaks[0, 0] == pytest.approx(np.abs(moves).max(), rel=0.02)


@KINDS
def test_methods_with_no_rule_for_uplift_say_so(kind):
    model = of_kind(portal(footings=[yure.Footing(vertical_stiffness=1e6)]), kind)
    for method in (yure.condense, lambda each: yure.capacity_spectrum(each, "kokuji:very-rare:2")):
        with pytest.raises(yure.InputError, match="supports that lift"):
            method(model)


def test_bad_footings_are_refused_by_place():
    with pytest.raises(yure.InputError, match=r"footings\[1\].sway_stiffness.*X2/Y1"):
        portal(footings=[yure.Footing(x="1", vertical_stiffness=1e6, sway_stiffness=1e6)])
    with pytest.raises(yure.InputError, match=r"footings\[1\].x"):
        portal(footings=[yure.Footing(x="3", vertical_stiffness=1e6)])
    with pytest.raises(yure.InputError, match=r"pull_out.*spring along z"):
        yure.Node(name="A", position=(0, 0, 0), support="fixed", pull_out=0)


def test_a_footing_that_is_replaced_gets_a_notice():
    footings = [yure.Footing(vertical_stiffness=each) for each in (1e6, 2e6)]
    assert "footing.idle" in codes(yure.modes(portal(footings=footings)))


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("kind", ["frame", "members"])
@pytest.mark.parametrize("x", [2.8, 3.6])
def test_the_weight_resists_overturning_from_the_centre_that_was_entered(kind, x):
    column = yure.Column(width=0.8, depth=0.8, bars_x="5-D25", bars_y="5-D25")
    walls = [yure.Wall(direction=axis, thickness=0.25, steel_ratio=0.008) for axis in "xy"]
    storey = yure.FrameStorey(height=4, mass=90, centre=(x, 4), concrete_strength=30e3, columns=[column], walls=walls)
    frame = yure.SpaceFrame(
        grid_x=[0, 8],
        grid_y=[0, 8],
        storeys=[storey] * 2,
        damping=yure.Damping(kind="tangent", ratio=0.03),
        footings=[yure.Footing(vertical_stiffness=2e6)],
    )
    push = yure.pushover(frame if kind == "frame" else yure.to_members(frame), direction=np.pi, until_drift=0.01)
    assert 4 * abs(push.storey_shears[-1].sum()) == pytest.approx(180 * 9.80665 * x, rel=0.01)


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_lifting_support_that_cannot_turn_under_its_wall_is_named():
    walls = [yure.Wall(direction=axis, thickness=0.25) for axis in "xy"]
    storey = yure.FrameStorey(height=4, mass=90, concrete_strength=30e3, walls=walls)
    damping, footings = yure.Damping(kind="tangent", ratio=0.03), [yure.Footing(vertical_stiffness=2e6)]
    model = yure.to_members(
        yure.SpaceFrame(grid_x=[0, 8], grid_y=[0, 8], storeys=[storey], damping=damping, footings=footings)
    )
    held = model.replace(nodes=[model.nodes[0].replace(springs={"z": 2e6}), *model.nodes[1:]])
    assert ["support.held-turning" in {each.code for each in one.notices} for one in (model, held)] == [False, True]


@pytest.mark.parametrize("grid", [(0, 5), (0, 2, 5)])
def test_a_frame_on_footings_resists_no_more_overturning_than_its_weight_does(grid):
    column = yure.Column(width=0.8, depth=0.8, bars_x="7-D29", bars_y="7-D29")
    beams = [yure.Beam(direction=axis, width=0.55, depth=0.9, top="9-D32", bottom="9-D32") for axis in "xy"]
    storey = yure.FrameStorey(height=3.3, mass=80, concrete_strength=36e3, columns=[column], beams=beams)
    damping, footing = yure.Damping(kind="tangent", ratio=0.03), yure.Footing(vertical_stiffness=1e6)
    frame = yure.SpaceFrame(grid_x=grid, grid_y=[0, 8], storeys=[storey] * 5, damping=damping, footings=[footing])
    push = yure.pushover(frame, "triangular", until_drift=0.01)
    assert 3.3 * push.storey_shears[-1].sum() == pytest.approx(400 * 9.80665 * 2.5, rel=0.01)
    # Here the middle column stands on one side only, so it has no neighbour along Y.
    lone = storey.replace(columns=[column.replace(x=f"1,{len(grid)}"), column.replace(y="1")])
    across = yure.pushover(
        frame.replace(grid_y=(0, 4), storeys=[lone] * 5), "triangular", direction=np.pi / 2, until_drift=0.01
    )
    assert 3.3 * across.storey_shears[-1].sum() == pytest.approx(400 * 9.80665 * 2, rel=0.01)
    sprung = yure.pushover(frame.replace(footings=[footing.replace(rocking_stiffness=1e5)]), until_drift=0.01)
    assert ["support.held-turning" in {each.code for each in one.notices} for one in (push, sprung)] == [False, True]
