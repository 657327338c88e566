"""Habits of office tables that are read by their neighbours: dittos, rows of units, and slopes counted from 0."""

import warnings

import openpyxl
import pytest

import yure
from support.made import example
from yure.importers.spreadsheet.schedules import schedule_into
from yure.importers.spreadsheet.storeys import storeys_from

DAMPING = yure.Damping(kind="tangent", ratio=0.02)
COLUMN = yure.Column(width=0.7, depth=0.7, bars_x="4-D25", bars_y="4-D25")
STOREY = yure.FrameStorey(height=4, mass=300, concrete_strength=27000, columns=[COLUMN])
FRAME = yure.SpaceFrame(
    grid_x=[0, 6, 12], grid_y=[0, 7], damping=DAMPING, storeys=[STOREY.replace(name=name) for name in ("1F", "2F")]
)
SHEAR = yure.ShearBuilding(
    damping=DAMPING, storeys=[yure.ShearStorey(name="1F", height=4, mass=500, spring=yure.Elastic(stiffness=4e5))]
)
BILINEAR = "階,階高(m),重量(kN),初期剛性(kN/mm),降伏耐力(kN)"
TRILINEAR = "階,階高(m),重量(kN),{},Qc(kN),Qy(kN),{}\n1F,4,4900,500,1000,3000,{}"


@pytest.fixture
def read(tmp_path):
    def read_table(part, *lines):
        (path := tmp_path / "table.csv").write_text("\n".join(lines), encoding="utf-8")
        if part == "storeys":
            made, notices = storeys_from(path, {}, None, None, 0.02, None)
        else:
            made, notices = schedule_into(SHEAR if part in ("dampers", "bearings") else FRAME, part, path, None, {})
        return made.storeys[0], {each.code: str(each) for each in notices}

    return read_table


@pytest.mark.parametrize(
    "lines",
    [
        ("階,階高,重量,初期剛性,降伏耐力", "1F,4m,4900kN,500kN/mm,3000kN"),
        ("階,階高,重量,初期剛性,降伏耐力", "単位,m,kN,kN/mm,kN", "1F,4,4900,500,3000"),
        ("階,階高,初期剛性,重量,降伏耐力", ",(m),(kN/mm),(kN),〃", "1F,4,500,4900,3000"),
        (BILINEAR, "RF,-,-,-,-", "1F,4,4900,500,3000"),
        (BILINEAR, "1F,400cm,4900,500,3000"),
    ],
)
def test_one_storey_as_offices_write_it(read, lines):
    storey, said = read("storeys", *lines)
    assert (storey.height, storey.spring.stiffness, storey.spring.yield_force) == (4, 500_000, 3000)
    assert "sheet.unread-word" not in said and ("sheet.own-units" in said) == ("400cm" in lines[-1])


@pytest.mark.parametrize(
    "text",
    [
        TRILINEAR.format("K0(kN/mm)", "K1/K0,K2/K0", "0.25,0.01"),
        TRILINEAR.format("初期剛性(kN/mm)", "K1/K0,K2/K1", "0.25,0.04"),
        "階,階高,重量,剛性,,,耐力,\n,,,K1,K2,K3,Q1,Q2\n,(m),(kN),(kN/mm),〃,〃,(kN),〃\n1F,4,4900,500,125,5,1000,3000",
    ],
)
def test_each_slope_is_known_by_its_neighbours(read, text):
    storey, said = read("storeys", text)
    # δy = 1000/500 + 2000/125 mm.
    assert (storey.spring.yield_deformation, storey.spring.post_yield_ratio) == pytest.approx((0.018, 0.01))
    assert "Takeda" in said["sheet.rule"]


def test_an_elastic_slope_beside_a_first_one_is_refused(read):
    with pytest.raises(yure.InputError, match=r"Ke\(kN/mm\), K1"):
        read("storeys", TRILINEAR.format("Ke(kN/mm)", "K1(kN/mm),K2(kN/mm)", "125,5"))


def test_an_incredible_yield_drift_is_named(read):
    assert "1/9.95" in read("storeys", TRILINEAR.format("K1(kN/mm)", "K2/K1", "0.01"))[1]["sheet.late-yield"]


def test_a_word_that_contradicts_its_symbol_is_named(read):
    headings = "階,階高(m),重量(kN),降伏点 Q1(kN),δ1(mm),Q2(kN),δ2(mm)"
    assert "“降伏点” was not" in read("storeys", headings, "1F,4,4900,3000,10,4000,40")[1]["sheet.unread-word"]


