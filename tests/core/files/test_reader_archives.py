"""Files of many channels, archives, and files that are not text."""

import gzip
import io
import struct
import tarfile
import zipfile

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import yure
from support.files import layouts
from support.files.layouts import GAL, write
from support.made import codes
from yure.base import limits
from yure.base.progress import run_to_end
from yure.motion.formats.layout import Layout
from yure.motion.importing import motions_of, read_tables, run_import
from yure.motion.siblings import sibling_tables
from yure.motion.source import Source

PAIR = pytest.approx(GAL[1::-1] / 100, abs=1e-3)


def text(lines):
    return "\r\n".join(lines).encode()


def zipped(files):
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return packed.getvalue()


def tarred(files, mode="w"):
    with tarfile.open(fileobj=(packed := io.BytesIO()), mode=mode) as archive:
        for name, data in files.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(data)
            archive.addfile(entry, io.BytesIO(data))
    return packed.getvalue()


def station(code="XXX001"):
    return {
        f"{code}.{name[::2]}": text(layouts.nied(values, name, code))
        for name, values in zip(("N-S", "E-W", "U-D"), GAL, strict=True)
    }


PACKERS = {
    "zip": zipped,
    "tar": tarred,
    "tar.gz": lambda files: tarred(files, "w:gz"),
    "nested": lambda files: tarred(
        {"a.tar.gz": tarred({f"{name}.gz": gzip.compress(data) for name, data in files.items()}, "w:gz")}
    ),
}


@pytest.mark.parametrize("kind", PACKERS)
def test_an_archive_is_read_in_memory_and_what_is_left_out_is_named(tmp_path, kind):
    velocity = text(layouts.at2(GAL[0], quantity="VELOCITY TIME SERIES IN UNITS OF CM/S"))
    (path := tmp_path / "a").write_bytes(PACKERS[kind](station() | {"../list.csv": b"1,2\n3,4\n", "a.VT2": velocity}))
    motion, found = yure.read_motion(path), run_to_end(run_import([path]))
    assert motion.acceleration == PAIR and [each.acceleration for each in found.motions] == [PAIR]
    for notices in (motion.notices, found.notices):
        assert str(notices[0]).endswith("list.csv, a.VT2") and len(notices) == 1
    assert list(tmp_path.iterdir()) == [path] and not found.errors


def test_several_stations_are_several_motions_or_a_choice(tmp_path):
    (path := tmp_path / "a.zip").write_bytes(zipped(station() | station("XXX002")))
    assert [motion.name[:6] for motion in run_to_end(run_import([path])).motions] == ["XXX001", "XXX002"]
    with pytest.raises(yure.InputError, match=r"6 channels \(1 EW \[XXX001.*4 EW \[XXX002"):
        yure.read_motion(path)
    assert yure.read_motion(path, columns=[4, 5]).name[:6] == "XXX002"
    assert codes(yure.read_motion(path, columns=[1, 5])) == ["record.mixed"]


def test_kik_nets_csv_gives_the_surface_unless_told(tmp_path):
    path = write(tmp_path / "a.csv", layouts.nied_csv(GAL[0] / 2, [*GAL[1:] / 2, *GAL], "123456"))
    assert (yure.read_motion(path).acceleration, codes(yure.read_motion(path))) == (PAIR, ["record.surface"])
    assert 2 * yure.read_motion(path, columns=[1, 2]).acceleration == PAIR
    assert [motion.labels for motion in run_to_end(run_import([path])).motions] == [("EW1", "NS1"), ("EW2", "NS2")]
    with pytest.raises(yure.InputError, match="borehole"):
        yure.read_motion(path, columns=[1, 5])


def test_each_of_a_buildings_sensors_is_a_motion(tmp_path):
    labels = "063-GL", "153-GL", "UP-GL", "063-08F", "153-08F"
    path = write(tmp_path / "a.ac", layouts.bri(GAL[0], [*GAL[1:], *2 * GAL[:2]], labels))
    assert [motion.labels for motion in run_to_end(run_import([path])).motions] == [labels[:2], labels[3:]]


def test_an_archive_is_held_to_the_size_limit(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "RECORD_BYTES", 50_000)
    for pack in (zipped, PACKERS["nested"]):
        (tmp_path / "a").write_bytes(pack(dict.fromkeys("ab", b"0\n" * 15000)))
        with pytest.raises(yure.InputError, match="unpacks to more than"):
            yure.read_motion(tmp_path / "a")


