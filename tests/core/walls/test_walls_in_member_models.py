"""Walls of member models: the same element as a space frame's, at any angle and under real gravity loads."""

import math
import warnings

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import yure
from support.concrete import walled_frames
from support.made import codes, pulse
from support.records import reference
from yure.model.walls.shear import opening_factors

E = 33.5e6 * (23 / 24) ** 2 * (27 / 60) ** (1 / 3)


def converted(frame):
    with warnings.catch_warnings(action="ignore"):
        return yure.to_members(frame)


def core(plan=((0, 0), (5, 0), (1, 4)), angle=0.0, order=(0, 1, 2, 3), storeys=2, load=300.0, **fields):
    """Walls alone round a polygon, turned in plan by `angle`."""
    turn = np.array([[math.cos(angle), math.sin(angle)], [-math.sin(angle), math.cos(angle)]])
    points, count = np.array(plan) @ turn, len(plan)
    nodes = [
        yure.Node(
            name=f"{at}-{level}",
            position=(*point, 3.0 * level),
            **({"load": (0, 0, -load)} if level else {"support": "fixed"}),
        )
        for level in range(storeys + 1)
        for at, point in enumerate(points.tolist())
    ]
    walls = []
    for level in range(storeys):
        for at in range(count):
            ends = at, (at + 1) % count
            names = [f"{end}-{level}" for end in ends] + [f"{end}-{level + 1}" for end in ends[::-1]]
            walls.append(
                yure.WallPanel(
                    nodes=[names[each] for each in order], **{"thickness": 0.2, "concrete_strength": 27e3} | fields
                )
            )
    mass, centre = count * load / 9.80665, points.mean(axis=0).tolist()
    floors = [yure.Floor(level=3.0 * (each + 1), mass=mass, inertia=3 * mass, centre=centre) for each in range(storeys)]
    return yure.MemberModel(damping=yure.Damping(kind="tangent", ratio=0.03), nodes=nodes, walls=walls, floors=floors)


@settings(max_examples=10)
@given(st.floats(0, 6.3), st.permutations(range(4)))
def test_neither_the_angle_in_plan_nor_the_order_of_the_corners_matters(angle, order):
    assert yure.modes(core(angle=angle, order=order)).periods == pytest.approx(yure.modes(core()).periods, rel=1e-7)


def test_a_turned_core_is_as_strong():
    shears = [
        np.hypot(*np.transpose(push.forces[-1, push.springs.walls][:2]))
        for angle in (0.0, 0.7)
        for push in [yure.pushover(core(angle=angle), "uniform", direction=angle + 0.3, until_drift=0.005)]
    ]
    assert shears[0] == pytest.approx(shears[1], rel=1e-5)


def test_a_tube_twists_as_bredt_says_and_carries_its_loads():
    model = core(((0, 0), (4, 0), (4, 4), (0, 4)), storeys=1)
    stiffness = E / 2.4 / 1.2 * 4 * 16**2 * 0.2 / 16 / 3
    assert min(yure.modes(model).periods) == pytest.approx(2 * math.pi * math.sqrt(model.floors[0].inertia / stiffness))
    result = yure.static(model)
    assert result.reactions[:, 2].sum() == pytest.approx(1200)
    assert result.node("0-1").displacement[2] == pytest.approx(-1200 * 3 / (E * 0.2 * 16))
    assert len(result.table("Walls")) == 4


def test_p_delta_takes_the_weight_that_the_walls_carry():
    model = core(((0, 0), (4, 0), (4, 4), (0, 4)), storeys=1, load=2000.0)
    paths = (yure.pushover(model, "uniform", until_drift=1e-5, steps=5, p_delta=each) for each in (False, True))
    without, with_it = (each.storey_shears[-1, 0] / each.drifts[-1, 0, 0] for each in paths)
    assert without - with_it == pytest.approx(8000 / 3, rel=1e-3)


def test_a_wall_on_springs_rocks():
    fixed = core(((0, 0), (4, 0), (4, 4), (0, 4)), storeys=1)
    sprung = fixed.replace(nodes=[each.replace(springs={"z": 1e5}) if each.support else each for each in fixed.nodes])
    stiff, soft = (yure.modes(each).periods[0] ** 2 for each in (fixed, sprung))
    assert soft - stiff == pytest.approx(4 * math.pi**2 * fixed.floors[0].mass * 3**2 / (4 * 1e5 * 2**2), rel=1e-3)


@pytest.mark.parametrize("name", ["1 storey", "4 storeys", "4 storeys, no columns"])
def test_converted_frames_agree_with_opensees(name):
    found, known = walled_frames.pushed(name, converted), reference("walls")[name]["pushed"]
    # A member model's beams have gravity moments and vertical masses, which the other frame lacks.
    assert [found[key] for key in ("shear", "share", "drift")] == pytest.approx(
        [known[key] for key in ("shear", "share", "drift")], rel=0.1
    )


