"""Arches, trusses, stepped sites and devices that carry weight, against closed forms and equilibrium."""

import itertools
import math

import numpy as np
import pytest

import yure
from support import member_cases as cases
from yure.analysis.members.chords import unseen_axial_ratios
from yure.analysis.members.ratios import ratios_of

DAMPING = yure.Damping(kind="initial", ratio=0.02)
BOX = yure.BoxSection(name="S", depth=0.2, width=0.2, wall=0.009, steel="BCR295")
CONCRETE = yure.ConcreteColumn(name="S", concrete_strength=30e3, width=0.6, depth=0.6, bars_x="4-D25", bars_y="4-D25")
PINS = {"release_start": ("my", "mz", "t"), "release_end": ("my", "mz")}


def notices(result):
    return {each.code: each for each in result.notices}


def short():
    return yure.trimmed(cases.motion(), 0, 4)


def built(points, ends, *, held=(), loads=None, section=BOX, member=None, **others):
    nodes = [
        yure.Node(name=name, position=point, support="fixed" if name in held else None, load=(loads or {}).get(name))
        for name, point in points.items()
    ]
    members = [yure.Member(start=start, end=end, section="S", **member or {}) for start, end in ends]
    return yure.MemberModel(damping=DAMPING, sections=[section], nodes=nodes, members=members, **others)


def post(section, hinges, sideways):
    """A cantilever 3 m high, under 500 kN."""
    return built(
        {"foot": (0, 0, 0), "head": (0, 0, 3)},
        [("foot", "head")],
        held=["foot"],
        loads={"head": (*sideways, -500)},
        section=section,
        member={"hinges": hinges},
        floors=[yure.Floor(level=3, mass=51, inertia=50, centre=(0, 0))],
    )


@pytest.mark.parametrize("pull", [-500.0, 0.0, 1200.0])
def test_a_columns_shear_strength_is_that_under_its_least_compression(pull):
    model = post(CONCRETE, "takeda", (30, 40))
    result = yure.time_history(model, short(), scale=1e-9)
    forces = result.members.envelopes.basic_forces.copy()
    forces[0, 0] = -2000, pull
    found = ratios_of(model, result.springs.member_index, result.members.envelopes.replace(basic_forces=forces))
    # Arakawa's formula in N and mm, with M/Qd held to 3.
    stress = 0.068 * (100 * 4 * 506.7 / (600 * 530)) ** 0.23 * 48 / 3.12 + 0.85 * math.sqrt(0.002 * 295)
    strength = (stress - 0.1 * pull * 1e3 / 600**2) * 600 * 7 / 8 * 530 / 1e3
    assert found.shear == pytest.approx([50 / strength], rel=1e-3)


@pytest.mark.parametrize(("hinges", "share"), list(itertools.product(["bilinear", "circular", "takeda"], [0.32, 0.35])))
def test_any_analysis_names_concrete_whose_hinges_cannot_crack(hinges, share):
    section = CONCRETE.replace(yield_moment=300.0)
    leaning = post(section, hinges, (share * 300 / 3, 0))
    pushed = yure.pushover(post(section, hinges, (0, 0)), "uniform", until_base_shear=share * 300 / 3, steps=5)
    for result in yure.static(leaning), yure.time_history(leaning, short(), scale=1e-9), pushed:
        notice = notices(result).get("members.uncracked")
        assert (notice is not None) == (share > 1 / 3 and hinges != "takeda")
        assert notice is None or notice.values["ratio"] == pytest.approx(share, rel=0.02)


def arch(pieces, half_angle, radius=20.0):
    angles = np.radians(np.linspace(-half_angle, half_angle, pieces + 1))
    points = {str(at): (radius * math.sin(each), 0, radius * math.cos(each)) for at, each in enumerate(angles)}
    return points, list(itertools.pairwise(points)), ["0", str(pieces)]


@pytest.mark.parametrize(("pieces", "half_angle"), [(3, 90), (4, 30), (4, 90), (6, 45), (12, 90), (48, 45)])
def test_an_arch_buckles_over_its_whole_length_however_it_is_divided(pieces, half_angle):
    points, ends, held = arch(pieces, half_angle)
    whole = pieces * 2 * 20 * math.sin(math.radians(half_angle / pieces))
    lengths = built(points, ends, held=held).unbraced_lengths
    assert lengths == pytest.approx(np.full((pieces, 2), whole))
    # Timoshenko's two-hinged arch buckles at N = EI/R²·(π²/α² − 1), which is no less.
    assert math.pi**2 / whole**2 < ((180 / half_angle) ** 2 - 1) / 20**2


