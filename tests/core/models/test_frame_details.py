"""A space frame's members, slabs and errors, against hand calculations."""

import numpy as np
import pytest

import yure
from support.made import NO_DAMPING
from yure.base.units import GRAVITY
from yure.model.components.rebar import parse_bars, yield_stress
from yure.model.grid_frame.members import members
from yure.model.standards.concrete import elastic_modulus

COLUMN = yure.Column(width=0.6, depth=0.6, bars_x="4-D25", bars_y="4-D25")
BEAM_X = yure.Beam(direction="x", width=0.4, depth=0.8, top="4-D25", bottom="4-D25")
BEAM_Y = BEAM_X.replace(direction="y")
WALL_X = yure.Wall(direction="x", thickness=0.2)


def storey(**fields):
    usual = {"height": 4, "mass": 100, "concrete_strength": 24_000, "columns": [COLUMN], "beams": [BEAM_X, BEAM_Y]}
    return usual | fields


def frame(*storeys, x=(0, 6), y=(0, 5), **fields):
    return yure.SpaceFrame(damping=NO_DAMPING, grid_x=x, grid_y=y, storeys=storeys, **fields)


def first(model, *, column, level=0):
    found = members(model).bending
    return next(each for each in found if (each.is_column, each.storey, each.direction) == (column, level, "x"))


def modulus(fc, unit_weight):
    return 3.35e7 * (unit_weight / 24) ** 2 * (fc / 60) ** (1 / 3)


def test_two_layers_of_bars_have_their_centre_behind_the_outer():
    """A third of the bars lie 2.7 diameters further in."""
    assert parse_bars("4/2-D25") == pytest.approx((6 * 506.7e-6, 0.0225))


def test_only_sd490_is_held_to_its_nominal_strength():
    assert [yield_stress("SD390"), yield_stress("SD490")] == pytest.approx([429_000, 490_000])


@pytest.mark.parametrize(("fc", "unit_weight"), [(36, 23), (36.5, 23.5), (48, 23.5), (48.5, 24)])
def test_stronger_concrete_is_heavier_in_its_modulus(fc, unit_weight):
    assert elastic_modulus(1000 * fc) == pytest.approx(modulus(fc, unit_weight))


def test_a_second_layer_shortens_a_beams_lever():
    beam = first(frame(storey(beams=[BEAM_X.replace(top="4/2-D25")])), column=False)
    top, bottom = (0.9 * count * 506.7e-6 * 379_500 * lever for count, lever in ((6, 0.7075), (4, 0.73)))
    assert [sense.yield_force for sense in beam.senses] == pytest.approx([top, bottom])


def test_a_columns_two_layers_act_as_one_at_their_centre():
    two, one = (
        first(frame(storey(columns=[COLUMN.replace(**bars)])), column=True).senses[0]
        for bars in ({"bars_x": "4/2-D25"}, {"bars_x": "6-D25", "cover": 0.0925})
    )
    assert two.yield_point == pytest.approx(one.yield_point)


def test_members_and_walls_are_of_their_own_storeys_concrete():
    concretes = (60, 24), (42, 23.5), (24, 23)
    model = frame(*(storey(concrete_strength=1000 * fc, walls=[WALL_X.replace(y="2")]) for fc, _ in concretes))
    made = members(model)
    for level, concrete in enumerate(concretes):
        young = modulus(*concrete)
        assert first(model, column=True, level=level).bending_stiffness == pytest.approx(young * 0.6**4 / 12)
        assert first(model, column=False, level=level).bending_stiffness == pytest.approx(young * 0.4 * 0.8**3 / 12)
        assert made.axial_stiffness[level + 1, 0, 0] == pytest.approx(young * 0.36 / 4)
        assert made.panels[level].spring.stiffness == pytest.approx(young / 2.4 * 0.2 * 6.6 / (1.2 * 4))


def test_a_joint_is_as_wide_as_the_wider_of_the_columns_that_meet_there():
    """Half of that, less a quarter of the beam's depth, is rigid. The far end has no column."""
    model = frame(*(storey(columns=[COLUMN.replace(width=width, x="1")]) for width in (0.6, 0.8, 1.0)))
    zones = [first(model, column=False, level=level).zones for level in range(3)]
    assert np.array(zones) == pytest.approx(np.array([(0.2, 0), (0.3, 0), (0.3, 0)]))


@pytest.mark.parametrize("middle", [6, 5.8, 1])
def test_weight_without_a_column_is_shared_by_the_lever_rule(middle):
    forces = members(frame(storey(columns=[COLUMN.replace(x="1, 3")]), x=(0, middle, 12))).axial_force
    assert list(forces.values()) == pytest.approx([100 * GRAVITY / 4] * 4)


