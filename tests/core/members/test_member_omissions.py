"""Slack braces, lines without columns, and moments between a member's ends, none of which may lead to "met"."""

import math

import numpy as np
import pytest

import yure
from support import member_cases as cases
from support.records import DATA
from yure.analysis.check.interaction import with_interaction
from yure.analysis.members.ratios import ratios_of
from yure.model.members.unbraced import shear_spans

DAMPING = yure.Damping(kind="initial", ratio=0.02)
BOX = yure.BoxSection(name="S", depth=0.2, width=0.2, wall=0.009, steel="BCR295")
PINS = {"release_start": ("my", "mz"), "release_end": ("my", "mz")}


def codes(result):
    return {each.code for each in result.notices}


def short():
    return yure.trimmed(cases.motion(), 0, 4)


def one_bay(**changes):
    design = {"spans_x": [7.5], "spans_y": [7.5], "heights": [4.0], "floor_loads": [8.0]}
    sizes = {"columns": [{"size": "B-450x22"}], "beams": [{"size": "H-300x150x6.5x9", "ends": "pinned"}]}
    return yure.steel_frame(**design | sizes | changes)


def ratios(result):
    return ratios_of(result.model, result.springs.member_index, result.members.envelopes)


@pytest.mark.parametrize("kind", ["tangent", "initial", "modal"])
def test_stretched_rods_void_a_verdict_under_any_damping(kind):
    model = one_bay(
        base="pinned",
        beams=[{"size": "H-500x200x10x16", "ends": "pinned"}],
        braces=[{"direction": each, "layout": "x", "kind": "tension-only", "size": "φ-25"} for each in "xy"],
        damping=yure.Damping(kind=kind, ratio=0.02),
    )
    at_yield = 0.01
    for _ in range(3):
        at_yield /= yure.time_history(model, short(), scale=at_yield).members.envelopes.brace_ductilities.max()
    for share, found in ((0.9, set()), (1.1, {"history.slip"}), (3, {"history.slip", "history.slack-braces"})):
        assert codes(yure.time_history(model, short(), scale=share * at_yield)) - {"history.ends-early"} == found
    for share, limits, passes in ((1.1, {}, True), (1.1, {"residual_limit": 0.1}, False), (3, {}, False)):
        check = yure.design_check(model, [short().scaled(share * at_yield)], drift_limit=0.1, **limits)
        assert bool(check.passed) == passes
    assert "study.strength" in codes(yure.ida(model, [short()], [3 * at_yield]))


def test_a_study_of_a_slip_spring_doubts_tangent_damping():
    spring = yure.Slip(stiffness=100, crack_force=1, yield_force=3, yield_deformation=0.1, post_yield_ratio=0.01)
    for kind, scale, is_doubted in (("tangent", 1, True), ("tangent", 1e-3, False), ("initial", 1, False)):
        model = yure.Oscillator(mass=1, spring=spring, damping=yure.Damping(kind=kind, ratio=0.02))
        assert ("study.slip" in codes(yure.ida(model, [short()], [scale]))) == is_doubted


def round_a_core():
    """A twisting floor of three bays each way on its four inner columns, and the outer columns that were taken out."""
    model = one_bay(spans_x=[10, 6, 10], spans_y=[8, 6, 8], beams=[{"size": "H-900x300x16x28", "hinges": "elastic"}])
    columns = [each for each in model.members if not each.load]
    outer = [each for each in columns if each.start[:4] not in ("X2Y2", "X2Y3", "X3Y2", "X3Y3")]
    floor = model.floors[0].replace(centre=(14.3, 12.1))
    members = [each for each in model.members if each not in outer]
    # A support must have something joined to it, so each outer one holds a stub on the ground.
    tips = [each.replace(name=f"{each.name} stub", position=(-1, -1, 0)) for each in model.nodes[:1]]
    members += [each.replace(end=tips[0].name, hinges=None) for each in outer]
    return model.replace(floors=[floor], members=members, nodes=[*model.nodes, *tips]), outer


def drift_along_x(result, y):
    x, _, twist = result.displacement.history[:, 0].T
    return np.abs(x - twist * (y - 12.1)).max() / 4


def test_posts_that_are_entered_as_braces_count_for_the_worst_frame():
    core, outer = round_a_core()
    posts = [each.replace(hinges=None, release_start=("my", "mz", "t"), release_end=("my", "mz")) for each in outer]
    braces = [yure.Brace(start=each.start, end=each.end, section=each.section) for each in outer]
    same, other = (
        yure.time_history(each, short(), scale=0.1).storeys.frame_drift_angle
        for each in (core.replace(members=[*core.members, *posts]), core.replace(braces=braces))
    )
    assert other == pytest.approx(same, rel=1e-3)


