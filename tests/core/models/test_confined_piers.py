"""Hoops, curved steel and the plastic hinge, against hand values, OpenSees and physical tests."""

import dataclasses
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import yure
from support.made import codes, example, pulse
from support.records import reference
from support.sense import nonsense
from yure.analysis.springs.moment_curvature import to_the_ultimate
from yure.assembly.pier import concrete_section
from yure.model.display.piers import core_rows
from yure.model.pier.cracked import yield_secant
from yure.solver.elements import section
from yure.solver.testing_machine import bend

PIER = example("pier-confined")


def stresses(pier, strains, part):
    """Of its bars, core or cover. One fibre of unit area is bent about a bar so large that it does not strain."""
    whole = concrete_section(pier)
    none, one = np.zeros((3, 0)), np.array([[1.0], [0.0], [1.0]])
    fibres = {"cover": none, "core": none, "bars": np.array([[0.0], [0.0], [1e9]])}
    fibres[part] = np.hstack([fibres[part], one])
    patches = {key: getattr(whole, key)._replace(fibres=each) for key, each in fibres.items()}
    points = bend(dataclasses.replace(whole, **patches), 0.0, np.outer(strains, [1.0, 0.0]), 1e-9 * 1e9 * 3e5)
    assert len(points) == len(strains)
    return points[:, 1]


def test_circular_hoops_confine_as_worked_by_hand():
    # D22 at 125 round a core of 1,997.8 mm: ρs = 0.006200, ke = 0.9655, fl = 1.0327 N/mm².
    assert [value for _, value, _ in core_rows(PIER)] == pytest.approx(
        [36_620, 0.00201 * 2.103, 0.004 + 0.29948 / 36.62], rel=1e-3
    )


def test_rectangular_hoops_confine_as_worked_by_hand():
    hoops = yure.Hoops(area=math.pi / 4 * 0.01**2, spacing=0.1, yield_stress=400_000, cover=0.045, legs=3)
    bars = [{"count": 8, "area": math.pi / 4 * 0.02**2, "width": 0.47, "depth": 0.27}]
    pier = PIER.replace(diameter=None, width=0.6, depth=0.4, top_mass=50, bars=bars, hoops=hoops)
    # A core of 500 × 300 with clear spans of 215 and 115: ke = 0.7358 × 0.7735 / 0.9832, ρs = 0.012566.
    pressure = 0.57886 * 0.012566 * 400 / 2 / 30
    assert pier.core.strength == pytest.approx(
        30_000 * (2.254 * math.sqrt(1 + 7.94 * pressure) - 2 * pressure - 1.254), rel=1e-4
    )


def test_the_core_follows_opensees_and_the_cover_spalls():
    case = reference("materials")["core"]
    assert stresses(PIER, case["strains"], "core") == pytest.approx(case["stresses"], rel=1e-3)
    peak = PIER.concrete.peak_strain
    found = stresses(PIER, np.array([1, 2, 2.6, 3.3, 1]) * peak, "cover")
    assert (found[0], found[2], *found[3:]) == pytest.approx((30_000, found[1] / 2, 0, 0))


def test_the_core_unloads_to_manders_plastic_strain():
    peak, strain = PIER.core.peak_strain, 0.01
    stress, focus = stresses(PIER, [strain], "core")[0], peak / (peak + strain) * math.sqrt(strain * peak)
    plastic = strain - (strain + focus) * stress / (stress + 5e6 * math.sqrt(30) * focus)
    assert stresses(PIER, [strain, (strain + plastic) / 2, plastic - 1e-6], "core") == pytest.approx(
        [stress, stress / 2, 0]
    )


def test_bars_follow_opensees():
    case, pier = reference("materials")["bars"], PIER.replace(steel=PIER.steel.replace(ultimate_stress=None))
    assert stresses(pier, case["strains"], "bars") == pytest.approx(case["stresses"], abs=1.0)


@given(st.lists(st.integers(-1500, 1500), min_size=1, max_size=8))
def test_bars_stay_within_their_strength_and_give_out_no_energy(corners):
    corners = np.array([0, *corners]) / 1e4
    path = np.interp(np.arange(40 * len(corners) - 39) / 40, range(len(corners)), corners)
    found = stresses(PIER, path, "bars")
    assert np.abs(found).max() <= 490_000 * (1 + 1e-12)
    assert np.cumsum((found[1:] + found[:-1]) * np.diff(path)).min() >= -1e-9


