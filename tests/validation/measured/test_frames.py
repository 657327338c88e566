"""Two measured concrete frames. `frames.py` has the assumptions."""

import pytest

from support.made import codes
from validation.measured import e_defense, frames, icsb


@icsb.needs_data
@pytest.mark.parametrize("variant", [frames.BEST, frames.PLAIN])
def test_the_imperial_county_building_is_flagged_at_its_east_columns(variant):
    east, others = icsb.crushed(variant)
    assert icsb.result(variant).outcome == "completed" and "column.crushing" in codes(icsb.result(variant))
    assert (1, "Corner X6/Y1") in east and {storey for storey, _ in east + others} == {1}


@e_defense.needs_data
def test_the_e_defense_building_does_not_crush_and_the_options_bring_its_drift_nearer():
    assert e_defense.result().outcome == "completed" and "column.crushing" not in codes(e_defense.result())
    assert 1 / 1.2 < e_defense.ratio() < e_defense.ratio(frames.PLAIN)


@e_defense.needs_data
@pytest.mark.xfail(strict=True, reason="the measured drift is 1.36 times the computed one; see `e_defense.text`")
def test_the_e_defense_drift_is_within_a_factor_of_1_2():
    assert 1 / 1.2 <= e_defense.ratio() <= 1.2
