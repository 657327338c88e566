"""An office's schedules of members and devices, put into a model."""

import pytest

import yure
from support.checks import printed_json, saved
from support.made import bilinear, example, shear, trap
from support.records import DATA
from yure.importers.spreadsheet import units
from yure.importers.spreadsheet.block import Block, pasted_source
from yure.importers.spreadsheet.curves import DRIFT_SIZES
from yure.importers.spreadsheet.filling import filled
from yure.importers.spreadsheet.levels import Storeys
from yure.importers.spreadsheet.schedules import schedule_into
from yure.importers.spreadsheet.storeys import BLANK
from yure.model.components.rebar import parse_bars
from yure.model.display.columns import schedule_columns, shear_storey_columns
from yure.model.display.drafts import draft_of

FILES = DATA / "ordinary"


def into(model, part, table, storey=None):
    made, notices = schedule_into(model, part, table, storey, {})
    return made, "\n".join(map(str, notices))


def table(folder, *rows):
    (path := folder / "schedule.csv").write_text("\n".join(rows), encoding="utf-8")
    return path


@pytest.fixture
def building():
    return shear([bilinear(2e6, 2e4)] * 3, mass=3000.0)


def test_bearings_get_what_was_typed_and_whatever_else_is_named(building):
    model, said = into(building, "bearings", FILES / "bearing-schedule.tsv", 1)
    small, large, slider = model.storeys[0].bearings
    assert (small.count, small.diameter, small.lead_diameter, small.rubber_thickness) == (8, 0.8, 0.16, 0.2)
    assert (large.name, large.rubber_thickness) == ("LRB900", pytest.approx(0.198))
    assert (slider.kind, slider.load, slider.friction, slider.stiffness) == ("slider", 3400, 0.011, 9000)
    assert slider.fast_friction is None and slider.radius is None
    assert "G (N/mm²) = " in said and "長期軸力" in said


def test_a_slider_is_never_given_a_load_that_nobody_typed(building, tmp_path):
    with pytest.raises(yure.InputError, match=r"missing|needed"):
        into(
            building,
            "bearings",
            table(tmp_path, "符号,種類,基数,初期剛性(kN/m),摩擦係数", "S,すべり支承,8,9000,0.01"),
            1,
        )


def test_an_oil_dampers_second_coefficient_gives_its_ratio(building):
    (damper,) = into(building, "dampers", FILES / "oil-damper-schedule.tsv", 2)[0].storeys[1].dampers
    assert (damper.count, damper.stiffness, damper.coefficient, damper.relief_force) == (4, 2e5, 2500, 800)
    assert damper.post_relief_ratio == pytest.approx(169.5 / 2500)


def test_a_makers_k2_and_qd_give_the_yield_force(building, tmp_path):
    path = table(tmp_path, "符号,種類,K1(kN/m),K2(kN/m),Qd(kN)", "B,bilinear,13000,1000,120")
    (bearing,) = into(building, "bearings", path, 1)[0].storeys[0].bearings
    assert (bearing.post_yield_ratio, bearing.yield_force) == pytest.approx((1 / 13, 130))


def test_a_buckling_restrained_brace_is_a_steel_damper(building):
    model, said = into(building, "dampers", FILES / "damper-schedule-brb.tsv")
    assert [(storey, each.kind) for storey, each in model.all_dampers] == [
        (0, "steel"),
        (0, "oil"),
        (1, "steel"),
        (1, "oil"),
    ]
    brace, oil = model.storeys[1].dampers
    assert (brace.stiffness, brace.yield_force, oil.coefficient) == (1.5e5, 1200, 3e4)
    assert "stay as they were: 3" in said


def test_columns_by_storey():
    model, _ = into(trap("school-frame"), "columns", FILES / "column-schedule.tsv")
    assert [(each.width, each.bars_y, each.hoops) for storey in model.storeys for each in storey.columns] == [
        (0.65, "5-D25", "2-D13@100"),
        (0.65, "4-D25", "2-D13@100"),
        (0.6, "4-D22", "2-D13@100"),
        (0.6, "3-D22", "2-D13@100"),
    ]


def depths(model):
    return [next(each.depth for each in storey.beams if each.direction == "x") for storey in model.storeys]


