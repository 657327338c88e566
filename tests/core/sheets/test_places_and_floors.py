"""Where a schedule's rows go, in plan and in height, and the ways in which offices write them."""

import pytest

import yure
from yure.importers.spreadsheet.schedules import schedule_into
from yure.importers.spreadsheet.storeys import storeys_from

DAMPING = yure.Damping(kind="tangent", ratio=0.02)
WALLS = "階,符号,方向,壁厚(mm),X通り,Y通り"
COLUMNS = "階,符号,X通り,Y通り,B×D(mm),主筋X,主筋Y"
SECTION = "600×600,3-D22,3-D22"
STOREYS = "階,階高(m),重量(kN),K(kN/cm),Qy(kN)"


def frame():
    bars = {"top": "4-D25", "bottom": "3-D25"}
    members = {
        "columns": [yure.Column(width=0.7, depth=0.7, bars_x="4-D25", bars_y="4-D25")],
        "beams": [yure.Beam(direction=each, width=0.4, depth=0.7, **bars) for each in "xy"],
    }
    storeys = [
        yure.FrameStorey(name=name, height=4, mass=300, concrete_strength=27000, **members) for name in ("1F", "2F")
    ]
    return yure.SpaceFrame(grid_x=[0, 6, 12, 18], grid_y=[0, 7, 14], damping=DAMPING, storeys=storeys)


def building(names=("1F", "2F", "3F")):
    spring = yure.Elastic(stiffness=4e5)
    storeys = [yure.ShearStorey(name=name, height=4, mass=500, spring=spring) for name in names]
    return yure.ShearBuilding(damping=DAMPING, storeys=storeys)


@pytest.fixture
def read(tmp_path):
    def read_table(part, *rows, model=None, storey=None, columns=None):
        (path := tmp_path / "table.csv").write_text("\n".join(rows), encoding="utf-8")
        if part == "storeys":
            made, notices = storeys_from(path, columns or {}, None, None, 0.02, None)
        else:
            made, notices = schedule_into(model or frame(), part, path, storey, {})
        return made.storeys, {each.code: str(each) for each in notices}

    return read_table


@pytest.mark.parametrize(
    ("part", "rows", "said"),
    [
        ("walls", [WALLS, "1F,EW1,X,180,X1~X2,Y1", "1F,EW2,X,180,,Y3"], "X通り, row 2.*“X1~X2” or “all”"),
        ("walls", [WALLS, "1F,EW1,X,180,X1~X2,Y1", ",,X,180,X3~X4,"], "Y通り, row 2"),
        ("walls", [WALLS, "1F,EW1,X,180,X1~X2,Y1", "2F,EW2,X,180,-,-"], "no wall, or one in every bay"),
        ("walls", ["階,符号,方向,壁厚(mm)", "1F,EW18,X,180"], "where these walls stand.*EW18"),
        ("walls", ["階,符号,方向,壁厚(mm),Y通り", "1F,EW18,X,180,Y1"], "where these walls stand"),
        ("columns", [COLUMNS, f"1F,C1,,,{SECTION}", f",C2,X2,Y1,{SECTION}", f",C3,,Y2,{SECTION}"], "row 3"),
        ("columns", [COLUMNS, f"1F,C2,X2,Y1,{SECTION}", f"2F,C2,,,{SECTION}"], "row 2"),
    ],
)
def test_a_place_that_is_left_out_is_not_taken_as_everywhere(read, part, rows, said):
    with pytest.raises(yure.InputError, match=said):
        read(part, *rows)


def test_all_stands_for_every_bay(read):
    storeys, said = read("walls", "階,符号,方向,壁厚(mm),Grid X,Grid Y", "1F,A,X,180,X1~X2,Y1", "1F,B,X,180,all,Y3")
    assert [(each.x, each.y) for each in storeys[0].walls] == [("1-1", "1"), ("", "3")]
    assert "sheet.everywhere" not in said


def test_a_storeys_usual_column_needs_no_place_and_is_named(read):
    storeys, said = read("columns", COLUMNS, f"1F,C1,,,{SECTION}", f",C2,X2,Y1,{SECTION}", f"2F,C1,,,{SECTION}")
    assert [[each.x for each in storey.columns] for storey in storeys] == [["", "2"], [""]]
    assert "X通り [1, 3]" in said["sheet.everywhere"]


def dampers(read, labels, model=None):
    rows = (f'"{label}",鋼材,{10**place},140,500,0.02' for place, label in enumerate(labels))
    storeys, _ = read("dampers", "設置階,種類,基数,剛性(kN/mm),降伏荷重(kN),K2/K", *rows, model=model or building())
    return [sum(each.count for each in storey.dampers) for storey in storeys]


@pytest.mark.parametrize(
    ("labels", "counts"),
    [
        (["1FL~2FL"], [1, 0, 0]),
        (["3FL~1FL"], [1, 1, 0]),
        (["1FL-2FL", "3FL-RFL"], [1, 0, 10]),
        (["1FL~2FL, 3FL~RFL"], [1, 0, 1]),
        (["2-3階間"], [0, 1, 0]),
        (["1F~2F間", "3FL"], [1, 0, 10]),
        (["2F~RF"], [0, 1, 1]),
        (["1F~2F"], [1, 1, 0]),
        (["1F, 2F", "2F~3F"], [1, 11, 10]),
    ],
)
def test_a_range_of_floors_is_the_storeys_between_them(read, labels, counts):
    assert dampers(read, labels) == counts


