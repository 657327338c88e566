"""Records, targets and storey tables as offices and agencies write them. Every file here is made up."""

import gzip
import io
import math
import re
import zipfile

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import yure
from support.checks import printed_json
from support.files import layouts
from support.made import codes, example, pulse
from support.records import DATA
from yure.base.progress import run_to_end
from yure.importers.spreadsheet.curves import Curves, curves_source
from yure.importers.spreadsheet.storeys import storeys_from
from yure.motion.importing import run_import
from yure.motion.measures import jma_intensity

FILES, G = DATA / "ordinary", 9.80665
STOREYS = ["Storey", "Height (m)", "Mass (t)", "K (kN/m)", "Qy (kN)", "K2/K (%)"]


def written(folder, text, name="table.csv"):
    (path := folder / name).write_text(text, encoding="utf-8")
    return path


def book(folder, change=lambda _: None, **sheets):
    made = openpyxl.Workbook()
    made.remove(made.active)
    for name, rows in sheets.items():
        sheet = made.create_sheet(name)
        for row in rows:
            sheet.append(row)
    change(made)
    made.save(path := folder / "book.xlsx")
    return path


def storeys(path):
    return storeys_from(path, {}, None, None, 0.03, None)[0].storeys


def peaks(motion):
    return np.abs(motion.acceleration).max(axis=1).tolist()


@pytest.mark.parametrize(
    ("name", "expected", "samples", "dt", "said"),
    [
        ("spectra-beside.zip", [1.2, 0.9], 240, 0.02, "SAMPLE.V3"),
        ("closing-line.dat", [2.4517], 240, 0.02, "line 35"),
        ("stated-in-words.txt", [2.1], 300, 0.02, ""),
        ("sentence-as-headings.txt", [3.0, 2.0], 300, 0.01, ""),
    ],
)
def test_a_record_is_read_with_no_options(name, expected, samples, dt, said):
    motion = yure.read_motion(FILES / name)
    assert sorted(peaks(motion), reverse=True) == pytest.approx(expected, rel=1e-4)
    assert (motion.samples, motion.dt) == (samples, pytest.approx(dt))
    assert said in " ".join(map(str, motion.notices)) and not any("right angles" in each for each in motion.labels)


def test_geonets_uncorrected_layout(tmp_path):
    (path := tmp_path / "a.V1A").write_bytes(gzip.decompress((FILES / "number-header.V1A.gz").read_bytes()))
    motion = yure.read_motion(path)
    assert sorted([*peaks(motion), np.abs(motion.vertical).max()]) == pytest.approx([0.6, 1.1, 1.5], rel=1e-3)
    assert (motion.samples, motion.dt, np.abs(motion.vertical).max()) == pytest.approx((10_240, 0.005, 0.6), rel=1e-3)


def test_spectra_and_uneven_samples_are_refused_for_what_they_are(tmp_path):
    with zipfile.ZipFile(FILES / "spectra-beside.zip") as archive:
        spectra = archive.extract("SAMPLE.V3", tmp_path)
    for path, cause in ((spectra, "spectra"), (FILES / "volume-one.v1", "uncorrected.*uneven")):
        with pytest.raises(yure.InputError, match=cause):
            yure.read_motion(path)


def test_asterisks_in_place_of_a_value_are_no_closing_line(tmp_path):
    text = (FILES / "closing-line.dat").read_text(encoding="utf-8").replace("*** values stop ***", "**********")
    with pytest.raises(yure.InputError, match="line 35"):
        yure.read_motion(written(tmp_path, text, "a.dat"))


def test_a_first_row_with_a_word_in_it_is_used_or_named(tmp_path):
    target = yure.design_spectrum(written(tmp_path, "Period (s),Sa (g)\nPGA,0.4\n0.2,1.0\n1.0,0.5\n"))
    assert target.acceleration([0.0, 0.2]) / G == pytest.approx([0.4, 1.0], rel=1e-6)
    assert target.acceleration([0.1])[0] / G == pytest.approx(0.7, abs=0.1) and codes(target) == ["target.peak-row"]
    rows = "".join(f"{step / 100},{step % 7}.5\n" for step in range(1, 50))
    try:
        said = " ".join(
            map(str, yure.read_motion(written(tmp_path, f"Time (s),NS (gal)\nstart,300.5\n{rows}")).notices)
        )
    except yure.InputError as error:
        said = str(error)
    assert re.search(r"[Ll]ine 2\b", said)


