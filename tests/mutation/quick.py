"""A pytest plugin for mutation runs, in which each test is run thousands of times."""

import sys

import pytest

# These start processes, need Qt, or are slow and add little about formulas.
_LEFT_OUT = (
    "test_project",
    "test_model_files",
    "test_readers",
    "test_design_motions",
    "test_export",
    "frame-15",
    "workers",
)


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