def test_a_girder_belongs_to_the_floor_named():
    frame = trap("school-frame")
    assert depths(into(frame, "beams", FILES / "girder-schedule-by-floor.tsv")[0]) == pytest.approx(
        [0.8, 0.75, 0.7, 0.65]
    )
    model, said = into(frame, "beams", FILES / "girder-schedule-without-roof.tsv")
    assert depths(model)[:3] == pytest.approx([0.8, 0.75, 0.7]) and model.storeys[3] == frame.storeys[3]
    assert "stay as they were" in said


def test_girders_from_1f_to_the_top_storey_are_asked_about_and_either_advice_reads(tmp_path):
    rows = [f"{floor}F,G,X,400×{900 - 50 * floor},4-D25,4-D25" for floor in (4, 3, 2, 1)]
    headings, frame = "符号,方向,b×D(mm),上端筋,下端筋", trap("school-frame")
    with pytest.raises(yure.InputError, match=r"“1F” could be"):
        into(frame, "beams", table(tmp_path, f"階,{headings}", *rows))
    assert depths(into(frame, "beams", table(tmp_path, f"層,{headings}", *rows))[0]) == pytest.approx(
        [0.85, 0.8, 0.75, 0.7]
    )
    assert depths(into(frame, "beams", table(tmp_path, f"階,{headings}", *rows[:3]))[0])[:3] == pytest.approx(
        [0.8, 0.75, 0.7]
    )


def test_a_range_of_storeys_and_a_storey_left_blank(building, tmp_path):
    path = table(
        tmp_path, "階,種類,K(kN/m),Qy(kN),K2/K", "1F～2F,steel,1000,10,0", ",steel,2000,20,0", "3F,steel,3000,30,0"
    )
    found = [(storey, each.yield_force) for storey, each in into(building, "dampers", path)[0].all_dampers]
    assert found == [(0, 10), (0, 20), (1, 10), (1, 20), (2, 30)]
    with pytest.raises(yure.InputError, match="no storey or floor “7F”"):
        into(building, "dampers", table(tmp_path, "階,種類,K(kN/m),Qy(kN)", "7F,steel,1000,10"))


def test_the_library_and_the_command_make_the_same_model(building, tmp_path):
    schedule, out = FILES / "damper-schedule-brb.tsv", tmp_path / "out.toml"
    with pytest.warns(UserWarning, match="damper-schedule-brb"):
        model = yure.read_schedule(building, "dampers", schedule)
    printed = printed_json("schedule", *saved(tmp_path, building), "dampers", schedule, "--out", out)
    assert yure.load_model(out).storeys == model.storeys and printed["periods"][0] == yure.modes(model).periods[0]


def named(*names):
    model = shear([bilinear(2e6, 2e4)] * len(names))
    return model.replace(storeys=[each.replace(name=name) for each, name in zip(model.storeys, names, strict=True)])


def damped_storeys(folder, model, *labels):
    rows = [f"{label},oil,1000,10" if label != "2F only" else "2F,,," for label in labels]
    made, said = into(model, "dampers", table(folder, "階,種類,K(kN/m),C1(kN·s/m)", *rows))
    return [storey + 1 for storey, _ in made.all_dampers], said


@pytest.mark.parametrize(
    ("labels", "expected"), [(["1-3F"], [1, 2, 3]), (["1・2F"], [1, 2]), (["3F", "2F only", ""], [2, 3])]
)
def test_ranges_lists_and_a_storey_named_on_a_line_of_its_own(tmp_path, labels, expected):
    assert damped_storeys(tmp_path, named(*(f"{each}F" for each in range(1, 16))), *labels)[0] == expected


@pytest.mark.parametrize(("labels", "expected"), [(["2層"], [2]), (["1F", "2F"], [1, 2]), (["2F", "RF"], [1, 3])])
def test_storeys_that_are_named_after_the_floors_above_them(tmp_path, labels, expected):
    found, said = damped_storeys(tmp_path, named("2F", "3F", "RF"), *labels)
    assert found == expected and "named after the floors above them" in said