def test_purlins_hold_an_arch_sideways_only_and_two_rafters_hold_their_ridge():
    points, ends, held = arch(4, 60)
    beside = {f"{name}'": (x, 5, z) for name, (x, _, z) in list(points.items())[1:-1]}
    purlins = [(name[:-1], name) for name in beside]
    piece = 2 * 20 * math.sin(math.radians(15))
    lengths = built(points | beside, ends + purlins, held=[*held, *beside]).unbraced_lengths
    assert lengths[:4] == pytest.approx(np.tile([4 * piece, piece], (4, 1)))
    points, ends, held = arch(2, 45)
    piece = 2 * 20 * math.sin(math.radians(22.5))
    assert built(points, ends, held=held).unbraced_lengths == pytest.approx(np.tile([piece, 2 * piece], (2, 1)))


@pytest.mark.parametrize(
    "device",
    [
        yure.SteelDamper(stiffness=1e6, yield_force=1e4, post_yield_ratio=0.02),
        yure.FrictionDamper(stiffness=1e6, slip_force=1e4),
    ],
)
@pytest.mark.parametrize("count", [1, 2])
def test_the_weight_on_a_damper_leans_with_it(device, count):
    model = built(
        {"foot": (0, 0, 0), "head": (0, 0, 4)},
        [("foot", "head")],
        held=["foot"],
        loads={"head": (3, 4, -600)},
        dampers=[yure.between("foot", "head", device.replace(count=count))],
    )
    plain, leaning = (yure.static(model, p_delta=each).node("head").displacement[:2] for each in (False, True))
    assert leaning == pytest.approx(np.array([3, 4]) / (3 / plain[0] - 600 / 4))


def stepped(springs=None):
    """Two storeys of two bays. The last line of columns stands on the hill, at the level of the lower floor."""
    model = yure.steel_frame(
        spans_x=[6.0, 6.0],
        spans_y=[6.0],
        heights=[4.0, 3.0],
        floor_loads=[8.0],
        columns=[{"size": "B-400x16"}],
        beams=[{"size": "H-500x200x10x16"}],
        damping=yure.Damping(kind="initial", ratio=0.0),
    )
    buried, feet = {"X3Y1-0", "X3Y2-0"}, {"X3Y1-1", "X3Y2-1"}
    nodes = [
        each.replace(support="fixed", springs=springs) if each.name in feet else each
        for each in model.nodes
        if each.name not in buried
    ]
    members = [each for each in model.members if each.start not in buried and not (each.load and each.end in feet)]
    tied = [each.name for each in nodes if each.position[2] == 4 and each.name not in feet]
    return model.replace(nodes=nodes, members=members, floors=[model.floors[0].replace(nodes=tied), model.floors[1]])


@pytest.mark.parametrize("springs", [None, {"x": 1e5, "y": 1e5}, {"x": 0.0}])
def test_the_base_shear_of_a_stepped_site_balances_all_the_inertia(springs):
    model = stepped(springs)
    result = yure.time_history(model, short(), scale=0.1)
    inertia = -result.acceleration.history[..., :2] * np.array([[each.mass] for each in model.floors])
    assert result.storey_shear.history[:, 0, :2] == pytest.approx(inertia.sum(axis=1), abs=1e-3)
    moments = np.linalg.norm(4 * inertia[:, 0] + 7 * inertia[:, 1], axis=1)
    assert result.storeys.overturning[0] == pytest.approx(moments.max())


def test_overturning_on_a_slope_is_about_the_lowest_supports():
    model = cases.frame(storeys=1, heights=[4.0], damping=yure.Damping(kind="initial", ratio=0.0))
    nodes = [
        each.replace(position=(*each.position[:2], each.position[0] / 7)) if each.support else each
        for each in model.nodes
    ]
    storeys = yure.time_history(model.replace(nodes=nodes), short(), scale=0.1).storeys
    assert storeys.overturning == pytest.approx(4 * model.floors[0].mass * storeys.acceleration)


def test_a_condensed_stepped_site_keeps_its_period():
    model = stepped()
    modes = yure.modes(model)
    along_x = modes.periods[modes.mass_ratios[:, 0].argmax()]
    assert yure.modes(yure.condense(model, "shear")).periods[0] == pytest.approx(along_x, rel=0.05)
    assert len(yure.condense(model, "eccentric").storeys) == 2