@pytest.mark.parametrize("part", ["brace", "damper", "member", "damper on a chevron"])
def test_a_diagonal_on_an_outer_line_counts_for_the_worst_frame(part):
    core, _ = round_a_core()
    damper, ends = yure.OilDamper(stiffness=100, coefficient=1), {"start": "X1Y1-0", "end": "X2Y1-1"}
    thin = yure.GeneralSection(
        name="T", modulus=2e8, shear_modulus=8e7, area=1e-6, inertia_y=1e-9, inertia_z=1e-9, torsion=1e-9
    )
    changes = {
        "brace": {"braces": [yure.Brace(**ends, stiffness=100)]},
        "damper": {"dampers": [yure.between(*ends.values(), damper)]},
        "member": {"members": [*core.members, yure.Member(**ends, section="T")], "sections": [*core.sections, thin]},
        "damper on a chevron": {
            "nodes": [*core.nodes, yure.Node(name="apex", position=(5, 0, 3.9))],
            "braces": [yure.Brace(start=each, end="apex", stiffness=1e5) for each in ("X1Y1-0", "X2Y1-0", "X1Y2-0")],
            "dampers": [yure.between("apex", "X2Y1-1", damper)],
        },
    }
    along_x = yure.Motion.of([short().acceleration[0], 0 * short().acceleration[0]], short().dt)
    result = yure.time_history(core.replace(**changes[part]), along_x, scale=0.1)
    assert drift_along_x(result, 0) > 1.05 * max(drift_along_x(result, 8), drift_along_x(result, 14))
    assert result.storeys.frame_drift_angle == pytest.approx([drift_along_x(result, 0)], rel=1e-3)


def test_a_damper_across_an_isolation_storey_has_no_drift_angle():
    rubber = yure.BilinearBearing(stiffness=2500, yield_force=40, post_yield_ratio=0.1)
    model = one_bay(bearings=[{"device": rubber, "vertical_stiffness": 2e6}], clearance=1.0)
    damper = yure.between("X1Y1-F", "X2Y1-0", yure.OilDamper(stiffness=1e4, coefficient=100))
    assert model.replace(dampers=[damper]).columns == model.columns


def strut(hinges, load):
    """A pin-ended member of 4 m that holds a mass of 100 t along its own line."""
    nodes = [
        yure.Node(name="a", position=(0, 0, 0), support="fixed"),
        yure.Node(name="b", position=(4, 0, 0), support="fixed", springs={"x": 0}, mass=100, load=(0, 0, -981)),
    ]
    members = [yure.Member(start="a", end="b", section="S", hinges=hinges, load=load, **PINS)]
    return yure.MemberModel(damping=DAMPING, sections=[BOX], nodes=nodes, members=members)


@pytest.mark.parametrize(("share", "is_void"), [(0.97, False), (1.03, True)])
def test_a_beam_between_pins_has_no_margin_on_its_strength(share, is_void):
    load = share * 8 * BOX.shape.plastic_y * BOX.strength / 4**2
    assert ("members.span" in codes(yure.static(strut("bilinear", (0, 0, -load))))) == is_void


def gable(tie=False, **floor):
    points = [(0, 0), (0, 5), (12, 8), (24, 5), (24, 0)]
    nodes = [
        yure.Node(name=f"{name}{y}", position=(x, y, z), support=None if z else "fixed")
        for y in (0, 6)
        for name, (x, z) in zip("abcde", points, strict=True)
    ]
    ends = [(f"{one}{y}", f"{other}{y}") for y in (0, 6) for one, other in ["ab", "bc", "cd", "de", *["bd"] * tie]]
    ends += [(f"{each}0", f"{each}6") for each in "bcd"]
    members = [yure.Member(start=start, end=end, section="S") for start, end in ends]
    floors = [{"level": 5, "mass": 10, "inertia": 500, "centre": (12, 3), **floor}]
    return yure.MemberModel(damping=DAMPING, sections=[BOX], nodes=nodes, members=members, floors=floors)


def test_a_floor_may_not_stand_in_for_the_tie_of_a_gable():
    assert {each.code: each.weight for each in gable().notices}["members.thrust"] == "void"
    assert "members.thrust" not in codes(gable(tie=True)) | codes(gable(nodes=["b0", "b6"]))


