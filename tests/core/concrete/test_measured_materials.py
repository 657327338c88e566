import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import yure
from support.concrete.portals import BEAM, COLUMN, of_kind, portal, sway_period
from yure.assembly import assemble
from yure.model.components.rebar import parse_bars, parse_hoops
from yure.model.grid_frame.members import members

WALL = yure.Wall(direction="x", thickness=0.2)


def test_bars_are_given_by_area_or_by_diameter():
    assert parse_bars("4-A510") == pytest.approx((2040e-6, 0))
    assert parse_bars("3/1-φ20") == pytest.approx((400e-6 * math.pi, 2.7 * 0.02 / 4))
    assert parse_hoops("2-a32.5@50") == pytest.approx(65e-6 / 0.05)


@pytest.mark.parametrize(("bars", "cause"), [("4-D20", "as A510"), ("4-A0", "from 1 to 10,000"), ("4-A", "write bars")])
def test_a_bad_size_names_its_field(bars, cause):
    with pytest.raises(yure.InputError, match=f"top_j.*{cause}"):
        BEAM.replace(top_j=bars)


@pytest.mark.parametrize("kind", ["frame", "members"])
def test_each_end_of_a_beam_has_the_strength_of_its_own_bars(kind):
    beam = BEAM.replace(name="G", top="5-A500", bottom="4-A500", top_j="3-A500", bottom_j="2-A500", yield_stress=400e3)
    outputs = assemble(of_kind(portal(beam=beam), kind)).outputs
    start, end = (
        law for name, law in zip(outputs.names, outputs.laws, strict=True) if name[0] == "G" and name[-1] in "ij"
    )
    # A space frame's positive moment hogs at the start, and a member model's sags there.
    counts = [5, 4, 2, 3] if kind == "frame" else [4, 5, 3, 2]
    found = [sense.yield_force for law in (start, end) for sense in (law.positive, law.negative)]
    assert found == pytest.approx([0.9 * count * 500e-6 * 400e3 * 0.63 for count in counts])


def test_a_measured_stress_does_what_the_grade_of_that_stress_does():
    graded = portal(COLUMN.replace(steel="SD490", hoop_steel="SD390"), storey={"walls": [WALL.replace(steel="SD490")]})
    measured = portal(
        COLUMN.replace(yield_stress=490e3, hoop_yield_stress=390e3),
        storey={"walls": [WALL.replace(yield_stress=490e3)]},
    )
    assert members(measured).bending == members(graded).bending != members(portal(storey={"walls": [WALL]})).bending
    for kind in ("frame", "members"):
        assert assemble(of_kind(measured, kind)).outputs.laws == assemble(of_kind(graded, kind)).outputs.laws


@pytest.mark.parametrize("kind", ["frame", "members"])
@pytest.mark.parametrize("walls", [[], [WALL]], ids=["bare", "walled"])
def test_a_quarter_of_the_modulus_doubles_the_period(kind, walls):
    stiff, soft = (of_kind(portal(storey={"concrete_modulus": each, "walls": walls}), kind) for each in (4e7, 1e7))
    assert sway_period(soft) == pytest.approx(2 * sway_period(stiff))


@settings(max_examples=15)
@given(
    st.floats(2e5, 7e5),
    st.floats(1e7, 5e7),
    st.floats(0, 1e4),
    st.integers(50, 900),
    st.sampled_from(["frame", "members"]),
)
def test_the_new_fields_are_saved(tmp_path_factory, stress, modulus, pull_out, area, kind):
    frame = portal(
        COLUMN.replace(yield_stress=stress, hoop_yield_stress=stress, joint_hoops="2-φ9@150"),
        BEAM.replace(top_j=f"3-A{area}"),
        {"concrete_modulus": modulus},
        hinges="takeda-slip",
        joint_panels=True,
        footings=[yure.Footing(vertical_stiffness=1e6, pull_out=pull_out)],
    )
    model = of_kind(frame, kind)
    yure.save_model(model, path := tmp_path_factory.mktemp("saved") / "model.toml")
    assert yure.load_model(path).replace(name=model.name) == model
