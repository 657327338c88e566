"""Files that are read as they stand, with a notice of what may not be meant. Every file here is made up."""

import numpy as np
import pytest

import yure
from support.files import layouts
from support.made import codes
from yure.base.weights import weight_of
from yure.importers.spreadsheet.schedules import schedule_into
from yure.importers.spreadsheet.storeys import storeys_from

TIME = 0.01 * np.arange(400)


def written(folder, *lines, name="table.csv"):
    (path := folder / name).write_text("\n".join(lines) + "\n", encoding="utf-8")
    return path


def record(folder, headings, peaks, name="table.csv"):
    waves = [peak * np.sin((7 + 4 * place) * TIME) for place, peak in enumerate(peaks)]
    rows = (",".join(f"{each:.4f}" for each in row) for row in zip(TIME, *waves, strict=True))
    return written(folder, ",".join(["Time(s)", *(f"{each}(gal)" for each in headings)]), *rows, name=name)


def said(motion, code):
    return " ".join(str(each) for each in motion.notices if each.code == code)


def test_one_component_names_its_siblings(tmp_path):
    def component(station, direction):
        lines = layouts.nied(layouts.GAL[0], direction, station)
        return written(tmp_path, *lines, name=f"{station}.{direction.replace('-', '')}")

    east, _ = component("XXX001", "E-W"), component("XXX002", "N-S")
    alone = yure.read_motion(east)
    assert "record.siblings" not in codes(alone)
    north, _ = component("XXX001", "N-S"), component("XXX001", "U-D")
    motion = yure.read_motion(east)
    assert ": XXX001.NS, XXX001.UD." in said(motion, "record.siblings")
    assert weight_of("record.siblings") == "note"
    assert np.array_equal(motion.acceleration, alone.acceleration)
    assert "record.siblings" not in codes(yure.read_motion(east, north))


def test_one_table_names_its_siblings(tmp_path):
    east, *_ = (record(tmp_path, ["Acc"], [100], f"{name}.csv") for name in ("a_EW", "a_NS", "b_NS"))
    assert ": a_NS.csv." in said(yure.read_motion(east), "record.siblings")


@pytest.mark.parametrize(
    ("headings", "peaks", "is_named"),
    [
        ("X Z", (200, 100), True),
        ("X Y Z", (200, 100, 300), True),
        ("X Y V", (200, 100, 300), True),
        ("X Y Z", (200, 300, 100), False),
        ("X UD", (200, 300), False),
    ],
)
def test_a_letter_that_may_not_mean_vertical(tmp_path, headings, peaks, is_named):
    motion = yure.read_motion(record(tmp_path, headings.split(), peaks))
    assert motion.components == len(peaks) - 1
    assert (f"“{headings.split()[-1]}”" in said(motion, "record.taken-vertical")) == is_named


@pytest.mark.parametrize(
    ("heading", "is_named"),
    [
        ("Relative acceleration", True),
        ("Rel. acc", True),
        ("相対加速度", True),
        ("応答加速度", True),
        ("加速度", False),
    ],
)
def test_a_response_read_as_ground_motion(tmp_path, heading, is_named):
    assert (heading in said(yure.read_motion(record(tmp_path, [heading], [100])), "record.response")) == is_named


@pytest.mark.parametrize(("first", "last", "is_named"), [(1, 5, True), (0.02, 2, True), (0.1, 5, False)])
def test_a_target_that_covers_part_of_the_range(tmp_path, first, last, is_named):
    target = str(written(tmp_path, "T (s),Sa (m/s2)", f"{first},5", "1.5,3", f"{last},1"))
    motion = yure.generate_motion(target, dt=0.02, rise=1.0, hold=5.0, duration=10.0)
    assert (f"covers {first}–{last} s" in said(motion, "target.short-range")) == is_named
    assert "target.short-range" not in codes(yure.match_spectrum(motion, "kokuji:rare:2").motion)