@pytest.mark.parametrize("overhang", [3, -3], ids=["canopy", "gallery"])
def test_a_beam_that_does_not_cross_the_span_is_no_tie(overhang):
    model, sides = (
        gable(),
        [(f"{name}{y}", x, y) for y in (0, 6) for name, x in (("b", -overhang), ("d", 24 + overhang))],
    )
    nodes = [yure.Node(name=f"{name}'", position=(x, y, 5)) for name, x, y in sides]
    beams = [yure.Member(start=name, end=f"{name}'", section="S") for name, *_ in sides]
    assert "members.thrust" in codes(model.replace(nodes=[*model.nodes, *nodes], members=[*model.members, *beams]))


@pytest.mark.parametrize(("share", "is_void"), [(0.95, False), (1.02, True)])
def test_a_cantilever_that_only_hardening_holds_up_voids_a_check(share, is_void):
    model, load = gable(tie=True), share * 2 * BOX.shape.plastic_y * BOX.strength / 3**2
    beam = yure.Member(start="b0", end="tip", section="S", hinges="bilinear", load=(0, 0, -load))
    tip = yure.Node(name="tip", position=(-3, 0, 5))
    model = model.replace(nodes=[*model.nodes, tip], members=[*model.members, beam])
    for result in yure.static(model), yure.design_check(model, [short()], pgv=0.01):
        assert ("members.gravity-yield" in codes(result)) == is_void


@pytest.mark.parametrize("hinges", ["bilinear", "interacting", None])
def test_a_struts_span_is_held_to_its_strength_under_the_seismic_axial_force(hinges):
    model, squash = strut(hinges, (0, 0, -45)), BOX.squash_load
    small = yure.time_history(model, short(), scale=0.01).members.envelopes.basic_forces[0, 0]
    result = yure.time_history(model, short(), scale=0.01 * 0.5 * squash / np.abs(small).max())
    least, greatest = result.members.envelopes.basic_forces[0, 0]
    # Timoshenko's beam-column under a uniform load.
    u = 2 * math.sqrt(-least / BOX.elasticity.bending[0])
    moment = 45 * 4**2 / 8 * 2 * (1 / math.cos(u) - 1) / u**2
    strength = BOX.shape.plastic_y * BOX.strength * 1.18 * (1 - max(-least, greatest) / squash)
    assert ratios(result).member_ductilities(result.members.envelopes) == pytest.approx([moment / strength], rel=0.003)
    assert moment / strength > 1.1 and codes(result) & {"members.span", "members.elastic"}


@pytest.mark.parametrize("hinges", ["bilinear", None])
def test_a_divided_strut_bows_over_its_whole_length(hinges):
    whole = strut(hinges, (0, 0, -20))
    whole = whole.replace(nodes=[whole.nodes[0], whole.nodes[1].replace(load=(-600, 0, -981))])
    halves = [
        whole.members[0].replace(end="c", release_end=None),
        whole.members[0].replace(start="c", release_start=None),
    ]
    divided = whole.replace(nodes=[*whole.nodes, yure.Node(name="c", position=(2, 0, 0))], members=halves)
    same, other = (with_interaction(yure.time_history(each, short(), scale=1e-6))[0] for each in (whole, divided))
    assert other == pytest.approx(same, rel=0.01)


def test_a_span_is_held_to_the_resultant_of_both_planes():
    result = yure.time_history(strut("bilinear", (0, 30, -40)), short(), scale=1e-6)
    assert ratios(result).span == pytest.approx([50 * 4**2 / 8 / (BOX.shape.plastic_y * BOX.strength)], rel=1e-3)


@pytest.mark.parametrize("span_y", [7.5, 5.0])
def test_a_simple_beam_is_judged_under_the_slabs_triangle_or_trapezoid(span_y):
    model = one_bay(spans_y=[span_y])
    section = next(each for each in model.sections if each.kind == "h")
    moment = 8 * span_y / 2 * (3 * 7.5**2 - span_y**2) / 24
    ratio = moment / (section.shape.plastic_y * section.strength)
    check = yure.design_check(model, [short().scaled(0.01)], member_limit=1)
    assert check.envelope("member_ductility", 0) == pytest.approx([ratio], rel=1e-3)
    assert bool(check.passed) == (ratio < 1) == (span_y < 7.5)


