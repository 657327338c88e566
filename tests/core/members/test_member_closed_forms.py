"""Small member models whose answers a textbook gives."""

import itertools
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import yure
from support import member_cases as cases
from yure.model.members.nearness import on_lines

E, G, GRAVITY = 2e8, 8e7, 9.80665
DAMPING = yure.Damping(kind="initial", ratio=0.02)
PLAIN = yure.GeneralSection(
    name="S",
    modulus=E,
    shear_modulus=G,
    area=0.01,
    inertia_y=2e-4,
    inertia_z=5e-5,
    torsion=1e-4,
    yield_moment_y=100,
    yield_moment_z=40,
)


def bar(end, *, far=None, head=None, section=PLAIN, damping=DAMPING, **member):
    """One member from a fixed node "a" at the origin to a node "b", which has the support `far`."""
    nodes = [
        yure.Node(name="a", position=(0, 0, 0), support="fixed"),
        yure.Node(name="b", position=end, support=far, **head or {}),
    ]
    members = [yure.Member(name="M", start="a", end="b", section=section.name, **member)]
    return yure.MemberModel(damping=damping, sections=[section], nodes=nodes, members=members)


def test_a_cantilever_under_each_load_at_its_tip():
    found = yure.static(bar((4, 0, 0), head={"load": (100, 2, -3, 5, 0, 0)})).node("b").displacement
    along = 100 * 4 / (E * 0.01), 2 * 4**3 / (3 * E * 5e-5), -3 * 4**3 / (3 * E * 2e-4)
    about = 5 * 4 / (G * 1e-4), 3 * 4**2 / (2 * E * 2e-4), 2 * 4**2 / (2 * E * 5e-5)
    assert found == pytest.approx([*along, *about])


def test_a_beam_with_fixed_ends_and_one_with_a_released_end():
    fixed = yure.static(bar((6, 0, 0), far="fixed", load=(0, 0, -10))).member("M").end_forces
    assert fixed == pytest.approx([0, 0, 30, 0, -30, 0, 0, 0, 30, 0, 30, 0], abs=1e-9)
    propped = yure.static(bar((6, 0, 0), far="fixed", load=(0, 0, -10), release_end=["my"])).member("M").end_forces
    assert propped == pytest.approx([0, 0, 37.5, 0, -45, 0, 0, 0, 22.5, 0, 0, 0], abs=1e-9)


def test_hinges_yield_under_the_load_alone():
    """The elastic moment is wL²/12 = 120. Beyond Mp the ends act as springs kp beside the span's 2EI/L."""
    result = yure.static(bar((6, 0, 0), far="fixed", load=(0, 0, -40), hinges="bilinear", post_yield_ratio=0.1))
    hinge, span = 0.1 / 0.9 * 6, 2
    assert result.member("M").end_forces[10] == pytest.approx(100 + 20 * hinge / (hinge + span))


def test_p_delta_magnifies_a_columns_sway():
    model, stiffness = bar((0, 0, 4), head={"load": (1, 0, -50)}), 3 * E * 5e-5 / 4**3
    assert yure.static(model, p_delta=True).node("b").displacement[0] == pytest.approx(1 / (stiffness - 50 / 4))


def test_the_three_periods_of_a_mass_on_a_column():
    stiffnesses = np.array([3 * E * 5e-5 / 4**3, 3 * E * 2e-4 / 4**3, E * 0.01 / 4])
    periods = yure.modes(bar((0, 0, 4), head={"mass": 2, "vertical_mass": 6})).periods
    assert periods == pytest.approx(2 * math.pi * np.sqrt([2, 2, 8] / stiffnesses))


def test_a_sudden_vertical_acceleration_doubles_its_static_force():
    model = bar(
        (0, 0, 4), head={"mass": 200, "load": (0, 0, -200 * GRAVITY)}, damping=yure.Damping(kind="initial", ratio=0.0)
    )
    quiet, sudden = np.zeros(401), np.append(0.0, np.ones(400))
    result = yure.time_history(
        model, yure.Motion.of([quiet + 1e-6 * sudden, quiet], 0.001, sudden), vertical=True, step=0.001
    )
    compression = result.members.envelopes.force_ranges(result.springs.member_index)[0, :, 0]
    assert compression == pytest.approx([200 * GRAVITY, 200 * (GRAVITY + 2)], rel=1e-3)


