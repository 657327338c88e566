"""When a run may say that it completed."""

import numpy as np
import pytest

import yure
from support.made import (
    awkward,
    bilinear,
    codes,
    elastic,
    example,
    noise,
    oscillator,
    pulse,
    shear,
    steady,
    with_even_beams,
)
from support.random_models import random_history
from support.records import needs_records, record, takatori
from support.sense import nonsense
from yure.analysis.dynamic import batch
from yure.analysis.dynamic import run as shaking
from yure.analysis.history.run import run_history
from yure.analysis.history.settings import HistorySettings
from yure.analysis.ida.run import run_ida
from yure.analysis.ida.settings import IdaSettings
from yure.analysis.springs.moment_curvature import moment_curvature
from yure.analysis.static.control import DisplacementControl
from yure.assembly import assemble
from yure.base.progress import run_to_end
from yure.base.units import GRAVITY
from yure.model.components.springs import Bilinear, RambergOsgood, Takeda
from yure.solver.integrators import balance
from yure.solver.snapshot import STRAIN
from yure.solver.testing_machine import drive


def test_random_models_make_physical_sense():
    """The first of the long trial in `validation`."""
    for seed in range(100):
        result = random_history(seed)
        assert result.outcome != "diverged" and not nonsense(result), seed


def test_the_trial_notices_a_result_that_makes_no_sense():
    result = yure.time_history(shear([bilinear(5e4, 300)] * 2), pulse(6.0))
    wrong = result.model_copy(update={"forces": 2 * result.forces, "peak_forces": 2 * result.peak_forces})
    assert not nonsense(result)
    assert nonsense(wrong) == ["bounded forces", "storey shear", "equilibrium"]


@pytest.fixture
def leaking(monkeypatch):
    """From the middle of each run on, energy appears from nowhere."""
    advance = shaking.newmark.advance

    def leak(system, floors, state, *others):
        *fixed, step, last = others
        if step >= 300:
            state.committed.energy[STRAIN] += 1e6
        return advance(system, floors, state, *fixed, step, min(last, step + 300))

    monkeypatch.setattr(shaking.newmark, "advance", leak)


def test_energy_that_does_not_close_is_a_solver_failure_in_studies_too(leaking):
    result = yure.time_history(example("eccentric-c-w1"), noise())
    assert (result.outcome, codes(result)[-1], len(result.time)) == ("diverged", "history.unsound", 301)
    assert result.energy.imbalance < 1e-6
    study = yure.ida(example("eccentric-c-w1"), [noise()], [1, 2])
    assert list(study.runs.outcomes) == [batch.DIVERGED] * 2 and "study.diverged" in codes(study)


def test_forces_that_do_not_balance_inertia_are_a_solver_failure():
    """The balance check is given other masses than the solver."""
    damped = shaking.DampedModel(example("eccentric-c-w1"))
    balance.inertias_of(damped.structure).values[:, balance.MASS] *= 1.01
    run = shaking.peaks_only(damped, noise(), 1.0).finish()
    assert (run.outcome, run.is_out_of_balance) == ("diverged", True)


def test_a_push_that_is_out_of_balance_is_a_solver_failure(monkeypatch):
    solve = DisplacementControl._solve

    def misreporting(self, *arguments):
        converged = solve(self, *arguments)
        self._trial_factor *= 1.01
        return converged

    monkeypatch.setattr(DisplacementControl, "_solve", misreporting)
    assert yure.pushover(example("shear-5-standard"), until_drift=0.01).outcome == "diverged"


def test_a_very_short_step_loosens_nothing():
    model, motion = example("eccentric-c-w1"), noise(samples=30).scaled(40)
    fine, coarse = (yure.time_history(model, motion, step=step) for step in (2e-6, 1e-4))
    assert fine.outcome == "completed" and fine.ductilities.max() > 0.3
    assert fine.peak_deformations == pytest.approx(coarse.peak_deformations, rel=2e-3)


@pytest.mark.parametrize("incidence", [0.3, 0.8, 2.0])
def test_hinges_without_hardening_are_the_limit_of_those_with_it(incidence):
    plain, hardening = (
        yure.time_history(
            awkward("runaway").replace(post_yield_ratio=ratio), pulse(8.0), scale=2.5, incidence=incidence
        )
        for ratio in (0.0, 1e-6)
    )
    assert plain.outcome == "completed" and not nonsense(plain) and plain.ductilities.max() > 10
    assert plain.peak_displacement == pytest.approx(hardening.peak_displacement, rel=2e-3)


@needs_records
def test_a_frame_without_hardening_does_not_run_away():
    motion = yure.Motion(dt=0.01, acceleration=takatori().acceleration[:, 100:800])
    result = yure.time_history(with_even_beams(awkward("runaway")), motion, incidence=0.79746)
    assert (result.outcome, result.peak_displacement) == ("completed", pytest.approx(0.697, rel=5e-3))
    assert "history.incredible" in codes(result)


def test_a_drift_that_no_structure_survives_is_said_in_histories_and_studies():
    model = oscillator(bilinear(100, 0.2), height=1.0)
    assert "history.incredible" in codes(yure.time_history(model, pulse()))
    assert "history.incredible" not in codes(yure.time_history(model, pulse(), scale=0.05))
    assert "survives: 1." in str(yure.ida(model, [pulse()], [0.05, 1]).notices[-1])


