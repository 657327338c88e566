"""Waves and spectra that stand side by side, each with its own axis, unit or time step."""

import numpy as np
import pytest

import yure

TIME = np.arange(300) * 0.01
ROW = np.arange(1, 301)
STRONG, WEAK, FAINT = (peak * np.sin(2 * np.pi * hz * TIME) for peak, hz in ((300, 1), (200, 5), (100, 12.5)))
PERIODS = np.array([0.02, 0.1, 0.16, 0.3, 0.64, 1, 2, 3, 5])
SA = np.where(PERIODS < 0.16, 320 + 3000 * PERIODS, np.where(PERIODS < 0.64, 800, 512 / PERIODS))


@pytest.fixture
def written(tmp_path):
    def write(header, *columns):
        rows = (
            ",".join(each if isinstance(each, str) else f"{each:.7g}" for each in row)
            for row in zip(*columns, strict=True)
        )
        (path := tmp_path / "table.csv").write_text("\n".join([header, *rows]) + "\n", encoding="utf-8")
        return path

    return write


def codes(read):
    return [each.code for each in read.notices]


@pytest.mark.parametrize(
    ("header", "columns", "chosen"),
    [
        ("ELC(gal),時間(s),TAFT(gal),時間(s)", (STRONG, TIME, WEAK, 2 * TIME), [3]),
        ("時間(s),ELC(gal),時間(s),TAFT(gal)", (TIME, STRONG, 2 * TIME, WEAK), [4]),
        ("時間(s),ELC(gal),時間(s),TAFT(gal)", (TIME, STRONG, 2 * TIME, WEAK), [3, 4]),
        ("時間(s),ELC(gal),時間(ms),TAFT(gal)", (TIME, STRONG, 2000 * TIME, WEAK), [4]),
        ("波形,ELC,TAFT\nDT,0.01,0.02\n単位,gal,gal", (ROW, STRONG, WEAK), [3]),
        ("波形,ELC,TAFT\nDT,0.01,0.02\n単位,gal,m/s2", (ROW, STRONG, WEAK / 100), [3]),
        ("波形名,ELC,TAFT\n時間刻み(s),0.01,0.02\nNo,加速度(gal),加速度(gal)", (ROW, STRONG, WEAK), [3]),
        ("サンプリング周波数(Hz),100,50\nNo,ELC(gal),TAFT(gal)", (ROW, STRONG, WEAK), [3]),
        ("ELC,TAFT\nDT=0.01,DT=0.02\n(gal),(gal)", (STRONG, WEAK), [2]),
        ("DT,0.01,0.02\n単位,G,gal\nELC,TAFT", (STRONG / 980.665, WEAK), [2]),
        ("DT,0.01,DT,0.02\n単位,G,単位,gal\nNo,ELC,No,TAFT", (ROW, STRONG / 980.665, ROW, WEAK), [4]),
        ("単位,gal,G\n最大値,300,0.204\n時間(s),ELC,TAFT", (2 * TIME, STRONG, WEAK / 980.665), [3]),
        ("データ数,200,300\n時間(s),ELC(gal),TAFT(gal)", (2 * TIME, STRONG * (ROW <= 200), WEAK), [3]),
        ("DT,1/100,1/50\nNo,A(gal),B(gal)", (ROW, STRONG, WEAK), [3]),
        ("単位,gal,0.1gal\n時間(s),A,B", (2 * TIME, STRONG, 10 * WEAK), [3]),
        ("時間(s),加速度(10gal)", (2 * TIME, WEAK / 10), None),
        ("時間(s),NS(0.1gal)", (2 * TIME, WEAK * 10), None),
        ("時間(s),Acc (10^2 gal)", (2 * TIME, WEAK / 100), None),
        ("Sampling 50Hz\nUnit: gal", (WEAK,), None),
        ("Sampling: 0.02 s\nUnit: gal", (WEAK,), None),
    ],
)
def test_a_wave_takes_its_own_step_and_unit(written, header, columns, chosen):
    motion = yure.read_motion(written(header, *columns), columns=chosen)
    assert (motion.dt, motion.pga) == pytest.approx((0.02, 2.0))
    assert [each.code for each in motion.notices if each.weight != "note"] in ([], ["table.multiple"])