def test_a_floor_on_sway_springs_has_their_force_as_its_shear():
    model = post(BOX, None, (0, 0)).replace(damping=yure.Damping(kind="initial", ratio=0.0))
    foot = model.nodes[0].replace(springs={"x": 2e4, "y": 2e4, "rz": 1e5})
    model = model.replace(nodes=[foot, model.nodes[1]], floors=[model.floors[0].replace(level=0), *model.floors])
    result = yure.time_history(model, short(), scale=0.01)
    assert result.storey_shear.history[:, 0, :2] == pytest.approx(2e4 * result.displacement.history[:, 0, :2])


def truss(*floors):
    """A Warren truss of four panels and 2 m deep, hung from its top chord between two columns."""
    points = {f"t{at}": (4 * at, 0, 8) for at in range(5)} | {f"b{at}": (4 * at + 2, 0, 6) for at in range(4)}
    ends = [(f"t{at}", f"t{at + 1}") for at in range(4)] + [(f"b{at}", f"b{at + 1}") for at in range(3)]
    ends += [(f"b{at}", f"t{at + side}") for at in range(4) for side in (0, 1)] + [("left", "t0"), ("right", "t4")]
    return built(
        points | {"left": (0, 0, 0), "right": (16, 0, 0)},
        ends,
        held=["left", "right"],
        loads={"t2": (0, 0, -10)},
        floors=[{"mass": 1, "inertia": 20, "centre": (8, 0), **each} for each in floors],
    )


@pytest.mark.parametrize(
    ("floor", "is_stiffened"),
    [
        ({"level": 8}, True),
        ({"level": 6}, True),
        ({"level": 8, "nodes": ["t0", "t4"]}, True),
        ({"level": 8, "nodes": ["t0"]}, False),
    ],
)
def test_a_floor_that_stiffens_a_truss_voids_a_verdict(floor, is_stiffened):
    free, tied = (yure.static(each) for each in (truss(), truss(floor)))
    assert (tied.node("t2").displacement[2] / free.node("t2").displacement[2] < 0.95) == is_stiffened
    assert ("members.chord" in notices(tied)) == is_stiffened
    assert not is_stiffened or notices(tied)["members.chord"].weight == "void"


@pytest.mark.parametrize("share", [0.24, 0.26])
def test_a_tie_in_a_floor_is_named_with_the_thrust_that_it_would_carry(share):
    points = {"a": (0, 0, 0), "b": (0, 0, 5), "c": (12, 0, 8), "d": (24, 0, 5), "e": (24, 0, 0)}
    # H = P·L/(4·f)
    load = share * BOX.squash_load * 4 * 3 / 24
    floors = [yure.Floor(level=5, mass=10, inertia=500, centre=(12, 0))]
    model = built(points, ["bd", "ab", "ed", "bc", "cd"], held="ae", loads={"c": (0, 0, -load)}, floors=floors)
    assert unseen_axial_ratios(model)[0] == pytest.approx(share, rel=0.01)
    assert ("members.chord" in notices(yure.static(model))) == (share > 0.25)


@pytest.mark.parametrize("layout", ["x", "chevron", "diagonal"])
def test_a_braced_bay_is_no_truss(layout):
    model = cases.frame(braces=[{"direction": "x", "layout": layout, "kind": "elastic", "size": "φ-165.2x5"}])
    assert "members.chord" not in notices(yure.static(model))


def test_yielding_braces_doubt_damping_on_the_initial_stiffness_and_steel_dampers_take_none():
    law = {"stiffness": 1e5, "yield_force": 100.0, "post_yield_ratio": 0.02}
    rows = [{"direction": each, **law} for each in "xy"]
    braced = cases.frame(storeys=1, heights=[4.0], braces=[{"kind": "buckling-restrained", **each} for each in rows])
    stiff = braced.replace(damping=DAMPING)
    at_yield = 0.1
    for _ in range(3):
        at_yield /= yure.time_history(stiff, short(), scale=at_yield).members.envelopes.brace_ductilities.max()
    for model, share, is_doubted in (stiff, 1.2, False), (stiff, 4, True), (braced, 4, False):
        assert ("history.brace-dashpots" in notices(yure.time_history(model, short(), scale=share * at_yield))) == (
            is_doubted
        )
        assert ("study.dashpots" in notices(yure.ida(model, [short()], [share * at_yield]))) == is_doubted
    # With no dashpot beside the dampers, the frame's own give h = 0.02·T/T₀.
    bare = post(BOX, None, (0, 0))
    bare = bare.replace(floors=[bare.floors[0].replace(nodes=["head"])])
    damper = yure.between("wall", "head", yure.SteelDamper(**law))
    held = bare.replace(
        nodes=[*bare.nodes, yure.Node(name="wall", position=(3, 0, 3), support="fixed")], dampers=[damper]
    )
    modes = yure.modes(held)
    along_x = modes.mass_ratios[:, 0].argmax()
    assert modes.damping_ratios[along_x] == pytest.approx(0.02 * modes.periods[along_x] / modes.periods[0])