def test_points_between_thousands_among_decimal_commas(tmp_path):
    text = ";".join(STOREYS) + "\n1;3,75;520,5;820.000;6.300;2\n2;3,5;510,5;730.000;5.400;2\n"
    assert [each.spring.yield_force for each in storeys(written(tmp_path, text))] == [6300, 5400]
    target = yure.design_spectrum(written(tmp_path, "Period (s);Sa (cm/s2)\n0,02;480\n0,16;1.200\n0,86;1.200\n2;518\n"))
    assert target.acceleration([0.5])[0] == pytest.approx(12)
    rows = "".join(f"0,{step:02};{value}\n" for step, value in enumerate(["3", "995", "-1.497", "20"] * 5))
    assert yure.read_motion(written(tmp_path, f"Time (s);NS (gal)\n{rows}")).pga == pytest.approx(14.97)


def test_a_number_with_two_readings_is_refused_with_both_and_either_advice_then_reads(tmp_path):
    def table(cell):
        return written(tmp_path, ";".join(STOREYS[:5]) + f"\n1;4;500;800000;{cell}\n")

    with pytest.raises(yure.InputError, match=r"line 2.*could be 6300 or 6\.3\b.*as 6300.*as 6\.3000"):
        storeys(table("6.300"))
    assert [storeys(table(cell))[0].spring.yield_force for cell in ("6300", "6.3000")] == [6300, 6.3]


@given(
    st.lists(st.integers(10_000, 99_999_999), min_size=2, max_size=5),
    st.sampled_from(
        [(",", ".", ";"), (",", " ", ";"), (",", "", "\t"), (".", ",", "\t"), (".", "'", ";"), (".", "", ",")]
    ),
    st.integers(0, 3),
)
def test_numbers_keep_their_values_under_any_countrys_marks(tmp_path_factory, values, marks, decimals):
    def cell(value, places):
        return f"{value:,.{places}f}".translate({ord("."): marks[0], ord(","): marks[1]})

    forces = [round(value / 1000, decimals) for value in values]
    rows = [
        [str(number), cell(3.75, 2), cell(520.5, 1), cell(820_000, 0), cell(force, decimals)]
        for number, force in enumerate(forces, 1)
    ]
    path = written(tmp_path_factory.mktemp("marks"), "\n".join(map(marks[2].join, [STOREYS[:5], *rows])))
    assert [(each.spring.stiffness, each.spring.yield_force) for each in storeys(path)] == [(82e4, q) for q in forces]


def test_storeys_numbered_with_decimals_and_units_given_twice(tmp_path):
    text = "Storey,Height (m),Mass (t),K (kN/m)\n,m,t,kN/m\n2.0,3.5,510.5,730000.0\n1.0,4.0,520.5,820000.0\n"
    assert [each.height for each in storeys(written(tmp_path, text))] == [4.0, 3.5]


@pytest.mark.parametrize("padding", [0, 12_000])
def test_a_percentage_means_the_same_in_a_workbook_of_any_size(tmp_path, padding):
    def as_per_cent(made):
        made["Storeys"]["F2"].number_format = "0%"

    record = np.random.default_rng(1).random((padding, 1)).tolist()
    path = book(tmp_path, as_per_cent, Storeys=[STOREYS, [1, 4, 500, 8e5, 6000, 0.05]], Record=record)
    assert (path.stat().st_size > 100_000, storeys(path)[0].spring.post_yield_ratio) == (padding > 0, 0.05)


def test_a_hidden_sheet_is_not_read_in_place_of_the_visible_one():
    assert storeys(FILES / "hidden-sheet.xlsx")[0].spring.post_yield_ratio == 0.05