def test_rules_by_their_usual_names(read):
    spring = read("storeys", f"{BILINEAR},復元力特性", "1F,4,4900,500,3000,完全弾塑性")[0].spring
    assert (spring.kind, spring.post_yield_ratio) == ("bilinear", 0)
    for name in "剛性低下型トリリニア", "Degrading Tri-linear", "D-Tri":
        storey, said = read("storeys", TRILINEAR.format("K1(kN/mm)", "K2/K1,復元力特性", f"0.25,{name}"))
        assert storey.spring.kind == "takeda" and name in said["sheet.degrading"]


def test_a_ditto_at_a_members_end_does_not_take_the_bars_of_midspan(read):
    rows = (
        "RF,G1,X,端部,400×700,5-D25,3-D25",
        ",,,中央,〃,3-D25,4-D25",
        "2F,G1,X,端部,同上,同上,同上",
        ",,,中央,〃,3-D25,4-D25",
    )
    storey, said = read("beams", "階,符号,方向,位置,B×D(mm),上端筋,下端筋", *rows)
    assert (storey.beams[0].top, storey.beams[0].bottom) == ("5-D25", "3-D25")
    assert "上端筋 [4] = 5-D25" in said["sheet.ditto"] and "B×D" not in said["sheet.ditto"]


@pytest.mark.parametrize(
    ("rows", "is_named"),
    [
        (("RF,G1,X,400×700,4-D25,3-D25", "RF,G2,Y,400×700,5-D25,3-D25", "2F,G1,X,400×700,〃,3-D25"), True),
        (("RF,G1,X,400×700,5-D25,3-D25", "RF,G2,Y,-,-,-", "2F,G2,Y,400×700,〃,3-D25"), True),
        (("RF,G1,X,400×700,5-D25,3-D25", "2F,G1,X,400×700,〃,3-D25"), False),
    ],
)
def test_a_ditto_that_could_mean_another_row_is_named(read, rows, is_named):
    storey, said = read("beams", "階,符号,方向,B×D(mm),上端筋,下端筋", *rows)
    assert storey.beams[0].top == "5-D25" and ("sheet.ditto" in said) == is_named


@pytest.mark.parametrize(("unit", "cell"), [("mm", "1,000×1,200"), ("mm", "1.000x1.200"), ("m", "1,0×1,2")])
def test_a_columns_sides_and_hoops(read, unit, cell):
    headings = f"階;符号;B×D({unit});主筋X;主筋Y;帯筋X;帯筋Y"
    storey, said = read(
        "columns", headings, f"1F;C1;{cell};4-D25;4-D25;4-D13@100;3-D13@100", f"2F;C2;{cell};4-D25;4-D25;;"
    )
    (column,) = storey.columns
    assert (column.width, column.depth, column.hoops) == (1, 1.2, "3-D13@100")
    assert {"sheet.lesser-hoops", "sheet.sides"} <= said.keys() and "C2" in said["sheet.no-hoops"]


def test_values_along_a_brace_are_not_taken_as_horizontal(read):
    with pytest.raises(yure.InputError, match="cos²θ"):
        read("dampers", "階,符号,種類,軸剛性(kN/mm),降伏軸力(kN),K2/K", "1F,B1,座屈拘束ブレース,200,800,0.02")


def test_a_rolling_bearing_is_a_slider(read):
    storey, _ = read("bearings", "階,種類,初期剛性(kN/mm),長期軸力(kN),摩擦係数", "1F,転がり支承,200,800,0.005")
    assert (storey.bearings[0].kind, storey.bearings[0].friction) == ("slider", 0.005)


def test_a_beam_without_a_direction_is_told_how_to_get_one(read):
    with pytest.raises(yure.InputError, match="column “Direction”"):
        read("beams", "階,符号,B×D(mm),上端筋,下端筋,備考", "RF,G1,400×700,5-D25,3-D25,a")


