import contextlib
import gc
import os
import sys

import pytest
from hypothesis import HealthCheck, settings

# Elsewhere there is always a display, and only the native platform finds the system's fonts.
if sys.platform == "linux":
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

os.environ.setdefault("MPLBACKEND", "agg")

# The first example of a test may have to compile a kernel.
settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True, scope="session")
def compiling_shared_out(tmp_path_factory):
    """On an empty cache, each of several test processes compiles other kernels. Otherwise each would compile all."""
    if "PYTEST_XDIST_WORKER" not in os.environ:
        return
    from yure.analysis import warmup

    # The last stages take longest, so they go first.
    for stage in reversed(warmup.STAGES):
        with contextlib.suppress(FileExistsError):
            (tmp_path_factory.getbasetemp().parent / f"compiling-{stage}").touch(exist_ok=False)
            if not warmup.is_compiled(stage):
                # numba makes millions of short-lived objects, and collecting them meanwhile only costs time.
                gc.disable()
                warmup.compile_stage(stage)
                gc.enable()


@pytest.fixture(autouse=True)
def own_data_folder(tmp_path_factory, monkeypatch):
    """Preferences, the personal library and autosaves of whoever runs the tests are left alone."""
    monkeypatch.setenv("YURE_DATA", str(tmp_path_factory.mktemp("data")))
