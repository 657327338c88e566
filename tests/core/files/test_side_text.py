"""Text beside a table's values, and in the names of its sheet and file, is quoted."""

import numpy as np
import openpyxl
import pytest

import yure
from support.made import bilinear, codes, shear
from yure.importers.spreadsheet import units
from yure.importers.spreadsheet.schedules import schedule_into
from yure.importers.spreadsheet.storeys import storeys_from
from yure.motion.reading import read_record

G = 9.80665
RECORD = ["t (s),Acc (gal)", *(f"{step / 100},{100 * np.sin(step / 5):.2f}" for step in range(12_000))]
TARGET = ["T (s),Sa (g)", "0.1,0.5", "0.2,0.8", "0.5,0.8", "1,0.4", "2,0.2", "3,0.1"]


def written(path, lines, sheet="Sheet1"):
    if path.suffix == ".csv":
        path.write_text("\n".join(lines), encoding="utf-8")
        return path
    book = openpyxl.Workbook()
    book.active.title = sheet
    for line in lines:
        book.active.append(line.split(","))
    book.save(path)
    return path


def beside(lines, row, cells):
    return [f"{line},,{cells}" if index == row else line for index, line in enumerate(lines)]


def weights(notices, words):
    return {each.weight for each in notices if words in str(each)}


@pytest.mark.parametrize("row", [2, 500, 11_500])
@pytest.mark.parametrize(
    ("note", "weight"), [("1.5倍", "caution"), ("×1.5", "caution"), ("1.85", "note"), ("A", "note")]
)
def test_a_cell_beside_a_record_is_quoted_wherever_it_stands(tmp_path, row, note, weight):
    motion = yure.read_motion(written(tmp_path / "a.csv", beside(RECORD, row, note)))
    assert (motion.samples, motion.pga) == (12_000, pytest.approx(1)) and weights(motion.notices, f"“{note}”") == {
        weight
    }


@pytest.mark.parametrize("name", ["a.csv", "a.xlsx"])
@pytest.mark.parametrize("note", ["R=5", "q=3.9", "Z,0.36"])
def test_a_factor_beside_a_target_is_quoted(tmp_path, name, note):
    target = yure.design_spectrum(written(tmp_path / name, beside(TARGET, 2, note)))
    assert max(target.accelerations) == pytest.approx(0.8 * G)
    assert weights(target.notices, note.replace(",", " ")) == {"caution"}


def test_a_damping_beside_a_target_is_compared(tmp_path):
    assert "target.damping" in codes(yure.design_spectrum(written(tmp_path / "a.csv", beside(TARGET, 2, "h=20%"))))


@pytest.mark.parametrize(
    ("sheet", "expected"),
    [
        *((each, {"caution"}) for each in ("Reduced R=8", "SF=1.85", "×1.5して使用", "4基合計")),
        ("Annex", {"note"}),
        *((each, set()) for each in ("Sheet1", "シート1", "book")),
    ],
)
def test_a_sheets_name_is_quoted(tmp_path, sheet, expected):
    def book(*lines):
        return written(tmp_path / "book.xlsx", lines, sheet)

    dampers = "Storey,Type,Qty,K (kN/mm),C (kN·s/mm)", "1,Oil,4,150,10"
    storeys = "階,階高(m),重量(kN),剛性(kN/m)", "2,3,3000,400000", "1,4,3500,500000"
    for notices in (
        yure.read_motion(book(*RECORD[:200])).notices,
        yure.design_spectrum(book(*TARGET)).notices,
        storeys_from(book(*storeys), {}, None, None, 0.02, None)[1],
        schedule_into(shear([bilinear(2e6, 2e4)]), "dampers", book(*dampers), None, {})[1],
    ):
        assert weights(notices, f"“{sheet}”") == expected


@pytest.mark.parametrize(
    ("name", "notices"),
    [
        *((each, ["target.vertical"]) for each in ("spectrum_vertical", "目標スペクトル_UD")),
        *((each, ["target.damping"]) for each in ("spectrum_h=20%", "spectrum_20%")),
        *((each, []) for each in ("spectrum_h=5%", "uhs_2%in50", "spectrum_v2")),
    ],
)
def test_a_targets_file_name_counts_as_a_heading(tmp_path, name, notices):
    assert codes(yure.design_spectrum(written(tmp_path / f"{name}.csv", TARGET))) == notices


@pytest.mark.parametrize("heading", ["Sa(0.2)(g)", "Sa_20 (g)", "2/3 Sa (g)", "0.8Sa (g)", "0.8 Sa (g)"])
def test_a_number_in_a_targets_heading_is_named(tmp_path, heading):
    found = codes(yure.design_spectrum(written(tmp_path / "a.csv", [f"T (s),{heading}", *TARGET[1:]])))
    assert "table.unread-heading" in found and "target.damping" not in found


def test_a_fraction_in_a_records_heading_is_named(tmp_path):
    motion = yure.read_motion(written(tmp_path / "a.csv", ["t (s),Acc(gal) 1/2", *RECORD[1:200]]))
    assert weights(motion.notices, "“1/2”") == {"caution"}


def test_per_cent_of_g(tmp_path):
    target = yure.design_spectrum(written(tmp_path / "a.csv", ["T (s),Sa/g (%)", "0.1,12", "0.5,16", "1,10"]))
    assert max(target.accelerations) == pytest.approx(0.16 * G)


def test_a_horizontal_component_with_gravity_is_named(tmp_path):
    rows = (f"{step / 100},{980 + 50 * np.sin(step / 5):.2f}" for step in range(200))
    assert "record.gravity" in codes(yure.read_motion(written(tmp_path / "a.csv", [RECORD[0], *rows])))


@pytest.mark.parametrize("heading", ["EI(×10^10 kN·m2)", "EI (10^10 kN·m2)", "EI (kN·m2) ×1e10"])
def test_a_power_of_two_digits(heading):
    assert units.stated(units.split(heading)[1], units.like("kN·m²")).size == 1e10


@pytest.mark.parametrize("components", [1, 2])
@pytest.mark.parametrize("name", ["a.csv", "a.xlsx", "a.AT2"])
def test_the_vertical_is_saved_only_on_request(tmp_path, name, components):
    waves = np.sin(np.arange(300) / np.array([[5], [7], [3]]))
    motion = yure.Motion.of(waves[:components], 0.01, waves[2], name="Scaled ×1.5")
    paths = yure.save_motion(motion, tmp_path / name)
    assert yure.read_motion(*paths).vertical is None
    paths = yure.save_motion(motion, tmp_path / name, vertical=True)
    if name == "a.AT2":
        (trace,) = read_record(paths[-1]).traces
        assert paths[-1].name == "a_UD.AT2" and trace.is_vertical
        assert trace.acceleration == pytest.approx(waves[2], abs=1e-6)
    else:
        back = yure.read_motion(*paths)
        assert back.vertical == pytest.approx(waves[2]) and not back.notices
        assert back.acceleration == pytest.approx(motion.acceleration)
