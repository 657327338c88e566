"""Large projects and long records. Each is read in a process of its own, so that its memory can be told."""

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

import yure
from benchmarks.timing import shown
from support.made import example
from support.records import el_centro
from yure.analysis.history.settings import HistorySettings
from yure.project.entries import Analysis

_MEASURED = """
import sys, time, numpy, yure

def megabytes(key):
    return next(int(line.split()[1]) for line in open("/proc/self/status") if line.startswith(key)) / 1024

path, before, start = sys.argv[1], megabytes("VmRSS"), time.perf_counter()
try:
    {}
except yure.InputError:
    assert sys.argv[2] == "refused"
else:
    assert sys.argv[2] == "read"
print(time.perf_counter() - start, megabytes("VmHWM"), megabytes("VmHWM") - before)
"""


def _measured(statement, path, outcome="read"):
    """Seconds, the process's peak memory, and how much of that the statement added."""
    command = [sys.executable, "-c", _MEASURED.format(statement), str(path), outcome]
    return [*map(float, subprocess.run(command, capture_output=True, check=True).stdout.split())]


def projects():
    record = el_centro()
    for name, model, motion in (
        ("frame-15, 25 s", example("frame-15"), yure.trimmed(record, 0, 25)),
        (f"15 shear storeys, {record.duration:.0f} s", yure.AiDesign(storeys=15).building(), record),
    ):
        project = yure.Project.of(model)
        for number in range(20):
            project, key = project.added("motions", motion.rotated(number / 7).scaled(0.5 + number / 20))
            analysis = Analysis(name=str(number), settings=HistorySettings(), models=(1,), motions=(key,))
            project = project.added("analyses", analysis)[0]
        with tempfile.TemporaryDirectory() as folder:
            yure.save_project(project, path := Path(folder) / "a.yure")
            running = _measured("yure.save_project(yure.open_project(path).run(), path)", path)[1]
            (opening, memory, _), size = _measured("yure.open_project(path)", path), path.stat().st_size / 1e6
        yield name, f"{size:.1f} MB", f"{shown(opening)}, {memory:.0f} MB", f"{running:.0f} MB"


def records():
    values = np.random.default_rng(1).normal(size=5_000_001)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "a.csv"
        for count, columns, outcome in ((500_000, 1, "read"), (5_000_000, 1, "read"), (5_000_001, 3, "refused")):
            table = np.column_stack([np.arange(count) / 100, *[values[:count]] * columns])
            heading = ",".join(["時刻 (s)", "EW (gal)", "NS (gal)", "UD (gal)"][: columns + 1])
            formats = ["%.2f", *["%.5f"] * columns]
            np.savetxt(path, table, formats, ",", "\r\n", heading, comments="", encoding="cp932")
            size, (ours, _, added) = path.stat().st_size / 1e6, _measured("yure.read_motion(path)", path, outcome)
            theirs = _measured("numpy.loadtxt(path, delimiter=',', skiprows=1, encoding='cp932')", path)[0]
            yield (
                f"{count:,} rows, {size:.0f} MB: {outcome}",
                shown(ours),
                f"{ours / theirs:.1f}",
                f"{added / size:.1f}",
            )
