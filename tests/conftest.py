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


@pytest.fixture(autouse=True)
def own_data_folder(tmp_path_factory, monkeypatch):
    """Preferences, the personal library and autosaves of whoever runs the tests are left alone."""
    monkeypatch.setenv("YURE_DATA", str(tmp_path_factory.mktemp("data")))
