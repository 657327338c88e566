"""What a member model leaves out, or a storey's floors do not show, must not lead to "met"."""

import itertools
import math

import numpy as np
import pytest

import yure
from support import member_cases as cases
from yure.analysis.history.beam_inertia import added_ductilities
from yure.analysis.members.ratios import ratios_of

PLAN = {"A": (0, 0), "B": (6, 0), "C": (6, 6), "D": (0, 6)}
DAMPING = yure.Damping(kind="initial", ratio=0.02)
BOX = yure.BoxSection(name="C", depth=0.35, width=0.35, wall=0.012, steel="BCR295")
RUBBER = yure.BilinearBearing(stiffness=2500, yield_force=40, post_yield_ratio=0.1, rubber_thickness=0.3)


def codes(result):
    return {each.code for each in result.notices}


def short(vertical=None):
    x, y = yure.trimmed(cases.motion(), 0, 6).acceleration
    return yure.Motion.of([0.5 * x, 0.5 * y], cases.motion().dt, None if vertical is None else vertical * y)


def on_column_heads():
    """Four cantilevers of 4 m each hold a bearing, under a floor of 400 t."""
    nodes, members = [], []
    for (name, (x, y)), following in zip(PLAN.items(), "BCDA", strict=True):
        nodes += [
            yure.Node(name=f"{name}0", position=(x, y, 0), support="fixed"),
            yure.Node(name=f"{name}1", position=(x, y, 4)),
            yure.Node(name=f"{name}2", position=(x, y, 4.6), load=(0, 0, -981)),
        ]
        members += [
            yure.Member(start=start, end=end, section="C", hinges="bilinear")
            for start, end in ((f"{name}0", f"{name}1"), (f"{name}2", f"{following}2"))
        ]
    bearings = [yure.between(f"{name}1", f"{name}2", RUBBER, 2e6) for name in PLAN]
    floors = [yure.Floor(level=4.6, mass=400, inertia=2400, centre=(3, 3), clearance=1.0)]
    return yure.MemberModel(
        damping=DAMPING, sections=[BOX], nodes=nodes, members=members, bearings=bearings, floors=floors
    )


def test_columns_under_bearings_have_a_drift_angle_and_lack_the_bearings_moment():
    result = yure.time_history(on_column_heads(), short())
    leaning = np.abs(result.node("A1").displacement[:, :2]).max() / 4
    assert result.storeys.frame_drift_angle[0] == pytest.approx(leaning, rel=0.01) and np.isnan(
        result.storeys.drift_angle[0]
    )
    least = 981 * result.storeys.bearing_displacement[0] / 2
    assert least <= result.members.envelopes.bearing_moments[0] < 1.7 * least
    check = yure.design_check(on_column_heads(), [short()], angles=[0.0], drift_limit=0.9 * leaning)
    assert [each.passed for each in check.verdicts if each.quantity == "frame_drift_angle"] == [False]
    assert "members.bearing-on-column" in codes(check)


def test_a_column_that_stands_on_a_beam_counts_for_the_worst_frame():
    plain = cases.frame(storeys=1, heights=[4.0])
    feet = [each for each in plain.nodes if each.support and each.position[0] == 14]
    nodes = [each.replace(support=None) if each in feet else each for each in plain.nodes]
    nodes += [each.replace(name=f"pile {each.name}", position=(13.5, *each.position[1:])) for each in feet]
    beams = [yure.Member(start=f"pile {each.name}", end=each.name, section="F") for each in feet]
    stiff = BOX.replace(name="F", depth=3.0, width=3.0, wall=0.2)
    offset = plain.replace(nodes=nodes, members=[*plain.members, *beams], sections=[*plain.sections, stiff])
    across = yure.Motion.of([0 * short().acceleration[0], short().acceleration[0]], short().dt)
    same, other = (yure.time_history(each, across).storeys.frame_drift_angle for each in (plain, offset))
    assert other == pytest.approx(same, rel=0.01)


