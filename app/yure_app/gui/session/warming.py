"""Compiling the numba kernels in a second process.

Compiling holds Python's global interpreter lock, so in a thread it would freeze the window.
"""

import gc
import subprocess
import sys

from yure.analysis import warmup
from yure_app import WARM_FLAG


def compile_all() -> None:
    # numba makes millions of short-lived objects. Collecting garbage only between stages saves a tenth of the time.
    gc.disable()
    for stage in warmup.STAGES:
        warmup.compile_stage(stage)
        gc.collect()


def own_command() -> list[str]:
    """The command that starts this program again, whether it is a packaged executable or a Python module."""
    return [sys.executable] if getattr(sys, "frozen", False) else [sys.executable, "-m", "yure_app"]


class KernelCompiler:
    """Starts and stops the process that compiles the kernels."""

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
        """Whether the process is still to compile this stage. If the process has failed, a job compiles for itself."""
        return self._process is not None and self._process.poll() is None and not warmup.is_compiled(stage)

    def stop(self) -> None:
        if self._process is not None:
            self._process.kill()
            self._process.wait()
            self._process = None


warmer = KernelCompiler()
"""The program's only `KernelCompiler`. It is a global, so that it can start before Qt is loaded."""
