"""Headings and rows that look like one thing and are another: verticals, totals, serial numbers and units."""

import numpy as np
import openpyxl
import pytest

import yure
from support.made import bilinear, codes, shear
from yure.importers.spreadsheet.schedules import schedule_into
from yure.importers.spreadsheet.storeys import storeys_from
from yure.motion.trace import is_vertical

TIME = np.arange(500) / 100
WAVES = [(size * np.sin(np.pi * TIME / 5) ** 2 * np.sin(size / 30 * TIME)).round(2) for size in (300, 200, 100)]
KIP, INCH = 4.4482216, 0.0254
BEARINGS = "Mark,Type,Qty,K1 (kN/m),K2 (kN/m),Qd (kN)"
DAMPERS = "階,符号,種類,基数,剛性(kN/mm),降伏荷重(kN),二次剛性比"


@pytest.fixture
def csv(tmp_path):
    def write(*lines, name="t.csv"):
        (tmp_path / name).write_text("\n".join(lines), encoding="utf-8")
        return tmp_path / name

    return write


def record(csv, names, name="t.csv"):
    rows = (",".join(f"{value:.2f}" for value in row) for row in zip(TIME, *WAVES[: len(names)], strict=True))
    return yure.read_motion(csv(",".join(["Time (s)", *(f"{each} (gal)" for each in names)]), *rows, name=name))


def storeys(path, curves=None):
    model, notices = storeys_from(path, {}, None, None, 0.02, curves)
    return model.storeys, {each.code for each in notices}


def devices(part, path, storey=None):
    model, notices = schedule_into(shear([bilinear(2e6, 2e4)] * 3), part, path, storey, {})
    return [each for own in model.storeys for each in getattr(own, part)], {each.code for each in notices}


@pytest.mark.parametrize(
    "name",
    [
        *("上下流方向", "告示波 Z=0.9", "Fitted v3", "W2_H2_v1", "z = -12 m", "Scaled down", "Down-hole", "Up stream"),
        *("鉛直アレイ EW", "Vertical array top", "断層垂直", "Kobe ver.2", "Site V NS", "Zone Z X", "上下限"),
    ],
)
def test_a_horizontal_column_with_a_vertical_word_is_kept(csv, name):
    motion = record(csv, [name, "Other"])
    assert motion.acceleration == pytest.approx(np.array(WAVES[:2]) / 100) and motion.vertical is None


@pytest.mark.parametrize("name", ["上下動(水平の1/2)", "Vertical 2/3 horizontal", "UD (half of NS)", "H1 Z", "V2"])
def test_a_vertical_with_a_horizontal_word_is_vertical(name):
    assert is_vertical(name)


@pytest.mark.parametrize(
    ("names", "vertical"),
    [
        (["U", "V", "W"], 2),
        (["u", "v", "鉛直"], 2),
        (["X", "Y vertical", "Z"], 1),
        (["Tabas L1", "Tabas V2", "Tabas T3"], 1),
        (["上下流", "上下", "左右岸"], 1),
        (["Z", "N", "E"], 0),
        (["重力方向", "NS", "EW"], 0),
    ],
)
def test_one_of_three_columns_is_vertical(csv, names, vertical):
    motion = record(csv, names)
    assert motion.components == 2 and motion.vertical == pytest.approx(WAVES[vertical] / 100)


def test_a_doubtful_vertical_is_named_and_the_advice_works(csv):
    assert "record.taken-vertical" in codes(record(csv, ["Wave A", "Wave Z"]))
    assert record(csv, ["Wave A", "Wave Z NS"]).components == 2
    assert "record.taken-vertical" not in codes(record(csv, ["X", "Y", "Z"]))
    assert "record.verticals" in codes(record(csv, ["NS", "UD1", "UD2"]))
    with pytest.raises(yure.InputError, match="“Wave Z” seems to be vertical"):
        record(csv, ["Wave Z"])


@pytest.mark.parametrize(
    "name", ["ダム_上下流.csv", "鉛直アレイ地表.csv", "kobe_scaled_up.csv", "a_vertical_array.csv"]
)
def test_a_file_name_with_a_vertical_word(csv, name):
    assert record(csv, ["Acc"], name).components == 1


