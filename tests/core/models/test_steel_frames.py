"""The generator of steel frames, and steel sizes as text."""

import math
import runpy

import numpy as np
import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st

import yure
from support.made import example
from support.records import ROOT
from yure.model.members.sizes import parse_size, size_text

G = 9.80665
BOX, H = "□-400x400x16", "H-500x200x10x16 r13"
OIL = yure.OilDamper(stiffness=1e5, coefficient=9000.0)
RUBBER = {"device": yure.ElasticBearing(stiffness=900.0), "vertical_stiffness": 2e6}


def frame(**changes):
    fields = {"spans_x": [6.0, 8.0], "spans_y": [4.0], "heights": [4.5, 4.0], "floor_loads": [10.0]}
    return yure.steel_frame(**fields | {"columns": [{"size": BOX}], "beams": [{"size": H}]} | changes)


def doubts(model):
    """The notices about how a frame was generated. One about slender braces concerns only the size chosen."""
    return [each for each in model.notices if each.code != "members.slender-braces"]


def ends(parts):
    return [(each.start, each.end) for each in parts]


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        ("H-500x200x10x16 r13", "H-500x200x10x16 r13"),
        ("Ｈ－５００×２００×１０×１６", "H-500x200x10x16"),
        ("BH 900*300*16*28 (r=18)", "H-900x300x16x28 r18"),
        ("□-450x19", "□-450x450x19"),
        ("B-300X200X9 R22.5", "□-300x200x9 r22.5"),
        ("Φ-165.2x6", "φ-165.2x6"),
        ("○-165.2×6.0", "φ-165.2x6"),
        ("P-25", "φ-25x12.5"),
    ],
)
def test_sizes_are_read_as_engineers_write_them(text, plain):
    assert size_text(parse_size(text)) == plain


@pytest.mark.parametrize(
    "text", ["", "H-500x200x10", "L-65x65x6", "H-0.5x0.2x0.01x0.016", "φ-165x6 r3", "500x200x10x16"]
)
def test_anything_else_is_no_size(text):
    with pytest.raises(yure.InputError, match="not a size in mm"):
        parse_size(text)


def test_a_small_frame_by_hand():
    model = frame()
    members = {(each.start, each.end): each for each in model.members}
    assert (len(model.nodes), len(model.members)) == (18, 2 * (6 + 4 + 3))
    assert model.nodes[model.geometry.numbers["X3Y2-2"]].position == (14.0, 4.0, 8.5)
    assert (members["X1Y1-0", "X1Y1-1"].hinges, members["X1Y1-1", "X2Y1-1"].hinges) == ("interacting", "bilinear")
    # A trapezoid of (6 + 2)/2 × 2 m² over 6 m, and a triangle of 4 m² on each side over 4 m.
    assert members["X1Y1-1", "X2Y1-1"].load == pytest.approx((0, 0, -10 * 8 / 6))
    assert members["X2Y1-1", "X2Y2-1"].load == pytest.approx((0, 0, -10 * 8 / 4))
    floor = model.floors[0]
    assert (floor.mass, floor.inertia, *floor.centre) == pytest.approx((560 / G, 560 / G * 212 / 12, 7, 2))
    assert model.nodes[model.geometry.numbers["X2Y1-1"]].vertical_mass == pytest.approx(10 * 7 * 2 / G)
    assert [(each.kind, each.steel, each.depth) for each in model.sections] == [
        ("box", "BCR295", 0.4),
        ("h", "SN400B", 0.5),
    ]


def test_a_later_row_replaces_an_earlier_one():
    columns = [{"name": "C1", "size": BOX}, {"name": "C1", "storeys": "2F", "x": "1, 3", "size": "□-350x12"}]
    model = frame(columns=columns)
    assert [each.end for each in model.members if each.section == "C1 2F"] == ["X1Y1-2", "X1Y2-2", "X3Y1-2", "X3Y2-2"]


@pytest.mark.parametrize(
    ("layout", "expected"),
    [
        ("diagonal", [("X2Y2-0", "X3Y2-1")]),
        ("reverse", [("X3Y2-0", "X2Y2-1")]),
        ("x", [("X2Y2-0", "X3Y2-1"), ("X3Y2-0", "X2Y2-1")]),
        ("chevron", [("X2Y2-0", "X2.5Y2-1"), ("X3Y2-0", "X2.5Y2-1")]),
    ],
)
def test_braces_and_dampers_go_where_they_are_placed(layout, expected):
    place = {"storeys": 1, "direction": "x", "x": 2, "y": 2, "layout": layout}
    model = frame(braces=[{**place, "kind": "buckling", "size": "φ-165.2x6"}], dampers=[{**place, "device": OIL}])
    assert ends(model.braces) == ends(model.dampers) == expected and not doubts(model)


def test_each_kind_of_brace_has_its_law():
    def brace(kind):
        return frame(braces=[{"direction": "y", "kind": kind, "size": "φ-40"}]).braces[0]

    assert [(each.behaviour, each.yield_force) for each in map(brace, ("elastic", "tension-only", "buckling"))] == [
        (None, None),
        ("tension-only", None),
        ("buckling", None),
    ]
    assert brace("buckling-restrained").yield_force == pytest.approx(math.pi * 0.02**2 * 1.1 * 235e3)