def test_a_section_given_depth_first_at_a_grid_line_named_as_on_drawings(tmp_path):
    path = table(tmp_path, "階,方向,Y通り,D×b(mm),上端筋,下端筋", "2F,X,Y1,900×400,4-D25,4-D25")
    (beam,) = into(trap("school-frame"), "beams", path)[0].storeys[0].beams
    assert (beam.depth, beam.width, beam.y) == (0.9, 0.4, "1")


def test_a_drawings_list_with_ends_middles_dittos_and_plain_hoops(tmp_path):
    rows = (
        "階,符号,位置,方向,b×D(mm),上端筋,下端筋,あばら筋,材質",
        "2F,G1,端部,X,450×800,5+2-D25,5-D25,□-D13@100,SD390",
        ",,中央,,〃,3-D25,4-D25,〃,",
        "2F,G2,中央,Y,400×700,3-D25,4-D25,D10@200,〃",
        ",,端部,,,6-D25,3-D25,〃,",
    )
    model, said = into(trap("school-frame"), "beams", table(tmp_path, *rows))
    assert [(each.name, each.depth, each.top, each.hoops) for each in model.storeys[0].beams] == [
        ("G1", 0.8, "5/2-D25", "2-D13@100"),
        ("G2", pytest.approx(0.7), "6-D25", "2-D10@200"),
    ]
    assert model.storeys[0].beams[0].steel == "SD390" and "left out: 中央" in said


def test_a_list_with_a_member_in_each_column(tmp_path):
    rows = "符号,C1,C2", "X通り,,X2~X3", "b×D(mm),600×700,800×900", "主筋X,4-D25,5-D25", "主筋Y,3-D25,6-D25"
    columns = into(trap("school-frame"), "columns", table(tmp_path, *rows), 1)[0].storeys[0].columns
    assert [(each.x, each.width, each.bars_y) for each in columns] == [("", 0.6, "3-D25"), ("2-3", 0.8, "6-D25")]


def test_a_revised_section_stays_where_its_mark_stands(tmp_path):
    frame, _ = into(trap("school-frame"), "beams", FILES / "girder-schedule-by-floor.tsv")
    rows = "階,符号,b×D(mm),上端筋,下端筋", "2F,G2,500×900,6-D25,4-D25", "2F,G1,500×950,6-D25,4-D25"
    model, said = into(frame, "beams", table(tmp_path, *rows))
    assert [(each.direction, round(each.depth, 3)) for each in model.storeys[0].beams] == [("x", 0.95), ("y", 0.9)]
    assert "keep the places" in said and "removed" not in said
    assert "removed from its storeys: G1" in into(frame, "beams", table(tmp_path, *rows[:2]))[1]


def filled_from(text, columns, part, present, storeys=None):
    return filled(Block.read(pasted_source(text), columns, part, storeys), present, BLANK)


def test_a_value_that_the_model_would_refuse_is_named_before_the_rows_are_taken():
    columns = dict(schedule_columns())["columns"]
    _, notices = filled_from("符号\tb×D(mm)\t主筋X\nC1\t600×600\t4-D25", columns, "columns", [])
    assert str(notices[0]).startswith("To be mended: C1") and "missing" in str(notices[0])


@pytest.mark.parametrize("names", [("1F", "2F"), ("", "")])
@pytest.mark.parametrize("count", [2, 4])
def test_a_revised_storey_table_leaves_the_isolation_storey(names, count):
    isolation = {"height": 1.5, "mass": 900.0, "bearings": [{"kind": "elastic", "stiffness": 1e3}], "clearance": 0.5}
    present = [isolation, *draft_of(named(*names))["storeys"]]
    text = "階\t階高(m)\t質量(t)\tK(kN/m)\n" + "".join(f"{at}F\t4\t{100 * at}\t9e5\n" for at in range(count, 0, -1))
    rows, notices = filled_from(text, shear_storey_columns(), "storeys", present)
    assert rows[0] == isolation and [row["mass"] for row in rows[1:]] == [100 * at for at in range(1, count + 1)]
    assert not any(row.get("bearings") for row in rows[1:]) and "sheet.isolation" in [each.code for each in notices]


def test_a_wall_between_two_grid_lines_fills_the_bays_between_them(tmp_path):
    path = table(tmp_path, "階,符号,方向,X通り,Y通り,壁厚(mm)", "1F,W1,X,X2~X3,Y1~Y2,200", "1F,W2,Y,X1,Y1~Y3,200")
    walls = into(trap("school-frame"), "walls", path)[0].storeys[0].walls
    assert [(each.x, each.y) for each in walls] == [("2-2", "1-2"), ("1", "1-2")]


