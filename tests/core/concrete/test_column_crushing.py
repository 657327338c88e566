import math

import numpy as np
import pytest
import scipy

import yure
from support.concrete.portals import COLUMN, HEIGHT, STRENGTH, of_kind, portal
from support.made import codes, pulse
from yure.model.grid_frame.members import column_section

BARE = COLUMN.replace(hoops="2-D10@300")
MODULUS = 33.5e6 * (23 / 24) ** 2 * 0.5 ** (1 / 3)
# The bars' yield stress and diameter, and the distance from the face to the core.
STRESS, DIAMETER = 379.5e3, math.sqrt(4 * 506.7e-6 / math.pi)
COVER = 0.07 - DIAMETER / 2


def cantilevers(column=BARE, mass=800.0, **fields):
    """Two columns without a beam, each under 0.36·b·D·Fc."""
    return portal(column, storey={"beams": [], "mass": mass}, **fields)


def test_the_crushing_strain_is_priestleys():
    ratio = 2 * 4 * 126.7e-6 / 0.1 / (0.6 - 2 * COVER)
    pressure = 0.75 * ratio * 295 / 2 / 30
    confined = 30 * (2.254 * math.sqrt(1 + 7.94 * pressure) - 2 * pressure - 1.254)
    assert column_section(COLUMN, STRENGTH).ultimate_strain == pytest.approx(0.004 + 1.4 * ratio * 295 * 0.1 / confined)


def strains_by_strips(curvature, axial):
    """At the face and at the core, of 2,000 strips of elastoplastic concrete and five rows of bars."""
    strips, rows = np.linspace(-0.3, 0.3, 4001)[1::2], np.linspace(-0.23, 0.23, 5)

    def excess(centre):
        concrete = np.clip(MODULUS * (centre + curvature * strips), 0, STRENGTH).mean() * 0.36
        return (
            concrete
            + np.clip(205e6 * (centre + curvature * rows), -STRESS, STRESS) @ [5, 2, 2, 2, 5] * 506.7e-6
            - axial
        )

    return scipy.optimize.brentq(excess, -0.1, 0.1) + curvature * np.array([0.3, 0.3 - COVER])


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["frame", "members"])
def test_the_fibres_strain_is_that_of_a_section_analysis(kind):
    model = of_kind(cantilevers(column_hinges="interacting"), kind)
    push = yure.pushover(model, until_drift=0.02)
    curvature = np.abs(push.deformations[-1, np.array(push.springs.quantities) == 1]).max() / (HEIGHT / 6)
    at_end, elastic = strains_by_strips(curvature, 400 * 9.80665), STRENGTH / MODULUS
    spread = elastic + (at_end - elastic) * HEIGHT / 6 / (0.044 * STRESS / 1000 * DIAMETER)
    found = push.details.columns
    assert (found.face_strains[0], found.core_strains[0]) == pytest.approx(spread, rel=0.05)
    assert "column.crushing" in codes(push) and not found.are_estimated.any()


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["frame", "members"])
def test_the_estimate_from_hinges_is_near_the_fibres(kind):
    fibres, hinges = (
        yure.pushover(of_kind(cantilevers(column_hinges=each), kind), until_drift=0.03).details.columns
        for each in ("interacting", "independent")
    )
    assert hinges.are_estimated.all() and hinges.core_strains == pytest.approx(fibres.core_strains, rel=0.2)


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["frame", "members"])
@pytest.mark.parametrize("hinges", ["interacting", "independent"])
def test_crushing_voids_histories_and_studies_until_hoops_are_added(kind, hinges):
    bare, confined = (
        of_kind(cantilevers(each, column_hinges=hinges), kind) for each in (BARE, COLUMN.replace(hoops="6-D16@50"))
    )
    motion = pulse(4.0).scaled(2.0)
    assert {each.code: each.weight for each in yure.time_history(bare, motion).notices}["column.crushing"] == "void"
    assert "study.crushing" in codes(yure.ida(bare, [motion], [1.0]))
    assert "column.crushing" not in codes(yure.time_history(confined, motion))
    assert "study.crushing" not in codes(yure.ida(confined, [motion], [1.0]))


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["frame", "members"])
def test_a_study_counts_a_wall_that_crushes(kind):
    wall = yure.Wall(direction="x", thickness=0.15, strength=1e5)
    storey = {"columns": [], "beams": [], "walls": [wall, wall.replace(direction="y")], "mass": 150.0}
    model = of_kind(portal(storey=storey, count=3, grid_x=[0, 1.5], grid_y=[0, 1.5]), kind)
    assert "wall.crushing" in codes(yure.time_history(model, pulse(4.0), scale=2.0))
    assert "study.crushing" in codes(yure.ida(model, [pulse(4.0)], [2.0]))


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["frame", "members"])
def test_a_column_on_a_walls_edge_reports_the_strain_of_its_fibres(kind):
    """Before it cracks, the wall is a plane section: ε = N/EA + M·x/EI at the column's outer corner."""
    storey = {"walls": [yure.Wall(direction="x", thickness=0.2)]}
    push = yure.pushover(of_kind(portal(storey=storey, column_hinges="interacting"), kind), until_base_shear=400.0)
    column = MODULUS * 0.36 + 205e6 * 16 * 506.7e-6
    axial, bending = 2 * column + MODULUS * 1.2, 2 * column * 9 + MODULUS * 0.2 * 18
    assert push.details.columns.face_strains.max() == pytest.approx(
        980.665 / axial + 400 * HEIGHT * 3.3 / bending, rel=0.1
    )


