import multiprocessing
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pytest
from scipy import stats

import yure
from support.made import bilinear, example, noise, oscillator, pulse
from yure.analysis.dynamic import batch
from yure.analysis.ida.fragility import fit_fragility
from yure.analysis.ida.run import run_ida
from yure.analysis.ida.settings import IdaSettings
from yure.analysis.inelastic.run import run_inelastic
from yure.analysis.inelastic.settings import InelasticSettings
from yure.analysis.orbits.run import run_orbit_study
from yure.analysis.orbits.settings import OrbitSettings
from yure.analysis.sweep.run import run_sweep
from yure.analysis.sweep.settings import SweepSettings
from yure.base.progress import run_to_end
from yure.base.units import GRAVITY

SCALES = np.linspace(0.25, 2, 8)


@pytest.mark.parametrize("name", ["mss-1.0", "shear-5-bilinear", "eccentric-4-bilinear", "eccentric-c-w1"])
def test_every_ida_point_is_that_time_history(name):
    runs = yure.ida(example(name), [pulse()], SCALES).runs
    for index in (0, 7):
        single = yure.time_history(example(name), pulse(), scale=float(SCALES[index]))
        expected = {
            "displacement": single.peak_displacement,
            "ductility": single.ductilities.max(),
            "input_energy": single.energy.input[-1],
            "momentary_energy": single.energy.largest_momentary,
        }
        assert {key: runs.demand(key)[index] for key in expected} == pytest.approx(expected, rel=1e-5)


def test_a_run_outside_a_batch_has_the_resultant_drift_of_its_time_history():
    """With P-Δ the runs go one by one."""
    model, motion = example("eccentric-4-bilinear"), yure.trimmed(yure.example_motion("design"), 0, 8)
    drifts = np.linalg.norm(yure.time_history(model, motion, p_delta=True).storey_drift.history[..., :2], axis=2)
    study = yure.ida(model, [motion], [1.0], p_delta=True)
    assert study.runs.demand("drift") == pytest.approx([(drifts / model.storey_heights).max()], rel=1e-4)


def test_pier_ida_reports_concrete_strain():
    strains = yure.ida(example("pier-10"), [pulse(6.0)], [0.3]).runs.demand("concrete_strain")
    single = yure.time_history(example("pier-10"), pulse(6.0), scale=0.3)
    assert strains == pytest.approx([single.peak_strains[:, 0].max()])


@pytest.mark.slow
@pytest.mark.parametrize("name", ["mss-1.0", "eccentric-c-w1"])
def test_results_do_not_depend_on_the_workers(name):
    found = []
    for executor in (
        ThreadPoolExecutor(1),
        ThreadPoolExecutor(5),
        ProcessPoolExecutor(1, multiprocessing.get_context("spawn")),
    ):
        with executor:
            found.append(yure.ida(example(name), [noise(1), noise(2)], np.linspace(1, 9, 40), executor=executor).runs)
    assert found[0] == found[1]
    # A process that has just compiled a kernel may order its sums differently from one that loads it from the cache.
    assert found[2].peaks == pytest.approx(found[0].peaks, rel=1e-9, nan_ok=True)


def test_a_cancelled_study_keeps_its_runs_and_resumes(monkeypatch):
    monkeypatch.setattr(batch, "_SECONDS_PER_REPORT", 0)
    model, settings = example("eccentric-c-w1"), IdaSettings(count=100)
    work = run_ida(model, [pulse()], settings)
    part = next(step.result for step in work if len(step.result.runs.cases))
    work.close()
    assert 0 < part.remaining == 100 - len(part.runs.cases)
    resumed = list(run_ida(model, [pulse()], settings, part))
    assert resumed[0].result.remaining == part.remaining
    assert resumed[-1].result.runs == run_to_end(run_ida(model, [pulse()], settings)).runs


def test_adaptive_steps_bracket_the_limit():
    settings = IdaSettings(adaptive=True, measure="pgv", demand="ductility", collapse_limit=5)
    model = oscillator(bilinear(100, 3, 0.05))
    curve = run_to_end(run_ida(model, [pulse()], settings)).curves()[0]
    below, above = curve.intensities[curve.standing - 1 : curve.standing + 1].tolist()
    ductilities = [yure.time_history(model, pulse().scaled_to(pgv=pgv)).ductilities[0] for pgv in (below, above)]
    assert ductilities[0] < 5 <= ductilities[1]
    assert above / below < 1.02


def test_elastic_demand_is_proportional_to_sa_for_every_motion():
    model = oscillator(bilinear(100, 1e6))
    motions = [noise(seed, components=1, samples=1500) for seed in range(3)]
    intensities, fractiles = run_to_end(run_ida(model, motions, IdaSettings(measure="sa", count=4))).fractiles()
    assert fractiles == pytest.approx(np.tile(intensities / 100, (3, 1)), rel=0.01)


def test_fragility_with_unreached_motions_is_the_censored_likelihood_fit():
    reached, beyond = [0.8, 1.1, 1.3, 1.9], [2.0, 2.0]
    fitted = fit_fragility([(value, True) for value in reached] + [(value, False) for value in beyond])
    mean, deviation = stats.norm.fit(stats.CensoredData(uncensored=np.log(reached), right=np.log(beyond)))
    assert (np.log(fitted.median), fitted.dispersion) == pytest.approx((mean, deviation), abs=1e-3)


def test_a_sweep_holds_the_history_of_each_direction():
    result = run_to_end(run_sweep(example("eccentric-bilinear"), pulse(), SweepSettings(count=12)))
    single = yure.time_history(result.model, pulse(), incidence=5 * np.pi / 12)
    assert result.deformations[5] == pytest.approx(single.peak_deformations, rel=1e-5)


def test_inelastic_spectra_agree_with_the_elastic_one_and_with_single_runs():
    settings = InelasticSettings(ductilities=(1, 4), shortest=0.3, longest=2, count=4)
    strengths = run_to_end(run_inelastic(pulse(30.0), settings)).spectra()[0]
    psa = yure.response_spectrum(pulse(30.0), settings.periods).psa[0]
    assert GRAVITY * strengths[0] == pytest.approx(psa, rel=0.01)
    model = oscillator(bilinear((2 * np.pi / 2) ** 2, GRAVITY * float(strengths[1, -1]), 0.05))
    assert yure.time_history(model, pulse(30.0)).ductilities[0] == pytest.approx(4, rel=0.01)
    constant = settings.replace(constant="strength", strengths=(float(strengths[1, -1]),))
    assert run_to_end(run_inelastic(pulse(30.0), constant)).spectra()[1, 0, -1] == pytest.approx(4, rel=0.01)


def test_the_four_orbits_share_their_elastic_peak():
    target = yure.design_spectrum("jra:2-II:II")
    settings = OrbitSettings(target=target, refine=True, count=3)
    result = run_to_end(run_orbit_study([example("mss-1.0")], [pulse(30.0)], settings))
    peaks = [result.response(0, case, elastic=True).peak_displacement for case in range(4)]
    assert peaks == pytest.approx([target.acceleration(1.0) / (2 * np.pi) ** 2] * 4, rel=0.08)
    assert len(result.runs.cases) == 12