def test_a_bearing_on_a_pinned_support_is_named():
    model = cases.MODELS["sliders"]()
    pinned = model.replace(nodes=[model.nodes[0].replace(support="pinned"), *model.nodes[1:]])
    assert model.nodes[0].support == "fixed" and "members.bearing-turns" not in codes(yure.static(model))
    assert "members.bearing-turns" in codes(yure.static(pinned))


@pytest.mark.parametrize("pieces", [1, 3])
def test_a_post_buckles_over_its_whole_length(pieces):
    post = yure.GeneralSection(
        name="P", modulus=2e8, shear_modulus=8e7, area=0.01, inertia_y=5e-5, inertia_z=2e-5, torsion=1e-5
    )
    euler = math.pi**2 * 2e8 * 2e-5 / 9**2
    for share in (0.98, 1.02):
        nodes = [yure.Node(name=str(each), position=(0, 0, 9 * each / pieces)) for each in range(pieces + 1)]
        nodes[0] = nodes[0].replace(support="pinned")
        nodes[-1] = nodes[-1].replace(support="pinned", springs={"z": 0.0}, load=(0, 0, -share * euler))
        members = [yure.Member(start=str(each), end=str(each + 1), section="P") for each in range(pieces)]
        model = yure.MemberModel(damping=DAMPING, sections=[post], nodes=nodes, members=members)
        assert ("members.buckling" in codes(yure.static(model))) == (share > 1)


def test_a_tube_yields_in_torsion_at_bredts_torque():
    for share in (0.98, 1.02):
        torque = share * 2 * 0.338**2 * 0.012 * 324.5e3 / math.sqrt(3)
        nodes = [
            yure.Node(name="a", position=(0, 0, 0), support="fixed"),
            yure.Node(name="b", position=(3, 0, 0), load=(0, 0, 0, torque, 0, 0)),
        ]
        model = yure.MemberModel(
            damping=DAMPING, sections=[BOX], nodes=nodes, members=[yure.Member(start="a", end="b", section="C")]
        )
        assert ("members.torsion" in codes(yure.static(model))) == (share > 1)


def test_vertical_shaking_needs_the_mass_and_no_excess_of_damping():
    model = cases.frame()
    (notice,) = (each for each in yure.time_history(model, short(1), vertical=True).notices if each.weight == "void")
    modes = yure.modes(model)
    assert notice.code == "vertical.overdamped"
    assert notice.values["actual"] == pytest.approx(0.02 * modes.periods[0] / notice.values["period"], rel=0.01)
    advised = model.replace(damping=model.damping.replace(period=notice.values["period"]))
    assert "vertical.overdamped" not in codes(yure.time_history(advised, short(1), vertical=True))
    light = advised.replace(nodes=[*(each.replace(vertical_mass=None) for each in model.nodes[:-1]), model.nodes[-1]])
    check = yure.design_check(light, [short(1), short(-1)], vertical=True, angles=[0.0], drift_limit=0.1)
    assert not check.passed and "vertical.mass" in codes(check) and len(check.cases) == 2


def test_the_floor_on_held_bearings_is_no_main_mode():
    model = cases.frame(
        storeys=1, heights=[4.0], spans_x=[7.0], bearings=[{"device": RUBBER, "vertical_stiffness": 2e6}], clearance=1.0
    )
    assert not [each for each in yure.modes(model).notices if each.values.get("actual", 0) > 0.1]


def on_footings(model):
    """Stiff concrete ground beams join the columns' feet, on pedestals 1.5 m high."""
    feet = [each for each in model.nodes if each.support]
    nodes = [each.replace(support=None) if each.support else each for each in model.nodes]
    nodes += [each.replace(name=f"{each.name} footing", position=(*each.position[:2], -1.5)) for each in feet]
    pairs = [*((f"{each.name} footing", each.name) for each in feet), *itertools.pairwise(each.name for each in feet)]
    added = [yure.Member(start=start, end=end, section="F", hinges="takeda") for start, end in pairs]
    stiff = yure.ConcreteColumn(
        name="F", concrete_strength=30e3, width=2.0, depth=2.0, bars_x="12-D35", bars_y="12-D35"
    )
    return model.replace(nodes=nodes, members=[*model.members, *added], sections=[*model.sections, stiff])