def test_a_height_merged_over_two_rows_is_that_of_both(tmp_path):
    rows = [STOREYS[:4], [3, 3.5, 500, 6e5], [2, None, 500, 7e5], [1, 4, 500, 8e5]]
    path = book(tmp_path, lambda made: made["A"].merge_cells("B2:B3"), A=rows)
    assert [each.height for each in storeys(path)] == [4, 3.5, 3.5]


def test_formulas_without_saved_values_are_named(tmp_path):
    rows = [["Time (s)", "NS (gal)", "EW (gal)"], *([step / 100, step % 5, f"=2*B{step + 2}"] for step in range(20))]
    with pytest.raises(yure.InputError, match=r"C2.*formula|formula.*C2"):
        yure.read_motion(book(tmp_path, A=rows))


def test_a_refusal_names_the_sheet_and_a_long_table_is_refused_at_once(tmp_path):
    with pytest.raises(yure.InputError, match="地震波"):
        storeys(book(tmp_path, 地震波=[["t", "a"], *([step / 100, 1.5] for step in range(2000))], Notes=[["none"]]))


def test_curves_under_a_title_and_a_marker_line():
    curves = Curves.read(curves_source(FILES / "storey-curves-with-marker-line.csv"))
    assert [each.name for each in curves.curves] == ["2F", "1F"]


def test_a_shift_jis_name_with_the_byte_of_a_backslash(tmp_path, monkeypatch):
    stream, names = io.BytesIO(), [f"能登_{way}.csv".encode("cp932") for way in ("南北", "上下")]
    with zipfile.ZipFile(stream, "w") as archive:
        for letter, name, values in zip("ab", names, layouts.GAL, strict=False):
            archive.writestr(
                letter * len(name), "t (s),a (gal)\n" + "".join(f"{i / 100},{a}\n" for i, a in enumerate(values))
            )
    data = stream.getvalue().replace(b"a" * len(names[0]), names[0]).replace(b"b" * len(names[1]), names[1])
    (path := tmp_path / "a.zip").write_bytes(data)
    # As on Windows.
    monkeypatch.setattr(zipfile, "_sanitize_filename", lambda name: name.replace("\\", "/"))
    motion = yure.read_motion(path)
    assert motion.components == 1 and motion.vertical == pytest.approx(layouts.GAL[1] / 100)


def test_info_gives_each_station_its_own_channels_and_intensity(tmp_path):
    with zipfile.ZipFile(path := tmp_path / "event.zip", "w") as archive:
        for station, factor in (("AAA001", 1), ("BBB002", 0.1)):
            for way, values in zip(("N-S", "E-W", "U-D"), layouts.GAL, strict=True):
                archive.writestr(f"{station}.{way[::2]}", "\n".join(layouts.nied(factor * values, way, station)))
    first, second = printed_json("info", path)["sensors"]
    assert "AAA001" in first["station"] and "BBB002" in second["station"]
    # I = 2·log a + 0.94
    assert first["jma_intensity_unrounded"] - second["jma_intensity_unrounded"] == pytest.approx(2, abs=1e-3)


def test_the_jma_level_lasts_at_least_three_tenths_of_a_second():
    """At a step of 0.07 s, four samples last 0.28 s and five are needed."""
    dt, wave = 0.07, np.random.default_rng(2).standard_normal(256) * np.hanning(256) ** 8
    f = np.fft.rfftfreq(4096, dt)[1:]
    high_cut = np.polyval([0.000155, 0.00134, 0.009664, 0.0557, 0.241, 0.694, 1], (f / 10) ** 2)
    gain = np.append(0, np.sqrt((1 - np.exp(-((f / 0.5) ** 3))) / f / high_cut))
    levels = np.sort(np.abs(np.fft.irfft(np.fft.rfft(100 * wave, 4096) * gain)))
    fourth, fifth = 2 * np.log10(levels[[-4, -5]]) + 0.94
    assert jma_intensity([wave], dt) == pytest.approx(fifth, abs=0.1 * (fourth - fifth))


@pytest.mark.parametrize(
    ("target", "seconds", "passes"), [("kokuji:rare:2", 59, False), ("kokuji:rare:2", 60, True), ("jra:1:II", 25, True)]
)
def test_a_notification_wave_must_last_a_minute(target, seconds, passes):
    wave = yure.generate_motion(target, rise=2.5, hold=15, duration=seconds)
    assert yure.match_spectrum(wave, target).passed is passes


