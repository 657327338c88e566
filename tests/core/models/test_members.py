import math

import numpy as np
import pytest

import yure
from support.made import example
from support.records import DATA
from yure.analysis.pushover.condensing import run_eccentric_model, run_shear_model
from yure.analysis.pushover.settings import PushoverSettings
from yure.analysis.springs.moment_curvature import moment_curvature
from yure.base.progress import run_to_end
from yure.base.units import GRAVITY
from yure.model.components.materials import Jsce
from yure.model.file import model_from
from yure.model.grid_frame.members import members

RECTANGLE = example("pier-10").replace(
    diameter=None,
    width=2.0,
    depth=1.0,
    bars=[{"count": 4, "area": 0.004, "width": 1.8, "depth": 0.8}],
    steel={"modulus": 2e8, "yield_stress": 4e5, "post_yield_ratio": 0.0},
)


def test_moment_at_first_yield_by_hand():
    """Bars at 0.002 in tension and the face at 0.001 put the neutral axis at a third of 1.9 m.

    A parabola to half its peak strain has 5/12 of the strength as its mean, at 0.35 of its depth from the face.
    """
    depth = 1.9 / 3
    concrete, pressed, pulled = 5 / 12 * 30_000 * depth, 0.008 * 2e8 * 0.001 * (1 - 0.1 / depth), 0.008 * 4e5
    curve = moment_curvature(RECTANGLE, axial_force=concrete + pressed - pulled, steps=1000, reach=2)
    assert curve.first_yield == pytest.approx(0.003 / 1.9, rel=5e-3)
    by_hand = concrete * (1 - 0.35 * depth) + 0.9 * (pressed + pulled)
    assert curve.moment_at(curve.first_yield) == pytest.approx(by_hand, rel=5e-3)


def test_a_section_turned_is_the_section_bent_the_other_way():
    turned = RECTANGLE.replace(width=1.0, depth=2.0, bars=[{"count": 4, "area": 0.004, "width": 0.8, "depth": 1.8}])
    assert moment_curvature(turned, math.pi / 2).moments == pytest.approx(moment_curvature(RECTANGLE).moments, abs=1e-3)


@pytest.mark.parametrize("strain", [0.0005, 0.0015])
def test_jsce_concrete_follows_its_formula(strain):
    ratio = strain / 0.002
    plastic = strain - 2.86 * 0.002 * (1 - math.exp(-0.35 * ratio))
    stress = 3e7 * math.exp(-0.73 * ratio * (1 - math.exp(-1.25 * ratio))) * (strain - plastic)
    curve = moment_curvature(RECTANGLE.replace(concrete=Jsce(strength=30_000)), 0, 2 * stress + 0.016 * 2e8 * strain)
    assert curve.concrete_strains[0] == pytest.approx(strain, rel=5e-3)


@pytest.mark.parametrize(
    ("shape", "second_moment"),
    [
        ({"diameter": 2.0}, math.pi / 4),
        ({"diameter": 2.0, "wall": 0.4}, math.pi / 4 * (1 - 0.6**4)),
        ({"diameter": None, "width": 2.0, "depth": 3.0}, 2.0),
        ({"diameter": None, "width": 2.0, "depth": 3.0, "wall": 0.4}, 2.0 - 2.2 * 1.2**3 / 12),
    ],
)
def test_a_weightless_pier_has_the_cantilever_period(shape, second_moment):
    ring = {"radius": 0.9} if shape["diameter"] else {"width": 1.8, "depth": 2.8}
    pier = example("pier-10").replace(
        **shape, unit_weight=0, linear_elements=4, bars=[{"count": 4, "area": 1e-9, **ring}]
    )
    period = 2 * math.pi * math.sqrt(300 * 10**3 / (3 * 3e7 * second_moment))
    assert yure.modes(pier).periods[0] == pytest.approx(period, rel=5e-3)


def test_a_pushed_pier_has_the_section_moment_at_its_lowest_point():
    pier = example("pier-10").replace(unit_weight=0)
    path, curve = yure.pushover(pier, "uniform", until_displacement=0.05), moment_curvature(pier)
    lever, curvature = 10 - (0.5 - 0.5 / math.sqrt(3)), abs(path.deformations[-1, 1]) / 0.5
    # A displacement-based element holds the axial force only on average over its two sections.
    assert path.storey_shears[-1, 0] * lever == pytest.approx(curve.moment_at(curvature), rel=0.06)