@pytest.mark.parametrize(
    ("header", "columns", "chosen", "said"),
    [
        ("波形,NS,EW\nDT,0.01,0.02\n単位,gal,gal", (ROW, STRONG, WEAK), None, "line 2.*several time steps"),
        ("DT,0.01,0.02\nA(gal),B(gal),C(gal)", (STRONG, WEAK, FAINT), [3], "several time steps"),
        ("単位,gal,G\nt,A,B,C", (TIME, STRONG, WEAK, FAINT), [4], "several units"),
        ("t,A(gal),t,B(gal)", (TIME, STRONG, 2 * TIME, WEAK), None, "columns 1 and 3 differ"),
        ("t(s),A(gal),t(ms),B(gal)", (TIME, STRONG, 2000 * TIME, WEAK), None, "columns 1 and 3 differ"),
        ("t,A(gal),B(gal),t", (TIME, STRONG, WEAK, 2 * TIME), [3], "columns 1 and 4 differ"),
        ("時間(s),告示波(100gal)", (TIME, FAINT), None, r"peak, or the size.*10\^2 gal"),
        ("t,EL CENTRO NS(gal),TAFT EW(gal),HACHINOHE NS(gal)", (TIME, FAINT, WEAK, STRONG), None, "three horizontal"),
    ],
)
def test_waves_that_could_be_read_in_two_ways_are_refused(written, header, columns, chosen, said):
    with pytest.raises(yure.InputError, match=said):
        yure.read_motion(written(header, *columns), columns=chosen)


@pytest.mark.parametrize(
    ("name", "is_response"), [("RF加速度", True), ("5階", True), ("Roof", True), ("1F", False), ("B2F", False)]
)
def test_an_upper_floors_record_is_named_as_a_response(written, name, is_response):
    assert ("record.response" in codes(yure.read_motion(written(f"時間(s),{name}(gal)", TIME, WEAK)))) == is_response


@pytest.mark.parametrize(
    ("header", "columns"),
    [
        ("周期(s),Sa(gal) h=2%,周期(s),Sa(gal) h=5%", (PERIODS / 2, 1.25 * SA, PERIODS, SA)),
        ("Period (s),Sa vertical (gal),Period (s),Sa horizontal (gal)", (PERIODS / 2, SA / 2, PERIODS, SA)),
        ("Sa(gal) h=2%,周期(s),Sa(gal) h=5%,周期(s)", (1.25 * SA, PERIODS / 2, SA, PERIODS)),
        ("周期(s),Sa(gal) h=2%,振動数(Hz),Sa(gal) h=5%", (PERIODS / 2, 1.25 * SA, 1 / PERIODS, SA)),
        ("h=2%,,h=5%,\n周期(s),Sa(gal),周期(s),Sa(gal)", (PERIODS / 2, 1.25 * SA, PERIODS, SA)),
        ("T(s),Sv(cm/s),T(s),Sa(gal)", (PERIODS / 2, SA / 8, PERIODS, SA)),
        ("T(s),Sa(gal),f(Hz)", (PERIODS, SA, 1 / PERIODS)),
        ("T(s),Sa(gal) h=2%,T(s),Sa(gal) h=5%", ([*PERIODS, 8, 10], [*SA, 9, 8], [*PERIODS, "", ""], [*SA, "", ""])),
        ("単位,gal,G\n周期(s),Sa h=2%,Sa h=5%", (PERIODS, 1.25 * SA, SA / 980.665)),
        ("周期(s),Sa(10gal)", (PERIODS, SA / 10)),
    ],
)
def test_a_spectrum_takes_its_own_periods_and_unit(written, header, columns):
    target = yure.design_spectrum(written(header, *columns))
    assert target.acceleration([0.3, 1, 3]) == pytest.approx([8, 5.12, 5.12 / 3], rel=1e-4)


def test_a_spectrum_between_two_columns_of_periods_is_refused(written):
    with pytest.raises(yure.InputError, match="column 1 or in column 3"):
        yure.design_spectrum(written("T(s),Sa(gal),T(s)", PERIODS, SA, PERIODS / 2))


def test_a_given_unit_holds_over_a_titles_but_not_over_a_headings(written):
    titled = yure.design_spectrum(written("入力 (gal)\n周期(s),Sa", PERIODS, SA / 980.665), unit="g")
    headed = yure.design_spectrum(written("周期(s),Sa(gal)", PERIODS, SA), unit="g")
    assert [each.acceleration([0.3])[0] for each in (titled, headed)] == pytest.approx([8, 8])
    assert "record.other-unit" in codes(titled) and "record.own-unit" in codes(headed)
