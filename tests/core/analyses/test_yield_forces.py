"""A yield force is given only for what has yielded."""

import numpy as np
import pytest

import yure
from support.made import awkward, bilinear, codes, elastic, example, pulse, shear, with_even_beams
from support.records import DATA
from yure.analysis.energy.run import as_oscillator, run_energy_estimate
from yure.analysis.energy.settings import EnergySettings
from yure.analysis.pushover.condensing import run_eccentric_model, run_shear_model
from yure.analysis.pushover.settings import PushoverSettings
from yure.base.progress import run_to_end
from yure.motion.processing import one_component


def yield_forces(path):
    return [spring and spring.yield_force for spring in path.trilinears()]


def to_shear(frame, **settings):
    return run_to_end(run_shear_model(frame, PushoverSettings(**settings), 0.0))


def test_a_frame_that_has_only_cracked_shows_no_yield_force():
    assert yield_forces(yure.pushover(awkward("frame-8"), until_drift=1 / 200)) == [None] * 8
    far = yield_forces(yure.pushover(with_even_beams(awkward("frame-8")), until_drift=1 / 50))
    assert far[0] == pytest.approx(1766, abs=2) and far[-1] is None


@pytest.mark.parametrize("ratio", [0.0, 0.3, -0.02])
def test_only_the_storey_that_yields_shows_its_yield_force(ratio):
    cracking = example("oscillator-h09").spring.replace(
        stiffness=1e5, crack_force=100.0, yield_force=5000.0, yield_deformation=0.2
    )
    model = shear([cracking, bilinear(1e5, 500, ratio), elastic(1e5)])
    assert yield_forces(yure.pushover(model, until_drift=0.02)) == [None, pytest.approx(500, rel=1e-4), None]


def test_a_storey_whose_walls_alone_have_yielded_has_not():
    """Its walls yield at 1/300 and its frames at 1/150."""
    model = example("eccentric-a-w1")
    strength = sum(frame.spring.yield_force for frame in model.storeys[0].resisting("x"))
    assert yield_forces(yure.pushover(model, until_drift=1 / 200)) == [None]
    assert yield_forces(yure.pushover(model, until_drift=1 / 50)) == [pytest.approx(strength, rel=0.02)]


def test_condensing_pushes_each_storey_until_it_yields():
    frame = awkward("frame-8")
    springs = [storey.spring for storey in to_shear(frame, drift=1 / 200).storeys]
    carried = yure.pushover(frame, until_drift=1 / 50).storey_shears[-1]
    assert springs[0].yield_force == pytest.approx(1766, rel=0.01)
    assert all(spring.yield_force > 0.94 * shear for spring, shear in zip(springs, carried, strict=True))
    assert all(0 <= spring.post_yield_ratio < 0.02 for spring in springs)


def test_a_storey_that_the_pattern_leaves_elastic_gets_its_plastic_strength():
    """Under stiff, strong beams each storey carries 2·My/h a column."""
    frame = awkward("plane-frame").replace(post_yield_ratio=0.0, rigid_zones=False, hinges="bilinear")
    first = frame.storeys[0]
    beams = [beam.replace(yield_moment=1e4, stiffness_factor=50.0) for beam in first.beams]
    storeys = [first.replace(beams=beams, columns=[first.columns[0].replace(yield_moment=m)]) for m in (300.0, 700.0)]
    springs = [storey.spring for storey in to_shear(frame.replace(storeys=storeys)).storeys]
    assert [(each.kind, each.yield_force) for each in springs] == [
        ("bilinear", pytest.approx(8 * m / 3.5, rel=1e-3)) for m in (300, 700)
    ]


def test_condensed_springs_take_the_rule_of_their_members():
    walled = awkward("walled-frame").replace(unloading_exponent=0.3)
    assert {(s.spring.kind, s.spring.unloading_exponent) for s in to_shear(walled).storeys} == {("muto", 0.3)}
    frames = run_to_end(run_eccentric_model(walled, PushoverSettings())).storeys[0].resisting("x")
    assert [(each.name, each.position, each.spring.kind) for each in frames[:3]] == [
        ("Y1", 0, "takeda"),
        ("Y1 W", 0, "muto"),
        ("Y2", 6, "takeda"),
    ]


def test_a_walled_frames_condensed_model_drifts_no_less_than_it_does():
    """With Takeda springs for its walls it drifts far less. A storey model gathers drift, so it may be more."""
    frame, motion = awkward("walled-frame"), one_component(pulse(7.0), 0).scaled(1.5)
    # Walls this weak give way in shear, as a storey's spring does, and not in bending.
    weak = [each.replace(walls=[wall.replace(strength=2200.0) for wall in each.walls]) for each in frame.storeys]
    frame = frame.replace(storeys=weak)
    drifts = [
        yure.time_history(each, motion, step=0.005).storey_drift.peaks[:, 0].max()
        for each in (frame, run_to_end(run_eccentric_model(frame, PushoverSettings())))
    ]
    assert drifts[0] > 3.5 / 300
    assert 0.9 < drifts[1] / drifts[0] < 1.7