@given(st.sampled_from(sorted(PACKERS)), st.integers(0, 10**6), st.binary(min_size=1, max_size=4), st.booleans())
def test_a_damaged_archive_never_crashes(tmp_path, kind, place, inserted, cut):
    data = PACKERS[kind](station())
    place %= len(data)
    (tmp_path / "a").write_bytes(data[:place] + (b"" if cut else inserted + data[place + len(inserted) :]))
    try:
        assert np.isfinite(yure.read_motion(tmp_path / "a").acceleration).all()
    except yure.InputError as error:
        assert error.file.startswith(str(tmp_path / "a"))


@pytest.mark.parametrize(
    ("data", "told"),
    [
        (b"000001D SMP    HNEXX".ljust(512, b"\0"), "MiniSEED"),
        (struct.pack(">70f7i", *[-12345.0] * 70, *[0] * 6, 6).ljust(1000, b"\0"), "SAC"),
        (b"0.01 " + b" -12345.00" * 70, "SAC"),
        (b"UNCORRECTED ACCELEROGRAM DATA\nCHAN 1: 90 DEG\n 0.000 0.01 0.012 0.02\n", "use the V2 file"),
    ],
    ids=range(4),
)
def test_instrument_data_is_named(tmp_path, data, told):
    (tmp_path / "a").write_bytes(data)
    with pytest.raises(yure.InputError, match=told):
        yure.read_motion(tmp_path / "a")


@pytest.mark.parametrize("writer", layouts.WRITERS)
def test_every_format_questions_an_unlikely_peak(tmp_path, writer, monkeypatch):
    monkeypatch.setattr("yure.motion.source._PLAUSIBLE_PEAKS", (0.0, 0.1))
    assert "record.implausible" in codes(yure.read_motion(write(tmp_path / "a", writer(GAL[0]))))


@pytest.mark.parametrize("writer", layouts.WRITERS)
def test_labels_that_are_not_needed_may_be_missing(tmp_path, writer):
    unneeded = (
        "Station",
        "Record Time",
        "Memo",
        "INITIAL",
        "Statn",
        "Sta Chan",
        "#Station",
        "#Start",
        "#RecordL",
        "EVENT",
        "Displ",
    )
    lines = [line for line in writer(GAL[0]) if not line.startswith(unneeded)]
    peaks = np.abs(yure.read_motion(write(tmp_path / "a", writer(GAL[0]))).acceleration).max(axis=1)
    assert np.abs(yure.read_motion(write(tmp_path / "a", lines)).acceleration).max(axis=1) == pytest.approx(peaks)


def plain_tables(names):
    return {f"{name}.txt": text(f"{value:.3f}" for value in GAL[index % 3]) for index, name in enumerate(names)}


def test_columns_choose_among_an_archives_plain_tables(tmp_path):
    (path := tmp_path / "a.zip").write_bytes(zipped(plain_tables(["a_NS", "a_EW", "a_UD", "b_NS"])))
    with pytest.raises(yure.InputError, match=r"4 channels \(1 EW \[a_EW\], 2 NS"):
        yure.read_motion(path, unit="gal", dt=0.01)
    assert yure.read_motion(path, unit="gal", dt=0.01, columns=[1, 2]).acceleration == PAIR


def test_a_name_marks_a_vertical_whatever_else_is_given(tmp_path):
    for name, data in plain_tables(["a_NS", "a_EW", "a_UD"]).items():
        (tmp_path / name).write_bytes(data)
    with pytest.raises(yure.InputError, match="vertical component by its name"):
        yure.read_motion(tmp_path / "a_NS.txt", tmp_path / "a_UD.txt", unit="gal", dt=0.01, skip_lines=0)
    sources = [Source.open(tmp_path / f"a_{name}.txt") for name in ("UD", "NS", "EW")]
    (motion,) = motions_of(read_tables(sources, Layout(unit="gal", dt=0.01, skip_lines=0)))
    assert motion.acceleration == PAIR


def test_verticals_that_join_no_motion_are_named(tmp_path):
    rows = (",".join(f"{value:.3f}" for value in row) for row in np.vstack([GAL, 2 * GAL[:1]]).T)
    source = Source.open(write(tmp_path / "a.csv", ["NS (gal),EW (gal),UD (gal),NS (gal)", *rows]))
    motions = motions_of([source.read(Layout(dt=0.01))])
    assert [str(motion.notices[-1]) for motion in motions] == ["Vertical channels were left out: UD"] * 3