def test_an_angle_beyond_a_full_turn_is_taken_for_degrees_given_by_mistake():
    model = example("eccentric-c-w1")
    for angle, is_said in ((90, True), (math.pi / 2, False)):
        results = (
            yure.pushover(model, "ai", direction=angle, until_drift=0.001, steps=5),
            yure.time_history(model, pulse(1.0), incidence=angle),
            pulse(1.0).rotated(angle),
        )
        assert ["radians" in " ".join(map(str, each.notices)) for each in results] == [is_said] * 3


def test_moment_curvature_refuses_more_steps_than_memory_holds():
    with pytest.raises(yure.InputError, match="steps"):
        yure.moment_curvature(example("pier-10"), steps=10**9)


def test_names_that_a_spreadsheet_would_take_for_dates_stay_text(tmp_path):
    names = ["1/12", "1-2", "2011/3/11", "1995-01-17"]
    motions = [pulse(1.0).scaled(1 + place / 10).replace(name=name) for place, name in enumerate(names)]
    yure.design_check(example("shear-5-bilinear"), motions).export(path := tmp_path / "check.csv")
    cells = set(re.split(r'[,"\r\n]', path.read_text(encoding="utf-8-sig")))
    assert cells >= {f"'{name}" for name in names} and not cells & set(names)


def test_a_unit_in_a_cell_and_a_dash_in_the_row_of_units(tmp_path):
    text = "Storey,Height (m),Mass (t),K (kN/m)\n,m,-,-\n2F,3.5 m,510.5,730000\n1F,4000mm,520.5,820 kN/mm\n"
    found = [(each.height, each.mass, each.spring.stiffness) for each in storeys(written(tmp_path, text))]
    assert found == [(4.0, 520.5, 82e4), (3.5, 510.5, 73e4)]


def test_an_empty_last_column_is_named_and_leaves_the_others_their_headings(tmp_path):
    rows = "".join(f"{step / 100},{step % 7}.5,{step % 5}.5,\n" for step in range(50))
    motion = yure.read_motion(written(tmp_path, f"Time (s),UD (gal),NS (gal),EW (gal)\n{rows}"))
    assert (motion.labels, motion.pga) == (("NS",), pytest.approx(0.045)) and "EW (gal)" in str(motion.notices[0])


HEADINGS = "階,階高(m),質量(t),K(kN/m)"


def read(folder, text, *, from_top=None, curves=None):
    model, notices = storeys_from(written(folder, text), {}, None, from_top, 0.03, curves)
    return model.storeys, [each.code for each in notices]


def test_a_counter_without_a_heading_says_nothing_of_the_order(tmp_path):
    found, _ = read(tmp_path, f",{HEADINGS}\n0,2F,3.5,300,7e5\n1,1F,5,700,9e5\n")
    assert [each.mass for each in found] == [700, 300]
    with pytest.raises(yure.InputError, match="top or the lowest"):
        read(tmp_path, f"{HEADINGS[1:]}\n0,3.5,300,7e5\n1,5,700,9e5\n")


def test_an_order_given_for_the_curves_leaves_that_of_the_named_storeys(tmp_path):
    drifts = np.arange(1, 41.0)
    shears = np.interp(drifts, [0, 4, 14, 40], [0, 4, 8, 8.2])
    rows = "".join(f"{d},{900 * q:.1f},{d},{500 * q:.1f}\n" for d, q in zip(drifts, shears, strict=True))
    curves, text = (
        written(tmp_path, f"δ(mm),Q(kN),δ(mm),Q(kN)\n{rows}", "c.csv"),
        f"{HEADINGS}\n2F,3.5,300,1\n1F,5,700,1\n",
    )
    found, _ = read(tmp_path, text, from_top=False, curves=curves)
    assert [(each.mass, round(each.spring.stiffness, -4)) for each in found] == [(700, 9e5), (300, 5e5)]
    assert "sheet.against-names" in read(tmp_path, text, from_top=False)[1]
    with pytest.raises(yure.InputError, match="a floor's displacement"):
        read(tmp_path, text, curves=written(tmp_path, "絶対変位(mm),Q(kN)," * 2 + f"\n{rows}", "d.csv"))


