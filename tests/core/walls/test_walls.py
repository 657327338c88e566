"""Walls yield in bending."""

import numba
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import yure
from support.made import codes, example, pulse
from support.sense import nonsense
from yure.assembly import assemble
from yure.base.units import GRAVITY
from yure.model.components.wall_edge import WallEdge
from yure.model.display.frames import walls_table
from yure.model.grid_frame.members import members
from yure.solver.elements import wall_spring
from yure.solver.integrators.state import at_rest
from yure.solver.materials import hysteresis
from yure.solver.testing_machine import drive

EDGE = WallEdge(stiffness=1000, weight=50, bar_stiffness=100, bar_strength=200, crack_force=100, post_yield_ratio=0)
# Sixteen D25 of SD345 in a column, and 0.4 % of SD295 in a web.
BARS, WEB = 16 * 506.7e-6 * 379_500, 0.004 * 0.2 * 5.3 * 324_500
PLAIN = yure.Wall(direction="x", thickness=0.2)


def walls(storeys=12, bays=1, **fields):
    """Two side by side. The columns' own bending and the beams add nothing."""
    column = yure.Column(width=0.7, depth=0.7, bars_x="5-D25", bars_y="5-D25", yield_moment=1.0)
    wall = yure.Wall(direction="x", thickness=0.2, strength=1e6)
    storey = yure.FrameStorey(height=3.5, mass=60, concrete_strength=27_000, columns=[column], walls=[wall])
    damping = yure.Damping(kind="tangent", ratio=0.03)
    return yure.SpaceFrame(
        damping=damping, grid_x=6.0 * np.arange(bays + 1), grid_y=[0, 6], storeys=[storey] * storeys, **fields
    )


def test_the_bays_of_a_wall_share_the_shear_span_of_the_highest():
    wide = walls(10, bays=2).storeys[0].replace(walls=[PLAIN])
    stepped = walls(10, bays=2).replace(storeys=[wide, *[wide.replace(walls=[PLAIN.replace(x="1")])] * 9])
    first, second = (
        [each.spring.yield_force for each in members(model).panels if each.storey == 0]
        for model in (stepped, stepped.replace(storeys=[wide] * 10))
    )
    assert first == pytest.approx(second, rel=0.02) and len(first) == 4


@pytest.mark.parametrize(("flange", "inner"), [(1.0, 5), (6.0, 1)])
def test_only_a_long_flange_takes_the_compression_of_a_walls_end(flange, inner):
    storey = walls().storeys[0].replace(columns=[], walls=[PLAIN, PLAIN.replace(direction="y")])
    model = walls().replace(grid_y=[0, flange], storeys=[storey])
    assert {len(each.strips) for each in members(model).panels if each.direction == "x"} == {inner}


def test_an_edge_cracks_yields_and_closes_again():
    path = [-0.1, 0.15, 1.1, 2.05, 5.05, 4.05, 0.05, -0.15]
    assert drive(EDGE, path)[0] == pytest.approx([-100, 150, 200, 250, 250, 150, -150, -330])
    assert EDGE.yield_point == (2.05, 250)


def test_an_edge_crushes_and_keeps_its_shortening():
    # The concrete carries 900 × 0.5 = 450, and is then 0.5 shorter for good. The bars stay elastic.
    crushing = EDGE.replace(weight=0, crushing_deformation=0.5)
    assert drive(crushing, [-0.5, -1.0, -0.75, -0.5])[0] == pytest.approx([-500, -550, -300, -50])


@given(st.lists(st.integers(-400, 800), min_size=1, max_size=10))
def test_an_edge_gives_out_no_energy_and_does_not_depend_on_the_steps(corners):
    edge = EDGE.replace(crushing_deformation=0.5)
    corners = np.array([0, *corners]) / 100
    path = np.interp(np.arange(400 * len(corners) - 399) / 400, range(len(corners)), corners)
    forces = drive(edge, path)[0]
    assert np.cumsum((forces[1:] + forces[:-1]) * np.diff(path)).min() > -1e-6
    assert drive(edge, corners)[0] == pytest.approx(forces[::400], abs=1e-8)


@pytest.mark.parametrize("bays", [1, 2])
def test_a_slender_wall_turns_about_its_compressed_end(bays):
    model, weight = walls(bays=bays, post_yield_ratio=0), 12 * 60 * GRAVITY / 2
    path = yure.pushover(model, "ai", until_drift=0.01)
    at_the_foot = path.storey_shears[-1] @ np.full(12, 3.5)
    # All the bars but the compressed column's, and the weight, act at their distances from that column.
    strength = (
        6 * (BARS + WEB / 2 + weight / 2)
        if bays == 1
        else 12 * (BARS + WEB / 2 + weight / 4) + 6 * (BARS + WEB + weight / 2)
    )
    assert at_the_foot == pytest.approx(2 * strength, rel=0.002)
    if bays == 1:
        assert walls_table(model).columns[-1].cell(0) == pytest.approx(strength)


def test_a_yielding_wall_makes_sense_in_a_time_history_and_can_be_condensed():
    model = walls(storeys=6)
    result = yure.time_history(model, yure.one_component(pulse(7.0), 0), scale=4)
    assert result.ductilities[result.springs.wall_edges].max() > 1.5 and not nonsense(result)
    turned = yure.direction_sweep(walls(storeys=2), pulse(1.0), count=2)
    assert np.degrees(turned.angles) == pytest.approx([0, 90, 180, 270])
    frame, stick = (
        yure.pushover(each, "ai", until_drift=0.01).storey_shears[-1, 0] for each in (model, yure.condense(model))
    )
    assert stick == pytest.approx(frame, rel=0.1)


