"""A flange's plastic strain spreads over the hinge of whichever wall bends."""

import math

import pytest

import yure
from support.concrete.portals import of_kind
from support.made import codes, pulse

YIELD_STRAIN = 324.5e3 / 205e6


def flanged(flange, mass=5.0, kind="frame"):
    """One storey of an H in plan: a web 6 m long along X, between two flanges. Its hinge is 3 m high."""
    walls = [yure.Wall(direction=axis, thickness=0.2, strength=1e5, y=line) for axis, line in (("x", "2"), ("y", ""))]
    storey = yure.FrameStorey(height=3.5, mass=mass, concrete_strength=27e3, walls=walls)
    damping = yure.Damping(kind="tangent", ratio=0.03)
    grids = {"grid_x": (0, 6), "grid_y": (0, flange / 2, flange)}
    return of_kind(yure.SpaceFrame(damping=damping, storeys=[storey], **grids), kind)


def ductility(model, drift, direction=0.0):
    push = yure.pushover(model, "uniform", until_drift=drift, direction=direction, steps=40)
    return push.springs.largest_ductilities(push.deformations)[push.springs.wall_edges].max()


@pytest.mark.parametrize("kind", ["frame", "members"])
@pytest.mark.parametrize(("direction", "flange", "lever", "hinge"), [(0.0, 0.6, 6, 3), (math.pi / 2, 2, 1.755, 1)])
def test_ductility_is_the_rotation_times_the_lever_over_the_hinge_of_the_wall_that_bends(
    kind, direction, flange, lever, hinge
):
    """The web turns about a flange. The flanges turn about the end of a block 0.245 m deep, which balances all bars."""
    model = flanged(flange, kind=kind)
    gained = ductility(model, 0.02, direction) - ductility(model, 0.01, direction)
    assert gained == pytest.approx(0.01 * lever / hinge / YIELD_STRAIN, rel=0.05)


@pytest.mark.parametrize("kind", ["frame", "members"])
def test_a_short_flange_crushes_when_plane_sections_say_so(kind):
    """The weight and the bars need a block about 0.7 m deep. Its face has φ·c = 0.003 at a rotation of about 1/80."""
    model = flanged(0.6, mass=530, kind=kind)
    assert "wall.crushing" not in codes(yure.pushover(model, "uniform", until_drift=0.007, steps=40))
    assert "wall.crushing" in codes(yure.pushover(model, "uniform", until_drift=0.025, steps=40))


@pytest.mark.parametrize("kind", ["frame", "members"])
@pytest.mark.parametrize(("angle", "mass"), [(0.0, 100), (math.pi / 2, 25)])
def test_a_history_finds_from_its_peaks_what_its_steps_show(kind, angle, mass):
    result = yure.time_history(flanged(1.0, mass, kind), pulse(2.0).rotated(angle), scale=8)
    edges = result.springs.wall_edges
    in_steps = result.springs.largest_ductilities(result.deformations)[edges].max()
    assert in_steps > 3 and result.ductilities[edges].max() == pytest.approx(in_steps, rel=0.02)


def test_end_zones_entered_as_columns_do_not_hide_crushing():
    """A fibre section in OpenSeesPy reaches 0.0042 on the end zone's axis, under a base shear of 1,865 kN."""
    column = yure.Column(width=0.5, depth=0.25, bars_x="2-D19", bars_y="3-D19", cover=0.05, hoops="2-D10@100")
    wall = yure.Wall(direction="x", thickness=0.25, steel_ratio=0.006, vertical_ratio=0.004)
    storey = yure.FrameStorey(height=3.5, mass=60, concrete_strength=24e3, columns=[column], walls=[wall])
    damping = yure.Damping(kind="tangent", ratio=0.03)
    frame = yure.SpaceFrame(grid_x=[0, 9], grid_y=[0], storeys=[storey] * 8, damping=damping)
    push = yure.pushover(frame, "triangular", until_drift=0.015)
    assert "wall.crushing" in codes(push) and push.storey_shears[-1, 0] == pytest.approx(1865, rel=0.1)
