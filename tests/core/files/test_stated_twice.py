"""Tables in which a total, a second column or a cell's own notation bears on what the values mean."""

import numpy as np
import pytest

import yure
from support.made import bilinear, codes, shear
from yure.importers.spreadsheet.block import Block, pasted_source
from yure.importers.spreadsheet.filling import filled
from yure.importers.spreadsheet.schedules import schedule_into
from yure.importers.spreadsheet.storeys import storeys_from
from yure.model.display.columns import schedule_columns

G, PERIODS, SPECTRUM = 9.80665, [0.1, 0.2, 0.5, 1, 2, 5], [0.6, 0.8, 0.8, 0.5, 0.25, 0.1]
WAVE = np.round(np.sin(0.3 * np.arange(200)), 3)


@pytest.fixture
def written(tmp_path):
    def write(*lines):
        (tmp_path / "t.csv").write_text("\n".join(lines), encoding="utf-8")
        return tmp_path / "t.csv"

    return write


def storeys(path):
    model, notices = storeys_from(path, {}, None, None, 0.02, None)
    return model.storeys, {each.code for each in notices}


def test_a_total_is_compared_with_the_devices_that_are_placed(written):
    def dampers(total):
        rows = "1~3,鋼材ダンパー,12,200,1500,0.02", "4~5,鋼材ダンパー,4,200,1000,0.02"
        path = written("階,種類,基数,剛性(kN/mm),降伏荷重(kN),K2/K", *rows, total)
        model, notices = schedule_into(shear([bilinear(2e6, 2e4)] * 5), "dampers", path, None, {})
        return sum(each.dampers[0].count for each in model.storeys), "sheet.other-total" in {n.code for n in notices}

    for total in ("合計,,16,,", ",,16,,"):
        with pytest.raises(yure.InputError, match=r"is 16, .* there are 44"):
            dampers(total)
    assert (dampers("合計,,44,,"), dampers("合計,,40,,")) == ((44, False), (44, True))


@pytest.mark.parametrize(("total", "is_named"), [(7000, False), (9000, True)])
def test_a_total_weight_is_compared_with_the_storeys(written, total, is_named):
    path = written("階,階高(m),重量(kN),K(kN/mm)", "2,4,3000,300", "1,4,4000,400", f"合計,,{total},")
    assert ("sheet.other-total" in storeys(path)[1]) == is_named


def test_an_isolation_storey_does_not_hide_the_order(written):
    found, said = storeys(
        written("階,階高(m),重量(kN),K(kN/mm)", "2,3.5,3000,900", "1,3.5,4500,1200", "免震層,1.5,5000,60")
    )
    assert [each.name for each in found] == ["免震層", "1", "2"] and "sheet.isolation-spring" in said


def test_a_stiffness_per_radian_takes_the_storeys_own_height(written):
    rows = "3,12,3000,1050000", "2,8.5,4500,1750000", "1,5,5000,3500000"
    found, _ = storeys(written("階,高さ(m),重量(kN),K(kN/rad)", *rows))
    assert [each.spring.stiffness for each in found] == pytest.approx([7e5, 5e5, 3e5])
    found, _ = storeys(written("階,高さ(m),階高(m),重量(kN),K(kN/mm)", "2,9,4,3000,300", "1,5,5,4000,400"))
    assert [each.height for each in found] == [5, 4]


def test_a_rule_may_say_that_it_is_trilinear(written):
    headings = "階,階高(m),重量(kN),K1(kN/mm),Q1(kN),Q2(kN),K2/K1,K3/K1,復元力特性"
    (found,), _ = storeys(written(headings, "1,3.5,3000,300,500,1500,0.3,0.01,原点指向型トリリニア"))
    assert found.spring.kind == "origin-oriented"


@pytest.mark.parametrize(
    ("heading", "cell", "is_other"),
    [("減衰定数", "0.2", True), ("h(%)", "20", True), ("Damping", "20%", True), ("h", "0.05", False)],
)
@pytest.mark.parametrize("unit", ["g", "m/s2"])
def test_a_targets_column_of_damping_is_compared(written, heading, cell, is_other, unit):
    rows = (f"{period},{value},{cell}" for period, value in zip(PERIODS, SPECTRUM, strict=True))
    assert (
        "target.damping" in codes(yure.design_spectrum(written(f"周期(s),Sa({unit}),{heading}", *rows)))
    ) == is_other


