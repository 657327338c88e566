"""Readings that rest on a convention: each is right and named, or refused."""

import numpy as np
import openpyxl
import pytest

import yure
from yure.importers.curve_fit import Curve, fitted
from yure.importers.spreadsheet.schedules import schedule_into
from yure.importers.spreadsheet.storeys import storeys_from

DAMPING = yure.Damping(kind="tangent", ratio=0.02)
COLUMN = yure.Column(width=0.7, depth=0.7, bars_x="4-D25", bars_y="4-D25")
FRAME = yure.SpaceFrame(
    grid_x=[0, 6, 12, 18],
    grid_y=[0, 7, 14],
    damping=DAMPING,
    storeys=[yure.FrameStorey(name="1F", height=4, mass=300, concrete_strength=27000, columns=[COLUMN])],
)
SHEAR = yure.ShearBuilding(
    damping=DAMPING,
    storeys=[yure.ShearStorey(name=f"{n}F", height=4, mass=500, spring=yure.Elastic(stiffness=4e5)) for n in (1, 2)],
)
BEAM = "階,符号,方向,B×D(mm),{}\nRF,G1,X,500×800,{}"
DAMPERS = "階,符号,種類,基数,剛性(kN/mm),降伏荷重(kN),K2/K"
STEEL = "鋼材ダンパー,2,200,800,0.02"


@pytest.fixture
def read(tmp_path):
    def read_table(part, text):
        (path := tmp_path / "table.csv").write_text(text, encoding="utf-8")
        if part == "storeys":
            made, notices = storeys_from(path, {}, None, None, 0.02, None)
        else:
            made, notices = schedule_into(SHEAR if part in ("dampers", "bearings") else FRAME, part, path, None, {})
        return made.storeys[0], {each.code: str(each) for each in notices}

    return read_table


def wall(heading, cell):
    return f'階,符号,方向,{heading},Y通り,壁厚(mm)\n1F,W1,X,"{cell}",Y2,200'


@pytest.mark.parametrize(
    ("heading", "cell", "bays", "said"),
    [
        *((each, "1~2", "1-1", "X1–X2 (one bay)") for each in ("X通り", "X通", "X軸", "Grid X")),
        *(("X", each, "1-1", "X1–X2 (one bay)") for each in ("X1~X2", "1通り~2通り", "X1~X2間", "X2-1")),
        *(("X通り", each, "1-2", "X1–X3 (2 bays)") for each in ("X1,X2,X3", "X1-X2-X3", "X1・X2・X3", "X1,X3")),
        ("X通り", "X1~X2, X3~X4", "1-1,3-3", "X1–X2, X3–X4 (2 bays)"),
        ("X通り", "X2", "2", "X2–X3 (one bay)"),
        ("X通り", "全", "", "every bay"),
        ("At X", "1-2", "1-2", "X1–X3 (2 bays)"),
    ],
)
def test_a_walls_place_is_read_and_said(read, heading, cell, bays, said):
    storey, notices = read("walls", wall(heading, cell))
    assert storey.walls[0].x == bays and f"W1: {said} on Y2" in notices["sheet.places"]


@pytest.mark.parametrize(
    ("part", "text", "said"),
    [
        ("walls", wall("X", "1~2"), "X, row 1.*grid lines or bays"),
        ("walls", wall("X", "1,3"), "grid lines or bays"),
        ("walls", wall("X通り", "X1,X2,X4"), "by its two ends"),
        ("walls", wall("X通り", "X1~X2,X3"), "by its two ends"),
        ("walls", wall("X通り", "Y1~Y2"), "must be numbers"),
        ("beams", BEAM.format("Y方向 上端筋,下端筋", "4-D25,4-D25"), "is for Y, but a row acts along X"),
        ("dampers", DAMPERS.replace("基数,剛性", "基数 Y,Kx") + f"\n1F,B1,{STEEL}", "different directions"),
        ("dampers", DAMPERS.replace("基数,", "Y方向 基数,X方向 ") + f"\n1F,B1,{STEEL}", "Y方向 基数, X方向 剛性"),
    ],
)
def test_two_readings_are_refused(read, part, text, said):
    with pytest.raises(yure.InputError, match=said):
        read(part, text)