def test_a_fixed_end_is_judged_under_the_slabs_triangle():
    model = one_bay(columns=[{"size": "B-900x40"}], beams=[{"size": "H-300x150x6.5x9"}])
    section = next(each for each in model.sections if each.kind == "h")
    ratio = 5 / 96 * (8 * 7.5 / 2) * 7.5**2 / (section.shape.plastic_y * section.strength)
    for share in (0.97, 1.03):
        check = yure.design_check(model, [short().scaled(1e-4)], member_limit=share * ratio)
        assert ("unshown.interaction" in codes(check)) == (share < 1)


def test_a_slab_adds_the_same_to_a_divided_beam_and_nothing_where_it_spans_one_way():
    whole = one_bay()
    damper = {"direction": "x", "layout": "chevron", "device": yure.OilDamper(stiffness=1e4, coefficient=100)}
    assert one_bay(dampers=[damper]).slab_moments.max(axis=(1, 2))[4:] == pytest.approx([whole.slab_moments.max()] * 6)
    members = [each.replace(load=None) if each.start[:2] == each.end[:2] else each for each in whole.members]
    assert not whole.replace(members=members).slab_moments.any()


def test_the_energy_estimate_refuses_a_frame_in_which_nothing_yields():
    model = one_bay()
    with pytest.raises(yure.InputError, match="never yields"):
        yure.energy_estimate(model.replace(members=[each.replace(hinges=None) for each in model.members]), short())


@pytest.mark.parametrize(("ties", "pins", "leans"), [(4, {}, False), (4, PINS, True), (1, {}, True)])
def test_only_rigid_beams_both_ways_keep_a_column_under_a_bearing_from_leaning(ties, pins, leans):
    rubber = yure.BilinearBearing(stiffness=1000, yield_force=10, post_yield_ratio=0.1)
    model = one_bay(
        beams=[{"size": "H-600x200x11x17"}],
        floor_loads=[20.0],
        bearings=[{"device": rubber, "vertical_stiffness": 2e6}],
        clearance=2.0,
    )
    feet, ring = [each for each in model.nodes if each.support], ["X1Y1-F", "X2Y1-F", "X2Y2-F", "X1Y2-F"]
    nodes = [each.replace(support=None) for each in model.nodes]
    nodes += [each.replace(name=f"under {each.name}", position=(*each.position[:2], -4)) for each in feet]
    section = model.members[0].section
    added = [yure.Member(start=f"under {each}", end=each, section=section) for each in ring]
    pairs = list(zip(ring, ring[1:] + ring[:1], strict=True))[:: 1 if ties == 4 else 2]
    added += [yure.Member(start=start, end=end, section=section, **pins) for start, end in pairs]
    result = yure.time_history(model.replace(nodes=nodes, members=[*model.members, *added]), short())
    assert ("members.bearing-on-column" in codes(result)) == leans


def post(section, hinges, pull):
    """The ratios of a cantilever 3 m high, as if a run had taken its N from 500 kN of compression to `pull`."""
    nodes = [
        yure.Node(name="foot", position=(0, 0, 0), support="fixed"),
        yure.Node(name="head", position=(0, 0, 3), mass=51, load=(10, 10, -500)),
    ]
    members = [yure.Member(start="foot", end="head", section="S", hinges=hinges)]
    model = yure.MemberModel(damping=DAMPING, sections=[section], nodes=nodes, members=members)
    result = yure.time_history(model, short(), scale=1e-9)
    forces = result.members.envelopes.basic_forces.copy()
    forces[0, 0] = sorted((-500, pull))
    return ratios_of(model, result.springs.member_index, result.members.envelopes.replace(basic_forces=forces))


CONCRETE = yure.ConcreteColumn(name="S", concrete_strength=30e3, width=0.6, depth=0.6, bars_x="4-D25", bars_y="4-D25")


@pytest.mark.parametrize("given", [{}, {"yield_moment": 900.0}, {"yield_moment_y": 300.0, "yield_moment_z": 400.0}])
def test_a_concrete_columns_given_moment_falls_with_its_axial_force(given):
    of_bars = 0.8 * 4 * 506.7e-6 * 379.5e3 * 0.6
    left = of_bars / (of_bars + 0.5 * 500 * 0.6 * (1 - 500 / 10_800))
    assert post(CONCRETE.replace(**given), "takeda", 0.0).strength_share == pytest.approx([left])