def test_a_targets_multiple_is_applied_and_two_levels_are_named(tmp_path):
    (path := tmp_path / "target.csv").write_text("周期(s),Sa(×10^3 gal)\n0.1,0.8\n0.5,1.2\n2,0.4", encoding="utf-8")
    assert yure.design_spectrum(path).accelerations == pytest.approx((8, 12, 4))
    path.write_text("周期(s),稀(gal),極稀(gal)\n0.1,160,800\n0.5,160,800\n2,50,250", encoding="utf-8")
    with pytest.raises(yure.InputError, match=r"稀\(gal\) \[2\], 極稀\(gal\) \[3\]"):
        yure.design_spectrum(path)


WALL = "階,符号,方向,X通り,Y通り,壁厚(mm),{}\n1F,W1,X,X1~X2,Y1,200,{}"


@pytest.mark.parametrize(
    ("cell", "area"),
    [("D10@200シングル", 71.33), ("D10@200", 71.33), ("D13@200ダブル", 253.4), ("D10・D13-@200(D)", 198.03)],
)
def test_a_walls_bars_become_ratios(read, cell, area):
    (wall,) = read("walls", WALL.format("縦筋,横筋", f"2-D13@100,{cell}"))[0].walls
    assert (wall.steel_ratio, wall.vertical_ratio) == pytest.approx((area / 200**2, 253.4 / 100 / 200), rel=1e-4)


def test_several_openings_are_not_taken_as_one(read):
    assert read("walls", WALL.format("開口(mm),開口数", "900×1000,1"))[0].walls[0].opening_width == 0.9
    with pytest.raises(yure.InputError, match="several openings"):
        read("walls", WALL.format("開口(mm),開口数", "900×1000,2"))


@pytest.mark.parametrize(
    ("rows", "cells"),
    [
        (("上端筋,,下端筋,", "端部,中央,端部,中央"), "5-D25,2-D25,3-D25,4-D25"),
        (("端部,,中央,", "上端筋,下端筋,上端筋,下端筋"), "5-D25,3-D25,2-D25,4-D25"),
    ],
)
def test_columns_for_ends_and_midspan(read, rows, cells):
    storey, said = read("beams", f"階,符号,方向,B(mm),D(mm),{rows[0]}", f",,,,,{rows[1]}", f"2F,G1,X,400,700,{cells}")
    assert (storey.beams[0].top, storey.beams[0].bottom) == ("5-D25", "3-D25")
    assert "中央" in said["sheet.unused"] and "sheet.unread-word" not in said


@pytest.mark.parametrize("headings", ["Qy+(kN),Qy-(kN)", "正加力 Qy(kN),負加力 Qy(kN)"])
def test_strengths_for_two_senses_are_refused(read, headings):
    with pytest.raises(yure.InputError, match="which of these is Qy"):
        read("storeys", f"階,階高(m),重量(kN),K(kN/mm),{headings}", "1F,4,4900,500,3000,2000")


def test_a_columns_total_bars_and_a_spacing_apart(read):
    storey, said = read("columns", "階,符号,b×D(mm),主筋,帯筋,帯筋ピッチ", "1F,C1,700×700,12-D25,2-D13,150")
    (column,) = storey.columns
    assert (column.bars_x, column.bars_y, column.hoops) == ("4-D25", "4-D25", "2-D13@150")
    assert "12-D25 → 4-D25" in said["sheet.spread-bars"]


@pytest.mark.parametrize(
    "lines",
    [
        ("左端 上端筋,左端 下端筋,右端 上端筋,右端 下端筋", "2F,G1,X,400×700,4-D25,3-D25,2+2-D22,2-D25"),
        ("位置,上端筋,下端筋", "2F,G1,X,400×700,左端,4-D25,3-D25", ",,,,中央,3-D25,4-D25", ",,,,右端,2+2-D22,2-D25"),
    ],
)
def test_a_beams_two_ends(read, lines):
    (beam,) = read("beams", f"階,符号,方向,b×D(mm),{lines[0]}", *lines[1:])[0].beams
    assert (beam.top, beam.bottom, beam.top_j, beam.bottom_j) == ("4-D25", "3-D25", "2/2-D22", "2-D25")


def test_a_floors_level_is_a_floor_under_any_heading(read):
    (beam,) = read("beams", "層,符号,方向,b×D(mm),上端筋,下端筋", "2FL,G1,X,400×900,4-D25,3-D25")[0].beams
    assert beam.depth == 0.9