@pytest.mark.parametrize("share", [0.04, 0.06, 0.11])
def test_a_check_needs_p_delta_where_the_weight_takes_much_of_the_stiffness(share):
    # θ = W/(K·h), with K = 3EI/h³.
    weight, model = share * 3 * BOX.elasticity.bending[0] / 3**2, post(BOX, "bilinear", (0, 0))
    model = model.replace(
        nodes=[model.nodes[0], model.nodes[1].replace(load=(0, 0, -weight))],
        floors=[model.floors[0].replace(mass=weight / 9.80665, inertia=1)],
    )
    for p_delta in False, True:
        check = yure.design_check(model, [short().scaled(0.01)], drift_limit=0.01, p_delta=p_delta)
        assert bool(check.passed) == (p_delta or share < 0.05)
        code = "unshown.p-delta" if share > 0.1 else "unshown.p-delta-mode"
        assert check.passed or notices(check)[code].values["ratio"] == pytest.approx(share, rel=0.02)


@pytest.mark.parametrize("share", [0.97, 1.03])
def test_a_slender_concrete_column_is_held_to_its_cracked_euler_load(share):
    section = CONCRETE.replace(width=0.3, bars_x="2-D19", bars_y="2-D19")
    load = share * 0.4 * math.pi**2 * section.elasticity.bending[1] / 12**2
    model = built({"a": (0, 0, 0), "b": (0, 0, 6)}, ["ab"], held="a", loads={"b": (0, 0, -load)}, section=section)
    assert ("members.buckling" in notices(yure.static(model))) == (share > 1)


@pytest.mark.parametrize("pull", [-300.0, 600.0])
def test_a_concrete_beam_loses_strength_in_tension(pull):
    beam = yure.ConcreteBeam(name="S", concrete_strength=30e3, width=0.6, depth=0.6, top="4-D25", bottom="4-D25")
    model = built({"a": (0, 0, 0), "b": (3, 0, 0)}, ["ab"], held="a", loads={"b": (pull, 0, -50)}, section=beam)
    model = model.replace(nodes=[model.nodes[0], model.nodes[1].replace(mass=5)])
    result = yure.time_history(model, short(), scale=1e-9)
    found, tension = ratios_of(model, result.springs.member_index, result.members.envelopes), max(pull, 0)
    assert found.elastic == pytest.approx([150 / (0.9 * (4 * 506.7e-6 * 379.5e3 - tension / 2) * 0.53)], rel=1e-3)
    stress = 0.068 * (100 * 4 * 506.7 / (600 * 530)) ** 0.23 * 48 / 3.12 + 0.85 * math.sqrt(0.002 * 295)
    assert found.shear == pytest.approx([50e3 / ((stress - tension * 100 / 600**2) * 600 * 7 / 8 * 530)], rel=1e-3)


@pytest.mark.parametrize(("part", "load"), list(itertools.product(["brace", "damper"], [99.0, 104.0])))
def test_a_hanger_that_only_hardening_holds_up_voids_a_verdict(part, load):
    law = {"stiffness": 1e5, "yield_force": 100.0, "post_yield_ratio": 0.02}
    hangers = {
        "brace": {"braces": [yure.Brace(start="b", end="c", **law)]},
        "damper": {"dampers": [yure.between("b", "c", yure.SteelDamper(**law))]},
    }
    points = {"a": (0, 0, 0), "b": (4, 0, 0), "c": (4, 0, 3)}
    pin = {"release_start": ("my",)}
    model = built(points, ["ab"], held="ac", loads={"b": (0, 0, -load)}, member=pin, **hangers[part])
    notice = notices(yure.static(model)).get("members.gravity-yield")
    assert notice is None if load < 100 else notice.values["ratio"] == pytest.approx(1 + 0.04 / 0.02)


