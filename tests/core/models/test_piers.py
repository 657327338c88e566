import math

import numpy as np
import pytest

import yure
from support.made import bilinear, codes, example, pulse, steady
from support.records import needs_records, record
from support.sense import floor_masses
from yure.analysis.capacity.run import run_capacity
from yure.analysis.capacity.settings import CapacitySettings
from yure.analysis.springs.moment_curvature import moment_curvature
from yure.analysis.sweep.run import run_sweep
from yure.analysis.sweep.settings import SweepSettings
from yure.base.progress import run_to_end
from yure.motion.processing import one_component

TARGET = yure.design_spectrum("jra:2-II:II")


def wave():
    return one_component(pulse(7.0), 0)


def test_a_piers_base_shear_is_mass_times_acceleration():
    pier = example("pier-10")
    result = yure.time_history(pier, wave())
    inertia = result.acceleration.history[..., 0] @ floor_masses(pier)[:, 0]
    assert result.storey_shear.peaks[0, 0] == pytest.approx(np.abs(inertia).max())
    assert result.ductilities.max() > 3 and codes(result) == ["history.hinge-dashpots"]


def test_with_tangent_damping_the_base_shear_stays_near_the_static_strength():
    pier = example("pier-10").replace(damping={"kind": "tangent", "ratio": 0.02})
    result = yure.time_history(pier, wave())
    strength = yure.pushover(pier, "uniform", until_displacement=result.peak_displacement).storey_shears[:, 0].max()
    assert result.storey_shear.peaks[0, 0] == pytest.approx(strength, rel=0.1)
    assert codes(result) == ["history.spikes", "pier.ultimate"]


@needs_records
def test_the_example_pier_under_takatori():
    result = yure.time_history(example("pier-10"), record("text/JR_Takatori_NS.acc"))
    assert result.storey_shear.peaks[0, 0] == pytest.approx(2849, abs=1)


def test_a_round_piers_ductility_is_its_resultant_curvature_over_that_at_first_yield():
    pier, first_yield = example("pier-10"), moment_curvature(example("pier-10")).first_yield
    results = [yure.time_history(pier, wave(), incidence=angle) for angle in (0.0, math.pi / 4)]
    for result in results:
        curvatures = result.deformations[:, 1:3] / result.springs.section_length
        assert result.ductilities.max() == pytest.approx(np.hypot(*curvatures.T).max() / first_yield, rel=0.01)
        assert result.peak_curvatures[0] == pytest.approx(np.abs(curvatures).max(axis=0))
    assert results[1].ductilities.max() == pytest.approx(results[0].ductilities.max(), rel=0.02)
    sweep = run_to_end(run_sweep(pier, wave(), SweepSettings(count=2)))
    assert sweep.ductilities.max(axis=1) == pytest.approx([results[0].ductilities.max()] * 2, rel=1e-3)


@pytest.mark.parametrize("angle", [0.0, 0.5, 1.0, math.pi / 2])
def test_a_rectangular_section_has_a_ductility_of_one_at_first_yield_in_any_direction(angle):
    bars = [{"count": 24, "area": 0.002, "width": 2.7, "depth": 1.3}]
    pier = example("pier-10").replace(diameter=None, width=3.0, depth=1.6, bars=bars, elements=1)
    springs = yure.pushover(pier, until_drift=1e-4, steps=5).springs
    curvature = moment_curvature(pier, angle).first_yield * np.array([0, math.cos(angle), math.sin(angle)])
    deformations = np.tile(curvature * springs.section_length, 2)
    assert springs.ductilities_at(deformations).max() == pytest.approx(1, abs=0.03)
    assert [springs.states(springs.sizes(f * deformations)).max() for f in (0.95, 1.05)] == [1, 2]


def test_a_round_piers_performance_point_does_not_depend_on_the_direction():
    found = [
        run_to_end(run_capacity(example("pier-10"), CapacitySettings(target=TARGET, direction=a))) for a in (0.0, 0.8)
    ]
    assert found[1].capacity.displacement == pytest.approx(found[0].capacity.displacement, rel=0.01)


def test_a_section_whose_bars_never_yield_still_has_a_ductility():
    pier = example("pier-10").replace(top_mass=9000.0)
    curve, springs = moment_curvature(pier, steps=1000, reach=4), yure.pushover(pier, until_drift=1e-5, steps=5).springs
    assert curve.first_yield == math.inf
    at_peak = np.interp(0.002, curve.concrete_strains, curve.curvatures)
    assert springs.yield_deformations[1] / springs.section_length == pytest.approx(at_peak, rel=0.01)


@pytest.mark.parametrize("count", [2, 3, 8])
@pytest.mark.parametrize("angle", [0.0, 0.4])
def test_an_msss_ductility_is_that_of_the_spring_entered(count, angle):
    model = example("mss-1.0").replace(mass=1.0, springs=count, spring=bilinear(40.0, 2.0, 0.05))
    result = yure.time_history(model, pulse(), incidence=angle)
    assert result.ductilities.max() == pytest.approx(result.peak_displacement / 0.05)
    study = yure.ida(model, [pulse()], np.arange(1, 9) / 4).runs
    assert study.demand("ductility") == pytest.approx(study.demand("displacement") / 0.05)
    path = yure.pushover(model, until_displacement=0.2, direction=angle, steps=20)
    moved = np.hypot(*path.displacements[-1, 0])
    assert path.springs.ductilities_at(path.deformations[-1]).max() == pytest.approx(moved / 0.05)


def test_a_coarse_pier_is_too_strong_by_what_its_warning_says():
    def strength(elements):
        path = yure.pushover(example("pier-10").replace(elements=elements), "uniform", until_displacement=0.4, steps=60)
        assert ("pier.coarse" in codes(path)) == (elements < 10)
        return path.storey_shears[:, 0].max()

    assert [strength(count) / strength(20) for count in (1, 2, 5)] == pytest.approx([1.5, 1.25, 1.1], abs=0.04)
    coarse = example("pier-10").replace(elements=2)
    results = yure.modes(coarse), yure.time_history(coarse, steady(0.1, 0.1)), yure.estimate(coarse, TARGET)
    assert all("pier.coarse" in codes(result) for result in results)
