"""Walls against beam theory, equilibrium, their formulas worked by hand, and OpenSeesPy."""

import math

import pytest

import yure
from support.concrete import walled_frames
from support.concrete.portals import of_kind
from support.made import codes, pulse
from support.records import reference
from support.sense import nonsense
from yure.assembly import assemble
from yure.base.units import GRAVITY
from yure.model.grid_frame.members import members

E = 33.5e6 * (23 / 24) ** 2 * (27 / 60) ** (1 / 3)
G, WEB_STRESS, COLUMN_BARS = E / 2.4, 324.5e3, 8 * 286.5e-6
COLUMN = yure.Column(width=0.5, depth=0.5, bars_x="3-D19", bars_y="3-D19", hoops="6-D16@100")
DAMPING = yure.Damping(kind="tangent", ratio=0.03)


def frame(walls, xs=(0, 4), ys=(0, 8), storeys=1, columns=(), mass=50, **fields):
    storey = yure.FrameStorey(height=3.5, mass=mass, concrete_strength=27e3, columns=columns, walls=walls)
    return yure.SpaceFrame(damping=DAMPING, grid_x=xs, grid_y=ys, storeys=[storey] * storeys, **fields)


def wall(direction="x", **fields):
    return yure.Wall(direction=direction, **{"thickness": 0.2} | fields)


def apart(xs=(0, 4), **fields):
    """Two walls along X, and two along Y that touch neither."""
    along_x = wall(x=f"2-{len(xs)}", y="1, 4", **fields)
    return [along_x, wall("y", x=f"1, {len(xs) + 2}", y="2")], (xs[0] - 3, *xs, xs[-1] + 3), (0, 2, 6, 8)


def top_flexibility(model):
    """Of a force along X on the top floor alone."""
    loads = [0.0] * (len(model.storeys) - 1) + [1.0]
    path = yure.pushover(model, "own", own_loads=loads, until_drift=1e-7, steps=5)
    return path.drifts[-1, :, 0].sum() / path.storey_shears[-1, 0]


@pytest.mark.parametrize(("xs", "storeys"), [((0, 4), 1), ((0, 1), 1), ((0, 4), 5), ((0, 2, 4), 5)])
def test_a_wall_without_columns_is_a_timoshenko_cantilever(xs, storeys):
    height, length = 3.5 * storeys, xs[-1]
    one = height**3 / (3 * E * 0.2 * length**3 / 12) + 1.2 * height / (G * 0.2 * length)
    # Two bays may warp a little against each other.
    assert top_flexibility(frame(*apart(xs), storeys)) == pytest.approx(one / 2, rel=1e-6 if len(xs) == 2 else 0.01)


def test_a_core_bends_as_a_tube():
    inertia = 2 * 0.2 * 4**3 / 12 + 2 * 0.2 * 8 * 2**2
    expected = 28**3 / (3 * E * inertia) + 1.2 * 28 / (G * 2 * 0.2 * 4)
    assert top_flexibility(frame([wall(), wall("y")], storeys=8)) == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize("hinges", ["independent", "interacting"])
def test_columns_on_the_edges_are_part_of_the_section(hinges):
    model = frame([wall()], storeys=4, columns=[COLUMN], column_hinges=hinges, shear_deformation=False, mass=2000 / 8)
    column = members(model).columns[0].section.stiffnesses[:2] if members(model).columns else (E / 4, E * 0.5**4 / 12)
    rigidity = E * 0.2 * 4**3 / 12 + 2 * (column[0] * 2**2 + column[1])
    one = 14**3 / (3 * rigidity) + 1.2 * 14 / (G * 0.2 * 4.5)
    assert top_flexibility(model) == pytest.approx(one / 2, rel=1e-3)


@pytest.mark.parametrize("under", [0, 1])
def test_a_low_wall_yields_at_its_foot_also_over_a_stronger_storey(under):
    weak = COLUMN.replace(yield_moment=0.01)
    model = frame([wall(strength=1e5)], columns=[weak], post_yield_ratio=0)
    strong = model.storeys[0].replace(columns=[weak.replace(bars_x="6-D32", bars_y="6-D32")])
    model = model.replace(storeys=[strong] * under + list(model.storeys))
    moment = 4 * (COLUMN_BARS * 379.5e3 + 0.004 * 0.2 * 3.5 * WEB_STRESS / 2 + 50 * GRAVITY / 4)
    assert yure.pushover(model, "triangular", until_drift=0.02).storey_shears[-1, -1] == pytest.approx(
        2 * moment / 3.5, rel=1e-3
    )
    assert members(model).panels[-1].yield_moment == pytest.approx(moment)


@pytest.mark.parametrize("mass", [20, 400, 1200])
def test_a_free_end_has_the_strength_of_the_stress_block(mass):
    model = frame(*apart(strength=1e5), mass=mass, post_yield_ratio=0)
    weight, bars = 2 * members(model).axial_force[1, 1, 0], 0.004 * 0.2 * WEB_STRESS
    depth = (weight + 4 * bars) / (0.2 * 27e3 + 2 * bars)
    moment = (0.2 * 27e3 + 2 * bars) * depth * (4 - depth) / 2
    shear = yure.pushover(model, "uniform", until_drift=0.02).storey_shears[-1, 0]
    # Seven strips place the compression a little too far in.
    assert 0.94 < shear / (2 * moment / 3.5) <= 1