@pytest.mark.parametrize("symbol", ["Sve", "Svd(T)", "SaV", "SaMv", "Sv"])
def test_a_vertical_spectrum_by_its_subscript(csv, symbol):
    assert "target.vertical" in codes(yure.design_spectrum(csv(f"T (s),{symbol} (g)", "0.1,0.5", "1,0.4", "3,0.1")))


def test_half_a_per_cent_of_damping(csv):
    assert "says 0.5 %" in str(yure.design_spectrum(csv("T (s),Sa (g) 0.5%", "0.1,0.5", "1,0.4", "3,0.1")).notices[0])


@pytest.mark.parametrize(
    ("line", "words"), [(1, ", Scale factor = 1.5"), (1, ", scaled by 1.5"), (2, ". FACTOR 1.5"), (3, " SF=1.5")]
)
def test_a_factor_in_a_peer_header_is_named(csv, line, words):
    header = ["PEER", "Quake, 1/2/1994, Hill, 90", "ACCELERATION TIME SERIES IN UNITS OF G", "NPTS= 500, DT= .01 SEC"]
    header[line] += words
    motion = yure.read_motion(csv(*header, *map(str, WAVES[0] / 1000), name="a.AT2"))
    assert motion.labels == ("090",) and any("1.5" in str(each) for each in motion.notices)


@pytest.mark.parametrize("separator", [",", "\t"])
def test_negative_numbers_in_brackets(csv, separator):
    cells = (f"({-value:.2f})" if value < 0 else f"{abs(value):.2f} " for value in WAVES[0])
    rows = (f"{time:.2f}{separator}{cell}" for time, cell in zip(TIME, cells, strict=True))
    motion = yure.read_motion(csv(f"Time (s){separator}Acc (gal)", *rows))
    assert motion.acceleration[0] == pytest.approx(WAVES[0] / 100)


def test_points_between_thousands_in_pasted_storeys(csv):
    def table(*rows):
        return storeys(csv(*(row.replace(" ", "\t") for row in ("Storey H(m) Mass(t) K(kN/m)", *rows))))

    assert table("2 3 1.100 900.000", "1 4 1.300 1.200.000")[0][0].mass == 1300
    assert {"table.marks", "sheet.stiff"} <= table("2 3 1.100 900000", "1 4 1.300 950000")[1]
    assert not {"table.marks", "sheet.stiff"} & table("2 3.500 1100 900000", "1 4.000 1300 950000")[1]
    with pytest.raises(yure.InputError, match=r"could be 1300 or 1\.3"):
        table("2 3 950 900000", "1 4 1.300 950000")


@pytest.mark.parametrize(
    "total",
    ["Gesamt,,9,102000,10200,1200", ",,9,,,", "免震層,Bilinear,9,102000,10200,1200", "Whole,,,102000,10200,1200"],
)
@pytest.mark.parametrize("place", [0, 2])
def test_a_total_of_bearings_by_any_name(csv, total, place):
    rows = ["B1,Bilinear,6,10000,1000,100", "B2,Bilinear,3,14000,1400,200"]
    rows.insert(place, total)
    bearings, said = devices("bearings", csv(BEARINGS, *rows), 1)
    assert [each.count for each in bearings] == [6, 3] and "sheet.total" in said


@pytest.mark.parametrize("last", ["B3,Bilinear,8,20000,2000,200", "B3,,8,10000,1000,100", "SL,Bilinear,8,9000,900,90"])
def test_a_count_that_happens_to_be_a_sum_is_kept(csv, last):
    rows = "B1,Bilinear,4,10000,1000,100", "B2,Bilinear,4,10000,1000,100", last
    bearings, said = devices("bearings", csv(BEARINGS, *rows), 1)
    assert len(bearings) == 3 and "sheet.perhaps-total" not in said


@pytest.mark.parametrize(
    ("last", "count", "code"),
    [(",D1", 5, "sheet.total"), ("Alle,", 5, "sheet.total"), (",D2", 10, "sheet.perhaps-total"), ("3F,", 10, None)],
)
def test_a_total_of_dampers(csv, last, count, code):
    rows = (f"{start},100,500,0.02" for start in ("1F,D1,鋼材,3", "2F,D1,鋼材,2", f"{last},鋼材,5"))
    dampers, said = devices("dampers", csv(DAMPERS, *rows))
    assert sum(each.count for each in dampers) == count
    assert said & {"sheet.total", "sheet.perhaps-total"} == {code} - {None}


