"""A schedule that is read into a building which already has such members: each keeps what is its own."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import yure
from yure.importers.spreadsheet.schedules import schedule_into
from yure.model.grid_frame.notices import frame_notices

DAMPING = yure.Damping(kind="tangent", ratio=0.02)
COLUMN = yure.Column(name="C1", x="1-3", width=0.7, depth=0.7, bars_x="4-D25", bars_y="4-D25", yield_moment=1500)
SOLID = yure.Wall(name="W18", direction="x", x="1", y="1", thickness=0.18)
PIERCED = SOLID.replace(x="2", y="2", opening_width=2.0, opening_height=1.2)
STOREY = yure.FrameStorey(
    name="1F", height=4, mass=300, concrete_strength=27e3, columns=[COLUMN], walls=[SOLID, PIERCED]
)
FRAME = yure.SpaceFrame(grid_x=[0, 6, 12], grid_y=[0, 7, 14], damping=DAMPING, storeys=[STOREY])
WALLS = "符号,方向,X通り,Y通り,横筋比(%)"


def revised(folder, model, part, *lines):
    (path := folder / "table.csv").write_text("\n".join(lines), encoding="utf-8")
    made, notices = schedule_into(model, part, path, 1, {})
    return getattr(made.storeys[0], part), {each.code: str(each) for each in notices}


def with_dampers(counts):
    spring = yure.Elastic(stiffness=1e5)
    frames = [yure.Frame(direction=axis, position=at, spring=spring) for axis in "xy" for at in (-5, 5)]
    damper = yure.SteelDamper(
        name="D1", direction="x", position=0, stiffness=1e5, yield_force=300, post_yield_ratio=0.02
    )
    dampers = [damper.replace(position=at, count=count) for at, count in enumerate(counts)]
    storey = yure.EccentricStorey(height=4, mass=300, inertia=9000, frames=frames, dampers=dampers)
    return yure.EccentricBuilding(damping=DAMPING, storeys=[storey])


def test_each_place_of_a_mark_keeps_its_own_opening(tmp_path):
    walls, said = revised(tmp_path, FRAME, "walls", WALLS, "W18,X,X2~X3,Y2,0.3", "W18,X,X1~X2,Y1,0.3")
    assert [(each.y, each.opening_width, each.steel_ratio) for each in walls] == [("2", 2, 0.003), ("1", None, 0.003)]
    assert "sheet.marks-removed" not in said


def test_a_place_that_is_left_out_is_named(tmp_path):
    walls, said = revised(tmp_path, FRAME, "walls", WALLS, "W18,X,X2~X3,Y2,0.3")
    assert walls[0].opening_width == 2 and "W18 #1" in said["sheet.marks-removed"]


def test_a_new_place_cannot_choose_between_unlike_rows(tmp_path):
    with pytest.raises(yure.InputError, match="which to keep: Opening"):
        revised(tmp_path, FRAME, "walls", WALLS, "W18,X,X1~X2,Y3,0.3")


def test_an_axis_that_is_not_given_is_kept(tmp_path):
    (column,), _ = revised(tmp_path, FRAME, "columns", "符号,Y通り,b(mm)", "C1,Y1~Y3,800")
    assert (column.x, column.y, column.width) == ("1-3", "1-3", 0.8)


def test_a_new_mark_takes_only_the_place_of_the_old(tmp_path):
    (column,), _ = revised(tmp_path, FRAME, "columns", "符号,b(mm),D(mm),主筋X,主筋Y", "C9,600,600,3-D22,3-D22")
    assert (column.name, column.x, column.yield_moment) == ("C9", "1-3", None)


@given(
    st.lists(st.integers(1, 9), min_size=1, max_size=4).flatmap(lambda counts: st.permutations([*enumerate(counts)]))
)
def test_devices_keep_their_counts_in_any_order(tmp_path_factory, rows):
    model = with_dampers([count for _, count in sorted(rows)])
    lines = (f"D1,X,{at},500" for at, _ in rows)
    dampers, _ = revised(tmp_path_factory.mktemp("t"), model, "dampers", "符号,方向,位置(m),降伏荷重(kN)", *lines)
    assert [(each.position, each.count, each.yield_force) for each in dampers] == [(*row, 500) for row in rows]


def test_two_rows_without_places_do_not_double_a_mark(tmp_path):
    with pytest.raises(yure.InputError, match="which row is for which place"):
        revised(tmp_path, with_dampers([1, 1]), "dampers", "符号,降伏荷重(kN)", "D1,400", "D1,500")


def test_a_bearing_of_another_kind_keeps_its_factors(tmp_path):
    factors = {"lower": {"stiffness": 0.8, "strength": 0.8}, "upper": {"stiffness": 1.3, "strength": 1.3}}
    bearing = yure.LeadRubber(name="L1", diameter=0.8, lead_diameter=0.16, rubber_thickness=0.2, **factors)
    model = yure.ShearBuilding(damping=DAMPING, storeys=[yure.ShearStorey(height=1, mass=500, bearings=[bearing])])
    (new,), said = revised(tmp_path, model, "bearings", "符号,種類,K1(kN/m),K2(kN/m),Qd(kN)", "L1,LRB,13000,1000,160")
    assert (new.kind, new.lower, new.upper, new.rubber_thickness) == ("bilinear", bearing.lower, bearing.upper, 0.2)
    assert "sheet.marks-removed" not in said


@pytest.mark.parametrize("none", ["-", "なし", "0", "0基"])
def test_a_storey_that_counts_no_device_loses_them(tmp_path, none):
    damper = yure.SteelDamper(name="D1", count=4, stiffness=1e5, yield_force=300, post_yield_ratio=0.02)
    storey = yure.ShearStorey(height=4, mass=500, spring=yure.Elastic(stiffness=4e5), dampers=[damper])
    model = yure.ShearBuilding(damping=DAMPING, storeys=[storey.replace(name=f"{n}F") for n in (1, 2, 3)])
    (path := tmp_path / "table.csv").write_text(
        f"階,符号,基数\n3F,D1,{none}\n2F,D1,2基\n1F,D1,{none}", encoding="utf-8"
    )
    made, _ = schedule_into(model, "dampers", path, None, {})
    assert [[each.count for each in storey.dampers] for storey in made.storeys] == [[], [2], []]


@pytest.mark.parametrize("size", [{"plan": (10, 10)}, {"inertia": 5000}])
def test_positions_from_a_corner_beside_a_centre_at_the_origin_void_a_verdict(tmp_path, size):
    model = with_dampers([1])
    model = model.replace(storeys=[model.storeys[0].replace(**size)])
    lines = "方向,位置(m),K(kN/mm)", "X,0,600", "X,10,80", "Y,0,600", "Y,10,80"
    frames, said = revised(tmp_path, model, "frames", *lines)
    assert "(0, 0)" in said["sheet.origin"].replace(".0", "")

    def voids(**changes):
        notices = model.replace(storeys=[model.storeys[0].replace(**changes)]).notices
        return [each.code for each in notices if each.weight == "void"]

    far_damper = model.storeys[0].dampers[0].replace(position=10)
    assert voids(frames=frames) == voids(dampers=[far_damper]) == ["storey.origins"]
    assert voids() == voids(frames=frames, centre=(5, 5), dampers=[far_damper]) == []


@pytest.mark.parametrize(("centre", "is_named"), [((0, 0), True), ((4, 5), False)])
def test_a_frames_centre_of_mass_at_its_corner_is_named(centre, is_named):
    frame = FRAME.replace(storeys=[STOREY.replace(centre=centre)])
    assert ("storey.origins" in {each.code for each in frame_notices(frame)}) == is_named


COLUMNS = "符号,X通り,Y通り,b(mm),D(mm),主筋X,主筋Y"


@pytest.mark.parametrize("order", [1, -1])
def test_a_row_within_a_wider_one_is_its_exception_in_either_order(tmp_path, order):
    rows = ['C3,"X1,X3",Y1~Y2,400,400,3-D19,3-D19', "C2,X1~X3,Y1~Y3,800,800,5-D25,5-D25"]
    columns, said = revised(tmp_path, FRAME, "columns", COLUMNS, *rows[::order])
    assert [each.name for each in columns] == ["C2", "C3"] and ("sheet.exceptions" in said) == (order == 1)
    assert "sheet.replaced" not in said


def test_members_that_overlap_in_part_are_named(tmp_path):
    rows = "C3,X1~X2,全,400,400,3-D19,3-D19", "C2,X2~X3,全,800,800,5-D25,5-D25"
    assert "C3, C2" in revised(tmp_path, FRAME, "columns", COLUMNS, *rows)[1]["sheet.replaced"]


def test_a_beams_bars_serve_both_ends_unless_their_heading_names_one(tmp_path):
    beam = yure.Beam(name="G1", direction="x", width=0.4, depth=0.7, top="4-D25", bottom="3-D25", top_j="6-D25")
    model = FRAME.replace(storeys=[STOREY.replace(beams=[beam])])
    (both,), said = revised(tmp_path, model, "beams", "符号,上端筋", "G1,3-D22")
    (one,), _ = revised(tmp_path, model, "beams", "符号,左端 上端筋", "G1,3-D22")
    assert (both.top_j, one.top_j) == (None, "6-D25") and "G1" in said["sheet.both-ends"]


@pytest.mark.parametrize("own", ["1,D1,X,0,2", "1,D1,X,0,0"])
def test_a_storeys_own_row_beside_a_range_is_refused(tmp_path, own):
    model = with_dampers([1])
    (path := tmp_path / "table.csv").write_text(f"層,符号,方向,位置(m),基数\n1~2,D1,X,0,1\n{own}", encoding="utf-8")
    with pytest.raises(yure.InputError, match="replace the other or add"):
        schedule_into(model.replace(storeys=model.storeys * 2), "dampers", path, None, {})


def test_rows_at_one_position_are_said_to_be_added(tmp_path):
    _, said = revised(tmp_path, with_dampers([1]), "dampers", "符号,方向,位置(m),基数", "D1,X,0,1", "D1,X,0,1")
    assert "D1 + D1" in said["sheet.same-position"]


@pytest.mark.parametrize(
    ("lines", "rule", "is_named"),
    [
        (("K1(kN/mm),Qc(kN),Qy(kN),δy(mm)", "200,1500,2500,20"), "steel-trilinear", False),
        (("K1(kN/mm)", "200"), "steel-trilinear", False),
        (("K1(kN/mm),Qy(kN)", "200,2500"), "bilinear", True),
    ],
)
def test_a_revised_frame_keeps_its_rule_or_the_change_is_named(tmp_path, lines, rule, is_named):
    values = {"stiffness": 1e5, "crack_force": 1500, "yield_force": 2500, "yield_deformation": 0.04}
    spring, model = {"kind": "steel-trilinear", "post_yield_ratio": 0.01, **values}, with_dampers([])
    frames = [
        each.replace(name=name, spring=spring) for name, each in zip("ABCD", model.storeys[0].frames, strict=True)
    ]
    model = model.replace(storeys=[model.storeys[0].replace(frames=frames)])
    frames, said = revised(tmp_path, model, "frames", f"通り,{lines[0]}", *(f"{name},{lines[1]}" for name in "ABCD"))
    assert {(each.spring.kind, each.spring.stiffness) for each in frames} == {(rule, 200_000)}
    assert ("Steel trilinear → Bilinear" in said.get("sheet.rule-changed", "")) == is_named


def test_bars_for_both_ways_replace_a_walls_own_vertical_ratio(tmp_path):
    model = FRAME.replace(storeys=[STOREY.replace(walls=[SOLID.replace(vertical_ratio=0.0068)])])
    (wall,), _ = revised(tmp_path, model, "walls", "符号,壁厚(mm),縦横共", "W18,200,D10@250ダブル")
    assert (wall.steel_ratio, wall.vertical_ratio) == pytest.approx([2 * 71.33 / 250 / 200] * 2, rel=1e-4)