def test_a_floor_may_not_join_two_towers_unasked():
    whole = cases.frame(spans_x=[6.0, 6.0, 6.0], storeys=2)
    links = [each for each in whole.members if (each.start[:2], each.end[:2]) == ("X2", "X3")]
    towers = whole.replace(members=[each for each in whole.members if each not in links])
    assert notices(towers)["members.separate"].weight == "void"
    named = [
        each.replace(nodes=[node.name for node in towers.nodes if node.position[2] == each.level])
        for each in towers.floors
    ]
    planes = [each for each in whole.members if each.start[2:4] == each.end[2:4]]
    for model in whole, towers.replace(floors=named), whole.replace(members=planes):
        assert "members.separate" not in notices(model)


@pytest.mark.parametrize("turn", [0, 45])
def test_a_stiff_direction_does_not_hide_the_p_delta_of_a_soft_one(turn):
    section = BOX.replace(depth=0.8)
    weight = 0.12 * 3 * min(section.elasticity.bending) / 3**2
    model = post(section, "bilinear", (0, 0))
    model = model.replace(
        nodes=[model.nodes[0], model.nodes[1].replace(load=(0, 0, -weight))],
        members=[model.members[0].replace(roll_deg=turn)],
        floors=[model.floors[0].replace(mass=weight / 9.80665, inertia=1)],
    )
    check = yure.design_check(model, [short().scaled(0.01)], drift_limit=0.01)
    assert notices(check)["unshown.p-delta"].values["ratio"] == pytest.approx(0.12, rel=0.05)


@pytest.mark.parametrize("share", [0.9, 1.1])
def test_a_penthouse_without_mass_must_be_rigid(share):
    # The head of the upper post moves by P·h³/3EI for its own bending, and by P·h³/4EI as its foot turns.
    load = share * 3 / 2000 / (3**3 / BOX.elasticity.bending[0] * (1 / 3 + 1 / 4))
    points = {"a": (0, 0, 0), "b": (0, 0, 3), "c": (0, 0, 6)}
    floors = [yure.Floor(level=3, mass=50, inertia=50, centre=(0, 0))]
    model = built(points, ["ab", "bc"], held="a", loads={"b": (0, 0, -490), "c": (0, 0, -load)}, floors=floors)
    assert ("members.unshaken" in notices(yure.time_history(model, short()))) == (share > 1)
    with_mass = model.replace(nodes=[*model.nodes[:2], model.nodes[2].replace(mass=load / 9.8)])
    assert "members.unshaken" not in notices(yure.time_history(with_mass, short()))


def test_a_load_across_a_concrete_column_does_not_silently_stiffen_it():
    def pushed(load):
        model = post(CONCRETE, "interacting", (0, 0))
        return yure.pushover(model.replace(members=[model.members[0].replace(load=(0, load, 0))]), until_drift=0.004)

    plain, light, heavy = map(pushed, (0, 0.5, 60))
    assert light.storey_shears[-1] == pytest.approx(plain.storey_shears[-1], rel=0.01)
    assert "members.uncracked" in notices(heavy) and "members.uncracked" not in notices(light)


def test_a_floor_holds_no_column_that_its_beams_do_not_reach():
    points = {
        f"{line}{level}": (x, 0, 4 * level) for line, x in zip("abc", (0, 6, 12), strict=True) for level in range(3)
    }
    ends = [(f"{line}{level}", f"{line}{level + 1}") for line in "abc" for level in range(2)]
    floors = [yure.Floor(level=level, mass=10, inertia=100, centre=(6, 0)) for level in (4, 8)]
    model = built(points, [*ends, ("a1", "b1"), ("a2", "b2"), ("b2", "c2")], held=("a0", "b0", "c0"), floors=floors)
    assert model.unbraced_lengths[:6].max(axis=1).tolist() == [4, 4, 4, 4, 8, 8]
    named = model.replace(floors=[floors[0].replace(nodes=("a1", "b1", "c1")), floors[1]])
    assert named.unbraced_lengths[:6].max() == 4


@pytest.mark.parametrize("share", [0.95, 1.05])
def test_an_h_is_held_to_its_yield_torque_and_a_large_turn_is_named(share):
    section = yure.HSection(name="S", depth=0.7, width=0.3, web=0.013, flange=0.024, yield_stress=258e3)
    torque = share * (2 * 0.3 * 0.024**3 + 0.652 * 0.013**3) / 3 * 258e3 / math.sqrt(3) / 0.024
    points = {"a": (0, 0, 0), "b": (3, 0, 0), "c": (3, 2, 0)}
    found = notices(
        yure.static(built(points, ["ab", "bc"], held="a", loads={"c": (0, 0, -torque / 2)}, section=section))
    )
    assert ("members.torsion" in found) == (share > 1)
    # The arm turns by T·L/GJ.
    assert found["members.sagging"].values["turn"] == pytest.approx(
        share * 258e3 / math.sqrt(3) / 0.024 * 3 / 79e6, 0.02
    )