@pytest.mark.parametrize(
    ("headings", "cells", "grade", "code"),
    [
        ("上端筋,下端筋", "4-D29(SD390),4-D25", "SD345", "sheet.lowest-grade"),
        ("上端筋,下端筋", "4-D29(SD390),3-D16(SD295A)", "SD295", "sheet.lowest-grade"),
        ("上端筋,下端筋", "4-D29(SD390)+2-D25,4-D29(SD390)", "SD345", "sheet.lowest-grade"),
        ("上端筋1段,上端筋2段,下端筋", "4-D25,2-D29(SD390),4-D29(SD390)", "SD345", "sheet.lowest-grade"),
        ("上端筋,下端筋,材種", "4-D29(SD490),4-D25,SD390", "SD390", "sheet.lowest-grade"),
        ("上端筋,下端筋", "4-D29+2-D25(SD390),4-D29(SD390)", "SD390", "sheet.shared-grade"),
    ],
)
def test_one_bars_grade_is_not_silently_given_to_the_others(read, headings, cells, grade, code):
    storey, notices = read("beams", BEAM.format(headings, cells))
    assert storey.beams[0].steel == grade and code in notices


def test_a_columns_one_face_does_not_speak_for_the_other(read):
    text = "階,符号,B×D(mm),主筋X,主筋Y,X方向 帯筋\n1F,C1,700×700,4-D29(SD490),4-D25,4-D13@100"
    storey, notices = read("columns", text)
    assert storey.columns[0].steel == "SD345" and {"sheet.lowest-grade", "sheet.for-both"} <= notices.keys()


@pytest.mark.parametrize(("subtotal", "said"), [(4, ""), (5, "read give 4")])
def test_a_subtotal_is_compared_with_its_own_rows(read, subtotal, said):
    _, notices = read("dampers", f"{DAMPERS}\n1F,B1,{STEEL}\n,B2,{STEEL}\n,小計,,{subtotal},,,\n2F,B1,{STEEL}")
    assert said in notices["sheet.other-total"] if said else "sheet.other-total" not in notices


def test_an_end_does_not_silently_take_the_bars_or_grade_of_midspan(read):
    rows = "中央,3-D29(SD390),6-D29(SD390),4-D13@100\n,,,,端部,4-D25,3-D25,"
    storey, notices = read("beams", BEAM.format("位置,上端筋,下端筋,あばら筋", rows))
    assert storey.beams[0].steel == "SD345" and "4-D13@100" in notices["sheet.from-midspan"]
    assert "sheet.shared-grade" not in notices


def test_a_count_for_a_range_of_storeys_is_said_to_be_each_storeys(read):
    assert "B1: 2 × 2 = 4" in read("dampers", f"{DAMPERS}\n1F~2F,B1,{STEEL}")[1]["sheet.count-each"]


def test_lists_of_both_lines_are_said_to_be_every_crossing(read):
    text = '階,符号,X通り,Y通り,B×D(mm),主筋X,主筋Y\n1F,C2,"X1,X4","Y1,Y3",900×900,4-D25,4-D25'
    assert "C2 (X 1,4 × Y 1,3)" in read("columns", text)[1]["sheet.crossings"]


def test_natural_rubber_with_only_its_stiffness_is_linear(read):
    storey, notices = read("bearings", "階,符号,種類,基数,水平剛性(kN/m)\n1F,N1,天然ゴム,4,1000")
    assert (storey.bearings[0].kind, storey.bearings[0].stiffness) == ("elastic", 1000) and "sheet.linear" in notices