@pytest.mark.parametrize("kind", ["initial", "tangent", "rayleigh", "modal"])
def test_an_elastic_column_is_the_oscillator_of_the_response_spectrum(kind):
    period = 2 * math.pi * math.sqrt(5 * 4**3 / (3 * E * 5e-5))
    damping = yure.Damping(kind=kind, ratio=0.05, **({"periods": (period, 0.1)} if kind == "rayleigh" else {}))
    result = yure.time_history(bar((0, 0, 4), head={"mass": 5}, damping=damping), cases.motion(), step=0.002)
    spectrum = yure.response_spectrum(cases.motion(), [period], 0.05)
    assert result.displacement.peaks[0, 0] == pytest.approx(spectrum.sd[0, 0], rel=0.003)


@pytest.mark.parametrize(("hinges", "gain"), [("bilinear", math.sqrt(2)), ("circular", 1.0)])
def test_the_strength_along_a_diagonal(hinges, gain):
    square = PLAIN.replace(inertia_z=2e-4, yield_moment_z=100)
    model = bar((0, 0, 4), section=square, hinges=hinges, post_yield_ratio=0.0)
    model = model.replace(floors=[yure.Floor(level=4, mass=5, inertia=1, centre=(0, 0))])
    assert yure.cyclic(model, [0.3], direction=math.pi / 4).forces[-1] == pytest.approx(gain * 100 / 4, rel=1e-3)


@pytest.mark.parametrize("share", [0.0, 0.3, 0.6])
def test_an_interacting_box_reaches_the_plastic_moment_that_its_axial_force_leaves(share):
    """The axial force takes a band of both webs, and then a part of the flanges."""
    side, wall, stress = 0.4, 0.016, 300e3
    box = yure.BoxSection(name="S", depth=side, width=side, wall=wall, yield_stress=stress)
    depths = np.linspace(0, side / 2, 20001)
    widths = np.where(depths > side / 2 - wall, side, 2 * wall)
    areas = 2 * np.cumsum(widths) * depths[1]
    moment = 2 * stress * (widths * depths * depths[1])[areas > share * areas[-1]].sum()
    model = bar(
        (0, 0, 4),
        section=box,
        head={"load": (0, 0, -share * stress * areas[-1])},
        hinges="interacting",
        post_yield_ratio=0.0,
    )
    model = model.replace(floors=[yure.Floor(level=4, mass=5, inertia=1, centre=(0, 0))])
    assert yure.cyclic(model, [0.5]).forces[-1] == pytest.approx(moment / 4, rel=0.02)


def test_a_rod_stays_slack_over_what_it_has_yielded():
    model = cases.brace_alone(5.0)
    rod = yure.Brace(
        start="held", end="head", stiffness=1e4, yield_force=100, behaviour="tension-only", post_yield_ratio=0.0
    )
    forces = yure.cyclic(model.replace(braces=[rod]), [-0.02, 0.005, 0.03, 0.0, 0.02, 0.025]).forces[-6:]
    assert forces == pytest.approx([0, 50, 100, 0, 0, 50], abs=0.01)


def turned(model, angle):
    rotation = np.array([[math.cos(angle), -math.sin(angle), 0], [math.sin(angle), math.cos(angle), 0], [0, 0, 1]])
    is_upright = np.abs(model.geometry.members.axes[:, 0, 2]) > 0.999
    return model.replace(
        nodes=[each.replace(position=rotation @ each.position + (70, -30, 0)) for each in model.nodes],
        floors=[each.replace(centre=rotation[:2, :2] @ each.centre + (70, -30)) for each in model.floors],
        members=[
            each.replace(roll_deg=math.degrees(angle)) if upright else each
            for each, upright in zip(model.members, is_upright, strict=True)
        ],
    )


def _peaks(model, motion, order=slice(None)):
    result = yure.time_history(model, motion, step=0.01, p_delta=True)
    storeys = result.storeys
    return np.concatenate(
        [storeys.drift_angle, storeys.frame_drift_angle, storeys.shear]
    ), result.members.envelopes.force_ranges(result.springs.member_index)[order]