@pytest.mark.slow
def test_a_check_is_not_met_where_a_column_crushes():
    checked = yure.design_check(
        cantilevers(), [pulse(4.0)], scale=2.5, drift_limit=0.2, member_limit=99, ductility_limit=99
    )
    assert "crushes" in " ".join(str(notice) for notice in checked.notices) and not checked.passed


@pytest.mark.parametrize(("mass", "drift", "of_fibres"), [(700, 0.025, 0.0149), (400, 0.025, 0.0123)])
def test_a_diagonal_push_compresses_a_corner(mass, drift, of_fibres):
    """The strains are those of a force-based fibre column with the same hinge length, in OpenSeesPy."""
    column = yure.Column(width=0.6, depth=0.6, bars_x="3-D22", bars_y="3-D22", hoops="2-D10@100")
    beams = [yure.Beam(direction=axis, width=0.6, depth=1.1, top="7-D29", bottom="7-D29") for axis in "xy"]
    storey = yure.FrameStorey(height=5, mass=mass, concrete_strength=24e3, columns=[column], beams=beams)
    damping = yure.Damping(kind="tangent", ratio=0.03)
    frame = yure.SpaceFrame(grid_x=[0, 7], grid_y=[0, 7], damping=damping, storeys=[storey])
    push = yure.pushover(frame, "uniform", direction=np.pi / 4, until_drift=drift)
    assert push.details.columns.core_strains.max() == pytest.approx(of_fibres, rel=0.05)


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("kind", ["frame", "members"])
@pytest.mark.parametrize(
    ("hoops", "height", "strength", "code"),
    [("3-D13@100", 3.3, 27e3, "frame.shear"), ("6-D16@60", 5, 60e3, "joint.rigid"), ("6-D16@60", 5, 100e3, None)],
)
def test_a_hinge_that_is_too_weak_does_not_hide_a_shear_failure(kind, hoops, height, strength, code):
    """Interacting columns have their side bars, and so show whether a shear strength is passed."""
    column = yure.Column(width=0.7, depth=0.7, bars_x="7-D25", bars_y="7-D25", hoops=hoops)
    bars = {"top": "12-D32", "bottom": "12-D32", "hoops": "8-D16@80"}
    beams = [yure.Beam(direction=axis, width=1.2, depth=1.2, **bars) for axis in "xy"]
    storey = yure.FrameStorey(height=height, mass=300, concrete_strength=strength, columns=[column], beams=beams)
    damping = yure.Damping(kind="tangent", ratio=0.03)
    frame = yure.SpaceFrame(grid_x=[0, 7], grid_y=[0, 7], damping=damping, storeys=[storey])

    def codes_of(model):
        return {each.code for each in yure.pushover(model, until_drift=0.02).notices}

    of_fibres = codes_of(frame.replace(column_hinges="interacting"))
    assert code in of_fibres if code else not of_fibres
    found = codes_of(frame if kind == "frame" else yure.to_members(frame))
    assert ("column.overstrength" in found) == bool(code) and not found & {"frame.shear", "members.shear"}
