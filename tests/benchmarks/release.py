"""This version against the last release, each in a process of its own. The release comes from the git history."""

import contextlib
import io
import os
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

import numpy as np

from benchmarks.timing import shown
from benchmarks.workloads import WORKLOADS
from support.records import ROOT, takatori

RELEASE, VERSION = "5d9e294", "0.2.0"
# A shared machine is slow for seconds at a time, so the two take turns. A long workload gets fewer turns.
_MOST_TURNS, _SECONDS_FOR_TURNS = 20, 10.0


def _worker(folder, *, is_release):
    """Both read the release's examples, so that they analyse the same models."""
    paths = [folder / "resources", ROOT / "tests", *[folder / "core"] * is_release]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, paths)), "PYTHONUTF8": "1"}
    if is_release:
        environment["YURE_CACHE"] = str(folder / "cache")
    command = [sys.executable, "-m", "benchmarks.workloads", folder]
    return subprocess.Popen(
        command, cwd=folder, env=environment, stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8"
    )


def _time(worker, name):
    print(name, file=worker.stdin, flush=True)
    return float(worker.stdout.readline())


def against_release(names=tuple(WORKLOADS)):
    with tempfile.TemporaryDirectory() as scratch, contextlib.ExitStack() as stack:
        folder = Path(scratch)
        archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, capture_output=True, check=True).stdout
        with tarfile.open(fileobj=io.BytesIO(archive)) as sources:
            sources.extractall(folder, filter="data")
        np.save(folder / "motion.npy", takatori().acceleration)
        workers = [stack.enter_context(_worker(folder, is_release=each)) for each in (False, True)]
        for name in names:
            # The first turn may have to compile, so a second always follows. Only the least time counts.
            times = [[_time(worker, name) for worker in workers]]
            while len(times) < _MOST_TURNS and np.sum(times[1:]) < _SECONDS_FOR_TURNS:
                times.append([_time(worker, name) for worker in workers])
            ours, theirs = np.min(times, axis=0)
            yield name, shown(ours), shown(theirs), f"{theirs / ours:.2f}"
