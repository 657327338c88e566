"""The sources of these figures are named in `support/published.py`."""

import numpy as np
import pytest

import yure
from support import published
from support.made import example, pulse
from support.records import PAIRS, needs_records, reference
from yure.model.components.equal_area import to_ramberg_osgood
from yure.model.storeys.ai_design import AiDesign


@needs_records
@pytest.mark.parametrize("case", reference("opensees"), ids=lambda case: case["model"])
def test_time_histories_against_opensees(case):
    assert published.opensees_case(case) == pytest.approx(1, abs=0.03 if "pier" in case["model"] else 0.002)


def test_a_space_frame_against_opensees():
    for analysis, ratios in published.small_frame().items():
        assert ratios == pytest.approx(1, abs=0.01), analysis


@pytest.mark.parametrize("name", published.ECCENTRIC)
def test_the_six_eccentric_models(name):
    for ours, theirs, tolerance in zip(
        published.eccentric_model(name), published.ECCENTRIC[name], (0.002, 0.002, 0.5), strict=True
    ):
        assert ours == pytest.approx(theirs, abs=tolerance)


@pytest.mark.parametrize("name", published.MODAL_PEAKS)
def test_modal_peaks(name):
    """The independent calculation has no unloading, which matters a few per cent where the mode turns."""
    ours = yure.estimate(example(f"eccentric-{name}"), published.NOTIFICATION).modal_displacements
    assert ours == pytest.approx(published.MODAL_PEAKS[name], rel=0.05)


@pytest.mark.parametrize("name", published.FIVE_STOREYS)
@pytest.mark.parametrize("pattern", ["ai", "map1", "map2"])
def test_five_storey_drifts(name, pattern):
    theirs = published.FIVE_STOREYS[name][1 if pattern == "ai" else 2]
    assert published.five_storeys(name, pattern) == pytest.approx(theirs, rel=0.02)


def test_the_generator_gives_table_1_of_hirata_and_sugawara():
    springs = [storey.spring for storey in AiDesign(rule="ramberg-osgood").building().storeys]
    assert [spring.yield_force for spring in springs] == pytest.approx([12039, 10599, 8800, 6612, 3956], abs=1)
    assert [100 * spring.yield_force / spring.stiffness for spring in springs] == pytest.approx([0.212] * 5, abs=5e-4)
    assert [spring.alpha for spring in springs] == pytest.approx([7.67] * 5, abs=0.01)
    first = AiDesign().building().storeys[0].spring
    weak = first.replace(yield_force=0.8 * first.yield_force, crack_force=0.8 * first.crack_force)
    assert to_ramberg_osgood(weak, 0.03).alpha == pytest.approx(9.80, abs=0.02)


@pytest.mark.parametrize(("name", "weakened"), [("frame-15", None), ("frame-15-weak-1", 0), ("frame-15-weak-7", 6)])
def test_fifteen_storeys_behave_in_kind_as_in_the_paper(name, weakened):
    """Only in kind: the paper's sections and spans are not in its text."""
    paper, (ai_shears, ai_drifts, map_shears, map_drifts) = published.fifteen_storeys(name)
    assert (ai_shears[0], map_shears[0]) == pytest.approx(paper[::2, 0], rel=0.07)
    assert map_shears[-1] / ai_shears[-1] == pytest.approx(0.6, abs=0.07)
    assert map_drifts.sum() < ai_drifts.sum()
    if weakened is not None:
        assert abs(map_drifts.argmax() - weakened) <= 2


def test_the_adaptive_push_concentrates_the_standard_models_drift_as_in_the_paper():
    paper, ours = published.fifteen_storeys("frame-15")
    assert list((paper[1::2] > 1 / 75).sum(axis=1)) == [11, 6]
    # Under Ai the second storey is counted too. It lies 2 % under 1/75 in the paper, and 2 % over it here.
    assert list((ours[1::2] > 1 / 75).sum(axis=1)) == [12, 6] and ours[1, 1] == pytest.approx(paper[1, 1], rel=0.04)
    assert ours[3] == pytest.approx(paper[3], abs=0.002)


@pytest.mark.parametrize("name", published.OSCILLATORS)
def test_effective_periods_and_damping(name):
    result = published.energy_estimate(name, pulse())
    periods = result.initial_period, result.yield_period, result.effective_period
    assert periods == pytest.approx(published.OSCILLATORS[name][:3], abs=1e-3)
    assert (result.cases[1].damping, result.cases[1].complex_damping) == pytest.approx((0.0177, 0.0586), abs=5e-5)


@needs_records
@pytest.mark.parametrize("name", published.OSCILLATORS)
def test_scale_of_fukiai_for_a_ductility_of_two(name):
    """The hysteresis rule is recovered from this table rather than stated in the paper."""
    assert published.energy_estimate(name).scale == pytest.approx(published.OSCILLATORS[name][3], rel=0.07)


@needs_records
@pytest.mark.parametrize("case", published.ENERGY)
def test_energy_of_el_centro(case):
    assert published.el_centro_energy(*case) == pytest.approx(published.ENERGY[case], rel=0.01)


@needs_records
def test_spectra_published_by_peer_and_cgs():
    for ratios in (*published.peer_spectra().values(), published.cgs_spectra()):
        assert ratios == pytest.approx(1, abs=0.015)


@needs_records
@pytest.mark.parametrize("name", PAIRS)
def test_matched_records_on_another_grid(name):
    ratios, si_ratio = published.matched_ratios(name, refine=False)
    assert ratios.min() >= 0.85 and si_ratio >= 1
    ratios, _ = published.matched_ratios(name, refine=True)
    assert ratios == pytest.approx(1, abs=0.1)
    assert np.sqrt(np.mean((ratios - 1) ** 2)) <= 0.03


@needs_records
def test_table_3_of_inoue():
    """Loosely, because a matched JR Takatori record stands in for the paper's wave."""
    assert published.orbit_peaks(elastic=True) == pytest.approx(published.ORBITS_ELASTIC, rel=0.1)
    plastic = published.orbit_peaks(elastic=False)
    assert plastic[:3] == pytest.approx(published.ORBITS_PLASTIC[:3], rel=0.2)
    assert list(plastic.argmax(axis=0)) == [1, 1, 1]


@needs_records
@pytest.mark.parametrize("model", [0, 1])
def test_inoues_piers_move_alike_when_elastic_and_most_on_the_circle_at_moderate_scales(model):
    elastic = published.pier_peaks(model, elastic=True)
    assert elastic.max() < 1.25 * elastic.min()
    assert list(published.pier_ladder(model, (0.2, 0.4)).argmax(axis=0)) == [1, 1]