def test_an_empty_opening_is_said_to_leave_the_wall_solid(read):
    rows = "1F,W1,X,X1~X2,Y1,200,2000,2000\n1F,W2,X,X1~X2,Y2,200,,"
    _, notices = read("walls", f"階,符号,方向,X通り,Y通り,壁厚(mm),開口幅(mm),開口高さ(mm)\n{rows}")
    assert "solid" in notices["sheet.blank"]


@pytest.mark.parametrize("heading", ["降伏変形角(%)", "δy(%)"])
def test_a_drift_angle_in_percent_and_a_column_of_rules(read, heading):
    rows = "".join(f"\n{name},4,4000,5000,1000,3000,0.5,原点指向型" for name in ("2F", "1F"))
    storey, _ = read("storeys", f"階,階高(m),重量(kN),K1(kN/cm),Qc(kN),Qy(kN),{heading},履歴{rows}")
    assert storey.spring.yield_deformation == pytest.approx(0.02) and "origin" in storey.spring.kind


@pytest.mark.parametrize(("unit", "size"), [("×10^-3 G", 9.80665e-3), ("1/10gal", 1e-3), ("1/1000 G", 9.80665e-3)])
def test_a_fraction_of_a_unit_of_acceleration(tmp_path, unit, size):
    rows = "".join(f"\n{step / 100},{300 * np.sin(step * np.pi / 20):.3f}" for step in range(200))
    (path := tmp_path / "wave.csv").write_text(f"時間(s),加速度({unit}){rows}", encoding="utf-8")
    motion = yure.read_motion(path)
    assert np.abs(motion.acceleration).max() == pytest.approx(300 * size)
    assert not any("as they stand" in str(each) for each in motion.notices)


@pytest.mark.parametrize("arrangement", ["rows", None])
def test_a_sample_that_equals_the_count_of_lines_is_a_sample(tmp_path, arrangement):
    values = np.rint(200 * np.sin(np.arange(1000) / 50)).astype(int)
    values[25] = 97
    rows = "".join("\n" + "".join(f"{each:7d}" for each in row) for row in values.reshape(100, 10))
    (path := tmp_path / "wave.dat").write_text(f"DT=0.01 UNIT=gal FORMAT=(10F7.2){rows}")
    motion = yure.read_motion(path, arrangement=arrangement)
    assert np.ravel(motion.acceleration) == pytest.approx(values / 100)
    assert any("scale them by 0.01" in str(each) for each in motion.notices)


@pytest.mark.parametrize("order", [(0, 1, 2), (1, 0, 2), (0, 2, 1)])
def test_a_factor_in_a_row_of_its_own_belongs_to_one_column(tmp_path, order):
    rows = "階,階高,重量,初期剛性,降伏耐力", ",,,(×10³),", ",(m),(kN),(kN/m),(kN)"
    lines = [*(rows[each] for each in order), "2F,3.5,4000,500,1200", "1F,4.0,5000,600,2000"]
    (path := tmp_path / "storeys.csv").write_text("\n".join(lines), encoding="utf-8")
    with pytest.warns(UserWarning) as caught:
        spring = yure.read_storeys(path, damping=0.02).storeys[0].spring
    assert (spring.stiffness, spring.yield_force) == (600_000, 2000)
    assert not any("not applied" in str(each.message) for each in caught)


@pytest.mark.parametrize(
    ("stiffness", "strength", "steps", "digits"), [(3.03e6, 18500, 500, 5), (1.15e6, 4100, 200, 4)]
)
def test_rounded_drifts_keep_the_first_slope_of_a_finely_stepped_curve(stiffness, strength, steps, digits):
    shears = np.linspace(0, 1.15 * strength, steps + 1)
    corners = np.cumsum([0, 1 / 3, 2 / 3 / 0.25, 0.15 / 0.02]) * strength / stiffness
    drifts = np.interp(shears, np.array([0, 1 / 3, 1, 1.15]) * strength, corners).round(digits)
    spring, _, _ = fitted(Curve("", drifts, shears), "takeda", 1)
    assert (spring.stiffness, spring.yield_force) == pytest.approx((stiffness, strength), rel=0.03)


