"""Long random walks through the window."""

import os

import pytest

from support.gui.walk import Walk

FIRST = int(os.environ.get("YURE_FIRST_WALK", "2"))


@pytest.mark.parametrize("seed", range(FIRST, FIRST + 4))
def test_a_long_walk_raises_nothing_and_loses_nothing(user, tmp_path, seed):
    walk = Walk(user, seed, tmp_path)
    walk.take(9)
    assert walk.during_jobs
