"""Batches of runs, linear steps, springs that stay on their branch and the skyline, each held to the plain way."""

import numba
import numpy as np
import pytest
import scipy
from hypothesis import given, strategies

import yure
from support.made import awkward, codes, example, noise, oscillator, pulse, shear
from yure.analysis.dynamic import run, tasks
from yure.analysis.dynamic.damped_model import damped_model
from yure.assembly import assemble
from yure.base import limits
from yure.model.components.two_sided import TwoSided
from yure.solver.integrators import static
from yure.solver.integrators.fast import batch_state, linear_state
from yure.solver.integrators.state import at_rest, empty_matrix
from yure.solver.materials import hysteresis
from yure.solver.materials.hysteresis import branch
from yure.solver.materials.hysteresis.table import spring_table
from yure.solver.testing_machine import drive

CORNERS = {
    "stiffness": 6e4,
    "crack_force": 200.0,
    "yield_force": 600.0,
    "yield_deformation": 0.03,
    "post_yield_ratio": 0.01,
}
TAKEDA = yure.Takeda(**CORNERS, unloading_exponent=0.4)
CURVE = yure.to_ramberg_osgood(TAKEDA, 0.1)
SPRINGS = [
    yure.Bilinear(stiffness=6e4, yield_force=600.0, post_yield_ratio=0.0),
    TAKEDA,
    CURVE,
    CURVE.replace(exponent=4.5),
    *(rule(**CORNERS, unloading_exponent=0.4) for rule in (yure.TakedaInitial, yure.Muto)),
    *(rule(**CORNERS) for rule in (yure.NormalTrilinear, yure.OriginOriented, yure.PeakOriented, yure.Slip)),
]


@pytest.fixture
def run_alone(monkeypatch):
    """The runs that a study gave to the main solver."""
    runs = []
    monkeypatch.setattr(tasks, "Run", lambda *given, make=tasks.Run: runs.append(given) or make(*given))
    return runs


def assert_as_alone(model, motions, runs):
    for (_, motion, scale, angle), peaks in zip(runs.cases, runs.peaks, strict=True):
        alone = yure.time_history(model, motions[int(motion)], scale=float(scale), incidence=float(angle))
        expected = (
            alone.peak_displacement,
            alone.ductilities.max(),
            alone.energy.input[-1],
            alone.energy.largest_momentary,
        )
        assert peaks[[0, 2, 4, 5]] == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize("damping", ["tangent", "initial", "rayleigh"])
@pytest.mark.parametrize("spring", SPRINGS, ids=lambda spring: spring.kind)
def test_batches_take_every_rule_under_motions_of_different_lengths(run_alone, spring, damping):
    model = shear([spring.scaled(share, share) for share in (1.0, 0.8, 0.5)], damping={"kind": damping, "ratio": 0.03})
    motions = [pulse(6.0), noise(samples=200, dt=0.02)]
    runs = yure.ida(model, motions, [0.3, 1.5]).runs
    assert not run_alone and runs.demand("ductility").max() > 1.5
    assert_as_alone(model, motions, runs)


def test_batches_take_directions(run_alone):
    model = example("eccentric-c-w1")
    runs = yure.direction_sweep(model, pulse(6.0), count=5).runs
    assert not run_alone
    assert_as_alone(model, [pulse(6.0)], runs)


@pytest.mark.parametrize("part", ["assembly", "tolerances"])
def test_runs_that_fail_the_balance_check_in_a_batch_are_run_again(monkeypatch, run_alone, part):
    def spoilt(*given, make=batch_state.batch_model):
        made = make(*given)
        (made.assembly.weights if part == "assembly" else made.tolerances)[:] *= -3
        return made

    monkeypatch.setattr(batch_state, "batch_model", spoilt)
    model = example("shear-5-bilinear")
    runs = yure.ida(model, [pulse(6.0)], [0.5, 1.0, 2.0]).runs
    assert len(run_alone) == 3
    assert_as_alone(model, [pulse(6.0)], runs)


def _lopsided():
    """Two floors whose centres lie apart, with four frames each."""

    def storey(share, centre):
        places = ("x", -4.0, 1.0), ("x", 6.0, 0.6), ("y", -9.0, 0.5), ("y", 5.0, 1.3)
        frames = [
            {"direction": direction, "position": position, "spring": TAKEDA.scaled(share * own, share * own)}
            for direction, position, own in places
        ]
        return {"height": 3.0 + share, "mass": 150.0, "inertia": 5000.0, "centre": centre, "frames": frames}

    return yure.EccentricBuilding(
        damping={"kind": "tangent", "ratio": 0.03}, storeys=[storey(1.0, (0.5, -1.0)), storey(0.6, (-2.0, 1.5))]
    )


def _numbers(value, place=""):
    if isinstance(value, dict):
        return {name: each for key, part in value.items() for name, each in _numbers(part, f"{place}.{key}").items()}
    return {place: value} if isinstance(value, np.ndarray | float) else {}


