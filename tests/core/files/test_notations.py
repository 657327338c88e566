"""The ways in which offices write a number: fonts, number formats, signs, units in cells, and card labels."""

import re
import zipfile

import numpy as np
import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

import yure
from support.made import bilinear, codes, shear
from yure.importers.spreadsheet.schedules import schedule_into
from yure.importers.spreadsheet.storeys import storeys_from
from yure.model.components.rebar import hoop_stress
from yure.model.grid_frame.members import members

TIME = np.arange(500) / 100
WAVE = (300 * np.sin(np.pi * TIME / 5) ** 2 * np.sin(8.2 * TIME)).round(2)
HEADINGS = "時刻(s),加速度(gal)"
ROWS = [f"{time:.2f},{value:.2f}" for time, value in zip(TIME, WAVE, strict=True)]
STOREYS = "階,階高(m),質量(t),K1(kN/m),Qy(kN),K2/K1"
UPPER, LOWER = "2F,3.5,500,900,30,0.02", "1F,4,600,1200,36,0.02"
RAISED, STRUCK, PLAIN = InlineFont(vertAlign="superscript"), InlineFont(strike=True), InlineFont(sz=11)


@pytest.fixture
def csv(tmp_path):
    def write(*lines):
        (tmp_path / "t.csv").write_text("\n".join(lines), encoding="utf-8")
        return tmp_path / "t.csv"

    return write


@pytest.fixture
def sheet():
    made = openpyxl.Workbook().active
    for row in (STOREYS, UPPER, LOWER):
        made.append([float(cell) if re.fullmatch(r"[\d.]+", cell) else cell for cell in row.split(",")])
    return made


def saved(sheet, folder):
    sheet.parent.save(folder / "t.xlsx")
    return folder / "t.xlsx"


def storeys(path):
    model, notices = storeys_from(path, {}, None, None, 0.02, None)
    return model.storeys, " ".join(map(str, notices))


def schedule(part, path, model=None, storey=None):
    model, notices = schedule_into(model or shear([bilinear(2e6, 2e4)] * 2), part, path, storey, {})
    return model, " ".join(map(str, notices))


def frame():
    column = yure.Column(width=0.7, depth=0.7, bars_x="5-D25", bars_y="5-D25")
    beams = [yure.Beam(direction=axis, width=0.4, depth=0.75, top="4-D25", bottom="4-D25") for axis in "xy"]
    storey = yure.FrameStorey(height=3.5, mass=100, concrete_strength=36e3, columns=[column], beams=beams)
    damping = yure.Damping(kind="tangent", ratio=0.03)
    return yure.SpaceFrame(grid_x=[0, 6], grid_y=[0, 7], storeys=[storey], damping=damping)


def is_the_wave(motion):
    return motion.dt == pytest.approx(0.01) and 100 * motion.acceleration[0] == pytest.approx(WAVE)


@pytest.mark.parametrize(
    ("runs", "value", "said"),
    [
        (("1200", TextBlock(RAISED, "1")), 1200, "“1” (D3)"),
        (("1200", TextBlock(RAISED, "*2")), 1200, "“*2” (D3)"),
        ((TextBlock(RAISED, "1"), TextBlock(PLAIN, "1200")), 1200, "“1” (D3)"),
        (("1.2×10", TextBlock(RAISED, "4")), 12_000, ""),
        ((TextBlock(STRUCK, "1000"), TextBlock(PLAIN, "→1200")), 1200, "“1000” (D3)"),
    ],
)
def test_raised_and_struck_parts_do_not_become_digits(sheet, tmp_path, runs, value, said):
    sheet["D3"] = CellRichText(*runs)
    (lower, _), notices = storeys(saved(sheet, tmp_path))
    assert lower.spring.stiffness == value and (said in notices if said else not notices)


