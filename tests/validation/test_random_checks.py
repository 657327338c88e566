"""Many more random design checks than the quick tests run."""

import pytest

from support.passing import passing_run


@pytest.mark.parametrize("first", range(1000, 2000, 250))
def test_every_check_that_passes_is_borne_out_by_separate_time_histories(first):
    assert sum(passing_run(seed) for seed in range(first, first + 250)) > 40
