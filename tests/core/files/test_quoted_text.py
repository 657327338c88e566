"""Text that a reader does not interpret is quoted, and rows that it adds together are listed."""

import zipfile

import numpy as np
import openpyxl
import pytest
from openpyxl.comments import Comment

import yure
from support.made import bilinear, codes, shear
from yure.importers.spreadsheet.cells import stand_ins
from yure.importers.spreadsheet.schedules import schedule_into
from yure.importers.spreadsheet.storeys import storeys_from

G = 9.80665
DAMPERS, OIL = "Storey,Mark,Type,Qty,K (kN/mm),C (kN·s/mm)", "1-3,D1,Oil,4,150,10"
STOREYS = "階,階高(m),重量(kN),剛性(kN/m)", "2,3,3000,400000", "1,4,3500,500000"
RECORD = [f"{step / 100},{100 * np.sin(step / 5):.2f}" for step in range(300)]


@pytest.fixture
def csv(tmp_path):
    def write(*lines):
        (tmp_path / "t.csv").write_text("\n".join(lines), encoding="utf-8")
        return tmp_path / "t.csv"

    return write


def devices(path, part="dampers", storey=None):
    model, notices = schedule_into(shear([bilinear(2e6, 2e4)] * 3), part, path, storey, {})
    return getattr(model.storeys[0], part), notices


def storeys(path):
    model, notices = storeys_from(path, {}, None, None, 0.02, None)
    return model.storeys, notices


def weights(notices, words):
    """The weights of the notices that quote `words`."""
    return {each.weight for each in notices if words in str(each)}


@pytest.mark.parametrize(
    ("line", "weight"),
    [
        ("Dampers", "note"),
        ("ダンパー一覧(両方向の合計)", "caution"),
        ("※層ごとの値", "caution"),
        ("Note: along the braces; these are at 30 degrees", "caution"),
    ],
)
def test_a_line_above_the_headings_is_quoted(csv, line, weight):
    (damper,), notices = devices(csv(line, DAMPERS, OIL))
    assert (damper.count, damper.stiffness) == (4, 150_000) and weights(notices, line) == {weight}
    assert weights(storeys(csv(line, *STOREYS))[1], line) == {weight}


@pytest.mark.parametrize(
    "lines",
    [
        (DAMPERS, OIL, "in pairs"),
        (DAMPERS, OIL, "# in pairs"),
        (DAMPERS, "in pairs,,,,,", OIL),
        (f"{DAMPERS},Remarks", f"{OIL},in pairs"),
        (DAMPERS, f"{OIL},,in pairs"),
        (DAMPERS, OIL.replace("D1", "D1 in pairs")),
        ("in pairs", "Storey,1", "Type,Oil", "Qty,4", "K (kN/mm),150", "C (kN·s/mm),10"),
    ],
    ids=["below", "comment", "subheading", "column", "beside", "mark", "transposed"],
)
def test_text_anywhere_in_a_schedule_is_quoted(csv, lines):
    (damper,), notices = devices(csv(*lines))
    assert damper.count == 4 and weights(notices, "in pairs")


def test_comments_and_text_boxes_are_quoted(tmp_path):
    book = openpyxl.Workbook()
    for line in DAMPERS, OIL:
        book.active.append(line.split(","))
    book.active["D2"].comment = Comment("now two & no more", "")
    book.save(tmp_path / "a.xlsx")
    assert weights(devices(tmp_path / "a.xlsx")[1], "D2: now two & no more") == {"caution"}
    link = b'<Relationship Id="box" Type="x/drawing" Target="../drawings/box.xml"/></Relationships>'
    with zipfile.ZipFile(tmp_path / "a.xlsx") as plain, zipfile.ZipFile(tmp_path / "b.xlsx", "w") as boxed:
        for name in plain.namelist():
            data = plain.read(name)
            boxed.writestr(name, data.replace(b"</Relationships>", link) if "sheets/_rels" in name else data)
        boxed.writestr("xl/drawings/box.xml", "<xdr:txBody><a:p><a:r><a:t>各層の合計</a:t></a:r></a:p></xdr:txBody>")
    assert weights(devices(tmp_path / "b.xlsx")[1], "各層の合計") == {"caution"}


@pytest.mark.parametrize(
    ("first", "second", "are_directions"),
    [("D-NS", "D-EW", True), ("D1(長辺)", "D2(短辺)", True), ("案1", "案2", False), ("D1", "D2", False)],
)
def test_dampers_that_are_added_are_listed(csv, first, second, are_directions):
    _, notices = devices(csv(DAMPERS, f"1,{first},Oil,4,150,10", f"1,{second},Oil,2,160,12"))
    assert weights(notices, f"{first} × 4 + {second} × 2 = 6") == {"caution"}
    assert ("sheet.both-ways" in [each.code for each in notices]) == are_directions


@pytest.mark.parametrize(("mark", "weight"), [("B2", "note"), ("B1 (UB)", "caution"), ("Prototype", "caution")])
def test_bearings_that_are_added_are_listed(csv, mark, weight):
    path = csv("Mark,Type,Qty,K1 (kN/mm),K2 (kN/mm),Qd (kN)", "B1,Bilinear,6,10,1,90", f"{mark},Bilinear,2,12,1.1,99")
    assert weights(devices(path, "bearings", 1)[1], f"B1 × 6 + {mark} × 2 = 8") == {weight}