def test_a_row_of_dashes_still_names_the_storey_of_the_rows_below(tmp_path):
    table = "階,符号,方向,X通り,Y通り,壁厚(mm)\n2F,W1,X,X1~X2,Y1,180\n1F,W1,X,-,-,-\n,W2,Y,X1,Y1~Y2,200"
    (path := tmp_path / "walls.csv").write_text(table, encoding="utf-8")
    frame = FRAME.replace(storeys=[FRAME.storeys[0], FRAME.storeys[0].replace(name="2F")])
    model, _ = schedule_into(frame, "walls", path, None, {})
    assert [[wall.thickness for wall in each.walls] for each in model.storeys] == [[0.2], [0.18]]


def test_a_cells_unit_may_not_contradict_its_heading(read):
    table = "階,階高(m),重量(kN),K(kN/mm),Qy{}\n1F,4,4900,500,400 tf"
    with pytest.raises(yure.InputError, match="its own tf, or in the heading's kN"):
        read("storeys", table.format("(kN)"))
    for heading in "", "(tf)":
        assert read("storeys", table.format(heading))[0].spring.yield_force == pytest.approx(3922.66)


def test_a_bilinear_storey_does_not_give_its_slope_to_the_trilinear_ones_above(tmp_path):
    table = "階,階高(m),重量(kN),K1(kN/mm),Qc(kN),Qy(kN),K2/K1\n2F,4,4900,400,1000,3000,0.3\n1F,4,4900,500,-,4000,0.2"
    (path := tmp_path / "storeys.csv").write_text(table, encoding="utf-8")
    model, _ = storeys_from(path, {}, None, None, 0.02, None)
    assert [each.spring.post_yield_ratio for each in model.storeys] == pytest.approx([0.2, 0.001])


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    ("names", "mark", "unit", "values", "ratio"),
    [(["K1", "K2"], "×10³", "(kN/m)", [400, 40], 0.1), (["K2/K1", "K3/K1"], "(%)", None, [30, 0.1], 0.001)],
)
def test_a_merged_factor_serves_its_columns_and_text_must_say_so(tmp_path, names, mark, unit, values, ratio):
    more = ([], []) if unit else (["K1(kN/mm)", "Qc(kN)"], [400, 1000])
    rows = [["階", "階高(m)", "重量(kN)", *names, "Qy(kN)", *more[0]], [None] * 3 + [mark]]
    rows += [[None] * 3 + [unit, unit]] * bool(unit) + [["1F", 4, 4900, *values, 3000, *more[1]]]

    def read_text(second):
        lines = [",".join(str(cell or "") for cell in row) for row in rows]
        lines[1] += f",{second}"
        (path := tmp_path / "a.csv").write_text("\n".join(lines), encoding="utf-8")
        return yure.read_storeys(path, damping=0.02)

    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.active.merge_cells("D2:E2")
    book.save(tmp_path / "a.xlsx")
    for model in yure.read_storeys(tmp_path / "a.xlsx", damping=0.02), read_text(mark):
        assert model.storeys[0].spring.post_yield_ratio == pytest.approx(ratio)
    with pytest.raises(yure.InputError, match="a merged cell") if unit else pytest.warns(match="as a plain ratio"):
        read_text("")
    assert read_text("-").storeys[0].spring.post_yield_ratio == pytest.approx(0.0001 if unit else 0.1)


def test_an_opening_in_millimetres_may_have_thousands_marks(read):
    storey, _ = read("walls", "Storey;Direction;Grid X;Grid Y;Thickness (mm);Opening (mm)\n1;X;X1-X2;Y1;180;1.800x900")
    assert (storey.walls[0].opening_width, storey.walls[0].opening_height) == (1.8, 0.9)