def test_a_setback_frame_is_condensed_with_the_lines_that_each_storey_has():
    model = run_to_end(run_eccentric_model(awkward("setback-frame"), PushoverSettings()))
    assert [len(storey.frames) for storey in model.storeys] == [7, 4, 4, 4]
    assert yure.modes(model).periods[0] == pytest.approx(0.333, rel=0.05)


def test_what_cannot_be_condensed_is_refused():
    with pytest.raises(yure.InputError, match="a plane frame has nothing to fit"):
        run_to_end(run_eccentric_model(awkward("plane-frame"), PushoverSettings()))
    frame = yure.load_model(DATA / "small-frame.toml")
    unbreakable = [
        s.replace(
            columns=[c.replace(yield_moment=1e7) for c in s.columns],
            beams=[b.replace(yield_moment=1e7) for b in s.beams],
        )
        for s in frame.storeys
    ]
    with pytest.raises(yure.InputError, match="storey 1, or a frame line of it, cannot be pushed"):
        to_shear(frame.replace(storeys=unbreakable))


def test_an_equivalent_oscillator_has_the_strength_of_the_whole_building():
    """One weak spring yields long before the rest."""
    model = example("eccentric-bilinear")
    storey = model.storeys[0]
    springs = [("x", 0.0, 5.0), ("x", -3.0, 500.0), ("x", 3.0, 500.0)]
    frames = [{"direction": d, "position": at, "spring": bilinear(1e4, q)} for d, at, q in springs]
    frames += [{"direction": "y", "position": at, "spring": elastic(1e6)} for at in (-9.0, 9.0)]
    model = model.replace(storeys=[storey.replace(mass=100.0, inertia=1000.0, centre=(0.0, 0.0), frames=frames)])
    assert as_oscillator(model)[0].spring.yield_force == pytest.approx(10.05, rel=1e-3)


def test_a_building_that_never_yields_has_no_energy_estimate():
    with pytest.raises(yure.InputError, match="does not level off"):
        run_to_end(run_energy_estimate(shear([bilinear(1e5, 1e7)] * 2), pulse(), EnergySettings()))


@pytest.mark.parametrize("zone", [0.2, 0.6, 1.0])
def test_a_push_whose_mode_turns_goes_on_loading(zone):
    result = yure.estimate(awkward("r10"), yure.design_spectrum(f"kokuji:very-rare:2:{zone}"))
    path = result.levels[0].modes[0].path
    assert result.peak_deformations is not None
    assert np.all((path.loads[1:] * np.diff(path.displacements, axis=0)).sum(axis=(1, 2)) > 0)


def test_a_storey_that_has_yielded_stays_so_as_the_push_goes_on():
    frame = awkward("frame-8")
    found = [
        yield_forces(yure.pushover(frame, until_drift=1 / each, steps=20_000 // each)) for each in range(100, 30, -10)
    ]
    known = np.array([[force is not None for force in forces] for forces in found])
    assert known[-1, :4].all() and np.array_equal(known, np.logical_or.accumulate(known))


@pytest.mark.parametrize("drift", [1 / 50, 1 / 20])
def test_a_pier_pushed_past_its_peak_keeps_the_yield_force_of_that_peak(drift):
    concrete = example("pier-10").concrete.replace(residual_strength=3000.0, residual_strain=0.005)
    path = yure.pushover(example("pier-10").replace(concrete=concrete, top_mass=1500.0), "uniform", until_drift=drift)
    peak = path.storey_shears[:, 0].max()
    assert path.storey_shears[-1, 0] < 0.9 * peak
    assert yield_forces(path)[0] == pytest.approx(peak, rel=0.1)


def test_lines_that_carry_next_to_nothing_do_not_stop_condensing():
    frame = awkward("walled-frame")
    piloti = frame.replace(storeys=[frame.storeys[0].replace(walls=[]), *frame.storeys[1:4]])
    model = run_to_end(run_eccentric_model(piloti, PushoverSettings()))
    assert codes(yure.modes(model))[0] == "model.condensed"
    strengths = [
        yure.pushover(each, until_drift=0.02, direction=np.pi / 2).storey_shears[-1, 0] for each in (piloti, model)
    ]
    assert strengths[1] == pytest.approx(strengths[0], rel=0.02)