def test_a_beam_between_two_swaying_columns_does_not_halve_their_buckling_length():
    points = {f"{line}{level}": (x, 0, 6 * level) for line, x in (("a", 0), ("b", 6)) for level in range(3)}
    ends = [(f"{line}{level}", f"{line}{level + 1}") for line in "ab" for level in range(2)]
    floors = [yure.Floor(level=12, mass=10, inertia=100, centre=(3, 0))]
    model = built(points, [*ends, ("a1", "b1"), ("a2", "b2")], held=("a0", "b0"), floors=floors)
    assert (model.unbraced_lengths[:4] == 12).all()
    braced = model.replace(braces=[yure.Brace(start="a0", end="b1", section="S")])
    assert sorted(braced.unbraced_lengths[0]) == [6, 12]


@pytest.mark.parametrize("degrees", [30, 45])
def test_a_turned_building_is_checked_along_its_own_axes(degrees):
    def checked(turn, **limits):
        model = post(BOX.replace(depth=0.4, wall=0.02), "bilinear", (0, 0))
        model = model.replace(members=[model.members[0].replace(roll_deg=turn)])
        return yure.design_check(model, [yure.one_component(short(), 0).scaled(0.1)], drift_limit=0.05, **limits)

    straight, turned = (checked(each).envelope("drift_angle") for each in (0, degrees))
    assert turned == pytest.approx(straight, rel=1e-3)
    assert "unshown.turned" in notices(checked(degrees, ductility_limit=2))
    assert "check.one-way" in notices(checked(degrees, angles=[0, math.pi / 2]))


def test_a_storey_with_early_braces_yields_where_they_do():
    brace = {"kind": "buckling-restrained", "stiffness": 1e5, "yield_force": 500}
    model = yure.steel_frame(
        spans_x=[6.4, 6.4],
        spans_y=[7.2],
        storeys=4,
        heights=[4],
        floor_loads=[7.5],
        columns=[{"size": "□-450x450x19"}],
        beams=[{"size": "H-600x200x11x17", "ends": "pinned"}],
        braces=[{"direction": "x", "x": "1", **brace}, {"direction": "y", "x": "1,3", **brace}],
    )
    drift, shear = yure.condense(model).storeys[1].spring.first_yield
    # A brace yields at 5 mm along its axis, and the columns' shortening adds to the drift.
    assert 1 < drift / (0.005 * math.hypot(6.4, 4) / 6.4) < 1.4
    push = yure.pushover(model, until_drift=0.005)
    assert shear == pytest.approx(np.interp(drift, push.storey_drifts[:, 1], push.storey_shears[:, 1]), rel=0.15)


def test_a_podium_that_is_overdamped_under_its_bearings_is_named():
    points = {
        f"{line}{at}": (x, y, z)
        for line, x, y in zip("abcd", (0, 6, 6, 0), (0, 0, 6, 6), strict=True)
        for at, z in enumerate((0, 4, 5, 9))
    }
    ends = [(f"{line}{at}", f"{line}{at + 1}") for line in "abcd" for at in (0, 2)]
    ends += [(f"{one}{at}", f"{other}{at}") for one, other in ("ab", "bc", "cd", "da") for at in (1, 2, 3)]
    bearing = yure.BilinearBearing(stiffness=3000, yield_force=40, post_yield_ratio=0.08)
    model = built(
        points,
        ends,
        held=[f"{line}0" for line in "abcd"],
        floors=[
            yure.Floor(level=z, mass=mass, inertia=6 * mass, centre=(3, 3)) for z, mass in ((4, 20), (5, 20), (9, 100))
        ],
        bearings=[yure.between(f"{line}1", f"{line}2", bearing, 3e6) for line in "abcd"],
    )
    found = notices(yure.time_history(model, short().scaled(0.1)))["damping.podium"].values
    # Damping in proportion to stiffness grows as the period falls.
    tuned = model.replace(damping=DAMPING.replace(period=4 * found["period"]))
    assert notices(yure.time_history(tuned, short().scaled(0.1)))["damping.podium"].values["actual"] == pytest.approx(
        0.08, 0.05
    )
    tuned = model.replace(damping=DAMPING.replace(period=found["period"]))
    assert "damping.podium" not in notices(yure.time_history(tuned, short().scaled(0.1)))
