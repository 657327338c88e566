"""What a design check, the damping notices and the view say of footings."""

import numpy as np
import pytest

import yure
from support.concrete.portals import WEIGHT, of_kind, portal
from support.made import codes, pulse
from yure.analysis.check import display
from yure.analysis.check.coverage_display import unjudged
from yure.analysis.pushover.display import drawings
from yure.analysis.pushover.run import run_pushover
from yure.analysis.pushover.settings import PushoverSettings
from yure.base.progress import run_to_end
from yure.model.display.scenes import symbols
from yure.model.display.scenes.grid_frame import SpaceView
from yure.model.grid_frame.members import members
from yure.show.drawing import Pose

WALLED = {"walls": [yure.Wall(direction="x", thickness=0.3, strength=1e4)]}
FOOTINGS = [yure.Footing(vertical_stiffness=1e5)]


def check(model):
    return yure.design_check(model, [pulse(3.0)], levels=[yure.CheckLevel(pgv=0.5)], waves=0, angles=[0.0])


@pytest.mark.parametrize("kind", ["frame", "members"])
@pytest.mark.parametrize(("period", "code"), [(0.2, "damping.lowered"), (30.0, "damping.differs")])
def test_the_damping_notice_quotes_the_table_of_modes(kind, period, code):
    """With the supports held, the wall's mode would get too much damping under both periods."""
    damping = yure.Damping(kind="initial", ratio=0.03, period=period)
    found = yure.modes(of_kind(portal(storey=WALLED, footings=FOOTINGS, damping=damping), kind))
    (notice,) = (each for each in found.notices if each.code.startswith("damping.") and each.values["axis"] == "X")
    assert notice.code == code
    assert notice.values["actual"] == pytest.approx(found.damping_ratios[found.mass_ratios[:, 0].argmax()])


@pytest.mark.parametrize(("kind", "reasons"), [("initial", set()), ("rayleigh", {"unshown.rocking"})])
def test_a_rocking_wall_is_told_if_its_rocking_is_damped(kind, reasons):
    damping = yure.Damping(kind=kind, ratio=0.03, **({"period": 0.2} if kind == "initial" else {"periods": (0.5, 0.1)}))
    result = check(of_kind(portal(storey=WALLED, footings=FOOTINGS, damping=damping, grid_x=[0, 2.0]), "members"))
    assert "support.lifts" in codes(result)
    assert {"unshown.rocking", "unshown.overdamped"} & set(codes(result)) == reasons


@pytest.mark.parametrize("kind", ["frame", "members"])
@pytest.mark.parametrize("pull_out", [0.0, 1e5])
def test_a_building_that_rocks_as_a_whole_is_not_shown(kind, pull_out):
    footings = [FOOTINGS[0].replace(pull_out=pull_out)]
    result = check(of_kind(portal(storey=WALLED, footings=footings, grid_x=[0, 2.0]), kind))
    assert ("unshown.rocks" in codes(result)) == (not pull_out)


def test_a_frames_check_lists_its_supports_and_names_its_worst_member():
    model = portal(footings=FOOTINGS, grid_x=[0, 3.0])
    result = check(model)
    assert "the strength and uplift of supports" in unjudged(result)
    table = display.tables(result)[-1]
    assert table.title == "Supports, compression positive, Level 2"
    greatest, least = max(table.columns[2].values), min(table.columns[3].values)
    assert greatest + least == pytest.approx(WEIGHT, rel=1e-5) and greatest > 0.75 * WEIGHT
    (verdict,) = (each for each in result.verdicts if each.quantity == "member_ductility")
    history = yure.time_history(model, pulse(3.0), scale=result.cases[verdict.case].scale)
    name = result.cases[verdict.case].governing_member
    assert history.ductilities[history.springs.names.index(name)] == pytest.approx(verdict.value, rel=0.01)
    assert f"the member ductility is that of {name}." in display.verdict_table(result).note


def test_a_footing_is_drawn_as_a_spring(monkeypatch):
    drawn, symbol = {}, symbols.supports
    monkeypatch.setattr(symbols, "supports", lambda kind, *rest: symbol(kind, *drawn.setdefault(kind, rest)))
    model = portal(grid_x=[0, 5, 10], footings=[yure.Footing(x="1", vertical_stiffness=1e6)])
    SpaceView(model, members(model))(Pose())
    assert {kind: np.size(sizes) for kind, (_, sizes) in drawn.items()} == {"fixed": 2, "springs": 1}


def test_a_member_model_on_footings_has_the_storey_ductility_of_its_fitted_spring():
    """Footings this stiff and this well anchored are a fixed base, to which Condense can fit the springs."""
    footings = [yure.Footing(vertical_stiffness=1e11, pull_out=1e6)]
    fixed, on_footings = (of_kind(portal(footings=each), "members") for each in ([], footings))
    result = check(on_footings)
    springs = [yure.condense(fixed, direction=each).springs_along(0)[0][0] for each in (0, np.pi / 2)]
    expected = (result.cases[0].storeys.drifts[0] / [each.yield_point[0] for each in springs]).max()
    assert result.envelope("ductility", 0) == pytest.approx([expected], rel=0.01)


@pytest.mark.parametrize("kind", ["frame", "members"])
def test_the_end_of_a_push_has_a_ring_on_the_support_that_lifts(kind):
    """A push along X lifts the end at x = 0."""
    model = of_kind(portal(storey=WALLED, footings=[FOOTINGS[0].replace(name="F")]), kind)
    (drawing,) = drawings(run_to_end(run_pushover(model, PushoverSettings(drift=0.01, steps=10))))
    (ring,) = (each for each in drawing.shapes if each.kind == "ring" and each.colour == "yielded")
    assert "support that has lifted" in [name for name, *_ in drawing.legend]
    assert len(ring.points) == 1 and ring.points[0][0] < (drawing.bounds[0] + drawing.bounds[2]) / 2
