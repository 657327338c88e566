import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import yure
from support.files import layouts
from support.files.layouts import GAL, WRITERS, rows, write
from yure.base import limits
from yure.base.progress import run_to_end
from yure.motion.importing import run_import
from yure.motion.reading import read_record

CLEAN = ["time (s),EW (gal),NS (gal)", *(f"{0.01 * i:.2f},{x:.1f},{y:.1f}" for i, (x, y) in enumerate(GAL[:2].T))]
FULL_WIDTH = str.maketrans("0123456789.-", "０１２３４５６７８９．－")
HABITS = {
    "semicolons": lambda lines: [line.replace(",", ";").replace(".", ",") for line in lines],
    "tabs": lambda lines: [line.replace(",", "\t") for line in lines],
    "full width": lambda lines: [line.translate(FULL_WIDTH) for line in lines],
    "title": lambda lines: ["観測記録 2000年1月1日 No. 3", "", *lines],
    "empty rows": lambda lines: [*lines[:50], "", *lines[50:], "", ""],
    "trailing commas": lambda lines: [line + ",," for line in lines],
    "quoted": lambda lines: [",".join(f'"{cell}"' for cell in line.split(",")) for line in lines],
}
encodings, ends = (
    st.sampled_from(["utf-8", "utf-8-sig", "cp932", "utf-16", "utf-16-le"]),
    st.sampled_from(["\n", "\r\n", "\r"]),
)


@pytest.mark.parametrize("writer", WRITERS)
@given(encoding=encodings, end=ends)
def test_agency_formats_are_known_by_content(tmp_path, writer, encoding, end):
    trace = read_record(write(tmp_path / "地震 波.txt", writer(GAL[0]), encoding, end)).traces[0]
    assert trace.dt == pytest.approx(0.01)
    assert 100 * trace.acceleration == pytest.approx(GAL[0], abs=0.06)