@pytest.mark.parametrize(
    ("headings", "are_mixed"),
    [
        ("剛性 X(kN/m),Qy Y(kN)", True),
        ("Kx(kN/m),Qyy(kN)", True),
        ("Kx(kN/m),Qy(kN)", False),
        ("K X(kN/m),Q_y(kN)", False),
    ],
)
def test_a_spring_of_two_directions_is_named(csv, headings, are_mixed):
    _, notices = storeys(csv(f"階,階高(m),重量(kN),{headings}", "2,3,3000,4e5,900", "1,4,3500,5e5,1200"))
    assert ("sheet.two-ways" in [each.code for each in notices]) == are_mixed


@pytest.mark.parametrize(
    ("lines", "height", "mass", "stiffness"),
    [
        (["Storey,Height (m),Mass (Mg),K (万kN/m)"], 4, 350, 500_000),
        (["Storey,Height (m),Weight (×10kN),K (MN/cm)"], 4, 3500 / G, 5e6),
        (["Storey,Height (m),Mass (kg·s2/cm),K (kg/cm)"], 4, 35 * G, 5 * G),
        (["Storey,Height (ft),Weight (k),K (k/in)"], 1.2192, 350 * 4.4482216 / G, 50 * 4.4482216 / 0.0254),
        (["単位：kN、cm", "階,階高(m),重量,剛性"], 4, 350 / G, 5000),
        (["Units: kN, m, t", "Storey,Height,Mass,Stiffness"], 4, 350, 50),
    ],
)
def test_units(csv, lines, height, mass, stiffness):
    (lowest, _), _ = storeys(csv(*lines, "2,3,300,40", "1,4,350,50"))
    assert (lowest.height, lowest.mass, lowest.spring.stiffness) == pytest.approx((height, mass, stiffness))


@pytest.mark.parametrize(
    "lines",
    [
        ["Storey,Height (m),Weight (k),K (kN/m)"],
        ["単位：kN、cm", "階,階高,質量,剛性"],
        ["単位：kN、m、mm", "階,階高,重量,剛性"],
    ],
)
def test_a_unit_that_could_be_two_is_asked_for(csv, lines):
    with pytest.raises(yure.InputError, match="needs its unit"):
        storeys(csv(*lines, "2,3,300,40", "1,4,350,50"))


@pytest.mark.parametrize(
    "rows",
    [("Roof,3,300,4e5", "1,3.5,300,4e5", "G,4,350,5e5"), ("1,4,350,5e5", "2,3.5,300,4e5", "3,3,300,4e5", "Base,0,0,0")],
)
def test_the_ground_shows_the_order(csv, rows):
    found, _ = storeys(csv("Storey,Height (m),Mass (t),K (kN/m)", *rows))
    assert [each.height for each in found] == [4, 3.5, 3]


def test_kinds_as_makers_write_them(csv):
    (damper,), _ = devices(csv("Storey,Type,K (kN/mm),C (kN·(s/m)^α),α", "1,FVD,200,900,0.4"))
    assert (damper.kind, damper.coefficient) == ("viscous", 900)
    (rubber,), notices = devices(csv("種類,ゴム外径(mm),ゴム総厚(mm)", "高減衰ゴム(X0.6R),900,200"), "bearings", 1)
    assert rubber.kind == "high-damping-rubber" and weights(notices, "X0.6R") == {"caution"}
    (lead,), notices = devices(csv("Type,K1 (kN/mm),K2 (kN/mm),Qd (kN)", "LRB,10,1,90"), "bearings", 1)
    assert (lead.kind, lead.yield_force) == ("bilinear", pytest.approx(100)) and weights(notices, "LRB") == {"caution"}


def test_bars_of_other_standards_take_the_nearest_size():
    rows = [["4T25", "T10-200"], ["4-22φ", "9φ@250"], ["4T6", "2-D13@100"]]
    (notice,) = stand_ins.put_in_bars(rows, {"top": 0, "hoops": 1})
    assert rows == [["4-D25", "2-D10@182"], ["4-D22", "2-D10@280"], ["4T6", "2-D13@100"]]
    assert "4T25 → 4-D25 (+3 %)" in str(notice)


@pytest.mark.parametrize(
    ("lines", "words", "weight"),
    [
        (["三倍にする", "t (s),Acc (gal)", *RECORD], "三倍にする", "caution"),
        (["Roof of the annex", "t (s),Acc (gal)", *RECORD], "Roof of the annex", "note"),
        (["t (s),Acc (gal)", *RECORD, "Sign reversed"], "Sign reversed", "note"),
        (["t (s),Acc (gal)", *RECORD, "# Sign reversed"], "Sign reversed", "note"),
        (["t (s),Acc (gal)", f"{RECORD[0]},Sign reversed", *RECORD[1:]], "Sign reversed", "note"),
    ],
    ids=range(5),
)
def test_text_around_a_record_is_quoted(csv, lines, words, weight):
    assert weights(yure.read_motion(csv(*lines)).notices, words) == {weight}


@pytest.mark.parametrize(
    ("heading", "notices"),
    [
        *((each, ["target.reduced"]) for each in ("SaR (g)", "Sd(T) [m/s2]", "Sd(T)/g", "Reduced Sa (g)")),
        *((each, []) for each in ("Se(T) (g)", "Sae (g)", "PSA (g)", "Spectral acceleration (g)")),
        ("SaeD (g)", ["target.vertical"]),
        ("Sa floor (g)", ["target.heading"]),
    ],
)
def test_a_target_that_may_not_be_elastic_is_named(csv, heading, notices):
    assert codes(yure.design_spectrum(csv(f"T (s),{heading}", "0.1,0.5", "0.5,0.8", "1,0.4", "3,0.1"))) == notices