def test_heights_above_ground_become_storey_heights(tmp_path):
    found, said = read(tmp_path, f"{HEADINGS}\n3,11,300,7e5\n2,7.5,300,7e5\n1,4,700,9e5\n")
    assert [each.height for each in found] == [4, 3.5, 3.5] and "sheet.above-ground" in said


@pytest.mark.parametrize("total", ["総重量,,1000,", ",8.5,1000,", "Total weight,,1000,"])
def test_a_total_is_no_roof(tmp_path, total):
    found, _ = read(tmp_path, f"{HEADINGS}\n1F,5,700,9e5\n2F,3.5,300,7e5\n{total}\n", from_top=False)
    assert [each.mass for each in found] == [700, 300]


@pytest.mark.parametrize("unit", ["(kN/m) x1e3", "(kN/m) E+3", "(千kN/m)", "(×10³ kN/m)", " 10³ (kN/m)", "(kN/m)·10³"])
def test_a_multiplier_in_a_storey_tables_heading_is_applied(tmp_path, unit):
    assert read(tmp_path, f"階,階高(m),質量(t),K{unit}\n1F,5,700,900\n")[0][0].spring.stiffness == 9e5


@pytest.mark.parametrize(
    ("header", "is_named"),
    [
        ("t (s),acc ×0.1 (gal)", True),
        ("倍率,1.5\nt (s),a (gal)", True),
        ("t (s),acc(gal)×1.5", True),
        ("t (s),acc(gal) 2倍", True),
        ("Scale factor: 1.0\n8 x 100 m\nt (s),a (gal)", False),
    ],
)
def test_a_multiplier_above_a_record_is_named(tmp_path, header, is_named):
    rows = "".join(f"{step / 100},{step % 7}.5\n" for step in range(50))
    assert ("table.multiplier" in codes(yure.read_motion(written(tmp_path, f"{header}\n{rows}")))) is is_named


def test_directions_written_with_a_slash(tmp_path):
    rows = "".join(f"{step / 100},{step % 7},{step % 5},{step % 4}\n" for step in range(50))
    motion = yure.read_motion(written(tmp_path, f"t (s),N/S (gal),U/D (gal),E/W (gal)\n{rows}"))
    assert [*peaks(motion), motion.vertical.max()] == pytest.approx([0.03, 0.06, 0.04])


@pytest.mark.parametrize(
    "words", ["Damping ratio = 2%", "減衰比 2%", "ξ=2%", "2% damped", "減衰定数,0.02", "Damping (%),2"]
)
def test_a_targets_own_damping_is_not_passed_over(tmp_path, words):
    target = yure.design_spectrum(written(tmp_path, f"{words}\nT (s),Sa (m/s2)\n0.1,6.0\n0.2,8.0\n1.0,4.0\n"))
    assert "says 2 % damping" in " ".join(map(str, target.notices))


def test_hidden_rows_are_named_and_cells_in_thousands_are_taken_as_shown(tmp_path):
    def change(made):
        made["A"].row_dimensions[2].hidden = True
        made["A"]["D2"].number_format = made["A"]["D3"].number_format = "#,##0,"

    path = book(tmp_path, change, A=[[*STOREYS[:3], "K (×10³ kN/m)"], [2, 4, 500, 8e5], [1, 4, 500, 1.2e6]])
    model, notices = storeys_from(path, {}, None, None, 0.03, None)
    assert [each.spring.stiffness for each in model.storeys] == [1.2e6, 8e5] and "hidden" in str(notices[0])


def test_symbols_under_the_words_for_their_group(tmp_path):
    text = "階,階高,質量,初期剛性,第1折点,第2折点,剛性低下率,\n,,,K1,Q1,Q2,K2/K1,K3/K1\n,(m),(t),(kN/m),(kN),(kN),,\n"
    ((storey,), _) = read(tmp_path, text + "1F,4,500,1000,10,30,0.4,0.02\n")
    assert (*storey.spring.yield_point, storey.spring.post_yield_ratio) == pytest.approx((0.01 + 20 / 400, 30, 0.02))


