import math

import numpy as np
import pytest

import yure
from support.concrete.portals import BEAM, COLUMN, HEIGHT, SPAN, of_kind, portal, sway_period
from support.frames import regular_frame
from support.made import codes, pulse
from yure.assembly import assemble
from yure.model.grid_frame.members import members

STEEL = [
    yure.BoxSection(name="C", depth=0.4, width=0.4, wall=0.012, yield_stress=300e3),
    yure.HSection(name="G", depth=0.6, width=0.25, web=0.012, flange=0.025, yield_stress=300e3),
]
CONCRETE = [
    yure.ConcreteColumn(name="C", concrete_strength=30e3, width=0.6, depth=0.5, bars_x="5-D25", bars_y="5-D25"),
    yure.ConcreteBeam(name="G", concrete_strength=30e3, width=0.4, depth=0.7, top="5-D25", bottom="4-D25"),
]
# Members so strong that a portal fails in its knees.
KNEES = {
    "column": COLUMN.replace(bars_x="8/8-D29", hoops="6-D16@50"),
    "beam": BEAM.replace(top="6/6-D29", bottom="6/6-D29", hoops="6-D16@50"),
}


def cross(sections, axis=0, rigid=0.0, push=0.0, load=0.0, **fields):
    """A column of the height H with a beam of the length L across its middle, pinned at their four ends."""
    along, other = np.eye(3)[axis], "yx"[axis]
    roller = {"support": "pinned", "springs": {"xy"[axis]: 0}}
    nodes = [
        yure.Node(name="foot", position=(0, 0, 0), support="pinned"),
        yure.Node(name="joint", position=(0, 0, HEIGHT / 2)),
        yure.Node(
            name="head",
            position=(0, 0, HEIGHT),
            mass=100,
            load=tuple(push * along),
            support="pinned",
            springs={"xy"[axis]: 0, "z": 0},
        ),
        *(
            yure.Node(name=f"{other}{side}", position=tuple(side * SPAN / 2 * along + (0, 0, HEIGHT / 2)), **roller)
            for side in (-1, 1)
        ),
    ]
    parts = [
        yure.Member(start="foot", end="joint", section="C", rigid_ends=(0, rigid)),
        yure.Member(start="head", end="joint", section="C", rigid_ends=(0, rigid)),
        yure.Member(start=f"{other}-1", end="joint", section="G", rigid_ends=(0, rigid), load=(0, 0, -load)),
        yure.Member(start="joint", end=f"{other}1", section="G", rigid_ends=(rigid, 0)),
    ]
    return yure.MemberModel(
        sections=sections, nodes=nodes, members=parts, damping={"kind": "initial", "ratio": 0.02}, **fields
    )


def panel_of(model):
    (joint,) = model.joint_layout.joints
    return model.joint_layout.panel(joint)


def test_a_concrete_panel_has_kim_and_lafaves_points():
    # BI = 9·506.7·379.5/(400·700·30) and JI = 0.002·295/30. The panel is 600 by 7/8·630 by (400 + 500)/2 mm.
    stress = 1.31 * 0.019667**0.15 * 0.20603**0.3 * 30**0.75
    strain = 0.00549 * 0.20603 * 0.019667**0.1 * (stress / 30) ** -1.75
    moment, law = 1000 * stress * 0.6 * 0.55125 * 0.45, panel_of(cross(CONCRETE, joint_panels=True)).law
    points = 0.0198 * strain, 0.442 * moment, 0.362 * strain, 0.89 * moment
    assert (*law.crack_point, *law.yield_point) == pytest.approx(points, rel=1e-4)
    assert law.envelope(strain)[1][-1] == pytest.approx(moment, rel=1e-4)


def test_beams_of_unequal_depth_keep_their_own_lever_arms():
    model = cross([*CONCRETE, CONCRETE[1].replace(name="S", depth=0.45)], joint_panels=True)
    model = model.replace(members=[*model.members[:3], model.members[3].replace(section="S")])
    # The shallow beam's five top bars pull with the deep beam's four bottom bars: ΣM over the joint's shear.
    assert panel_of(model).height == pytest.approx(7 / 8 * (5 * 0.38 + 4 * 0.63) / 9)


def test_a_steel_beam_across_a_concrete_joint_leaves_its_other_plane_checked():
    model = cross([*CONCRETE, STEEL[1].replace(name="S")], joint_panels=True)
    tip, across = yure.Node(name="tip", position=(0, 3, HEIGHT / 2)), yure.Member(start="joint", end="tip", section="S")
    mixed = model.replace(nodes=[*model.nodes, tip], members=[*model.members, across])
    assert panel_of(mixed) == panel_of(model)
    assert "joint.mixed" in codes(mixed) and "joint.mixed" in codes(mixed.replace(joint_panels=False))


def test_a_steel_panel_yields_at_its_volume_times_the_shear_yield_stress():
    law, volume = panel_of(cross(STEEL, joint_panels=True)).law, 2 * 0.012 * 0.388 * 0.575
    assert (law.stiffness, law.yield_force) == pytest.approx((7.9e7 * volume, 300e3 / math.sqrt(3) * volume))


