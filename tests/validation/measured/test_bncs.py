"""A compound that is fitted to two shaking-table runs, against all four."""

import numpy as np
import pytest

from support.made import example
from validation.measured import bncs
from yure.analysis.rubber.cycles import turning_points

pytestmark = bncs.needs_data

_FRESH_RUBBER = pytest.mark.xfail(
    strict=True, reason="The ratio is 1.21. The rubber was still fresh, and the law has no lasting softening."
)


def test_the_examples_compound_is_the_fit_to_two_runs():
    stored, found = example("bncs").storeys[0].bearings[0].compound, bncs.fit(*bncs.FITTED_TO).compound
    for key in ("strains", "moduli", "damping_ratios", "intercept_ratios"):
        assert getattr(stored, key) == pytest.approx(getattr(found, key), rel=5e-3)


@pytest.mark.parametrize(
    ("run", "quantity"),
    [
        pytest.param(run, quantity, marks=[_FRESH_RUBBER] * ((run, quantity) == ("sp100", "shear")))
        for run in bncs.RUNS
        for quantity in ("displacement", "shear")
    ],
)
def test_a_peak_is_within_a_factor_of_1_2(run, quantity):
    real, ours = bncs.peaks(run)[:, int(quantity == "shear")]
    assert 1 / 1.2 <= real / ours <= 1.2


@pytest.mark.parametrize("run", bncs.RUNS)
def test_the_whole_history_is_followed(run):
    real, ours = bncs.peaks(run)[:, 1]
    assert bncs.result(run).outcome == "completed" and bncs.correlation(run) > 0.94 and real / ours < 1.22


def test_the_rubber_is_softer_after_its_largest_swing():
    """That is why San Pedro's shear is missed: most swings of its size that the fit saw came after that one."""

    def secants(run, is_late):
        time, moved, shear = bncs.measured(run)
        tips = turning_points(moved)
        tips = tips[(np.abs(np.abs(moved[tips]) - 0.143) < 0.025) & ((time[tips] > 38) == is_late)]
        return shear[tips] / moved[tips]

    fresh, softened = np.append(secants("sp100", False), secants("ica140", False)), secants("ica140", True)
    assert len(fresh) == 2 and len(softened) >= 4 and fresh.min() > 1.15 * softened.max()