@pytest.mark.parametrize(
    ("names", "is_named"),
    [
        (("関東地震", "立川断層"), True),
        (("入力加速度", "応答加速度"), True),
        (("acc1", "acc2"), False),
        (("L", "T"), False),
        (("El Centro NS", "Taft EW"), True),
        (("Kobe 50 NS", "Kobe 50 EW"), False),
        (("告示波1", "告示波2"), True),
        (("L1", "L2"), True),
        (("25kine", "50kine"), True),
        (("加速度", "加速度"), True),
    ],
)
def test_two_columns_with_titles_of_their_own_are_said_to_be_one_motion(tmp_path, names, is_named):
    rows = "".join(f"{step / 100},{step % 7},{step % 5}\n" for step in range(50))
    motion = yure.read_motion(written(tmp_path, "時間(s),{}(gal),{}(gal)\n".format(*names) + rows))
    assert ("record.paired" in codes(motion)) is is_named


@pytest.mark.parametrize("style", ["#,###,", '#,##0," "', "[Blue]#,##0,", "_(* #,##0,_);_(* (#,##0,)"])
def test_other_ways_to_show_thousands_and_per_cent(tmp_path, style):
    def change(made):
        made["A"]["D2"].number_format, made["A"]["F2"].number_format = style, '0.0"%"'

    path = book(tmp_path, change, A=[[*STOREYS[:3], "K (×10³ kN/m)", "Qy (kN)", "K2/K"], [1, 4, 500, 5e5, 900, 0.5]])
    assert (storeys(path)[0].spring.stiffness, storeys(path)[0].spring.post_yield_ratio) == (5e5, 0.005)


def test_feet_and_kips_and_a_yield_point_on_the_first_line(tmp_path):
    text = "Story,Height (ft),Weight (kips),K (kip/in),Qy (kip),δy (in)\n1,10,1000,400,200,0.5\n"
    ((storey,), _) = read(tmp_path, text)
    assert (storey.height, storey.mass, storey.spring.stiffness) == pytest.approx((3.048, 453.592, 70_050.7), rel=1e-5)
    assert storey.spring.kind == "bilinear"


def _curves(folder, headings, *rows):
    return Curves.read(curves_source(written(folder, "\n".join([headings, *rows]), "c.csv")))


def test_a_drift_angle_is_preferred_to_what_may_be_a_floors_displacement(tmp_path):
    rows = "2F,8,0.001,100", "2F,16,0.002,150", "1F,4,0.001,200", "1F,8,0.002,300"
    both = _curves(tmp_path, "階,水平変位(mm),層間変形角(rad),層せん断力(kN)", *rows)
    assert [each.drifts[-1] for each in both.in_core_units([4.0, 4.0])] == [0.008, 0.008]
    with pytest.raises(yure.InputError, match="from the ground, or the storey drift"):
        _curves(tmp_path, "階,水平変位(mm),step,層せん断力(kN)", *rows)


def test_curves_are_paired_by_their_storeys_and_share_one_unit(tmp_path):
    found = _curves(tmp_path, "2F Q(kN),1F Q(kN),1F δ(mm),2F δ(mm)", "100,200,2,1", "150,300,4,2")
    assert [(each.name, each.shears[-1], each.drifts[-1]) for each in found.curves] == [("1F", 300, 4), ("2F", 150, 2)]
    with pytest.raises(yure.InputError, match="different units"):
        _curves(tmp_path, "1F δ(mm),1F Q(×10kN),2F δ(mm),2F Q(kN)", "1,20,2,100", "2,30,4,150")


def test_curves_of_two_directions_in_one_table_are_refused(tmp_path):
    rows = [
        f"{way},1F,{drift},{factor * drift**0.5:.1f}"
        for way, factor in (("X", 100), ("Y", 150))
        for drift in range(1, 9)
    ]
    with pytest.raises(yure.InputError, match=r"line 10.*one direction"):
        _curves(tmp_path, "方向,階,層間変位(mm),層せん断力(kN)", *rows)
    assert "Load Case" in str(_curves(tmp_path, "Load Case,Story,Drift (mm),Shear (kN)", *rows[:8]).leftovers[0])


