"""This version against release 0.1.0, each in a process of its own. The release comes from the repository's history."""

import io
import os
import re
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

import numpy as np

import yure
from benchmarks.timing import against
from support.made import example
from support.records import ROOT, el_centro, takatori

RELEASE = "9f30cf7"
# A shared machine is slow for seconds at a time, so the two take turns.
_TURNS = 5
_NEWER_KEYS = re.compile(r'(, )?(column_hinges|hoops|hoop_steel) = "[^"]*"')
_SCRIPT = """
import sys, time, numpy, yure
from concurrent.futures import ThreadPoolExecutor
motion = yure.Motion(dt=0.01, acceleration=numpy.load(sys.argv[1]))
for path in sys.argv[2:]:
    model, times = yure.load_model(path), []
    for round in range(4):
        # Renamed, so that nothing is kept from the round before.
        model = model.replace(name=str(round))
        start = time.process_time()
        if model.kind == "frame":
            yure.time_history(model, motion.replace(acceleration=motion.acceleration[:, :801]))
        else:
            yure.ida(model, [motion], numpy.linspace(0.1, 1.5, 64), executor=ThreadPoolExecutor(1))
        times.append(time.process_time() - start)
    print(min(times[1:]))
"""
CASES = {
    "frame-15": "frame-15, the first 8 s, default step",
    "eccentric-c-w1": "IDA of eccentric-c-w1 (Takeda), 64 runs",
    "eccentric-c-w1.muto": "The same with Muto's rule",
    "oscillator-h09": "IDA of oscillator-h09 (Muto), 64 runs",
    "shear-5-standard": "IDA of shear-5-standard (Ramberg–Osgood), 64 runs",
}


def against_release():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, capture_output=True, check=True).stdout
        with tarfile.open(fileobj=io.BytesIO(archive)) as sources:
            sources.extractall(folder, filter="data")
        np.save(folder / "motion.npy", takatori().acceleration)
        for case in CASES:
            model, _, rule = case.partition(".")
            text = (ROOT / "resources" / "yure_resources" / "models" / f"{model}.toml").read_text(encoding="utf-8")
            text = text.replace("takeda", rule) if rule else text
            (folder / f"{case}.toml").write_text(_NEWER_KEYS.sub("", text), encoding="utf-8")
        command = [sys.executable, "-c", _SCRIPT, "motion.npy", *(f"{case}.toml" for case in CASES)]
        old = {"PYTHONPATH": os.pathsep.join(("core", "resources")), "YURE_CACHE": name}
        printed = [
            subprocess.run(command, cwd=folder, env=os.environ | own, capture_output=True, check=True).stdout.split()
            for own in ({}, old) * _TURNS
        ]
    times = np.array(printed).astype(float).reshape(_TURNS, 2, -1).min(axis=0)
    return list(map(against, CASES.values(), *times, strict=True))


def step_errors():
    model = example("frame-15")
    scaled = {f"El Centro at {100 * pgv:g} cm/s": el_centro().scaled_to(pgv=pgv) for pgv in (0.25, 0.5, 0.75)}
    for name, motion in ({"Takatori": takatori()} | scaled).items():
        fine, *others = (
            yure.time_history(model, yure.trimmed(motion, 0, 8), step=step) for step in (0.0005, None, 0.0025)
        )
        for result in others:
            errors = [
                np.abs(getattr(result, key).peaks[:, :2] / getattr(fine, key).peaks[:, :2] - 1).max(axis=0)
                for key in ("storey_drift", "storey_shear", "acceleration")
            ]
            yield name, result.step, *(" / ".join(f"{100 * each:.1f}" for each in error) for error in errors)