def test_the_top_moves_as_the_plastic_hinge_method_has_it():
    pier = PIER.replace(unit_weight=0)
    curve, reach = to_the_ultimate(pier), 0.022 * 345 * math.sqrt(4 * 956.6e-6 / math.pi)
    hinge, arm = 0.8 + reach, 10 - (0.8 - reach) / 2
    assert yield_secant(pier, 0) == pytest.approx(curve.moment_at(curve.first_yield) / curve.first_yield, rel=0.03)
    moment = curve.moment_at(curve.ultimate)
    elastic = moment / yield_secant(pier, 0)
    top = elastic * (10 + reach) ** 2 / 3 * 10 / arm + (curve.ultimate - elastic) * hinge * arm
    result = yure.cyclic(pier, [0.98 * top, top])
    assert result.forces[-1] == pytest.approx(moment / arm, rel=0.003)
    assert ["pier.ultimate" in codes(yure.cyclic(pier, [share * top])) for share in (0.97, 1.03)] == [False, True]


def test_the_ultimate_point_is_where_the_core_or_a_bar_gives_out():
    curve = to_the_ultimate(PIER)
    face = np.interp(curve.ultimate, curve.curvatures, curve.concrete_strains)
    assert face - curve.ultimate * PIER.hoops.inset == pytest.approx(PIER.core.ultimate_strain, rel=1e-3)
    light = to_the_ultimate(PIER.replace(top_mass=1, bars=[PIER.bars[0].replace(count=12)]))
    assert light.ultimate * 2.07 - np.interp(light.ultimate, light.curvatures, light.concrete_strains) == pytest.approx(
        0.06, rel=1e-3
    )


def test_the_mesh_does_not_matter_and_the_history_makes_sense():
    results = [yure.time_history(PIER.replace(elements=count), pulse(), step=0.005) for count in (5, 10, 20)]
    assert results[1].ductilities.max() > 5 and not nonsense(results[1])
    for coarse in results[:2]:
        assert coarse.peak_displacement == pytest.approx(results[2].peak_displacement, rel=0.005)
        assert coarse.peak_strains == pytest.approx(results[2].peak_strains, rel=0.01)


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"concrete": {"kind": "jsce", "strength": 30_000}}, "hoops.area"),
        ({"hoops": dict(PIER.hoops) | {"cover": 0.3}}, "hoops.cover"),
        ({"hoops": dict(PIER.hoops) | {"spacing": 150}}, "hoops.spacing"),
        ({"hoops": dict(PIER.hoops) | {"area": "D21"}}, "hoops.area"),
        ({"steel": dict(PIER.steel) | {"ultimate_stress": 300_000}}, "steel.ultimate_stress"),
        ({"steel": {"modulus": 2e8, "yield_stress": 345_000}}, "steel.post_yield_ratio"),
        ({"hinge_length": 6}, "hinge_length"),
    ],
)
def test_impossible_values_are_named(changes, field):
    with pytest.raises(yure.InputError) as refusal:
        PIER.replace(**changes)
    assert refusal.value.field == field


def test_saved_piers_keep_their_meaning_and_new_ones_come_back(tmp_path):
    assert not example("pier-10").plastic_hinge and PIER.plastic_hinge
    yure.save_model(PIER, tmp_path / "pier.toml")
    assert yure.load_model(tmp_path / "pier.toml") == PIER


@pytest.mark.parametrize("height", [3.0, 5.0, 8.0, 12.0])
def test_a_round_section_bends_alike_at_every_angle(height):
    """At some angles fibres lie on the neutral axis, where rounding once lost them, and the ductility with them."""
    bars = [{"count": 32, "area": "D32", "radius": 0.65}]
    pier = PIER.replace(diameter=1.5, height=height, top_mass=400, bars=bars, hoops=PIER.hoops.replace(cover=0.06))
    curves = [yure.moment_curvature(pier, angle, steps=100, reach=4) for angle in section.ANGLES]
    assert [each.first_yield for each in curves] == pytest.approx([curves[0].first_yield] * 36, rel=0.01)
    result = yure.time_history(pier, pulse(6.0))
    largest = np.hypot(*result.springs.curvatures(result.deformations)[:, 0].T).max()
    assert result.ductilities.max() == pytest.approx(largest / curves[0].first_yield, rel=0.02)


def test_every_analysis_says_when_the_hinge_passes_its_ultimate():
    def results(pier, level):
        yield yure.pushover(pier, "ai", until_displacement=0.3 * level)
        yield yure.capacity_spectrum(pier, "jra:2-II:II", level=level)
        yield yure.estimate(pier, "jra:2-II:II", levels=[level])
        yield yure.design_check(pier, [pulse(7.0)], scale=level)
        yield yure.ida(pier, [pulse(7.0)], [level])

    assert all("pier.ultimate" in codes(each) for each in results(PIER.replace(hoops=None), 1.0))
    assert not any("pier.ultimate" in codes(each) for each in results(PIER, 0.3))