@pytest.fixture
def both_ways(monkeypatch):
    """Holds every number of a history to the main solver's. Returns 0 if no linear step was taken."""

    def compare(model, motion):
        peaks, results = [], []

        def counted(linear, *rest):
            peaks.append(linear.peaks.max())
            linear_state.merge_peaks(linear, *rest)

        monkeypatch.setattr(run, "merge_peaks", counted)
        for suits in (linear_state._suits, lambda *_: False):
            monkeypatch.setattr(linear_state, "_suits", suits)
            damped_model.cache_clear()
            result = yure.time_history(model, motion, incidence=0.3)
            results.append(_numbers(result.model_dump(exclude={"model", "motion"})))
        damped_model.cache_clear()
        assert len(results[1]) > 50
        if "history.slip" in codes(result):
            # Where it comes to rest in its slack hangs on rounding, as that notice says.
            del results[1][".residual_drift"], results[1][".storeys.residual_drift_angle"]
        for name, expected in results[1].items():
            size = np.abs(np.nan_to_num(expected, posinf=0.0)).max(initial=0.0)
            np.testing.assert_allclose(results[0][name], expected, rtol=0, atol=1e-5 * size + 2e-7, err_msg=name)
        return max(peaks)

    return compare


@pytest.mark.parametrize("damping", ["tangent", "rayleigh"])
@pytest.mark.parametrize("spring", [each for each in SPRINGS if each.kind != CURVE.kind], ids=lambda each: each.kind)
def test_linear_steps_take_every_straight_rule(both_ways, spring, damping):
    model = shear([spring.scaled(share, share) for share in (1.0, 0.8, 0.5)], damping={"kind": damping, "ratio": 0.03})
    assert both_ways(model, pulse(6.0)) != 0


@pytest.mark.parametrize("thinned", [False, True])
@pytest.mark.parametrize(
    "model", [_lopsided(), example("mss-1.0"), oscillator(SPRINGS[0], 100.0), shear([TAKEDA] * 8, 20.0)]
)
def test_linear_steps_record_all_that_the_main_solver_does(both_ways, monkeypatch, model, thinned):
    if thinned:
        monkeypatch.setattr(limits, "HISTORY_BYTES", 50_000)
    assert both_ways(model, pulse(6.0).scaled(1.5)) != 0


def test_a_linear_step_that_is_not_balanced_is_left_to_the_main_solver(both_ways, monkeypatch):
    def spoilt(*given, make=linear_state.linear_model):
        made = make(*given)
        made.equilibrium[:] *= 1.001
        return made

    monkeypatch.setattr(linear_state, "linear_model", spoilt)
    assert abs(both_ways(example("shear-5-bilinear"), pulse(6.0).scaled(3.0))) == 0


@numba.njit(_nrt=False)
def _by_rule(table, state, reversals, path, forces):
    d = force = 0.0
    for step in range(len(path)):
        force, _ = hysteresis.apply_rule(table.rules[0], table.parameters[0], state, reversals, d, force, path[step])
        d, forces[step] = path[step], force


@given(
    strategies.sampled_from([*SPRINGS, TwoSided(TAKEDA, TAKEDA.scaled(1, 0.5)), TAKEDA.replace(post_yield_ratio=-0.1)]),
    strategies.lists(strategies.sampled_from([0.002, 0.02, 0.15]), min_size=2, max_size=15),
    strategies.integers(0, 1000),
)
def test_a_spring_that_keeps_to_its_branch_gives_its_rules_forces(spring, sizes, seed):
    peaks = np.random.default_rng(seed).uniform(-1, 1, len(sizes)) * sizes
    path = np.concatenate([np.linspace(*leg, 12)[1:] for leg in zip([0, *peaks], peaks, strict=False)])
    table, forces = spring_table([spring]), np.zeros(len(path))
    _by_rule(table, np.zeros(max(table.state_size, branch.SIZE)), table.new_reversals()[0], path, forces)
    assert drive(spring, path)[0] == pytest.approx(forces, abs=1e-6)


@pytest.mark.parametrize("name", ["plane-frame", "setback-frame", "walled-frame", "frame-8"])
def test_a_frames_skyline_is_solved_as_lapack_solves_it(name):
    structure = assemble(awkward(name))
    state, push = at_rest(structure), static.empty_push(structure)
    push.pattern[:] = np.random.default_rng(0).normal(size=len(push.pattern))
    assert static.solve(structure.system, state, empty_matrix(structure), push, 1.0, 1e-3, False)[0]
    size, rows, columns, values = structure.stiffness(structure.system.initial_tangent)
    upper = scipy.sparse.coo_array((values, (rows, columns)), shape=(size, size)).toarray()
    expected = scipy.linalg.solve(upper, 1e-3 * push.pattern, assume_a="pos")
    assert state.trial.displacement == pytest.approx(expected, abs=1e-5 * np.abs(expected).max())
