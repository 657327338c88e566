import numpy as np
import pytest

import yure
from support.random_models import random_history, random_model
from support.sense import nonsense, shear_of_springs


@pytest.mark.parametrize("first", range(0, 2000, 250))
def test_two_thousand_random_histories_make_physical_sense(first):
    outcomes = set()
    for seed in range(first, first + 250):
        result = random_history(seed)
        outcomes.add(result.outcome)
        assert not nonsense(result), seed
        # A frame that cannot collapse may be thrown many times its height before the solver gives up.
        assert result.outcome != "diverged" or result.storey_drift.peaks.max() > 10, seed
    assert outcomes >= {"completed", "collapsed"}


def test_random_pushes_end_in_equilibrium():
    for seed in range(300):
        rng = np.random.default_rng(seed)
        model, pattern = random_model(rng), str(rng.choice(["ai", "uniform", "mode", "map1", "map2"]))
        direction = 0.0 if model.kind in ("oscillator", "shear") else [0.0, 1.0, None][rng.integers(3)]
        path = yure.pushover(model, pattern, until_drift=0.03, direction=direction, steps=100)
        assert path.outcome in ("completed", "collapsed"), seed
        if model.kind != "pier":
            shears = path.shears[..., :2]
            assert shear_of_springs(model, path.forces) == pytest.approx(shears, abs=1e-6 * np.abs(shears).max()), seed