@pytest.mark.parametrize(
    ("lines", "said"),
    [
        (("層,階,階高(m),重量(kN),K1(kN/mm)", "1,2F,4,4000,500", "2,1F,4,5000,600"), "top or the lowest"),
        ((BILINEAR, "2F,4,5000,600,3000", "1F,4,6,500,700,5000"), "line 3.*“6,500” could be one number"),
    ],
)
def test_a_table_that_contradicts_itself_is_refused(read, lines, said):
    with pytest.raises(yure.InputError, match=said):
        read("storeys", *lines)


def test_an_opening_in_the_wrong_unit_is_refused(read):
    with pytest.raises(yure.InputError, match="2 mm is too small"):
        read("walls", WALL.format("開口幅(mm),開口高さ(mm)", "2.0,1.0"))


def test_the_thickness_of_rubber_beside_its_layers(read):
    for cell in "198", "6":
        lines = "階,種類,ゴム外径(mm),ゴム厚(mm),ゴム層数,G(N/mm2)", f"1F,天然ゴム,800,{cell},33,0.39"
        assert read("bearings", *lines)[0].bearings[0].rubber_thickness == pytest.approx(0.198)


@pytest.mark.parametrize(
    ("headings", "cells", "ratio"),
    [
        ("Q1(kN),Q2(kN),K2/K1,K3/K1", "800,2500,0.3,0,バイリニア", 0),
        ("Q1(kN),Q2(kN),K2/K1", "800,2500,0.3,バイリニア", 0.001),
        ("Qy(kN),K2(kN/mm),K3(kN/mm)", "2500,60,0,完全弾塑性", 0),
    ],
)
def test_a_slope_before_yield_never_becomes_the_hardening(read, headings, cells, ratio):
    storey, said = read("storeys", f"階,階高(m),重量(kN),K1(kN/mm),{headings},履歴", f"1F,4,6000,200,{cells}")
    assert (storey.spring.yield_force, storey.spring.post_yield_ratio) == (2500, ratio) and "K2" in said[
        "sheet.doubted"
    ]


def test_choosing_one_direction_does_not_let_the_other_in(tmp_path):
    headings = "階,階高(m),重量(kN),X方向 K1(kN/cm),X方向 Qy(kN),X方向 降伏後剛性比,Y方向 K1(kN/cm),Y方向 Qy(kN)"
    (path := tmp_path / "table.csv").write_text(f"{headings}\n1,4,6000,3000,4000,0.2,2000,2500", encoding="utf-8")
    chosen = {"7": "stiffness", "8": "yield_force"}
    with pytest.raises(yure.InputError, match=r"different directions.*X方向 降伏後剛性比"):
        storeys_from(path, chosen, None, None, 0.02, None)
    spring = storeys_from(path, chosen | {"6": ""}, None, None, 0.02, None)[0].storeys[0].spring
    assert (spring.stiffness, spring.yield_force, spring.post_yield_ratio) == (200_000, 2500, 0.001)


def test_three_slopes_counted_from_zero(read):
    spring = read("storeys", TRILINEAR.format("K0(kN/mm)", "K1(kN/mm),K2(kN/mm)", "125,5"))[0].spring
    assert (spring.yield_deformation, spring.post_yield_ratio) == pytest.approx((0.018, 0.01))


def test_a_right_end_in_layers_is_taken_and_not_called_left_out(read):
    headings = "階,符号,方向,b×D(mm),位置,上端筋1段,上端筋2段,下端筋"
    storey, said = read("beams", headings, "2F,G1,X,400×700,左端,4-D25,2-D25,3-D25", ",,,,右端,3-D25,-,2-D25")
    assert [(each.top, each.top_j, each.bottom_j) for each in storey.beams] == [("4-D25/2-D25", "3-D25", "2-D25")]
    assert "sheet.ends" not in said


def test_totals_that_cannot_be_spread_are_refused_with_what_to_give(read):
    with pytest.raises(yure.InputError, match="Bars X"):
        read("columns", "階,符号,b×D(mm),主筋", "1F,C1,700×700,10-D25")


def test_a_lettered_opening_and_staggered_bars(read):
    (wall,) = read("walls", WALL.format("開口(mm),横筋", "W1800×H1000,D10@200千鳥ダブル"))[0].walls
    assert (wall.opening_width, wall.opening_height, wall.steel_ratio) == pytest.approx((1.8, 1, 71.33 / 200**2), 1e-4)