def test_a_subtotal_and_a_row_of_means(csv):
    rows = "A1,Bilinear,5,9000,900,90", "B1,Bilinear,2,10000,1000,100", "B2,Bilinear,2,14000,1400,200"
    assert len(devices("bearings", csv(BEARINGS, *rows, "All B,,4,48000,4800,600"), 1)[0]) == 3
    rows = "外周,Bilinear,2,10000,1000,100", "内部,Bilinear,2,14000,1400,200", "免震層,,4,12000,1200,150"
    assert "sheet.perhaps-total" in devices("bearings", csv(BEARINGS, *rows), 1)[1]


def test_a_total_of_storeys_by_any_name(csv):
    rows, said = storeys(csv("Storey,H (m),Mass (t),K (kN/mm)", "2,3,400,800", "1,4,500,900", "Gebäude,7,900,"))
    assert [each.mass for each in rows] == [500, 400] and "sheet.total" in said


@pytest.mark.parametrize(
    ("numbers", "count"), [((1, 2, 3), 3), ((101, 102, 201), 3), ((1, 2, 4, 5), 4), ((4, 2, 6), 12)]
)
def test_serial_numbers_are_no_counts(csv, numbers, count):
    rows = (f"{number},Bilinear,10000,1000,100" for number in numbers)
    bearings, _ = devices("bearings", csv("Number,Type,K1 (kN/m),K2 (kN/m),Qd (kN)", *rows), 1)
    assert sum(each.count for each in bearings) == count


def test_a_merged_count_is_named(tmp_path):
    book = openpyxl.Workbook()
    for row in (DAMPERS.split(","), *(["1F", mark, "鋼材", 4, 100, 500, 0.02] for mark in ("D1", "D2"))):
        book.active.append(row)
    book.active.merge_cells("D2:D3")
    book.save(tmp_path / "t.xlsx")
    assert "sheet.merged-count" in devices("dampers", tmp_path / "t.xlsx")[1]


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("Rubber thickness (mm),Layers", "7,30"),
        ("ゴム層数,ゴム一層厚(mm)", "30,7"),
        ("tr (cm),n", "0.7,30"),
        ("ゴム総厚(mm)", "7×30"),
        ("Rubber thickness (mm),Layers", "210,30"),
    ],
)
def test_layers_of_rubber(csv, headings, cells):
    path = csv(f"Type,Qty,Diameter (mm),G (MPa),{headings}", f"NRB,4,900,0.4,{cells}")
    assert devices("bearings", path, 1)[0][0].rubber_thickness == pytest.approx(0.21)


def test_one_layer_of_rubber_is_refused(csv):
    with pytest.raises(yure.InputError, match="one layer of rubber"):
        devices("bearings", csv("Type,Qty,Diameter (mm),G (MPa),tr (mm)", "NRB,4,900,0.4,15"), 1)


def test_heights_above_ground_with_a_low_penthouse(csv):
    rows = (f"{number},{height},400,800" for number, height in enumerate((4, 7.5, 11, 12.5), 1))
    assert [each.height for each in storeys(csv("階,階高(m),質量(t),K(kN/mm)", *rows))[0]] == [4, 3.5, 3.5, 1.5]


@pytest.mark.parametrize(("masses", "is_sum"), [((5000, 1250, 820, 400), True), ((2000, 420, 410, 100), False)])
def test_cumulative_weights_over_a_podium(csv, masses, is_sum):
    rows = (f"{number},3.5,{mass},800" for number, mass in enumerate(masses, 1))
    assert ("sheet.cumulative" in storeys(csv("階,階高(m),質量(t),K(kN/mm)", *rows))[1]) == is_sum