def test_a_first_run_has_its_cells_font_as_excel_saves_it(sheet, tmp_path):
    sheet["D3"], sheet["D3"].font = "revised", Font(strike=True)
    runs = b'<r><t>1000</t></r><r><rPr><sz val="11"/></rPr><t>1200</t></r>'
    with zipfile.ZipFile(saved(sheet, tmp_path)) as old, zipfile.ZipFile(tmp_path / "excel.xlsx", "w") as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b"<t>revised</t>", runs))
    assert storeys(tmp_path / "excel.xlsx")[0][0].spring.stiffness == 1200


def test_a_heading_keeps_its_power_and_loses_its_footnote(sheet, tmp_path):
    sheet["D1"] = CellRichText("K", TextBlock(RAISED, "2"), "(×10", TextBlock(RAISED, "3"), "kN/m)")
    assert storeys(saved(sheet, tmp_path))[0][0].spring.stiffness == 1.2e6


def test_a_struck_row_is_left_out_and_a_hidden_column_is_named(sheet, tmp_path):
    for cell in sheet[2]:
        cell.font = Font(strike=True)
    sheet.column_dimensions["E"].hidden = True
    (only,), said = storeys(saved(sheet, tmp_path))
    assert only.name == "1F" and "were left out: 2" in said and "like the others: E" in said


@pytest.mark.parametrize(
    ("cell", "value", "form", "expected"),
    [
        ("B3", 400, '0"cm"', ("1F", 4, 0.02)),
        ("A3", 1, '"B"0"F"', ("B1F", 4, 0.02)),
        ("A3", -1, '0"F";"B"0"F"', ("B1F", 4, 0.02)),
        ("A3", 1, '[<0]"B"0"F";0"F"', ("1F", 4, 0.02)),
        ("B3", 4, "[>999]0.0,;0.0", ("1F", 4, 0.02)),
        ("F3", 1000, '"1/"0', ("1F", 4, 0.001)),
        ("F3", 0.02, "# ?/??", ("1F", 4, 0.02)),
    ],
)
def test_what_a_number_format_prints_is_part_of_the_cell(sheet, tmp_path, cell, value, form, expected):
    sheet[cell], sheet[cell].number_format = value, form
    lower = storeys(saved(sheet, tmp_path))[0][0]
    assert (lower.name, lower.height, lower.spring.post_yield_ratio) == expected


@pytest.mark.parametrize(
    ("number", "label"),
    [
        *(("{:7.2f}", each) for each in ("TAFT{:4d}", "E{:03d}", "1940EL{:4d}", "{:04d}", "八戸")),
        ("{:13.5E}", "{:07d}0"),
    ],
)
def test_a_card_label_that_touches_the_last_field(csv, number, label):
    cards = ["".join(map(number.format, row)) + label.format(at) for at, row in enumerate(WAVE.reshape(-1, 10), 1)]
    assert is_the_wave(yure.read_motion(csv("DT=0.01 UNIT: GAL", *cards)))


def test_a_missing_card_and_a_number_with_an_unknown_word_are_refused(csv):
    cards = ["".join(map("{:7.2f}".format, row)) + f"TAFT{at:4d}" for at, row in enumerate(WAVE.reshape(-1, 10), 1)]
    with pytest.raises(yure.InputError, match="card 12 follows card 10"):
        yure.read_motion(csv("DT=0.01 UNIT: GAL", *cards[:10], *cards[11:]))
    with pytest.raises(yure.InputError, match="touches other text"):
        yure.read_motion(csv("t,NS(gal),EW(gal)", *(f"{row},{value}*" for row, value in zip(ROWS, WAVE, strict=True))))


@pytest.mark.parametrize("sign", "▲△–")
def test_other_minus_signs(csv, sign):
    assert is_the_wave(yure.read_motion(csv(HEADINGS, *(row.replace("-", sign) for row in ROWS))))


def test_both_triangles_are_refused(csv):
    rows = (row.replace("-", "▲") if "-" in row else row.replace(",", ",△") for row in ROWS)
    with pytest.raises(yure.InputError, match=r"line 2: .*minus or plus"):
        yure.read_motion(csv(HEADINGS, *rows))


