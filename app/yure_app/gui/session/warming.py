"""Compiling holds the GIL, so the kernels are compiled in another process while the window stays responsive."""

import gc
import subprocess
import sys

from yure.analysis import warmup
from yure_app import WARM_FLAG


def compile_all() -> None:
    # numba makes millions of short-lived objects; not sweeping them saves a tenth of the time.
    gc.disable()
    for stage in warmup.STAGES:
        warmup.compile_stage(stage)
        gc.collect()


def own_command() -> list[str]:
    return [sys.executable] if getattr(sys, "frozen", False) else [sys.executable, "-m", "yure_app"]


class Warmer:
    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None

    def start(self) -> None:
        if self._process is None and not all(map(warmup.is_compiled, warmup.STAGES)):
            quiet = subprocess.DEVNULL
            flags = getattr(subprocess, "CREATE_NO_WINDOW", 0)
            self._process = subprocess.Popen(
                [*own_command(), WARM_FLAG], stdin=quiet, stdout=quiet, stderr=quiet, creationflags=flags
            )

    def is_pending(self, stage: str) -> bool:
        """If the process has failed, a job compiles for itself."""
        return self._process is not None and self._process.poll() is None and not warmup.is_compiled(stage)

    def stop(self) -> None:
        if self._process is not None:
            self._process.kill()
            self._process.wait()
            self._process = None


warmer = Warmer()
"""One for the whole program, so that it can start before Qt is loaded."""