def portal(beam_moment, direction="x", **fields):
    grids = {"grid_x": [0.0], "grid_y": [0.0], f"grid_{direction}": [0.0, 6.0]}
    storey = {
        "height": 4.0,
        "mass": 50.0,
        "concrete_strength": 24_000.0,
        "columns": [{"width": 0.6, "depth": 0.6, "bars_x": "4-D25", "bars_y": "4-D25", "yield_moment": 500.0}],
        "beams": [{"direction": direction, "width": 0.4, "depth": 0.7, "top": "4-D25", "bottom": "3-D25"}],
    }
    storey["beams"][0] |= {"yield_moment": beam_moment} if beam_moment else {}
    plain = {"post_yield_ratio": 0.0, "rigid_zones": False, "damping": {"kind": "initial", "ratio": 0.03}}
    return model_from({"kind": "frame", **grids, **plain, **fields, "storeys": [storey]})


@pytest.mark.parametrize("hinges", ["bilinear", "takeda"])
@pytest.mark.parametrize(("direction", "angle"), [("x", 0.0), ("y", math.pi / 2)])
@pytest.mark.parametrize(("beam", "load"), [(300.0, 2 * (500 + 300) / 4), (900.0, 4 * 500 / 4)])
def test_portal_collapse_load_is_that_of_plastic_theory(hinges, direction, angle, beam, load):
    path = yure.pushover(portal(beam, direction, hinges=hinges), until_drift=0.05, direction=angle)
    assert path.outcome == "completed"
    assert path.storey_shears[-1, 0] == pytest.approx(load, rel=1e-6)


def test_hinges_come_from_the_section_by_the_japanese_formulas():
    model = portal(None)
    storey = model.storeys[0]
    model = model.replace(storeys=[storey.replace(columns=[storey.columns[0].replace(yield_moment=None)])])
    column, beam = members(model).bending[0].senses[0], members(model).bending[-1].senses[0]
    axial, bar = 25 * GRAVITY, 506.7e-6 * 1.1 * 345_000
    assert column.yield_force == pytest.approx(0.8 * 4 * bar * 0.6 + 0.3 * axial * (1 - axial / (0.36 * 24_000)))
    assert column.crack_force == pytest.approx(560 * math.sqrt(24) * 0.036 + 0.1 * axial)
    assert beam.yield_force == pytest.approx(0.9 * 4 * bar * 0.63)
    modulus = 33_500 * (23 / 24) ** 2 * 0.4 ** (1 / 3)
    sugano = (0.043 + 1.64 * 205_000 / modulus * 4 * 506.7e-6 / 0.28 + 0.043 * 2.7 / 0.7) * 0.9**2
    assert beam.yield_force / beam.yield_deformation / beam.stiffness == pytest.approx(sugano)


def test_a_walls_shear_strength_includes_its_columns():
    model = portal(900.0)
    walls = [{"direction": "x", "thickness": 0.2, "strength": 1500.0}]
    walled = model.replace(storeys=[model.storeys[0].replace(walls=walls)])
    assert yure.pushover(walled, until_drift=0.05).storey_shears[-1, 0] == pytest.approx(1500)


def test_condensed_models_push_like_the_frame():
    frame = yure.load_model(DATA / "small-frame.toml").replace(hinges="takeda")
    settings, path = PushoverSettings(), yure.pushover(frame, until_drift=0.02)
    for condensed in (
        run_to_end(run_shear_model(frame, settings, 0.0)),
        run_to_end(run_eccentric_model(frame, settings)),
    ):
        again = yure.pushover(condensed, until_drift=0.02)
        assert again.storey_shears[-1] == pytest.approx(path.storey_shears[-1], rel=0.01)
        work = [np.trapezoid(each.storey_shears, each.storey_drifts, axis=0).sum() for each in (path, again)]
        assert work[1] == pytest.approx(work[0], rel=0.03)
    assert yure.modes(condensed).periods[:3] == pytest.approx(yure.modes(frame).periods[:3], rel=0.05)
