"""A table is read exactly, or refused with the cause."""

import json
import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import yure
from support.files.habits import wave, written_records
from support.files.layouts import rows, write
from support.made import codes
from support.records import RECORDS
from yure.motion.formats.layout import Layout
from yure.motion.reading import read_record
from yure.motion.trace import is_vertical
from yure_app.cli.commands import run

A, B, C = (wave(seed, 240) for seed in range(3))
TIME = np.arange(240) / 100
FAULTS = RECORDS.parent / "faults" / "inputs"
CASES = json.loads((FAULTS / "cases.json").read_text(encoding="utf-8")) if FAULTS.exists() else []


def columns(*values, separator=" "):
    return [separator.join(f"{each:.3f}" for each in row) for row in zip(*values, strict=True)]


def read(folder, lines, name="a.txt", **layout):
    return read_record(write(folder / name, lines), Layout(**layout))


@pytest.mark.slow
@settings(max_examples=200)
@given(written_records(), st.sampled_from(["utf-8", "cp932", "utf-16"]), st.sampled_from(["\n", "\r\n"]))
def test_any_mix_of_habits_reads_back_exactly(tmp_path, written, encoding, end):
    traces = read_record(write(tmp_path / "a.txt", written.lines, encoding, end), Layout(**written.options)).traces
    assert len(traces) == len(written.waves)
    for trace, (name, values) in zip(traces, written.waves.items(), strict=True):
        assert trace.dt == pytest.approx(written.dt) and 100 * trace.acceleration == pytest.approx(values, abs=1e-3)
        assert trace.is_vertical == (name == "UD" and written.is_labelled)


@settings(max_examples=200)
@given(
    written_records(),
    st.lists(
        st.tuples(st.integers(0, 10**6), st.integers(0, 30), st.text("0123456789.-+eE:,; \t\n#x(g)", max_size=8)),
        min_size=1,
        max_size=3,
    ),
)
@pytest.mark.slow
def test_a_spoilt_table_is_read_or_refused_but_never_crashes(tmp_path, written, edits):
    text = "\n".join(written.lines)
    for place, removed, inserted in edits:
        place %= min(len(text), 400 if place % 2 else len(text))
        text = text[:place] + inserted + text[place + removed :]
    for reader in (lambda path: yure.read_motion(path, **written.options), yure.design_spectrum):
        try:
            assert reader(write(tmp_path / "a.txt", [text])) is not None
        except yure.InputError as error:
            assert error.file.endswith("a.txt")


AFAD = [
    "STRONG GROUND MOTION RECORDS",
    "SAMPLING INTERVAL (sec) : 0.01",
    "NUMBER OF DATA : 240",
    f"RAW PGA VALUES (gal) : (N-S) {np.abs(A).max()} (E-W) {np.abs(B).max()} (U-D) {np.abs(C).max()}",
    "  N-S   E-W   U-D",
]
CHINA = [
    "STATION: X 39.800N 116.267E",
    "COMP. V",
    "UNCORRECTED ACCELERATION UNIT: CM/SEC/SEC",
    "NO. OF POINTS: 237 EQUALLY SPACED INTERVALS OF: .01 SEC",
    "PEAK VALUE: 1 AT 1 SEC",
]
ASA = [
    "ARCHIVO ESTANDAR DE ACELERACION:",
    "VEL. DE MUESTREO, C1-C6 (muestras/s) : /100/100/100",
    "INTERVALO DE MUESTREO, C1-C6 (s) : /0.01/0.01/0.01",
    "NUM. TOTAL DE MUESTRAS, C1-C6 : /240/240/240",
    "UNIDADES DE LOS DATOS : Gal (cm/s/s)",
    "-----+-----+",
    "CANAL-1 CANAL-2 CANAL-3",
    "V N90E N00E",
    "-----+-----+",
]
OLD_ITACA = [
    "Orientation : NS",
    "Time Increment (s) : 0.01",
    "Number of Data : 240",
    "Accelaration time series in m/s/s",
]


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (AFAD + columns(A, B, C), {"N-S": A, "E-W": B, "U-D": C}),
        (CHINA + rows(np.r_[A[:237], 0, 0, 0], "%14.5E", 8), {"V": A[:237]}),
        (ASA + columns(A, B, C), {"CANAL-1 V": A, "CANAL-2 N90E": B, "CANAL-3 N00E": C}),
        (OLD_ITACA + rows(A / 100, "%14.7E", 5), {"NS": A}),
        (["From a simulator, in units of mg", "240 0.01 NPTS, DT", *rows(A / 0.980665, "%12.5f", 5)], {"1": A}),
    ],
    ids=["afad", "china", "asa", "itaca", "simulator"],
)
def test_a_header_fills_in_unit_and_step_and_says_so(tmp_path, lines, expected):
    record = read(tmp_path, lines)
    assert [(trace.name, trace.dt) for trace in record.traces] == [(name, 0.01) for name in expected]
    assert np.allclose([100 * trace.acceleration for trace in record.traces], list(expected.values()), atol=1e-3)
    assert codes(record) == ["record.stated", "record.stated", "table.title"]


