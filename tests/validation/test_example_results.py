"""A change to the solver leaves every example's results as they are."""

import json

import numpy as np
import pytest

from support.example_results import NAMES, STORED, results_of


@pytest.mark.parametrize("name", NAMES)
def test_an_example_gives_its_stored_results(name):
    stored = json.loads(STORED.read_text(encoding="utf-8"))[name]
    for key, values in results_of(name).items():
        # Newton's iteration ends at a residual of 1e-7, and the processor's rounding can shift where.
        assert values == pytest.approx(stored[key], abs=1e-5 * np.abs(stored[key]).max()), key
