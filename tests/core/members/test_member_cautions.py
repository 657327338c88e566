"""Cautions about a member model's loads and supports, and the edits that bring a floor's loads and masses into step."""

from pathlib import Path

import pytest

import yure
from support.frames import regular_frame
from support.made import example
from yure.base.units import GRAVITY
from yure.model.display.members import edits, floor_edits
from yure.model.display.members.design_fields import design_fields
from yure.model.display.members.places import Spot, notice_spot
from yure.model.display.members.validation import DraftMemory
from yure.model.members.bays import slab
from yure.model.members.conversion import converted
from yure.model.members.loads import downward_loads

# A floor of 21.6 m by 12.8 m at 7.5 kN/m².
WEIGHT = 2073.6


def office(**changes):
    return yure.steel_frame(
        **{
            "spans_x": [7.2] * 3,
            "spans_y": [6.4] * 2,
            "storeys": 5,
            "heights": [4.0],
            "floor_loads": [7.5],
            "columns": [{"size": "□-450x19"}],
            "beams": [{"size": "H-600x200x11x17"}],
            "braces": [
                {"direction": "y", "x": "1", "y": "1", "layout": "chevron", "kind": "elastic", "stiffness": 1e5}
            ],
        }
        | changes
    )


def edited(model, edit, *arguments):
    memory = DraftMemory()
    return memory.outcome(edit(memory.draft_of(model), model, *arguments))


def without(model, *names):
    return edited(model, lambda draft, _: edits.without(draft, "nodes", {model.geometry.numbers[n] for n in names}))


def with_nodes(model, changes):
    return model.replace(nodes=[node.replace(**changes.get(node.name, {})) for node in model.nodes])


def with_floors(model, changes):
    return model.replace(floors=[floor.replace(**changes.get(at, {})) for at, floor in enumerate(model.floors)])


def cautions(model):
    return [(each.code, each.values.get("floor") or each.values.get("name")) for each in model.notices]


def test_ordinary_models_get_no_caution_about_loads_or_supports():
    files = sorted((Path(__file__).parents[2] / "data" / "members").glob("*.toml"))
    frame = regular_frame(3, 2, 3)
    models = [*map(yure.load_model, files), example("steel-tower"), example("isolated-frame"), converted(frame)[0]]
    assert len(files) == 4
    for model in (*models, office()):
        assert not [code for code, _ in cautions(model) if code.startswith(("members.w", "members.up", "members.h"))]


def test_a_converted_frame_has_its_loads_at_a_centre_of_mass_that_was_entered():
    frame = regular_frame(3, 2, 1)
    centre = 0.68 * frame.grid_x[-1], 0.45 * frame.grid_y[-1]
    model, notices = converted(frame.replace(storeys=[frame.storeys[0].replace(centre=centre)]))
    loads = downward_loads(model)
    assert loads.sum() == pytest.approx(GRAVITY * frame.storeys[0].mass)
    assert loads @ model.geometry.positions[:, :2] / loads.sum() == pytest.approx(centre)
    assert not cautions(model) and "convert.centre" in [each.code for each in notices]


def test_a_setback_is_noticed_and_mended():
    model = without(office(), "X4Y1-5", "X4Y2-5", "X4Y3-5")
    assert cautions(model) == [("members.weight", 5)]
    # Two thirds are left, and the two triangles of 3.2² m² that the beams on X3 took from the lost bays.
    assert model.notices[0].values["load"] == pytest.approx(WEIGHT * 2 / 3 + 2 * 3.2**2 * 7.5)
    assert floor_edits.usual_floor_load(model, 4) == 7.5
    model = edited(edited(model, floor_edits.with_floor_load, [4], 7.5), floor_edits.with_masses_from_loads, [4])
    roof, mass = model.floors[4], 14.4 * 12.8 * 7.5 / GRAVITY
    assert (roof.mass, roof.inertia, *roof.centre) == pytest.approx((mass, mass * (14.4**2 + 12.8**2) / 12, 7.2, 6.4))
    assert model.members[model.labels("members").index("G1 X3Y1-5/X3Y2-5")].load == pytest.approx((0, 0, -1.6 * 7.5))
    corner = model.nodes[model.geometry.numbers["X3Y1-5"]]
    assert corner.vertical_mass == pytest.approx(3.6 * 3.2 * 7.5 / GRAVITY) and not model.notices


def test_an_l_shaped_floor_gets_the_mass_of_its_slab():
    model = without(office(spans_x=[6, 6], spans_y=[6, 6], braces=[]), "X3Y3-5")
    roof = edited(edited(model, floor_edits.with_floor_load, [4], GRAVITY), floor_edits.with_masses_from_loads, [4])
    # Three squares of 36 t, each with 36·6 t·m² of its own, at 8, 20 and 20 m² from (5, 5).
    assert (roof.floors[4].mass, roof.floors[4].inertia, *roof.floors[4].centre) == pytest.approx(
        (108, 3 * 216 + 36 * 48, 5, 5)
    )