@pytest.mark.parametrize("heading", ["Sa (2%) (g)", "Sa 2% (g)", "Sa(gal) h2%", "Se (D = 2 %) [m/s2]"])
def test_the_damping_in_a_targets_own_heading_is_not_passed_over(tmp_path, heading):
    target = yure.design_spectrum(written(tmp_path, f"Period (s),{heading}\n0.1,.6\n0.5,.8\n1,.5\n"))
    assert "target.damping" in codes(target)


def test_a_target_on_a_sheet_for_other_damping_or_headed_as_vertical_says_so(tmp_path):
    rows = [["Period (s)", "Sa vertical (g)"], [0.1, 0.6], [0.5, 0.8], [1, 0.5]]
    assert codes(yure.design_spectrum(book(tmp_path, **{"2%": rows}))) == [
        "record.sheet",
        "target.vertical",
        "target.damping",
    ]


@pytest.mark.parametrize(
    "header", ["t (s),Acc(1/10gal)", "t (s),加速度(1/10 gal)", "t (s),Acc(g/10)", "単位: 0.1gal\nt (s),a"]
)
def test_a_scaled_unit_is_named_when_a_plain_one_is_given_for_it(tmp_path, header):
    rows = "".join(f"{step / 100},{step % 7}.5\n" for step in range(50))
    code = "table.multiple" if re.search(r"\(1/10 ?gal\)", header) else "table.multiplier"
    assert code in codes(yure.read_motion(written(tmp_path, f"{header}\n{rows}"), unit="gal"))


def test_a_storeys_number_does_not_make_its_displacement_a_drift(tmp_path):
    headings = "Story2 Displacement (cm),Story2 Shear (kN),Story1 Displacement (cm),Story1 Shear (kN)"
    assert [each.code for each in _curves(tmp_path, headings, "1,100,2,200", "2,150,4,300").leftovers] == [
        "curves.displacement"
    ]


def test_a_mezzanine_keeps_the_order_and_columns_of_two_directions_are_named(tmp_path):
    text = "階,階高(m),質量(t),Kx(kN/m),Y方向 Qy(kN)\n2F,4,300,7e5,900\nM2F,3,200,7e5,900\n1F,4,700,9e5,900\n"
    found, said = read(tmp_path, text)
    assert [each.mass for each in found] == [700, 200, 300] and "sheet.two-ways" in said


def test_names_of_waves_above_their_directions_are_kept(tmp_path):
    rows = "".join(f"{step / 100},{step % 7},{step % 5}\n" for step in range(50))
    motion = yure.read_motion(written(tmp_path, ",El Centro,Taft\n時間,NS,EW\n(s),(gal),(gal)\n" + rows))
    assert motion.labels == ("Taft EW", "El Centro NS") and "record.paired" in codes(motion)


def test_stations_with_brackets_in_their_names_keep_their_own_components(tmp_path):
    peaks = {("A Dam (left)", "164"): 0.1, ("A Dam (left)", "254"): 0.2, ("B Dam (outlet)", "172"): 0.3}
    for (station, component), peak in peaks.items():
        lines = layouts.at2(peak * np.sin(np.arange(400) * np.pi / 8), name=component)
        lines[1] = f"Made up, 1/1/2000, {station}, {component}"
        layouts.write(tmp_path / f"{station[0]}{component}.AT2", lines)
    first, second = run_to_end(run_import([tmp_path])).motions
    assert (first.labels, second.labels) == (("254", "164"), ("172",))
    mixed = yure.read_motion(tmp_path / "A254.AT2", tmp_path / "B172.AT2")
    assert "record.mixed" in codes(mixed)


@pytest.mark.parametrize(
    "name", ["kobe_鉛直動", "ＫＯＢＥ＿ＵＤ", "kobe_Z方向", "kobe_vert", "kobe(UP)", "kobe vertical L2"]
)
def test_a_file_that_is_vertical_by_its_name(tmp_path, name):
    rows = "".join(f"{step / 100},{step % 7}\n" for step in range(50))
    with pytest.raises(yure.InputError, match="vertical"):
        yure.read_motion(written(tmp_path, "時間(s),加速度(gal)\n" + rows, f"{name}.csv"))