def test_concrete_footings_change_neither_the_drifts_nor_the_ductilities_of_a_steel_frame():
    plain, founded = cases.frame(), on_footings(cases.frame())
    assert founded.storey_heights == pytest.approx([4.5, 3.8, 3.8])
    same, other = (yure.design_check(each, [short()], angles=[0.0]) for each in (plain, founded))
    for key in ("drift_angle", "frame_drift_angle", "ductility"):
        assert other.envelope(key, 0) == pytest.approx(same.envelope(key, 0), rel=0.03)
    kinds = [[each.spring.kind for each in yure.condense(model, "shear").storeys] for model in (plain, founded)]
    assert kinds[0] == kinds[1] and {*kinds[1]} <= {"bilinear", "steel-trilinear"}


def test_a_study_has_the_doubts_and_the_ductility_of_its_time_histories():
    rods = cases.MODELS["tension-only braces"]()
    assert "history.slack-braces" in codes(yure.time_history(rods, short(), scale=2))
    assert "study.strength" in codes(yure.ida(rods, [short()], [2.0])) - codes(yure.ida(rods, [short()], [0.1]))
    struts = cases.frame(storeys=1, heights=[4.0], braces=[{"direction": "x", "kind": "buckling", "size": "φ-165.2x5"}])
    assert "history.brace-dashpots" in codes(yure.time_history(struts, short(), scale=12))
    assert "study.dashpots" in codes(yure.ida(struts, [short()], [12.0])) - codes(yure.ida(struts, [short()], [0.1]))
    elastic = rods.replace(braces=[], members=[each.replace(hinges=None) for each in rods.members])
    study, history = yure.ida(elastic, [short()], [0.3]), yure.time_history(elastic, short(), scale=0.3)
    assert study.runs.demand("ductility") == pytest.approx([history.storeys.member_ductility.max()])
    assert "study.strength" in codes(yure.ida(on_column_heads(), [short()], [1.0]))


def test_the_energy_estimate_names_members_that_fail_before_its_ductility():
    model = cases.frame(columns=[{"size": "□-250x250x16"}])
    thin = model.replace(sections=[each.replace(web=0.001) if each.kind == "h" else each for each in model.sections])
    assert "members.shear" in codes(yure.energy_estimate(thin, short())) - codes(yure.energy_estimate(model, short()))


def test_a_cantilever_buckles_over_twice_its_length_and_holds_nothing():
    places = {"foot": (0, 0, 0), "middle": (0, 0, 4), "head": (0, 0, 8), "tip": (0.5, 0, 4), "mast": (0, 0, 11)}
    nodes = [
        yure.Node(name=key, position=each, support="fixed" if key in ("foot", "head") else None)
        for key, each in places.items()
    ]
    pairs = ("foot", "middle"), ("middle", "head"), ("middle", "tip"), ("head", "mast")
    members = [yure.Member(start=start, end=end, section="C") for start, end in pairs]
    model = yure.MemberModel(damping=DAMPING, sections=[BOX], nodes=nodes, members=members)
    assert model.unbraced_lengths.tolist() == [[8, 8], [8, 8], [1, 1], [6, 6]]
    leaning = model.replace(
        sections=[BOX.replace(width=0.2)], nodes=[*nodes[:-1], nodes[-1].replace(position=(0.01, 0, 11))]
    )
    assert [each.code for each in leaning.notices] == ["members.leaning"]


def test_a_steady_upward_acceleration_adds_its_share_of_a_beams_gravity_moment():
    model = cases.frame(storeys=1, heights=[4.0], damping=yure.Damping(kind="modal", ratio=0.05))
    rising = 0.5 * 9.80665 * np.sin(np.linspace(0, math.pi, 2001)) ** 2
    result = yure.time_history(model, yure.Motion.of([1e-4 * rising, 0 * rising], 0.01, rising), vertical=True)
    plastic, is_beam = (
        1.1 * 235e3 * (0.2 * 0.016 * 0.484 + 0.01 * 0.468**2 / 4),
        [bool(each.load) for each in model.members],
    )
    start, end = yure.static(model).member_forces[is_beam][:, [4, 10]].T
    loads = [-each.load[2] for each in model.members if each.load]
    moments = np.abs([start, end, (start - end) / 2 + loads * model.geometry.members.lengths[is_beam] ** 2 / 8]).max(
        axis=0
    )
    assert added_ductilities(result)[is_beam] == pytest.approx(0.5 * moments / plastic, rel=0.03)