def test_each_side_of_a_triangular_bay_takes_half_the_inradius_and_a_cantilever_nothing():
    plan = {"A": (0, 0), "B": (4, 0), "C": (0, 3), "tip": (6, 0)}
    model = office(storeys=1).replace(
        nodes=[yure.Node(name="foot", position=(0, 0, 0), support="fixed")]
        + [yure.Node(name=name, position=(*at, 4)) for name, at in plan.items()],
        members=[yure.Member(start=a, end=b, section="G1") for a, b in ("AB", "BC", "CA", ("B", "tip"), ("foot", "A"))],
        braces=[],
    )
    assert slab(model, 0).widths == pytest.approx({0: 0.5, 1: 0.5, 2: 0.5})
    with pytest.raises(yure.InputError, match="no downward loads"):
        edited(model, floor_edits.with_masses_from_loads, [0])
    with pytest.raises(yure.InputError, match="enclose no bay"):
        slab(model.replace(members=model.members[1:]), 0)


def test_a_bay_that_is_not_convex_is_refused():
    model = office(storeys=1)
    gone = {("X2Y1-1", "X2Y2-1"), ("X2Y2-1", "X3Y2-1")}
    with pytest.raises(yure.InputError, match="“X2Y2-1” is not convex"):
        slab(model.replace(members=[each for each in model.members if (each.start, each.end) not in gone]), 0)


def test_a_centre_of_mass_may_be_a_tenth_of_the_plan_from_the_loads():
    assert not cautions(with_floors(office(), {2: {"centre": (10.8 + 2.1, 6.4 - 1.2)}}))
    moved = with_floors(office(), {1: {"centre": (10.8, 6.4 + 1.4)}, 2: {"centre": (10.8 + 2.2, 6.4)}})
    assert cautions(moved) == [("members.weight", 2), ("members.weight", 3)]


@pytest.mark.parametrize(("loaded", "shares"), [([0, 1, 2, 3, 4], [1, 1, 1, 1, 0.5]), ([3], [0, 0, 0.5, 0.5, 0])])
def test_walls_may_stand_on_the_level_below_their_mass(loaded, shares):
    wall = 0.4 * WEIGHT
    model = with_nodes(office(), {f"X{x}Y2-{n}": {"load": (0, 0, -wall / 2)} for x in (1, 4) for n in loaded})
    masses = {at: {"mass": (WEIGHT + share * wall) / GRAVITY} for at, share in enumerate(shares)}
    assert not cautions(with_floors(model, masses))


def test_masses_in_the_wrong_order_are_noticed():
    model = office(floor_loads=[7.5, 7.5, 7.5, 7.5, 15])
    swapped = with_floors(model, {3: {"mass": model.floors[4].mass}, 4: {"mass": model.floors[3].mass}})
    assert cautions(swapped) == [("members.weight", 4), ("members.weight", 5)]


@pytest.mark.parametrize("foot", ["X2Y2-0", "X1Y1-0"])
def test_a_column_without_a_support_is_noticed_even_if_braced(foot):
    assert cautions(with_nodes(office(), {foot: {"support": None}})) == [("members.hanging", foot)]


def test_a_hanger_that_carries_a_load_is_not_a_column():
    model = office()
    model = model.replace(
        nodes=[*model.nodes, yure.Node(name="hook", position=(0, 3.2, 3))],
        members=[*model.members, yure.Member(start="X1Y1.5-1", end="hook", section="C1")],
    )
    assert cautions(model) == [("members.hanging", "hook")]
    assert not cautions(with_nodes(model, {"hook": {"load": (0, 0, -5)}}))


def test_upward_loads_are_noticed_in_their_rows():
    model = office()
    members = [each.replace(load=(0, 0, 1)) if at == 12 else each for at, each in enumerate(model.members)]
    model = with_nodes(model.replace(members=members), {"X1Y1-0": {"load": (0, 0, 5)}, "X2Y2-2": {"load": (0, 0, 5)}})
    assert [notice_spot(each, model) for each in model.notices] == [Spot("member loads", 12), Spot("node loads", 0)]
    assert [each.values["count"] for each in model.notices] == [1, 1]


def test_a_brace_with_a_yield_force_alone_hardens_as_a_generated_one():
    rows = [
        {"yield_force": 600},
        {"yield_force": 600, "post_yield_ratio": 0},
        {"yield_force": 9, "behaviour": "buckling"},
        {},
    ]
    braces = edits.with_cells({"members": []}, "braces", rows)["braces"]
    assert [each.get("post_yield_ratio") for each in braces] == [0.02, 0, None, None]


def test_spans_may_be_counted():
    spans = design_fields()[0][1]
    for text in ("6, 3@7.2", "6 3 × 7.2", "６、３＠７．２", "6;2x7.2,1*7.2"):
        assert spans.parse(text) == (6, 7.2, 7.2, 7.2)
    for text in ("7.2×3", "0@6", "@6", "2@3@6", "3@"):
        with pytest.raises(yure.InputError):
            spans.parse(text)
