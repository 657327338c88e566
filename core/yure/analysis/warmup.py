"""Compiling the numba kernels before they are needed.

Each stage runs a tiny analysis, which compiles the kernels that it uses. An analysis waits only for the stage that it
needs.
"""

import functools
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import numpy as np

from yure.analysis.history import time_history
from yure.analysis.ida import ida
from yure.analysis.pushover import pushover
from yure.compiled.cache import cache_folder, source_digest
from yure.model.components.bearings import ElasticBearing
from yure.model.components.dampers import OilDamper
from yure.model.components.springs import Elastic
from yure.model.file import load_model
from yure.motion import energy, spectra
from yure.motion.matching.wavelets import WaveletMatcher
from yure.motion.motion import Motion
from yure.motion.targets import design_spectrum
from yure.solver.testing_machine import drive, drive_device


def _motion() -> Motion:
    return Motion(dt=0.01, acceleration=np.sin(np.arange(64) / 3))


def _history() -> None:
    time_history(load_model("example:oscillator-bilinear"), _motion())


def _spectra() -> None:
    motion = _motion()
    spectra.response_spectrum(motion, [1.0])
    spectra.rotd50(motion, [1.0])
    energy.input_energy_spectrum(motion, [1.0])
    WaveletMatcher(motion, design_spectrum("jra:1:I"), 0.1, 0.2).improve(motion)


def _static() -> None:
    drive(Elastic(stiffness=1.0), [0.0])
    pushover(load_model("example:oscillator-bilinear"), "map2", until_drift=0.001, steps=5)


def _studies() -> None:
    ida(load_model("example:mss-1.0"), [_motion()], np.arange(1.0, 9.0).tolist())


def _members(example: str) -> None:
    model = load_model(f"example:{example}")
    pushover(model, "map2", until_drift=0.0001, steps=5)
    time_history(model, _motion())


def _devices() -> None:
    _members("isolated-3")
    for device in (ElasticBearing(stiffness=1.0), OilDamper(stiffness=1.0, coefficient=1.0)):
        drive_device(device, [(0.0, 0.0)])


# The stages are listed in the order in which a new user is likely to need them.
STAGES: dict[str, Callable[[], None]] = {
    "history": _history,
    "spectra": _spectra,
    "static": _static,
    "studies": _studies,
    "devices": _devices,
    "pier": lambda: _members("pier-10"),
    "frame": lambda: _members("frame-15"),
    "members": lambda: _members("isolated-frame"),
}


@functools.cache
def _digest() -> str:
    """A hash of the kernels' source code, so that a change to a kernel makes the markers out of date."""
    package = Path(__file__).parents[1]
    return source_digest(package / "solver")[:8] + source_digest(package / "motion" / "kernels")[:8]


def _marker(stage: str) -> Path:
    """The file whose existence records that `stage` has been compiled."""
    return cache_folder() / "kernels" / f"{_digest()}-{stage}"


def is_compiled(stage: str) -> bool:
    return _marker(stage).exists()


def compile_stage(stage: str) -> None:
    STAGES[stage]()
    with suppress(OSError):
        _marker(stage).touch()