def test_floors_are_found_where_storeys_are_named_after_those_above_them(read):
    assert dampers(read, ["1FL~2FL", "3FL~RFL"], building(["2F", "3F", "RF"])) == [1, 0, 10]


@pytest.mark.parametrize("labels", [["1F~2F", "2F~3F"], ["1~3FL"], ["1FL~2FL", "3FL"]])
def test_a_range_that_could_be_floors_or_storeys_is_refused(read, labels):
    with pytest.raises(yure.InputError, match="between two floors, or include"):
        dampers(read, labels)


def test_storeys_named_by_their_two_floors_show_their_order(read):
    storeys, _ = read("storeys", STOREYS, "2FL~RFL,3.5,4900,3100,1500", "1FL~2FL,4.2,5880,4200,2600")
    assert [each.height for each in storeys] == [4.2, 3.5]
    with pytest.raises(yure.InputError, match="several storeys"):
        read("storeys", STOREYS, "2FL~4FL,3.5,4900,3100,1500", "1FL~2FL,4.2,5880,4200,2600")


def test_an_empty_slope_is_not_that_of_another_storey(read):
    headings = "階,階高(m),重量(kN),K1(kN/cm),K2(kN/cm),K3(kN/cm),Q1(kN),Q2(kN)"
    storeys, said = read("storeys", headings, "2,3.5,4900,3100,900,-,500,1500", "1,4.2,5880,4200,1000,420,900,2600")
    assert [each.spring.post_yield_ratio for each in storeys] == pytest.approx([0.1, 0.001])
    assert "K3/K = 0.001 [2]" in said["sheet.kept"]


@pytest.mark.parametrize("top", ["PH,-,800,-,-", "塔屋,,800,,", "PHR,,800,,"])
def test_a_mass_on_the_roof_does_not_shift_the_others(read, top):
    with pytest.raises(yure.InputError, match="has a mass but no storey"):
        read("storeys", STOREYS, top, "2,3.5,4900,3100,1500", "1,4.2,5880,4200,2600")


@pytest.mark.parametrize(
    ("lines", "kilonewtons"),
    [
        (["単位:tf・cm", "階,階高,重量,K,Qy"], 9.80665),
        (["(単位:kN、cm、sec)", "階,階高,重量,K,Qy"], 1),
        (["Units: kN, cm", "Storey,Height,Weight,K,Qy"], 1),
        (["Units (kN, cm)", "Storey,Height,Weight,K,Qy"], 1),
        (["Story,Height (cm),Weight (daN),Stiff X (daN/cm),Qy (daN)"], 0.01),
    ],
)
def test_units_and_headings_as_offices_write_them(read, lines, kilonewtons):
    (lower, _), said = read("storeys", *lines, "2,350,490,310,150", "1,420,600,420,260")
    found = lower.height, 9.80665 * lower.mass, lower.spring.stiffness, lower.spring.yield_force
    assert found == pytest.approx((4.2, *(kilonewtons * each for each in (600, 42000, 260))))
    assert not said.keys() & {"table.unread", "table.title"}


def test_a_damping_ratio_is_no_height(read):
    storeys, said = read("storeys", f"{STOREYS},h(%)", "2,3.5,4900,3100,1500,2", "1,4.2,5880,4200,2600,2")
    assert storeys[0].height == 4.2 and "h(%)" in said["sheet.unused"]


def test_tables_side_by_side_are_refused_with_advice_that_works(read):
    rows = "2,3.5,4900,3100,1500,,2,3.5,4900,2100,1000", "1,4.2,5880,4200,2600,,1,4.2,5880,3200,2000"
    lines = "X方向,,,,,,Y方向,,,,", f"{STOREYS},,{STOREYS}", *rows
    with pytest.raises(yure.InputError, match=r"side by side.*columns 1, 7"):
        read("storeys", *lines)
    storeys, _ = read("storeys", *lines, columns={"8": "height", "9": "mass", "10": "stiffness", "11": "yield_force"})
    assert storeys[0].spring.stiffness == 320000


def test_bars_as_drawings_list_them(read):
    headings = "階,符号,方向,b×D(mm),上端筋1段,上端筋2段,下端筋2段,下端筋1段,主筋材種"
    storeys, _ = read(
        "beams", headings, *(f"2F,G{way},{way},400×700,4-D25,2,2-D22,3-D25,SD295{grade}" for way, grade in ("XA", "YB"))
    )
    assert {(each.top, each.bottom, each.steel) for each in storeys[0].beams} == {
        ("4-D25/2-D25", "3-D25/2-D22", "SD295")
    }


@pytest.mark.parametrize("heading", ["降伏荷重Qd(kN)", "降伏荷重(Qd)(kN)"])
def test_a_lead_rubber_bearing_given_by_its_loop(read, heading):
    rows = f"符号,種類,基数,K1(kN/m),K2(kN/m),{heading}", "B1,鉛プラグ入り積層ゴム(LRB),4,10000,1000,90"
    (bearing,) = read("bearings", *rows, model=building(), storey=1)[0][0].bearings
    assert (bearing.kind, bearing.yield_force) == ("bilinear", pytest.approx(100))


def test_a_makers_code_may_have_no_digit(read):
    rows = (
        "符号,種類,基数,K1(kN/m),長期軸力(kN),摩擦係数,曲率半径(mm)",
        "S1,球面すべり支承(NS-SSB),4,90000,3000,0.043,5000",
    )
    storeys, said = read("bearings", *rows, model=building(), storey=1)
    assert storeys[0].bearings[0].radius == 5 and "NS-SSB" in said["sheet.product"]