def test_a_short_column_is_said_to_fail_in_shear_until_it_has_hoops_enough():
    def portal(**hoops):
        column = yure.Column(width=0.6, depth=0.6, bars_x="4-D25", bars_y="4-D25", **hoops)
        beam = yure.Beam(direction="x", width=0.8, depth=1.0, top="9-D29", bottom="9-D29", hoops="6-D16@100")
        storey = yure.FrameStorey(height=2.3, mass=200, concrete_strength=24_000, columns=[column], beams=[beam])
        return yure.SpaceFrame(damping=walls().damping, grid_x=[0, 6], grid_y=[0], storeys=[storey])

    # pt = 0.6374 %, M/Qd = 900/530, σ0 = 2.724 N/mm² and b·j = 278,250 mm²: the concrete's term is 1.4163 N/mm².
    bare, hooped = portal(), portal(hoops="4-D13@100", hoop_steel="SD345")
    strengths = [members(each).bending[0].shear_strength for each in (bare, hooped)]
    assert strengths == pytest.approx(
        [278.25 * (1.4163 + 0.85 * each**0.5 + 0.2724) for each in (0.59, 2.9141)], rel=1e-4
    )
    push = yure.pushover(bare, "ai", until_drift=0.02)
    assert codes(push)[:2] == ["frame.shear", "frame.hoops"]
    # The hinges are 1.95 m apart, and the joints' faces 1.8 m. The two end moments are all but equal.
    assert push.notices[0].values["ratio"] == pytest.approx(
        push.storey_shears[-1, 0] / 2 * 1.95 / 1.8 / strengths[0], 1e-3
    )
    assert "frame.shear" in codes(yure.time_history(bare, pulse(7.0), scale=3))
    assert "frame.shear" not in codes(yure.pushover(hooped, "ai", until_drift=0.02))
    with pytest.raises(yure.InputError, match="2-D13@100"):
        portal(hoops="D13")


def test_initial_damping_on_a_yielded_wall_draws_a_warning():
    model, motion = walls(storeys=6), yure.one_component(pulse(7.0), 0)
    initial = model.replace(damping={"kind": "initial", "ratio": 0.01, "anchor": "each-direction"})
    found = [
        codes(yure.time_history(each, motion, scale=scale))
        for each, scale in ((initial, 8), (initial, 0.1), (model, 4))
    ]
    assert ["history.wall-dashpots" in each for each in found] == [True, False, False]


def test_a_walled_frames_default_step_is_accurate():
    model, motion = example("frame-15"), pulse(5.0)
    usual, fine = (yure.time_history(model, motion, step=step) for step in (None, 0.001))
    assert usual.step == pytest.approx(0.01 / 3) and usual.ductilities.max() > 1
    for quantity, error in (("storey_drift", 0.01), ("storey_shear", 0.01), ("acceleration", 0.1)):
        assert getattr(usual, quantity).peaks[:, :2] == pytest.approx(getattr(fine, quantity).peaks[:, :2], rel=error)


@pytest.mark.slow
@pytest.mark.parametrize("scale", [0.3, 1.0])
def test_cracking_does_not_jolt_the_floors(scale):
    usual, fine = (yure.time_history(walls(6), pulse(4.0), scale=6 * scale, step=step) for step in (0.002, 0.0002))
    assert usual.acceleration.peaks[:, 0] == pytest.approx(fine.acceleration.peaks[:, 0], rel=0.1)


def test_dashpots_follow_the_secant_and_do_not_stiffen_when_cracks_close():
    structure = assemble(walls(1).replace(storeys=[walls().storeys[0].replace(walls=[PLAIN])]))
    group, now = structure.group(wall_spring), at_rest(structure).committed
    for number in (0, 2):
        row = group.at.first_deformation + number
        law = structure.elements.elements[structure.elements.owners[row]].spec.law
        rule = group.springs.rules[number], group.springs.parameters[number], now.variables[row]
        weight = getattr(law, "weight", 0.0)
        furthest, forces = 0.7 * law.yield_point[0], []
        for d in (furthest, -1e-7):
            now.force[row], now.tangent[row] = _decide(*rule, np.zeros((0, 2)), now.deformation[row], now.force[row], d)
            now.deformation[row] = d
            forces.append(now.force[row])
        viscosity = np.zeros(len(now.tangent))
        _damp(group, now, np.full(len(viscosity), 0.01), viscosity)
        secant = (forces[0] - weight) / (furthest - weight / law.stiffness)
        assert now.tangent[row] == pytest.approx(law.stiffness) and secant < 0.5 * law.stiffness
        assert viscosity[row] == pytest.approx(0.01 * secant)


@numba.njit(_nrt=False)
def _decide(rule, parameters, state, memory, d0, f0, d):
    return hysteresis.apply_rule(rule, parameters, state, memory, d0, f0, d)


@numba.njit(_nrt=False)
def _damp(group, now, factors, viscosity):
    wall_spring.damping_tangent(group, None, now, factors, viscosity)
