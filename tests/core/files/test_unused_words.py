"""Whatever a file says about its numbers is either applied or named: blanks, titles, factors and struck text."""

import warnings

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

import yure
from support.made import bilinear, codes, shear

STOREYS = "階,階高(m),重量(kN),K1(kN/mm),Qy(kN),K2/K1"
DAMPERS = "階,符号,種類,基数,剛性(kN/mm),一次減衰係数(kN·s/mm),リリーフ荷重(kN),二次減衰係数(kN·s/mm)"
OIL = "オイルダンパー,4,200,25,800,1.7"
SPECTRUM = "周期(s),Sa(m/s2)", "0.1,6.2", "0.64,8", "2,2.56"


@pytest.fixture
def csv(tmp_path):
    def write(*lines):
        (tmp_path / "t.csv").write_text("\n".join(lines), encoding="utf-8")
        return tmp_path / "t.csv"

    return write


def with_notices(read, *arguments):
    with warnings.catch_warnings(record=True) as said:
        warnings.simplefilter("always")
        return read(*arguments), " ".join(str(each.message) for each in said)


def dampers(path):
    return with_notices(yure.read_schedule, shear([bilinear(2e6, 2e4)] * 2), "dampers", path)


def workbook(folder, rows, change):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(
            [float(cell) if cell[:1].isdigit() and cell[-1].isdigit() else cell for cell in row.split(",")]
        )
    change(book.active)
    book.save(folder / "t.xlsx")
    return folder / "t.xlsx"


def test_cells_that_were_merged_are_named(csv):
    model, said = with_notices(yure.read_storeys, csv(STOREYS, "2F,3.5,5200,900,5000,0.02", "1F,4,5400,950,,"))
    assert model.storeys[0].spring.kind == "elastic" and "Qy(kN) [1F]" in said
    assert "リリーフ荷重(kN) [B]" in dampers(csv(DAMPERS, f"2,A,{OIL}", "1,B,オイルダンパー,4,200,25,,"))[1]
    assert "empty" not in dampers(csv(DAMPERS, f"2,A,{OIL}"))[1]


@pytest.mark.parametrize(
    "lines",
    [
        ("【X方向】ダンパー配置", DAMPERS, f"1,A,{OIL}", "", "【Y方向】ダンパー配置", DAMPERS, f"1,B,{OIL}"),
        ("桁行方向", DAMPERS, f"1,A,{OIL}", "梁間方向", f"1,B,{OIL}"),
        (DAMPERS, f"1,ODX,{OIL}", f"1,ODY,{OIL}"),
        (DAMPERS, f"1,OD1(X),{OIL}", f"1,OD1(Y),{OIL}"),
        (f"方向,{DAMPERS}", f"桁行,1,A,{OIL}", f"梁間,1,B,{OIL}"),
    ],
)
def test_dampers_of_two_directions_are_not_added_unsaid(csv, lines):
    assert "rows for X and for Y" in dampers(csv(*lines))[1]


def test_a_word_over_some_headings_is_named_and_a_title_is_not(csv):
    assert "“1層あたり合計” stands above" in dampers(csv(",,,,1層あたり合計,,,", DAMPERS, f"1,A,{OIL}"))[1]
    assert "stands above" not in dampers(csv("ダンパー表,,,,,,,", DAMPERS, f"1,A,{OIL}"))[1]


def test_weights_are_seen_to_be_cumulative_under_two_penthouses(csv):
    weights = {"PH2": 400, "PH1": 1000, "3F": 6000, "2F": 11200, "1F": 16600}
    rows = (f"{name},3.5,{weight},800,3000,0.02" for name, weight in weights.items())
    assert "ΣW" in with_notices(yure.read_storeys, csv(STOREYS, *rows))[1]


def test_a_second_row_of_headings_must_repeat_the_first(csv):
    upper, lower = "2F,3.5,5000,800,3000,0.02", "1F,3.5,5000,900,4000,0.02"
    model, _ = with_notices(yure.read_storeys, csv(STOREYS, upper, STOREYS, lower, "平均,3.5,5000,850,3500,0.02"))
    assert [each.spring.stiffness for each in model.storeys] == [9e5, 8e5]
    with pytest.raises(yure.InputError, match=r"line 3: “K1\(kN/cm\)” differs"):
        yure.read_storeys(csv(STOREYS, upper, STOREYS.replace("kN/mm", "kN/cm"), lower))


def test_one_row_under_a_title_with_digits(csv):
    model, _ = dampers(csv("2027年 SD390", DAMPERS.replace("一次", ""), f"1,A,{OIL}"))
    assert model.storeys[0].dampers[0].coefficient == 25_000


@pytest.mark.parametrize(
    ("header", "stated"),
    [
        *(
            (each, 2)
            for each in ("減衰定数(h),0.02", "減衰定数(h)=2%", "減衰定数 h(-),0.02", "減衰定数h1=0.02", "h=.02")
        ),
        ("加速度応答スペクトル(2%)", 2),
        ("Damping [%],10", 10),
        ("Damping Ratio (ξ),0.10", 10),
        ("heq=0.20", 20),
        ("h=20% (Fh=0.5 を h=5% の値に乗じたもの)", 20),
        ("Damping ratio (%),0.5", 0.5),
    ],
)
def test_a_targets_own_damping_is_named(csv, header, stated):
    assert f"says {stated} % damping" in " ".join(map(str, yure.design_spectrum(csv(header, *SPECTRUM)).notices))


