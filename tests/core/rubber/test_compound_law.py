"""The law of high-damping rubber that is given by its table."""

import numba
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import yure
from support.specimens.rubber import AREA, BEARING, COMPOUND, compounds, cycles, forces, isolated, measured
from yure.solver.elements import bearing as element
from yure.solver.materials.bearings import tabulated_rubber
from yure.solver.testing_machine import _driven, drive_device

ROWS = np.array([COMPOUND.moduli, COMPOUND.damping_ratios, COMPOUND.intercept_ratios])


@given(compounds())
def test_a_cyclic_test_gives_back_the_table(compound):
    path = cycles(compound.strains)
    moduli, dampings, intercepts = measured(path, forces(BEARING.replace(compound=compound), path))
    assert moduli == pytest.approx(compound.moduli, rel=1e-4)
    assert dampings == pytest.approx(compound.damping_ratios, rel=1e-3)
    usual = 1.84 * np.array(compound.damping_ratios)
    assert intercepts == pytest.approx(compound.intercept_ratios or usual, rel=5e-3)


def test_smaller_cycles_after_large_ones_nearly_give_back_the_table():
    path = cycles(COMPOUND.strains[::-1], count=8)
    assert measured(path, forces(BEARING, path), count=8)[:, ::-1] == pytest.approx(ROWS, rel=0.06)


def test_stresses_are_linear_between_rows_and_keep_their_slope_beyond_the_last():
    path = cycles([0.75, 4.0])
    moduli, dampings, intercepts = measured(path, forces(BEARING, path))
    assert moduli * [0.75, 4.0] == pytest.approx([(450 + 680) / 2, 1890 + 2 * (1890 - 1462.5)], rel=1e-4)
    assert dampings == pytest.approx([(450 * 0.225 + 680 * 0.21) / (450 + 680), 0.155], rel=1e-3)
    assert intercepts[1] == pytest.approx(0.235, rel=1e-3)


def test_the_loop_hardens_towards_its_ends():
    """Its middle line has the least elastic modulus near the origin, and a greater one further out."""
    compound = yure.Compound(strains=[1, 2, 3], moduli=[600, 500, 800], damping_ratios=[0.01] * 3)
    path = cycles([3.0])
    force = forces(BEARING.replace(compound=compound), path)[-201:-100]
    middle = np.interp([0.3, 0.5], path[-201:-150], force[:51] + force[:49:-1]) / 2 / AREA
    assert middle == pytest.approx([500 * 1.5, (1000 + 2400) / 2], rel=0.025)


def test_factors_scale_the_elastic_and_the_hysteretic_stress():
    varied = BEARING.replace(count=3, upper=yure.Variation(stiffness=1.2, strength=1.5)).varied("upper")
    path = cycles([1.0])
    moduli, dampings, _ = measured(path, forces(varied, path) / 3)[:, 0]
    assert moduli * dampings == pytest.approx(1.5 * 680 * 0.21, rel=1e-3)
    elastic = measured(path, forces(BEARING.replace(stiffness_factor=2.0), path))[0, 0] - 680
    assert moduli == pytest.approx(1.2 * elastic + 1.5 * (680 - elastic), rel=1e-4)


@pytest.mark.parametrize("strain", [1e-7, 0.03, 0.1, 0.13, 0.8, 2.7, 3.5])
def test_the_secant_is_that_of_a_first_loading(strain):
    bearing, path = BEARING.replace(stiffness_factor=1.1, strength_factor=0.8), np.linspace(0, 0.2 * strain, 2000)
    assert forces(bearing, path)[-1] / path[-1] == pytest.approx(bearing.secant(path[-1]), rel=1e-4)
    assert strain > 1e-6 or bearing.secant(0) == pytest.approx(bearing.secant(path[-1]), rel=1e-4)


def wandering(seed, points=300):
    """A smooth path in plan, whose swings grow and die away."""
    random, time = np.random.default_rng(seed), np.linspace(0, 1, points)[:, None]
    waves = sum(np.sin(random.uniform(10, 60, 2) * time + random.uniform(0, 6, 2)) for _ in range(3))
    return 0.2 * waves * np.sin(np.pi * time) ** 2