def test_what_the_user_gives_overrules_a_header_with_a_notice(tmp_path):
    record = read(tmp_path, OLD_ITACA + rows(A, "%10.3f", 5), unit="gal", dt=0.02)
    assert codes(record) == ["record.other-step", "record.other-unit", "table.title"]
    assert (record.traces[0].dt, 100 * record.traces[0].pga) == pytest.approx((0.02, np.abs(A).max()))


@pytest.mark.parametrize(
    ("lines", "expected", "notices"),
    [
        (
            [
                "237 .01 A WAVE (8F9.6)",
                *(f"{line:72}{number:7}" for number, line in enumerate(rows(A[:237], "%9.3f", 8), 1)),
            ],
            [A[:237]],
            ["table.title"],
        ),
        (["  0.7000-100", " -0.3000-101", *rows(A, "%12.5E", 1)], [np.r_[0, 0, A]], []),
        (["0.01", *rows(A, "%.3f", 1)], [A], ["record.numbers-above"]),
        (["  12  3  1995", "a second header line", *rows(A, "%10.3f", 3)], [A], ["table.title"]),
        ([*rows(A[:90], "%.3f", 1), "", *rows(A[90:], "%.3f", 1)], [A], ["record.empty-lines"]),
        ([*columns(TIME, A)[:90], "page 2", *columns(TIME, A)[90:]], [A], ["record.remark"]),
        ([*columns(TIME, A), "", *columns(TIME, B)], [A, B], ["record.stated"]),
        (
            ["ACCELERATION", *rows(A, "%10.3f", 8), "VELOCITY", *rows(B, "%10.3f", 8)],
            [A],
            ["record.stated", "record.other-block", "table.title"],
        ),
        (["t,Vel,Acc", *columns(TIME, B, A, separator=",")], [A], ["record.not-acceleration"]),
        (columns(TIME, np.cumsum(A) - A / 2, A), [A], ["record.not-acceleration"]),
        (
            ["t,a", f"0.000,{A[0]},,max,12", *columns(TIME, A, separator=",")[1:]],
            [A],
            ["record.side-note", "table.beside"],
        ),
    ],
    ids=range(11),
)
def test_every_line_and_number_is_used_or_named(tmp_path, lines, expected, notices):
    record = read(tmp_path, lines, unit="gal", dt=0.01)
    assert [100 * trace.acceleration for trace in record.traces] == [pytest.approx(each, abs=1e-3) for each in expected]
    assert codes(record) == notices