@pytest.mark.parametrize("names", [("1F", "M2F", "2F", "3F"), ("GF", "1F", "2F", "3F")])
def test_the_roof_lies_on_the_top_storey_whatever_the_others_are_called(names):
    assert [Storeys(names).under_floor(each) for each in ("RF", "4F", "3F")] == [3, 3, 2]


def test_dampers_of_both_directions_in_a_shear_building_are_named(building, tmp_path):
    path = table(tmp_path, "階,方向,種類,K(kN/m),C1(kN·s/m)", "1F,X,oil,1000,10", "1F,Y,oil,1000,10")
    assert "rows for X and for Y" in into(building, "dampers", path)[1]


def test_as_left_and_as_above_point_where_they_say(tmp_path):
    frame = trap("school-frame")
    rows = "階,Dx(mm),Dy(mm),主筋X,主筋Y", "2F,600,700,4-D22,5-D25", "1F,650,同左,同上,同左"
    (column,) = into(frame, "columns", table(tmp_path, *rows))[0].storeys[0].columns
    assert (column.depth, column.bars_x, column.bars_y) == (0.65, "4-D22", "4-D22")
    rows = "符号,G1,G2", "方向,X,Y", "b×D(mm),400×700,同左", "上端筋,4-D22,6-D29", "下端筋,3-D22,同上"
    beam = into(frame, "beams", table(tmp_path, *rows), 1)[0].storeys[0].beams[1]
    assert (beam.width, beam.bottom) == (0.4, "6-D29")


@pytest.mark.parametrize("rows", [("1F,X,{}", "2F,,{}", "1F,Y,{}"), ("X方向", "1F,,{}", "Y方向", "1F,,{}")])
def test_both_directions_are_named_however_they_are_marked(building, tmp_path, rows):
    path = table(tmp_path, "階,方向,種類,K(kN/m),C1(kN·s/m)", *(each.format("oil,1000,10") for each in rows))
    assert "rows for X and for Y" in into(building, "dampers", path)[1]


@pytest.mark.parametrize("cell", ["X2–X3", "2~3", "X3~X2", "X2、X3"])
def test_a_range_of_grid_lines_needs_the_members_direction(tmp_path, cell):
    frame = trap("school-frame")
    (wall,) = into(frame, "walls", table(tmp_path, "方向,X通り,壁厚(mm)", f"X,{cell},200"), 1)[0].storeys[0].walls
    assert wall.x == "2-2"
    with pytest.raises(yure.InputError, match="column for the direction"):
        into(frame, "walls", table(tmp_path, "符号,X通り,壁厚(mm)", f"W,{cell},200"), 1)


def test_a_kind_that_is_left_empty_is_that_above(building, tmp_path):
    rows = "種類,K(kN/m),Qy(kN),二次剛性比", "steel,1000,10,0.02", ",2000,20,0.03"
    model, said = into(building, "dampers", table(tmp_path, *rows), 1)
    assert [(each.kind, each.post_yield_ratio) for each in model.storeys[0].dampers] == [
        ("steel", 0.02),
        ("steel", 0.03),
    ]
    assert "take that above them: 2" in said
    with pytest.raises(yure.InputError):
        into(building, "dampers", table(tmp_path, rows[0], rows[2]), 1)


