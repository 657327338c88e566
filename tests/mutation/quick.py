"""A pytest plugin for mutation runs, in which each test is run thousands of times."""

import os
import sys
import time

import pytest

# These start processes, need Qt, or are slow and add little about formulas.
_LEFT_OUT = (
    "test_project",
    "test_model_files",
    "test_readers",
    "test_long_records",
    "test_kept_histories",
    "test_library",
    "test_design_motions",
    "test_export",
    "frame-15",
    "workers",
)
# A mutant's tests run quickest first. One that outlives this many seconds of them counts as having survived.
_SECONDS = float(os.environ.get("YURE_MUTANT_SECONDS", "5"))


def pytest_runtestloop(session):
    if "__mutmut_" not in os.environ.get("MUTANT_UNDER_TEST", ""):
        return None
    start = time.process_time()
    for item, following in zip(session.items, [*session.items[1:], None], strict=True):
        item.config.hook.pytest_runtest_protocol(item=item, nextitem=following)
        if session.testsfailed or time.process_time() - start > _SECONDS:
            break
    return True


def pytest_collection_modifyitems(items):
    items[:] = [item for item in items if not any(part in item.nodeid for part in _LEFT_OUT)]


@pytest.fixture(autouse=True, scope="session")
def nothing_remembered():
    """A result cached before the fork would hide the mutant."""
    for name, module in list(sys.modules.items()):
        if name.startswith(("yure.model", "yure.analysis", "support", "tests", "quantities")):
            for value in list(vars(module).values()):
                if hasattr(value, "cache_clear") and "adapter" not in value.__name__:
                    value.cache_clear()