def test_a_wall_between_stiff_beams_yields_at_its_head_too():
    """Two narrow walls are joined by a beam that neither bends nor yields. It is so long that N hardly changes."""
    beam = yure.Beam(
        direction="x", width=1, depth=1, top="4-D25", bottom="4-D25", stiffness_factor=1e5, yield_moment=1e6
    )
    model = frame([wall(x="1, 3", strength=1e5)], xs=(0, 1, 999, 1000), post_yield_ratio=0, hinges="bilinear")
    columns = [COLUMN.replace(width=0.2, depth=0.2, cover=0.04, bars_x="2-D10", bars_y="2-D10", yield_moment=0.01)]
    model = model.replace(storeys=[model.storeys[0].replace(beams=[beam], columns=columns, mass=0.01)])
    moment = members(model).panels[0].yield_moment
    assert yure.pushover(model, "uniform", until_drift=0.02).storey_shears[-1, 0] == pytest.approx(
        8 * moment / 3.5, rel=0.02
    )


def by_hirosawa(storeys, span=None):
    """A wall 4 m by 200 mm between 500 mm columns, in N and mm. M/Q is `span`, or that of a triangular load."""
    thickness, depth = (200 * 3500 + 2 * 500**2) / 4500, 4250
    span = min(max((span or 3.5 * (2 * storeys + 1) / 3) / 4.5, 1), 3)
    stress = storeys * 25 * GRAVITY * 1e3 / (200 * 4000 + 2 * 500**2)
    concrete = 0.068 * (100 * 8 * 286.5 / (thickness * depth)) ** 0.23 * 45 / math.sqrt(span + 0.12)
    return (concrete + 0.85 * math.sqrt(0.004 * 200 / thickness * 295) + 0.1 * stress) * thickness * 7 / 8 * depth / 1e3


@pytest.mark.parametrize("storeys", [1, 3, 8])
def test_the_shear_strength_is_hirosawas(storeys):
    model = frame([wall()], storeys=storeys, columns=[COLUMN])
    assert members(model).panels[0].spring.yield_force == pytest.approx(by_hirosawa(storeys))


@pytest.mark.parametrize("kind", ["frame", "members"])
@pytest.mark.parametrize(
    ("xs", "bay", "walled", "share"),
    [
        ((0, 4), "1", [0], 1),
        ((0, 4, 8), "1", [0], 1 / 4),
        ((0, 4, 8, 12), "2", [0], 0),
        ((0, 4, 8, 12), "2", [0, 2], 1),
    ],
)
def test_the_shear_span_counts_the_overturning_that_a_frame_above_brings_down(kind, xs, bay, walled, share):
    """Four storeys have M/Q = 10.5 m, and one 3.5 m. An outer column's force M/8 acts 2 m from the wall's centre."""
    beams = [yure.Beam(direction=axis, width=0.3, depth=0.6, top="3-D22", bottom="3-D22") for axis in "xy"]
    model = frame([], xs=xs, storeys=4, columns=[COLUMN], mass=1e-3)
    storeys = [
        each.replace(beams=beams, walls=[wall(x=bay)] * (number in walled)) for number, each in enumerate(model.storeys)
    ]
    laws = assemble(of_kind(model.replace(storeys=storeys), kind)).outputs.laws
    strength = next(each.yield_force for each in laws if isinstance(each, yure.Muto))
    assert strength == pytest.approx(by_hirosawa(0, 3.5 + share * 7), rel=1e-4)


def test_passing_the_shear_strength_is_shear_failure_and_the_columns_add_nothing_to_it():
    model = frame([wall()], columns=[COLUMN.replace(bars_x="6-D32", bars_y="6-D32")], post_yield_ratio=0)
    path = yure.pushover(model, "uniform", until_drift=0.01)
    assert path.storey_shears[:, 0].max() == pytest.approx(2 * members(model).panels[0].spring.yield_force, rel=1e-4)
    assert "frame.wall-shear" in codes(path) and "frame.wall-shear" not in codes(
        yure.pushover(model, until_drift=0.003)
    )


@pytest.mark.parametrize(("width", "height", "strength"), [(1.0, 0.875, 0.75), (1.6, 0.35, 0.6), (0.4, 1.4, 0.6)])
def test_an_opening_reduces_stiffness_and_strength(width, height, strength):
    whole, opened = (
        members(frame([each], columns=[COLUMN])).panels[0]
        for each in (wall(), wall(opening_width=width, opening_height=height))
    )
    assert opened.spring.stiffness / whole.spring.stiffness == pytest.approx(1 - 1.25 * math.sqrt(width * height / 14))
    assert opened.spring.yield_force / whole.spring.yield_force == pytest.approx(strength, rel=0.01)
    assert opened.yield_moment < whole.yield_moment


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"opening_width": 2.0, "opening_height": 2.0}, r"walls\[1\].opening_width.*0.53"),
        ({"opening_width": 0.1, "opening_height": 3.6}, r"walls\[1\].opening_height.*3.5 m"),
        ({"opening_width": 1.0}, "opening_height.*needs a width and a height"),
        ({"end_bars": "D16"}, "end_bars"),
    ],
)
def test_a_wrong_wall_is_refused_at_its_place(fields, words):
    with pytest.raises(yure.InputError, match=words):
        yure.modes(frame([wall(**fields)], columns=[COLUMN]))