def test_a_dash_for_the_count_is_no_device(building, tmp_path):
    rows = "階,種類,基数,K(kN/m),C1(kN·s/m)", "3F,oil,2,1000,10", "2F,oil,-,1000,10", ",oil,4,2000,20"
    model, said = into(building, "dampers", table(tmp_path, *rows))
    assert [(storey, each.count) for storey, each in model.all_dampers] == [(1, 4), (2, 2)] and "left out: 2" in said


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("上端筋,下端筋", "4-D25+2-D22(SD390),4-D25(SD390)"),
        ("上端筋1段,上端筋2段,下端筋1段,下端筋2段,材種", "4-D25,2-D22,4-D25,-,SD390"),
        ("上端筋(1段目),上端筋(2段目),下端筋", "4-D25 SD390,2-D22 SD390,4-D25 SD390"),
    ],
)
def test_layers_of_two_sizes_and_a_grade_beside_the_bars(tmp_path, headings, cells):
    path = table(tmp_path, f"符号,方向,b(mm),D(mm),{headings},あばら筋", f"G9,X,500,800,{cells},2-D13@150(SD295)")
    (beam,) = into(example("frame-15"), "beams", path, 1)[0].storeys[0].beams
    assert (beam.top, beam.bottom, beam.steel, beam.hoop_steel) == ("4-D25/2-D22", "4-D25", "SD390", "SD295")
    area = 4 * 506.7 + 2 * 387.1
    assert parse_bars(beam.top) == pytest.approx((area * 1e-6, 2 * 387.1 / area * 2.7 * 0.025))


def test_the_lower_of_two_grades_in_one_member_is_taken(tmp_path):
    path = table(tmp_path, "符号,方向,b(mm),D(mm),上端筋,下端筋", "G9,X,500,800,4-D29(SD390),4-D25(SD345)")
    model, said = into(example("frame-15"), "beams", path, 1)
    assert model.storeys[0].beams[0].steel == "SD345" and "the lowest was taken" in said


def test_a_missing_value_points_to_the_column_that_may_hold_it(tmp_path):
    path = table(tmp_path, "階,寸法(m),重量(kN),K1(kN/m)", "2F,3.5,5000,4e5", "1F,4,5000,5e5")
    with pytest.raises(yure.InputError, match=r"is missing.*寸法\(m\).*columns"):
        yure.read_storeys(path)
    with pytest.warns(UserWarning):
        assert [each.height for each in yure.read_storeys(path, columns={"寸法": "height"}).storeys] == [4, 3.5]


def test_a_ton_beside_feet_is_not_taken_for_a_tonne(tmp_path):
    path = table(tmp_path, "Storey,Height (ft),Weight (ton),K (kip/in)", "2,12,500,900", "1,14,500,1000")
    with pytest.raises(yure.InputError, match=r"Weight \(ton\)” needs its unit"):
        yure.read_storeys(path)


@pytest.mark.parametrize("heading", ["変形角(×10-3rad)", "R (×10^-3 rad)", "変形角 ×10⁻³ (rad)"])
def test_a_negative_power_of_ten_in_a_unit(heading):
    assert units.stated(units.split(heading)[1], DRIFT_SIZES).size == pytest.approx(0.001)


@pytest.mark.parametrize("heading", ["R×10³ (rad)", "δ×10^-3 (m)"])
def test_a_power_of_ten_that_could_go_either_way_is_asked_for(heading):
    assert units.stated(units.split(heading)[1], DRIFT_SIZES) is None


def test_a_revised_schedule_keeps_and_names_what_a_mark_had(building, tmp_path):
    headings = "階,符号,種類,台数,剛性(kN/mm),減衰係数(kN·s/mm)"
    first = table(tmp_path, headings + ",リリーフ荷重(kN),減衰係数比", "1F,OD1,オイルダンパー,4,200,25,800,0.068")
    model, _ = into(building, "dampers", first)
    model, said = into(model, "dampers", table(tmp_path, headings, "1F-2F,OD1,オイルダンパー,6,200,25"))
    (revised,), (new,) = (storey.dampers for storey in model.storeys[:2])
    assert (revised.count, revised.relief_force, new.count, new.relief_force) == (6, 800, 6, None)
    assert "800" in said


def test_a_row_of_nothing_but_ditto_marks(building, tmp_path):
    path = table(
        tmp_path, "階,種類,台数,剛性(kN/mm),減衰係数(kN·s/mm)", "2F,オイルダンパー,4,200,25", "1F,同上,〃,〃,〃"
    )
    assert [(storey, each.count) for storey, each in into(building, "dampers", path)[0].all_dampers] == [(0, 4), (1, 4)]


def test_a_spherical_slider_without_its_radius_is_named(building, tmp_path):
    path = table(tmp_path, "符号,種類,基数,初期剛性(kN/mm),長期軸力(kN),摩擦係数", "S,球面すべり支承,8,100,3000,0.047")
    assert "taken as flat" in into(building, "bearings", path, 1)[1]