@pytest.mark.parametrize(("given", "squash"), [(None, 300 / 0.1), (4000.0, 4000.0)])
def test_a_general_section_loses_strength_and_buckles_under_axial_force(given, squash):
    sizes = {"area": 0.01, "inertia_y": 1e-4, "inertia_z": 1e-4, "torsion": 1e-4, "modulus": 2e8, "shear_modulus": 8e7}
    section = yure.GeneralSection(name="S", yield_moment_y=300, yield_moment_z=300, axial_strength=given, **sizes)
    found = post(section, "bilinear", 2000.0)
    assert found.strength_share == pytest.approx([1.18 * (1 - 2000 / squash) / min(1.18 * (1 - 500 / squash), 1)])
    assert found.buckling == pytest.approx([2000 / squash])


@pytest.mark.parametrize(("factor", "planes"), [(1.0, 2), (0.99, 2), (0.7, 1)])
def test_a_stiffness_factor_allows_for_cracking_about_y_alone(factor, planes):
    section = CONCRETE.replace(stiffness_factor=factor, yield_moment=100.0)
    assert post(section, None, -500.0).uncracked == pytest.approx([30 / 100 * math.sqrt(planes)])


@pytest.mark.parametrize(("height", "pieces", "is_held"), [(8.0, 1, True), (8.0, 2, True), (4.0, 1, False)])
def test_a_takeda_column_yields_at_the_drift_of_its_shear_span(height, pieces, is_held):
    section = CONCRETE.replace(yield_stiffness_ratio=0.25, yield_moment=400.0)
    nodes = [{"name": str(at), "position": (0, 0, height * at / pieces)} for at in range(pieces + 1)]
    nodes[0]["support"] = "fixed"
    nodes[-1] |= {"support": "fixed", "springs": dict.fromkeys(("x", "y", "z", "rz"), 0)} if is_held else {}
    model = yure.MemberModel(
        damping=DAMPING,
        sections=[section],
        nodes=nodes,
        members=[{"start": str(at), "end": str(at + 1), "section": "S", "hinges": "takeda"} for at in range(pieces)],
        floors=[{"level": height, "mass": 100, "inertia": 100, "centre": (0, 0)}],
    )
    push = yure.pushover(model, until_drift=0.02, steps=400)
    reached = np.interp(0.999 * 400 / 4, push.storey_shears[:, 0], push.storey_drifts[:, 0]) / height
    # Shear deformation adds under 1 %.
    assert reached == pytest.approx(400 * 4 / (3 * section.elasticity.bending[0] * 0.25), rel=0.01)


@pytest.mark.parametrize("has_zones", [True, False])
def test_a_converted_frames_short_columns_fail_in_shear_over_their_clear_length(has_zones):
    frame = yure.load_model(DATA / "verdicts" / "short-columns.toml").replace(rigid_zones=has_zones)
    with pytest.warns(UserWarning):
        model = yure.to_members(frame)
    (failure,) = (each for each in yure.pushover(model, "ai", until_drift=0.01).notices if each.code == "members.shear")
    # ΣMy/h₀ over Qsu
    assert failure.values["ratio"] == pytest.approx(1540 / 1428, rel=0.02)


@pytest.mark.parametrize("floor", [5.0, 9.0], ids=["penthouse", "mezzanine"])
def test_node_masses_off_the_floors_count_in_the_base_shear_and_the_overturning_moment(floor):
    nodes = [{"name": "0.0", "position": (0, 0, 0), "support": "fixed"}]
    nodes += [{"name": str(z), "position": (0, 0, z), "mass": None if z == floor else 1.0} for z in (5.0, 9.0)]
    model = yure.MemberModel(
        damping=DAMPING,
        sections=[BOX.replace(depth=0.5, width=0.5, wall=0.02)],
        nodes=nodes,
        members=[{"name": b, "start": a, "end": b, "section": "S"} for a, b in (("0.0", "5.0"), ("5.0", "9.0"))],
        floors=[{"level": floor, "mass": 1, "inertia": 1, "centre": (0, 0)}],
    )
    result = yure.time_history(model, short())
    at_foot = np.asarray(result.member("5.0").end_forces)
    shear, moment = (np.linalg.norm(at_foot[:, each], axis=1).max() for each in (slice(1, 3), slice(4, 6)))
    assert result.storeys.shear[0] == pytest.approx(shear, rel=0.01)
    assert result.storeys.shear_coefficient[0] == pytest.approx(shear / (2 * 9.80665), rel=0.01)
    assert 0.99 * moment < result.storeys.overturning[0] < 1.3 * moment


