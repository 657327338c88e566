"""Files of many channels, archives, and files that are not text."""

import gzip
import io
import struct
import tarfile
import zipfile

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import yure
from support import layouts
from support.layouts import GAL, write
from support.made import codes
from yure import limits
from yure.motion.formats.layout import Layout
from yure.motion.importing import motions_of, read_tables, run_import
from yure.motion.source import Source
from yure.progress import drain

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
    motion, found = yure.read_motion(path), drain(run_import([path]))
    assert motion.acceleration == PAIR and [each.acceleration for each in found.motions] == [PAIR]
    for notices in (motion.notices, found.notices):
        assert str(notices[0]).endswith("list.csv, a.VT2") and len(notices) == 1
    assert list(tmp_path.iterdir()) == [path] and not found.errors


def test_several_stations_are_several_motions_or_a_choice(tmp_path):
    (path := tmp_path / "a.zip").write_bytes(zipped(station() | station("XXX002")))
    assert [motion.name[:6] for motion in drain(run_import([path])).motions] == ["XXX001", "XXX002"]
    with pytest.raises(yure.InputError, match=r"6 channels \(1 EW, 2 NS, 3 UD, 4 EW"):
        yure.read_motion(path)
    assert yure.read_motion(path, columns=[4, 5]).name[:6] == "XXX002"
    assert codes(yure.read_motion(path, columns=[1, 5])) == ["record.mixed"]


def test_kik_nets_csv_gives_the_surface_unless_told(tmp_path):
    path = write(tmp_path / "a.csv", layouts.nied_csv(GAL[0] / 2, [*GAL[1:] / 2, *GAL], "123456"))
    assert (yure.read_motion(path).acceleration, codes(yure.read_motion(path))) == (PAIR, ["record.surface"])
    assert 2 * yure.read_motion(path, columns=[1, 2]).acceleration == PAIR
    assert [motion.labels for motion in drain(run_import([path])).motions] == [("EW1", "NS1"), ("EW2", "NS2")]
    with pytest.raises(yure.InputError, match="borehole"):
        yure.read_motion(path, columns=[1, 5])


def test_each_of_a_buildings_sensors_is_a_motion(tmp_path):
    labels = "063-GL", "153-GL", "UP-GL", "063-08F", "153-08F"
    path = write(tmp_path / "a.ac", layouts.bri(GAL[0], [*GAL[1:], *2 * GAL[:2]], labels))
    assert [motion.labels for motion in drain(run_import([path])).motions] == [labels[:2], labels[3:]]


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
    with pytest.raises(yure.InputError, match=r"4 channels \(1 EW, 2 NS, 3 UD, 4 NS"):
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