def test_a_list_of_marks_leaves_each_where_it_stood_and_in_its_turn(tmp_path):
    """The later row covers the earlier, so the order of the list must not count."""
    frame = trap("school-frame")
    large = frame.storeys[0].columns[0].replace(name="C2", x="", y="", width=0.8)
    columns = [large, *(large.replace(name="C1", width=0.55, x=line) for line in ("1", "9"))]
    frame = frame.replace(storeys=[frame.storeys[0].replace(columns=columns), *frame.storeys[1:]])
    for rows, storey in (
        (("階,符号,Dx(mm)", "1F,C1,600", "1F,C2,800"), None),
        (("符号,Dx(mm)", "C1,600", "C2,800"), 1),
    ):
        model, said = into(frame, "columns", table(tmp_path, *rows), storey)
        found = [(each.name, each.x, each.width) for each in model.storeys[0].columns]
        assert found == [("C2", "", 0.8), ("C1", "1", 0.6), ("C1", "9", 0.6)] and "removed" not in said
    assert "removed from its storeys: C1" in into(frame, "columns", table(tmp_path, "符号,Dx(mm)", "C2,800"), 1)[1]
    new = table(tmp_path, "階,符号,Dx(mm),Dy(mm),主筋X,主筋Y", "1F,C2,800,800,4-D25,4-D25", "1F,C3,500,500,4-D25,4-D25")
    assert "only the last counts: C2, C3" in into(frame, "columns", new)[1]


def test_bearings_listed_by_mark_keep_all_their_places(tmp_path):
    placed = ["階,符号,種類,x(m),y(m),K(kN/m)", "1,A,elastic,-10,-6,900", "1,A,elastic,10,6,900"]
    model, _ = into(example("eccentric-c-w1"), "bearings", table(tmp_path, *placed))
    revised, _ = into(model, "bearings", table(tmp_path, "階,符号,基数,K(kN/m)", "1,A,2,1000"))
    found = [(each.position, each.count, each.stiffness) for each in revised.storeys[0].bearings]
    assert found == [((-10, -6), 1, 1000), ((10, 6), 1, 1000)]
    with pytest.raises(yure.InputError, match="has 2 of “A” at 2 places, and the table 3"):
        into(model, "bearings", table(tmp_path, "階,符号,基数,K(kN/m)", "1,A,3,1000"))


def test_a_storeys_totals_beside_a_count_are_named(building, tmp_path):
    path = table(tmp_path, "符号,種類,本数,層剛性(kN/mm),降伏荷重(kN),K2/K", "V,鋼材ダンパー,4,800,4000,0.02")
    assert "multiplied by the count: 層剛性" in into(building, "dampers", path, 1)[1]


def revised_storeys(text, names):
    present = [
        {"name": name, "height": 4.0, "mass": 100.0, "spring": bilinear(1e5 * number, 500), "dampers": [{"name": name}]}
        for number, name in enumerate(names, 1)
    ]
    rows, notices = filled(Block.read(pasted_source(text), shear_storey_columns(), "storeys"), present, BLANK)
    return rows, "\n".join(map(str, notices))


def test_a_storey_is_the_same_under_another_spelling_of_its_name():
    rows, _ = revised_storeys("階\t質量(t)\n3階\t70\n2階\t80", ["1F", "2F", "3F"])
    assert [(row["mass"], row["spring"]["stiffness"]) for row in rows] == [(100, 1e5), (80, 2e5), (70, 3e5)]
    rows, _ = revised_storeys("階\t階高(m)\t質量(t)\n2階\t4\t70\n1階\t4\t80\nB1階\t4\t90", ["1F", "2F"])
    assert [row.get("dampers") for row in rows] == [None, [{"name": "1F"}], [{"name": "2F"}]]
    assert "removed, with their members and devices: 3" in revised_storeys("階\t質量(t)\n3階\t7\n2階\t8", [None] * 3)[1]


def test_three_slopes_are_never_read_as_two(tmp_path):
    path = table(tmp_path, "階,階高(m),質量(t),K1(kN/cm),Qy(kN),K2/K1,K3/K1", "1,4,500,9000,4000,0.3,0.01")
    with pytest.raises(yure.InputError, match="Qc: is missing"):
        yure.read_storeys(path)