@pytest.mark.parametrize(
    ("lines", "layout", "told"),
    [
        (["title", *rows(A, "%10.3f", 5)], {"columns": [1]}, "would skip samples"),
        (columns(A, B, C, -A, -C), {}, "--arrangement rows.*--columns"),
        (["NPTS = 300", *rows(A, "%10.3f", 5)], {}, "states 300 samples, but there are 240"),
        (["Time(s) NS Vel(cm/s) EW Vel(cm/s)", *columns(TIME, A, B)], {}, "holds velocity"),
        (["t 変位(cm)", *columns(TIME, A)], {"columns": [2]}, "holds displacement"),
        (["VELOCITY TIME HISTORY", *rows(A, "%10.3f", 5)], {}, "holds velocity"),
        (["UNIT: kine", *rows(A, "%10.3f", 5)], {}, "holds velocity"),
        (["t NS(counts)", *columns(TIME, A)], {}, "uncorrected counts"),
        ([*rows(A[:90], "%.3f", 1), "broken", *rows(A[90:], "%.3f", 1)], {}, "line 91"),
        ([rows(A[:4], "%10.3f", 4)[0], *rows(A[5:], "%10.3f", 5)], {}, "line 1: a value is missing"),
        (columns(TIME, A + 500, B)[:100] + columns(TIME, B)[100:], {}, "line 101: a column ends here"),
        (columns(TIME, A, 2 * TIME, B), {}, "times in columns 1 and 3 differ"),
    ],
    ids=range(12),
)
def test_what_cannot_be_read_rightly_is_refused_with_the_cause(tmp_path, lines, layout, told):
    with pytest.raises(yure.InputError, match=told):
        read(tmp_path, lines, unit="gal", dt=0.01, **layout)


@pytest.mark.parametrize(
    "name", ["UD", "U-D", "V", "Z", "UP", "BHZ", "HNZ00", "acc_z", "AccZ", "ELC-DWN", "UD成分", "上下", "Vertical (g)"]
)
@pytest.mark.parametrize("place", range(3))
def test_a_vertical_is_never_horizontal(tmp_path, name, place):
    names, waves = ["H1", "H2"], [A, B]
    names.insert(place, name), waves.insert(place, C)
    path = write(tmp_path / "a.csv", [",".join(["t", *names]), *columns(TIME, *waves, separator=",")])
    assert is_vertical(name)
    assert yure.read_motion(path, unit="gal").acceleration == pytest.approx(np.array([A, B]) / 100)


def test_a_vertical_is_known_by_its_title_or_its_files_name(tmp_path):
    across = write(tmp_path / "a.txt", columns(TIME, A))
    for name, title in (("b_UD.txt", ""), ("b.txt", "1995 Kobe UD")):
        upward = write(tmp_path / name, [title, *columns(TIME, C)])
        for paths in ((upward,), (across, upward), (upward, across)):
            with pytest.raises(yure.InputError, match="a vertical component"):
                yure.read_motion(*paths, unit="gal")


@pytest.mark.skipif(not CASES, reason="needs the folder faults/inputs beside the real records")
@pytest.mark.parametrize("case", CASES or [None], ids=lambda case: case and case["file"])
def test_the_audits_cases(case, monkeypatch, capsys):
    monkeypatch.chdir(FAULTS)
    if "args" not in case:
        target = yure.design_spectrum(case["file"])
        assert (
            target.acceleration(case["periods"]) == pytest.approx(case["sa"], rel=1e-3)
            if "sa" in case
            else re.search(case["pattern"], str(target.notices[0]))
        )
        return
    run([*case["args"], "--json"])
    printed = capsys.readouterr()
    if "pga" not in case:
        assert re.search(case["pattern"], printed.err, re.IGNORECASE)
        return
    found = json.loads(printed.out)["components"]
    assert [each["pga"] for each in found] == pytest.approx(case["pga"], rel=1e-5)
    assert [each["n"] for each in found] == np.broadcast_to(case["n"], len(found)).tolist()
    assert {each["dt"] for each in found} == {case["dt"]}
    assert [each["name"] for each in found] == case.get("names", [each["name"] for each in found])