X, Y = (0, 0.5, 6, 10), (0, 4, 7, 7.8)


def assert_slab_lacks(model, *bays):
    """The whole rectangle, less those bays, by the parallel axis theorem."""
    parts = [(1, X[0], X[-1], Y[0], Y[-1]), *((-1, X[i], X[i + 1], Y[j], Y[j + 1]) for i, j in bays)]
    sign, west, east, south, north = np.array(parts).T
    areas, centres = sign * (east - west) * (north - south), np.array([west + east, south + north]) / 2
    centre = centres @ areas / areas.sum()
    squares = ((east - west) ** 2 + (north - south) ** 2) / 12 + (centres**2).sum(axis=0)
    assert model.centre(0) == pytest.approx(centre)
    assert model.inertia(0) == pytest.approx(100 * (squares @ areas / areas.sum() - centre @ centre))


@pytest.mark.parametrize(
    ("missing", "bays"),
    [
        ([("y", 0, 1)], [(0, 1)]),
        ([("y", 3, 1)], [(2, 1)]),
        ([("x", 1, 0)], [(1, 0)]),
        ([("x", 1, 3)], [(1, 2)]),
        ([("x", 1, 0), ("x", 1, 1)], [(1, 0), (1, 1)]),
        ([("x", 1, 1), ("y", 1, 1)], []),
    ],
)
def test_a_bay_open_to_the_outside_has_no_slab(missing, bays):
    beams = [
        beam.replace(x=str(i + 1), y=str(j + 1))
        for beam, shape in ((BEAM_X, (3, 4)), (BEAM_Y, (4, 3)))
        for i, j in np.ndindex(shape)
        if (beam.direction, i, j) not in missing
    ]
    assert_slab_lacks(frame(storey(beams=beams), x=X, y=Y), *bays)


@pytest.mark.parametrize(
    ("missing", "bays"), [((3, 3), [(2, 2)]), ((1, 0), [(0, 0), (1, 0)]), ((3, 1), [(2, 0), (2, 1)]), ((1, 1), [])]
)
def test_a_flat_slab_ends_where_an_outer_column_is_missing(missing, bays):
    columns = [COLUMN.replace(x=str(i + 1), y=str(j + 1)) for i, j in np.ndindex(4, 4) if (i, j) != missing]
    assert_slab_lacks(frame(storey(columns=columns, beams=[]), x=X, y=Y), *bays)


@pytest.mark.parametrize(
    ("faulty", "code", "field"),
    [
        ({"beams": [BEAM_X, BEAM_Y.replace(x="3")]}, "frame.place", "beams[2].x"),
        ({"beams": [BEAM_X, BEAM_Y.replace(x="2-1")]}, "frame.place", "beams[2].x"),
        (
            {"columns": [COLUMN, COLUMN.replace(x="2", width=0.15, depth=0.15, bars_x="1-D10")]},
            "frame.crushed",
            "columns[2]",
        ),
        ({"columns": [COLUMN.replace(width=6.5)], "beams": [BEAM_Y, BEAM_X]}, "frame.no-length", "beams[2]"),
    ],
)
def test_an_error_names_the_storey_and_the_entry(faulty, code, field):
    with pytest.raises(yure.InputError) as caught:
        members(frame(storey(beams=[]), storey(**faulty), storey(mass=300)))
    assert (caught.value.code, caught.value.field) == (code, f"storeys[2].{field}")


def test_a_frame_is_plane_when_its_beams_can_run_only_one_way():
    assert frame(storey()).plane is None
    assert frame(storey(), y=(0,)).plane == 0
    assert frame(storey(), x=(0,)).plane == 1
    assert frame(storey(beams=[BEAM_Y])).plane == 1


def test_a_condensed_line_has_the_strength_of_its_columns_that_way():
    """Under strong beams a line's two columns each carry 2·My/h."""
    column = COLUMN.replace(width=0.5, depth=0.9, bars_x="2-D25", bars_y="8-D25")
    beams = [beam.replace(yield_moment=1e5, stiffness_factor=100) for beam in (BEAM_X, BEAM_Y)]
    model = frame(storey(columns=[column], beams=beams), hinges="bilinear", rigid_zones=False, post_yield_ratio=1e-5)
    made, axial = yure.condense(model, "eccentric").storeys[0], 25 * GRAVITY
    for direction, bars, depth in (("x", 2, 0.5), ("y", 8, 0.9)):
        moment = depth * (0.8 * bars * 506.7e-6 * 379_500 + 0.5 * axial * (1 - axial / (0.45 * 24_000)))
        strengths = [line.spring.yield_force for line in made.resisting(direction)]
        assert strengths == pytest.approx([2 * 2 * moment / 4] * 2, rel=5e-3)
