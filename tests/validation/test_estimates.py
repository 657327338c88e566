"""The estimates against time histories, on buildings that no constant was fitted to."""

import numpy as np
import pytest

from support import estimates
from yure.analysis.estimate.trust import MEASURED


def test_the_refined_estimate_is_close_and_seldom_short():
    ratios = estimates.pooled(estimates.storey_models(), "refined", moderate=True)
    assert len(ratios) > 3000 and 0.95 <= np.median(ratios) <= 1.2
    assert np.mean(ratios < 0.8) <= 0.02 and ratios.max() <= 2


def test_the_ranges_that_results_quote_are_those_measured():
    measured = estimates.measured()
    assert measured.keys() == MEASURED.keys()
    for key, values in measured.items():
        assert values == pytest.approx(MEASURED[key], rel=0.02, abs=0.011), key