def test_a_pinned_beam_under_a_chevron_is_released_at_its_columns_only():
    chevron = {"storeys": "1", "direction": "y", "x": "1", "layout": "chevron", "device": OIL}
    model = frame(beams=[{"size": H, "ends": "pinned"}], dampers=[chevron])
    halves = [each for each in model.members if "X1Y1.5-1" in (each.start, each.end)]
    assert [(each.release_start, each.release_end) for each in halves] == [(("my", "mz"), None), (None, ("my", "mz"))]


def test_an_isolation_storey_whose_sliders_take_their_weight():
    slider = {"x": "2", "kind": "slider", "stiffness": 1e5, "friction": 0.03, "vertical_stiffness": 2e6}
    damper = {"storeys": "0", "direction": "y", "x": "1", "device": OIL}
    model = frame(bearings=[RUBBER, slider], dampers=[damper], base_load=15.0, clearance=0.5)
    assert model.isolation_storeys == [0] and model.clearances == {0: 0.5}
    assert model.storey_heights.tolist() == [1.0, 4.5, 4.0] and ends(model.dampers) == [("X1Y1-F", "X1Y2-0")]
    assert [each.load for each in model.bearings if each.kind == "slider"] == pytest.approx([7 * 2 * 35.0] * 2)


@pytest.mark.parametrize(
    ("changes", "field", "words"),
    [
        ({"spans_x": [6000.0]}, "spans_x[1]", "at most 100"),
        ({"weights": [500.0]}, "floor_loads", "either"),
        ({"storeys": 1}, "heights", "at most 1"),
        ({"columns": [{"size": BOX, "storeys": "1"}]}, "columns", "X1Y1 in storey 2"),
        ({"columns": [{"size": BOX, "storeys": "0-2"}]}, "columns[1].storeys", "from 1 to 2"),
        ({"columns": [{"size": "□-400x400x200"}]}, "columns[1].size", "too large"),
        ({"columns": [{"size": BOX, "steel": "S355"}]}, "columns[1].steel", "SN490"),
        ({"beams": [{"size": H, "x": "1"}]}, "beams[1].direction", "missing"),
        ({"braces": [{"direction": "x", "x": "3", "kind": "elastic", "size": BOX}]}, "braces[1].x", "from 1 to 2"),
        (
            {"braces": [{"direction": "x", "kind": "tension-only", "stiffness": 1e5}]},
            "braces[1].yield_force",
            "missing",
        ),
        ({"dampers": [{"direction": "x", "kind": "oil", "stiffness": 1e5}]}, "dampers[1].coefficient", "missing"),
        ({"bearings": [{**RUBBER, "x": "1, 2"}]}, "bearings", "X3Y1"),
        ({"clearance": 0.5}, "clearance", "on bearings"),
        ({"spans_x": [6.0] * 60, "spans_y": [6.0] * 60, "storeys": 100}, None, "limit is 40,000"),
    ],
)
def test_a_fault_names_its_field(changes, field, words):
    with pytest.raises(yure.InputError, match=words) as caught:
        frame(**changes)
    assert caught.value.field == field


def test_the_examples_are_what_their_script_makes():
    script = runpy.run_path(ROOT / "packaging" / "make_steel_examples.py")
    assert (script["steel_tower"](), script["isolated_frame"]()) == (example("steel-tower"), example("isolated-frame"))


_LENGTHS = st.lists(st.floats(2.5, 15), min_size=1, max_size=3)
_IN_BAY = {"direction": st.sampled_from("xy"), "layout": st.sampled_from(["diagonal", "reverse", "x", "chevron"])}
_KINDS = st.sampled_from(["elastic", "buckling-restrained", "tension-only", "buckling"])


@seed(31)
@settings(max_examples=12)
@given(
    st.fixed_dictionaries(
        {
            **dict.fromkeys(("spans_x", "spans_y", "heights", "floor_loads"), _LENGTHS),
            "braces": st.lists(
                st.fixed_dictionaries({**_IN_BAY, "kind": _KINDS, "size": st.just("φ-165.2x6")}), max_size=2
            ),
            "dampers": st.lists(st.fixed_dictionaries({**_IN_BAY, "device": st.just(OIL)}), max_size=1),
            "bearings": st.sampled_from([[], [RUBBER]]),
        }
    )
)
def test_any_frame_reads_back_and_its_loads_are_its_masses(tmp_path_factory, fields):
    model, path = frame(**fields, storeys=3), tmp_path_factory.mktemp("frame") / "m.toml"
    yure.save_model(model, path)
    assert yure.load_model(path) == model and not doubts(model)
    place = {each.name: np.array(each.position) for each in model.nodes}
    for floor in model.floors:
        beams = [each for each in model.members if each.load and place[each.start][2] == floor.level]
        loads = np.array([-each.load[2] * np.linalg.norm(place[each.end] - place[each.start]) for each in beams])
        middles = np.array([(place[each.start] + place[each.end])[:2] / 2 for each in beams])
        nodes = [each for each in model.nodes if each.position[2] == floor.level]
        masses = np.array([each.vertical_mass for each in nodes])
        assert (loads.sum() / G, masses.sum()) == pytest.approx((floor.mass, floor.mass), rel=1e-5)
        assert loads @ middles / loads.sum() == pytest.approx(floor.centre, rel=1e-5)
        assert masses @ [each.position[:2] for each in nodes] / masses.sum() == pytest.approx(floor.centre, rel=1e-5)
    area = sum(fields["spans_x"]) * sum(fields["spans_y"])
    assert model.floors[-1].mass * G == pytest.approx(area * fields["floor_loads"][-1], rel=1e-5)