def storeys(folder, headings, *cells):
    rows = (f"{number}F,4,{each}" for number, each in enumerate(cells, 1))
    model, notices = storeys_from(written(folder, f"階,階高(m),{headings}", *rows), {}, None, None, 0.03, None)
    return model.storeys, [each.code for each in notices]


def test_a_drift_angle_written_as_a_fraction(tmp_path):
    headings = "質量(t),剛性(kN/cm),Qc(kN),降伏耐力(kN),降伏変形角"
    read, _ = storeys(tmp_path, headings, "500,6000,1000,3000,1/150", "500,6000,1000,3000,1/200")
    assert [each.spring.yield_deformation for each in read] == pytest.approx([4 / 150, 4 / 200])


@pytest.mark.parametrize(
    ("words", "kind"),
    [("Normal Tri-linear", "normal-trilinear"), ("Steel Tri Linear", "steel-trilinear"), ("Takeda model", "takeda")],
)
def test_a_rule_spelt_loosely(tmp_path, words, kind):
    row = f"500,6000,1000,3000,2,{words}"
    read, _ = storeys(tmp_path, "質量(t),K1(kN/cm),Q1(kN),Q2(kN),δy(cm),復元力特性", row, row)
    assert read[0].spring.kind == kind


@pytest.mark.parametrize(
    ("masses", "is_sum"), [((600, 550, 500, 400), False), ((700, 550, 400), False), ((2050, 1450, 900, 400), True)]
)
def test_weights_that_grow_a_little_are_no_sums(tmp_path, masses, is_sum):
    _, notices = storeys(tmp_path, "質量(t),K(kN/mm)", *(f"{mass},500" for mass in masses))
    assert ("sheet.cumulative" in notices) == is_sum


@pytest.mark.parametrize(("bars", "is_named"), [("12-D25", True), ("7-D25", False), ("7/5-D25", False)])
def test_more_bars_than_fit_on_a_face(tmp_path, bars, is_named):
    column = yure.Column(width=0.7, depth=0.7, bars_x="5-D25", bars_y="5-D25")
    beams = [yure.Beam(direction=axis, width=0.4, depth=0.75, top="4-D25", bottom="4-D25") for axis in "xy"]
    storey = yure.FrameStorey(height=3.5, mass=100, concrete_strength=30e3, columns=[column], beams=beams)
    damping = yure.Damping(kind="tangent", ratio=0.03)
    frame = yure.SpaceFrame(grid_x=[0, 6, 12], grid_y=[0, 7], storeys=[storey] * 3, damping=damping)
    path = written(tmp_path, "符号,b×D(mm),X方向主筋,Y方向主筋", f"C1,600×600,{bars},4-D25")
    _, notices = schedule_into(frame, "columns", path, 1, {})
    assert any(each.code == "sheet.crowded" and bars in str(each) for each in notices) == is_named


@pytest.mark.parametrize(
    ("part", "headings", "row", "said"),
    [
        (
            "bearings",
            "初期剛性(kN/mm),長期軸力(kN),摩擦係数,球面半径(mm)",
            "球面すべり支承,100,1400,0.04,2500",
            "sum of both",
        ),
        ("dampers", "剛性(kN/mm),降伏荷重(kN),K2/K", "座屈拘束ブレース,300,1500,0.02", "cos²θ"),
        ("dampers", "剛性(kN/mm),減衰係数(kN·s/mm)", "オイルダンパー,200,25", "no relief force"),
    ],
)
def test_a_device_whose_catalogue_may_mean_otherwise_is_named(tmp_path, part, headings, row, said):
    (path := tmp_path / "devices.csv").write_text(f"階,基数,種類,{headings}\n1,4,{row}\n", encoding="utf-8")
    with pytest.warns(UserWarning) as caught:
        yure.read_schedule(yure.load_model("example:shear-5-bilinear"), part, path)
    assert any(said in str(each.message) for each in caught)
