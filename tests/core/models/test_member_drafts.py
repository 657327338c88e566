"""Editing the draft of a member model, pasting into it, and its tables in a report."""

import pytest

import yure
from support.made import example
from support.records import DATA
from yure.importers.spreadsheet.headed import headed, merged
from yure.model.display.drafts import draft_of, validated
from yure.model.display.kinds import display_of
from yure.model.display.members import edits
from yure.model.display.members.columns import part_sheets
from yure.model.display.members.validation import DraftMemory
from yure.model.display.places import labelled

SAMPLES = sorted((DATA / "members").glob("*.toml"))


@pytest.fixture
def draft():
    return draft_of(example("isolated-frame"))


def typed(draft, sheet, index, label, text):
    parts, _, columns, _ = part_sheets()[sheet]
    column = next(each for each in columns if each.label == label)
    rows = list(draft[parts])
    rows[index] = column.entered(rows[index], text)
    return edits.with_cells(draft, parts, rows)


def pasted(parts, text, rows=()):
    columns = [column for sheet in part_sheets().values() if sheet.parts == parts for column in sheet.columns]
    block = headed([line.split("|") for line in text.splitlines()], columns, parts)
    return block and merged(rows, block, {})


@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: path.stem)
def test_every_value_has_a_cell_that_gives_it_back(path):
    model = yure.load_model(path)
    draft = draft_of(model)
    for parts in {sheet.parts for sheet in part_sheets().values()}:
        columns = [c for sheet in part_sheets().values() if sheet.parts == parts for c in sheet.columns[sheet.fixed :]]
        lines = [
            [each.heading for each in columns],
            *([each.shown(row, 15) for each in columns] for row in draft[parts]),
        ]
        draft[parts] = pasted(parts, "\n".join(map("|".join, lines))) or []
    again = validated(draft)
    assert again.geometry.positions == pytest.approx(model.geometry.positions)
    assert [str(each) for each in display_of(again).input_tables()] == [
        str(each) for each in display_of(model).input_tables()
    ]
    assert [(each.release_start, each.rigid_ends, each.roll_deg) for each in again.members] == [
        (each.release_start, each.rigid_ends, each.roll_deg) for each in model.members
    ]


def test_references_wait_while_a_new_name_is_taken(draft):
    clash = typed(draft, "nodes", 12, "Name", "X1Y2-0")
    assert DraftMemory().outcome(clash).code == "members.name-twice" and clash["members"] == draft["members"]
    # Renaming the other node ends the clash, and each keeps its own members.
    model = validated(typed(clash, "nodes", 13, "Name", "柱Ａ"))
    assert [each.name for each in model.nodes[12:14]] == ["X1Y2-0", "柱Ａ"]
    assert model.geometry.members.ends.tolist() == validated(draft).geometry.members.ends.tolist()


def test_the_same_nodes_in_another_order_rename_nothing(draft):
    assert edits.with_cells(draft, "nodes", draft["nodes"][::-1])["members"] == draft["members"]


@pytest.mark.parametrize(
    ("sheet", "label", "text", "expected"),
    [
        ("sections", "Size", "H-500x200", "Sections, row 1 (C1 1-2F), Size: “H-500x200” is not a size in mm"),
        ("sections", "Size", "□-500x500x300", "Sections, row 1 (C1 1-2F), Size: is too large"),
        ("sections", "Size", "□-50000x500x30", "Sections, row 1 (C1 1-2F), Size: must be at most 10000, not 50000"),
        ("nodes", "y", "", "Nodes, row 1 (X1Y1-F), y: is missing"),
        ("nodes", "y", "9.6", "Nodes, row 2 (X1Y2-F): “X1Y2-F” is at the same place as “X1Y1-F”"),
        ("node loads", "Mz", "1O", "Node loads and masses, row 1 (X1Y1-F), Mz: must be a finite number, not '1O'"),
        ("members", "Release end", "my mx", "Members, row 1 (FG), Release end: must be one of"),
        ("members", "End", "X1Y1-0", "Members, row 1 (FG): has no length"),
        ("bearings", "Kv", "-1", "Bearings, row 1 (NRB), Kv: must be greater than 0, not -1"),
    ],
)
def test_an_error_is_named_as_on_screen(draft, sheet, label, text, expected):
    wrong = typed(draft, sheet, 0, label, text)
    assert str(labelled(DraftMemory().outcome(wrong), wrong)).startswith(expected)


def test_a_change_of_kind_keeps_a_device_in_its_place(draft):
    bearing = validated(typed(draft, "bearings", 1, "Kind", "slider")).bearings[1]
    assert (bearing.kind, bearing.start, bearing.vertical_stiffness) == ("slider", "X1Y2-F", 3e6)