@pytest.mark.parametrize("hinges", ["independent", "interacting"])
def test_a_column_may_run_down_its_edge(hinges):
    model = converted(walled_frames.frame("2 storeys").replace(column_hinges=hinges))
    flipped = [
        each.replace(start=each.end, end=each.start, rigid_ends=each.rigid_ends and each.rigid_ends[::-1])
        for each in model.members
    ]
    shears = [
        yure.pushover(each, until_drift=0.005).storey_shears[-1] for each in (model, model.replace(members=flipped))
    ]
    assert shears[0] == pytest.approx(shears[1], rel=1e-5)


@pytest.mark.slow
def test_a_wall_that_fails_in_shear_is_never_met_and_is_saved(tmp_path):
    damping = yure.Damping(kind="modal", ratio=0.03)
    strong, weak = (core(strength=each).replace(damping=damping) for each in (None, 30.0))
    limits = {"pgv": 0.25, "member_limit": 100, "drift_limit": 0.1}
    assert yure.design_check(strong, [pulse(4.0)], **limits).passed
    assert not yure.design_check(weak, [pulse(4.0)], **limits).passed
    result = yure.time_history(weak, pulse(4.0))
    assert "frame.wall-shear" in codes(result) and "frame.shear" in codes(yure.ida(weak, [pulse(4.0)], [1.0]))
    assert result.table("Walls").columns[2].values[0] == pytest.approx(np.abs(result.member("0-0/1-1").forces).max())
    yure.save_model(weak, tmp_path / "walls.toml")
    assert yure.load_model(tmp_path / "walls.toml") == weak


@pytest.mark.parametrize(
    ("nodes", "words"),
    [
        (("0-0", "1-0", "2-1", "0-1"), "upright rectangle"),
        (("0-0", "1-0", "1-1", "1-1"), "upright rectangle"),
        (("0-0", "1-0", "1-1", "0-1"), "already those of row 1"),
        (("0-0", "1-0", "1-2", "0-2"), "lies on a side"),
        (("0-0", "1-0", "1-1", "Q"), "no node “Q”"),
    ],
)
def test_a_wrong_wall_is_refused_at_its_row(nodes, words):
    model = core()
    with pytest.raises(yure.InputError, match=rf"walls\[7\].nodes.*{words}"):
        model.replace(walls=[*model.walls, model.walls[0].replace(nodes=nodes)])


def test_an_equal_model_runs_with_what_was_worked_out_for_the_first():
    periods = yure.modes(core(storeys=1)).periods
    assert yure.time_history(core(storeys=1), pulse(1.0), p_delta=True).outcome == "completed" and len(periods) == 3


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_the_members_torsion_does_not_brace_a_building_with_walls_at_one_corner():
    """A space frame's members have no torsion at all."""
    column = yure.Column(width=0.7, depth=0.7, bars_x="5-D25", bars_y="5-D25")
    beams = [yure.Beam(direction=axis, width=0.45, depth=0.75, top="4-D25", bottom="4-D25") for axis in "xy"]
    walls = [yure.Wall(direction=axis, x="1", y="1", thickness=0.25, steel_ratio=0.006) for axis in "xy"]
    storey = yure.FrameStorey(height=3.5, mass=80, concrete_strength=30e3, columns=[column], beams=beams, walls=walls)
    damping = yure.Damping(kind="tangent", ratio=0.03)
    frame = yure.SpaceFrame(grid_x=[0, 5, 12], grid_y=[0, 6], storeys=[storey] * 3, damping=damping)
    bare, twisted = (
        yure.pushover(each, direction=1.5708, until_drift=0.005).storey_shears[-1, 0]
        for each in (frame, yure.to_members(frame))
    )
    assert twisted == pytest.approx(bare, rel=0.08)


def divided(across, up):
    """A wall 4 m by 8 m, with a door unless it is divided over its height. Only its head has mass."""
    names = {(i, k): f"{i}-{k}" for i in range(across + 1) for k in range(up + 1)}
    nodes = [
        {"name": name, "position": (4 * i / across, 0, 8 * k / up), "support": None if k else "fixed"}
        for (i, k), name in names.items()
    ]
    walls = [
        {"nodes": [names[i + a, k + b] for a, b in ((0, 0), (1, 0), (1, 1), (0, 1))], "thickness": 0.2}
        | {"concrete_strength": 27e3}
        | ({"opening_width": 0.8, "opening_height": 2.0} if (i, up) == (0, 1) else {})
        for k in range(up)
        for i in range(across)
    ]
    floor = {"level": 8, "mass": 10, "inertia": 10, "centre": (2, 0)}
    return yure.MemberModel(damping=yure.Damping(kind="initial", ratio=0.03), nodes=nodes, walls=walls, floors=[floor])


def test_nodes_without_columns_or_mass_change_neither_an_openings_effect_nor_the_shear_span():
    layout = divided(2, 1).wall_layout
    assert [opening_factors(web, layout.strips.runs[web])[1] for web in layout.webs] == pytest.approx([1 - 2 / 8] * 2)
    layout = divided(1, 4).wall_layout
    assert [layout.shear_spans[web] for web in layout.webs] == pytest.approx([8, 6, 4, 2])
