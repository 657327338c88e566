"""A grid frame as a member model."""

import pytest

import yure
from yure.model.grid_frame.members import members
from yure.model.members.conversion import converted
from yure.model.members.loads import downward_loads

COLUMN = yure.Column(name="C1", width=0.7, depth=0.7, bars_x="5-D25", bars_y="5-D25")
BEAMS = [
    yure.Beam(name=f"G{axis}", direction=axis, width=0.4, depth=0.75, top="5-D25", bottom="4-D25", stiffness_factor=1.5)
    for axis in "xy"
]


def frame(beams=BEAMS, **changes):
    storeys = [
        yure.FrameStorey(name=name, height=3.6, mass=110, concrete_strength=strength, columns=[COLUMN], beams=beams)
        for name, strength in (("1F", 30e3), ("2F", 24e3))
    ]
    fields = {"grid_x": [0, 5, 12], "grid_y": [0, 7], "damping": yure.Damping(kind="tangent", ratio=0.03)}
    return yure.SpaceFrame(**fields | {"storeys": storeys} | changes)


def codes(frame):
    return {each.code.removeprefix("convert.") for each in converted(frame)[1]}


def test_what_was_entered_is_kept():
    source = frame(column_hinges="interacting", post_yield_ratio=0.02, unloading_exponent=0.5)
    with pytest.warns(UserWarning, match="gravity moments|shear span") as told:
        model = yure.to_members(source)
    assert len(told) == 2 and model.storey_names == ["1F", "2F"] and not model.notices
    assert [each.name for each in model.sections] == ["C1", "Gx", "Gy", "C1 2F", "Gx 2F", "Gy 2F"]
    assert {(each.name, each.hinges, each.post_yield_ratio, each.unloading_exponent) for each in model.members} == {
        ("C1", "interacting", 0.02, None),
        ("Gx", "takeda", 0.02, 0.5),
        ("Gy", "takeda", 0.02, 0.5),
    }
    # Half the other member's depth, less a quarter of its own.
    zones = [model.members[index].rigid_ends for index in (0, 6)]
    assert zones == [(0, pytest.approx(0.375 - 0.175)), pytest.approx((0.35 - 0.1875,) * 2)]
    assert (model.floors[0].centre, model.floors[0].inertia) == ((6, 3.5), pytest.approx(110 * (144 + 49) / 12))


@pytest.mark.parametrize("beams", [BEAMS, BEAMS[:1], []], ids=["both ways", "one way", "none"])
def test_simply_supported_beams_would_give_the_frames_column_forces(beams):
    model, forces = converted(source := frame(beams))[0], members(source).axial_force
    loads = downward_loads(model)[6:].reshape(2, 6)
    assert loads.sum(axis=0) == pytest.approx([forces[1, i, j] for i in range(3) for j in range(2)], rel=1e-6)
    assert 9.80665 * model.node_masses[6:, 2] == pytest.approx(loads.ravel(), rel=1e-6)


def test_each_difference_is_told():
    assert codes(frame(hinges="bilinear")) == {"gravity"}
    assert codes(frame(hinges="bilinear", shear_deformation=False)) == {"gravity", "shear"}
    assert "anchor" in codes(frame(damping=yure.Damping(kind="initial", ratio=0.03, anchor="each-direction")))
    assert {"anchor", "zones", "shear-span"} < codes(frame(BEAMS[:1]))


def test_the_periods_are_the_frames():
    source = frame()
    theirs, ours = yure.modes(source).periods, yure.modes(converted(source)[0]).periods
    assert ours[:2] == pytest.approx(theirs[:2], rel=2e-3)
    # The columns' own torsion, which the frame leaves out, stiffens the twisting mode.
    assert 0.95 < ours[2] / theirs[2] < 1


@pytest.mark.parametrize("column_hinges", ["independent", "interacting"])
def test_the_pushover_is_the_frames(column_hinges):
    source = frame(column_hinges=column_hinges)
    theirs, ours = (yure.pushover(each, "ai", until_drift=0.02, steps=40) for each in (source, converted(source)[0]))
    # Gravity moments and the shear span change the way to the mechanism, but not its strength.
    assert ours.storey_shears[10, 0] == pytest.approx(theirs.storey_shears[10, 0], rel=0.04)
    assert ours.storey_shears[-1, 0] == pytest.approx(theirs.storey_shears[-1, 0], rel=5e-3)