@pytest.mark.parametrize(
    "header",
    [
        [",UD,,NS,", "Time,Acc(gal),Vel(cm/s),Acc(gal),Vel(cm/s)"],
        ["Time,UDacc,UDvel,accNS,velNS"],
        ["# Column 2: UD (gal)", "# Column 3: velocity (cm/s)", "# Column 4: NS (gal)", "# Column 5: velocity (cm/s)"],
        ["Components: UD, UD vel, NS, NS vel"],
    ],
    ids=range(4),
)
def test_columns_are_named_in_many_ways(tmp_path, header):
    path = write(tmp_path / "a.csv", [*header, *columns(TIME, C, B, A, -B, separator=",")])
    motion = yure.read_motion(path, unit="gal")
    assert 100 * np.vstack([motion.acceleration, motion.vertical]) == pytest.approx(np.array([A, C]))


@pytest.mark.parametrize(
    "header",
    [["Original units: g", "Converted to m/s2"], ["単位: gal (×0.1)"], ["UNIT: gal x 10"], ["UNIT: 0.1 gal"]],
    ids=range(4),
)
def test_a_unit_that_is_not_plain_is_asked_for(tmp_path, header):
    with pytest.raises(yure.InputError, match="does not state the unit"):
        read(tmp_path, [*header, *columns(TIME, A)])


def test_each_block_has_its_own_unit(tmp_path):
    lines = ["NS (gal)", *rows(A, "%10.3f", 8), "EW (m/s2)", *rows(B / 100, "%10.5f", 8)]
    assert [100 * trace.pga for trace in read(tmp_path, lines, dt=0.01).traces] == pytest.approx(
        np.abs([A, B]).max(axis=1)
    )


@pytest.mark.parametrize(
    "name",
    [
        "a.vel",
        "a.DIS",
        "a_vertical.csv",
        "a_上下.csv",
        "a-up.csv",
        "kobeUD.csv",
        "a_Z.txt",
        "a_U-D.txt",
        "PULDWN.txt",
        "kobe_velocity.csv",
    ],
)
def test_a_files_name_can_rule_it_out(tmp_path, name):
    path = write(tmp_path / name, columns(TIME, A))
    with pytest.raises(yure.InputError, match=r"vertical|not acceleration"):
        yure.read_motion(path, unit="gal")
    if name.startswith("a."):
        assert yure.read_motion(path, unit="gal", skip_lines=0).samples == 240


def test_several_pairs_of_time_and_value_on_a_line(tmp_path):
    pairs = columns(TIME[:-1], A[:-1])
    lines = ["  ".join(pairs[start : start + 4]) for start in range(0, len(pairs), 4)]
    motion = yure.read_motion(write(tmp_path / "a.dat", lines), unit="gal")
    assert motion.dt == 0.01 and motion.acceleration[0] == pytest.approx(A[:-1] / 100, abs=1e-5)
    lines[30] = lines[30].replace("1.220", "1.226")
    with pytest.raises(yure.InputError, match=r"line 31: time goes from 1\.21 to 1\.226"):
        yure.read_motion(write(tmp_path / "a.dat", lines), unit="gal")


def test_a_line_for_each_component_is_not_strung_together(tmp_path):
    path = write(tmp_path / "a.csv", [",".join(f"{each:.3f}" for each in values) for values in (A, B)])
    with pytest.raises(yure.InputError, match="2 very long lines"):
        yure.read_motion(path, unit="gal", dt=0.01)
    assert yure.read_motion(path, unit="gal", dt=0.01, arrangement="rows").samples == 480


def test_a_chosen_column_goes_by_its_own_clock(tmp_path):
    path = write(tmp_path / "a.csv", ["t,one,t,two", *columns(TIME, A, 2 * TIME, B, separator=",")])
    assert yure.read_motion(path, unit="gal", columns=[4]).dt == 0.02
    with pytest.raises(yure.InputError, match="times in columns 1 and 3 differ"):
        yure.read_motion(path, unit="gal", columns=[2, 4])
