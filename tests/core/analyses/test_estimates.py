import math

import numpy as np
import pytest
from scipy import optimize

import yure
from support.made import bilinear, elastic, example, oscillator, pulse
from yure.analysis.capacity.run import run_capacity
from yure.analysis.capacity.settings import CapacitySettings
from yure.analysis.energy.run import run_energy_estimate
from yure.analysis.energy.settings import EnergySettings
from yure.analysis.estimate.run import run_estimate
from yure.analysis.estimate.settings import EstimateSettings
from yure.base.progress import run_to_end

TARGET = yure.design_spectrum("kokuji:very-rare:2")


def capacity(model, **settings):
    return run_to_end(run_capacity(model, CapacitySettings(target=TARGET, **settings)))


def with_frames(model, change):
    storey = model.storeys[0]
    return model.replace(storeys=[storey.replace(frames=[change(frame) for frame in storey.frames])])


def test_performance_point_of_a_plastic_oscillator_by_hand():
    """Beyond 0.864 s the demand is 2.025·5.12/T times Fh."""

    def surplus(ductility):
        period = 2 * math.pi * math.sqrt(ductility / 100)
        return 5 - 2.025 * 5.12 / period * 1.5 / (1 + 10 * (0.05 + 0.25 * (1 - 1 / math.sqrt(ductility))))

    point = capacity(oscillator(bilinear(100, 5))).capacity
    assert point.displacement == pytest.approx(0.05 * optimize.brentq(surplus, 2, 20), rel=2e-3)
    assert point.acceleration == pytest.approx(5)


def test_curves_that_do_not_meet_are_reported():
    result = capacity(oscillator(bilinear(100, 1, -0.05), height=3.0))
    assert result.capacity.point is None
    assert [notice.code for notice in result.notices] == ["capacity.no-point"]


def test_a_symmetric_building_gives_the_plain_capacity_spectrum_result():
    storey = example("eccentric-a-w2").storeys[0]
    mirrored = [frame.replace(position=-frame.position) for frame in storey.frames]
    symmetric = storey.replace(mass=2 * storey.mass, inertia=2 * storey.inertia, frames=[*storey.frames, *mirrored])
    model = example("eccentric-a-w2").replace(storeys=[symmetric])
    plain = {
        axis: capacity(model, direction=angle).capacity.displacement for axis, angle in (("x", 0), ("y", np.pi / 2))
    }
    result = yure.estimate(model, TARGET)
    assert sorted(result.modal_displacements) == pytest.approx(sorted(plain.values()), rel=2e-3)
    assert result.peak_deformations == pytest.approx([plain[f.direction] for f in symmetric.frames], rel=2e-3)


def test_a_torsionally_flexible_building_is_warned_of():
    model = with_frames(example("eccentric-c-w1"), lambda frame: frame.replace(position=frame.position / 2))
    assert "estimate.flexible" in [notice.code for notice in yure.estimate(model, TARGET).notices]
    assert not yure.estimate(example("eccentric-b-w2"), TARGET, levels=[0.9]).notices


def test_a_stiff_side_that_hardly_moves_is_warned_of():
    assert "estimate.stiff-side" in [notice.code for notice in yure.estimate(example("eccentric-a-w1"), TARGET).notices]


def test_modal_peaks_by_history_are_those_of_the_elastic_building():
    model = with_frames(example("eccentric-c-w1"), lambda frame: frame.replace(spring=elastic(frame.spring.stiffness)))
    settings = EstimateSettings(target=TARGET, modal_peaks="history", check=True)
    level = run_to_end(run_estimate(model, [pulse()], settings)).levels[0]
    assert level.modal_displacements == pytest.approx(level.checks[0].modal_peaks[:, 0], rel=0.01)
    assert level.mean_peaks == pytest.approx(yure.time_history(model, pulse()).peak_deformations)
    assert level.gamma_sweep[1] == pytest.approx(1, rel=0.01)


def test_several_storeys_get_a_peak_for_every_frame():
    result = yure.estimate(example("eccentric-4-bilinear"), TARGET)
    assert [path.label for path in result.levels[0].combined] == ["U+", "U−", "V+", "V−"]
    assert result.peak_deformations.shape == (56,)
    assert result.principal_angle == pytest.approx(yure.modes(result.model).principal_angle)


def test_the_energy_check_reaches_its_ductility_and_the_estimate_is_near():
    result = run_to_end(run_energy_estimate(example("oscillator-h15"), pulse(30.0), EnergySettings(check=True)))
    assert len(result.runs) == 12
    assert np.mean([run.ductility for run in result.runs]) == pytest.approx(2, rel=0.1)
    # The paper finds ratios from 0.75 to 1.26.
    assert result.cases[0].v_de == pytest.approx(np.mean([run.v_de for run in result.runs]), rel=0.26)
    assert np.all(result.band[0] <= result.band[1])


def test_a_one_storey_building_has_its_own_spring_as_equivalent_oscillator():
    single = example("oscillator-h15")
    storey = {"height": 15.0, "mass": single.mass, "spring": single.spring}
    building = example("shear-5-standard").replace(storeys=[storey], damping=single.damping)
    own, reduced = (run_to_end(run_energy_estimate(model, pulse(), EnergySettings())) for model in (single, building))
    assert reduced.effective_period == pytest.approx(own.effective_period, rel=0.01)


def test_the_energy_check_scales_a_faint_record_as_far_as_it_must():
    strong, faint = (
        yure.energy_estimate(example("oscillator-h15"), pulse().scaled(factor), check=True) for factor in (1, 1e-5)
    )
    assert faint.scale == pytest.approx(1e5 * strong.scale, rel=0.01) and faint.scale > 1e4
    assert faint.runs[0].v_de == pytest.approx(strong.runs[0].v_de, rel=0.02)


@pytest.mark.parametrize(("height", "is_warned"), [(10.8, False), (1.0, True)])
def test_an_estimated_drift_that_no_building_survives_is_said(height, is_warned):
    """Its frames move by about 0.2 m."""
    model = example("eccentric-c-w1")
    model = model.replace(storeys=[model.storeys[0].replace(height=height)])
    result = yure.estimate(model, "kokuji:very-rare:2", method="refined")
    assert ("history.incredible" in [notice.code for notice in result.notices]) == is_warned