@pytest.mark.parametrize("sections", [STEEL, CONCRETE], ids=["steel", "concrete"])
@pytest.mark.parametrize(("axis", "rigid"), [(0, 0.0), (1, 0.15)])
def test_a_panel_adds_the_flexibility_that_virtual_work_gives(sections, axis, rigid):
    """A column shear Q puts the moment Q·H·(1 − a/H − b/L) on a panel that is a high and b wide."""
    stiff, soft = (cross(sections, axis, rigid, joint_panels=each) for each in (False, True))
    flexibilities = [(sway_period(each, axis) / (2 * math.pi)) ** 2 / 100 for each in (stiff, soft)]
    panel = panel_of(soft)
    lever = HEIGHT * (1 - panel.height / HEIGHT - panel.width / SPAN)
    assert np.diff(flexibilities)[0] == pytest.approx(lever**2 / panel.law.stiffness, rel=1e-6)


@pytest.mark.slow
def test_a_beams_load_shears_the_panel_as_statics_says():
    """The panel's moment is that of the beams at its faces, less the columns' shear times its height."""
    model = cross(STEEL, rigid=0.194, load=40.0, joint_panels=True)
    result = yure.time_history(model, pulse(1.0), scale=1e-9)
    (place,) = result.springs.member_index.joint_columns
    forces = yure.static(model).member_forces
    assert result.peak_forces[place] == pytest.approx(abs(forces[2, 10] + forces[3, 4]), rel=1e-6)


@pytest.mark.parametrize("axis", [0, 1])
def test_a_space_frame_and_its_member_model_gain_the_same_flexibility(axis):
    rigid = regular_frame(2, 2, 2, span_y=5.0)
    gains = [
        sway_period(of_kind(rigid.replace(joint_panels=True), kind), axis) / sway_period(of_kind(rigid, kind), axis) - 1
        for kind in ("frame", "members")
    ]
    assert gains[0] > 0.02 and gains[0] == pytest.approx(gains[1], rel=1e-3)


def test_a_walls_corner_stays_rigid_in_the_walls_plane_alone():
    frame = regular_frame(1, 1, 1)
    frame = frame.replace(
        joint_panels=True, storeys=[frame.storeys[0].replace(walls=[yure.Wall(direction="x", y="1", thickness=0.2)])]
    )
    assert (
        sorted((node[2], along) for node, along in members(frame).joints)
        == [(0, "y")] * 2 + [(1, "x")] * 2 + [(1, "y")] * 2
    )
    assert len(of_kind(frame, "members").joint_layout.joints) == 6


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["frame", "members"])
def test_a_joint_that_passes_its_strength_voids_every_analysis(kind):
    model = of_kind(portal(**KNEES, joint_panels=True), kind)
    assert "joint.shear" not in codes(yure.pushover(model, until_drift=0.003))
    push = yure.pushover(model, until_drift=0.05)
    assert {each.code: each.weight for each in push.notices}["joint.shear"] == "void"
    shaken = yure.time_history(model, pulse(4.0), scale=8.0)
    assert shaken.outcome == "completed" and "joint.shear" in codes(shaken)
    assert shaken.storeys.member_ductility[0] >= shaken.details.joints.ductilities.max() > 1 / 0.362
    assert "study.joints" in codes(yure.ida(model, [pulse(4.0)], [8.0]))


def test_inputs_without_an_effect_get_a_notice():
    assert "joint.mixed" in codes(cross([STEEL[0], CONCRETE[1]], joint_panels=True))
    assert "joint.idle-hoops" in codes(cross([CONCRETE[0].replace(joint_hoops="2-D13@100"), CONCRETE[1]]))
    assert "joint.none" in codes(yure.modes(portal(storey={"beams": []}, joint_panels=True)))


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["frame", "members"])
def test_a_rigid_joint_is_held_to_the_strength_of_its_panel(kind):
    rigid = of_kind(portal(**KNEES), kind)
    assert {each.code: each.weight for each in yure.pushover(rigid, until_drift=0.03).notices}["joint.rigid"] == "void"
    assert "study.joints" in codes(yure.ida(rigid, [pulse(4.0)], [8.0]))
    # The estimate, against the force in a panel that is really there.
    frame = regular_frame(2, 1, 3).replace(hinges="bilinear")
    estimated = yure.pushover(of_kind(frame, kind), until_drift=0.02).details.rigid_joints
    model = of_kind(frame.replace(joint_panels=True), kind)
    outputs, forces = assemble(model).outputs, np.abs(yure.pushover(model, until_drift=0.02).forces).max(axis=0)
    found = [
        0.89 * force / law.yield_force
        for name, law, force in zip(outputs.names, outputs.laws, forces, strict=True)
        if name[:2] == "J "
    ]
    assert estimated.ratios.max() == pytest.approx(max(found), rel=0.06)


@pytest.mark.parametrize("kind", ["frame", "members"])
def test_a_cantilever_does_not_strengthen_its_joint(kind):
    def strengths(grid, lines):
        storey = portal().storeys[0].replace(columns=[COLUMN.replace(x=lines)])
        model = of_kind(portal().replace(grid_x=grid, storeys=[storey]), kind)
        if kind == "frame":
            return [each.law.yield_force for each in members(model).rigid_joints.values()]
        return [model.rigid_joint_layout.panel(each).law.yield_force for each in model.rigid_joint_layout.joints]

    assert strengths((-1.5, 0, SPAN, SPAN + 1.5), "2-3") == strengths((0, SPAN), "")
    assert max(strengths((0, SPAN, 2 * SPAN), "")) > 1.3 * max(strengths((0, SPAN), ""))
