"""Records of many pieces, and those beyond the limits. Times are in the benchmarks."""

import tracemalloc

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import yure
from yure.base import limits, number_parsing
from yure.motion.formats import table
from yure.motion.formats.lines import Lines

VALUES = np.random.default_rng(3).normal(size=200_000).round(4)
AT2 = "PEER\nTest, 000\nACCELERATION TIME SERIES IN UNITS OF G\nNPTS= {}, DT= .01 SEC\n"


def in_rows(values, count):
    return "".join("".join(f"{value:10.4f}" for value in row) + "\n" for row in values.reshape(-1, count))


LAYOUTS = {
    "one column": lambda: "".join(f"{value}\n" for value in VALUES),
    "csv": lambda: "時刻 (s),加速度 (g)\r\n" + "".join(f"{i / 100},{value}\r\n" for i, value in enumerate(VALUES)),
    "decimal commas": lambda: "".join(f"{i / 100};{value}\n" for i, value in enumerate(VALUES)).replace(".", ","),
    "rows": lambda: in_rows(VALUES, 8),
    "at2": lambda: AT2.format(len(VALUES)) + in_rows(VALUES, 5),
    "at2 after blank lines": lambda: " \n" * 10_000 + LAYOUTS["at2"](),
}


def read(folder, text):
    (folder / "a.txt").write_bytes(text.encode())
    return yure.read_motion(folder / "a.txt", unit="g", dt=0.01)


@pytest.mark.slow
@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_long_record_is_read_within_ten_times_its_size(tmp_path, layout):
    text = LAYOUTS[layout]()
    tracemalloc.start()
    motion = read(tmp_path, text)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert np.allclose(motion.acceleration[0], 9.80665 * VALUES) and peak < 10 * len(text)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_one_sample_too_many_is_refused_unread(tmp_path, monkeypatch, layout):
    monkeypatch.setattr(limits, "SAMPLES", len(VALUES) - 1)
    monkeypatch.setattr(table.Table, "_grid", None)
    with pytest.raises(yure.InputError, match="has 200,000 samples"):
        read(tmp_path, LAYOUTS[layout]())


@pytest.mark.parametrize("layout", ["csv", "at2"])
def test_a_fault_deep_in_a_long_record_names_its_line(tmp_path, layout):
    lines = LAYOUTS[layout]().split("\n")
    lines[31_234] = lines[31_234].rstrip() + "x"
    with pytest.raises(yure.InputError, match="line 31235: “"):
        read(tmp_path, "\n".join(lines))


@given(st.text("a1 \n", max_size=60), st.integers(1, 9))
def test_lines_are_those_of_splitting_wherever_the_pieces_end(monkeypatch, text, size):
    monkeypatch.setattr(number_parsing, "_PIECE", size)
    lines, expected = Lines(text), text.splitlines()
    assert [lines[index] for index in range(len(lines))] == expected
    assert bytes(lines.beginnings(b" ")) == "".join((line.strip() + "\n")[0] for line in expected).encode()


def test_formatted_cells_far_from_the_record_are_passed_over(tmp_path):
    book = openpyxl.Workbook()
    for row in (("time (s)", "X (gal)"), *((i / 100, 50 * (-1) ** i) for i in range(100))):
        book.active.append(row)
    for place in ("A1048576", "XFD7"):
        book.active[place].number_format = "0.0"
    book.save(tmp_path / "a.xlsx")
    assert yure.read_motion(tmp_path / "a.xlsx").acceleration[0] == pytest.approx([0.5, -0.5] * 50)


@pytest.mark.parametrize(
    "text", [AT2.format("9" * 5000) + "1 2\n", "1" * 300_000 + "x\n", "(" * 300_000 + "\n" + "1 " * 300_000], ids=len
)
def test_absurd_records_are_refused(tmp_path, monkeypatch, text):
    monkeypatch.setattr(limits, "LINE_CHARACTERS", 500_000)
    with pytest.raises(yure.InputError):
        read(tmp_path, text)


@pytest.mark.parametrize(
    "line",
    [
        "mass = " + "9" * 5000,
        "mass = 0x" + "f" * 5000,
        "mass = " + "[" * 5000 + "]" * 5000,
        "mass = " + "[" * 400 + "]" * 400,
        "a." * 50_000 + "a = 1",
    ],
    ids=len,
)
def test_absurd_model_files_are_refused(tmp_path, line):
    (tmp_path / "a.toml").write_text(f'format = 1\nkind = "oscillator"\n{line}\n')
    with pytest.raises(yure.InputError, match=r"a\.toml"):
        yure.load_model(tmp_path / "a.toml")