@settings(max_examples=6)
@given(st.sampled_from(sorted(cases.MODELS)), st.floats(-3, 3), st.randoms(use_true_random=False))
def test_turning_in_plan_and_shuffling_change_nothing(name, angle, random):
    model, motion = cases.MODELS[name](), yure.trimmed(cases.motion(), 0, 6)
    order = random.sample(range(len(model.members)), len(model.members))
    other = turned(model, angle)
    other = other.replace(
        nodes=random.sample(other.nodes, len(other.nodes)), members=[other.members[each] for each in order]
    )
    x, y = motion.acceleration
    along = [x * math.cos(angle) - y * math.sin(angle), x * math.sin(angle) + y * math.cos(angle)]
    (storeys, forces), (same_storeys, same_forces) = (
        _peaks(model, motion, order),
        _peaks(other, yure.Motion.of(along, motion.dt)),
    )
    assert same_storeys == pytest.approx(storeys, rel=1e-3, nan_ok=True)
    assert same_forces == pytest.approx(forces, abs=1e-3 * np.abs(forces).max())


_force = st.floats(-50, 50)
_vector = st.tuples(_force, _force, _force)


@settings(max_examples=25)
@given(st.lists(_vector, min_size=4, max_size=4), st.floats(-180, 180), st.floats(0, 0.5))
def test_the_reactions_balance_any_loads(loads, roll, rigid):
    model = cases.reference_model("skew-elastic")
    members, nodes = (
        [each.replace(load=None) for each in model.members],
        [each.replace(load=None) for each in model.nodes],
    )
    members[-1] = members[-1].replace(load=loads[0], roll_deg=roll, rigid_ends=(rigid, 0.1))
    members[0], nodes[-1] = members[0].replace(load=loads[1]), nodes[-1].replace(load=loads[2])
    model = model.replace(members=members, nodes=nodes)
    result, positions = yure.static(model), {each.name: np.array(each.position) for each in nodes}
    acting = [(positions[nodes[-1].name], np.array(loads[2]))]
    for member in (members[0], members[-1]):
        start, end = positions[member.start], positions[member.end]
        acting.append(((start + end) / 2, np.linalg.norm(end - start) * np.array(member.load)))
    acting += [(positions[node.name], reaction[:3]) for node, reaction in zip(nodes, result.reactions, strict=True)]
    assert sum(force for _, force in acting) == pytest.approx([0, 0, 0], abs=1e-5)
    assert sum(np.cross(*each) for each in acting) + result.reactions[:, 3:].sum(axis=0) == pytest.approx(
        [0, 0, 0], abs=1e-4
    )


@given(st.lists(st.tuples(*[st.integers(0, 3)] * 3), min_size=2, max_size=20, unique=True), st.sampled_from([0.0, 0.7]))
def test_the_nodes_on_lines_are_those_that_a_plain_search_finds(points, angle):
    positions = np.array(points) @ [
        [math.cos(angle), math.sin(angle), 0],
        [-math.sin(angle), math.cos(angle), 0],
        [0, 0, 1],
    ]
    expected = {
        (line, node)
        for line, (start, end) in enumerate(itertools.pairwise(points))
        for node, point in enumerate(points)
        if math.dist(start, point) + math.dist(point, end) < math.dist(start, end) + 1e-9
    }
    assert set(map(tuple, on_lines(positions, positions[:-1], positions[1:]).tolist())) == expected


_H = yure.HSection(name="S", depth=0.4, width=0.3, web=0.01, flange=0.02, yield_stress=3e5)
_H_AREA = 2 * 0.3 * 0.02 + 0.36 * 0.01


@pytest.mark.parametrize(
    ("section", "area", "direction", "moment"),
    [
        (_H, _H_AREA, math.pi / 2, 1.18 * 0.4 * (0.3 * 0.02 * 0.38 + 0.01 * 0.36**2 / 4)),
        (_H, _H_AREA, 0.0, 1.19 * 0.64 * (0.02 * 0.3**2 / 2 + 0.36 * 0.01**2 / 4)),
        (
            yure.PipeSection(name="S", diameter=0.4, wall=0.02, yield_stress=3e5),
            math.pi * 0.38 * 0.02,
            0.0,
            1.25 * 0.4 * (0.4**3 - 0.36**3) / 6,
        ),
    ],
)
def test_a_bilinear_hinge_at_six_tenths_of_the_squash_load(section, area, direction, moment):
    """`moment` is over σy."""
    model = bar(
        (0, 0, 4), section=section, head={"load": (0, 0, -0.6 * area * 3e5)}, hinges="bilinear", post_yield_ratio=0.0
    )
    model = model.replace(floors=[yure.Floor(level=4, mass=5, inertia=1, centre=(0, 0))])
    assert yure.cyclic(model, [0.3], direction=direction).forces[-1] == pytest.approx(moment * 3e5 / 4, rel=1e-3)