def test_a_beam_at_a_walls_edge_is_fixed_there():
    """A propped cantilever: the wall hardly turns, and the far column is pinned by its want of strength."""
    beam = yure.Beam(direction="x", x="2", width=0.3, depth=0.5, top="3-D22", bottom="3-D22")
    model = frame([wall(x="1")], xs=(0, 6, 9), storeys=3, columns=[COLUMN], hinges="bilinear", rigid_zones=False)
    model = model.replace(storeys=[each.replace(beams=[beam]) for each in model.storeys])
    held = yure.Beam(direction="x", x="1", width=5, depth=0.5, top="3-D22", bottom="3-D22", stiffness_factor=1e5)
    rigid = model.replace(storeys=[each.replace(beams=[beam, held]) for each in model.storeys])
    assert top_flexibility(rigid) == pytest.approx(top_flexibility(model), rel=1e-9)


def test_ductility_and_strain_follow_from_the_rotation_of_the_hinge():
    """The wall turns about its compressed end. The hinge is half as high as the wall is long: 2.25 m."""
    model = frame([wall(strength=1e5)], columns=[COLUMN.replace(yield_moment=0.01)], post_yield_ratio=0)
    first, last = (yure.pushover(model, "uniform", until_drift=each) for each in (0.01, 0.02))
    edge = members(model).edges[0].spring
    gained = [
        each.springs.largest_ductilities(each.deformations)[each.springs.wall_edges].max() for each in (first, last)
    ]
    assert gained[1] - gained[0] == pytest.approx(0.01 * 4 / 2.25 / (edge.yield_point[0] / edge.length), rel=1e-3)


def test_a_heavily_loaded_free_end_crushes():
    light, heavy = (frame(*apart(strength=1e5), mass=mass) for mass in (20, 1500))
    assert "wall.crushing" not in codes(yure.pushover(light, until_drift=0.004))
    assert "wall.crushing" in codes(yure.pushover(heavy, until_drift=0.01))


@pytest.mark.slow
def test_a_building_of_walls_alone_goes_through_every_kind_of_run():
    model = frame([wall(), wall("y", opening_width=1.0, opening_height=1.0)], storeys=3, mass=150)
    result = yure.time_history(model, pulse(4.0), scale=2, p_delta=True)
    assert not nonsense(result) and result.tables() and result.figures()
    check = yure.design_check(model, [pulse(4.0)], pgv=0.25, member_limit=4, ductility_limit=2)
    assert check.tables() and yure.condense(model).storeys


@pytest.mark.parametrize("name", walled_frames.CASES)
def test_walled_frames_agree_with_opensees_in_a_push(name):
    assert walled_frames.pushed(name) == pytest.approx(reference("walls")[name]["pushed"], rel=0.1)


@pytest.mark.slow
@pytest.mark.parametrize("name", walled_frames.CASES)
def test_walled_frames_agree_with_opensees_in_a_history(name):
    assert walled_frames.shaken_alike(name) == pytest.approx(reference("walls")[name]["shaken"], rel=0.1)


@pytest.mark.slow
def test_link_beams_between_walls_carry_what_they_do_between_rigid_beams():
    """The moments are those that release 0.2.0 gave with the beams in the walls made rigid, and its wall strength."""
    column = yure.Column(width=0.45, depth=0.45, bars_x="3-D22", bars_y="3-D22")
    link = yure.Beam(name="Link", direction="x", x="2", width=0.4, depth=1.0, top="7/4-D29", bottom="7/4-D29")
    walls = [wall(x="1, 3", thickness=0.25, steel_ratio=0.008, strength=5604)]
    storey = yure.FrameStorey(height=3, mass=120, concrete_strength=27e3, columns=[column], beams=[link], walls=walls)
    model = yure.SpaceFrame(damping=DAMPING, grid_x=(0, 6, 8.5, 14.5), grid_y=(0,), storeys=[storey] * 4)
    push = yure.pushover(model, "triangular", until_drift=0.01)
    moments = abs(push.forces[-1, [name.startswith("Link") for name in push.springs.names]]).reshape(4, 2).mean(axis=1)
    assert (moments.min(), moments.max()) == pytest.approx((1441, 1520), rel=0.1)


@pytest.mark.parametrize("kind", ["frame", "members"])
def test_a_strength_entered_in_newtons_voids_the_result(kind):
    def voids(strength):
        found = yure.modes(of_kind(frame([wall(strength=strength), wall("y")]), kind))
        return [each.code for each in found.notices if each.weight == "void"]

    assert voids(2e3) == [] and voids(2e6) == ["wall.strength-unit"]