@pytest.mark.parametrize(
    ("beam", "level", "spans"),
    [
        ({}, 2, (3, 6)),
        (PINS, 2, (6, 6)),
        ({"section": "S"}, 2, (6, 6)),
        ({}, 1, (1.5, 6)),
    ],
    ids=["rigid", "pinned", "slender", "halfway"],
)
def test_a_beam_shortens_a_columns_shear_span_only_in_the_plane_that_it_restrains(beam, level, spans):
    """Two cantilevers 6 m high, with one beam along X."""
    nodes = [
        {"name": f"{x}-{k}", "position": (x, 0, 3 * k), "support": None if k else "fixed", "mass": 1.0 if k else None}
        for x in (0, 6)
        for k in range(3)
    ]
    members = [{"start": f"{x}-{k}", "end": f"{x}-{k + 1}", "section": "C"} for x in (0, 6) for k in range(2)]
    members.append({"start": f"0-{level}", "end": f"6-{level}", "section": "C"} | beam)
    model = yure.MemberModel(damping=DAMPING, sections=[CONCRETE.replace(name="C"), BOX], nodes=nodes, members=members)
    rigidities = np.array([each.elasticity.bending for each in model.member_sections])
    is_released = np.zeros((5, 2, 2), dtype=bool)
    is_released[4] = beam is PINS
    found = shear_spans(model.geometry, rigidities, is_released, model.geometry.is_supported)[0, :, 0]
    in_plane = int(np.abs(model.geometry.members.axes[0, 1:, 1]).argmax())
    assert (found[in_plane], found[1 - in_plane]) == pytest.approx(spans)


@pytest.mark.parametrize(("hinges", "is_void"), [("takeda", False), ("interacting", True)])
def test_a_concrete_beam_of_fibres_in_a_rigid_floor_voids_a_result(hinges, is_void):
    nodes = [
        {"name": f"{x}-{z}", "position": (x, 0, z), "support": None if z else "fixed"} for x in (0, 6) for z in (0, 3)
    ]
    members = [{"start": f"{x}-0", "end": f"{x}-3", "section": "C", "hinges": "interacting"} for x in (0, 6)]
    model = yure.MemberModel(
        damping=DAMPING,
        sections=[CONCRETE.replace(name="C")],
        nodes=nodes,
        members=[*members, {"start": "0-3", "end": "6-3", "section": "C", "hinges": hinges}],
        floors=[{"level": 3, "mass": 10, "inertia": 30, "centre": (3, 0)}],
    )
    weights = {each.code: each.weight for each in yure.modes(model).notices}
    assert weights.get("members.restrained") == ("void" if is_void else None)


def test_a_bearings_moment_reaches_the_beams_through_a_stub():
    model = yure.steel_frame(
        spans_x=[7],
        spans_y=[7],
        storeys=1,
        heights=[4],
        floor_loads=[8],
        base_load=10,
        bearing_height=1.2,
        columns=[{"size": "B-550x25"}],
        beams=[{"size": "H-400x200x8x13"}],
        bearings=[
            {
                "kind": "bilinear",
                "stiffness": 7000,
                "yield_force": 45,
                "post_yield_ratio": 0.1,
                "vertical_stiffness": 2e6,
            }
        ],
    )
    heads = [each for each in model.nodes if each.name in {bearing.end for bearing in model.bearings}]
    stubbed = model.replace(
        nodes=[
            *model.nodes,
            *(
                {"name": f"{each.name}s", "position": np.subtract(each.position, (0, 0, 0.7)).tolist()}
                for each in heads
            ),
        ],
        members=[
            *model.members,
            *({"start": f"{each.name}s", "end": each.name, "section": model.sections[0].name} for each in heads),
        ],
        bearings=[each.replace(end=f"{each.end}s") for each in model.bearings],
    )
    result = yure.time_history(stubbed, short())
    found = ratios_of(stubbed, result.springs.member_index, result.members.envelopes).from_bearings
    # The same moments as static loads, all about Y.
    moments = dict(zip((each.end for each in stubbed.bearings), result.members.envelopes.bearing_moments, strict=True))
    loaded = stubbed.replace(
        nodes=[
            each.replace(load=(0, 0, 0, 0, moments[each.name], 0)) if each.name in moments else each
            for each in stubbed.nodes
        ]
    )
    added = np.abs(yure.static(loaded).member_forces - yure.static(stubbed).member_forces).reshape(-1, 12)[:, [4, 10]]
    beams = np.flatnonzero(~stubbed.geometry.members.is_steep)
    section = stubbed.member_sections[beams[0]]
    assert found[beams].max() == pytest.approx(
        added[beams].max() / (section.shape.plastic_y * section.strength), rel=0.05
    )