@pytest.mark.parametrize(
    ("section", "is_column", "hinges"),
    [
        ({"kind": "box"}, True, "interacting"),
        ({"kind": "box"}, False, "bilinear"),
        ({"kind": "h", "stiffness_factor": 1.5}, True, "bilinear"),
        ({"kind": "rc-column"}, True, "interacting"),
        ({"kind": "rc-column", "yield_moment": 500}, True, "takeda"),
        ({"kind": "general"}, True, None),
    ],
)
def test_a_new_members_hinges_suit_its_section(section, is_column, hinges):
    assert edits.usual_hinges(section, is_column) == hinges


def test_headings_give_the_columns_and_their_units():
    rows = pasted("nodes", "Z座標|節点番号|X座標|Y座標|支点|質量\n(mm)||(mm)|(m)||(kN)\n4000|101|6400|7.2|固定|98.0665")
    assert rows == [
        {"name": "101", "position": pytest.approx([6.4, 7.2, 4]), "support": "fixed", "mass": pytest.approx(10)}
    ]
    assert pasted("sections", "Name|Kind|Iy (mm⁴)|A (m2)\nS|general|2e8|0.01") == [
        {"name": "S", "kind": "general", "inertia_y": pytest.approx(2e-4), "area": 0.01}
    ]


def test_a_line_updates_the_member_between_its_nodes(draft):
    rows = pasted("members", "i|j|wz (N/mm)\nX1Y2-0|X2Y2-0|-7", draft["members"])
    changed = [row for row, old in zip(rows, draft["members"], strict=True) if row != old]
    assert [(row["start"], row["end"], row["load"]) for row in changed] == [("X1Y2-0", "X2Y2-0", [0, 0, -7])]


@pytest.mark.parametrize(
    ("headings", "code"),
    [
        ("Name|x|y (m)|z (m)", "paste.unit"),
        ("Name|x (kN)|y (m)|z (m)", "paste.unit"),
        ("Name|x (m)|y (m)|Remarks", "paste.heading"),
        ("Name|x (m)|y (m)|X座標 (m)", "paste.twice"),
    ],
)
def test_no_unit_or_heading_is_guessed(headings, code):
    with pytest.raises(yure.InputError) as caught:
        pasted("nodes", f"{headings}\nA|1|2|3")
    assert caught.value.code == code


def test_rows_of_names_are_not_taken_for_headings():
    assert pasted("members", "G|A|B|G1\nG|B|C|G1") is None


def test_section_properties_are_those_of_the_steel_tables():
    model = yure.steel_frame(
        spans_x=[6],
        spans_y=[6],
        heights=[4],
        weights=[300],
        columns=[{"size": "φ-165.2x6"}],
        beams=[{"size": "H-500x200x10x16 r13", "stiffness_factor": 2}],
    )
    table = display_of(model).derived_tables()[0]
    pipe, h = (dict(zip([each.label for each in table.columns], row, strict=True)) for row in table.rows())
    # JIS G 3192 and JIS G 3444, to the three digits that they print.
    assert [h[key] for key in ("A", "Iy", "Iz", "Zy", "Zz")] == pytest.approx([112.2, 46800, 2140, 1870, 214], rel=3e-3)
    assert [pipe[key] for key in ("A", "Iy", "Zy")] == pytest.approx([30.01, 952, 115], rel=3e-3)
    plastic = (16.52**3 - 15.32**3) / 6
    assert [pipe[key] for key in ("Zpy", "σy", "Ny", "Mpy", "J")] == pytest.approx(
        [plastic, 258.5, 3001 * 0.2585, plastic * 0.2585, 2 * 952], rel=1e-3
    )


def test_a_concrete_beam_is_listed_with_its_weaker_yield_moment():
    beam = yure.ConcreteBeam(name="G", concrete_strength=24e3, width=0.4, depth=0.7, top="5-D25", bottom="3-D25")
    model = example("isolated-frame")
    table = display_of(model.replace(sections=[*model.sections, beam])).derived_tables()[0]
    row = dict(zip([each.label for each in table.columns], [*table.rows()][-1], strict=True))
    expected = 40 * 70, 40 * 70**3 / 12, 0.9 * 3 * 506.7 * 1.1 * 345 * 0.63 / 1000
    assert (row["A"], row["Iy"], row["Mpy"]) == pytest.approx(expected, rel=1e-3) and row["Mpz"] is None


def test_the_report_sums_up_a_large_model():
    display = display_of(example("steel-tower"))
    tables = {each.title: each for each in (*display.input_tables(), *display.derived_tables())}
    assert max(map(len, tables.values())) < 20 and "Nodes" not in tables
    members = tables["Members by section"]
    first = dict(zip(members.headings, next(iter(members.rows())), strict=True))
    assert [first[key] for key in ("Section", "Places", "Storeys", "Total length (m)")] == [
        "C1 1-4F",
        60,
        "1–4",
        15 * 17,
    ]
    assert sum(next(each for each in members.columns if each.label == "Places").values) == 480
    assert [*tables["Loads and masses"].rows()][-1] == pytest.approx([12, *[10 * 25.6 * 19.2] * 3])