def test_per_cent_cells_under_g(written):
    rows = (f"{period},{value:.0%}" for period, value in zip(PERIODS, SPECTRUM, strict=True))
    assert yure.design_spectrum(written("周期(s),Sa(g)", *rows)).acceleration([0.5]) == pytest.approx(0.8 * G)
    rows = [f"{step / 100},{value / 2:.2%}" for step, value in enumerate(WAVE)]
    assert yure.read_motion(written("時刻(s),NS(G)", *rows)).pga == pytest.approx(0.5 * G)
    with pytest.raises(yure.InputError):
        yure.read_motion(written("時刻(s),NS(gal)", *rows))


def test_bracketed_negatives_before_a_long_quiet_tail(written):
    values = np.append(100 * WAVE, np.zeros(3000))
    rows = (f"{step / 100}," + (f"({-a:.1f})" if a < 0 else f"{abs(a):.1f}") for step, a in enumerate(values))
    assert np.ravel(yure.read_motion(written("時刻(s),NS(gal)", *rows)).acceleration) == pytest.approx(values / 100)


def test_a_rotation_beside_two_components_is_left_out(written):
    rows = (
        f"{step / 100},{300 * a:.1f},{200 * b:.1f},{a}"
        for step, (a, b) in enumerate(zip(WAVE, WAVE[::-1], strict=True))
    )
    motion = yure.read_motion(written("時刻(s),X(gal),Y(gal),θ(rad/s2)", *rows))
    assert len(motion.labels) == 2 and motion.pga == pytest.approx(3) and "record.rotation" in codes(motion)


def test_a_clock_in_hundredths_of_a_second(written):
    motion = yure.read_motion(written("時間(1/100秒),NS(gal)", *(f"{2 * step},{a}" for step, a in enumerate(WAVE))))
    assert motion.dt == pytest.approx(0.02) and not [each for each in codes(motion) if each.startswith("table.")]
    motion = yure.read_motion(written("時間(1/100秒),NS(gal)", *(f"{step / 100},{a}" for step, a in enumerate(WAVE))))
    assert motion.dt == pytest.approx(0.01)


def walls(headings, *rows):
    text = "\n".join(
        [f"符号,方向,X通り,Y通り,壁厚(mm),{headings}", *(f"W{n},X,{n},1,180,{row}" for n, row in enumerate(rows, 1))]
    )
    return filled(Block.read(pasted_source(text), schedule_columns()["walls"], "walls"), [], {})[0]


@pytest.mark.parametrize(
    "headings",
    [
        "開口幅(mm),開口高さ(mm),縦筋比(%),横筋比(%),端部補強筋",
        "開口幅 l0(mm),開口高さ h0(mm),縦筋比 ps(%),横筋比 ps(%),端部筋",
        "l₀(mm),h₀(mm),psv(%),psh(%),End bars",
        "Opening width (mm),Opening height (mm),Vertical ratio (%),Horizontal ratio (%),Boundary bars",
    ],
)
def test_a_walls_opening_and_bars(headings):
    wall, solid = walls(headings, "900,1000,0.3,0.5,4-D16", "0,なし,0.3,0.5,-")
    keys = "opening_width", "opening_height", "vertical_ratio", "steel_ratio"
    assert [wall[key] for key in keys] == pytest.approx([0.9, 1.0, 0.003, 0.005]) and wall["end_bars"] == "4-D16"
    assert [solid.get(key) for key in (*keys[:2], "end_bars")] == [None] * 3


@pytest.mark.parametrize("heading", ["開口(mm)", "開口寸法 W×H(mm)", "l0×h0(mm)", "開口(幅×高さ)(mm)"])
def test_an_opening_in_one_column(heading):
    wall, solid = walls(heading, "900×1000", "なし")
    assert (wall["opening_width"], wall["opening_height"], solid.get("opening_width")) == (0.9, 1.0, None)


@pytest.mark.parametrize(("heading", "cell"), [("開口", "有"), ("開口周比", "0.3")])
def test_an_opening_without_a_size_is_refused(heading, cell):
    with pytest.raises(yure.InputError, match="tells of an opening"):
        walls(heading, cell)