def test_floors_and_storeys_on_alternate_rows(read):
    storey, _ = read("storeys", BILINEAR, "RF,,4000,,", ",3.5,,500,2500", "2F,,6000,,", ",4.5,,800,4500", "1F,,7000,,")
    assert (storey.name, storey.height, storey.spring.yield_force) == ("1F", 4.5, 4500)
    assert storey.mass == pytest.approx(6000 / 9.80665)


def test_an_empty_right_end_is_named(read):
    headings = "階,符号,方向,b×D(mm),"
    rows = "2F,G1,X,400×700,左端,5-D25,4-D25", ",,,,中央,3-D25,2-D25", ",,,,右端,4-D25,"
    storey, said = read("beams", f"{headings}位置,上端筋,下端筋", *rows)
    assert storey.beams[0].bottom_j == "2-D25" and "下端筋 = 2-D25" in said["sheet.far-repeated"]
    _, said = read("beams", f"{headings}左端 上端筋,下端筋,右端 上端筋", "2F,G1,X,400×700,5-D25,4-D25,")
    assert "G1" in said["sheet.no-far-bars"]


def test_a_direction_in_brackets_after_the_main_bars(read):
    storey, said = read("columns", "階,符号,b×D(mm),主筋(X方向),主筋(Y方向)", "1F,C1,900×900,6-D25,4-D25")
    assert (storey.columns[0].bars_x, storey.columns[0].bars_y) == (
        "6-D25",
        "4-D25",
    ) and "sheet.unread-word" not in said


def test_heights_above_ground_with_a_basements_own_are_named(read):
    rows = (f"{name},{height},4900,500,3000" for name, height in (("3F", 11.6), ("2F", 8.1), ("1F", 4.5), ("B1F", 5)))
    assert "above ground" in read("storeys", BILINEAR, *rows)[1]["sheet.rising"]


def test_a_first_row_without_numbers_is_no_part_of_the_headings(read):
    storey, said = read(
        "dampers", "階,符号,種類,基数,K(kN/mm),Qy(kN),K2/K", "1F,予備,,,,,", "1F,D1,鋼材,2,200,800,0.02"
    )
    assert storey.dampers[0].count == 2 and "予備" in said["sheet.left-out"]


def from_workbook(folder, part, rows, merged):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append([cell or None for cell in row.split(",")])
    for cells in merged:
        book.active.merge_cells(cells)
    book.save(folder / "a.xlsx")
    return getattr(schedule_into(FRAME, part, folder / "a.xlsx", None, {})[0].storeys[0], part)[0]


def test_merged_bars_sections_and_grades_fill_their_cells(tmp_path, read):
    rows = (
        "階,符号,方向,b×D(mm),上端筋1段,上端筋2段,下端筋",
        "RF,G1,X,400×700,3-D25,2-D25,3-D25",
        "2F,,,400×750,4-D25,,3-D25",
    )
    beam = from_workbook(tmp_path, "beams", rows, ["B2:B3", "C2:C3", "F2:F3"])
    assert (beam.name, beam.top) == ("G1", "4-D25/2-D25")
    storey, said = read("beams", *rows[:2], rows[2].replace(",,,", ",,X,"))
    assert (storey.beams[0].name, storey.beams[0].top) == ("G1", "4-D25") and "上端筋2段" in said["sheet.no-layer"]

    rows = "階,符号,b×D(mm),主筋X,主筋Y,材種", "2F,C1,600×600,5-D25,,SD295", "1F,,,,,"
    column = from_workbook(tmp_path, "columns", rows, ["B2:B3", "C2:C3", "D2:E3", "F2:F3"])
    assert (column.width, column.bars_y, column.steel) == (0.6, "5-D25", "SD295")


def test_a_right_end_merged_with_the_middle(tmp_path):
    rows = (
        "階,2F,,",
        "符号,G1,,",
        "方向,X,,",
        "位置,左端,中央,右端",
        "b×D(mm),400×700,,",
        "上端筋,5-D25,3-D25,",
        "下端筋,4-D25,2-D25,",
    )
    beam = from_workbook(tmp_path, "beams", rows, ["B1:D1", "B2:D2", "B3:D3", "B5:D5", "C6:D6", "C7:D7"])
    assert (beam.top, beam.top_j, beam.bottom_j) == ("5-D25", "3-D25", "2-D25")