def workbook(path, sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def timed(*series):
    return [[index / 100, *values] for index, values in enumerate(np.transpose(series).tolist())]


def test_sheets_go_by_their_names(tmp_path):
    sheets = {name: [["t", "(gal)"], *timed(GAL[index])] for name, index in (("UD", 2), ("NS", 0), ("EW", 1))}
    assert yure.read_motion(workbook(tmp_path / "a.xlsx", sheets)).acceleration == PAIR
    assert yure.read_motion(f"{tmp_path}/a.xlsx#NS").acceleration[0] == pytest.approx(GAL[0] / 100)
    with pytest.raises(yure.InputError, match="vertical"):
        yure.read_motion(workbook(tmp_path / "b.xlsx", {"UD": sheets["UD"]}))
    path = workbook(tmp_path / "c.xlsx", {"Velocity": timed(GAL[2]), "Acc": timed(GAL[0][:-1])})
    assert yure.read_motion(path, unit="gal").acceleration[0] == pytest.approx(GAL[0][:-1] / 100)


@pytest.mark.parametrize(
    ("header", "order", "wanted"),
    [
        (
            [["Time", "Displacement (cm)", None, "Acceleration (gal)"], ["(s)", "NS", "EW", "NS", "EW"]],
            (2, 2, 0, 1),
            [1, 0],
        ),
        (
            [["Time", "NS", None, "UD"], ["(s)", "vel (cm/s)", "acc (gal)", "vel (cm/s)", "acc (gal)"]],
            (1, 0, 1, 2),
            [0],
        ),
    ],
)
def test_a_merged_heading_names_all_its_columns(tmp_path, header, order, wanted):
    path = workbook(tmp_path / "a.xlsx", {"a": [*header, *timed(*GAL[list(order)])]})
    assert yure.read_motion(path).acceleration == pytest.approx(GAL[wanted] / 100)


def test_a_targets_sheet_and_merged_column_go_by_the_damping(tmp_path):
    rows = [[0.1, 1, 2, 1040, 800], [1, 1, 2, 650, 500]]
    merged = workbook(
        tmp_path / "a.xlsx", {"a": [["T", "Sv (cm/s)", None, "Sa (gal)"], ["s", *["h=2%", "h=5%"] * 2], *rows]}
    )
    sheets = {f"h={h}%": [["T", "Sa (gal)"], *([row[0], row[at]] for row in rows)] for h, at in ((2, 3), (5, 4))}
    bare = workbook(
        tmp_path / "c.xlsx", {"a": [[None, "Sa (gal)"], ["T", 0.02, 0.05], *([row[0], *row[3:]] for row in rows)]}
    )
    for path in (merged, workbook(tmp_path / "b.xlsx", sheets), bare):
        assert yure.design_spectrum(path).acceleration([0.1, 1]) == pytest.approx([8, 5])


@pytest.mark.parametrize("names", [["Kobe_NS", "Taft_EW"], ["wave1", "wave2", "wave3"]])
def test_unrelated_tables_in_an_archive_are_not_paired(tmp_path, names):
    (path := tmp_path / "a.zip").write_bytes(zipped(plain_tables(names)))
    with pytest.raises(yure.InputError, match=f"channels.*{names[1]}"):
        yure.read_motion(path, unit="gal", dt=0.01)
    assert yure.read_motion(path, unit="gal", dt=0.01, columns=[2]).acceleration[0] == pytest.approx(
        GAL[1] / 100, abs=1e-5
    )


def test_an_archives_tables_find_their_siblings_by_their_headers(tmp_path):
    files = {
        f"st0{i}.dat": f"COMP. {name}\n".encode() + data
        for i, (name, data) in enumerate(zip(("NS", "EW", "UD"), plain_tables("abc").values(), strict=True))
    }
    (path := tmp_path / "a.zip").write_bytes(zipped(files))
    first, *others = run_to_end(run_import([path])).undescribed
    assert sibling_tables(first, others) == others
    assert yure.read_motion(path, unit="gal", dt=0.01).acceleration == PAIR


@pytest.mark.parametrize("step", ["10 MSEC", "1/100 SEC", ".0100 SEC"])
def test_other_programs_at2(tmp_path, step):
    header = [
        "PEER",
        "Quake, Station, 090 (CWB, TAIWAN)",
        "ACCELERATION TIME SERIES IN UNITS OF (g)",
        f"NPTS= 3, DT= {step}",
    ]
    motion = yure.read_motion(write(tmp_path / "a.AT2", [*header, "0.1 -0.2 0.3"]))
    assert (motion.dt, motion.labels, motion.pga) == (pytest.approx(0.01), ("090",), pytest.approx(0.3 * 9.80665))