def test_a_concrete_beams_torque_is_held_to_the_limit_of_its_section():
    beam = yure.ConcreteBeam(name="G", concrete_strength=24e3, width=0.35, depth=0.7, top="4-D22", bottom="4-D22")
    for torque in (124, 126):
        nodes = [
            yure.Node(name="a", position=(0, 0, 0), support="fixed"),
            yure.Node(name="b", position=(3, 0, 0), load=(0, 0, 0, torque, 0, 0)),
        ]
        model = yure.MemberModel(
            damping=DAMPING, sections=[beam], nodes=nodes, members=[yure.Member(start="a", end="b", section="G")]
        )
        assert ("members.torsion" in codes(yure.static(model))) == (torque > 4 / 3 * 0.35**2 * 0.7 * 1095)


def test_takeda_beams_in_short_pieces_leave_the_storey_ductility_unshown():
    model = cases.MODELS["interacting concrete"]()
    beam = next(each for each in model.members if each.load)
    start, end = (np.array(model.nodes[model.geometry.numbers[each]].position) for each in (beam.start, beam.end))
    for share in (0.5, 0.25):
        pieces = [beam.replace(end="cut", hinges="takeda"), beam.replace(start="cut", hinges="takeda")]
        nodes = [*model.nodes, yure.Node(name="cut", position=start + share * (end - start))]
        divided = model.replace(nodes=nodes, members=[*(each for each in model.members if each is not beam), *pieces])
        check = yure.design_check(divided, [yure.trimmed(short(), 0, 1)], angles=[0.0], ductility_limit=2)
        assert ("unshown.divided" in codes(check)) == (share < 0.4)


@pytest.mark.parametrize(("pieces", "share"), [(1, 1.0), (4, 1.0), (4, 0.0)])
def test_a_cantilevers_inertia_is_estimated_as_far_as_its_nodes_lack_the_mass(pieces, share):
    length, plain = 4 / pieces, BOX.replace(yield_moment_y=300.0)
    masses = [(1 - share) * 10 * length / 9.80665 * (0.5 if each == pieces else 1) for each in range(pieces + 1)]
    nodes = [
        yure.Node(name=str(each), position=(each * length, 0, 0), vertical_mass=masses[each])
        for each in range(pieces + 1)
    ]
    nodes[0] = nodes[0].replace(support="fixed", springs={"x": 1e6, "z": 1e7}, mass=4)
    members = [yure.Member(start=str(each), end=str(each + 1), section="C", load=(0, 0, -10)) for each in range(pieces)]
    model = yure.MemberModel(
        damping=yure.Damping(kind="modal", ratio=0.05), sections=[plain], nodes=nodes, members=members
    )
    rising = 0.5 * 9.80665 * np.sin(np.linspace(0, math.pi, 1001)) ** 2
    result = yure.time_history(model, yure.Motion.of([1e-4 * rising, 0 * rising], 0.01, rising), vertical=True)
    # With the masses, only each piece's own sagging is left.
    moment = 10 * 4**2 / 2 if share else 10 * length**2 / 8
    assert added_ductilities(result)[0] == pytest.approx(0.5 * moment / 300, rel=0.01)
    assert ("vertical.beams" in codes(result)) == bool(share)


@pytest.mark.parametrize(("is_anchored", "length"), [(False, 8), (True, 4)])
def test_a_pinned_tie_holds_a_post_only_if_it_leads_to_a_support(is_anchored, length):
    nodes = [
        yure.Node(name=f"{x} {z}", position=(x, 0, z), support="pinned" if z != 4 or (x and is_anchored) else None)
        for x in (0, 6)
        for z in (0, 4, 8)
    ]
    members = [yure.Member(start=f"{x} {z}", end=f"{x} {z + 4}", section="C") for x in (0, 6) for z in (0, 4)]
    tie = yure.Member(start="0 4", end="6 4", section="C", release_start=["my", "mz"], release_end=["my", "mz"])
    model = yure.MemberModel(damping=DAMPING, sections=[BOX], nodes=nodes, members=[*members, tie])
    assert model.unbraced_lengths[0].tolist() == [8, length]