def test_two_rows_of_headings_for_a_beams_ends(tmp_path):
    rows = (
        "階,符号,方向,b×D(mm),上端筋,,,下端筋,,",
        ",,,,左端,中央,右端,左端,中央,右端",
        "2F,G1,X,400×700,5-D25,3-D25,4-D25,3-D25,3-D25,2-D25",
    )
    beam = from_workbook(tmp_path, "beams", rows, ["E1:G1", "H1:J1", "A1:A2", "B1:B2"])
    assert (beam.top, beam.top_j, beam.bottom, beam.bottom_j) == ("5-D25", "4-D25", "3-D25", "2-D25")


def test_a_penthouse_on_a_storey_named_after_the_roof_is_refused(read):
    with pytest.raises(yure.InputError, match="has a mass but no storey"):
        read("storeys", BILINEAR, "PH,,400,,", "RF,3.6,5000,300,2000", "2F,4.5,6000,500,4000")


@pytest.mark.parametrize("names", [("2F", "1F", "PH"), ("1F", "2F", "B1F")])
def test_storeys_out_of_order_are_sorted_by_their_names(read, names):
    storey, said = read("storeys", BILINEAR, *(f"{name},4,4900,500,3000" for name in names))
    assert storey.name == ("B1F" if "B1F" in names else "1F") and "sheet.sorted" in said


def test_as_left_takes_the_same_quantity_of_the_group_before(read, tmp_path):
    headings = "階,符号,方向,b×D(mm),左端上端筋,左端下端筋,右端上端筋,右端下端筋"
    storey, said = read("beams", headings, "2F,G1,X,500×700,3-D25,5-D25,同左,同左")
    assert (storey.beams[0].top_j, storey.beams[0].bottom_j) == ("3-D25", "5-D25") and "= 3-D25" in said["sheet.ditto"]

    headings = "階,階高(m),重量(kN),X方向 K(kN/mm),X方向 Qy(kN),Y方向 K(kN/mm),Y方向 Qy(kN)"
    (path := tmp_path / "a.csv").write_text(f"{headings}\n1F,4,5000,100,4500,同左,同左", encoding="utf-8")
    spring = storeys_from(path, {"4": "", "X方向 Qy(kN)": ""}, None, None, 0.02, None)[0].storeys[0].spring
    assert (spring.stiffness, spring.yield_force) == (100_000, 4500)


def test_as_left_among_members_side_by_side_passes_over_a_midspan(read):
    lines = "階,RF,,2F,", "符号,G1,,G1,", "方向,X,,X,", "位置,端部,中央,端部,中央", "b×D(mm),400×700,,400×700,"
    storey, said = read("beams", *lines, "上端筋,5-D25,3-D25,同左,3-D25", "下端筋,3-D25,4-D25,同左,4-D25")
    assert (storey.beams[0].top, storey.beams[0].bottom) == ("5-D25", "3-D25") and "sheet.ditto" in said


def test_a_chosen_rule_goes_before_the_tables(tmp_path):
    (path := tmp_path / "a.csv").write_text(
        TRILINEAR.format("K(kN/mm)", "δy(mm),履歴", "30,トリリニア"), encoding="utf-8"
    )
    model, notices = storeys_from(path, {}, "steel-trilinear", None, 0.02, None)
    assert model.storeys[0].spring.kind == "steel-trilinear" and "sheet.rule-chosen" in {each.code for each in notices}


@pytest.mark.parametrize(("heading", "cell", "code"), [(",履歴", ",バイリニア", "curves.rule"), ("", "", "sheet.rule")])
def test_the_rule_of_a_fitted_spring_is_named(tmp_path, heading, cell, code):
    (path := tmp_path / "a.csv").write_text(f"階,階高(m),重量(kN){heading}\n1,4.5,3000{cell}", encoding="utf-8")
    points = "".join(f"\n1,{point}" for point in ("0,0", "5,900", "10,1800", "20,2150", "30,2500", "80,2600"))
    (curves := tmp_path / "q.csv").write_text(f"階,層間変位(mm),層せん断力(kN){points}", encoding="utf-8")
    assert code in {each.code for each in storeys_from(path, {}, None, None, 0.02, curves)[1]}


def test_an_ultimate_deformation_ends_the_curve(read):
    storey, said = read("storeys", TRILINEAR.format("K(kN/mm)", "δy(mm),終局荷重(kN),終局変形(mm)", "14,3030,16"))
    assert storey.curve_end == 0.016 and "sheet.last-point" in said