@pytest.mark.parametrize(
    "step", ["DT=1/100", "時間刻み 1/100秒", "DT=0.1×10⁻¹ s", "DT=10 ミリ秒", "Sampling rate: 0.1 kHz"]
)
def test_other_ways_to_state_the_step(csv, step):
    motion = yure.read_motion(csv(f"{step}  UNIT: gal", *map(str, WAVE)))
    assert is_the_wave(motion) and "table.unread" not in codes(motion)


def test_units_in_the_cells_of_a_record_and_a_target(csv):
    rows = [f"{round(1000 * time)} ms,{value}gal" for time, value in zip(TIME, WAVE, strict=True)]
    assert is_the_wave(yure.read_motion(csv(*rows)))
    target = yure.design_spectrum(csv("10 Hz;6,2 m/s²", "1 Hz;5,12 m/s²", "0,5 Hz;2,56 m/s²"))
    assert target.acceleration([0.1, 2]) == pytest.approx([6.2, 2.56]) and not target.notices
    with pytest.raises(yure.InputError, match=r"line 101: .*same unit"):
        yure.read_motion(csv(*rows[:100], "1000 ms,0.1g", *rows[101:]))
    with pytest.raises(yure.InputError, match="its cells say gal"):
        yure.read_motion(csv("Time,Acc (g)", *rows))


def test_a_scale_factor_with_a_unit_is_the_size_of_a_count(csv):
    counts = (f"{time:.2f},{round(100 * value)}" for time, value in zip(TIME, WAVE, strict=True))
    assert is_the_wave(yure.read_motion(csv("Scale Factor (gal),0.01", "Time (s),Counts", *counts)))
    with pytest.raises(yure.InputError, match="may or may not have been scaled"):
        yure.read_motion(path := csv("Scale Factor (g),0.001", "Time (s),Acc", *ROWS))
    assert "table.multiplier" in codes(yure.read_motion(path, unit="g"))
    assert is_the_wave(yure.read_motion(csv("Scale Factor (g),0.001", HEADINGS, *ROWS)))


@pytest.mark.parametrize(
    "line",
    [
        *(
            "SCALE FACTOR=1.0E-3",
            "Scale Factor 1/100",
            "振幅を1/2に縮小",
            "数値は100で割ること",
            "Gain,10",
            "Faktor 0,01",
        ),
        *("Divide by 981", "Z=0.8", "in thousandths of g", "UNIT: 10**-2 GAL", "最大値で正規化", "DT=0.01 → 0.02"),
    ],
)
def test_a_line_that_could_change_the_values_is_quoted(csv, line):
    motion = yure.read_motion(csv(line, HEADINGS, *ROWS))
    assert is_the_wave(motion) and line in " ".join(map(str, motion.notices))


@pytest.mark.parametrize(
    "line",
    [
        *(
            "El Centro 1940 NS",
            "1995/01/17 05:46:52 Mw 6.9",
            "Lat. 34.69 Long. 135.18 Depth: 16 km",
            "告示波 レベル2 No.3",
        ),
        *("観測点コード: 47770", "DT=0.01 NPTS=500", "北緯 34.6 東経 135.0", "倍率,1.0", "第2種地盤 h=5%"),
    ],
)
def test_a_line_that_describes_the_record_is_not_quoted(csv, line):
    assert "table.unread" not in codes(yure.read_motion(csv(line, HEADINGS, *ROWS)))


@pytest.mark.parametrize(
    "lines",
    [["T(s),Sa/R (g)"], ["T/Tc,Sa(g)"], ["T(s),ln(Sa) (g)"], ["Unit: g", "T(s),Sa(dm/s2)"], ["q=3.9", "T,Sa(g)"]],
)
def test_a_targets_arithmetic_is_named(csv, lines):
    assert "not applied" in " ".join(map(str, yure.design_spectrum(csv(*lines, "0.1,0.6", "1,0.5", "2,0.2")).notices))