@pytest.mark.parametrize(
    ("headings", "mass", "stiffness"),
    [
        ("質量(t・s2/cm),剛性(t/mm)", 980.665, 9806.65),
        ("Mass (kip-sec^2/in),K (k/in)", KIP / INCH, KIP / INCH),
        ("Mass (k-s²/ft),K (lb/in)", KIP / INCH / 12, KIP / INCH / 1000),
    ],
)
def test_engineering_units(csv, headings, mass, stiffness):
    storey = storeys(csv(f"Storey,Height (m),{headings}", "2,3,2,500", "1,3,2,500"))[0][0]
    assert (storey.mass, storey.spring.stiffness) == pytest.approx((2 * mass, 500 * stiffness))


@pytest.mark.parametrize(("unit", "exponent"), [("kip-s/in", 1), ("kip·(s/in)^α", 0.5), ("kip-(sec/in)^0.5", 0.5)])
def test_a_viscous_damper_in_kips(csv, unit, exponent):
    path = csv(f"Story,Type,Qty,K (kip/in),C ({unit}),Exponent", f"1,Viscous,2,1500,80,{exponent}")
    assert devices("dampers", path)[0][0].coefficient == pytest.approx(80 * KIP / INCH**exponent)


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("第2剛性比(K2/K1),第3剛性比(K3/K2)", "0.25,0.08"),
        ("δy(rad),K3/K1", "1/400,0.02"),
        ("降伏変形角(×10^-3 rad),K3/K2", "2.5,0.08"),
    ],
)
def test_ratios_and_angles_of_a_trilinear(csv, headings, cells):
    rows = (f"{number},4,500,1000,2000,4000,{cells}" for number in (1, 2))
    spring = storeys(csv(f"階,階高(m),質量(t),K1(kN/mm),Q1(kN),Q2(kN),{headings}", *rows))[0][0].spring
    assert (spring.yield_deformation, spring.post_yield_ratio) == pytest.approx((0.01, 0.02))


def test_curves_that_may_be_of_floors_or_in_short_tons(csv):
    def fitted(drift, force):
        rows = (f"{x},{q},{x},{q}" for x, q in ((0, 0), (1, 500), (2, 1000), (8, 2200), (14, 3400), (40, 3500)))
        curves = csv(f"1F {drift},1F {force},2F {drift},2F {force}", *rows, name="curves.csv")
        return storeys(csv("Storey,Height (m),Mass (t)", "1F,4,500", "2F,4,500"), curves)[1]

    assert "curves.displacement" in fitted("U1 (mm)", "Q (kN)") - fitted("δ (mm)", "Q (kN)")
    with pytest.raises(yure.InputError, match="2,000 lb"):
        fitted("Drift (in)", "Shear (ton)")


@pytest.mark.parametrize("names", [["告示波1", "告示波2", "告示波3"], ["El Centro", "Taft", "Hachinohe"]])
def test_the_third_of_three_named_waves_is_no_vertical(csv, names):
    with pytest.raises(yure.InputError, match="three horizontal waves"):
        record(csv, names)
    assert "record.third-vertical" in codes(record(csv, ["Acc1", "Acc2", "Acc3"]))


def test_a_sheet_with_another_wave_beside_two_components_gets_a_caution(tmp_path):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, wave in zip(["L1_X", "L1_Y", "L2"], WAVES, strict=True):
        sheet = book.create_sheet(name)
        for row in [("時間(s)", "加速度(gal)"), *zip(TIME.tolist(), wave.tolist(), strict=True)]:
            sheet.append(row)
    book.save(tmp_path / "w.xlsx")
    (notice,) = yure.read_motion(tmp_path / "w.xlsx").notices
    assert notice.weight == "caution" and "#L2" in str(notice)


@pytest.mark.parametrize(
    "label",
    [
        "L2-L9",
        "L2-L3",
        "Story2-Story5",
        "Levels 2 to 5",
        "2nd-5th",
        "5F (x4)",
        "第2層～第9層",
        "Z2～Z5",
        "2・3F",
        "2階から5階",
        "2Fー5F",
        "基準階×4",
    ],
)
def test_a_row_for_several_storeys_is_not_read_as_one(csv, label):
    rows = (f"{each},3.5,500,900000" for each in ("L10", label, "L1"))
    with pytest.raises(yure.InputError, match="stands for several storeys"):
        yure.read_storeys(csv("Level,Height (m),Mass (t),K (kN/m)", *rows), from_top=True)