@pytest.mark.parametrize("writer", [writer for writer in WRITERS if writer is not layouts.jma])
def test_a_truncated_file_names_a_line(tmp_path, writer):
    lines = writer(GAL[0])
    with pytest.raises(yure.InputError, match=r"cut\.txt, line \d+"):
        read_record(write(tmp_path / "cut.txt", lines[: len(lines) * 2 // 3]))


@given(st.sampled_from([*WRITERS, lambda _: CLEAN]), st.integers(0, 10**6), st.integers(0, 40), st.binary(max_size=6))
def test_a_damaged_file_is_read_or_refused_but_never_crashes(tmp_path, writer, place, removed, inserted):
    data = "\n".join(writer(GAL[0])).encode()
    place %= min(len(data), 1500)
    (tmp_path / "damaged").write_bytes(data[:place] + inserted + data[place + removed :])
    try:
        assert np.isfinite(yure.read_motion(tmp_path / "damaged").acceleration).all()
    except yure.InputError as error:
        assert error.file.endswith("damaged")


@given(st.sampled_from(sorted(HABITS)), encodings, ends)
def test_tables_as_people_save_them(tmp_path, habit, encoding, end):
    motion = yure.read_motion(write(tmp_path / "波形.csv", HABITS[habit](CLEAN), encoding, end))
    assert motion.dt == pytest.approx(0.01)
    assert 100 * motion.acceleration == pytest.approx(GAL[:2])


@pytest.mark.parametrize(("form", "each"), [("%7.2f", 10), ("%10.5f", 8), ("%16.7E", 8), ("%9.1f", 1)])
def test_fortran_fields_under_an_unknown_header(tmp_path, form, each):
    values = np.clip(3 * GAL[0, :397], -999, 999)
    path = write(tmp_path / "wave.dat", ["SOME AGENCY  STATION 12", "MAX 341.7 GAL", *rows(values, form, each)])
    assert 100 * yure.read_motion(path, unit="gal", dt=0.02).acceleration[0] == pytest.approx(values)


def test_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    for row in [
        ["記録"],
        ["t (s)", "NS (m/s2)", "EW (m/s2)"],
        *np.column_stack([0.02 * np.arange(400), GAL[:2].T / 100]).tolist(),
    ]:
        book.active.append(row)
    book.save(tmp_path / "a.xlsx")
    motion = yure.read_motion(tmp_path / "a.xlsx")
    assert (motion.dt, motion.labels) == (pytest.approx(0.02), ("EW", "NS"))
    assert 100 * motion.acceleration == pytest.approx(GAL[1::-1])


@pytest.mark.parametrize(
    ("line", "text"),
    [(101, "0.99,NaN,1"), (101, "0.99,,1"), (101, "0.99,1.2.3,1"), (101, "0.996,1,1"), (101, None), (2, "0.00,x,1")],
)
def test_a_fault_in_a_table_names_its_line(tmp_path, line, text):
    with pytest.raises(yure.InputError) as caught:
        yure.read_motion(write(tmp_path / "a.csv", CLEAN[: line - 1] + [text] * (text is not None) + CLEAN[line:]))
    assert caught.value.line == line


def test_a_unit_is_never_guessed_and_an_unlikely_one_is_questioned(tmp_path):
    path = write(tmp_path / "a.csv", ["# in gal, probably", *CLEAN[1:]])
    with pytest.raises(yure.InputError, match="does not state the unit"):
        yure.read_motion(path)
    assert [each.code for each in yure.read_motion(path, unit="gal").notices] == ["table.title"]
    assert "Check the unit" in " ".join(map(str, yure.read_motion(path, unit="g").notices))


def test_velocity_files_are_refused(tmp_path):
    path = write(tmp_path / "a.AT2", layouts.at2(GAL[0], quantity="VELOCITY TIME SERIES IN UNITS OF CM/S"))
    with pytest.raises(yure.InputError, match=r"(?i)velocity"):
        yure.read_motion(path)


def test_components_with_different_steps_are_refused(tmp_path):
    first = write(tmp_path / "a.AT2", layouts.at2(GAL[0]))
    second = write(tmp_path / "b.AT2", layouts.at2(GAL[1], "NPTS= 400, DT= .02 SEC", name="360"))
    with pytest.raises(yure.InputError, match=r"b\.AT2: the components' time steps differ: 0\.01 s and 0\.02 s"):
        yure.read_motion(first, second)


def test_an_oversized_file_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "RECORD_BYTES", 100)
    with pytest.raises(yure.InputError, match="the limit is"):
        yure.read_motion(write(tmp_path / "a.csv", CLEAN))


@pytest.fixture
def kiknet(tmp_path):
    for channel, suffix in enumerate(["NS1", "EW1", "UD1", "NS2", "EW2", "UD2"]):
        write(tmp_path / f"X.{suffix}", layouts.nied(GAL[channel % 3] * (1 + channel // 3), str(channel + 1)))
    return tmp_path


def test_one_component_brings_its_siblings_from_the_same_sensor(kiknet):
    (motion,) = run_to_end(run_import([kiknet / "X.NS2"])).motions
    assert motion.labels == ("EW2", "NS2")
    assert 100 * np.vstack([motion.acceleration, motion.vertical]) == pytest.approx(2 * GAL[[1, 0, 2]], abs=0.11)
    with pytest.raises(yure.InputError, match="borehole"):
        yure.read_motion(kiknet / "X.EW1", kiknet / "X.NS2")


def test_one_bad_file_in_a_folder_does_not_stop_the_rest(kiknet):
    write(kiknet / "A.NS", layouts.nied(GAL[0], station="OTHER")[:30])
    write(kiknet / "bare.txt", rows(GAL[0], "%.1f", 1))
    found = run_to_end(run_import([kiknet]))
    assert (len(found.motions), len(found.errors), len(found.undescribed)) == (2, 1, 1)