def test_a_value_that_marks_a_gap_is_named(csv):
    assert "record.fill-value" in codes(yure.read_motion(csv(HEADINGS, *ROWS[:100], "1.00,-999", *ROWS[101:])))


@pytest.mark.parametrize(
    ("old", "new", "word"),
    [("K1(", "剛性 Kv(", "Kv"), ("(t)", "(t) LL", "LL"), ("Qy(", "降伏荷重 Qu(", "Qu"), ("Qy(", "降伏荷重 Fy(", "")],
)
def test_only_a_quantitys_own_symbol_passes_unsaid(csv, old, new, word):
    said = storeys(csv(STOREYS.replace(old, new), UPPER, LOWER))[1]
    assert f"“{word}” was not applied" in said if word else not said


def test_a_storey_tables_title_and_short_row(csv):
    assert "1構面あたり" in storeys(csv("剛性は1構面あたり", STOREYS, UPPER, LOWER))[1]
    with pytest.raises(yure.InputError, match="line 2: has fewer cells"):
        storeys(csv(*(row.replace(",", " ") for row in (STOREYS, UPPER.replace(",30,", ","), LOWER))))


@pytest.mark.parametrize(
    ("headings", "cells", "height", "stiffness"),
    [
        ("階高(m),K(kN/m)", "4,1.2×10⁴", 4, 12_000),
        ("階高(cm),K(kN/rad)", "400,4800", 4, 1200),
        ("階高(m),K(×10³ kN/rad)", "4,4.8", 4, 1200),
        ("Height,K(kN/m)", "15'-0\",1200", 4.572, 1200),
        ("Height (ft-in),K(kN/m)", '"12\'-6 1/2""",1200', 3.8227, 1200),
    ],
)
def test_other_units_of_a_storey(csv, headings, cells, height, stiffness):
    (only,), _ = storeys(csv(f"階,質量(t),{headings}", f"1F,500,{cells}"))
    assert (only.height, only.spring.stiffness) == pytest.approx((height, stiffness))


def test_a_trilinear_with_no_other_word(csv):
    (only,), said = storeys(csv(f"{STOREYS},Qc(kN),履歴則", f"{LOWER},10,トリリニア"))
    assert only.spring.kind == "normal-trilinear" and "Takeda" in said


@pytest.mark.parametrize(
    ("unit", "length"), [("kN·(s/mm)^α", 0.001), ("kN/(cm/s)^0.3", 0.01), ("kN/kine^α", 0.01), ("kN/(m/s)^α", 1)]
)
def test_a_viscous_damper_gives_the_same_force_in_any_unit(csv, unit, length):
    model, _ = schedule(
        "dampers", csv(f"階,種類,剛性(kN/mm),減衰係数({unit}),速度指数", "各階,粘性ダンパー,300,200,0.3")
    )
    forces = [each.dampers[0].coefficient * 0.5**0.3 for each in model.storeys]
    assert forces == pytest.approx([200 * (0.5 / length) ** 0.3] * 2)


@pytest.mark.parametrize(("unit", "told"), [("kN·s/mm", "equivalent linear"), ("kN·(s/mm)^0.5", "exponent in the")])
def test_a_viscous_dampers_unclear_unit_is_refused(csv, unit, told):
    with pytest.raises(yure.InputError, match=told):
        schedule("dampers", csv(f"階,種類,剛性(kN/mm),減衰係数({unit}),速度指数", "1,粘性ダンパー,300,200,0.3"))