def test_a_pier_that_cannot_carry_its_weight_is_refused():
    """30 N/mm² on π m², and 345 N/mm² on 72 bars of 960 mm²."""
    pier = awkward("crushed-pier")
    for analyse in (yure.modes, lambda p: yure.time_history(p, noise()), lambda p: yure.pushover(p, until_drift=0.01)):
        with pytest.raises(yure.InputError, match=r"top_mass: the pier cannot carry its weight.*crushed at 118,094 kN"):
            analyse(pier)
    assert not len(moment_curvature(pier).curvatures)
    assert not len(moment_curvature(pier, axial_force=-24_000).curvatures)
    assert len(moment_curvature(pier, axial_force=-23_000).curvatures)


def test_a_pier_that_is_crushed_as_it_bends_has_collapsed():
    pier = awkward("crushed-pier").replace(top_mass=11_000.0)
    assert yure.time_history(pier, pulse(8.0), scale=1e-3).outcome == "completed"
    result = yure.time_history(pier, pulse(8.0))
    assert result.outcome == "collapsed" and "The pier collapsed" in str(result.notices[-1])
    assert result.peak_deformations[0] / result.springs.section_length == pytest.approx(0.01, rel=0.2)


@pytest.mark.parametrize("sign", [1.0, -1.0])
def test_a_storey_with_no_strength_left_in_one_direction_has_collapsed(sign):
    """The X frames fall from 800 kN at 0.01 m by 20,000 kN/m."""
    model = awkward("x-frames-soften")
    result = yure.time_history(model, steady(5.0 * sign, 2))
    assert (result.outcome, result.peak_displacement) == ("collapsed", pytest.approx(0.05, rel=0.05))
    assert yure.time_history(model, steady(4.0, 2), incidence=np.pi / 2).outcome == "completed"
    assert list(yure.ida(model, [steady(5.0, 2)], [0.1, 1]).runs.outcomes) == [batch.COMPLETED, batch.COLLAPSED]


@needs_records
def test_softening_models_under_takatori():
    assert yure.time_history(awkward("x-frames-soften"), record("text/TAK-000")).outcome == "collapsed"
    assert yure.time_history(awkward("softening"), record("text/TAK-000"), scale=0.9).peak_forces[0] <= 400


@pytest.mark.parametrize(("others", "outcome"), [((5.0, -5.0), "completed"), ((5.0,), "collapsed")])
def test_a_storey_falls_when_its_remaining_frames_meet_in_a_point(others, outcome):
    model = awkward("x-frames-soften")
    storey = model.storeys[0]
    frames = [storey.frames[0], storey.frames[1].replace(spring=elastic(2e5))]
    frames += [{"direction": "y", "position": position, "spring": elastic(1e3)} for position in others]
    result = yure.time_history(model.replace(storeys=[storey.replace(frames=frames)]), steady(8.0, 1.0))
    assert result.peak_deformations[0] > 0.05
    assert result.outcome == outcome


def test_an_mss_falls_where_the_spring_entered_has_no_strength():
    model = example("mss-1.0").replace(mass=1.0, spring=bilinear(100, 1, -0.1))
    result = yure.time_history(model, steady(0.9, 5), incidence=0.3)
    assert (result.outcome, result.peak_displacement) == ("collapsed", pytest.approx(0.11, rel=0.02))


@pytest.mark.parametrize("stiffness", [20.0, 20_000.0])
def test_a_collapse_after_the_record_is_a_collapse(stiffness):
    """Beyond Qy·h/W the weight alone topples it. The stiff one's dashpot makes that a slow creep."""
    model, tipping = oscillator(bilinear(stiffness, 0.8), height=4.0, damping=0.03), 0.8 * 4 / GRAVITY
    settings = HistorySettings(p_delta=True)
    *_, long = run_history(model, steady(2.0, 30), settings)
    past = long.result.time[np.argmax(np.abs(long.result.displacement.history[:, 0, 0]) > 1.1 * tipping)]
    motion = steady(2.0, float(past))
    result = run_to_end(run_history(model, motion, settings))
    assert result.outcome == "collapsed" and result.residual_drift is None
    assert result.peak_displacement < 0.5 and "after the end of the record" in str(result.notices[-1])
    study = run_to_end(run_ida(model, [motion], IdaSettings(levels=(0.1, 1.0), p_delta=True)))
    assert list(study.runs.outcomes) == [batch.COMPLETED, batch.COLLAPSED]
    assert study.runs.demand("displacement")[1] == result.peak_displacement


@needs_records
def test_the_oscillator_topples_just_after_hachinohe():
    motion = record("text/HACHNS.dat")
    scale = 0.38 / float(np.abs(motion.velocity).max())
    assert yure.time_history(awkward("p-delta"), motion, scale=scale, p_delta=True).outcome == "collapsed"


def test_a_softening_spring_never_passes_its_yield_force():
    spring = Bilinear(stiffness=100, yield_force=200, post_yield_ratio=-0.1)
    forces, tangents = drive(spring, [10, 5, -6, -30, -29, 0])
    assert forces == pytest.approx([120, -200, -160, 0, 100, 200])
    assert tangents == pytest.approx([-10, 0, -10, 0, 100, 0])


@pytest.mark.parametrize(("ratio", "warned"), [(0.09, False), (0.11, True)])
def test_a_spring_that_stiffens_after_yield_is_warned_of(ratio, warned):
    """Both reach yield at a tenth of their initial stiffness."""
    common = {"stiffness": 100, "yield_force": 300, "post_yield_ratio": ratio}
    lines = Takeda(**common, crack_force=100, yield_deformation=21, unloading_exponent=0.4)
    for spring in (RambergOsgood(**common, alpha=3, exponent=3), lines):
        assert codes(yure.modes(oscillator(spring))) == ["spring.stiffening"] * warned


def test_only_what_can_lose_strength_can_collapse():
    hardening = shear([bilinear(1e5, 500, 0.01)])
    assert not assemble(hardening).can_collapse and assemble(hardening, p_delta=True).can_collapse
