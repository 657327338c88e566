"""A coupled wall's shear failure is judged under the tension that its beams give it."""

import numpy as np
import pytest

import yure
from support.concrete.portals import of_kind
from support.made import codes
from yure.assembly import assemble
from yure.model.grid_frame.members import members
from yure.model.walls import coupling


def coupled(bays="1,3"):
    """Two storeys of walls 4 m long, with a strong beam of 2 m between them, on two like grid lines."""
    column = yure.Column(width=0.6, depth=0.6, bars_x="6-D35", bars_y="6-D35", hoops="4-D13@100")
    beams = [yure.Beam(direction=axis, width=0.6, depth=1.0, top="4-D29", bottom="4-D29") for axis in "xy"]
    wall = yure.Wall(direction="x", x=bays, thickness=0.15)
    storey = yure.FrameStorey(height=3, mass=100, concrete_strength=27e3, columns=[column], beams=beams, walls=[wall])
    damping = yure.Damping(kind="tangent", ratio=0.03)
    return yure.SpaceFrame(grid_x=(0, 4, 6, 10), grid_y=(0, 6), damping=damping, storeys=[storey] * 2)


@pytest.mark.parametrize(("bays", "shares"), [("1,3", (2, 1)), ("2", (0, 0))])
def test_tension_is_what_the_beams_on_the_two_sides_leave_over(bays, shares):
    parts = members(coupled(bays))
    beams = [each for each in parts.bending if each.direction == "x" and not each.is_column and not each.is_in_wall]
    runs = {each.web: each.run for each in parts.panels}
    pulls = coupling.tensions(runs, [(each.start, each.end, np.array([500.0, 0.0])) for each in beams])
    assert [pulls[each.web] for each in parts.panels] == [500 * shares[each.storey] for each in parts.panels]


def first_failure(model):
    """The push that has just gone far enough to report shear failure."""
    low, high = 0.001, 0.01
    for _ in range(9):
        push = yure.pushover(model, "uniform", until_drift=(middle := (low + high) / 2), steps=20)
        low, high = (low, middle) if "frame.wall-shear" in codes(push) else (middle, high)
    return push


@pytest.mark.parametrize("kind", ["frame", "members"])
def test_a_coupled_wall_fails_at_the_strength_that_tension_leaves_it(kind):
    parts, model = members(coupled()), of_kind(coupled(), kind)
    is_panel = [getattr(law, "kind", "") == "muto" for law in assemble(model).outputs.laws]
    lost = parts.panels[0].spring.yield_force - np.abs(first_failure(model).forces[:, is_panel]).max()
    moments = first_failure(coupled()).forces[-1, parts.hinge_places].sum(axis=1)
    shears = [
        abs(moment) / each.length
        for each, moment in zip(parts.bending, moments, strict=True)
        if each.direction == "x" and not each.is_column and not each.is_in_wall and each.start[2] == 0
    ]
    assert len(shears) == 2 and lost == pytest.approx(0.1 * 7 / 8 * sum(shears), rel=0.1)


@pytest.mark.parametrize("kind", ["frame", "members"])
def test_a_wall_is_lifted_by_a_longer_wall_that_stands_on_it(kind):
    """By vertical equilibrium, the wall's tension is the compression that the lone column beside it gains."""
    column = yure.Column(width=1, depth=1, bars_x="7-D38", bars_y="7-D38", hoops="6-D13@100")
    beam = yure.Beam(direction="x", width=0.45, depth=0.75, top="4-D25", bottom="3-D25", hoops="4-D13@100")
    wall = yure.Wall(direction="x", thickness=0.2, steel_ratio=0.006)
    upper = yure.FrameStorey(
        height=3.2, mass=46.5, concrete_strength=30e3, columns=[column], beams=[beam], walls=[wall]
    )
    storeys = [upper.replace(walls=[wall.replace(x="1")]), *[upper] * 5]
    frame = yure.SpaceFrame(grid_x=[0, 5, 10], grid_y=[0], damping=coupled().damping, storeys=storeys)
    parts = members(frame)
    push = first_failure(frame)
    (lone,) = (at for at, law in enumerate(assemble(frame).outputs.laws) if getattr(law, "number", 0) is None)
    is_panel = [getattr(law, "kind", "") == "muto" for law in assemble(of_kind(frame, kind)).outputs.laws]
    shear = np.abs(first_failure(of_kind(frame, kind)).forces[-1, is_panel][0])
    lost = parts.panels[0].spring.yield_force - shear
    assert lost == pytest.approx(0.1 * 7 / 8 * abs(push.forces[-1, lone]), rel=0.15) and lost > 400