def test_tin_plugs_are_bilinear_and_a_diameter_may_have_its_sign(csv):
    headings, tin = (
        "種類,一次剛性(kN/m),降伏後剛性(kN/m),切片荷重(kN),ゴム外径(mm),ゴム総厚(mm),G(N/mm2)",
        "錫プラグ入り積層ゴム",
    )
    model, _ = schedule("bearings", csv(headings, f"{tin},100000,1000,297,,,", "天然ゴム,,,,800φ,160,0.39"), storey=1)
    plug, rubber = model.storeys[0].bearings
    assert (plug.yield_force, plug.post_yield_ratio, rubber.diameter) == pytest.approx((300, 0.01, 0.8))
    with pytest.raises(yure.InputError, match="K1, K2 and Qd"):
        schedule("bearings", csv(headings, f"{tin},,,,800,160,0.39"), storey=1)


def columns(csv, section, hoops):
    lines = (
        "符号,位置,b×D(mm),主筋X,主筋Y,帯筋",
        f"C1,中央,500×500,3-D25,3-D25,{hoops}",
        f",端部,{section},5-D25,5-D25,",
    )
    model, said = schedule("columns", csv(*lines), frame(), 1)
    assert "not used" not in said
    return model, model.storeys[0].columns[0], said


@pytest.mark.parametrize("section", ["800φ", "φ800"])
def test_a_round_column_with_unequal_legs(csv, section):
    _, column, said = columns(csv, section, "4-3-D13@100")
    assert column.width * column.depth == pytest.approx(np.pi * 0.4**2) and column.hoops == "3-D13@100"
    assert "squares of the same area" in said and "smaller number of legs" in said


@pytest.mark.parametrize("grade", ["SD785", "SPR785"])
def test_other_names_of_high_strength_hoops(csv, grade):
    assert columns(csv, "700×700", f"4-S13@100({grade})")[1].hoop_steel == "KSS785"


def test_cover_is_not_silently_the_distance_to_the_bars(csv):
    path = csv("Mark,b (mm),D (mm),Bars X,Bars Y,Cover (mm)", "C1,700,700,5-D25,5-D25,45")
    assert "If it is the clear cover" in schedule("columns", path, frame(), 1)[1]


def test_high_strength_hoops(csv):
    strong, column, _ = columns(csv, "700×700", "4-S13@100(KSS785)")
    weak, _, said = columns(csv, "700×700", "4-S13@100")
    assert (column.hoops, column.hoop_steel) == ("4-D13@100", "KSS785") and "gives no grade" in said
    assert (hoop_stress("KSS785", 36e3), hoop_stress("KSS785", 24e3)) == (785e3, 600e3)
    strengths = [
        next(each for each in members(model).bending if each.is_column).shear_strength for model in (strong, weak)
    ]
    assert strengths[0] > 1.1 * strengths[1]


def test_a_sections_unit_is_that_of_both_sides_and_a_spacing_is_in_mm(csv):
    _, column, _ = columns(csv, "60×80cm", "D13@100")
    assert (column.width, column.depth) == (0.6, 0.8)
    with pytest.raises(yure.InputError, match="Write it in mm"):
        columns(csv, "600×800", "D13@10")


@pytest.mark.parametrize("total", ["1F計", "Subtotal", "X方向 計", "合計(1F)", "Level 1 total"])
def test_a_storeys_total_is_not_another_damper(csv, total):
    lines = "階,符号,種類,基数,剛性(kN/mm),C1(kN·s/mm)", "1,A,オイル,4,200,25", f",{total},,4,800,100"
    model, said = schedule("dampers", csv(*lines))
    assert len(model.storeys[0].dampers) == 1 and "left out: 3" in said


def test_two_counts_are_not_a_fraction(csv):
    with pytest.raises(yure.InputError, match="4/2"):
        schedule("dampers", csv("階,種類,基数,剛性(kN/mm),C1(kN·s/mm)", "1,オイル,4/2,200,25"))


def test_rounded_times_are_refused_with_advice_that_reads_them(csv):
    path = csv(HEADINGS, *(f"{time / 2:.2f},{value:.2f}" for time, value in zip(TIME, WAVE, strict=True)))
    with pytest.raises(yure.InputError, match="only rounded"):
        yure.read_motion(path)
    assert is_the_wave(yure.read_motion(path, time_column=0, columns=[2], dt=0.01))