def test_a_circular_frequency_is_in_radians(csv):
    target = yure.design_spectrum(csv("固有円振動数,Sa(m/s2)", "62.8319,6.2", "6.28319,5.12", "3.14159,2.56"))
    assert target.periods == pytest.approx([0.1, 1, 2], rel=1e-5)


@pytest.mark.parametrize(
    ("header", "is_named"),
    [
        *(
            (each, True)
            for each in ("倍率(レベル2),1.494", "スケールファクター 1.494", "換算係数: 1.494", "倍率,1.0,1.494")
        ),
        *((each, True) for each in ("Scale = 1.494", "SF=1.494", "FACTOR=0.1", "10^3 倍すること")),
        *((each, False) for each in ("倍率,1.0,1.0", "Damping factor 0.05", "地域係数 0.9")),
    ],
)
def test_a_records_multiplier_is_named(csv, header, is_named):
    rows = (f"{step / 100:.2f},{(step * 37) % 19 - 9},{(step * 23) % 17 - 8}" for step in range(200))
    assert ("table.multiplier" in codes(yure.read_motion(csv(header, "時間(s),NS(gal),EW(gal)", *rows)))) == is_named


@pytest.mark.parametrize(
    ("header", "code"),
    [
        *((each, "record.other-peak") for each in ("最大加速度: 510.8 gal", "MAX=510.8 gal", "最大値 510.8")),
        *((each, "record.other-duration") for each in ("継続時間 10.0 s", "DURATION: 10.0 SEC")),
        *((each, "table.multiplier") for each in ("感度: 2.5 gal/digit", "1LSB=0.25gal")),
        *((each, None) for each in ("最大加速度: 9.0 gal", "PGA = 0.09 m/s2", "継続時間 2 s")),
    ],
)
def test_what_a_header_says_of_the_wave_is_compared_with_it(csv, header, code):
    rows = (f"{step / 100:.2f},{(step * 37) % 19 - 9}" for step in range(200))
    found = set(codes(yure.read_motion(csv(header, "時間(s),加速度(gal)", *rows))))
    assert found & {"record.other-peak", "record.other-duration", "table.multiplier"} == {code} - {None}


@pytest.mark.parametrize(
    ("heading", "word"), [("剛性 Keq(kN/mm)", "Keq"), ("剛性(kN/mm) 4基分", "4基分"), ("剛性 K1(kN/mm)", None)]
)
def test_a_word_that_changes_a_headings_meaning_is_named(csv, heading, word):
    said = dampers(csv(DAMPERS.replace("剛性(kN/mm)", heading), f"1,A,{OIL}"))[1]
    assert f"“{word}” was not applied" in said if word else "not applied" not in said


def test_the_peak_and_duration_that_were_read_are_given(csv):
    rows = (f"{step / 100:.2f},{(step * 37) % 19 - 9}" for step in range(200))
    motion = yure.read_motion(csv("最大加速度: 510.8 gal", "継続時間 10.0 s", "時間(s),加速度(gal)", *rows))
    said = " ".join(map(str, motion.notices))
    assert "reach 9 gal" in said and "end at 2 s" in said


def test_sets_of_properties_are_not_added_unsaid(csv):
    assert "further devices: A(下限)" in dampers(csv(DAMPERS, f"1,A,{OIL}", f"1,A(下限),{OIL}"))[1]


def test_a_count_of_zero_removes_a_storeys_dampers(csv):
    model, _ = dampers(csv(DAMPERS, f"1,A,{OIL}", f"2,A,{OIL}"))
    revised = csv(DAMPERS, f"1,A,{OIL}", f"2,A,{OIL.replace(',4,', ',0,')}")
    model, said = with_notices(yure.read_schedule, model, "dampers", revised)
    assert [len(each.dampers) for each in model.storeys] == [1, 0] and "stay as they were" not in said


def test_a_bilinear_row_takes_its_second_slope_beside_an_unused_third(csv):
    rows = "2F,3.5,5200,900,5000,0.1,0,バイリニア", "1F,4,5400,950,6000,0,0.02,バイリニア"
    model, _ = with_notices(yure.read_storeys, csv(f"{STOREYS},K3/K1,履歴則", *rows))
    assert [each.spring.post_yield_ratio for each in model.storeys] == [0.02, 0.1]


def test_struck_text_is_named(tmp_path):
    def strike_cell(sheet):
        sheet["B2"].font = Font(strike=True)

    def strike_part(sheet):
        sheet["D2"] = CellRichText(TextBlock(InlineFont(strike=True), "4"), "6")

    rows = DAMPERS, f"1,OLD,{OIL}", f"1,NEW,{OIL}"
    assert "like the rest: OLD." in dampers(workbook(tmp_path, rows, strike_cell))[1]
    model, said = dampers(workbook(tmp_path, rows, strike_part))
    assert model.storeys[0].dampers[0].count == 6 and "left out: “4” (D2)" in said


@pytest.mark.parametrize(
    ("value", "form"),
    [("800\n760", "General"), ("800/760", "General"), ("800²", "General"), ("800①", "General"), (800, '0"×10³"')],
)
def test_a_cell_that_shows_more_than_one_number_is_refused(tmp_path, value, form):
    def change(sheet):
        sheet["D2"], sheet["D2"].number_format = value, form

    with pytest.raises(yure.InputError, match="800"):
        yure.read_storeys(workbook(tmp_path, [STOREYS, "2F,3.5,5200,900,5000,0.02", "1F,4,5400,950,6000,0.02"], change))