@given(compounds(), st.integers(0, 999), st.floats(0, 6.3))
def test_it_resists_alike_in_every_direction_and_creates_no_energy(compound, seed, angle):
    bearing, path = BEARING.replace(compound=compound), wandering(seed) * compound.strains[-1] / 2
    turn = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
    force = drive_device(bearing, path)
    assert drive_device(bearing, path @ turn) == pytest.approx(force @ turn, abs=1e-6 * np.abs(force).max())
    assert np.cumsum((np.diff(path, axis=0) * (force[1:] + force[:-1])).sum(axis=1)).min() >= 0


def test_on_a_circle_the_force_is_that_of_the_steady_solution():
    """With a = γ, dq/dθ = (e − q)/λ has the steady solution q = (e + λ·n)/(1 + λ²)."""
    angles = np.linspace(0, 6 * np.pi, 6000)
    compound = COMPOUND.replace(intercept_ratios=None)
    force = drive_device(BEARING.replace(compound=compound), 0.2 * np.column_stack([np.cos(angles), np.sin(angles)]))
    strength = np.pi * 0.21 * 680 / (2 - 0.3)
    expected = [680 - strength + strength * 0.15 / 1.0225, strength / 1.0225]
    assert force[-1] / AREA == pytest.approx(expected, rel=1e-3)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_the_tangent_is_the_symmetric_part_of_the_slope(seed):
    @numba.njit
    def trial(p, state, x, y, dx, dy):
        return tabulated_rubber.update_trial(p, state, x, y, dx, dy, 0.0, 0.0)

    p, state, path = np.array(tabulated_rubber.parameters(BEARING)), np.zeros(5), wandering(seed, 80)[1:-1]
    for before, after in zip([np.zeros(2), *path], path, strict=False):
        slopes = [
            np.subtract(*(trial(p, state.copy(), *each, *(each - before))[:2] for each in (after + step, after - step)))
            / 2e-9
            for step in 1e-9 * np.eye(2)
        ]
        expected = slopes[0][0], slopes[1][1], (slopes[0][1] + slopes[1][0]) / 2
        assert trial(p, state, *after, *(after - before))[2:] == pytest.approx(expected, rel=1e-4, abs=0.01)


def test_the_first_tangent_is_the_initial_stiffness():
    spec = element.Spec(BEARING.replace(count=2))
    assert _driven(spec, np.zeros((1, 2)), None)[1, 0] == pytest.approx([spec.stiffness()[0][0]] * 2)


@pytest.mark.parametrize(
    ("changes", "field", "words"),
    [
        ({"strains": [10, 20, 50, 100, 150, 200, 250, 300]}, "strains[1]", "at most 6"),
        ({"strains": [0.1, 0.2, 0.5, 0.5, 1.5, 2, 2.5, 3]}, "strains[4]", "above the strain before"),
        ({"moduli": [1.7, 1.3, 0.9, 0.68, 0.59, 0.565, 0.585, 0.63]}, "moduli[1]", "at least 50"),
        ({"moduli": [1700, 1300, 900, 440, 590, 565, 585, 630]}, "moduli[4]", "not above"),
        ({"damping_ratios": [23.0] * 8}, "damping_ratios[1]", "at most 0.4"),
        ({"damping_ratios": [0.2] * 7}, "damping_ratios", "one value for each"),
        ({"intercept_ratios": [0.4] * 7 + [0.5]}, "intercept_ratios[8]", "no loop has"),
        ({"intercept_ratios": [0.1] * 8}, "intercept_ratios[1]", "no loop has"),
    ],
)
def test_an_impossible_table_names_its_row(changes, field, words):
    with pytest.raises(yure.InputError, match=words) as raised:
        COMPOUND.replace(**changes)
    assert raised.value.field == field


@settings(max_examples=15)
@given(compounds(), st.text(max_size=8))
def test_a_compound_is_saved_with_its_model(tmp_path_factory, compound, name):
    model, path = isolated(compound.replace(name=name)), tmp_path_factory.mktemp("model") / "model.toml"
    yure.save_model(model, path)
    assert yure.load_model(path) == model