def test_an_agencys_table_that_has_been_through_a_spreadsheet(tmp_path):
    header = "SITE CODE= X\nSAMPLING RATE= 100Hz\nUNIT = gal\nINITIAL TIME = 2000 01 01 00 00 05\n"
    rows = "".join(f"{step / 100},{step % 7},{step % 5},1\n" for step in range(50))
    motion = yure.read_motion(written(tmp_path, header + "時間,NS,EW,UD\n" + rows))
    assert motion.acceleration.max(axis=1) == pytest.approx([0.04, 0.06])
    with pytest.raises(yure.InputError, match="line 5: its headings say m/s2"):
        yure.read_motion(written(tmp_path, header + "時間,NS(m/s2),EW(m/s2),UD(m/s2)\n" + rows))


@pytest.mark.parametrize(
    ("title", "code"),
    [
        *((each, "target.damping") for each in ("減衰定数 h,0.02", "減衰定数は2%とする", "h:2%", "2% of critical")),
        ("上下動 目標スペクトル", "target.vertical"),
    ],
)
def test_a_targets_title_that_contradicts_its_use(tmp_path, title, code):
    path = written(tmp_path, f"{title}\n周期(s),Sa(gal)\n0.1,800\n0.5,800\n2,250\n")
    assert code in codes(yure.design_spectrum(str(path)))


@pytest.mark.parametrize(("weights", "is_named"), [((4000, 9000, 14000), True), ((4000, 5000, 5200), False)])
def test_weights_that_look_like_sums_are_named(tmp_path, weights, is_named):
    rows = "".join(f"{3 - row},4,{weight},900\n" for row, weight in enumerate(weights))
    path = written(tmp_path, "階,階高(m),Wi(kN),剛性(kN/mm)\n" + rows)
    assert ("sheet.cumulative" in [each.code for each in storeys_from(path, {}, None, None, None, None)[1]]) is is_named


def test_a_column_of_time_that_contradicts_the_sampling_rate(tmp_path):
    header = "SITE CODE= X\nSAMPLING RATE= 100Hz\nUNIT = gal\n時間,NS,EW,UD\n"
    with pytest.raises(yure.InputError, match=r"step of 0\.02 s, and its SAMPLING RATE line 0\.01 s"):
        yure.read_motion(written(tmp_path, header + "".join(f"{step / 50},{step % 7},2,1\n" for step in range(50))))


def test_a_copy_that_is_paired_under_another_name_is_named(tmp_path):
    values = 0.1 * np.sin(np.arange(400) * np.pi / 8)
    for folder, name in (("usual", "ELC180"), ("copy", "ELC180_x2")):
        (tmp_path / folder).mkdir()
        layouts.write(tmp_path / folder / f"{name}.AT2", layouts.at2(values, name="180"))
        layouts.write(tmp_path / folder / "ELC270.AT2", layouts.at2(values, name="270"))
        (motion,) = run_to_end(run_import([tmp_path / folder])).motions
        assert ("record.unlike-names" in codes(motion)) is (folder == "copy")


def test_empty_cells_after_a_header_do_not_hide_a_borehole(tmp_path):
    for name, channel in (("EW1", "2"), ("NS2", "4")):
        lines = layouts.nied(np.sin(np.arange(400) / 8), channel)
        layouts.write(tmp_path / f"{name}.csv", [f"{line},,," for line in lines[:17]] + lines[17:])
    with pytest.raises(yure.InputError, match="borehole"):
        yure.read_motion(tmp_path / "EW1.csv", tmp_path / "NS2.csv")


def test_a_fortran_format_over_whole_numbers_is_named(tmp_path):
    rows = "".join(f"{round(900 * np.sin(step / 3)):7d}" + "\n" * (step % 10 == 9) for step in range(400))
    assert "table.implied-point" in codes(yure.read_motion(written(tmp_path, "DT=0.01 UNIT=gal\n(10F7.1)\n" + rows)))