def test_stiff_support_springs_leave_the_residual_drift_as_it_is():
    fixed = cases.frame(storeys=1, heights=[4.5], floor_loads=[30.0], columns=[{"size": "□-300x300x16"}])
    sprung = fixed.replace(
        nodes=[each.replace(springs={"x": 1e9, "y": 1e9}) if each.support else each for each in fixed.nodes]
    )
    along_y = yure.Motion.of([0 * short().acceleration[0], short().acceleration[0]], short().dt)
    same, other = (yure.time_history(each, along_y, scale=3) for each in (fixed, sprung))
    assert same.storeys.residual_drift_angle > 1.02 * np.hypot(*same.residual_drift[0, :2]) / 4.5
    assert other.storeys.residual_drift_angle == pytest.approx(same.storeys.residual_drift_angle, rel=0.01)


def post(section, weight, height=2.2, hinges=None):
    nodes = [
        yure.Node(name="a", position=(0, 0, 0), support="fixed"),
        yure.Node(name="b", position=(0, 0, height), load=(0, 0, -weight)),
    ]
    members = [yure.Member(start="a", end="b", section=section.name, hinges=hinges)]
    floors = [yure.Floor(level=height, mass=weight / 9.80665, inertia=1, centre=(0, 0))]
    return yure.MemberModel(damping=DAMPING, sections=[section], nodes=nodes, members=members, floors=floors)


def test_a_square_concrete_column_is_as_strong_in_shear_along_its_diagonal():
    section = yure.ConcreteColumn(
        name="C", concrete_strength=24e3, width=0.8, depth=0.8, bars_x="8-D29", bars_y="8-D29"
    )
    model, wave = (
        post(section, 3000),
        yure.Motion.of([short().acceleration[0], 0 * short().acceleration[0]], short().dt),
    )

    def ratios(result):
        return {each.code: each.values["ratio"] for each in result.notices if "ratio" in each.values}

    for analysis in (
        lambda angle: yure.time_history(model, wave, scale=3, incidence=angle),
        lambda angle: yure.pushover(model, "uniform", until_base_shear=1500, direction=angle, steps=5),
    ):
        along, diagonal = ratios(analysis(0.0)), ratios(analysis(math.pi / 4))
        assert (
            diagonal["members.shear"] == pytest.approx(along["members.shear"], rel=1e-3)
            and "members.uncracked" in along
        )


def test_a_given_plastic_moment_is_still_held_to_the_axial_force():
    weight, plastic = 0.5 * BOX.squash_load, BOX.shape.plastic_y * BOX.strength
    for given, share in ((plastic, 1.18 * 0.5), (0.5 * plastic, 1.0)):
        model = post(BOX.replace(yield_moment_y=given, yield_moment_z=given), weight, hinges="bilinear")
        result = yure.time_history(model, short(), scale=0.01)
        assert ratios_of(model, result.springs.member_index, result.members.envelopes).strength_share == pytest.approx(
            [share]
        )


def test_a_pin_ended_general_section_has_no_known_strength():
    model = cases.frame(storeys=1, heights=[4.0])
    bar = yure.GeneralSection(
        name="L", modulus=2e8, shear_modulus=8e7, area=0.003, inertia_y=1e-3, inertia_z=1e-3, torsion=1e-6
    )
    diagonal = yure.Member(
        start="X1Y1-0", end="X2Y1-1", section="L", release_start=["my", "mz"], release_end=["my", "mz"]
    )
    braced = model.replace(sections=[*model.sections, bar], members=[*model.members, diagonal])
    check = yure.design_check(braced, [short()], angles=[0.0], member_limit=4)
    assert "unshown.member-strength" in codes(check) and not check.passed