def test_a_makers_loop_goes_before_the_bearings_size(read):
    headings = "階,種類,ゴム外径(mm),鉛プラグ径(mm),ゴム総厚(mm),K1(kN/m),K2(kN/m),Qd(kN)"
    (bearing,) = read("bearings", headings, "1F,LRB,800,200,200,13000,1000,160")[0].bearings
    assert (bearing.yield_force, bearing.rubber_thickness) == pytest.approx((160 * 13 / 12, 0.2))


@pytest.mark.parametrize(
    "headings",
    [
        "X方向せい(mm),Y方向幅(mm)",
        "D(X方向)(mm),B(Y方向)(mm)",
        "Depth X (mm),Width Y (mm)",
        "X方向 幅(mm),Y方向 幅(mm)",
        "幅(mm),せい(mm)",
    ],
)
def test_a_columns_side_lies_along_the_axis_in_its_heading(read, headings):
    storey, said = read("columns", f"階,符号,{headings},主筋X,主筋Y", "1F,C1,450,800,4-D22,4-D22")
    assert (storey.columns[0].width, storey.columns[0].depth) == (0.45, 0.8)
    assert ("sheet.sides" in said) == ("X" not in headings)


def test_a_storeys_first_bearings_replace_the_spring_that_stood_for_them(tmp_path):
    storey = yure.ShearStorey(height=3, mass=100, spring=yure.Elastic(stiffness=1e4))
    model = yure.ShearBuilding(storeys=[storey] * 2, damping=yure.Damping(kind="initial", ratio=0.02))
    (path := tmp_path / "b.csv").write_text(
        "種類,基数,K1(kN/mm),K2(kN/mm),Qy(kN)\nバイリニア,10,1,0.1,14\n", encoding="utf-8"
    )
    with pytest.warns(UserWarning) as said:
        revised = yure.read_schedule(model, "bearings", path, storey=1)
    assert revised.storeys_on_bearings_alone == [0] and revised.storeys[1] == storey
    assert any("take the place" in str(each.message) for each in said)


@pytest.mark.parametrize(("heading", "cell"), [("開口 H×W(mm)", "2000×900"), ("開口 W×H(mm)", "900×2000")])
def test_an_openings_sides_are_in_the_order_of_its_heading(read, heading, cell):
    storey, _ = read("walls", f"階,符号,方向,X通り,Y通り,壁厚(mm),{heading}", f"1F,W1,X,X1~X2,Y1,180,{cell}")
    assert (storey.walls[0].opening_width, storey.walls[0].opening_height) == pytest.approx((0.9, 2.0))


def test_a_frame_at_a_point_is_placed_by_the_coordinate_across_it(tmp_path):
    rows = "A,X,3,4,100", "B,X,1,-5,100", "1,Y,-6,2,100", "2,Y,7,0,100"
    (path := tmp_path / "f.csv").write_text(
        "\n".join(["符号,方向,X座標(m),Y座標(m),K(kN/mm)", *rows]), encoding="utf-8"
    )
    with pytest.warns(UserWarning):
        model = yure.read_schedule(example("eccentric-c-w1"), "frames", path, storey=1)
    assert [each.position for each in model.storeys[0].frames] == [4, -5, -6, 7]


def test_a_floors_name_is_not_matched_to_numbers_that_count_the_isolation_storey(tmp_path):
    bearing = {"kind": "bilinear", "stiffness": 1e4, "yield_force": 100, "post_yield_ratio": 0.1}
    storeys = [{"name": str(at), "height": 3, "mass": 100, "spring": yure.Elastic(stiffness=1e6)} for at in (2, 3)]
    model = yure.ShearBuilding(
        storeys=[{"name": "1", "height": 1.5, "mass": 100, "bearings": [bearing]}, *storeys],
        damping=yure.Damping(kind="initial", ratio=0.02),
    )

    def read(label):
        (path := tmp_path / "d.csv").write_text(
            f"階,種類,K(kN/mm),Qy(kN),K2/K\n{label},鋼材,100,200,0.02\n", encoding="utf-8"
        )
        with warnings.catch_warnings(action="ignore"):
            return [len(each.dampers) for each in yure.read_schedule(model, "dampers", path).storeys]

    with pytest.raises(yure.InputError, match="could count the isolation storey"):
        read("1F")
    assert read("2") == [0, 1, 0]
